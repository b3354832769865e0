"""Apply every formula that fits a scenario."""

from collections.abc import Iterator
from dataclasses import replace

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.loading import DEFAULT_SCENARIO, ScenarioSource, load
from mcmcs._results.base import Location
from mcmcs._results.calling import Progress, warns
from mcmcs._results.folder import check_out
from mcmcs._scenario.portfolio import Portfolio
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.checks import check_scenario, in_words, notes_on_inputs
from mcmcs._studies.estimate import portfolio
from mcmcs._studies.estimate.access_tables import access_section, spells_section
from mcmcs._studies.estimate.availability import availability_section
from mcmcs._studies.estimate.climate import GivenSpells, describe_climate
from mcmcs._studies.estimate.defects import defects_section, inspections_section
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.ignored import ignored_by
from mcmcs._studies.estimate.maintenance import batches_section, intervals_section
from mcmcs._studies.estimate.result import Estimate, FormulaResult
from mcmcs._studies.estimate.stock import stock_section
from mcmcs._studies.estimate.subsystems import subsystems_section
from mcmcs._system import System, resolve

_Checking = tuple[float, int, Progress | bool | None]
"""The lifetimes, seed and progress of a check."""
_Found = tuple[list[FormulaResult], tuple[str, ...], list[str]]
"""With the notes and the warnings."""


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
    checking = (lifetimes, seed, progress) if check else None
    if isinstance(loaded, Portfolio):
        sections, notes, warnings = _of_portfolio(loaded, spells or {}, checking)
    else:
        sections, notes, warnings = _of_farm(loaded, spells or {}, stock_confidence, checking)
    if check:
        notes += (f"The check simulated {int(lifetimes):,} lifetimes with seed {seed}.",)
        if spells:
            notes += ("The simulation uses the scenario's weather, not the given spells.",)
    result = Estimate(sections, notes, tuple(warnings), loaded, stock_confidence)
    if out is not None:
        result.save(out, overwrite=overwrite)
    return result


def _at_site(system: System, spells: GivenSpells) -> FarmAtSite:
    """The formulas are for whole years, and list `farm.months` among what they leave out."""
    given = system.scenario
    in_years = given.model_copy(update={"farm": given.farm.model_copy(update={"months": None})})
    whole = replace(resolve(in_years), scenario=given, seat=system.seat)
    climate = describe_climate(
        whole.in_weather(system.weather) if system.seat.name else whole, spells
    )
    return FarmAtSite(whole.in_weather(climate.weather), climate)


def _of_portfolio(loaded: Portfolio, spells: GivenSpells, checking: _Checking | None) -> _Found:
    hub = resolve(loaded)
    farms = [
        replace(_at_site(each, spells), shares=portfolio.shares_of(hub, each)) for each in hub.farms
    ]
    sections = portfolio.portfolio_sections(hub, farms)
    warnings = [*in_words(check_scenario(hub)), *sections[0].warnings]
    warnings += dict.fromkeys(text for each in hub.farms for text in _without_closed_form(each))
    if checking:
        from mcmcs._studies.run.simulation import simulate  # imports JAX

        simulated = simulate(loaded, lifetimes=checking[0], seed=checking[1], progress=checking[2])
        portfolio.add_simulated(sections, simulated)
        warnings += [f"In the simulation: {w}" for w in simulated.warnings if w not in warnings]
    return sections, tuple(notes_on_inputs(hub)), warnings


def _of_farm(
    loaded: Scenario, spells: GivenSpells, stock_confidence: float, checking: _Checking | None
) -> _Found:
    farm = _at_site(resolve(loaded), spells)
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
    warnings = in_words(check_scenario(farm.system))
    warnings += [text for section in sections for text in section.warnings]
    warnings += _without_closed_form(farm.system)
    if checking:
        from mcmcs._studies.estimate.simulated import add_simulated  # imports JAX

        simulated = add_simulated(farm, sections, *checking)
        warnings += [f"In the simulation: {w}" for w in simulated.warnings if w not in warnings]
    return sections, (*farm.climate.weather.notes, *loaded.table_notes()), warnings


def _without_closed_form(system: System) -> Iterator[str]:
    if system.scenario.maintenance and system.scenario.maintenance.opportunistic:
        yield (
            "Opportunistic maintenance has no closed form, so these estimates are for the farm "
            "without it. Use `mcmcs run` or --check for the policy itself."
        )
    if system.towing:
        yield (
            "port: towing has no closed form, so these estimates are for the same work done at "
            "sea, with no tow and no fees. Use `mcmcs run` or --check for the farm itself."
        )
