"""What both rules of dispatch share: what a job waits for, and booking its team's time."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.outages import Causes
from mcmcs_kernels.base import slots
from mcmcs_kernels.dispatch.nights import paid_slots
from mcmcs_kernels.dispatch.sea_hours import log_team
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters
from mcmcs_kernels.logistics.access import HELICOPTER, ROAD, Access
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import get, when


class Task(NamedTuple):
    """An open job, as the dispatcher sees it today."""

    kind: Array
    ready: Array
    """The slots in which it waits for nothing but a team and the weather."""
    remaining_slots: Array
    worked_until: Array
    """The end of its latest work, as a slot of the lifetime, or 0 if it has not started."""


def waits_of(context: Context, today: Today, farm: FarmState, job: Job) -> Causes:
    """The slots in which the job waits for something other than a team and a weather window."""
    plan = context.plan

    def until(field: str) -> Array:
        return slots.before(farm.jobs.read(job.row, field) - today.first_slot)

    waits = [("batch", until("released_slot"))] if plan.visits.in_use else []
    if plan.has_spares:
        waits.append(("part", slots.only_if(~jobs.has_part(context, farm, job, today.day))))
    if plan.jobs.has_waits:
        waits.append(("part", until("part_slot")))
    if plan.has_charters and not plan.has_planned_dispatch:
        vessel = get(context.tables.crews.transport, job.kind)
        has_started = jobs.worked_until(farm.jobs, job.row) > 0
        is_hired = charters.on_hire(farm.fleet, vessel, today.day, has_started)
        waits.append(("mobilisation", slots.only_if(~is_hired)))
    if plan.jobs.has_waits:
        waits += [("mobilisation", until("vessel_slot")), ("weather", until("weather_slot"))]
    return waits


def from_pool(context: Context, kind: Array, transport: Array) -> Array:
    """The technicians that a job takes from the crews: none on a vessel that has its own."""
    team = get(context.tables.crews.technicians, kind)
    if not context.plan.crews.has_own_crews:
        return team
    return team * get(context.tables.transports.uses_pool, transport)


def way_of(context: Context, kind: Array, transport: Array) -> Array:
    if not context.plan.crews.has_task_limits:
        return transport
    return get(context.tables.crews.way, kind, transport)


def access_of(
    context: Context, today: Today, farm: FarmState, kind: Array, transport: Array
) -> Access:
    """Today's windows for this job on this craft. The passage of a charter counts as travel."""
    tables = context.tables
    access = tables.transports.access_on(today.weather_day, way_of(context, kind, transport))
    if not context.plan.charters.has_passages:
        return access

    def without_passage(access: Access) -> Access:
        away, slots_left = charters.slots_away(farm.fleet, tables.charters, transport, today.day)
        return access._replace(
            trip=access.trip | away,
            window=access.window & ~away,
            slots_past_midnight=jnp.minimum(access.slots_past_midnight, slots_left),
        )

    return when(get(tables.charters.passage_slots, transport, 0) > 0, without_passage, access)


def is_plain_choice(context: Context, kind: Array, transport: Array) -> Array:
    """Whether the job takes this craft in any weather, and not only if its vessels are stopped."""
    if not context.plan.crews.has_free_flights:
        return transport != HELICOPTER
    return (transport != HELICOPTER) | get(context.tables.crews.flies_freely, kind)


def book_team(
    context: Context,
    today: Today,
    farm: FarmState,
    kind: Array,
    transport: Array,
    worked: Array,
    occupied: Array,
) -> FarmState:
    plan, tables = context.plan, context.tables
    technicians, account = from_pool(context, kind, transport), context.account_of(kind)
    in_shift = worked
    if plan.crews.has_out_of_hours_pay:
        overtime_slots = technicians * slots.count(occupied & ~paid_slots(context, farm.fleet))
        pay = overtime_slots * get(tables.crews.cost_per_out_of_hours_slot)
        farm = farm.booked(account, cost_staff=pay)
        in_shift = worked & get(tables.transports.shift, ROAD)
    farm = farm.booked(account, technician_slots=technicians * slots.count(in_shift))

    def count_flights(farm: FarmState) -> FarmState:
        return farm.booked(account, flights=2 * slots.count(occupied & ~(occupied << 1)))

    if plan.crews.has_helicopter:
        farm = when(transport == HELICOPTER, count_flights, farm)
    if plan.crews.keeps_logbook:
        farm = log_team(context, today, farm, transport, worked, occupied)
    fleet = charters.mark_worked(farm.fleet, transport, today.day)
    if plan.sharing.craft:
        fleet = fleet.add(transport, used_slots=slots.count(occupied))
    return farm._replace(fleet=fleet)
