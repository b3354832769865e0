"""Excel workbooks. Cells become text, so that they follow the same rules as a text file's."""

import datetime
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import pyarrow as pa

from mcmcs._errors import InputError
from mcmcs._inputs.tables.cells import fold
from mcmcs._inputs.tables.header import Header, find_header, header_by_names, is_comment_start
from mcmcs._inputs.tables.merged import filled, merges_of, with_merged_values
from mcmcs._inputs.tables.options import ReadOptions
from mcmcs._inputs.tables.source import Source, cell_at
from mcmcs._inputs.tables.streams import NotATableError, reading

_TOP_ROWS = 200
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')


class ExcelSource(Source):
    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._path, self._options = path, options
        with self._workbook() as book:
            tops = {sheet.title: list(islice(_rows(sheet), _TOP_ROWS)) for sheet in book.worksheets}
            self._merges = {sheet.title: merges_of(sheet) for sheet in book.worksheets}
        self.sheet, self._header = self._choose_sheet(tops, options)
        self.columns = self._header.columns
        above = tops[self.sheet][: self._header.row]
        self.preamble = tuple(",".join(row).rstrip(",") for row in above)
        self.notes = [f"Read the sheet {self.sheet!r}."] if len(tops) > 1 else []

    def read(self, indices: Sequence[int]) -> tuple[np.ndarray, list[pa.ChunkedArray]]:
        numbers: list[int] = []
        columns: list[list[str]] = [[] for _ in indices]
        with self._workbook() as book:
            first_row = self._header.first_data_row
            merges = [merge for merge in self._merges[self.sheet] if merge.top >= first_row]
            for number, (own, row) in enumerate(filled(_rows(book[self.sheet]), merges), start=1):
                is_data = row and not is_comment_start(row[0], self._options.hash_may_start_name)
                # With no cell of its own, a row is the lower part of a tall one.
                if number > first_row and is_data and any(cell_at(own, k) for k in indices):
                    numbers.append(number)
                    self._options.check_rows(self._path, len(numbers))
                    for column, index in zip(columns, indices, strict=True):
                        column.append(cell_at(row, index))
                        self.has_merged_values |= column[-1] != cell_at(own, index)
        return np.array(numbers, np.int64), [pa.chunked_array([c], pa.string()) for c in columns]

    def _choose_sheet(
        self, tops: dict[str, list[list[str]]], options: ReadOptions
    ) -> tuple[str, Header]:
        advice = f"Choose with {options.setting('sheet', 'NAME')}."
        sheets = ", ".join(map(repr, tops))
        if options.sheet is not None:
            tops = {name: top for name, top in tops.items() if fold(name) == fold(options.sheet)}
            if not tops:
                raise InputError(
                    f"{self._path} has no sheet {options.sheet!r}, only {sheets}. {advice}"
                )
        by_values = partial(find_header, titles=options.titles, known=options.known_headers)
        for find in (by_values, header_by_names):
            headers = {n: with_merged_values(find, top, self._merges[n]) for n, top in tops.items()}
            found = {name: header for name, header in headers.items() if header}
            # A long table is preferred to a short one, which may be a cover sheet with a date.
            full = {name: found[name] for name in found if len(tops[name]) == _TOP_ROWS} or found
            if len(full) > 1:
                tables = ", ".join(map(repr, full))
                raise InputError(f"{self._path} has tables on the sheets {tables}. {advice}")
            if full:
                return full.popitem()
        raise NotATableError(f"{self._path} has no table with a header. Add a row of column names.")

    @contextmanager
    def _workbook(self) -> Iterator[Any]:
        # A file object, because openpyxl judges a path by its extension.
        with reading(self._path), self._path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not use
            try:
                yield openpyxl.load_workbook(file, read_only=True, data_only=True)
            except InputError:
                raise
            except (KeyError, SyntaxError, TypeError, ValueError) as error:
                raise InputError(
                    f"{self._path} is a damaged workbook ({error}). Save it again."
                ) from None


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs write a wrong size, which would cut the table short
    for row in sheet.iter_rows():
        yield [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float) and "%" in (shown := cell.number_format):
        # The 0.12 that is shown as 12% is the same under any title.
        return (
            str(value) if "%" not in _LITERAL_IN_FORMAT.sub("", shown) else f"{100 * value:.15g}%"
        )
    if isinstance(value, datetime.datetime):
        # Excel keeps time in fractional days, so a filled series drifts off the second.
        rounded = value + datetime.timedelta(milliseconds=500)
        return rounded.isoformat(" ", "seconds")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value).strip()
