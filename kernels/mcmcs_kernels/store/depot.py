"""A site store, which orders from the depot, first come first served, and may borrow from others.

A part that the depot lacks is promised for the day on which its orders so far will bring it, so
that a vessel can be called to meet it. A later order that comes sooner brings the day forward.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.base.calendar import MINUTES_PER_DAY, Month
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.primitives import ABSENT, NEVER, for_range, get, integer, put, select, when
from mcmcs_kernels.randomness import Draws, Word, choose
from mcmcs_kernels.store import claims, ordering, promises, shelves
from mcmcs_kernels.store.ordering import Moment, StockTransaction
from mcmcs_kernels.store.shelves import Stock

_SHIPPING, _LENDER = -1, -2
"""Branches of a job's draws. Those from 0 on are its old units'."""


class _Order(NamedTuple):
    """From the depot. It may be for no parts."""

    parts: Array
    shelf: Array
    days_to_shelf: Array
    """See `Promises`."""


def claim(
    context: Context, records: Records, now: Moment, kind: Array, wanted: Array | bool, draws: Draws
) -> tuple[Records, Array, Array]:
    """As `claims.claim`. A part that the depot has, and that takes no time to ship, is in stock."""
    store = context.tables.store
    part, parts = get(store.needs.part, kind), wanted * get(store.needs.parts, kind)
    change = ordering.take_deliveries(context, ordering.begin(context, records, part), now.day)
    shelf = change.stock.shelf
    is_waived = get(store.waives_penalty_on_order) & (shelf.position > shelf.net)
    change, is_short, backorder = claims.take(change, now, parts)
    records, is_met = _restock(context, change, records, now, is_short * parts, parts, draws)
    stockout, change = is_short & ~is_met, ordering.begin(context, records, part)
    journal = note(change.journal, stockout, Event.STOCKOUT, now.minute, change.account, 0)
    ledger = change.booked(stockouts=stockout, penalties=stockout & ~is_waived).ledger
    return records._replace(ledger=ledger, journal=journal), stockout, stockout * backorder


def claim_for_open_job(
    context: Context, records: Records, now: Moment, position: Array, draws: Draws
) -> tuple[Records, Array]:
    """As `claims.claim_for_open_job`."""
    part, wanted, old = claims.needs_of_open_job(context, position)
    change = ordering.take_deliveries(context, ordering.begin(context, records, part), now.day)
    change, is_short, backorder = claims.take(change, now, wanted)
    records, is_met = _restock(context, change, records, now, is_short * wanted, old, draws)
    return records, ~is_met * backorder


def start_month(context: Context, month: Month, records: Records) -> Records:
    """On its first day, a site buys its opening stock and orders what it lacks."""
    now, none = Moment(month, month.first_day, integer(0)), integer(0)

    def review(part: Array, records: Records) -> Records:
        change = ordering.buy_opening_stock(context, ordering.begin(context, records, part), now)
        draws = ordering.draws_of_review(context, now, change)
        return _restock(context, change, records, now, none, none, draws, may_borrow=False)[0]

    return for_range(0, (month.first_day == 0) * len(context.tables.store.account), review, records)


def promise(stock: Stock, part: Array, day: Array) -> Stock:
    """Give each of these parts that the depot owes the first day on which it can leave."""
    owed, behind = promises.still_owed(stock.promises, day, part)

    def next_one(at: Array, state: tuple[Stock, Array, Array]) -> tuple[Stock, Array, Array]:
        def give_day(state: tuple[Stock, Array, Array]) -> tuple[Stock, Array, Array]:
            stock, behind, earliest = state[0], state[1] - 1, state[2]
            depot = shelves.stock_of(stock, part)

            def is_lacking(day: Array) -> Array:
                return (day < NEVER) & (depot.net_on(day) + behind < 0)

            new = lax.while_loop(is_lacking, depot.next_delivery_after, earliest)
            is_sooner = new < stock.promises.rows.read(at, "leave_day")
            return when(is_sooner, lambda s: _move(s, at, new, day), stock), behind, new

        return when(state[0].promises.rows.read(at, "part") == part, give_day, state)

    state = (stock._replace(promises=owed), behind, day)
    return for_range(0, (behind > 0) * owed.length, next_one, state)[0]


def _move(stock: Stock, at: Array, leave_day: Array, today: Array) -> Stock:
    owed = stock.promises
    shelf, old, days = (
        owed.rows.read(at, each) for each in ("shelf", "leave_day", "days_to_shelf")
    )
    stock = when(old < NEVER, lambda s: shelves.schedule(s, shelf, integer(-1), old + days), stock)
    stock = shelves.schedule(stock, shelf, integer(1), leave_day + days)
    rows = owed.rows.write(at, leave_day=leave_day)
    changed_day = jnp.where(old < NEVER, today, owed.changed_day)
    return stock._replace(promises=owed._replace(rows=rows, changed_day=changed_day))


def _restock(
    context: Context,
    change: StockTransaction,
    records: Records,
    now: Moment,
    short: Array,
    old_units: Array,
    draws: Draws,
    may_borrow: bool = True,
) -> tuple[Records, Array]:
    """Borrow, send the old units back, and order. `short` are the parts of a job that lacks some.

    Also gives whether an order came at once.
    """
    plan, tables, hub, part = context.plan.store, context.tables, context.hub, change.part
    first_day, depot_part = get(tables.member.first_day), get(tables.member.depot_part, part)
    records, refill = change.commit(records), _Order(*[integer(0)] * 3)
    if plan and plan.borrows and may_borrow:
        records, refill = when(
            (short > 0) & (get(tables.store.borrow_days, part) >= 0),
            lambda state: _borrow(context, state[0], now, part, short, draws),
            (records, refill),
        )
    change = ordering.begin(context, records, part)
    parts = ordering.is_low(context, now.month, change) * ordering.order_size(
        context, now.month, change
    )
    bits = draws.branch(Word.WORKSHOP, _SHIPPING).pair(Word.LEAD_TIME)
    days = tables.store.lead_time.days(plan, part, bits)
    fee = get(tables.prices.order_fee, now.month.of_year, change.account)
    change = change.booked(shipments=parts > 0, cost_shipping=(parts > 0) * fee)
    journal = note(change.journal, parts > 0, Event.ORDER, now.minute, change.account, parts)
    records = change._replace(journal=journal).commit(records)

    at_depot = Moment(now.month, now.day + first_day, now.minute + first_day * MINUTES_PER_DAY)
    orders = [refill] * bool(plan and plan.borrows and may_borrow)
    orders.append(_Order(parts, change.stock.row, days - first_day))

    def supply(state: tuple[Records, Array]) -> tuple[Records, Array]:
        urgent = jnp.maximum(short - refill.parts, 0)
        return _supply(hub, state[0], at_depot, depot_part, orders, urgent, old_units, draws)

    state = (records.depot._replace(stock=records.stock), jnp.bool_(True))
    depot, lacked = when((parts > 0) | (refill.parts > 0) | (old_units > 0), supply, state)
    records = records._replace(stock=depot.stock, depot=depot._replace(stock=ABSENT))
    is_met = (parts > 0) & (days == 0) & ~lacked

    def is_enough(_: Array) -> Array:
        """An order that overtakes another goes to the older job."""
        return shelves.stock_of(records.stock, context.shelf_of(part)).net_on(now.day) >= 0

    return records, when(is_met, is_enough, is_met)


def _supply(
    hub: Context,
    records: Records,
    now: Moment,
    part: Array,
    orders: list[_Order],
    urgent: Array,
    old_units: Array,
    draws: Draws,
) -> tuple[Records, Array]:
    """The depot's side. Also gives whether it lacked any of the parts."""
    change = ordering.take_deliveries(hub, ordering.begin(hub, records, part), now.day)
    on_hand, parts = change.stock.shelf.net, sum((each.parts for each in orders), integer(0))
    change, lacks, _ = claims.take(change, now, parts)
    change = change.booked(stockouts=lacks, other_demands=parts > 0, other_parts=parts)
    is_urgent = (urgent > 0) & (change.stock.shelf.net < 0)
    change = claims.make_good(hub, change, now, is_urgent, urgent, old_units, draws)
    records = ordering.reorder_if_low(hub, change, now, parts > 0, draws).commit(records)
    stock = records.stock
    for order in orders:
        stock, on_hand = _ship(stock, part, order, on_hand, now.day), on_hand - order.parts
    stock = when(stock.promises.length > 0, lambda stock: promise(stock, part, now.day), stock)
    return records._replace(stock=stock), lacks


