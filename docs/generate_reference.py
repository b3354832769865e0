"""Write scenario.schema.json, the tables of keys in scenario.md, and the tables of metrics.md.

Run `python docs/generate_reference.py` after changing a key or a metric.
"""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from mcmcs._metrics import (
    COMPONENT_COLUMNS,
    CRAFT_COLUMNS,
    METRICS,
    PART_COLUMNS,
    PART_RATIOS,
    PERIOD_COLUMNS,
    YEAR_AND_COMPONENT_COLUMNS,
    Group,
    Metric,
)
from mcmcs._scenario.json_schema import EXTENDS, json_schema, json_schema_text
from mcmcs._words import series

DOCS = Path(__file__).parent
START = "<!-- generate_reference.py writes from here. -->\n"
END = "<!-- generate_reference.py stops here. -->\n"

Schema = dict[str, Any]

# The first pattern that matches a key gives its unit.
_UNITS = {
    r"(cost|fee)_per_(\w+_)?day(_in_use)?|day_rate": "money/day",
    r"(cost_per_technician|cost_per|fee_per|cap_per)_year": "money/year",
    r"cost_per_\w+_hour": "money/h",
    r"cost_per_kw": "money/kW",
    r"_per_mwh(_from_year)?": "money/MWh",
    r"cost|penalty|price|fee_per_call|damages_per_point": "money",
    r"_per_year|discount_rate": "1/year",
    r"m_per_s|wind_speed": "m/s",
    r"kg_per_m3": "kg/m³",
    r"_m2": "m²",
    r"_m|wave_height": "m",
    r"length_km": "km",
    r"_kw": "kW",
    r"minutes": "min",
    r"hours?|^(mean|std|scale|low|mode|high|sample)": "h",
    r"days": "days",
    r"years": "years",
    r"max_stock|reorder_at|opening_stock|order_quantity": "parts",
}
_LEAST_KEYS_SHARED = 4
"""So many keys that an earlier section has described are only named."""
_EMPTY: tuple[Any, ...] = (None, "", [], {})
_PLAIN_TYPES = {"integer": "whole number", "number": "number", "string": "text"}
_METRIC_GROUPS = {
    Group.HEADLINE: ("Headlines", "These open every summary, and `--precision` applies to them."),
    Group.COST: (
        "Cost items",
        "They add up to the farm's total cost per year. In the table `costs`, `cost_ITEM_per_year` "
        "is the row `ITEM`.",
    ),
    Group.DOWNTIME: (
        "Downtime by cause",
        "They add up to the downtime. [The model](model.md#causes-of-downtime) defines each cause.",
    ),
    Group.VESSEL: ("Vessels", "Each type of vessel has its own, with its name in place of NAME."),
    Group.WARRANTY: ("Warranty", "[The model](model.md#warranty) defines its availability."),
    Group.OTHER: ("Other metrics", "Those per year are for the whole farm."),
}
_METRIC_COLUMNS = {
    "Columns by component": ("These are the columns of `by_component`.", COMPONENT_COLUMNS),
    "Columns by part": (
        "These are the columns of `by_part`. The first two are ratios of means over all lifetimes, "
        "and are empty for a part that no job asked for.",
        (*PART_RATIOS, *PART_COLUMNS),
    ),
    "Columns by month and year": (
        "These are the columns of `by_month` and `by_year`. They are for the whole farm.",
        PERIOD_COLUMNS,
    ),
    "Columns by year and component": (
        "These are the columns of `by_year_and_component`.",
        YEAR_AND_COMPONENT_COLUMNS,
    ),
    "Columns by year and craft": ("These are the columns of `by_year_and_craft`.", CRAFT_COLUMNS),
}


def generated_files() -> dict[Path, str]:
    pages = {
        DOCS / "scenario.md": _sections(_with_extends(json_schema())),
        DOCS / "metrics.md": _metric_sections(),
    }
    texts = {page: _between_markers(page, sections) for page, sections in pages.items()}
    return texts | {DOCS / "scenario.schema.json": json_schema_text()}


def _between_markers(page: Path, sections: Iterable[str]) -> str:
    before, rest = page.read_text(encoding="utf-8").split(START)
    _, after = rest.split(END)
    return "".join([before, START, *sections, "\n", END, after])


def _with_extends(root: Schema) -> Schema:
    """Loading resolves this key, so a `Scenario` does not have it."""
    extends = {"description": EXTENDS, "anyOf": [{"type": "string"}, {"type": "array"}]}
    return root | {"properties": {"extends": extends} | root["properties"]}


