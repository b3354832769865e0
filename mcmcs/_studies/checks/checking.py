"""Every check that needs no simulation."""

from mcmcs._studies.checks.findings import Code, Finding
from mcmcs._studies.checks.fitted import fitted_values
from mcmcs._studies.checks.impossible import impossible_work
from mcmcs._studies.checks.never_called import never_called
from mcmcs._studies.checks.omissions import misleading_defaults
from mcmcs._studies.checks.port import port_troubles
from mcmcs._studies.checks.saturation import saturated_failures
from mcmcs._studies.checks.start import doubts_on_age
from mcmcs._studies.checks.units import likely_wrong_units
from mcmcs._studies.checks.unused import keys_without_effect
from mcmcs._studies.checks.warranty import warranty_troubles
from mcmcs._studies.checks.workload import excess_workload
from mcmcs._system import System


def check_scenario(system: System) -> list[Finding]:
    """The gravest first."""
    return [
        *impossible_work(system),
        *never_called(system),
        *port_troubles(system),
        *saturated_failures(system),
        *likely_wrong_units(system),
        *excess_workload(system),
        *misleading_defaults(system),
        *doubts_on_age(system),
        *warranty_troubles(system),
        *keys_without_effect(system),
        *fitted_values(system),
        *(Code.DOUBTFUL_FILE("weather.file", "{said}", said=w) for w in system.weather.warnings),
        *(Code.DOUBTFUL_FILE(key, "{said}", said=w) for key, w in system.scenario.table_warnings()),
    ]
