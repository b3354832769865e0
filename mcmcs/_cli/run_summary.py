"""A simulation's result, for the terminal."""

import pandas as pd

from mcmcs._cli.batch import print_timing
from mcmcs._cli.output import print_frame, print_table, stdout
from mcmcs._metrics import DOWNTIME_CAUSES
from mcmcs._results.figures import (
    cost_name,
    figure,
    metric_figure,
    metrics_overview,
    other_metrics,
    parts_overview,
)
from mcmcs._results.plant_wording import warranty_in_words
from mcmcs._results.result import Result
from mcmcs._results.wording import money, percent

_MOST_COMPONENTS = 8
_PART_HEADERS = {
    "fill_rate": "Fill\nrate",
    "mean_wait_days": "Wait,\ndays",
    "backorders": "Back-\norders",
    "mean_stock": "Mean\nstock",
    "stockout_downtime_hours_per_year": "Downtime,\nhours/year",
}


def print_summary(result: Result) -> None:
    scenario, run = result.scenario, result.run
    stdout.print(
        f"{scenario.name}: {scenario.farm.turbines:,} turbines × {scenario.farm.years} years, "
        f"{run['lifetimes']:,} lifetimes, seed {run['seed']}\nWeather: {run['weather']}",
        soft_wrap=True,
    )
    _print_metrics(result)
    _print_years(result)
    if warranty := warranty_in_words(scenario, result.metrics):
        stdout.print(f"\n{warranty}", soft_wrap=True)
    items = result.costs.drop("total").rename(index=cost_name)
    _print_shares(f"Cost, {scenario.economics.currency} per year", items)
    labels = {cause.name: cause.label for cause in DOWNTIME_CAUSES.values()}
    causes = result.metrics[result.metrics.index.isin(labels)].rename(index=labels)
    if len(causes) > 1:
        _print_shares("Downtime, hours per turbine-year", causes)
    _print_components(result)
    if len(result.by_part):
        _print_parts(result.by_part)
    if scenario.vessels:
        _print_vessels(result)
    if others := other_metrics(result.metrics):
        table = metrics_overview(result.metrics, scenario.economics.currency, others)
        print_frame(table.iloc[:, :2].rename_axis("Other figures"))
    print_timing(run)


def print_trace(events: pd.DataFrame) -> None:
    """Plain aligned text: there are thousands of rows, and it is searched more than read."""
    shown = events.dropna(axis=1, how="all").round(3).astype("string").fillna("")
    print(
        shown.to_string(index=False) if len(events) else "This lifetime has no events.", end="\n\n"
    )


def _print_metrics(result: Result) -> None:
    print_frame(metrics_overview(result.metrics, result.scenario.economics.currency))
    shares = result.metrics.get("share_from_rates")
    if shares is not None and pd.notna(shares["availability_time"]):
        stdout.print(
            f"\nUncertain rates make {shares['availability_time']:.0%} of the variance of "
            f"availability, and {shares['cost_per_turbine_year']:.0%} of that of cost."
        )


def _print_years(result: Result) -> None:
    years, currency = result.single_years, result.scenario.economics.currency
    line = f"One year in ten: availability below {percent(years.loc['availability_time', 'p10'])}"
    if (cost := years.loc["cost", "p90"]) > 0:
        line += f"; total cost above {money(currency, cost)}"
    stdout.print(f"\n{line}")


def _print_shares(title: str, parts: pd.DataFrame) -> None:
    total = parts["mean"].sum()
    rows = [
        [name, figure(row["mean"], row["stderr"]), f"{row['mean'] / (total or 1):z.1%}"]
        for name, row in parts[parts["mean"] != 0].iterrows()
    ]
    if rows:
        print_table([title, "Mean", "Share"], rows)


def _print_components(result: Result) -> None:
    columns = ["failures_per_year", "downtime_hours_per_turbine_year", "cost_per_year"]
    components = result.by_component.iloc[:-1].sort_values(columns[::-1], ascending=False)
    rows = [
        [name, *(figure(row[column], row[f"{column}_stderr"]) for column in columns)]
        for name, row in components.head(_MOST_COMPONENTS).iterrows()
    ]
    title = "Component" if len(components) <= _MOST_COMPONENTS else "Costliest components"
    cost = f"{result.scenario.economics.currency}/year"
    print_table([title, "Failures/year", "Hours/turbine-year", cost], rows)


def _print_parts(by_part: pd.DataFrame) -> None:
    table = parts_overview(by_part, _PART_HEADERS)
    title = "Part" if len(table) <= _MOST_COMPONENTS else "Parts most missed"
    print_frame(table.head(_MOST_COMPONENTS).rename_axis(title))


def _print_vessels(result: Result) -> None:
    def cell(metric: str) -> str:
        if metric not in result.metrics.index:
            return "–"
        return metric_figure(metric, *result.metrics.loc[metric, ["mean", "stderr"]])

    rows = [
        [name, cell(f"vessel_{name}_days_per_year"), cell(f"vessel_{name}_utilisation")]
        for name in result.scenario.vessels
    ]
    print_table(["Vessel", "Days hired/year", "In use"], rows)
