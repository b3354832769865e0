"""A full turn of one open job: what it waits for, the work that it gets, and its end."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.outages import book_outage
from mcmcs_kernels.base import slots
from mcmcs_kernels.dispatch import hiring, planned, roaming, towing
from mcmcs_kernels.dispatch.labour import Task, waits_of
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
    context: Context, today: Today, farm: FarmState, job: Job, awaits_visit: Array
) -> tuple[FarmState, Served]:
    plan = context.plan
    ready = opened = slots.since(farm.jobs.read(job.row, "opened_slot") - today.first_slot)
    waits = waits_of(context, today, farm, job)
    for _, waiting in waits:
        ready &= ~waiting
    remaining = farm.jobs.read(job.row, "remaining_slots")
    task = Task(job.kind, ready, remaining, jobs.worked_until(farm.jobs, job.row))
    tow = None
    if plan.has_crews:
        in_season = jobs.in_season(context, farm.jobs, job, today.month.of_year)
        task = task._replace(ready=slots.only_if(in_season, ready))
    if plan.port:
        farm, progress, obstacles, tow = towing.dispatch(context, today, farm, task, job)
    elif plan.has_crews:
        dispatch = planned.dispatch if plan.has_planned_dispatch else half_hourly.dispatch
        farm, progress, obstacles = dispatch(context, today, farm, task)
    else:
        progress, obstacles = crews.work(ready, remaining), []

    causes = [("work", progress.worked), *waits, *obstacles]
    if plan.has_spares:
        on_stockout_downtime = farm.jobs.read(job.row, "on_stockout_downtime") == 1
        causes.insert(0, ("part", slots.only_if(on_stockout_downtime, progress.worked)))
    until_finished, has_worked = opened & slots.before(progress.end_slot), progress.worked != 0
    in_hand = progress.worked if tow is None else progress.worked | tow.unmoored
    stopped, fully_stopped = _outage_slots(context, task, until_finished, in_hand)
    farm = book_outage(context, today, farm, job, stopped, causes, fully_stopped)
    sheet = farm.jobs.write(job.row, remaining_slots=progress.remaining_slots)
    worked_until = today.first_slot + slots.end(progress.worked)
    if tow is not None:
        has_worked, worked_until = has_worked | tow.leads_call, worked_until + tow.leads_call
    farm = farm._replace(jobs=sheet.write(job.row, has_worked, worked_until=worked_until))

    finished, end_slot = progress.end_slot != NEVER, today.first_slot + progress.end_slot
    if plan.has_charters:
        wants = hiring.Request() if tow is None else tow.request
        if plan.defects:
            calls = get(context.tables.crews.calls_vessel, job.kind)
            wants = wants._replace(to_come=wants.to_come & calls)
        asks = ~finished & ~awaits_visit & get(context.tables.crews.may_call, job.kind)
        farm = when(asks, lambda f: hiring.ask_for_vessel(context, today, f, job, wants), farm)
    if plan.sharing.roaming:
        waits_here = ~finished & ~awaits_visit & (True if tow is None else tow.request.to_stay)
        waits_here &= get(context.tables.crews.may_call, job.kind)
        farm = when(waits_here, lambda f: roaming.want_vessels(context, today, f, job), farm)
    farm = when(finished, lambda farm: jobs.finish(context, farm, job, end_slot), farm)
    was_idle = ~has_worked & ~finished
    was_idle = was_idle if tow is None else was_idle & ~tow.is_away
    return farm, Served(finished, was_idle, progress.too_short)


def _outage_slots(
    context: Context, task: Task, is_open: Array, worked: Array
) -> tuple[Array, Array | int]:
    """The slots in which the job takes output, and those in which it stops a derated turbine."""
    plan, rules, at_work = context.plan.crews, context.tables.losses, worked
    if plan.has_long_stops:
        since_start = slots.since(jnp.where(task.worked_until > 0, 0, slots.first(worked)))
        at_work |= slots.only_if(get(rules.stays_stopped, task.kind), is_open & since_start)
    stopped = jnp.where(get(rules.runs_while_waiting, task.kind), at_work, is_open)
    if not plan.has_derated_stops:
        return stopped, 0
    return stopped, slots.only_if(get(rules.stops_derated, task.kind), at_work)
