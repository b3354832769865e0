"""The crews, what each kind of job needs of them, and the half hours that a job works."""

from enum import Enum
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.base import slots
from mcmcs_kernels.primitives import NEVER, integer


class Dispatch(Enum):
    PLANNED = "planned"
    HALF_HOURLY = "half_hourly"


class CrewPlan(NamedTuple):
    dispatch: Dispatch | None
    """None without crews."""
    vessel_choices: int
    """How many of a job's first choices may include a vessel."""
    has_own_crews: bool
    has_out_of_hours_pay: bool
    night_craft: tuple[int, ...]
    """The transports on permanent hire for which technicians stand by outside the crews' shift."""
    takes_most_work: bool
    has_helicopter: bool
    has_free_flights: bool
    """Some job takes the helicopter as it would any vessel."""
    has_task_limits: bool
    keeps_logbook: bool
    has_unbroken_work: bool
    has_derated_stops: bool
    """Some derated turbine is stopped for work."""
    has_long_stops: bool
    """Some job keeps its turbine stopped from the start of work to its end."""


class Crews(NamedTuple):
    """Five scalars, and then each by kind unless it says otherwise."""

    size: Array
    cost_per_technician_day: Array
    cost_per_out_of_hours_slot: Array
    """For one technician who goes out with a chartered vessel."""
    cost_per_night_slot: Array
    """For one technician who stands by."""
    unused_wage_slots: Array
    """What one wage covers beyond the crews' shift."""
    night_seats: Array
    """[transport]: the technicians who stand by for each craft."""
    technicians: Array
    transport: Array
    """The job's first choice of transport."""
    transports: Array
    """[kind, choice]: its vessels and the helicopter in order, filled up with `NO_TRANSPORT`."""
    way: Array
    """[kind, transport]: the way whose windows the job has on it."""
    flies_freely: Array
    may_call: Array
    """One of its vessels is chartered."""
    calls_vessel: Array
    """Otherwise it only uses a charter that is there, and may keep it."""
    calls_alone: Array
    """It calls a chartered vessel whatever the threshold."""
    unbroken: Array
    at_port: Array
    work_months: Array
    """Bit m is set if work may go on in month m."""


class Progress(NamedTuple):
    worked: Array
    too_short: Array
    """Slots given up because unbroken work would not fit."""
    remaining_slots: Array
    end_slot: Array


def work(usable: Array, remaining_slots: Array) -> Progress:
    """Take the earliest usable slots, stretch by stretch."""

    def stretch(state: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        left, remaining, _ = state
        start = slots.first(left)
        length = jnp.minimum(remaining, slots.run_length(left, start))
        return left ^ slots.span(start, length), remaining - length, start + length

    def goes_on(state: tuple[Array, Array, Array]) -> Array:
        return (state[0] != 0) & ((state[1] > 0) | (state[2] == NEVER))

    state = (usable, remaining_slots, integer(NEVER))
    left, remaining, end = lax.while_loop(goes_on, stretch, state)
    return Progress(usable ^ left, integer(0), remaining, jnp.where(remaining == 0, end, NEVER))
