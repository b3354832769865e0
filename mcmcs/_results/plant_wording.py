"""What a run found about the port and the warranty, in words, for the terminal and the report."""

from typing import TYPE_CHECKING

from mcmcs._results.wording import brief, chance, given, money, percent
from mcmcs._scenario.schema import Scenario
from mcmcs._words import counted

if TYPE_CHECKING:
    import pandas as pd


def port_in_words(scenario: Scenario, metrics: "pd.DataFrame") -> str:
    if scenario.port is None or "port_calls_per_year" not in metrics.index:
        return ""
    calls = _estimate(metrics, "port_calls_per_year")
    in_use = percent(*_estimate(metrics, "berth_utilisation"))
    return (
        f"Tugs bring {brief(*calls)} turbines a year to port, where they take {in_use} of the time "
        f"of {counted(scenario.port.berths, 'berth')}."
    )


def warranty_in_words(scenario: Scenario, metrics: "pd.DataFrame") -> str:
    if (terms := scenario.warranty) is None:
        return ""
    years, means = min(terms.years or scenario.farm.years, scenario.farm.years), metrics["mean"]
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
        each * scenario.farm.years / years
        for each in _estimate(metrics, "warranty_damages_per_year")
    )
    if not mean:
        return f"{text}."
    damages = f"{money(scenario.economics.currency, mean, stderr)} in an average year of the term"
    if terms.side == "owner":
        return f"{text}. The owner receives {damages}, which is not taken off the total cost."
    besides = " beside the lost revenue" if means["cost_lost_revenue_per_year"] else ""
    return f"{text}. The contractor pays {damages}, which the total cost counts{besides}."


def _estimate(metrics: "pd.DataFrame", name: str) -> tuple[float, float]:
    return float(metrics["mean"][name]), float(metrics["stderr"][name])
