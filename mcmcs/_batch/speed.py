"""Measure how fast this machine simulates a scenario."""

import platform
import time
from pathlib import Path
from typing import Any

from mcmcs._batch.chunks import simulate_chunks
from mcmcs._engine.devices import gpus
from mcmcs._engine.limits import MAX_LIFETIMES
from mcmcs._engine.runner import Runner, usable_cores
from mcmcs._scenario.top_level import horizon_of


def measure_speed(runner: Runner, seconds: float, lifetimes: int | None) -> dict[str, Any]:
    """Time `lifetimes`, or else as many as take about `seconds`, after a round that warms up."""
    scenario = runner.model.system.scenario

    def timed(count: int) -> float:
        started = time.perf_counter()
        list(simulate_chunks(runner, 0, [range(count)]))
        return time.perf_counter() - started

    # Whole rounds keep every thread busy to the end.
    one_round = runner.batch_size * runner.threads
    timed(min(one_round, lifetimes or one_round))
    if lifetimes is None:
        rounds = max(round(seconds / timed(one_round)), 1)
        lifetimes = min(rounds * one_round, MAX_LIFETIMES // 10)
    elapsed = timed(lifetimes)
    farm = scenario.farm
    years = horizon_of(scenario).length_years if farm.months else farm.years
    return {
        "scenario": scenario.name,
        "turbines": farm.turbines,
        "years": years,
        "lifetimes": lifetimes,
        "backend": runner.backend,
        "tile": 1 if runner.backend == "cpu" else runner.batch_size,
        "compile_seconds": runner.compile_seconds,
        "simulate_seconds": elapsed,
        "lifetimes_per_second": lifetimes / elapsed,
        "turbine_years_per_second": lifetimes * farm.turbines * years / elapsed,
    }


def describe_machine(runner: Runner) -> dict[str, Any]:
    return {
        "backend": runner.backend,
        "device": processor_name() if runner.backend == "cpu" else gpus()[0].name,
        "devices": runner.devices,
        "cores": usable_cores(),
        "system": f"{platform.system()} {platform.machine()}",
    }


def processor_name() -> str:
    try:
        lines = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
    except OSError:
        lines = []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())
