"""A defect is found: its preventive work opens, and races its failure."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT, SLOTS_PER_DAY, Month
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import inspections, jobs, onsets
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, when
from mcmcs_kernels.randomness import Draws, Word
from mcmcs_kernels.reliability import ageing, defects
from mcmcs_kernels.reliability.defects import END, Defects, Site, Stage
from mcmcs_kernels.reliability.durations import duration_bits_of
from mcmcs_kernels.store import claims
from mcmcs_kernels.store.ordering import Moment


class Handover(NamedTuple):
    """What a repair takes over from the work that it has overtaken."""

    has_part: Array
    backorder: Array
    part_slot: Array


def take(
    context: Context, today: Today, farm: FarmState, slot: Array, is_running: Array
) -> tuple[FarmState, Array, Draws]:
    """The earliest site's event. Also gives whether that is a slowed failure, and its draws.

    What cannot happen now is put off by a day: a failure in a turbine that is not running, and a
    finding in a component that is under repair or being replaced.
    """
    plan, state = onsets.plan_of(context), farm.defects
    site, is_current = defects.earliest(state)[1], defects.is_current(state)
    row = state.of_site(site, "due_row")
    stage, draws = state.rows.read(row, "stage"), onsets.failure_draws(context, state, row)
    if plan.has_false_alarms:
        is_false = is_current & (row == END)
        farm = when(is_false, lambda farm: _false_alarm(context, today, farm, site, slot), farm)
    is_alarm, is_failure = (is_current & (stage == each) for each in (Stage.HIDDEN, Stage.SLOWED))
    is_busy = _is_busy(context, farm, site, slot)
    farm = when(is_alarm & ~is_busy, lambda f: _find(context, today, f, site, row, slot), farm)
    state = farm.defects.with_row(row, is_alarm & is_busy, alarm_slot=slot + SLOTS_PER_DAY)
    state = state.with_row(row, is_failure, failure_slot=slot + SLOTS_PER_DAY)
    state = defects.find_earliest(onsets.refresh(context, state, site))
    return farm._replace(defects=state), is_failure & is_running, draws


def meet_candidate(
    context: Context, state: Defects, kind: Array, turbine: Array, slot: Array, draws: Draws
) -> tuple[Defects, Array]:
    """Also gives whether its failure is still to come now, and not prevented or slowed."""
    has_site, site = inspections.site_of(context, kind, turbine)

    def meet(walk: tuple[Defects, Array]) -> tuple[Defects, Array]:
        def match(row: Array, state: Defects, comes: Array) -> tuple[Defects, Array]:
            is_own = state.rows.read(row, "counter") == draws.counter.astype(jnp.int64)
            stage = state.rows.read(row, "stage")
            is_due = is_own & ((stage == Stage.HIDDEN) | (stage == Stage.FOUND))
            return state.with_row(row, is_due, stage=Stage.OVER), comes | is_due

        gives_none = ~onsets.warns(context, site.component, draws)
        state, comes = defects.for_each_begun(walk[0], site, slot, match, gives_none)
        return onsets.refresh(context, state, site), comes

    return when(has_site, meet, (state, jnp.bool_(True)))


def lose_race(
    context: Context, today: Today, farm: FarmState, repair: Job, slot: Array
) -> tuple[FarmState, Handover]:
    """The component has failed. Its repair cures the defects that were found in it."""
    plan, terms = context.plan, context.tables.defects
    has_site, site = inspections.site_of(context, repair.kind, repair.unit)

    def lose(state: tuple[FarmState, Handover]) -> tuple[FarmState, Handover]:
        farm, job = (
            state[0],
            jobs.job_on(context, get(terms.job_kind, site.component), site.turbine),
        )
        is_lost, replaces = jobs.is_open_at(farm.jobs, job), get(terms.replaces, site.component)
        farm = farm._replace(defects=inspections.end_found(context, farm.defects, site, slot)[0])
        farm, backorder = jobs.drop(farm, job, slot, is_lost), jobs.backorder_of(farm.jobs, job.row)
        account = context.account_of(job.kind)
        farm = farm.booked(account, races_lost=is_lost, parts_passed=is_lost & replaces)
        if onsets.plan_of(context).has_other_parts:
            returns = is_lost & ~replaces & (get(context.tables.store.needs.parts, job.kind) > 0)
            farm = when(
                returns, lambda f: _give_back(context, today, f, job, backorder, slot), farm
            )
        part_slot = farm.jobs.read(job.row, "part_slot") if plan.jobs.has_waits else 0
        return farm, Handover(is_lost & replaces, backorder, integer(part_slot))

    return when(has_site, lose, (farm, Handover(jnp.bool_(False), integer(0), integer(0))))


def pay_monitors(context: Context, month: Month, farm: FarmState) -> FarmState:
    terms, days = context.tables.defects, month.end_day - month.first_day

    def pay(component: Array, farm: FarmState) -> FarmState:
        account = context.account_of(get(terms.kind, component))
        return farm.booked(account, cost_monitoring=days * get(terms.cost_per_day, component))

    return for_range(0, onsets.plan_of(context).components, pay, farm)


def _is_busy(context: Context, farm: FarmState, site: Site, slot: Array) -> Array:
    terms, lives = context.tables.defects, context.tables.lives
    kinds = [get(terms.kind, site.component)]
    if context.plan.visits.has_preventive_jobs:
        component = onsets.clock_of(context, site).component
        by_policy = get(lives.preventive_kind, jnp.maximum(component, 0))
        kinds.append(jnp.where(component >= 0, by_policy, kinds[0]))
    own = jobs.job_on(context, get(terms.job_kind, site.component), site.turbine)
    is_busy = jobs.is_open_at(farm.jobs, own, slot) & ~jobs.is_open_at(farm.jobs, own)
    for kind in kinds:
        is_busy |= jobs.is_open_at(farm.jobs, jobs.job_on(context, kind, site.turbine), slot)
    return is_busy


def _find(
    context: Context, today: Today, farm: FarmState, site: Site, row: Array, slot: Array
) -> FarmState:
    plan, terms, rows = onsets.plan_of(context), context.tables.defects, farm.defects.rows
    job = jobs.job_on(context, get(terms.job_kind, site.component), site.turbine)
    by_service, failure_slot = rows.read(row, "by_service") == 1, rows.read(row, "failure_slot")
    draws = onsets.failure_draws(context, farm.defects, row)
    farm = farm.booked(
        context.account_of(job.kind),
        found_by_service=by_service,
        found_by_monitor=~by_service,
        warning_slots=failure_slot - slot,
    )
    event = jnp.where(by_service, Event.FOUND_BY_SERVICE, Event.FOUND_BY_MONITOR)
    farm = farm.noted(event, slot, *job[1:]).noted(Event.WOULD_FAIL, failure_slot, *job[1:])
    farm = farm._replace(defects=farm.defects.with_row(row, stage=Stage.FOUND))

    def slow_down(farm: FarmState) -> FarmState:
        left = (failure_slot - slot) / jnp.maximum(get(terms.growth, site.component), 1e-12)
        later = integer(jnp.minimum(slot + left, NEVER))
        farm = farm._replace(
            defects=farm.defects.with_row(row, stage=Stage.SLOWED, failure_slot=later)
        )
        if not plan.has_lives:
            return farm
        kind, lives = get(terms.kind, site.component), context.tables.lives
        return farm._replace(clocks=ageing.stop_after(farm.clocks, lives, kind, site.turbine))

    def open_work(farm: FarmState) -> FarmState:
        replaces, account = get(terms.replaces, site.component), context.account_of(job.kind)
        farm, backorder = jobs.claim_part(
            context, today, farm, job.kind, slot, jnp.bool_(True), draws
        )
        if plan.has_other_parts:
            farm = _book_other_part(context, farm, job, ~replaces, other_demands=1, other_parts=1)
        bits = duration_bits_of(draws.branch(Word.DEFECT, 0))
        farm = jobs.open_job(context, today, farm, job, slot, draws, bits, backorder)
        farm = farm.booked(account, planned_jobs=1, replacements=replaces)
        return jobs.line_up_for_today(
            context, today, farm.noted(Event.DEFECT_WORK, slot, *job[1:]), job
        )

    if plan.has_slowing:
        farm = when(get(terms.growth, site.component) < 1, slow_down, farm)
    return when(~jobs.is_open_at(farm.jobs, job), open_work, farm)


def _book_other_part(
    context: Context, farm: FarmState, job: Job, only: Array, **counts: int
) -> FarmState:
    store = context.tables.store
    only &= get(store.needs.parts, job.kind) > 0
    account = get(store.account, get(store.needs.part, job.kind))
    return farm.booked(account, **{name: only * count for name, count in counts.items()})


def _give_back(
    context: Context, today: Today, farm: FarmState, job: Job, backorder: Array, slot: Array
) -> FarmState:
    now = Moment(today.month, today.day, slot * MINUTES_PER_SLOT)
    farm = farm.with_records(claims.give_back(context, farm.records, now, job.kind, backorder))
    if context.plan.has_planned_dispatch:
        farm = jobs.wake_for_parts(context, farm, today.day + 1)
    return _book_other_part(context, farm, job, jnp.bool_(True), other_parts=-1)


def _false_alarm(
    context: Context, today: Today, farm: FarmState, site: Site, slot: Array
) -> FarmState:
    """One visit answers all the alarms that come before it."""
    kind = get(context.tables.defects.false_alarm_kind, site.component)
    job, account = jobs.job_on(context, kind, site.turbine), context.account_of(kind)
    draws = onsets.false_alarm_draws(context, farm.defects, site)

    def visit(farm: FarmState) -> FarmState:
        farm = jobs.open_job(context, today, farm, job, slot, draws, duration_bits_of(draws))
        farm = farm.booked(
            account, planned_jobs=1, cost_planned=get(context.tables.kinds.cost, kind)
        )
        return jobs.line_up_for_today(
            context, today, farm.noted(Event.FALSE_ALARM, slot, *job[1:]), job
        )

    farm = when(~jobs.is_open_at(farm.jobs, job, slot), visit, farm.booked(account, false_alarms=1))
    return farm._replace(defects=onsets.next_false_alarm(context, farm.defects, site, slot))
