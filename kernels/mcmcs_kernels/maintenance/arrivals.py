"""What happens next in a day: a candidate failure, an ageing clock, a defect or a visit."""

from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.dispatch import parking
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import port
from mcmcs_kernels.maintenance import (
    alarms,
    candidates,
    inspections,
    jobs,
    preventive,
    retrofits,
    visits,
)
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import NEVER, get, integer, when
from mcmcs_kernels.randomness import Draws, Source, Topic, Word, uniform
from mcmcs_kernels.reliability import ageing, defects, serial
from mcmcs_kernels.reliability.durations import DurationBits, duration_bits_of
from mcmcs_kernels.reliability.failures import ASSETS, TURBINES


class Arrival(NamedTuple):
    stream: Array
    """`ASSETS` or `TURBINES`. Clocks, defects and visits belong to `TURBINES`."""
    slot: Array


class _Failure(NamedTuple):
    happens: Array
    kind: Array
    unit: Array
    counter: Array
    """The counter of its `Draws`."""
    bits: DurationBits


def next_of(plan: Plan, farm: FarmState, stream: Array | int) -> Arrival:
    slot = candidates.next_slot(farm.candidates, stream)
    others = [ageing.earliest(farm.clocks)[0]] if plan.ageing_components else []
    others += [serial.earliest(farm.serial).slot] if plan.serial.defects else []
    others += [defects.earliest(farm.defects)[0]] if plan.defects else []
    others += [visits.next_scheduled_slot(farm)] if plan.visits.in_use else []
    for other in others:
        slot = jnp.where(stream == TURBINES, jnp.minimum(slot, other), slot)
    return Arrival(integer(stream), slot)


def next_of_all(plan: Plan, farm: FarmState) -> Arrival:
    on_turbine = next_of(plan, farm, TURBINES)
    if not plan.assets.groups:
        return on_turbine
    on_asset = next_of(plan, farm, ASSETS)
    stream = jnp.where(on_turbine.slot < on_asset.slot, TURBINES, ASSETS)
    return Arrival(stream, jnp.minimum(on_turbine.slot, on_asset.slot))


def admit(context: Context, today: Today, farm: FarmState, arrival: Arrival) -> FarmState:
    plan, slot = context.plan, jnp.maximum(arrival.slot, today.first_slot)
    by_interval = jnp.bool_(False)
    if plan.visits.in_use:
        is_due = visits.next_scheduled_slot(farm) == arrival.slot
        by_interval = is_due & (arrival.stream == TURBINES)

    def from_stream(state: tuple[FarmState, _Failure]) -> tuple[FarmState, _Failure]:
        return _take_candidate(context, today, state[0], arrival.stream, slot)

    def from_clock(state: tuple[FarmState, _Failure]) -> tuple[FarmState, _Failure]:
        return _take_clock(context, today, state[0], slot)

    def from_serial(state: tuple[FarmState, _Failure]) -> tuple[FarmState, _Failure]:
        return _take_serial(context, today, state[0], slot)

    def from_defect(state: tuple[FarmState, _Failure]) -> tuple[FarmState, _Failure]:
        site = defects.earliest(state[0].defects)[1]
        is_running = _is_running(plan, state[0], site.turbine, slot)
        farm, happens, draws = alarms.take(context, today, state[0], slot, is_running)
        kind = get(context.tables.defects.kind, site.component)
        return farm, _Failure(happens, kind, site.turbine, draws.counter, duration_bits_of(draws))

    zero = integer(0)
    state = farm, _Failure(jnp.bool_(False), zero, zero, jnp.uint64(0), DurationBits(zero, zero))
    sources = [(candidates.next_slot(farm.candidates, arrival.stream), from_stream)]
    if plan.ageing_components:
        sources.append((ageing.earliest(farm.clocks)[0], from_clock))
    if plan.serial.defects:
        sources.append((serial.earliest(farm.serial).slot, from_serial))
    if plan.defects:
        sources.append((defects.earliest(farm.defects)[0], from_defect))
    is_taken = by_interval
    for own_slot, take in sources:
        is_own = ~is_taken if take is sources[-1][1] else ~is_taken & (own_slot == arrival.slot)
        state, is_taken = (
            when(is_own, take, state) if sources[1:] else take(state),
            is_taken | is_own,
        )
    farm, failure = state
    farm = when(failure.happens, lambda farm: _fail(context, today, farm, slot, failure), farm)
    if plan.visits.in_use:
        farm = visits.visit_if_due(context, today, farm, slot, by_interval)
    return farm


