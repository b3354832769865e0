"""A search's result, for the terminal."""

from pathlib import Path

import numpy as np
import pandas as pd

from mcmcs._calendar import MONTH_NAMES
from mcmcs._cli.output import print_table, stdout
from mcmcs._metrics import HEADLINE_METRICS
from mcmcs._results.figures import cost_name, metric_figure, metric_label
from mcmcs._search.decisions import coarsest_period, months_of_periods
from mcmcs._search.result import Optimised
from mcmcs._search.wording import verdict


def print_summary(result: Optimised, out: Path | None) -> None:
    scenario, run = result.scenario, result.run
    decisions = "1 decision" if run["decisions"] == 1 else f"{run['decisions']:,} decisions"
    stdout.print(
        f"{scenario.name}: {decisions} tuned on {run['search_lifetimes']:,} "
        f"lifetimes, seed {run['seed']}\nWeather: {run['weather']}",
        soft_wrap=True,
    )
    _print_stock(result)
    for title, table in (("Crews", result.crews), ("Setting", result.settings)):
        rows = [[name, *(f"{value:g}" for value in row)] for name, row in table.iterrows()]
        if rows:
            print_table([title, "Before", "After"], rows)
    if result.changed:
        _print_changes(result)
    said = verdict(result.changed, result.saving, run, scenario.economics.currency)
    stdout.print(f"\n{said}", style="bold", soft_wrap=True)
    for line in _constraints(result):
        stdout.print(line, soft_wrap=True)
    kept = f"The policy is in {out / 'scenario.yaml'}." if out else "--out DIR saves the policy."
    stdout.print(
        f"\nSearched in {run['simulate_seconds']:.1f} s on {run['backend']}, "
        f"after {run['compile_seconds']:.1f} s of compiling. {kept}",
        style="dim",
        soft_wrap=True,
    )


def _print_stock(result: Optimised) -> None:
    """The parts that were tuned, in as few periods as hold their new levels."""
    tuned = [name for name in result.run["tuned"] if name.startswith("stock.")]
    if not tuned:
        return
    scenario, parts = result.scenario, pd.Index([name.removeprefix("stock.") for name in tuned])
    # [after or before, S or s, part, month]
    levels = result.stock.loc[parts].to_numpy().T.reshape(2, 2, len(parts), 12)
    period = coarsest_period(scenario, levels[0])
    if period == "monthly":
        for title, table in zip(("Fill to", "Reorder at"), levels[0], strict=True):
            _print_months(title, parts, table)
        return
    seasons = [name for name, months in scenario.seasons.items() if months]
    rows = [
        [
            f"{part}, {season}" if period == "seasonal" else part,
            *(_span(levels[side, field, row, months]) for field in (0, 1) for side in (1, 0)),
        ]
        for row, part in enumerate(parts)
        for season, months in zip(seasons, months_of_periods(scenario, period), strict=False)
    ]
    print_table(["Stock", "Fill to, before", "After", "Reorder at, before", "After"], rows)


def _span(counts: np.ndarray) -> str:
    return f"{counts.min()}–{counts.max()}" if np.ptp(counts) else str(counts[0])


def _print_months(title: str, parts: pd.Index, levels: np.ndarray) -> None:
    """Plain aligned text, since twelve padded columns would not fit a terminal."""
    table = pd.DataFrame(levels, list(parts), MONTH_NAMES).rename_axis(columns=title)
    stdout.print(f"\n{table.to_string()}", soft_wrap=True)


def _print_changes(result: Optimised) -> None:
    def cells(metric: str, row: pd.Series) -> list[str]:
        # Paired lifetimes make the change surer than either level.
        before, after, change = (
            metric_figure(metric, row[key], row[f"{key}_stderr"])
            for key in ("before", "after", "change")
        )
        return [before, after, f"+{change}" if row["change"] > 0 else change]

    currency, headers = result.scenario.economics.currency, ["Before", "After", "Change"]
    costs = result.costs[result.costs[["before", "after"]].any(axis=1)]
    print_table(
        [f"Cost, {currency} per year", *headers],
        [[cost_name(item), *cells("cost", row)] for item, row in costs.iterrows()],
    )
    metrics = result.metrics[result.metrics.index.isin(HEADLINE_METRICS)]
    print_table(
        ["", *headers],
        [[metric_label(name, currency), *cells(name, row)] for name, row in metrics.iterrows()],
    )


def _constraints(result: Optimised) -> list[str]:
    forms = {
        "min_availability": "Availability of at least {limit:.3%}: {outcome}, with {after:.3%}.",
        "max_stock_value": "Store worth at most {limit:,.0f}: {outcome}, with {after:,.0f}.",
    }
    return [
        forms[name].format(**each, outcome="met" if each["met"] else "not met")
        for name, each in result.constraints.items()
    ]
