"""From a scenario's files and overrides to its plain data, with its tables read."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from mcmcs._errors import InputError
from mcmcs._files import sha256_of
from mcmcs._inputs.scenarios import start_loading
from mcmcs._inputs.scenarios.files import Layer, anchor_paths, table_sections
from mcmcs._scenario.extending import extended
from mcmcs._scenario.keys import plain, set_key
from mcmcs._scenario.layout import Layout, with_counts
from mcmcs._scenario.messages import explain
from mcmcs._scenario.plant import PowerCurve
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.table_files import PartsList

_POINTS = {"wind_m_per_s", "power_kw"}
_CURVE_POINTS = tuple(f"turbine.power_curve.{key}" for key in _POINTS)
_FILLED_FROM_TABLES = (
    _CURVE_POINTS,
    ("components", "spares.parts"),
    ("farm.turbines", "layout.nodes"),
)
"""In the order of `table_sections`."""
_LATE = ("components.", "spares.parts.", "farm.turbines", "layout.nodes", *_CURVE_POINTS)


def flattened(
    layers: list[Layer], overrides: Mapping[str, Any], weather: Any = None
) -> dict[str, Any]:
    """The files of `start` are still to be read, since they need the rest to be checked."""
    label, (data, late_layers) = layers[-1].label, _combined(layers)
    if weather is not None:
        data["weather"] = {"file": plain(weather)}
    has_table = any(map(names_table, table_sections(data)))
    has_table |= any(
        key.startswith(("parts_list", "turbine.power_curve.name")) for key in overrides
    )
    # Changes to what a table holds wait until it is read.
    late = {key: value for key, value in overrides.items() if has_table and key.startswith(_LATE)}
    _apply(data, {key: value for key, value in overrides.items() if key not in late}, label)
    for layer in late_layers:
        data = _extended(data, layer)
    if late:
        _apply(data, late, label)
    return data


def checked(data: dict[str, Any], label: str, of_rows: Mapping[str, Any]) -> Scenario:
    """One farm. `of_rows` are the overrides of what the files of `start` hold."""
    try:
        start_loading.read_files(data, label)
        for key, value in of_rows.items():
            set_key(data, key, value)
        return Scenario.model_validate(data)
    except ValidationError as error:
        raise InputError(f"{label}: {explain(error, Scenario)}") from None


def _combined(layers: list[Layer]) -> tuple[dict[str, Any], list[Layer]]:
    """Also gives the changes to make again once the tables are read, since they come after them."""
    data, late = layers[0].data, []
    for label, changes in layers[1:]:
        pairs = zip(_FILLED_FROM_TABLES, table_sections(data), table_sections(changes), strict=True)
        filled = [
            key
            for keys, old, new in pairs
            if names_table(old) and not names_table(new)
            for key in keys
        ]
        if changes.get("parts_list") and isinstance(data.get("parts_list"), dict):
            data["parts_list"].pop("notes", None)
        start_loading.before_layer(data, changes)
        own = _taken_out(changes, filled)
        data = _extended(
            _extended(data, Layer(label, changes)), Layer(label, own), removes_entries=False
        )
        late.append(Layer(label, own))
    data.pop("extends", None)
    return data, late


def _extended(data: dict[str, Any], layer: Layer, removes_entries: bool = True) -> dict[str, Any]:
    try:
        return extended(data, layer.data, removes_entries)
    except ValueError as error:
        raise InputError(f"{layer.label}: {error}") from None


def _taken_out(data: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    taken: dict[str, Any] = {}
    for *sections, name in (key.split(".") for key in keys):
        source: Any = data
        for section in sections:
            source = source.get(section) if isinstance(source, dict) else None
        if isinstance(source, dict) and source.get(name) is not None:
            set_key(taken, ".".join([*sections, name]), source.pop(name))
    return taken


def names_table(section: Any) -> bool:
    """By its file, or a power curve by its published name."""
    return isinstance(section, dict) and ("file" in section or "name" in section)


def _apply(data: dict[str, Any], overrides: Mapping[str, Any], label: str) -> None:
    for key, value in overrides.items():
        listed = table_sections(data)[1]
        if key.startswith("parts_list.") and isinstance(listed, dict):
            listed.pop("notes", None)
        start_loading.before_setting(data, key, value)
        set_key(data, key, str(value) if isinstance(value, PathLike) else value)
    anchor_paths(data, Path.cwd())
    _read_tables(data, label)


def _read_tables(data: dict[str, Any], label: str) -> None:
    """Their readers are imported only when needed, since they bring pandas."""
    model: type[BaseModel]
    key, model = "turbine.power_curve", PowerCurve
    curve, listed, layout = table_sections(data)
    try:
        if isinstance(curve, dict) and (curve.get("file"), curve.get("name")) != (None, None):
            from mcmcs._inputs.scenarios.power_curve import read_power_curve

            section = PowerCurve.model_validate({k: curve[k] for k in curve.keys() - _POINTS})
            data["turbine"]["power_curve"] = read_power_curve(section)
        key, model = "layout", Layout
        if isinstance(layout, dict) and layout.get("file") is not None:
            from mcmcs._inputs.scenarios.layout_rows import read_layout

            data["layout"] = read_layout(Layout.model_validate(layout), data)
            data["farm"] = with_counts(data).get("farm", {})
        key, model = "parts_list", PartsList
        if isinstance(listed, dict) and listed.get("notes") is None:
            from mcmcs._inputs.scenarios.parts_list import merge_parts_list

            listed |= merge_parts_list(data, PartsList.model_validate(listed))
            listed["sha256"] = sha256_of(Path(listed["file"]))
    except ValidationError as error:
        raise InputError(f"{label}: {explain(error, model, key)}") from None
