"""What the length of a parts list costs: `python -m bench.speed.parts`.

Ten times the parts bring ten times the failures. Times are CPU time, on one core.
"""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import mcmcs
from bench.speed.timing import engine, ratio
from mcmcs._engine.model import prepare

SIZES, LIFETIMES, ROUNDS = (200, 2000), 32, 5
FARM = {
    "version": 2,
    "farm": {"turbines": 80, "years": 25},
    "turbine": {"rated_power_kw": 8000},
    "economics": {"price_per_mwh": 90},
    "spares": {"holding_share_per_year": 0.2, "order_cost": 200},
}


def parts_list(parts: int) -> pd.DataFrame:
    """The same 200 made-up parts over and over. Dear ones are rare, slow and repairable."""
    random, kinds = np.random.default_rng(0), SIZES[0]
    price = 10 ** random.uniform(2, 5.5, kinds)
    rate = 0.3 / price**0.5 * random.lognormal(0, 0.5, kinds)
    lead_days = np.rint(price**0.4)
    away = FARM["farm"]["turbines"] * rate * lead_days / 365
    reorder_at = np.ceil(away + 3 * away**0.5).astype(int)
    table = pd.DataFrame({"price": price, "rate": rate, "lead time": lead_days, "downtime": 8})
    table = table.assign(min=reorder_at, max=reorder_at + 2, turnaround=90 * (price > 1e5))
    return pd.concat([table] * (parts // kinds), ignore_index=True).rename_axis("part")


def main() -> None:
    seconds: dict[str, dict[int, list[float]]] = {}

    def timed(step, size, function, *arguments):
        started = time.process_time()
        result = function(*arguments)
        seconds.setdefault(step, {}).setdefault(size, []).append(time.process_time() - started)
        return result

    with tempfile.TemporaryDirectory() as folder:
        os.environ["MCMCS_CACHE_DIR"] = folder
        runs = {}
        # The first pays for the imports.
        for size in (SIZES[0] * 2, *SIZES):
            parts_list(size).to_csv(path := Path(folder, f"{size}.csv"))
            scenario = timed("reading the list", size, mcmcs.load, FARM | {"parts_list": path})
            model = timed("making the tables", size, prepare, scenario)
            runs[size] = timed("compiling", size, engine, model, LIFETIMES, 1).run
        for _ in range(ROUNDS):
            for size in SIZES:
                timed(f"{LIFETIMES} lifetimes", size, runs[size])
    for step, by_size in seconds.items():
        few, many = (np.array(by_size[size]) for size in SIZES)
        print(
            f"{step}: {np.median(few):.2f} s for {SIZES[0]:,} parts and {np.median(many):.2f} s "
            f"for {SIZES[1]:,}, {ratio(many, few)}"
        )


if __name__ == "__main__":
    main()
