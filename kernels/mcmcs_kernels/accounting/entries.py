"""Every sum that a lifetime keeps, declared once. This file does not import JAX.

A kernel may book only what is declared here, and a metric may read only that. An entry whose
feature the scenario lacks takes no memory and no time.
"""

from collections.abc import Callable, Mapping
from enum import Enum
from functools import reduce
from operator import add
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from jax import Array

    from mcmcs_kernels.plan import Plan


class Feature(NamedTuple):
    description: str
    """What a scenario must have, in the manual's words."""
    is_in: Callable[["Plan"], object]


ALWAYS = Feature("", lambda plan: True)
SPARES = Feature("spares", lambda plan: plan.has_spares)
REPAIRABLES = Feature("repairable parts", lambda plan: plan.store and plan.store.has_repairables)
EMERGENCIES = Feature(
    "emergency orders", lambda plan: plan.store and plan.store.has_emergency_orders
)
SITE = Feature("a depot", lambda plan: plan.store and plan.store.is_site)
BORROWING = Feature("borrow_days", lambda plan: plan.store and plan.store.borrows)
ROAMING = Feature("transit_days", lambda plan: plan.portfolio and plan.sharing.roaming)
CREWS = Feature("crews", lambda plan: plan.has_crews)
MOBILISATION = Feature(
    "a charter or a mobilisation cost",
    lambda plan: plan.has_charters or plan.charters.has_seasonal_mobilisation,
)
HELICOPTER = Feature("a helicopter", lambda plan: plan.crews.has_helicopter)
FUEL = Feature("fuel", lambda plan: plan.crews.keeps_logbook)
PORT = Feature("a port", lambda plan: plan.port)
WARRANTY = Feature("a warranty", lambda plan: plan.warranty)
DAMAGES = Feature(
    "a warranty, on the contractor's side", lambda plan: plan.warranty and plan.warranty.is_a_cost
)
EXCLUSIONS = Feature("a warranty with exclusions", lambda plan: plan.books_counted_losses)
VISITS = Feature("a maintenance policy", lambda plan: plan.visits.in_use)
PREVENTIVE = Feature("preventive work", lambda plan: plan.visits.has_preventive or plan.defects)
DEFECTS = Feature("a defect that something looks for", lambda plan: plan.defects)
OTHER_PARTS = Feature(
    "a preventive.part, or a depot",
    lambda plan: (plan.defects and plan.defects.has_other_parts) or (plan.portfolio and plan.store),
)
SERIAL = Feature("a serial defect", lambda plan: plan.serial.defects)
RETROFITS = Feature("a retrofit", lambda plan: plan.serial.has_retrofits)
REFUNDS = Feature("a maker's warranty", lambda plan: plan.serial.has_refunds)
OPEN_JOBS = Feature("open jobs at the start", lambda plan: plan.jobs.has_open_at_start)
PLANNED = Feature(
    "planned work",
    lambda plan: plan.has_campaigns or PREVENTIVE.is_in(plan) or plan.serial.has_retrofits,
)
SERVICES = Feature("services or planned outages", lambda plan: plan.has_campaigns)
UNDONE_WORK = Feature("crews or services", lambda plan: plan.has_crews or plan.has_campaigns)
QUEUES = Feature("crews, services or a maintenance policy", lambda plan: plan.can_fall_behind)
PART_WAITS = Feature("spares or waits", lambda plan: plan.has_spares or plan.jobs.has_waits)
VESSEL_WAITS = Feature(
    "a charter, planned dispatch or waits",
    lambda plan: plan.has_charters or plan.has_planned_dispatch or plan.jobs.has_waits,
)
WEATHER_WAITS = Feature("crews or waits", lambda plan: plan.has_crews or plan.jobs.has_waits)


class Unit(Enum):
    """Direct cost is the sum of the entries in `MONEY`, and downtime of those in `MINUTES_DOWN`."""

    MONEY = "money"
    VALUE = "money that is not spent"
    MINUTES_DOWN = "turbine-minutes of downtime"
    MONEY_TOTAL = "money, apart from the items of direct cost"
    MWH = "MWh"
    COUNT = "count"
    DAYS = "days"
    HOURS = "hours"
    SLOTS = "half hours"
    SHARE = "share"
    LOSS = "turbine-hours or MWh, as a warranty measures availability"


Values = Mapping[str, "Array"]


