"""The sums of one farm or hub over each span, from the kernels' outcome.

The outcome's arrays may be NumPy's or JAX's, traced or not, and the sums are of the same kind.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import cast

import numpy as np
from jax import Array
from mcmcs_kernels.accounting.entries import HEADLINES
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.lifetime import Outcome
from mcmcs_kernels.logistics import logbook
from mcmcs_kernels.primitives import NEVER

from mcmcs._calendar import DAYS_IN_MONTH, DAYS_PER_YEAR, HOURS_PER_DAY
from mcmcs._engine.log_tables import litres_per_hour
from mcmcs._engine.model import Model
from mcmcs._metrics import (
    PART_COLUMNS,
    Metric,
    Sums,
)
from mcmcs._scenario.seafaring import Fuel
from mcmcs._system import System, Transport

Columns = dict[str, np.ndarray]
MOST_JOBS_FOLLOWED = 1000


def logbook_sums(model: Model, outcome: Outcome) -> dict[str, Array]:
    """Each is [lifetime, year, craft]."""
    crafts = model.system.crafts
    rows = outcome.at_end["logbook"][:, : model.system.years, np.array([c.index for c in crafts])]
    litres = (rows[..., :2] * np.array([litres_per_hour(each) for each in crafts])).sum(axis=-1)
    fuels = [each.given.fuel or Fuel() for each in crafts]
    return {name: rows[..., at] for at, name in enumerate(logbook.COLUMNS)} | {
        "fuel_litres": litres,
        "co2_kg": litres * np.array([fuel.co2_kg_per_litre for fuel in fuels]),
    }


def account_sums(model: Model, outcome: Outcome) -> Sums:
    """Each is [lifetime, account]. The farm's own account, the last, bears the fixed cost."""
    values = _totals(model, outcome) | {"turbine_failures": outcome.totals["failures"]}
    sums = sums_of(model, values, model.system.horizon.length_years)
    is_farm = np.arange(model.plan.accounts) == model.plan.accounts - 1
    fixed_cost, fixed_present_value = sums.fixed_cost * is_farm, sums.fixed_present_value * is_farm
    return replace(sums, fixed_cost=fixed_cost, fixed_present_value=fixed_present_value)


def lifetime_sums(model: Model, outcome: Outcome) -> Sums:
    """Each is [lifetime]."""
    system, failures = model.system, outcome.totals["failures"]
    horizon = system.horizon
    revenue, discount = _potential_revenue(model, outcome), _discount_factors(model)
    values: dict[str, np.ndarray | Array] = {
        **{name: by_account.sum(axis=1) for name, by_account in _totals(model, outcome).items()},
        **{name: value for name, value in outcome.at_end.items() if value.ndim == 1},
        "potential_mwh": potential_mwh(model, outcome).sum(axis=1),
        "potential_revenue": revenue.sum(axis=1),
        "potential_value": (revenue * discount).sum(axis=1) - system.capital_cost,
        "turbine_failures": failures[:, : len(system.turbine_repairs)].sum(axis=1),
    }
    if model.plan.has_spares:
        values["stock_value_days"] = (outcome.totals["part_days"] * model.tables.prices.part).sum(1)
    if system.assets:
        values["asset_failures"] = failures[:, len(system.turbine_repairs) :].sum(axis=1)
    if model.plan.has_crews and not system.shares("crews"):
        days = np.multiply(horizon.times_in_month, DAYS_IN_MONTH)
        technician_days = np.dot(system.pool.technicians, days)
        values["paid_slots"] = np.asarray(technician_days * system.pool.shift.hours * 2)
    if model.plan.crews.keeps_logbook:
        values |= {
            name: each.sum(axis=(1, 2)) for name, each in logbook_sums(model, outcome).items()
        }
    if system.towing:
        berth_days = system.towing.given.berths * horizon.days
        values["berth_share"] = values["berth_slots"] / (berth_days * SLOTS_PER_DAY)
    if capital := system.capital_cost:
        yearly = year_sums(model, outcome)
        values["discounted_cost"] = capital + (yearly.direct_cost * discount).sum(axis=1)
        values["discounted_mwh"] = (yearly.energy_mwh * discount).sum(axis=1)
    return sums_of(model, values, horizon.length_years)


