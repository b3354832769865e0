"""A farm that compiles and runs quickly, and ways to call the commands on it."""

import json

import numpy as np
import pandas as pd
from typer.testing import CliRunner

from mcmcs._cli.main import app

SMALL_FARM = {
    "version": 1,
    "name": "small",
    "farm": {"turbines": 10, "years": 2},
    "turbine": {"rated_power_kw": 2000},
    "weather": {"synthetic_years": 1},
    "components": {
        "gearbox": {"rate_per_year": 0.5, "downtime_hours": 48, "part_cost": 1000},
        "pitch": {"rate_per_year": 2, "downtime_hours": {"winter": 12, "summer": 6}},
    },
    "economics": {"price_per_mwh": 50},
}
SPARES = {
    "max_stock": 3,
    "reorder_at": 1,
    "lead_time_days": 1,
    "holding_cost_per_day": 2,
    "order_cost": {"winter": 200, "summer": 100},
    "stockout_penalty": 500,
    "stockout_downtime_hours": 100,
}


def write_scenario(path, **changes):
    path.write_text(json.dumps(SMALL_FARM | changes))
    return path


def write_weather(path, mean=9):
    times = pd.date_range("2021-01-01", periods=8760, freq="h")
    wind = mean + 4 * np.sin(np.arange(8760) / 50)
    pd.DataFrame({"time": times, "wind_speed": wind.round(2)}).to_csv(path, index=False)
    return path


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def printed(*arguments):
    return json.loads(command(*arguments, "--json").stdout)


def figures(summary):
    """Without what differs from one try to the next, such as the time taken."""
    varying = ("run", "versions", "files", "format_version", "kind")
    recorded = ("command", "input_sha256", "fingerprint", "trace", "files_sha256")
    return {key: value for key, value in summary.items() if key not in varying + recorded}
