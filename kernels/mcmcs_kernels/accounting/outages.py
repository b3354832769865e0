"""Book the output that a job takes today, half hour by half hour."""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting import losses, stretches
from mcmcs_kernels.accounting.assets import Cut, cut_group
from mcmcs_kernels.accounting.power import energy_mwh_between
from mcmcs_kernels.accounting.warranty import counted_slots
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT, SLOTS_PER_DAY
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import for_range, get, integer, when

Causes = list[tuple[str, Array]]
"""Causes with the slots in which each applies. The first that applies is booked."""


def book_outage(
    context: Context,
    today: Today,
    farm: FarmState,
    job: Job,
    stopped: Array,
    causes: Causes,
    halted: Array | None,
) -> FarmState:
    """`stopped` is the slots in which the job has its turbine, unit or group out.

    In those of them that are `halted`, a derated turbine loses all of its output.
    """
    plan, assets, by_cause = context.plan, context.tables.assets, _first_causes(causes)
    cut = Cut(farm.failed_units, stopped, job.unit, job.unit + 1)
    if plan.assets.groups:
        terms = (plan.assets, assets, job.kind, job.unit)
        cut = when(get(assets.has_job, job.kind), lambda cut: cut_group(*terms, cut), cut)

    def book(turbine: Array, farm: FarmState) -> FarmState:
        if plan.has_planned_dispatch:
            farm = stretches.make_way(context, today, farm, turbine, job.row)
        return book_turbine(context, today, farm, job.kind, turbine, cut.stopped, by_cause, halted)

    farm, has_loss = farm._replace(failed_units=cut.failed_units), cut.stopped != 0
    if plan.has_planned_dispatch:
        # A job that was parked has a stretch to book, even if it ends as the day begins.
        has_loss |= ~get(context.tables.losses.runs_on, job.kind) & ~get(assets.has_job, job.kind)
    if not plan.assets.groups:
        return when(has_loss, lambda farm: book(job.unit, farm), farm)
    end_turbine = jnp.where(has_loss, cut.end_turbine, cut.first_turbine)
    return for_range(cut.first_turbine, end_turbine, book, farm)


def book_turbine(
    context: Context,
    today: Today,
    farm: FarmState,
    kind: Array,
    turbine: Array,
    stopped: Array,
    by_cause: dict[str, Array],
    halted: Array | None = None,
) -> FarmState:
    """Only what is not yet booked today. The slots of the causes do not overlap."""
    plan, tables, account = context.plan, context.tables, context.account_of(kind)
    rules = tables.losses

    def take(stamps: Array, among: Array | int) -> tuple[Array, Array, Array]:
        """Also the slots in which the job is the first to stop the turbine, and the energy."""

        def take_level(level: Array, state: tuple[Array, ...]) -> tuple[Array, ...]:
            stamps, last_new, last_mwh, lost_mwh = state
            taken = slots.only_if(level <= get(rules.level, kind), stopped)
            taken = (taken if halted is None else taken | halted) & among
            new = taken & ~losses.slots_on(stamps, today.day, turbine, level)
            mwh = when(new != last_new, lambda _: _energy_mwh(context, today, new), last_mwh)
            stamps = losses.with_slots(stamps, today.day, turbine, level, new)
            return stamps, new, mwh, lost_mwh + get(rules.steps, level) * mwh

        state = (stamps, integer(0), jnp.float64(0), jnp.float64(0))
        stamps, new, _, lost_mwh = for_range(0, len(rules.steps), take_level, state)
        return stamps, new, lost_mwh

    booked, new, lost_mwh = take(farm.losses.booked, -1)
    minutes = {
        f"minutes_{cause}": slots.count(new & applies) * MINUTES_PER_SLOT
        for cause, applies in by_cause.items()
    }
    farm = farm.with_losses(booked=booked).booked(account, lost_mwh=lost_mwh, **minutes)
    if plan.warranty is None or not plan.books_counted_losses:
        return farm
    terms = (today.weather_day, account, get(tables.crews.at_port, kind), by_cause)
    counted, new, lost_mwh = take(farm.losses.counted, counted_slots(tables.warranty, *terms))
    loss = lost_mwh if plan.warranty.by_energy else slots.count(new) / 2
    return farm.with_losses(counted=counted).booked(account, counted_loss=loss)


def _energy_mwh(context: Context, today: Today, lost: Array) -> Array:
    midnight = today.weather_day * SLOTS_PER_DAY

    def add_run(state: tuple[Array, Array]) -> tuple[Array, Array]:
        left, energy = state
        # Adding its lowest bit clears the first run of slots, and sets the bit after it.
        carried = left + (left & -left)
        run = (midnight + slots.first(each) for each in (left, carried))
        energy += energy_mwh_between(context.tables.power.cumulative_mwh, *run)
        return left & carried, energy

    return lax.while_loop(lambda state: state[0] != 0, add_run, (lost, jnp.float64(0)))[1]


def _first_causes(causes: Causes) -> dict[str, Array]:
    by_cause: dict[str, Array] = {}
    unexplained = integer(slots.WHOLE_DAY)
    for cause, applies in causes:
        by_cause[cause] = by_cause.get(cause, 0) | (unexplained & applies)
        unexplained = unexplained & ~applies
    return by_cause
