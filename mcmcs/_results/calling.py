"""What the public functions share: Python's warnings, and `progress=`."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from mcmcs._errors import ResultWarning
from mcmcs._results.base import BaseResult

Progress = Callable[[int, int], None]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result", bound=BaseResult)
_is_nested = ContextVar("is_nested", default=False)


def warns(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Issue the result's warnings at the user's line, but not those of a call made on the way."""

    @wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        was_nested, token = _is_nested.get(), _is_nested.set(True)
        try:
            result = function(*args, **kwargs)
        finally:
            _is_nested.reset(token)
        for text in () if was_nested else result.warnings:
            warnings.warn(text, ResultWarning, stacklevel=2)
        return result

    return call


@contextmanager
def showing(progress: Progress | bool | None, title: str) -> Iterator[Progress]:
    """A function of (done, total): the user's own, one that draws for True, or an idle one."""
    if callable(progress):
        yield progress
    elif not progress:
        yield lambda done, total: None
    else:
        with _bar(title) if sys.stderr.isatty() else _line(title) as advance:
            yield advance


@contextmanager
def _bar(title: str) -> Iterator[Progress]:
    from rich import console, progress

    columns = (*progress.Progress.get_default_columns(), progress.TimeElapsedColumn())
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def _line(title: str) -> Iterator[Progress]:
    """A notebook is no terminal, but it does redraw a line after a carriage return."""
    shown = ""

    def advance(done: int, total: int) -> None:
        nonlocal shown
        if (text := f"\r{title}: {100 * done // max(total, 1):3d}%") != shown:
            print(shown := text, end="", file=sys.stderr, flush=True)

    try:
        yield advance
    finally:
        if shown:
            print(file=sys.stderr)
