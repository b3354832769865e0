"""One day of one open job: what it waits for, the work that it gets, and its end."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.outages import Causes, book_outage
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters, crews
from mcmcs_kernels.logistics.access import HELICOPTER, access_on
from mcmcs_kernels.logistics.crews import Progress, Team
from mcmcs_kernels.maintenance import jobs, queues
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import NEVER, get, integer, when


class Served(NamedTuple):
    farm: FarmState
    leaves_queue: Array
    was_idle: Array


def serve(context: Context, today: Today, farm: FarmState, queue: Array, job: Array) -> Served:
    plan, kinds = context.plan, context.tables.kinds
    kind = farm.jobs.read(job, "kind")
    was_open = jobs.is_open(farm.jobs, job) if plan.has_preventive_jobs else jnp.bool_(True)
    if farm.visits is not None:
        released = (farm.jobs.read(job, "released_slot") == NEVER) & (
            queue != queues.HELD_FOR_BATCH
        )
        slot = farm.visits.read(0, "last_slot")
        farm = farm._replace(jobs=farm.jobs.write(job, released, released_slot=slot))

    opened = slots.since(farm.jobs.read(job, "opened_slot") - today.first_slot)
    ready = opened = slots.only_if(was_open, opened)
    waits = _waits(context, today, farm, kind, job)
    for _, waiting in waits:
        ready &= ~waiting
    remaining = farm.jobs.read(job, "remaining_slots")
    if plan.has_crews:
        farm, progress, obstacles = _work_by_crews(context, today, farm, kind, ready, remaining)
    else:
        progress, obstacles = crews.work(ready, remaining), []

    causes = [("work", progress.worked), *waits, *obstacles]
    if plan.has_spares:
        extended = farm.jobs.read(job, "on_stockout_downtime") == 1
        causes.insert(0, ("part", slots.only_if(extended, progress.worked)))
    until_finished = opened & slots.before(progress.end_slot)
    stopped = jnp.where(queue == queues.PLANNED, progress.worked, until_finished)
    unit = job - get(kinds.first_job, kind)
    farm = book_outage(context, today, farm, kind, unit, stopped, causes)
    farm = farm._replace(jobs=farm.jobs.write(job, remaining_slots=progress.remaining_slots))

    finished = progress.end_slot != NEVER
    if plan.has_charters:
        asks = was_open & ~finished & (queue != queues.HELD_FOR_BATCH)
        farm = _request_vessel(context, today, farm, kind, job, queue, asks)
    end_slot = today.first_slot + progress.end_slot
    farm = when(finished, lambda farm: jobs.finish(context, farm, kind, job, end_slot), farm)
    leaves = finished | ~was_open
    farm = farm._replace(jobs=farm.jobs.write(job, leaves, queued=False))
    return Served(farm, leaves, (progress.worked == 0) & ~leaves)


def _waits(context: Context, today: Today, farm: FarmState, kind: Array, job: Array) -> Causes:
    """The slots in which the job waits for something other than a team and a weather window."""
    plan = context.plan

    def until(field: str) -> Array:
        return slots.before(farm.jobs.read(job, field) - today.first_slot)

    waits = [("batch", until("released_slot"))] if plan.has_visits else []
    if plan.has_spares:
        has_part = jobs.has_part(context, farm, kind, jobs.ticket_of(farm.jobs, job), today.day)
        waits.append(("part", slots.only_if(~has_part)))
    if plan.has_waits:
        waits.append(("part", until("part_slot")))
    if plan.has_charters and farm.fleet is not None:
        absent = ~charters.on_hire(farm.fleet, get(context.tables.kinds.transport, kind), today.day)
        waits.append(("mobilisation", slots.only_if(absent)))
    if plan.has_waits:
        waits += [("mobilisation", until("vessel_slot")), ("weather", until("weather_slot"))]
    return waits


def _work_by_crews(
    context: Context,
    today: Today,
    farm: FarmState,
    kind: Array,
    ready: Array,
    remaining_slots: Array,
) -> tuple[FarmState, Progress, Causes]:
    plan, tables, kinds = context.plan, context.tables, context.tables.kinds
    assert farm.free is not None and tables.transports is not None
    free = farm.free
    team = Team(
        get(kinds.transport, kind),
        get(kinds.technicians, kind),
        get(kinds.places, kind),
    )
    ready = slots.only_if(slots.has(get(kinds.work_months, kind), today.month.of_year), ready)
    table_day = today.weather_day - context.first_table_day
    access = access_on(tables.transports, table_day, team.transport)
    by_sea = ready & access.window
    windows = [(by_sea, access.window, access.slots_past_midnight)]
    usable = crews.staffed(free, team, by_sea)
    if plan.has_helicopter:
        air = access_on(tables.transports, table_day, HELICOPTER)
        seats = jnp.where(get(tables.transports.helicopter_has_seats), team.technicians, 1)
        air_team = Team(integer(HELICOPTER), team.technicians, seats)
        by_air = slots.only_if(get(kinds.may_fly, kind), ready & air.window & ~access.calm)
        windows.append((by_air, air.window, air.slots_past_midnight))
        usable |= crews.staffed(free, air_team, by_air)
    progress = crews.work(usable, remaining_slots)
    if plan.has_unbroken_work:
        progress = when(
            get(kinds.unbroken, kind),
            lambda _: crews.work_unbroken(windows, usable, remaining_slots),
            progress,
        )
    progress = progress

    def occupy(farm: FarmState, team: Team, worked: Array, flights: Array | int) -> FarmState:
        def change(farm: FarmState) -> FarmState:
            assert farm.free is not None and farm.fleet is not None
            row = context.row(today.month, get(kinds.account, kind))
            return farm._replace(
                free=crews.occupy(farm.free, team, worked),
                fleet=charters.mark_worked(farm.fleet, team.transport, today.day),
            ).booked(row, technician_slots=team.technicians * slots.count(worked), flights=flights)

        return when(worked != 0, change, farm)

    farm = occupy(farm, team, progress.worked & by_sea, 0)
    if plan.has_helicopter:
        flown = progress.worked & by_air
        farm = occupy(farm, air_team, flown, 2 * slots.count(flown & ~(flown << 1)))
    obstacles = [
        ("off_shift", ~get(tables.transports.shift, team.transport)),
        ("weather", ~access.trip | progress.too_short),
        ("travel", ~access.window),
        ("crew", integer(slots.WHOLE_DAY)),
    ]
    return farm, progress, obstacles


def _request_vessel(
    context: Context,
    today: Today,
    farm: FarmState,
    kind: Array,
    job: Array,
    queue: Array,
    asks: Array,
) -> FarmState:
    tables, kinds = context.tables, context.tables.kinds
    assert farm.fleet is not None
    transport, ticket = get(kinds.transport, kind), jobs.ticket_of(farm.jobs, job)

    def request(fleet: Sheet) -> Sheet:
        first_day = today.day + 1 + get(tables.charters.mobilisation_days, transport)
        month = get(tables.month_of_day, lax.rem(first_day, integer(DAYS_PER_YEAR)))
        counts = slots.has(get(kinds.work_months, kind), month)
        counts &= jobs.has_part(context, farm, kind, ticket, first_day)
        weight = jnp.where(
            queue == queues.ASSET_REPAIRS, get(tables.charters.threshold, transport), 1
        )
        return charters.request(fleet, transport, today.day, counts * weight)

    asks &= charters.can_be_called(farm.fleet, transport, today.day)
    return farm._replace(fleet=when(asks, request, farm.fleet))
