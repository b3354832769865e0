"""The columns of a parts list: the titles that they go by, and their units."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._inputs.scenarios.named_columns import named_titles
from mcmcs._inputs.tables import Table
from mcmcs._inputs.tables.matching import Match, Wanted, match_columns
from mcmcs._inputs.tables.spans import ANY_SPAN, time_units
from mcmcs._inputs.tables.titles import CURRENCIES, NO_UNITS, Units, in_words

_PIECES = {"pcs", "pc", "ea", "st", "stk"}
_FILLERS = {"per", "in", "pro", "calendar", "each", "unit", "units", "piece"} | _PIECES
_OF_TIME = _FILLERS | set(ANY_SPAN.split("|"))
_PER_CENT = {"%", "percent", "pct", "prozent"}


@dataclass(frozen=True, eq=False)
class Kind:
    """What a column holds."""

    in_title: Set[str] = frozenset()
    """The only words that may stand beside its title, so that `Price (k€)` is not a price."""
    units: Units = NO_UNITS
    in_cells: Set[str] = frozenset()
    """Words that may stand beside a number, and do not change it."""


TEXT, FLAG, COUNT = Kind(), Kind(_FILLERS), Kind(_FILLERS, in_cells=_PIECES)
LEVEL = Kind(_FILLERS, in_cells=_PIECES)  # a count, or twelve from January with spaces between
SHARE = Kind(_FILLERS | _PER_CENT | {"year", "yr", "annual"}, Units({}, may_be_per_cent=True))
_FACTOR = Kind(_FILLERS, SHARE.units)
_MONEY = Kind(_FILLERS | CURRENCIES, in_cells=CURRENCIES)
_MONEY_PER_DAY = Kind(_OF_TIME | CURRENCIES, time_units(1, is_rate=True), CURRENCIES)
HOURS, _DAYS, _YEARS = (
    Kind(_OF_TIME | {"hh", "mm", "ss"}, time_units(days)) for days in (1 / 24, 1, DAYS_PER_YEAR)
)
_PER_YEAR = time_units(DAYS_PER_YEAR, is_rate=True)
_RATE = Kind(
    _OF_TIME | _PER_CENT | {"turbine", "failures", "1"}, replace(_PER_YEAR, may_be_per_cent=True)
)
_DEMAND = Kind(_OF_TIME | {"farm", "site", "1"}, _PER_YEAR, _PIECES)

# Each field's kind, and its titles besides its own name. Of two in one file, the earlier is read.
FIELDS = {
    "part": (
        TEXT,
        "part number, part no, part nr, part id, part code, item number, item no, item code, "
        "item id, material number, material no, material, article number, article no, sku, "
        "stock code, materialnummer, artikelnummer, teilenummer, varenummer, spare part, "
        "part, item, article, artikel, part name, name",
    ),
    "component": (TEXT, "failure mode"),
    "price": (
        _MONEY,
        "unit price, unit cost, part cost, part price, purchase price, net price, standard price, "
        "standard cost, moving average price, moving price, cost, preis, einzelpreis, stückpreis",
    ),
    "price_unit": (COUNT, "preiseinheit"),
    "currency": (TEXT, "währung"),
    "rate_per_year": (_RATE, "failure rate, rate, ausfallrate, afr"),
    "mtbf": (_YEARS, "mttf, mean time between failures"),
    "installed": (COUNT, "installed quantity, qty installed, quantity per turbine"),
    "demand_per_year": (_DEMAND, "demand, usage, consumption, verbrauch, jahresverbrauch"),
    "parts_per_repair": (COUNT, "quantity per repair, qty per repair, quantity per job"),
    "repair_cost": (_MONEY, ""),
    "downtime_hours": (
        HOURS,
        "downtime, mttr, stillstand, downtime min, mttr min, stillstand std",
    ),
    "work_hours": (HOURS, "labour hours, labor hours"),
    "technicians": (COUNT, ""),
    "vessel": (TEXT, ""),
    "output_lost": (SHARE, ""),
    "stocked": (FLAG, ""),
    "max_stock": (
        LEVEL,
        "max, maximum, maximum stock, max qty, max quantity, max level, max stock level, "
        "maximum stock level, order up to, order up to level, fill to, höchstbestand",
    ),
    "reorder_at": (
        LEVEL,
        "reorder point, reorder level, re order point, re order level, rop, meldebestand, min, "
        "minimum, min stock, minimum stock, min qty, min quantity, min level, mindestbestand",
    ),
    "order_quantity": (COUNT, "reorder quantity, reorder qty, order qty, bestellmenge"),
    "opening_stock": (
        COUNT,
        "on hand, stock on hand, qty on hand, quantity on hand, on hand qty, current stock, "
        "in stock, stock, stock qty, stock level, unrestricted, bestand, lagerbestand",
    ),
    "lead_time_days": (
        _DAYS,
        "lead time, leadtime, delivery time, planned delivery time, lieferzeit, planlieferzeit",
    ),
    "lead_time_std_days": (_DAYS, "lead time std, lead time sd, lead time std dev"),
    "order_cost": (_MONEY, "ordering cost, order fee, bestellkosten"),
    "min_order_quantity": (
        COUNT,
        "moq, minimum order quantity, min order qty, minimum order qty, min order, minimum order, "
        "minimum lot size, mindestbestellmenge",
    ),
    "emergency_lead_time_days": (_DAYS, "emergency lead time, expedited lead time"),
    "emergency_order_cost": (_MONEY, "emergency fee, expedite fee"),
    "emergency_price_factor": (_FACTOR, ""),
    "repairable": (FLAG, "rotable"),
    "turnaround_days": (_DAYS, "turnaround, turnaround time, repair turnaround, tat"),
    "turnaround_std_days": (_DAYS, "turnaround std, turnaround sd"),
    "workshop_cost": (_MONEY, "refurbishment cost, overhaul cost"),
    "scrap_chance": (SHARE, "scrap rate, scrap, condemnation rate"),
    "holding_cost_per_day": (_MONEY_PER_DAY, "holding cost, carrying cost"),
    "holding_share_per_year": (SHARE, "holding share, holding rate, carrying rate"),
    "stockout_penalty": (_MONEY, "stock out penalty, stockout cost, shortage cost"),
}
# A row does not use the field if it has one of these.
REPLACED_BY = {
    "mtbf": ("rate_per_year",),
    "installed": ("rate_per_year",),
    "demand_per_year": ("rate_per_year", "mtbf"),
    "downtime_hours": ("work_hours",),
    "order_quantity": ("max_stock",),
}


def _titles(name: str) -> list[str]:
    own, others = name.replace("_", " "), list(filter(None, FIELDS[name][1].split(", ")))
    return others if own in others else [own, *others]


ALL_TITLES = frozenset(title for name in FIELDS for title in (name, *_titles(name)))


def titled(name: str, kind: Kind, titles: Sequence[str]) -> Wanted:
    """A column that a section's `columns` can name."""
    return Wanted(
        "the parts" if name == "part" else name,
        titles,
        key=f"columns.{name}",
        qualifiers=kind.in_title,
        form=lambda column: in_words(kind.units.without_scale(column.heading)),
        units=kind.units,
    )


def _wanted(name: str) -> Wanted:
    return replace(
        titled(name, FIELDS[name][0], _titles(name)),
        never="^price unit$" if name == "price" else "",
        needs_unit=name in ("mtbf", "holding_cost_per_day"),
        may_be_unused=name in REPLACED_BY,
    )


WANTED = {name: _wanted(name) for name in FIELDS}


def find_columns(table: Table, named: Mapping[str, str]) -> dict[str, Match]:
    wanted = dict(WANTED)
    # Beside a longest downtime, `min` is the shortest and not minutes.
    if {"downtime max", "mttr max"} & {in_words(column.heading) for column in table.columns}:
        wanted["downtime_hours"] = replace(WANTED["downtime_hours"], never="min$")
    return match_columns(table, wanted, named_titles("parts_list", named, WANTED))
