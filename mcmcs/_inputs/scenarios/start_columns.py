"""The titles and the statuses with which maintenance systems export jobs, orders and stock."""

from dataclasses import replace
from typing import NamedTuple

from mcmcs._inputs.scenarios.part_columns import COUNT, FIELDS, HOURS, TEXT, Kind, titled
from mcmcs._inputs.tables import Column
from mcmcs._inputs.tables.cells import is_date, is_name
from mcmcs._inputs.tables.matching import Wanted

MAN_HOURS = r"(?:man|person|labou?r|technician|tech)[ -]?(?=h(?:ours?|rs?)?\b)|\bm(?=h(?:rs?)?\b)"
"""What stands before the hours in a title or a cell."""

_NAME = Kind({"id", "no", "nr", "number", "name", "code", "tag", "description"})
_DATE = Kind({"date", "on", "at", "time", "utc"})
_OF_TEAM = {"man", "person", "labour", "labor", "technician", "tech", "manhours", "manhrs", "mh"}
_TIME_LEFT = replace(
    HOURS, in_title={*HOURS.in_title, *_OF_TEAM, "mhrs", "min", "std", "est", "estimated"}
)
_QUANTITY = replace(COUNT, in_title={*COUNT.in_title, "quantity", "qty"})


class Field(NamedTuple):
    kind: Kind
    titles: str
    """Besides its own name. Of two in one file, the earlier is read."""
    clue: str = ""
    """A pattern. If no title fits, a column that has this in its title gets a warning."""


_STATUS = Field(
    TEXT,
    "system status, order status, work order status, wo status, job status, line status, "
    "po status, delivery status, state, systemstatus, user status",
    r"stat(?:us|e)\b|\bstage\b",
)
_PART = Field(
    _NAME,
    f"{FIELDS['part'][1]}, itemnum, component, material description, short text, description",
)
JOB_FIELDS = {
    "turbine": Field(
        _NAME,
        "wtg, wind turbine, wt, wea, wec, functional location, functional loc, func loc, funcloc, "
        "floc, technischer platz, location, asset, assetnum, machine, anlage, equipment",
    ),
    "time_unit": Field(TEXT, "unit for work, work unit, unit of measure, uom, un, unit"),
    "unit": Field(_NAME, ""),
    "component": Field(
        _NAME,
        "failure mode, komponente, subsystem, system, assembly, equipment, asset, failure class, "
        "failure code, failurecode, job, task, job plan, short text, description",
    ),
    "service": Field(TEXT, ""),
    "hours_left": Field(
        _TIME_LEFT,
        "remaining duration, rem duration, remdur, remaining time, time remaining, time left, "
        "remaining work, rem work, work remaining, work left, remaining effort, remaining, left, "
        "restdauer, restarbeit",
        r"\b(?:remain|rem\b|left\b|rest)",
    ),
    "status": _STATUS,
    "started": Field(_DATE, "actual start, actstart, work started, in progress"),
    "closed": Field(_DATE, "completed, done, finished, actual finish, actfinish, actual end"),
    "has_part": Field(TEXT, "part reserved, parts reserved, part issued, parts issued"),
    "old_unit_removed": Field(TEXT, ""),
    "opened": Field(
        _DATE,
        "open date, reported, report date, reportdate, created, creation date, entered, raised, "
        "notification date, malfunction start, failure date, erfasst am, angelegt am, date",
    ),
}
ORDER_FIELDS = {
    "part": _PART,
    "outstanding": Field(
        _QUANTITY,
        "still to be delivered, to be delivered, open quantity, open qty, quantity open, qty open, "
        "remaining, quantity due, qty due, offene menge",
        r"\b(?:outstanding|remain|still|balance)",
    ),
    "received": Field(
        _QUANTITY, "delivered, receivedqty, gr quantity, gr qty, gelieferte menge", r"receiv|rcvd"
    ),
    "quantity": Field(
        _QUANTITY,
        "qty, order quantity, order qty, orderqty, quantity ordered, qty ordered, ordered qty, "
        "ordered quantity, ordered, po quantity, scheduled quantity, count, bestellmenge, menge",
        r"quant|qty",
    ),
    "status": _STATUS,
    "closed": Field(_DATE, "delivery completed, received, delivered, returned", r"delet|cancel"),
    "arrives": Field(
        _DATE,
        "eta, arrival, expected arrival, confirmed delivery, expected delivery, expected return, "
        "expected, promised, vendor delivery, vendeliverydate, delivery date, deliv date, "
        "return date, due back, due, liefertermin, lieferdatum",
        r"deliv\w* d|arriv|\b(?:eta|due)\b",
    ),
}
STOCK_FIELDS = {
    "part": _PART,
    "on_hand": Field(
        _QUANTITY,
        f"{FIELDS['opening_stock'][1]}, opening stock, unrestricted use, current balance, curbal, "
        "balance, quantity, qty, count, menge",
    ),
}


def _by_word(**words: str) -> dict[str, str]:
    return {word: meaning for meaning, listed in words.items() for word in listed.split(", ")}


_OVER = "closed, close, completed, complete, comp, cancelled, canceled, can, rejected, deleted"
_OVER += ", storniert"
JOB_STATUSES = _by_word(
    open="open, new, created, released, approved, planned, scheduled, assigned, pending, waiting, "
    "not started, on hold, backlog, waiting for parts, waiting on parts, awaiting parts, "
    "waiting for material, waiting on material, waiting for weather, waiting on weather, "
    "waiting for vessel, waiting for approval, waiting on approval, wappr, appr, wsch, wmatl, "
    "wpcond, offen, freigegeben",
    started="started, in progress, inprogress, inprg, in process, work in progress, wip, ongoing, "
    "partially confirmed, in arbeit, in bearbeitung",
    closed=f"{_OVER}, done, finished, resolved, technically completed, technically complete, "
    "abgeschlossen, erledigt",
)
SAP_STATUSES = _by_word(
    closed="teco, clsd, cnf, dlfl, noco", started="pcnf", open="rel, crtd, osno"
)
"""SAP writes several codes in one cell, of which the first in this order decides."""
ORDER_STATUSES = _by_word(
    open="open, ordered, on order, approved, appr, released, confirmed, sent, shipped, dispatched, "
    "in transit, backordered, back ordered, in progress, inprg, in repair, under repair, "
    "in workshop, offen, bestellt",
    partial="partial, partially delivered, partly delivered, part delivered, partially received, "
    "partly received, part received, teilgeliefert",
    closed=f"{_OVER}, received, fully received, delivered, returned, scrapped, geliefert",
)


def titles_of(name: str, field: Field) -> list[str]:
    return [name.replace("_", " "), *filter(None, field.titles.split(", "))]


def wanted_of(name: str, field: Field) -> Wanted:
    wanted = titled(name, field.kind, titles_of(name, field))
    # `Unit` and `Received` each have two meanings, which their cells tell apart.
    if name == "time_unit":
        return replace(wanted, accepts=_holds_time_units)
    return replace(wanted, accepts=_holds_counts) if field.kind is _QUANTITY else wanted


def _holds_time_units(column: Column) -> bool:
    cells = list(filter(None, column.samples))
    return bool(cells) and not any(HOURS.units.remove(cell).strip() for cell in cells)


def _holds_counts(column: Column) -> bool:
    cells = list(filter(None, column.samples))
    return not cells or not all(is_date(c) or (is_name(c) and c.isalpha()) for c in cells)
