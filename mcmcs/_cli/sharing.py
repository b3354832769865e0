"""`mcmcs sharing`."""

import warnings
from typing import Annotated

import typer

from mcmcs._cli import options
from mcmcs._cli.output import print_notes, print_result, stderr
from mcmcs._cli.report import name_report
from mcmcs._errors import ResultWarning


def sharing(
    scenario: options.ScenarioArgument = "three-farms",
    tune: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME[=PERIOD]", help="Tune only this, as for optimise. Repeatable."),
    ] = None,
    budget: Annotated[
        int | None, typer.Option(metavar="N", help="Lifetimes that each search may simulate.")
    ] = None,
    weather: options.WeatherOption = None,
    lifetimes: options.LifetimesOption = None,
    seed: options.SeedOption = 0,
    device: options.DeviceOption = "auto",
    settings: options.SetOption = None,
    out: options.OutOption = None,
    overwrite: options.OverwriteOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Say what a portfolio saves by sharing, against each farm on its own. Both are tuned."""
    from mcmcs._inputs.scenarios.loading import load, parse_settings

    loaded = load(scenario, weather=weather, overrides=parse_settings(settings))

    from mcmcs._studies.sharing import saving

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ResultWarning)
        result = saving.sharing(
            loaded,
            tune=[name for names in tune or () for name in names.split(",")],
            budget=budget,
            lifetimes=lifetimes,
            seed=seed,
            device=device,
            progress=stderr.is_terminal,
            out=out,
            overwrite=overwrite,
        )
    name_report(out)
    print_notes(result.notes, result.warnings)
    print_result(result, as_json)
