"""One lifetime's events and stock, so that a user can audit it."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.base.calendar import MINUTES_PER_DAY
from mcmcs_kernels.lifetime import Outcome
from mcmcs_kernels.logistics.access import FIRST_VESSEL

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, MONTH_OF_DAY
from mcmcs._engine.members import members_of
from mcmcs._engine.model import Model, with_plans
from mcmcs._engine.runner import Runner
from mcmcs._system import System
from mcmcs._system.rows import shelf_name

_FIRST_CAPACITY = 2**17
_JOB_EVENTS: tuple[Event, ...] = (
    Event.FAILURE,
    Event.SERVICE,
    Event.REPLACEMENT,
    Event.IMPERFECT_WORK,
)
_JOB_EVENTS += (Event.OPEN_JOB, Event.RETROFIT, Event.DEFECT_WORK, Event.FALSE_ALARM)
_TURBINE_EVENTS = (
    *(Event.TOW_TO_PORT, Event.TOW_TO_FARM, Event.SERIAL_DEFECT),
    *(Event.FOUND_BY_SERVICE, Event.FOUND_BY_MONITOR),
)
_STOCK_SIGNS = {"on_hand": 1, "top_up": 1, "delivery": 1, "from_workshop": 1}
_STOCK_SIGNS |= {"claim": -1, "lent": -1}
_COLUMNS = ("day", "event", "component", "turbine", "unit", "end_day", "hours", "quantity")


@dataclass(frozen=True, eq=False)
class Trace:
    """What happened in one lifetime. Days count from 0; turbines and units count from 1."""

    events: pd.DataFrame
    """In order of time. A job that is still open at the end has no `end_day`."""
    stock: pd.DataFrame
    """Each stocked part at each day's end. Below 0, jobs are owed parts."""
    warnings: tuple[str, ...] = ()
    """Reasons to doubt the lists."""


def trace_model(
    model: Model,
    lifetime: int,
    seed: int,
    capacity: int = _FIRST_CAPACITY,
    device: str = "cpu",
    parts: Collection[str] | None = None,
) -> Trace:
    """The stock is that of `parts`, or of all that are stocked."""
    runner = Runner(with_plans(model, lambda p: p._replace(journal_rows=capacity)), device=device)
    (outcome,) = runner.map(lambda outcome, _: outcome, seed, np.array([lifetime]))
    traces = [(each.model.system, _trace(*each, parts)) for each in members_of(model, outcome)]
    if not model.farms:
        return traces[0][1]
    for system, trace in traces:
        trace.events.insert(1, "farm", system.seat.name or None)
        days = DAYS_PER_YEAR * system.seat.first_year
        trace.events[["day", "end_day"]] += days
        trace.stock["day"] += days
    events = pd.concat([trace.events for _, trace in traces]).astype({"farm": "str"})
    stock = pd.concat([trace.stock for _, trace in traces])
    return Trace(
        *(each.sort_values("day", kind="stable", ignore_index=True) for each in (events, stock))
    )


def _trace(model: Model, outcome: Outcome, parts: Collection[str] | None) -> Trace:
    system, journal = model.system, outcome.journal
    assert journal is not None
    rows = _events(system, journal.rows[0, : journal.length[0]].tolist())
    events = pd.DataFrame(rows, columns=_COLUMNS).astype({"day": float, "end_day": float})
    events = events[events["day"] < system.horizon.days]
    counts = dict.fromkeys(("turbine", "unit", "quantity"), "Int64")
    events = events.astype({"hours": float} | counts)
    stock = _stock(model, events, parts)
    events = events[events["event"] != "claim"]
    closing = stock.set_index(["day", "component"])["stock"].astype("Int64")
    taken = {repair.name: repair.part.name for repair in system.repairs}
    used = events["component"].map(taken).fillna(events["component"])
    indices = pd.MultiIndex.from_arrays([events["day"].astype(int), used])
    events["stock_at_day_end"] = closing.reindex(indices).array
    if system.turbine_nodes:
        events.insert(_COLUMNS.index("unit") + 1, "node", _node_names(system, events))
    events[["day", "end_day"]] += system.day_start_hour / HOURS_PER_DAY
    stock["component"] = (
        stock["component"].map({p: shelf_name(system, p) for p in system.stocked}).astype("str")
    )
    return Trace(events.sort_values("day", kind="stable", ignore_index=True), stock)


