"""A least availability for each farm: a price on each one's downtime, raised until it holds.

Each round is an ordinary search at those prices (Everett 1963). Between rounds, the inventory
formulas say which prices should just be enough, given the downtime that they leave out.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mcmcs._studies.optimise.forecast import Forecast
from mcmcs._studies.optimise.goal import MAX_MULTIPLIER, Goal, Prices
from mcmcs._studies.optimise.searching import Search
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.trials import Trials

_ROUNDS, _LEVEL_SHARE = 5, 0.2
_MARGIN_STDERRS = 2
_FORECAST_STEPS = 40


class _Bracket(NamedTuple):
    """By farm: a price that was too low, and one that was enough."""

    low: np.ndarray
    high: np.ndarray

    def after(self, prices: np.ndarray, is_short: np.ndarray) -> "_Bracket":
        """Each farm's price moves the others' answers, so an end may have to give way."""
        return _Bracket(
            np.where(is_short, prices, np.minimum(self.low, prices / 2)),
            np.where(is_short, np.where(self.high > prices, self.high, math.inf), prices),
        )

    def next_prices(self, scale: float) -> np.ndarray:
        low, high = self
        raised = np.minimum(np.maximum(4 * low, scale / 4), MAX_MULTIPLIER * scale)
        is_open = np.isinf(high)
        between = np.where(low > 0, np.sqrt(low * np.where(is_open, 0, high)), high / 2)
        return np.where(is_open, raised, between)


class _Round(NamedTuple):
    point: np.ndarray
    excess: np.ndarray
    """By farm: the share of downtime beyond what is allowed, with a margin."""
    cost: float

    def rank(self) -> tuple[float, float]:
        return float(self.excess.clip(min=0).sum()), self.cost


class EachFarmSearch(Search):
    def _run(self) -> None:
        trials, space = self.trials, self.trials.space
        trials.note_undone_work(self._checkpoint_lifetimes)
        self._record("start", space, point := space.start())
        if self.interrupted:
            return
        budget = (self._end - trials.used) // _ROUNDS
        lifetimes = trials.new_lifetimes(max(int(_LEVEL_SHARE * budget), 16))
        prices = np.zeros_like(trials.shared.objective.farm_prices)
        bracket, rounds = _Bracket(prices, prices + math.inf), list[_Round]()
        for _ in range(_ROUNDS):
            point = self._best_at(prices, point, budget - len(lifetimes))
            rounds.append(last := self._measured(point, lifetimes))
            if not (prices.any() or (last.excess > 0).any()):
                break
            bracket = bracket.after(prices, last.excess > 0)
            scale = max(abs(last.cost), 1e-9) / self.goal.max_downtime
            if self._forecast(space).is_trusted.all():
                prices = self._forecast_prices(point, last.excess, scale)
            else:
                prices = bracket.next_prices(scale)
        self._record("polish", space, min(rounds, key=_Round.rank).point)

    @property
    def _without_target(self) -> Goal:
        return replace(self.goal, min_availability=None, by_energy=False, each_farm=False)

    def _best_at(self, prices: np.ndarray, start: np.ndarray, budget: int) -> np.ndarray:
        shared, space = self.trials.shared, self.trials.space
        variant = shared.variant
        shared.objective.farm_prices, shared.variant = prices, f"{variant}{prices.tolist()}"
        try:
            here = Space(replace(space.model, policy=space.policy(start)), space.decisions)
            search = Search(Trials(shared, here), self._without_target, budget)
            point = search.run()
        finally:
            shared.objective.farm_prices, shared.variant = 0 * prices, variant
        self._record("polish", space, point)
        if search.interrupted:
            raise KeyboardInterrupt
        return point

    def _measured(self, point: np.ndarray, lifetimes: np.ndarray) -> _Round:
        downtime = self.trials.level_by_farm(point, lifetimes)
        variance_factor = 1 / len(lifetimes) + 1 / self._margin.fresh_lifetimes
        error = downtime.std(axis=1, ddof=1) * math.sqrt(variance_factor)
        excess = downtime.mean(axis=1) + _MARGIN_STDERRS * error - self.goal.max_downtime
        costs = self.trials.totals(point[None], lifetimes[: len(lifetimes) // 2]).cost
        return _Round(point, excess, float(self._without_target.losses(costs).mean()))

    def _forecast_prices(self, point: np.ndarray, excess: np.ndarray, scale: float) -> np.ndarray:
        space = self.trials.space
        turbines = np.array([farm.turbines for farm in space.model.system.farms])
        allowed = self._forecast(space).downtime_by_farm(point) / turbines - excess

        def is_over(prices: np.ndarray) -> np.ndarray:
            terms = {name: each.at_prices(prices) for name, each in self.terms.items()}
            forecast = Forecast(space, terms, only_at_own_prices=True)
            return (
                forecast.downtime_by_farm(forecast.at_prices(point, Prices())) / turbines > allowed
            )

        # All farms bisect at once. Each moves the others' answers, so a bracket may have to reopen.
        least = 1e-4 * scale
        logs, steps, best = np.zeros(len(turbines)), np.full(len(turbines), 2.0), None
        was_over = np.ones(len(turbines), bool)
        for _ in range(_FORECAST_STEPS):
            over = is_over(prices := least * np.expm1(logs))
            if not over.any() and (best is None or prices @ turbines < best @ turbines):
                best = prices
            steps *= np.where(over == was_over, 1, 0.5)
            logs = np.clip(
                logs + np.where(over, steps, -steps), 0, math.log(MAX_MULTIPLIER * scale / least)
            )
            was_over = over
        return prices if best is None else best
