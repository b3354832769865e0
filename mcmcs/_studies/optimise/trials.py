"""Try points on the engine, and measure many changes at once on common random numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._engine.runner import Runner
from mcmcs._studies.optimise.decisions import WHOLE_FARM
from mcmcs._studies.optimise.hold_out import Split
from mcmcs._studies.optimise.journal import Journal
from mcmcs._studies.optimise.objective import Objective, can_fall_behind
from mcmcs._studies.optimise.space import Space

# Turns a seed into another, so that no search meets the lifetimes that judge it.
_SEARCH_SEED_MASK = 0x5EA2C4_0F_57_0C_C5
# Of the policies in one call, since a large store has many levels for each lifetime.
_MOST_POLICY_BYTES = 2**27
# Journals from before the hold-out and the present penalty for undone work are measured again.
_EDITION = 2

Measure = Callable[[Outcome], np.ndarray]
"""Gives [quantity, lifetime, …]."""


class Sample(NamedTuple):
    cost: np.ndarray
    """Per turbine-year, with lost revenue."""
    downtime: np.ndarray
    """As a share of the time."""


class Change(NamedTuple):
    positions: list[int]
    """Of decisions in a point."""
    steps: np.ndarray
    """[position], or [lifetime, position]"""
    account: int


@dataclass
class Shared:
    """What all the trials of one search share."""

    runner: Runner
    """In the weather that the search tunes to."""
    objective: Objective
    seed: int
    report: Callable[[int], None] = lambda used: None
    journal: Journal = field(default_factory=Journal)
    used: int = 0
    """Lifetimes simulated, or recalled from the journal."""
    next_lifetime: int = 0
    """The first number that has not been handed out."""
    split: Split | None = None
    """Unless the search tunes to all of the scenario's weather."""
    variant: str = ""
    """Tells the journal how the runners' model differs from the scenario's."""

    @property
    def whole(self) -> Runner:
        """In the scenario's own weather."""
        return self.split.whole if self.split else self.runner

    @property
    def held_out(self) -> Runner:
        return self.split.held_out if self.split else self.runner


