"""Simulate the same lifetimes at every point, and compare each with the base."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from mcmcs._batch.dispatch import Dispatcher, Progress
from mcmcs._engine.limits import DEFAULT_LIFETIMES, check_run
from mcmcs._inputs.scenarios.loading import ScenarioSource, load
from mcmcs._results.base import Location
from mcmcs._results.calling import warns
from mcmcs._results.execution import Execution
from mcmcs._results.out_folder import Request
from mcmcs._studies.ranking.basis import BY_VALUE
from mcmcs._studies.ranking.differences import not_like_for_like
from mcmcs._studies.ranking.outcomes import DIFFERENCES, simulate_plans
from mcmcs._studies.ranking.ranking import Ranking
from mcmcs._studies.sweep import tables
from mcmcs._studies.sweep.axes import Vary, heading_text, make_axes
from mcmcs._studies.sweep.result import TABLES, SweepResult
from mcmcs._studies.sweep.study import SENSITIVITY_STEP, Study


@warns
def sweep(
    scenario: ScenarioSource,
    vary: Vary | None = None,
    *,
    sensitivity: bool | Sequence[str] | None = None,
    lifetimes: float | None = None,
    seed: int = 0,
    out: Location | None = None,
    overwrite: bool = False,
    scheduler: Any = None,
    device: str = "auto",
    progress: Progress | bool | None = None,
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
        out: A folder for the result and its checkpoints. The same call resumes from them.
        overwrite: Replace another result in that folder.
        scheduler: The address of a Dask scheduler, or a Dask client or cluster, to run on.
        device: `auto`, `cpu` or `gpu`.
        progress: True to show it, or a function of the lifetimes done and planned.
    """
    study = plan_study(scenario, vary, sensitivity, lifetimes, seed)
    flags = ["--sensitivity"] * (sensitivity is True)
    flags += [word for axis in study.axes for word in ("--vary", axis.text)]
    if not isinstance(sensitivity, bool | None):
        for swing in study.swings:
            flags += ["--sensitivity-to", heading_text(swing.name, swing.keys)]
    return carry_out(study, seed, flags, Execution(out, overwrite, scheduler, device, progress))


def carry_out(study: Study, seed: int, flags: list[str], execution: Execution) -> SweepResult:
    """`flags` are those that would ask for this study on the command line."""
    flags = ["--lifetimes", str(study.lifetimes), *flags]
    scenarios = [each.scenario for each in study.systems]
    request = Request(
        "sweep", scenarios, map(study.weathers, study.systems), int(seed), flags, TABLES
    )
    return execution.carry_out(request, partial(run_study, study))


def plan_study(
    scenario: ScenarioSource,
    vary: Vary | None,
    sensitivity: bool | Sequence[str] | None,
    lifetimes: float | None,
    seed: int,
) -> Study:
    count = check_run(lifetimes, seed) or DEFAULT_LIFETIMES
    axes = make_axes(vary or {})
    sensitivity = not axes if sensitivity is None else sensitivity
    return Study(load(scenario), axes, sensitivity, count)


def run_study(study: Study, dispatcher: Dispatcher) -> SweepResult:
    plans = simulate_plans(study.systems, study.weathers, dispatcher, study.lifetimes)
    outcomes = [outcome for outcome, _ in plans]
    in_grid = sorted({point.scenario for point in study.points})
    ranking = Ranking(outcomes, _names(study), in_grid, study.lifetimes, per_turbine=True)
    best, statistics = ranking.order[:1], [each.statistics for each in outcomes]
    weather, metrics = (
        study.weathers(study.systems[0]).weather,
        tables.metrics_table(study, statistics),
    )
    # The base may be the best of its lives or sizes, and win by what the others leave out.
    compared = (0, *(in_grid if ranking.basis is BY_VALUE else best))
    points = tables.points_table(study, metrics)
    points["keeps_up"] = np.array([p.scenario in ranking.keeping_up for p in study.points], bool)
    return SweepResult(
        scenario=study.systems[0].scenario,
        axes={axis.name: axis.keys for axis in study.axes},
        base=statistics[0].drop(columns=DIFFERENCES),
        points=points,
        metrics=metrics,
        skipped=tables.skipped_table(study),
        sensitivity=tables.sensitivity_table(study, statistics),
        cheapest=next(
            (n for n, point in enumerate(study.points, 1) if point.scenario in best), None
        ),
        run={
            "lifetimes": study.lifetimes,
            "scenarios": len(study.systems),
            "ranked_by": ranking.basis.name,
            **dispatcher.facts(),
            "weather": study.weathers(study.systems[0]).weather_source,
            "synthetic_weather": weather.synthetic,
        },
        notes=(
            *weather.notes,
            *study.notes,
            *_idle_axes(study, [each.means for each in outcomes]),
            *ranking.notes(),
        ),
        warnings=(
            *not_like_for_like([study.systems[at] for at in compared], ranking.basis),
            *ranking.warnings(),
            *dispatcher.machines.warnings(),
        ),
    )


def _names(study: Study) -> list[str]:
    names: dict[int | None, str] = {}
    for swing in study.swings:
        names[swing.low] = f"{swing.name} at {-SENSITIVITY_STEP:+.0%}"
        names[swing.high] = f"{swing.name} at {SENSITIVITY_STEP:+.0%}"
    names[0] = "Base"
    for number, point in reversed(list(enumerate(study.points, 1))):
        names[point.scenario] = f"Point {number} ({study.describe(point.values)})"
    return [names[position] for position in range(len(study.systems))]


def _idle_axes(study: Study, means: list[Mapping[str, float]]) -> list[str]:
    """A key that another overrides, or that nothing uses, would otherwise pass unnoticed."""
    notes = []
    for index, axis in enumerate(study.axes):
        outcomes: dict[str, list[bytes]] = {}
        for values, scenario in study.points:
            others = repr(values[:index] + values[index + 1 :])
            outcome = np.array(list(means[scenario].values())).tobytes()
            outcomes.setdefault(others, []).append(outcome)
        compared = [alike for alike in outcomes.values() if len(alike) > 1]
        if compared and all(len(set(alike)) == 1 for alike in compared):
            notes.append(f"The values of {axis.name} make no difference to any metric.")
    return notes
