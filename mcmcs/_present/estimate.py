"""The report of `mcmcs estimate`."""

import math
from typing import Any

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._figures import brief, large, money, percent
from mcmcs._metrics import metric
from mcmcs._present.blocks import (
    Bar,
    Bars,
    Block,
    OnPage,
    Points,
    Report,
    Section,
    Table,
    Tile,
    on_page,
)
from mcmcs._present.inputs import inputs_section
from mcmcs._scenario.portfolio import Portfolio, mean_turbines
from mcmcs._studies.estimate.result import INDEXES, SIMULATED, Estimate, FormulaResult

_MOST_BARS = 12
_HOURS, _COST = "downtime_hours_per_turbine_year", "cost_per_turbine_year"
_GUIDES = {
    "spells": "A storm is any time beyond a vessel's limits, and a calm is the rest.",
    "access": "The chance that a job can start at once, and its mean wait for a window.",
    "subsystems": "Each failure rate is multiplied by the mean time that the failure takes.",
    "farms": "The same formula for each farm, with its share of the standing costs.",
    "depot": "A site waits for what the depot owes it, and for what is being shipped.",
    "storm_cycle": "Failures pile up in a storm, and the crews catch up in the calm after it.",
    "stock": "The stock covers the expected demand of a period, with a margin for chance.",
    "batches": "The long-run cost when a visit waits for several failures.",
    "intervals": "The long-run cost when ageing parts are renewed by the calendar.",
    "defects": "A defect that is found in time brings one preventive job in place of a failure.",
    "inspections": "The cost is that of the service and of the components that it looks at.",
}


_TITLES = {
    "spells": "Weibull lengths of calms and storms, in hours",
    "access": "Access for a job done in one visit (Feuchtwang and Infield)",
    "subsystems": "Downtime and cost by subsystem",
    "farms": "The farms",
    "depot": "The depot and the site stores (Graves 1985)",
    "storm_cycle": "Downtime over the storm cycle (Cao 2015)",
    "stock": "Stock that lasts a period{chance} (Cao 2015)",
    "batches": "Repairs in batches (Ding 2010)",
    "intervals": "Preventive work at fixed intervals (Ding 2010)",
    "defects": "Defects found in time (Christer 1999)",
    "inspections": "How often to inspect (Christer 1999)",
}
# The columns that only estimates have: a heading and a format. The catalogue has the others.
_OWN_COLUMNS = {
    "way_in": ("Access by", ""),
    "is_best": ("", ""),
    "every_months": ("Every, months", ""),
    "prevented_share": ("Prevented", ".1%"),
    "window_hours": ("Window, hours", ",.1f"),
    "storm_share": ("Storms", ".0%"),
    "calm_scale_hours": ("Calm scale", ",.1f"),
    "calm_shape": ("Calm shape", ".2f"),
    "storm_scale_hours": ("Storm scale", ",.1f"),
    "storm_shape": ("Storm shape", ".2f"),
    "chance": ("Chance", ".1%"),
    "wait_hours": ("Wait, hours", ",.1f"),
    "period_days": ("Period, days", ",.0f"),
    "demand": ("Demand", ",.2f"),
    "stock_needed": ("Stock needed", ",.0f"),
    "scenario_stock": ("Highest S now", ",.0f"),
    "holding_cost_per_year": ("Holding, {currency} per year", ",.0f"),
    "shortage_hours_per_year": ("Hours short per year", ",.1f"),
    "cost_per_turbine_day": ("{currency} per turbine-day", ",.2f"),
}
_INDEX_COLUMNS = {column for columns in INDEXES.values() for column in columns}


def build_report(result: Estimate) -> Report:
    scenario, currency = result.scenario, result.scenario.economics.currency
    main = next(section for section in result._sections if section.name == "subsystems")
    availability = percent(main.metrics["availability_time"])
    total = main.metrics[_COST] * mean_turbines(scenario)
    cost = f", and costs about {money(currency, total)} a year with lost revenue" if total else ""
    support = "These are closed forms, which leave out queues and chance."
    if "depot" in result.ignored:
        support += " The waits for parts and their holding stand apart, in the depot's table."
    whole = "portfolio" if isinstance(scenario, Portfolio) else "farm"
    if main.simulated:
        simulated = percent(*main.simulated["availability_time"])
        support += f" The simulation gives an availability of {simulated}."
    else:
        support += " Simulate the scenario for the figures that you will act on."
    return Report(
        title=scenario.name,
        description=scenario.description,
        heading=f"{scenario.name}: closed-form estimates",
        subject="Closed-form estimates",
        answer=f"The {whole} is available about {availability} of the time{cost}.",
        support=support,
        tiles=[_tile(name, value, currency) for name, value in list(main.metrics.items())[:3]]
        + [Tile("Total cost", large(total), f"{currency} a year", "with lost revenue")]
        * bool(total),
        sections=[
            *(
                _section(section, result)
                for section in sorted(result._sections, key=lambda each: not each.metrics)
            ),
            inputs_section(
                {scenario.name: scenario}, result.notes, {"Formulas": ", ".join(result.ignored)}
            ),
        ],
    )


