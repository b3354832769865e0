"""The sections of a run's report on crews, vessels and spares."""

from collections.abc import Callable

import pandas as pd

from mcmcs._report import charts
from mcmcs._report.blocks import Section, Table
from mcmcs._results.stored import StoredResult
from mcmcs._results.wording import brief, percent
from mcmcs._scenario.schema import Scenario

_MOST_STOCK_CHARTS = 6


def logistics_section(scenario: Scenario, metrics: pd.DataFrame) -> Section | None:
    if not any(job.work for _, job in scenario.jobs()):
        return None

    def cell(metric: str, written: Callable[[float, float], str] = brief) -> str:
        return written(*metrics.loc[metric, ["mean", "stderr"]]) if metric in metrics.index else "–"

    rows = [
        [
            name,
            cell(f"vessel_{name}_days_per_year"),
            cell(f"vessel_{name}_charters_per_year"),
            cell(f"vessel_{name}_utilisation", percent),
        ]
        for name in scenario.vessels
    ]
    headers = ["Vessel", "Vessel-days hired a year", "Charters a year", "Hired days with work"]
    finding = (
        f"Hands-on work fills {cell('crew_utilisation', percent)} of the technicians' paid hours. "
        f"On average, {cell('backlog_jobs')} jobs are still open at the end."
    )
    if scenario.helicopter:
        finding += f" The helicopter makes {cell('helicopter_flights_per_year')} flights a year."
    return Section("Crews and vessels", finding, [Table("", headers, rows) if rows else None])


def spares_section(
    stored: StoredResult, scenario: Scenario, components: pd.DataFrame
) -> Section | None:
    if "mean_stock" not in components:
        return None
    parts = components[components.index.isin(scenario.stock_rules())]
    parts = parts.sort_values("stockouts_per_year", ascending=False, kind="stable")
    columns = ("failures_per_year", "mean_stock", "stockouts_per_year")
    rows = [
        [name, *(brief(row[column], row[f"{column}_stderr"]) for column in columns)]
        for name, row in parts.iterrows()
    ]
    table = Table("", ["Part", "Farm's failures a year", "Mean stock", "Stock-outs a year"], rows)
    finding = "A stock-out is a job that finds no part on the shelf."
    if not stored.has("trace_stock"):
        return Section("Spare parts", finding, [table])
    days = stored.table("trace_stock")
    drawn = parts.nlargest(_MOST_STOCK_CHARTS, "cost_per_year").index
    which = "" if len(drawn) == len(parts) else f" for the {len(drawn)} costliest parts"
    finding += (
        f" The charts follow one lifetime{which}. Stock is reordered at s and filled to S; "
        "below zero, jobs are owed parts."
    )
    traces = [charts.stock(name, days[days["component"] == name]) for name in drawn]
    return Section("Spare parts", finding, [table, *traces])
