"""Every metric and every column of the breakdowns, in the order in which results list them."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_YEAR, SLOTS_PER_DAY
from mcmcs._metrics.declaration import Group, Metric
from mcmcs._metrics.sums import Sums

if TYPE_CHECKING:
    import numpy as np

_MONEY_PER_YEAR = "{currency} per year"


def _share_left(lost: "np.ndarray", whole: "np.ndarray | float") -> "np.ndarray":
    return (1 - lost / (whole + 1e-300)).clip(0, 1)


def _levelised_cost(sums: Sums) -> "np.ndarray":
    """Not a number for a lifetime that made no energy."""
    energy_mwh = sums["discounted_mwh"]
    arrays = energy_mwh.__array_namespace__()
    return sums["discounted_cost"] / arrays.where(energy_mwh > 1e-6, energy_mwh, arrays.nan)


def _cost(
    item: str,
    label: str,
    formula: Callable[[Sums], "np.ndarray"] | None = None,
    aliases: tuple[str, ...] = (),
    meaning: str = "",
) -> Metric:
    """The ledger's entry `cost_ITEM`, unless a formula gives the amount."""
    entry = f"cost_{item}"
    return Metric(
        *(f"{entry}_per_year", label, _MONEY_PER_YEAR, ",.0f"),
        needs="direct_cost" if formula else entry,
        formula=lambda sums: (formula(sums) if formula else sums[entry]) / sums.years,
        group=Group.COST,
        item=item,
        aliases=aliases,
        meaning=meaning,
    )


def _cause(item: str, label: str) -> Metric:
    entry = f"minutes_{item}"
    return Metric(
        *(f"downtime_{item}_hours_per_turbine_year", label, "hours per turbine-year", ",.1f"),
        needs=entry,
        formula=lambda sums: sums[entry] / 60 / sums.turbine_years,
        group=Group.DOWNTIME,
        item=item,
    )


def _per_year(name: str, label: str, entry: str, meaning: str = "", form: str = ",.1f") -> Metric:
    return Metric(
        name, label, "per year", form, entry, lambda sums: sums[entry] / sums.years, meaning
    )


def _share(name: str, label: str, entry: str, meaning: str, form: str = ".2%") -> Metric:
    return Metric(name, label, "", form, entry, lambda sums: sums[entry], meaning)


def _value(entry: str, label: str, meaning: str, prefix: str = "") -> Metric:
    return Metric(
        *(f"{prefix}{entry}_per_year", label, _MONEY_PER_YEAR, ",.0f", entry),
        formula=lambda sums: sums[entry] / sums.years,
        meaning=meaning,
    )


_HEADLINES = (
    Metric(
        *("availability_time", "Availability by time", "", ".2%"),
        needs="downtime_hours",
        formula=lambda s: _share_left(s["downtime_hours"], s.turbine_years * HOURS_PER_YEAR),
        meaning="Share of turbine-hours in which a turbine has not lost all of its output",
        group=Group.HEADLINE,
    ),
    Metric(
        *("availability_energy", "Availability by energy", "", ".2%"),
        needs="potential_mwh",
        formula=lambda s: _share_left(s["lost_mwh"], s["potential_mwh"]),
        meaning="Energy made, as a share of what turbines that never stopped would make",
        group=Group.HEADLINE,
    ),
    Metric(
        *("failures_per_turbine_year", "Failures", "per turbine-year", ",.3f"),
        needs="turbine_failures",
        formula=lambda s: s["turbine_failures"] / s.turbine_years,
        meaning="Failures of turbine components, remote resets included",
        group=Group.HEADLINE,
    ),
    Metric(
        *("energy_mwh_per_turbine_year", "Energy", "MWh per turbine-year", ",.0f"),
        needs="potential_mwh",
        formula=lambda s: s.energy_mwh / s.turbine_years,
        meaning="Energy made",
        group=Group.HEADLINE,
    ),
    Metric(
        *("lost_mwh_per_turbine_year", "Lost energy", "MWh per turbine-year", ",.1f"),
        needs="lost_mwh",
        formula=lambda s: s["lost_mwh"] / s.turbine_years,
        meaning="Energy that stopped and derated turbines would have made",
        group=Group.HEADLINE,
    ),
    Metric(
        *("cost_per_turbine_year", "Total cost", "{currency} per turbine-year", ",.0f"),
        needs="direct_cost",
        formula=lambda s: s.total_cost / s.turbine_years,
        meaning="Every cost item, lost revenue included",
        group=Group.HEADLINE,
    ),
    Metric(
        *("direct_cost_per_year", "Direct cost", _MONEY_PER_YEAR, ",.0f"),
        needs="direct_cost",
        formula=lambda s: s.direct_cost / s.years,
        meaning="Every cost item except lost revenue",
        group=Group.HEADLINE,
    ),
    Metric(
        *("lcoe_per_mwh", "Levelised cost", "{currency} per MWh", ",.2f"),
        needs="discounted_cost",
        formula=_levelised_cost,
        meaning="Capital and discounted direct cost, over the discounted energy of a whole life",
        group=Group.HEADLINE,
    ),
)

