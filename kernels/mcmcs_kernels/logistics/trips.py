"""A craft's one trip of the day: it sets teams down in turn, and fetches them in reverse order."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import MINUTES_PER_SLOT
from mcmcs_kernels.logistics.access import Transports
from mcmcs_kernels.primitives import get, integer


class Load(NamedTuple):
    """Of all the craft of one type."""

    craft: Array
    teams: Array
    seats: Array


def has_room(transports: Transports, transport: Array, load: Load, team_size: Array) -> Array:
    seats = get(transports.seats_per_craft, transport)
    has_seats = (team_size <= seats) & (load.seats + team_size <= load.craft * seats)
    return has_seats & (load.teams < load.craft * get(transports.teams_per_craft, transport))


def stint_of_next_team(
    transports: Transports, transport: Array, trip: Array, load: Load
) -> tuple[Array, Array]:
    """Its first slot at work, and the slots until it is fetched. Teams share the craft evenly."""
    transfers = integer(lax.div(jnp.uint32(load.teams), jnp.uint32(load.craft))) + 1
    minutes = get(transports.travel_minutes, transport)
    minutes += transfers * get(transports.transfer_minutes, transport)
    journey = integer(minutes / (MINUTES_PER_SLOT / 2) + 0.5)
    return slots.first(trip) + journey - (journey >> 1), slots.count(trip) - journey
