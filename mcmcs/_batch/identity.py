"""What a result depends on, as hashes: two runs with the same ones give the same lifetimes."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import mcmcs_kernels

from mcmcs._batch import format_1
from mcmcs._batch.corrections import model_version
from mcmcs._errors import InputError
from mcmcs._files import sha256_of
from mcmcs._inputs.scenarios.loading import load
from mcmcs._scenario.portfolio import Portfolio, farms_of
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.start import start_values
from mcmcs._system import System, resolve

FORMAT_VERSION = 2
"""The format of the manifest and the chunks."""

MANIFEST_FILE = "manifest.json"

_ONLY_PATHS = ("rate_draws", "parts_list")
"""Keys that are not hashed. Rate draws count by content, and a parts list is in the scenario."""
_MODEL = "version of the model"
_RUN_BY_WORKERS = ("_engine", "_inputs", "_metrics", "_scenario", "_system")


def digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


@cache
def engine_digest() -> str:
    """A hash of the source, because a worker is sent objects that only the same code can read."""
    folders = [Path(__file__).parents[1] / name for name in _RUN_BY_WORKERS]
    folders.append(Path(mcmcs_kernels.__file__).parent)
    sources = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    return digest([path.read_text(encoding="utf-8") for path in sources])


def input_files(scenarios: Iterable[Scenario]) -> dict[str, str]:
    """The SHA-256 of each file of weather or rate draws, by its path."""
    farms = [farm for each in scenarios for farm in farms_of(each)]
    paths = [path for each in farms for path in (*each.weather.paths, each.rate_draws) if path]
    return {path: _file_digest(path) for path in dict.fromkeys(paths)}


class Identity:
    """The inputs of a run or a sweep. Files count by what they hold, so they may move.

    The keys of its parts are plain words, because messages name the parts that have changed.
    """

    def __init__(
        self, scenarios: Sequence[Scenario], seed: int, systems: Iterable[System] | None = None
    ) -> None:
        """`systems` are the scenarios in their weather, if that has been read."""
        self._scenarios, self._seed = scenarios, seed
        self.files = input_files(scenarios)
        # Defaults are left out, so that a key which a later version adds changes no hash.
        # Loaded again, a default of 0 becomes the 0.0 that it is in a stored scenario.
        data = [_hashed(load(each)) for each in scenarios]
        self._model_version = max(map(model_version, systems or map(resolve, scenarios)))
        self._parts = {**self._inputs(data), _MODEL: self._model_version}

    @property
    def manifest(self) -> dict[str, Any]:
        return {"format_version": FORMAT_VERSION, **self._parts}

    def changed_since(self, manifest: Mapping[str, Any]) -> list[str]:
        """What differs from the run that wrote this manifest."""
        version = manifest.get("format_version")
        if version == 1 and self._model_version != format_1.MODEL_VERSION:
            return [_MODEL]
        if version not in (1, FORMAT_VERSION):
            return ["version of mcmcs"]
        parts = self._parts_in(version)
        return [name for name, value in parts.items() if manifest.get(name) != value]

    def run_digest(self, format_version: int) -> str:
        """What ties a chunk of that format to this run."""
        return digest(self._parts_in(format_version))

    def fingerprint(self, command: str) -> str:
        return digest([self._parts, command])

    def made(self, fingerprint: str | None, command: str) -> bool:
        """Whether these inputs and this command gave the stored result with that fingerprint."""
        return fingerprint == self.fingerprint(command) or (
            self._model_version == format_1.MODEL_VERSION
            and fingerprint == digest([self._parts_in(1), command])
        )

    def _parts_in(self, format_version: int) -> dict[str, Any]:
        return self._parts_in_format_1 if format_version == 1 else self._parts

    @cached_property
    def _parts_in_format_1(self) -> dict[str, Any]:
        data = [format_1.as_version_1(each) or {} for each in self._scenarios]
        return {**self._inputs(data), "version of mcmcs": format_1.SOURCE_DIGEST}

    def _inputs(self, data: Sequence[dict[str, Any]]) -> dict[str, Any]:
        base, *points = (digest(_without_paths(each)) for each in data)
        farms = [farm for each in self._scenarios for farm in farms_of(each)]
        weathers = [self._digests_of(each.weather.paths) for each in farms]
        draws = [self.files.get(each.rate_draws or "") for each in farms]
        return {
            "scenario": base,
            "set of points": digest(points),
            "weather file": digest(weathers),
            "file of rate draws": digest(draws),
            "seed": self._seed,
        }

    def _digests_of(self, paths: Sequence[str]) -> str | None:
        return " ".join(self.files[path] for path in paths) or None


def _hashed(scenario: Scenario) -> dict[str, Any]:
    data = Scenario.model_dump(
        scenario, mode="json", exclude_defaults=True, exclude={"farms", "given"}
    )
    if isinstance(scenario, Portfolio):
        data["farms"] = {
            name: [_without_paths(_hashed(load(each.scenario))), each.shared, each.place]
            for name, each in scenario.farms.items()
        }
    return data


def _without_paths(data: dict[str, Any]) -> dict[str, Any]:
    weather = {key: value for key, value in data.get("weather", {}).items() if key != "file"}
    if "layout" in data:
        data = data | {"layout": data["layout"]["nodes"]}
    if "start" in data:
        data = data | {"start": start_values(data["start"])}
    data = data | {"weather": weather}
    return {key: value for key, value in data.items() if key not in _ONLY_PATHS}


def _file_digest(path: str) -> str:
    try:
        return sha256_of(Path(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
