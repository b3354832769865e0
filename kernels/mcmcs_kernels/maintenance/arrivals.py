"""What happens next in a day: a candidate failure, an ageing clock or a scheduled visit."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, MINUTES_PER_SLOT, SLOTS_PER_DAY, Month
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import port
from mcmcs_kernels.maintenance import jobs, queues
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.maintenance.preventive import open_preventive
from mcmcs_kernels.primitives import (
    NEVER,
    for_range,
    get,
    integer,
    pack,
    put,
    unpack,
    when,
)
from mcmcs_kernels.randomness import Draws, Source, Word, choose, uniform
from mcmcs_kernels.reliability import ageing, failures

_CANDIDATE_WIDTHS = (failures.KIND_BITS, 20)  # slot, kind, unit


class _Failure(NamedTuple):
    happens: Array
    kind: Array
    unit: Array
    counter: Array
    """Of its random numbers."""


def start_year(context: Context, month: Month, farm: FarmState) -> FarmState:
    def start(stream: Array, farm: FarmState) -> FarmState:
        streams = farm.streams.write(stream, index=-1, position=0)
        return _advance(context, month, farm._replace(streams=streams), stream)

    first = failures.ASSETS if context.plan.asset_groups else failures.TURBINES
    return for_range(
        first, jnp.where(month.of_year == 0, failures.TURBINES + 1, first), start, farm
    )


def next_slot(farm: FarmState, queue: Array | int) -> Array:
    """When the next job may join a queue. The repair queues are numbered as the streams are."""
    slot = farm.streams.read(queue & 1, "slot")
    others = [] if farm.clocks is None else [ageing.earliest(farm.clocks)[0]]
    others += [] if farm.visits is None else [farm.visits.read(0, "interval_slot")]
    for other in others:
        slot = jnp.where(queue == queues.TURBINE_REPAIRS, jnp.minimum(slot, other), slot)
    return jnp.where(queue <= queues.TURBINE_REPAIRS, slot, NEVER)


def admit_next(
    context: Context, today: Today, farm: FarmState, queue: Array, due_slot: Array
) -> FarmState:
    slot, by_interval = jnp.maximum(due_slot, today.first_slot), jnp.bool_(False)
    if farm.visits is not None:
        is_due = farm.visits.read(0, "interval_slot") == due_slot
        by_interval = is_due & (queue == queues.TURBINE_REPAIRS)

    def from_stream(state: tuple[FarmState, _Failure]) -> tuple[FarmState, _Failure]:
        return _take_candidate(context, today, state[0], queue, slot)

    def from_clock(state: tuple[FarmState, _Failure]) -> tuple[FarmState, _Failure]:
        return _take_clock(context, today, state[0], slot)

    state = farm, _Failure(jnp.bool_(False), integer(0), integer(0), jnp.uint64(0))
    if farm.clocks is None:
        state = from_stream(state)
    else:
        by_stream = ~by_interval & (farm.streams.read(queue, "slot") == due_slot)
        state = when(~by_interval & ~by_stream, from_clock, when(by_stream, from_stream, state))
    farm, failure = state
    farm = when(failure.happens, lambda f: _fail(context, today, f, queue, slot, failure), farm)
    return farm if farm.visits is None else _visit_if_due(context, today, farm, slot, by_interval)


def _advance(context: Context, month: Month, farm: FarmState, stream: Array) -> FarmState:
    """Move a stream on to its next candidate, drawing a block when the last is used up."""
    index = farm.streams.read(stream, "index") + 1
    place = index & (context.plan.block - 1)

    def draw(farm: FarmState) -> FarmState:
        block = context.draw_block(stream, month, index, farm.streams.read(stream, "position"))
        slot = (month.year * DAYS_PER_YEAR + block.day_of_year) * SLOTS_PER_DAY
        slot += block.slot_of_day if context.plan.has_crews else 0
        slot = jnp.where(block.day_of_year < DAYS_PER_YEAR, slot, NEVER)
        copies = get(context.tables.kinds.copies, block.kind)
        unit = choose(block.draws.pair(Word.UNIT_AND_DURATION)[0], copies)
        return farm._replace(
            candidates=put(
                farm.candidates, pack(_CANDIDATE_WIDTHS, slot, block.kind, unit), stream
            ),
            streams=farm.streams.write(stream, position=block.last_position),
        )

    farm = when(place == 0, draw, farm)
    slot = unpack(_CANDIDATE_WIDTHS, get(farm.candidates, stream, place))[0]
    return farm._replace(streams=farm.streams.write(stream, index=index, slot=slot))


def _is_running(farm: FarmState, machine: Array, slot: Array) -> Array:
    is_up = farm.machines.read(machine, "up_slot") <= slot
    return (
        is_up if farm.harbour is None else is_up & port.is_on_station(farm.harbour, machine, slot)
    )


def _take_candidate(
    context: Context, today: Today, farm: FarmState, stream: Array, slot: Array
) -> tuple[FarmState, _Failure]:
    index = farm.streams.read(stream, "index")
    packed = get(farm.candidates, stream, index & (context.plan.block - 1))
    _, kind, unit = unpack(_CANDIDATE_WIDTHS, packed)
    machine = get(context.tables.kinds.first_machine, kind) + unit
    draws = failures.candidate_draws(context.draws, stream, today.month, index)
    happens = _is_running(farm, machine, slot)
    if context.tables.rate_share is not None:
        chance = uniform(draws.pair(Word.ROUNDING_AND_THINNING)[1])
        happens &= chance < get(context.tables.rate_share, machine)
    if context.plan.has_derating:
        farm = farm._replace(machines=farm.machines.write(machine, happens, up_slot=slot + 1))
        happens &= farm.jobs.read(jobs.row_of(context, kind, unit), "closed_slot") <= slot
    return _advance(context, today.month, farm, stream), _Failure(
        happens, kind, unit, draws.counter
    )


def _take_clock(
    context: Context, today: Today, farm: FarmState, slot: Array
) -> tuple[FarmState, _Failure]:
    lives, clocks = context.tables.lives, farm.clocks
    assert clocks is not None
    clock = ageing.earliest(clocks)[1]
    draws = ageing.current_draws(clocks, context.draws, clock.row(lives), Source.AGEING)
    wind_class = get(context.tables.wind_class, today.weather_day)
    is_current = ageing.is_current(clocks, lives, clock)
    happens = is_current & _is_running(farm, clock.turbine, slot)
    happens = happens & ageing.survives_thinning(lives, clock, wind_class, draws)
    clocks = when(
        is_current & ~happens,
        lambda clocks: ageing.wind_up(clocks, lives, context.draws, clock, slot + 1),
        ageing.stop(clocks, lives, clock, only=happens),
    )
    # A failure that brings a visit at once is followed by a search in any case.
    is_searched_later = (
        happens & context.plan.has_preventive & (get(context.policy.batch_size) == 1)
    )
    farm = farm._replace(clocks=when(~is_searched_later, ageing.find_earliest, clocks))
    return farm, _Failure(happens, get(lives.kind, clock.component), clock.turbine, draws.counter)


def _fail(
    context: Context, today: Today, farm: FarmState, queue: Array, slot: Array, failure: _Failure
) -> FarmState:
    tables, kinds = context.tables, context.tables.kinds
    kind, unit = failure.kind, failure.unit
    job, machine = jobs.row_of(context, kind, unit), get(kinds.first_machine, kind) + unit
    up_slot = jnp.where(get(kinds.stops, kind), NEVER, slot + 1)
    farm = farm._replace(machines=farm.machines.write(machine, up_slot=up_slot))
    farm = farm.booked(kind, failures=1).noted(Event.FAILURE, slot, kind, unit)

    passed, passed_ticket = jnp.bool_(False), integer(0)
    if context.plan.has_preventive_jobs:
        farm, passed, passed_ticket = _drop_preventive(context, today, farm, kind, unit, slot)
    draws = Draws(context.draws.key, failure.counter)
    farm, ticket = jobs.claim_part(context, today, farm, kind, slot, ~passed, draws)
    extended = (ticket > 0) & get(tables.store.has_stockout_downtime, kind)
    ticket = jnp.where(passed, passed_ticket, ticket)
    opened = jobs.open_job(context, today, farm.jobs, kind, job, slot, draws, ticket, extended)

    if context.plan.has_planned_dispatch:
        queue = integer(queues.OPENED_TODAY)
    if farm.visits is not None:
        held = get(kinds.needs_visit, kind)
        queue = jnp.where(held, queues.HELD_FOR_BATCH, queue)
        opened = opened.write(job, held, released_slot=NEVER)
        machines = farm.machines.write(machine, held, visit=farm.visits.read(0, "number"))
        farm = farm._replace(machines=machines, visits=farm.visits.add(0, held_jobs=held))
    return farm._replace(jobs=queues.append(opened, queue, job))


def _drop_preventive(
    context: Context, today: Today, farm: FarmState, kind: Array, turbine: Array, slot: Array
) -> tuple[FarmState, Array, Array]:
    """The farm, whether a dropped job passes on its part, and that part's ticket."""
    component = get(context.tables.kinds.clock, kind)
    preventive_kind = get(context.tables.lives.preventive_kind, jnp.maximum(component, 0))
    job = jobs.row_of(context, preventive_kind, turbine)
    dropped = (component >= 0) & jobs.is_open(farm.jobs, job)
    passed = dropped & (farm.jobs.read(job, "imperfect") == 0)
    ticket = jobs.ticket_of(farm.jobs, job)
    minute = slot * MINUTES_PER_SLOT
    journal = note(farm.records.journal, dropped, Event.DROPPED, minute, preventive_kind, turbine)
    farm = farm._replace(jobs=farm.jobs.write(job, dropped, closed_slot=slot))
    farm = farm.booked(kind, parts_passed=passed)
    return farm.with_journal(journal), passed, ticket


def _visit_if_due(
    context: Context, today: Today, farm: FarmState, slot: Array, by_interval: Array
) -> FarmState:
    assert farm.visits is not None
    by_batch = farm.visits.read(0, "held_jobs") >= get(context.policy.batch_size)

    def visit(farm: FarmState) -> FarmState:
        assert farm.visits is not None
        interval_slots = get(context.policy.interval_days) * SLOTS_PER_DAY
        visits = farm.visits.add(0, number=by_batch, interval_slot=by_interval * interval_slots)
        released = when(
            by_batch,
            lambda jobs: queues.move_all(jobs, queues.HELD_FOR_BATCH, queues.TURBINE_REPAIRS),
            farm.jobs,
        )
        farm = farm._replace(
            jobs=released, visits=visits.write(0, by_batch, held_jobs=0, last_slot=slot)
        )
        farm = farm.booked(context.plan.accounts - 1, cost_visits=get(context.tables.costs.visit))
        if context.plan.has_preventive:
            farm = open_preventive(context, today, farm, slot, by_interval)
        return farm

    return when(by_batch | by_interval, visit, farm)
