"""A scenario with some of its keys set or multiplied."""

from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import ValidationError

from mcmcs._batch.models import Weathers
from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.loading import load, scenario_data
from mcmcs._scenario.keys import set_key
from mcmcs._scenario.messages import explain
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.sweep.scaling import factor_of, places, scale_key
from mcmcs._system import resolve

SERIES_MEANS = {
    "weather.mean_wind_speed": "wind_m_per_s",
    "weather.mean_wave_height": "wave_height_m",
}
_START_TABLES = ("open_jobs", "on_order", "in_workshop", "stock", "forecast")
_TABLE_FILES = ("layout", "layout.file", *(f"start.{key}" for key in _START_TABLES))
"""These name a table, which only loading reads."""


class ConflictError(InputError):
    """Values that are each valid do not go together, as an s above S."""


def variant(base: Scenario, changes: list[tuple[str, Any]], weathers: Weathers) -> Scenario:
    """Values are set, and then factors such as "x2" multiply what is there."""
    if files := {key: value for key, value in changes if key in _TABLE_FILES}:
        base = load(base, overrides=files)
        changes = [(key, value) for key, value in changes if key not in files]
    data, factors = scenario_data(base), []
    for key, value in changes:
        if (factor := factor_of(value)) is None:
            set_key(data, key, value)
        else:
            factors.append((key, factor))
    if 0 < len(factors) < len(changes):
        # A price that was set as 5 must become 5.0, or it would be rounded as a count is.
        with suppress(ConflictError):
            data = scenario_data(_checked(data))
    for key, factor in factors:
        if key in SERIES_MEANS and "farms" in data:
            _scale_weather(data, key, factor, weathers)
        elif keys := [each for each in at_every_farm(key) if any(places(data, each))]:
            for each in keys:
                scale_key(data, each, factor)
        elif key not in SERIES_MEANS:
            _refuse_absent(base, key)
        elif factor != 1:
            series = getattr(weathers(resolve(_checked(data))).weather, SERIES_MEANS[key])
            if series is None:
                raise InputError(f"{key}: the weather has no waves")
            set_key(data, key, factor * float(np.mean(series)))
    return _checked(data)


def at_every_farm(key: str) -> list[str]:
    """A factor also multiplies the farms' own values. A site store's mean something else."""
    if key.startswith("spares"):
        return [key]
    return list(dict.fromkeys([key, f"farms.*.{key}", f"farms.*.{key.removeprefix('farm.')}"]))


def _scale_weather(data: dict[str, Any], key: str, factor: float, weathers: Weathers) -> None:
    for farm in resolve(_checked(data)).listed_farms:
        if (series := getattr(weathers(farm).weather, SERIES_MEANS[key])) is None:
            raise InputError(f"{key}: the weather of {farm.seat.name} has no waves")
        set_key(data, f"farms.{farm.seat.name}.{key}", factor * float(np.mean(series)))


def _checked(data: dict[str, Any]) -> Scenario:
    if "farms" in data:
        try:
            return load(data)
        except InputError as error:
            is_conflict = "unknown key" not in str(error) and "; found " not in str(error)
            message = str(error).removeprefix("scenario: ")
            raise (ConflictError if is_conflict else InputError)(message) from None
    try:
        scenario = Scenario.model_validate(data)
    except ValidationError as error:
        is_conflict = all(each["type"] == "value_error" for each in error.errors())
        raise (ConflictError if is_conflict else InputError)(explain(error, Scenario)) from None
    return load(scenario)


def _refuse_absent(base: Scenario, key: str) -> None:
    data = scenario_data(base)
    set_key(data, key, 1)
    try:
        _checked(data)
    except InputError as error:
        if "unknown key" in str(error):
            raise
    raise InputError(f"{key}: the scenario has no such value to multiply; check the key, or set it")
