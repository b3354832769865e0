"""The report of `mcmcs compare`."""

import math
from collections.abc import Mapping

import pandas as pd

from mcmcs._figures import (
    brief,
    chance,
    change,
    difference_figure,
    figure,
    is_uncertain,
    large,
    money,
    money_scale,
    percent,
    points_figure,
    signed,
)
from mcmcs._metrics import DOWNTIME_CAUSES, PLAN_METRICS, metric
from mcmcs._present import charts
from mcmcs._present.blocks import Bar, Bars, Block, Chart, Report, Section, Table, Tile, on_page
from mcmcs._present.changes import changes_table
from mcmcs._present.defects import break_even_section
from mcmcs._present.inputs import inputs_section, simulation_facts
from mcmcs._present.metrics import cost_name, metric_figure, metric_label
from mcmcs._studies.compare.result import Comparison
from mcmcs._studies.ranking.basis import BY_VALUE, Basis, basis_of
from mcmcs._studies.ranking.odds import CONFIDENCE
from mcmcs._words import counted, series

_MOST_TILES = 4
_MOST_DRAWN = 4
_LEAST_SHARE_DRAWN = 0.01
_OTHER_METRICS = (
    *("revenue_per_year", "present_value", "stock_value", "stockouts_per_year"),
    *("services_due_per_year", "services_done_per_year", "backlog_jobs"),
    *("failures_prevented_per_year", "races_lost_per_year", "false_alarms_per_year"),
)


def build_report(result: Comparison) -> Report:
    ranking, run, currency = result.ranking, result.run, result.scenario.economics.currency
    first, *others = names = list(ranking.index)
    basis = basis_of(run)
    drawn = list((basis.sign * ranking.loc[others, basis.name]).nsmallest(_MOST_DRAWN).index)
    answer, support = _verdict(result, currency, basis)
    changes = [changes_table(result.scenario, result.scenarios[name]) for name in others]
    return Report(
        title=series(names, "or") if len(names) < 4 else f"{len(names)} scenarios",
        subject=f"Comparison on {counted(run['lifetimes'], 'common lifetime')}",
        heading=f"{len(names)} scenarios on the same {run['lifetimes']:,} lifetimes, seed "
        f"{run['seed']}\nWeather: {run['weather']}",
        answer=answer,
        support=support,
        tiles=_tiles(ranking, result.metrics, currency, basis),
        sections=[
            _ranking(ranking, result.lifetimes[basis.name], drawn, currency, basis),
            break_even_section(result.break_even, currency),
            Section(
                "What differs", "", changes, f"Each plan is set beside {first}.", in_terminal=False
            ),
            _items(result.costs, first, drawn, currency, basis),
            _downtime(result.metrics, names),
            _metrics(result.metrics, currency),
            inputs_section(result.scenarios, result.notes, simulation_facts(run)),
        ],
    )


def _best_first(ranking: pd.DataFrame, basis: Basis) -> pd.DataFrame:
    return ranking.sort_values(["keeps_up", basis.name], ascending=[False, basis.sign > 0])


def _gap(row: pd.Series, basis: Basis) -> pd.Series:
    """A row's difference, with its error and interval, in what the plans are ranked by."""
    ends = ("", "_stderr", "_low", "_high")
    return pd.Series({f"difference{end}": row[f"{basis.prefix}difference{end}"] for end in ends})


def _lead(result: Comparison, rival: str, basis: Basis) -> pd.Series:
    """By how much the best plan beats the rival."""
    pair = (rival, result.cheapest) if basis.sign > 0 else (result.cheapest, rival)
    return _gap(result.pairs.loc[pair], basis)


