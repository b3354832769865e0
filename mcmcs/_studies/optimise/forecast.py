"""What the inventory formulas expect of each part's levels, and the levels that they choose.

Costs are per turbine-year and downtime is a share of the time, as in the search's samples.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import compress, product
from typing import NamedTuple

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._studies.inventory.allocation import Menu, efficient
from mcmcs._studies.inventory.echelons import cheapest_levels
from mcmcs._studies.inventory.levels import levels_worth_trying
from mcmcs._studies.optimise.goal import Prices
from mcmcs._studies.optimise.items import NO_GUIDE
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.stores import Store, Stores, keeping_cost, yearly
from mcmcs._system import rows

# Of the cost of keeping a part: prices on its S, at which a cap on stock may want an option.
_CAP_PRICES = (0.25, 1, 4, 16, 256, 1e6)
# Of what a waiting turbine loses: prices of downtime at which a part is placed among its stores.
_DOWNTIME_PRICES = np.geomspace(1e-4, 1e4, 65)
_MOST_DEPOT_OPTIONS = 400
_BATCH_FACTORS = np.array([0.7, 0.85, 1, 1.2, 1.4, 1.7, 2.2])


class Expected(NamedTuple):
    keeping: np.ndarray
    """Holding and capital."""
    ordering: np.ndarray
    shortage: np.ndarray
    downtime: np.ndarray

    @property
    def cost(self) -> np.ndarray:
        return self.keeping + self.ordering + self.shortage


class _Options(NamedTuple):
    """Of all the parts, end to end."""

    menu: Menu
    levels: np.ndarray
    """[option, position], filled up with zeros."""
    cost: np.ndarray
    downtime: np.ndarray
    value: np.ndarray


class Forecast:
    """For the parts of a space whose levels hold all year, and that cost something to keep.

    Attributes:
        terms: Of every tuned part, with all the stores that bear on each other as one.
        positions: Of each forecast part's levels in a point: S and s, for each tuned store.
        name_of: The key of those two, for each decision's name.
    """

    def __init__(
        self,
        space: Space,
        terms: Mapping[str, Stores],
        has_cap: bool = False,
        only_at_own_prices: bool = False,
    ) -> None:
        self.space, self.terms, self._has_cap = space, terms, has_cap
        self._downtime_prices = _DOWNTIME_PRICES[: 0 if only_at_own_prices else None]
        self._turbines, by_name = space.model.system.mean_turbines, space.positions_by_name
        self.name_of = {store.name: name for name, stores in terms.items() for store in stores.each}
        tuned: dict[str, list[int]] = {}
        for name in filter(self.name_of.__contains__, by_name):
            tuned.setdefault(self.name_of[name], []).extend(by_name[name])
        self.positions = {
            name: own
            for name, own in tuned.items()
            if all(len(space.decisions[at].months) == 12 for at in own) and terms[name].has_formula
        }
        self._width = max(map(len, self.positions.values()), default=2)
        self._columns = np.full((len(self.positions), self._width), len(space))
        """[part, level]: its positions, filled up with one past the last."""
        self.is_trusted = np.zeros(len(space), bool)
        """[decision]: the formulas choose it, and the simulator has only to check them."""
        for row, (name, own) in enumerate(self.positions.items()):
            self._columns[row, : len(own)], self.is_trusted[own] = own, terms[name].doubt < NO_GUIDE

    def expected(self, name: str, levels: np.ndarray) -> Expected:
        """`levels` is [option, position]."""
        return Expected(*self._by_store(name, levels).sum(axis=0) / self._turbines)

    def downtime_by_farm(self, point: np.ndarray) -> np.ndarray:
        """In turbine-years a year, that the forecast parts' shortages cause."""
        years = np.zeros(len(self.space.model.system.farms))
        for name, own in self.positions.items():
            farms = [store.farm for store in self.terms[name].each]
            np.add.at(years, farms, self._by_store(name, point[None, own])[:, -1, 0])
        return years

    def _by_store(self, name: str, levels: np.ndarray) -> np.ndarray:
        stores, tuned = (
            self.terms[name].each,
            iter(np.swapaxes(levels.reshape(len(levels), -1, 2), 0, 1)),
        )
        own = [
            next(tuned)
            if store.name in self.space.positions_by_name
            else np.tile(self._held(store), (len(levels), 1))
            for store in stores
        ]
        return np.array([yearly(*pair, own[0]) for pair in zip(stores, own, strict=True)])

    def _held(self, store: Store) -> np.ndarray:
        """The levels of a store that is not tuned."""
        policy, shelf = self.space.model.policy, self._shelves[store.name]
        return np.array([policy.max_stock[0, shelf], policy.reorder_at[0, shelf]])

    @cached_property
    def _shelves(self) -> dict[str, int]:
        return {
            f"stock.{each}": at for at, each in enumerate(rows.shelves(self.space.model.system))
        }

    def downtime(self, point: np.ndarray) -> float:
        """That the trusted parts' shortages cause."""
        return sum(
            self.expected(name, point[None, own]).downtime.item()
            for name, own in self.positions.items()
            if self.is_trusted[own[0]]
        )

    def one_stockout(self, name: str, reorder_at: float) -> np.ndarray:
        """[cost, downtime] that a rather long one adds to a lifetime."""
        stores = self.terms[name]
        terms = stores.each[-1].terms
        days = terms.waiting.days_away + stores.first.item.days_away * bool(stores.each[1:])
        years = 2 * days / (reorder_at + 2) / DAYS_PER_YEAR
        cost = terms.item.stockout_cost + terms.item.backorder_cost_per_year * years
        downtime = terms.stockout_years + terms.turbines_stopped * years
        return np.array([cost, downtime]) / (self._turbines * self.space.model.system.years)

    def at_prices(self, point: np.ndarray, prices: Prices) -> np.ndarray:
        """The point, with each forecast part at its cheapest levels."""
        if not self.positions:
            return point
        options = self._options
        priced = options.cost + prices.downtime * options.downtime
        return self._with(point, options.menu.least(priced + prices.value.sum() * options.value))

    def within(
        self, point: np.ndarray, downtime_price: float, cap: float, most_downtime: float
    ) -> tuple[np.ndarray, Prices]:
        """The cheapest levels for the trusted parts within the limits, and the limits' prices.

        `cap` is on the whole store, and `most_downtime` on that which these parts cause.
        """
        options, trusted = self._options, self.is_trusted[self._columns[:, 0]]
        kept = trusted[options.menu.parts]
        menu = Menu(np.bincount(options.menu.parts)[trusted])
        others = self.space.stock_value(np.where(self.is_trusted, 0, point)).max()
        limits = np.array([cap - others, most_downtime])
        uses, is_set = np.array([options.value, options.downtime])[:, kept], np.isfinite(limits)
        costs = (options.cost + downtime_price * options.downtime)[kept]
        allocation, prices = menu.cheapest(costs, uses[is_set], limits[is_set]), np.zeros(2)
        prices[is_set] = allocation.prices
        point = np.append(point, 0)
        point[self._columns[trusted]] = options.levels[kept][allocation.chosen]
        return point[:-1], Prices(downtime_price + prices[1], np.full(12, prices[0] / 12))

    def curve(self, downtime_prices: np.ndarray) -> np.ndarray:
        """[cost or downtime, price]: of the forecast parts, at the levels cheapest at each."""
        options = self._options
        chosen = [
            options.menu.least(options.cost + price * options.downtime) for price in downtime_prices
        ]
        return np.array([options.cost[chosen], options.downtime[chosen]]).sum(axis=-1)

    def alternatives(self, name: str, prices: Prices, factors: tuple[float, ...]) -> np.ndarray:
        """[factor, position]: the best levels, were shortages so many times as costly."""
        levels = self._options.levels[self._slices[name], : len(self.positions[name])]
        expected = self.expected(name, levels)
        shortage = expected.shortage + prices.downtime * expected.downtime
        rest = expected.keeping + expected.ordering
        rest += prices.value.sum() * self._options.value[self._slices[name]]
        return levels[(rest + np.outer(factors, shortage)).argmin(axis=1)]

    def _with(self, point: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        point = np.append(point, 0)
        point[self._columns] = self._options.levels[chosen]
        return point[:-1]

    @cached_property
    def _slices(self) -> dict[str, slice]:
        ends = np.searchsorted(self._options.menu.parts, np.arange(len(self.positions) + 1))
        return {name: slice(*ends[row : row + 2]) for row, name in enumerate(self.positions)}

    @cached_property
    def _options(self) -> _Options:
        by_part = [self._options_of(name, own) for name, own in self.positions.items()]
        menu = Menu([len(levels) for levels, *_ in by_part])
        return _Options(menu, *map(np.concatenate, zip(*by_part, strict=True)))

    def _options_of(self, name: str, own: list[int]) -> tuple[np.ndarray, ...]:
        """Only those that are best at some price, since a busy part has thousands."""
        stores, space = self.terms[name], self.space
        keeping = keeping_cost(stores.first)
        levels = self._worth_trying(stores.each[0])
        if stores.each[1:]:
            levels = self._placed(stores, levels)
        expected, units = self.expected(name, levels), levels[:, ::2].sum(axis=1)
        store_cost = expected.keeping + expected.ordering
        shortage = expected.shortage if expected.shortage.any() else expected.downtime
        kept = [
            efficient(store_cost + share * keeping / self._turbines * units, short)
            for share in (0, *_CAP_PRICES * self._has_cap)
            for short in (shortage, expected.downtime)
        ]
        chosen = np.unique(np.concatenate(kept))
        levels = np.pad(levels[chosen], ((0, 0), (0, self._width - len(own))))
        value = space.value_per_step[0, own[0]] * units[chosen]
        return levels, expected.cost[chosen], expected.downtime[chosen], value

    def _worth_trying(self, store: Store) -> np.ndarray:
        """[option, S or s], within its bounds. A site orders one for one."""
        space, terms = self.space, store.terms
        if store.name not in space.positions_by_name:
            return self._held(store)[None]
        if store.site:
            most = reorder_at = np.arange(store.site.most_units)
        else:
            item = replace(terms.item, holding_cost_per_year=keeping_cost(terms))
            most, reorder_at = levels_worth_trying(item)
        position = space.positions_by_name[store.name][0]
        most = np.clip(most, space.low[position], space.high[position])
        return np.c_[most, np.minimum(reorder_at, np.maximum(most - 1, 0))]

    def _placed(self, stores: Stores, at_depot: np.ndarray) -> np.ndarray:
        """[option, position]: the best between the depot and its sites, at a range of prices."""
        depot, *sites = stores.each
        if len(at_depot) > _MOST_DEPOT_OPTIONS:  # keep the batches that suit the depot on its own
            batch, cost = (
                at_depot[:, 0] - at_depot[:, 1],
                yearly(depot, at_depot, at_depot)[:2].sum(axis=0),
            )
            best = batch[np.where(at_depot[:, 1] == at_depot[:, 1].max(), cost, np.inf).argmin()]
            near = np.unique(np.maximum(np.round(best * _BATCH_FACTORS), 1))
            at_depot = at_depot[np.isin(batch, near) | (at_depot[:, 0] == at_depot[:, 0].min())]
        options = [at_depot, *map(self._worth_trying, sites)]
        amounts = [yearly(depot, at_depot, at_depot)]
        amounts += [
            yearly(s, own[None], at_depot[:, None])
            for s, own in zip(sites, options[1:], strict=True)
        ]
        costs, keeping = [each[:3].sum(axis=0) for each in amounts], keeping_cost(depot.terms)
        revenue = max(site.terms.item.backorder_cost_per_year for site in sites)
        choices = []
        for share, price in product(
            (0, *_CAP_PRICES * self._has_cap),
            (0, *(revenue or keeping) * self._downtime_prices - revenue),
        ):
            priced = [
                cost + price * each[3] + share * keeping * own[:, 0]
                for cost, each, own in zip(costs, amounts, options, strict=True)
            ]
            choices.append(cheapest_levels(priced[0], priced[1:], keep=3))
        chosen = np.unique(np.concatenate(choices), axis=0).T
        tuned = (store.name in self.space.positions_by_name for store in stores.each)
        return np.hstack(
            [own[at] for own, at in compress(zip(options, chosen, strict=True), tuned)]
        )