class Entry(NamedTuple):
    name: str
    feature: Feature
    unit: Unit
    formula: Callable[[Values, Values], "Array"] | None = None
    """Takes the booked entries, with 0 for an unused one, and the `Prices` by field name."""

    @property
    def is_integer(self) -> bool:
        return self.unit in (Unit.MINUTES_DOWN, Unit.COUNT, Unit.DAYS, Unit.SLOTS)


BOOKED = (
    Entry("lost_mwh", ALWAYS, Unit.MWH),
    Entry("minutes_work", ALWAYS, Unit.MINUTES_DOWN),
    Entry("minutes_part", PART_WAITS, Unit.MINUTES_DOWN),
    Entry("minutes_mobilisation", VESSEL_WAITS, Unit.MINUTES_DOWN),
    Entry("minutes_weather", WEATHER_WAITS, Unit.MINUTES_DOWN),
    Entry("minutes_batch", VISITS, Unit.MINUTES_DOWN),
    Entry("minutes_off_shift", CREWS, Unit.MINUTES_DOWN),
    Entry("minutes_travel", CREWS, Unit.MINUTES_DOWN),
    Entry("minutes_crew", CREWS, Unit.MINUTES_DOWN),
    Entry("minutes_berth", PORT, Unit.MINUTES_DOWN),
    Entry("minutes_tow", PORT, Unit.MINUTES_DOWN),
    Entry("counted_loss", EXCLUSIONS, Unit.LOSS),
    Entry("port_calls", PORT, Unit.COUNT),
    Entry("berth_slots", PORT, Unit.SLOTS),
    Entry("cost_port", PORT, Unit.MONEY),
    Entry("technician_slots", CREWS, Unit.SLOTS),
    Entry("flights", HELICOPTER, Unit.COUNT),
    Entry("cost_staff", CREWS, Unit.MONEY),
    Entry("cost_vessel_hire", CREWS, Unit.MONEY),
    Entry("cost_mobilisation", MOBILISATION, Unit.MONEY),
    Entry("cost_fuel", FUEL, Unit.MONEY),
    Entry("cost_visits", VISITS, Unit.MONEY),
    Entry("planned_jobs", PLANNED, Unit.COUNT),
    Entry("cost_planned", PLANNED, Unit.MONEY),
    Entry("services_due", SERVICES, Unit.COUNT),
    Entry("services_skipped", SERVICES, Unit.COUNT),
    Entry("services_done", SERVICES, Unit.COUNT),
    Entry("skipped_services_value", UNDONE_WORK, Unit.VALUE),
    Entry("backlog_value", UNDONE_WORK, Unit.VALUE),
    Entry("overdue_jobs", QUEUES, Unit.COUNT),
    Entry("replacements", PREVENTIVE, Unit.COUNT),
    Entry("parts_passed", PREVENTIVE, Unit.COUNT),
    Entry("failures", ALWAYS, Unit.COUNT),
    Entry("serial_failures", SERIAL, Unit.COUNT),
    Entry("retrofits", RETROFITS, Unit.COUNT),
    Entry("cost_maker_refunds", REFUNDS, Unit.MONEY),
    Entry("found_by_service", DEFECTS, Unit.COUNT),
    Entry("found_by_monitor", DEFECTS, Unit.COUNT),
    Entry("warning_slots", DEFECTS, Unit.SLOTS),
    Entry("failures_prevented", DEFECTS, Unit.COUNT),
    Entry("races_lost", DEFECTS, Unit.COUNT),
    Entry("false_alarms", DEFECTS, Unit.COUNT),
    Entry("cost_monitoring", DEFECTS, Unit.MONEY),
    Entry("other_demands", OTHER_PARTS, Unit.COUNT),
    Entry("other_parts", OTHER_PARTS, Unit.COUNT),
    Entry("open_repairs", OPEN_JOBS, Unit.COUNT),
    Entry("open_repairs_without_parts", OPEN_JOBS, Unit.COUNT),
    Entry("orders", SPARES, Unit.COUNT),
    Entry("parts_ordered", SPARES, Unit.COUNT),
    Entry("part_days", SPARES, Unit.DAYS),
    Entry("owed_days", SPARES, Unit.DAYS),
    Entry("stockouts", SPARES, Unit.COUNT),
    Entry("penalties", SPARES, Unit.COUNT),
    Entry("parts_topped_up", SPARES, Unit.COUNT),
    Entry("scheduled_orders", SPARES, Unit.COUNT),
    Entry("emergency_orders", EMERGENCIES, Unit.COUNT),
    Entry("emergency_parts", EMERGENCIES, Unit.COUNT),
    Entry("workshop_repairs", REPAIRABLES, Unit.COUNT),
    Entry("shipments", SITE, Unit.COUNT),
    Entry("cost_shipping", SITE, Unit.MONEY),
    Entry("parts_borrowed", BORROWING, Unit.COUNT),
    Entry("moves", ROAMING, Unit.COUNT),
    Entry("cost_transit", ROAMING, Unit.MONEY),
)
"""The ledger's columns, which the kernels add to by account."""


