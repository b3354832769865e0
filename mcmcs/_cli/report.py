"""`mcmcs report`, and the report that other commands add to their folder."""

from pathlib import Path
from typing import Annotated

import typer

from mcmcs._cli.output import print_notes, stdout


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that --out wrote.")],
) -> None:
    """Build a folder's report.html again, from the results stored there."""
    from mcmcs._report.page import write_report

    stdout.print(f"Wrote {write_report(folder)}", soft_wrap=True)


def add_report(folder: Path) -> None:
    """For a folder that was written without `save`."""
    from mcmcs._report import page

    page.add_report(folder)
    name_report(folder)


def name_report(folder: Path | None) -> None:
    if folder and (folder / "report.html").exists():
        print_notes([f"The report is {folder / 'report.html'}"])
