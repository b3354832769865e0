"""Simulate the same lifetimes at every point, and compare each with the base."""

from collections.abc import Sequence
from contextlib import closing
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._batch.dispatch import Dispatcher, Progress, machines_at
from mcmcs._batch.models import shared_models
from mcmcs._checks import check_outcome, check_scenario
from mcmcs._engine.limits import DEFAULT_LIFETIMES, check_run
from mcmcs._engine.model import Model
from mcmcs._engine.tally import Tally
from mcmcs._results.result import describe
from mcmcs._scenario.loading import ScenarioSource, load
from mcmcs._sweeping import tables
from mcmcs._sweeping.axes import Vary, make_axes
from mcmcs._sweeping.result import SweepResult
from mcmcs._sweeping.study import SENSITIVITY_STEP, Study
from mcmcs._sweeping.tables import COST, DIFFERENCES

_MOST_WARNINGS = 5


def sweep(
    scenario: ScenarioSource,
    vary: Vary | None = None,
    *,
    sensitivity: bool | Sequence[str] | None = None,
    lifetimes: int | None = None,
    seed: int = 0,
    scheduler: Any = None,
    progress: Progress | None = None,
) -> SweepResult:
    """Simulate every combination of some values, on common random numbers.

    Args:
        scenario: The base: anything that `load` takes.
        vary: Values by dotted key, as `{"crews.count": [4, 6]}`. "x2" multiplies the base's value.
            Keys joined by commas move together, and `NAME:` before them names their column.
        sensitivity: Move inputs by ±30%, one at a time: True for the standard ones, or a list of
            keys. True if there is nothing to vary.
        lifetimes: How many for each point; 1,000 if left out.
        seed: As for `simulate`.
        scheduler: The address of a Dask scheduler, or a Dask client or cluster, to run on.
        progress: Called with the lifetimes done and the lifetimes planned.
    """
    study = plan_study(scenario, vary, sensitivity, lifetimes, seed)
    with machines_at(scheduler) as machines:
        return run_study(study, Dispatcher(machines, seed, progress))


def plan_study(
    scenario: ScenarioSource,
    vary: Vary | None,
    sensitivity: bool | Sequence[str] | None,
    lifetimes: int | None,
    seed: int,
) -> Study:
    check_run(lifetimes, seed)
    axes = make_axes(vary or {})
    sensitivity = not axes if sensitivity is None else sensitivity
    return Study(load(scenario), axes, sensitivity, int(lifetimes or DEFAULT_LIFETIMES))


def run_study(study: Study, dispatcher: Dispatcher) -> SweepResult:
    model_of = shared_models(study.scenarios, study.weathers)
    in_grid = {point.scenario for point in study.points}
    statistics: list[pd.DataFrame] = []
    cheapest: list[tuple[float, int, np.ndarray]] = []
    troubles: dict[int, list[str]] = {}
    with closing(dispatcher.tallies(study.scenarios, model_of, range(study.lifetimes))) as tallies:
        for position, tally in enumerate(tallies):
            lifetimes = pd.DataFrame(tally.rows, copy=False).drop(columns="lifetime")
            if position == 0:
                base = lifetimes
            statistics.append(_compared(lifetimes, base))
            troubles[position] = _troubles(model_of(position), tally, statistics[-1])
            if position in in_grid:
                costs = tally.rows[COST]
                cheapest = sorted([*cheapest, (costs.mean(), position, costs)])[:2]

    numbers = {point.scenario: n for n, point in reversed(list(enumerate(study.points, 1)))}
    weather, metrics = study.weathers(study.base), tables.metrics_table(study, statistics)
    close_call = _close_call([(numbers[position], costs) for _, position, costs in cheapest])
    return SweepResult(
        scenario=study.base,
        axes={axis.name: axis.keys for axis in study.axes},
        base=statistics[0].drop(columns=DIFFERENCES),
        points=tables.points_table(study, metrics),
        metrics=metrics,
        skipped=tables.skipped_table(study),
        sensitivity=tables.sensitivity_table(study, statistics),
        cheapest=numbers[cheapest[0][1]] if cheapest else None,
        run={
            "lifetimes": study.lifetimes,
            "scenarios": len(study.scenarios),
            **dispatcher.facts(),
            "weather": weather.source,
            "synthetic_weather": weather.synthetic,
        },
        notes=(*weather.notes, *study.notes, *_idle_axes(study, statistics), *close_call),
        warnings=(
            *_warnings(study, troubles, [at for _, at, _ in cheapest]),
            *dispatcher.machines.warnings(),
        ),
    )


def _compared(lifetimes: pd.DataFrame, base: pd.DataFrame) -> pd.DataFrame:
    """A metric that the base lacks has no difference."""
    table = describe(lifetimes)
    differences = lifetimes.to_numpy() - base.reindex(columns=lifetimes.columns).to_numpy()
    count = len(differences)
    stderr = differences.std(axis=0, ddof=1) / count**0.5 if count > 1 else np.nan
    return table.assign(difference=differences.mean(axis=0), difference_stderr=stderr)


def _troubles(model: Model, tally: Tally, statistics: pd.DataFrame) -> list[str]:
    last_year_availability = tally.moments["by_year.availability_time"][0, -1]
    return [
        *check_scenario(model.scenario, model.weather),
        *check_outcome(model.scenario, dict(statistics["mean"]), last_year_availability),
    ]


def _warnings(study: Study, troubles: dict[int, list[str]], cheapest: list[int]) -> list[str]:
    """The base's, and then what each other point adds, the cheapest points first."""
    names: dict[int | None, str] = {}
    for swing in study.swings:
        names[swing.low] = f"{swing.name} at {-SENSITIVITY_STEP:+.0%}"
        names[swing.high] = f"{swing.name} at {SENSITIVITY_STEP:+.0%}"
    for number, point in enumerate(study.points, 1):
        names[point.scenario] = f"Point {number} ({study.describe(point.values)})"
    warnings = [
        f"{names[at]}: {text}"
        for at in dict.fromkeys([*cheapest, *troubles])
        for text in troubles[at]
        if text not in troubles[0]
    ]
    if (more := len(warnings) - _MOST_WARNINGS) > 1:
        warnings[_MOST_WARNINGS:] = [f"{more:,} more warnings at other points; `run` shows them."]
    return [*(f"Base: {text}" for text in troubles[0]), *warnings]


def _idle_axes(study: Study, statistics: tables.Statistics) -> list[str]:
    """A key that another overrides, or that nothing uses, would otherwise pass unnoticed."""
    notes = []
    for index, axis in enumerate(study.axes):
        outcomes: dict[str, list[bytes]] = {}
        for values, scenario in study.points:
            others = repr(values[:index] + values[index + 1 :])
            means = statistics[scenario]["mean"].to_numpy().tobytes()
            outcomes.setdefault(others, []).append(means)
        compared = [means for means in outcomes.values() if len(means) > 1]
        if compared and all(len(set(means)) == 1 for means in compared):
            notes.append(f"The values of {axis.name} make no difference to any metric.")
    return notes


def _close_call(cheapest: list[tuple[int, np.ndarray]]) -> list[str]:
    if len(cheapest) < 2:
        return []
    (first, first_costs), (second, second_costs) = cheapest
    gap = second_costs - first_costs
    if len(gap) < 2 or gap.mean() >= 2 * gap.std(ddof=1) / len(gap) ** 0.5:
        return []
    return [f"Point {second} is within noise of the cheapest, {first}; more lifetimes may tell."]
