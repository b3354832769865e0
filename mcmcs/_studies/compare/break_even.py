"""The price at which a plan's condition monitoring would just pay for itself."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from mcmcs._studies.ranking.odds import half_width, paired
from mcmcs._system import System

COLUMNS = ["price", "break_even", "break_even_stderr", "break_even_low", "break_even_high"]


def break_even_table(systems: Sequence[System], costs_per_year: pd.DataFrame) -> pd.DataFrame:
    """A row for each plan and each other whose monitors it has and adds to.

    Prices are for each turbine in the first year, of the added monitors together.
    """
    rows = dict(_rows(systems, costs_per_year))
    index = pd.MultiIndex.from_tuples(list(rows), names=["scenario", "against"])
    return pd.DataFrame(list(rows.values()), index, COLUMNS, float)


def _rows(
    systems: Sequence[System], costs: pd.DataFrame
) -> Iterator[tuple[tuple[str, str], list[float]]]:
    for plan in systems:
        for other in systems:
            ours, theirs = _prices(plan), _prices(other)
            is_alike = (plan.mean_turbines, plan.horizon) == (other.mean_turbines, other.horizon)
            if not (is_alike and ours.keys() > theirs.keys()):
                continue
            names = (plan.scenario.name, other.scenario.name)
            added = ours.keys() - theirs.keys()
            farms = [
                each for each in plan.listed_farms if any(each.seat.name == at for at, _ in added)
            ]
            weights = {f.seat.name: f.turbine_days * np.average(f.cost_factors) for f in farms}
            paid_for = sum(weights.values())
            saving = (costs[names[1]] - costs[names[0]]).to_numpy() * plan.horizon.days / paid_for
            price = sum(ours[farm, name] * weights[farm] for farm, name in added) / paid_for
            (mean,), (stderr,) = paired(saving[:, None])
            reach = float(half_width(np.asarray(stderr), len(saving)))
            yield names, [price, price + mean, stderr, price + mean - reach, price + mean + reach]


def _prices(system: System) -> dict[tuple[str, str], float]:
    """By farm and component."""
    return {
        (farm.seat.name, job.name): monitor.cost_per_turbine_year
        for farm in system.listed_farms
        for job in farm.defect_jobs
        if (monitor := job.defect.monitoring)
    }
