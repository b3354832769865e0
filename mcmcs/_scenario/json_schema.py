"""The scenario's JSON Schema, for editors."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from mcmcs._scenario import values
from mcmcs._scenario.portfolio import PortfolioFile
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.start_files import FILE_FORMS, NOT_OF_A_FORECAST

EXTENDS = "Files or bundled names to build on, in order. This file gives only what differs."


class _ForEditors(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def tagged_union_schema(self, schema: Any) -> JsonSchemaValue:
        # The forms of a value can overlap, which `oneOf` forbids.
        return {"anyOf": super().tagged_union_schema(schema)["oneOf"]}

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        described = super().default_schema(schema)
        if described.get("default") is None or "$ref" in described:
            described.pop("default", None)
        return described


def json_schema() -> dict[str, Any]:
    schema = PortfolioFile.model_json_schema(schema_generator=_ForEditors)
    del schema["$defs"]["FarmEntry"]["required"]
    about = {"title": "mcmcs scenario", "description": Scenario.__doc__}
    return {"$schema": _ForEditors.schema_dialect, **schema, **about}


def json_schema_text() -> str:
    return json.dumps(_with_extends(_with_short_forms(json_schema())), indent=2) + "\n"


def _with_short_forms(schema: dict[str, Any]) -> dict[str, Any]:
    """What loading fills in: a table's section from its file's name, and a layout's turbines."""
    of_turbine = schema["$defs"]["Turbine"]["properties"]
    owners = (schema["properties"], schema["$defs"]["FarmEntry"]["properties"])
    tables = [each[key] for each in owners for key in ("layout", "parts_list")]
    for table in (*tables, of_turbine["power_curve"]):
        table["anyOf"].insert(0, {"type": "string"})
    _add_start_files(schema["$defs"])
    schema["$defs"]["Farm"]["required"].remove("turbines")
    needs_count = {"properties": {"farm": {"required": ["turbines"]}}}
    return schema | {"if": {"required": ["layout"]}, "else": needs_count}


def _add_start_files(models: dict[str, Any]) -> None:
    of_start = models["Start"]["properties"]
    for key, model in FILE_FORMS.items():
        described = model.model_json_schema(schema_generator=_ForEditors)
        models[model.__name__] = described | {"required": ["file"]}
        forms = [{"type": "string"}, {"$ref": f"#/$defs/{model.__name__}"}]
        of_start[key] = {"description": of_start[key].pop("description")} | {
            "anyOf": [of_start[key], *forms]
        }
    for key in NOT_OF_A_FORECAST:
        del models["ForecastFile"]["properties"][key]
    # Counts beside the file replace the table's.
    models["StockFile"]["additionalProperties"] = {"type": "integer", "minimum": 0}


def _with_extends(schema: dict[str, Any]) -> dict[str, Any]:
    """A file that extends another or has `farms` may leave out any key, or set it to null."""
    sections = [name for name in schema["$defs"] if not hasattr(values, name)]

    def lenient(node: Any) -> Any:
        if isinstance(node, list):
            return list(map(lenient, node))
        if not isinstance(node, dict):
            return node
        if (name := node.get("$ref", "").rpartition("/")[2]) in sections:
            return node | {"$ref": f"#/$defs/{name}Changes"}
        node = {key: lenient(each) for key, each in node.items() if key != "required"}
        if isinstance(node.get("type"), str) and node["type"] != "null":
            node["type"] = [node["type"], "null"]
        return node

    name = {"type": "string", "minLength": 1}
    extends = {"description": EXTENDS, "anyOf": [name, {"type": "array", "items": name}]}
    whole = {key: schema[key] for key in ("required", "properties", "if", "else")}
    return schema | {
        "$defs": schema["$defs"] | {f"{s}Changes": lenient(schema["$defs"][s]) for s in sections},
        "properties": {"extends": extends} | lenient(schema["properties"]),
        "required": [],
        "if": {"anyOf": [{"required": ["extends"]}, {"required": ["farms"]}]},
        "else": whole,
    }
