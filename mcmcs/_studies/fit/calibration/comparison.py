"""Simulate a fitted scenario as it is written, and put it beside the logs."""

import warnings
from collections.abc import Mapping

import numpy as np
import pandas as pd

from mcmcs._errors import ResultWarning
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.start import Start
from mcmcs._studies.fit.estimation.counts import ALL
from mcmcs._studies.fit.estimation.rates import KEPT_DRAWS
from mcmcs._studies.fit.records import Records

_MOST_FAILURES = 10_000_000
_LIFETIMES = (50, 2 * KEPT_DRAWS)
_MOST_MISMATCH = 0.25


def simulate_components(scenario: Scenario, records: Records, seed: int) -> pd.DataFrame:
    """A run's `by_component`."""
    from mcmcs._studies.run.simulation import (
        simulate,  # a fit that is not compared needs no kernels
    )

    # The state of one day is not that of the logged years. A retrofit may need its date, though.
    if scenario.start:
        is_dated = any(component.serial_defect for component in scenario.components.values())
        start = Start(date=scenario.start.date) if is_dated else None
        scenario = scenario.model_copy(update={"start": start})
    farm = scenario.farm
    failures = farm.turbines * farm.years * max(len(records.failures) / records.counts.years, 1)
    lifetimes = int(np.clip(_MOST_FAILURES / failures, *_LIFETIMES))
    if lifetimes > KEPT_DRAWS:
        lifetimes -= lifetimes % KEPT_DRAWS
    with warnings.catch_warnings():  # the fit has the scenario's warnings already
        warnings.simplefilter("ignore", ResultWarning)
        return simulate(scenario, lifetimes=lifetimes, seed=seed).by_component


def compare(
    simulated: pd.DataFrame, scenario: Scenario, records: Records, members: Mapping[str, list[str]]
) -> pd.DataFrame:
    """Per turbine-year of running or failed time. Services and shared assets are not observed."""
    turbines, failures = records.main_site, records.failures
    years = (turbines["running_years"] + turbines["failed_years"]).sum()
    own = failures[failures["site"].isin(turbines["site"])].groupby("component")
    labels = {
        member: name if len(names) > 1 else member
        for name, names in members.items()
        for member in names
    }
    observed = pd.DataFrame(
        {"failures": own.size(), "hours": own["observed_downtime_hours"].sum()}
    ).rename(index={name: labels[names[0]] for name, names in members.items()})
    columns = ["failures_per_turbine_year", "downtime_hours_per_turbine_year"]
    jobs = simulated.loc[simulated.index.isin(scenario.components) | simulated[columns].any(axis=1)]
    jobs = jobs[columns].rename(index=labels).groupby(level=0, sort=False).sum()
    rows = jobs.index.union(observed.index, sort=False)
    observed = observed.reindex(rows) / years
    is_turbine = rows.isin([labels.get(name, name) for name in scenario.components])
    observed[is_turbine] = observed[is_turbine].fillna(0)
    if failures["downtime_hours"].isna().all():
        observed["hours"] = np.nan
    table = pd.DataFrame(
        {
            "observed_failures": observed["failures"],
            "simulated_failures": jobs[columns[0]],
            "observed_downtime_hours": observed["hours"],
            "simulated_downtime_hours": jobs[columns[1]],
        },
        rows,
    )
    table.loc[ALL] = table.sum(min_count=1)
    return table.rename_axis("component")


def remark_on_mismatch(comparison: pd.DataFrame, has_work: bool, remarks: Remarks) -> None:
    logged = comparison.drop(ALL).dropna(subset="observed_downtime_hours")
    observed, simulated = (logged[f"{key}_downtime_hours"] for key in ("observed", "simulated"))
    if abs(simulated.sum() - observed.sum()) <= _MOST_MISMATCH * observed.sum():
        return
    advice = "Check the base's stock levels, lead times and rates."
    if has_work:
        advice = (
            "A component with work keeps the base's hours, and its waits come from the base's "
            "crews, vessels and spares. Check those, and give any other delay as "
            "components.NAME.waits."
        )
    remarks.warn(
        f"The scenario's turbine failures cost {simulated.sum():,.0f} h a turbine-year, and the "
        f"logged ones {observed.sum():,.0f} h. {(simulated - observed).abs().idxmax()} differs "
        f"most. {advice}"
    )
