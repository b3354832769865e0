"""A job takes its parts: the stock-out, the old units' way to the workshop, and the orders."""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.logistics.port import first_free
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, put, when
from mcmcs_kernels.randomness import Draws, Word, uniform
from mcmcs_kernels.store import ordering, shelves
from mcmcs_kernels.store.ordering import Moment, StockTransaction

_BACKORDER_MASK = 2**30 - 1
"""The numbers of backorders wrap round, so that they fit the 32 bits of a job's field."""


def claim(
    context: Context, records: Records, now: Moment, kind: Array, wanted: Array | bool, draws: Draws
) -> tuple[Records, Array, Array]:
    """Take the parts for a job of this kind, if `wanted` and stocked. `draws` are the job's.

    Also gives whether that was a stock-out, and the number of its backorder, or 0 if it was not.
    """
    store = context.tables.store
    part, parts = get(store.needs.part, kind), wanted * get(store.needs.parts, kind)
    change = ordering.take_deliveries(context, ordering.begin(context, records, part), now.day)
    shelf = change.stock.shelf
    is_waived = get(store.waives_penalty_on_order) & (shelf.position > shelf.net)
    change, stockout, backorder = take(change, now, parts)
    journal = note(change.journal, stockout, Event.STOCKOUT, now.minute, change.account, 0)
    change = change._replace(journal=journal)
    change = change.booked(stockouts=stockout, penalties=stockout & ~is_waived)
    change = make_good(context, change, now, stockout, parts, parts, draws)
    change = ordering.reorder_if_low(context, change, now, parts > 0, draws)
    return change.commit(records), stockout, backorder


def claim_for_open_job(
    context: Context, records: Records, now: Moment, position: Array, draws: Draws
) -> tuple[Records, Array]:
    """Take the parts for a job that is open on the first day, and give its backorder.

    Any stock-out was before the start. The stock is reviewed once all such jobs have claimed.
    """
    part, wanted, old = needs_of_open_job(context, position)
    change = ordering.take_deliveries(context, ordering.begin(context, records, part), now.day)
    change, stockout, backorder = take(change, now, wanted)
    change = make_good(context, change, now, stockout, wanted, old, draws)
    return change.commit(records), backorder


def needs_of_open_job(context: Context, position: Array) -> tuple[Array, Array, Array]:
    """Its part, how many of it are still wanted, and how many old units are still to come out."""
    needs, listed = context.tables.store.needs, context.tables.first_state.open_jobs
    part, parts = (get(column, get(listed.kind, position)) for column in (needs.part, needs.parts))
    wanted, old = (get(flag, position) for flag in (listed.needs_parts, listed.has_old_units))
    return part, parts * wanted, parts * old


def give_back(
    context: Context, records: Records, now: Moment, kind: Array, backorder: Array
) -> Records:
    """A job that is dropped keeps its turn for its parts, and returns them as it gets them."""
    stock = stock_for(context, records, kind)

    def is_lacking(day: Array) -> Array:
        return (
            (day < NEVER) & (backorder > 0) & ~is_filled_by(context, records, kind, backorder, day)
        )

    days = lax.while_loop(is_lacking, stock.next_delivery_after, now.day) - now.day
    part, parts = (get(column, kind) for column in context.tables.store.needs[:2])
    change = ordering.begin(context, records, part)
    return change.expecting(context, Event.RETURN, now, parts, days).commit(records)


def take(
    change: StockTransaction, now: Moment, parts: Array
) -> tuple[StockTransaction, Array, Array]:
    shelf = change.stock.shelf
    stockout = (parts > 0) & (shelf.net < parts)
    shelf = shelf._replace(
        net=shelf.net - parts, position=shelf.position - parts, claimed=shelf.claimed + parts
    )
    journal = note(change.journal, parts > 0, Event.CLAIM, now.minute, change.account, parts)
    change = change._replace(stock=change.stock._replace(shelf=shelf), journal=journal)
    return change, stockout, stockout * ((shelf.claimed & _BACKORDER_MASK) + 1)


def make_good(
    context: Context,
    change: StockTransaction,
    now: Moment,
    stockout: Array,
    parts: Array,
    old_units: Array,
    draws: Draws,
) -> StockTransaction:
    """By the workshop, and by an emergency order."""
    plan = context.plan.store
    assert plan is not None
    if plan.has_repairables:
        change = _send_to_workshop(context, change, now, old_units, draws)
    if not plan.has_emergency_orders:
        return change
    is_emergency = stockout & (get(context.tables.store.emergency_days, change.part) >= 0)
    return when(is_emergency, lambda each: _order_emergency(context, each, now, parts), change)


def is_filled_by(
    context: Context, records: Records, kind: Array, backorder: Array, day: Array
) -> Array:
    """Whether the orders placed so far will have filled this backorder by that day."""
    stock = stock_for(context, records, kind)
    claimed_since = (stock.shelf.claimed - (backorder - 1)) & _BACKORDER_MASK
    return stock.net_on(day) + claimed_since >= 0


def stock_for(context: Context, records: Records, kind: Array) -> shelves.PartStock:
    part = get(context.tables.store.needs.part, kind)
    return shelves.stock_of(records.stock, context.shelf_of(part))


def _send_to_workshop(
    context: Context, change: StockTransaction, now: Moment, units: Array, draws: Draws
) -> StockTransaction:
    plan, store, part = context.plan.store, context.tables.store, change.part
    scrap_chance = get(store.scrap_chance, part)

    def send(unit: Array, change: StockTransaction) -> StockTransaction:
        own = draws.branch(Word.WORKSHOP, unit)
        repaired = uniform(own.pair(Word.ROUNDING_AND_THINNING)[0]) >= scrap_chance
        days = store.turnaround.days(plan, part, own.pair(Word.WORKSHOP))
        if plan and plan.benches:
            bench, free_day = first_free(change.benches, plan.benches)
            days = jnp.minimum(days + jnp.maximum(free_day - now.day, 0), NEVER // 2)
            change = change._replace(
                benches=put(change.benches, now.day + days, bench, only=repaired)
            )
        journal = note(change.journal, ~repaired, Event.SCRAP, now.minute, change.account, 1)
        change = change._replace(journal=journal).booked(workshop_repairs=repaired)
        return change.expecting(context, Event.TO_WORKSHOP, now, integer(repaired), days)

    return for_range(0, jnp.where(scrap_chance >= 0, units, 0), send, change)


def _order_emergency(
    context: Context, change: StockTransaction, now: Moment, claimed: Array
) -> StockTransaction:
    """Order those of the job's parts that no open order brings as soon as an emergency order."""
    days = get(context.tables.store.emergency_days, change.part)
    parts = jnp.clip(-change.stock.net_on(now.day + days), 0, claimed)
    change = change.booked(
        orders=parts > 0, parts_ordered=parts, emergency_orders=parts > 0, emergency_parts=parts
    )
    return change.expecting(context, Event.EMERGENCY_ORDER, now, parts, days)
