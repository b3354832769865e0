"""The search against exact inventory theory: part by part, along the frontier, and at scale."""

import argparse
import time
import warnings
from typing import Any

import numpy as np

import mcmcs
from bench.search.common import print_header, print_row
from bench.search.exact_store import Exact, made_up_store

_CHECKS = ("parts", "target", "frontier", "scaling")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checks", nargs="*", help=f"of {', '.join(_CHECKS)}; all if left out")
    parser.add_argument("--scenario", help="a store of the same kind, in place of the made-up one")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--min-availability", type=float, default=0.993)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", mcmcs.ResultWarning)
    scenario = mcmcs.load(arguments.scenario) if arguments.scenario else made_up_store(160)
    exact, checks, seeds = Exact(scenario), arguments.checks or _CHECKS, range(arguments.seeds)
    if "parts" in checks:
        each_part(scenario, exact, seeds)
    if "target" in checks:
        at_a_target(scenario, exact, seeds, arguments.min_availability)
    if "frontier" in checks:
        frontier(scenario, exact)
    if "scaling" in checks:
        scaling()


def timed(scenario: mcmcs.Scenario, **arguments: Any) -> tuple[mcmcs.Optimised, str, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    result = mcmcs.optimise(scenario, **arguments)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    return result, f"{wall:.0f} s ({cpu:.0f} s of CPU)", cpu


def each_part(scenario: mcmcs.Scenario, exact: Exact, seeds: range) -> None:
    print_header("Seed", "Parts at their optimum", "Worst part", "Total", "Lifetimes", "Time")
    for seed in seeds:
        result, took, _ = timed(scenario, seed=seed)
        costs = exact.of(result.scenario)[0]
        excess = costs / exact.least_costs - 1
        print_row(
            *(seed, f"{np.sum(excess < 1e-9)} of {len(costs)}", f"+{excess.max():.3%}"),
            *(f"+{costs.sum() / exact.least_costs.sum() - 1:.4%}", result.run["search_lifetimes"]),
            took,
        )


def at_a_target(scenario: mcmcs.Scenario, exact: Exact, seeds: range, target: float) -> None:
    print_header("Seed", "Availability", "Above the frontier there", "And at the target", "Time")
    for seed in seeds:
        result, took, _ = timed(scenario, min_availability=target, seed=seed)
        cost, backorders = exact.of(result.scenario).sum(axis=1)
        reached = result.constraints["min_availability"]["after"]
        allowed = backorders + (reached - target) * scenario.farm.turbines
        above = (f"{exact.above_frontier(cost, each):+.3%}" for each in (backorders, allowed))
        print_row(seed, f"{reached:.6f}", *above, took)


def frontier(scenario: mcmcs.Scenario, exact: Exact) -> None:
    result, took, _ = timed(scenario, frontier=True)
    print_header("Point", "Stock value", "Availability", "Above the exact frontier")
    for number, point in result.frontier.iterrows():
        above = exact.above_frontier(*exact.of(result.frontier_scenario(number)).sum(axis=1))
        value, availability = point["stock_value"], point["availability_time"]
        print_row(number, f"{value:,.0f}", f"{availability:.3%}", f"{above:+.3%}")
    print(f"\nThe search and its frontier took {took}.")


def scaling() -> None:
    print_header("Parts", "Lifetimes", "Time", "CPU time, as a multiple")
    times = []
    for parts in (160, 1600):
        result, took, cpu_seconds = timed(made_up_store(parts))
        times.append(cpu_seconds)
        print_row(parts, result.run["search_lifetimes"], took, f"{cpu_seconds / times[0]:.1f}")


if __name__ == "__main__":
    main()