def _verdict(result: Comparison, currency: str, basis: Basis) -> tuple[str, str]:
    """The cheapest is set against the first, and against the next best if that is another."""
    ranking, cheapest, first = result.ranking, result.cheapest, result.ranking.index[0]
    next_best = _best_first(ranking.drop(cheapest), basis).index[0]
    rival = first if first != cheapest and ranking["keeps_up"].iloc[0] else next_best
    if not ranking.loc[rival, "keeps_up"]:
        # Earlier releases counted only the services that were skipped.
        undone = ranking.get("work_undone_share", ranking["services_skipped_share"])
        only, behind = (
            (f"Only {cheapest}", rival) if ranking["keeps_up"].any() else ("No plan", cheapest)
        )
        return (
            f"{only} keeps up with its work.",
            f"{behind} leaves {undone[behind]:.0%} of it skipped or overdue, and work that is not "
            "done is no saving.",
        )
    gap, verb, best = _lead(result, rival, basis), basis.verb, basis.best
    difference, stderr = gap[["difference", "difference_stderr"]]
    if difference == 0:
        return (
            f"{cheapest} and {rival} {basis.plural_verb} the same.",
            f"No scenario that keeps up {verb} {basis.better}.",
        )
    amount = _amount(gap, currency, basis)
    if basis is not BY_VALUE and (whole := ranking.loc[rival, "cost_per_year"]):
        amount += f" ({percent(difference / whole, stderr / whole, digits=2)})"
    if not math.isfinite(stderr):
        advice = "This rests on only one lifetime; run more to rely on it."
        return f"{cheapest} {verb} {amount} {basis.better} than {rival}.", advice
    answer = f"{cheapest} is the {best}: it {verb} {amount} {basis.better} than {rival}."
    if gap["difference_low"] <= 0:
        answer = f"{cheapest} seems {best}, by {amount} against {rival}, but that may be noise."
    support = [_interval(gap, currency)]
    if next_best != rival:
        gap = _lead(result, next_best, basis)
        amount = _amount(gap, currency, basis)
        support += [f"The next best, {next_best}, {verb} {amount} {basis.worse} than {cheapest}."]
        support += [_interval(gap, currency)]
    own = ranking.loc[cheapest]
    support.append(
        f"{cheapest} is the {best} in {chance(own['chance_cheapest'])} of the lifetimes, and "
        f"the chance that it is the {best} on average is "
        f"{chance(own['chance_lowest_mean'], is_estimate=True)}."
    )
    if basis is BY_VALUE:
        support.append("The plans differ in length or size, so they go by net present value.")
    return answer, " ".join(support)


def _amount(gap: pd.Series, currency: str, basis: Basis) -> str:
    amount = money(currency, gap["difference"], gap["difference_stderr"])
    return amount if basis is BY_VALUE else f"{amount} {basis.period}"


def _interval(gap: pd.Series, currency: str) -> str:
    if not is_uncertain(stderr := gap["difference_stderr"], gap["difference"]):
        return "The difference is the same in every lifetime."
    low, high = (
        money(currency, gap["difference_low"], stderr),
        large(gap["difference_high"], stderr),
    )
    return f"The {CONFIDENCE:.0%} interval is {low} to {high}."


def _tiles(ranking: pd.DataFrame, metrics: pd.DataFrame, currency: str, basis: Basis) -> list[Tile]:
    size, unit = money_scale(currency, ranking[basis.name])
    tiles = []
    for name, row in _best_first(ranking, basis).head(_MOST_TILES).iterrows():
        level = brief(row[basis.name] / size, row[f"{basis.name}_stderr"] / size, digits=4)
        available = percent(*metrics.loc[(name, "availability_time"), ["mean", "stderr"]])
        tiles.append(
            Tile(name, level, f"{unit} {basis.period}", f"available {available} of the time")
        )
    return tiles


def _ranking(
    ranking: pd.DataFrame, amounts: pd.Series, drawn: list[str], currency: str, basis: Basis
) -> Section:
    first, noun = ranking.index[0], basis.noun if basis is BY_VALUE else "cost"
    chances = [
        (name, [Bar(share, chance(share), "" if keeps_up else "falls behind")])
        for name, share, keeps_up in ranking[["chance_cheapest", "keeps_up"]].itertuples()
    ]

    def gaps() -> list[Chart | None]:
        histograms = []
        for name in drawn:
            gap = amounts.loc[name] - amounts.loc[first]
            size, unit = money_scale(currency, [gap.abs().max()])
            title = f"{noun.capitalize()} of {name} less that of {first}, in each lifetime"
            histograms.append(charts.histogram(title, gap / size, f"{unit} {basis.period}"))
        return histograms

    bars = Bars(f"Chance of being the {basis.best}", "share of the lifetimes", chances)
    guide = (
        "A lifetime is one possible course of the farm's life, and every scenario ran the same "
        f"ones. Differences from {first} are therefore surer than the {noun}s themselves. "
    ) + (
        "A net present value is the discounted revenue less direct cost, less any capital cost."
        if basis is BY_VALUE
        else "Costs include lost revenue, and are not discounted."
    )
    table = _ranking_table(ranking, currency, basis)
    return Section(f"Which is {basis.best}", "", [table, on_page(bars), gaps], guide)


