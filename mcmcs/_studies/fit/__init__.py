"""From fault logs and SCADA exports, which `mcmcs._inputs.logs` reads, to a calibrated scenario.

`outages` and `exposure` give the `records`: failures and running time. `estimation` fits rates,
downtimes, trends and lives to them, and `calibration` puts those in a scenario.
"""

from mcmcs._studies.fit.api import fit
from mcmcs._studies.fit.result import FitResult

__all__ = ["FitResult", "fit"]
