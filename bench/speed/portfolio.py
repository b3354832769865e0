"""Ten farms beside one: `python -m bench.speed.portfolio`.

Each farm is `north-sea`. The targets are 12 times the time and memory, and twice the compiling.
"""

import argparse
import math
import os
import tempfile
import time
from typing import Any

import mcmcs
from bench.search.common import print_header, print_row
from bench.speed.timing import engine, print_machine, ratio, seconds_per_lifetime
from mcmcs._engine.launchers import lowered_lifetime
from mcmcs._engine.model import prepare
from mcmcs._system import resolve

ONE = "One farm"
_OWN = {"crews": {}, "vessels": {"crew_transfer": {}}, "helicopter": {}}
_SITE = {"spares": {"lead_time_days": 2}}


def cases(count: int) -> dict[str, dict[str, Any]]:
    """What is shared grows with the farms, so that each has as much to do as one alone."""
    one = mcmcs.load("north-sea").model_dump(mode="json", exclude_none=True)
    stock = {
        name: part | {key: count * part[key] for key in ("max_stock", "reorder_at")}
        for name, part in one["spares"]["parts"].items()
    }
    heavy = {name: {"count": math.ceil(count / 2)} for name in ("heavy_lift", "cable_layer")}
    moving = {name: each | {"transit_days": 2} for name, each in heavy.items()}
    pooled = {"extends": "north-sea", "version": 2, "spares": {"parts": stock}}

    def farms(entry: dict[str, Any]) -> dict[str, Any]:
        return {"farms": dict.fromkeys((f"farm {n}" for n in range(count)), entry)}

    def times(own: Any) -> Any:
        return {key: count * n for key, n in own.items()} if isinstance(own, dict) else count * own

    boats = times(one["vessels"]["crew_transfer"]["count"])
    all_own = _OWN | {"vessels": {name: {} for name in one["vessels"]}, "spares": one["spares"]}
    return {
        ONE: {"extends": "north-sea"},
        "Nothing shared": pooled | {"spares": None} | farms(all_own),
        "A depot and heavy vessels that move": pooled | {"vessels": moving} | farms(_OWN | _SITE),
        "Everything shared": pooled
        | {"crews": {"count": times(one["crews"]["count"])}}
        | {"vessels": heavy | {"crew_transfer": {"count": boats}}, "helicopter": {"count": count}}
        | farms({}),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--farms", type=int, default=10)
    parser.add_argument("--lifetimes", type=int, default=256)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    contenders, compiling, memory, models = {}, {}, {}, {}
    with tempfile.TemporaryDirectory() as empty:
        os.environ["XDG_CACHE_HOME"] = empty
        mcmcs.simulate("wilson-onshore", lifetimes=1)  # so that no case pays for starting up
        for label, data in cases(options.farms).items():
            model, started = prepare(resolve(mcmcs.load(data))), time.perf_counter()
            contenders[label], models[label] = engine(model, options.lifetimes), model
            compiling[label], kernel = time.perf_counter() - started, lowered_lifetime(model, False)
            memory[label] = (kernel.working_bytes + kernel.results.bytes, kernel.shared.bytes)
        seconds = seconds_per_lifetime(contenders, options.rounds)
    print_machine()
    print_header("", "Time", "Memory of a lifetime", "Tables", "Compiling", "Available")
    for label in contenders:
        sizes = (f"{own / one:.1f}×" for own, one in zip(memory[label], memory[ONE], strict=True))
        compiled = f"{compiling[label] / compiling[ONE]:.2f}× ({compiling[label]:.0f} s)"
        available = engine(models[label], 16).run().metrics.loc["availability_time", "mean"]
        print_row(label, ratio(seconds[label], seconds[ONE]), *sizes, compiled, f"{available:.1%}")


if __name__ == "__main__":
    main()
