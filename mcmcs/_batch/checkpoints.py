"""Finished chunks as Parquet files: a row for each lifetime, and the moments as metadata.

A file's name ends in a hash of its bytes, its lifetimes, its format and the run that it belongs to.
A file that is damaged, misnamed or from another run fails that check before anything parses it.
"""

import hashlib
import json
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from mcmcs._batch import format_1
from mcmcs._batch.chunks import Chunk
from mcmcs._batch.identity import FORMAT_VERSION, MANIFEST_FILE, Identity
from mcmcs._engine.tally import LIFETIMES_WITH_SERIES, Tally
from mcmcs._errors import InputError
from mcmcs._files import atomic_path, write_text
from mcmcs._scenario.schema import Scenario

_VERSION_KEY, _MOMENTS_KEY = b"mcmcs.chunk.version", b"mcmcs.chunk.moments"
_YEARS = "years."
_FILE_NAME = re.compile(r"(\d{4,})-(\d{8})-(\d{8})-[0-9a-f]{16}\.parquet")
# Far above the rounding that differs between devices, and far below one event in a lifetime.
_TOLERANCE = 1e-7


class _Stored(NamedTuple):
    path: Path
    format_version: int
    names: frozenset[str]
    """The names of its columns and moments."""


def stored_chunks(folder: Path) -> dict[Path, Chunk]:
    matches = (_FILE_NAME.fullmatch(path.name) for path in sorted(folder.glob("*.parquet")))
    return {folder / m[0]: Chunk(int(m[1]), range(int(m[2]), int(m[3]))) for m in matches if m}


