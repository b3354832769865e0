"""A parts list as rows of values in the scenario's units."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios import part_columns
from mcmcs._inputs.scenarios.named_columns import not_needed
from mcmcs._inputs.scenarios.part_columns import FIELDS, REPLACED_BY, SHARE
from mcmcs._inputs.tables import Table, fold, open_table
from mcmcs._inputs.tables.amounts import read_amounts
from mcmcs._inputs.tables.cells import quoted, read_flags
from mcmcs._inputs.tables.matching import Match, missing
from mcmcs._inputs.tables.options import options_of
from mcmcs._inputs.tables.titles import CURRENCIES, in_words, words
from mcmcs._scenario.plant import MAX_COMPONENTS
from mcmcs._scenario.table_files import PartsList

_TWELVE_COUNTS = r"\d+( +\d+){11}"


class Row(NamedTuple):
    number: int
    """In the file, from 1."""
    values: dict[str, Any]
    """Of the cells that are filled, by field."""


@dataclass(frozen=True)
class Sheet:
    table: Table
    columns: dict[str, Match]
    rows: list[Row]

    def title(self, name: str) -> str:
        return quoted(self.columns[name].name) if name in self.columns else name


def read_rows(section: PartsList, known_names: Collection[str] = ()) -> Sheet:
    """A part or component takes the spelling of the known name that it stands for."""
    table, columns = _open(section)
    if "part" not in columns:
        raise missing(table, part_columns.WANTED["part"])
    cells = table.read([found.name for found in columns.values()])
    if not 0 < len(cells) <= MAX_COMPONENTS:
        raise InputError(
            f"{table.path} has {len(cells):,} rows of parts; a list has 1 to {MAX_COMPONENTS:,}."
        )
    sheet = Sheet(table, columns, [])
    values = _values_by_field(sheet, cells)
    for name in values.keys() & {"part", "component"}:
        values[name] = _spelt_as(known_names, values[name])
    for position, number in enumerate(cells.index):
        filled = {
            name: each[position] for name, each in values.items() if each[position] is not None
        }
        if filled and "part" not in filled:
            raise table.fault(number, f"{sheet.title('part')} is empty. Name the part")
        if filled:
            sheet.rows.append(Row(int(number), filled))
    return sheet


def _spelt_as(known: Collection[str], names: list[str | None]) -> list[str | None]:
    """`Pitch Motor` is `pitch_motor`, unless another name on either side is as close to it."""

    def by_words(spellings: set[str]) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for each in spellings:
            found.setdefault(fold(each.replace("_", " ")), []).append(each)
        return found

    ours, theirs = by_words(set(map(str, known))), by_words(set(filter(None, names)))
    respelt: dict[str | None, str] = {
        theirs[words][0]: ours[words][0]
        for words in ours.keys() & theirs.keys()
        if len(ours[words]) == len(theirs[words]) == 1
    }
    return [respelt.get(name, name) for name in names]


def _open(section: PartsList) -> tuple[Table, dict[str, Match]]:
    """The header is found as in any table, or failing that by its titles."""
    options = replace(options_of(section, "parts_list"), hash_may_start_name=True)
    titles = part_columns.ALL_TITLES | set(map(fold, section.columns.values()))
    try:
        table = open_table(section.file, options)
        columns = part_columns.find_columns(table, section.columns)
    except InputError:
        pass
    else:
        # Text under the title of the parts means that a part's row was taken for a row of units.
        if "part" in columns and not any(map(in_words, columns["part"].column.details)):
            return table, columns
        titles |= {fold(found.column.title) for found in columns.values()}
    table = open_table(section.file, replace(options, titles=titles))
    return table, part_columns.find_columns(table, section.columns)


def _values_by_field(sheet: Sheet, cells: pd.DataFrame) -> dict[str, list[Any]]:
    """A fault in cells that nothing uses is only noted. A column with no others is left out."""
    values: dict[str, list[Any]] = {}
    for name in [*(n for n in FIELDS if n not in REPLACED_BY), *REPLACED_BY]:
        if name not in sheet.columns:
            continue
        own = cells[sheet.columns[name].name]
        try:
            values[name] = _values(sheet, name, own)
        except InputError as error:
            is_used = np.full(len(own), name != "installed" or "mtbf" in values)
            for other in values.keys() & REPLACED_BY.get(name, ()):
                # An MTBF of 0 is an ERP system's empty cell.
                is_used &= [v is None or (other == "mtbf" and not v) for v in values[other]]
            if is_used.any():
                values[name] = _values(sheet, name, own.where(is_used))
            else:
                del sheet.columns[name]
            sheet.table.notes.append(not_needed(sheet.table, error))
    return values


def _values(sheet: Sheet, name: str, cells: pd.Series) -> list[Any]:
    """None for an empty cell."""
    kind = FIELDS[name][0]
    if kind is part_columns.TEXT:
        return sheet.table.texts(cells)
    text = cells.astype("str").fillna("")
    if kind is part_columns.FLAG:
        return read_flags(sheet.table.path, text)
    is_monthly = text.str.fullmatch(_TWELVE_COUNTS) & (kind is part_columns.LEVEL)
    numbers = _numbers(sheet, name, text.mask(is_monthly, ""))
    return [
        list(map(int, cell.split())) if monthly else None if np.isnan(number) else number
        for cell, monthly, number in zip(text, is_monthly, numbers.tolist(), strict=True)
    ]


def _numbers(sheet: Sheet, name: str, text: pd.Series) -> np.ndarray:
    table, kind = sheet.table, FIELDS[name][0]
    numbers = read_amounts(
        table, sheet.columns[name], text, beside=kind.in_cells, below_thousand=kind is SHARE
    )
    currencies: set[str] = set()
    for row, cell in text.items() if kind.in_cells >= CURRENCIES else ():
        currencies |= CURRENCIES.intersection(words(re.sub(r"\d", " ", cell)))
        if len(currencies) > 1:
            raise table.fault(row, f"{sheet.title(name)} mixes currencies. Convert them to one")
    if np.isinf(numbers).any():
        row = text.index[int(np.isinf(numbers).argmax())]
        raise table.fault(row, f"{sheet.title(name)} is infinite. Write a number")
    return numbers
