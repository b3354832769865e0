"""The nodes of a layout, from a table."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.layout_columns import (
    LayoutColumn,
    all_titles,
    check_enough,
    find_columns,
)
from mcmcs._inputs.scenarios.named_columns import not_needed, remarks_on
from mcmcs._inputs.tables import Table, fold, open_table
from mcmcs._inputs.tables.amounts import read_amounts
from mcmcs._inputs.tables.cells import MISSING_WORDS, quoted, refuse_cells
from mcmcs._inputs.tables.matching import Match
from mcmcs._inputs.tables.names import Spellings
from mcmcs._inputs.tables.options import options_of
from mcmcs._scenario.layout import (
    JUNCTION,
    MAX_NODES,
    TURBINE,
    Layout,
    Node,
    NodeError,
    check_nodes,
)
from mcmcs._scenario.messages import explain
from mcmcs._words import listed

_GRID = ("grid", "shore", "onshore")
_TURBINE_WORDS = ("wtg", "wt", "wind turbine", "wea")


def read_layout(section: Layout, data: dict[str, Any]) -> dict[str, Any]:
    """The section with its nodes in place of its file. `data` is the scenario's."""
    assets = _sections(data, "assets")
    ageing = [name for name, each in _sections(data, "components").items() if each.get("life")]
    per_km = {name: bool(asset.get("rates_per_km")) for name, asset in assets.items()}
    reader = _Reader(section, assets)
    table, rows, numbers = reader.table, reader.rows, reader.cells.index
    reader.read_names(assets)
    reader.read_lengths(per_km)
    reader.read_ages(ageing)

    nodes = [_node(table, *each) for each in zip(numbers, rows, strict=True)]
    try:
        check_nodes(nodes, per_km, ageing)
    except NodeError as error:
        raise table.fault(numbers[error.index], error.problem) from None
    turbines = sum(node.kind == TURBINE for node in nodes)
    cables = sum(node.cable is not None for node in nodes)
    counts = f"turbines {turbines:,}, other nodes {len(nodes) - turbines:,}, cables {cables:,}"
    return {"nodes": rows, **remarks_on(table, counts, reader.read, reader.notes, reader.warnings)}


class _Reader:
    """Fills `rows` a column at a time. Names come first, as they say which lengths are used."""

    def __init__(self, section: Layout, assets: Iterable[str]) -> None:
        self.table = table = _open(section)
        columns = find_columns(table, section.columns)
        cells = table.read([each.match.name for each in columns])
        self.cells = cells = cells[(cells.astype("str").fillna("") != "").any(axis="columns")]
        if not 0 < len(cells) <= MAX_NODES:
            raise InputError(
                f"{table.path} has {len(cells):,} rows; a layout has 1 to {MAX_NODES:,}."
            )
        self._columns = [c for c in columns if not _names_models(c, cells, section, assets)]
        check_enough(table, [each.field for each in self._columns])
        self.rows: list[dict[str, Any]] = [{} for _ in cells.index]
        self.read: list[tuple[str, Match]] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def read_names(self, assets: Iterable[str]) -> None:
        for column in self._of("id", "kind", "feeds", "cable"):
            self._fill(column, self.table.texts(self.cells[column.match.name]))
        _respell_names(self.rows, assets)

    def read_lengths(self, per_km: dict[str, bool]) -> None:
        is_used = [per_km.get(row.get("cable", ""), False) for row in self.rows]
        for column in self._of("length_km"):
            self._read_amounts(column, is_used, self.notes)

    def read_ages(self, ageing: list[str]) -> None:
        """Ages that are left out get a warning, since a life may yet be set that needs them."""
        known = Spellings(ageing)
        for column in self._of("age_days"):
            if column.component and column.component not in known:
                self.warnings.append(_of_no_component(column, ageing))
                continue
            respelt = column._replace(component=column.component and known.of(column.component))
            self._read_amounts(respelt, [bool(ageing)] * len(self.rows), self.warnings)

    def _of(self, *fields: str) -> list[LayoutColumn]:
        return [column for column in self._columns if column.field in fields]

    def _read_amounts(self, column: LayoutColumn, is_used: list[bool], said: list[str]) -> None:
        """A fault in cells that nothing uses is only remarked on."""
        cells = self.cells[column.match.name]
        try:
            self._fill(column, _amounts(self.table, column, cells))
        except InputError as error:
            if any(is_used):
                self._fill(column, _amounts(self.table, column, cells.where(is_used)))
            said.append(not_needed(self.table, error))

    def _fill(self, column: LayoutColumn, values: list[Any]) -> None:
        self.read.append((column.label, column.match))
        for row, value in zip(self.rows, values, strict=True):
            if value is not None and column.component:
                row.setdefault("component_age_days", {})[column.component] = value
            elif value is not None:
                row[column.field] = value