def _is_running(plan: Plan, farm: FarmState, machine: Array, slot: Array) -> Array:
    is_up = farm.machines.read(machine, "up_slot") <= slot
    return is_up & port.is_on_station(farm.harbour, machine, slot) if plan.port else is_up


def _take_candidate(
    context: Context, today: Today, farm: FarmState, stream: Array, slot: Array
) -> tuple[FarmState, _Failure]:
    left, candidate = candidates.take_next(context, today.month, farm.candidates, stream)
    kind, unit, draws, bits = candidate
    machine = get(context.tables.kinds.first_machine, kind) + unit
    happens = _is_running(context.plan, farm, machine, slot)
    if (rate_share := context.tables.assets.rate_share) is not None:
        happens &= uniform(draws.pair(Word.ROUNDING_AND_THINNING)[1]) < get(rate_share, machine)
    if context.plan.defects and context.plan.defects.has_rates:
        state, comes = alarms.meet_candidate(context, farm.defects, kind, unit, slot, draws)
        farm, happens = farm._replace(defects=state), happens & comes
    if context.plan.jobs.has_derating:
        farm = farm._replace(machines=farm.machines.write(machine, happens, up_slot=slot + 1))
        happens &= farm.jobs.read(jobs.job_on(context, kind, unit).row, "closed_slot") <= slot
    return farm._replace(candidates=left), _Failure(happens, kind, unit, draws.counter, bits)


def _take_clock(
    context: Context, today: Today, farm: FarmState, slot: Array
) -> tuple[FarmState, _Failure]:
    plan, lives, clocks = context.plan, context.tables.lives, farm.clocks
    clock = ageing.earliest(clocks)[1]
    draws = ageing.current_draws(clocks, lives, context.draws, clock.row(lives), Source.AGEING)
    wind_class = get(context.tables.wind_class, today.weather_day)
    is_current = ageing.is_current(clocks, lives, clock)
    happens = is_current & _is_running(plan, farm, clock.turbine, slot)
    happens = happens & ageing.survives_thinning(lives, clock, wind_class, today.month.year, draws)
    clocks = when(
        is_current & ~happens,
        lambda clocks: ageing.draw_next_failure(clocks, lives, context.draws, clock, slot + 1),
        ageing.stop(clocks, lives, clock, only=happens),
    )
    # A failure that brings a visit at once needs no search here, since the visit ends with one.
    is_searched_later = happens & plan.visits.has_preventive & (get(context.policy.batch_size) == 1)
    clocks = when(
        ~is_searched_later, lambda c: ageing.find_earliest(c, lives, context.draws), clocks
    )
    farm = farm._replace(clocks=clocks)
    kind = get(lives.kind, clock.component)
    if plan.defects and plan.defects.has_lives:
        look = partial(
            inspections.after_new_life, context, kind=kind, turbine=clock.turbine, slot=slot
        )
        farm = when(is_current & ~happens, look, farm)
    return farm, _Failure(happens, kind, clock.turbine, draws.counter, duration_bits_of(draws))


