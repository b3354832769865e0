"""Preventive work on the ageing components that a visit's policy picks (Ding 2010)."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.base import slots
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import jobs, queues
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import for_range, get, integer, pack, put, unpack, when
from mcmcs_kernels.randomness import Source
from mcmcs_kernels.reliability import ageing
from mcmcs_kernels.reliability.ageing import Clock

_PICK_WIDTHS = (12, 1)  # turbine, component, imperfect


class _Picks(NamedTuple):
    packed: Array
    length: Array
    turbines: Array
    """How many have a pick."""
    last_turbine: Array


def open_preventive(
    context: Context, today: Today, farm: FarmState, slot: Array, by_interval: Array
) -> FarmState:
    def work_on(index: Array, farm: FarmState) -> FarmState:
        turbine, component, imperfect = unpack(_PICK_WIDTHS, get(picks.packed, index))
        return _work_on(context, today, farm, slot, Clock(turbine, component), imperfect == 1)

    picks = _pick(context, farm, slot, by_interval)
    access_cost = picks.turbines * get(context.tables.costs.access)
    farm = farm.booked(context.plan.accounts - 1, cost_visits=access_cost)
    farm = for_range(0, picks.length, work_on, farm)
    assert farm.clocks is not None
    return farm._replace(clocks=ageing.find_earliest(farm.clocks))


def _pick(context: Context, farm: FarmState, slot: Array, by_interval: Array) -> _Picks:
    """Screen all the clocks by the lowest threshold, and then judge those that pass."""
    plan, lives = context.plan, context.tables.lives
    assert farm.clocks is not None and farm.visits is not None
    births, this_visit = farm.clocks.birth_slots, farm.visits.read(0, "number") - 1
    rule, thresholds = integer(by_interval), context.preventive_ages
    assert thresholds is not None
    words = _as_words(births.reshape(-1, ageing.WORD_BITS) <= slot - get(thresholds.least, rule))

    def judge(state: tuple[Array, Array, _Picks]) -> tuple[Array, Array, _Picks]:
        word, left, picks = state
        row = word * ageing.WORD_BITS + slots.first(left)
        turbine, component = map(integer, jnp.divmod(jnp.uint32(row), plan.ageing_components))
        has_failed = integer(farm.machines.read(turbine, "visit") == this_visit)
        ages = [get(thresholds.by_action, rule, has_failed, n, component) for n in (0, 1)]
        imperfect, replace = (get(births, row) <= slot - age for age in ages)
        picked = imperfect | replace
        for kinds in (lives.kind, lives.preventive_kind)[: 1 + plan.has_preventive_jobs]:
            job = jobs.row_of(context, get(kinds, component), turbine)
            picked &= farm.jobs.read(job, "closed_slot") <= slot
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
    assert clocks is not None
    kind, account = (get(k, clock.component) for k in (lives.preventive_kind, lives.kind))
    cost, share = get(tables.kinds.cost, kind), get(context.policy.age_reduction)
    cost = jnp.where(imperfect, share**2 * (cost + get(tables.prices.repair_parts, account)), cost)
    farm = farm.booked(account, planned_jobs=1, cost_planned=cost, replacements=~imperfect)
    event = jnp.where(imperfect, Event.IMPERFECT_WORK, Event.REPLACEMENT)
    farm = farm.noted(event, slot, kind, clock.turbine)
    if not context.plan.has_preventive_jobs:
        share = jnp.where(imperfect, share, 1)
        clocks = ageing.renew(clocks, lives, context.draws, clock, slot, share)
        return farm._replace(clocks=clocks).noted(Event.FINISHED, slot, kind, clock.turbine)

    job = jobs.row_of(context, kind, clock.turbine)
    draws = ageing.current_draws(clocks, context.draws, clock.row(lives), Source.PREVENTIVE)
    farm, ticket = jobs.claim_part(context, today, farm, account, slot, ~imperfect, draws)
    opened = jobs.open_job(context, today, farm.jobs, kind, job, slot, draws, ticket)
    opened = opened.write(job, imperfect=imperfect)
    queue = queues.OPENED_TODAY if context.plan.has_planned_dispatch else queues.PLANNED
    at_once = (opened.read(job, "remaining_slots") == 0) & (ticket == 0)
    opened = when(
        ~at_once & (opened.read(job, "queued") == 0),
        lambda jobs: queues.append(jobs, queue, job).write(job, queued=True),
        opened,
    )
    return when(
        at_once, lambda f: jobs.finish(context, f, kind, job, slot), farm._replace(jobs=opened)
    )
