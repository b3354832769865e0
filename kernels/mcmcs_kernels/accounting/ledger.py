"""What a lifetime adds up to, by account, and what that costs.

An account is a component, a service, a planned outage or a shared part; the last one is the farm as
a whole. The ledger has a row for each account, and only the entries that the scenario can have. It
holds one month, at whose end it is priced, added to the lifetime's sums and cleared. Counts are
whole numbers in doubles, so they are exact.
"""

from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.accounting.entries import BOOKED, HEADLINES, PRICED, TOTALS, Unit, entry
from mcmcs_kernels.base.calendar import Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import add_block, get

if TYPE_CHECKING:
    from mcmcs_kernels.inputs import Plan

Entries = dict[str, Array]


class Prices(NamedTuple):
    """In the first year. Each is by account, after a month axis where it says so."""

    part: Array
    repair_parts: Array
    """Of all the parts that one repair of a failure mode takes."""
    unstocked_parts: Array
    """The same, but 0 for a stocked part, which is paid for when it is ordered."""
    repair: Array
    holding_per_day: Array
    order_fee: Array
    """By month."""
    scheduled_order_fee: Array
    """By month."""
    penalty: Array
    """By month."""
    emergency_fee: Array
    emergency_surcharge: Array
    """For each part."""
    workshop: Array
    closing_credit: Array
    """For each part that is left at the end."""
    flight: Array
    """A scalar."""


class Money(NamedTuple):
    """How it changes over the farm's life. Each is by year."""

    price_per_mwh: Array
    """[year, month]"""
    cost_factor: Array
    discount_factor: Array


class Sums(NamedTuple):
    totals: Entries
    """Each entry by account."""
    by_month: Array
    """[month, headline], for the farm."""
    by_year: Array
    """[year, headline], for the farm."""


def blank(plan: "Plan") -> Sheet:
    in_use = {each.name: each.feature.is_in(plan) for each in BOOKED}
    return Sheet.blank(plan.accounts, in_use, float)


def no_sums(plan: "Plan") -> Sums:
    names = [each.name for each in (*BOOKED, *PRICED, *TOTALS) if each.feature.is_in(plan)]
    by_period = (jnp.zeros((periods, len(HEADLINES))) for periods in (12, plan.years))
    return Sums({name: jnp.zeros(plan.accounts) for name in names}, *by_period)


def add_month(
    plan: "Plan", sums: Sums, ledger: Sheet, prices: Prices, money: Money, month: Month
) -> Sums:
    entries = ledger.columns()
    booked = dict.fromkeys(ledger.unused, jnp.float64(0)) | entries
    in_month = {
        name: get(price, month.of_year) if price.ndim == 2 else get(price)
        for name, price in prices._asdict().items()
    }
    for cost in PRICED:
        if cost.formula and cost.feature.is_in(plan):
            entries[cost.name] = cost.formula(booked, in_month)

    def of_unit(unit: Unit) -> Entries:
        return {name: values for name, values in entries.items() if entry(name).unit is unit}

    factor = get(money.cost_factor, month.year)
    costs = {name: values * factor for name, values in of_unit(Unit.MONEY).items()}
    entries |= {name: values * factor for name, values in of_unit(Unit.VALUE).items()}
    totals = {
        "downtime_hours": reduce(jnp.add, of_unit(Unit.MINUTES_DOWN).values()) * (1 / 60),
        "direct_cost": reduce(jnp.add, costs.values()),
        "lost_revenue": entries["lost_mwh"] * get(money.price_per_mwh, month.year, month.of_year),
    }
    return _posted(sums, entries | costs | totals, money, month.year, month.of_year)


def credit_closing_stock(sums: Sums, parts_left: Array, prices: Prices, money: Money) -> Sums:
    credit = 0 - parts_left * get(prices.closing_credit)
    entries = {"cost_stock_credit": credit, "direct_cost": credit}
    return _posted(sums, entries, money, len(sums.by_year) - 1, 11)


def _posted(
    sums: Sums, entries: Entries, money: Money, year: ArrayLike, month_of_year: ArrayLike
) -> Sums:
    cost = entries["direct_cost"] + entries.get("lost_revenue", 0)
    entries = entries | {"present_value": cost * get(money.discount_factor, year)}
    headlines = jnp.stack([jnp.sum(entries.get(name, 0.0)) for name in HEADLINES])[None]
    return Sums(
        sums.totals | {name: sums.totals[name] + values for name, values in entries.items()},
        add_block(sums.by_month, headlines, month_of_year, 0),
        add_block(sums.by_year, headlines, year, 0),
    )
