"""What one more point adds to a sweep: `python -m bench.speed.sweep_points [NAME…]`.

Each point has two lifetimes, so nearly all of this is overhead. It uses the public interface only,
and so measures any release that is on the path.
"""

import argparse
import statistics
import time
import warnings

import mcmcs

FEW_POINTS, MANY_POINTS = 2, 42
LIFETIMES = 2
KEYS = ("components.*.rate_per_year", "weather.mean_wind_speed")
"""The points of the first share their weather, and those of the second do not."""


def cpu_seconds(name: str, key: str, points: int) -> float:
    factors = [f"x{1 + step / 1000}" for step in range(1, points + 1)]
    started = time.process_time()
    mcmcs.sweep(name, {key: factors}, lifetimes=LIFETIMES, device="cpu")
    return time.process_time() - started


def ms_per_point(name: str, key: str) -> float:
    few, many = (cpu_seconds(name, key, points) for points in (FEW_POINTS, MANY_POINTS))
    return 1000 * (many - few) / (MANY_POINTS - FEW_POINTS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=["wilson-spares", "dinwoodie", "north-sea"])
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", mcmcs.ResultWarning)
    print(f"CPU time for each point in ms, with its {LIFETIMES} lifetimes: the median and range\n")
    print(f"| Scenario | {' | '.join(f'`{key}`' for key in KEYS)} |\n|---|---:|---:|")
    for name in arguments.names:
        cells = []
        for key in KEYS:
            cpu_seconds(name, key, FEW_POINTS)  # compiles
            found = [ms_per_point(name, key) for _ in range(arguments.rounds)]
            cells.append(f"{statistics.median(found):.1f} ({min(found):.1f} to {max(found):.1f})")
        print(f"| `{name}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
