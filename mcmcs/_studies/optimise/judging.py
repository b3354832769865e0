"""Decide between the search's best and the starting policy, on fresh lifetimes."""

from collections.abc import Callable
from typing import NamedTuple

import jax
import numpy as np
from mcmcs_kernels.inputs import Policy

from mcmcs._engine.model import prepare
from mcmcs._metrics import WORK_TOLERANCE
from mcmcs._studies.optimise import remarks
from mcmcs._studies.optimise.arranging import Arranger
from mcmcs._studies.optimise.goal import Goal
from mcmcs._studies.optimise.searching import Search
from mcmcs._studies.optimise.verdict import Side, saving_between, simulate_both
from mcmcs._system import resolve

_MOST_TRIES = 3
_SHARE_OF_WAY_BACK = 0.2


class Judged(NamedTuple):
    before: Side
    after: Side
    """The same as `before`, if the starting policy is kept."""
    point: np.ndarray
    notes: list[str]

    @property
    def changed(self) -> bool:
        return self.after is not self.before


def judge(
    search: Search,
    arranger: Arranger,
    point: np.ndarray,
    lifetimes: int,
    fewest: int,
    report: Callable[[int], None],
) -> Judged:
    goal, space, shared = search.goal, search.trials.space, search.trials.shared
    notes: list[str] = []
    for tries in range(1, _MOST_TRIES + 1):
        model = prepare(resolve(space.scenario(point)).in_weather_like(space.model.system))
        before, tuned = simulate_both(
            arranger.start.shared, shared, model, lifetimes, fewest, report
        )
        if tries == _MOST_TRIES or len(tuned.result.lifetimes) < lifetimes:
            break
        mended, note = _mended(search, point, before, tuned)
        if np.array_equal(mended, point):
            break
        point, notes = mended, [note]

    is_same = jax.tree.all(jax.tree.map(np.array_equal, space.model.policy, model.policy))
    is_same = is_same and not arranger.changes
    is_allowed = space.allows_own_policy() and arranger.allows_start
    reason = None if is_same else _reason_to_change(search.goal, before, tuned, is_allowed)
    if reason is None:
        return Judged(before, before, point, [remarks.why_kept(goal, before, tuned, is_same)])
    if reason:
        notes.append(f"The starting policy is replaced without a saving, because {reason}.")
    return Judged(before, tuned, point, notes)


def _mended(search: Search, point: np.ndarray, before: Side, tuned: Side) -> tuple[np.ndarray, str]:
    """A point nearby, if this one only just misses a limit on the fresh lifetimes, and why."""
    goal, space = search.goal, search.trials.space
    if tuned.falls_behind(before):
        way_back = space.start() - point
        for name, own in space.positions_by_name.items():
            # A type of craft that the search has given up would come back whole.
            is_given_up = space.decisions[own[0]].field == "craft" and not point[own].any()
            way_back[own] *= not (is_given_up or name.startswith("stock."))
        steps = np.sign(way_back) * np.ceil(np.abs(way_back) * _SHARE_OF_WAY_BACK).astype(int)
        return point + steps, (
            "The search's best did not keep up on the fresh lifetimes, and was moved back towards "
            "the starting policy."
        )
    missed_by = tuned.shortfalls(goal)[1]
    stderr = tuned.result.metrics.loc[goal.availability_metric, "stderr"]
    return search.tightened(point, missed_by) if 0 < missed_by < 4 * stderr else point, (
        "The search's best just missed the least availability on the fresh lifetimes, and was "
        "tightened to meet it."
    )


def _reason_to_change(goal: Goal, before: Side, tuned: Side, is_allowed: bool) -> str | None:
    """None to keep the start, and empty if the change needs no excuse."""
    old, new, saving = (
        before.shortfalls(goal),
        tuned.shortfalls(goal),
        saving_between(goal, before, tuned),
    )
    is_admissible = new <= old and not tuned.falls_behind(before)
    if is_admissible and (new < old or saving["low"] > 0):
        return ""
    if not is_allowed:
        return "it is outside the bounds or varies within a tuned period"
    if is_admissible and before.undone_share > tuned.undone_share + WORK_TOLERANCE:
        return (
            f"it leaves {before.undone_share:.1%} of its work skipped or overdue, and the tuned "
            f"one {tuned.undone_share:.1%}"
        )
    is_simpler = _varying_parts(tuned.model.policy) < _varying_parts(before.model.policy)
    if is_admissible and is_simpler and saving["high"] >= 0:
        return "more of its stock levels change through the year, and it is no cheaper"
    return None


def _varying_parts(policy: Policy) -> int:
    return int(np.ptp(np.array([policy.max_stock, policy.reorder_at]), axis=1).any(axis=0).sum())
