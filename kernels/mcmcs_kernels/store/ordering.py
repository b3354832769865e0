"""The (S, s) rule, the opening stock and the monthly top-up (after Wilson 2015, chapter 7)."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax
from jax.typing import ArrayLike

from mcmcs_kernels.accounting.journal import Event, Journal, note
from mcmcs_kernels.base.calendar import MINUTES_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.primitives import for_range, get, integer, when
from mcmcs_kernels.randomness import Draws, Source, Word
from mcmcs_kernels.store import shelves
from mcmcs_kernels.store.shelves import PartStock


class Moment(NamedTuple):
    month: Month
    day: Array
    minute: Array
    """From the start of the lifetime."""


class StockTransaction(NamedTuple):
    """A change to one part's stock, with the records that it is written in."""

    part: Array
    stock: PartStock
    account: Array
    ledger: Sheet
    journal: Journal | None
    benches: Array

    def booked(self, **amounts: ArrayLike) -> "StockTransaction":
        return self._replace(ledger=self.ledger.add(self.account, **amounts))

    def expecting(
        self, context: Context, event: Event, now: Moment, parts: Array, days: Array
    ) -> "StockTransaction":
        """Add an order, which may be for no parts. It arrives as a day begins, `days` on."""
        account, due_day = self.account, now.day + days
        journal = note(self.journal, parts > 0, event, now.minute, account, parts)
        if not context.plan.store_is_site:
            due_minute = jnp.maximum(due_day * MINUTES_PER_DAY, now.minute)
            journal = note(journal, parts > 0, Event.DELIVERY, due_minute, account, parts)
        return self._replace(stock=self.stock.expecting(parts, due_day), journal=journal)

    def commit(self, records: Records) -> Records:
        stock = self.stock.put_back(records.stock)
        return records._replace(
            ledger=self.ledger, stock=stock, journal=self.journal, benches=self.benches
        )


def begin(context: Context, records: Records, part: Array) -> StockTransaction:
    stock = shelves.stock_of(records.stock, context.shelf_of(part))
    account = get(context.tables.store.account, part)
    return StockTransaction(part, stock, account, records.ledger, records.journal, records.benches)


def is_low(context: Context, month: Month, change: StockTransaction) -> Array:
    return change.stock.shelf.position <= get(context.policy.reorder_at, month.of_year, change.part)


def reorder_if_low(
    context: Context, change: StockTransaction, now: Moment, is_reviewed: Array, draws: Draws
) -> StockTransaction:
    plan, is_due = context.plan.store, is_reviewed & is_low(context, now.month, change)

    def order(change: StockTransaction) -> StockTransaction:
        parts = is_due * order_size(context, now.month, change)
        days = context.tables.store.lead_time.days(plan, change.part, draws.pair(Word.LEAD_TIME))
        change = change.booked(orders=parts > 0, parts_ordered=parts)
        return change.expecting(context, Event.ORDER, now, parts, days)

    # With no list of orders, an order for no parts is quicker than a branch.
    return order(change) if change.stock.orders is None else when(is_due, order, change)


def take_over(context: Context, month: Month, records: Records) -> Records:
    """Fill the store of a running farm with what it has and expects. None of that is charged."""
    first, now = context.tables.first_state, Moment(month, month.first_day, integer(0))

    def shelve(part: Array, records: Records) -> Records:
        change, parts = begin(context, records, part), get(first.opening_stock, part)
        return _shelved(change, Event.ON_HAND, now, parts).commit(records)

    def expect(row: Array, records: Records) -> Records:
        part, parts, due_day = (get(column, row) for column in first.deliveries[1:])
        change = begin(context, records, part)
        return change.expecting(context, Event.ON_ORDER, now, parts, due_day).commit(records)

    records = for_range(0, len(first.opening_stock), shelve, records)
    return for_range(0, get(first.deliveries.in_use), expect, records)


def start_month(context: Context, month: Month, records: Records) -> Records:
    """Buy a new farm's opening stock on the first day, and place the scheduled orders."""
    store, is_first = context.tables.store, month.first_day == 0
    tops_up = get(store.monthly_top_up) & month.begins_on_the_first
    if records.stock.orders is None:
        return when(tops_up | is_first, lambda r: _fill_at_once(context, month, r), records)

    def review(part: Array, records: Records) -> Records:
        now = Moment(month, month.first_day, month.first_day * MINUTES_PER_DAY)
        change = begin(context, records, part)
        draws = draws_of_review(context, now, change)
        change = when(is_first, lambda change: buy_opening_stock(context, change, now), change)
        change = when(tops_up, lambda change: _top_up(context, change, now, draws), change)
        return reorder_if_low(context, change, now, ~tops_up, draws).commit(records)

    return for_range(0, (tops_up | is_first) * len(store.account), review, records)


