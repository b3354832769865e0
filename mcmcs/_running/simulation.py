"""Simulate a scenario: a given number of lifetimes, or as many as a precision takes."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from mcmcs._batch.dispatch import Dispatcher, Progress, machines_at
from mcmcs._engine.limits import DEFAULT_LIFETIMES, MAX_LIFETIMES, check_run
from mcmcs._engine.model import Model, prepare
from mcmcs._engine.tally import Tally, merge
from mcmcs._errors import InputError
from mcmcs._metrics import HEADLINE_METRICS
from mcmcs._results.result import Result
from mcmcs._running.summary import summarise
from mcmcs._scenario.loading import DEFAULT_SCENARIO, ScenarioSource, load

_FIRST_ROUND = 256


def simulate(
    scenario: ScenarioSource = DEFAULT_SCENARIO,
    *,
    lifetimes: float | None = None,
    seed: int = 0,
    precision: float | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
) -> Result:
    """Simulate many lifetimes of a farm.

    Args:
        scenario: Anything that `load` takes.
        lifetimes: How many; 1,000 if left out. With `precision`, the most to run.
        seed: Lifetime k of a seed is the same on every machine, and in a run of any length.
        precision: Run until each headline metric's standard error is at most this share of it.
        scheduler: The address of a Dask scheduler, or a Dask client or cluster, to run on.
        progress: Called with the lifetimes done and the lifetimes planned.
    """
    lifetimes = check_run(lifetimes, seed, precision)
    model = prepare(load(scenario))
    with machines_at(scheduler) as machines:
        return simulate_model(model, Dispatcher(machines, seed, progress), lifetimes, precision)


def simulate_model(
    model: Model, dispatcher: Dispatcher, lifetimes: int | None, precision: float | None
) -> Result:
    def run(numbers: range) -> Tally:
        (tally,) = dispatcher.tallies([model.scenario], lambda _: model, numbers)
        return tally

    warnings: list[str] = []
    if precision is None:
        tally = run(range(lifetimes or DEFAULT_LIFETIMES))
    else:
        tally, warnings = run_to_precision(run, precision, lifetimes)
    result = summarise(model, tally, dispatcher.facts())
    return replace(result, warnings=(*result.warnings, *warnings, *dispatcher.machines.warnings()))


def run_to_precision(
    run: Callable[[range], Tally], precision: float, most: int | None
) -> tuple[Tally, list[str]]:
    limit = most or MAX_LIFETIMES
    tally = run(range(min(_FIRST_ROUND, limit)))
    while (needed := _lifetimes_needed(tally, precision)) > tally.lifetimes:
        advice = f"a precision of {precision:g} needs about {needed:,} lifetimes"
        if most is None and needed > limit:
            raise InputError(f"precision: {advice}, over the limit of {limit:,}; ask for less")
        if tally.lifetimes == limit:
            return tally, [f"Stopped at {limit:,} lifetimes, but {advice}."]
        rounds = math.ceil(min(1.05 * needed, 8 * tally.lifetimes) / _FIRST_ROUND)
        tally = merge([tally, run(range(tally.lifetimes, min(rounds * _FIRST_ROUND, limit)))])
    return tally, []


def _lifetimes_needed(tally: Tally, precision: float) -> int:
    if tally.lifetimes == 1:
        return 2
    columns = [tally.rows[name] for name in HEADLINE_METRICS if name in tally.rows]
    spreads = [column.std(ddof=1) / column.mean() for column in columns if np.mean(column) > 0]
    return math.ceil(min(max(spreads, default=0) / precision, 1e9) ** 2)
