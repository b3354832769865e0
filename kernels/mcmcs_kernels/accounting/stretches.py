"""Book the outage of a parked job for a whole stretch of days at once, from running sums.

A parked job *holds* the levels of its turbine that it takes. Its stretch is booked when it next has
a full turn, when it is finished, when a job that goes before it takes the same turbine, and at the
end of each month.
"""

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import losses
from mcmcs_kernels.accounting.losses import NO_HOLDER
from mcmcs_kernels.accounting.power import energy_mwh_between
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT, SLOTS_PER_DAY, Month, day_of
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import idling
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance import jobs, lines
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.maintenance.jobs import Wait
from mcmcs_kernels.primitives import for_range, get, put, when


def hold(context: Context, farm: FarmState, turbine: Array, row: Array, tally: Array) -> FarmState:
    """The levels that the job takes and no other holds. Its `booked_slot` must be set."""
    level = get(context.tables.losses.level, farm.jobs.read(row, "kind"))
    others = get(farm.losses.holders, turbine)
    takes = (others == NO_HOLDER) & (jnp.arange(len(others)) <= level)
    return farm.with_losses(
        holders=put(farm.losses.holders, jnp.where(takes, row, others), turbine),
        tallies=put(farm.losses.tallies, tally, turbine, only=takes[-1]),
    )


def may_hold(context: Context, farm: FarmState, turbine: Array, row: Array) -> Array:
    """Whether a level is left for the job, and every other holder goes before it."""
    if context.plan.books_counted_losses:
        # Which of two holders' losses count would change with the weather.
        return ~losses.is_held(farm.losses, turbine)
    level = get(context.tables.losses.level, farm.jobs.read(row, "kind"))
    others = get(farm.losses.holders, turbine)
    go_first = get(farm.lines.turns, others) < get(farm.lines.turns, row)
    is_left = get(farm.losses.holders, turbine, level) == NO_HOLDER
    return is_left & ((others == NO_HOLDER) | go_first).all()


def make_way(
    context: Context, today: Today, farm: FarmState, turbine: Array, row: Array
) -> FarmState:
    """Before a job books today's loss: holders that go before it take theirs, and the rest, which
    may include the job itself, give up their levels and have a full turn today."""

    def settle(level: Array, farm: FarmState) -> FarmState:
        holder = get(farm.losses.holders, turbine, level)
        goes_first = get(farm.lines.turns, holder) < get(farm.lines.turns, row)

        def take_today(farm: FarmState) -> FarmState:
            return stamp(context, today, farm, turbine, level, holder, slots.WHOLE_DAY)

        def give_way(farm: FarmState) -> FarmState:
            farm = release(context, today.month, farm, turbine, holder, today.first_slot)
            return when(holder != row, lambda farm: jobs.wake_today(today, farm, holder), farm)

        farm = when(goes_first, take_today, farm)
        return when(~goes_first & (holder != NO_HOLDER), give_way, farm)

    levels = losses.is_held(farm.losses, turbine) * len(context.tables.losses.steps)
    return for_range(0, levels, settle, farm)


def stamp(
    context: Context,
    today: Today,
    farm: FarmState,
    turbine: Array,
    level: Array | int,
    holder: Array,
    is_open: Array | int,
) -> FarmState:
    """Mark today's part of a stretch as booked, for the jobs that come after its holder."""
    taken = is_open & slots.since(farm.jobs.read(holder, "booked_slot") - today.first_slot)
    place = (today.day, turbine, level)
    farm = farm.with_losses(booked=losses.with_slots(farm.losses.booked, *place, taken))
    if not context.plan.books_counted_losses:
        return farm
    terms, account = context.tables.warranty, context.account_of(farm.jobs.read(holder, "kind"))
    is_excusable = _is_excusable(_wait_of(farm, holder)[0])
    taken &= ~slots.only_if(is_excusable, get(terms.excused, today.weather_day))
    taken = slots.only_if(get(terms.counts, account), taken)
    return farm.with_losses(counted=losses.with_slots(farm.losses.counted, *place, taken))


