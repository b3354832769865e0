"""The weather that the engine sees: whole hourly years at hub height."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from mcmcs._errors import InputError
from mcmcs._inputs.weather.needs import LABELS, ONLY_WIND, Needs, series_of
from mcmcs._inputs.weather.synthetic import synthetic_weather
from mcmcs._inputs.weather.wording import few_names, step_in_words, year_ranges
from mcmcs._scenario.weather import Weather
from mcmcs._words import counted

if TYPE_CHECKING:
    from mcmcs._inputs.weather.hourly import HourlyWeather
    from mcmcs._inputs.weather.series import WeatherSeries


@dataclass(frozen=True, eq=False)
class WeatherYears:
    """Years of 365 days from 1 January 00:00, in order, as float64 [years, 8760] without gaps.

    The points of a sweep share one object, so what follows from it is cached by its identity.
    """

    wind_m_per_s: np.ndarray
    wave_height_m: np.ndarray | None
    """None when the source has no usable waves; a note then says why."""
    step_hours: float
    """The step of the source. Coarser data is held over its hours."""
    synthetic: bool
    source: str
    """One line for a summary."""
    notes: tuple[str, ...]
    """Columns and units taken, and what was filled, dropped or rescaled."""
    warnings: tuple[str, ...] = ()
    """What calls for a look at the file, such as a dead sensor."""
    is_corrected: bool = False
    """Earlier releases read other values from the same files, so their runs must not resume."""
    wave_period_s: np.ndarray | None = None
    """None unless a limit needs it, like the visibility."""
    visibility_km: np.ndarray | None = None
    labels: tuple[str, ...] = ()
    """The calendar year of each row of a file's weather."""


def load_weather(
    spec: Weather, hub_height_m: float | None, needs: Needs = ONLY_WIND
) -> WeatherYears:
    """Read or generate a scenario's weather, and rescale it to the scenario's means.

    A year counts only if it has all the `needs` too, and a source that lacks one is refused.
    """
    if spec.file is None:
        for name, key in needs._replace(wave_height_m="").by_series.items():
            raise InputError(
                f"{key} needs the {LABELS[name]}, but synthetic weather has none. Give "
                f"weather.file with a column for the {LABELS[name]}, or remove the limit."
            )
        wind, waves = synthetic_weather(spec.synthetic_years, spec.synthetic_seed)
        source = f"synthetic, {counted(len(wind), 'year')} (seed {spec.synthetic_seed})"
        note = "The weather is synthetic, with the seasons and persistence of the Moray Firth."
        return rescaled(WeatherYears(wind, waves, 1.0, True, source, (note,)), spec)

    # Imported here so that synthetic weather does not wait for pandas.
    from mcmcs._inputs.weather.files import read_weather
    from mcmcs._inputs.weather.hourly import to_hours

    series = read_weather(spec, hub_height_m, needs)
    return years_of_file(series, to_hours(series, spec), spec, needs)


def years_of_file(
    series: "WeatherSeries", hourly: "HourlyWeather", spec: Weather, needs: Needs
) -> WeatherYears:
    from mcmcs._inputs.weather.whole_years import whole_years

    if series.no_wind_reason:
        raise InputError(
            f"A run needs wind as well as waves: add its file. {series.no_wind_reason}"
        )
    if (key := needs.wave_height_m) and series.wave_height_m is None:
        raise InputError(f"{key} needs waves from {spec.label}: {series.no_waves_reason}")
    try:
        whole, labels = whole_years(hourly, spec, needs)
    except InputError as error:  # a dead sensor may be why the year is not whole
        raise InputError(" ".join([str(error), *series.warnings])) from None
    source = (
        f"{few_names(spec.names)}, {counted(len(whole.wind_m_per_s), 'year')} "
        f"({year_ranges(whole.years.tolist())}), {step_in_words(series.step_hours)}"
    )
    wind, waves, notes = whole.wind_m_per_s, whole.wave_height_m, (*series.notes, *whole.notes)
    years = WeatherYears(wind, waves, series.step_hours, False, source, notes, series.warnings)
    return rescaled(
        replace(years, **series_of(whole), is_corrected=series.is_corrected, labels=labels), spec
    )


def scaled_to_mean(values: np.ndarray, target: float | None, key: str) -> np.ndarray:
    if target is None or np.isnan(values).all():
        return values
    mean = float(np.nanmean(values))
    if mean == 0 and target > 0:
        raise InputError(f"weather.{key}: the series is all zero and cannot be rescaled.")
    return values * (target / mean) if mean else values


def rescaled(years: WeatherYears, spec: Weather) -> WeatherYears:
    wind, waves, notes = years.wind_m_per_s, years.wave_height_m, list(years.notes)
    if (target := spec.mean_wind_speed) is not None:
        notes.append(f"Wind rescaled from a mean of {wind.mean():.2f} to {target:g} m/s.")
        wind = scaled_to_mean(wind, target, "mean_wind_speed")
    if (target := spec.mean_wave_height) is not None and waves is not None:
        notes.append(f"Waves rescaled from a mean of {waves.mean():.2f} to {target:g} m.")
        waves = scaled_to_mean(waves, target, "mean_wave_height")
    return replace(years, wind_m_per_s=wind, wave_height_m=waves, notes=tuple(notes))


def in_common_years(by_farm: Mapping[str, WeatherYears]) -> dict[str, WeatherYears]:
    """Only the years that all the farms have, so that a row is the same year for each."""
    first, *others = by_farm.values()
    common = [year for year in first.labels if all(year in each.labels for each in others)]
    if first.labels and not common:
        sources = {each.source: name for name, each in by_farm.items()}
        found = "; ".join(f"{name} has {source}" for source, name in sources.items())
        raise InputError(
            f"farms: their weather files have no whole year in common ({found}). The farms meet "
            "the same year's storms, so give files that overlap"
        )

    @cache
    def cut(years: WeatherYears) -> WeatherYears:
        if list(years.labels) == common:
            return years
        rows = list(map(years.labels.index, common))
        note = f"Only the years that every farm has are used: {', '.join(common)}."
        series = {name: values[rows] for name, values in series_of(years).items()}
        return replace(years, **series, labels=tuple(common), notes=(*years.notes, note))

    return {name: cut(years) for name, years in by_farm.items()}
