"""A scenario resolved once: defaults applied, names linked, and the weather at hand.

The engine, the checks, the estimates and the search all read this. It does not import JAX.
"""

from mcmcs._system.jobs import (
    Campaign,
    CrewWork,
    DefectJob,
    FalseAlarmJob,
    JobKind,
    PreventiveJob,
    Repair,
    RetrofitJob,
)
from mcmcs._system.plant import SharedAsset
from mcmcs._system.resolving import resolve
from mcmcs._system.store import Part, StockTerms
from mcmcs._system.system import System
from mcmcs._system.transport import Towing, Transport

__all__ = [
    "Campaign",
    "CrewWork",
    "DefectJob",
    "FalseAlarmJob",
    "JobKind",
    "Part",
    "PreventiveJob",
    "Repair",
    "RetrofitJob",
    "SharedAsset",
    "StockTerms",
    "System",
    "Towing",
    "Transport",
    "resolve",
]
