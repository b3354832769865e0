"""What a lifetime adds up to, by account, and what that costs.

An account is a component, a service, a planned outage or a shared part; the last one is the farm as
a whole. The ledger has a row for each account, and only the entries that the scenario can have. It
holds one month, at whose end it is priced, added to the lifetime's sums and cleared.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.entries import (
    BOOKED,
    CASH,
    HEADLINES,
    PRICED,
    TOTALS,
    Entry,
    Unit,
    entry,
)
from mcmcs_kernels.base.calendar import MOST_YEARS, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import add_block, for_range, get, integer

Entries = dict[str, Array]
_RunningSums = tuple[Sheet, list[Array], Array | None, Entries]
"""The totals, the farm's headlines for this month, the sums by year and account, and the cash."""


class Prices(NamedTuple):
    """Prices in the first year. Each is by account, after a month axis where it says so."""

    part: Array
    repair_parts: Array
    """The price of all the parts that one repair takes."""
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
    """For each part that is ordered in an emergency."""
    workshop: Array
    closing_credit: Array
    """For each part that is left at the end."""
    flight: Array
    """A scalar."""


class Money(NamedTuple):
    """How prices change over the farm's life. Each is by year, up to `MOST_YEARS`."""

    price_per_mwh: Array
    """[year, month]"""
    cost_factor: Array
    discount_factor: Array


class Sums(NamedTuple):
    totals: Sheet
    """Each entry by account."""
    by_month: Array
    """[month, headline], for the farm."""
    by_year: Entries
    """Each headline by year, for the farm."""
    by_year_and_account: Array | None
    """[year, account, headline], if the plan asks for it."""
    cash: Entries
    """Each item by calendar month. The last entry takes all the months past the plan's budget."""


def blank(plan: Plan, entries: tuple[Entry, ...] = BOOKED) -> Sheet:
    sheet = Sheet.blank(plan.accounts, {each.name: each.feature.is_in(plan) for each in entries})
    floats = tuple(name for name in sheet.names if not entry(name).is_integer)
    return replace(sheet, float_fields=floats)


def initial_sums(plan: Plan) -> Sums:
    split = (plan.years_by_account, plan.accounts, len(HEADLINES))
    return Sums(
        totals=blank(plan, (*BOOKED, *PRICED, *TOTALS)),
        by_month=jnp.zeros((12, len(HEADLINES))),
        by_year={name: jnp.zeros(MOST_YEARS) for name in HEADLINES},
        by_year_and_account=jnp.zeros(split) if plan.years_by_account else None,
        cash={
            each.name: jnp.zeros(plan.budget_months + 1)
            for each in CASH
            if plan.budget_months and each.feature.is_in(plan)
        },
    )


def add_month(
    plan: Plan, sums: Sums, ledger: Sheet, prices: Prices, money: Money, month: Month
) -> Sums:
    def entries_of(account: Array) -> Entries:
        entries = {name: ledger.read(account, name) for name in ledger.names}
        booked = dict.fromkeys(ledger.unused, integer(0)) | entries
        in_month = {
            name: get(price, *(month.of_year, account)[2 - price.ndim :])
            for name, price in prices._asdict().items()
        }
        for cost in PRICED:
            if cost.formula and cost.feature.is_in(plan):
                entries[cost.name] = cost.formula(booked, in_month)

        def of_unit(unit: Unit) -> Entries:
            return {name: value for name, value in entries.items() if entry(name).unit is unit}

        factor = get(money.cost_factor, month.year)
        entries |= {n: v * factor for n, v in (of_unit(Unit.MONEY) | of_unit(Unit.VALUE)).items()}
        price_per_mwh = get(money.price_per_mwh, month.year, month.of_year)
        return entries | {
            "downtime_hours": reduce(jnp.add, of_unit(Unit.MINUTES_DOWN).values()) * (1 / 60),
            "direct_cost": reduce(jnp.add, of_unit(Unit.MONEY).values()),
            "lost_revenue": entries["lost_mwh"] * price_per_mwh,
        }

    return add_entries(sums, entries_of, money, month)


def credit_closing_stock(
    sums: Sums, parts_gained: Array, prices: Prices, money: Money, last: Month
) -> Sums:
    """`parts_gained` is by account: those left, less those that a running farm began with."""

    def entries_of(account: Array) -> Entries:
        credit = 0 - get(parts_gained, account) * get(prices.closing_credit, account)
        return {"cost_stock_credit": credit, "direct_cost": credit}

    return add_entries(sums, entries_of, money, last)


def add_entries(
    sums: Sums,
    entries_of: Callable[[Array], Entries],
    money: Money,
    month: Month,
) -> Sums:
    year = month.year

    def add_account(account: Array, state: _RunningSums) -> _RunningSums:
        totals, farm, split, cash = state
        entries = entries_of(account)
        cost = entries["direct_cost"] + entries.get("lost_revenue", 0)
        undone = entries.get("skipped_services_value", 0) + entries.get("backlog_value", 0)
        discount = get(money.discount_factor, year)
        entries |= {"present_value": cost * discount, "undone_present_value": undone * discount}
        amounts = [entries.get(name, 0) for name in HEADLINES]
        farm = [part + amount for part, amount in zip(farm, amounts, strict=True)]
        if split is not None:
            split = add_block(split, jnp.array(amounts, float)[None, None], year, account, 0)
        for name in filter(entries.__contains__, sums.cash):
            at = jnp.minimum(month.number, len(cash[name]) - 1)
            cash = cash | {name: add_block(cash[name], entries[name][None], at)}
        return totals.add(account, **entries), farm, split, cash

    zeros = [jnp.float64(0)] * len(HEADLINES)
    start: _RunningSums = (sums.totals, zeros, sums.by_year_and_account, sums.cash)
    totals, farm, split, cash = for_range(0, len(sums.totals.cells), add_account, start)
    by_year = {
        name: add_block(sums.by_year[name], amount[None], year)
        for name, amount in zip(HEADLINES, farm, strict=True)
    }
    by_month = add_block(sums.by_month, jnp.stack(farm)[None], month.of_year, 0)
    return Sums(totals, by_month, by_year, split, cash)
