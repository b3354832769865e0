"""The months of a run, and the energy that a turbine could make in them."""

from functools import lru_cache

import numpy as np
from jax import Array
from mcmcs_kernels.accounting.power import LONGEST_SPAN_DAYS, Power
from mcmcs_kernels.base.calendar import MOST_MONTHS, Calendar
from mcmcs_kernels.primitives import table

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, MONTH_OF_DAY, Horizon
from mcmcs._engine.defect_tables import years_with_weather
from mcmcs._inputs.weather.years import WeatherYears
from mcmcs._scenario.plant import Turbine
from mcmcs._system import System
from mcmcs._system.power import hourly_mwh

_HOURS_PAST_THE_WEATHER = LONGEST_SPAN_DAYS * HOURS_PER_DAY + 1


def calendar_table(system: System) -> Calendar:
    horizon, weather_years = system.horizon, len(system.weather.wind_m_per_s)
    months = np.roll(MONTH_OF_DAY, -horizon.first_day_of_year)
    return Calendar(
        years=table(years_with_weather(system)),
        days=table(horizon.days),
        month_count=table(len(horizon.periods)),
        months=_months(horizon),
        month_of_day=table(np.append(months, months[-1])),
        resamples_weather=table(system.scenario.weather.sampling == "resample"),
        weather_years=table(np.arange(weather_years)),
        weather_year_count=table(weather_years),
        to_forecast_years=table(len(system.simulated_weather.wind_m_per_s) - weather_years),
    )


@lru_cache(maxsize=4)
def _months(horizon: Horizon) -> Array:
    room = [(0, MOST_MONTHS - len(horizon.periods)), (0, 0)]
    return table(np.pad(horizon.periods, room), np.int32)


@lru_cache(maxsize=4)
def power_table(turbine: Turbine, weather: WeatherYears) -> Power:
    so_far = np.pad(hourly_mwh(turbine, weather).ravel(), (1, _HOURS_PAST_THE_WEATHER)).cumsum()
    return Power(table(so_far), table(so_far[::HOURS_PER_DAY].copy()))


@lru_cache(maxsize=8)
def potential_mwh(turbine: Turbine, weather: WeatherYears, horizon: Horizon) -> np.ndarray:
    """[weather year, month from January], in the horizon's last year."""
    periods = [each for each in horizon.periods if each.year == horizon.years - 1]
    edges = [*(each.first_day for each in periods), horizon.days]
    hours = (np.array(edges) - (horizon.years - 1) * DAYS_PER_YEAR) * HOURS_PER_DAY
    by_period = np.add.reduceat(hourly_mwh(turbine, weather)[:, : hours[-1]], hours[:-1], axis=1)
    by_month = np.zeros((len(by_period), 12))
    np.add.at(by_month.T, [each.month_of_year for each in periods], by_period.T)
    return by_month