def _totals(model: Model, outcome: Outcome) -> dict[str, Array]:
    """The kernel's sums by account, and the share of each account's work that is undone."""
    totals = outcome.totals
    if not model.plan.can_fall_behind:
        return totals
    undone = totals["overdue_jobs"]
    if model.plan.has_campaigns:
        undone = undone + totals["services_skipped"]
        # A service that is never done at all is undone, however late it falls due.
        undone = undone + (totals["services_done"] == 0) * (totals["services_due"] - undone).clip(0)
        is_valued = np.ones(model.plan.accounts)
        for account, campaign in enumerate(model.system.campaigns, len(model.system.repairs)):
            is_valued[account] = campaign.is_valued_if_undone
        undone = undone * is_valued
    return totals | {"undone_share": undone / model.system.jobs_expected}


def evaluate(metrics: Iterable[Metric], sums: Sums) -> Columns:
    return {each.name: each.formula(sums) for each in metrics if each.needs in sums}


def sums_of(
    model: Model, values: Mapping[str, np.ndarray | Array], years: float | np.ndarray
) -> Sums:
    fixed = fixed_costs(model)
    return Sums(
        values=cast(Columns, values),
        turbines=model.system.turbines,
        years=years,
        fixed_cost=fixed.sum() / model.system.horizon.length_years * years,
        fixed_present_value=fixed @ _discount_factors(model),
    )


def fixed_costs(model: Model) -> np.ndarray:
    """[year]"""
    factors = np.asarray(model.tables.money.cost_factor)[: model.system.years]
    factors = factors * model.system.horizon.year_shares
    return model.system.scenario.economics.fixed_cost_per_year * factors


def _discount_factors(model: Model) -> np.ndarray:
    return np.asarray(model.tables.money.discount_factor)[: model.system.years]


def year_sums(model: Model, outcome: Outcome) -> Sums:
    values = {name: each[:, : model.system.years] for name, each in outcome.by_year.items()}
    years = np.array(model.system.horizon.year_shares)
    sums = sums_of(model, values | {"potential_mwh": potential_mwh(model, outcome)}, years)
    return replace(sums, fixed_cost=fixed_costs(model))


def vessel_sums(outcome: Outcome, vessel: Transport) -> Columns:
    names = ["hired_days", "vessel_days", "worked_days", *["calls"] * bool(vessel.charter)]
    return cast(Columns, {each: outcome.at_end[each][:, vessel.index] for each in names})


def _potential_revenue(model: Model, outcome: Outcome) -> Array:
    """[lifetime, year], for the farm."""
    arrays, system = outcome.weather_years.__array_namespace__(), model.system
    table = model.potential_mwh @ system.prices_per_mwh.T * system.turbines
    table[:, -1] = model.last_potential_mwh @ system.prices_per_mwh[-1] * system.turbines
    return arrays.asarray(table)[outcome.weather_years[:, : system.years], np.arange(system.years)]


def potential_mwh(model: Model, outcome: Outcome, by_month: bool = False) -> Array:
    """[lifetime, year] or [lifetime, year, month], for the farm."""
    arrays, years = outcome.weather_years.__array_namespace__(), model.system.years
    table = np.stack([model.potential_mwh, model.last_potential_mwh])
    table = (table if by_month else table.sum(axis=2)) * model.system.turbines
    is_last = (np.arange(years) == years - 1).astype(int)
    return arrays.asarray(table)[is_last, outcome.weather_years[:, :years]]


