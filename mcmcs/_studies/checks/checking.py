"""Every check that needs no simulation."""

from mcmcs._studies.checks.findings import Code, Finding
from mcmcs._studies.checks.fitted import fitted_values
from mcmcs._studies.checks.impossible import impossible_work
from mcmcs._studies.checks.never_called import never_called
from mcmcs._studies.checks.omissions import misleading_defaults
from mcmcs._studies.checks.port import port_troubles
from mcmcs._studies.checks.portfolio import (
    across_farms,
    full_workshop,
    idle_sharing_keys,
    portfolio_troubles,
)
from mcmcs._studies.checks.saturation import saturated_failures
from mcmcs._studies.checks.start import doubts_on_age, notes_on_start
from mcmcs._studies.checks.units import likely_wrong_units
from mcmcs._studies.checks.unused import keys_without_effect, notes_on_idle_keys
from mcmcs._studies.checks.warranty import warranty_troubles
from mcmcs._studies.checks.workload import excess_workload
from mcmcs._system import System
from mcmcs._words import listed


def check_scenario(system: System) -> list[Finding]:
    """The gravest first."""
    if not system.is_portfolio:
        return [*_of_farm(system), *idle_sharing_keys(system)]
    return [*portfolio_troubles(system), *across_farms(system, _of_farm)]


def notes_on_inputs(system: System) -> list[str]:
    farms: dict[str, list[str]] = {}
    for farm in system.farms:
        notes = [*farm.weather.notes, *farm.scenario.table_notes()]
        for note in (*notes, *notes_on_idle_keys(farm), *notes_on_start(farm)):
            farms.setdefault(note, []).append(farm.seat.name)
    of_hub = [*system.scenario.table_notes(), *notes_on_start(system)] * system.is_portfolio
    return of_hub + [
        note if len(names) >= len(system.farms) else f"{listed(names)}: {note}"
        for note, names in farms.items()
        if note not in of_hub
    ]


def _of_farm(system: System) -> list[Finding]:
    return [
        *impossible_work(system),
        *never_called(system),
        *port_troubles(system),
        *saturated_failures(system),
        *likely_wrong_units(system),
        *excess_workload(system),
        *full_workshop(system),
        *misleading_defaults(system),
        *doubts_on_age(system),
        *warranty_troubles(system),
        *keys_without_effect(system),
        *fitted_values(system),
        *(Code.DOUBTFUL_FILE("weather.file", "{said}", said=w) for w in system.weather.warnings),
        *(Code.DOUBTFUL_FILE(key, "{said}", said=w) for key, w in system.scenario.table_warnings()),
    ]
