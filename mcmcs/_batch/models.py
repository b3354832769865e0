"""The models of a sweep, which share their weather and their compiled program where they can."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from mcmcs._batch.chunks import ModelOf
from mcmcs._engine.model import Model, prepare
from mcmcs._engine.spares_tables import store_plan
from mcmcs._inputs.weather.years import WeatherYears, load_weather, rescaled
from mcmcs._system import System

_MOST_SERIES = 64
_MOST_RESCALINGS = 16


class Weathers:
    """Reads each series once, however many means it is rescaled to."""

    def __init__(self) -> None:
        self._load = lru_cache(_MOST_SERIES)(load_weather)
        self._rescaled = lru_cache(_MOST_RESCALINGS)(rescaled)

    def __call__(self, system: System) -> System:
        """The system in its weather."""
        return system.in_weather_of(self._of_farm)

    def _of_farm(self, system: System) -> WeatherYears:
        spec = system.scenario.weather
        as_read = spec.model_copy(update={"mean_wind_speed": None, "mean_wave_height": None})
        height_m = system.scenario.turbine.hub_height_m
        years = self._load(as_read, height_m, system.weather_needs)
        return self._rescaled(years, spec)


def shared_models(systems: Sequence[System], weathers: Weathers) -> ModelOf:
    """Gives each model on demand, since a large grid's tables would not all fit in memory."""
    rows = max((plan.order_rows for plan in map(store_plan, systems) if plan), default=0)

    def model_of(position: int) -> Model:
        model = prepare(weathers(systems[position]))
        # Rates and lead times set the room for open orders. The largest serves them all.
        store = model.plan.store and model.plan.store._replace(order_rows=rows)
        return replace(model, plan=model.plan._replace(store=store))

    return model_of
