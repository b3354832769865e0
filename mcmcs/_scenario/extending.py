"""Lay one scenario's plain data over another's, as `extends` does."""

import re
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

from mcmcs._scenario.portfolio import PortfolioFile
from mcmcs._scenario.section import Section, check_known
from mcmcs._scenario.start_files import FILE_FORMS, names_file
from mcmcs._scenario.versions import migrate

Data = dict[str, Any]


def extended(base: Data, changes: Data, removes_entries: bool = True) -> Data:
    """Raises `ValueError`, which names the key.

    Args:
        removes_entries: Whether null removes a named entry, or only a key of a section.
    """
    old, new = _version(base), _version(changes)
    if (old, new) == (2, 1):
        raise ValueError(
            "version: is 1 or missing, and what comes before it is version 2, whose defaults "
            "differ. Write `version: 2`"
        )
    if (old, new) == (1, 2):
        base = migrate(base)  # so that what is extended keeps its meaning
    merged = _merged(base, changes, PortfolioFile, "", removes_entries)
    earlier, later = base.get("assumptions"), changes.get("assumptions")
    if isinstance(earlier, list) and isinstance(later, list):  # the one list that adds up
        merged["assumptions"] = earlier + [note for note in later if note not in earlier]
    return merged


def _version(data: Data) -> Any:
    """Without the key, a whole scenario is version 1, and a few changes suit any version."""
    return data.get(
        "version", 1 if "farm" in data and "turbine" in data and "extends" not in data else None
    )


def _merged(base: Any, changes: Any, annotation: Any, key: str, removes_entries: bool) -> Any:
    of_start = re.fullmatch(r"(?:farms\..+\.)?start\.(\w+)", key)
    if of_start and (names_file(base) or names_file(changes)):
        annotation = FILE_FORMS.get(of_start[1], annotation)
    container = _container(annotation)
    if container is None or not isinstance(changes, dict):
        return changes
    merged = dict(base) if isinstance(base, dict) else {}
    fields = None if get_origin(container) is dict else container.model_fields
    for name, value in changes.items():
        inner = f"{key}.{name}".removeprefix(".")
        if fields is not None and name not in fields:
            merged[name] = value  # for the schema to refuse
        elif value is not None:
            declared = get_args(container)[1] if fields is None else fields[name].annotation
            merged[name] = _merged(merged.get(name), value, declared, inner, removes_entries)
        elif key.startswith("farms.") and merged.get(name) is None:
            merged[name] = None  # it is to remove what the farm would take from the top level
        elif fields is not None:
            merged.pop(name, None)
        elif removes_entries:
            check_known(inner, name, merged, "entry")
            del merged[name]
    return merged


def _container(annotation: Any) -> Any:
    """A section, or a mapping of names. A value that has several forms, as a rate has, is none."""
    if get_origin(annotation) in (Union, UnionType):
        forms = [each for each in get_args(annotation) if each is not NoneType]
        annotation = None if forms[1:] else forms[0]
    if get_origin(annotation) is not None:
        return annotation if get_origin(annotation) is dict else None
    return annotation if isinstance(annotation, type) and issubclass(annotation, Section) else None
