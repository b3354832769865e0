"""`mcmcs optimise`."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from mcmcs._cli import options
from mcmcs._cli.batch import timing
from mcmcs._cli.output import plain_warnings, print_notes, print_result, stderr
from mcmcs._cli.report import name_report
from mcmcs._errors import InputError, ResultWarning


def optimise(
    scenario: options.ScenarioArgument = "north-sea",
    tune: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME[=PERIOD]",
            help="Tune only this: stock, crews, vessels, helicopter, maintenance, or one such as "
            "stock.rotor or crews.shift_hours. Stock, crews and vessels can be constant, "
            "seasonal or monthly. Repeatable.",
        ),
    ] = None,
    bounds: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=LEAST:MOST", help="Such as crews=4:10. Repeatable."),
    ] = None,
    objective: Annotated[
        str, typer.Option(metavar="NAME", help="cost, present-value or net-present-value.")
    ] = "cost",
    cvar: Annotated[
        float | None,
        typer.Option(
            metavar="LEVEL", help="Lower the cost of bad lifetimes: 0.9 is the worst 10%."
        ),
    ] = None,
    min_availability: Annotated[
        float | None, typer.Option(metavar="SHARE", help="Least availability, as 0.97.")
    ] = None,
    availability_by: Annotated[
        str, typer.Option(metavar="time|energy", help="What that is a share of.")
    ] = "time",
    each_farm: Annotated[
        bool, typer.Option("--each-farm", help="It holds for every farm of a portfolio.")
    ] = False,
    max_stock_value: Annotated[
        float | None, typer.Option(metavar="MONEY", help="Most that the full store may be worth.")
    ] = None,
    frontier: Annotated[
        bool, typer.Option("--frontier", help="Also trace availability against stock and cost.")
    ] = False,
    budget: Annotated[
        int | None, typer.Option(metavar="N", help="Lifetimes that the search may simulate.")
    ] = None,
    weather: options.WeatherOption = None,
    lifetimes: Annotated[
        int | None, typer.Option(metavar="N", help="Fresh lifetimes that measure the saving.")
    ] = None,
    seed: options.SeedOption = 0,
    device: options.DeviceOption = "auto",
    settings: options.SetOption = None,
    out: options.OutOption = None,
    overwrite: options.OverwriteOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Tune stock, crews, vessels and maintenance. Ctrl-C keeps the best so far."""
    from mcmcs._inputs.scenarios.loading import load, parse_settings

    loaded = load(scenario, weather=weather, overrides=parse_settings(settings))
    ranges = _parse_bounds(bounds or [])

    from mcmcs._studies import optimise as study

    with _warnings_as_they_come():
        result = study.optimise(
            loaded,
            tune=[name for names in tune or () for name in names.split(",")],
            bounds=ranges,
            objective=objective,  # type: ignore[arg-type]
            cvar=cvar,
            min_availability=min_availability,
            availability_by=availability_by,  # type: ignore[arg-type]
            each_farm=each_farm,
            max_stock_value=max_stock_value,
            frontier=frontier,
            budget=budget,
            lifetimes=lifetimes,
            seed=seed,
            device=device,
            progress=stderr.is_terminal,
            out=out,
            overwrite=overwrite,
        )
    name_report(out)
    print_notes(result.notes)
    kept = f"The policy is in {out / 'scenario.yaml'}." if out else "--out DIR saves the policy."
    print_result(result, as_json, f"{timing(result.run, 'Searched')} {kept}")
    if result.run["interrupted"]:
        raise typer.Exit(130)


def _parse_bounds(texts: list[str]) -> dict[str, tuple[float | None, float | None]]:
    ranges = {}
    for text in texts:
        name, _, ends = (part.strip() for part in text.partition("="))
        try:
            least, most = (float(end) if end.strip() else None for end in ends.split(":"))
        except ValueError:
            raise InputError(
                f"--bounds {text}: write it as NAME=LEAST:MOST, like crews=4:10 or stock.rotor=1:"
            ) from None
        if name in ranges:
            raise InputError(f"--bounds {name}: is given twice; give both ends at once, like 4:10")
        ranges[name] = (least, most)
    return ranges


@contextmanager
def _warnings_as_they_come() -> Iterator[None]:
    """Those about the scenario come before the search, while there is time to stop it."""
    with plain_warnings():
        warnings.simplefilter("always", ResultWarning)
        yield
