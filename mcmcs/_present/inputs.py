"""The closing section of every report: what went in, and what was assumed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mcmcs._figures import brief, given, span
from mcmcs._present.blocks import Block, Facts, Listing, Points, Section, Table
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.values import RateBins, RateCurve
from mcmcs._system import Repair, System, Transport, resolve
from mcmcs._system.durations import mean_hours_by_case
from mcmcs._system.rates import mean_life_days
from mcmcs._words import counted, listed

_MOST_MODES = 80
_MOST_PLANS_ABREAST = 4


def inputs_section(
    plans: Mapping[str, Scenario], notes: Sequence[str], method: Mapping[str, str]
) -> Section:
    """What several plans have in common is shown once."""

    def titled(title: str, name: str) -> str:
        return f"{title}: {name}" if len(plans) > 1 else title

    def blocks() -> list[Block | None]:
        systems = {
            ": ".join(filter(None, [name * (len(plans) > 1), farm.seat.name])) or name: farm
            for name, scenario in plans.items()
            for farm in resolve(scenario).listed_farms
        }
        assumed = list(dict.fromkeys(text for plan in plans.values() for text in plan.assumptions))
        modes: dict[Table, list[str]] = {}
        for name, system in systems.items():
            modes.setdefault(_failure_modes(system), []).append(name)
        return [
            Points("Assumed", assumed) if assumed else None,
            Points("Notes", notes) if notes else None,
            *_farms(
                {name: _farm_facts(system) for name, system in systems.items()},
                "plan" if len(plans) > 1 else "farm",
            ),
            Facts("The method", dict(method)),
            *(
                replace(table, title=f"{table.title}: {listed(names)}") if len(modes) > 1 else table
                for table, names in modes.items()
                if table.rows
            ),
            *(Listing(titled("The whole scenario", name), plan) for name, plan in plans.items()),
        ]

    guide = "The results are only as good as these."
    return Section("Inputs and assumptions", "", [blocks], guide, in_terminal=False)


def _farms(facts: Mapping[str, Mapping[str, str]], each_is: str) -> Iterator[Block]:
    labels = dict.fromkeys(label for own in facts.values() for label in own)
    values = {label: [own.get(label, "None") for own in facts.values()] for label in labels}
    differing = {label: each for label, each in values.items() if len(set(each)) > 1}
    names = list(facts)
    for first in range(0, len(names) * bool(differing), _MOST_PLANS_ABREAST):
        shown = slice(first, first + _MOST_PLANS_ABREAST)
        rows = [[label, *each[shown]] for label, each in differing.items()]
        yield Table(
            f"The {each_is}s", ["", *names[shown]], rows, text_columns=1 + len(names[shown])
        )
    common = {label: each[0] for label, each in values.items() if label not in differing}
    yield Facts(f"In every {each_is}" if names[1:] else "The farm", common)


def simulation_facts(run: Mapping[str, Any]) -> dict[str, str]:
    return {
        "Lifetimes": f"{run['lifetimes']:,}, from seed {run['seed']}",
        "Weather": run["weather"],
        "Digits": "They stop at the standard error or sooner. That error is the simulation's own, "
        "and leaves out errors in the inputs.",
    }


def _farm_facts(system: System) -> dict[str, str]:
    scenario = system.scenario
    farm, economics, currency = scenario.farm, scenario.economics, scenario.economics.currency
    facts = {
        "Turbines": f"{farm.turbines:,} of {given(scenario.turbine.rated_power_kw / 1000)} MW",
        "Life" if system.is_whole_life else "Run": system.horizon.in_words,
        "Price of energy": f"{currency} {_price(system)}",
    }
    if system.seat.shared:
        facts["Shares"] = listed(system.seat.shared)
    if start := scenario.start:
        jobs = counted(len(start.open_jobs), "open job")
        facts["Start"] = f"In year {start.year_of_life} of its life, with {jobs}"
    if economics.cost_escalation_per_year:
        facts["Rise of costs"] = f"{given(100 * economics.cost_escalation_per_year)}% a year"
    if economics.capital_cost_per_kw:
        facts["Capital cost"] = f"{currency} {given(economics.capital_cost_per_kw)} per kW"
    if economics.capital_cost_per_kw or economics.discount_rate:
        facts["Discount rate"] = f"{given(100 * economics.discount_rate)}% a year"
    if any(kind.work for kind in system.kinds):
        pool = system.pool
        facts["Crews"] = (
            f"{span(pool.crews)}, each of {counted(pool.given.size, 'technician')}, in shifts of "
            f"{given(pool.shift.hours)} hours"
        )
        if turn := pool.given.rotation:
            facts["Crews"] += f", {turn.on_days} days on and {turn.off_days} off"
    for craft in system.crafts:
        label = "Helicopter" if craft is system.helicopter else f"Vessel {craft.name}"
        facts[label] = _craft(craft, currency)
    if system.stocked:
        facts["Parts in stock"] = listed(system.stocked)
    if port := scenario.port:
        facts["Port"] = f"{counted(port.berths, 'berth')}, {given(port.tow_hours)} hours' tow away"
    if scenario.layout:
        cables = sum(node.cable is not None for node in scenario.layout.nodes)
        facts["Layout"] = (
            f"{counted(len(scenario.layout.nodes), 'node')}, {counted(cables, 'cable')}"
        )
    if terms := scenario.warranty:
        facts["Warranty"] = f"{given(100 * terms.level)}% by {terms.basis}, for the {terms.side}"
    if scenario.assets:
        facts["Shared assets"] = ", ".join(scenario.assets)
    if scenario.services:
        facts["Services"] = ", ".join(scenario.services)
    return facts


def _craft(craft: Transport, currency: str) -> str:
    hire = f"on charters of {counted(craft.charter.days, 'day')}" if craft.charter else "on hire"
    terms = [f"{span(craft.open_counts)} {hire} at {currency} {span(craft.day_rates)} a day"]
    if (waves := craft.limits.wave_height_m) is not None:
        terms.append(f"waves up to {given(waves)} m")
    if (wind := craft.limits.wind_m_per_s) is not None:
        terms.append(f"wind up to {given(wind)} m/s")
    if craft.limits.wave_height_by_period:
        terms.append("a wave limit that depends on the period")
    if craft.limits.visibility_km:
        terms.append(f"visibility from {given(craft.limits.visibility_km)} km")
    if craft.mother:
        terms.append(f"carried by {craft.mother.name}")
    elif craft.passage_hours:
        terms.append(f"{craft.passage_hours:.2g} hours from its base")
    if calls := len(craft.port_calls.days) * (not craft.mother):
        terms.append(f"{counted(calls, 'port call')} a year")
    return ", ".join(terms)


def _price(system: System) -> str:
    if not system.scenario.economics.price_varies:
        return f"{given(system.mean_price_per_mwh)} per MWh"
    mean = brief(system.mean_price_per_mwh)
    return f"{span(system.prices_per_mwh.flat)} per MWh, and {mean} on average"


def _failure_modes(system: System) -> Table:
    rows = tuple(
        (each.name, _rate(each), span(mean_hours_by_case(each.hours)), given(each.parts_cost))
        for each in system.repairs[:_MOST_MODES]
    )
    headers = (
        "Component",
        "Failures a year",
        "Mean hours",
        f"Parts, {system.scenario.economics.currency}",
    )
    note = (
        "Rates are for one running turbine or unit. Hours are hands-on work where crews do it, and "
        "otherwise downtime. A range runs over the wind speeds or the seasons."
    )
    if len(system.repairs) > len(rows):
        note += f" These are the first {len(rows)} of {len(system.repairs):,}."
    return Table("Failure modes", headers, rows, note=note)


def _rate(repair: Repair) -> str:
    factors = list(repair.rate_factors)
    factor = "" if set(factors) == {1} else f", × {span(factors)} by year"
    if life := repair.given.life:
        return f"mean life {brief(mean_life_days(life))} days{factor}"
    rate = repair.given.rate_per_year or 0
    return span(rate.values if isinstance(rate, RateBins | RateCurve) else [rate]) + factor
