"""What a lifetime adds up to, by month of the year and account, and what that costs.

An account is a component, a service or a planned outage; the last one is the farm as a whole.
The ledger has a row for each month and account, and only the entries that the scenario can have.
Counts are whole numbers in doubles, so they are exact.
"""

from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.entries import BOOKED, PRICED, Unit, entry
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import get
from mcmcs_kernels.store.spares import Claim

if TYPE_CHECKING:
    from mcmcs_kernels.inputs import Plan

Entries = dict[str, Array]


class Prices(NamedTuple):
    """Each is by account, after a month axis where it says so."""

    part: Array
    unstocked_part: Array
    """0 for a stocked part, which is paid for when it is ordered."""
    repair: Array
    holding_per_day: Array
    order_fee: Array
    """By month."""
    penalty: Array
    """By month."""
    flight: Array
    """A scalar."""


def claim_entries(claim: Claim) -> Entries:
    return {
        "stockouts": claim.stockout,
        "penalties": claim.penalised,
        "orders": claim.ordered_parts > 0,
        "parts_ordered": claim.ordered_parts,
        "part_days": claim.part_days,
    }


def blank(plan: "Plan") -> Sheet:
    in_use = {each.name: each.feature.is_in(plan) for each in BOOKED}
    return Sheet.blank(12 * plan.accounts, in_use, float)


def priced(plan: "Plan", ledger: Sheet, prices: Prices) -> Entries:
    """Each entry by [month, account], with the cost of all that is counted, and the totals."""
    entries = {name: column.reshape(12, -1) for name, column in ledger.columns().items()}
    booked = dict.fromkeys(ledger.unused, jnp.float64(0)) | entries
    by_name = {name: get(price) for name, price in prices._asdict().items()}
    for cost in PRICED:
        if cost.formula and cost.feature.is_in(plan):
            entries[cost.name] = cost.formula(booked, by_name)

    def total(unit: Unit) -> Array:
        return reduce(jnp.add, [entries[name] for name in entries if entry(name).unit is unit])

    hours = total(Unit.MINUTES_DOWN) / 60
    return entries | {"downtime_hours": hours, "direct_cost": total(Unit.MONEY)}
