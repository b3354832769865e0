"""Vessels that are hired when enough jobs wait for them."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.native import once
from mcmcs_kernels.primitives import NEVER, get, when


class Charters(NamedTuple):
    """Each is by transport. A permanent vessel has a charter that never ends."""

    chartered: Array
    days: Array
    mobilisation_days: Array
    threshold: Array
    day_rate: Array
    mobilisation_cost: Array


def start(charters: Charters) -> Sheet:
    """By transport. `hired_days` counts a charter whole from its call; see `days_hired_before`."""
    end_day = jnp.where(get(charters.chartered), 0, NEVER)
    counts = dict.fromkeys(("first_day", "calls", "requests", "worked_days"), 0)
    return Sheet.of(end_day=end_day, hired_days=end_day, request_day=-1, worked_day=-1, **counts)


def on_hire(fleet: Sheet, transport: Array, day: Array) -> Array:
    return (fleet.read(transport, "first_day") <= day) & (day < fleet.read(transport, "end_day"))


def can_be_called(fleet: Sheet, transport: Array, day: Array) -> Array:
    return fleet.read(transport, "end_day") <= day + 1


def days_hired_before(fleet: Sheet, day: Array | int) -> Array:
    first_day, end_day = fleet.column("first_day"), fleet.column("end_day")
    return fleet.column("hired_days") - jnp.clip(end_day - day, 0, end_day - first_day)


def mark_worked(fleet: Sheet, transport: Array, day: Array) -> Sheet:
    is_first = fleet.read(transport, "worked_day") != day
    return fleet.add(transport, worked_days=is_first).write(transport, worked_day=day)


def request(fleet: Sheet, transport: Array, day: Array, weight: Array) -> Sheet:
    """Count a waiting job towards today's requests."""
    earlier = jnp.where(
        fleet.read(transport, "request_day") == day, fleet.read(transport, "requests"), 0
    )
    return fleet.write(transport, requests=earlier + weight, request_day=day)


def call_if_due(
    fleet: Sheet, charters: Charters, transport: int, craft: Array, day: Array
) -> tuple[Sheet, Array]:
    """At the day's end. Also whether the vessel was called."""
    asked = (fleet.read(transport, "request_day") == day) & (craft > 0)
    called = once(asked & (fleet.read(transport, "requests") >= get(charters.threshold, transport)))

    def call(fleet: Sheet) -> Sheet:
        first_day, days = (
            day + 1 + get(charters.mobilisation_days, transport),
            get(charters.days, transport),
        )
        fleet = fleet.write(transport, first_day=first_day, end_day=first_day + days)
        return fleet.add(transport, calls=1, hired_days=days)

    return when(called, call, fleet), called
