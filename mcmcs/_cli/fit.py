"""`mcmcs fit`: from fault logs and SCADA exports to a calibrated scenario."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from mcmcs._cli.options import JsonOption, OutOption, OverwriteOption, SeedOption, SetOption
from mcmcs._cli.output import print_notes, print_result, progress_bar
from mcmcs._cli.report import name_report

_LIST_FLAGS = ("--events", "--wind", "--reference-wind", "--life")


class FitCommand(TyperCommand):
    """Lets a flag take several values, as a shell gives them for `--events logs/*.csv`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        spelt_out: list[str] = []
        flag = ""
        for word in args:
            if word.startswith("-"):
                flag = word.partition("=")[0]
            elif flag in _LIST_FLAGS and spelt_out[-1] != flag:
                spelt_out.append(flag)
            spelt_out.append(word)
        return super().parse_args(ctx, spelt_out)


def _files(flag: str, text: str) -> Any:
    return typer.Option(flag, metavar="FILE...", help=text)


def fit(
    events: Annotated[
        list[str], _files("--events", "Fault or status logs: files, folders, globs or SITE=FILE.")
    ],
    wind: Annotated[
        list[str] | None, _files("--wind", "SCADA or mast files. Without them, rates are constant.")
    ] = None,
    reference_wind: Annotated[
        list[str] | None, _files("--reference-wind", "A correlated mast, to fill gaps in the wind.")
    ] = None,
    component_map: Annotated[
        Path | None,
        typer.Option("--map", metavar="FILE", help="Kinds and components by code or message."),
    ] = None,
    min_downtime: Annotated[
        float, typer.Option(metavar="HOURS", help="Shorter outages are not failures.")
    ] = 0,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="bayes, histogram or kernel.")
    ] = "bayes",
    base: Annotated[
        str | None,
        typer.Option(metavar="SCENARIO", help="Keep this, but for what the logs can tell."),
    ] = None,
    hold_out: Annotated[
        bool, typer.Option("--hold-out", help="Also predict each later year from those before it.")
    ] = False,
    trend: Annotated[
        bool,
        typer.Option("--trend", help="Write the trend with age. Needs --set events.commissioned."),
    ] = False,
    lives: Annotated[
        list[str] | None,
        typer.Option(
            "--life",
            metavar="COMPONENT...",
            help="Fit Weibull lives to these. Needs --set events.commissioned.",
        ),
    ] = None,
    start: Annotated[
        bool, typer.Option("--start", help="Start the scenario at the log's end, with its stops.")
    ] = False,
    settings: SetOption = None,
    seed: SeedOption = 0,
    out: OutOption = None,
    overwrite: OverwriteOption = False,
    as_json: JsonOption = False,
) -> None:
    """Fit failure rates and downtimes to your own logs, and write a scenario."""
    from mcmcs._inputs.scenarios.loading import parse_settings
    from mcmcs._studies import fit as _fitting

    with progress_bar("Fitting") as advance:
        result = _fitting.fit(
            events,
            wind,
            reference_wind=reference_wind,
            component_map=component_map,
            min_downtime_hours=min_downtime,
            method=method,
            base=base,
            overrides=parse_settings(settings),
            seed=seed,
            hold_out=hold_out,
            trend=trend,
            lives=lives or (),
            start=start,
            out=out,
            overwrite=overwrite,
            progress=advance,
        )
        result.to_dict()  # This simulates the fitted scenario, while progress is shown.
    name_report(out)
    print_notes(result.notes, result.warnings)
    written = f"Wrote {out}. Next: mcmcs run {out / 'scenario.yaml'}" if out else ""
    print_result(result, as_json, written or "Add --out DIR to write the scenario.")
