"""Compiled kernels on disk: bounded, safe for many processes, and rebuilt when damaged.

An entry is built in a private folder and published as one archive by a rename. It is unpacked into
a private folder to be loaded, so no process ever reads a file that another may write or remove.
"""

import os
import tempfile
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

LIMIT_BYTES = 256 * 2**20


def folder() -> Path:
    return Path(os.environ.get("MCMCS_CACHE_DIR") or user_cache_path("mcmcs")) / "kernels"


def fetch(key: str, target: Path) -> bool:
    """Unpack an entry into `target`, if it is there and its checksums hold."""
    entry = folder() / f"{key}.zip"
    try:
        with zipfile.ZipFile(entry) as archive:
            files = {Path(name).name: archive.read(name) for name in archive.namelist()}
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False
    for name, content in files.items():
        (target / name).write_bytes(content)
    with suppress(OSError):
        os.utime(entry)
    return bool(files)


def keep(key: str, files: list[Path]) -> None:
    """A cache that cannot be written costs time, and is no error."""
    with suppress(OSError):
        folder().mkdir(parents=True, exist_ok=True, mode=0o700)
        with (
            tempfile.NamedTemporaryFile(dir=folder(), suffix=".part", delete=False) as part,
            zipfile.ZipFile(part, "w", zipfile.ZIP_DEFLATED) as archive,
        ):
            for file in files:
                archive.write(file, file.name)
        Path(part.name).replace(folder() / f"{key}.zip")
        _trim()


def _trim() -> None:
    """Remove the entries that were used longest ago."""
    entries = []
    for path in folder().iterdir():
        with suppress(OSError):
            if path.suffix in (".zip", ".part"):
                entries.append((path.stat().st_mtime, path.stat().st_size, path))
    kept_bytes = 0
    for _, size, path in sorted(entries, reverse=True):
        kept_bytes += size
        if kept_bytes > LIMIT_BYTES:
            path.unlink(missing_ok=True)
