"""What a result depends on, as hashes: two runs with the same ones give the same lifetimes."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import mcmcs_kernels

import mcmcs
from mcmcs._errors import InputError
from mcmcs._scenario.loading import load, scenario_data
from mcmcs._scenario.schema import Scenario

_DECIDE_RESULTS = ("_engine", "_physics", "_scenario", "_tabular", "_weather")


def digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


@cache
def engine_digest() -> str:
    """Of the source itself, because installs from git differ while their version does not."""
    folders = [Path(mcmcs.__file__).parent / name for name in _DECIDE_RESULTS]
    folders.append(Path(mcmcs_kernels.__file__).parent)
    sources = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    return digest([path.read_text(encoding="utf-8") for path in sources])


def input_files(scenarios: Iterable[Scenario]) -> dict[str, str]:
    """The SHA-256 of each file of weather or rate draws, by its path."""
    paths = [path for each in scenarios for path in (each.weather.file, each.rate_draws) if path]
    return {path: _file_digest(path) for path in dict.fromkeys(paths)}


def identity(scenarios: Sequence[Scenario], seed: int, files: dict[str, str]) -> dict[str, Any]:
    """Files count by what they hold, so they may move. The keys are words for a message."""
    return {
        "scenario": _scenario_digest(scenarios[0]),
        "set of points": digest([_scenario_digest(each) for each in scenarios[1:]]),
        "weather file": digest([files.get(each.weather.file or "") for each in scenarios]),
        "file of rate draws": digest([files.get(each.rate_draws or "") for each in scenarios]),
        "seed": seed,
        "version of mcmcs": engine_digest(),
    }


def _scenario_digest(scenario: Scenario) -> str:
    # Loaded again, a default of 0 becomes the 0.0 that it is in a stored scenario.
    data = scenario_data(load(scenario))
    data.pop("rate_draws", None)
    data["weather"].pop("file", None)
    return digest(data)


def _file_digest(path: str) -> str:
    try:
        with Path(path).open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
