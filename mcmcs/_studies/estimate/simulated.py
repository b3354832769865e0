"""The simulated value beside each estimate."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._inputs.scenarios.loading import load
from mcmcs._inputs.weather.access import waiting_hours
from mcmcs._metrics import metric
from mcmcs._results.calling import Progress
from mcmcs._results.result import Result
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.estimate.access_tables import visits
from mcmcs._studies.estimate.defects import COST, FAILURES, PREVENTED, at_interval
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.frequencies import first_life_share
from mcmcs._studies.estimate.result import SIMULATED, FormulaResult, Row
from mcmcs._studies.run.simulation import simulate
from mcmcs._system import System

_REPAIR_TERMS = ("storm", "catch_up", "steady_state")
_HOURS = "downtime_hours_per_turbine_year"


def add_simulated(
    farm: FarmAtSite,
    sections: Sequence[FormulaResult],
    lifetimes: float,
    seed: int,
    progress: Progress | bool | None,
) -> Result:
    """Fill in the sections, and return the scenario's own simulation."""
    run = partial(simulate, lifetimes=lifetimes, seed=seed, progress=progress)
    result = run(farm.system.scenario)
    for section in sections:
        for name in section.metrics:
            found = result.metrics.loc[metric(name).name]
            section.simulated[name] = float(found["mean"]), float(found["stderr"])
        match section.name:
            case "access":
                values = _counted_waits(farm)
            case "subsystems":
                values = _by_subsystem(farm, section, result)
            case "storm_cycle":
                values = _by_term(farm, section, result)
            case "stock":
                values = [_demand(farm.system, row, result) for row in section.rows]
            case "batches" | "intervals":
                values = [_policy(farm.system, row, run) for row in section.rows]
            case "defects":
                values = [_found(farm, result, [row["component"]]) for row in section.rows]
            case "inspections":
                values = [_inspected(farm, row, run, result) for row in section.rows]
            case _:
                continue
        section.rows = [_beside(*pair) for pair in zip(section.rows, values, strict=True)]
    return result


def _beside(row: Row, simulated: Mapping[str, float]) -> Row:
    merged = {}
    for column, value in row.items():
        merged[column] = value
        if column in simulated:
            merged[SIMULATED + column] = float(simulated[column])
    return merged


def _counted_waits(farm: FarmAtSite) -> list[Row]:
    """Given spells have no series to count in."""
    counted = []
    for _, season, route, window_hours in visits(farm):
        row = {"chance": math.nan, "wait_hours": math.nan}
        if (is_calm := farm.climate.is_calm.get(route)) is not None:
            # The series repeats, so that its last hours have a window to look forward to.
            twice = np.tile(is_calm.ravel(), 2)
            waits = waiting_hours(twice, np.ones_like(twice), max(round(window_hours), 1))
            waits = waits[: is_calm.size].reshape(is_calm.shape)[
                :, farm.climate.seasons[season].hours
            ]
            is_endless = np.isnan(waits).any()
            row = {
                "chance": (waits == 0).mean(),
                "wait_hours": math.inf if is_endless else waits.mean(),
            }
        counted.append(row)
    return counted


def _by_subsystem(farm: FarmAtSite, section: FormulaResult, result: Result) -> list[Row]:
    table = result.by_component.copy()
    table["cost_per_turbine_year"] = table["cost_per_year"] / farm.turbines
    return [table.loc[row["subsystem"]].to_dict() for row in section.rows]


def _by_term(farm: FarmAtSite, section: FormulaResult, result: Result) -> list[Row]:
    """The engine splits downtime by cause and by job, so repairs are what the other terms leave."""
    hours, means = result.by_component[_HOURS], result.metrics["mean"]
    terms = {
        "crew_waiting": means.get("downtime_crew_hours_per_turbine_year", 0.0),
        "lifting": means.get("downtime_mobilisation_hours_per_turbine_year", 0.0),
        "service": hours[list(farm.system.scenario.services)].sum(),
        "shared_assets": hours.drop(
            [*farm.system.scenario.components, *farm.system.scenario.services]
        ).sum(),
    }
    repairs = sum(row[_HOURS] for row in section.rows if row["term"] in _REPAIR_TERMS)
    name = "+".join(_REPAIR_TERMS)
    section.rows.insert(len(_REPAIR_TERMS), {"term": name, _HOURS: repairs})
    terms[name] = hours.sum() - sum(terms.values())
    return [{_HOURS: terms.get(row["term"], math.nan)} for row in section.rows]


def _demand(system: System, row: Row, result: Result) -> Row:
    table, part = result.by_component, system.parts[row["part"]]
    per_year = sum(
        table.loc[job.name, column] * job.parts_per_job
        for jobs, column in ((system.repairs, FAILURES), (system.defect_jobs, PREVENTED))
        for job in jobs
        if job.part is part
    )
    return {"demand": per_year * row["period_days"] / DAYS_PER_YEAR}


def _found(farm: FarmAtSite, result: Result, accounts: list[str]) -> Row:
    sums = result.by_component.loc[accounts].sum()
    return {
        "prevented_share": sums[PREVENTED] / ((sums[FAILURES] + sums[PREVENTED]) or math.nan),
        FAILURES: sums[FAILURES],
        PREVENTED: sums[PREVENTED],
        COST: sums["cost_per_year"] / farm.turbines,
    }


def _inspected(farm: FarmAtSite, row: Row, run: Callable[[Scenario], Result], own: Result) -> Row:
    """The scenario with this row's service at this row's interval."""
    scenario, name = farm.system.scenario, row["service"]
    service, result = scenario.services[name], own
    if row["every_months"] != service.period_months:
        services = scenario.services | {name: at_interval(service, row["every_months"])}
        result = run(scenario.model_copy(update={"services": services}))
    return _found(farm, result, [name, *service.finds])


def _policy(system: System, row: Row, run: Callable[[Scenario], Result]) -> Row:
    """The scenario under this row's policy, and no other."""
    policy: dict[str, Any] = {"opportunistic": None, "interval": None, "batch_size": 1}
    if "batch_size" in row:
        policy["batch_size"] = row["batch_size"]
    else:
        action = "replace" if first_life_share(system) in (None, 1) else "imperfect"
        policy["interval"] = {"days": row["interval_days"], "action": action}
    scenario = system.scenario
    kept = scenario.maintenance.model_dump() if scenario.maintenance else {}
    means = run(load(scenario, overrides={"maintenance": kept | policy})).metrics["mean"]
    return {
        "failures_per_turbine_year": means["failures_per_turbine_year"],
        "cost_per_turbine_day": means["cost_per_turbine_year"] / DAYS_PER_YEAR,
    }
