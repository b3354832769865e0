"""One day of one open job: what it waits for, the work that it gets, and its end."""

from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.outages import Causes, book_outage
from mcmcs_kernels.base import slots
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters, crews
from mcmcs_kernels.maintenance import half_hourly, hiring, jobs, planned, queues, towing
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.maintenance.labour import Task
from mcmcs_kernels.primitives import NEVER, get, when


class Served(NamedTuple):
    farm: FarmState
    leaves_queue: Array
    was_idle: Array
    rises_in_rank: Array
    """It has just started, and from now on keeps its team."""


def serve(context: Context, today: Today, farm: FarmState, queue: Array, job: Array) -> Served:
    plan, kinds = context.plan, context.tables.kinds
    kind = farm.jobs.read(job, "kind")
    was_open = jobs.is_open(farm.jobs, job) if plan.has_preventive_jobs else jnp.bool_(True)
    if farm.visits is not None:
        released = (farm.jobs.read(job, "released_slot") == NEVER) & (
            queue != queues.HELD_FOR_BATCH
        )
        slot = farm.visits.read(0, "last_slot")
        farm = farm._replace(jobs=farm.jobs.write(job, released, released_slot=slot))

    opened = slots.since(farm.jobs.read(job, "opened_slot") - today.first_slot)
    ready = opened = slots.only_if(was_open, opened)
    waits = _waits(context, today, farm, kind, job)
    for _, waiting in waits:
        ready &= ~waiting
    remaining = farm.jobs.read(job, "remaining_slots")
    task = Task(kind, ready, remaining, jobs.worked_until(farm.jobs, job))
    tow = None
    if plan.has_crews:
        in_season = jobs.in_season(context, farm.jobs, kind, job, today.month.of_year)
        task = task._replace(ready=slots.only_if(in_season, ready))
        dispatch = planned.dispatch if plan.has_planned_dispatch else half_hourly.dispatch
        if plan.port:
            is_ready = partial(_is_ready_at_day_start, context, today)
            farm, progress, obstacles, tow = towing.dispatch(
                context, today, farm, task, job, is_ready
            )
        else:
            farm, progress, obstacles = dispatch(context, today, farm, task)
    else:
        progress, obstacles = crews.work(ready, remaining), []

    causes = [("work", progress.worked), *waits, *obstacles]
    if plan.has_spares:
        extended = farm.jobs.read(job, "on_stockout_downtime") == 1
        causes.insert(0, ("part", slots.only_if(extended, progress.worked)))
    until_finished = opened & slots.before(progress.end_slot)
    unit, has_worked = job - get(kinds.first_job, kind), progress.worked != 0
    in_hand = progress.worked if tow is None else progress.worked | tow.unmoored
    farm = _book_output(context, today, farm, task, unit, until_finished, in_hand, causes)
    sheet = farm.jobs.write(job, remaining_slots=progress.remaining_slots)
    worked_until = today.first_slot + slots.end(progress.worked)
    if tow is not None:
        has_worked, worked_until = has_worked | tow.is_led, worked_until + tow.is_led
    farm = farm._replace(jobs=sheet.write(job, has_worked, worked_until=worked_until))

    finished = progress.end_slot != NEVER
    if plan.has_charters:
        asks = was_open & ~finished & (queue != queues.HELD_FOR_BATCH)
        wants = hiring.Request() if tow is None else tow.request
        farm = hiring.ask_for_vessel(context, today, farm, kind, job, asks, wants)

    def finish(farm: FarmState) -> FarmState:
        first, end = plan.campaign_kinds
        row = get(kinds.account, kind)
        farm = farm.booked(row, services_done=(first <= kind) & (kind < end))
        return jobs.finish(context, farm, kind, job, today.first_slot + progress.end_slot)

    farm = when(finished, finish, farm)
    leaves, rises = finished | ~was_open, jnp.bool_(False)
    if plan.has_jobs_that_keep_teams:
        rises = get(kinds.keeps_team, kind) & has_worked & (task.worked_until == 0) & ~leaves
    farm = farm._replace(jobs=farm.jobs.write(job, leaves, queued=False))
    was_idle = ~has_worked & ~leaves
    return Served(farm, leaves, was_idle if tow is None else was_idle & ~tow.is_away, rises)


def _is_ready_at_day_start(
    context: Context, today: Today, farm: FarmState, kind: Array, job: Array
) -> Array:
    is_ready = jobs.in_season(context, farm.jobs, kind, job, today.month.of_year)
    for _, waiting in _waits(context, today, farm, kind, job):
        is_ready &= (waiting & 1) == 0
    return is_ready


def _waits(context: Context, today: Today, farm: FarmState, kind: Array, job: Array) -> Causes:
    """The slots in which the job waits for something other than a team and a weather window."""
    plan = context.plan

    def until(field: str) -> Array:
        return slots.before(farm.jobs.read(job, field) - today.first_slot)

    waits = [("batch", until("released_slot"))] if plan.has_visits else []
    if plan.has_spares:
        has_part = jobs.has_part(context, farm, kind, jobs.ticket_of(farm.jobs, job), today.day)
        waits.append(("part", slots.only_if(~has_part)))
    if plan.has_waits:
        waits.append(("part", until("part_slot")))
    if plan.has_charters and farm.fleet is not None and not plan.has_planned_dispatch:
        transport = get(context.tables.kinds.transport, kind)
        absent = ~charters.on_hire(
            farm.fleet, transport, today.day, jobs.worked_until(farm.jobs, job) > 0
        )
        waits.append(("mobilisation", slots.only_if(absent)))
    if plan.has_waits:
        waits += [("mobilisation", until("vessel_slot")), ("weather", until("weather_slot"))]
    return waits


def _book_output(
    context: Context,
    today: Today,
    farm: FarmState,
    task: Task,
    unit: Array,
    is_open: Array,
    worked: Array,
    causes: Causes,
) -> FarmState:
    """`is_open` is the slots before the job is finished."""
    plan, kinds, kind = context.plan, context.tables.kinds, task.kind
    at_work = worked
    if plan.has_long_stops:
        since_start = slots.since(jnp.where(task.worked_until > 0, 0, slots.first(worked)))
        at_work |= slots.only_if(get(kinds.stays_stopped, kind), is_open & since_start)
    stopped = jnp.where(get(kinds.runs_on, kind), at_work, is_open)
    halted = slots.only_if(get(kinds.halts, kind), at_work) if plan.has_halts else None
    return book_outage(context, today, farm, kind, unit, stopped, causes, halted)
