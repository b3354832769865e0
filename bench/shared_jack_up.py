"""What a shared jack-up saves: `python -m bench.shared_jack_up`.

Only the replacements that need the jack-up are simulated, with their parts at hand. A plan's cost
is its hire, mobilisation, moves, fuel and lost revenue, and each charter's threshold is the best.
"""

import argparse
import warnings
from typing import Any

import numpy as np

import mcmcs
from bench.search.common import print_header, print_row
from mcmcs._studies.ranking.odds import half_width, paired

_THRESHOLDS = (1, 2, 3, 4, 6, 8)
_TRANSIT_DAYS = 2
_BASE = {
    "version": 2,
    "extends": "library/offshore-geared",
    "farm": {"turbines": 80, "years": 20, "distance_km": 50},
    "crews": {"count": 0},
    "economics": {"price_per_mwh": 110},
}


def one_farm() -> dict[str, Any]:
    data = mcmcs.load(_BASE).model_dump(mode="json", exclude_none=True)
    lifted = {
        n: c for n, c in data["components"].items() if c.get("work", {}).get("vessel") == "jack_up"
    }
    vessel = data["vessels"]["jack_up"] | {"transit_days": _TRANSIT_DAYS}
    components = {name: each | {"part_cost": 0} for name, each in lifted.items()}
    return data | {
        "components": components,
        "vessels": {"jack_up": vessel},
        "services": {},
        "spares": None,
    }


def costs(data: dict[str, Any], lifetimes: int, seed: int, **changes: Any) -> np.ndarray:
    overrides = {f"vessels.jack_up.{key}": value for key, value in changes.items()}
    found = mcmcs.simulate(mcmcs.load(data, overrides=overrides), lifetimes=lifetimes, seed=seed)
    return found.lifetimes["cost_with_undone_work_per_turbine_year"].to_numpy()


def chartered(data: dict[str, Any], lifetimes: int) -> np.ndarray:
    """The threshold is chosen on other lifetimes than those that are given."""

    def at(threshold: int, seed: int = 1) -> np.ndarray:
        return costs(data, lifetimes, seed, **{"charter.request_threshold": threshold})

    return at(min(_THRESHOLDS, key=lambda threshold: at(threshold).mean()), seed=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--farms", type=int, nargs="+", default=[2, 3, 5, 8])
    parser.add_argument("--lifetimes", type=int, default=200)
    options, farm = parser.parse_args(), one_farm()
    warnings.simplefilter("ignore", mcmcs.ResultWarning)
    print_header("Farms", "One charter for all", "All year, at the day rate", "At half of it")
    for count in options.farms:
        names = [f"farm {n}" for n in range(count)]
        own = farm | {"farms": {name: {"vessels": {"jack_up": {}}} for name in names}}
        shared = farm | {"farms": {name: {} for name in names}}
        alone, rate = chartered(own, options.lifetimes), farm["vessels"]["jack_up"]["day_rate"]
        plans = [chartered(shared, options.lifetimes)]
        plans += [
            costs(shared, options.lifetimes, 0, charter=None, day_rate=r) for r in (rate, rate / 2)
        ]
        means, stderrs = paired((alone[:, None] - np.transpose(plans)) / alone.mean())
        reaches = half_width(stderrs, options.lifetimes)
        print_row(count, *(f"{m:.1%} ± {r:.1%}" for m, r in zip(means, reaches, strict=True)))


if __name__ == "__main__":
    main()