_COSTS = (
    _cost(
        "parts_scheduled",
        "Opening stock and top-ups",
        meaning="The parts on the shelf on the first day, and those of any monthly top-up",
    ),
    _cost(
        "parts_unscheduled",
        "Parts bought as needed",
        meaning="All other parts, including those that are not stocked",
    ),
    _cost("order_fees", "Order fees"),
    _cost("stockout_penalties", "Stock-out penalties"),
    _cost("holding", "Holding stock"),
    _cost("emergency", "Emergency surcharges"),
    _cost("workshop", "Workshop repairs"),
    _cost("shipping", "Shipping to sites", meaning="Their fees for orders and for loans"),
    _cost(
        "stock_credit",
        "Credit for closing stock",
        meaning="It is spread over the years. A running farm has it for the change in its stock",
    ),
    _cost("repairs", "Repairs"),
    _cost("planned", "Planned work"),
    _cost("monitoring", "Condition monitoring"),
    _cost("visits", "Visits"),
    _cost("staff", "Technicians"),
    _cost("vessel_hire", "Vessel hire"),
    _cost("mobilisation", "Vessel mobilisation"),
    _cost("transit", "Moves between farms"),
    _cost("fuel", "Fuel"),
    _cost("helicopter", "Helicopter", aliases=("helicopter_cost_per_year",)),
    _cost("port", "Port"),
    _cost("warranty", "Warranty damages"),
    _cost("maker_refunds", "Refunds by the maker", meaning="They are negative"),
    _cost("fixed", "Fixed costs", lambda s: 0 * s["direct_cost"] + s.fixed_cost),
    _cost("lost_revenue", "Lost revenue", lambda s: s["lost_revenue"]),
)

_CAUSES = (
    _cause("part", "Waiting for a part"),
    _cause("batch", "Waiting for more failures"),
    _cause("crew", "Waiting for a crew"),
    _cause("mobilisation", "Waiting for a vessel"),
    _cause("berth", "Waiting for a berth"),
    _cause("weather", "Waiting for weather"),
    _cause("off_shift", "Outside working hours"),
    _cause("travel", "Travel"),
    _cause("tow", "Towing"),
    _cause("work", "Repair and service time"),
)

_STOCKOUTS = _per_year("stockouts_per_year", "Stock-outs", "stockouts", form=",.2f")
_ORDERS = _per_year("unscheduled_orders_per_year", "Unscheduled orders", "orders")
_EMERGENCY_ORDERS = _per_year(
    *("emergency_orders_per_year", "Emergency orders", "emergency_orders"),
    meaning="These are among the unscheduled orders too",
    form=",.2f",
)
_WORKSHOP_REPAIRS = _per_year(
    "workshop_repairs_per_year", "Workshop repairs", "workshop_repairs", form=",.2f"
)
_SHIPMENTS = _per_year(
    "shipments_per_year", "Shipments", "shipments", "Sites' orders from the depot"
)
_BORROWED = _per_year("parts_borrowed_per_year", "Parts borrowed", "parts_borrowed", form=",.2f")
_STOCK_VALUE = Metric(
    *("stock_value", "Mean stock value", "{currency}", ",.0f"),
    needs="stock_value_days",
    formula=lambda s: s["stock_value_days"] / s.years / DAYS_PER_YEAR,
    meaning="Of the parts on hand, at their first year's prices",
)
_MEAN_STOCK = Metric(
    *("mean_stock", "Mean stock", "", ",.2f"),
    needs="part_days",
    formula=lambda s: s["part_days"] / s.years / DAYS_PER_YEAR,
)

