"""A search's frontier as formatted figures, for the terminal and the report."""

from collections.abc import Mapping, Sequence
from typing import Any

from mcmcs._results.figures import figure

CHEAPEST_MARK = "*"


def frontier_table(
    points: Sequence[Mapping[str, Any]], currency: str
) -> tuple[list[str], list[list[str]]]:
    """Headers and rows. Points share their lifetimes, so their differences are surer than each."""

    def column(name: str, percent: bool = False) -> list[str]:
        rounding = min(point[f"{name}_stderr"] for point in points) / (3 if percent else 1)
        return [figure(point[name], rounding, percent) for point in points]

    columns = {
        "Point": [f"{each['point']}{CHEAPEST_MARK * each['is_cheapest']}" for each in points],
        f"Stock value, {currency}": [f"{point['stock_value']:,.0f}" for point in points],
        "Availability": column("availability_time", percent=True),
        "Stock-outs a year": [f"{point['stockouts_per_year']:,.2f}" for point in points],
        "Direct cost a year": column("direct_cost_per_year"),
        "Total cost a year": column("cost_per_year"),
    }
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
