"""Put what the logs tell of each component into a scenario's data, and leave the rest alone."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._errors import InputError
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.logs.vocabulary import component_name, group_of
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.fit.estimation.downtimes import downtime_sample, empirical, scenario_downtimes
from mcmcs._studies.fit.records import Records
from mcmcs._words import listed

# Jeffreys' estimate of the mean of a Poisson count that came out as 0.
_FAILURES_MISSED_BY_CHANCE = 0.5
_LISTED = 6
# Assumed: more than farms differ by, and less than resets outnumber replacements by.
_SUSPECT_RISE = 3


@dataclass
class Matches:
    """Which of the scenario's components belong to which of the logs'."""

    members: dict[str, list[str]] = field(default_factory=dict)
    """By logged component: the scenario's components that make it up."""
    shares: dict[str, tuple[str, float]] = field(default_factory=dict)
    """Those with a fitted rate: the logged component, and the share of its rate."""
    timed_by_log: list[str] = field(default_factory=list)
    """Those whose downtimes are the logged ones."""


def match_components(
    logged: tuple[str, ...],
    base: Scenario,
    base_rates: Mapping[str, float],
    ageing: Collection[str],
    remarks: Remarks,
) -> Matches:
    """By name; else by a word of the name, as `pitch` in `pitch_minor`; else by RDS-PP group.

    `ageing` are the logged components that have a fitted life.
    """
    modes = base.failure_modes()
    by_name = {component_name(name): name for name in modes}
    matches = Matches({name: [by_name[name]] for name in logged if name in by_name})
    taken = {names[0] for names in matches.members.values()}
    free = [name for name, rate in base_rates.items() if rate and name not in taken]
    groups = dict(zip(free, group_of(free), strict=True))
    others = [name for name in logged if name not in by_name]
    guessed: dict[str, list[str]] = {}
    for name in free:
        words = f"_{component_name(name)}_"
        named = sorted((other for other in others if f"_{other}_" in words), key=len)
        if found := named[-1] if named else groups[name] if groups[name] in others else None:
            guessed.setdefault(found, []).append(name)
    if guessed:
        pairs = [f"{name} for {' + '.join(names)}" for name, names in guessed.items()]
        remarks.warn(
            f"By their names, took the log's {'; '.join(pairs)} of {base.name}. Where several "
            "share a rate, the base gives their proportions and durations. A --map can name the "
            "base's component for each sort of row."
        )
    matches.members |= guessed
    for name in logged:
        own = f"{name}_failure" if name in base.services else name
        members = matches.members.setdefault(name, [own])
        is_of_asset = members[0] in modes and members[0] not in base.components
        if name in ageing and (len(members) > 1 or is_of_asset):
            raise InputError(
                f"--life {name}: stands for {listed(members)} of {base.name}, but a life is of one "
                "component of a turbine. Name that component for its rows in a --map."
            )
        if len(members) > 1:
            total = sum(base_rates[member] for member in members)
            matches.shares |= {member: (name, base_rates[member] / total) for member in members}
        elif members[0] in base_rates or members[0] not in modes or name in ageing:
            matches.shares[members[0]] = (name, 1)
        else:
            why = f"its life is fitted only with --life {name}"
            if is_of_asset:
                why = "a log of turbine stops cannot tell a shared asset's rate"
            remarks.warn(
                f"{members[0]} keeps the values of {base.name}: {why}. Compare them in the check."
            )
    return matches


def remark_on_parts_taken(
    base: Scenario,
    base_rates: Mapping[str, float],
    matches: Matches,
    rates: pd.Series,
    remarks: Remarks,
) -> None:
    """A log counts resets too, but in the scenario every failure takes its part from the store."""
    users = base.part_users()
    stocked = {name for part in base.stock_rules() for name in users.get(part, ())}
    risen = [
        f"{name} ({share * rates[logged]:.3g} a year, from {base_rates[name]:.3g})"
        for name, (logged, share) in matches.shares.items()
        if name in stocked and 0 < _SUSPECT_RISE * base_rates.get(name, 0) < share * rates[logged]
    ]
    if risen:
        remarks.warn(
            f"Every failure of {listed(risen, _LISTED)} takes a part from the store, and the logs "
            "give many more of them than the base does. If most need no part, the store will be "
            "far too large: give those another component in a --map."
        )


