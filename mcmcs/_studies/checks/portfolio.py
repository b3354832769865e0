"""Checks of what farms share, and each farm's own findings under the keys of the file."""

from collections.abc import Callable, Iterable

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._scenario.keys import has_key, split_key
from mcmcs._scenario.portfolio import Portfolio
from mcmcs._studies.checks.findings import Code, Finding, Findings, without_effect
from mcmcs._system import System

_OF_TRANSIT = ("transit_days", "transit_cost")
_OF_LOANS = ("borrow_days", "borrow_cost")
_FULL = 0.95


def across_farms(system: System, check: Callable[[System], Iterable[Finding]]) -> list[Finding]:
    """A shared key has no effect only if it has none at any farm."""
    by_farm = [[as_in_file(system, farm, each) for each in check(farm)] for farm in system.farms]
    idle = [{each.kind for each in own if each.code is Code.NO_EFFECT} for own in by_farm]
    return [
        finding
        for own in by_farm
        for finding in own
        if finding.code is not Code.NO_EFFECT
        or finding.key.startswith("farms.")
        or all(finding.kind in kinds for kinds in idle)
    ]


def as_in_file(system: System, farm: System, finding: Finding) -> Finding:
    """It names the farm if the farm's entry has the section that it is about."""
    if not isinstance(system.scenario, Portfolio):
        return finding
    entry = system.scenario.given["farms"][farm.seat.name]
    section, rest = split_key(entry, finding.key)
    if section == "spares" and farm.shares("spares"):
        # A site's terms are written out by part, wherever the file has them.
        keys = (finding.key, f"spares.{finding.key.rpartition('.')[2]}")
        own = [farm.key_in_file(key) for key in keys if has_key(entry, key)]
        common = [key for key in keys if has_key(system.scenario.given, key)]
        return finding._replace(key=[*own, *common, keys[1]][0])
    if section == "farm" and rest.partition(".")[0] in entry:
        return finding._replace(key=f"farms.{farm.seat.name}.{rest}")
    is_own = section in entry and farm.key_in_file(finding.key) != finding.key
    if is_own and section in ("components", "services", "assets"):
        is_own = split_key(entry[section], rest)[0] in (entry[section] or ())
    return finding._replace(key=farm.key_in_file(finding.key)) if is_own else finding


def idle_sharing_keys(system: System) -> Findings:
    """Of a single farm."""
    why, spares = "without `farms` to share it", system.scenario.spares
    for name, vessel in system.scenario.vessels.items():
        yield from without_effect(f"vessels.{name}", vessel, _OF_TRANSIT, why)
    if spares:
        rules = {"spares": spares} | {f"spares.parts.{n}": part for n, part in spares.parts.items()}
        for key, rule in rules.items():
            yield from without_effect(key, rule, _OF_LOANS, "without `farms` to borrow from")


def portfolio_troubles(hub: System) -> Findings:
    yield from full_workshop(hub)
    yield from _on_moves(hub)
    yield from _on_sites(hub)
    if hub.weather.synthetic and len({f.scenario.weather.synthetic_seed for f in hub.farms}) > 1:
        yield Code.EXPLOITABLE(
            "weather.synthetic_seed",
            "differs between the farms, so no storm stops them together, and sharing looks better "
            "and a bad year rarer than they are. Give them one seed.",
        )
    for key, text in hub.scenario.table_warnings():
        yield Code.DOUBTFUL_FILE(key, "{said}", said=text)


def full_workshop(system: System) -> Findings:
    spares = system.scenario.spares
    if spares and spares.workshop_benches and not system.benches:
        yield Code.NO_EFFECT("spares.workshop_benches", "no effect without turnaround_days.")
    if not system.benches:
        return
    bench_days = sum(
        user.exposure * farm.rates_per_year[user] * user.parts_per_job
        * (1 - terms.scrap_chance) * terms.turnaround.mean_days
        for part, terms in system.stocked.items()
        if terms.turnaround
        for farm in system.farms
        for user in farm.users.get(part, ())
    )  # fmt: skip
    if (load := bench_days / DAYS_PER_YEAR / system.benches) > _FULL:
        yield Code.OVERLOADED(
            "spares.workshop_benches",
            "the repairs would take {load:.0%} of their time, so units pile up in the queue and no "
            "stock is enough. Add benches.",
            load=load,
        )


def _on_moves(hub: System) -> Findings:
    for vessel in (each for each in hub.vessels if not each.mother):
        given = hub.scenario.vessels[vessel.name]
        farms = [each for each in hub.farms if each.shares(vessel.key)]
        sites = {(each.scenario.weather.file, each.scenario.farm.distance_km) for each in farms}
        is_apart = len(sites) > 1 and len({each.seat.place for each in farms}) > 1
        is_tug = any(each.towing and each.towing.tug.key == vessel.key for each in farms)
        if given.transit_days is None and is_apart and not is_tug:
            yield Code.MISSING_COST(
                f"{vessel.key}.transit_days",
                "is left out, so it serves farms with different weather files or distances on the "
                "same day, as if they were one. Give it, or 0 if they do lie together.",
            )
        if not vessel.transit_days:
            why = (
                "with all the farms at one place" if given.transit_days else "without transit_days"
            )
            keys = _OF_TRANSIT if given.transit_days else _OF_TRANSIT[1:]
            yield from without_effect(vessel.key, given, keys, why)
    for farm in hub.farms:
        common = hub.scenario.model_dump().get("vessels") or {}
        for name, own in farm.scenario.vessels.items():
            if not farm.shares(f"vessels.{name}") and name not in common:
                key = farm.key_in_file(f"vessels.{name}")
                yield from without_effect(key, own, _OF_TRANSIT, "for a farm's own vessel")


def _on_sites(hub: System) -> Findings:
    for farm in hub.farms:
        terms = farm.stocked.values()
        if any(each.borrow_days is not None for each in terms) and not farm.shares("spares"):
            key = farm.key_in_file("spares.borrow_days")
            yield Code.NO_EFFECT(key, "no effect without a depot, which is a top-level `spares`.")
        elif any(each.borrow_days is not None and each.given.borrow_cost is None for each in terms):
            yield Code.MISSING_COST(
                "spares.borrow_cost",
                "is left out, so a loan is free, and one site can hold the stock of all. Give it.",
            )
