"""Whole commands beside the first release, cold and warm: `python -m bench.speed.cold_start`."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from bench.speed.first_release import release_from_arguments
from bench.speed.timing import print_machine, ratio

COMMANDS = ("run", "run wilson-spares --lifetimes 4096")
ROUNDS = 2


def cold_and_warm_seconds(python: Path | str, command: str) -> list[float]:
    """Cold means an empty cache of compiled kernels."""
    seconds = []
    with tempfile.TemporaryDirectory() as cache:
        words = [python, "-m", "mcmcs", *command.split()]
        variables = os.environ | {"JAX_COMPILATION_CACHE_DIR": cache, "MCMCS_CACHE_DIR": cache}
        for _ in range(2):
            started = time.perf_counter()
            subprocess.run(words, env=variables, cwd=cache, check=True, capture_output=True)
            seconds.append(time.perf_counter() - started)
    return seconds


def main() -> None:
    with ExitStack() as stack:
        pythons = (release_from_arguments(__doc__, stack).python, sys.executable)
        print_machine()
        for command in COMMANDS:
            rounds = [[cold_and_warm_seconds(p, command) for p in pythons] for _ in range(ROUNDS)]
            for state, (then, now) in zip(("cold", "warm"), np.transpose(rounds), strict=True):
                print(
                    f"mcmcs {command}, {state}: {np.median(now):.1f} s, which is "
                    f"{ratio(now, then)} the first release's {np.median(then):.1f} s",
                    flush=True,
                )


if __name__ == "__main__":
    main()
