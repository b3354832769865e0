"""Book the output that a job takes, counting overlaps once."""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.power import energy_mwh_between
from mcmcs_kernels.base import slot_counts, slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT, SLOTS_PER_DAY
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import for_range, get, integer, put, when

_MOST_FAILED_UNITS = 2**16 - 1
Causes = list[tuple[str, Array]]
"""Causes with the slots in which each applies. The first that applies is booked."""


def book_outage(
    context: Context,
    today: Today,
    farm: FarmState,
    kind: Array,
    unit: Array,
    stopped: Array,
    causes: Causes,
    halted: Array | None = None,
) -> FarmState:
    """`stopped` is the slots in which the job has its turbine, unit or group out.

    In those of them that are `halted`, a derated turbine loses all of its output.
    """
    kinds, steps = context.tables.kinds, context.tables.loss_steps
    by_cause = _first_causes(causes)

    def book_turbine(turbine: Array, state: tuple[Array, Sheet]) -> tuple[Array, Sheet]:
        lost, ledger = state
        stamp, lost_mwh = today.day << SLOTS_PER_DAY, jnp.float64(0)
        for level in range(steps.shape[0]):
            stamped = get(lost, turbine, level)
            booked = slots.only_if((stamped & ~slots.WHOLE_DAY) == stamp, stamped & slots.WHOLE_DAY)
            taken = slots.only_if(level <= get(kinds.loss_level, kind), stopped)
            new = (taken if halted is None else taken | halted) & ~booked
            lost = put(lost, stamp | booked | new, turbine, level)
            lost_mwh += get(steps, level) * _energy_mwh(context, today, new)
        minutes = {
            f"minutes_{cause}": slots.count(new & applies) * MINUTES_PER_SLOT
            for cause, applies in by_cause.items()
        }
        row = get(kinds.account, kind)
        return lost, ledger.add(row, lost_mwh=lost_mwh, **minutes)

    state = (farm.lost, farm.records.ledger)
    if farm.failed_units is None:
        lost, ledger = book_turbine(unit, state)
        return farm._replace(lost=lost).with_ledger(ledger)

    def cut_group(carry: tuple[Array, Array, Array, Array]) -> tuple[Array, Array, Array, Array]:
        failed_units, stopped, _, _ = carry
        group, groups = lax.div(unit, get(kinds.units_per_group, kind)), get(kinds.groups, kind)
        row, units_to_cut = get(kinds.first_group, kind) + group, get(kinds.units_to_cut, kind)
        most = integer(_MOST_FAILED_UNITS)
        failed_units = slot_counts.add(failed_units, row, stopped, units_to_cut > 0, most)
        cut = stopped & ~slot_counts.at_most(failed_units, row, units_to_cut - 1, most)
        first, end = (lax.div(each * context.plan.turbines, groups) for each in (group, group + 1))
        return failed_units, cut, first, end

    failed_units, stopped, first, end = when(
        get(kinds.on_asset, kind), cut_group, (farm.failed_units, stopped, unit, unit + 1)
    )
    lost, ledger = for_range(first, jnp.where(stopped == 0, first, end), book_turbine, state)
    return farm._replace(lost=lost, failed_units=failed_units).with_ledger(ledger)


def share_lost_at_end(context: Context, today: Today, farm: FarmState) -> Array:
    """Of the farm's output, in the day's last half hour."""
    is_lost = farm.lost >> (SLOTS_PER_DAY - 1) == 2 * today.day + 1
    return (is_lost.sum(axis=0) * get(context.tables.loss_steps)).sum() / context.plan.turbines


def _energy_mwh(context: Context, today: Today, lost: Array) -> Array:
    midnight = today.weather_day * SLOTS_PER_DAY

    def add_run(state: tuple[Array, Array]) -> tuple[Array, Array]:
        left, energy = state
        start = slots.first(left)
        end = start + slots.run_length(left, start)
        energy += energy_mwh_between(
            context.tables.cumulative_mwh, midnight + start, midnight + end
        )
        return left >> end << end, energy

    return lax.while_loop(lambda state: state[0] != 0, add_run, (lost, jnp.float64(0)))[1]


def _first_causes(causes: Causes) -> dict[str, Array]:
    by_cause: dict[str, Array] = {}
    unexplained = integer(slots.WHOLE_DAY)
    for cause, applies in causes:
        by_cause[cause] = by_cause.get(cause, 0) | (unexplained & applies)
        unexplained = unexplained & ~applies
    return by_cause
