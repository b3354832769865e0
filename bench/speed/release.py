"""Run an earlier commit of this clone, with the same interpreter and packages as today's code."""

import argparse
import compileall
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

COMMIT = "7857c99"
"""The last before the day loop was rewritten."""


class Checkout(NamedTuple):
    root: Path

    def start(
        self, *words: object, stderr: int | None = None, **variables: str
    ) -> subprocess.Popen[str]:
        """Python with these arguments, on pipes. It imports this checkout and no installed one."""
        folders = [self.root, self.root / "kernels", os.environ.get("PYTHONPATH")]
        variables["PYTHONPATH"] = os.pathsep.join(str(folder) for folder in folders if folder)
        return subprocess.Popen(
            [sys.executable, "-P", *map(str, words)],
            env=os.environ | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
        )

    def run(self, *words: object, **variables: str) -> None:
        with self.start(*words, stderr=subprocess.PIPE, **variables) as process:
            _, messages = process.communicate()
        if process.returncode:
            sys.exit(f"{messages}python {' '.join(map(str, words))} failed in {self.root}")

    def cold_and_warm_seconds(self, *words: object, out: Path | None = None) -> list[float]:
        """Of a whole `mcmcs` command, run twice. Cold means an empty cache of compiled kernels."""
        seconds, flags = [], ["--out", out] if out else []
        with tempfile.TemporaryDirectory() as cache:
            for _ in range(2):
                if out and out.exists():
                    shutil.rmtree(out)  # or the command might resume from it
                started = time.perf_counter()
                self.run("-m", "mcmcs", *words, *flags, MCMCS_CACHE_DIR=cache)
                seconds.append(time.perf_counter() - started)
        return seconds

    def scenario(self, name: str) -> str:
        """This checkout's file for a bundled name. Any other name is left as it is."""
        file = self.root / "configs" / f"{name}.yaml"
        return str(file) if file.exists() else name


TODAY = Checkout(Path(__file__).resolve().parents[2])


def add_release_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--release", default=COMMIT, metavar="COMMIT", help=f"{COMMIT} or any later commit"
    )


@contextmanager
def extracted(commit: str) -> Iterator[Checkout]:
    archive = subprocess.run(["git", "archive", commit], cwd=TODAY.root, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(f"This needs a clone whose history has the commit {commit}.")
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        release = Checkout(Path(folder))
        # The bundled scenarios are imported under another name than their folder's.
        shutil.copytree(release.root / "configs", release.root / "mcmcs_configs")
        # So that neither side's commands pay for parsing their source.
        for root in (release.root, TODAY.root):
            for package in ("mcmcs", "kernels"):
                compileall.compile_dir(root / package, quiet=1)
        yield release
