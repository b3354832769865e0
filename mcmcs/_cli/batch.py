"""What `run` and `sweep` share: the folder, the machines, the progress bar and Ctrl-C."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mcmcs._cli.output import print_notes, progress_bar, stderr
from mcmcs._cli.report import add_report

if TYPE_CHECKING:
    import pandas as pd

    from mcmcs._batch.dispatch import Dispatcher
    from mcmcs._batch.out_folder import OutFolder

SchedulerOption = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers."),
]


@contextmanager
def exit_on_interrupt(out: Path | None) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        advice = (
            f"Run the same command again to resume from {out}."
            if out
            else "Nothing is kept; with --out DIR, the same command would resume."
        )
        stderr.print(f"Interrupted. {advice}", soft_wrap=True)
        raise typer.Exit(130) from None


@contextmanager
def dispatching(
    seed: int, folder: "OutFolder | None", scheduler: str | None
) -> Iterator["Dispatcher"]:
    """Holds the folder's lock throughout, so `store` the result inside."""
    from mcmcs._batch.dispatch import Dispatcher, machines_at

    # Dask logs tracebacks for faults that are also raised, and told in one line.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    with ExitStack() as stack:
        checkpoints = stack.enter_context(folder.claim()) if folder else None
        if folder and folder.is_finished:
            print_notes([f"{folder.path} holds this result already; --overwrite writes it again."])
        if checkpoints and checkpoints.damaged:
            print_notes(warnings=[f"Damaged chunks are run again: {checkpoints.damaged}."])
        machines = stack.enter_context(machines_at(scheduler, lambda note: print_notes([note])))
        progress = stack.enter_context(progress_bar("Simulating"))
        yield Dispatcher(machines, seed, progress, checkpoints, lambda note: print_notes([note]))


def store(
    folder: "OutFolder",
    summary: Mapping[str, Any],
    tables: Callable[[], Mapping[str, "pd.DataFrame"]],
) -> None:
    """A finished folder is left alone, but for a report that it lacks."""
    if not folder.is_finished:
        folder.finish(summary, tables())
    if not (folder.path / "report.html").exists():
        add_report(folder.path)
