"""The keys in which scenarios differ, and those that make one cheaper without a better plan."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from mcmcs._inputs.scenarios.loading import scenario_data
from mcmcs._results.layout import WORDS_ONLY
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.start import start_values
from mcmcs._studies.ranking.basis import BY_VALUE, Basis
from mcmcs._system import System

_OTHER_STARTS = dict.fromkeys(
    (f"start.{key}" for key in ("date", "year_of_life", "open_jobs", "stock", "forecast")),
    "a farm that starts better off does better under any plan",
)
_NOT_LIKE_FOR_LIKE = {
    **_OTHER_STARTS,
    "farm.turbines": "a smaller farm costs less because it makes less",
    "turbine.": "a turbine that makes less also loses less revenue",
    "weather.": "a site with less wind also loses less revenue",
    "economics.price": "a lower price makes the same downtime look cheaper",
    "economics.cost_escalation": "costs that rise more slowly are lower under any plan",
    "crews.dispatch": "half-hourly dispatch gets more work out of the same crews",
    "warranty": "easier terms lower the damages and do nothing for the farm",
    "farm.years": "the opening stock and ageing weigh differently over another life",
}
_NOT_OF_LIKE_VALUE = {
    **_OTHER_STARTS,
    "weather.": "a site with more wind earns more under any plan",
    "economics.price": "a higher price earns more under any plan",
    "economics.discount_rate": "a lower rate makes the same earnings worth more",
    **{
        key: _NOT_LIKE_FOR_LIKE[key]
        for key in ("economics.cost_escalation", "crews.dispatch", "warranty")
    },
}


def changed_keys(scenarios: Iterable[Scenario]) -> dict[str, list[Any]]:
    """Each scenario's value of every key on which they differ; None where it lacks the key."""
    data = list(map(scenario_data, scenarios))
    for each in data:
        for farm in (each, *each.get("farms", {}).values()):
            if farm.get("layout"):
                farm["layout"] = {node.pop("id"): node for node in farm["layout"]["nodes"]}
            if farm.get("start"):
                farm["start"] = start_values(farm["start"])
    return {
        key: values for key, values in _differing(data, "") if key not in (*WORDS_ONLY, "version")
    }


def not_like_for_like(systems: Sequence[System], basis: Basis) -> list[str]:
    changed = changed_keys(each.scenario for each in systems)
    if any(each.is_portfolio for each in systems):
        changed = _changed_at_farms(systems)
    warnings = [
        f"{key}: differs between the scenarios, so the {basis.best} need not have the best plan: "
        f"{why}."
        for start, why in (_NOT_OF_LIKE_VALUE if basis is BY_VALUE else _NOT_LIKE_FOR_LIKE).items()
        if (key := next((key for key in changed if key.startswith(start)), None))
    ]
    if "start" in changed:
        warnings.append("start: only some of the scenarios have it; give every plan the same.")
    if basis is BY_VALUE:
        warnings += _free_by_omission(systems)
    return warnings


def _changed_at_farms(systems: Sequence[System]) -> dict[str, list[Any]]:
    """Between the farms of one name, or else between the first of each."""
    by_name = [{farm.seat.name: farm.scenario for farm in each.listed_farms} for each in systems]
    if any(own.keys() != by_name[0].keys() for own in by_name):
        changed = changed_keys(each.listed_farms[0].scenario for each in systems)
        sizes = [each.turbines for each in systems]
        changed.pop("farm.turbines", None)
        return changed | ({"farm.turbines": sizes} if len(set(sizes)) > 1 else {})
    return {k: v for n in by_name[0] for k, v in changed_keys(own[n] for own in by_name).items()}


def _free_by_omission(systems: Sequence[System]) -> Iterator[str]:
    """What lets a larger farm or a longer life gain value at no cost."""
    has_capital = {bool(farm.capital_cost) for each in systems for farm in each.listed_farms}
    sizes = {(each.turbines, each.capacity_kw) for each in systems}
    if len(sizes) > 1 and not all(each.is_whole_life for each in systems):
        yield (
            "start: no capital is charged for part of a life, so the larger plan's added "
            "turbines are free. Take their price off its net present value."
        )
    elif False in has_capital and (len(sizes) > 1 or True in has_capital):
        yield (
            "economics.capital_cost_per_kw: is missing from a plan, so its turbines are free, "
            "which raises its net present value. Give it for every plan."
        )
    if len({each.years for each in systems}) == 1:
        return
    if not all(each.scenario.economics.discount_rate for each in systems):
        yield (
            "economics.discount_rate: is 0 or missing, so the last years of a longer life count "
            "as much as the first. Give it for every plan."
        )
    longest = max(systems, key=lambda each: each.years)
    if not any(repair.changes_with_age for farm in longest.listed_farms for repair in farm.repairs):
        yield (
            "farm.years: differs between the scenarios, but nothing wears out, so the added years "
            "are as good as new. Give a rate_factor_from_year, or lives."
        )


def _differing(values: list[Any], key: str) -> Iterator[tuple[str, list[Any]]]:
    if all(value == values[0] for value in values):
        return
    if not all(isinstance(value, Mapping) for value in values):
        yield key, values
        return
    for step in dict.fromkeys(step for value in values for step in value):
        yield from _differing([value.get(step) for value in values], f"{key}.{step}".lstrip("."))
