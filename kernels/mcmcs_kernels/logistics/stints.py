"""Teams that move on during the day: by road, or from a vessel that stays at the farm."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax
from jax.typing import ArrayLike

from mcmcs_kernels.base import slot_counts, slots
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.logistics.access import NO_LIMIT, Access
from mcmcs_kernels.primitives import integer, put, when

_TEAMS, _SEATS, _TRANSFERS = _ROWS = range(3)


class Capacity(NamedTuple):
    """What all the craft of one type can take at the same moment."""

    transport: Array
    teams: Array
    seats: Array
    transfers: Array


class Need(NamedTuple):
    """What a job asks of the day."""

    remaining_slots: Array
    least_slots: Array
    """No stint is begun that would be shorter."""
    unbroken: Array
    is_under_way: Array
    """Its team was at work as the day began, and need not be set down."""


class Stints(NamedTuple):
    worked: Array
    occupied: Array
    """The slots for which the team is tied up: those worked, and those in transit."""
    too_short: Array
    """Slots given up because the window would close too soon."""


def no_stints() -> Stints:
    return Stints(integer(0), integer(0), integer(0))


def take_earliest(
    access: Access, staffed: Array, can_transfer: Array, transfer_slots: Array, need: Need
) -> Stints:
    """Take the earliest stints. Each starts with `transfer_slots`, to set down and fetch a team."""

    def try_run(state: tuple[Array, Array, Stints]) -> tuple[Array, Array, Stints]:
        left, remaining, done = state
        start = slots.first(left)
        run = slots.run_length(left, start)
        goes_on = need.is_under_way & (start == 0)
        lead = jnp.where(goes_on, 0, transfer_slots)
        least = jnp.where(goes_on & ~need.unbroken, 1, jnp.minimum(remaining, need.least_slots))
        tomorrow = jnp.where(start + run == SLOTS_PER_DAY, access.slots_past_midnight, 0)
        fits = (run > lead) & (run - lead + tomorrow >= least)
        works = fits & (slots.span(start, lead) & ~can_transfer == 0)
        length = works * jnp.minimum(run - lead, remaining)
        passed = slots.span(start, jnp.where(works, lead + length, jnp.where(fits, 1, run)))
        closes = ~fits & ~slots.has(access.window, start + run)
        done = Stints(
            worked=done.worked | slots.span(start + lead, length),
            occupied=done.occupied | slots.only_if(works, passed),
            too_short=done.too_short | slots.only_if(closes, passed),
        )
        return slots.only_if(remaining > length, left ^ passed), remaining - length, done

    state = (staffed, need.remaining_slots, no_stints())
    return lax.while_loop(lambda state: state[0] != 0, try_run, state)[2]


def initial_use(transports: int) -> Array:
    """For each transport, the teams, seats and transfers of its latest day of work, by slot."""
    return slot_counts.blank(len(_ROWS) * transports)


def rows_of(transport: int) -> tuple[int, int]:
    """The first of its rows there, and how many they are."""
    return len(_ROWS) * transport, len(_ROWS)


def cleared(in_use: Array, transport: Array) -> Array:
    for row in _ROWS:
        in_use = put(in_use, 0, len(_ROWS) * transport + row)
    return in_use


def with_room(in_use: Array, capacity: Capacity, team_size: Array, wanted: Array) -> Array:
    wanted = _within(in_use, capacity, _TEAMS, 1, wanted)
    return _within(in_use, capacity, _SEATS, team_size, wanted)


def can_transfer(in_use: Array, capacity: Capacity, wanted: Array) -> Array:
    return _within(in_use, capacity, _TRANSFERS, 1, wanted)


def occupy(in_use: Array, capacity: Capacity, team_size: Array, stints: Stints) -> Array:
    amounts = (1, team_size, 1)
    taken = (stints.occupied, stints.occupied, stints.occupied ^ stints.worked)
    for row in _ROWS:
        most = jnp.where(capacity[1 + row] < NO_LIMIT, capacity[1 + row], 0)
        index = len(_ROWS) * capacity.transport + row
        in_use = slot_counts.add(in_use, index, taken[row], amounts[row], most)
    return in_use


def _within(in_use: Array, capacity: Capacity, row: int, amount: ArrayLike, wanted: Array) -> Array:
    most, index = capacity[1 + row], len(_ROWS) * capacity.transport + row
    return when(
        (wanted != 0) & (most < NO_LIMIT),
        lambda wanted: wanted & slot_counts.at_most(in_use, index, most - amount, most),
        wanted,
    )
