"""Read, change and write scenarios."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios import start_loading
from mcmcs._inputs.scenarios.files import (
    Layer,
    anchor_paths,
    change_paths,
    find_scenario,
    layers_of,
    library_pieces,
    read_scenario,
)
from mcmcs._inputs.scenarios.layers import checked, flattened
from mcmcs._inputs.scenarios.portfolios import load_portfolio
from mcmcs._inputs.scenarios.yaml_text import dump_yaml, parse_value
from mcmcs._scenario.keys import plain
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.versions import LATEST_VERSION

DEFAULT_SCENARIO = "north-sea"

ScenarioSource = Scenario | str | PathLike[str] | Mapping[str, Any]


def load(
    source: ScenarioSource = DEFAULT_SCENARIO,
    *,
    weather: str | PathLike[str] | Sequence[str | PathLike[str]] | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> Scenario:
    """Read and check a scenario.

    Args:
        source: A YAML file, a bundled name, a mapping of the file's keys, or a scenario.
        weather: A weather file or several, in place of the scenario's `weather` section whole.
        overrides: Values by dotted key, such as `{"farm.turbines": 50}`, applied last.

    Raises:
        InputError: With a message that names the key at fault.
    """
    overrides = dict(overrides or {})
    layers = _layers(source, is_changed=weather is not None or bool(overrides))
    of_rows = {key: overrides.pop(key) for key in list(overrides) if start_loading.is_late(key)}
    label, data = layers[-1].label, flattened(layers, overrides, weather)
    if isinstance(data.get("version"), int) and data["version"] > LATEST_VERSION:
        raise InputError(
            f"{label}: version {data['version']} needs a newer mcmcs; "
            f"this reads up to {LATEST_VERSION}"
        )
    if data.get("farms") is not None:
        return load_portfolio(
            data, label, of_rows, ["weather"] * (weather is not None) + [*overrides]
        )
    data.pop("farms", None)
    return checked(data, label, of_rows)


def parse_settings(settings: Iterable[str] | None) -> dict[str, Any]:
    """Overrides from the texts of `--set dotted.key=value`."""
    overrides: dict[str, Any] = {}
    for setting in settings or ():
        key, equals, text = setting.partition("=")
        if not (equals and key.strip() and text.strip()):
            raise InputError(f"--set {setting}: write it as KEY=VALUE, like farm.turbines=50")
        overrides.pop(key.strip(), None)  # a repeated key takes effect where it last stands
        overrides[key.strip()] = parse_value(text, f"--set {key}")
    return overrides


def scenario_data(scenario: Scenario, *, with_defaults: bool = True) -> dict[str, Any]:
    """Plain data with every default written out, so that it keeps its meaning when stored."""
    return scenario.model_dump(mode="json", exclude_none=True, exclude_unset=not with_defaults)


def scenario_yaml(scenario: Scenario, folder: Path | None = None) -> str:
    """The text of a scenario file. Files inside `folder` are named relative to it."""
    data = scenario_data(scenario)
    if folder is not None:
        root = folder.resolve()
        change_paths(
            data, lambda p: p.relative_to(root).as_posix() if p.is_relative_to(root) else str(p)
        )
    return dump_yaml(data)


def _layers(source: ScenarioSource, is_changed: bool) -> list[Layer]:
    if isinstance(source, Scenario):
        # Unchanged, it keeps which keys were typed, as the checks ask.
        return [Layer(source.name, scenario_data(source, with_defaults=is_changed))]
    if isinstance(source, Mapping):
        data = plain(dict(source))
        anchor_paths(data, Path.cwd())
        return layers_of(Layer("scenario", data), None)
    path = find_scenario(source)
    if path in library_pieces().values():
        raise InputError(f"{source}: is only part of a scenario; name it in your file's `extends`")
    return layers_of(Layer(str(source), read_scenario(path)), path)