def end_month(context: Context, month: Month, records: Records) -> Records:
    def count(part: Array, records: Records) -> Records:
        return take_deliveries(context, begin(context, records, part), month.end_day).commit(
            records
        )

    return for_range(0, len(context.tables.store.account), count, records)


def take_deliveries(context: Context, change: StockTransaction, day: Array) -> StockTransaction:
    if change.journal is not None and context.plan.store_is_site:
        change = change._replace(journal=_with_receipts(change, day))
    stock, days = shelves.take_deliveries(change.stock, day)
    return change._replace(stock=stock).booked(**days._asdict())


def _with_receipts(change: StockTransaction, day: Array) -> Journal | None:
    """A depot may bring a site's delivery forward, so the site notes it only once it has come."""
    stock = change.stock

    def note_next(
        state: tuple[Array, Array, Journal | None],
    ) -> tuple[Array, Array, Journal | None]:
        due_day, net, journal = state
        parts = stock.net_on(due_day) - net
        row = (Event.RECEIVED, due_day * MINUTES_PER_DAY, change.account, parts)
        return stock.next_delivery_after(due_day), net + parts, note(journal, parts != 0, *row)

    state = (stock.shelf.due_day, stock.shelf.net, change.journal)
    return lax.while_loop(lambda state: state[0] <= day, note_next, state)[2]


def order_size(context: Context, month: Month, change: StockTransaction) -> Array:
    stock = change.stock
    lacking = get(context.policy.max_stock, month.of_year, change.part) - stock.shelf.position
    if stock.orders is None:
        return jnp.maximum(lacking, 0)
    least = get(context.tables.store.min_order_quantity, change.part)
    return jnp.where(lacking > 0, jnp.maximum(lacking, least), 0)


def draws_of_review(context: Context, now: Moment, change: StockTransaction) -> Draws:
    return context.draws.at(Source.STORE, now.day * context.plan.accounts + change.account)


def buy_opening_stock(context: Context, change: StockTransaction, now: Moment) -> StockTransaction:
    if context.plan.store and context.plan.store.is_running:
        return change
    part = change.part
    opening = get(context.tables.first_state.opening_stock, part)
    parts = jnp.where(opening < 0, get(context.policy.max_stock, 0, part), opening)
    return _add_to_stock(change, now, parts)


def _top_up(
    context: Context, change: StockTransaction, now: Moment, draws: Draws
) -> StockTransaction:
    plan, lead_time = context.plan.store, context.tables.store.scheduled_lead_time
    parts = order_size(context, now.month, change)
    days = lead_time.days(plan, change.part, draws.pair(Word.LEAD_TIME))
    later = parts * (days > 0)
    change = _add_to_stock(change, now, parts - later)
    change = change.booked(scheduled_orders=parts > 0, parts_topped_up=later)
    return change.expecting(context, Event.SCHEDULED_ORDER, now, later, days)


def _add_to_stock(change: StockTransaction, now: Moment, parts: Array) -> StockTransaction:
    """Buy parts that are on the shelf at once."""
    return _shelved(change, Event.TOP_UP, now, parts).booked(parts_topped_up=parts)


def _shelved(change: StockTransaction, event: Event, now: Moment, parts: Array) -> StockTransaction:
    stock, shelf = change.stock, change.stock.shelf
    shelf = shelf._replace(net=shelf.net + parts, position=shelf.position + parts)
    journal = note(change.journal, parts > 0, event, now.minute, change.account, parts)
    return change._replace(stock=stock._replace(shelf=shelf), journal=journal)


def _fill_at_once(context: Context, month: Month, records: Records) -> Records:
    now = Moment(month, month.first_day, month.first_day * MINUTES_PER_DAY)

    def fill(part: Array, records: Records) -> Records:
        change = begin(context, records, part)
        parts = order_size(context, month, change)
        change = change.booked(scheduled_orders=(parts > 0) & (month.first_day > 0))
        return _add_to_stock(change, now, parts).commit(records)

    return for_range(0, len(context.tables.store.account), fill, records)
