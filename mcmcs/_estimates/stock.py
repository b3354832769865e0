"""Cao's stock rule for a scenario's parts."""

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR
from mcmcs._estimates.farm_at_site import FarmAtSite
from mcmcs._estimates.formulas.logistics import shortage_hours, stock_needed
from mcmcs._estimates.result import FormulaResult
from mcmcs._physics.durations import mean_hours
from mcmcs._physics.stock_levels import stock_levels
from mcmcs._scenario.store import StockRule

_MONTH_HOURS = HOURS_PER_YEAR / 12


def stock_section(farm: FarmAtSite, confidence: float) -> FormulaResult | None:
    """For the stocked parts, or without a `spares` section for all that have a price."""
    spares, rules = farm.scenario.spares, farm.scenario.stock_rules()
    levels = stock_levels(farm.scenario, farm.climate.daily_wind_m_per_s)
    rows = []
    for failure in farm.failures:
        is_part = failure.name in rules if spares else failure.component.part_cost > 0
        if not (is_part and failure.rate_per_year.any()):
            continue
        rule, waits = rules.get(failure.name, StockRule()), failure.component.waits
        lead_hours: float = (rule.lead_time_days or 0) * HOURS_PER_DAY
        if waits and not spares:
            lead_hours = mean_hours(waits.part_hours)
        is_monthly = spares is not None and spares.monthly_top_up
        period_hours = _MONTH_HOURS if is_monthly else max(lead_hours, _MONTH_HOURS)
        per_year = failure.copies * failure.rate_in(farm.climate.year)
        demand = per_year * period_hours / HOURS_PER_YEAR
        needed = stock_needed(demand, confidence)
        row = {
            "part": failure.name,
            "period_days": period_hours / HOURS_PER_DAY,
            "demand": demand,
            "stock_needed": needed,
        }
        if spares:
            row["scenario_stock"] = int(levels[failure.name][0].max())
            row["holding_cost_per_year"] = (
                needed * farm.scenario.holding_cost_per_day(failure.name, rule) * DAYS_PER_YEAR
            )
            row["shortage_hours_per_year"] = shortage_hours(per_year, lead_hours, confidence)
        rows.append(row)
    return FormulaResult("stock", rows) if rows else None
