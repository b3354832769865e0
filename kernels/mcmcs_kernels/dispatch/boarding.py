"""The short turn of a parked job: a place on a boat that returns to port, with no more ado.

It is the commonest thing that happens on a farm. The job stays parked, and only what its team
changes is added to the tally of its stretch. Anything less plain is left to a full turn.
"""

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import losses, stretches
from mcmcs_kernels.accounting.outages import book_turbine
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.dispatch import planned
from mcmcs_kernels.dispatch.labour import book_team
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import idling, port
from mcmcs_kernels.logistics.access import access_on
from mcmcs_kernels.maintenance import jobs, lines
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import add_block, get, when


def offer_place(
    context: Context, today: Today, farm: FarmState, line: Array, row: Array
) -> tuple[FarmState, Array]:
    """Also whether that settles the job's day."""
    tables, boat = context.tables, farm.lines.heads.read(line, "transport")
    sails = slots.has(get(tables.idling.sailing, today.weather_day), boat)

    def offer(state: tuple[FarmState, Array]) -> tuple[FarmState, Array]:
        farm, job = state[0], jobs.job_in(context, state[0], row)
        trip = access_on(tables.transports, today.weather_day, boat).trip
        place = planned.next_place(context, today, farm, job.kind, boat, trip)
        has_place = place.work_slots >= get(tables.transports.shortest_stint_slots)
        boards = has_place & _is_plain(context, today, farm, job, trip)
        is_full = ~has_place & (farm.lines.heads.read(line, "may_fall_back") == 0)
        farm = when(boards, lambda farm: _work(context, today, farm, job, place), farm)
        return when(is_full, lambda farm: close(farm, line), farm), boards | is_full

    is_day_boat = sails & get(tables.transports.returns_daily, boat)
    return when(is_day_boat, offer, (farm, jnp.bool_(False)))


def close(farm: FarmState, line: Array) -> FarmState:
    heads = farm.lines.heads.write(line, is_open=False)
    return farm._replace(lines=farm.lines._replace(heads=heads))


def _is_plain(context: Context, today: Today, farm: FarmState, job: Job, trip: Array) -> Array:
    """The job stops its turbine alone, or runs on in one that is free or stopped already."""
    plan, tables = context.plan, context.tables
    holders, runs_on = get(farm.losses.holders, job.unit), get(tables.losses.runs_on, job.kind)
    is_stopped = (holders == holders[0]).all() & (
        get(farm.lines.turns, holders[0]) <= get(farm.lines.turns, job.row)
    )
    is_plain = is_stopped & (runs_on | (holders[0] == job.row))
    if plan.books_counted_losses:
        # Work counts against a warranty even in weather that would excuse the wait for it.
        is_plain &= ~runs_on & (get(tables.warranty.excused, today.weather_day) & trip == 0)
    is_plain |= runs_on & ~losses.is_held(farm.losses, job.unit)
    if plan.has_jobs_that_keep_teams:
        is_plain &= get(tables.kinds.line_once_started, job.kind) == get(
            tables.kinds.line, job.kind
        )
    return is_plain


def _work(
    context: Context, today: Today, farm: FarmState, job: Job, place: planned.Place
) -> FarmState:
    tables, remaining = context.tables, farm.jobs.read(job.row, "remaining_slots")
    length = jnp.minimum(place.work_slots, remaining)
    worked, end = slots.span(place.first_slot, length), place.first_slot + length
    remaining, end_slot = remaining - length, today.first_slot + end
    farm = planned.board(context, farm, job.kind, place)
    farm = book_team(context, today, farm, job.kind, place.transport, worked, place.trip)
    farm = farm._replace(
        jobs=farm.jobs.write(job.row, remaining_slots=remaining, worked_until=end_slot)
    )
    if context.plan.port:
        farm = farm._replace(harbour=port.note_work(farm.harbour, job.unit, end_slot))
    is_finished, holder = remaining == 0, get(farm.losses.holders, job.unit, 0)
    is_open = slots.before(jnp.where(is_finished, end, SLOTS_PER_DAY))

    def book_work(farm: FarmState) -> FarmState:
        return book_turbine(context, today, farm, job.kind, job.unit, worked, {"work": worked})

    def correct_stretch(farm: FarmState) -> FarmState:
        # Had it got no team, it would have lacked a crew for the whole of the window.
        window = access_on(tables.transports, today.weather_day, place.transport).window
        out = slots.count(window & is_open)
        change = idling.as_tally({"work": length, "travel": out - length, "crew": -out})
        farm = farm.with_losses(tallies=add_block(farm.losses.tallies, change[None], job.unit))
        return when(is_finished, end_stretch, farm)

    def end_stretch(farm: FarmState) -> FarmState:
        last_day = slots.only_if(end_slot < today.end_slot, is_open)
        tally = idling.tally_within(tables.idling, place.transport, today.weather_day, last_day)
        farm = farm.with_losses(tallies=add_block(farm.losses.tallies, tally[None], job.unit))
        for level in range(len(tables.losses.steps)):
            farm = stretches.stamp(context, today, farm, job.unit, level, job.row, is_open)
        return stretches.release(context, today.month, farm, job.unit, job.row, end_slot)

    def finish(farm: FarmState) -> FarmState:
        farm = jobs.finish(context, farm, job, end_slot)
        return farm._replace(lines=lines.leave(farm.lines, job.row))

    farm = when(holder == losses.NO_HOLDER, book_work, farm)
    farm = when(holder == job.row, correct_stretch, farm)
    farm = when(is_finished, finish, farm)
    is_atypical = (remaining < get(tables.transports.shortest_stint_slots)) | (
        end_slot == today.end_slot
    )
    return when(~is_finished & is_atypical, lambda f: jobs.wake_on(f, job.row, today.day + 1), farm)
