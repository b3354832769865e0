"""A trend with age: the rate changes by the same share in each year.

    failures[turbine, year, month] ~ Poisson(level[turbine, month] × exp(slope × year) × expected)

The levels are conditioned away, so a turbine is compared only with itself in the same month of
other years. Seasons, unlike turbines and turbines that join later then make no trend, and the slope
needs no date of commissioning. Good and bad years widen the interval by their scatter about it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax
from scipy.stats import norm, t

from mcmcs._inputs.logs.intervals import DAY, STRIDE, YEAR, as_times, seconds
from mcmcs._studies.fit.estimation.classical import histogram_rates
from mcmcs._studies.fit.estimation.counts import ALL, WIND_EDGES_M_PER_S, Counts
from mcmcs._studies.fit.exposure.timeline import Timeline

SIGNIFICANCE = 0.05
LEAST_DAYS_OF_A_YEAR = 90
LEAST_FAILURES = 10
# Twenty times as many failures in each year. A slope beyond it is a burst, and no trend.
_STEEPEST_SLOPE = 3.0


class Trend(NamedTuple):
    """The yearly change in the logarithm of the rate, with its 90% interval."""

    slope: float = np.nan
    low: float = np.nan
    high: float = np.nan
    p_value: float = np.nan

    @property
    def stands_out(self) -> bool:
        return self.p_value < SIGNIFICANCE


@dataclass(frozen=True)
class Months:
    """Failures and running time by turbine and calendar month."""

    counts: Counts
    expected: np.ndarray
    """[turbine, year, month] in proportion to running time, weighted for its wind."""
    middles: np.ndarray
    """[year, month] plain times."""
    site_of_turbine: np.ndarray
    failure_cells: np.ndarray
    """[3, failures]: the turbine, year and month of each."""
    is_telling: np.ndarray
    """[site, year], numbered as the periods of `counts`: whether enough of it was logged."""

    @classmethod
    def of(cls, timeline: Timeline, counts: Counts, has_wind: bool) -> Self:
        span = timeline.observed.span()
        first, last = as_times(np.r_[span.starts[0], span.ends[0] - 1]).astype("datetime64[Y]")
        edges = seconds(
            np.arange(first.astype("datetime64[M]"), (last + 1) + np.timedelta64(1, "M"))
        )
        shape = (len(timeline.fleet), len(edges) // 12, 12)

        def cell_of(positions: np.ndarray) -> np.ndarray:
            month = edges[1:-1].searchsorted(positions % STRIDE, "right")
            return positions // STRIDE * (len(edges) - 1) + month

        origins = np.arange(shape[0])[:, None] * STRIDE
        if has_wind:
            bins = np.digitize(counts.day_wind, WIND_EDGES_M_PER_S)
            by_day = histogram_rates(counts).sum(axis=0)[bins] * counts.day_years
            expected = np.bincount(cell_of(timeline.running.days() * DAY), by_day, np.prod(shape))
        else:
            expected = (
                timeline.running.time_within(origins + edges[:-1], origins + edges[1:]) / YEAR
            )
        site_of_turbine, sites = pd.factorize(np.array(timeline.fleet.sites))
        logged = np.zeros((len(sites), shape[1]))
        by_turbine = timeline.observed.time_within(origins + edges[:-1:12], origins + edges[12::12])
        np.maximum.at(logged, site_of_turbine, by_turbine)
        return cls(
            counts=counts,
            expected=expected.reshape(shape),
            middles=((edges[:-1] + edges[1:]) / 2).reshape(shape[1:]),
            site_of_turbine=site_of_turbine,
            failure_cells=np.array(np.unravel_index(cell_of(timeline.failed_at), shape)),
            is_telling=logged >= LEAST_DAYS_OF_A_YEAR * DAY,
        )

    def trend(self, components: Iterable[str], periods: Iterable[int] | None = None) -> Trend:
        """Of these components together. It is all NaN if the log cannot tell."""
        is_used = self.is_telling.copy()
        if periods is not None:
            is_used &= np.isin(np.arange(is_used.size), list(periods)).reshape(is_used.shape)
        places = [self.counts.components.index(name) for name in components]
        turbine, year, month = self.failure_cells[:, np.isin(self.counts.failure_component, places)]
        strata, stratum = np.unique(turbine * 12 + month, return_inverse=True)
        found = np.zeros((len(strata), is_used.shape[1]))
        np.add.at(found, (stratum, year), 1)
        site = self.site_of_turbine[strata // 12]
        expected = self.expected[strata // 12, :, strata % 12] * is_used[site]
        found *= expected > 0
        tells = found.any(axis=1) & (np.count_nonzero(expected, axis=1) > 1)
        return _fit(found[tells], expected[tells], site[tells])

    def ages_years(self, commissioned_at: np.ndarray) -> np.ndarray:
        """[turbine, year, month]"""
        return (self.middles - commissioned_at[:, None, None]) / YEAR

    def log_mean_factor(self, slope: float, ages_years: np.ndarray) -> float:
        """Of exp(slope × age), over the running time."""
        return float(logsumexp(slope * ages_years, b=self.expected / self.expected.sum()))

    def factor_by_period(self, slopes: Mapping[str, float], ages_years: np.ndarray) -> np.ndarray:
        """What the components' slopes make of the total rate in each year of each site."""
        by_slope = pd.Series(self.counts.totals / self.counts.totals.sum()).groupby(
            np.array([slopes.get(name, 0) for name in self.counts.components])
        )
        factors = sum(
            share * np.exp(slope * ages_years - self.log_mean_factor(slope, ages_years))
            for slope, share in by_slope.sum().items()
        )
        with_trend, without = (
            _by_site(each.sum(axis=2), self.site_of_turbine).ravel()
            for each in (factors * self.expected, self.expected)
        )
        return np.divide(with_trend, without, out=np.ones_like(without), where=without > 0)


