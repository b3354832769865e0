"""From the kernels' sums to what users read: one value of each metric for each lifetime."""

import numpy as np
from mcmcs_kernels.lifetime import Outcome
from mcmcs_kernels.logistics.access import FIRST_VESSEL

from mcmcs._calendar import DAYS_IN_MONTH, DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR
from mcmcs._engine.model import Model

Columns = dict[str, np.ndarray]

COST_ITEMS = (
    *("parts_scheduled", "parts_unscheduled", "order_fees", "stockout_penalties", "holding"),
    *("repairs", "planned", "visits", "staff", "vessel_hire", "mobilisation", "helicopter"),
    *("fixed", "lost_revenue"),
)
CAUSES = ("part", "batch", "crew", "mobilisation", "weather", "off_shift", "travel", "work")
_COUNTS_PER_YEAR = {
    "stockouts": "stockouts_per_year",
    "orders": "unscheduled_orders_per_year",
    "planned_jobs": "planned_jobs_per_year",
    "flights": "helicopter_flights_per_year",
}


def lifetime_metrics(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime]."""
    scenario = model.scenario
    years, turbine_years = scenario.farm.years, scenario.farm.turbines * scenario.farm.years
    total = {name: np.asarray(values).sum(axis=1) for name, values in outcome.totals.items()}
    failures = np.asarray(outcome.totals["failures"])
    own = len(scenario.components)
    potential_mwh = _potential_mwh(model, outcome).sum(axis=(1, 2))
    lost_mwh = total["lost_mwh"]
    total["cost_fixed"] = np.full(len(lost_mwh), scenario.economics.fixed_cost_per_year * years)
    total["cost_lost_revenue"] = lost_mwh * scenario.economics.price_per_mwh
    direct_cost = total["direct_cost"] + total["cost_fixed"]
    metrics = {
        "availability_time": _share_left(total["downtime_hours"], turbine_years * HOURS_PER_YEAR),
        "availability_energy": _share_left(lost_mwh, potential_mwh),
        "failures_per_turbine_year": failures[:, :own].sum(axis=1) / turbine_years,
        "energy_mwh_per_turbine_year": np.maximum(potential_mwh - lost_mwh, 0) / turbine_years,
        "lost_mwh_per_turbine_year": lost_mwh / turbine_years,
        "cost_per_turbine_year": (direct_cost + total["cost_lost_revenue"]) / turbine_years,
        "direct_cost_per_year": direct_cost / years,
    }
    if scenario.economics.capital_cost_per_kw is not None:
        metrics["lcoe_per_mwh"] = _levelised_cost(model, outcome)
    for item in COST_ITEMS:
        if f"cost_{item}" in total:
            metrics[f"cost_{item}_per_year"] = total[f"cost_{item}"] / years
    for cause in CAUSES:
        if f"minutes_{cause}" in total:
            hours = total[f"minutes_{cause}"] / 60
            metrics[f"downtime_{cause}_hours_per_turbine_year"] = hours / turbine_years
    if scenario.assets:
        metrics["asset_failures_per_year"] = failures[:, own:].sum(axis=1) / years
    metrics |= {key: total[name] / years for name, key in _COUNTS_PER_YEAR.items() if name in total}
    if scenario.crews:
        metrics |= _use_of_logistics(model, outcome, total["technician_slots"])
    return metrics | {"backlog_jobs": np.asarray(outcome.at_end["open_jobs"], float)}


def by_account(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, account]."""
    farm, economics = model.scenario.farm, model.scenario.economics
    totals = {name: np.asarray(values) / farm.years for name, values in outcome.totals.items()}
    totals["direct_cost"][:, -1] += economics.fixed_cost_per_year
    columns = {
        "failures_per_year": totals["failures"],
        "failures_per_turbine_year": totals["failures"] / farm.turbines,
        "downtime_hours_per_turbine_year": totals["downtime_hours"] / farm.turbines,
        "lost_mwh_per_turbine_year": totals["lost_mwh"] / farm.turbines,
        "direct_cost_per_year": totals["direct_cost"],
        "cost_per_year": totals["direct_cost"] + totals["lost_mwh"] * economics.price_per_mwh,
    }
    if "orders" in totals:
        columns["stockouts_per_year"] = totals["stockouts"]
        columns["mean_stock"] = totals["part_days"] / DAYS_PER_YEAR
    return columns