def _tile(name: str, value: float, currency: str) -> Tile:
    declared = metric(name)
    shown = percent(value) if declared.is_share else brief(value)
    return Tile(declared.label, shown, declared.unit.format(currency=currency))


def _section(section: FormulaResult, result: Estimate) -> Section:
    currency = result.scenario.economics.currency
    confidence = result._stock_confidence
    chance = f" with a chance of {100 * confidence:g}%" if confidence else ""
    blocks: list[Block | OnPage | None] = [
        on_page(*(_bars(section, column, currency) for column in (_HOURS, _COST))),
        _metrics_table(section, currency) if section.metrics else None,
        _rows_table(section, currency),
        Points("What this ignores", section.ignores) if section.ignores else None,
    ]
    return Section(_TITLES[section.name].format(chance=chance), "", blocks, _GUIDES[section.name])


def _bars(section: FormulaResult, column: str, currency: str) -> Bars | None:
    """A check adds a row that is the sum of others, with `+` in its name."""
    values = {
        name: row[column]
        for row in section.rows
        if row.get(column, 0) > 0 and (name := row.get("subsystem") or row.get("term"))
        if "+" not in row.get("term", "")
    }
    if not values:
        return None
    largest = sorted(values, key=values.__getitem__, reverse=True)[:_MOST_BARS]
    declared = metric(column)
    return Bars(
        declared.label,
        declared.unit.format(currency=currency),
        [(name, [Bar(values[name], brief(values[name]))]) for name in largest],
        f"The largest {len(largest)} of {len(values):,}." if len(largest) < len(values) else "",
    )


def _rows_table(section: FormulaResult, currency: str) -> Table:
    """Simulated values stand beside the estimates, or below them where that would be too wide."""
    columns = list(dict.fromkeys(column for row in section.rows for column in row))
    below = sum(column.startswith(SIMULATED) for column in columns) > 2
    columns = [column for column in columns if not (below and column.startswith(SIMULATED))]
    lines, names = [], len(INDEXES[section.name])
    for row in section.rows:
        lines.append([_cell(column, row.get(column)) for column in columns])
        if below:
            figures = (_cell(column, row.get(SIMULATED + column)) for column in columns[names:])
            lines.append(["  simulated", *[""] * (names - 1), *figures])
    headers = [_form(column, currency)[0] for column in columns]
    return Table("", headers, lines, names)


def _metrics_table(section: FormulaResult, currency: str) -> Table:
    rows = []
    for name, value in section.metrics.items():
        declared, figures = metric(name), [value, *section.simulated.get(name, ())]
        rows.append(
            [declared.heading(currency), *(_formatted(f, declared.format) for f in figures)]
        )
    return Table("", ["", "Estimate", *(["Simulated", "± s.e."] * bool(section.simulated))], rows)


def _formatted(value: float | None, form: str) -> str:
    if value is None or math.isnan(value):
        return ""
    return "endless" if math.isinf(value) else format(value, form if value < 1e12 else ".2e")


def _form(column: str, currency: str = "") -> tuple[str, str]:
    """The heading, and the format of a figure or nothing for text."""
    if column.startswith(SIMULATED):
        return "Simulated", _form(column.removeprefix(SIMULATED))[1]
    if column in _OWN_COLUMNS:
        heading, form = _OWN_COLUMNS[column]
        return heading.format(currency=currency), form
    if column in _INDEX_COLUMNS:
        return column.replace("_", " ").capitalize(), ""
    return metric(column).heading(currency), metric(column).format


def _cell(column: str, value: Any) -> str:
    if column == "is_best":
        return "best" if value else ""
    if column.endswith("wait_hours") and HOURS_PER_YEAR < value < math.inf:
        return "over a year"
    form = _form(column)[1]
    return _formatted(value, form) if form else str(value)
