"""Write up the logbook, and pay for fuel. It belongs to no one job, so the farm pays."""

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.base import slots
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics.access import HELICOPTER
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.primitives import add_block, get


def log(
    context: Context,
    year: Array,
    farm: FarmState,
    transport: Array | int,
    sailing_hours: ArrayLike,
    on_site_hours: ArrayLike = 0,
    transfers: ArrayLike = 0,
) -> FarmState:
    sailing, on_site = (get(context.tables.log.cost_per_hour, transport, n) for n in range(2))
    farm = farm.booked(
        context.craft_account(transport),
        cost_fuel=sailing * sailing_hours + on_site * on_site_hours,
    )
    row = jnp.array([sailing_hours, on_site_hours, transfers], float)
    return farm._replace(logbook=add_block(farm.logbook, row[None, None], year, transport, 0))


def log_hire(
    context: Context, year: Array, farm: FarmState, transport: Array, hours: Array, times: Array
) -> FarmState:
    """`hours` is one of the tables of `LogTerms`."""
    return log(
        context, year, farm, transport, *(times * get(hours, transport, n) for n in range(2))
    )


def log_team(
    context: Context,
    today: Today,
    farm: FarmState,
    transport: Array,
    worked: Array,
    occupied: Array,
) -> FarmState:
    """Call it once the team has boarded, and before its craft is marked as having worked."""
    transports, fleet = context.tables.transports, farm.fleet
    trip_hours = get(context.tables.log.hours_per_trip, transport)
    craft, stints = fleet.read(transport, "craft"), slots.count(occupied & ~(occupied << 1))
    is_daily, flies = get(transports.returns_daily, transport), transport == HELICOPTER
    # Teams are shared evenly among boats, so each of the first takes one more out. Any other craft
    # all put out with the day's first team.
    is_first = fleet.read(transport, "worked_day") != today.day
    sent = jnp.where(is_daily, fleet.read(transport, "teams") <= craft, is_first * craft)
    sent *= trip_hours >= 0
    window = transports.access_on(today.weather_day, transport).window
    trips = jnp.where(flies, 2 * stints, sent)
    goes_on = (get(transports.transfer_slots, transport) > 0) & ~is_daily & (worked & 1 == 1)
    hours = (trips * trip_hours, ~flies * sent * slots.count(window) / 2)
    return log(context, today.month.year, farm, transport, *hours, stints - goes_on)
