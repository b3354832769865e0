"""Failure rates at a wind speed, and the failures that they lead one to expect."""

import math
from functools import lru_cache

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, MONTH_START_DAY, Horizon
from mcmcs._inputs.weather.years import WeatherYears
from mcmcs._scenario.plant import Component, Life, SerialDefect
from mcmcs._scenario.values import RateBins, RateCurve


@lru_cache(maxsize=4)
def daily_wind_of(weather: WeatherYears) -> np.ndarray:
    """[weather year, day]: mean winds, rounded to keep a steady wind on a bin's edge."""
    return weather.wind_m_per_s.reshape(-1, DAYS_PER_YEAR, HOURS_PER_DAY).mean(axis=2).round(9)


def value_at(rate: float | RateBins | RateCurve, wind_m_per_s: np.ndarray) -> np.ndarray:
    if isinstance(rate, RateBins):
        return np.take(rate.values, _bins(tuple(rate.wind_edges_m_per_s), _Winds(wind_m_per_s)))
    if isinstance(rate, RateCurve):
        return np.interp(wind_m_per_s, rate.wind_m_per_s, rate.values)
    return np.full(np.shape(wind_m_per_s), float(rate))


class _Winds:
    """An array as the key of a cache, by its identity. Winds are never changed in place."""

    def __init__(self, m_per_s: np.ndarray) -> None:
        self.m_per_s = m_per_s

    def __hash__(self) -> int:
        return id(self.m_per_s)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Winds) and other.m_per_s is self.m_per_s


@lru_cache(maxsize=16)
def _bins(edges_m_per_s: tuple[float, ...], winds: _Winds) -> np.ndarray:
    """Kept, since a farm's components and a sweep's points mostly have the same edges."""
    return np.digitize(winds.m_per_s, edges_m_per_s)


def factors_by_year(horizon: Horizon, *steps: dict[int, float]) -> np.ndarray:
    """[year]: the product of factors that each hold from a year on, and are 1 before the first."""
    factors = np.ones((len(steps), horizon.years_before + horizon.years))
    for row, from_year in zip(factors, steps, strict=True):
        for year in sorted(from_year):
            row[year - 1 :] = from_year[year]
    return factors.prod(axis=0)[horizon.years_before :]


def serial_rate_per_year(defect: SerialDefect | None, horizon: Horizon) -> float:
    """Of one turbine, on average over the run, were it never cured."""
    if defect is None:
        return 0
    first, end = (
        defect.years[0] - 1 - horizon.years_before,
        defect.years[1] - horizon.years_before,
    )
    overlap = max(min(end, horizon.length_years) - max(first, 0), 0)
    return defect.chance * defect.share * overlap / (end - first) / horizon.length_years


def mean_life_days(life: Life) -> float:
    return life.scale_days * math.gamma(1 + 1 / life.shape)


def rate_per_year(component: Component, wind_m_per_s: np.ndarray) -> np.ndarray:
    """The rate at each daily mean wind; for an ageing component, its long-run rate."""
    if life := component.life:
        return value_at(life.wind_factor, wind_m_per_s) * DAYS_PER_YEAR / mean_life_days(life)
    return value_at(component.rate_per_year or 0, wind_m_per_s)


def highest_rate(component: Component) -> float:
    """Of `rate_per_year`, at any wind."""
    rate = component.rate_per_year or 0
    return max(rate.values) if isinstance(rate, RateBins | RateCurve) else rate


def rates_by_day(component: Component, daily_wind_m_per_s: np.ndarray) -> np.ndarray:
    """[day of the year]: the mean of that rate over the weather years."""
    if isinstance(component.rate_per_year, int | float):
        return np.full(DAYS_PER_YEAR, float(component.rate_per_year))
    return rate_per_year(component, daily_wind_m_per_s).mean(axis=0)


def failures_by_month(exposure: float, rates: np.ndarray) -> np.ndarray:
    """From `rates_by_day`, were nothing ever stopped."""
    return exposure * np.add.reduceat(rates / DAYS_PER_YEAR, MONTH_START_DAY[:12])
