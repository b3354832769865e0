"""What in a scenario each formula leaves out, found by walking the schema."""

from collections.abc import Iterator

from mcmcs._scenario import values
from mcmcs._scenario.section import Section
from mcmcs._scenario.walking import Given, fields_of, sections_in
from mcmcs._studies.estimate.coverage import COVERAGE, SIMPLIFICATIONS
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.frequencies import first_life_share
from mcmcs._words import listed

_LEFT_OUT = "left out"


def ignored_by(formula: str, farm: FarmAtSite) -> list[str]:
    """Each is some keys, a colon, and how the formula treats them."""
    found: dict[str, dict[str, list[str]]] = {}
    for given, text in _gaps(formula, farm.system.scenario):
        found.setdefault(text, {}).setdefault(given.pattern, []).append(given.key)
    lines = [
        ", ".join(keys[0] if len(keys) == 1 else pattern for pattern, keys in by_pattern.items())
        + f": {text}"
        for text, by_pattern in sorted(found.items(), key=lambda item: item[0] != _LEFT_OUT)
    ]
    return [*lines, *_policy_gaps(formula, farm)]


def _gaps(
    formula: str, section: Section, key: str = "", pattern: str = ""
) -> Iterator[tuple[Given, str]]:
    covers, concerns = COVERAGE[formula]
    for given in fields_of(section, key, pattern):
        if given.field not in covers and given.owner not in covers:
            if not given.is_default and (not concerns or given.owner in concerns):
                yield given, _LEFT_OUT
            continue
        for rule in SIMPLIFICATIONS:
            is_meant = given.field in rule.fields.split() and formula in rule.formulas.split()
            if is_meant and rule.applies(given.value):
                yield given, rule.text
        for inner, inner_key, inner_pattern in sections_in(given):
            # A distribution or a curve is one value, though it has keys.
            if type(inner).__module__ != values.__name__:
                yield from _gaps(formula, inner, inner_key, inner_pattern)


def _policy_gaps(formula: str, farm: FarmAtSite) -> Iterator[str]:
    """Those that depend on several keys at once."""
    repairs, policy = farm.system.turbine_repairs, farm.system.scenario.maintenance
    if formula == "intervals" and (names := [r.name for r in repairs if not r.given.preventive]):
        yield f"components without preventive: {listed(names)}"
    if formula == "intervals" and (
        names := [r.name for r in repairs if r.given.preventive and not r.given.life]
    ):
        yield f"components without a life: {listed(names)}"
    if formula in ("defects", "inspections"):
        yield "preventive work: it is done at once, with no wait for parts, vessels or weather"
        yield "farm.years: figures are for the long run, in turbines that always run"
    if formula == "batches" and (names := [r.name for r in repairs if not r.needs_visit]):
        yield f"components that call no visit: {listed(names)}"
    if policy and policy.interval and first_life_share(farm.system) is None:
        if formula == "intervals":
            yield "maintenance.interval.action: parts are replaced"
        elif formula in ("subsystems", "storm_cycle", "stock"):
            yield "maintenance.interval: imperfect_life younger has no closed form"