def _sections(data: dict[str, Any], key: str) -> dict[str, dict[str, Any]]:
    named = data[key] if isinstance(data.get(key), dict) else {}
    return {str(name): each if isinstance(each, dict) else {} for name, each in named.items()}


def _open(section: Layout) -> Table:
    """A layout is mostly words, so its header is found by its titles."""
    assert section.file is not None
    titles = all_titles() | set(map(fold, filter(None, section.columns.values())))
    options = replace(options_of(section, "layout"), hash_may_start_name=True, titles=titles)
    return open_table(section.file, options)


def _names_models(
    column: LayoutColumn, cells: pd.DataFrame, section: Layout, assets: Iterable[str]
) -> bool:
    """Whether it is a `Type` of turbine, such as V90, and so says nothing of the network."""
    if column.field != "kind" or "kind" in section.columns or fold(column.match.name) != "type":
        return False
    kinds = Spellings([TURBINE, JUNCTION, "substation", *_TURBINE_WORDS, *assets])
    given = Table.texts(cells[column.match.name])
    return all(cell and cell not in kinds for cell in given)


def _amounts(table: Table, column: LayoutColumn, cells: pd.Series) -> list[float | None]:
    is_small = column.match.units[:1] in (["km"], ["miles"], ["nmi"], ["years"], ["months"])
    numbers = read_amounts(table, column.match, cells, below_thousand=is_small).round(9)
    if column.field == "length_km":
        refuse_cells(table.path, cells, numbers <= 0, "should be greater than 0")
    return [None if np.isnan(number) else number for number in numbers.tolist()]


def _of_no_component(column: LayoutColumn, ageing: list[str]) -> str:
    known = f" Those with one are {listed(ageing)}." if ageing else ""
    return (
        f"The column {quoted(column.match.name)} is not used, as no component with a life is "
        f"called {column.component!r}.{known} Correct its title, or give layout.columns."
        'component_age_days as "" to leave out all such columns.'
    )


def _respell_names(rows: list[dict[str, Any]], assets: Iterable[str]) -> None:
    """Respell each name as it is known, and drop the words that stand for nothing or the grid."""
    ids = Spellings({fold(row["id"]): row["id"] for row in reversed(rows) if "id" in row}.values())
    known = {
        "id": ids,
        "feeds": ids,
        "kind": Spellings([TURBINE, JUNCTION, *assets]),
        "cable": Spellings(assets),
    }
    for row in rows:
        for field in known.keys() & row.keys():
            word = fold(row[field])
            if row[field] in known[field]:
                row[field] = known[field].of(row[field])
            elif word in MISSING_WORDS or (field == "feeds" and word in _GRID):
                del row[field]
            elif field == "kind" and word in _TURBINE_WORDS:
                row[field] = TURBINE


def _node(table: Table, number: int, row: dict[str, Any]) -> Node:
    try:
        return Node.model_validate(row)
    except ValidationError as error:
        raise table.fault(number, explain(error, Node)) from None
