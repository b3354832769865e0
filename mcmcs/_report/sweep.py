"""The report of `mcmcs sweep`."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from mcmcs._report import charts
from mcmcs._report.blocks import Bar, Bars, Block, Report, Section, Table, Tile
from mcmcs._report.inputs import inputs_section, simulation_facts
from mcmcs._results.figures import figure
from mcmcs._results.stored import StoredResult
from mcmcs._results.wording import brief, change, counted, money, money_scale
from mcmcs._scenario.schema import Scenario

_MOST_BARS = 12
_MOST_ROWS = 60
_MOST_AXES_DRAWN = 4
_SIDES = {"low": ("−30%", "pale"), "high": ("+30%", "main")}

Point = Mapping[str, Any]


class Measure(NamedTuple):
    """A cost, which has a currency, or an availability."""

    metric: str
    name: str
    currency: str = ""

    @property
    def unit(self) -> str:
        return f"{self.currency} per turbine-year" if self.currency else "% of the time"

    @property
    def unit_of_change(self) -> str:
        return self.unit if self.currency else "percentage points"

    def loss(self, value: float) -> float:
        """Lower is better."""
        return value if self.currency else -value

    def in_words(self, difference: float, stderr: float) -> str:
        if self.currency:
            return f"{money(self.currency, abs(difference), stderr)} per turbine-year"
        return f"{brief(abs(difference), stderr)} {self.unit_of_change}"

    def at(self, point: Point, statistic: str) -> float:
        value = point["metrics"][self.metric][statistic]
        return math.nan if value is None else value * (1 if self.currency else 100)

    def change_at(self, point: Point, prefix: str = "") -> tuple[float, float]:
        return self.at(point, f"{prefix}difference"), self.at(point, f"{prefix}difference_stderr")


_AVAILABILITY = Measure("availability_time", "availability")


def sweep_report(stored: StoredResult, scenario: Scenario) -> Report:
    summary = stored.summary
    cost = Measure("cost_per_turbine_year", "total cost", scenario.economics.currency)
    base = {"metrics": summary["base"]}
    has_cost = any(cost.at(point, "mean") for point in (base, *summary["points"]))
    measures = [cost, _AVAILABILITY] if has_cost else [_AVAILABILITY]
    goal, inputs = measures[0], summary["sensitivity"]
    ranked = sorted(summary["points"], key=lambda point: goal.loss(goal.at(point, "mean")))
    tiles = _tiles("As given", base, measures)
    sentences = []
    if ranked:
        tiles += _tiles("The cheapest" if has_cost else "The most available", ranked[0], measures)
        sentences.append(_on_the_best(ranked, goal))
    if inputs:
        sentences.append(_on_the_largest(inputs, goal))
    sentences.append(
        f"Every case ran the same {counted(summary['run']['lifetimes'], 'lifetime')}, so the "
        "changes are surer than the levels."
    )
    return Report(
        subject="Comparison of alternatives" if ranked else "Sensitivity to the inputs",
        answer=sentences[0],
        support=" ".join(sentences[1:]),
        tiles=tiles,
        sections=[
            _alternatives(ranked, measures, summary["skipped"]) if ranked else None,
            _along_each_axis(ranked, measures) if ranked else None,
            _sensitivity(inputs, measures) if inputs else None,
            inputs_section(stored, scenario, simulation_facts(summary["run"])),
        ],
    )


def _tiles(label: str, point: Point, measures: list[Measure]) -> list[Tile]:
    return [
        Tile(
            label,
            brief(each.at(point, "mean"), each.at(point, "stderr"), digits=4),
            each.currency or "%",
            "total cost per turbine-year" if each.currency else "availability",
        )
        for each in measures
    ]


def _values(point: Point) -> str:
    """A key is cut to its last step if that tells it from the others."""
    ends = [name if "," in name else name.rpartition(".")[2] for name in point["values"]]
    names = ends if len(set(ends)) == len(ends) else point["values"]
    pairs = zip(names, point["values"].values(), strict=True)
    return ", ".join(
        f"{name}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{_value(value)}" for name, value in pairs
    )


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _on_the_best(ranked: list[Point], goal: Measure) -> str:
    best = "cheapest" if goal.currency else "most available"
    difference, stderr = goal.change_at(ranked[0])
    if abs(difference) > 2 * stderr:
        direction = "above" if difference > 0 else "below"
        against = f"is {goal.in_words(difference, stderr)} {direction}"
    else:
        against = "cannot be told from" if difference else "equals"
    return (
        f"The {best} of {counted(len(ranked), 'alternative')} has {_values(ranked[0])}. "
        f"Its {goal.name} {against} that of the scenario as given."
    )


def _swing(each: Point, measure: Measure) -> float:
    ends = pd.Series([0, *(measure.at(each, f"{side}_difference") for side in _SIDES)])
    return ends.max() - ends.min()


def _on_the_largest(inputs: list[Point], goal: Measure) -> str:
    largest = max(inputs, key=lambda each: _swing(each, goal))
    if not _swing(largest, goal):
        return f"None of the inputs tried moves {goal.name}."
    effects = []
    for side, amount in (("low", "less"), ("high", "more")):
        difference, stderr = goal.change_at(largest, f"{side}_")
        if math.isfinite(difference):
            verb = "raises" if difference > 0 else "lowers"
            effects.append(f"30% {amount} {verb} it by {goal.in_words(difference, stderr)}")
    return (
        f"Of {counted(len(inputs), 'input')} tried, {goal.name} depends most on "
        f"“{largest['input']}”: {', and '.join(effects)}."
    )


def _alternatives(ranked: list[Point], measures: list[Measure], skipped: list[Point]) -> Section:
    goal, bars = measures[0], []
    for point in ranked[:_MOST_BARS]:
        difference, stderr = goal.change_at(point)
        tone = "main" if goal.loss(difference) <= 0 else "accent"
        bars.append((_values(point), [Bar(difference, change(difference, stderr), tone=tone)]))
    rows = [
        [
            f"{point['point']}: {_values(point)}",
            *(cell for measure in measures for cell in _cells(point, measure)),
        ]
        for point in ranked[:_MOST_ROWS]
    ]
    headers = ["Alternative"]
    for measure in measures:
        headers += [measure.name.capitalize(), "Change"]
    note = " ".join(
        f"{each.name.capitalize()} is in {each.unit}"
        + ("." if each.unit == each.unit_of_change else f", its change in {each.unit_of_change}.")
        for each in measures
    )
    finding = "Best first. Changes, ± their standard error, are from the scenario as given."
    if len(ranked) > _MOST_BARS:
        finding += f" The bars show the best {_MOST_BARS}."
    if len(ranked) > _MOST_ROWS:
        finding += f" The table shows {_MOST_ROWS}; points.csv has all {len(ranked):,}."
    if skipped:
        finding += f" Left out as invalid: {len(skipped):,} more, listed in skipped.csv."
    return Section(
        "The alternatives",
        finding,
        [
            Bars(f"Change in {goal.name}", goal.unit_of_change, bars, wide=True),
            Table("", headers, rows, note=f"{note} Alternatives are numbered as in points.csv."),
        ],
    )


def _cells(point: Point, measure: Measure) -> list[str]:
    difference, stderr = measure.change_at(point)
    error = (
        f"\N{NO-BREAK SPACE}±{figure(stderr, stderr)}" if stderr > 1e-9 * abs(difference) else ""
    )
    level = figure(measure.at(point, "mean"), measure.at(point, "stderr"))
    return [level, change(difference, stderr, digits=6) + error]


def _along_each_axis(ranked: list[Point], measures: list[Measure]) -> Section | None:
    best, blocks = ranked[0]["values"], list[Block]()
    for axis in best:
        line = [point for point in ranked if point["values"] | {axis: None} == best | {axis: None}]
        if len(line) < 3 or len(blocks) >= _MOST_AXES_DRAWN * len(measures):
            continue
        line.sort(key=lambda point: point["point"])
        values = [point["values"][axis] for point in line]
        for measure in measures:
            means = pd.Series([measure.at(point, "mean") for point in line], values)
            size, unit = 1.0, measure.unit
            if measure.currency:
                size, scaled = money_scale(measure.currency, means)
                unit = f"{scaled} per turbine-year"
            title = f"{measure.name.capitalize()} against {axis}"
            blocks.append(charts.along_axis(title, means / size, axis.rpartition(".")[2], unit))
    finding = "Any other keys are held at the values of the best alternative."
    return Section("One key at a time", finding, blocks) if blocks else None


def _sensitivity(inputs: list[Point], measures: list[Measure]) -> Section:
    return Section(
        "What matters most",
        "Each input was lowered and raised by 30%, with the others as given. That shows the "
        "result's sensitivity to it, not how uncertain the input is.",
        [_tornado(inputs, measure) for measure in measures],
    )


def _tornado(inputs: list[Point], measure: Measure) -> Bars | None:
    moving = [each for each in inputs if _swing(each, measure)]
    moving.sort(key=lambda each: -_swing(each, measure))
    rows = []
    for each in moving[:_MOST_BARS]:
        bars = []
        for side, (label, tone) in _SIDES.items():
            difference, stderr = measure.change_at(each, f"{side}_")
            length = difference if math.isfinite(difference) else 0
            bars.append(Bar(length, change(difference, stderr), f"at {label}", tone))
        rows.append((each["input"], bars))
    rest = len(inputs) - len(rows)
    note = f"Not shown: {counted(rest, 'input')} with less effect or none." if rest else ""
    title = f"Change in {measure.name}"
    return Bars(title, measure.unit_of_change, rows, note, wide=True) if rows else None