def _take_serial(
    context: Context, today: Today, farm: FarmState, slot: Array
) -> tuple[FarmState, _Failure]:
    """A turbine that is stopped fails from its defect on the first day on which it runs."""
    terms, (due_slot, defect, turbine) = context.tables.serial, serial.earliest(farm.serial)
    is_current = serial.slot_of(farm.serial, defect, turbine) == due_slot
    is_campaign, kind = turbine == serial.CAMPAIGN, get(terms.kind, defect)
    if context.plan.serial.has_retrofits:
        open_it = partial(retrofits.open_campaign, context, today, defect=defect, slot=slot)
        farm = when(is_current & is_campaign, open_it, farm)
    turbine, strikes = jnp.where(is_campaign, 0, turbine), is_current & ~is_campaign
    happens = strikes & _is_running(context.plan, farm, turbine, slot)

    def count(farm: FarmState) -> FarmState:
        refund = get(terms.repair_refund, defect) * (slot < get(terms.refund_end_slot, defect))
        farm = farm.booked(context.account_of(kind), serial_failures=1, cost_maker_refunds=-refund)
        farm = farm._replace(serial=serial.count_failure(farm.serial, terms, defect, slot))
        if context.plan.ageing_components:
            clocks = ageing.stop_after(farm.clocks, context.tables.lives, kind, turbine)
            farm = farm._replace(clocks=clocks)
        return farm.noted(Event.SERIAL_DEFECT, slot, kind, turbine)

    farm = when(happens, count, farm)
    state = serial.move(farm.serial, defect, turbine, slot + SLOTS_PER_DAY, strikes)
    draws = serial.draws_for(context.draws, Topic.SERIAL_DEFECTS, defect, turbine)
    failure = _Failure(happens, kind, turbine, draws.counter, duration_bits_of(draws))
    return farm._replace(serial=serial.find_earliest(state)), failure


def _fail(
    context: Context, today: Today, farm: FarmState, slot: Array, failure: _Failure
) -> FarmState:
    plan, tables = context.plan, context.tables
    job = jobs.job_on(context, failure.kind, failure.unit)
    machine = get(tables.kinds.first_machine, job.kind) + job.unit
    up_slot = jnp.where(get(tables.kinds.stops_machine, job.kind), NEVER, slot + 1)
    farm = farm._replace(machines=farm.machines.write(machine, up_slot=up_slot))
    farm = farm.booked(context.account_of(job.kind), failures=1)
    farm = farm.noted(Event.FAILURE, slot, job.kind, job.unit)

    if plan.serial.defects:
        cured = serial.cure(farm.serial, tables.serial, job.kind, job.unit, jnp.bool_(True))
        farm = farm._replace(serial=cured)
    if plan.serial.has_retrofits:
        farm = retrofits.drop_for(context, farm, job, slot)
    passed, passed_backorder = jnp.bool_(False), integer(0)
    if plan.visits.has_preventive_jobs:
        farm, passed, passed_backorder = preventive.drop_for(context, farm, job, slot)
    if plan.defects:
        farm, handover = alarms.lose_race(context, today, farm, job, slot)
        passed_backorder = jnp.where(handover.has_part, handover.backorder, passed_backorder)
        passed |= handover.has_part
    draws = Draws(context.draws.key, failure.counter)
    farm, backorder = jobs.claim_part(context, today, farm, job.kind, slot, ~passed, draws)
    on_stockout_downtime: Array | bool = False
    if plan.has_spares:
        needs = tables.store.needs
        on_stockout_downtime = (backorder > 0) & get(needs.has_stockout_downtime, job.kind)
    args = (draws, failure.bits, jnp.where(passed, passed_backorder, backorder))
    farm = jobs.open_job(context, today, farm, job, slot, *args, on_stockout_downtime)
    if plan.defects and plan.jobs.has_waits:
        farm = farm._replace(
            jobs=jobs.with_part_by(farm.jobs, job, handover.part_slot, handover.has_part)
        )

    def schedule(farm: FarmState) -> FarmState:
        return parking.schedule_repair(context, today, farm, job, slot)

    if not plan.visits.in_use:
        return schedule(farm)
    awaits_visit = get(tables.visits.is_needed, job.kind)
    farm = when(awaits_visit, lambda farm: visits.hold(context, farm, job), farm)
    return when(~awaits_visit, schedule, farm)
