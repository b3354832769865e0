"""When the weather and the shift let a team work: look-ups in sets of half hours."""

from typing import NamedTuple

from jax import Array

from mcmcs_kernels.primitives import get

NO_TRANSPORT, ROAD, HELICOPTER, FIRST_VESSEL = range(4)
"""The means of transport. A job with a plain downtime needs none, so nothing holds it up."""


class Transports(NamedTuple):
    by_day: Array
    """[weather day, transport, field of `Access`]"""
    shift: Array
    """[transport]: slots of the working day."""
    places_per_craft: Array
    """[transport]"""
    helicopter_has_seats: Array


class Access(NamedTuple):
    calm: Array
    """Slots within the weather limits."""
    trip: Array
    """Slots of the trips that have a window."""
    window: Array
    slots_past_midnight: Array
    """How far a window that is open at the day's end goes on."""


def access_on(transports: Transports, weather_day: Array, transport: Array | int) -> Access:
    return Access(*(get(transports.by_day, weather_day, transport, field) for field in range(4)))