class Trials:
    """Of the points of one space."""

    def __init__(self, shared: Shared, space: Space) -> None:
        self.shared, self.space = shared, space
        self._seed = int(shared.seed) ^ _SEARCH_SEED_MASK

    @property
    def used(self) -> int:
        return self.shared.used

    def new_lifetimes(self, count: int) -> np.ndarray:
        self.shared.next_lifetime += count
        return np.arange(self.shared.next_lifetime - count, self.shared.next_lifetime)

    def new_generator(self) -> np.random.Generator:
        return np.random.default_rng([self._seed, self.shared.next_lifetime])

    def note_undone_work(self, lifetimes: np.ndarray) -> None:
        """The first call says how much the starting policy leaves, which others are held to."""
        objective = self.shared.objective
        if objective.deters_undone_work and objective.undone_at_start is None:
            *_, undone = self.by_account(self.space.start()[None], lifetimes)
            objective.undone_at_start = float(undone.sum(axis=-1).mean())

    def totals(self, points: np.ndarray, lifetimes: np.ndarray) -> Sample:
        """Each is [point, lifetime]."""
        return self._totals(self.shared.runner, points, lifetimes)

    def level(self, point: np.ndarray, lifetimes: np.ndarray) -> Sample:
        """In the scenario's own weather, since that is where a least availability must hold."""
        return self._totals(self.shared.whole, point[None], lifetimes)

    def level_by_farm(self, point: np.ndarray, lifetimes: np.ndarray) -> np.ndarray:
        """[farm, lifetime]: the same for each farm's downtime."""
        runner = self.shared.whole

        def measure() -> np.ndarray:
            of_farms = partial(self.shared.objective.downtime_by_farm, model=runner.model)
            return self.simulate(point[None, None], lifetimes, of_farms, runner=runner)[:, 0]

        return self._recalled(measure, 1, lifetimes, point, np.array("by farm"))

    def _totals(self, runner: Runner, points: np.ndarray, lifetimes: np.ndarray) -> Sample:
        def measure() -> np.ndarray:
            cost, downtime, undone = self.by_account(points, lifetimes, runner).sum(axis=-1)
            return np.array([cost + self.shared.objective.penalty(cost, undone), downtime])

        return Sample(*self._recalled(measure, len(points), lifetimes, points))

    def by_account(
        self, points: np.ndarray, lifetimes: np.ndarray, runner: Runner | None = None
    ) -> np.ndarray:
        """[cost or downtime or undone share, point, lifetime, account]"""
        runner = runner or self.shared.runner

        def measure(outcome: Outcome) -> np.ndarray:
            return self.shared.objective.by_account(outcome, runner.model)[[0, 1, 4]]

        return self.simulate(points[:, None], lifetimes, measure, runner=runner)

    def differences(
        self, base: np.ndarray, changes: Sequence[Change], lifetimes: np.ndarray
    ) -> tuple[Sample, Sample]:
        """The base's totals, [lifetime], and what each change adds to them, [change, lifetime].

        `base` is one point, or one for each lifetime. Changes to different accounts ride in the
        same simulation, and each is credited with the difference in its own account.
        """
        accounts = np.array([change.account for change in changes])
        runs = run_of_each(accounts)
        points = np.repeat(np.atleast_2d(base)[None], runs.max() + 1, axis=0)
        for run, change in zip(runs, changes, strict=True):
            points[run][:, change.positions] += change.steps
        wanted, columns = np.unique(np.append(WHOLE_FARM, accounts), return_inverse=True)

        def of_wanted(outcome: Outcome) -> np.ndarray:
            measured = self.shared.objective.by_account(outcome, self.shared.runner.model)
            return np.concatenate(
                [measured.sum(axis=-1, keepdims=True), measured[..., wanted[1:]]], axis=-1
            )

        def measure() -> np.ndarray:
            measured = np.moveaxis(self.simulate(points, lifetimes, of_wanted), -1, 2)
            measured[0, :, 0] += self.shared.objective.penalty(*measured[[0, 4], :, 0])
            added = measured[:, runs, columns[1:]] - measured[:, 0, columns[1:]]
            # The changes that ride along stop other turbines, which then miss this part's failures.
            _, downtime, failures, of_failures = measured[:4, 0].sum(axis=-1)[:, columns[1:], None]
            missed = added[2] * (accounts != WHOLE_FARM)[:, None] / np.maximum(failures, 1)
            added = added[:2] - missed * np.array([of_failures, downtime])
            return np.concatenate([measured[:2, 0, :1], added], axis=1)

        both = self._recalled(measure, len(points), lifetimes, points, accounts)
        return Sample(*both[:, 0]), Sample(*both[:, 1:])

    def simulate(
        self,
        points: np.ndarray,
        lifetimes: np.ndarray,
        measure: Measure,
        seed: int | None = None,
        runner: Runner | None = None,
    ) -> np.ndarray:
        """[quantity, point, lifetime, …], from points that are [point, lifetime or 1, decision].

        The lifetimes and their weather are the search's own, unless a seed or a runner is given.
        """
        shared, space, seed = self.shared, self.space, self._seed if seed is None else seed
        rows = np.broadcast_to(points, (len(points), len(lifetimes), len(space)))
        count, parts, runner = len(rows) * len(lifetimes), [], runner or shared.runner
        size = max(_MOST_POLICY_BYTES // sum(each.nbytes for each in space.model.policy), 1)
        for first in range(0, count, size):
            point, lifetime = np.divmod(np.arange(first, min(first + size, count)), len(lifetimes))
            policies = space.policies(space.clip(rows[point, lifetime]))
            numbers = lifetimes[lifetime]
            for part in runner.map(lambda out, _: measure(out), seed, numbers, policies):
                parts.append(part)
                shared.used += part.shape[1]
                shared.report(shared.used)
        measured = np.concatenate(parts, axis=1)
        return measured.reshape(len(measured), *rows.shape[:2], *measured.shape[2:])

    def _recalled(
        self,
        measure: Callable[[], np.ndarray],
        runs: int,
        lifetimes: np.ndarray,
        *asked: np.ndarray,
    ) -> np.ndarray:
        shared, before = self.shared, self.shared.used
        if can_fall_behind(self.space.model) or shared.split or shared.variant:
            asked = (*asked, np.array(f"{_EDITION}{shared.variant}"))
        measured = shared.journal.recall(measure, lifetimes, *asked, *self.space.model.policy)
        if shared.used == before:
            shared.used += runs * len(lifetimes)
            shared.report(shared.used)
        return measured


def run_of_each(accounts: np.ndarray) -> np.ndarray:
    """The simulation that carries each change. Number 0 is the base, which carries none."""
    order = np.argsort(accounts, kind="stable")
    runs = np.zeros(len(accounts), int)
    runs[order] = np.arange(len(accounts)) - np.searchsorted(accounts[order], accounts[order]) + 1
    is_alone = accounts == WHOLE_FARM
    return runs + is_alone * runs.max(where=~is_alone, initial=0)


def simulations_per_lifetime(accounts: np.ndarray) -> int:
    return int(run_of_each(accounts).max(initial=0)) + 1