class Checkpoints:
    """The chunks in a folder. Intact files are left as they are until a new chunk is written.

    Args:
        overwrite: Chunks that today's model does not repeat are discarded, not refused.
        is_finished: The folder's result is whole, so the chunks behind it stay as they are.
        keeps_years: Whether single years are stored. A sweep has no use for them.
    """

    def __init__(
        self,
        folder: Path,
        identity: Identity,
        overwrite: bool = False,
        is_finished: bool = False,
        keeps_years: bool = True,
    ) -> None:
        self._folder, self._identity = folder, identity
        self._overwrite, self._is_finished = overwrite, is_finished
        self._keeps_years = keeps_years
        self._stored: dict[Chunk, _Stored] = {}
        self._has_written = False
        self.damaged = 0
        for path, chunk in stored_chunks(folder).items():
            if (found := self._inspect(path, chunk)) is None:
                path.unlink(missing_ok=True)
                self.damaged += 1
                continue
            twin = self._stored.setdefault(chunk, found)
            if twin is not found:  # a run stopped while one file was replacing the other
                worse, self._stored[chunk] = sorted([twin, found], key=_completeness)
                worse.path.unlink()

    def __contains__(self, chunk: Chunk) -> bool:
        return chunk in self._stored

    def first_chunks(self) -> list[Chunk]:
        """The first stored chunk of each scenario."""
        last_first = sorted(self._stored, key=lambda chunk: -chunk.lifetimes.start)
        return sorted({chunk.scenario: chunk for chunk in last_first}.values())

    def confirm(self, chunk: Chunk, sample: Tally) -> bool:
        """Whether the chunk begins with these lifetimes, which were simulated just now."""
        stored = self.read(chunk).rows
        for name in [name for name in sample.rows if name in stored]:
            then, now = stored[name][: sample.lifetimes], sample.rows[name]
            if np.allclose(then, now, rtol=_TOLERANCE, atol=_TOLERANCE, equal_nan=True):
                continue
            if not self._overwrite:
                raise InputError(
                    f"{self._folder.parent}: the model has changed since this run was stored: its "
                    f"lifetimes now give another {name}. Its chunks are left as they are. Go back "
                    "to the mcmcs that wrote them, choose another --out folder, or add --overwrite"
                )
            while self._stored:
                self._stored.popitem()[1].path.unlink(missing_ok=True)
            return False
        return True

    def lacks(self, chunk: Chunk, scenario: Scenario, sample: Tally) -> list[str]:
        """The figures that the fresh sample has and the stored chunk lacks."""
        names = self._stored[chunk].names
        lacking = [name for name in (*sample.rows, *sample.moments) if name not in names]
        needs_years = self._keeps_years and chunk.lifetimes.start < LIFETIMES_WITH_SERIES
        if needs_years and not {_YEARS + name for name in sample.series} <= names:
            lacking.insert(0, "single years")
        if self._has_old_accounts(chunk, scenario):
            lacking.insert(0, "charters and flights by component")
        return lacking

    def completed(self, chunk: Chunk, scenario: Scenario, fresh: Tally) -> Tally:
        """The stored figures, with what they lack taken from the same lifetimes simulated again."""
        if not self.confirm(chunk, fresh):
            raise InputError(
                f"{self._folder.parent}: the model has changed since its chunks were stored, so "
                "--overwrite has discarded them; run the command again"
            )
        stored = self.read(chunk)
        kept = {} if self._has_old_accounts(chunk, scenario) else stored.moments
        return fresh._replace(
            rows={name: stored.rows.get(name, values) for name, values in fresh.rows.items()},
            moments={name: kept.get(name, values) for name, values in fresh.moments.items()},
        )

    def read(self, chunk: Chunk) -> Tally:
        path, version, _ = self._stored[chunk]
        content = _content(path)
        if self._path(chunk, content, version) != path:
            raise InputError(f"{path}: has just changed; run the command again")
        return _as_tally(pq.ParquetFile(pa.BufferReader(content)).read(use_threads=False))

    def write(self, chunk: Chunk, tally: Tally) -> None:
        earlier = self._stored.get(chunk)
        if earlier and self._is_finished:
            return
        table = _as_table(tally if self._keeps_years else tally._replace(series={}))
        sink = pa.BufferOutputStream()
        pq.write_table(table, sink, use_dictionary=False, write_statistics=False)
        content = sink.getvalue().to_pybytes()
        path = self._path(chunk, content, FORMAT_VERSION)
        try:
            if not self._has_written:
                manifest = json.dumps(self._identity.manifest, indent=2)
                write_text(self._folder / MANIFEST_FILE, manifest)
                self._has_written = True
            with atomic_path(path) as partial:
                partial.write_bytes(content)
        except InputError as error:
            raise InputError(f"{error}. Put that right, and the same command resumes") from None
        if earlier and earlier.path != path:
            earlier.path.unlink(missing_ok=True)
        self._stored[chunk] = _Stored(path, FORMAT_VERSION, _names(table.schema))

    def _has_old_accounts(self, chunk: Chunk, scenario: Scenario) -> bool:
        is_format_1 = self._stored[chunk].format_version == 1
        return is_format_1 and format_1.books_components_otherwise(scenario)

    def _path(self, chunk: Chunk, content: bytes, format_version: int) -> Path:
        span = f"{chunk.scenario:04}-{chunk.lifetimes.start:08}-{chunk.lifetimes.stop:08}"
        run = self._identity.run_digest(format_version)
        check = hashlib.sha256(f"{format_version} {run} {span}".encode())
        check.update(content)
        return self._folder / f"{span}-{check.hexdigest()[:16]}.parquet"

    def _inspect(self, path: Path, chunk: Chunk) -> _Stored | None:
        content = _content(path)
        for version in (FORMAT_VERSION, 1):
            if self._path(chunk, content, version) == path:
                return _Stored(path, version, _names(pq.read_schema(pa.BufferReader(content))))
        return None


def _as_table(tally: Tally) -> pa.Table:
    """Single years are a list in each row, which is empty for a lifetime that has none."""
    columns = dict(tally.rows)
    for name, values in tally.series.items():
        if values.size:
            ends = np.minimum(np.arange(tally.lifetimes + 1), len(values)) * values.shape[1]
            columns[_YEARS + name] = pa.ListArray.from_arrays(ends, values.ravel())
    moments = json.dumps({name: values.tolist() for name, values in tally.moments.items()})
    return pa.table(columns, metadata={_VERSION_KEY: str(FORMAT_VERSION), _MOMENTS_KEY: moments})


def _as_tally(table: pa.Table) -> Tally:
    rows, years = {}, {}
    for name, column in zip(table.column_names, table.columns, strict=True):
        if name.startswith(_YEARS):
            values = column.combine_chunks().flatten().to_numpy()
            years[name.removeprefix(_YEARS)] = values.reshape(-1, len(column[0]))
        else:
            rows[name] = column.to_numpy()
    moments = json.loads(table.schema.metadata[_MOMENTS_KEY])
    return Tally(rows, {name: np.array(values) for name, values in moments.items()}, years)


def _names(schema: pa.Schema) -> frozenset[str]:
    return frozenset([*schema.names, *json.loads(schema.metadata[_MOMENTS_KEY])])


def _completeness(stored: _Stored) -> tuple[int, int]:
    return stored.format_version, len(stored.names)


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""
