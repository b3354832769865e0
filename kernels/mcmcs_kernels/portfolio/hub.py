"""The hub's own days and months: it hires, pays and orders by the rules of a farm."""

from collections.abc import Callable
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels import books
from mcmcs_kernels.base.calendar import Month
from mcmcs_kernels.books import Books, Outcome
from mcmcs_kernels.dispatch import hiring, towing
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import logbook, technicians
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.portfolio import moves, places
from mcmcs_kernels.portfolio.places import Places
from mcmcs_kernels.primitives import ABSENT, for_range, get
from mcmcs_kernels.store import depot, promises, shelves


class Hub(NamedTuple):
    own: FarmState
    """It has no turbines and no jobs. Its stock holds the shelves of every store."""
    places: Places


def start(context: Context) -> Hub:
    plan, first, sizes = context.plan, context.tables.first_state, context.plan.portfolio
    assert sizes is not None
    transports = len(context.tables.charters.charter_index)
    stock = shelves.empty(sizes.shelves, sizes.order_rows) if sizes.shelves else ABSENT
    if plan.store:
        stock = stock._replace(promises=promises.blank(sizes.promise_rows))
    own = FarmState(**dict.fromkeys(FarmState._fields, ABSENT))._replace(
        fleet=first.fleet,
        harbour=first.harbour,
        technicians=technicians.initial_pool() if plan.sharing.crews else ABSENT,
        callers=hiring.initial_callers(context) if plan.has_charters else ABSENT,
        logbook=logbook.blank(transports) if plan.crews.keeps_logbook else ABSENT,
        records=books.first_records(context, stock),
    )
    return Hub(own, places.blank(sizes.places, transports) if plan.sharing.craft else ABSENT)


def start_month(context: Context, month: Month, hub: Hub) -> Hub:
    plan, records = context.plan, books.open_month(context, month, hub.own.records)
    if plan.store:
        parts = get(context.tables.store.monthly_top_up) * plan.store.parts
        stock = for_range(
            0, parts, lambda p, s: depot.promise(s, p, month.first_day), records.stock
        )
        records = records._replace(stock=stock)
    own = hub.own.with_records(records)
    own = hiring.start_month(context, month, own) if plan.has_crews else own
    return Hub(own, moves.start_month(context, month.first_day, own.fleet, hub.places))


def start_day(context: Context, today: Today, hub: Hub) -> Hub:
    plan, own = context.plan, hub.own
    if plan.charters.has_set_dates:
        own = hiring.start_set_charters(context, today, own)
    if plan.sharing.crews:
        count = get(context.policy.crews, today.month.of_year) * get(context.tables.crews.size)
        own = own._replace(technicians=technicians.start_day(own.technicians, count))
    return Hub(*moves.move_vessels(context, today, own, hub.places))


def end_day(context: Context, today: Today, hub: Hub, lost: Callable[[], Array]) -> Hub:
    return hub._replace(own=hiring.end_day(context, today, hub.own, lost))


def end_month(context: Context, month: Month, hub: Hub, kept: Books) -> tuple[Hub, Books]:
    own = hiring.end_month(context, month, hub.own) if context.plan.has_crews else hub.own
    if context.plan.port:
        own = towing.pay_rent(context, month, own)
    records, kept = books.close_month(context, month, own.records, kept)
    return hub._replace(own=own.with_records(records)), kept


def outcome(context: Context, hub: Hub, kept: Books) -> Outcome:
    plan, own, at_end = context.plan, hub.own, {"open_jobs": jnp.int64(0)}
    if plan.has_crews:
        names = ("hired_days", "vessel_days", "worked_days", "calls")
        at_end |= {name: own.fleet.column(name) for name in names}
    if plan.crews.keeps_logbook:
        at_end["logbook"] = own.logbook
    if plan.store:
        at_end["lost_promises"] = own.records.stock.promises.lost
    return books.outcome(context, own.records, kept, at_end)
