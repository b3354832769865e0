"""Scenario versions. They share their keys, and differ only in defaults."""

from typing import Any

from pydantic import BaseModel

LATEST_VERSION = 2

VERSION_1_DEFAULTS: dict[str, Any] = {
    "crews.dispatch": "half_hourly",
    "crews.stop_derated_turbines": False,
    "crews.out_of_hours_pay_factor": 0,
    "spares.monthly_top_up": True,
    "spares.scheduled_lead_time_days": 0,
    "spares.scheduled_order_cost": 0,
    "spares.waive_penalty_on_order": True,
    "spares.end_stock_credit": 0,
}
"""By dotted key, in which `*` stands for every name. The sections' own defaults are version 2's."""


def migrate(data: Any) -> Any:
    """A version 1 scenario with its old defaults written out, in the sections that it has.

    It stays version 1, so a section that an override or a sweep adds later gets them too.
    """
    if not isinstance(data, dict) or data.get("version", 1) != 1:
        return data
    for key, value in VERSION_1_DEFAULTS.items():
        data = _with_default(data, key.split("."), value)
    return data


def _with_default(node: Any, steps: list[str], value: Any) -> Any:
    """A copy. Python callers may hand over sections that are already built."""
    if isinstance(node, BaseModel):
        given = {key: getattr(node, key) for key in node.model_fields_set}
        return node.model_copy(update=_with_default(given, steps, value))
    if not isinstance(node, dict):
        return node
    step, *rest = steps
    if not rest:
        return node | {step: value} if node.get(step) is None else node
    names = node.keys() if step == "*" else node.keys() & {step}
    return node | {name: _with_default(node[name], rest, value) for name in names}
