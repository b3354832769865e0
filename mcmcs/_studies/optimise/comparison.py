"""Tables that set the policy after a search beside the one before it."""

from typing import Any

import numpy as np
import pandas as pd

from mcmcs._calendar import MONTH_NAMES
from mcmcs._metrics import COST_ITEMS
from mcmcs._results.result import describe
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.optimise.arrangements import BOOKED_DAY, Arrangement, value_of
from mcmcs._studies.optimise.decisions import Decision, coarsest_period
from mcmcs._studies.optimise.goal import Goal
from mcmcs._studies.optimise.verdict import Side
from mcmcs._system import rows

_PER_LIFETIME = ("cost_per_turbine_year", "availability_time")


def tables(
    before: Side, after: Side, decisions: list[Decision], arrangements: list[Arrangement]
) -> dict[str, pd.DataFrame]:
    metrics = _metrics(before, after)
    items = {metric.name: item for item, metric in COST_ITEMS.items()}
    costs = metrics.loc[[name for name in items if name in metrics.index]].rename(index=items)
    costs.loc["total"] = metrics.loc["cost_per_turbine_year"] * before.model.system.mean_turbines
    lifetimes = {
        f"{metric}_{label}": side.result.lifetimes[metric]
        for metric in _PER_LIFETIME
        for label, side in (("before", before), ("after", after))
    }
    return {
        "metrics": metrics,
        "costs": costs.rename_axis("item"),
        "lifetimes": pd.DataFrame(lifetimes),
        "stock": _stock(before, after),
        "crews": _crews(before, after),
        "settings": _settings(before, after, decisions, arrangements),
    }


def constraints(goal: Goal, before: Side, after: Side) -> dict[str, dict[str, Any]]:
    measures = {
        "max_stock_value": [side.stock_value for side in (before, after)],
        "min_availability": [side.availability(goal) for side in (before, after)],
    }
    return {
        name: {"limit": float(limit), "before": old, "after": new, "met": bool(shortfall == 0)}
        for (name, (old, new)), shortfall in zip(
            measures.items(), after.shortfalls(goal), strict=True
        )
        if (limit := getattr(goal, name)) is not None
    }


def _metrics(before: Side, after: Side) -> pd.DataFrame:
    old, new = before.result.lifetimes, after.result.lifetimes
    columns: dict[str, pd.Series] = {}
    for label, lifetimes in (("before", old), ("after", new), ("change", new - old)):
        described = describe(lifetimes)
        columns |= {label: described["mean"], f"{label}_stderr": described["stderr"]}
    return pd.DataFrame(columns)


def _stock(before: Side, after: Side) -> pd.DataFrame:
    parts = rows.shelves(before.model.system)
    columns = {
        f"{field}{suffix}": np.asarray(getattr(side.model.policy, field)).T.ravel()
        for suffix, side in (("", after), ("_before", before))
        for field in ("max_stock", "reorder_at")
    }
    index = pd.MultiIndex.from_product([parts, range(1, 13)], names=["component", "month"])
    return pd.DataFrame(columns, index)


def _crews(before: Side, after: Side) -> pd.DataFrame:
    scenario = before.model.system.scenario
    counts = np.array([before.model.system.pool.crews, after.model.system.pool.crews])
    periods = _first_months(scenario, counts)
    index = pd.Index(list(periods), name="period")
    table = pd.DataFrame(counts.T[list(periods.values())], index, ["before", "after"])
    system = before.model.system
    has_pool = "crews" in system.seat.shared if system.is_portfolio else scenario.crews
    return table if has_pool else table.iloc[:0]


def _settings(
    before: Side, after: Side, decisions: list[Decision], arrangements: list[Arrangement]
) -> pd.DataFrame:
    """A vessel's count is the most in any month, and is followed by its periods if it varies."""
    found: dict[str, np.ndarray] = {}
    for each in decisions:
        values = np.array([getattr(side.model.policy, each.field) for side in (before, after)])
        if each.field in ("craft", "crews") and each.name != "crews":
            counts = values[..., each.index[1]]
            found[each.key] = counts.max(axis=1)
            if np.ptp(counts, axis=1).any():
                periods = _first_months(before.model.system.scenario, counts)
                found |= {f"{each.key}.{name}": counts[:, at] for name, at in periods.items()}
        elif not each.months:
            found[each.key] = np.array([np.max(side[each.index]) for side in values])
    for key in (key for arrangement in arrangements for key in arrangement.options):
        own = [value_of(side.model.system, key) for side in (before, after)]
        if key.endswith(BOOKED_DAY):  # in days from the start
            own = list(map(before.model.system.horizon.day_of, own))
        found[key] = np.array(own, float)
    index = pd.Index(list(found), name="key")
    return pd.DataFrame(list(found.values()), index, ["before", "after"], float)


def _first_months(scenario: Scenario, counts: np.ndarray) -> dict[str, int]:
    """Of the seasons, or of the months if the counts differ within a season."""
    if coarsest_period(scenario, counts) == "monthly":
        return {name: month for month, name in enumerate(MONTH_NAMES)}
    return {name: months[0] - 1 for name, months in scenario.seasons.items() if months}
