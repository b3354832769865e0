"""Keep weather from a search, so that its saving is measured on years that it did not tune to."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mcmcs._engine.model import Model, in_weather_years, prepare
from mcmcs._engine.runner import Runner
from mcmcs._inputs.weather.years import WeatherYears, load_weather
from mcmcs._studies.optimise.space import Space
from mcmcs._system import System
from mcmcs._words import counted

_FEWEST_YEARS = 10
_ONE_YEAR_IN = 3


class Split(NamedTuple):
    tuning: Runner
    held_out: Runner
    whole: Runner
    """The scenario's own weather. It is also `held_out` if that is synthetic."""
    note: str

    @property
    def held_out_years(self) -> int:
        return int(self.held_out.model.tables.calendar.weather_year_count)


def split_weather(space: Space, whole: Runner, device: str) -> Split | None:
    """None if the decisions cannot fit the weather's accidents, or it has too few years."""
    model, years = space.model, np.arange(len(space.model.tables.calendar.weather_years))
    if not _can_fit_weather(space) or len(years) < _FEWEST_YEARS:
        return None

    def runner(model: Model) -> Runner:
        return Runner(model, device=device, policy_per_lifetime=True)

    if model.system.weather.synthetic:
        note = "The search tuned to other synthetic years than those that measure the saving."
        return Split(runner(_in_other_synthetic_years(model)), whole, whole, note)
    is_held_out = years % _ONE_YEAR_IN == 1
    tuning, held_out = (in_weather_years(model, years[own]) for own in (~is_held_out, is_held_out))
    note = (
        f"The search tuned to {(~is_held_out).sum()} of the weather years, and the saving is "
        f"measured on the other {is_held_out.sum()}. The tables before and after have them all."
    )
    return Split(runner(tuning), runner(held_out), whole, note)


def too_few_years(space: Space) -> list[str]:
    years = len(space.model.tables.calendar.weather_years)
    if years >= _FEWEST_YEARS or not _can_fit_weather(space):
        return []
    key = "synthetic_years" if space.model.system.weather.synthetic else "file"
    return [
        f"weather.{key}: with only {counted(years, 'year')}, the saving is measured on the weather "
        "that the search tuned to, and is likely to be smaller in other years. Give "
        f"{_FEWEST_YEARS} or more."
    ]


def _can_fit_weather(space: Space) -> bool:
    """Crews and vessels meet each storm. Stock follows the wind only from month to month."""
    farms = space.model.system.farms
    wind_matters = any(np.ptp(rates) for farm in farms for rates in farm.rates_by_day.values())
    return any(
        each.charter
        or each.field in ("crews", "craft")
        or (wind_matters and each.period in ("seasonal", "monthly"))
        for each in space.decisions
    )


def _in_other_synthetic_years(model: Model) -> Model:
    def other(farm: System) -> WeatherYears:
        spec = farm.scenario.weather
        spec = spec.model_copy(update={"synthetic_seed": spec.synthetic_seed + 1})
        return load_weather(spec, farm.scenario.turbine.hub_height_m)

    return replace(prepare(model.system.in_weather_of(other)), policy=model.policy)
