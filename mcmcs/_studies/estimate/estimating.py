"""Apply every formula that fits a scenario."""

from dataclasses import replace

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.loading import DEFAULT_SCENARIO, ScenarioSource, load
from mcmcs._results.base import Location
from mcmcs._results.calling import Progress, warns
from mcmcs._results.folder import check_out
from mcmcs._studies.checks import check_scenario, in_words
from mcmcs._studies.estimate.access_tables import access_section, spells_section
from mcmcs._studies.estimate.availability import availability_section
from mcmcs._studies.estimate.climate import GivenSpells, describe_climate
from mcmcs._studies.estimate.defects import defects_section, inspections_section
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.ignored import ignored_by
from mcmcs._studies.estimate.maintenance import batches_section, intervals_section
from mcmcs._studies.estimate.result import Estimate
from mcmcs._studies.estimate.stock import stock_section
from mcmcs._studies.estimate.subsystems import subsystems_section
from mcmcs._system import resolve


@warns
def estimate(
    scenario: ScenarioSource = DEFAULT_SCENARIO,
    *,
    spells: GivenSpells | None = None,
    stock_confidence: float = 0.99,
    check: bool = False,
    lifetimes: float = 256,
    seed: int = 0,
    out: Location | None = None,
    overwrite: bool = False,
    progress: Progress | bool | None = None,
) -> Estimate:
    """Estimate access, availability and cost from closed forms, without simulating.

    Args:
        scenario: Anything that `load` takes.
        spells: Weibull parameters in place of those fitted to the weather, by `"vessel"` or
            `"vessel.season"`: the scale in hours and the shape of calms, and then of storms.
        stock_confidence: The chance that the stock rule's parts last their period.
        check: Simulate too, and put the simulated value beside each estimate.
        lifetimes: Lifetimes of each simulation in a check, such as 1e3.
        seed: Their seed.
        out: A folder to store the result and its report in.
        overwrite: Replace another result in that folder.
        progress: True to show the progress of a check, or a function of lifetimes done and planned.

    Raises:
        InputError: With a message that names the key or argument at fault.
    """
    if not 0.5 <= stock_confidence < 1:
        raise InputError(
            f"stock confidence {stock_confidence:g}: should be at least 0.5 and below 1, like 0.99"
        )
    loaded = load(scenario)
    check_out(out, overwrite)
    # The formulas are for whole years, and list `farm.months` among what they leave out.
    in_years = loaded.model_copy(update={"farm": loaded.farm.model_copy(update={"months": None})})
    system = replace(resolve(in_years), scenario=loaded)
    climate = describe_climate(system, spells or {})
    farm = FarmAtSite(system.in_weather(climate.weather), climate)
    candidates = (
        spells_section(farm),
        access_section(farm),
        subsystems_section(farm),
        availability_section(farm),
        stock_section(farm, stock_confidence),
        batches_section(farm),
        intervals_section(farm),
        defects_section(farm),
        inspections_section(farm),
    )
    sections = [section for section in candidates if section]
    for section in sections:
        section.ignores = ignored_by(section.name, farm)
    notes = (*climate.weather.notes, *loaded.table_notes())
    warnings = in_words(check_scenario(farm.system))
    warnings += [text for section in sections for text in section.warnings]
    if loaded.maintenance and loaded.maintenance.opportunistic:
        warnings.append(
            "Opportunistic maintenance has no closed form, so these estimates are for the farm "
            "without it. Use `mcmcs run` or --check for the policy itself."
        )
    if system.towing:
        warnings.append(
            "port: towing has no closed form, so these estimates are for the same work done at "
            "sea, with no tow and no fees. Use `mcmcs run` or --check for the farm itself."
        )
    if check:
        from mcmcs._studies.estimate.simulated import add_simulated  # imports JAX

        simulated = add_simulated(farm, sections, lifetimes, seed, progress)
        warnings += [
            f"In the simulation: {text}" for text in simulated.warnings if text not in warnings
        ]
        notes += (f"The check simulated {int(lifetimes):,} lifetimes with seed {seed}.",)
        if spells:
            notes += ("The simulation uses the scenario's weather, not the given spells.",)
    result = Estimate(sections, notes, tuple(warnings), loaded, stock_confidence)
    if out is not None:
        result.save(out, overwrite=overwrite)
    return result
