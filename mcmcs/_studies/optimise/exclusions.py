"""Decisions that are not tuned, since a search would only find a false saving in them."""

import math
from collections.abc import Callable, Iterator

from mcmcs._studies.optimise.decisions import name_in
from mcmcs._system import System

_CHARTER_TERMS = ("days", "request_threshold", "downtime_threshold")
_THRESHOLDS = [
    f"maintenance.opportunistic{section}.{key}"
    for section in ("", ".failed_turbine")
    for key in ("imperfect_at", "replace_at")
]

Exclusion = tuple[str, set[str]]
"""A reason, to follow "since", and the names of the decisions for which it holds."""


def without_effect(system: System) -> Iterator[Exclusion]:
    """Having none of these would look like a saving."""
    reasons = {reason: None for farm in system.farms for reason, _ in _without_effect(farm)}
    for reason in reasons:

        def of_farm(farm: System, reason: str = reason) -> set[str]:
            return {n for why, names in _without_effect(farm) if why == reason for n in names}

        yield reason, at_every_farm(system, of_farm)


def at_every_farm(system: System, names_of: Callable[[System], set[str]]) -> set[str]:
    """Each farm's own, and the shared ones for which it holds at all the farms that share them."""
    own = [{name_in(farm, name) for name in names_of(farm)} for farm in system.farms]

    def has(farm: System, name: str) -> bool:
        return any(f"{name}.".startswith(f"{key}.") for key in farm.seat.shared)

    return {
        name
        for name in set[str]().union(*own)
        if all(
            name in names for farm, names in zip(system.farms, own, strict=True) if has(farm, name)
        )
    }


def _without_effect(system: System) -> Iterator[Exclusion]:
    if not system.rate_draws:
        rates = system.rates_per_year
        idle = [part for part, users in system.users.items() if not any(map(rates.get, users))]
        yield "the part never fails", {f"stock.{part}" for part in idle}
    at_farm = [work for work in system.crew_work.values() if not work.at_port]
    if all(each.has_own_crew for work in at_farm for each in work.transports):
        yield "no job takes its technicians from them", {"crews"}
    for craft in system.crafts:
        served = [
            kind
            for kind, work in system.crew_work.items()
            if craft in (*work.transports, *(each.mother for each in work.transports))
        ]
        if not served:
            terms = (f"{craft.key}.charter.{term}" for term in _CHARTER_TERMS)
            yield "no job uses it", {craft.key, *terms}
        elif all(kind.calls_vessel_alone for kind in served):
            reason = "each repair of a shared asset calls the vessel at once"
            yield reason, {f"{craft.key}.charter.request_threshold"}
    if not system.preventive_jobs:
        names = {"maintenance.interval.days", "maintenance.age_reduction", *_THRESHOLDS}
        yield "no component has preventive work", names
    if not any(repair.needs_visit for repair in system.repairs):
        yield "no failure waits for a visit", {"maintenance.batch_size", *_THRESHOLDS}


def unpriced(system: System) -> set[str]:
    """More of these would always be better."""
    names = {craft.key for craft in system.crafts if not any(craft.day_rates)}
    names |= {f"{key}.charter.days" for key in names}
    return names if system.pool.day_wage else names | {"crews"}


def least_hires(system: System) -> set[str]:
    """A charter that is extended has its `days` from the owner. A search would take them to 1."""
    extended = (v for v in system.vessels if v.charter and v.longest_hire_hours == math.inf)
    return {f"{vessel.key}.charter.days" for vessel in extended}
