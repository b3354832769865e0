"""Book the output that a job takes, counting overlaps once."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.power import energy_mwh_between
from mcmcs_kernels.accounting.warranty import counted_slots
from mcmcs_kernels.base import slot_counts, slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT, SLOTS_PER_DAY
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import for_range, get, integer, put, when

_MOST_FAILED_UNITS = 2**16 - 1
Causes = list[tuple[str, Array]]
"""Causes with the slots in which each applies. The first that applies is booked."""


class _Books(NamedTuple):
    lost: Array
    counted: Array | None
    ledger: Sheet


class _Cut(NamedTuple):
    failed_units: Array | None
    stopped: Array
    first_turbine: Array
    end_turbine: Array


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
    plan, tables, kinds = context.plan, context.tables, context.tables.kinds
    by_cause, account = _first_causes(causes), get(kinds.account, kind)

    def take(lost: Array, turbine: Array, among: Array | int) -> tuple[Array, Array, Array]:
        """Also the slots in which the job is the first to stop the turbine, and the energy."""
        stamp, lost_mwh = today.day << SLOTS_PER_DAY, jnp.float64(0)
        for level in range(tables.loss_steps.shape[0]):
            stamped = get(lost, turbine, level)
            booked = slots.only_if((stamped & ~slots.WHOLE_DAY) == stamp, stamped & slots.WHOLE_DAY)
            taken = slots.only_if(level <= get(kinds.loss_level, kind), stopped)
            new = (taken if halted is None else taken | halted) & among & ~booked
            lost = put(lost, stamp | booked | new, turbine, level)
            lost_mwh += get(tables.loss_steps, level) * _energy_mwh(context, today, new)
        return lost, new, lost_mwh

    def book_turbine(turbine: Array, books: _Books) -> _Books:
        lost, new, lost_mwh = take(books.lost, turbine, -1)
        minutes = {
            f"minutes_{cause}": slots.count(new & applies) * MINUTES_PER_SLOT
            for cause, applies in by_cause.items()
        }
        ledger = books.ledger.add(account, lost_mwh=lost_mwh, **minutes)
        if books.counted is None:
            return _Books(lost, None, ledger)
        assert plan.warranty is not None and tables.warranty is not None
        terms = (today.weather_day, account, get(kinds.at_port, kind))
        counts = counted_slots(tables.warranty, *terms, by_cause)
        counted, new, lost_mwh = take(books.counted, turbine, counts)
        loss = lost_mwh if plan.warranty.by_energy else slots.count(new) / 2
        return _Books(lost, counted, ledger.add(account, counted_loss=loss))

    books = _Books(farm.lost, farm.counted, farm.records.ledger)
    if plan.asset_groups:
        cut = _Cut(farm.failed_units, stopped, unit, unit + 1)
        cut = when(get(kinds.on_asset, kind), lambda cut: _cut_group(context, kind, unit, cut), cut)
        farm, stopped = farm._replace(failed_units=cut.failed_units), cut.stopped
        end = jnp.where(stopped == 0, cut.first_turbine, cut.end_turbine)
        books = for_range(cut.first_turbine, end, book_turbine, books)
    else:
        books = book_turbine(unit, books)
    return farm._replace(lost=books.lost, counted=books.counted).with_ledger(books.ledger)


def _cut_group(context: Context, kind: Array, unit: Array, cut: _Cut) -> _Cut:
    """A unit that is out cuts the turbines behind its group, unless the group can spare it."""
    kinds = context.tables.kinds
    group, units_to_cut = (
        lax.div(unit, get(kinds.units_per_group, kind)),
        get(kinds.units_to_cut, kind),
    )

    def count_unit(cut: _Cut) -> _Cut:
        assert cut.failed_units is not None
        row, most = get(kinds.first_redundant_group, kind) + group, integer(_MOST_FAILED_UNITS)
        failed_units = slot_counts.add(cut.failed_units, row, cut.stopped, 1, most)
        spared = slot_counts.at_most(failed_units, row, units_to_cut - 1, most)
        return cut._replace(failed_units=failed_units, stopped=cut.stopped & ~spared)

    if cut.failed_units is not None:
        cut = when(units_to_cut > 1, count_unit, cut)
    row = get(kinds.first_group, kind) + group
    first, end = (get(context.tables.turbines_behind, row, side) for side in range(2))
    return cut._replace(first_turbine=first, end_turbine=end)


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
