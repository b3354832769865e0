"""The hours at sea that follow from each craft's hire and trips, and what its fuel costs."""

import numpy as np
from mcmcs_kernels.logistics.logbook import LogTerms
from mcmcs_kernels.primitives import ABSENT, columns_of
from numpy.typing import ArrayLike

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY
from mcmcs._scenario.logistics import Vessel
from mcmcs._scenario.seafaring import Fuel
from mcmcs._system import System, Transport


def log_table(system: System) -> LogTerms:
    if not system.keeps_logbook:
        return ABSENT
    return LogTerms(**columns_of(_fields(system, each) for each in system.transports.values()))


def litres_per_hour(craft: Transport) -> np.ndarray:
    """[sailing or on site]"""
    fuel = craft.given.fuel or Fuel()
    return np.array([fuel.litres_per_hour_sailing, fuel.litres_per_hour_on_site], float)


def _fields(system: System, craft: Transport) -> dict[str, ArrayLike]:
    tugs = (each.towing.tug for each in system.farms if each.towing)
    is_tug = any((tug.key, tug.is_shared) == (craft.key, craft.is_shared) for tug in tugs)
    is_there_all_day = craft.stays_at_farm or (craft.charter and not craft.returns_daily)
    nightly = craft.given.nightly_passage_hours if isinstance(craft.given, Vessel) else None
    lies_at_farm = bool(is_there_all_day) and nightly is None and not (is_tug or craft.mother)
    calls_per_day, passage = len(craft.port_calls.days) / DAYS_PER_YEAR, craft.passage_hours
    on_site = HOURS_PER_DAY - calls_per_day * craft.port_calls.away_hours
    # An extended charter ends with its work, and the passage home comes after it.
    passages_in_hire = 1 if craft.charter and craft.charter.extend_for else 2
    return {
        "hours_per_hired_day": lies_at_farm * np.array([2 * passage * calls_per_day, on_site]),
        "hours_per_charter": lies_at_farm * passage * np.array([2.0, -passages_in_hire]),
        "cost_per_hour": litres_per_hour(craft) * (craft.given.fuel or Fuel()).price_per_litre,
        "hours_per_trip": -1.0 if lies_at_farm else 2.0 * (nightly or craft.travel_hours),
    }
