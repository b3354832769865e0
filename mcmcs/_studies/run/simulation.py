"""Simulate a scenario: a given number of lifetimes, or as many as a precision takes."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._batch.dispatch import Dispatcher, Progress
from mcmcs._engine.limits import DEFAULT_LIFETIMES, MAX_LIFETIMES, check_run, check_trace
from mcmcs._engine.model import Model, prepare, with_plans
from mcmcs._engine.tally import Tally, merge
from mcmcs._engine.tracing import trace_model
from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.loading import DEFAULT_SCENARIO, ScenarioSource, load
from mcmcs._metrics import HEADLINE_METRICS
from mcmcs._results.base import Location
from mcmcs._results.calling import warns
from mcmcs._results.execution import Execution
from mcmcs._results.layout import BUDGET_FILE, SCENARIO_FILE
from mcmcs._results.out_folder import Request
from mcmcs._results.result import TABLES, Result
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.run.summary import summarise
from mcmcs._system import resolve

_FIRST_ROUND = 256
_MOST_PARTS_FOLLOWED = 200
_MOST_ROWS_BY_YEAR = 100_000
_MOST_BUDGET_MONTHS = 121
"""Ten years from any day."""


@warns
def simulate(
    scenario: ScenarioSource = DEFAULT_SCENARIO,
    *,
    lifetimes: float | None = None,
    seed: int = 0,
    precision: float | None = None,
    years_by_component: bool = False,
    out: Location | None = None,
    overwrite: bool = False,
    scheduler: Any = None,
    device: str = "auto",
    progress: Progress | bool | None = None,
) -> Result:
    """Simulate many lifetimes of a farm.

    Args:
        scenario: Anything that `load` takes.
        lifetimes: How many, such as 1e4; 1,000 if left out. With `precision`, the most to run.
        seed: Lifetime k of a seed is the same on every machine, and in a run of any length.
        precision: Run until each headline metric's standard error is at most this share of it.
        years_by_component: Also split each year by component, as `by_year_and_component`.
        out: A folder for the result and its checkpoints. The same call resumes from them.
        overwrite: Replace another result in that folder.
        scheduler: The address of a Dask scheduler, or a Dask client or cluster, to run on.
        device: `auto`, `cpu` or `gpu`.
        progress: True to show it, or a function of the lifetimes done and planned.
    """
    run = Run(load(scenario), lifetimes, seed, precision, years_by_component=years_by_component)
    return run.carry_out(Execution(out, overwrite, scheduler, device, progress))


class Run:
    """A run that is checked and ready. `trace` is the number of a lifetime to list."""

    def __init__(
        self,
        scenario: Scenario,
        lifetimes: float | None,
        seed: int,
        precision: float | None,
        trace: int | None = None,
        years_by_component: bool = False,
    ) -> None:
        count = check_run(lifetimes, seed, precision)
        check_trace(trace or 0)
        self._lifetimes = (count or DEFAULT_LIFETIMES) if precision is None else count
        self._precision, self._trace, self._model = precision, trace, prepare(resolve(scenario))
        files = [SCENARIO_FILE]
        if not self._model.system.is_whole_life:
            self._model = _with_budget(self._model)
            files.append(BUDGET_FILE)
        given = {"--lifetimes": self._lifetimes, "--precision": precision, "--trace": trace}
        flags = [str(word) for pair in given.items() if pair[1] is not None for word in pair]
        if years_by_component:
            self._model = _with_years_by_account(self._model)
            flags.append("--years-by-component")
        self.request = Request(
            "run", [scenario], [self._model.system], int(seed), flags, TABLES, files
        )

    def carry_out(self, execution: Execution) -> Result:
        def work(dispatcher: Dispatcher) -> Result:
            result = simulate_model(self._model, dispatcher, self._lifetimes, self._precision)
            traces = partial(_traces, self._model, self._trace, self.request.seed, result.by_part)
            return replace(result, _traced_lifetime=self._trace or 0, _make_traces=traces)

        return execution.carry_out(self.request, work)


def _with_budget(model: Model) -> Model:
    months = min(model.system.horizon.periods[-1].month + 1, _MOST_BUDGET_MONTHS)
    return with_plans(model, lambda plan: plan._replace(budget_months=months))


def _with_years_by_account(model: Model) -> Model:
    if (
        rows := model.system.years * sum(len(each.accounts) for each in model.system.members)
    ) > _MOST_ROWS_BY_YEAR:
        raise InputError(
            f"years by component: {rows:,} rows are over the limit of {_MOST_ROWS_BY_YEAR:,}; "
            "simulate fewer farm.years"
        )
    return with_plans(model, lambda plan: plan._replace(years_by_account=model.system.years))


def _traces(
    model: Model, lifetime: int | None, seed: int, by_part: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    if lifetime is not None:
        traced = trace_model(model, lifetime, seed)
        return {"trace_events": traced.events, "trace_stock": traced.stock}
    if len(by_part):
        # The report draws one lifetime's stock. That of a whole large store would fill gigabytes.
        parts = by_part.nlargest(_MOST_PARTS_FOLLOWED, "stock_value").index
        return {"trace_stock": trace_model(model, 0, seed, parts=parts).stock}
    return {}


def simulate_model(
    model: Model, dispatcher: Dispatcher, lifetimes: int | None, precision: float | None
) -> Result:
    def run(numbers: range) -> Tally:
        (tally,) = dispatcher.tallies([model.system.scenario], lambda _: model, numbers)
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
