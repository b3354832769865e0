"""Turn pydantic's list of errors into one message that names the key."""

import difflib
import typing
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel, ValidationError

from mcmcs._scenario.values import FORM_TAGS


def explain(error: ValidationError, model: type[BaseModel], prefix: str = "") -> str:
    # A misspelt key also shows as a missing one, and the misspelling is the cause.
    first = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    steps = [step for step in first["loc"] if step not in (*FORM_TAGS, "[key]")]
    key = ".".join(map(str, [prefix, *steps] if prefix else steps))
    limits = first.get("ctx", {})
    match first["type"]:
        case "extra_forbidden":
            known = _keys_beside(model, steps) + ["extends"] * ("." not in key)
            close = difflib.get_close_matches(str(steps[-1]).lower(), known, n=1, cutoff=0.5)
            advice = f"did you mean {close[0]}?" if close else f"use one of {', '.join(known)}"
            return f"{key}: unknown key; {advice}"
        case "missing":
            return f"{key}: is missing; add it"
        case "value_error":
            return f"{key}: {limits['error']}" if key else str(limits["error"])
        case "too_long":
            return f"{key}: has {len(first['input']):,} entries; at most {limits['max_length']:,}"
        case _ if first["input"] is None:
            return f"{key}: is empty; give it a value, or remove it"
        case "too_short":
            return f"{key}: has {limits['actual_length']} entries; at least {limits['min_length']}"
        case "float_parsing" | "int_parsing":
            problem = "should be a number with no unit and no comma, such as 1234.5"
            if first["type"] == "int_parsing":
                problem = "should be a whole number with no unit and no comma"
        case "string_type":
            problem = "should be text; put it in quotes"
        case "list_type" | "tuple_type":
            problem = "should be a list in square brackets, such as [1, 2]"
        case "model_type" | "dict_type":
            problem = "should be a section of `key: value` lines"
        case "less_than_equal":
            problem = f"is over the limit of {limits['le']:,.10g}"
        case _:
            problem = first["msg"].removeprefix("Input ")
    found = repr(first["input"])
    return f"{key}: {problem}; found {found if len(found) < 60 else found[:57] + '...'}"


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _models_in(argument)


def _keys_beside(model: type[BaseModel], steps: Sequence[Any]) -> list[str]:
    models = [model]
    for step in steps[:-1]:
        fields = [each.model_fields[step] for each in models if step in each.model_fields]
        # A step that is no field is a user's name or a position, which leaves the type as it is.
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    return list(dict.fromkeys(key for each in models for key in each.model_fields))
