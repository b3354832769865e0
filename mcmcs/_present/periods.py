"""The sections of a run's report on single years and on the seasons."""

import calendar

import pandas as pd

from mcmcs._figures import brief, money, money_scale, percent
from mcmcs._metrics import metric
from mcmcs._present import charts
from mcmcs._present.blocks import Block, Section, Table
from mcmcs._results.result import Result
from mcmcs._scenario.top_level import horizon_of
from mcmcs._system import System
from mcmcs._words import series

_LEAST_YEARS_DRAWN = 3
_MOST_COMPONENTS = 5


def bad_year(result: Result) -> str:
    """A sentence for the opening. The first release did not keep single years."""
    years, currency = result.single_years, result.scenario.economics.currency
    if years.empty or (len(result.by_year) == 1 and len(result.budget)):
        return ""
    low = percent(years.loc["availability_time", "p10"])
    sentence = f" One year in ten has an availability below {low}"
    if (cost := years.loc["cost", "p90"]) > 0:
        sentence += f", and one in ten costs over {money(currency, cost)}"
    return f"{sentence}."


def years_section(result: Result) -> Section | None:
    currency = result.scenario.economics.currency
    if (years := result.by_year.head(horizon_of(result.scenario).months // 12)).empty:
        return None
    energy_scale = (1e3, "GWh") if years["energy_mwh"].max() >= 2000 else (1.0, "MWh")
    scales = {
        "availability_time": (0.01, "% of the time"),
        "cost": money_scale(currency, years["cost"]),
        "energy_mwh": energy_scale,
    }
    scales = {name: scale for name, scale in scales.items() if years[name].any()}
    blocks: list[Block | None] = []
    if len(years) >= _LEAST_YEARS_DRAWN:
        blocks = [_year_chart(years, name, *scale) for name, scale in scales.items()]
    if result.single_years.empty:
        guide = "The bands are the uncertainty of the means. Single years vary far more."
        return Section("The years", "", blocks, guide, in_terminal=False) if blocks else None
    spread, rows = result.single_years, []
    for name, (size, unit) in scales.items():
        good, bad = ("p10", "p90") if name == "cost" else ("p90", "p10")
        figures = spread.loc[name, [good, "p50", bad, "worst_p50"]] / size
        rows.append(
            [
                f"{metric(name).label}, {unit}",
                *(
                    brief(x, digits=4 if name == "availability_time" and x > 99 else 3)
                    for x in figures
                ),
            ]
        )
    headers = ["", "Good year", "Median year", "Bad year", "Worst of a lifetime"]
    note = (
        "Half of the lifetimes have a year that is worse than the last column. Each row has its "
        "own good and bad years."
    )
    guide = (
        "A budget or a warranty is about a single year, which varies far more than a lifetime's "
        "average. One year in ten is worse than the bad year, and one in ten is better than the "
        "good one."
    )
    blocks = [Table("", headers, rows, note=note), *blocks]
    return Section("Good years and bad", "", blocks, guide, in_terminal=False)


def years_by_component_section(result: Result) -> Section | None:
    if result.by_year_and_component.empty:
        return None
    costs = result.by_year_and_component["cost"].unstack(sort=False)
    shown = _MOST_COMPONENTS + (len(costs.columns) == _MOST_COMPONENTS + 1)
    largest = costs.sum().nlargest(shown).index
    size, unit = money_scale(result.scenario.economics.currency, costs[largest].max())
    columns = {name: costs[name] for name in largest}
    if len(largest) < len(costs.columns):
        columns["(others)"] = costs.drop(columns=largest).sum(axis=1)
    cells = {name: [brief(cost / size) for cost in own] for name, own in columns.items()}
    note = "The folder's by_year_and_component.csv has failures and downtime too."
    table = Table.of(f"Total cost, {unit}", {"Year": list(map(str, costs.index)), **cells}, note)
    return Section("Each year by component", "", [table])


def _year_chart(years: pd.DataFrame, name: str, size: float, unit: str) -> Block:
    means, title = years[name] / size, f"{metric(name).label} in each year"
    if f"{name}_p10" in years:
        low, high = years[f"{name}_p10"] / size, years[f"{name}_p90"] / size
        return charts.by_year(title, means, low, high, unit, "Middle 80%")
    reach = 1.96 * years[f"{name}_stderr"] / size
    return charts.by_year(title, means, means - reach, means + reach, unit, "95% interval")


def seasons_section(result: Result, system: System) -> Section | None:
    if len(months := result.by_month) < 12:
        return None

    def at(month: int) -> str:
        row = months.iloc[month]
        share = percent(row["availability_time"], row["availability_time_stderr"])
        return f"{share} in {calendar.month_name[month + 1]}"

    by_time, by_energy = months["availability_time"], months["availability_energy"]
    available = {"By time": 100 * by_time, "By energy": 100 * by_energy}
    size, unit = (1e3, "GWh") if months["lost_mwh"].max() >= 2000 else (1.0, "MWh")
    blocks = [
        charts.by_month("Availability by month", available, "%"),
        charts.by_month("Energy lost by month", {"": months["lost_mwh"] / size}, unit, bars=True),
    ]
    finding = f"Availability runs from {at(by_time.argmin())} to {at(by_time.argmax())}."
    return Section("The seasons", finding + _planned_months(system), blocks, in_terminal=False)


def _planned_months(system: System) -> str:
    """Planned work makes dips that would otherwise pass for the weather's."""
    first = system.horizon.first_month_of_year
    opening = sorted(
        {
            (first + n) % 12 + 1
            for farm in system.listed_farms
            for each in farm.campaigns
            for n in each.due_months
        }
    )
    if len(opening) in (0, 12):
        return ""
    months = series([calendar.month_name[month] for month in opening])
    return f" It allows for planned work, which opens in {months}."
