"""What each change of policy is worth: how much more the farm would cost without it alone."""

from dataclasses import replace

import numpy as np
import pandas as pd

from mcmcs._studies.optimise.arranging import Arranger
from mcmcs._studies.optimise.goal import Goal, mean_and_stderr
from mcmcs._studies.optimise.journal import Journal
from mcmcs._studies.optimise.objective import Objective
from mcmcs._studies.optimise.trials import Change, Trials, simulations_per_lifetime

_BUDGET_SHARE = 0.02
_FEWEST_LIFETIMES, _MOST_LIFETIMES = 16, 1000


def worth_of_changes(
    trials: Trials, arranger: Arranger, goal: Goal, point: np.ndarray, budget: int
) -> pd.DataFrame:
    """On lifetimes and weather that the search has not used, in mean cost whatever it made least.

    A decision whose starting values the search could not hold has no row.
    """
    space, start, changes = trials.space, trials.space.start(), arranger.changes
    undone = {
        name: Change(own, start[own] - point[own], int(space.accounts[own[0]]))
        for name, own in space.positions_by_name.items()
        if (start[own] != point[own]).any() and space.allows_own_policy(own)
    }
    rearranged = [each for each in arranger.arrangements if each.options.keys() & changes.keys()]
    if not (undone or rearranged):
        return pd.DataFrame()
    runs = simulations_per_lifetime(np.array([change.account for change in undone.values()], int))
    count = int(np.clip(_BUDGET_SHARE * budget / runs, _FEWEST_LIFETIMES, _MOST_LIFETIMES))
    fresh = _held_out(trials, goal)
    lifetimes, added = fresh.new_lifetimes(count), []
    if undone:
        base, by_change = fresh.differences(point, list(undone.values()), lifetimes)
        added += list(np.swapaxes(by_change, 0, 1))
    tuned = np.array(base) if undone else np.array(fresh.totals(point[None], lifetimes))[:, 0]
    for each in rearranged:
        others = {key: value for key, value in changes.items() if key not in each.options}
        without = _held_out(arranger.trials(others), goal).totals(point[None], lifetimes)
        added.append(np.array(without)[:, 0] - tuned)
    cost, downtime = np.swapaxes(added, 0, 1)
    columns = {}
    for name, samples in (
        ("saving_per_year", cost * space.model.system.mean_turbines),
        ("availability_gain", downtime),
    ):
        columns[name], columns[f"{name}_stderr"] = mean_and_stderr(samples)
    return pd.DataFrame(
        columns, pd.Index([*undone, *(a.name for a in rearranged)], name="decision")
    )


def _held_out(trials: Trials, goal: Goal) -> Trials:
    """The prices by which the search is kept from leaving work undone are no part of a cost."""
    plain = Objective(trials.space.model, goal.present_value, deters_undone_work=False)
    shared = replace(trials.shared, objective=plain, report=lambda _: None, journal=Journal())
    shared.runner = shared.held_out
    return Trials(shared, trials.space)
