"""A least availability for each farm: a price on each one's downtime, raised until it holds.

Each round is an ordinary search at those prices (Everett 1963). Between rounds, the inventory
formulas say which prices should just be enough, given the downtime that they leave out.
"""

import math
from dataclasses import replace

import numpy as np

from mcmcs._studies.optimise.forecast import Forecast
from mcmcs._studies.optimise.goal import MAX_MULTIPLIER, Prices
from mcmcs._studies.optimise.searching import Search
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.trials import Trials

_ROUNDS, _LEVEL_SHARE = 5, 0.2
_MARGIN_STDERRS = 2
_FORECAST_STEPS = 40


class EachFarmSearch(Search):
    def _run(self) -> None:
        trials, shared, space = self.trials, self.trials.shared, self.trials.space
        plain = replace(self.goal, min_availability=None, by_energy=False, each_farm=False)
        trials.note_undone_work(self._checkpoint_lifetimes)
        self._record("start", space, point := space.start())
        if self.interrupted:
            return
        budget, variant = (self._end - trials.used) // _ROUNDS, shared.variant
        lifetimes = trials.new_lifetimes(max(int(_LEVEL_SHARE * budget), 16))
        prices, low, high = np.zeros((3, len(shared.objective.farm_prices)))
        found: list[tuple[float, float, int, np.ndarray]] = []
        high[:] = math.inf
        for _ in range(_ROUNDS):
            shared.objective.farm_prices, shared.variant = prices, f"{variant}{prices.tolist()}"
            try:
                here = Trials(
                    shared, Space(replace(space.model, policy=space.policy(point)), space.decisions)
                )
                search = Search(here, plain, budget - len(lifetimes))
                point = search.run()
            finally:
                shared.objective.farm_prices, shared.variant = 0 * prices, variant
            self._record("polish", space, point)
            if search.interrupted:
                raise KeyboardInterrupt
            downtime = trials.level_by_farm(point, lifetimes)
            error = downtime.std(axis=1, ddof=1) * math.sqrt(
                1 / len(lifetimes) + 1 / self._margin.fresh_lifetimes
            )
            excess = downtime.mean(axis=1) + _MARGIN_STDERRS * error - self.goal.max_downtime
            cost = float(
                plain.losses(
                    trials.totals(point[None], lifetimes[: len(lifetimes) // 2]).cost
                ).mean()
            )
            found.append((float(excess.clip(min=0).sum()), cost, len(found), point))
            if not (prices.any() or (excess > 0).any()):
                break
            low, high = (
                np.where(excess > 0, prices, np.minimum(low, prices / 2)),
                np.where(excess > 0, np.where(high > prices, high, math.inf), prices),
            )
            prices = self._next_prices(point, excess, prices, (low, high), abs(cost))
        self._record("polish", space, min(found)[-1])

    def _next_prices(
        self,
        point: np.ndarray,
        excess: np.ndarray,
        prices: np.ndarray,
        bracket: tuple[np.ndarray, np.ndarray],
        cost: float,
    ) -> np.ndarray:
        """Those of the formulas if they choose every decision, or else a step of bisection."""
        scale = max(cost, 1e-9) / self.goal.max_downtime
        if self._forecast(self.trials.space).is_trusted.all():
            return self._forecast_prices(point, excess, scale)
        low, high = bracket
        raised = np.minimum(np.maximum(4 * prices, scale / 4), MAX_MULTIPLIER * scale)
        return np.where(np.isinf(high), raised, np.where(low > 0, np.sqrt(low * high), high / 2))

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
