"""The sections of a run's report on crews, vessels and spares."""

from collections.abc import Callable

import pandas as pd

from mcmcs._figures import brief, money, percent, share_of
from mcmcs._metrics import CRAFT_COLUMNS
from mcmcs._present import charts
from mcmcs._present.blocks import Chart, Section, Table
from mcmcs._present.metrics import metric_figure
from mcmcs._results.result import Result
from mcmcs._system import System
from mcmcs._words import counted

_MOST_STOCK_CHARTS = 6
_MOST_PARTS = 20
_HARMS = ("stockout_downtime_hours_per_year", "stockouts_per_year", "stock_value")
_PART_HEADERS = {
    "demands_per_year": "Demands a year",
    "stockouts_per_year": "Stock-outs a year",
    "fill_rate": "Fill rate",
    "mean_wait_days": "Mean wait, days",
    "backorders": "Backorders",
    "mean_stock": "Mean stock",
    "stockout_downtime_hours_per_year": "Downtime a year",
}


def logistics_section(result: Result, system: System) -> Section | None:
    metrics = result.metrics
    farms = system.listed_farms
    if not any(kind.work for farm in farms for kind in farm.kinds):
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
        for name in dict.fromkeys(name for farm in farms for name in farm.scenario.vessels)
    ]
    headers = ["Vessel", "Vessel-days hired a year", "Charters a year", "Hired days with work"]
    finding = (
        f"Hands-on work fills {cell('crew_utilisation', percent)} of the technicians' paid hours. "
        f"On average, {cell('backlog_jobs')} jobs are still open at the end."
    )
    if metrics["mean"].get("services_due_per_year"):
        finding += (
            f" Of {cell('services_due_per_year')} services that fall due in a year, "
            f"{cell('services_done_per_year')} are done and {cell('services_skipped_per_year')} "
            "are skipped."
        )
    if any(farm.helicopter for farm in farms):
        finding += f" The helicopter makes {cell('helicopter_flights_per_year')} flights a year."
    if "vessel_moves_per_year" in metrics.index:
        finding += f" Shared vessels make {cell('vessel_moves_per_year')} moves a year."
    owners = [system, *(farm for farm in farms if farm is not system and not farm.shares("port"))]
    if berths := sum(each.towing.given.berths for each in owners if each.towing):
        finding += (
            f" Tugs bring {cell('port_calls_per_year')} turbines a year to port, where they take "
            f"{cell('berth_utilisation', percent)} of the time of "
            f"{counted(berths, 'berth')}."
        )
    tables = [Table("", headers, rows) if rows else None, _logbook_table(result.by_year_and_craft)]
    return Section("Crews and vessels", finding, tables)


def _logbook_table(log: pd.DataFrame) -> Table | None:
    if log.empty:
        return None
    yearly = log.groupby("craft", sort=False).mean()
    columns = {
        each.heading(""): [
            brief(*pair) for pair in yearly[[each.name, f"{each.name}_stderr"]].to_numpy()
        ]
        for each in CRAFT_COLUMNS
    }
    note = "The folder's by_year_and_craft.csv has each year."
    return Table.of("", {"In a year": list(yearly.index), **columns}, note)


def spares_section(result: Result, system: System) -> Section | None:
    if len(parts := result.by_part):
        finding, worth = _on_the_store(parts, system), "stock_value"
    elif "mean_stock" in result.by_component:  # the first release had no table of parts
        parts = result.by_component[result.by_component.index.isin(system.stocked)]
        finding, worth = "A stock-out is a job that finds no part on the shelf.", "cost_per_year"
    else:
        return None

    def stock_charts() -> list[Chart]:
        if (days := result._traces.get("trace_stock")) is None:
            return []
        drawn = parts.nlargest(_MOST_STOCK_CHARTS, worth).index
        return [charts.stock(name, days[days["component"] == name]) for name in drawn]

    which = f" for the {_MOST_STOCK_CHARTS} that cost most" * (len(parts) > _MOST_STOCK_CHARTS)
    guide = (
        f"Any charts follow one lifetime{which}. Stock is reordered at s and filled to S; below "
        "zero, jobs are owed parts."
    )
    return Section("Spare parts", finding, [_parts_table(parts), stock_charts], guide)


def _parts_table(parts: pd.DataFrame) -> Table:
    """With the parts whose stock-outs do most harm first."""
    shown = parts.sort_values([name for name in _HARMS if name in parts], ascending=False)
    shown = shown.head(_MOST_PARTS)
    columns = {
        header: [metric_figure(name, *each) for each in shown[[name, f"{name}_stderr"]].to_numpy()]
        for name, header in _PART_HEADERS.items()
        if name in parts
    }
    notes = ["Downtime is in turbine-hours."] * (_HARMS[0] in parts)
    if len(parts) > _MOST_PARTS:
        notes.append(
            f"These are the {_MOST_PARTS} most missed; by_part.csv has all {len(parts):,}."
        )
    return Table.of("", {"Part": list(shown.index), **columns}, " ".join(notes))


def _on_the_store(parts: pd.DataFrame, system: System) -> str:
    sums = parts.sum()  # of standard errors too, which bounds the sum's own
    value = money(
        system.scenario.economics.currency, sums["stock_value"], sums["stock_value_stderr"]
    )
    sums = parts.iloc[len(system.stocked) * system.is_portfolio :].sum()  # no job asks the depot
    finding = f"The stock on hand is worth {value} on average."
    if demands := sums["demands_per_year"]:
        missed, stderr = sums[["stockouts_per_year", "stockouts_per_year_stderr"]] / demands
        filled = percent(1 - missed, stderr)
        finding += f" The fill rate, the share of jobs that find their part in stock, is {filled}."
    hours = parts["stockout_downtime_hours_per_year"]
    if hours.any():
        finding += (
            f" Waits for these parts stop turbines for "
            f"{brief(hours.sum(), sums[f'{hours.name}_stderr'])} hours a year, and the largest "
            f"share, {share_of(hours.max(), hours.sum())}, comes from {hours.idxmax()}."
        )
    return finding
