"""`mcmcs run`."""

from typing import TYPE_CHECKING, Annotated

import typer

from mcmcs._cli import options
from mcmcs._cli.batch import SchedulerOption, dispatching, exit_on_interrupt, store
from mcmcs._cli.output import print_json, print_notes

if TYPE_CHECKING:
    import pandas as pd

    from mcmcs._engine.model import Model
    from mcmcs._engine.tracing import Trace
    from mcmcs._results.result import Result

_TABLES = (
    *("metrics", "lifetimes", "costs", "by_component", "by_month", "by_year"),
    *("trace_events", "trace_stock"),
)


def run(
    scenario: options.ScenarioArgument = "north-sea",
    weather: options.WeatherOption = None,
    lifetimes: options.LifetimesOption = None,
    seed: options.SeedOption = 0,
    settings: options.SetOption = None,
    precision: Annotated[
        float | None,
        typer.Option(metavar="SHARE", help="Run until this relative standard error, as 0.001."),
    ] = None,
    trace: Annotated[
        int | None, typer.Option(metavar="K", help="List lifetime K's events and stock.")
    ] = None,
    out: options.OutOption = None,
    overwrite: options.OverwriteOption = False,
    scheduler: SchedulerOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Simulate a scenario's lifetimes (1,000 unless told otherwise)."""
    with exit_on_interrupt(out):
        from mcmcs._scenario.loading import load, parse_settings

        loaded = load(scenario, weather=weather, overrides=parse_settings(settings))

        from mcmcs._batch.out_folder import OutFolder, Request
        from mcmcs._batch.repeating import differences_from_stored_run
        from mcmcs._cli.run_summary import print_summary, print_trace
        from mcmcs._engine.limits import check_run, check_trace
        from mcmcs._engine.model import prepare
        from mcmcs._engine.tracing import trace_model
        from mcmcs._results.result import json_summary, json_table
        from mcmcs._running.simulation import simulate_model

        check_run(lifetimes, seed, precision)
        check_trace(trace or 0)
        model = prepare(loaded)
        request = Request("run", [loaded], seed, _flags(lifetimes, precision, trace), _TABLES)
        print_notes(*differences_from_stored_run(scenario, request))
        folder = OutFolder(out, request, overwrite) if out else None
        with dispatching(seed, folder, scheduler) as dispatcher:
            result = simulate_model(model, dispatcher, lifetimes, precision)
            summary = json_summary(result)
            traced = None if trace is None else trace_model(model, trace, seed)
            if folder:
                is_traced = traced or loaded.stock_rules()
                marked = {"trace": {"lifetime": trace or 0}} if is_traced else {}
                store(folder, summary | marked, lambda: _tables(model, result, traced))

    print_notes(result.notes, result.warnings)
    if as_json:
        if traced:
            events = list(json_table(traced.events).values())
            summary["trace"] = {"lifetime": trace, "events": events}
        print_json(summary)
        return
    if traced:
        print_trace(traced.events)
    print_summary(result)


def _tables(model: "Model", result: "Result", traced: "Trace | None") -> dict[str, "pd.DataFrame"]:
    from mcmcs._engine.tracing import trace_model
    from mcmcs._results.result import breakdowns

    tables = {"metrics": result.metrics, "lifetimes": result.lifetimes, **breakdowns(result)}
    if traced:
        tables |= {"trace_events": traced.events, "trace_stock": traced.stock}
    elif model.scenario.stock_rules():
        # The report draws one lifetime's stock.
        tables["trace_stock"] = trace_model(model, 0, result.run["seed"]).stock
    return tables


def _flags(lifetimes: int | None, precision: float | None, trace: int | None) -> list[str]:
    from mcmcs._engine.limits import DEFAULT_LIFETIMES

    if precision is None:
        lifetimes = lifetimes or DEFAULT_LIFETIMES
    given = {"--lifetimes": lifetimes, "--precision": precision, "--trace": trace}
    return [
        word for flag, value in given.items() if value is not None for word in (flag, str(value))
    ]