_WARRANTED = _share(
    *("warranty_availability", "Availability under the warranty", "warranted_availability"),
    meaning="With its exclusions. For a lifetime, it is the mean over the years of the term",
)
_BREACH = _share(
    *("warranty_breach_chance", "Chance of a breach in a year", "breaches"),
    meaning="Share of the term's years that fall short of the level",
    form=".1%",
)
_WARRANTY = (
    _WARRANTED,
    _BREACH,
    Metric(
        *("warranty_any_breach_chance", "Chance of any breach", "", ".1%"),
        needs="breaches",
        formula=lambda s: (s["breaches"] > 0) * 1.0,
        meaning="That at least one year of the term falls short",
    ),
    _value(
        *("damages", "Damages paid to the owner"),
        "Spread over the farm's whole life. They are in the total cost only for the contractor",
        prefix="warranty_",
    ),
    _share(
        *("warranty_cap_chance", "Chance of reaching the cap in a year", "capped_years"),
        meaning="Share of the term's years in which the cap cuts the damages",
        form=".1%",
    ),
    _share(
        *("warranty_excluded_share", "Losses that the warranty excludes", "excluded_share"),
        meaning="As a share of all the term's turbine-hours, or of its potential energy",
    ),
)

DEFECT_METRICS = tuple(
    _per_year(f"{name}_per_year", label, entry, meaning, ",.3f")
    for name, label, entry, meaning in (
        ("defects_found_by_service", "Defects found by a service", "found_by_service", ""),
        ("defects_found_by_monitor", "Defects found by a monitor", "found_by_monitor", ""),
        ("failures_prevented", "Failures prevented", "failures_prevented", "Defects cured in time"),
        ("races_lost", "Races lost", "races_lost", "Preventive jobs that a failure overtook"),
        ("false_alarms", "False alarms", "false_alarms", ""),
    )
)
_WARNING_DAYS = Metric(
    *("warning_days_per_year", "Days of warning", "per year", ",.1f"),
    needs="warning_slots",
    formula=lambda s: s["warning_slots"] / SLOTS_PER_DAY / s.years,
    meaning="From each finding to its failure, had nothing been done, summed over the defects",
)
MEAN_WARNING = Metric(
    *("mean_warning_days", "Warning left", "days", ",.0f"),
    needs="warning_slots",
    formula=lambda s: (
        s["warning_slots"] / SLOTS_PER_DAY / (s["found_by_service"] + s["found_by_monitor"])
    ),
    meaning="The same for each defect that was found",
)
"""A column of `by_component` that is a ratio of means."""

CRAFT_COLUMNS = (
    Metric(
        *("hours_at_sea", "Time at sea", "craft-hours", ",.0f"),
        needs="hours_sailing",
        formula=lambda s: s["hours_sailing"] + s["hours_on_site"],
        meaning="Sailing, flying or at the farm",
    ),
    Metric(
        *("hours_sailing", "Time on passage", "craft-hours", ",.0f"),
        needs="hours_sailing",
        formula=lambda s: s["hours_sailing"],
        meaning="The part of that which is spent sailing, towing or flying",
    ),
    Metric(
        *("transfers", "Transfers", "", ",.0f"),
        needs="transfers",
        formula=lambda s: s["transfers"],
        meaning="Times that a team is set down, to be fetched again",
    ),
    Metric("fuel_litres", "Fuel", "litres", ",.0f", "fuel_litres", lambda s: s["fuel_litres"]),
    Metric("co2_tonnes", "CO₂", "tonnes", ",.0f", "co2_kg", lambda s: s["co2_kg"] / 1000),
)
"""The columns of `by_year_and_craft`."""


