"""The stops that are open at the log's end, as repairs of the scenario's components."""

import numpy as np
import pandas as pd

from mcmcs._inputs.logs.intervals import HOUR, STRIDE, as_times
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.fit.calibration.components import Matches
from mcmcs._studies.fit.records import Records
from mcmcs._system.durations import mean_hours_by_case
from mcmcs._words import listed

COLUMNS = ("turbine", "component", "start", "elapsed_hours", "hours_left")
_LEAST_LONGER_STOPS = 3
_LONGEST_HOURS = 1e6


def open_jobs(
    records: Records, scenario: Scenario, matches: Matches, remarks: Remarks
) -> pd.DataFrame:
    """By the turbine's number in the logs. `hours_left` is NaN where it is to be drawn."""
    timeline, stops = records.timeline, records.open_stops
    end = timeline.day_after_log(records.main_site_name)
    if records.failures["downtime_hours"].isna().all():
        remarks.warn(
            "No failure in the logs has an end, so the open stops may be wrong or missing."
        )
    jobs, unknown, overdue = {}, [], []
    for stop in stops[stops["turbine"].isin(records.main_site.index)].itertuples():
        turbine, now = timeline.fleet.names[stop.turbine], stop.turbine * STRIDE + end
        elapsed_hours = (now - stop.at) / HOUR
        members = matches.members.get(stop.component, [stop.component])
        if not (members := [name for name in members if name in scenario.components]):
            unknown.append(f"{turbine} ({stop.component})")
            continue
        name, hours_left = _likeliest(members, elapsed_hours, scenario, matches), np.nan
        if len(members) > 1:
            remarks.warn(f"The open stop of {turbine} is taken for {name}, of {listed(members)}.")
        # A log gives hours down, which say nothing of the hours of work that are done.
        if scenario.components[name].work is None:
            hours_left = (stop.until - now) / HOUR
            if np.isnan(hours_left):
                hours_left = _mean_remainder(records.failures, stop.component, elapsed_hours)
        longer = (records.failures["downtime_hours"] > elapsed_hours).sum()
        if np.isnan(stop.until) and longer < _LEAST_LONGER_STOPS:
            overdue.append(f"{turbine} ({elapsed_hours / 24:,.1f} days)")
        hours_left = np.clip(round(hours_left, 1), 0.1, _LONGEST_HOURS)
        jobs[stop.turbine] = (
            turbine,
            name,
            as_times(np.array([stop.at]))[0],
            elapsed_hours,
            hours_left,
        )
    if unknown:
        remarks.warn(
            f"The scenario's turbines lack the component of these open stops, which are left out "
            f"of start.open_jobs: {listed(unknown)}."
        )
    if overdue:
        remarks.warn(
            f"Few or no finished stops were as long as the open ones of {listed(overdue)}, so the "
            "whole repair is drawn again. Check that those turbines are still down, and give the "
            "hours_left in start.open_jobs."
        )
    return pd.DataFrame(list(jobs.values()), list(jobs), list(COLUMNS))


def _likeliest(members: list[str], hours: float, scenario: Scenario, matches: Matches) -> str:
    """By its share of the failures, and its chance of lasting so long were it exponential."""

    def merit(name: str) -> tuple[bool, float]:
        component = scenario.components[name]
        duration = component.work.hours if component.work else component.downtime_hours
        mean_hours = max(float(np.mean(mean_hours_by_case(duration or 0))), 1e-3)
        return component.output_lost == 1, np.log(matches.shares[name][1]) - hours / mean_hours

    return max(members, key=merit) if len(members) > 1 else members[0]


def _mean_remainder(failures: pd.DataFrame, component: str, elapsed_hours: float) -> float:
    """Downtimes are skewed: a stop that has lasted long has far more to go than a fresh one."""
    longer = failures[failures["downtime_hours"] > elapsed_hours]
    for like in (longer[longer["component"] == component], longer):
        if len(like) >= _LEAST_LONGER_STOPS:
            return like["downtime_hours"].mean() - elapsed_hours
    return np.nan