def by_month(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, month], for the farm in an average year."""
    years = model.scenario.farm.years
    potential_mwh = _potential_mwh(model, outcome).mean(axis=1)
    mean = {name: np.einsum("lma->lm", sums) / years for name, sums in outcome.by_month.items()}
    return _by_period(model, mean, potential_mwh, np.array(DAYS_IN_MONTH))


def by_year(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, year], for the farm."""
    potential_mwh = _potential_mwh(model, outcome).sum(axis=2)
    return _by_period(
        model,
        {name: np.asarray(sums) for name, sums in outcome.by_year.items()},
        potential_mwh,
        np.array(DAYS_PER_YEAR),
    )


def _by_period(model: Model, mean: Columns, potential_mwh: np.ndarray, days: np.ndarray) -> Columns:
    farm, economics = model.scenario.farm, model.scenario.economics
    direct_cost = mean["direct_cost"] + economics.fixed_cost_per_year * days / DAYS_PER_YEAR
    turbine_hours = farm.turbines * days * HOURS_PER_DAY
    return {
        "availability_time": _share_left(mean["downtime_hours"], turbine_hours),
        "availability_energy": _share_left(mean["lost_mwh"], potential_mwh),
        "failures": mean["failures"],
        "energy_mwh": np.maximum(potential_mwh - mean["lost_mwh"], 0),
        "lost_mwh": mean["lost_mwh"],
        "direct_cost": direct_cost,
        "cost": direct_cost + mean["lost_mwh"] * economics.price_per_mwh,
    }


def _potential_mwh(model: Model, outcome: Outcome) -> np.ndarray:
    """[lifetime, year, month], for the farm."""
    return (model.potential_mwh * model.scenario.farm.turbines)[np.asarray(outcome.weather_years)]


def _share_left(lost: np.ndarray, whole: np.ndarray | int) -> np.ndarray:
    return np.clip(1 - lost / np.maximum(whole, 1e-300), 0, 1)


def _levelised_cost(model: Model, outcome: Outcome) -> np.ndarray:
    """Not a number for a lifetime that made no energy."""
    scenario, yearly = model.scenario, by_year(model, outcome)
    discount = (1 + scenario.economics.discount_rate) ** -np.arange(1.0, scenario.farm.years + 1)
    capacity_kw = scenario.turbine.rated_power_kw * scenario.farm.turbines
    capital = (scenario.economics.capital_cost_per_kw or 0) * capacity_kw
    energy_mwh = (yearly["energy_mwh"] * discount).sum(axis=1)
    cost = capital + (yearly["direct_cost"] * discount).sum(axis=1)
    return cost / np.where(energy_mwh > 1e-6, energy_mwh, np.nan)


def _use_of_logistics(model: Model, outcome: Outcome, technician_slots: np.ndarray) -> Columns:
    scenario, crews = model.scenario, model.scenario.crews
    assert crews is not None
    years, at_end = scenario.farm.years, outcome.at_end
    crew_days = np.dot(scenario.by_month(crews.count), DAYS_IN_MONTH) * years
    paid_slots = crew_days * crews.size * crews.shift_hours * 2
    metrics = {"crew_utilisation": technician_slots / max(paid_slots, 1)}
    for transport, (name, vessel) in enumerate(scenario.vessels.items(), start=FIRST_VESSEL):
        hired, worked, calls = (
            np.asarray(at_end[key])[:, transport] for key in ("hired_days", "worked_days", "calls")
        )
        metrics[f"vessel_{name}_days_per_year"] = hired * vessel.count / years
        metrics[f"vessel_{name}_utilisation"] = worked / np.maximum(hired, 1)
        if vessel.charter:
            metrics[f"vessel_{name}_charters_per_year"] = calls / years
    return metrics
