"""Delimited text, read in blocks so that memory follows the chosen columns, not the file."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import islice
from pathlib import Path
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from mcmcs._errors import InputError
from mcmcs._inputs.tables.cells import fold, is_date, is_number
from mcmcs._inputs.tables.header import Header, find_header, header_by_names, is_comment_start
from mcmcs._inputs.tables.options import ReadOptions
from mcmcs._inputs.tables.source import SAMPLE_ROWS, Source
from mcmcs._inputs.tables.streams import NotATableError, is_legacy_text, open_text

SPACES = " "
_SEPARATORS = ("\t", ";", "|", ",")
_BLOCK_CHARACTERS = 1 << 22
_LONGEST_LINE = 1 << 20
_LONGEST_CELL_LINES = 200
# Most headers are near the top; look further only if none is found there.
_TOP_LINES = (100, 2000)
_END_MARK = "\x1e"


class TextSource(Source):
    separator: str

    def __init__(self, path: Path, options: ReadOptions, content: str | None = None) -> None:
        """`content` is one table of the file, led by an empty line for each line above it."""
        self._path, self._options = path, options
        self._skipped = len(content) - len(content.lstrip("\n")) if content else 0
        self._content = content and content[self._skipped :]
        self.separator, self._header, lines = self._find_dialect()
        self.columns = self._header.columns
        self.preamble = tuple(self._preamble_line(line) for line in lines[: self._header.row])
        if is_legacy_text(path, options):
            self.notes = [
                "The text is not UTF-8 and was read as Windows-1252; "
                f"if names look wrong, use {options.setting('encoding', 'NAME')}."
            ]

    def read(self, indices: Sequence[int]) -> tuple[np.ndarray, list[pa.ChunkedArray]]:
        numbers = [np.empty(0, np.int64)]
        chunks: list[list[pa.Array]] = [[] for _ in indices]
        filled_rows = 0
        for first_line, block in self._data_blocks():
            line = self._skipped + first_line + 1
            quick = self._read_quickly(block, indices)
            offsets, cells = quick or self._read_carefully(block, line, indices)
            numbers.append(line + offsets)
            for chunk, column in zip(chunks, cells, strict=True):
                chunk.append(column)
            if self._options.most_rows:  # a spreadsheet may add any number of empty rows
                filled_rows += int(max(np.count_nonzero(pc.binary_length(c)) for c in cells))
                self._options.check_rows(self._path, filled_rows)
        return np.concatenate(numbers), [pa.chunked_array(chunk, pa.string()) for chunk in chunks]

    def parts(self) -> list["TextSource"]:
        """A source for each header, if files with different columns were joined into this one."""
        starts = self._other_headers()
        if not starts:
            return [self]
        parts = []
        with self._open() as stream:
            for start, end in zip([0, *starts], [*starts, None], strict=True):
                content = "".join(islice(stream, end and end - start))
                parts.append(TextSource(self._path, self._options, "\n" * start + content))
                parts[-1].preamble = self.preamble
        return parts

    def _other_headers(self) -> list[int]:
        """The lines, from 0, at which a header differs from the one before."""
        titles = current = [fold(column.title) for column in self.columns if column.title]
        # Searching for a few titles is far quicker than splitting every line.
        clues = sorted((c.title for c in self.columns if c.title), key=len, reverse=True)[:4]
        starts = []
        for line, block in self._data_blocks():
            present = [clue for clue in clues if clue in block]
            for offset, text in enumerate(block.split("\n") if present else ()):
                if not any(clue in text for clue in present):
                    continue
                cells = _split_top([text], self.separator)[0]
                row = [name for cell in cells if (name := fold(cell.lstrip("# ")))]
                is_header = len(set(row) & set(titles)) >= max(2, len(row) / 3)
                if is_header and row != current and not any(map(is_date, row)):
                    starts.append(line + offset)
                    current = row
        return starts

    def _data_blocks(self) -> Iterator[tuple[int, str]]:
        """Each block under the header, with the number of its first line, from 0."""
        line = self._header.first_data_row
        with self._open() as stream:
            for _ in range(line):
                stream.readline()
            for block in _blocks(stream):
                yield line, block
                line += block.count("\n")

    def _open(self) -> AbstractContextManager[IO[str]]:
        if self._content is None:
            return open_text(self._path, self._options)
        return io.StringIO(self._content)

    def _find_dialect(self) -> tuple[str, Header, list[str]]:
        """The separator, the header and the top lines. A very short table is a last resort."""
        short = None
        for count in _TOP_LINES:
            lines = self._top(count)
            declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)
            given = self._options.separator_mark or (declared[1] if declared else None)
            for separators in [(given,)] if given else [_SEPARATORS, (SPACES,)]:
                if headers := self._headers_by_separator(lines, separators):
                    best = max(headers, key=lambda mark: headers[mark].value_cells)
                    is_doubtful = headers[best].may_be_preamble or (
                        short and best == SPACES and not _is_table_below(headers[best], short[1])
                    )
                    if not is_doubtful:
                        return best, headers[best], lines
                    if not short or len(short[2]) < len(lines):
                        short = best, headers[best], lines
                    # Commas in a preamble can pass for a table above one set out with spaces.
                    if len(lines) <= headers[best].first_data_row + SAMPLE_ROWS:
                        return short
        if short:
            return short
        separator = given or max(reversed(_SEPARATORS), key="".join(lines).count)
        rows = _split_top(lines, separator)
        header = header_by_names(rows)
        if header is None or any(map(is_date, rows[0])):
            raise NotATableError(
                f"{self._path} has no header. Add a first row that names the columns."
            )
        return separator, header, lines

    def _headers_by_separator(
        self, lines: list[str], separators: Sequence[str]
    ) -> dict[str, Header]:
        titles, known = self._options.titles, self._options.known_headers
        found = {mark: find_header(_split_top(lines, mark), titles, known) for mark in separators}
        return {m: header for m, header in found.items() if header and not _cuts_decimals(header)}

    def _top(self, count: int) -> list[str]:
        lines: list[str] = []
        with self._open() as stream:
            while len(lines) < count and (line := stream.readline(_LONGEST_LINE)):
                if not lines and line.lstrip().startswith(("{", "[{", "<?xml", "<!", "<html")):
                    raise NotATableError(
                        f"{self._path} is JSON, XML or a web page. Save it as CSV."
                    )
                if len(line) == _LONGEST_LINE:
                    raise InputError(
                        f"{self._path}, row {len(lines) + 1} is over {_LONGEST_LINE:,} characters "
                        "long. Save the table with one record on each line."
                    )
                lines.append(line.rstrip("\n"))
        if not any(map(str.strip, lines)):
            raise InputError(f"{self._path} is empty. Export it again.")
        return lines

    def _preamble_line(self, line: str) -> str:
        """A preamble line without the quotes and padding that a spreadsheet adds."""
        if self.separator == SPACES:
            return line.strip()
        cells = _split_top([line], self.separator)[0]
        return self.separator.join(cells).rstrip(self.separator)

    def _read_quickly(
        self, block: str, indices: Sequence[int]
    ) -> tuple[np.ndarray, list[pa.Array]] | None:
        """With pyarrow, for a block in which each line is one full row; otherwise None."""
        has_comment = "#" in block and re.search(r'^\s*"?#', block, re.MULTILINE)
        has_padded_quote = '"' in block and f'{self.separator} "' in block
        if self.separator == SPACES or has_comment or has_padded_quote:
            return None
        # The extra empty row goes missing if the last line leaves a quotation mark open.
        data, count = block.encode() + b"\n", block.count("\n")
        names = [str(index) for index in range(len(self.columns))]
        wanted = [names[index] for index in indices]
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(data),
                pyarrow.csv.ReadOptions(
                    column_names=names, use_threads=False, block_size=len(data) + 1
                ),
                pyarrow.csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    include_columns=wanted, column_types=dict.fromkeys(wanted, pa.string())
                ),
            )
        except ValueError:
            return None
        if table.num_rows != count + 1:
            return None
        return np.arange(count), [column.combine_chunks()[:count] for column in table.columns]

    def _read_carefully(
        self, block: str, first_line: int, indices: Sequence[int]
    ) -> tuple[np.ndarray, list[pa.Array]]:
        width = len(self.columns)
        offsets, rows = [], []
        for offset, row in self._records(block, first_line):
            if len(row) != width:
                row = self._to_header_width(row, first_line + offset)
            offsets.append(offset)
            rows.append([row[index] for index in indices])
        columns = [pa.array([row[k] for row in rows], pa.string()) for k in range(len(indices))]
        return np.array(offsets, np.int64), columns

    def _records(self, block: str, first_line: int) -> Iterator[tuple[int, list[str]]]:
        lines = [_prepared(line, self.separator) + "\n" for line in block.split("\n")[:-1]]
        for number, line in enumerate(lines):
            first = line.split(self.separator)[0].strip(' "\n') if "#" in line else ""
            if is_comment_start(first, self._options.hash_may_start_name):
                lines[number] = "\n"
        reader = csv.reader([*lines, _END_MARK], delimiter=self.separator, skipinitialspace=True)
        offset = 0
        try:
            for row in reader:
                if row == [_END_MARK]:
                    return
                if reader.line_num > offset + 1 and self._swallows_rows(row):
                    break
                if any(map(str.strip, row)):
                    yield offset, row
                offset = reader.line_num
        except csv.Error:
            pass
        raise InputError(
            f"{self._path}, row {first_line + offset}: a quotation mark opens a cell and is not "
            "closed. Close it or remove it."
        )

    def _swallows_rows(self, row: list[str]) -> bool:
        """Whether a cell of several lines holds rows of data, after a stray quotation mark."""
        inner_lines = [line for cell in row for line in cell.split("\n")[1:]]
        least = max(len(self.columns) - 1, 2)
        return row[-1].endswith(_END_MARK) or any(
            line.count(self.separator) >= least and any(map(is_date, line.split(self.separator)))
            for line in inner_lines
        )

    def _to_header_width(self, row: list[str], line: int) -> list[str]:
        width = len(self.columns)
        if self.separator == SPACES and len(row) > width:
            row = _join_date_and_time(row)
        too_long = any(map(str.strip, row[width:]))
        # Between spaces an empty cell leaves no trace, so the rest would shift unseen.
        too_short = self.separator == SPACES and len(row) < width
        if too_long or (too_short and (is_number(row[0]) or is_date(row[0]))):
            advice = (
                "Write NaN for a missing value."
                if too_short
                else "Put quotes round any cell that holds the separator, or name the right one "
                f"with {self._options.setting('separator', 'NAME')}."
            )
            raise InputError(
                f"{self._path}, row {line} has {len(row)} cells, but the header has {width}. "
                + advice
            )
        return row + [""] * (width - len(row))


def _cuts_decimals(header: Header) -> bool:
    """Whether numbers with decimal commas, set out with spaces, were split at their commas."""
    cells = [cell for column in header.columns for cell in column.samples]
    return 2 * sum(bool(re.fullmatch(r"\d+(\s+-?\d+)+", cell)) for cell in cells) > len(cells)


def _is_table_below(by_spaces: Header, other: Header) -> bool:
    """Whether splitting at spaces finds a table of values below the other, not words of it."""
    cells = [cell for column in by_spaces.columns for cell in column.samples]
    return by_spaces.row > other.first_data_row and by_spaces.value_cells > 0.8 * len(cells)


def _blocks(stream: IO[str]) -> Iterator[str]:
    """Whole lines, each with its newline, not cut inside a quoted cell."""
    while block := stream.read(_BLOCK_CHARACTERS):
        parts = [block, stream.readline(_LONGEST_LINE)]
        quotes = sum(part.count('"') for part in parts if '"' in part)
        while quotes % 2 and len(parts) < _LONGEST_CELL_LINES:
            parts.append(stream.readline(_LONGEST_LINE))
            quotes += parts[-1].count('"')
        # Loggers and DOS programs pad the end of a file.
        block = "".join(parts).rstrip("\x00\x1a")
        yield block if block.endswith("\n") else block + "\n"


def _prepared(line: str, separator: str) -> str:
    return " ".join(line.split()) if separator == SPACES else line


def _split_top(lines: list[str], separator: str) -> list[list[str]]:
    """One row for each line; a record over several lines stands at its first."""
    rows: list[list[str]] = []
    while len(rows) < len(lines):
        rest = lines[len(rows) : len(rows) + _LONGEST_CELL_LINES]
        if separator == SPACES:
            rest = [re.sub(r"^# ", "#", _prepared(rest[0], SPACES))]
            rest = [re.sub(r"(?<=\w) (?=[\[(]\S+[\])])", "\xa0", rest[0])]  # `wind (m/s)`
        cells, spanned = _first_record(rest, separator)
        rows += [[cell.strip() for cell in cells]] + [[]] * (spanned - 1)
    return rows


def _first_record(lines: list[str], separator: str) -> tuple[list[str], int]:
    try:
        reader = csv.reader(
            (line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True
        )
        return next(reader), reader.line_num
    except (csv.Error, ValueError):
        return [cell.strip().strip('"') for cell in lines[0].split(separator)], 1


def _join_date_and_time(row: list[str]) -> list[str]:
    for index, cell in enumerate(row[:-1]):
        if is_date(cell) and ":" in row[index + 1]:
            return [*row[:index], f"{cell} {row[index + 1]}", *row[index + 2 :]]
    return row
