"""Cao's stock rule for a scenario's parts."""

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR
from mcmcs._scenario.plant import Waits
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.formulas.logistics import shortage_hours, stock_needed
from mcmcs._studies.estimate.result import FormulaResult
from mcmcs._system.durations import mean_hours

_MONTH_HOURS = HOURS_PER_YEAR / 12


def stock_section(farm: FarmAtSite, confidence: float) -> FormulaResult | None:
    """For the stocked parts, or without a `spares` section for all that have a price."""
    system, has_store = farm.system, farm.system.scenario.spares is not None
    highest = dict(zip(system.stocked, system.stock_levels[:, 0].max(axis=1).tolist(), strict=True))
    rows = []
    for name, part in system.parts.items():
        # The rule leaves out defects, and so a part that only their preventive work takes.
        users, terms = [user for user in system.users[name] if user.part is part], part.stock
        per_year = sum(user.exposure * farm.rate_in(user) * user.parts_per_job for user in users)
        if not (per_year and (terms if has_store else part.price)):
            continue
        waits = users[0].waits or Waits()
        lead_hours = (
            terms.lead_time.mean_days * HOURS_PER_DAY if terms else mean_hours(waits.part_hours)
        )
        period_hours = _MONTH_HOURS if terms and terms.has_top_up else max(lead_hours, _MONTH_HOURS)
        demand = per_year * period_hours / HOURS_PER_YEAR
        needed = stock_needed(demand, confidence)
        row = {
            "part": name,
            "period_days": period_hours / HOURS_PER_DAY,
            "demand": demand,
            "stock_needed": needed,
        }
        if terms:
            row["scenario_stock"] = highest[name]
            row["holding_cost_per_year"] = needed * terms.holding_cost_per_day * DAYS_PER_YEAR
            row["shortage_hours_per_year"] = shortage_hours(per_year, lead_hours, confidence)
        rows.append(row)
    return FormulaResult("stock", rows) if rows else None
