"""Refuse a store whose parts, levels or terms contradict the rest of the scenario."""

from mcmcs._scenario.section import check_known
from mcmcs._scenario.store import Part, StockRule
from mcmcs._scenario.top_level import TopLevel


def check_spares(scenario: TopLevel) -> None:
    _check_parts(scenario)
    spares = scenario.spares
    if spares is None:
        return
    modes, users, rules = scenario.failure_modes(), scenario.part_users(), scenario.stock_rules()
    if not rules and not spares.parts and spares.max_stock is None:
        raise ValueError("spares: nothing is stocked; give max_stock, max_stock_beta or parts")
    for name, rule in rules.items():
        key = f"spares.parts.{name}" if name in spares.parts else "spares"
        for user in users[name]:
            if modes[user].remote:
                raise ValueError(f"{key}: a remote reset takes no part; remove one or the other")
            if rule.stockout_downtime_hours is not None and modes[user].work:
                raise ValueError(
                    f"{key}.stockout_downtime_hours: {user} has work, which waits for its part; "
                    "give this key only for components with downtime_hours"
                )
            if rule.turnaround_days is not None and name != (modes[user].part or user):
                raise ValueError(
                    f"components.{user}.preventive.part: {name} has turnaround_days, but only the "
                    "repair's own part goes to the workshop; name a part that is bought new"
                )
        _check_levels(scenario, key, rule)
        _check_terms(key, rule, spares.parts.get(name))


def _check_parts(scenario: TopLevel) -> None:
    """Each part is known, is used, and has one price."""
    modes, users = scenario.failure_modes(), scenario.part_users()
    listed = scenario.spares.parts if scenario.spares else {}
    known = listed | modes
    for name, mode in modes.items():
        if mode.preventive and mode.preventive.part not in (None, mode.part or name):
            check_known(
                f"components.{name}.preventive.part",
                mode.preventive.part or "",
                listed,
                "part in spares.parts",
            )
        if mode.part in (None, name):
            continue
        key = next(key for key, job in scenario.jobs() if job is mode)
        check_known(f"{key}.part", mode.part or "", known, "part")
        if mode.part_cost:
            raise ValueError(
                f"{key}.part_cost: its part, {mode.part}, has its own price; remove it"
            )
        if name in users or name in listed:
            raise ValueError(f"{key}.part: is {mode.part}, so {name} is no part; name {mode.part}")
        if mode.part in modes and modes[mode.part].remote:
            raise ValueError(f"{key}.part: {mode.part} is a remote reset, which takes no part")
    for name, part in listed.items():
        key = f"spares.parts.{name}"
        if name not in users:
            check_known(key, name, modes, "component")
        if name in scenario.services:
            raise ValueError(f"{key}: a service has this name too; rename one")
        if name not in modes and part.price is None:
            raise ValueError(f"{key}.price: is missing; add it")
        if name in modes and part.price is not None and modes[name].part_cost:
            raise ValueError(f"{key}.price: the component has a part_cost too; keep one")


def _check_levels(scenario: TopLevel, key: str, rule: StockRule) -> None:
    if rule.max_stock is None and rule.max_stock_beta is None:
        raise ValueError(f"{key}: give max_stock or max_stock_beta")
    if rule.max_stock is not None and rule.reorder_at is not None:
        levels = map(scenario.by_month, (rule.max_stock, rule.reorder_at))
        for month, (most, reorder) in enumerate(zip(*levels, strict=True), start=1):
            if reorder > most:
                raise ValueError(
                    f"{key}.reorder_at: s = {reorder} is above max_stock, S = {most}, "
                    f"in month {month}; lower it"
                )


def _check_terms(key: str, rule: StockRule, own: Part | None) -> None:
    if rule.turnaround_days is None and own and (own.workshop_cost or own.scrap_chance):
        raise ValueError(f"{key}.turnaround_days: a repairable part needs it; add it")
    surcharges = (rule.emergency_order_cost, rule.emergency_price_factor)
    if rule.has_emergency_orders and surcharges == (None, None):
        raise ValueError(
            f"{key}.emergency_lead_time_days: say what the haste costs, with "
            "emergency_order_cost or emergency_price_factor"
        )
