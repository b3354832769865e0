"""Numbers as people read them: digits stop where the standard error does."""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_LABELS = {
    "availability_time": "Availability by time",
    "availability_energy": "Availability by energy",
    "failures_per_turbine_year": "Failures per turbine-year",
    "energy_mwh_per_turbine_year": "Energy, MWh per turbine-year",
    "lost_mwh_per_turbine_year": "Lost energy, MWh per turbine-year",
    "cost_per_turbine_year": "Total cost, {currency} per turbine-year",
    "direct_cost_per_year": "Direct cost, {currency} per year",
    "lcoe_per_mwh": "Levelised cost, {currency} per MWh",
}
HEADLINE_METRICS = tuple(_LABELS)


def metric_label(metric: str, currency: str) -> str:
    return _LABELS[metric].format(currency=currency) if metric in _LABELS else words(metric)


def words(key: str) -> str:
    return key.replace("_", " ").capitalize()


def figure(value: float | None, stderr: float | None = None, percent: bool = False) -> str:
    """Rounded at the first digit of the standard error, or to four digits without one."""
    if value is None or not math.isfinite(value):
        return "–"
    scale, unit = (100, "%") if percent else (1, "")
    value *= scale
    if stderr and math.isfinite(stderr) and stderr * scale > 1e-9 * abs(value):
        decimals = -math.floor(math.log10(stderr * scale))
    else:
        decimals = max(3 - math.floor(math.log10(abs(value))), 0) if value else 0
    decimals = min(decimals, 8)
    return f"{round(value, decimals) + 0:,.{max(decimals, 0)}f}{unit}"


def metric_figure(metric: str, value: float | None, stderr: float | None) -> str:
    return figure(
        value, stderr, percent=metric.startswith("availability") or "utilisation" in metric
    )


def metrics_overview(metrics: "pd.DataFrame", currency: str) -> "pd.DataFrame":
    """The headline metrics, labelled and rounded."""
    import pandas as pd

    headers = {"mean": "Mean", "stderr": "± s.e.", "p10": "10th pct", "p90": "90th pct"}
    rows = {
        metric_label(name, currency): [metric_figure(name, row[k], row["stderr"]) for k in headers]
        for name, row in metrics[metrics.index.isin(HEADLINE_METRICS)].iterrows()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=list(headers.values()))
