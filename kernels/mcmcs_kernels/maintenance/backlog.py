"""The work that is still open when the lifetime ends: what is overdue, and what it would cost."""

from functools import partial

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.calendar import SLOTS_PER_DAY, Month
from mcmcs_kernels.dispatch import towing
from mcmcs_kernels.dispatch.hiring import unpaid_charter
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState
from mcmcs_kernels.primitives import NEVER, add_block, for_range, get, put, when

_JOB_FIELDS = ("kind", "opened_slot", "closed_slot")


def value_backlog(context: Context, month: Month, farm: FarmState) -> FarmState:
    """Jobs that wait for a vessel on request share at least the unpaid cost of one charter."""
    values, terms = context.tables.undone_work, context.tables.charters
    sheet = farm.jobs

    def transport_of(row: Array) -> Array:
        kind = sheet.read(row, "kind")
        counts = (sheet.read(row, "closed_slot") == NEVER) & get(values.is_valued, kind)
        return jnp.where(counts, get(context.tables.crews.transport, kind), NO_TRANSPORT)

    def count(row: Array, waiting: Array) -> Array:
        return add_block(waiting, jnp.ones(1), transport_of(row))

    def value_charter(transport: Array, charters: Array) -> Array:
        def value(charters: Array) -> Array:
            return put(charters, unpaid_charter(context, farm, transport, month.end_day), transport)

        return when(get(terms.on_request, transport), value, charters)

    def value_of(row: Array) -> Array:
        kind, transport = sheet.read(row, "kind"), transport_of(row)
        share = get(charters, transport) / get(waiting, transport)
        left = sheet.read(row, "remaining_slots")
        hire = jnp.maximum(left * get(values.hire_per_slot, kind), share)
        tows: Array | int = 0
        if context.plan.port:
            tows = towing.value_of_tows_to_come(context, farm, jobs.job_in(context, farm, row))
        value = left * get(values.value_per_slot, kind) + hire + tows

        def with_bill(value: Array) -> Array:
            cost, refund = jobs.retrofit_bill(context, farm, jobs.job_in(context, farm, row))
            return value + cost - refund

        if context.plan.serial.has_retrofits:
            return when(jobs.is_retrofit(context.plan, kind), with_bill, value)
        return value

    def book(row: Array, farm: FarmState) -> FarmState:
        account = context.account_of(sheet.read(row, "kind"))
        needs_team = transport_of(row) != NO_TRANSPORT
        return when(needs_team, lambda f: f.booked(account, backlog_value=value_of(row)), farm)

    rows = (context.plan.jobs.lines, context.plan.jobs.rows)
    waiting = for_range(*rows, count, jnp.zeros(len(terms.charter_index), int))
    charters = jnp.zeros(len(terms.charter_index))
    if context.plan.has_charters:
        charters = for_range(0, len(charters), value_charter, charters)
    return for_range(*rows, book, farm)


def count_overdue(context: Context, month: Month, farm: FarmState) -> FarmState:
    """Jobs that have waited too long for a team or a visit. An ordered part will come by itself."""
    tables, end_slot = context.tables, month.end_day * SLOTS_PER_DAY

    def book_if_it_has_part(row: Array, farm: FarmState) -> FarmState:
        job = jobs.job_in(context, farm, row)
        has_part = jobs.has_part(context, farm, job, month.end_day - 1)
        return farm.booked(context.account_of(job.kind), overdue_jobs=has_part)

    def book(row: Array, farm: FarmState) -> FarmState:
        kind, opened, closed = (farm.jobs.read(row, name) for name in _JOB_FIELDS)
        is_old = end_slot - opened >= get(tables.undone_work.overdue_after_slots, kind)
        return when(is_old & (closed == NEVER), partial(book_if_it_has_part, row), farm)

    return for_range(context.plan.jobs.lines, context.plan.jobs.rows, book, farm)