def _events(system: System, journal: list[list[int]]) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    open_jobs: dict[tuple[int, int], dict[str, Any]] = {}
    end_minute = system.horizon.days * MINUTES_PER_DAY
    for event, minute, subject, number in journal:
        row: dict[str, Any] = {"day": minute / MINUTES_PER_DAY, "event": Event(event).name.lower()}
        if event in _JOB_EVENTS:
            kind = system.kinds[subject]
            row |= {"component": kind.name, "unit" if kind.asset else "turbine": number + 1}
            open_jobs[subject, number] = row
        elif event in (Event.FINISHED, Event.DROPPED):
            job = open_jobs.pop((subject, number))
            if minute <= end_minute:
                hours = (minute - round(job["day"] * MINUTES_PER_DAY)) / 60
                job |= {"end_day": row["day"], "hours": hours}
            if event == Event.FINISHED:
                continue
            row |= {"component": job["component"], "turbine": number + 1}
        elif event in _TURBINE_EVENTS:
            row |= {"component": system.kinds[subject].name, "turbine": number + 1}
        elif event == Event.WOULD_FAIL:
            rows[-1] |= {
                "end_day": row["day"],
                "hours": HOURS_PER_DAY * (row["day"] - rows[-1]["day"]),
            }
            continue
        elif event == Event.CHARTER:
            row |= {"component": system.vessels[subject - FIRST_VESSEL].name, "quantity": number}
        elif event == Event.MOVE:
            vessel = system.vessels[subject - FIRST_VESSEL]
            row |= {"event": f"move to {system.place_names[number]}", "component": vessel.name}
            row |= {"end_day": row["day"] + vessel.transit_days, "quantity": 1}
        elif event == Event.RECEIVED:
            row |= {"event": "delivery" if number > 0 else "lent", "quantity": abs(number)}
            row |= {"component": system.accounts[subject]}
        elif event == Event.DELIVERY:
            order = rows[-1]
            order["end_day"] = row["day"]
            row["event"] = "from_workshop" if order["event"] == "to_workshop" else "delivery"
            row |= {"component": order["component"], "quantity": number}
        else:
            row |= {"component": system.accounts[subject], "quantity": number or None}
        rows.append(row)
    return rows


def _node_names(system: System, events: pd.DataFrame) -> pd.Series:
    """Each event's node in the layout. A cable has the name of the node that it leaves."""
    turbines = dict(enumerate((node.id for node in system.turbine_nodes), 1))
    names = events["turbine"].map(turbines).astype("str")
    for kind in system.kinds:
        if kind.asset:
            groups = kind.asset.groups
            units = np.repeat([group.node for group in groups], kind.copies // len(groups))
            is_its = (events["component"] == kind.name) & events["unit"].notna()
            names[is_its] = units[events.loc[is_its, "unit"].to_numpy(int) - 1]
    return names


def _stock(model: Model, events: pd.DataFrame, parts: Collection[str] | None) -> pd.DataFrame:
    stocked = enumerate(model.system.stocked)
    chosen = {
        name: number
        for number, name in stocked
        if parts is None or shelf_name(model.system, name) in parts
    }
    names, numbers = list(chosen), list(chosen.values())
    horizon = model.system.horizon
    months = np.resize(np.roll(MONTH_OF_DAY, -horizon.first_day_of_year), horizon.days)
    moves = events[events["event"].isin(_STOCK_SIGNS) & events["component"].isin(names)]
    indices = (moves["day"].to_numpy(int), pd.Index(names).get_indexer(moves["component"]))
    changes = np.zeros((len(months), len(names)), int)
    signs = moves["event"].map(_STOCK_SIGNS).to_numpy(int)
    np.add.at(changes, indices, signs * moves["quantity"].to_numpy(int))
    return pd.DataFrame(
        {
            "day": np.arange(len(months)).repeat(len(names)),
            "component": pd.array(names * len(months), "str"),
            "stock": changes.cumsum(axis=0).ravel(),
            "max_stock": model.policy.max_stock[:, numbers][months].ravel(),
            "reorder_at": model.policy.reorder_at[:, numbers][months].ravel(),
        }
    )
