"""The report of `mcmcs sweep`."""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from mcmcs._figures import brief, change, difference_figure, figure, money, money_scale, percent
from mcmcs._metrics import ranked_cost, ranked_value, undone_work
from mcmcs._present import charts
from mcmcs._present.blocks import Bar, Bars, Block, Report, Section, Table, Tile, on_page
from mcmcs._present.inputs import inputs_section, simulation_facts
from mcmcs._present.keys_in_words import key_in_words
from mcmcs._scenario.portfolio import mean_turbines
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.ranking.basis import BY_COST, BY_VALUE, basis_of
from mcmcs._studies.sweep.result import SweepResult
from mcmcs._words import counted, series

_MOST_BARS = 12
_MOST_ROWS = 60
_BREACH = "warranty_breach_chance"
_SIDES = {"low": ("−30%", "pale"), "high": ("+30%", "main")}

Point = Mapping[str, Any]


class Measure(NamedTuple):
    """A cost or a value, which has a currency, or an availability."""

    metric: str
    name: str
    scale: float
    currency: str = ""
    period: str = ""
    sign: int = -1
    best: str = "most available"

    @property
    def unit(self) -> str:
        return f"{self.currency} {self.period}" if self.currency else "% of the time"

    @property
    def unit_of_change(self) -> str:
        return self.unit if self.currency else "percentage points"

    def scaled(self, values: Iterable[float], unit: str) -> tuple[float, str]:
        """What to divide by to keep figures short, and the unit that they are then in."""
        if not self.currency:
            return 1, unit
        size, money_unit = money_scale(self.currency, filter(math.isfinite, values))
        return size, f"{money_unit} {self.period}"

    def loss(self, value: float) -> float:
        """Lower is better."""
        return self.sign * value

    def in_words(self, difference: float, stderr: float) -> str:
        if self.currency:
            return f"{money(self.currency, abs(difference), stderr)} {self.period}"
        return f"{brief(abs(difference), stderr)} {self.unit_of_change}"

    def at(self, point: Point, statistic: str) -> float:
        value = point["metrics"][self.metric][statistic]
        return math.nan if value is None else value * self.scale

    def change_at(self, point: Point, prefix: str = "") -> tuple[float, float]:
        return self.at(point, f"{prefix}difference"), self.at(point, f"{prefix}difference_stderr")


_AVAILABILITY = Measure("availability_time", "availability", 100)


def build_report(result: SweepResult) -> Report:
    summary, scenario, run = result.to_dict(), result.scenario, result.run
    cost, base = _cost(summary, scenario), {"metrics": summary["base"]}
    has_cost = any(cost.at(point, "mean") for point in (base, *summary["points"]))
    measures = [cost, _AVAILABILITY] if has_cost else [_AVAILABILITY]
    if basis_of(run) is BY_VALUE:
        measures = [_value_of_farm(summary, scenario), _AVAILABILITY]
    goal, inputs = measures[0], summary["sensitivity"]
    ranked = sorted(summary["points"], key=lambda p: (_is_behind(p), goal.loss(goal.at(p, "mean"))))
    tiles = _tiles("As given", base, measures)
    sentences = []
    if ranked and _is_behind(ranked[0]):
        sentences += [
            "No alternative keeps up with its work.",
            "Work that is not done is no saving, so none of them counts as cheaper.",
        ]
    elif ranked:
        tiles += _tiles(f"The {goal.best}", ranked[0], measures)
        sentences += _on_the_best(ranked, base, goal)
    if inputs:
        sentences.append(_on_the_largest(inputs, goal))
    sentences.append(
        f"Every case ran the same {counted(summary['run']['lifetimes'], 'lifetime')}, so the "
        "changes are surer than the levels."
    )
    if any(undone_work(_means(point)) for point in (base, *ranked)):
        sentences.append("Costs include a charge for skipped services and for jobs left open.")
    return Report(
        title=scenario.name,
        description=scenario.description,
        heading=f"{scenario.name}: the same {run['lifetimes']:,} lifetimes at every point, seed "
        f"{run['seed']}\nWeather: {run['weather']}\nBase: {_levels(base, measures)}",
        subject="Comparison of alternatives" if ranked else "Sensitivity to the inputs",
        answer=sentences[0],
        support=" ".join(sentences[1:]),
        tiles=tiles,
        sections=[
            _alternatives(ranked, measures, summary["skipped"]) if ranked else None,
            _along_each_axis(ranked, base, measures) if ranked else None,
            _sensitivity(inputs, measures) if inputs else None,
            inputs_section({scenario.name: scenario}, result.notes, simulation_facts(run)),
        ],
    )


