"""Judge the tuned policy against the starting one, on lifetimes that the search never saw."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from mcmcs._engine.measures import Columns
from mcmcs._engine.model import Model
from mcmcs._engine.runner import Runner
from mcmcs._engine.tally import Tally, merge, tally_batch
from mcmcs._metrics import MOST_UNDONE_SHARE, WORK_TOLERANCE, most_undone, undone_share
from mcmcs._results.result import Result
from mcmcs._studies.checks import Fared
from mcmcs._studies.optimise.goal import Goal, mean_and_stderr
from mcmcs._studies.optimise.objective import Objective
from mcmcs._studies.optimise.space import stock_value
from mcmcs._studies.optimise.trials import Shared
from mcmcs._studies.run.summary import summarise

CONFIDENCE = 0.95


class Side(NamedTuple):
    """One policy, and how it fared."""

    model: Model
    result: Result
    """In the scenario's own weather."""
    fared: Fared
    held_out: Columns
    """Each metric of the lifetimes that measure the saving."""
    objective: Objective

    def availability(self, goal: Goal) -> float:
        if goal.each_farm:
            return float(self.result.by_farm[goal.availability_metric].min())
        return self.fared.means[goal.availability_metric]

    @property
    def stock_value(self) -> float:
        return float(stock_value(self.model, self.model.policy).max())

    @property
    def undone_share(self) -> float:
        return undone_share(self.fared.means)

    def falls_behind(self, start: "Side") -> bool:
        """A start that is far behind may be beyond what the tuned decisions can mend."""
        is_beyond_mending = start.undone_share > MOST_UNDONE_SHARE
        most = start.undone_share + WORK_TOLERANCE
        return self.undone_share > (most if is_beyond_mending else most_undone(start.undone_share))

    def losses(self, goal: Goal) -> np.ndarray:
        return goal.losses(self.objective.of_lifetimes(self.held_out))

    def shortfalls(self, goal: Goal) -> tuple[float, float]:
        return goal.shortfalls(self.stock_value, self.availability(goal))


def simulate_both(
    start: Shared,
    shared: Shared,
    tuned: Model,
    lifetimes: int,
    fewest: int,
    report: Callable[[int], None],
) -> tuple[Side, Side]:
    """The lifetimes are those of `simulate` with this seed. `start` has the scenario's own runners.

    Ctrl-C stops once the `fewest` are done, so that the search is not lost. A second stops at once.
    """
    runner, seed = shared.whole, shared.seed
    models = (start.whole.model, tuned)
    runners = dict.fromkeys([(start.whole, runner), (start.held_out, shared.held_out)])
    pairs: list[tuple[int, list[Tally]]] = []

    def run(runner: Runner, model: Model, numbers: range) -> Tally:
        return merge(runner.map(partial(tally_batch, model), seed, numbers, model.policy))

    def run_until(stop: int) -> None:
        size = max(2 * runner.batch_size * runner.threads, 64)
        for first in range(pairs[-1][0] if pairs else 0, stop, size):
            numbers = range(first, min(first + size, stop))
            sides = (side for both in runners for side in zip(both, models, strict=True))
            pairs.append((numbers.stop, [run(*side, numbers) for side in sides]))
            report(2 * numbers.stop)

    try:
        run_until(lifetimes)
    except KeyboardInterrupt:
        run_until(min(fewest, lifetimes))
    tallies = [merge(own) for own in zip(*(each for _, each in pairs), strict=True)]

    def side(model: Model, tally: Tally, held_out: Tally) -> Side:
        result = summarise(model, tally, {})
        fared = Fared(model.system, result.metrics["mean"].to_dict(), tally.breakdowns)
        return Side(model, result, fared, held_out.rows, shared.objective)

    before, after = map(side, models, tallies, tallies[-2:])
    return before, after


def saving_between(goal: Goal, before: Side, after: Side) -> dict[str, Any]:
    """In the objective, per turbine-year, with the interval of the paired differences."""
    old, new = before.losses(goal), after.losses(goal)
    mean, stderr = map(float, mean_and_stderr(old - new))
    margin = stderr * float(stats.t.ppf((1 + CONFIDENCE) / 2, len(old) - 1))
    return {
        "before": float(old.mean()),
        "after": float(new.mean()),
        "mean": mean,
        "stderr": stderr,
        "low": mean - margin,
        "high": mean + margin,
        "confidence": CONFIDENCE,
        "share": mean / float(old.mean()) if old.any() else 0.0,
        **({"present_value": mean * before.objective.turbine_years} if goal.present_value else {}),
    }
