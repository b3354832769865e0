"""Whole commands beside a release, cold and warm: `python -m bench.speed.cold_start`."""

import argparse

import numpy as np

from bench.speed.release import TODAY, add_release_option, extracted
from bench.speed.timing import print_machine, ratio

COMMANDS = ("run", "run wilson-spares --lifetimes 4096")
ROUNDS = 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_release_option(parser)
    with extracted(parser.parse_args().release) as release:
        print_machine()
        for command in COMMANDS:
            rounds = [
                [side.cold_and_warm_seconds(*command.split()) for side in (release, TODAY)]
                for _ in range(ROUNDS)
            ]
            for state, (then, now) in zip(("cold", "warm"), np.transpose(rounds), strict=True):
                print(
                    f"mcmcs {command}, {state}: {np.median(now):.1f} s, which is "
                    f"{ratio(now, then)} the release's {np.median(then):.1f} s",
                    flush=True,
                )


if __name__ == "__main__":
    main()
