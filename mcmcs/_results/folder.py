"""The folder that `--out` writes: `result.json`, tables as Parquet and CSV, and text files.

`result.json` is written last, so a folder that has it is whole.
"""

import json
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib import metadata
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import filelock

from mcmcs._errors import InputError
from mcmcs._files import atomic_path, remove, write_text, writing
from mcmcs._results.layout import (
    CHUNKS_FOLDER,
    FORMAT_VERSION,
    REPORT_FILE,
    SCENARIO_FILE,
    SUMMARY_FILE,
    flat,
)
from mcmcs._results.layout import MANIFEST_FILE as MANIFEST_FILE
from mcmcs._results.ownership import DIGESTS, file_digest, is_read_back
from mcmcs._results.stored import StoredResult as StoredResult
from mcmcs._results.stored import read_folder

if TYPE_CHECKING:
    import pandas as pd

MAX_CSV_ROWS = 100_000
_LOCK_FILE = ".lock"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def check_free(folder: Path, overwrite: bool, names: Iterable[str] = (SCENARIO_FILE,)) -> None:
    """Refuse to replace anything unasked. Call it before long work, to refuse early."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
    if not nearest.is_dir():
        raise InputError(f"{nearest}: is a file; give --out a folder")
    if (folder / CHUNKS_FOLDER / _LOCK_FILE).exists():
        with only_writer(folder):
            pass
    for name in () if overwrite else (SUMMARY_FILE, REPORT_FILE, *names):
        if (folder / name).exists():
            raise InputError(
                f"{folder / name}: exists already; choose another --out folder, or add --overwrite"
            )


def check_out(
    out: str | PathLike[str] | None, overwrite: bool, names: Iterable[str] = (SCENARIO_FILE,)
) -> None:
    """Refuse a folder that is taken or cannot be written before the work, not after it."""
    if out is None:
        return
    folder = Path(out).expanduser()
    check_free(folder, overwrite, names)
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    with writing(folder):
        tempfile.TemporaryFile(dir=nearest).close()


@contextmanager
def only_writer(folder: Path) -> Iterator[None]:
    """Keep other commands out. The system frees the lock when its process ends, however it ends."""
    path = (folder / CHUNKS_FOLDER / _LOCK_FILE).resolve()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(path, is_singleton=True)
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise InputError(
            f"{folder}: another mcmcs is writing there; wait for it, or choose another --out folder"
        ) from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


def write_folder(
    folder: Path,
    kind: str,
    summary: Mapping[str, Any],
    tables: Mapping[str, "pd.DataFrame"],
    files: Mapping[str, str | bytes],
    overwrite: bool = False,
) -> None:
    """Store a command's results. A table's named index is stored as columns."""
    names = [*files, *(f"{name}.parquet" for name in tables)]
    names += [f"{name}.csv" for name, table in tables.items() if len(table) <= MAX_CSV_ROWS]
    check_out(folder, overwrite, names)
    # A fit's weather and draws stay if the scenario that replaces its own still names them.
    inputs = re.findall(r"(?:file|rate_draws): ([\w.]+)", str(files.get(SCENARIO_FILE, "")))
    outdated = _files_of_earlier_result(folder) - {*names, *inputs}
    if overwrite:
        for name in (SUMMARY_FILE, REPORT_FILE):
            remove(folder / name)
    for name, table in tables.items():
        with atomic_path(folder / f"{name}.parquet") as partial:
            flat(table).to_parquet(partial, index=False)
        if f"{name}.csv" in names:
            write_csv(folder / f"{name}.csv", flat(table))
    for name, content in files.items():
        with atomic_path(folder / name) as partial:
            partial.write_bytes(content.encode() if isinstance(content, str) else content)
    for name in outdated:
        remove(folder / name)
    header = {"format_version": FORMAT_VERSION, "kind": kind}
    digests = {name: file_digest(folder / name) for name in sorted(names) if is_read_back(name)}
    footer = {"versions": versions(), "files": sorted(names), DIGESTS: digests}
    text = json.dumps({**header, **summary, **footer}, indent=2, allow_nan=False)
    write_text(folder / SUMMARY_FILE, text + "\n")


def write_csv(path: Path, table: "pd.DataFrame") -> None:
    """CSV that a spreadsheet opens as it is, with users' text never taken for a formula."""
    safe = table.rename(columns=_as_text)
    for column in safe.select_dtypes(exclude=["number", "bool", "datetime", "datetimetz"]):
        safe[column] = safe[column].map(_as_text)
    with atomic_path(path) as partial:
        safe.to_csv(partial, index=False, encoding="utf-8-sig")


def versions() -> dict[str, str]:
    return {name: metadata.version(name) for name in ("mcmcs", "jax", "numpy")}


def _as_text(value: Any) -> Any:
    is_formula = isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{value}" if is_formula else value


def _files_of_earlier_result(folder: Path) -> set[str]:
    try:
        listed = read_folder(folder).summary.get("files", [])
    except InputError:
        return set()
    return {name for name in listed if Path(name).name == name and (folder / name).is_file()}
