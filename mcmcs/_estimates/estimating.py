"""Apply every formula that fits a scenario."""

from mcmcs._checks import check_scenario
from mcmcs._errors import InputError
from mcmcs._estimates.access_tables import access_section, spells_section
from mcmcs._estimates.availability import availability_section
from mcmcs._estimates.farm import Farm
from mcmcs._estimates.ignored import ignored_by
from mcmcs._estimates.jobs import list_failures
from mcmcs._estimates.maintenance import batches_section, intervals_section
from mcmcs._estimates.result import Estimate
from mcmcs._estimates.site import GivenSpells, describe_site
from mcmcs._estimates.stock import stock_section
from mcmcs._estimates.subsystems import subsystems_section
from mcmcs._scenario.loading import DEFAULT_SCENARIO, ScenarioSource, load


def estimate(
    scenario: ScenarioSource = DEFAULT_SCENARIO,
    *,
    spells: GivenSpells | None = None,
    stock_confidence: float = 0.99,
    check: bool = False,
    lifetimes: int = 256,
    seed: int = 0,
) -> Estimate:
    """Estimate access, availability and cost from closed forms, without simulating.

    Args:
        scenario: Anything that `load` takes.
        spells: Weibull parameters in place of those fitted to the weather, by `"vessel"` or
            `"vessel.season"`: the scale in hours and the shape of calms, and then of storms.
        stock_confidence: The chance that the stock rule's parts last their period.
        check: Simulate too, and put the simulated value beside each estimate.
        lifetimes: Lifetimes of each simulation in a check.
        seed: Their seed.

    Raises:
        InputError: With a message that names the key or argument at fault.
    """
    if not 0.5 <= stock_confidence < 1:
        raise InputError(
            f"stock confidence {stock_confidence:g}: should be at least 0.5 and below 1, like 0.99"
        )
    loaded = load(scenario)
    site = describe_site(loaded, spells or {})
    farm = Farm(loaded, site, list_failures(loaded, site))
    candidates = (
        spells_section(farm),
        access_section(farm),
        subsystems_section(farm),
        availability_section(farm),
        stock_section(farm, stock_confidence),
        batches_section(farm),
        intervals_section(farm),
    )
    sections = [section for section in candidates if section]
    for section in sections:
        section.ignores = ignored_by(section.name, farm)
    notes = site.weather.notes
    warnings = check_scenario(loaded, site.weather)
    warnings += [text for section in sections for text in section.warnings]
    if loaded.maintenance and loaded.maintenance.opportunistic:
        warnings.append(
            "Opportunistic maintenance has no closed form, so these estimates are for the farm "
            "without it. Use `mcmcs run` or --check for the policy itself."
        )
    if check:
        from mcmcs._estimates.checking import add_simulated  # imports JAX

        simulated = add_simulated(farm, sections, lifetimes, seed)
        warnings += [
            f"In the simulation: {text}" for text in simulated.warnings if text not in warnings
        ]
        notes += (f"The check simulated {lifetimes:,} lifetimes with seed {seed}.",)
        if spells:
            notes += ("The simulation uses the scenario's weather, not the given spells.",)
    return Estimate(sections, notes, tuple(warnings))
