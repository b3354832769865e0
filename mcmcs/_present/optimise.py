"""The report of `mcmcs optimise`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from mcmcs._figures import brief, change, figure, given, large, money, money_scale, percent, signed
from mcmcs._metrics import PLAN_METRICS, RANKED_COST, VALUE, ranked_value
from mcmcs._present import charts
from mcmcs._present.blocks import Bar, Bars, Chart, Report, Section, Table, Tile, on_page
from mcmcs._present.inputs import inputs_section, simulation_facts
from mcmcs._present.metrics import cost_name, metric_figure, metric_label
from mcmcs._present.policy import policy_section
from mcmcs._scenario.portfolio import mean_turbines
from mcmcs._studies.optimise.result import Optimised, point_file
from mcmcs._words import counted

_SIDES = ("before", "after")


def build_report(result: Optimised) -> Report:
    scenario, run = result.scenario, result.run
    answer, support = _verdict(result)
    tuned = dict.fromkeys(name.partition(".")[0] for name in run["tuned"])
    method = {"Tuned": ", ".join(tuned)} | simulation_facts(run)
    return Report(
        title=scenario.name,
        description=scenario.description,
        subject="Search for a cheaper policy",
        heading=f"{scenario.name}: {counted(run['decisions'], 'decision')} tuned on "
        f"{run['search_lifetimes']:,} lifetimes, seed {run['seed']}\nWeather: {run['weather']}",
        answer=answer,
        support=" ".join([support, *_constraints(result)]),
        tiles=_tiles(result),
        sections=[
            _frontier(result) if len(result.frontier) else None,
            policy_section(result),
            _before_and_after(result) if result.changed else None,
            _search(result),
            inputs_section({scenario.name: scenario}, result.notes, method),
        ],
    )


def _objective(run: Mapping[str, Any]) -> str:
    cost = "discounted cost" if run.get("objective", "cost") != "cost" else ""
    if run["cvar"]:
        return f"{cost or 'cost'} in the costliest {100 * (1 - run['cvar']):.3g}% of lifetimes"
    return cost or "total cost"


def _verdict(result: Optimised) -> tuple[str, str]:
    scenario, saving, run = result.scenario, result.saving, result.run
    currency = scenario.economics.currency
    fresh = f"{counted(run['lifetimes'], 'lifetime')} that the search never saw"
    if years := run.get("held_out_years"):
        fresh += f", in {years} weather years that it did not tune to"
    if not result.changed:
        answer = "The search found no real saving, so the starting policy is kept."
        return answer, f"Its best was compared with the starting policy on {fresh}."
    scale = mean_turbines(scenario) * (1 if saving["mean"] >= 0 else -1)
    low, mean, high = sorted(scale * saving[key] for key in ("low", "mean", "high"))
    stderr = abs(scale) * saving["stderr"]
    amount = f"{money(currency, mean, stderr)} a year"
    effect = f"saves {amount}"
    if scale < 0:
        effect = f"adds {amount}"
        if result.constraints:
            effect = f"keeps closer to the limits that were set, and {effect}"
    worth = ""
    if "present_value" in saving:
        per_year = saving["present_value"] / (saving["mean"] or 1)
        value = money(currency, abs(saving["present_value"]), per_year * saving["stderr"])
        worth = f" That is a present value of {value}."
    if run.get("objective") == VALUE:
        row = result.metrics.loc[ranked_value(result.metrics.index)]
        before, after = (money(currency, row[side], row["change_stderr"]) for side in _SIDES)
        worth += f" The net present value goes from {before} to {after}."
    return (
        f"The tuned policy {effect}: {_share(saving)} of the {_objective(run)}.{worth}",
        f"The {saving['confidence']:.0%} interval is {money(currency, low, stderr)} to "
        f"{large(high, stderr)}, measured on {fresh}.",
    )


def _share(saving: Mapping[str, float]) -> str:
    return percent(abs(saving["share"]), saving["stderr"] / (saving["before"] or 1), digits=2)


def _constraints(result: Optimised) -> list[str]:
    sentences, currency = [], result.scenario.economics.currency
    by = " by energy" * (result.run.get("availability_by") == "energy")
    by += " at each farm" * result.run.get("each_farm", False)
    for name, each in result.constraints.items():
        if name == "min_availability":
            limit, value = (
                f"least availability of {given(100 * each['limit'])}%{by}",
                f"{each['after']:.3%}",
            )
        else:
            limit = f"cap of {currency} {given(each['limit'])} on the store's value"
            value = f"{each['after']:,.0f}"
        sentences.append(f"The {limit} is {'met' if each['met'] else 'not met'}, with {value}.")
    return sentences


def _tiles(result: Optimised) -> list[Tile]:
    def tile(label: str, row: pd.Series, unit: str = "", sign: str = "") -> Tile:
        before, after = (brief(row[side], row[f"{side}_stderr"], 4) + sign for side in _SIDES)
        return Tile(label, after, unit, f"{before} before" if result.changed else "unchanged")

    currency, saving = result.scenario.economics.currency, result.saving
    metrics, total = result.metrics, result.costs.loc["total"]
    size, unit = money_scale(currency, [total["after"]])
    tiles = [
        tile("Cost a year", total / size, unit),
        tile("Availability", 100 * metrics.loc["availability_time"], sign="%"),
    ]
    if "stockouts_per_year" in metrics.index:
        tiles.append(tile("Stock-outs a year", metrics.loc["stockouts_per_year"]))
    if result.changed:
        each = f"{money(currency, abs(saving['mean']), saving['stderr'])} per turbine-year"
        label = "Saving" if saving["mean"] >= 0 else "Extra cost"
        tiles.insert(0, Tile(label, _share(saving), "", each))
    return tiles


def _before_and_after(result: Optimised) -> Section:
    currency, metrics = result.scenario.economics.currency, result.metrics
    costs = result.costs[result.costs[list(_SIDES)].any(axis=1)].rename(index=cost_name)
    moved = costs[costs["change"] != 0].drop("Total", errors="ignore").sort_values("change")
    size, unit = money_scale(currency, moved["change"])
    bars = [
        (item, [Bar(mean, change(mean, stderr), tone="main" if mean < 0 else "accent")])
        for item, mean, stderr in (moved[["change", "change_stderr"]] / size).itertuples()
    ]
    before, after = (result.lifetimes[f"cost_per_turbine_year_{side}"] for side in _SIDES)
    saved = (before - after) * mean_turbines(result.scenario)
    saved_size, saved_unit = money_scale(currency, [saved.abs().max()])
    headline = metrics[metrics.index.isin(PLAN_METRICS)]
    headers, cheaper = ["Before", "After", "Change"], int((saved > 0).sum())
    return Section(
        "Before and after",
        f"Both policies ran the same {len(saved):,} lifetimes, and the tuned one was cheaper in "
        f"{'all' if cheaper == len(saved) else f'{cheaper:,}'} of them.",
        [
            on_page(Bars("Change in cost", f"{unit} a year", bars) if bars else None),
            charts.histogram("Saving in each lifetime", saved / saved_size, f"{saved_unit} a year"),
            Table("", [f"Cost, {currency} a year", *headers], _cost_rows(result, costs)),
            Table(
                "",
                ["", *headers],
                [[metric_label(m, currency), *_cells(m, row)] for m, row in headline.iterrows()],
                note="Changes in availability are in percentage points.",
            ),
        ],
    )


def _cost_rows(result: Optimised, costs: pd.DataFrame) -> list[list[str]]:
    """The last is what the search made least, and its change has the digits of the headline."""
    turbines, saving, objective = (
        mean_turbines(result.scenario),
        result.saving,
        _objective(result.run),
    )
    rows = [[item, *_cells("cost", row)] for item, row in costs.iterrows()]
    total = costs.loc["Total"]
    if RANKED_COST in result.metrics.index:
        undone = turbines * result.metrics.loc[RANKED_COST] - total
        if undone[list(_SIDES)].abs().max() > 1e-9 * total["before"]:
            stderr = turbines * saving["stderr"]
            levels = (brief(undone[side], stderr) for side in _SIDES)
            rows.append(["Work left undone", *levels, change(undone["change"], stderr)])
    in_some_years = result.run.get("held_out_years") and not result.run["synthetic_weather"]
    if objective != "total cost" or rows[-1][0] != "Total" or in_some_years:
        label = "Total with undone work" if objective == "total cost" else objective.capitalize()
        if in_some_years:
            label = f"{objective.capitalize()}, in the years held out"
        rows.append(
            [label, *(figure(turbines * saving[s], total[f"{s}_stderr"]) for s in _SIDES), ""]
        )
    rows[-1][-1] = change(-turbines * saving["mean"], turbines * saving["stderr"])
    return rows


def _cells(metric: str, row: pd.Series) -> list[str]:
    *levels, difference = (
        metric_figure(metric, row[key], row[f"{key}_stderr"]) for key in (*_SIDES, "change")
    )
    return [*levels, signed(difference.removesuffix("%"))]


def _frontier(result: Optimised) -> Section:
    currency, points = result.scenario.economics.currency, result.frontier

    def chart(title: str, column: str, per: str = "") -> Chart:
        size, unit = money_scale(currency, points[column])
        return charts.frontier(title, points, points[column] / size, f"{unit}{per}")

    def cells(name: str, is_share: bool = False) -> list[str]:
        """Points share their lifetimes, so their differences are surer than each."""
        rounding = points[f"{name}_stderr"].min() / (3 if is_share else 1)
        return [figure(value, rounding, is_share) for value in points[name]]

    columns = {
        "Point": [
            f"{number}{'*' * is_cheapest}" for number, is_cheapest in points["is_cheapest"].items()
        ],
        f"Stock value, {currency}": [f"{value:,.0f}" for value in points["stock_value"]],
        "Availability": cells("availability_time", is_share=True),
        "Stock-outs a year": [f"{count:,.2f}" for count in points["stockouts_per_year"]],
        "Direct cost a year": cells("direct_cost_per_year"),
        "Total cost a year": cells("cost_per_year"),
    }
    note = f"* has the least total cost. Point 1 is saved as {point_file(1)}, and so on."
    low, high = (points.iloc[end] for end in (0, -1))
    return Section(
        "The frontier",
        f"Each point is the cheapest store for its availability. They run from "
        f"{low['availability_time']:.2%} with {money(currency, low['stock_value'])} of stock to "
        f"{high['availability_time']:.2%} with {money(currency, high['stock_value'])}.",
        [
            chart("Availability against stock value", "stock_value"),
            chart("Availability against total cost", "cost_per_year", " a year"),
            Table.of("", columns, note),
        ],
    )


def _search(result: Optimised) -> Section:
    run, history, scenario = result.run, result.history, result.scenario
    cost = history["objective"] * mean_turbines(scenario)
    size, unit = money_scale(scenario.economics.currency, cost)
    by = run.get("availability_by", "time")
    available = 100 * history[f"availability_{by}"]
    return Section(
        "The search",
        f"It tuned {counted(run['decisions'], 'decision')} on "
        f"{counted(run['search_lifetimes'], 'lifetime')}, from the inventory formulas or "
        "by gradient, and then by single steps. "
        "These checkpoints share a few lifetimes, so they are rougher than the figures above.",
        [
            charts.search(_objective(run).capitalize(), history, cost / size, f"{unit} a year"),
            charts.search("Availability", history, available, f"% of the {by}"),
        ],
        in_terminal=False,
    )
