"""What both rules of dispatch share: a job's call for a team, and booking the team's time."""

from typing import NamedTuple

from jax import Array

from mcmcs_kernels.base import slots
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters
from mcmcs_kernels.logistics.access import HELICOPTER, ROAD
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import get, when


class Task(NamedTuple):
    """An open job, as the dispatcher sees it today."""

    kind: Array
    ready: Array
    """The slots in which it waits for nothing but a team and the weather."""
    remaining_slots: Array
    worked_until: Array
    """The end of its latest work, as a slot of the lifetime, or 0 if it has not started."""


def from_pool(context: Context, kind: Array, transport: Array) -> Array:
    """The technicians that a job takes from the crews: none on a vessel that has its own."""
    tables = context.tables
    team = get(tables.crews.technicians, kind)
    return (
        team * get(tables.transports.uses_pool, transport)
        if context.plan.crews.has_own_crews
        else team
    )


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
    if plan.crews.has_out_of_hours_pay:
        shift = get(tables.transports.shift, ROAD)
        pay = (
            technicians
            * slots.count(occupied & ~shift)
            * get(tables.crews.cost_per_out_of_hours_slot)
        )
        farm, worked = farm.booked(account, cost_staff=pay), worked & shift
    farm = farm.booked(account, technician_slots=technicians * slots.count(worked))

    def count_flights(farm: FarmState) -> FarmState:
        return farm.booked(account, flights=2 * slots.count(occupied & ~(occupied << 1)))

    if plan.crews.has_helicopter:
        farm = when(transport == HELICOPTER, count_flights, farm)
    return farm._replace(fleet=charters.mark_worked(farm.fleet, transport, today.day))
