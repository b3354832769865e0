"""Simulate a calibrated scenario, and put it beside the logs that it was fitted to."""

import math

import pandas as pd

from mcmcs._scenario.schema import Scenario

ALL = "(all)"
_TURBINE_YEARS = 20_000
_LIFETIMES = (50, 400)


def compare(
    scenario: Scenario, turbines: pd.DataFrame, failures: pd.DataFrame, seed: int
) -> pd.DataFrame:
    """Per turbine-year of running or failed time, since the scenario has no other stops."""
    from mcmcs._running.simulation import simulate  # a fit that is not compared needs no kernels

    years = (turbines["running_years"] + turbines["failed_years"]).sum()
    farm = {"turbines": len(turbines), "years": min(math.ceil(years / len(turbines)), 20)}
    # Without the store, whose stock-outs the logs know nothing of.
    changes = {"farm": scenario.farm.model_copy(update=farm), "spares": None}
    wanted = _TURBINE_YEARS // (farm["turbines"] * farm["years"])
    lifetimes = min(max(wanted, _LIFETIMES[0]), _LIFETIMES[1])
    simulated = simulate(scenario.model_copy(update=changes), lifetimes=lifetimes, seed=seed)
    own = failures[failures["site"].isin(turbines["site"])].groupby("component")
    table = pd.DataFrame(
        {
            "observed_failures": own.size() / years,
            "simulated_failures": simulated.by_component["failures_per_turbine_year"],
            "observed_downtime_hours": own["observed_downtime_hours"].sum() / years,
            "simulated_downtime_hours": simulated.by_component["downtime_hours_per_turbine_year"],
        },
        list(scenario.components),
    ).fillna(0)
    table.loc[ALL] = table.sum()
    return table.rename_axis("component")
