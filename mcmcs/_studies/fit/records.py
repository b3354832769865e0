"""Read an operator's files into failures, running time and an account of every row."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pandas as pd

from mcmcs._errors import InputError
from mcmcs._inputs.logs.component_map import as_map, read_map
from mcmcs._inputs.logs.daily_wind import FleetWind, Located, fleet_wind, locate
from mcmcs._inputs.logs.fault_log import Log, read_log, without_doubtful
from mcmcs._inputs.logs.intervals import HOUR, Intervals
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.logs.scada import Anemometer, WindFile, read_wind
from mcmcs._inputs.logs.settings import Settings
from mcmcs._inputs.logs.sources import Files, find_sources, notes_by_file, read_each
from mcmcs._studies.fit.estimation.counts import Counts
from mcmcs._studies.fit.exposure.commissioning import commissioning_times, since_commissioning
from mcmcs._studies.fit.exposure.logged_periods import logged_times
from mcmcs._studies.fit.exposure.silent_turbines import complete_fleet
from mcmcs._studies.fit.exposure.site_years import SiteYears
from mcmcs._studies.fit.exposure.timeline import Timeline
from mcmcs._studies.fit.open_stops import find_open_stops
from mcmcs._studies.fit.outages.events import Events, gather_events
from mcmcs._studies.fit.outages.finding import OutageFinder
from mcmcs._studies.fit.outages.judgements import weigh_judgements
from mcmcs._studies.fit.outages.row_fates import account_for_rows, check_failures, file_table
from mcmcs._studies.fit.record_tables import count_failures, failure_table, turbine_table


@dataclass(frozen=True)
class Records:
    counts: Counts
    failures: pd.DataFrame
    """A row for each outage that counts as a failure."""
    turbines: pd.DataFrame
    rows: pd.DataFrame
    files: pd.DataFrame
    component_map: pd.DataFrame
    site_stops: pd.DataFrame
    judgements: pd.DataFrame
    years: pd.DataFrame
    """By site and calendar year: failures, hours down, and running and failed turbine-years."""
    hourly_wind_by_site: dict[str, pd.Series]
    """Empty without wind."""
    is_sheared: bool
    """The wind was corrected from a mast's height to the hub's."""
    period: tuple[str, str]
    timeline: Timeline
    open_stops: pd.DataFrame
    """As `find_open_stops` gives them."""

    @cached_property
    def main_site(self) -> pd.DataFrame:
        """The observed turbines of the site with the most observed time."""
        turbines = self.turbines[self.turbines["observed_years"] > 0]
        site = turbines.groupby("site")["observed_years"].sum().idxmax()
        return turbines[turbines["site"] == site]

    @property
    def main_site_name(self) -> str:
        return self.main_site["site"].iloc[0]

    @property
    def farm_commissioned_at(self) -> float:
        """The mean over the main site's turbines, as a plain time."""
        assert self.timeline.commissioned_at is not None
        return float(self.timeline.commissioned_at[self.main_site.index].mean())