def _sections(root: Schema) -> Iterator[str]:
    models = root["$defs"]
    shown: dict[str, dict[str, str]] = {}
    sections = {name: models[name] for name in _in_order_of_use(root, models, [])}
    for title, model in ({"Top level": root} | sections).items():
        rows, opening = _rows(model, models), model["description"]
        for earlier, its_rows in shown.items():
            shared = [key for key, row in rows.items() if its_rows.get(key) == row]
            if len(shared) >= _LEAST_KEYS_SHARED:
                rows = {key: row for key, row in rows.items() if key not in shared}
                keys = series([f"`{key}`" for key in shared])
                anchor = earlier.lower().replace(" ", "-")
                opening += f" As in [{earlier}](#{anchor}), it takes {keys}."
        shown[title] = rows
        header = "| Key | Type | Unit | Default | Meaning |\n|---|---|---|---|---|"
        yield "\n".join(["", f"### {title}", "", opening, "", header, *rows.values(), ""])


def _models_in(schema: Schema) -> list[str]:
    return re.findall(r'"#/\$defs/(\w+)"', json.dumps(schema))


def _in_order_of_use(model: Schema, models: Schema, found: list[str]) -> list[str]:
    """Sections as a file nests them, and then the forms that values take."""
    for name in _models_in(model["properties"]):
        if name not in found:
            found.append(name)
            _in_order_of_use(models[name], models, found)
    forms = {"distribution", "values"}
    return sorted(found, key=lambda name: bool(forms & models[name]["properties"].keys()))


def _rows(model: Schema, models: Schema) -> dict[str, str]:
    rows = {}
    for key, field in model["properties"].items():
        default = f"`{_yaml(field['default'])}`" if field.get("default") not in _EMPTY else ""
        if key in model.get("required", ()):
            default = "required"
        unit = next((unit for end, unit in _UNITS.items() if re.search(f"({end})$", key)), "")
        meaning = field.get("description") or _meaning_of_section(field, models)
        rows[key] = f"| `{key}` | {_type(field)} | {unit} | {default} | {meaning} |"
    return rows


def _meaning_of_section(field: Schema, models: Schema) -> str:
    names = _models_in(field)
    return models[names[0]]["description"] if names else "Chooses this form."


def _yaml(value: Any) -> str:
    return json.dumps(value).replace('"', "")


def _forms(field: Schema) -> list[Schema]:
    if "anyOf" not in field:
        return [] if field.get("type") == "null" else [field]
    return [form for choice in field["anyOf"] for form in _forms(choice)]


def _type(field: Schema) -> str:
    form, *others = _forms(field)
    if others:
        written = json.dumps(others)
        if "DurationBins" in written:
            return "[downtime](#durations)"
        if "Exponential" in written:
            return "[duration](#durations)"
        if "RateBins" in written:
            return "[rate](#rates)"
        if form.get("type") == "string":
            return "text, or a list"
        return f"[monthly](#monthly-values) {_type(form)}"
    if "$ref" in form:
        name = form["$ref"].rpartition("/")[2]
        return f"[{name}](#{name.lower()})"
    if "const" in form or "enum" in form:
        return ", ".join(f"`{choice}`" for choice in form.get("enum") or [form["const"]])
    match form["type"]:
        case "boolean":
            return "`true`, `false`"
        case "array":
            return f"list{_at_most(form.get('maxItems'))}: {_type(form['items'])}"
        case "object":
            entry = _type(form["additionalProperties"])
            return f"by name{_at_most(form.get('maxProperties'))}: {entry}"
    return _PLAIN_TYPES[form["type"]] + _range(form)


def _at_most(limit: int | None) -> str:
    return f" (up to {limit:,})" if limit else ""


def _range(form: Schema) -> str:
    signs = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
    limits = {key: f"{form[key]:,.10g}" for key in signs if form.get(key, 1e15) < 1e15}
    if limits.keys() == {"minimum", "maximum"}:
        text = f" {limits['minimum']} to {limits['maximum']}"
    else:
        text = ",".join(f" {signs[key]} {limit}" for key, limit in limits.items())
    return text + (f", in steps of {form['multipleOf']}" if "multipleOf" in form else "")


def _metric_sections() -> Iterator[str]:
    for group, (title, opening) in _METRIC_GROUPS.items():
        yield _metric_section(
            title, opening, [each for each in METRICS.values() if each.group is group]
        )
    for title, (opening, columns) in _METRIC_COLUMNS.items():
        yield _metric_section(title, opening, columns)


def _metric_section(title: str, opening: str, metrics: Iterable[Metric]) -> str:
    rows = [
        "| Name | Meaning | Unit | Only with |",
        "|---|---|---|---|",
        *map(_metric_row, metrics),
    ]
    return "\n".join(["", f"## {title}", "", opening, "", *rows, ""])


def _metric_row(each: Metric) -> str:
    each = each.of_vessel("NAME")
    meaning = f"{each.label}. {each.meaning}." if each.meaning else f"{each.label}."
    meaning += "".join(f" `estimate` also gives it as `{alias}`." for alias in each.aliases)
    unit = "share" if each.is_share else each.unit.format(currency="money")
    return f"| `{each.name}` | {meaning} | {unit} | {each.feature} |"


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
