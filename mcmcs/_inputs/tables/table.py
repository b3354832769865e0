"""One interface to text, Excel, Parquet and NetCDF tables."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mcmcs._errors import InputError
from mcmcs._inputs.tables.cells import fold, quoted, unguarded
from mcmcs._inputs.tables.numbers import parse_numbers
from mcmcs._inputs.tables.options import ReadOptions
from mcmcs._inputs.tables.source import Column, Source
from mcmcs._inputs.tables.streams import file_kind
from mcmcs._inputs.tables.text import TextSource
from mcmcs._inputs.tables.times import TimeParser, Timestamps
from mcmcs._inputs.tables.totals import without_totals

_LISTED_COLUMNS = 20
_MERGED = "A merged cell counts in each of the cells that it covers."


class Table:
    """A table whose header is known and whose rows have not been read."""

    def __init__(self, path: Path, options: ReadOptions, source: Source) -> None:
        self.path, self.options, self._source = path, options, source
        self.columns, self.sheet = source.columns, source.sheet
        self.preamble = source.preamble
        """The lines above the header."""
        self.separator = source.separator or ","
        """What stands between the cells of a line of the preamble."""
        self.notes = list(source.notes)
        """What the reader assumed or left out; reading adds to it."""
        self._doubts: list[str] = []

    @property
    def warnings(self) -> list[str]:
        """Doubts about a row of totals, or the point of a grid; reading adds to them."""
        return [*self._source.warnings, *self._doubts]

    @property
    def has_merged_values(self) -> bool:
        """Whether a cell that has been read took its value from one that it is merged with."""
        return self._source.has_merged_values

    def parts(self) -> list["Table"]:
        """One table for each header of joined files, or for each time axis of NetCDF."""
        return [Table(self.path, self.options, part) for part in self._source.parts()]

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def find(self, name: str) -> Column | None:
        """The column of that name, whatever its letter case and spacing."""
        exact = [column for column in self.columns if column.name == name]
        alike = [column for column in self.columns if fold(column.name) == fold(name)]
        return next(iter(exact + alike), None)

    def listing(self, columns: Iterable[Column] | None = None) -> str:
        """Column names for a message."""
        names = [quoted(column.name) for column in columns or self.columns]
        more = len(names) - _LISTED_COLUMNS
        return ", ".join(names[:_LISTED_COLUMNS]) + (f" and {more} more" if more > 0 else "")

    def listing_without(self, used: Collection[Column]) -> str:
        """The other columns that have a title; empty if there are none."""
        others = [column for column in self.columns if column not in used and column.title]
        return self.listing(others) if others else ""

    def fault(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.path}, row {row}: {problem}.")

    def read(self, names: Sequence[str] | None = None) -> pd.DataFrame:
        """The named columns, or all, indexed by their row in the file (the first is 1).

        Cells are trimmed text, empty where the file has nothing; only Parquet's floats,
        timestamps and durations keep their types. Comments, empty rows, repeats of the header and
        rows of totals are left out.
        """
        names = list(dict.fromkeys(self.names if names is None else names))
        # The first column is where a row of totals has its label.
        indices = sorted({0, *map(self.names.index, names)})
        rows, arrays = self._source.read(indices)
        self.notes += [note for note in self._source.notes if note not in self.notes]
        if self.has_merged_values and _MERGED not in self.notes:
            self.notes.append(_MERGED)
        columns = [self.columns[index] for index in indices]
        cells = pa.table(
            [pc.utf8_trim_whitespace(a) if a.type == pa.string() else a for a in arrays],
            names=[column.name for column in columns],
        ).to_pandas()
        cells.index = pd.Index(rows, name="row")
        if all(array.type == pa.string() for array in arrays):
            cells = cells[~_repeats_header_or_is_empty(cells, columns)]
        self.options.check_rows(self.path, len(cells))
        cells, notes, doubts = without_totals(cells, columns)
        self.notes += [note for note in notes if note not in self.notes]
        self._doubts += [doubt for doubt in doubts if doubt not in self._doubts]
        return cells[names]

    def numbers(self, cells: pd.Series, *, below_thousand: bool = False) -> np.ndarray:
        """Floats, NaN where a cell is empty or says so in words. Anything else is refused.

        `below_thousand` says that the quantity is small, so that 9,565 has a decimal comma.
        """
        separator = self._source.separator
        if below_thousand:
            marks = ""
        elif separator == ";" and not cells.astype("str").str.contains(r"\.").any():
            marks = "."
        else:
            # Spreadsheets that write 1.200 for 1200 never put commas between cells.
            marks = ".," if separator in (";", "\t") else ","
        return parse_numbers(cells, self.path, self.options, thousands_marks=marks)

    @staticmethod
    def texts(cells: pd.Series) -> list[str | None]:
        """Names with their spacing tidied, None where a cell is empty. Parquet's 7.0 is 7."""
        text = cells.astype("str").fillna("")
        text = text.str.removesuffix(".0") if pd.api.types.is_float_dtype(cells) else text
        tidy = (" ".join(unicodedata.normalize("NFC", cell).split()) for cell in text)
        return [unguarded(cell) or None for cell in tidy]

    def times(self, cells: pd.Series, *, evenly_spaced: bool = False) -> Timestamps:
        """Timestamps, NaT where a cell is empty or says so in words. Anything else is refused.

        Day and month are told apart by the cells given, so pass a log's starts and ends together
        (`pd.concat`). `evenly_spaced` lets a series that runs through midnight settle it too.
        """
        stamps = TimeParser(cells, self.path, self.options, evenly_spaced).parse()
        self.notes += [note for note in stamps.notes if note not in self.notes]
        return stamps


def open_table(path: str | Path, options: ReadOptions | None = None) -> Table:
    """Find the format, dialect and header of a file from its top."""
    path, options = Path(path), options or ReadOptions()
    source: Source
    match file_kind(path):
        case "excel":
            from mcmcs._inputs.tables.excel import ExcelSource  # openpyxl is slow to import

            source = ExcelSource(path, options)
        case "parquet":
            from mcmcs._inputs.tables.parquet import ParquetSource

            source = ParquetSource(path)
        case "netcdf":
            from mcmcs._inputs.tables.netcdf import NetcdfSource  # xarray is slow to import

            source = NetcdfSource(path, options)
        case "text":
            source = TextSource(path, options)
    return Table(path, options, source)


def _repeats_header_or_is_empty(cells: pd.DataFrame, columns: list[Column]) -> pd.Series:
    header_rows = zip(*((column.title, *column.details) for column in columns), strict=True)
    found = (cells == "").all(axis="columns")
    for row in header_rows:
        found |= (cells == list(row)).all(axis="columns")
    return found
