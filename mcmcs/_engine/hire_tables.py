"""What craft cost, and the terms on which vessels are chartered."""

import numpy as np
from jax import Array
from mcmcs_kernels.logistics.charters import CharterPlan, Charters
from mcmcs_kernels.primitives import table

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._scenario.logistics import Charter
from mcmcs._system import System

_NO_CHARTER = Charter(days=1)


def charter_plan(system: System) -> CharterPlan:
    charters = {vessel.index: vessel.charter for vessel in system.vessels if vessel.charter}
    own = [vessel for vessel in system.vessels if not system.shares(vessel.key)]
    return CharterPlan(
        transports=tuple(charters),
        has_set_dates=any(each.charter.start_dates for each in own if each.charter),
        has_downtime_thresholds=any(each.downtime_threshold for each in charters.values()),
        has_extensions=any(each.extend_for for each in charters.values()),
        has_seasonal_mobilisation=any(craft.given.mobilisation_cost for craft in system.crafts),
        has_passages=any(vessel.charter_passage_slots[0] for vessel in system.vessels),
        has_bookings=bool(charters and system.scenario.start),
        carried=tuple((v.index, v.mother.index) for v in own if v.mother),
    )


def charter_table(system: System) -> Charters:
    transports, terms = system.transports.values(), _terms(system)
    is_chartered = np.array([each.charter is not None for each in transports])
    starts = np.zeros(DAYS_PER_YEAR, int)
    for transport, charter in zip(transports, terms, strict=True):
        if not system.shares(transport.key):
            starts[[date.day_of_year for date in charter.start_dates]] |= 1 << transport.index
    return Charters(
        charter_index=table(np.where(is_chartered, is_chartered.cumsum() - 1, -1)),
        on_request=table(is_chartered & [charter.on_request for charter in terms]),
        by_downtime=table([charter.downtime_threshold is not None for charter in terms]),
        extends=table([charter.extend_for is not None for charter in terms]),
        extends_for_all=table([charter.extend_for == "all_jobs" for charter in terms]),
        mobilisation_days=table([charter.mobilisation_days for charter in terms]),
        mobilisation_cost=table([each.mobilisation_cost for each in transports], float),
        is_open=table(np.transpose([each.is_open for each in transports]).copy()),
        day_rate=table(np.transpose([each.day_rates for each in transports]).copy(), float),
        crew_day_rate=table([each.crew_day_rate for each in transports], float),
        passage_slots=table([each.charter_passage_slots for each in transports]),
        starts=table(np.roll(starts, -system.horizon.first_day_of_year)),
    )


def hire_policy(system: System) -> dict[str, Array]:
    """The fields of `Policy` that are by transport."""
    terms = _terms(system)
    return {
        "craft": table(np.transpose([each.counts for each in system.transports.values()]).copy()),
        "charter_days": table([charter.days for charter in terms]),
        "request_threshold": table([charter.request_threshold for charter in terms]),
        "downtime_threshold": table([charter.downtime_threshold or 0 for charter in terms], float),
    }


def _terms(system: System) -> list[Charter]:
    return [each.charter or _NO_CHARTER for each in system.transports.values()]
