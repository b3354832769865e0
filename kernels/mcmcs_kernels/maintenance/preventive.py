"""Preventive work on the ageing components that a visit's policy picks (Ding 2010)."""

from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.base import slots
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import inspections, jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import block, for_range, get, integer, when
from mcmcs_kernels.randomness import Source
from mcmcs_kernels.reliability import ageing, serial
from mcmcs_kernels.reliability.ageing import Clock
from mcmcs_kernels.reliability.durations import duration_bits_of


class _Visit(NamedTuple):
    farm: FarmState
    turbines: Array
    """How many turbines have had work on this visit."""
    last_turbine: Array


def open_for_visit(
    context: Context, today: Today, farm: FarmState, slot: Array, by_interval: Array
) -> FarmState:
    """Screen 64 clocks at a time by their lowest threshold, then test those that pass in full."""
    lives, rule = context.tables.lives, integer(by_interval)

    def judge(word: Array, state: tuple[Array, _Visit]) -> tuple[Array, _Visit]:
        left, visit = state
        row = jnp.uint32(word * ageing.WORD_BITS + slots.first(left))
        clock = Clock(*map(integer, jnp.divmod(row, context.plan.ageing_components)))
        is_picked, imperfect = _pick(context, visit.farm, slot, rule, clock)

        def work(visit: _Visit) -> _Visit:
            farm = _work_on(context, today, visit.farm, slot, clock, imperfect)
            is_new = clock.turbine != visit.last_turbine
            return _Visit(farm, visit.turbines + is_new, clock.turbine)

        return left & (left - 1), when(is_picked, work, visit)

    def screen(word: Array, visit: _Visit) -> _Visit:
        births = block(visit.farm.clocks.birth_slots, (ageing.WORD_BITS,), word * ageing.WORD_BITS)
        is_old = births <= slot - get(context.preventive_ages.least, rule, word)
        start = jnp.where(is_old, 1 << jnp.arange(ageing.WORD_BITS), 0).sum(), visit
        return lax.while_loop(lambda state: state[0] != 0, partial(judge, word), start)[1]

    words = context.preventive_ages.least.shape[1]
    farm, turbines, _ = for_range(0, words, screen, _Visit(farm, integer(0), integer(-1)))
    access_cost = turbines * get(context.tables.visits.access_cost)
    farm = farm.booked(context.farm_account, cost_visits=access_cost)
    return farm._replace(clocks=ageing.find_earliest(farm.clocks, lives, context.draws))


def drop_for(
    context: Context, farm: FarmState, repair: Job, slot: Array
) -> tuple[FarmState, Array, Array]:
    """Drop the open preventive job of a component that has failed.

    Gives the farm, whether the repair takes over the job's part, and that part's backorder.
    """
    lives = context.tables.lives
    component = get(lives.component_of_kind, repair.kind)
    kind = get(lives.preventive_kind, jnp.maximum(component, 0))
    job = jobs.job_on(context, kind, jnp.where(component >= 0, repair.unit, 0))
    dropped = (component >= 0) & (kind != repair.kind) & jobs.is_open_at(farm.jobs, job)
    passed = dropped & (farm.jobs.read(job.row, "imperfect") == 0)
    farm = jobs.drop(farm, job, slot, dropped)
    farm = farm.booked(context.account_of(repair.kind), parts_passed=passed)
    return farm, passed, jobs.backorder_of(farm.jobs, job.row)


def _pick(
    context: Context, farm: FarmState, slot: Array, rule: Array, clock: Clock
) -> tuple[Array, Array]:
    """Whether the component gets work, and whether that is imperfect."""
    lives, by_action = context.tables.lives, context.preventive_ages.by_action
    this_visit = farm.visits.read(0, "number") - 1
    has_failed = integer(farm.machines.read(clock.turbine, "visit") == this_visit)
    ages = [get(by_action, rule, has_failed, action, clock.component) for action in (0, 1)]
    imperfect, replace = (get(farm.clocks.birth_slots, clock.row(lives)) <= slot - a for a in ages)
    is_picked = imperfect | replace
    for kinds in (lives.kind, lives.preventive_kind)[: 1 + context.plan.visits.has_preventive_jobs]:
        job = jobs.job_on(context, get(kinds, clock.component), clock.turbine)
        is_picked &= ~jobs.is_open_at(farm.jobs, job, slot)
    if context.plan.defects and context.plan.defects.has_lives:
        kind = get(lives.kind, clock.component)
        has_site, site = inspections.site_of(context, kind, clock.turbine)
        job = jobs.job_on(
            context, get(context.tables.defects.job_kind, site.component), site.turbine
        )
        is_picked &= ~(has_site & jobs.is_open_at(farm.jobs, job, slot))
    return is_picked, ~replace


def _work_on(
    context: Context, today: Today, farm: FarmState, slot: Array, clock: Clock, imperfect: Array
) -> FarmState:
    tables, lives, clocks = context.tables, context.tables.lives, farm.clocks
    kind = get(lives.preventive_kind, clock.component)
    account = context.account_of(kind)
    cost, share = get(tables.kinds.cost, kind), get(context.policy.age_reduction)
    cost = jnp.where(imperfect, share**2 * (cost + get(tables.prices.repair_parts, account)), cost)
    farm = farm.booked(account, planned_jobs=1, cost_planned=cost, replacements=~imperfect)
    event = jnp.where(imperfect, Event.IMPERFECT_WORK, Event.REPLACEMENT)
    farm = farm.noted(event, slot, kind, clock.turbine)
    if context.plan.serial.defects:
        cured = serial.cure(farm.serial, tables.serial, kind, clock.turbine, ~imperfect)
        farm = farm._replace(serial=cured)
    if not context.plan.visits.has_preventive_jobs:
        share = jnp.where(imperfect, share, 1)
        clocks = ageing.renew(clocks, lives, context.draws, clock, slot, share)
        farm = farm._replace(clocks=clocks).noted(Event.FINISHED, slot, kind, clock.turbine)
        if context.plan.defects and context.plan.defects.has_lives:
            return inspections.after_new_life(context, farm, kind, clock.turbine, slot)
        return farm

    job = jobs.job_on(context, kind, clock.turbine)
    draws = ageing.current_draws(clocks, lives, context.draws, clock.row(lives), Source.PREVENTIVE)
    farm, backorder = jobs.claim_part(context, today, farm, kind, slot, ~imperfect, draws)
    farm = jobs.open_job(context, today, farm, job, slot, draws, duration_bits_of(draws), backorder)
    farm = farm._replace(jobs=farm.jobs.write(job.row, imperfect=imperfect))
    at_once = (farm.jobs.read(job.row, "remaining_slots") == 0) & (backorder == 0)
    farm = when(~at_once, lambda farm: jobs.line_up_for_today(context, today, farm, job), farm)
    return when(at_once, lambda farm: jobs.finish(context, farm, job, slot), farm)
