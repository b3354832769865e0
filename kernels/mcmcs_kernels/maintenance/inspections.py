"""What a job's end does to defects: a service may find them, and preventive work cures them."""

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import onsets
from mcmcs_kernels.maintenance.farm_state import FarmState, Job
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, when
from mcmcs_kernels.randomness import Word, uniform
from mcmcs_kernels.reliability import defects, serial
from mcmcs_kernels.reliability.defects import Defects, Site, Stage


def site_of(context: Context, kind: Array, turbine: Array) -> tuple[Array, Site]:
    """Whether this repair or work on a defect has a site, and which."""
    component = get(context.tables.defects.of_kind, kind)
    has_one = component >= 0
    return has_one, Site(jnp.maximum(component, 0), jnp.where(has_one, turbine, 0))


def is_on_defect(context: Context, kind: Array) -> Array:
    has_site, site = site_of(context, kind, integer(0))
    return has_site & (kind == get(context.tables.defects.job_kind, site.component))


def after_job(context: Context, farm: FarmState, job: Job, slot: Array) -> FarmState:
    if onsets.plan_of(context).has_inspections:
        inspects = get(context.tables.defects.inspects, job.kind)
        found = when(inspects, lambda state: _inspect(context, state, job, slot), farm.defects)
        farm = farm._replace(defects=found)
    return when(is_on_defect(context, job.kind), lambda f: _cure(context, f, job, slot), farm)


def after_new_life(
    context: Context, farm: FarmState, kind: Array, turbine: Array, slot: Array
) -> FarmState:
    """Once a job of this kind has set its component's clock."""
    lives = context.tables.lives
    component = get(lives.component_of_kind, kind)
    has_site, site = site_of(context, get(lives.kind, jnp.maximum(component, 0)), turbine)

    def look(farm: FarmState) -> FarmState:
        state, clocks = onsets.look_ahead(context, farm.defects, farm.clocks, site, slot)
        return farm._replace(defects=state, clocks=clocks)

    return when((component >= 0) & has_site, look, farm)


def end_found(context: Context, state: Defects, site: Site, slot: Array) -> tuple[Defects, Array]:
    """Also gives how many there were. A life's defect goes with it, found or not."""

    def end(row: Array, state: Defects, count: Array) -> tuple[Defects, Array]:
        is_found = state.rows.read(row, "stage") >= Stage.FOUND
        return state.with_row(row, is_found | has_life, stage=Stage.OVER), count + is_found

    has_life = onsets.has_life(context, site)
    until = jnp.where(has_life, NEVER, slot)
    state, count = defects.for_each_begun(state, site, until, end, integer(0))
    return onsets.refresh(context, state, site), count


def _cure(context: Context, farm: FarmState, job: Job, slot: Array) -> FarmState:
    tables, site = context.tables, site_of(context, job.kind, job.unit)[1]
    state, prevented = end_found(context, farm.defects, site, slot)
    if context.plan.serial.defects:
        kind, replaces = (
            get(each, site.component) for each in (tables.defects.kind, tables.defects.replaces)
        )
        farm = farm._replace(
            serial=serial.cure(farm.serial, tables.serial, kind, job.unit, replaces)
        )
    return farm._replace(defects=state).booked(
        context.account_of(job.kind),
        failures_prevented=prevented,
        cost_planned=get(tables.kinds.cost, job.kind),
    )


def _inspect(context: Context, state: Defects, job: Job, slot: Array) -> Defects:
    """What it finds is an alarm at its end, since a planned day knows that end beforehand."""

    def inspect(component: Array, state: Defects) -> Defects:
        site, chance = (
            Site(component, job.unit),
            get(context.tables.defects.finds, job.kind, component),
        )

        def look(row: Array, state: Defects, any_found: Array) -> tuple[Defects, Array]:
            stage, onset, alarm, failure, looks = (
                state.rows.read(row, name)
                for name in ("stage", "onset_slot", "alarm_slot", "failure_slot", "looks")
            )
            is_there = (
                (stage == Stage.HIDDEN) & (onset <= slot) & (slot < jnp.minimum(alarm, failure))
            )
            draws = onsets.failure_draws(context, state, row).branch(Word.DEFECT, looks + 1)
            finds = is_there & (uniform(draws.pair(Word.GAP_AND_KIND)[0]) < chance)
            state = state.with_row(row, looks=looks + is_there)
            return state.with_row(row, finds, alarm_slot=slot, by_service=True), any_found | finds

        until = jnp.where(chance > 0, slot, -NEVER)
        state, any_found = defects.for_each_begun(state, site, until, look, jnp.bool_(False))
        return when(any_found, lambda state: onsets.refresh(context, state, site), state)

    return for_range(0, onsets.plan_of(context).components, inspect, state)
