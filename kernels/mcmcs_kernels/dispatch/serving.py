"""A full turn of one open job: what it waits for, the work that it gets, and its end."""

from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.outages import Causes, book_outage
from mcmcs_kernels.base import slots
from mcmcs_kernels.dispatch import hiring, planned, towing
from mcmcs_kernels.dispatch.labour import Task
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import crews
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import NEVER, get, when
from mcmcs_kernels.version_1 import half_hourly


class Served(NamedTuple):
    is_finished: Array
    was_idle: Array
    too_short: Array
    """The slots that it gave up because the window would close too soon."""


def serve(
    context: Context, today: Today, farm: FarmState, job: Job, is_held: Array
) -> tuple[FarmState, Served]:
    plan = context.plan
    ready = opened = slots.since(farm.jobs.read(job.row, "opened_slot") - today.first_slot)
    waits = _waits(context, today, farm, job)
    for _, waiting in waits:
        ready &= ~waiting
    remaining = farm.jobs.read(job.row, "remaining_slots")
    task = Task(job.kind, ready, remaining, jobs.worked_until(farm.jobs, job.row))
    tow = None
    if plan.has_crews:
        in_season = jobs.in_season(context, farm.jobs, job, today.month.of_year)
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
        extended = farm.jobs.read(job.row, "on_stockout_downtime") == 1
        causes.insert(0, ("part", slots.only_if(extended, progress.worked)))
    until_finished, has_worked = opened & slots.before(progress.end_slot), progress.worked != 0
    in_hand = progress.worked if tow is None else progress.worked | tow.unmoored
    farm = _book_output(context, today, farm, job, task, until_finished, in_hand, causes)
    sheet = farm.jobs.write(job.row, remaining_slots=progress.remaining_slots)
    worked_until = today.first_slot + slots.end(progress.worked)
    if tow is not None:
        has_worked, worked_until = has_worked | tow.is_led, worked_until + tow.is_led
    farm = farm._replace(jobs=sheet.write(job.row, has_worked, worked_until=worked_until))

    finished, end_slot = progress.end_slot != NEVER, today.first_slot + progress.end_slot
    if plan.has_charters:
        wants = hiring.Request() if tow is None else tow.request
        asks = ~finished & ~is_held & get(context.tables.crews.may_call, job.kind)
        farm = when(asks, lambda f: hiring.ask_for_vessel(context, today, f, job, wants), farm)
    farm = when(finished, lambda farm: jobs.finish(context, farm, job, end_slot), farm)
    was_idle = ~has_worked & ~finished
    was_idle = was_idle if tow is None else was_idle & ~tow.is_away
    return farm, Served(finished, was_idle, progress.too_short)


def _is_ready_at_day_start(context: Context, today: Today, farm: FarmState, job: Job) -> Array:
    is_ready = jobs.in_season(context, farm.jobs, job, today.month.of_year)
    for _, waiting in _waits(context, today, farm, job):
        is_ready &= (waiting & 1) == 0
    return is_ready


def _waits(context: Context, today: Today, farm: FarmState, job: Job) -> Causes:
    """The slots in which the job waits for something other than a team and a weather window."""
    plan = context.plan

    def until(field: str) -> Array:
        return slots.before(farm.jobs.read(job.row, field) - today.first_slot)

    waits = [("batch", until("released_slot"))] if plan.visits.in_use else []
    if plan.has_spares:
        waits.append(("part", slots.only_if(~jobs.has_part(context, farm, job, today.day))))
    if plan.jobs.has_waits:
        waits.append(("part", until("part_slot")))
    if plan.has_charters and not plan.has_planned_dispatch:
        waits.append(("mobilisation", half_hourly.without_vessel(context, today, farm, job)))
    if plan.jobs.has_waits:
        waits += [("mobilisation", until("vessel_slot")), ("weather", until("weather_slot"))]
    return waits


def _book_output(
    context: Context,
    today: Today,
    farm: FarmState,
    job: Job,
    task: Task,
    is_open: Array,
    worked: Array,
    causes: Causes,
) -> FarmState:
    """`is_open` is the slots before the job is finished."""
    plan, rules, at_work = context.plan.crews, context.tables.losses, worked
    if plan.has_long_stops:
        since_start = slots.since(jnp.where(task.worked_until > 0, 0, slots.first(worked)))
        at_work |= slots.only_if(get(rules.stays_stopped, job.kind), is_open & since_start)
    stopped = jnp.where(get(rules.runs_on, job.kind), at_work, is_open)
    halted = slots.only_if(get(rules.halts, job.kind), at_work) if plan.has_halts else None
    return book_outage(context, today, farm, job, stopped, causes, halted)
