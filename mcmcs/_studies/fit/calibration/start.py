"""The farm as it stands at the log's end: a scenario's `start`, and the ages in its `layout`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._errors import InputError
from mcmcs._inputs.logs.intervals import YEAR, as_times
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._scenario.layout import TURBINE
from mcmcs._studies.fit.estimation.lives import FittedLife
from mcmcs._studies.fit.exposure.silent_turbines import UNNAMED
from mcmcs._studies.fit.records import Records
from mcmcs._words import counted, listed

# Above 0, which elsewhere means as old as the farm.
_LEAST_AGE_DAYS = 0.1


def put_start(
    data: dict[str, Any],
    records: Records,
    jobs: pd.DataFrame,
    lives: Mapping[str, FittedLife],
    remarks: Remarks,
) -> None:
    """`jobs` are from `open_jobs`, and `lives` are by the scenario's component."""
    end = records.timeline.day_after_log(records.main_site_name)
    start = data["start"] = _kept_start(data, _date(end), remarks)
    if records.timeline.commissioned_at is not None:
        # The date opens a year of life, so the nearest birthday is taken.
        start["year_of_life"] = round((end - records.farm_commissioned_at) / YEAR) + 1
    elif "year_of_life" not in start:
        remarks.note(
            "The farm's age is not known, so start.year_of_life is 1. Give --set "
            "events.commissioned=DATE if anything in the scenario goes by age."
        )
    nodes = _nodes(data, records) if lives or len(jobs) else {}
    for turbine, job in jobs.iterrows():
        row = {"turbine": nodes[turbine]["id"], "component": job["component"]}
        row["opened"] = str(job["start"].date())
        if not np.isnan(job["hours_left"]):  # logged downtimes include every wait
            row |= {"hours_left": job["hours_left"], "started": True}
        start.setdefault("open_jobs", []).append(row)
    for name, life in lives.items():
        for turbine, node in nodes.items():
            age_days = max(round(life.ages_days[turbine], 1), _LEAST_AGE_DAYS)
            node.setdefault("component_age_days", {})[name] = age_days
        if guessed := len(life.guessed_ages & nodes.keys()):
            remarks.note(
                f"The age of {name} is an estimate in {counted(guessed, 'turbine')}, where it may "
                "have been replaced before the log or in a gap."
            )
    text = (
        f"The run starts on {start['date']}, as the log ends, with "
        f"{counted(len(jobs), 'turbine')} down, and lasts farm.years from then. A log does not "
        "show the stock, orders, charters or services that are open."
    )
    data["assumptions"].append(text)
    remarks.note(text)


def _date(plain_time: int) -> str:
    return str(as_times(np.asarray(plain_time)).astype("datetime64[D]"))


def _kept_start(data: dict[str, Any], date: str, remarks: Remarks) -> dict[str, Any]:
    """The base's own start, if it is of the same day, without the turbines' repairs."""
    old = data.get("start", {})
    if old.get("date") == date:
        jobs = old.get("open_jobs", [])
        return old | {
            "open_jobs": [j for j in jobs if j.get("component") not in data["components"]]
        }
    if old:
        remarks.warn(f"The base's start is of {old['date']}, so none of it is kept for {date}.")
    return {"date": date}


def _nodes(data: dict[str, Any], records: Records) -> dict[int, dict[str, Any]]:
    """The layout's node for each of the logs' turbines. Without a layout, one is made of them."""
    fleet, names = records.timeline.fleet, records.main_site["turbine"]
    if data["farm"]["turbines"] != len(names):
        raise InputError(
            f"--start: the scenario has {counted(data['farm']['turbines'], 'turbine')} and the "
            f"logs have {len(names):,}, so their states cannot be matched. Leave out "
            "farm.turbines, or count those that never failed with --set events.turbines=N."
        )
    # The nodes alone are kept, since loading a layout's file would read over what is put in them.
    rows = data.get("layout", {}).get("nodes") or [{"id": name} for name in names]
    data["layout"] = {"nodes": rows}
    nodes, free = {}, []
    for node in (row for row in rows if row.get("kind", TURBINE) == TURBINE):
        found = fleet.find([records.main_site_name], node["id"], "")
        if found and found[0] in names.index and found[0] not in nodes:
            nodes[found[0]] = node
        else:
            free.append(node)
    left = names.drop(list(nodes))
    if named := [name for name in left if not name.startswith(UNNAMED)]:
        raise InputError(
            f"--start: the layout has no turbine {listed(named)}, as the logs do, but has "
            f"{listed(node['id'] for node in free)}. Give them the same names."
        )
    return nodes | dict(zip(left.index, free, strict=True))
