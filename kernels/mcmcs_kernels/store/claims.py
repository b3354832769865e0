"""A job takes its parts: the stock-out, the old units' way to the workshop, and the orders."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.primitives import for_range, get, integer, when
from mcmcs_kernels.randomness import Draws, Word, uniform
from mcmcs_kernels.store import ordering, shelves
from mcmcs_kernels.store.ordering import Dealing, Moment

_TICKET_MASK = 2**30 - 1
"""Tickets wrap round, so that one fits the 32 bits of a job's field."""


class Claim(NamedTuple):
    stockout: Array
    ticket: Array
    """Its place in the part's queue, or 0 if it was filled from stock."""


def claim(
    context: Context, records: Records, now: Moment, account: Array, wanted: Array, draws: Draws
) -> tuple[Records, Claim]:
    """Take the parts for a job on this account, if `wanted` and stocked. `draws` are the job's."""
    plan, store = context.plan.store, context.tables.store
    assert plan is not None and records.stock is not None
    part, parts = get(store.part, account), wanted * get(store.parts_per_repair, account)
    counter, days = shelves.bring_up_to(shelves.counter_of(records.stock, part), now.day)
    shelf = counter.shelf
    stockout = (parts > 0) & (shelf.net < parts)
    is_waived = get(store.waives_penalty_on_order) & (shelf.position > shelf.net)
    shelf = shelf._replace(
        net=shelf.net - parts, position=shelf.position - parts, claimed=shelf.claimed + parts
    )
    ledger = records.ledger.add(
        part, stockouts=stockout, penalties=stockout & ~is_waived, **days._asdict()
    )
    journal = note(records.journal, parts > 0, Event.CLAIM, now.minute, part, parts)
    journal = note(journal, stockout, Event.STOCKOUT, now.minute, part, 0)

    dealing = Dealing(counter._replace(shelf=shelf), ledger, journal)
    if plan.has_repairables:
        dealing = _send_to_workshop(context, dealing, now, parts, draws)
    if plan.has_emergency_orders:
        may_hurry = stockout & (get(store.emergency_days, part) >= 0)
        dealing = when(may_hurry, lambda d: _order_in_haste(context, d, now, parts), dealing)
    dealing = ordering.reorder_if_low(context, dealing, now, parts > 0, draws)
    ticket = stockout * ((shelf.claimed & _TICKET_MASK) + 1)
    return dealing.closed(records), Claim(stockout, ticket)


def is_filled_by(
    context: Context, records: Records, account: Array, ticket: Array, day: Array
) -> Array:
    """Whether enough parts will have come by a day, as ordered so far, to reach this ticket."""
    assert records.stock is not None
    counter = shelves.counter_of(records.stock, get(context.tables.store.part, account))
    claimed_since = (counter.shelf.claimed - (ticket - 1)) & _TICKET_MASK
    return counter.net_on(day) + claimed_since >= 0


def _send_to_workshop(
    context: Context, dealing: Dealing, now: Moment, units: Array, draws: Draws
) -> Dealing:
    plan, store, part = context.plan.store, context.tables.store, dealing.counter.part
    scrap_chance = get(store.scrap_chance, part)

    def send(unit: Array, dealing: Dealing) -> Dealing:
        assert plan is not None
        own = draws.branch(Word.WORKSHOP, unit)
        repaired = uniform(own.pair(Word.ROUNDING_AND_THINNING)[0]) >= scrap_chance
        days = store.turnaround.days(plan, part, own.pair(Word.WORKSHOP))
        journal = note(dealing.journal, ~repaired, Event.SCRAP, now.minute, part, 1)
        dealing = dealing._replace(journal=journal).booked(workshop_repairs=repaired)
        return dealing.expecting(Event.TO_WORKSHOP, now, integer(repaired), days)

    return for_range(0, jnp.where(scrap_chance >= 0, units, 0), send, dealing)


def _order_in_haste(context: Context, dealing: Dealing, now: Moment, claimed: Array) -> Dealing:
    """For those of the job's parts that nothing on its way brings as soon."""
    days = get(context.tables.store.emergency_days, dealing.counter.part)
    parts = jnp.clip(-dealing.counter.net_on(now.day + days), 0, claimed)
    dealing = dealing.booked(
        orders=parts > 0, parts_ordered=parts, emergency_orders=parts > 0, emergency_parts=parts
    )
    return dealing.expecting(Event.EMERGENCY_ORDER, now, parts, days)
