"""Opening and finishing a job: its part, how long it takes and how long it waits."""

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Plan
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance import queues
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import NEVER, get, integer, when
from mcmcs_kernels.randomness import Draws, Word, uniform
from mcmcs_kernels.reliability import ageing
from mcmcs_kernels.reliability.durations import Use, draw_hours
from mcmcs_kernels.store import claims
from mcmcs_kernels.store.ordering import Moment


def blank(plan: Plan) -> Sheet:
    """A row for each job that could be open, with the fields that the plan needs.

    A job is open while its `closed_slot` is `NEVER`. Its `ticket` is the number of its claim if it
    waits for a part, or else 0. A dropped preventive job stays `queued` until its next turn.
    """
    fields = {
        **dict.fromkeys(queues.FIELDS, True),
        **dict.fromkeys(("kind", "opened_slot", "closed_slot", "remaining_slots"), True),
        **dict.fromkeys(("ticket", "on_stockout_downtime"), plan.has_spares),
        **dict.fromkeys(("part_slot", "vessel_slot", "weather_slot"), plan.has_waits),
        "released_slot": plan.has_visits,
        "worked_until": plan.has_planned_dispatch or plan.has_extensions or plan.has_long_stops,
        **dict.fromkeys(("imperfect", "queued"), plan.has_preventive_jobs),
    }
    return queues.emptied(Sheet.blank(plan.job_places, fields, jnp.int32))


def row_of(context: Context, kind: Array, unit: Array) -> Array:
    return get(context.tables.kinds.first_job, kind) + unit


def is_open(jobs: Sheet, job: Array) -> Array:
    return jobs.read(job, "closed_slot") == NEVER


def ticket_of(jobs: Sheet, job: Array) -> Array:
    return jobs.read(job, "ticket") if "ticket" in jobs.names else integer(0)


def worked_until(jobs: Sheet, job: Array) -> Array:
    """The end of its latest work, or 0 if it has not started or no rule asks."""
    return jobs.read(job, "worked_until") if "worked_until" in jobs.names else integer(0)


def in_season(context: Context, jobs: Sheet, kind: Array, job: Array, month: Array) -> Array:
    """A service that has left its turbine stopped is finished in any month."""
    kinds = context.tables.kinds
    is_open_month = slots.has(get(kinds.work_months, kind), month)
    if not context.plan.has_long_stops:
        return is_open_month
    return is_open_month | (get(kinds.stays_stopped, kind) & (worked_until(jobs, job) > 0))


def has_part(context: Context, farm: FarmState, kind: Array, ticket: Array, day: Array) -> Array:
    """Whether enough parts have come by a day, as ordered so far, to reach this ticket."""
    if not context.plan.has_spares:
        return jnp.bool_(True)

    def check(_: Array) -> Array:
        account = get(context.tables.kinds.account, kind)
        return claims.is_filled_by(context, farm.records, account, ticket, day)

    return when(ticket > 0, check, jnp.bool_(True))


def claim_part(
    context: Context,
    today: Today,
    farm: FarmState,
    account: Array,
    slot: Array,
    wanted: Array,
    draws: Draws,
) -> tuple[FarmState, Array]:
    """The farm, and the ticket of a stock-out or else 0."""
    if not context.plan.has_spares:
        return farm, integer(0)
    now = Moment(today.month, today.day, slot * MINUTES_PER_SLOT)
    records, claim = claims.claim(context, farm.records, now, account, wanted, draws)
    return farm.with_records(records), claim.ticket


def open_job(
    context: Context,
    today: Today,
    jobs: Sheet,
    kind: Array,
    job: Array,
    slot: Array,
    draws: Draws,
    ticket: ArrayLike = 0,
    on_stockout_downtime: ArrayLike = False,
) -> Sheet:
    """Fill in a job. The caller puts it in a queue."""
    plan, tables = context.plan, context.tables

    def draw_slots(use: Array | Use, bits: Array) -> Array:
        place = (use, kind, today.month.of_year, get(tables.wind_class, today.weather_day))
        hours = draw_hours(tables.durations, plan.families, get(context.rate_draw), *place, bits)
        return integer(hours * (60 / MINUTES_PER_SLOT) + rounding)

    rounding = uniform(draws.pair(Word.ROUNDING_AND_THINNING)[0])
    use = jnp.where(on_stockout_downtime, Use.STOCKOUT, Use.JOB)
    length = draw_slots(use, draws.pair(Word.UNIT_AND_DURATION)[1])
    jobs = jobs.write(
        job,
        kind=kind,
        opened_slot=slot,
        closed_slot=NEVER,
        remaining_slots=jnp.maximum(length, get(tables.kinds.transport, kind) != NO_TRANSPORT),
        ticket=jnp.where(on_stockout_downtime, 0, ticket),
        on_stockout_downtime=on_stockout_downtime,
        released_slot=slot,
        worked_until=0,
    )
    if not plan.has_waits:
        return jobs
    part_bits, vessel_bits = draws.pair(Word.PART_AND_VESSEL_WAIT)
    part_slot = slot + draw_slots(Use.PART_WAIT, part_bits)
    vessel_slot = slot + draw_slots(Use.VESSEL_WAIT, vessel_bits)
    weather_wait = draw_slots(Use.WEATHER_WAIT, draws.pair(Word.WEATHER_WAIT)[0])
    weather_slot = jnp.maximum(part_slot, vessel_slot) + weather_wait
    return jobs.write(job, part_slot=part_slot, vessel_slot=vessel_slot, weather_slot=weather_slot)


def finish(context: Context, farm: FarmState, kind: Array, job: Array, slot: Array) -> FarmState:
    kinds = context.tables.kinds
    unit, slot = (job - get(kinds.first_job, kind), slot)
    up_slot = jnp.maximum(slot, farm.jobs.read(job, "opened_slot") + 1)
    machine = get(kinds.first_machine, kind) + unit
    farm = farm._replace(
        jobs=farm.jobs.write(job, closed_slot=slot),
        machines=farm.machines.write(machine, get(kinds.stops, kind), up_slot=up_slot),
    ).noted(Event.FINISHED, slot, kind, unit)
    if farm.clocks is None:
        return farm
    clock, reduction = ageing.Clock(unit, get(kinds.clock, kind)), jnp.float64(1)
    if context.plan.has_preventive_jobs:
        imperfect = farm.jobs.read(job, "imperfect") == 1
        reduction = jnp.where(imperfect, get(context.policy.age_reduction), reduction)

    def renew(clocks: ageing.Clocks) -> ageing.Clocks:
        return ageing.renew(clocks, context.tables.lives, context.draws, clock, slot, reduction)

    return farm._replace(clocks=when(clock.component >= 0, renew, farm.clocks))
