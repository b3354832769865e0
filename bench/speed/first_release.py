"""The engine beside the first release, in one run: `python -m bench.speed.first_release`.

The release is installed from this clone's history. Both sides simulate its scenario files, with
every table and percentile, and take turns on all the cores.
"""

import argparse
import json
import subprocess
import sys
import tarfile
import tempfile
import venv
from contextlib import ExitStack
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bench.speed.timing import Contender, print_machine, ratio, seconds_per_lifetime

COMMIT = "e46ac72"
CLONE = Path(__file__).parents[2]
LIFETIMES = {"wilson-spares": 8192, "ding-opportunistic": 2048, "dinwoodie": 1024, "north-sea": 512}
_WORKER = """
import json, sys
import mcmcs
from bench.speed.timing import engine
from mcmcs._engine.model import prepare

run = engine(prepare(mcmcs.load(sys.argv[1])), int(sys.argv[2])).run
for _ in sys.stdin:
    print(json.dumps(run().lifetimes.head(256).to_dict("list")), flush=True)
"""


class Release(NamedTuple):
    python: Path
    source: Path


def install_release(folder: Path) -> Release:
    """Unless the folder holds it already."""
    scripts = "Scripts" if sys.platform == "win32" else "bin"
    release = Release(folder / "env" / scripts / "python", folder / "source")
    if not release.source.exists():
        archive = folder / "source.tar"
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["git", "archive", "-o", archive, COMMIT], cwd=CLONE, check=True)
        with tarfile.open(archive) as files:
            files.extractall(release.source, filter="data")
        venv.create(folder / "env", with_pip=True)
        alike = [f"{name}=={version(name)}" for name in ("ml-dtypes", "numpy")]
        command = [release.python, "-m", "pip", "install", "-q", release.source, *alike]
        subprocess.run(command, check=True)
    return release


def release_from_arguments(description: str | None, stack: ExitStack) -> Release:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the first release")
    folder = parser.parse_args().keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
    return install_release(folder.resolve())


def _run_once(worker: subprocess.Popen[str]) -> dict[str, list[float]]:
    assert worker.stdin and worker.stdout
    print(file=worker.stdin, flush=True)
    return json.loads(worker.stdout.readline())


def compare(release: Release, name: str, rounds: int = 7) -> str:
    file, lifetimes = release.source / "configs" / f"{name}.yaml", LIFETIMES[name]
    with ExitStack() as stack:
        sides = {}
        for side, (python, folder) in {"then": release, "now": (sys.executable, CLONE)}.items():
            command, pipe = [python, "-c", _WORKER, file, str(lifetimes)], subprocess.PIPE
            worker = subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, text=True)
            sides[side] = Contender(lifetimes, partial(_run_once, stack.enter_context(worker)))
        then, now = (side.run() for side in sides.values())
        seconds = seconds_per_lifetime(sides, rounds)
    gap = max(
        np.abs(np.subtract(now[metric], values)).max() / max(np.abs(values).max(), 1e-300)
        for metric, values in then.items()
    )
    rates = " | ".join(f"{1 / np.median(values):,.0f}" for values in seconds.values())
    return f"| `{name}` | {rates} | {ratio(*seconds.values())} | {gap:.0e} |"


def main() -> None:
    with ExitStack() as stack:
        release = release_from_arguments(__doc__, stack)
        print_machine()
        print("| Scenario | Lifetimes a second then | Now | Faster by | Largest difference |")
        for name in LIFETIMES:
            print(compare(release, name), flush=True)


if __name__ == "__main__":
    main()
