"""Which of a scenario's fields each formula accounts for, and which only in part.

A field is named by the class that declares it, and a class alone stands for all of its fields.
What is not named here is reported as left out, so a new key needs no entry until a formula
learns to use it.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from mcmcs._calendar import HOURS_PER_DAY


def _fields(owner: str, names: str) -> set[str]:
    return {f"{owner}.{name}" for name in names.split()}


_EVERYWHERE = {
    *_fields("TopLevel", "version name description assumptions farm turbine weather seasons"),
    *_fields("TopLevel", "components economics maintenance parts_list"),
    *_fields("Farm", "turbines years"),
    *("Turbine", "PowerCurve", "Weather", "PartsList", "TableFormat"),
    *_fields("Component", "rate_per_year life part_cost repair_cost remote preventive"),
    *_fields("Life", "scale_days shape starting_age_days wind_factor"),
    *_fields("Maintenance", "components batch_size visit_cost access_cost interval"),
    *_fields("Maintenance", "age_reduction imperfect_life"),
    *_fields("Interval", "days action"),
    *_fields("Economics", "currency price_per_mwh discount_rate capital_cost_per_kw"),
    *_fields("Economics", "price_per_mwh_from_year price_escalation_per_year"),
    *_fields("Component", "part parts_per_repair"),
    "Preventive.cost",
}
_REPAIR_TIMES = {
    *_fields("Job", "downtime_hours work"),
    *_fields("Component", "output_lost waits"),
    *_fields("Waits", "part_hours vessel_hours weather_hours"),
    *_fields("Work", "hours technicians vessel helicopter unbroken stays_stopped"),
}
_OPERATIONS = {
    *_fields("TopLevel", "assets services crews vessels helicopter"),
    *_fields("Service", "months every_years every_months first_year cost"),
    *_fields("Asset", "components groups units units_needed output_lost planned_outage"),
    *_fields("Crews", "count size cost_per_technician_year shift_start_hour shift_hours"),
    *_fields("Craft", "count max_wave_height_m max_wind_m_per_s travel_hours seats day_rate"),
    *_fields("Crews", "dispatch transfer_minutes stop_derated_turbines out_of_hours_pay_factor"),
    *_fields("Craft", "transfer_minutes shift_start_hour shift_hours closed_months"),
    *("Craft.max_wave_height_by_period", "WaveLimits", "Craft.min_visibility_km"),
    *_fields("Vessel", "round_the_clock charter"),
    *_fields("Charter", "days mobilisation_days mobilisation_cost request_threshold"),
    *("Charter.start_dates", "Date", "TopLevel.layout", "Asset.rates_per_km"),
    *_fields("Layout", "file columns nodes notes"),
    *_fields("Node", "id kind feeds cable length_km"),
    *("Farm.distance_km", "Craft.distance_km", "Craft.speed_knots", "Crews.rotation", "Rotation"),
    *("Crews.travel_hours", "Helicopter.cost_per_flight_hour", "Economics.fixed_cost_per_year"),
}
_STORE = {
    "TopLevel.spares",
    *_fields("StockRule", "max_stock max_stock_beta lead_time_days holding_cost_per_day"),
    *_fields("Spares", "beta_basis monthly_top_up parts"),
    *_fields("Part", "stocked price"),
    "StockRule.holding_share_per_year",
}
_TOTALS = _EVERYWHERE | _REPAIR_TIMES | _OPERATIONS
_DELAY_TIME = {
    *_fields("Component", "defect"),
    *_fields("Defect", "warning_days share monitoring"),
    *_fields("Preventive", "takes_part part"),
    *_fields("Service", "finds longest_interval_months"),
    *("Monitoring", "FalseAlarm"),
}


class Coverage(NamedTuple):
    covers: set[str]
    """What the formula uses, or what cannot change its result."""
    concerns: tuple[str, ...] = ()
    """The only classes whose fields bear on it. All, if empty."""


COVERAGE = {
    "spells": Coverage(_TOTALS, ("Weather",)),
    "access": Coverage(_TOTALS, ("Work", "Crews", "Craft", "Vessel", "Charter", "Component")),
    "subsystems": Coverage(_TOTALS),
    "storm_cycle": Coverage(_TOTALS),
    "stock": Coverage(
        _TOTALS | _STORE,
        ("TopLevel", "Farm", "Component", "Life", "Maintenance", "StockRule", "Part", "Spares"),
    ),
    "batches": Coverage(_EVERYWHERE | _REPAIR_TIMES),
    "intervals": Coverage(_EVERYWHERE | _REPAIR_TIMES),
    "defects": Coverage(_TOTALS | _DELAY_TIME),
    "inspections": Coverage(_TOTALS | _DELAY_TIME),
}


class Simplification(NamedTuple):
    """A field that some formulas use, but not as the simulation does."""

    fields: str
    formulas: str
    text: str
    applies: Callable[[Any], Any] = bool
    """To the field's value."""


