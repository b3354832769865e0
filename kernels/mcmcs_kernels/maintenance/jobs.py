"""Opening, waking and finishing a job: its part, how long it takes and how long it waits."""

from collections.abc import Callable
from enum import IntEnum

import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from jax.typing import ArrayLike

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance import inspections, lines
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, put, when
from mcmcs_kernels.randomness import Draws, Word, uniform
from mcmcs_kernels.reliability import ageing, serial
from mcmcs_kernels.reliability.durations import DurationBits, Use, draw_hours
from mcmcs_kernels.store import claims, depot
from mcmcs_kernels.store.ordering import Moment


class Wait(IntEnum):
    """What a parked job waits for. All but the first are causes of downtime."""

    TEAM = 0
    PART = 1
    MOBILISATION = 2
    WEATHER = 3


def initial_jobs(plan: Plan) -> Sheet:
    """A row for each job that could be open, with the fields that the plan needs.

    A job is open while its `closed_slot` is `NEVER`. Its `backorder` numbers its claim if it
    waits for a part, or else 0. Its next full turn is on its `wake_day`, which is `NEVER` while it
    waits only for a team. If it is parked, its outage is booked up to its `booked_slot`. One that
    was open on the first day is `listed` with its position among those, from 1.
    """
    is_planned = plan.has_planned_dispatch
    fields = {
        **dict.fromkeys(("kind", "opened_slot", "closed_slot", "remaining_slots"), True),
        **dict.fromkeys(("wake_day", "wait", "booked_slot"), is_planned),
        **dict.fromkeys(("backorder", "on_stockout_downtime"), plan.has_spares),
        **dict.fromkeys(("part_slot", "vessel_slot", "weather_slot"), plan.jobs.has_waits),
        "released_slot": plan.visits.in_use,
        "worked_until": is_planned or plan.charters.has_extensions or plan.crews.has_long_stops,
        "imperfect": plan.visits.has_preventive_jobs,
        "listed": plan.jobs.has_open_at_start,
    }
    zeros = np.zeros(plan.jobs.rows)
    return Sheet.of(np.int32, **{name: zeros if used else None for name, used in fields.items()})


def job_on(context: Context, kind: Array, unit: Array) -> Job:
    return Job(get(context.tables.kinds.first_job, kind) + unit, kind, unit)


def job_in(context: Context, farm: FarmState, row: Array) -> Job:
    kind = farm.jobs.read(row, "kind")
    return Job(row, kind, row - get(context.tables.kinds.first_job, kind))


def is_open_at(jobs: Sheet, job: Job, slot: ArrayLike = NEVER - 1) -> Array:
    """Whether the job is open at a slot. With no slot: whether it is still unfinished."""
    is_own = jobs.read(job.row, "kind") == job.kind
    return is_own & (jobs.read(job.row, "closed_slot") > slot)


def for_each_open(
    context: Context, change: Callable[[Array, FarmState], FarmState], farm: FarmState
) -> FarmState:
    """Apply `change` to each open job's row, unless it waits for a visit. It must not move it."""

    def step(state: tuple[Array, FarmState]) -> tuple[Array, FarmState]:
        row, farm = state
        return lines.following(farm.lines, row), change(row, farm)

    def go_through(line: Array, farm: FarmState) -> FarmState:
        state = (lines.following(farm.lines, line), farm)
        return lax.while_loop(lambda state: state[0] != line, step, state)[1]

    return for_range(0, get(context.tables.lines.in_use), go_through, farm)


def keeps_team(context: Context, kind: Array) -> Array:
    kinds = context.tables.kinds
    return get(kinds.line_once_started, kind) != get(kinds.line, kind)


def backorder_of(jobs: Sheet, row: Array) -> Array:
    return jobs.read(row, "backorder") if "backorder" in jobs.names else integer(0)


def worked_until(jobs: Sheet, row: Array) -> Array:
    """The slot at which its latest work ended. 0 if it has not started, or the field is unused."""
    return jobs.read(row, "worked_until") if "worked_until" in jobs.names else integer(0)


def in_season(context: Context, jobs: Sheet, job: Job, month: Array) -> Array:
    """A service that has left its turbine stopped is finished in any month."""
    is_open_month = slots.has(get(context.tables.crews.work_months, job.kind), month)
    if not context.plan.crews.has_long_stops:
        return is_open_month
    stays_stopped = get(context.tables.losses.stays_stopped, job.kind)
    return is_open_month | (stays_stopped & (worked_until(jobs, job.row) > 0))


def has_part(context: Context, farm: FarmState, job: Job, day: Array) -> Array:
    """Whether the job's parts will be there by that day, going by the orders placed so far."""
    if not context.plan.has_spares:
        return jnp.bool_(True)
    args = (context, farm.records, job.kind, backorder := backorder_of(farm.jobs, job.row), day)
    return when(backorder > 0, lambda _: claims.is_filled_by(*args), jnp.bool_(True))


