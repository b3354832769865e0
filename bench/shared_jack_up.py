"""What a shared jack-up saves: `python -m bench.shared_jack_up`.

Each farm is `dinwoodie` with only its major replacements, whose parts are free and at hand. A
plan's cost is its hire, mobilisation and lost revenue, with the best threshold and fleet.
"""

import argparse
import warnings
from itertools import product
from typing import Any

import numpy as np

import mcmcs
from bench.search.common import print_header, print_row
from mcmcs._studies.ranking.odds import half_width, paired

Plan = dict[str, Any]

_THRESHOLDS, _FLEETS = (1, 2, 3, 4, 6, 9), (1, 2)
_TRANSIT_DAYS = 2
_LIFETIMES_TO_CHOOSE = 24


def one_farm() -> dict[str, Any]:
    data = mcmcs.load("dinwoodie").model_dump(mode="json", exclude_none=True)
    return data | {
        "components": {"replacement": data["components"]["major_replacement"] | {"part_cost": 0}},
        "vessels": {"heavy_lift": data["vessels"]["heavy_lift"] | {"transit_days": _TRANSIT_DAYS}},
        "crews": data["crews"] | {"count": 20, "cost_per_technician_year": 0},
        "services": {},
    }


def costs_of_best(data: dict[str, Any], plans: list[Plan], lifetimes: int) -> np.ndarray:
    """The plan is chosen on other lifetimes than those that are given."""

    def costs(plan: Plan, lifetimes: int = _LIFETIMES_TO_CHOOSE, seed: int = 1) -> np.ndarray:
        overrides = {f"vessels.heavy_lift.{key}": value for key, value in plan.items()}
        run = mcmcs.simulate(mcmcs.load(data, overrides=overrides), lifetimes=lifetimes, seed=seed)
        return run.lifetimes["cost_with_undone_work_per_turbine_year"].to_numpy()

    return costs(min(plans, key=lambda plan: costs(plan).mean()), lifetimes, seed=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--farms", type=int, nargs="+", default=[2, 3, 5])
    parser.add_argument("--lifetimes", type=int, default=200)
    options, farm = parser.parse_args(), one_farm()
    warnings.simplefilter("ignore", mcmcs.ResultWarning)
    rate = farm["vessels"]["heavy_lift"]["day_rate"]
    called = [
        {"charter.request_threshold": t, "count": n} for t, n in product(_THRESHOLDS, _FLEETS)
    ]
    kept = [
        [{"charter": None, "day_rate": each, "count": n} for n in _FLEETS]
        for each in (rate, rate / 2)
    ]
    print_header("Farms", "One charter for all", "Kept all year", "Kept, at half the day rate")
    for count in options.farms:
        names = [f"farm {n}" for n in range(count)]
        own = farm | {"farms": {name: {"vessels": {"heavy_lift": {}}} for name in names}}
        shared = farm | {"farms": {name: {} for name in names}}
        alone = costs_of_best(own, called, options.lifetimes)
        plans = [costs_of_best(shared, each, options.lifetimes) for each in (called, *kept)]
        means, stderrs = paired((alone[:, None] - np.transpose(plans)) / alone.mean())
        reaches = half_width(stderrs, options.lifetimes)
        print_row(count, *(f"{m:.1%} ± {r:.1%}" for m, r in zip(means, reaches, strict=True)))


if __name__ == "__main__":
    main()