def estimate_trends(months: Months) -> dict[str, Trend]:
    """By component, and under `ALL` for the farm."""
    names = months.counts.components
    return {name: months.trend([name]) for name in names} | {ALL: months.trend(names)}


def trend_table(
    trends: Mapping[str, Trend], counts: Counts, written: Mapping[str, float]
) -> pd.DataFrame:
    """Slopes as the share by which the rate changes in a year."""
    found = pd.DataFrame(list(trends.values()), pd.Index(list(trends), name="component"))
    return pd.DataFrame(
        {
            "failures": np.r_[counts.totals, counts.totals.sum()],
            "change_per_year": np.expm1(found["slope"]),
            "change_p05": np.expm1(found["low"]),
            "change_p95": np.expm1(found["high"]),
            "p_value": found["p_value"],
            "written_change_per_year": np.expm1([written.get(name, np.nan) for name in trends]),
        }
    )


def _by_site(values: np.ndarray, site: np.ndarray) -> np.ndarray:
    return pd.DataFrame(values).groupby(site).sum().to_numpy()


def _fit(found: np.ndarray, expected: np.ndarray, site: np.ndarray) -> Trend:
    """`found` and `expected` are [stratum, year], where a stratum is a turbine's month."""
    freedom = int(np.count_nonzero(_by_site(expected, site))) - len(set(site)) - 1
    if found.sum() < LEAST_FAILURES or freedom < 1:
        return Trend()
    years, totals = np.arange(found.shape[1]), found.sum(axis=1)
    log_expected = np.log(expected, out=np.full(expected.shape, -np.inf), where=expected > 0)

    def means(slope: float) -> np.ndarray:
        return totals[:, None] * softmax(log_expected + slope * years, axis=1)

    def score(slope: float) -> float:
        return (found - means(slope)).sum(axis=0) @ years

    def log_likelihood(slope: float) -> float:
        levels = logsumexp(log_expected + slope * years, axis=1)
        return slope * found.sum(axis=0) @ years - totals @ levels

    if not score(-_STEEPEST_SLOPE) > 0 > score(_STEEPEST_SLOPE):
        return Trend()
    slope = brentq(score, -_STEEPEST_SLOPE, _STEEPEST_SLOPE)
    dispersion, best = _dispersion(found, means(slope), site, freedom), log_likelihood(slope)

    def root_deviance(other: float) -> float:
        return np.sqrt(2 * max(best - log_likelihood(other), 0))

    # A few years can lie on a line by luck, so no interval is narrower than Poisson counts allow.
    limit = max(t.ppf(0.95, freedom) * np.sqrt(dispersion), norm.ppf(0.95))
    low, high = (
        brentq(lambda other: root_deviance(other) - limit, slope, far, xtol=1e-6)
        if root_deviance(far) > limit
        else far
        for far in (-_STEEPEST_SLOPE, _STEEPEST_SLOPE)
    )
    from_level = root_deviance(0)
    tail = max(t.sf(from_level / np.sqrt(max(dispersion, 1e-12)), freedom), norm.sf(from_level))
    return Trend(slope, low, high, 2 * float(tail))


def _dispersion(found: np.ndarray, means: np.ndarray, site: np.ndarray, freedom: int) -> float:
    """The slope's variance over that for Poisson counts, if each year has a random factor."""
    years = np.arange(found.shape[1])
    from_centre = years - (means @ years / means.sum(axis=1))[:, None]
    yearly = _by_site(means, site)
    squares, yearly = ((_by_site(found, site) - yearly) ** 2)[yearly > 0], yearly[yearly > 0]

    def pearson(squared_cv: float) -> float:
        return (squares / (yearly + squared_cv * yearly**2)).sum() / freedom

    if pearson(0) <= 1:
        return pearson(0)
    most = (squares / yearly**2).sum() / freedom
    squared_cv = brentq(lambda value: pearson(value) - 1, 0, 2 * most, maxiter=1000)
    levers = _by_site(means * from_centre, site)
    return 1 + squared_cv * (levers**2).sum() / (means * from_centre**2).sum()