def _varies(value: Any) -> bool:
    return value is not None and not isinstance(value, int | float)


def _always(value: Any) -> bool:
    return True


_SUMS, _POLICIES = "subsystems storm_cycle", "batches intervals"
_DEFECTS = "defects inspections"
_RATES = "Component.rate_per_year Life.wind_factor"
SIMPLIFICATIONS = (
    Simplification("Crews.count", "access subsystems", "no job queues for technicians", _always),
    Simplification("Crews.count", "storm_cycle", "only its mean counts", _varies),
    Simplification(
        "Crews.shift_hours", "access", "windows run day and night", lambda h: h < HOURS_PER_DAY
    ),
    Simplification(
        "Crews.dispatch", _SUMS, "a team moves on as soon as it is done", lambda v: v == "planned"
    ),
    Simplification("Crews.out_of_hours_pay_factor", _SUMS, "nights cost no more than days"),
    Simplification("Craft.closed_months", f"access {_SUMS}", "jobs do not wait for their end"),
    Simplification(
        "Work.vessel", f"access {_SUMS}", "only the first counts", lambda v: isinstance(v, list)
    ),
    Simplification("Work.stays_stopped", "storm_cycle", "only hours of work stop a turbine"),
    Simplification("Craft.count", f"access {_SUMS}", "there is always room aboard"),
    Simplification(
        *("TopLevel.vessels", "storm_cycle"),
        "the weather is the same all year, no storm interrupts the catch-up, and a storm has no "
        "more wind than a calm",
    ),
    Simplification("TopLevel.layout", _SUMS, "outages of sections in series never overlap"),
    Simplification("Vessel.charter", "access", "the vessel is at hand"),
    Simplification("Charter.days", _SUMS, "one charter clears every job"),
    Simplification(
        "Work.unbroken", "access", "work that may be split takes one visit", lambda v: not v
    ),
    Simplification("Work.unbroken", "storm_cycle", "all work may be split"),
    Simplification("Work.hours", "access subsystems", "only its mean counts", _varies),
    Simplification(
        "Work.helicopter",
        f"access {_SUMS}",
        "it flies only in bad weather",
        lambda how: isinstance(how, str),
    ),
    Simplification("Work.helicopter", _SUMS, "even a job of several days takes one visit by air"),
    Simplification("TopLevel.services", "storm_cycle", "they take no crew from repairs"),
    Simplification("Service.months", "subsystems", "it loses the power of their whole seasons"),
    Simplification(_RATES, "access subsystems", "only each season's mean counts", _varies),
    Simplification(
        _RATES, f"storm_cycle stock {_POLICIES} {_DEFECTS}", "only the year's mean counts", _varies
    ),
    Simplification(
        *("Component.output_lost Asset.output_lost", f"storm_cycle {_POLICIES}"),
        *("derating loses nothing", lambda share: share < 1),
    ),
    Simplification(
        "Economics.price_per_mwh",
        f"{_SUMS} batches {_DEFECTS}",
        "only the mean price counts",
        _varies,
    ),
    Simplification(
        "Economics.price_per_mwh_from_year Economics.price_escalation_per_year",
        *(f"{_SUMS} batches {_DEFECTS}", "only the mean price counts"),
    ),
    Simplification(
        "Component.parts_per_repair", "stock", "parts go one at a time", lambda n: n > 1
    ),
    Simplification(
        "Component.life", f"stock batches {_DEFECTS}", "failures come at a constant rate"
    ),
    Simplification("Life.starting_age_days", _POLICIES, "costs are for the long run"),
    Simplification("Component.life", _POLICIES, "costs are for the long run, not for farm.years"),
    Simplification(
        "Job.downtime_hours Job.work Component.waits", _POLICIES, "repairs take no time"
    ),
    Simplification(
        "Maintenance.batch_size", "intervals", "each failure has its own visit", lambda n: n > 1
    ),
    Simplification("Maintenance.interval", "batches", "there is no preventive work"),
    Simplification("Maintenance.interval", "stock", "only failures take parts"),
    Simplification("Maintenance.interval", "storm_cycle", "preventive work stops no turbine"),
    Simplification(
        "TopLevel.crews TopLevel.vessels TopLevel.helicopter",
        *(_DEFECTS, "they delay only repairs, no job queues for them, and they cost nothing"),
    ),
    Simplification("TopLevel.services", _DEFECTS, "each is done on the day that it opens"),
    Simplification("TopLevel.services", "inspections", "their only use is to find defects"),
)
