"""One part in a depot and its site stores, in the long run (Simon 1971; Graves 1985).

At position y the depot owes (D - y)⁺ units, where D is its pipeline. First come, first served,
each is a given site's with that site's share of the demand, so the site's are binomial. A Poisson
count more are being shipped to it. This is exact if the sites order one for one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg, special, stats

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._studies.inventory.levels import Item, Performance
from mcmcs._studies.inventory.positions import Pipeline

MOST_UNITS = 1000
"""In a pipeline. The tables grow with its square."""


class _Tables(NamedTuple):
    """Each is [depot's position, site's position], and the last of either holds beyond it."""

    backorders: np.ndarray
    backorders_by_revenue: np.ndarray
    stockout_chance: np.ndarray


@dataclass(frozen=True, eq=False)
class Site:
    """The depot's `swings` hold for it too."""

    depot: Item
    demand_per_year: float
    shipping_days: float
    hidden_days: float = 0
    """Of each wait, which its job would have spent waiting for something else."""

    @property
    def most_units(self) -> int:
        return self._count(self.demand_per_year, self.depot.days_away + self.shipping_days)

    def performance(self, at_depot: np.ndarray, own: np.ndarray) -> Performance:
        """Both are [..., S or s]. Between s + 1 and S, each position is as likely as any other."""
        (low, high), (first, last) = _positions(at_depot), _positions(own)
        owed, by_revenue, chance = (_mean_over(t, low, high, first, last) for t in self._tables)
        away = _mean_over(self._tables.backorders, low, high, 0 * first, 0 * last)
        position, orders = (first + last) / 2, self.demand_per_year / (last - first + 1)
        stockouts = self.demand_per_year * chance
        return Performance(position, position - away + owed, owed, by_revenue, stockouts, orders)

    def _count(self, demand_per_year: float, days: float) -> int:
        means = demand_per_year * days / DAYS_PER_YEAR * self.depot.swings.factors
        return Pipeline(means, means, np.ones(1)).most_units

    @cached_property
    def _tables(self) -> _Tables:
        depot, swings = self.depot, self.depot.swings
        shipping = max(self.shipping_days - self.hidden_days, 0)
        days = max(depot.days_away - max(self.hidden_days - self.shipping_days, 0), 0)
        units = np.arange(self._count(depot.demand_per_year, depot.days_away))
        own = np.arange(self.most_units)
        share = self.demand_per_year / depot.demand_per_year if depot.demand_per_year else 0
        split = stats.binom.pmf(own, units[:, None], share)
        above = []
        for per_day in swings.factors / DAYS_PER_YEAR:
            pipeline = _poisson(units, depot.demand_per_year * days * per_day)
            owed = linalg.hankel(pipeline)
            lacks = owed.sum(axis=1)
            owed[:, 0] = pipeline.cumsum()
            shipped = _poisson(own, self.demand_per_year * shipping * per_day)
            away = owed @ split @ np.triu(linalg.toeplitz(shipped))
            at_least = away[:, ::-1].cumsum(axis=1)[:, ::-1]
            beyond = np.pad(at_least[:, :0:-1].cumsum(axis=1)[:, ::-1], ((0, 0), (0, 1)))
            if not self.shipping_days:  # what the depot has is then in stock
                at_least[:, 0] = lacks
            above.append((beyond, at_least))
        backorders, chances = np.swapaxes(above, 0, 1)
        weights = (swings.share_of_time, swings.share_of_revenue, swings.share_of_demand)
        pairs = zip(weights, (backorders, backorders, chances), strict=True)
        return _Tables(*(np.tensordot(weight, table, 1) for weight, table in pairs))


def cheapest_levels(
    depot_costs: np.ndarray, site_costs: Sequence[np.ndarray], keep: int = 1
) -> np.ndarray:
    """[choice, store]: the depot's option and each site's, for the `keep` cheapest of the depot's.

    A site's costs are [depot's option, own option]. Given the depot's, each site is on its own.
    """
    totals = depot_costs + sum(each.min(axis=1) for each in site_costs)
    best = np.argsort(totals, kind="stable")[:keep]
    return np.column_stack([best, *(each[best].argmin(axis=1) for each in site_costs)])


def _poisson(counts: np.ndarray, mean: float) -> np.ndarray:
    return np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1))


def _positions(levels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    most = levels[..., 0]
    return np.minimum(levels[..., 1] + 1, most), most


def _mean_over(
    table: np.ndarray, low: np.ndarray, high: np.ndarray, first: np.ndarray, last: np.ndarray
) -> np.ndarray:
    """Over rows `low` to `high` and columns `first` to `last`, both included."""
    more = [
        (0, max(int(np.max(end)) + 1 - n, 0))
        for end, n in zip((high, last), table.shape, strict=True)
    ]
    # Summed from the far corner, so that a rare shortage is not lost in rounding.
    sums = np.pad(table, more, "edge")[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
    sums = np.pad(sums, (0, 1))
    total = (
        sums[low, first] - sums[high + 1, first] - sums[low, last + 1] + sums[high + 1, last + 1]
    )
    return np.maximum(total, 0) / ((high - low + 1) * (last - first + 1))