def _ranking_table(ranking: pd.DataFrame, currency: str, basis: Basis) -> Table:
    rows = [
        [
            name,
            figure(row[basis.name], row[f"{basis.name}_stderr"]),
            *(("", "") if name == ranking.index[0] else _difference(_gap(row, basis))),
            chance(row["chance_cheapest"]) if row["keeps_up"] else "falls behind",
        ]
        for name, row in ranking.iterrows()
    ]
    headers = [
        "",
        f"Value, {currency}" if basis is BY_VALUE else f"{currency} per year",
        "Difference",
        f"{CONFIDENCE:.0%} interval",
        "Best in" if basis is BY_VALUE else "Cheapest in",
    ]
    charges, note = ranking["undone_work_cost_per_year"], ""
    if charges.any():
        note = (
            f"These {'values' if basis is BY_VALUE else 'costs'} include a charge for skipped "
            "services and for jobs left open at the end: "
            f"at most {money(currency, charges.max())} a year, for {charges.idxmax()}."
        )
    return Table("", headers, rows, note=note)


def _difference(row: pd.Series) -> tuple[str, str]:
    mean, low, high = (
        signed(figure(row[f"difference{end}"], row["difference_stderr"]))
        for end in ("", "_low", "_high")
    )
    if not math.isfinite(row["difference_low"]):
        return mean, "–"
    return mean, "exact" if low == high else f"{low} to {high}"


def _items(
    costs: pd.DataFrame, first: str, drawn: list[str], currency: str, basis: Basis
) -> Section:
    moves = costs.drop("total", level="item")[["difference", "difference_stderr"]]
    size, unit = money_scale(currency, moves["difference"])
    blocks: list[Block | None] = []
    for name in drawn if len(moves) else ():
        own = moves.loc[name].sort_values("difference") / size
        felt = own[own["difference"].abs() > _LEAST_SHARE_DRAWN * own["difference"].abs().max()]
        bars = [
            (cost_name(item), [Bar(mean, change(mean, se), "", "accent" if mean > 0 else "main")])
            for item, mean, se in felt.itertuples()
        ]
        title = f"{name} against {first}"
        blocks.append(Bars(title, f"{unit} a year", bars, wide=len(drawn) == 1) if bars else None)
    rows = {item: (cost_name(item), "cost") for item in costs.index.unique("item")}
    table = _side_by_side(f"Cost, {currency} per year", costs, rows)
    guide = "The bars show the items that move most, and the table has them all."
    title = "What an average year costs" if basis is BY_VALUE else "Where the difference comes from"
    return Section(title, "", [on_page(*blocks), table], guide)


def _downtime(metrics: pd.DataFrame, names: list[str]) -> Section | None:
    """A cause that a plan cannot have is 0 in it."""
    labels = {cause.name: cause.label for cause in DOWNTIME_CAUSES.values()}
    hours, stderrs = (
        metrics[column].unstack("scenario").reindex(index=list(labels), columns=names).fillna(0)
        for column in ("mean", "stderr")
    )
    rows = [
        [labels[cause], *map(brief, hours.loc[cause], stderrs.loc[cause])]
        for cause in hours.index[hours.any(axis=1)]
    ]
    total = ["Total", *map(brief, hours.sum(), stderrs.sum())]
    table = Table("", ["Hours per turbine-year", *names], [*rows, total])
    return Section("Why turbines stand still", "", [table]) if rows else None


def _metrics(metrics: pd.DataFrame, currency: str) -> Section:
    present = metrics.index.unique("metric")
    names = [name for name in (*PLAN_METRICS, *_OTHER_METRICS) if name in present]
    rows = {name: (metric_label(name, currency), name) for name in names}
    return Section("Availability, energy and work", "", [_side_by_side("", metrics, rows)])


def _side_by_side(header: str, table: pd.DataFrame, rows: Mapping[str, tuple[str, str]]) -> Table:
    """The first scenario's levels and the others' differences. `rows` has labels and metrics."""
    plans = table.index.unique("scenario")

    def cell(plan: str, key: str, name: str) -> str:
        if (plan, key) not in table.index:
            return "–"
        row = table.loc[(plan, key)]
        if plan == plans[0] or math.isnan(row["difference"]):
            level = metric_figure(name, row["mean"], row["stderr"])
            return level if plan == plans[0] else f"is {level}"
        if metric(name).is_share:
            points = points_figure(row["difference"], row["difference_stderr"])
            return points if points == "0" else f"{points} points"
        return difference_figure(row["difference"], row["difference_stderr"])

    cells = [
        [label, *(cell(plan, key, name) for plan in plans)] for key, (label, name) in rows.items()
    ]
    note = f"The first figure is that of {plans[0]}. The others are differences ± a standard error."
    return Table("", [header, *plans], cells, note=note)
