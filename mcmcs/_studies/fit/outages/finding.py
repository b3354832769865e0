"""The steps from the events of the logs to their outages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mcmcs._inputs.logs.intervals import DAY, HOUR, STRIDE, Intervals
from mcmcs._inputs.logs.settings import LogSettings
from mcmcs._inputs.logs.turbines import Fleet
from mcmcs._studies.fit.outages.events import of_kind
from mcmcs._studies.fit.outages.merging import follow_on_stops, merge_alarms
from mcmcs._studies.fit.outages.site_stops import SiteStops, find_site_stops

SITE_STOP = "stop of the site"
NOT_LOGGED = "outside the logged period"
NO_WIND = "no wind or SCADA data at that time"


@dataclass(frozen=True)
class Outages:
    table: pd.DataFrame
    """`reason` says why an outage does not count as a failure, and is empty if it does."""
    of_row: pd.Series
    """The outage of each alarm."""
    planned: Intervals
    """Scheduled work, and stops of the grid or the site."""
    site_stops: SiteStops
    follow_ons: pd.Index

    @property
    def failures(self) -> pd.DataFrame:
        return self.table[self.table["reason"] == ""]


@dataclass(frozen=True)
class OutageFinder:
    """Holds what stays the same however the rows are read."""

    fleet: Fleet
    logged: Intervals
    with_wind: Intervals | None
    """When the wind is known; None for a fit without wind."""
    min_downtime_hours: float

    def find(self, rows: pd.DataFrame, settings: LogSettings) -> Outages:
        stops = of_kind(rows, "failure", "grid")
        site = find_site_stops(stops, self.fleet, settings.site_stop_turbines)
        alarms = of_kind(rows, "failure").drop(site.rows)
        planned = of_kind(rows, "scheduled", "grid")
        # Alarms that begin and end within a stop of the site, or just after it, are part of it.
        gap = round(settings.merge_gap_hours * HOUR)
        site_stopped = Intervals.of(site.during.starts, site.during.ends + gap)
        at = alarms["at"].to_numpy()
        is_of_site = site_stopped.contains(at) & (site_stopped.end_of(at) >= alarms["until"])
        manual = rows[rows["is_manual"] & (rows["kind"] != "failure")]
        repairs = follow_on_stops(
            alarms[~is_of_site], manual, Intervals.of_rows(planned), settings.follow_on_hours
        )
        planned = planned.drop(repairs.index, errors="ignore")
        stopped = Intervals.union(Intervals.of_rows(planned), site.during)
        of_row, table = merge_alarms(pd.concat([alarms, repairs]), settings.merge_gap_hours)
        table = self._with_reasons(table, rows, stopped)
        only_of_site = is_of_site.groupby(of_row[alarms.index]).all()
        table.loc[only_of_site.index[only_of_site], "reason"] = SITE_STOP
        return Outages(table, of_row, stopped, site, repairs.index)

    def _with_reasons(
        self, outages: pd.DataFrame, rows: pd.DataFrame, planned: Intervals
    ) -> pd.DataFrame:
        """Adds `reason` and `downtime_hours`. An outage in a planned stop begins when that ends."""
        at, until, is_open = (outages[name].to_numpy() for name in ("at", "until", "is_open"))
        begins = planned.end_of(at)
        is_within_planned = (begins > at) & (begins >= until) & ~is_open
        at = np.where(is_within_planned, at, begins)
        last_row = np.zeros(len(self.fleet), np.int64)
        np.maximum.at(last_row, rows["turbine"], rows["at"])
        # With no end and nothing after it, the turbine was still down when the log was exported.
        is_ongoing = is_open & outages["has_ends"].to_numpy() & (last_row[at // STRIDE] < at + DAY)
        until = np.where(is_ongoing, self.logged.end_of(at), np.maximum(until, at))
        hours, least_hours = (until - at) / HOUR, self.min_downtime_hours
        observed = self.logged if self.with_wind is None else self.with_wind
        is_short = (hours < least_hours) | (is_open & (least_hours > 0) & ~is_ongoing)
        reasons = {
            NOT_LOGGED: ~self.logged.contains(at),
            NO_WIND: ~observed.contains(at),
            "within scheduled work or a grid stop": is_within_planned,
            "shorter than the least downtime": is_short,
        }
        reason = np.select(list(reasons.values()), list(reasons), default="")
        hours = np.where(is_open, np.nan, hours)
        return outages.assign(at=at, until=until, downtime_hours=hours, reason=reason)
