"""A portfolio's outcome, taken apart into its members', whose sums are then added up again."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import jax
import numpy as np
from mcmcs_kernels.accounting.entries import Unit, entry
from mcmcs_kernels.lifetime import Outcome

from mcmcs._engine import farm_sums
from mcmcs._engine.model import Model
from mcmcs._metrics import Sums

_MEANS = ("warranted_availability", "breaches", "capped_years", "excluded_share")
"""Shares, which are averaged over the turbines of the farms that have them."""


class Member(NamedTuple):
    model: Model
    outcome: Outcome


Cells = tuple[np.ndarray, np.ndarray | float]
"""For each cell of a member's table: its cell in the whole's, or -1, and its weight there."""


def members_of(model: Model, outcome: Outcome) -> list[Member]:
    """In the order of `System.members`."""
    outcomes = [
        jax.tree.map(lambda leaf, row=row: leaf[:, row], group)
        for group in outcome.groups
        for row in range(group.weather_years.shape[1])
    ]
    farms = sorted(map(Member, model.farms, outcomes), key=lambda each: each.model.system.seat.name)
    return [Member(model, outcome), *farms]


def spread(values: Any, cells: Cells, size: int) -> np.ndarray:
    """From a member's cells, on the last axis, to the whole's."""
    places, values = cells[0], np.asarray(values) * cells[1] * np.ones(len(cells[0]))
    whole = np.zeros((*values.shape[:-1], size + 1))
    if len(np.unique(places)) == len(places):
        whole[..., places] = values
    else:
        np.add.at(whole.T, places, values.T)
    return whole[..., :size]


def added(
    members: Sequence[Member],
    sums_of: Callable[[Model, Outcome], Sums],
    cells_of: Callable[[Model], Cells] | None = None,
    size: int = 0,
) -> Sums:
    """The whole's sums. Those of a single farm are left just as they are."""
    parts = [sums_of(*each) for each in members]
    if not members[0].model.farms:
        return parts[0]
    hub, cells = parts[0], [cells_of(each.model) if cells_of else None for each in members]
    # The depot's stock-outs are those of sites' orders, and not of jobs.
    own = {name: values for name, values in hub.values.items() if name != "stockouts"}
    parts[0] = replace(hub, values=own, turbines=0)

    def total(amounts: Iterable[Any]) -> Any:
        pairs = ((a, c) for a, c in zip(amounts, cells, strict=True) if a is not None)
        return sum(a if c is None else spread(a, c, size) for a, c in pairs)

    def combined(name: str) -> Any:
        if name not in _MEANS:
            return total(each.values.get(name) for each in parts)
        weights = [each.turbine_years if name in each.values else None for each in parts]
        shares = (w if w is None else w * p[name] for w, p in zip(weights, parts, strict=True))
        return total(shares) / np.maximum(total(weights), 1e-300)

    names = dict.fromkeys(name for each in parts for name in each.values)
    years = hub.years if np.ndim(hub.years) == 0 else _longest(parts, cells, size)
    return Sums(
        values={name: combined(name) for name in names},
        turbines=np.maximum(total(each.turbine_years for each in parts), 1e-300) / years,
        years=years,
        fixed_cost=total(each.fixed_cost for each in parts),
        fixed_present_value=total(each.fixed_present_value for each in parts),
    )


def _longest(parts: Sequence[Sums], cells: Sequence[Cells | None], size: int) -> np.ndarray:
    years = [spread(p.years, c, size) for p, c in zip(parts, cells, strict=True) if c is not None]
    return np.maximum(np.max(years, axis=0), 1e-300)


def farm_sums_with_shares(members: Sequence[Member]) -> list[Sums]:
    """Each farm's `lifetime_sums`, with its part of what the hub pays."""
    paid = {
        name: np.asarray(values)
        for name, values in members[0].outcome.totals.items()
        if entry(name).unit in (Unit.MONEY, Unit.MONEY_TOTAL)
    }
    found = []
    for farm, shares in zip(members[1:], _shares_by_use(members), strict=True):
        sums = farm_sums.lifetime_sums(*farm)
        part = {name: (values * shares).sum(axis=1) for name, values in paid.items()}
        values = dict(sums.values) | {n: sums.values.get(n, 0) + v for n, v in part.items()}
        if "discounted_cost" in values:
            values["discounted_cost"] = values["discounted_cost"] + part["present_value"]
        found.append(replace(sums, values=values | {"shared_cost": part["direct_cost"]}))
    return found


def _shares_by_use(members: Sequence[Member]) -> np.ndarray:
    """[farm, lifetime, account of the hub]. What nobody used goes by turbines and years."""
    (hub, of_hub), farms = members[0], members[1:]
    used, sizes = np.zeros((2, len(farms), len(of_hub.weather_years), hub.plan.accounts))
    for row, farm in enumerate(farms):
        for account, use in _use_by_account(hub, farm):
            used[row, :, account] = use
            sizes[row, :, account] = farm.model.system.turbine_days
    used = np.where(used.any(axis=0), used, sizes)
    return used / np.maximum(used.sum(axis=0), 1e-300)


def _use_by_account(hub: Model, farm: Member) -> Iterable[tuple[int, Any]]:
    system, totals, first = farm.model.system, farm.outcome.totals, hub.system.first_craft_account
    if system.shares("spares"):
        parts = farm_sums.part_sums(*farm)["parts_demanded"]
        yield from zip(map(hub.system.account_of.__getitem__, system.stocked), parts.T, strict=True)
    for craft in (each for each in system.crafts if each.is_shared):
        with_daughters = [each.index for each in system.crafts if craft in (each, each.mother)]
        use = farm.outcome.at_end["used_slots"][:, np.array(with_daughters)].sum(axis=1)
        is_tug = system.towing is not None and craft is system.towing.tug
        yield first + craft.index, totals["port_calls"].sum(axis=1) if is_tug else use
    if system.shares("port"):
        yield hub.plan.accounts - 2, totals["berth_slots"].sum(axis=1)
    if system.shares("crews"):
        yield hub.plan.accounts - 1, totals["technician_slots"].sum(axis=1)
