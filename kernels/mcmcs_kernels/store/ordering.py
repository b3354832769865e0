"""The (S, s) rule, the opening stock and the monthly top-up (after Wilson 2015, chapter 7)."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.accounting.journal import Event, Journal, note
from mcmcs_kernels.base.calendar import MINUTES_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.primitives import for_range, get, when
from mcmcs_kernels.randomness import Draws, Source, Word
from mcmcs_kernels.store import shelves
from mcmcs_kernels.store.shelves import Counter


class Moment(NamedTuple):
    month: Month
    day: Array
    minute: Array
    """From the start of the lifetime."""


class Dealing(NamedTuple):
    """The records, while one part's shelf is at the counter."""

    counter: Counter
    ledger: Sheet
    journal: Journal | None

    def booked(self, **amounts: ArrayLike) -> "Dealing":
        return self._replace(ledger=self.ledger.add(self.counter.part, **amounts))

    def expecting(self, event: Event, now: Moment, parts: Array, days: Array) -> "Dealing":
        """With parts, which may be none, that come at the start of the day so many days on."""
        part, due_day = self.counter.part, now.day + days
        journal = note(self.journal, parts > 0, event, now.minute, part, parts)
        due_minute = jnp.maximum(due_day * MINUTES_PER_DAY, now.minute)
        journal = note(journal, parts > 0, Event.DELIVERY, due_minute, part, parts)
        return Dealing(self.counter.expecting(parts, due_day), self.ledger, journal)

    def closed(self, records: Records) -> Records:
        assert records.stock is not None
        stock = self.counter.put_back(records.stock)
        return records._replace(ledger=self.ledger, stock=stock, journal=self.journal)


def reorder_if_low(
    context: Context, dealing: Dealing, now: Moment, is_reviewed: Array, draws: Draws
) -> Dealing:
    plan, counter = context.plan.store, dealing.counter
    reorder_at = get(context.policy.reorder_at, now.month.of_year, counter.part)
    is_low = is_reviewed & (counter.shelf.position <= reorder_at)

    def order(dealing: Dealing) -> Dealing:
        assert plan is not None
        parts = is_low * _order_size(context, now.month, counter)
        days = context.tables.store.lead_time.days(plan, counter.part, draws.pair(Word.LEAD_TIME))
        dealing = dealing.booked(orders=parts > 0, parts_ordered=parts)
        return dealing.expecting(Event.ORDER, now, parts, days)

    # Without a list to keep, an order of no parts costs less than a branch.
    return order(dealing) if counter.orders is None else when(is_low, order, dealing)


def start_month(context: Context, month: Month, records: Records) -> Records:
    """Buy the opening stock on the first day, and place the scheduled orders."""
    if records.stock is None:
        return records
    store, is_first = context.tables.store, month.first_day == 0
    tops_up = get(store.monthly_top_up)
    if records.stock.orders is None:
        return when(tops_up | is_first, lambda r: _fill_at_once(context, month, r), records)

    def review(part: Array, records: Records) -> Records:
        assert records.stock is not None
        now = Moment(month, month.first_day, month.first_day * MINUTES_PER_DAY)
        draws = context.draws.at(Source.STORE, now.day * context.plan.accounts + part)
        dealing = Dealing(shelves.counter_of(records.stock, part), records.ledger, records.journal)
        dealing = when(is_first, lambda dealing: _open(context, dealing, now), dealing)
        dealing = when(tops_up, lambda dealing: _top_up(context, dealing, now, draws), dealing)
        return reorder_if_low(context, dealing, now, ~tops_up, draws).closed(records)

    return for_range(0, (tops_up | is_first) * context.plan.accounts, review, records)


def end_month(month: Month, records: Records) -> Records:
    if records.stock is None:
        return records
    stock, days = shelves.bring_all_up_to(records.stock, month.end_day)
    return records._replace(ledger=records.ledger.add(0, **days._asdict()), stock=stock)


def _order_size(context: Context, month: Month, counter: Counter) -> Array:
    lacking = get(context.policy.max_stock, month.of_year, counter.part) - counter.shelf.position
    if counter.orders is None:
        return jnp.maximum(lacking, 0)
    least = get(context.tables.store.min_order_quantity, counter.part)
    return jnp.where(lacking > 0, jnp.maximum(lacking, least), 0)


def _open(context: Context, dealing: Dealing, now: Moment) -> Dealing:
    part = dealing.counter.part
    given = get(context.tables.store.opening_stock, part)
    parts = jnp.where(given < 0, get(context.policy.max_stock, 0, part), given)
    return _shelved(dealing, now, parts)


def _top_up(context: Context, dealing: Dealing, now: Moment, draws: Draws) -> Dealing:
    plan, lead_time = context.plan.store, context.tables.store.scheduled_lead_time
    assert plan is not None
    parts = _order_size(context, now.month, dealing.counter)
    days = lead_time.days(plan, dealing.counter.part, draws.pair(Word.LEAD_TIME))
    later = parts * (days > 0)
    dealing = _shelved(dealing, now, parts - later)
    dealing = dealing.booked(scheduled_orders=parts > 0, parts_topped_up=later)
    return dealing.expecting(Event.SCHEDULED_ORDER, now, later, days)


def _shelved(dealing: Dealing, now: Moment, parts: Array) -> Dealing:
    """With parts that are bought and there at once."""
    counter, shelf = dealing.counter, dealing.counter.shelf
    shelf = shelf._replace(net=shelf.net + parts, position=shelf.position + parts)
    journal = note(dealing.journal, parts > 0, Event.TOP_UP, now.minute, counter.part, parts)
    dealing = Dealing(counter._replace(shelf=shelf), dealing.ledger, journal)
    return dealing.booked(parts_topped_up=parts)


def _fill_at_once(context: Context, month: Month, records: Records) -> Records:
    """Every part up to S, side by side."""
    assert records.stock is not None
    every = records.stock.shelves
    parts = jnp.maximum(get(context.policy.max_stock, month.of_year) - every.position, 0)
    every = every._replace(net=every.net + parts, position=every.position + parts)

    def note_part(part: Array, journal: Journal | None) -> Journal | None:
        row = (Event.TOP_UP, month.first_day * MINUTES_PER_DAY, part, get(parts, part))
        return note(journal, get(parts, part) > 0, *row)

    orders = (parts > 0) & (month.first_day > 0)
    return records._replace(
        ledger=records.ledger.add(0, parts_topped_up=parts, scheduled_orders=orders),
        stock=records.stock._replace(shelves=every),
        journal=for_range(0, len(parts), note_part, records.journal),
    )
