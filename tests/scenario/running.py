"""A small running farm."""

import pytest

from mcmcs import InputError, load


def _work(hours=10, **keys):
    return {"rate_per_year": 0.1, "work": {"hours": hours, "vessel": "boat", **keys}}


FARM = {
    "version": 2,
    "farm": {"turbines": 12, "years": 2},
    "turbine": {"rated_power_kw": 3000, "hub_height_m": 100},
    "components": {
        "gear_box": _work(technicians=4),
        "pitch": _work(),
        "blade": _work() | {"output_lost": 0.3},
        "reset": {"rate_per_year": 1, "downtime_hours": 2},
    },
    "services": {"annual": {"work": {"hours": 30, "vessel": "boat"}}},
    "assets": {
        "substation": {
            "components": {"transformer": _work()},
            "planned_outage": {"downtime_hours": 9},
        },
        "export": {"groups": 2, "components": {"cable_fault": _work()}},
    },
    "spares": {
        "parts": {"gear_box": {"max_stock": 2, "turnaround_days": 90}, "pitch": {"max_stock": 4}}
    },
    "crews": {"count": 2, "size": 2},
    "vessels": {"boat": {}, "jack_up": {"charter": {"days": 20}}},
    "start": {"date": "2026-10-01"},
}


def layout_of(*names):
    return {"farm.turbines": len(names), "layout": {"nodes": [{"id": name} for name in names]}}


def running(overrides=None, **start):
    of_start = {f"start.{key}": value for key, value in start.items()}
    return load(FARM, overrides=of_start | (overrides or {}))


def refusal(read, *arguments, **keys):
    with pytest.raises(InputError) as caught:
        read(*arguments, **keys)
    return str(caught.value)


def said(scenario):
    """The notes and the warnings, each as one text."""
    return " ".join(scenario.table_notes()), " ".join(w for _, w in scenario.table_warnings())