def _yearly(column: Metric) -> Metric:
    return replace(
        column,
        name=f"{column.name}_per_year",
        unit=f"{column.unit} per year".strip(),
        formula=lambda sums: column.formula(sums) / sums.years,
    )


_OTHERS = (
    Metric(
        *("present_value", "Present value of total cost", "{currency}", ",.0f"),
        needs="present_value",
        formula=lambda s: s.present_value,
        meaning="The farm's total cost over its whole life, discounted to the first day",
    ),
    Metric(
        *("cash_per_year", "Cash", _MONEY_PER_YEAR, ",.0f"),
        needs="direct_cost",
        formula=lambda s: s.cash / s.years,
        meaning="What is paid out: the direct cost, without the credit for closing stock",
    ),
    Metric(
        *("revenue_per_year", "Revenue", _MONEY_PER_YEAR, ",.0f"),
        needs="potential_revenue",
        formula=lambda s: (s["potential_revenue"] - s["lost_revenue"]) / s.years,
        meaning="The energy made, at the price of its month",
    ),
    Metric(
        *("net_present_value", "Net present value", "{currency}", ",.0f"),
        needs="potential_value",
        formula=lambda s: s.net_present_value,
        meaning="Revenue less direct cost, discounted to the first day, less a new farm's capital",
    ),
    _per_year("asset_failures_per_year", "Failures of assets", "asset_failures", form=",.3f"),
    _per_year(
        *("serial_failures_per_year", "Failures from serial defects", "serial_failures"),
        meaning="These are among the failures too",
        form=",.3f",
    ),
    *DEFECT_METRICS,
    _per_year("retrofits_per_year", "Retrofits done", "retrofits", form=",.2f"),
    _STOCKOUTS,
    _ORDERS,
    _EMERGENCY_ORDERS,
    _WORKSHOP_REPAIRS,
    _SHIPMENTS,
    _BORROWED,
    _STOCK_VALUE,
    _per_year(
        *("planned_jobs_per_year", "Planned jobs", "planned_jobs"),
        meaning="All the jobs that were opened, apart from repairs",
    ),
    _per_year(
        *("services_due_per_year", "Services due", "services_due"),
        meaning="Services and planned outages that fell due",
    ),
    _per_year("services_done_per_year", "Services done", "services_done", "Those finished"),
    _per_year(
        *("services_skipped_per_year", "Services skipped", "services_skipped"),
        meaning="Those that fell due while the one before was still open",
    ),
    _per_year("helicopter_flights_per_year", "Helicopter flights", "flights", "Return flights"),
    _per_year("vessel_moves_per_year", "Moves of shared vessels", "moves", form=",.2f"),
    *map(_yearly, CRAFT_COLUMNS),
    _per_year("port_calls_per_year", "Turbines towed to port", "port_calls", form=",.2f"),
    _share(
        *("berth_utilisation", "Berths in use", "berth_share"),
        meaning="Share of the time for which a turbine lies at a berth",
        form=".1%",
    ),
    Metric(
        *("crew_utilisation", "Crews in use", "", ".1%"),
        needs="paid_slots",
        formula=lambda s: s["technician_slots"] / s["paid_slots"].clip(min=1),
        meaning="Technician-hours worked, as a share of those in the shifts",
    ),
    Metric(
        *("vessel_{vessel}_days_per_year", "Hire of {vessel}", "vessel-days per year", ",.1f"),
        needs="vessel_days",
        formula=lambda s: s["vessel_days"] / s.years,
        group=Group.VESSEL,
    ),
    Metric(
        *("vessel_{vessel}_utilisation", "Use of {vessel}", "", ".1%"),
        needs="worked_days",
        formula=lambda s: s["worked_days"] / s["hired_days"].clip(min=1),
        meaning="Share of the days on hire that saw work",
        group=Group.VESSEL,
    ),
    Metric(
        *("vessel_{vessel}_charters_per_year", "Charters of {vessel}", "per year", ",.2f"),
        needs="calls",
        formula=lambda s: s["calls"] / s.years,
        meaning="Only for a vessel that has a charter",
        group=Group.VESSEL,
    ),
    Metric(
        *("backlog_jobs", "Jobs open at the end", "", ",.1f"),
        needs="open_jobs",
        formula=lambda s: s["open_jobs"] * 1.0,
        meaning="Jobs still open at the end of the lifetime",
    ),
    _value(
        *("skipped_services_value", "Value of skipped services"),
        "What they would have cost, in materials, wages, hire and lost revenue",
    ),
    _value(
        *("backlog_value", "Value of the backlog"),
        "What finishing the work that is open at the end would cost, spread over the years",
    ),
    Metric(
        *("cost_with_undone_work_per_turbine_year", "Total cost with undone work"),
        *("{currency} per turbine-year", ",.0f"),
        needs="backlog_value",
        formula=lambda s: (s.total_cost + s.undone_work) / s.turbine_years,
        meaning="Total cost and those two values. Plans are ranked and tuned by it",
    ),
    Metric(
        *("present_value_with_undone_work", "Present value with undone work", "{currency}", ",.0f"),
        needs="undone_present_value",
        formula=lambda s: s.present_value + s["undone_present_value"],
        meaning="Each of those values is discounted from the year in which the work was left",
    ),
    Metric(
        *("net_present_value_with_undone_work", "Net present value with undone work"),
        *("{currency}", ",.0f"),
        needs="undone_present_value",
        formula=lambda s: s.net_present_value - s["undone_present_value"],
        meaning="Plans of different length or size are ranked by it",
    ),
    _share(
        *("work_undone_share", "Work skipped or overdue", "undone_share"),
        meaning="As a share of each component's or service's jobs. The farm's is the sum of those",
        form=".1%",
    ),
)

