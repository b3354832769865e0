"""Small cases whose best policy is found by trying them all, and the search from several starts.

The best is picked on one set of lifetimes, and compared with the search's policy on another.
"""

from itertools import product
from typing import Any, NamedTuple

import numpy as np

import mcmcs
from bench.search.common import JUDGING_SEED, costs, print_header, print_row, trials_of
from mcmcs._scenario.schema import Scenario

_FINALISTS = 8


class Case(NamedTuple):
    title: str
    scenario: Scenario
    tune: list[str]
    grid: list[tuple[int, ...]]
    starts: list[tuple[int, ...]]
    lifetimes: int


def cases() -> list[Case]:
    def only(name: str, component: str, overrides: dict[str, Any]) -> Scenario:
        kept = {component: mcmcs.load(name).components[component].model_dump(exclude_none=True)}
        return mcmcs.load(name, overrides={"components": kept, "farm.years": 5} | overrides)

    slow_orders = {
        "spares": {
            "max_stock": 1,
            "monthly_top_up": False,
            "lead_time_days": 30,
            "holding_cost_per_day": 30,
            "order_cost": 5000,
        }
    }
    levels = [(most, reorder) for most in range(31) for reorder in range(max(most, 1))]
    stock_starts = [(0, 0), (10, 9), (500, 250)]
    small_farm = {"farm.years": 2, "farm.turbines": 40}
    return [
        Case(
            "Monthly top-up (S, s)",
            only("wilson-spares", "control", {}),
            ["stock=constant"],
            levels,
            stock_starts,
            256,
        ),
        Case(
            "30-day orders (S, s)",
            only("wilson-spares", "drive_train", slow_orders),
            ["stock"],
            levels,
            stock_starts,
            256,
        ),
        Case(
            "Crews (winter, summer, vessels)",
            mcmcs.load("dinwoodie", overrides=small_farm),
            ["crews", "vessels.crew_transfer=constant"],
            list(product(range(2, 11), range(2, 11), (1, 2, 3))),
            [(0, 0, 0), (10, 3, 1), (40, 40, 10)],
            64,
        ),
        Case(
            "Batch size",
            mcmcs.load("ding-batch", overrides={"farm.years": 25}),
            ["maintenance"],
            [(size,) for size in range(1, 21)],
            [(1,), (6,), (50,)],
            128,
        ),
        Case(
            "Interval in days",
            mcmcs.load("ding-interval", overrides={"farm.years": 25}),
            ["maintenance.interval"],
            [(days,) for days in range(600, 3001, 10)],
            [(100,), (1000,), (9000,)],
            64,
        ),
    ]


def main() -> None:
    print_header("Case", "Best of all", "Start", "Its excess", "Found", "Its excess")
    for case in cases():
        picking = trials_of(case.scenario, JUDGING_SEED, case.tune)
        judging = trials_of(case.scenario, JUDGING_SEED + 1, case.tune)
        grid = np.array(case.grid)
        finalists = grid[costs(picking, grid, case.lifetimes).mean(axis=1).argsort()[:_FINALISTS]]
        best = finalists[costs(picking, finalists, 16 * case.lifetimes).mean(axis=1).argmin()]
        for start in case.starts:
            scenario = judging.space.scenario(np.array(start))
            tuned = mcmcs.optimise(scenario, tune=case.tune).scenario
            found = trials_of(tuned, 0, case.tune).space.start()
            means = costs(judging, [best, start, found], 16 * case.lifetimes).mean(axis=1)
            shown = [", ".join(map(str, point)) for point in (best, start, found)]
            excess = means / means[0] - 1
            print_row(case.title, *shown[:2], f"{excess[1]:.1%}", shown[2], f"{excess[2]:.2%}")


if __name__ == "__main__":
    main()
