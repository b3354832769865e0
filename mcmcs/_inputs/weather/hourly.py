"""Lay a series of any step on the hours of the calendar, and close its short gaps."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from mcmcs._calendar import HOURS_PER_DAY, HOURS_PER_YEAR, MONTH_START_DAY
from mcmcs._errors import InputError
from mcmcs._inputs.weather.needs import LABELS, series_of
from mcmcs._inputs.weather.rows import typical_step_hours
from mcmcs._inputs.weather.series import WeatherSeries
from mcmcs._inputs.weather.wording import step_in_words, year_ranges
from mcmcs._scenario.weather import Weather
from mcmcs._words import counted

_LEAP_DAY_START_HOUR = MONTH_START_DAY[2] * HOURS_PER_DAY


@dataclass(frozen=True)
class HourlyWeather:
    """Values as [years, 8760], with NaN in any long gaps and outside the file."""

    years: np.ndarray
    """The calendar years that the hours come from."""
    wind_m_per_s: np.ndarray
    """At hub height."""
    wave_height_m: np.ndarray | None = None
    wave_period_s: np.ndarray | None = None
    visibility_km: np.ndarray | None = None
    notes: tuple[str, ...] = ()


def to_hours(series: WeatherSeries, spec: Weather) -> HourlyWeather:
    """A row for each consecutive calendar year."""
    check_step(series, spec)
    times = series.wind_m_per_s.index
    in_file = range(times[0].year, times[-1].year + 1)
    first, last = max(in_file[0], spec.first_year or 0), min(in_file[-1], spec.last_year or 9999)
    if first > last:
        key = "first_year" if first > in_file[-1] else "last_year"
        raise InputError(
            f"weather.{key} is {getattr(spec, key)}, "
            f"but {spec.label} covers {year_ranges(in_file)}."
        )
    years = np.arange(first, last + 1)
    notes: list[str] = []

    def on_calendar(values: pd.Series, name: str) -> np.ndarray:
        hourly = _calendar_hours(values.dropna(), years)
        notes.extend(fill_short_gaps(hourly, spec.longest_gap_hours, name))
        return hourly.reshape(len(years), HOURS_PER_YEAR)

    found = {name: on_calendar(values, LABELS[name]) for name, values in series_of(series).items()}
    found["wind_m_per_s"] = found["wind_m_per_s"] * series.to_hub_height
    return HourlyWeather(years, **found, notes=tuple(notes))


def gaps(values: np.ndarray) -> np.ndarray:
    """The start and end of each run of NaN, as [runs, 2]."""
    return np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)).reshape(-1, 2)


def check_step(series: WeatherSeries, spec: Weather) -> None:
    if series.step_hours > HOURS_PER_DAY:
        raise InputError(
            f"{spec.label} has a row {step_in_words(series.step_hours)}, and at least one a day is "
            "needed. Export it with a shorter step."
        )


def on_hours(values: pd.Series, start: np.datetime64, count: int) -> np.ndarray:
    """From the hour `start` on. Finer values are averaged and coarser ones held."""
    step_hours = typical_step_hours(values.index)
    held = 1 if math.isnan(step_hours) else int(np.clip(round(step_hours), 1, HOURS_PER_DAY))
    # A logger that stamps 12:59:59 means 13:00.
    times = values.index.to_numpy("datetime64[s]") + np.timedelta64(30, "s")
    slot = "datetime64[D]" if held == HOURS_PER_DAY else "datetime64[h]"
    hour = (times.astype(slot) - start).astype(int)
    inside = (hour >= 0) & (hour < count)
    totals = np.bincount(hour[inside], values.to_numpy()[inside], count)
    counts = np.bincount(hour[inside], minlength=count)
    hourly = np.divide(totals, counts, out=np.full(count, np.nan), where=counts > 0)
    return pd.Series(hourly).ffill(limit=held - 1).to_numpy(copy=True) if held > 1 else hourly


def _calendar_hours(values: pd.Series, years: np.ndarray) -> np.ndarray:
    """29 February is dropped."""
    start, end = (np.datetime64(f"{year}-01-01", "h") for year in (years[0], years[-1] + 1))
    count = int((end - start).astype(int))
    keep = np.ones(count, bool)
    for year in years[pd.to_datetime(years.astype(str), format="%Y").is_leap_year]:
        leap_day = (np.datetime64(f"{year}-01-01", "h") - start).astype(int) + _LEAP_DAY_START_HOUR
        keep[leap_day : leap_day + HOURS_PER_DAY] = False
    return on_hours(values, start, count)[keep]


def fill_short_gaps(hourly: np.ndarray, longest_hours: float, label: str) -> list[str]:
    """In place. Gives a note if there were any."""
    known = np.flatnonzero(~np.isnan(hourly))
    missing = np.flatnonzero(np.isnan(hourly))
    lengths = np.diff(gaps(hourly)).ravel()
    short = missing[np.repeat(lengths <= longest_hours, lengths)]
    if known.size == 0 or short.size == 0:
        return []
    hourly[short] = np.interp(short, known, hourly[known])
    return [
        f"Filled {counted(short.size, 'hour')} of {label} by interpolation, in gaps of up to "
        f"{longest_hours:g} h."
    ]
