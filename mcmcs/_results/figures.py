"""Numbers as people read them: digits stop where the standard error does."""

import math
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from mcmcs._metrics import COST_ITEMS, HEADLINE_METRICS, METRICS, Group, metric

if TYPE_CHECKING:
    import pandas as pd

_FINEST_POINTS = 0.001
_HARMS_OF_A_PART = ("stockout_downtime_hours_per_year", "stockouts_per_year", "stock_value")


def metric_label(name: str, currency: str) -> str:
    return metric(name).heading(currency)


def cost_name(item: str) -> str:
    """Of a row of a table of costs."""
    return "Total" if item == "total" else COST_ITEMS[item].label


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


def metric_figure(name: str, value: float | None, stderr: float | None) -> str:
    """In the catalogue's format where there is no standard error to round it by."""
    declared = metric(name)
    if value is not None and math.isfinite(value) and not is_felt(stderr, value):
        return format(value + 0, declared.format) if value else figure(0, None, declared.is_share)
    return figure(value, stderr, declared.is_share)


def signed(text: str) -> str:
    if not any(digit in text for digit in "123456789"):
        return text
    return f"−{text[1:]}" if text.startswith("-") else f"+{text}"


def difference_figure(difference: float, stderr: float) -> str:
    """With its sign and its standard error."""
    shown = signed(figure(difference, stderr))
    return f"{shown} ±{figure(stderr, stderr)}" if is_felt(stderr, difference) else shown


def points_figure(difference: float, stderr: float) -> str:
    """A difference of two shares, in percentage points."""
    rounding = max(_FINEST_POINTS, 100 * stderr)
    return signed(figure(100 * difference, rounding)) if difference else "0"


def is_felt(stderr: float | None, value: float) -> bool:
    """Not so for a mere error of rounding."""
    return stderr is not None and math.isfinite(stderr) and stderr > 1e-9 * abs(value)


def metrics_overview(
    metrics: "pd.DataFrame", currency: str, names: Collection[str] = HEADLINE_METRICS
) -> "pd.DataFrame":
    """Those metrics, labelled and rounded."""
    import pandas as pd

    headers = {"mean": "Mean", "stderr": "± s.e.", "p10": "10th pct", "p90": "90th pct"}
    rows = {
        metric_label(name, currency): [metric_figure(name, row[k], row["stderr"]) for k in headers]
        for name, row in metrics[metrics.index.isin(names)].iterrows()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=list(headers.values()))


def other_metrics(metrics: "pd.DataFrame") -> list[str]:
    """Those that are in no group with a table of its own, and that are not 0."""
    others = [name for name, each in METRICS.items() if each.group is Group.OTHER]
    means = metrics["mean"]
    # That no service is done is the one 0 that matters.
    return [name for name in others if means.get(name) or means.get(name.replace("_done", "_due"))]


def parts_overview(by_part: "pd.DataFrame", headers: Mapping[str, str]) -> "pd.DataFrame":
    """Those columns, with the parts whose stock-outs do most harm first."""
    import pandas as pd

    harms = [name for name in _HARMS_OF_A_PART if name in by_part]
    rows = {
        part: [metric_figure(name, row[name], row[f"{name}_stderr"]) for name in headers]
        for part, row in by_part.sort_values(harms, ascending=False).to_dict("index").items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=list(headers.values())).rename_axis("Part")
