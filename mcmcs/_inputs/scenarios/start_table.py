"""What the tables of `start` share: their columns, their closed rows, and the kinds of cell."""

import datetime
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Set
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.named_columns import named_titles, remarks_on
from mcmcs._inputs.scenarios.start_columns import SAP_STATUSES, Field, titles_of, wanted_of
from mcmcs._inputs.tables import Column, Table, fold, open_table
from mcmcs._inputs.tables.amounts import read_amounts
from mcmcs._inputs.tables.cells import MISSING_WORDS, is_date, quoted, read_flags, refuse_cells
from mcmcs._inputs.tables.matching import match_columns, missing
from mcmcs._inputs.tables.names import Spellings
from mcmcs._inputs.tables.options import options_of
from mcmcs._inputs.tables.titles import in_words
from mcmcs._scenario.messages import explain
from mcmcs._scenario.start import MAX_START_ROWS, Row
from mcmcs._scenario.start_files import OrdersFile, StockFile
from mcmcs._words import counted, listed

Remarks = dict[str, list[str] | None]

_NO_DATE = r"00[./-]00[./-]0000|0000-?00-?00"  # as SAP writes an empty one
_DATE_AS_NUMBER = re.compile(r"([4-6]\d{4}|20\d{6})([.,]\d+)?")