def put_rates(components: dict[str, Any], matches: Matches, rates: Mapping[str, Any]) -> None:
    for name, (logged, share) in matches.shares.items():
        components.setdefault(name, {})["rate_per_year"] = scaled(rates[logged], share)


def put_steady_life(component: dict[str, Any], rate_per_year: float) -> None:
    """A life that fails at this rate at every age. Unlike a rate, it allows `preventive`."""
    del component["rate_per_year"]
    life = {key: value for key, value in component.get("life", {}).items() if key != "wind_factor"}
    component["life"] = life | {"shape": 1, "scale_days": max(DAYS_PER_YEAR / rate_per_year, 1)}


def put_downtimes(
    components: dict[str, Any],
    matches: Matches,
    records: Records,
    given_hours: float | None,
    remarks: Remarks,
) -> None:
    """A logged downtime includes every wait, so it replaces `waits`, but never `work`."""
    downtimes, borrowed = scenario_downtimes(records.failures), []
    for name, (logged, _) in matches.shares.items():
        component = components[name]
        if "work" in component or len(matches.members[logged]) > 1:
            continue
        if logged in downtimes:
            component["downtime_hours"] = downtimes[logged]
            component.pop("waits", None)
            matches.timed_by_log.append(name)
        elif "downtime_hours" in component:
            continue
        elif given_hours is None and downtimes:
            component["downtime_hours"] = empirical(downtime_sample(records.failures, logged))
            borrowed.append(name)
        else:
            component["downtime_hours"] = given_hours or 0
    if borrowed:
        remarks.warn(
            f"No failure of {listed(borrowed)} has an end: it takes the others' downtimes."
        )


def lower_unseen_rates(
    components: dict[str, Any], unseen: Mapping[str, float], records: Records, remarks: Remarks
) -> None:
    """Cap the base's rates of components that never failed, so that having no failure is plausible.

    A rare component keeps its rate, since a short log says nothing of it. Together they may be
    expected to fail as often as there are components that failed just once (Good–Turing).
    """
    counts, rates = records.counts, np.sort(list(unseen.values()))
    room = (_FAILURES_MISSED_BY_CHANCE + (counts.totals == 1).sum()) / counts.years
    cap = np.inf
    if rates.sum() > room:
        caps = (room - (rates.cumsum() - rates)) / np.arange(len(rates), 0, -1)
        cap = caps[(caps < rates).argmax()]
    lowered = [name for name, rate in unseen.items() if rate > cap]
    for name in lowered:
        rate = components[name]["rate_per_year"]
        components[name]["rate_per_year"] = scaled(rate, cap / unseen[name])
    if kept := [name for name in unseen if name not in lowered]:
        remarks.note(
            f"Not in the logs, and rare enough to keep their rates: {listed(kept, _LISTED)}."
        )
    if lowered:
        missing = sum(unseen[name] for name in lowered)
        remarks.warn(
            f"The logs have no failure of {listed(lowered, _LISTED)}, where the base's rates would "
            f"give {missing * counts.years:.3g}. Their rates are lowered from {missing:.3g} to "
            f"{cap * len(lowered):.3g} a year in all. If the logs call them something else, give "
            "a --map; if the logs leave them out, use --set components.NAME.rate_per_year=RATE."
        )


def scaled(value: Any, factor: float) -> Any:
    """A rate, or a logged downtime, in any of its forms."""
    if factor == 1:
        return value
    if isinstance(value, dict):
        return value | {
            key: scaled(value[key], factor) for key in value.keys() & {"values", "sample"}
        }
    if isinstance(value, list):
        return [scaled(each, factor) for each in value]
    return float(f"{value * factor:.4g}")
