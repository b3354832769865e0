"""What condition monitoring is worth to `far-offshore`: `python -m bench.monitoring_worth`.

The store and the jack-up's charter are tuned without monitoring, and then again with it. Every plan
is judged on the same lifetimes, which neither search has seen.
"""

import argparse
import warnings

import pandas as pd

import mcmcs
from bench.search.common import print_header, print_row
from mcmcs._metrics import RANKED_COST

# Not the charter's days: the jack-up stays until it is done, so a search would cut them to one.
TUNE = ("stock", "vessels.jack_up.charter.request_threshold")
SEARCH_SEED, FRESH_SEED = 0, 1


def tuned(scenario: mcmcs.Scenario, budget: int, lifetimes: int) -> mcmcs.Scenario:
    found = mcmcs.optimise(
        scenario, tune=TUNE, budget=budget, lifetimes=lifetimes, seed=SEARCH_SEED
    )
    print(f"Changed: {found.changed}, after {found.run['search_lifetimes']:,} lifetimes.")
    print(found.stock.groupby("component").max().to_string(), found.settings, sep="\n")
    print(*found.warnings, sep="\n", flush=True)
    return found.scenario


def with_policy(scenario: mcmcs.Scenario, policy: mcmcs.Scenario) -> mcmcs.Scenario:
    return scenario.model_copy(update={"spares": policy.spares, "vessels": policy.vessels})


def interval(paired: pd.Series) -> str:
    mean, margin = paired.mean(), 1.96 * paired.sem()
    return f"{mean:,.0f} ({mean - margin:,.0f} to {mean + margin:,.0f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budget", type=int, default=6000, help="lifetimes in each search")
    parser.add_argument("--lifetimes", type=int, default=2000)
    options = parser.parse_args()
    warnings.simplefilter("ignore", mcmcs.ResultWarning)
    sizes = options.budget, options.lifetimes // 4
    without = tuned(mcmcs.load("far-offshore"), *sizes)
    as_it_was = with_policy(
        mcmcs.load({"extends": ["far-offshore", "library/monitoring"]}), without
    )
    again = tuned(as_it_was, *sizes)
    plans = {
        "No monitoring": without,
        "Monitoring, with the store and charter as they were": as_it_was,
        "Monitoring, with both tuned again": again,
        "Monitoring, with only the new store": again.model_copy(
            update={"vessels": without.vessels}
        ),
        "Monitoring, with only the new charter": again.model_copy(
            update={"spares": without.spares}
        ),
        # If this saved money, the first search would have missed it, and monitoring got the credit.
        "No monitoring, with the new store and charter": with_policy(without, again),
    }
    costs = []
    print_header("Plan", "Worth, USD thousand a year", "Available", "Prevented", "Races lost")
    for label, plan in plans.items():
        result = mcmcs.simulate(plan, lifetimes=options.lifetimes, seed=FRESH_SEED)
        costs.append(result.lifetimes[RANKED_COST] * plan.farm.turbines / 1e3)
        means = result.metrics["mean"]
        counts = (means.get(f"{name}_per_year", 0) for name in ("failures_prevented", "races_lost"))
        available = f"{means['availability_time']:.2%}"
        print_row(label, interval(costs[0] - costs[-1]), available, *(f"{n:.2f}" for n in counts))
    print(f"\nTuning again adds {interval(costs[1] - costs[2])}.")
    print(f"The farm costs {costs[0].mean():,.0f} without monitoring.")


if __name__ == "__main__":
    main()
