"""An `--out` folder while `run` or `sweep` fills it: locked, checked and resumable."""

import json
import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from mcmcs._batch.checkpoints import Checkpoints, stored_chunks
from mcmcs._batch.identity import Identity
from mcmcs._errors import InputError
from mcmcs._results import folder as results
from mcmcs._scenario.loading import scenario_yaml
from mcmcs._scenario.schema import Scenario

_ADVICE = "choose another --out folder, or add --overwrite"


@dataclass(frozen=True)
class Request:
    """What was asked of `run` or `sweep`."""

    kind: str
    scenarios: Sequence[Scenario]
    """The base first."""
    seed: int
    flags: Sequence[str]
    """Those besides `--seed` that decide what the folder holds."""
    tables: Iterable[str]
    """Names of the tables that it may write."""

    @property
    def command(self) -> str:
        words = ["mcmcs", self.kind, "scenario.yaml", "--seed", str(self.seed), *self.flags]
        return shlex.join(words)


class OutFolder:
    def __init__(self, path: Path, request: Request, overwrite: bool) -> None:
        self.path, self._request = path, request
        self._chunks = path / results.CHUNKS_FOLDER
        self._identity = Identity(request.scenarios, request.seed)
        self._record = {
            "command": request.command,
            "input_sha256": self._identity.files,
            "fingerprint": self._identity.fingerprint(request.command),
        }
        self._overwrite = overwrite
        self.is_finished = False

    @contextmanager
    def claim(self) -> Iterator[Checkpoints]:
        """Lock the folder, and give the chunks that an earlier try of this run left in it."""
        self._check()
        with results.only_writer(self.path):
            # Another writer may have finished between the first check and the lock.
            if not self._check():
                for path in stored_chunks(self._chunks):
                    path.unlink()
            for folder in (self.path, self._chunks):
                for unfinished_write in folder.glob(".*.????????.partial"):
                    unfinished_write.unlink()
            keeps_years = self._request.kind != "sweep"
            yield Checkpoints(
                self._chunks, self._identity, self._overwrite, self.is_finished, keeps_years
            )

    def finish(self, summary: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> None:
        made_by = ", ".join(f"{name} {version}" for name, version in results.versions().items())
        heading = f"Resolved by {made_by}. To repeat the run:\n{self._request.command}"
        comment = "".join(f"# {line}\n" for line in heading.splitlines())
        texts = {"scenario.yaml": comment + scenario_yaml(self._request.scenarios[0], self.path)}
        summary = {**summary, **self._record}
        results.write_folder(self.path, self._request.kind, summary, tables, texts, overwrite=True)

    def _check(self) -> bool:
        """Refuse what would lose something. Says whether the stored chunks are of this run."""
        results.check_free(self.path, overwrite=True)
        changed = self._changed_since_chunks()
        resumes = changed == []
        if self._overwrite:
            return resumes
        if (self.path / results.SUMMARY_FILE).exists():
            self.is_finished = self._identity.made(
                self._finished_fingerprint(), self._request.command
            )
            if not self.is_finished:
                made = f", made with another {changed[0]}" if changed else ""
                raise InputError(f"{self.path}: holds an earlier result{made}; {_ADVICE}")
        elif changed:
            raise InputError(
                f"{self.path}: holds an unfinished run with another {changed[0]}; "
                f"go back to that to resume, {_ADVICE}"
            )
        elif not resumes:
            tables = [f"{t}.{form}" for t in self._request.tables for form in ("parquet", "csv")]
            results.check_free(self.path, False, ["scenario.yaml", *tables])
        return resumes

    def _changed_since_chunks(self) -> list[str] | None:
        """None if there are no chunks."""
        if not stored_chunks(self._chunks):
            return None
        path = self._chunks / results.MANIFEST_FILE
        try:
            manifest = dict(json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError):
            if self._overwrite:
                return None
            raise InputError(f"{path}: is missing or damaged; {_ADVICE}") from None
        return self._identity.changed_since(manifest)

    def _finished_fingerprint(self) -> str | None:
        try:
            return results.read_folder(self.path).summary.get("fingerprint")
        except InputError:
            return None
