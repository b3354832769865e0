"""Whether the files in a folder are those that its `result.json` was written with."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mcmcs._results.layout import SCENARIO_FILE

DIGESTS = "files_sha256"
MISSING = "is missing"
FOREIGN = "is damaged, edited or from another result"


def file_digest(path: Path) -> str:
    """A scenario's comments, blank lines and line endings do not count."""
    if path.suffix == ".yaml":
        lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
        kept = (line.rstrip() for line in lines if line.strip()[:1] not in ("", "#"))
        return hashlib.sha256("\n".join(kept).encode()).hexdigest()
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def is_read_back(name: str) -> bool:
    """CSV files are for people, who may do as they like with them."""
    return Path(name).name == name and not name.endswith(".csv")


def foreign_files(folder: Path, summary: Mapping[str, Any]) -> dict[str, str]:
    """What is wrong with each file that is not as it was written."""
    faults, digests = {}, summary.get(DIGESTS, {})
    for name in filter(is_read_back, summary.get("files", [SCENARIO_FILE])):
        if not (folder / name).is_file():
            faults[name] = MISSING
        elif name in digests and file_digest(folder / name) != digests[name]:
            faults[name] = FOREIGN
    return faults