def claim_part(
    context: Context,
    today: Today,
    farm: FarmState,
    kind: Array,
    slot: Array,
    wanted: Array,
    draws: Draws,
) -> tuple[FarmState, Array]:
    """Also gives the number of the job's backorder, or 0 if its parts were in stock."""
    if not context.plan.has_spares:
        return farm, integer(0)

    def take(state: tuple[FarmState, Array]) -> tuple[FarmState, Array]:
        farm, now = state[0], Moment(today.month, today.day, slot * MINUTES_PER_SLOT)
        claim = depot.claim if context.plan.store_is_site else claims.claim
        records, stockout, backorder = claim(context, farm.records, now, kind, True, draws)
        farm = farm.with_records(records)
        if context.plan.has_planned_dispatch:
            farm = when(stockout, lambda farm: wake_for_parts(context, farm, now.day + 1), farm)
        return farm, backorder

    takes_stock = get(context.tables.store.needs.parts, kind) > 0
    return when(wanted & takes_stock, take, (farm, integer(0)))


def wake_for_parts(context: Context, farm: FarmState, day: Array) -> FarmState:
    """Wake the jobs that wait for parts, since a new order may overtake the one they expect."""

    def wake(row: Array, farm: FarmState) -> FarmState:
        is_waiting = farm.jobs.read(row, "wait") == Wait.PART
        is_waiting &= farm.jobs.read(row, "wake_day") > day
        return when(is_waiting, lambda farm: wake_on(farm, row, day), farm)

    return for_each_open(context, wake, farm)


def wake_on(farm: FarmState, row: Array, day: Array) -> FarmState:
    """Give the job a full turn on a day whose turns have not yet begun."""
    line = lines.line_of(get(farm.lines.turns, row))
    return farm._replace(
        jobs=farm.jobs.write(row, wake_day=day), lines=lines.wake_by(farm.lines, line, day)
    )


def wake_today(today: Today, farm: FarmState, row: Array) -> FarmState:
    """Give the job a full turn today. Its turn must still be to come."""
    return farm._replace(
        jobs=farm.jobs.write(row, wake_day=today.day), lines=lines.give_turn_today(farm.lines, row)
    )


def line_up_for_today(context: Context, today: Today, farm: FarmState, job: Job) -> FarmState:
    """Put a job that has just been opened or released in a line, with a turn today."""
    line = get(context.tables.kinds.line, job.kind)
    if context.plan.has_planned_dispatch:
        line = integer(lines.OPENED_TODAY)
    farm = farm._replace(lines=lines.join(farm.lines, context.tables.lines, line, job.row))
    return wake_today(today, farm, job.row)


def open_job(
    context: Context,
    today: Today,
    farm: FarmState,
    job: Job,
    slot: Array,
    draws: Draws,
    duration_bits: DurationBits,
    backorder: ArrayLike = 0,
    on_stockout_downtime: ArrayLike = False,
) -> FarmState:
    """Fill in a job. The caller puts it in a line."""
    plan, tables = context.plan, context.tables

    def draw_slots(use: Array | Use, bits: Array) -> Array:
        args = (use, job.kind, today.month.of_year, get(tables.wind_class, today.weather_day))
        hours = draw_hours(tables.durations, plan.families, get(context.rate_draw), *args, bits)
        return integer(hours * (60 / MINUTES_PER_SLOT) + rounding)

    rounding = uniform(duration_bits.rounding)
    use = jnp.where(on_stockout_downtime, Use.STOCKOUT, Use.JOB)
    length = draw_slots(use, duration_bits.hours)
    jobs = farm.jobs.write(
        job.row,
        kind=job.kind,
        opened_slot=slot,
        closed_slot=NEVER,
        remaining_slots=jnp.maximum(length, get(tables.crews.transport, job.kind) != NO_TRANSPORT),
        backorder=jnp.where(on_stockout_downtime, 0, backorder),
        on_stockout_downtime=on_stockout_downtime,
        released_slot=slot,
        worked_until=0,
        listed=0,
    )
    if plan.jobs.has_waits:
        part_bits, vessel_bits = draws.pair(Word.PART_AND_VESSEL_WAIT)
        part_slot = slot + draw_slots(Use.PART_WAIT, part_bits)
        vessel_slot = slot + draw_slots(Use.VESSEL_WAIT, vessel_bits)
        weather_wait = draw_slots(Use.WEATHER_WAIT, draws.pair(Word.WEATHER_WAIT)[0])
        weather_slot = jnp.maximum(part_slot, vessel_slot) + weather_wait
        jobs = jobs.write(
            job.row, part_slot=part_slot, vessel_slot=vessel_slot, weather_slot=weather_slot
        )
    return farm._replace(jobs=jobs)


