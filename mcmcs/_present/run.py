"""The report of `mcmcs run`."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._figures import (
    PERCENTILE_ERROR,
    brief,
    change,
    figure,
    given,
    large,
    money,
    money_scale,
    percent,
    share_of,
)
from mcmcs._metrics import DOWNTIME_CAUSES, HEADLINE_METRICS, METRICS, Group
from mcmcs._present import charts
from mcmcs._present.blocks import Bar, Bars, Chart, Report, Section, Table, Tile, on_page
from mcmcs._present.budget import budget_in_words, budget_section, open_jobs_section
from mcmcs._present.defects import defects_section
from mcmcs._present.farms import farms_section
from mcmcs._present.inputs import inputs_section, simulation_facts
from mcmcs._present.metrics import cost_name, metrics_table
from mcmcs._present.periods import (
    bad_year,
    seasons_section,
    years_by_component_section,
    years_section,
)
from mcmcs._present.resources import logistics_section, spares_section
from mcmcs._present.warranty import warranty_section
from mcmcs._results.result import Result
from mcmcs._scenario.portfolio import mean_turbines
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.top_level import horizon_of
from mcmcs._system import resolve
from mcmcs._words import counted

_MOST_BARS = 10
_MOST_CREDITS = 3
_LEAST_FOR_A_RANGE = 10


def build_report(result: Result) -> Report:
    scenario, metrics, costs, run = result.scenario, result.metrics, result.costs, result.run
    system, lifetimes, currency = resolve(scenario), run["lifetimes"], scenario.economics.currency
    available, total = metrics.loc["availability_time"], costs.loc["total"]
    in_money, whole = partial(money, currency), "portfolio" if system.is_portfolio else "farm"
    answer = f"The turbines are available {_mean(available, percent)} of the time"
    ranges = f"availability is {_range(available, percent)}"
    if total["mean"] > 0:
        answer += f", and the {whole} costs {_mean(total, in_money)} a year to run"
        ranges += f" and the yearly cost is {currency} {_range(total, large)}"
    if (lost := costs.loc["lost_revenue"])["mean"] > 0:
        answer += f", counting {_mean(lost, large)} of lost revenue"
    support = f"In eight simulated lifetimes out of ten, {ranges}."
    support += bad_year(result)
    if len(result.budget) and result.budget["cash"].any():
        paid, spread = budget_in_words(result)
        answer, support = f"{paid} {answer}", f"{spread} {support}"
    if lifetimes < _LEAST_FOR_A_RANGE:
        support = f"This rests on only {counted(lifetimes, 'lifetime')}; run more to rely on it."
    if run["synthetic_weather"]:
        support += " The weather is synthetic, not a record of the site's."
    farms = f"{counted(len(system.listed_farms), 'farm')}, " * system.is_portfolio
    return Report(
        title=scenario.name,
        description=scenario.description,
        heading=f"{scenario.name}: {farms}{system.turbines:,} turbines × "
        f"{system.horizon.in_words}, {lifetimes:,} lifetimes, seed {run['seed']}\n"
        f"Weather: {run['weather']}",
        subject=f"Simulation of {counted(lifetimes, 'lifetime')}",
        answer=f"{answer}.",
        support=support,
        tiles=_tiles(scenario, metrics, total),
        sections=[
            farms_section(result, system),
            budget_section(result),
            open_jobs_section(result),
            _outcomes(result),
            years_section(result),
            years_by_component_section(result),
            warranty_section(result, system),
            _costs(scenario, metrics, costs, result.by_component),
            _downtime(metrics, result.by_component),
            _components(result.by_component.iloc[:-1], currency),
            defects_section(result, system),
            seasons_section(result, system),
            logistics_section(result, system),
            spares_section(result, system),
            _other_figures(metrics, currency),
            inputs_section({scenario.name: scenario}, result.notes, simulation_facts(run)),
        ],
    )


def _mean(row: pd.Series, written: Callable[[float, float], str]) -> str:
    return written(row["mean"], row["stderr"])


def _range(row: pd.Series, written: Callable[[float, float], str]) -> str:
    low, high = (written(row[key], PERCENTILE_ERROR * row["stderr"]) for key in ("p10", "p90"))
    return low if low == high else f"{low} to {high}"


def _tiles(scenario: Scenario, metrics: pd.DataFrame, total: pd.Series) -> list[Tile]:
    currency, turbines = scenario.economics.currency, mean_turbines(scenario)
    by_time, by_energy = metrics.loc["availability_time"], metrics.loc["availability_energy"]
    energy_gwh = metrics.loc["energy_mwh_per_turbine_year"] * turbines / 1000
    exceeded = brief(energy_gwh["p10"], PERCENTILE_ERROR * energy_gwh["stderr"], digits=4)
    tiles = [
        Tile("Availability", _mean(by_time, percent), "", f"{_mean(by_energy, percent)} by energy"),
        Tile(
            "Energy a year",
            brief(energy_gwh["mean"], energy_gwh["stderr"], digits=4),
            "GWh",
            f"P90, exceeded in 90% of lifetimes: {exceeded}\N{NO-BREAK SPACE}GWh",
        ),
    ]
    if total["mean"] > 0:
        size, unit = money_scale(currency, [total["mean"]])
        each = money(currency, total["mean"] / turbines, total["stderr"] / turbines)
        tiles.append(Tile("Cost a year", _mean(total / size, brief), unit, f"{each} a turbine"))
    if "lcoe_per_mwh" in metrics.index:
        lcoe = _mean(metrics.loc["lcoe_per_mwh"], brief)
        return [*tiles, Tile("Levelised cost", lcoe, f"{currency}/MWh", "capital included")]
    failures = _mean(metrics.loc["failures_per_turbine_year"], brief)
    return [*tiles, Tile("Failures a year", failures, "", "for each turbine")]


def _outcomes(result: Result) -> Section:
    scenario, metrics, currency = (
        result.scenario,
        result.metrics,
        result.scenario.economics.currency,
    )

    def histograms() -> list[Chart | None]:
        available = 100 * result.lifetimes["availability_time"]
        cost = result.lifetimes["cost_per_turbine_year"] * mean_turbines(scenario)
        size, unit = money_scale(currency, [cost.max()])
        return [
            charts.histogram("Availability", available, "% of the time"),
            charts.histogram("Total cost", cost / size, f"{unit} a year"),
        ]

    finding = ""
    if "share_from_rates" in metrics and metrics["share_from_rates"].notna().all():
        of_time, of_cost = metrics["share_from_rates"][
            ["availability_time", "cost_per_turbine_year"]
        ]
        finding = (
            f"Uncertainty about the failure rates makes {of_time:.0%} of the variance of "
            f"availability, and {of_cost:.0%} of that of cost."
        )
    guide = (
        f"A lifetime is one possible course of the farm's {horizon_of(scenario).in_words}. "
        "Each figure here is an average over a lifetime; single years vary more."
    )
    table = metrics_table(metrics[metrics.index.isin(HEADLINE_METRICS)], currency)
    return Section("The range of outcomes", finding, [histograms, table], guide)


def _other_figures(metrics: pd.DataFrame, currency: str) -> Section | None:
    others, means = (
        [name for name, each in METRICS.items() if each.group is Group.OTHER],
        metrics["mean"],
    )
    # That no service is done is the one 0 that matters.
    names = [name for name in others if means.get(name) or means.get(name.replace("_done", "_due"))]
    if not names:
        return None
    table = metrics_table(metrics.loc[names], currency)
    table = Table("", table.headers[:3], [row[:3] for row in table.rows])
    guide = "Those per year are for the whole farm. What never happens is left out."
    return Section("Other figures", "", [table], guide)


def _ranked(
    title: str,
    unit: str,
    means: pd.Series,
    stderrs: pd.Series,
    note: str = "",
    most: int = _MOST_BARS,
) -> Bars:
    ranked, total = means[means > 0].sort_values(ascending=False, kind="stable"), means.sum()
    shown = ranked if len(ranked) <= most + 1 else ranked.head(most)
    rows = [
        (name, [Bar(mean, brief(mean, stderrs[name]), share_of(mean, total))])
        for name, mean in shown.items()
    ]
    if len(rest := ranked.iloc[len(shown) :]):
        # The sum of the standard errors bounds the sum's, however they are correlated.
        text = brief(rest.sum(), stderrs[rest.index].sum())
        others = Bar(rest.sum(), text, share_of(rest.sum(), total), "pale")
        rows.append((f"{len(rest)} others", [others]))
    for name, credit in means[means < 0].nsmallest(_MOST_CREDITS).items():
        rows.append((name, [Bar(credit, change(credit, stderrs[name]), tone="accent")]))
    return Bars(title, unit, rows, note)


def _costs(
    scenario: Scenario, metrics: pd.DataFrame, costs: pd.DataFrame, components: pd.DataFrame
) -> Section | None:
    currency, rate = scenario.economics.currency, scenario.economics.discount_rate
    items, total = costs.drop("total").rename(index=cost_name), costs.loc["total", "mean"]
    if not total > 0:
        return None
    size, unit = money_scale(currency, items["mean"])
    largest = items["mean"].idxmax()
    own, farm_wide = components.iloc[:-1] / size, components["cost_per_year"].iloc[-1]
    by_component = _ranked(
        "By component, with its lost revenue",
        f"{unit} a year",
        *(own["cost_per_year"], own["cost_per_year_stderr"]),
        f"Without {money(currency, farm_wide, components['cost_per_year_stderr'].iloc[-1])} a year "
        "that belongs to the farm as a whole."
        if farm_wide
        else "",
    )
    finding = (
        f"The largest item is “{largest}”, at {share_of(items['mean'].max(), total)} of the "
        "total. These costs are not discounted."
    )
    if rate and "present_value" in metrics.index:
        value = _mean(metrics.loc["present_value"], partial(money, currency))
        finding += (
            f" Discounted at {given(100 * rate)}% a year, the whole run's costs have a present "
            f"value of {value}."
        )
    if rate and "net_present_value" in metrics.index and metrics.loc["revenue_per_year", "mean"]:
        value = _mean(metrics.loc["net_present_value"], partial(money, currency))
        capital = "with" if "lcoe_per_mwh" in metrics.index else "without"
        finding += f" The farm's net present value, {capital} its capital cost, is {value}."
    return Section(
        "Where the money goes",
        finding,
        [
            _ranked(
                "By item",
                f"{unit} a year",
                items["mean"] / size,
                items["stderr"] / size,
                most=len(items),
            ),
            on_page(by_component if by_component.rows else None),
        ],
    )


def _components(components: pd.DataFrame, currency: str) -> Section:
    headers = {
        "failures_per_year": "Failures a year",
        "downtime_hours_per_turbine_year": "Hours per turbine-year",
        "cost_per_year": f"{currency} a year",
    }
    shown = components.sort_values(list(headers)[::-1], ascending=False).head(_MOST_BARS)
    columns = {
        header: list(map(figure, shown[name], shown[f"{name}_stderr"]))
        for name, header in headers.items()
    }
    title = "Components" if len(shown) == len(components) else "Costliest components"
    return Section(title, "", [Table.of("", {"": list(shown.index), **columns})])


def _downtime(metrics: pd.DataFrame, components: pd.DataFrame) -> Section | None:
    keys = {cause.name: cause.label for cause in DOWNTIME_CAUSES.values()}
    causes = metrics[metrics.index.isin(keys)].rename(index=keys)
    column, unit = "downtime_hours_per_turbine_year", "hours per turbine-year"
    hours, available = components[column], metrics.loc["availability_time"]
    if not hours.sum() > 0:
        return None
    finding = (
        f"A turbine stands still for {brief(hours.sum(), available['stderr'] * HOURS_PER_YEAR)} "
        f"hours a year. The largest share, {share_of(hours.max(), hours.sum())}, comes from "
        f"{hours.idxmax()}."
    )
    by_cause = _ranked("By cause", unit, causes["mean"], causes["stderr"])
    if len(by_cause.rows) > 1:
        name, (bar,) = by_cause.rows[0]
        finding += f" By cause, the largest is “{name}”, at {bar.detail}."
    return Section(
        "Why turbines stand still",
        finding,
        [
            by_cause if len(by_cause.rows) > 1 else None,
            on_page(_ranked("By component", unit, hours, components[f"{column}_stderr"])),
        ],
    )
