"""What a lifetime adds up to, by month of the year and account, and what that costs.

An account is a component, a service or a planned outage; the last one is the farm as a whole.
The ledger has a row for each month and account, and only the entries that the scenario can have.
Counts are whole numbers in doubles, so they are exact.
"""

from functools import reduce
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import get
from mcmcs_kernels.store.spares import Claim

Entries = dict[str, Array]

STOCK_ENTRIES = (
    "orders",
    "parts_ordered",
    "part_days",
    "stockouts",
    "penalties",
    "parts_topped_up",
)
HEADLINES = ("failures", "downtime_hours", "lost_mwh", "direct_cost")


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


def priced(ledger: Sheet, prices: Prices) -> Entries:
    """Each entry by [month, account], with the cost of all that is counted, and the headlines."""
    entries = {name: column.reshape(12, -1) for name, column in ledger.columns().items()}
    parts = entries["failures"] + entries.get("replacements", 0) - entries.get("parts_passed", 0)
    entries["cost_repairs"] = entries["failures"] * get(prices.repair)
    entries["cost_parts_unscheduled"] = parts * get(prices.unstocked_part)
    if "orders" in entries:
        entries["cost_parts_unscheduled"] += entries["parts_ordered"] * get(prices.part)
        entries["cost_parts_scheduled"] = entries["parts_topped_up"] * get(prices.part)
        entries["cost_order_fees"] = entries["orders"] * get(prices.order_fee)
        entries["cost_stockout_penalties"] = entries["penalties"] * get(prices.penalty)
        entries["cost_holding"] = entries["part_days"] * get(prices.holding_per_day)
    if "flights" in entries:
        entries["cost_helicopter"] = entries["flights"] * get(prices.flight)

    def total(prefix: str) -> Array:
        return reduce(jnp.add, [entries[name] for name in entries if name.startswith(prefix)])

    return entries | {"downtime_hours": total("minutes_") / 60, "direct_cost": total("cost_")}
