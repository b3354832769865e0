"""The first days of a running farm's weather, from a weather file."""

import datetime
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._calendar import HOURS_PER_DAY
from mcmcs._errors import InputError
from mcmcs._inputs.weather.files import read_weather
from mcmcs._inputs.weather.hourly import check_step, fill_short_gaps, on_hours
from mcmcs._inputs.weather.needs import LABELS, series_of
from mcmcs._inputs.weather.series import WeatherSeries, setting_of
from mcmcs._inputs.weather.wording import few_names
from mcmcs._scenario.start import LONGEST_FORECAST_DAYS
from mcmcs._scenario.start_files import ForecastFile
from mcmcs._scenario.top_level import TopLevel
from mcmcs._words import counted

_MOST_HOURS = LONGEST_FORECAST_DAYS * HOURS_PER_DAY
_MARGIN_HOURS = 2 * HOURS_PER_DAY
"""Either side, for a value that is held or a gap that is filled across an end."""
_STEPS_HOURS = (24, 12, 8, 6, 4, 3, 2, 1)


def read_forecast(
    section: ForecastFile, scenario: TopLevel
) -> tuple[dict[str, Any], dict[str, list[str] | None]]:
    """The keys of a `Forecast`, and the notes and warnings."""
    assert scenario.start is not None
    spec, day = _completed(section, scenario), scenario.start.date
    series = read_weather(spec, scenario.turbine.hub_height_m)
    check_step(series, spec)
    reader = _Reader(spec, series, scenario)
    hourly = {
        name: reader.from_midnight(known, LABELS[name], day)
        for name, values in series_of(series).items()
        if len(known := values.dropna())
    }
    if "wind_m_per_s" in hourly:
        hourly["wind_m_per_s"] *= series.to_hub_height
    hours = reader.common_hours(hourly)
    values = np.round([each[:hours] for each in hourly.values()], 3)
    step = next(n for n in _STEPS_HOURS if n <= max(series.step_hours, 1) and _holds(values, n))
    forecast = dict(zip(hourly, values[:, ::step].tolist(), strict=True)) | {"step_hours": step}
    labels, file = " and ".join(map(LABELS.__getitem__, hourly)), few_names(spec.names)
    summary = f"A forecast of {labels} for {counted(hours, 'hour')} from midnight on {day}."
    return forecast, {
        "notes": [f"{file}: {note}" for note in (summary, *reader.notes)],
        "warnings": [f"{file}: {each.removeprefix(f'{file}: ')}" for each in reader.warnings],
    }


def _completed(section: ForecastFile, scenario: TopLevel) -> ForecastFile:
    """With what is true of the site, and nothing that is true only of the weather's own file."""
    shear = {"shear_exponent", "roughness_length_m"}
    keys = {"position", *(() if shear & section.model_fields_set else shear)}
    keys -= section.model_fields_set
    return section.model_copy(update={key: getattr(scenario.weather, key) for key in keys})


def _holds(values: np.ndarray, step_hours: int) -> bool:
    """Whether one value for each step from midnight says all that the hours do."""
    return np.array_equal(values[:, ::step_hours].repeat(step_hours, axis=1), values)


class _Reader:
    def __init__(self, spec: ForecastFile, series: WeatherSeries, scenario: TopLevel) -> None:
        self._spec, self._shift = spec, pd.Timedelta(0)
        self.notes, self.warnings = list(series.notes), list(series.warnings)
        # The column may be there and faulty, so a series that the farm needs is not just noted.
        for note in series.notes:
            if note.startswith("No wind: ") or (note.startswith("No waves: ") and scenario.vessels):
                self.notes.remove(note)
                self.warnings.append(note)
        if series.height_m and scenario.turbine.hub_height_m is None:
            self.warnings.append(
                f"The wind at {series.height_m:g} m is taken as the hub's. To correct it, give "
                "turbine.hub_height_m."
            )
        clock_hours = scenario.weather.utc_offset_hours
        is_zoned = series.utc_offset is not None and series.step_hours < HOURS_PER_DAY
        if is_zoned and clock_hours is not None:
            self._shift = pd.Timedelta(hours=clock_hours) - series.utc_offset
        if self._shift:
            self.notes.append(f"Its times were put on the weather's clock, UTC{clock_hours:+g}.")

    def from_midnight(self, values: pd.Series, label: str, day: datetime.date) -> np.ndarray:
        """Hour by hour up to its end or its first long gap, which may be past the limit."""
        values = values.shift(freq=self._shift)
        times = np.datetime64(day, "h") + np.arange(-_MARGIN_HOURS, _MOST_HOURS + _MARGIN_HOURS)
        hourly = on_hours(values, times[0], len(times))
        known = np.flatnonzero(~np.isnan(hourly))
        of_day = known[(known >= _MARGIN_HOURS) & (known < _MARGIN_HOURS + HOURS_PER_DAY)]
        if not of_day.size:
            raise InputError(
                f"{self._spec.label} has no {label} on start.date, {day}: it runs from "
                f"{values.index[0]:%Y-%m-%d %H:%M} to {values.index[-1]:%Y-%m-%d %H:%M}. Give a "
                "forecast that covers that day, or change start.date."
            )
        inside = hourly[known[0] : known[-1] + 1]
        self.notes += fill_short_gaps(inside, self._spec.longest_gap_hours, label)
        if np.isnan(hourly[_MARGIN_HOURS]):
            hourly[: of_day[0]] = hourly[of_day[0]]
            begins = f"{of_day[0] - _MARGIN_HOURS:02}:00"
            self.notes.append(f"The first value of {label}, at {begins}, is held back to midnight.")
        # The simulated calendar has no 29 February, unless it starts on one.
        stamps = pd.DatetimeIndex(times)
        is_leap_day = (stamps.month == 2) & (stamps.day == 29) & (stamps.date != day)
        kept = np.flatnonzero(~is_leap_day[: known[-1] + 1])
        hourly, stamps = (each[kept[kept >= _MARGIN_HOURS]] for each in (hourly, stamps))
        end = int(np.isnan(np.append(hourly, np.nan)).argmax())
        if end < min(len(hourly), _MOST_HOURS):
            self.warnings.append(
                f"It is cut at {stamps[end]:%Y-%m-%d %H:%M}, where a long gap in the {label} "
                f"begins. To fill that, use {setting_of(self._spec)('longest_gap_hours', 'HOURS')}."
            )
        return hourly[:end]

    def common_hours(self, hourly: dict[str, np.ndarray]) -> int:
        lengths = {LABELS[name]: len(values) for name, values in hourly.items()}
        hours = min(lengths.values())
        if hours > _MOST_HOURS:
            self.notes.append(f"It is cut to the limit of {LONGEST_FORECAST_DAYS} days.")
        elif hours < max(lengths.values()):
            self.notes.append(
                f"It is cut at the end of the {min(lengths, key=lengths.__getitem__)}."
            )
        return min(hours, _MOST_HOURS)