def month_sums(model: Model, outcome: Outcome) -> Sums:
    """Each is [lifetime, month], for an average year."""
    times = np.array([each or 1 for each in model.system.horizon.times_in_month])
    values = {name: sums / times for name, sums in outcome.by_month.items()}
    potential = {"potential_mwh": potential_mwh(model, outcome, by_month=True).sum(axis=1) / times}
    return sums_of(model, {**values, **potential}, np.array(DAYS_IN_MONTH) / DAYS_PER_YEAR)


def year_and_account_sums(model: Model, outcome: Outcome) -> Sums:
    """Each is [lifetime, year × account]."""
    assert outcome.by_year_and_account is not None
    split = outcome.by_year_and_account[:, : model.system.years]
    values = {name: split[..., at].reshape(len(split), -1) for at, name in enumerate(HEADLINES)}
    fixed_cost = np.zeros(split.shape[1:3])
    fixed_cost[:, -1] = fixed_costs(model)
    years = np.repeat(model.system.horizon.year_shares, model.plan.accounts)
    return replace(sums_of(model, values, years), fixed_cost=fixed_cost.ravel())


def part_sums(model: Model, outcome: Outcome) -> Sums:
    """Each is [lifetime, stocked part]."""
    system, totals, parts = model.system, outcome.totals, model.system.part_accounts
    # Preventive work is booked to its component's account, and so is counted with its repairs.
    users = [
        [each for each in system.users[part] if each.part.name == part] for part in system.stocked
    ]
    takers = [system.account_of[each.name] for own in users for each in own]
    ends = np.cumsum([0, *map(len, users)])
    parts_per_repair = np.zeros(model.plan.accounts, int)
    parts_per_repair[: len(system.repairs)] = [each.parts_per_job for each in system.repairs]

    def of_takers(by_account: Array) -> Array:
        """Sum over each part's users. These are whole numbers, so running sums are exact."""
        running = by_account[:, np.array([0, *takers])].cumsum(axis=1)
        return running[:, ends[1:]] - running[:, ends[:-1]]

    demands = totals["failures"] + totals.get("replacements", 0) - totals.get("parts_passed", 0)
    fitted = demands + totals.get("open_repairs_without_parts", 0)
    values = {
        each.needs: totals[each.needs][:, parts] for each in PART_COLUMNS if each.needs in totals
    }
    values |= {
        "demands": of_takers(demands),
        "parts_demanded": of_takers(fitted * parts_per_repair),
        "minutes_part": of_takers(totals["minutes_part"]),
        "stock_value_days": values["part_days"] * model.tables.prices.part[parts],
    }
    if "other_parts" in totals:
        values["demands"] += totals["other_demands"][:, parts]
        values["parts_demanded"] += totals["other_parts"][:, parts]
    return sums_of(model, values, model.system.horizon.length_years)


def cash_by_month(model: Model, outcome: Outcome) -> Columns:
    """Each is [lifetime, calendar month], by item."""
    months = model.plan.budget_months
    economics, days = model.system.scenario.economics, np.zeros(months)
    factors = model.system.cost_factors
    for each in model.system.horizon.periods:
        if each.month < months:
            days[each.month] += (each.end_day - each.first_day) * factors[each.year]
    items = {name: np.asarray(cash)[:, :months] for name, cash in outcome.cash.items()}
    fixed = economics.fixed_cost_per_year * days / DAYS_PER_YEAR
    items["cost_fixed"] = np.broadcast_to(fixed, items["cost_repairs"].shape)
    return items


def end_days(model: Model, outcome: Outcome) -> np.ndarray | None:
    """[lifetime, job] for the oldest that `start` lists, with infinity for one that stays open."""
    listed = jobs_followed(model.system)
    if not (listed and model.plan.budget_months):
        return None
    slots = np.asarray(outcome.at_end["end_slots"])[:, :listed]
    days = slots / SLOTS_PER_DAY + model.system.day_start_hour / HOURS_PER_DAY
    return np.where(slots < NEVER, days, np.inf)


def jobs_followed(system: System) -> int:
    return min(sum(job.is_listed for job in system.open_jobs), MOST_JOBS_FOLLOWED)