def read_records(
    events: Files,
    wind: Files | None,
    reference_wind: Files | None,
    component_map: Path | None,
    min_downtime_hours: float,
    hub_height_m: float | None,
    settings: Settings,
    remarks: Remarks,
) -> Records:
    rules = read_map(component_map, settings.map, remarks) if component_map else None
    log_sources = find_sources(events)
    wind_sources = {"wind": wind, "reference_wind": reference_wind}
    sources = {name: find_sources(files or ()) for name, files in wind_sources.items()}
    if not log_sources:
        raise InputError("Give at least one log of events.")
    read = partial(read_log, settings=settings.events)
    logs = read_each(log_sources, settings.events, "events", read, remarks)
    logs = without_doubtful(logs, remarks)
    found = gather_events(logs, rules, remarks)
    log_paths = {log.path for log in logs}  # a log may have a column of wind
    wind_files: dict[str, list[WindFile]] = {}
    for name, given in sources.items():
        keys = getattr(settings, name)
        given = [one for one in given if one.named or one.path not in log_paths] or given
        read_one = partial(read_wind, settings=keys, hub_height_m=hub_height_m)
        wind_files[name] = read_each(given, keys, name, read_one, remarks)
    _note_files(logs, [*wind_files["wind"], *wind_files["reference_wind"]], remarks)

    fleet = found.fleet
    located, turbines_of_log = complete_fleet(
        found, logs, _anemometers(wind_files["wind"]), settings.events.turbines, remarks
    )
    series = [one.anemometer.hourly for one in located]
    hours = np.array([own.index[[0, -1]] for own in series if len(own)]).reshape(-1, 2)
    wind_span = Intervals.of(hours[:, 0] * HOUR, (hours[:, 1] + 1) * HOUR).span()
    references = locate(_anemometers(wind_files["reference_wind"]), fleet, remarks)
    logged = logged_times(found, logs, turbines_of_log, wind_span, settings.events, remarks)
    commissioned_at = None
    if settings.events.commissioned:
        commissioned_at = commissioning_times(settings.events.commissioned, fleet)
        logged = since_commissioning(logged, commissioned_at, remarks)
    winds = _winds(found, logged, located, references, remarks) if located else None

    with_wind = winds.with_wind if winds else None
    finder = OutageFinder(fleet, logged, with_wind, min_downtime_hours)
    outages = finder.find(found.valid, settings.events)
    rows, failures = account_for_rows(found, logs, outages), outages.failures
    check_failures(rows, found.types, failures, remarks)
    judgements = weigh_judgements(found, finder, outages, settings.events, remarks)

    # A failed turbine is observed, though its SCADA may be dead.
    failed = Intervals.of_rows(failures) & logged
    observed = logged if with_wind is None else Intervals.union(logged & with_wind, failed)
    running = observed - outages.planned
    running -= Intervals.of_rows(outages.table)
    if not len(running):
        raise InputError("The logs show no time at which a turbine was running. Export more.")
    table, failed_at = failure_table(failures, failed, fleet, winds), failures["at"].to_numpy()
    calendar = SiteYears(fleet, observed.span())
    years = calendar.table(failed_at, running, failed)
    repaired_at = failures["until"].to_numpy()
    timeline = Timeline(fleet, logged, observed, running, failed_at, repaired_at, commissioned_at)
    return Records(
        counts=count_failures(table, failed_at, running, winds, calendar, years),
        failures=table,
        turbines=turbine_table(fleet, failures, observed, running, failed),
        rows=rows,
        files=file_table(logs, rows, wind_files),
        component_map=as_map(found.types, found.rows),
        site_stops=outages.site_stops.events,
        judgements=judgements,
        years=years,
        hourly_wind_by_site=winds.hourly_by_site if winds else {},
        is_sheared=any(file.is_sheared for file in wind_files["wind"]),
        period=observed.span().dates,
        timeline=timeline,
        open_stops=find_open_stops(found.valid, outages, timeline),
    )


def _anemometers(files: Sequence[WindFile]) -> list[Anemometer]:
    if files and not any(file.rows_with_wind for file in files):
        raise InputError(f"{files[0].source.path} has no wind values. Export it again.")
    return [anemometer for file in files for anemometer in file.anemometers]


def _note_files(logs: Sequence[Log], winds: Sequence[WindFile], remarks: Remarks) -> None:
    remarks.note(*notes_by_file((log.path, log.notes) for log in logs))
    remarks.note(*notes_by_file((file.source.path, file.notes) for file in winds))
    zoned = {log.has_zone for log in logs if len(log.rows)}
    if len(zoned | {file.has_zone for file in winds if file.rows_with_wind}) > 1:
        remarks.note(
            "Some files give a time zone, and the others are taken to be in UTC. If they are not, "
            "use --set events.time_zone=ZONE or --set wind.time_zone=ZONE."
        )


def _winds(
    found: Events,
    logged: Intervals,
    located: Sequence[Located],
    references: Sequence[Located],
    remarks: Remarks,
) -> FleetWind:
    at = found.valid["at"].to_numpy()
    log_span = Intervals.of(at, at + 1).span()
    winds = fleet_wind(located, references, found.fleet, logged.span() or log_span, remarks)
    if not winds.with_wind.contains(at).any():
        span = winds.with_wind.span()
        wind_dates = f"from {' to '.join(span.dates)}" if span else "for less than half of any day"
        raise InputError(
            f"The logs do not overlap the wind: the events run from {' to '.join(log_span.dates)}, "
            f"and the wind {wind_dates}. Give wind for the same turbines and days, or leave out "
            "--wind to fit constant rates."
        )
    without_wind = (logged - winds.with_wind).years
    if without_wind > 0.01 * logged.years:
        tell = remarks.warn if without_wind > 0.5 * logged.years else remarks.note
        tell(
            f"{without_wind:.2f} of the logs' {logged.years:.2f} turbine-years have no wind or "
            "SCADA data. That time and its failures are left out."
        )
    return winds