METRICS = {each.name: each for each in (*_HEADLINES, *_COSTS, *_CAUSES, *_OTHERS)}
"""Those of which each lifetime has one value."""
METRICS |= {each.name: replace(each, group=Group.WARRANTY) for each in _WARRANTY}
HEADLINE_METRICS = tuple(each.name for each in _HEADLINES)
WARRANTY_METRICS = tuple(each.name for each in _WARRANTY)
PLAN_METRICS = (*HEADLINE_METRICS, "warranty_breach_chance", "warranty_damages_per_year")
"""Those that are shown side by side when plans are compared."""
COST_ITEMS = {each.item: each for each in _COSTS}
DOWNTIME_CAUSES = {each.item: each for each in _CAUSES}

COMPONENT_COLUMNS = (
    _per_year("failures_per_year", "Failures", "failures", form=",.3f"),
    METRICS["failures_per_turbine_year"],
    Metric(
        *("downtime_hours_per_turbine_year", "Downtime", "hours per turbine-year", ",.1f"),
        needs="downtime_hours",
        formula=lambda s: s["downtime_hours"] / s.turbine_years,
    ),
    METRICS["lost_mwh_per_turbine_year"],
    METRICS["direct_cost_per_year"],
    Metric(
        *("cost_per_year", "Total cost", _MONEY_PER_YEAR, ",.0f"),
        needs="direct_cost",
        formula=lambda s: s.total_cost / s.years,
    ),
    _STOCKOUTS,
    _MEAN_STOCK,
    METRICS["work_undone_share"],
    *DEFECT_METRICS,
    _WARNING_DAYS,
)
"""The columns of `by_component`."""

