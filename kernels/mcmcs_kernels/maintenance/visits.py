"""Visits, which a batch of failures or the calendar brings, and the failures that wait for one."""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Policy
from mcmcs_kernels.maintenance import jobs, lines, preventive
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import NEVER, get, when


def initial_visits(policy: Policy, age_days: Array) -> Sheet:
    """One row: the `number` of visits for failures, the `held_jobs`, and the `interval_slot` of
    the next scheduled visit."""
    sheet = Sheet.blank(1, dict.fromkeys(("number", "held_jobs", "interval_slot"), True))
    interval_days = get(policy.interval_days)
    days_gone = jnp.where(age_days > 0, lax.rem(age_days - 1, interval_days) + 1, 0)
    return sheet.write(0, interval_slot=(interval_days - days_gone) * SLOTS_PER_DAY)


def next_scheduled_slot(farm: FarmState) -> Array:
    return farm.visits.read(0, "interval_slot")


def hold(context: Context, farm: FarmState, job: Job) -> FarmState:
    held = lines.join(farm.lines, context.tables.lines, lines.held_for_visit(farm.lines), job.row)
    return farm._replace(
        jobs=farm.jobs.write(job.row, released_slot=NEVER, wake_day=0),
        lines=lines.give_turn_today(held, job.row),
        machines=farm.machines.write(job.unit, visit=farm.visits.read(0, "number")),
        visits=farm.visits.add(0, held_jobs=1),
    )


def visit_if_due(
    context: Context, today: Today, farm: FarmState, slot: Array, by_interval: Array
) -> FarmState:
    by_batch = farm.visits.read(0, "held_jobs") >= get(context.policy.batch_size)

    def visit(farm: FarmState) -> FarmState:
        interval_slots = get(context.policy.interval_days) * SLOTS_PER_DAY
        visits = farm.visits.add(0, number=by_batch, interval_slot=by_interval * interval_slots)
        farm = farm._replace(visits=visits.write(0, by_batch, held_jobs=0))
        farm = when(by_batch, lambda farm: _release_all(context, today, farm, slot), farm)
        farm = farm.booked(context.farm_account, cost_visits=get(context.tables.visits.cost))
        if context.plan.visits.has_preventive:
            farm = preventive.open_for_visit(context, today, farm, slot, by_interval)
        return farm

    return when(by_batch | by_interval, visit, farm)


def _release_all(context: Context, today: Today, farm: FarmState, slot: Array) -> FarmState:
    held = lines.held_for_visit(farm.lines)

    def release_first(farm: FarmState) -> FarmState:
        job = jobs.job_in(context, farm, lines.following(farm.lines, held))
        farm = farm._replace(
            jobs=farm.jobs.write(job.row, released_slot=slot),
            lines=lines.withdraw(farm.lines, job.row),
        )
        return jobs.line_up_for_today(context, today, farm, job)

    return lax.while_loop(lambda f: lines.following(f.lines, held) != held, release_first, farm)
