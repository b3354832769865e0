"""The sections on defects in a run's report, and on what monitoring is worth in a comparison's."""

import pandas as pd

from mcmcs._figures import brief, figure, given, large, money
from mcmcs._metrics import DEFECT_METRICS, MEAN_WARNING
from mcmcs._present.blocks import Section, Table
from mcmcs._results.result import Result
from mcmcs._system import System

_HEADERS = ("Found by service", "Found by monitor", "Prevented", "Races lost", "False alarms")


def defects_section(result: Result, system: System) -> Section | None:
    if not (watched := [job.name for farm in system.listed_farms for job in farm.defect_jobs]):
        return None
    own = result.by_component.loc[list(dict.fromkeys(watched))]
    names = [each.name for each in (*DEFECT_METRICS, MEAN_WARNING)]
    columns = {
        header: list(map(figure, own[name], own[f"{name}_stderr"]))
        for header, name in zip((*_HEADERS, "Days of warning"), names, strict=True)
    }
    prevented = result.metrics.loc["failures_prevented_per_year"]
    failures = own["failures_per_year"].sum(), own["failures_per_year_stderr"].sum()
    finding = (
        f"Preventive work averts {brief(prevented['mean'], prevented['stderr'])} failures a year, "
        f"and {brief(*failures)} still happen in these components."
    )
    note = "Counts are for the farm in a year. The warning is what was left at a finding."
    guide = "A race is lost when the failure comes before the preventive work is done."
    table = Table.of("", {"": list(own.index), **columns}, note)
    return Section("Defects", finding, [table], guide)


def break_even_section(table: pd.DataFrame, currency: str) -> Section | None:
    if table.empty:
        return None
    rows = []
    for (name, other), row in table.iterrows():
        low, high = (
            large(row[f"break_even_{end}"], row["break_even_stderr"]) for end in ("low", "high")
        )
        worth = large(row["break_even"], row["break_even_stderr"])
        rows.append([name, other, given(row["price"]), worth, f"{low} to {high}"])
    (name, other), first = table.index[0], table.iloc[0]
    price = money(currency, first["break_even"], first["break_even_stderr"])
    finding = f"Against {other}, the monitoring of {name} breaks even at {price} a turbine-year."
    if first["break_even"] <= 0:
        finding = f"Against {other}, the monitoring of {name} would not pay even if it were free."
    headers = ["Plan", "Against", "Price", "Breaks even at", "95% interval"]
    note = (
        f"In {currency} for each turbine-year, undiscounted. All that differs between the two "
        "plans is put down to the monitors."
    )
    return Section("What monitoring is worth", finding, [Table("", headers, rows, 2, note)])