PART_COLUMNS = (
    _per_year("demands_per_year", "Demands", "demands", "Jobs that take the part", ",.3f"),
    _per_year("parts_used_per_year", "Parts used", "parts_demanded", form=",.3f"),
    _STOCKOUTS,
    Metric(
        *("backorders", "Backorders", "", ",.3f"),
        needs="owed_days",
        formula=lambda s: s["owed_days"] / s.years / DAYS_PER_YEAR,
        meaning="Mean number of parts that jobs are owed",
    ),
    Metric(
        *("stockout_downtime_hours_per_year", "Downtime from stock-outs"),
        *("turbine-hours per year", ",.1f"),
        needs="minutes_part",
        formula=lambda s: s["minutes_part"] / 60 / s.years,
        meaning="Downtime with the cause `part`, of all the components that take the part",
    ),
    _MEAN_STOCK,
    _STOCK_VALUE,
    _ORDERS,
    _EMERGENCY_ORDERS,
    _WORKSHOP_REPAIRS,
    _SHIPMENTS,
    _BORROWED,
)
"""The columns of `by_part` of which each lifetime has a value."""

PART_RATIOS = (
    Metric(
        *("fill_rate", "Fill rate", "", ".1%"),
        needs="demands",
        formula=lambda s: 1 - s["stockouts"] / s["demands"],
        meaning="Share of the demands that are met in full from stock on hand",
    ),
    Metric(
        *("mean_wait_days", "Mean wait", "days", ",.2f"),
        needs="parts_demanded",
        formula=lambda s: s["owed_days"] / s["parts_demanded"],
        meaning="For each part used, those that were in stock included",
    ),
)
"""Its other columns. They are ratios of means, since a lifetime may have no demand at all."""

PERIOD_COLUMNS = (
    METRICS["availability_time"],
    METRICS["availability_energy"],
    Metric("failures", "Failures", "", ",.1f", "failures", lambda s: s["failures"]),
    Metric("energy_mwh", "Energy", "MWh", ",.0f", "potential_mwh", lambda s: s.energy_mwh),
    Metric("lost_mwh", "Lost energy", "MWh", ",.0f", "lost_mwh", lambda s: s["lost_mwh"]),
    Metric(
        "direct_cost", "Direct cost", "{currency}", ",.0f", "direct_cost", lambda s: s.direct_cost
    ),
    Metric("cost", "Total cost", "{currency}", ",.0f", "direct_cost", lambda s: s.total_cost),
    _WARRANTED,
    _BREACH,
    Metric("warranty_damages", "Damages", "{currency}", ",.0f", "damages", lambda s: s["damages"]),
)
"""The columns of `by_month` and `by_year`."""

YEAR_AND_COMPONENT_COLUMNS = (
    *(
        each
        for each in PERIOD_COLUMNS
        if each.name in ("failures", "lost_mwh", "direct_cost", "cost")
    ),
    *(each for each in COMPONENT_COLUMNS if each.needs == "downtime_hours"),
)
"""The columns of `by_year_and_component`."""

SHARED_COST = Metric(
    *("shared_cost", "Share of the common costs", _MONEY_PER_YEAR, ",.0f"),
    needs="shared_cost",
    formula=lambda s: s["shared_cost"] / s.years,
    meaning="Of the depot and of shared crews, craft and port. It is in the farm's other costs too",
)
"""A column of `by_farm`, which also has those of `by_year` and each metric but the vessels'."""

_BY_NAME = {
    name: each
    for each in (
        *METRICS.values(),
        *COMPONENT_COLUMNS,
        MEAN_WARNING,
        SHARED_COST,
        *PART_COLUMNS,
        *PART_RATIOS,
        *PERIOD_COLUMNS,
        *CRAFT_COLUMNS,
    )
    for name in (each.name, *each.aliases)
}


def metric(name: str) -> Metric:
    """The declaration of a metric or a column, by any of its names. Others raise `KeyError`."""
    if name in _BY_NAME:
        return _BY_NAME[name]
    for each in METRICS.values():
        before, _, after = each.name.partition("{vessel}")
        vessel = name[len(before) : -len(after)]
        if each.group is Group.VESSEL and vessel and name == before + vessel + after:
            return each.of_vessel(vessel)
    raise KeyError(f"'{name}' is not declared in {__name__}")