class StartTable:
    """Each method that reads a field gives its filled cells by row, for the rows still kept."""

    def __init__(
        self, key: str, section: StockFile, fields: Mapping[str, Field], known: Collection[str]
    ) -> None:
        """`known` are the scenario's names for what the rows are about."""
        self.key, self._section = f"start.{key}", section
        self._known, self._renamed = Spellings(known), Spellings(section.names)
        self.notes: list[str] = []
        self.warnings: list[str] = []
        titles = {title for each in fields.items() for title in titles_of(*each)}
        titles |= set(map(fold, filter(None, section.columns.values())))
        options = replace(
            options_of(section, self.key),
            titles=frozenset(titles),
            hash_may_start_name=True,
            most_rows=MAX_START_ROWS,
        )
        if isinstance(section, OrdersFile):
            options = replace(options, day_first=section.day_first, time_format=section.time_format)
        self.table = table = open_table(section.file, options)
        self.setting = options.setting
        self._wanted = {name: wanted_of(name, field) for name, field in fields.items()}
        for name in self._wanted.keys() & {"component", "part"}:
            self._wanted[name] = replace(self._wanted[name], choose=self._with_known_names)
        named = named_titles(self.key, section.columns, fields)
        self.columns = match_columns(table, self._wanted, named)
        cells = table.read([match.name for match in self.columns.values()])
        self._cells = {name: _tidy(cells[match.name]) for name, match in self.columns.items()}
        self.rows = pd.Index(
            sorted({row for c in self._cells.values() for row in c.index[c != ""]})
        )
        self._warn_of_unread({name: field for name, field in fields.items() if name not in named})

    def require(self, *any_of: str) -> None:
        if self.columns.keys().isdisjoint(any_of):
            raise missing(self.table, self._wanted[any_of[0]])

    def title(self, field: str) -> str:
        return quoted(self.columns[field].name) if field in self.columns else field

    def cells(self, field: str) -> pd.Series:
        """Empty ones too, also if there is no such column."""
        return self._cells.get(field, pd.Series(dtype="str")).reindex(self.rows, fill_value="")

    def texts(self, field: str) -> dict[int, str]:
        return {row: cell for row, cell in self.cells(field).items() if cell}

    def renamed(self, name: str) -> str:
        """By the section's `names`. Empty for one whose rows are to be left out."""
        return self._section.names.get(self._renamed.of(name), name)

    def known(self, name: str) -> str | None:
        return self._known.only(self.renamed(name))

    def leave_out(self, rows: Collection[int], why: str, *, is_doubtful: bool = False) -> None:
        if rows:
            self.rows = self.rows.difference(list(rows))
            said = self.warnings if is_doubtful else self.notes
            said.append(f"Left out {rows_in_words(rows)}, {why}.")

    def leave_out_unwanted(self, *fields: str) -> None:
        rows = {r for field in fields for r, n in self.texts(field).items() if not self.renamed(n)}
        self.leave_out(rows, f"as {self.key}.names says")

    def open_statuses(self, usual: Mapping[str, str]) -> dict[int, str]:
        """Leaves out the rows that are closed, and gives the meaning of the others' status."""
        assert isinstance(self._section, OrdersFile)
        closed = [row for row, is_closed in self.flags("closed").items() if is_closed]
        self.leave_out(closed, f"closed according to {self.title('closed')}")
        own = {in_words(word): meaning for word, meaning in self._section.statuses.items()}
        cells, meanings = self.texts("status"), {}
        for row, cell in cells.items():
            if cell not in meanings:
                meanings[cell] = _meaning(in_words(cell), {**usual, **own}) or self._unknown(row)
        by_meaning = defaultdict(list)
        for cell, meaning in meanings.items():
            by_meaning[meaning].append(quoted(cell))
        closed = [row for row, cell in cells.items() if meanings[cell] == "closed"]
        if closed:
            self.leave_out(closed, f"with the status {listed(by_meaning.pop('closed'))}")
        if by_meaning:
            read = "; ".join(f"{listed(words)} as {each}" for each, words in by_meaning.items())
            self.notes.append(f"Read the status {read}.")
        if cells and (blank := [row for row in self.rows if row not in cells]):
            self.warnings.append(f"There is no status in {rows_in_words(blank)}; taken as open.")
        return {row: meanings[cells[row]] for row in self.rows if row in cells}

    def flags(self, field: str) -> dict[int, bool]:
        """A date, such as that of an actual start, is a yes."""
        cells = self.cells(field)
        is_dated = [bool(is_date(cell) or _DATE_AS_NUMBER.fullmatch(cell)) for cell in cells]
        flags = read_flags(self.table.path, cells.mask(np.array(is_dated, bool), "yes"))
        return {row: flag for row, flag in zip(self.rows, flags, strict=True) if flag is not None}

    def amounts(
        self, field: str, cells: pd.Series, beside: Set[str] = frozenset()
    ) -> dict[int, float]:
        if field not in self.columns or cells.empty:
            return {}
        numbers = read_amounts(self.table, self.columns[field], cells, beside=beside)
        return pd.Series(numbers.round(6), cells.index).dropna().to_dict()

    def dates(self, field: str) -> dict[int, datetime.date]:
        if not self.texts(field):
            return {}
        # The rows that were left out may show which of day and month comes first.
        cells, stamps = self._cells[field], None
        with suppress(InputError):
            stamps = self.table.times(cells)
        if stamps is None:
            stamps = self.table.times(cells := self.cells(field))
        days = dict(zip(cells.index, stamps.clock.astype("datetime64[D]").tolist(), strict=True))
        return {row: days[row] for row in self.rows if days[row]}

    def refuse(self, field: str, rows: Collection[int], complaint: str) -> None:
        """Raises for the first of them, if there is one."""
        refuse_cells(self.table.path, self.cells(field), self.rows.isin(list(rows)), complaint)

    def refuse_empty(self, field: str, rows: Collection[int], advice: str) -> None:
        if rows:
            raise self.table.fault(min(rows), f"{self.title(field)} has no value. {advice}")

    def entries(self, model: type[Row], **by_field: Mapping[int, Any]) -> list[dict[str, Any]]:
        found = []
        for row in self.rows:
            entry = {name: each[row] for name, each in by_field.items() if row in each}
            try:
                model.model_validate(entry)
            except ValidationError as error:
                field, _, problem = explain(error, model).partition(": ")
                raise self.table.fault(row, f"{self.title(field)} {problem}") from None
            found.append({"row": f"{self.table.path.name}, row {row}", **entry})
        return found

    def remarks(self, count: int, noun: str) -> Remarks:
        columns = list(self.columns.items())
        return remarks_on(self.table, counted(count, noun), columns, self.notes, self.warnings)

    def _with_known_names(self, columns: list[Column]) -> list[Column]:
        """An export has both a number and a description, and the scenario may go by either."""
        return [max(columns, key=lambda c: any(map(self.known, filter(None, c.samples))))]

    def _unknown(self, row: int) -> str:
        cell = self._cells["status"][row]
        meanings = "open, started or closed" if "started" in self._wanted else "open or closed"
        raise self.table.fault(
            row,
            f"the status {quoted(cell)} is not known. Say whether it is {meanings} in "
            f"{self.key}.statuses, such as {{{quoted(cell)}: open}}",
        )

    def _warn_of_unread(self, fields: Mapping[str, Field]) -> None:
        read = [c for match in self.columns.values() for c in (match.column, *match.passed_over)]
        for name, field in fields.items():
            for column in self.table.columns if field.clue and name not in self.columns else ():
                if column not in read and re.search(field.clue, in_words(column.title)):
                    self.warnings.append(
                        f"The column {quoted(column.name)} is not read. If it gives `{name}`, "
                        f'name it in {self.key}.columns.{name}; if not, set that to "".'
                    )


def rows_in_words(rows: Collection[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {listed(map(str, sorted(rows)))}"


def _tidy(cells: pd.Series) -> pd.Series:
    """As text, which is empty where a cell says that it has no value."""
    text = pd.Series(Table.texts(cells), cells.index, "str", cells.name).fillna("")
    text = text.str.strip("\0 ")  # the padding of a fixed-width export
    return text.mask(text.str.lower().isin(MISSING_WORDS) | text.str.fullmatch(_NO_DATE), "")


def _meaning(status: str, meanings: Mapping[str, str]) -> str | None:
    if status in meanings or any(len(code) > 4 for code in status.split()):
        return meanings.get(status)
    codes = [code for code in SAP_STATUSES if code in status.split()]
    return meanings.get(codes[0], SAP_STATUSES[codes[0]]) if codes else None
