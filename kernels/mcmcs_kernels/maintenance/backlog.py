"""What it would take to finish the work that is still open when the lifetime ends."""

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.calendar import Month
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance import jobs, queues, towing
from mcmcs_kernels.maintenance.farm_state import FarmState
from mcmcs_kernels.primitives import add_block, for_range, get, when


def value_backlog(context: Context, month: Month, farm: FarmState) -> FarmState:
    """Jobs that wait for a vessel on request share at least the unpaid cost of one charter."""
    kinds, terms = context.tables.kinds, context.tables.charters
    sheet, fleet = farm.jobs, farm.fleet
    assert fleet is not None

    def transport_of(job: Array) -> Array:
        transport = get(kinds.transport, sheet.read(job, "kind"))
        return jnp.where(jobs.is_open(sheet, job), transport, NO_TRANSPORT)

    def count(job: Array, waiting: Array) -> Array:
        return add_block(waiting, jnp.ones(1), transport_of(job))

    def value_of(job: Array) -> Array:
        kind, transport = sheet.read(job, "kind"), transport_of(job)
        first_day, end_day = (fleet.read(transport, name) for name in ("first_day", "end_day"))
        day_rate = get(terms.day_rate, 0, transport) + get(terms.crew_day_rate, transport)
        charter = jnp.where(
            end_day > month.end_day,
            (end_day - jnp.maximum(first_day, month.end_day)) * day_rate,
            get(context.policy.charter_days, transport) * day_rate
            + get(terms.mobilisation_cost, transport),
        )
        share = get(terms.on_request, transport) * charter / get(waiting, transport)
        left = sheet.read(job, "remaining_slots")
        hire = jnp.maximum(left * get(kinds.hire_per_slot, kind), share)
        tows = towing.value_of_tows_to_come(context, farm, job) if context.plan.port else 0
        return left * get(kinds.value_per_slot, kind) + hire + tows

    def book(job: Array, farm: FarmState) -> FarmState:
        row = get(kinds.account, sheet.read(job, "kind"))
        needs_team = transport_of(job) != NO_TRANSPORT
        return when(needs_team, lambda f: f.booked(row, backlog_value=value_of(job)), farm)

    places = (queues.HEADS, context.plan.job_places)
    waiting = for_range(*places, count, jnp.zeros(len(terms.position), int))
    return for_range(*places, book, farm)
