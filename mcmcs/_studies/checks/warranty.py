"""A warranty that can never be breached, and the downtime that it leaves free of charge."""

from collections.abc import Mapping

from mcmcs._inputs.weather.access import Limits
from mcmcs._studies.checks.findings import Code, Findings
from mcmcs._system import System

_OFTEN_CAPPED = 0.05
_MOSTLY_EXCLUDED = 0.5


def warranty_troubles(system: System) -> Findings:
    if (terms := system.scenario.warranty) is None:
        return
    if not (terms.damages_per_point or terms.damages_per_mwh) and terms.cap_per_year:
        yield Code.NO_EFFECT("warranty.cap_per_year", "no effect without damages to cap.")
    if system.warranty is None:
        yield Code.NO_EFFECT("warranty", "no effect: its years are over by start.year_of_life.")
        return
    if (terms.years or 0) > system.years and system.is_whole_life:
        yield Code.NO_EFFECT("warranty.years", "the farm's life ends first, and the term with it.")
    if system.excused_accounts >= {kind.name for kind in system.kinds}:
        yield Code.NO_EFFECT("warranty.excluded", "names every outage, so there can be no breach.")
    for name, limit in system.excused_weather._asdict().items():
        if limit is None:
            continue
        key = f"warranty.excluded_above_{name}"
        if (share := 1 - Limits(**{name: limit}).allow(system.weather).mean()) > _MOSTLY_EXCLUDED:
            text = "{share:.0%} of all hours are beyond it, so it hides most waits for a team."
            yield Code.EXPLOITABLE(key, text, share=share)
        elif share == 0:
            yield Code.NO_EFFECT(key, "no effect: no hour is beyond it.")


def free_downtime(system: System) -> Findings:
    """For a search in which damages are all that downtime costs."""
    terms = system.scenario.warranty
    assert terms is not None
    free = {
        "level": "downtime costs nothing until a year falls below it",
        "cap_per_year": terms.cap_per_year and "downtime beyond the cap costs nothing",
        "excluded": terms.excluded and "their outages cost nothing, however long they last",
        "years": system.warranty_years < system.years and "later downtime costs nothing",
    }
    for name, what in free.items():
        if what:
            yield Code.EXPLOITABLE(
                f"warranty.{name}",
                "with no price of energy, {what}, and the search will use that at the owner's "
                "expense. Set economics.price_per_mwh, or a least availability.",
                what=what,
            )


def capped_damages(system: System, means: Mapping[str, float]) -> Findings:
    if (share := means.get("warranty_cap_chance", 0)) > _OFTEN_CAPPED and system.pays_damages:
        yield Code.EXPLOITABLE(
            "warranty.cap_per_year",
            "it is reached in {share:.0%} of the years, in which more downtime adds no damages. A "
            "plan that gives such years up looks cheaper than it is, since an owner can usually "
            "end the contract.",
            share=share,
        )