def with_part_by(jobs: Sheet, job: Job, slot: Array, only: Array) -> Sheet:
    """Its drawn wait for a part ends by that slot, and the wait for weather moves up with it."""
    part, vessel, end = (jobs.read(job.row, f"{n}_slot") for n in ("part", "vessel", "weather"))
    sooner = jnp.minimum(part, slot)
    end += jnp.maximum(sooner, vessel) - jnp.maximum(part, vessel)
    return jobs.write(job.row, only, part_slot=sooner, weather_slot=end)


def drop(farm: FarmState, job: Job, slot: Array, only: Array) -> FarmState:
    """Give up an open job that is not having its turn."""
    minute = slot * MINUTES_PER_SLOT
    farm = farm.with_journal(note(farm.records.journal, only, Event.DROPPED, minute, *job[1:]))
    return farm._replace(
        jobs=farm.jobs.write(job.row, only, closed_slot=slot),
        lines=when(only, lambda state: lines.withdraw(state, job.row), farm.lines),
    )


def is_retrofit(plan: Plan, kind: Array) -> Array:
    return (plan.serial.first_retrofit <= kind) & (kind < plan.serial.end_retrofit)


def retrofit_bill(context: Context, farm: FarmState, job: Job) -> tuple[Array, Array]:
    """Its cost, and what the maker refunds of that."""
    terms, cost = context.tables.serial, get(context.tables.kinds.cost, job.kind)
    end_slot = get(terms.refund_end_slot, get(terms.of_kind, job.kind))
    return cost, cost * (farm.jobs.read(job.row, "opened_slot") < end_slot)


def _retrofitted(context: Context, farm: FarmState, job: Job) -> FarmState:
    cost, refund = retrofit_bill(context, farm, job)
    cured = serial.cure(farm.serial, context.tables.serial, job.kind, job.unit, jnp.bool_(True))
    return farm._replace(serial=cured).booked(
        context.account_of(job.kind), retrofits=1, cost_planned=cost, cost_maker_refunds=-refund
    )


def finish(context: Context, farm: FarmState, job: Job, slot: Array) -> FarmState:
    """Close the job, and restart its machine and clock. The caller takes it out of its line."""
    plan, kinds = context.plan, context.tables.kinds
    up_slot = jnp.maximum(slot, farm.jobs.read(job.row, "opened_slot") + 1)
    machine = get(kinds.first_machine, job.kind) + job.unit
    is_service = (plan.campaigns.first_kind <= job.kind) & (job.kind < plan.campaigns.end_kind)
    farm = farm._replace(
        jobs=farm.jobs.write(job.row, closed_slot=slot),
        machines=farm.machines.write(machine, get(kinds.stops_machine, job.kind), up_slot=up_slot),
    )
    farm = farm.booked(context.account_of(job.kind), services_done=is_service)
    farm = farm.noted(Event.FINISHED, slot, job.kind, job.unit)
    if plan.jobs.has_open_at_start:
        listed = farm.jobs.read(job.row, "listed")
        end_slots = put(farm.end_slots, slot, jnp.maximum(listed - 1, 0), only=listed > 0)
        farm = farm._replace(end_slots=end_slots)
    if plan.serial.has_retrofits:
        farm = when(is_retrofit(plan, job.kind), lambda f: _retrofitted(context, f, job), farm)
    if plan.defects:
        farm = inspections.after_job(context, farm, job, slot)
    return _restart_clock(context, farm, job, slot) if plan.ageing_components else farm


def _restart_clock(context: Context, farm: FarmState, job: Job, slot: Array) -> FarmState:
    plan, lives = context.plan, context.tables.lives
    clock = ageing.Clock(job.unit, get(lives.component_of_kind, job.kind))
    reduction = jnp.float64(1)
    if plan.visits.has_preventive_jobs:
        imperfect = farm.jobs.read(job.row, "imperfect") == 1
        reduction = jnp.where(imperfect, get(context.policy.age_reduction), reduction)

    def renew(clocks: ageing.Clocks) -> ageing.Clocks:
        return ageing.renew(clocks, lives, context.draws, clock, slot, reduction)

    def go_on(clocks: ageing.Clocks) -> ageing.Clocks:
        return ageing.draw_next_failure(clocks, lives, context.draws, clock, slot)

    if not (plan.defects and plan.defects.has_lives):
        return farm._replace(clocks=when(clock.component >= 0, renew, farm.clocks))
    site = inspections.site_of(context, job.kind, job.unit)[1]
    keeps_age = inspections.is_on_defect(context, job.kind)
    keeps_age &= ~get(context.tables.defects.replaces, site.component)
    clocks = when((clock.component >= 0) & ~keeps_age, renew, farm.clocks)
    farm = farm._replace(clocks=when((clock.component >= 0) & keeps_age, go_on, clocks))
    return inspections.after_new_life(context, farm, job.kind, job.unit, slot)