def _cost(summary: Mapping[str, Any], scenario: Scenario) -> Measure:
    """In the farm's yearly money, unless the farm's size is among what varies."""
    keys = [key for keys in summary["axes"].values() for key in keys]
    keys += [key for each in summary["sensitivity"] for key in each["keys"].split(",")]
    metric, currency = ranked_cost(summary["base"]), scenario.economics.currency
    cost = Measure(metric, BY_COST.noun, 1, currency, "per turbine-year", 1, BY_COST.best)
    if {"farm", "farm.*", "farm.turbines"} & set(keys):
        return cost
    return cost._replace(scale=mean_turbines(scenario), period=BY_COST.period)


def _value_of_farm(summary: Mapping[str, Any], scenario: Scenario) -> Measure:
    metric, currency = ranked_value(summary["base"]), scenario.economics.currency
    return Measure(metric, BY_VALUE.noun, 1, currency, BY_VALUE.period, -1, BY_VALUE.best)


def _means(point: Point) -> dict[str, float]:
    return {name: row["mean"] for name, row in point["metrics"].items()}


def _is_behind(point: Point) -> bool:
    return not point.get("keeps_up", True)


def _tiles(label: str, point: Point, measures: list[Measure]) -> list[Tile]:
    tiles = []
    for each in measures:
        mean, stderr = each.at(point, "mean"), each.at(point, "stderr")
        size, unit = money_scale(each.currency, [mean]) if each.currency else (1, "%")
        level = brief(mean / size, stderr / size, digits=4)
        tiles.append(Tile(label, level, unit, f"{each.name} {each.period}"))
    return tiles


def _levels(point: Point, measures: list[Measure]) -> str:
    levels = [
        f"{m.name} {figure(m.at(point, 'mean'), m.at(point, 'stderr'))} {m.unit}" for m in measures
    ]
    return ", ".join(levels).replace(" %", "%")


def _short_names(point: Point) -> list[str]:
    """Keys are cut to their last two steps if that tells them apart."""
    ends = [name if "," in name else ".".join(name.split(".")[-2:]) for name in point["values"]]
    return ends if len(set(ends)) == len(ends) else list(point["values"])


def _values(point: Point) -> str:
    pairs = zip(_short_names(point), point["values"].values(), strict=True)
    values = ", ".join(
        f"{name}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{_value(value)}" for name, value in pairs
    )
    return f"{values} (falls behind)" if _is_behind(point) else values


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _setting(key: str, value: Any) -> str:
    if isinstance(value, bool):
        return f"turns {key_in_words(key)} {'on' if value else 'off'}"
    if isinstance(value, str) and re.fullmatch(r"x[\d.]+", value):
        return f"multiplies {key_in_words(key)} by {value[1:]}"
    return f"sets {key_in_words(key)} to {_value(value)}"


def _on_the_best(ranked: list[Point], base: Point, goal: Measure) -> list[str]:
    difference, stderr = goal.change_at(ranked[0])
    amount = goal.in_words(difference, stderr)
    if not difference:
        against = "is no better and no worse than the scenario as given"
    elif not abs(difference) > 2 * stderr:
        against = "cannot be told from the scenario as given"
    elif not goal.currency:
        against = f"is {amount} {'above' if difference > 0 else 'below'} the scenario as given"
    elif goal.sign < 0:
        against = f"{'gains' if difference > 0 else 'loses'} {amount}, in {goal.name}"
    elif difference > 0:
        against = f"costs {amount} more than the scenario as given"
    else:
        whole = goal.at(base, "mean")
        share = percent(-difference / whole, stderr / whole, digits=2)
        against = f"saves {amount}: {share} of the total cost"
    settings = series([_setting(*pair) for pair in ranked[0]["values"].items()])
    return [
        f"The {goal.best} of {counted(len(ranked), 'alternative')} {against}.",
        f"That is point {ranked[0]['point']}, which {settings}.",
    ]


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
    changes = [goal.at(point, "difference") for point in ranked[:_MOST_BARS]]
    size, unit = goal.scaled(changes, goal.unit_of_change)
    for point in ranked[:_MOST_BARS]:
        difference, stderr = (value / size for value in goal.change_at(point))
        tone = "pale" if _is_behind(point) else "main" if goal.loss(difference) <= 0 else "accent"
        bars.append((_values(point), [Bar(difference, change(difference, stderr), tone=tone)]))
    axes = [re.sub(r"[._]", " ", name).replace(",", ", ") for name in _short_names(ranked[0])]
    headers = [
        "Point",
        *axes,
        *(text for each in measures for text in (each.name.capitalize(), "Change")),
    ]
    rows = [
        [
            str(point["point"]),
            *map(_value, point["values"].values()),
            *(cell for measure in measures for cell in _cells(point, measure)),
        ]
        for point in ranked[:_MOST_ROWS]
    ]
    for header, cell, applies in (
        ("Breach chance", _breach_chance, any(_BREACH in point["metrics"] for point in ranked)),
        ("Falls behind", lambda point: "yes" * _is_behind(point), any(map(_is_behind, ranked))),
    ):
        if applies:
            headers.append(header)
            rows = [[*row, cell(point)] for row, point in zip(rows, ranked, strict=False)]
    note = " ".join(
        f"{each.name.capitalize()} is in {each.unit}"
        + ("." if each.unit == each.unit_of_change else f", its change in {each.unit_of_change}.")
        for each in measures
    )
    finding = "Best first. Changes, ± their standard error, are from the scenario as given."
    if len(ranked) > _MOST_ROWS:
        finding += f" The table shows {_MOST_ROWS}; points.csv has all {len(ranked):,}."
    if skipped:
        finding += f" Left out as invalid: {len(skipped):,} more, listed in skipped.csv."
    return Section(
        "The alternatives",
        finding,
        [
            on_page(Bars(f"Change in {goal.name}", unit, bars, wide=True)),
            Table("", headers, rows, 1 + len(axes), note),
        ],
        f"The bars show the best {_MOST_BARS}." * (len(ranked) > _MOST_BARS),
    )


