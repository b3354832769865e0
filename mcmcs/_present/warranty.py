"""The section of a run's report on the warranty."""

import pandas as pd

from mcmcs._figures import chance, given, money, percent
from mcmcs._metrics import WARRANTY_METRICS
from mcmcs._present import charts
from mcmcs._present.blocks import Chart, Section, on_page
from mcmcs._present.metrics import metrics_table
from mcmcs._results.result import Result
from mcmcs._system import System

_LEAST_YEARS_DRAWN = 3


def warranty_section(result: Result, system: System) -> Section | None:
    if not any(farm.warranty for farm in system.listed_farms):
        return None
    table = metrics_table(
        result.metrics.loc[list(WARRANTY_METRICS)], system.scenario.economics.currency
    )
    if system.is_portfolio:
        finding = "Each farm is held to its own. These are means over the turbines under warranty."
        return Section("The warranties", finding, [table])
    chart = _breaches(result.by_year.iloc[: system.warranty_years])
    return Section("The warranty", _in_words(system, result.metrics), [on_page(chart, table)])


def _breaches(years: pd.DataFrame) -> Chart | None:
    name = "warranty_breach_chance"
    if len(years) < _LEAST_YEARS_DRAWN or not years[name].any():
        return None
    means, reach = 100 * years[name], 100 * 1.96 * years[f"{name}_stderr"]
    low, high = (means - reach).clip(lower=0), (means + reach).clip(upper=100)
    return charts.by_year("Chance of a breach in each year", means, low, high, "%", "95% interval")


def _in_words(system: System, metrics: pd.DataFrame) -> str:
    scenario, terms = system.scenario, system.scenario.warranty
    assert terms is not None
    years, means = system.warranty_years, metrics["mean"]
    text = (
        f"The warranty of {given(100 * terms.level)}% by {terms.basis} sees an availability of "
        f"{percent(*_estimate(metrics, 'warranty_availability'))}"
    )
    if means["warranty_excluded_share"] > 1e-9:
        excluded = _estimate(metrics, "warranty_excluded_share")
        text += f", after excluding losses of {percent(*excluded)}"
    if not means["warranty_breach_chance"]:
        return f"{text}. No simulated year breaches it."
    text += f". The chance of a breach is {chance(means['warranty_breach_chance'])} in a year"
    if years > 1:
        text += f", and {chance(means['warranty_any_breach_chance'])} over its {years} years"
    mean, stderr = (
        each * system.horizon.length_years / min(years, system.horizon.length_years)
        for each in _estimate(metrics, "warranty_damages_per_year")
    )
    if not mean:
        return f"{text}."
    damages = f"{money(scenario.economics.currency, mean, stderr)} in an average year of the term"
    if terms.side == "owner":
        return f"{text}. The owner receives {damages}, which is not taken off the total cost."
    besides = " beside the lost revenue" if means["cost_lost_revenue_per_year"] else ""
    return f"{text}. The contractor pays {damages}, which the total cost counts{besides}."


def _estimate(metrics: pd.DataFrame, name: str) -> tuple[float, float]:
    return float(metrics["mean"][name]), float(metrics["stderr"][name])
