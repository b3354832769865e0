"""Warn of a farm that cannot keep up, and of work that can never be done."""

import numpy as np
import pandas as pd

from mcmcs._engine.measures import CAUSES
from mcmcs._engine.model import Model

_LOW_AVAILABILITY = 0.6


def impossible_work(model: Model) -> list[str]:
    scenario, kinds, warnings = model.scenario, model.tables.kinds, []
    if scenario.crews is None:
        return []
    most_technicians = int(np.max(model.policy.crews)) * scenario.crews.size
    blocked: dict[str, list[str]] = {}
    for index, kind in enumerate(model.kinds):
        if (work := kind.job.work) is None:
            continue
        transport = int(kinds.transport[index])
        places = model.policy.craft[transport] * model.tables.transports.places_per_craft[transport]
        if kinds.technicians[index] > most_technicians:
            reason = "the crews have too few technicians"
        elif work.helicopter:
            continue
        elif kinds.places[index] > places:
            reason = f"vessels.{work.vessel} has too few vessels or seats"
        elif not np.any(model.tables.transports.by_day[:, transport, 2]):
            reason = f"weather, shift and travel leave no window by {work.vessel or 'road'}"
        else:
            continue
        blocked.setdefault(reason, []).append(kind.name)
    for reason, names in blocked.items():
        warnings.append(f"Work on {', '.join(dict.fromkeys(names))} can never be done: {reason}.")
    return warnings


def overload(model: Model, means: pd.Series, last_year_availability: float) -> list[str]:
    if not model.plan.day_by_day:
        return []
    backlog = means["backlog_jobs"]
    if backlog < model.plan.turbines / 2 + 2 and last_year_availability > _LOW_AVAILABILITY:
        return []
    waits = {c: means.get(f"downtime_{c}_hours_per_turbine_year", 0) for c in CAUSES if c != "work"}
    if not any(waits.values()) and not model.plan.has_crews:
        return []
    longest = max(waits, key=lambda cause: waits[cause]).replace("_", " ")
    return [
        f"The farm is overloaded: {backlog:,.0f} jobs are still open at the end, and availability "
        f"in the last year is {last_year_availability:.1%}. The longest wait is: {longest}."
    ]
