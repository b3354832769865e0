"""From what the user asks to tune, and within which bounds, to the free decisions."""

import difflib
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from mcmcs._engine.model import Model
from mcmcs._errors import InputError
from mcmcs._studies.optimise.decisions import PERIODS, Decision, coarsest_period, offered
from mcmcs._studies.optimise.exclusions import at_every_farm, least_hires, unpriced, without_effect
from mcmcs._words import listed

Bounds = Mapping[str, tuple[float | None, float | None]]

_MOST_CHOICES = 12


def free_decisions(
    model: Model,
    tune: str | Iterable[str] | None,
    bounds: Bounds | None,
    constant_stock: bool = False,
) -> tuple[list[Decision], list[str]]:
    """The decisions, and notes on those left alone. A longer name overrules a shorter one.

    With `constant_stock`, stock is constant unless it is asked to vary.
    """
    usual = {decision.name: decision for decision in offered(model, {})}
    if not usual:
        raise InputError(
            f"{model.system.scenario.name}: has nothing to tune; add spares, crews or maintenance"
        )
    bounds = dict(bounds or {})
    requests = [tune] if isinstance(tune, str) else list(tune or ())
    chosen = _requested(requests, usual) if requests else dict.fromkeys(usual, "")
    bounded = {key: _bounded(key, usual) for key in sorted(bounds, key=len)}
    in_full = {request.partition("=")[0].strip() for request in requests} | bounds.keys()
    any_bounded = {name for names in bounded.values() for name in names}
    in_full = {name for name in usual if in_full & _aliases(name)}
    for name in (name for name in usual if name.endswith("maintenance.age_reduction")):
        if name not in in_full:  # It is as often a fact as a choice.
            chosen.pop(name, None)
    system, excluded = model.system, defaultdict[str, list[str]](list)
    free = at_every_farm(system, unpriced)
    for reason, names in (
        *without_effect(system),
        ("more would cost nothing", set() if requests else free - any_bounded),
        (
            "a charter that is extended has them only as its least hire",
            at_every_farm(system, least_hires) - in_full,
        ),
    ):
        for name in [name for name in chosen if name in names]:
            excluded[reason].append(name)
            del chosen[name]
    notes = [f"Left alone, since {why}: {listed(names)}." for why, names in excluded.items()]
    if not chosen:
        raise InputError(f"{system.scenario.name}: has nothing to tune. {' '.join(notes)}".strip())
    for name, period in chosen.items():
        if constant_stock and not period and name.startswith("stock."):
            chosen[name] = "constant"
    periods = {name: period for name, period in chosen.items() if period}
    decisions = [decision for decision in offered(model, periods) if decision.name in chosen]
    for key, names in bounded.items():
        if not names & chosen.keys():
            raise InputError(f"bounds: {key} is not being tuned; tune it, or leave its bounds out")
        decisions = [_within(d, key, bounds[key]) if d.name in names else d for d in decisions]
    return decisions, notes


def nothing_free(model: Model) -> list[Decision]:
    """The crews, held as they are, for a search that has only arrangements to tune."""
    first = next(each for each in offered(model, {}) if each.field == "crews")
    counts = np.asarray(model.policy.crews)[:, *first.index[1:]].tolist()
    period = coarsest_period(model.system.scenario, np.array(counts))
    crews = (each for each in offered(model, {first.name: period}) if each.name == first.name)
    return [replace(each, bounds=(counts[each.months[0]],) * 2) for each in crews]


def _requested(requests: list[str], usual: Mapping[str, Decision]) -> dict[str, str]:
    chosen: dict[str, str] = {}
    pairs = [request.partition("=")[::2] for request in requests]
    for key, period in sorted(pairs, key=lambda pair: len(pair[0])):
        key, period = key.strip(), period.strip().lower()
        matches = _matching("tune", key, list(usual))
        if period and not any(usual[name].months for name in matches):
            raise InputError(f"tune: {key} is the same all year; leave out '={period}'")
        if period and period not in PERIODS:
            raise InputError(f"tune: {key} can be {', '.join(PERIODS)}; found '{period}'")
        chosen |= dict.fromkeys(matches, period)
    return chosen


def _bounded(key: str, usual: Mapping[str, Decision]) -> set[str]:
    """Bounds on vessels are on how many there are, and not on the days of their charters."""
    matches = _matching("bounds", key, list(usual))
    names = {name for name in matches if not usual[name].charter or key in _aliases(name)}
    if not names:
        raise InputError(f"bounds: {key} is chartered; give the term in full: {listed(matches)}")
    return names


def _aliases(name: str) -> set[str]:
    """A key without a farm or a store stands for all of them. `stock.east` is all of east's."""
    if name.startswith("farms."):
        return {name, name.split(".", 2)[2]}
    store, colon, part = name.removeprefix("stock.").partition(": ")
    return {name, f"stock.{part}", f"stock.{store}.{part}"} if colon else {name}


def _matching(argument: str, key: str, names: list[str]) -> list[str]:
    matches = [
        name for name in names if any(f"{each}.".startswith(f"{key}.") for each in _aliases(name))
    ]
    if not matches:
        near = [name for name in names if name.partition(".")[0] == key.partition(".")[0]]
        if len(near) > _MOST_CHOICES:
            near = [*difflib.get_close_matches(key, near, _MOST_CHOICES, 0), "…"]
        choices = near or dict.fromkeys(name.partition(".")[0] for name in names)
        raise InputError(
            f"{argument}: this scenario has no decision '{key}'; it has: {', '.join(choices)}"
        )
    return matches


def _within(decision: Decision, key: str, pair: Any) -> Decision:
    if decision.field == "reorder_at":
        return decision
    least, most = decision.limits
    try:
        low, high = (
            None if end in (None, open_end) else float(end) / decision.unit
            for end, open_end in zip(pair, (-math.inf, math.inf), strict=True)
        )
        low = None if low is None else math.ceil(low - 1e-9)
        high = None if high is None else math.floor(high + 1e-9)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"bounds: {key} should be (least, most); found {pair!r}") from None
    low = decision.bounds[0] if low is None else low
    high = max(decision.bounds[1], low) if high is None else high
    if not least <= low <= high <= most:
        raise InputError(
            f"bounds: {decision.name} can be from {least * decision.unit:g} to "
            f"{most * decision.unit:g} in steps of {decision.unit:g}, with the least first; "
            f"found {pair[0]} and {pair[1]}"
        )
    return replace(decision, bounds=(low, high))
