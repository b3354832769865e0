"""The fast path: from failure to failure, for scenarios in which no job ever waits.

A block of candidates is drawn side by side, each with its downtime and the energy that it would
lose. They are then resolved in turn, and most are booked at once. The few that meet a stock-out or
outlast the month are set aside, and booked in the months that they fall in.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.accounting.power import LONGEST_SPAN_DAYS, energy_mwh_until
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, MINUTES_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import for_range, get, integer, pack, put, unpack, when
from mcmcs_kernels.randomness import Word, choose
from mcmcs_kernels.reliability import failures
from mcmcs_kernels.reliability.durations import Family, Use, draw_hours
from mcmcs_kernels.store import claims
from mcmcs_kernels.store.ordering import Moment

_CANDIDATE_WIDTHS = (failures.KIND_BITS, 14)  # day, kind, turbine
_LENGTH_WIDTHS = (32,)  # minutes after a stock-out, and without one
_OUTAGE_WIDTHS = (16, failures.KIND_BITS, 1)  # minutes, day, kind, stock-out
_SET_ASIDE_PER_TURBINE = 2
"""Room that is kept between blocks. Only one outage per turbine can outlast the month."""


class Drawn(NamedTuple):
    candidates: Array
    lengths: Array
    lost_mwh: Array
    """The energy lost if there is no stock-out. Unused for an outage that outlasts its month."""
    next_index: Array
    last_position: Array
    fixed_lengths: Array | None
    """Downtimes by month and kind, if they depend on nothing else."""


class EventState(NamedTuple):
    up_minute: Array
    """[turbine, up to a power of two]: when it can fail again."""
    set_aside: Array
    """Outages still to be booked."""
    set_aside_count: Array
    drawn: Drawn
    cursor: Array
    """The next of the drawn candidates."""
    records: Records

    def with_records(self, records: Records) -> "EventState":
        return self._replace(records=records)


def start(context: Context, month: Month, records: Records) -> EventState:
    plan, zero = context.plan, integer(0)
    blank = jnp.zeros(plan.block, int)
    fixed_lengths = None
    if plan.families == (Family.FIXED,) and context.tables.durations.row_by_wind is None:
        month_of_year, kind = jnp.divmod(jnp.arange(12 * _kinds(context)), _kinds(context))
        fixed_lengths = _draw_lengths(context, kind, month_of_year, zero, zero)
    drawn = Drawn(blank, blank, jnp.zeros(plan.block), zero, zero, fixed_lengths)
    set_aside = jnp.zeros(_SET_ASIDE_PER_TURBINE * plan.turbine_room + plan.block, int)
    return EventState(
        up_minute=jnp.zeros(1 << (plan.turbine_room - 1).bit_length(), int),
        set_aside=set_aside,
        set_aside_count=zero,
        drawn=drawn,
        cursor=zero,
        records=records,
    )


def at_end(plan: Plan, farm: EventState) -> dict[str, Array]:
    return {"open_jobs": farm.set_aside_count}


def run_month(context: Context, month: Month, farm: EventState) -> EventState:
    block = context.plan.block

    def is_in_month(farm: EventState) -> Array:
        day = unpack(_CANDIDATE_WIDTHS, get(farm.drawn.candidates, farm.cursor & (block - 1)))[0]
        return (farm.cursor < block) & (day < month.end_day)

    def run_block(state: tuple[Array, EventState]) -> tuple[Array, EventState]:
        farm = state[1]
        is_full = farm.set_aside_count > _SET_ASIDE_PER_TURBINE * get(context.tables.turbines)
        farm = when(is_full, lambda f: _book_set_aside(context, month, f, only_ended=True), farm)
        used_up = farm.cursor == block
        drawn = when(used_up, lambda drawn: _draw(context, month, drawn), farm.drawn)
        farm = farm._replace(drawn=drawn, cursor=jnp.where(used_up, 0, farm.cursor))
        farm = lax.while_loop(is_in_month, lambda farm: _resolve(context, month, farm), farm)
        return farm.cursor == block, farm

    new_year = month.begins_year
    drawn = farm.drawn._replace(
        next_index=jnp.where(new_year, 0, farm.drawn.next_index),
        last_position=jnp.where(new_year, 0, farm.drawn.last_position),
    )
    farm = farm._replace(drawn=drawn, cursor=jnp.where(new_year, block, farm.cursor))
    farm = lax.while_loop(lambda state: state[0], run_block, (jnp.bool_(True), farm))[1]
    return _book_set_aside(context, month, farm)


def _kinds(context: Context) -> int:
    return context.tables.durations.row_by_month.shape[-1]


def _draw(context: Context, month: Month, drawn: Drawn) -> Drawn:
    plan, tables = context.plan, context.tables
    block = context.draw_block(failures.TURBINES, month, drawn.next_index, drawn.last_position)
    unit_bits, duration_bits = block.draws.pair(Word.UNIT_AND_DURATION)
    day = month.year * DAYS_PER_YEAR + block.day_of_year
    month_of_year = get(tables.calendar.month_of_day, block.day_of_year)

    if drawn.fixed_lengths is None:
        lengths = _draw_lengths(context, block.kind, month_of_year, block.wind_class, duration_bits)
    else:
        lengths = get(drawn.fixed_lengths, month_of_year * _kinds(context) + block.kind)
    minutes = jnp.minimum(unpack(_LENGTH_WIDTHS, lengths)[1], LONGEST_SPAN_DAYS * MINUTES_PER_DAY)
    return Drawn(
        pack(_CANDIDATE_WIDTHS, day, block.kind, choose(unit_bits, get(tables.turbines))),
        lengths,
        _lost_mwh(context, month, day, minutes),
        drawn.next_index + plan.block,
        block.last_position,
        drawn.fixed_lengths,
    )


def _draw_lengths(
    context: Context, kind: Array, month_of_year: Array, wind_class: Array, bits: Array
) -> Array:
    def minutes(use: Use) -> Array:
        args = (get(context.rate_draw), use, kind, month_of_year, wind_class)
        hours = draw_hours(context.tables.durations, context.plan.families, *args, bits)
        return integer(hours * 60 + 0.5)

    after_stockout = minutes(Use.STOCKOUT) if context.plan.has_spares else 0
    return pack(_LENGTH_WIDTHS, after_stockout, minutes(Use.JOB))


def _lost_mwh(context: Context, month: Month, day: Array, minutes: Array) -> Array:
    """The energy lost by an outage that starts as the day begins."""
    tables, weather_day = context.tables, day + month.days_to_weather
    until_end = energy_mwh_until(tables.power.cumulative_mwh, weather_day, minutes)
    return until_end - get(tables.power.cumulative_mwh_by_day, weather_day)


def _resolve(context: Context, month: Month, farm: EventState) -> EventState:
    records = farm.records
    # The masks change nothing, but spare each read and write a check of its bounds.
    row = farm.cursor & (context.plan.block - 1)
    day, kind, turbine = unpack(_CANDIDATE_WIDTHS, get(farm.drawn.candidates, row))
    turbine &= len(farm.up_minute) - 1
    minute, up_minute = day * MINUTES_PER_DAY, get(farm.up_minute, turbine)
    fails = up_minute <= minute
    journal = note(records.journal, fails, Event.FAILURE, minute, kind, turbine)
    records, stockout = records._replace(journal=journal), jnp.bool_(False)
    if context.plan.has_spares:
        index = farm.drawn.next_index - context.plan.block + row
        draws = failures.candidate_draws(context.draws, failures.TURBINES, month, index)
        now = Moment(month, day, minute)
        records, stockout, _ = claims.claim(context, records, now, kind, fails, draws)
    after_stockout, plain = unpack(_LENGTH_WIDTHS, get(farm.drawn.lengths, row))
    minutes = jnp.where(fails, jnp.where(stockout, after_stockout, plain), 0)
    journal = note(records.journal, fails, Event.FINISHED, minute + minutes, kind, turbine)
    waits = stockout | (minute + minutes > month.end_day * MINUTES_PER_DAY)
    ledger = records.ledger.add(
        context.account_of(kind),
        lost_mwh=jnp.where(fails & ~waits, get(farm.drawn.lost_mwh, row), 0),
        minutes_work=jnp.where(waits, 0, minutes),
        failures=fails,
    )
    outage = pack(_OUTAGE_WIDTHS, minutes, day, kind, stockout)
    up_minute = jnp.maximum(up_minute, minute + jnp.maximum(minutes, 1))
    return farm._replace(
        up_minute=put(farm.up_minute, up_minute, turbine),
        set_aside=put(farm.set_aside, outage, farm.set_aside_count),
        set_aside_count=farm.set_aside_count + waits,
        cursor=farm.cursor + 1,
        records=records._replace(ledger=ledger, journal=journal),
    )


def _book_set_aside(
    context: Context, month: Month, farm: EventState, only_ended: bool = False
) -> EventState:
    """Book this month's part of each outage, or only of those that end in it. Keep the rest."""

    def book(index: Array, state: tuple[Array, Array, Sheet]) -> tuple[Array, Array, Sheet]:
        outages, kept, ledger = state
        outage = get(outages, index)
        length, first_day, kind, stockout = unpack(_OUTAGE_WIDTHS, outage)
        end, month_end = first_day * MINUTES_PER_DAY + length, month.end_day * MINUTES_PER_DAY
        day = jnp.maximum(first_day, month.first_day)
        minutes = jnp.minimum(end, month_end) - day * MINUTES_PER_DAY
        minutes *= (end <= month_end) if only_ended else 1
        ledger = ledger.add(
            context.account_of(kind),
            lost_mwh=_lost_mwh(context, month, day, minutes),
            minutes_work=minutes * (1 - stockout),
            minutes_part=minutes * stockout,
        )
        return put(outages, outage, kept), kept + (end > month_end), ledger

    state = (farm.set_aside, integer(0), farm.records.ledger)
    outages, kept, ledger = for_range(0, farm.set_aside_count, book, state)
    records = farm.records._replace(ledger=ledger)
    return farm._replace(set_aside=outages, set_aside_count=kept, records=records)
