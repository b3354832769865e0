"""Terms of the store that are given, but that nothing reads."""

from collections.abc import Callable

import numpy as np

from mcmcs._scenario.store import RIVAL_KEYS, StockRule
from mcmcs._scenario.walking import differs_from_default
from mcmcs._studies.checks.findings import Code, Findings, without_effect
from mcmcs._system import System

_LEVELS = ("max_stock", "reorder_at", "max_stock_beta", "reorder_beta")


def idle_store_keys(system: System) -> Findings:
    for repair in system.repairs:
        if not (repair.part.price or repair.takes_stock):
            why = "for a part that has no price and is not stocked"
            yield from without_effect(repair.key, repair.given, ["parts_per_repair"], why)
        if repair.waits != repair.given.waits:
            yield Code.NO_EFFECT(
                f"{repair.key}.waits.part_hours",
                "no effect, since the part is stocked. A job waits for it only in a stock-out, "
                "and then for its lead_time_days.",
            )
    if (spares := system.scenario.spares) is None:
        return
    rules = [terms.given for terms in system.stocked.values()]
    if all(rule.max_stock_beta is None and rule.reorder_beta is None for rule in rules):
        why = "without a level given as a beta"
        yield from without_effect("spares", spares, ["beta_basis"], why)
    for term in StockRule.model_fields:
        if rules and term not in _LEVELS and differs_from_default(spares, term):
            takers = [part for part in system.stocked if not _has_own(system, part, term)]
            yield from _idle_term(system, "spares", spares, term, takers)
    yield from _counted_at_start(system)
    for name, part in spares.parts.items():
        key = f"spares.parts.{name}"
        if part.stocked:
            for term in _NEEDS:
                yield from _idle_term(system, key, part, term, [name])
        else:
            yield from without_effect(key, part, StockRule.model_fields, "while stocked is false")


def overruled_levels(system: System) -> list[str]:
    """The keys of the levels in `spares` that every stocked part replaces with its own."""
    return [
        f"spares.{level}"
        for level in _LEVELS
        if system.stocked and getattr(system.scenario.spares, level) is not None
        if all(_has_own(system, part, level) for part in system.stocked)
    ]


def _counted_at_start(system: System) -> Findings:
    counted = system.scenario.start.stock if system.scenario.start else {}
    keys = {
        part: system.key_of_term(part, "opening_stock")
        for part, terms in system.stocked.items()
        if terms.given.opening_stock is not None
    }
    needed = {key for part, key in keys.items() if part not in counted}
    for key in dict.fromkeys(key for key in keys.values() if key not in needed):
        yield Code.NO_EFFECT(key, "no effect beside start.stock, which replaces it.")


def _has_own(system: System, part: str, term: str) -> bool:
    forms = next((pair for pair in RIVAL_KEYS if term in pair), (term,))
    return any(system.key_of_term(part, form) != f"spares.{form}" for form in forms)


def _idle_term(system: System, key: str, given: StockRule, term: str, parts: list[str]) -> Findings:
    """`parts` are those that take this term from `given`."""
    if not parts:
        yield from without_effect(key, given, [term], "while every stocked part has its own")
    # Version 1 writes out zeros for the top-up, whether or not there is one.
    for is_met, why in _NEEDS.get(term, ()) if parts and getattr(given, term) else ():
        if not any(is_met(system, part) for part in parts):
            yield from without_effect(key, given, [term], why)
            return


def _is_ordered(system: System, part: str) -> bool:
    terms = system.stocked[part]
    if terms.turnaround is None or terms.scrap_chance or terms.emergency_days is not None:
        return True
    most, opening = (
        system.stock_levels[list(system.stocked).index(part), 0],
        terms.given.opening_stock,
    )
    return bool(np.ptp(most)) or (opening is not None and opening < most[0])


_Need = tuple[Callable[[System, str], object], str]
"""Whether a part has what a term needs, and what to say if none has."""
_TOP_UP: _Need = (lambda s, part: s.stocked[part].has_top_up, "without spares.monthly_top_up")
_LEAD_TIME: _Need = (lambda s, part: s.stocked[part].lead_time.mean_days, "without lead_time_days")
_WORKSHOP: _Need = (lambda s, part: s.stocked[part].turnaround, "without turnaround_days")
_EMERGENCY: _Need = (
    lambda s, part: s.stocked[part].emergency_days is not None,
    "unless emergency_lead_time_days is shorter than the ordinary wait",
)
_ORDERS: _Need = (
    _is_ordered,
    "on a repairable part that is never scrapped, since none is ordered. Give scrap_chance",
)
_NEEDS: dict[str, list[_Need]] = {
    "lead_time_days": [_ORDERS],
    "lead_time_std_days": [_LEAD_TIME, _ORDERS],
    "order_cost": [_ORDERS],
    "min_order_quantity": [_ORDERS],
    "scheduled_lead_time_days": [_TOP_UP],
    "scheduled_order_cost": [_TOP_UP],
    "emergency_lead_time_days": [_EMERGENCY],
    "emergency_order_cost": [_EMERGENCY],
    "emergency_price_factor": [_EMERGENCY],
    "turnaround_std_days": [_WORKSHOP],
    "workshop_cost": [_WORKSHOP],
    "scrap_chance": [_WORKSHOP],
}
