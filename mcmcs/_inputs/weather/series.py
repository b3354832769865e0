"""The weather by time, at the files' own steps, and how their files are opened."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from mcmcs._inputs.tables import ReadOptions, Table, open_table
from mcmcs._inputs.tables.options import Setting
from mcmcs._inputs.weather.conventions import KNOWN_HEADERS
from mcmcs._scenario.weather import Weather

_READ_KEYS = ("encoding", "separator", "decimal", "sheet", "day_first", "time_format", "position")


@dataclass(frozen=True)
class WeatherSeries:
    """Sorted by time, each time once, NaN for missing; nothing filled or rescaled."""

    wind_m_per_s: pd.Series
    """At the height of measurement. All NaN if there are only waves."""
    no_wind_reason: str | None
    wave_height_m: pd.Series | None
    """At the same times as the wind."""
    no_waves_reason: str | None
    height_m: float | None
    to_hub_height: float
    """The factor that takes the wind to the hub; 1 if either height is unknown."""
    utc_offset: pd.Timedelta | None
    """The index less this is UTC. None if the timestamps give no zone."""
    step_hours: float
    """Of the rows with the wind, if there is any."""
    rows: int
    """Data rows in the files."""
    files: tuple[str, ...]
    """Those that gave wind or waves."""
    wind_column: str | None
    wave_column: str | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    is_corrected: bool = False
    """Earlier releases read other values from the same files, so their runs must not resume."""
    wave_period_s: pd.Series | None = None
    """None unless it is needed, like the visibility."""
    visibility_km: pd.Series | None = None
    period_column: str | None = None
    visibility_column: str | None = None


def as_weather_key(key: str, value: str, section: str = Weather.KEY) -> str:
    # A format starts with %, which YAML wants in quotes.
    return f"--set {section}.{key}=" + (f"\"'{value}'\"" if key == "time_format" else value)


def setting_of(spec: Weather) -> Setting:
    return partial(as_weather_key, section=spec.KEY)


def open_weather(
    path: Path, spec: Weather, setting: Setting | None = None, titles: Collection[str] = ()
) -> Table:
    setting = setting or setting_of(spec)
    given = {key: getattr(spec, key) for key in _READ_KEYS}
    options = ReadOptions(
        **given, titles=frozenset(titles), known_headers=KNOWN_HEADERS, setting=setting
    )
    return open_table(path, options)
