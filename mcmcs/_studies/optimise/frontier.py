"""Availability against stock value and cost: the cheapest store at each price of downtime."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from mcmcs_kernels.lifetime import Outcome

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._engine.measures import lifetime_metrics
from mcmcs._engine.model import Model
from mcmcs._errors import InputError
from mcmcs._studies.optimise.forecast import Forecast
from mcmcs._studies.optimise.goal import Goal, mean_and_stderr
from mcmcs._studies.optimise.searching import Search
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.stores import by_name, part_terms
from mcmcs._studies.optimise.trials import Trials

MOST_POINTS = 14
# The downtime that shortages cause, as multiples of that at the least cost.
_MOST_SHORTAGE, _LEAST_SHORTAGE = 12, 1 / 100
# Beyond this the curve is of no use, and so many turbines stand that the formulas fail.
_MOST_DOWNTIME = 0.1
_PRICES = np.geomspace(1e-6, 1e6, 481)
_METRICS = (
    "availability_time",
    "availability_energy",
    "cost_per_turbine_year",
    "direct_cost_per_year",
    "stockouts_per_year",
    "stock_value",
)


def check_frontier(space: Space, goal: Goal) -> None:
    stock = [each for each in space.decisions if each.name.startswith("stock.")]
    if not stock:
        raise InputError("frontier: it is a curve of the store; add spares, and tune stock")
    if any(each.period != "constant" for each in stock):
        raise InputError("frontier: its levels hold all year; tune stock without a period")
    if goal.cvar is not None:
        raise InputError("frontier: it is a curve of mean cost; leave out cvar")
    if goal.each_farm:
        raise InputError("frontier: it is a curve of the whole portfolio; leave out each_farm")
    if goal.by_energy:
        raise InputError(
            "frontier: it is a curve of availability by time; leave out availability_by"
        )
    stores = space.model.system.members
    if not any(terms.holding_cost_per_day for each in stores for terms in each.stocked.values()):
        raise InputError(
            "frontier: stock costs nothing to keep, so there is nothing to trade availability "
            "against; give spares.holding_share_per_year, such as 0.2"
        )


class Frontier:
    """Of a search's stock, with every other decision as it is in `model`."""

    def __init__(self, search: Search, model: Model) -> None:
        tuned, goal = search.trials.space, search.goal
        stock = [each for each in tuned.decisions if each.name.startswith("stock.")]
        self._space, self._shared, self._terms = (
            Space(model, stock),
            search.trials.shared,
            search.terms,
        )
        self._goal = Goal(present_value=goal.present_value)
        self._starts_cheapest = goal == self._goal and self._space.allows_own_policy()
        farms, discount = by_name(model), self._shared.objective.discount
        revenues = [part_terms(each, discount).revenue_per_year for each in farms]
        self._revenue = float(
            np.average(revenues, weights=[each.system.turbines for each in farms])
        )
        self._points: dict[bytes, tuple[float, np.ndarray]] = {}

    def trace(self, budget: int) -> None:
        """`budget` is for each point."""
        trials = Trials(self._shared, self._space)
        for price in self._prices():
            point = self._space.start()
            if price or not self._starts_cheapest:
                goal = replace(self._goal, downtime_price=price)
                search = Search(trials, goal, budget, terms=self._terms)
                point = search.run()
                if search.interrupted:
                    raise KeyboardInterrupt
            self._points.setdefault(point.tobytes(), (price, point))

    def tables(self, lifetimes: int) -> dict[str, pd.DataFrame]:
        """Every point meets the same fresh lifetimes."""
        space = self._space
        prices, points = map(np.array, zip(*self._points.values(), strict=True))

        def measure(outcome: Outcome) -> np.ndarray:
            metrics = lifetime_metrics(space.model, outcome)
            return np.array([np.asarray(metrics[name]) for name in _METRICS])

        trials, fresh = Trials(self._shared, space), (self._shared.seed, self._shared.whole)
        means, stderrs = mean_and_stderr(
            trials.simulate(points[:, None], np.arange(lifetimes), measure, *fresh)
        )
        columns = {"stock_value": np.array([space.stock_value(each).max() for each in points])}
        for name, mean, stderr in zip(_METRICS, means, stderrs, strict=True):
            if name == "cost_per_turbine_year":
                turbines = space.model.system.mean_turbines
                name, mean, stderr = "cost_per_year", mean * turbines, stderr * turbines
            elif name == "stock_value":
                name = "mean_stock_value"
            columns |= {name: mean, f"{name}_stderr": stderr}
        columns["downtime_price_per_hour"] = (self._revenue + prices) / HOURS_PER_YEAR
        order = np.argsort(prices)
        numbers = pd.RangeIndex(1, len(order) + 1, name="point")
        table = pd.DataFrame(columns).assign(is_cheapest=prices == 0).iloc[order]
        parts = [name.removeprefix("stock.") for name in space.positions_by_name]
        return {
            "frontier": table.set_index(numbers),
            "frontier_stock": pd.DataFrame(
                points[order].reshape(-1, 2),
                pd.MultiIndex.from_product([numbers, parts], names=["point", "component"]),
                ["max_stock", "reorder_at"],
            ),
        }

    def _prices(self) -> Iterator[float]:
        """0, and then those at which the formulas expect the shortages to fall by even ratios."""
        yield 0.0
        forecast = Forecast(self._space, self._terms)
        if not forecast.positions:
            return
        cost, at_least_cost = forecast.curve(np.zeros(1))[:, 0]
        if not at_least_cost:
            return
        prices = (self._revenue or cost / at_least_cost + 1) * _PRICES - self._revenue
        downtimes, firsts, counts = np.unique(
            forecast.curve(prices)[1].clip(min=1e-300), return_index=True, return_counts=True
        )
        most = min(_MOST_SHORTAGE * at_least_cost, max(_MOST_DOWNTIME, at_least_cost))
        least = max(_LEAST_SHORTAGE * at_least_cost, downtimes[0])
        wanted = np.geomspace(least, min(most, downtimes[-1]), MOST_POINTS - 1)
        nearest = np.abs(np.log(downtimes / wanted[:, None])).argmin(axis=1)
        if len(downtimes) < MOST_POINTS:  # few enough to go on to an empty store
            nearest = np.arange(nearest.min(), len(downtimes))
        for index in np.unique(nearest):
            if not np.isclose(downtimes[index], at_least_cost, rtol=0.02, atol=0):
                yield float(prices[firsts[index] + counts[index] // 2])
