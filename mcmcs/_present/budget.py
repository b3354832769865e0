"""The sections of a run's report on the budget, and on the jobs that are open at the start."""

import pandas as pd

from mcmcs._figures import PERCENTILE_ERROR, brief, chance, large, money, money_scale
from mcmcs._present import charts
from mcmcs._present.blocks import Section, Table, on_page
from mcmcs._results.result import Result
from mcmcs._results.workbook import items_in
from mcmcs._words import counted

_PERCENTILES = ("p10", "p50", "p90")
_MOST_MONTHS = 25
_MOST_ITEMS = 5
_MOST_JOBS = 30


def budget_in_words(result: Result) -> tuple[str, str]:
    """The mean and the range of all that is paid, as two sentences."""
    last, currency = result.budget.iloc[-1], result.scenario.economics.currency
    mean, stderr = last["running_cash"], last["running_cash_stderr"]
    low, high = (
        large(last[f"running_cash_{p}"], PERCENTILE_ERROR * stderr) for p in ("p10", "p90")
    )
    spread = low if low == high else f"{low} to {high}"
    whole = "portfolio" if len(result.by_farm) else "farm"
    return (
        f"The {whole} pays out {money(currency, mean, stderr)} up to {last.name}.",
        f"From P10 to P90, what it pays out is {currency} {spread}.",
    )


def budget_section(result: Result) -> Section | None:
    budget = result.budget
    if budget.empty or not budget["cash"].any():
        return None
    size, unit = money_scale(result.scenario.economics.currency, [budget["cash"].abs().max()])
    scaled, shown = budget / size, budget.head(_MOST_MONTHS) / size

    def column(name: str, percentile: str = "") -> list[str]:
        values = shown[f"{name}_{percentile}" if percentile else name]
        errors = shown[f"{name}_stderr"] * (PERCENTILE_ERROR if percentile else 1)
        return list(map(brief, values, errors))

    months = {"Month": list(shown.index)}
    spread = {"Mean": column("cash"), **{p.upper(): column("cash", p) for p in _PERCENTILES}}
    spread |= {"So far": column("running_cash")}
    spread |= {f"{p.upper()} so far": column("running_cash", p) for p in _PERCENTILES}
    labels = items_in(budget)
    largest = budget[list(labels)].abs().sum().nlargest(_MOST_ITEMS).index
    items = {labels[name]: column(name) for name in largest}
    if others := [name for name in labels if name not in largest]:
        errors = shown[[f"{name}_stderr" for name in others]].sum(axis=1)
        items["Others"] = list(map(brief, shown[others].sum(axis=1), errors))
    note = "The folder's budget.xlsx has every month and item."
    guide = (
        "Cash is what is paid out. It has no lost revenue, and no credit for the stock that is "
        "left. One case in ten is below P10, and one in ten above P90. Those of the months do not "
        "add up to those of the running total, since a dear month seldom follows another."
    )
    blocks = [
        charts.fan("Running total", scaled, "running_cash", unit),
        charts.fan("Each month", scaled, "cash", unit),
        Table.of(f"Cash, {unit}", months | spread),
        on_page(Table.of(f"Mean cash by item, {unit}", months | items, note)),
    ]
    return Section("The budget", "", blocks, guide)


def open_jobs_section(result: Result) -> Section | None:
    jobs, start = result.open_jobs, result.scenario.start
    if jobs.empty or start is None:
        return None
    shown = jobs.sort_values("days_p50", ascending=False, na_position="first", kind="stable")
    rows = [
        [
            job["machine"],
            job["component"],
            *("later" if pd.isna(job[f"date_{p}"]) else job[f"date_{p}"] for p in _PERCENTILES),
            chance(job["chance_done"]),
        ]
        for _, job in shown.head(_MOST_JOBS).sort_index().iterrows()
    ]
    note = ""
    if len(rows) < len(start.open_jobs):
        note = (
            f"These are the {len(rows)} slowest. The folder's open_jobs.csv has the oldest "
            f"{counted(len(jobs), 'job')}."
        )
    headers = ["Turbine or unit", "Job", "Early (P10)", "Likely (P50)", "Late (P90)", "In the run"]
    guide = (
        "A turbine that a job has stopped is back when the job is done. The last column is the "
        "chance that this is before the run ends."
    )
    return Section("When the open jobs are done", "", [Table("", headers, rows, 2, note)], guide)
