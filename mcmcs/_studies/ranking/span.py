"""The span over which plans for a running farm are ranked.

A run of a year or less would reward a plan for all that it leaves until afterwards: repairs,
preventive work and orders. So the plans are simulated for long enough to bear what follows.
"""

from collections.abc import Sequence
from typing import Any

from mcmcs._inputs.scenarios.loading import load, scenario_data
from mcmcs._scenario.portfolio import Portfolio
from mcmcs._scenario.schema import Scenario
from mcmcs._system import System
from mcmcs._words import counted

LEAST_YEARS = 10


def as_ranked(system: System, first: System, keeps_years: bool = False) -> Scenario:
    """A part that `start.stock` leaves out has the same stock in each plan as in the first.

    Args:
        keeps_years: The plans differ in `farm.years`, so each is the rest of a life.
    """
    scenario, start = system.scenario, system.scenario.start
    if system.is_whole_life:
        return scenario
    if system.is_portfolio:
        return _portfolio_as_ranked(system, first, keeps_years)
    years = scenario.farm.years if keeps_years else max(system.years, LEAST_YEARS)
    years = (start.years_left if start else None) or years
    changes: dict[str, Any] = {}
    if start:
        changes["start"] = start.model_copy(update={"stock": _stock(system, first)})
    farm = {"years": years, "months": None if start else 12 * years}
    return scenario.model_copy(update=changes | {"farm": scenario.farm.model_copy(update=farm)})


def _portfolio_as_ranked(system: System, first: System, keeps_years: bool) -> Scenario:
    data, rivals = scenario_data(system.scenario), {each.seat.name: each for each in first.farms}
    for farm in system.farms:
        ranked, entry = (
            as_ranked(farm, rivals.get(farm.seat.name, farm), keeps_years),
            data["farms"][farm.seat.name],
        )
        entry |= {"years": ranked.farm.years, "months": ranked.farm.months}
        if ranked.start:
            entry["start"] = (entry.get("start") or {}) | {"stock": ranked.start.stock}
    if system.scenario.start and system.stocked:
        data["start"] = (data.get("start") or {}) | {"stock": _stock(system, first)}
    return load(data)


def _stock(system: System, first: System) -> dict[str, int]:
    stock = {p: first.stock_on_hand.get(p, 0) for p in system.stocked}
    return stock | {p: system.stock_on_hand[p] for p in system.stocked if _is_stated(system, p)}


def with_span_of(given: Scenario, ranked: Scenario) -> Scenario:
    """With the years and months that it had before `as_ranked`."""
    if not isinstance(given, Portfolio):
        return ranked.model_copy(update={"farm": given.farm})
    data = scenario_data(ranked)
    for name, member in given.farms.items():
        data["farms"][name] |= member.scenario.farm.model_dump(include={"years", "months"})
    return load(data)


def differ_in_years(scenarios: Sequence[Scenario]) -> bool:
    return len({each.farm.years for each in scenarios if not each.farm.months}) > 1


def notes_on_span(given: System, ranked: System) -> list[str]:
    if given.horizon == ranked.horizon:
        return []
    start = given.scenario.start
    why = "which is start.years_left"
    if not (start and start.years_left):
        why = (
            f"since {counted(given.horizon.months, 'month')} would reward putting work off and "
            "running the store down. If the farm closes sooner, give start.years_left"
        )
    return [f"The figures are of {ranked.horizon.in_words}, {why}."]


def _is_stated(system: System, part: str) -> bool:
    start = system.scenario.start
    is_listed = start is not None and part in start.stock
    return is_listed or system.stocked[part].given.opening_stock is not None