def release(
    context: Context, month: Month, farm: FarmState, turbine: Array, row: Array, end_slot: Array
) -> FarmState:
    farm, holders = _book(context, month, farm, turbine, row, end_slot), farm.losses.holders
    left = jnp.where(get(holders, turbine) == row, NO_HOLDER, get(holders, turbine))
    return farm.with_losses(holders=put(holders, left, turbine))


def end_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    end_slot = month.end_day * SLOTS_PER_DAY

    def book(row: Array, farm: FarmState) -> FarmState:
        turbine = jobs.job_in(context, farm, row).unit

        def book_and_go_on(farm: FarmState) -> FarmState:
            farm = _book(context, month, farm, turbine, row, end_slot)
            has_causes = get(farm.losses.holders, turbine)[-1] == row
            farm = farm.with_losses(tallies=put(farm.losses.tallies, 0, turbine, only=has_causes))
            return farm._replace(jobs=farm.jobs.write(row, booked_slot=end_slot))

        turbine = jnp.minimum(turbine, context.plan.turbine_room - 1)  # an asset's unit holds none
        return when((get(farm.losses.holders, turbine) == row).any(), book_and_go_on, farm)

    return jobs.for_each_open(context, book, farm)


def _book(
    context: Context, month: Month, farm: FarmState, turbine: Array, row: Array, end_slot: Array
) -> FarmState:
    """If the stretch begins or ends within a day, that day's causes are in the turbine's tally."""
    plan, tables = context.plan, context.tables
    account = context.account_of(farm.jobs.read(row, "kind"))
    holds = get(farm.losses.holders, turbine) == row
    share, is_stopped = jnp.where(holds, get(tables.losses.steps), 0).sum(), holds[-1]
    to_weather = month.days_to_weather * SLOTS_PER_DAY
    first, end = farm.jobs.read(row, "booked_slot") + to_weather, end_slot + to_weather
    lost_mwh = share * energy_mwh_between(tables.power.cumulative_mwh, first, end)

    wait, transport = _wait_of(farm, row)
    days = (day_of(first + SLOTS_PER_DAY - 1), day_of(end))
    tally = get(farm.losses.tallies, turbine) + idling.tally_between(
        tables.idling, transport, *days
    )
    counts = idling.counts_of(jnp.where(is_stopped & (wait == Wait.TEAM), tally, 0))
    for cause in (Wait.PART, Wait.MOBILISATION, Wait.WEATHER)[: 2 + plan.jobs.has_waits]:
        name = cause.name.lower()
        counts[name] = counts.get(name, 0) + jnp.where(is_stopped & (wait == cause), end - first, 0)
    minutes = {f"minutes_{cause}": count * MINUTES_PER_SLOT for cause, count in counts.items()}
    farm = farm.booked(account, lost_mwh=lost_mwh, **minutes)
    if plan.warranty is None or not plan.books_counted_losses:
        return farm
    unexcused = energy_mwh_between(tables.warranty.cumulative_unexcused, first, end)
    if plan.warranty.by_energy:
        loss = jnp.where(_is_excusable(wait), share * unexcused, lost_mwh)
    else:
        loss = is_stopped * jnp.where(_is_excusable(wait), unexcused, (end - first) / 2)
    return farm.booked(account, counted_loss=get(tables.warranty.counts, account) * loss)


def _wait_of(farm: FarmState, row: Array) -> tuple[Array, Array]:
    """A job in a team line waits for its vessel to be mobilised in a month that has none."""
    transport = farm.lines.heads.read(lines.line_of(get(farm.lines.turns, row)), "transport")
    wait = farm.jobs.read(row, "wait")
    has_no_vessel = (wait == Wait.TEAM) & (transport == NO_TRANSPORT)
    return jnp.where(has_no_vessel, Wait.MOBILISATION, wait), transport


def _is_excusable(wait: Array) -> Array:
    return (wait == Wait.TEAM) | (wait == Wait.WEATHER)
