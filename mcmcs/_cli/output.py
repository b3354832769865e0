"""Results go to stdout; progress, notes and warnings go to stderr."""

import json
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table

from mcmcs._errors import ResultWarning

if TYPE_CHECKING:
    import pandas as pd

# No markup: users' names may hold square brackets.
stdout = Console(markup=False, highlight=False, emoji=False)
stderr = Console(markup=False, highlight=False, emoji=False, stderr=True)


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, indent=2, allow_nan=False), flush=True)


def print_notes(notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
    for note in notes:
        stderr.print(f"Note: {note}", style="dim", soft_wrap=True)
    for warning in warnings:
        stderr.print(f"Warning: {warning}", style="yellow", soft_wrap=True)


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1
) -> None:
    """Text columns on the left, and then figures, which fold rather than lose digits."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, header in enumerate(headers):
        is_text = index < text_columns
        table.add_column(header, justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    if stdout.measure(table, options=stdout.options.update_width(10_000)).maximum > stdout.width:
        table.padding = (0, 1, 0, 0)  # narrower gaps, before any label is wrapped
    stdout.print()
    stdout.print(table)


def print_frame(table: "pd.DataFrame") -> None:
    """A table of figures that are formatted already, with its index on the left."""
    rows = [[str(label), *cells] for label, *cells in table.itertuples()]
    print_table([table.index.name or "", *table.columns], rows)


def progress_bar(title: str) -> AbstractContextManager[Callable[[int, int], None]]:
    """Gives a function of (done, total) that moves the bar, if there is a terminal."""
    from mcmcs._results.calling import showing

    return showing(stderr.is_terminal, title)


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Commands print a result's own warnings with it. Any other is shown in the same form."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", category=ResultWarning)
        warnings.showwarning = lambda message, *_, **__: print_notes(warnings=[str(message)])
        yield
