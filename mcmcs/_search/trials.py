"""Try points on the engine, and measure many changes at once on common random numbers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._engine.measures import account_sums
from mcmcs._engine.runner import Runner
from mcmcs._search.decisions import WHOLE_FARM
from mcmcs._search.space import Space

# Turns a seed into another, so that no search meets the lifetimes that judge it.
_SEARCH_SEED_MASK = 0x5EA2C4_0F_57_0C_C5
# Of the policies in one call, since a large store has many levels for each lifetime.
_MOST_POLICY_BYTES = 2**27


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


class Trials:
    """Counts the lifetimes that it simulates, and deals out new ones."""

    def __init__(
        self, runner: Runner, space: Space, seed: int, report: Callable[[int], None] | None = None
    ) -> None:
        self.runner, self.space, self.used = runner, space, 0
        self._seed, self._report, self._dealt = int(seed) ^ _SEARCH_SEED_MASK, report, 0

    def new_lifetimes(self, count: int) -> np.ndarray:
        self._dealt += count
        return np.arange(self._dealt - count, self._dealt)

    def totals(self, points: np.ndarray, lifetimes: np.ndarray) -> Sample:
        """Each is [point, lifetime]."""
        rows = np.broadcast_to(points[:, None], (len(points), len(lifetimes), len(self.space)))
        return Sample(*self._by_account(rows, lifetimes).sum(axis=-1))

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
        rows = np.broadcast_to(points, (len(points), len(lifetimes), len(self.space)))
        measured = self._by_account(rows, lifetimes)
        measured = np.concatenate([measured, measured.sum(axis=-1, keepdims=True)], axis=-1)
        added = np.moveaxis(measured - measured[:, :1], -1, 2)[:, runs, accounts]
        return Sample(*measured[:, 0, :, WHOLE_FARM]), Sample(*added)

    def _by_account(self, rows: np.ndarray, lifetimes: np.ndarray) -> np.ndarray:
        """[cost or downtime, point, lifetime, account], from [point, lifetime, decision]."""
        count, parts = len(rows) * len(lifetimes), []
        size = max(_MOST_POLICY_BYTES // sum(field.nbytes for field in self.runner.model.policy), 1)
        for first in range(0, count, size):
            point, lifetime = np.divmod(np.arange(first, min(first + size, count)), len(lifetimes))
            policies = self.space.policies(self.space.clip(rows[point, lifetime]))
            for part in self.runner.map(self._measure, self._seed, lifetimes[lifetime], policies):
                parts.append(part)
                self.used += part.shape[1]
                if self._report:
                    self._report(self.used)
        return np.concatenate(parts, axis=1).reshape(2, len(rows), len(lifetimes), -1)

    def _measure(self, outcome: Outcome, lifetimes: np.ndarray) -> np.ndarray:
        sums = account_sums(self.runner.model, outcome)
        measured = (sums.total_cost, sums["downtime_hours"] / HOURS_PER_YEAR)
        return np.array([np.asarray(each) for each in measured]) / sums.turbine_years


def run_of_each(accounts: np.ndarray) -> np.ndarray:
    """The simulation that carries each change. Number 0 is the base, which carries none."""
    runs = np.zeros(len(accounts), int)
    for account in np.unique(accounts):
        runs[accounts == account] = np.arange(np.sum(accounts == account)) + 1
    is_alone = accounts == WHOLE_FARM
    return runs + is_alone * runs.max(where=~is_alone, initial=0)


def simulations_per_lifetime(accounts: np.ndarray) -> int:
    return int(run_of_each(accounts).max()) + 1