def _ship(stock: Stock, part: Array, order: _Order, on_hand: Array, day: Array) -> Stock:
    at_once, due_day = jnp.clip(on_hand, 0, order.parts), day + order.days_to_shelf
    stock = when(at_once > 0, lambda s: shelves.schedule(s, order.shelf, at_once, due_day), stock)
    owed = promises.add(stock.promises, order.parts - at_once, part, *order[1:])
    return _with_position(stock._replace(promises=owed), order.shelf, order.parts)


def _with_position(stock: Stock, shelf: Array, change: Array) -> Stock:
    position = put(stock.shelves.position, get(stock.shelves.position, shelf) + change, shelf)
    return stock._replace(shelves=stock.shelves._replace(position=position))


def _borrow(
    context: Context, records: Records, now: Moment, part: Array, short: Array, draws: Draws
) -> tuple[Records, _Order]:
    """From the site that has most, unless the parts would come as soon anyway.

    Also gives the order that makes good the lender's stock.
    """
    tables, network = context.tables, context.hub.tables.network
    depot_part, today = get(tables.member.depot_part, part), now.day + get(tables.member.first_day)
    days, farms = get(tables.store.borrow_days, part), len(network.first_day)
    own = shelves.stock_of(records.stock, context.shelf_of(part))
    lacking = jnp.clip(-own.net_on(now.day + days), 0, short)
    spare_days = days - get(tables.store.lead_time.mean_days, part)
    at_depot = shelves.stock_of(records.stock, depot_part).net_on(
        today + jnp.maximum(spare_days, 0)
    )
    lacking *= (spare_days < 0) | (at_depot < lacking)

    def weigh(farm: Array, best: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        shelf, first_day = get(network.site_shelf, farm, depot_part), get(network.first_day, farm)
        is_open = (shelf >= 0) & (first_day <= today) & (today < get(network.end_day, farm))
        site = shelves.stock_of(records.stock, jnp.maximum(shelf, 0))
        on_hand = is_open * jnp.maximum(site.net_on(today - first_day), 0)
        luck = draws.branch(Word.WORKSHOP, _LENDER - farm).pair(Word.LEAD_TIME)[0]
        merit = (on_hand << 16) + choose(luck, 2**16)
        return select(merit > best[0], (merit, farm, on_hand), best)

    _, lender, on_hand = for_range(0, (lacking > 0) * farms, weigh, (integer(0),) * 3)
    parts, first_day = jnp.minimum(lacking, on_hand), get(network.first_day, lender)
    shelf = jnp.maximum(get(network.site_shelf, lender, depot_part), 0)

    def lend(records: Records) -> Records:
        stock = shelves.schedule(records.stock, shelf, -parts, today - first_day)
        records = records._replace(stock=_with_position(stock, shelf, -parts))
        change = ordering.begin(context, records, part)
        change = change.booked(
            parts_borrowed=parts, cost_shipping=get(tables.store.borrow_cost, part)
        )
        return change.expecting(context, Event.BORROW, now, parts, days).commit(records)

    days_to_shelf = get(network.shipping_days, lender, depot_part) - first_day
    return when(parts > 0, lend, records), _Order(parts, shelf, days_to_shelf)
