"""What the user should know about a search and its outcome."""

import numpy as np

from mcmcs._figures import figure
from mcmcs._metrics import TOTAL_COST, ranked_cost
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.optimise.goal import Goal
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.verdict import Side, saving_between
from mcmcs._words import listed

_NOTABLE_FALL = 0.01


def why_kept(goal: Goal, start: Side, tuned: Side, is_same: bool) -> str:
    saving = saving_between(goal, start, tuned)
    if is_same:
        reason = "the search found nothing better"
    elif tuned.shortfalls(goal) > start.shortfalls(goal):
        reason = "the search's best is further from the constraints"
    elif tuned.falls_behind(start):
        reason = (
            f"the search's best leaves {tuned.undone_share:.1%} of its work skipped or overdue, "
            f"against {start.undone_share:.1%}, and that is no saving"
        )
    elif saving["high"] < 0:
        reason = "the search's best costs more on fresh lifetimes"
    else:
        low, high = (figure(saving[end], saving["stderr"]) for end in ("low", "high"))
        currency = start.model.system.scenario.economics.currency
        reason = (
            f"the search's best saves from {low} to {high} {currency} per turbine-year, "
            "which may be nothing"
        )
    return f"The starting policy is kept: {reason}."


def missed_constraints(goal: Goal, side: Side) -> list[str]:
    over_cap, under_availability = side.shortfalls(goal)
    warnings, currency = [], side.model.system.scenario.economics.currency
    if over_cap:
        warnings.append(
            f"The store cannot be held to {goal.max_stock_value:,.0f} {currency}. The least that "
            f"the bounds and the parts left untuned allow is {side.stock_value:,.0f}."
        )
    if under_availability:
        stderr = side.result.metrics.loc[goal.availability_metric, "stderr"]
        best = figure(side.availability(goal), stderr / 10, percent=True)
        warnings.append(
            f"An availability of {100 * (goal.min_availability or 0):g}% was not reached. The best "
            f"found is {best}, with this policy."
        )
    return warnings


def on_energy(goal: Goal, before: Side, after: Side) -> list[str]:
    """A derated turbine counts as available by time."""
    (old_time, old_energy), (time, energy) = (
        [side.fared.means[f"availability_{by}"] for by in ("time", "energy")]
        for side in (before, after)
    )
    is_by_time = goal.min_availability is not None and not goal.by_energy
    if is_by_time and old_energy - energy > max(old_time - time, 0) + _NOTABLE_FALL:
        return [
            f"Availability by energy falls from {old_energy:.1%} to {energy:.1%}, which the least "
            "availability by time does not see. To hold that, add --availability-by energy."
        ]
    return []


def at_bounds(space: Space, point: np.ndarray) -> list[str]:
    names = {
        decision.name: None
        for decision, value in zip(space.decisions, point, strict=True)
        if value in decision.bounds and value not in decision.limits and np.ptp(decision.bounds)
    }
    return [f"At a bound, and perhaps better beyond it: {listed(names)}."] if names else []


def on_discounting(scenario: Scenario, goal: Goal) -> list[str]:
    if goal.present_value and not scenario.economics.discount_rate:
        return [
            "economics.discount_rate: is 0 or missing, so the present value is only the total "
            "cost. Give the rate, such as 0.06."
        ]
    return []


def on_undone_work(before: Side, after: Side) -> list[str]:
    """If it matters to the saving, which then differs from the change in total cost."""
    charged, paid = (
        np.array([side.result.metrics.loc[name, "mean"] for side in (before, after)])
        for name in (ranked_cost(before.result.lifetimes), TOTAL_COST)
    )
    if np.ptp(charged - paid) <= 0.01 * np.ptp(charged):
        return []
    currency = before.model.system.scenario.economics.currency
    old, new = (charged - paid) * before.model.system.mean_turbines
    return [
        "Skipped services and the backlog left at the end are charged in the saving: "
        f"{old:,.0f} {currency} a year before, and {new:,.0f} after."
    ]
