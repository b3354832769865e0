"""A year's budget beside a bare run, as whole commands: `python -m bench.speed.budget`."""

import numpy as np

from bench.speed.release import TODAY
from bench.speed.timing import print_machine, ratio

_JOBS = "[{turbine: 7, component: generator_replacement}, {turbine: 9, component: pitch_major}]"
BUDGET = (
    *("run", "north-sea", "--lifetimes", "10000", "--set", "farm.months=12"),
    *("--set", f"start={{date: 2026-10-15, year_of_life: 8, open_jobs: {_JOBS}}}"),
)
ROUNDS = 3


def main() -> None:
    print_machine()
    rounds = [
        [TODAY.cold_and_warm_seconds(*each) for each in (["run"], BUDGET)] for _ in range(ROUNDS)
    ]
    for state, (bare, budget) in zip(("cold", "warm"), np.transpose(rounds), strict=True):
        print(
            f"The budget, {state}: {np.median(budget):.1f} s, which is {ratio(budget, bare)} "
            f"a bare run's {np.median(bare):.1f} s"
        )


if __name__ == "__main__":
    main()
