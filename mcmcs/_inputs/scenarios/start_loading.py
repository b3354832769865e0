"""Put what the files of `start` hold in their place, once the rest of the scenario is known."""

import re
from typing import Any, NamedTuple

from pydantic import ValidationError

from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.files import start_files
from mcmcs._scenario.messages import explain
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.start import REMARKS, Forecast
from mcmcs._scenario.start_files import FILE_FORMS, names_file

Data = dict[str, Any]

_OF_ROWS = r"(open_jobs|on_order|in_workshop)\.(\d+|\*)"
_OF_VALUES = re.compile(
    rf"start\.({_OF_ROWS}|forecast\.({'|'.join(Forecast.model_fields)}))(\..*)?"
)


class _Given(NamedTuple):
    section: Any
    counts: Data
    """Of stock, beside its file. They replace the table's."""


def is_late(key: str) -> bool:
    """Whether a setting changes a row or a value, and so must wait until any file is read."""
    return _OF_VALUES.fullmatch(key) is not None


def before_layer(data: Data, changes: Data) -> None:
    """Remove what an extending file replaces, so that a file and values are never mixed."""
    later = changes.get("start")
    for key, new in later.items() if isinstance(later, dict) else ():
        is_whole = names_file(new) or not isinstance(new, dict)
        if key == "forecast" and not is_whole and key in start_files(data):
            is_whole = not new.keys().isdisjoint(Forecast.model_fields)
        if is_whole:
            _remove(data, key, keeps_format=names_file(new))


def before_setting(data: Data, key: str, value: Any) -> None:
    """The same for an override."""
    start_files(data)  # so that keys can be set beside a file's name
    found = re.fullmatch(r"start\.(\w+)(\.file)?", key)
    if found and (not found[2] or names_file({"file": value})):
        _remove(data, found[1], keeps_format=bool(found[2]))


def _remove(data: Data, key: str, keeps_format: bool) -> None:
    if key not in FILE_FORMS or not isinstance(start := data.get("start"), dict):
        return
    old = start.pop(key, None)
    if keeps_format and names_file(old):
        start[key] = {name: old[name] for name in old if name in FILE_FORMS[key].model_fields}
    for remarks in map(start.get, REMARKS):
        if isinstance(remarks, dict):
            remarks.pop(key, None)


def read_files(data: Data, label: str) -> None:
    """Changes `data`. Raises `ValidationError` for a fault in the rest of the scenario."""
    if not (given := {key: _given(key, each, label) for key, each in start_files(data).items()}):
        return
    start = data["start"]
    rest = {key: value for key, value in start.items() if key not in FILE_FORMS}
    scenario = Scenario.model_validate(data | {"start": rest})
    for key, (section, counts) in given.items():
        start[key], remarks = _read(key, section, scenario)
        if counts:
            start[key] = {part: n for part, n in (start[key] | counts).items() if n is not None}
        for kind, texts in remarks.items():
            if texts:
                start[kind] = (start.get(kind) or {}) | {key: texts}


def _given(key: str, keys: Data, label: str) -> _Given:
    model = FILE_FORMS[key]
    others = {name: keys[name] for name in keys if name not in model.model_fields}
    counts = {part: n for part, n in others.items() if key == "stock" and isinstance(n, int | None)}
    try:
        return _Given(model.model_validate({k: keys[k] for k in keys if k not in counts}), counts)
    except ValidationError as error:
        raise InputError(f"{label}: {explain(error, model, f'start.{key}')}") from None


def _read(key: str, section: Any, scenario: Scenario) -> tuple[Any, dict[str, list[str] | None]]:
    """The readers are imported only when needed, since they bring pandas."""
    from mcmcs._inputs.scenarios import forecast, job_rows, order_rows

    match key:
        case "open_jobs":
            return job_rows.read_jobs(section, scenario)
        case "stock":
            return order_rows.read_stock(section, scenario)
        case "forecast":
            return forecast.read_forecast(section, scenario)
    return order_rows.read_orders(key, section, scenario)
