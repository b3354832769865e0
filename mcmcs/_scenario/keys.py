"""Dotted keys, such as `farm.turbines`, over a scenario's plain data."""

from typing import Any

import numpy as np

from mcmcs._errors import InputError


def plain(value: Any) -> Any:
    """A copy made of built-in types that shares nothing, as YAML aliases do."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return value


def split_key(node: Any, key: str) -> tuple[str, str]:
    """The first step of a key and the rest. A name in the data may itself hold dots."""
    if isinstance(node, dict):
        for name in sorted(node, key=len, reverse=True):
            if key == name or key.startswith(f"{name}."):
                return name, key[len(name) + 1 :]
    step, _, rest = key.partition(".")
    return step, rest


def has_key(node: Any, key: str) -> bool:
    step, rest = split_key(node, key)
    return isinstance(node, dict) and step in node and (not rest or has_key(node[step], rest))


def set_key(data: dict[str, Any], key: str, value: Any) -> None:
    """Set a value in place. `*` stands for every name at its level; null removes a key."""

    def descend(node: Any, remaining: str) -> None:
        step, rest = split_key(node, remaining)
        steps: list[Any] = [step]
        if isinstance(node, list):
            if not step.isdecimal() or int(step) >= len(node):
                raise InputError(f"{key}: '{step}' should be a position from 0 to {len(node) - 1}")
            steps = [int(step)]
        elif not isinstance(node, dict):
            parent = key.removesuffix(f".{remaining}")
            raise InputError(f"{key}: {parent} is the single value {node!r}; set it as a whole")
        elif step == "*":
            steps = list(node)
            if not steps:
                raise InputError(f"{key}: there is nothing for * to stand for")
        for name in steps:
            if rest:
                if isinstance(node, dict) and node.get(name) is None:
                    node[name] = {}
                descend(node[name], rest)
            elif value is None and isinstance(node, dict) and name in node:
                del node[name]
            else:
                node[name] = plain(value)

    _check_name(data, key)
    descend(data, key)


def _check_name(data: dict[str, Any], key: str) -> None:
    """A misspelt name would otherwise add an idle vessel or an empty asset, and change nothing."""
    section, _, inside = key.partition(".")
    named = data.get(section)
    if section in ("vessels", "assets", "farms") and named and isinstance(named, dict):
        name, rest = split_key(named, inside)
        if rest and name != "*" and name not in named:
            raise InputError(
                f"{key}: there is no '{name}' among {', '.join(named)}; "
                f"to add one, set {section}.{name} as a whole"
            )
