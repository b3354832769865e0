"""The failures that still have a turbine stopped as its site's log ends."""

import numpy as np
import pandas as pd

from mcmcs._inputs.logs.intervals import DAY, STRIDE
from mcmcs._studies.fit.exposure.timeline import Timeline
from mcmcs._studies.fit.outages.finding import NO_WIND, NOT_LOGGED, Outages

# A turbine is down whether or not the start of its stop could be counted.
_REAL_STOPS = ("", NO_WIND, NOT_LOGGED)


def find_open_stops(rows: pd.DataFrame, outages: Outages, timeline: Timeline) -> pd.DataFrame:
    """At most one for a turbine: its `turbine`, `component`, `at`, and `until` if that is known."""
    fleet = timeline.fleet
    ends = pd.Series(fleet.sites).map({site: timeline.log_end(site) for site in fleet.site_names})
    stops = outages.table.assign(turbine=outages.table["at"] // STRIDE)
    stops["log_end"] = stops["turbine"] * STRIDE + ends.to_numpy()[stops["turbine"]]
    stops = stops[stops["at"] < stops["log_end"]].drop_duplicates("turbine", keep="last")

    # A missing end means nothing in a log that never gives one, by a column or by a restart.
    gives_ends = (rows["has_ends"] | ~rows["is_open"]).groupby(rows["log"]).transform("any")
    unended = rows.loc[outages.of_row.index, "at"][rows["is_open"] & gives_ends]
    last_unended = unended.groupby(outages.of_row).max().reindex(stops.index)
    # A row on a later day shows that the turbine ran again, and that the end was merely lost.
    last_row = rows.groupby("turbine")["at"].max().reindex(stops["turbine"]).to_numpy()
    has_no_end = last_row < last_unended + DAY
    is_open = has_no_end | (stops["until"] >= stops["log_end"])
    # An export may cut a stop short at its own end, so only a later end is a true one.
    is_end_known = ~has_no_end & (stops["until"] > stops["log_end"])
    stops["until"] = np.where(is_end_known, stops["until"], np.nan)
    kept = is_open & stops["reason"].isin(_REAL_STOPS)
    return stops.loc[kept, ["turbine", "component", "at", "until"]]
