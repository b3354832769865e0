"""Preventive work on the ageing components that a visit's policy picks (Ding 2010)."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import jobs, lines
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import for_range, get, integer, pack, put, unpack, when
from mcmcs_kernels.randomness import Source
from mcmcs_kernels.reliability import ageing
from mcmcs_kernels.reliability.ageing import Clock
from mcmcs_kernels.reliability.durations import luck_of

_PICK_WIDTHS = (12, 1)  # turbine, component, imperfect


class _Picks(NamedTuple):
    packed: Array
    length: Array
    turbines: Array
    """How many have a pick."""
    last_turbine: Array


def open_for_visit(
    context: Context, today: Today, farm: FarmState, slot: Array, by_interval: Array
) -> FarmState:
    def work_on(index: Array, farm: FarmState) -> FarmState:
        turbine, component, imperfect = unpack(_PICK_WIDTHS, get(picks.packed, index))
        return _work_on(context, today, farm, slot, Clock(turbine, component), imperfect == 1)

    picks = _pick(context, farm, slot, by_interval)
    access_cost = picks.turbines * get(context.tables.visits.access_cost)
    farm = farm.booked(context.farm_account, cost_visits=access_cost)
    farm = for_range(0, picks.length, work_on, farm)
    return farm._replace(
        clocks=ageing.find_earliest(farm.clocks, context.tables.lives, context.draws)
    )


def drop_for(
    context: Context, farm: FarmState, repair: Job, slot: Array
) -> tuple[FarmState, Array, Array]:
    """Drop the open preventive job of a component that has failed.

    Gives the farm, whether the job passes on its part, and that part's ticket.
    """
    lives = context.tables.lives
    component = get(lives.component_of_kind, repair.kind)
    kind = get(lives.preventive_kind, jnp.maximum(component, 0))
    job = jobs.job_on(context, kind, jnp.where(component >= 0, repair.unit, 0))
    dropped = (component >= 0) & jobs.is_open_at(farm.jobs, job)
    passed = dropped & (farm.jobs.read(job.row, "imperfect") == 0)
    ticket, minute = jobs.ticket_of(farm.jobs, job.row), slot * MINUTES_PER_SLOT
    journal = note(farm.records.journal, dropped, Event.DROPPED, minute, kind, job.unit)
    farm = farm._replace(
        jobs=farm.jobs.write(job.row, dropped, closed_slot=slot),
        lines=when(dropped, lambda state: lines.withdraw(state, job.row), farm.lines),
    )
    farm = farm.booked(context.account_of(repair.kind), parts_passed=passed)
    return farm.with_journal(journal), passed, ticket


def _pick(context: Context, farm: FarmState, slot: Array, by_interval: Array) -> _Picks:
    """Screen all the clocks by the lowest threshold, and then judge those that pass."""
    plan, lives = context.plan, context.tables.lives
    births, this_visit = farm.clocks.birth_slots, farm.visits.read(0, "number") - 1
    rule, thresholds = integer(by_interval), context.preventive_ages
    words = _as_words(births.reshape(-1, ageing.WORD_BITS) <= slot - get(thresholds.least, rule))

    def judge(state: tuple[Array, Array, _Picks]) -> tuple[Array, Array, _Picks]:
        word, left, picks = state
        row = word * ageing.WORD_BITS + slots.first(left)
        turbine, component = map(integer, jnp.divmod(jnp.uint32(row), plan.ageing_components))
        has_failed = integer(farm.machines.read(turbine, "visit") == this_visit)
        ages = [get(thresholds.by_action, rule, has_failed, n, component) for n in (0, 1)]
        imperfect, replace = (get(births, row) <= slot - age for age in ages)
        picked = imperfect | replace
        for kinds in (lives.kind, lives.preventive_kind)[: 1 + plan.visits.has_preventive_jobs]:
            job = jobs.job_on(context, get(kinds, component), turbine)
            picked &= ~jobs.is_open_at(farm.jobs, job, slot)
        return (
            word,
            left & (left - 1),
            _Picks(
                put(picks.packed, pack(_PICK_WIDTHS, turbine, component, ~replace), picks.length),
                picks.length + picked,
                picks.turbines + (picked & (turbine != picks.last_turbine)),
                jnp.where(picked, turbine, picks.last_turbine),
            ),
        )

    def judge_word(word: Array, picks: _Picks) -> _Picks:
        start = (word, get(words, word), picks)
        return lax.while_loop(lambda state: state[1] != 0, judge, start)[2]

    none = _Picks(jnp.zeros(len(births), jnp.int32), integer(0), integer(0), integer(-1))
    return for_range(0, len(words), judge_word, none)


def _as_words(flags: Array) -> Array:
    return jnp.where(flags, 1 << jnp.arange(ageing.WORD_BITS), 0).sum(axis=1)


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
    if not context.plan.visits.has_preventive_jobs:
        share = jnp.where(imperfect, share, 1)
        clocks = ageing.renew(clocks, lives, context.draws, clock, slot, share)
        return farm._replace(clocks=clocks).noted(Event.FINISHED, slot, kind, clock.turbine)

    job = jobs.job_on(context, kind, clock.turbine)
    draws = ageing.current_draws(clocks, lives, context.draws, clock.row(lives), Source.PREVENTIVE)
    farm, ticket = jobs.claim_part(context, today, farm, kind, slot, ~imperfect, draws)
    farm = jobs.open_job(context, today, farm, job, slot, draws, luck_of(draws), ticket)
    farm = farm._replace(jobs=farm.jobs.write(job.row, imperfect=imperfect))
    at_once = (farm.jobs.read(job.row, "remaining_slots") == 0) & (ticket == 0)
    farm = when(~at_once, lambda farm: jobs.line_up_for_today(context, today, farm, job), farm)
    return when(at_once, lambda farm: jobs.finish(context, farm, job, slot), farm)
