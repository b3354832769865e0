"""The `mcmcs` command. Commands import what is heavy only when they run."""

import errno
import gc
import os
import sys
from contextlib import suppress
from importlib import metadata
from typing import Annotated

import typer

from mcmcs._cli.bench import bench
from mcmcs._cli.compare import compare
from mcmcs._cli.estimate import estimate
from mcmcs._cli.fit import FitCommand, fit
from mcmcs._cli.import_wombat import import_wombat
from mcmcs._cli.optimise import optimise
from mcmcs._cli.output import plain_warnings, stderr
from mcmcs._cli.report import report
from mcmcs._cli.run import run
from mcmcs._cli.scenarios import new, scenarios
from mcmcs._cli.schema import schema
from mcmcs._cli.sharing import sharing
from mcmcs._cli.sweep import sweep
from mcmcs._cli.weather import weather
from mcmcs._errors import InputError

_INTERRUPTED = 130

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for command in (
    run,
    optimise,
    sweep,
    compare,
    sharing,
    estimate,
    fit,
    weather,
    report,
    scenarios,
    new,
    import_wombat,
    schema,
    bench,
):
    app.command(cls=FitCommand if command is fit else None)(command)
app.command("optimize", hidden=True)(optimise)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"mcmcs {metadata.version('mcmcs')}")
        raise typer.Exit


@app.callback()
def _common(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Simulate thousands of wind-farm lifetimes, and tune spares and crews."""
    context.with_resource(plain_warnings())


def main() -> None:
    gc.set_threshold(100_000)  # imports and tracing make many objects, and little garbage
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page should lose a symbol, not the result.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="mcmcs")
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:
            _leave_at_once()
        raise
    except InputError as error:
        _stop(str(error))
    except OSError as error:
        if error.errno != errno.ENOSPC:
            raise
        with suppress(OSError):
            sys.stdout.close()  # or Python would try to write the rest again as it exits
        _stop(f"{error.filename or 'the output'}: cannot be written: {error.strerror}")


def _leave_at_once() -> None:
    """All is stored by now, but Python would wait for the lifetimes that are under way."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    os._exit(_INTERRUPTED)


def _stop(message: str) -> None:
    stderr.print(f"Error: {message}", style="red", soft_wrap=True)
    sys.exit(2)