def _repairs(booked: Values, prices: Values) -> "Array":
    return (booked["failures"] + booked["open_repairs"]) * prices["repair"]


def _parts_for_failures(booked: Values, prices: Values) -> "Array":
    fitted = booked["failures"] + booked["replacements"] - booked["parts_passed"]
    fitted += booked["open_repairs_without_parts"]
    return fitted * prices["unstocked_parts"] + booked["parts_ordered"] * prices["part"]


def _priced(name: str, feature: Feature, **price_by_count: str) -> Entry:
    def formula(booked: Values, prices: Values) -> "Array":
        return reduce(add, (booked[count] * prices[of] for count, of in price_by_count.items()))

    return Entry(name, feature, Unit.MONEY, formula)


PRICED = (
    Entry("cost_repairs", ALWAYS, Unit.MONEY, _repairs),
    Entry("cost_parts_unscheduled", ALWAYS, Unit.MONEY, _parts_for_failures),
    _priced("cost_parts_scheduled", SPARES, parts_topped_up="part"),
    _priced("cost_order_fees", SPARES, orders="order_fee", scheduled_orders="scheduled_order_fee"),
    _priced("cost_stockout_penalties", SPARES, penalties="penalty"),
    _priced("cost_holding", SPARES, part_days="holding_per_day"),
    _priced(
        "cost_emergency",
        EMERGENCIES,
        emergency_orders="emergency_fee",
        emergency_parts="emergency_surcharge",
    ),
    _priced("cost_workshop", REPAIRABLES, workshop_repairs="workshop"),
    Entry("cost_stock_credit", SPARES, Unit.MONEY),
    _priced("cost_helicopter", HELICOPTER, flights="flight"),
    Entry("cost_warranty", DAMAGES, Unit.MONEY),
)
"""Costs that follow from what was booked. Those without a formula are added by their own code."""

TOTALS = (
    Entry("downtime_hours", ALWAYS, Unit.HOURS),
    Entry("direct_cost", ALWAYS, Unit.MONEY_TOTAL),
    Entry("lost_revenue", ALWAYS, Unit.MONEY_TOTAL),
    Entry("present_value", ALWAYS, Unit.MONEY_TOTAL),
    Entry("undone_present_value", UNDONE_WORK, Unit.MONEY_TOTAL),
)

CLOSING = (
    Entry("open_jobs", ALWAYS, Unit.COUNT),
    Entry("end_slots", OPEN_JOBS, Unit.SLOTS),
    Entry("defect_rows", DEFECTS, Unit.COUNT),
    Entry("stock_position", SPARES, Unit.COUNT),
    Entry("lost_orders", SPARES, Unit.COUNT),
    Entry("hired_days", CREWS, Unit.DAYS),
    Entry("vessel_days", CREWS, Unit.DAYS),
    Entry("worked_days", CREWS, Unit.DAYS),
    Entry("calls", CREWS, Unit.COUNT),
    Entry("used_slots", CREWS, Unit.SLOTS),
    Entry("lost_promises", SPARES, Unit.COUNT),
    Entry("logbook", FUEL, Unit.HOURS),
    Entry("warranted_availability", WARRANTY, Unit.SHARE),
    Entry("breaches", WARRANTY, Unit.SHARE),
    Entry("capped_years", WARRANTY, Unit.SHARE),
    Entry("excluded_share", WARRANTY, Unit.SHARE),
    Entry("damages", WARRANTY, Unit.MONEY_TOTAL),
)
"""What is read from the state at the end of a lifetime, into `Outcome.at_end`."""

CASH = tuple(
    each
    for each in (*BOOKED, *PRICED)
    if each.unit is Unit.MONEY and each.name != "cost_stock_credit"
)
"""The costs that are paid out."""

HEADLINES = ("failures", "downtime_hours", "lost_mwh", "direct_cost", "lost_revenue")
"""The entries that are also kept by month and by year."""

_BY_NAME = {each.name: each for each in (*BOOKED, *PRICED, *TOTALS, *CLOSING)}


def entry(name: str) -> Entry:
    if name not in _BY_NAME:
        raise KeyError(f"'{name}' is not declared in {__name__}")
    return _BY_NAME[name]
