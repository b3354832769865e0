"""The scenarios whose lifetimes a correction has changed. docs/results.md lists the corrections."""

from mcmcs._system import System

FIRST_VERSION = 1


def model_version(system: System) -> int:
    """It rises only where a scenario and a seed no longer give the lifetimes that they gave.

    A new metric, or a new rule that existing scenarios do not use, leaves it as it is.
    """
    if system.is_portfolio:
        return FIRST_VERSION
    return 2 if _is_changed_in_version_2(system) else FIRST_VERSION


def _is_changed_in_version_2(system: System) -> bool:
    charters = [vessel.charter for vessel in system.vessels if vessel.charter]
    return (
        any(repair.waits != repair.given.waits for repair in system.repairs)
        or bool(system.night_cover and system.pool.day_wage)
        or (system.scenario.weather.file is not None and system.weather.is_corrected)
        or any(vessel.stays_at_farm and vessel.passage_hours for vessel in system.vessels)
        or _values_undone_work_anew(system)
        or (system.years >= 90 and any(each.downtime_threshold for each in charters))
    )


def _values_undone_work_anew(system: System) -> bool:
    """Version 1 took one vessel at January's rate for a charter, and the year's mean for a job."""
    for work in (kind.work for kind in system.kinds if kind.work and kind.work.vessels):
        vessel = work.vessels[0]
        rate_varies = len(set(vessel.day_rates)) > 1
        if rate_varies and (len(work.months) < 12 or not all(vessel.is_open)):
            return True
        is_plain = not rate_varies and all(vessel.is_open) and max(vessel.counts) <= 1
        if vessel.charter and vessel.charter.on_request and not is_plain:
            return True
    return False
