"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

ScenarioArgument = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A YAML file or a bundled name.")
]
WeatherOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--weather",
        metavar="FILE",
        help="Replace the scenario's weather whole. Repeat it to join several files.",
    ),
]
LifetimesOption = Annotated[
    int | None, typer.Option("--lifetimes", metavar="N", help="Lifetimes to simulate.")
]
SeedOption = Annotated[
    int, typer.Option("--seed", metavar="K", help="The same seed gives the same lifetimes.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a scenario key. Repeatable."),
]
OutOption = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write the results to this folder.")
]
OverwriteOption = Annotated[
    bool, typer.Option("--overwrite", help="Replace earlier results at that place.")
]
DeviceOption = Annotated[
    str,
    typer.Option("--device", metavar="auto|cpu|gpu", help="auto takes whichever is quicker."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