def _breach_chance(point: Point) -> str:
    found = point["metrics"].get(_BREACH, {})
    return figure(found.get("mean"), found.get("stderr"), percent=True)


def _cells(point: Point, measure: Measure) -> list[str]:
    level = figure(measure.at(point, "mean"), measure.at(point, "stderr"))
    return [level, difference_figure(*measure.change_at(point)).replace(" ", "\N{NO-BREAK SPACE}")]


def _along_each_axis(ranked: list[Point], base: Point, measures: list[Measure]) -> Section:
    blocks, axes = list[Block](), list(ranked[0]["values"])
    for axis in axes:
        best = {point["values"][axis]: point for point in reversed(ranked)}
        in_order = sorted(ranked, key=lambda point: point["point"])
        values = list(dict.fromkeys(point["values"][axis] for point in in_order))
        behind = [value for value in values if _is_behind(best[value])]
        for measure in measures:
            means = pd.Series([measure.at(best[value], "mean") for value in values], values)
            size, unit = measure.scaled(means, measure.unit)
            title = f"{measure.name.capitalize()} against {key_in_words(axis)}"
            given = measure.at(base, "mean") / size
            blocks.append(charts.along_axis(title, means / size, axis, unit, given, behind))
    finding = "The dashed line is the scenario as given."
    if axes[1:]:
        finding = f"Each dot is the best of the alternatives that have that value. {finding}"
    return Section("One key at a time", "", blocks, finding, in_terminal=False)


def _sensitivity(inputs: list[Point], measures: list[Measure]) -> Section:
    inputs = sorted(inputs, key=lambda each: -_swing(each, measures[0]))
    columns = {"Input": [each["input"] for each in inputs]}
    for measure, (side, (label, _)) in product(measures, _SIDES.items()):
        changes = (measure.change_at(each, f"{side}_") for each in inputs)
        columns[f"{measure.name.capitalize()} at {label}"] = [change(*each) for each in changes]
    note = f"Changes are in {series([each.unit_of_change for each in measures])}."
    return Section(
        "What matters most",
        "",
        [
            on_page(*(_tornado(inputs, measure) for measure in measures)),
            Table.of("", columns, note),
        ],
        "Each input was lowered and raised by 30%, with the others as given. That shows the "
        "result's sensitivity to it, not how uncertain the input is.",
    )


def _tornado(inputs: list[Point], measure: Measure) -> Bars | None:
    moving = [each for each in inputs if _swing(each, measure)]
    moving.sort(key=lambda each: -_swing(each, measure))
    size, unit = measure.scaled(
        (_swing(each, measure) / 2 for each in moving), measure.unit_of_change
    )
    rows = []
    for each in moving[:_MOST_BARS]:
        bars = []
        for side, (label, tone) in _SIDES.items():
            difference, stderr = (value / size for value in measure.change_at(each, f"{side}_"))
            length = difference if math.isfinite(difference) else 0
            bars.append(Bar(length, change(difference, stderr), f"at {label}", tone))
        rows.append((each["input"], bars))
    rest = len(inputs) - len(rows)
    note = f"Not shown: {counted(rest, 'input')} with less effect or none." if rest else ""
    title = f"Change in {measure.name}"
    return Bars(title, unit, rows, note, wide=True) if rows else None
