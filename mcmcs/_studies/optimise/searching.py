"""One search: formulas, fleets, descent and polish for constant stock, and then finer periods."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mcmcs._studies.optimise.cards import Cards
from mcmcs._studies.optimise.decisions import PERIODS, Decision, with_period
from mcmcs._studies.optimise.descent import Iterate, descend
from mcmcs._studies.optimise.fleets import best_fleet
from mcmcs._studies.optimise.forecast import Forecast
from mcmcs._studies.optimise.goal import Goal, Prices
from mcmcs._studies.optimise.items import NO_GUIDE
from mcmcs._studies.optimise.limits import allocate, within_cap
from mcmcs._studies.optimise.moves import neighbours, towards
from mcmcs._studies.optimise.polish import Baseline, Margin, Polish, least_for_a_round
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.stores import Stores, stores_of
from mcmcs._studies.optimise.trials import Trials, simulations_per_lifetime

_FLEET_SHARE, _DESCENT_SHARE, _ADOPTION_SHARE = 0.2, 0.55, 0.15
_CHECKPOINT_SHARE, _CHECKPOINTS = 0.05, 25
# Of the descent's budget. They crowd at the start, where the cost falls fastest.
_MILESTONES = (0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.35, 0.5, 0.75)
# Of a part's whole cost: what levels that change through the year must save to be worth a card.
_WORTH_VARYING = {"seasonal": 0.002, "monthly": 0.005}
# Above this, the failures that stopped turbines miss are within the formulas' own error.
_NEARLY_ALWAYS_RUNNING = 0.98
# In standard errors. It can be narrow if a miss on the fresh lifetimes is easy to mend.
_NARROW_MARGIN, _WIDE_MARGIN = 0.75, 2.5


class Checkpoint(NamedTuple):
    stage: str
    lifetimes: int
    """Simulated until then."""
    point: np.ndarray
    objective: float
    availability: float


class Search:
    """All checkpoints are measured on the same few lifetimes, so that they can be compared.

    Args:
        fresh_lifetimes: That will judge the outcome.
        terms: Of the parts, if an earlier search has found them.
    """

    def __init__(
        self,
        trials: Trials,
        goal: Goal,
        budget: int,
        fresh_lifetimes: int = 1000,
        terms: dict[str, Stores] | None = None,
    ) -> None:
        self.trials, self.goal, self._end = trials, goal, trials.used + budget
        self.checkpoints: list[Checkpoint] = []
        self.interrupted, self._has_terms = False, terms is not None
        self.terms = self._terms() if terms is None else terms
        self._checkpoint_lifetimes = trials.new_lifetimes(
            max(int(budget * _CHECKPOINT_SHARE / _CHECKPOINTS), 1)
        )
        self._margin = Margin(_WIDE_MARGIN, fresh_lifetimes)
        self._tighten: Callable[[np.ndarray, float], np.ndarray] | None = None

    def run(self) -> np.ndarray:
        """The tuned point; after Ctrl-C, the best so far."""
        try:
            self._run()
        except KeyboardInterrupt:
            self.interrupted, self._tighten = True, None
            if not self.checkpoints:
                raise
            return min(self.checkpoints[::-1], key=self._rank).point
        return self.checkpoints[-1].point

    def tightened(self, point: np.ndarray, downtime: float) -> np.ndarray:
        """A point with this much less downtime if one is known, without more lifetimes."""
        return self._tighten(point, downtime) if self._tighten else point

    def _run(self) -> None:
        full = self.trials.space
        self.trials.note_undone_work(self._checkpoint_lifetimes)
        self._record("start", full, full.start())
        if self.interrupted or np.array_equal(full.low, full.high):
            return
        constant, *finer = stages = _stages(full)
        weights = [simulations_per_lifetime(np.array([d.account for d in s])) for s in stages]

        def end_of(stage: int) -> int:
            left = self._end - len(self._checkpoint_lifetimes) - self.trials.used
            return self.trials.used + left * weights[stage] // sum(weights[stage:])

        self._tune_with_constant_stock(
            self._trials_from_here(constant), end_of(0), is_last=not finer
        )
        for stage, decisions in enumerate(finer, start=1):
            self._tune_finer_periods(self._trials_from_here(decisions), end_of(stage))

    def _tune_with_constant_stock(self, trials: Trials, end: int, is_last: bool) -> None:
        goal, space, baseline = self.goal, trials.space, Baseline()
        forecast, prices = self._forecast(space), Prices(goal.downtime_price)
        point = forecast.at_prices(space.start(), prices)
        if forecast.positions:
            self._record("formula", space, within_cap(space, goal, point))
        fleet = best_fleet(trials, goal, point, int((end - trials.used) * _FLEET_SHARE))
        if fleet is not None:
            self._record("fleet", space, point := within_cap(space, goal, fleet))
        if not forecast.is_trusted.all():
            position, prices = self._descend(trials, forecast, point, end)
            point = space.nearest(position)
        running = self.checkpoints[-1].availability
        if forecast.is_trusted.any() and running < _NEARLY_ALWAYS_RUNNING and not self._has_terms:
            self.terms = self._terms(running)
            forecast = self._forecast(space)
        if forecast.is_trusted.all():
            if is_last:
                self._margin = self._margin._replace(stderrs=_NARROW_MARGIN)
            budget = end - trials.used
            point, prices, baseline = allocate(trials, goal, forecast, point, self._margin, budget)
            position = point
        elif forecast.is_trusted.any():
            point = forecast.within(point, prices.downtime, goal.cap, math.inf)[0]
            position = np.where(forecast.is_trusted, point, position)
        point = within_cap(space, goal, position)
        self._record("formula" if forecast.is_trusted.all() else "gradient", space, point)
        polish = Polish(trials, goal, forecast, prices, self._margin, baseline)
        self._polish(polish, space, point, end)
        self._tighten = polish.tightened if is_last else None

    def _tune_finer_periods(self, trials: Trials, end: int) -> None:
        """A part takes its finer levels only if they are clearly and usefully cheaper."""
        goal, space, forecast = self.goal, trials.space, self._forecast(trials.space)
        coarse, kept = space.start(), len(self.checkpoints)
        search_end = end - int((end - trials.used) * _ADOPTION_SHARE)
        position, prices = self._descend(trials, forecast, coarse, search_end)
        cards = Cards(space)
        fine = within_cap(space, goal, cards.tidied(position))
        self._record("gradient", space, fine)
        polish = Polish(
            *(trials, goal, forecast, prices, self._margin),
            propose=lambda point: cards.allowed(point, neighbours(forecast, point, prices)),
        )
        fine = within_cap(space, goal, cards.tidied(self._polish(polish, space, fine, search_end)))

        costs = trials.by_account(coarse[None], self._checkpoint_lifetimes)[0, 0].mean(axis=0)
        hurdles = {
            decision.name: _WORTH_VARYING[decision.period] * abs(costs[space.account_of(decision)])
            for decision in space.decisions
        }

        def adopt(start: np.ndarray, other: np.ndarray, goal: Goal, until: int) -> np.ndarray:
            polish = Polish(
                *(trials, goal, forecast, prices, self._margin),
                propose=lambda point: towards(space, point, other, hurdles),
            )
            return [start, *polish.run(start, until - len(self._checkpoint_lifetimes))][-1]

        priced = replace(
            goal,
            min_availability=None,
            max_stock_value=None,
            downtime_price=prices.downtime,
            by_energy=False,
        )
        in_season = adopt(cards.shifted_six_months(fine), fine, priced, (trials.used + end) // 2)
        for own in space.positions_by_name.values():
            if not np.array_equal(in_season[own], fine[own]):
                fine[own] = coarse[own]
        adopted = adopt(coarse, fine, goal, end)
        if np.array_equal(adopted, coarse):
            self.checkpoints.append(self.checkpoints[kept - 1]._replace(lifetimes=trials.used))
        else:
            self._record("polish", space, adopted)

    def _descend(self, trials: Trials, forecast: Forecast, start: np.ndarray, end: int) -> Iterate:
        space, first = trials.space, trials.used
        budget = (end - first) * (1 - _CHECKPOINT_SHARE) - 2 * len(self._checkpoint_lifetimes)
        allowance = budget * _DESCENT_SHARE
        if budget - allowance < least_for_a_round(neighbours(forecast, start, Prices())):
            allowance = budget
        milestones = [first + share * allowance for share in _MILESTONES]
        if len(self.checkpoints) > len(_MILESTONES) // 2:
            milestones = []
        for iterate in descend(trials, self.goal, forecast, start, int(allowance)):
            if milestones and trials.used >= milestones[0]:
                milestones = [later for later in milestones if later > trials.used]
                self._record("gradient", space, within_cap(space, self.goal, iterate.position))
        return iterate

    def _polish(self, polish: Polish, space: Space, point: np.ndarray, end: int) -> np.ndarray:
        for moved in polish.run(point, end - len(self._checkpoint_lifetimes)):
            self._record("polish", space, point := moved)
        return point

    def _trials_from_here(self, decisions: list[Decision]) -> Trials:
        """All other decisions are held as at the last checkpoint."""
        full = self.trials.space
        model = replace(full.model, policy=full.policy(self.checkpoints[-1].point))
        return Trials(self.trials.shared, Space(model, decisions))

    def _forecast(self, space: Space) -> Forecast:
        return Forecast(space, self.terms, has_cap=self.goal.max_stock_value is not None)

    def _terms(self, running_share: float = 1) -> dict[str, Stores]:
        space = self.trials.space
        names = [name for name in space.positions_by_name if name.startswith("stock.")]
        if not names:
            return {}
        objective = self.trials.shared.objective
        terms = stores_of(space.model, set(names), objective.discount, running_share)
        if objective.farm_prices.any():
            terms = {name: each.at_prices(objective.farm_prices) for name, each in terms.items()}
        if self.goal.cvar is None and not self.goal.by_energy:
            return terms
        return {name: each._replace(doubt=NO_GUIDE) for name, each in terms.items()}

    def _record(self, stage: str, space: Space, point: np.ndarray) -> None:
        used, point = self.trials.used, self.trials.space.point_of(space.policy(point))
        if self.checkpoints and np.array_equal(point, self.checkpoints[-1].point):
            return
        cost, downtime = self.trials.totals(point[None], self._checkpoint_lifetimes)
        objective = self.goal.losses(cost).mean()
        self.checkpoints.append(Checkpoint(stage, used, point, objective, 1 - downtime.mean()))

    def _rank(self, checkpoint: Checkpoint) -> tuple[float, ...]:
        value = self.trials.space.stock_value(checkpoint.point).max()
        return *self.goal.shortfalls(value, checkpoint.availability), checkpoint.objective


def _stages(space: Space) -> list[list[Decision]]:
    """All decisions with stock held constant, then the stock that may vary, ever more finely."""
    stages: list[list[Decision]] = [[] for _ in PERIODS]
    for name, positions in space.positions_by_name.items():
        own = [space.decisions[position] for position in positions]
        if not name.startswith("stock."):
            stages[0] += own
            continue
        for stage, period in zip(stages, PERIODS[: PERIODS.index(own[0].period) + 1], strict=False):
            stage += with_period(space.model.system.scenario, own[:2], period)
    return [stage for stage in stages if stage]
