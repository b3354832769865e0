"""The fleet: which craft are on hire, and what the waiting jobs ask of the chartered ones."""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import NEVER, get

ROAMING_FIELDS = ("arrived_day", "wanted_day", "wanted_jobs", "claim")


class CharterPlan(NamedTuple):
    transports: tuple[int, ...]
    """Those that are chartered."""
    has_set_dates: bool
    has_downtime_thresholds: bool
    has_extensions: bool
    has_seasonal_mobilisation: bool
    """Some craft on permanent hire is paid for joining the farm."""
    has_passages: bool
    """Some chartered vessel sails out at the start of its hire."""
    has_bookings: bool
    """A running farm may have called a charter that is still to be mobilised."""
    carried: tuple[tuple[int, int], ...]
    """Each daughter craft, and its mother."""


class Charters(NamedTuple):
    """Each is by transport, after a month axis where it says so.

    A permanent vessel has a charter that never ends. Lengths and thresholds are in the `Policy`.
    """

    charter_index: Array
    """Its position among the chartered transports, or -1."""
    on_request: Array
    by_downtime: Array
    extends: Array
    extends_for_all: Array
    """It is extended for any job that needs it, and not only for those that have started."""
    mobilisation_days: Array
    mobilisation_cost: Array
    is_open: Array
    """By month."""
    day_rate: Array
    """By month."""
    crew_day_rate: Array
    """The wages of each craft's own crew."""
    passage_slots: Array
    """[transport, out or home]: of a charter, in which it is not at the farm."""
    starts: Array
    """[day of a lifetime's year]: bit t is set if a charter of transport t starts."""


def initial_fleet(first_day: Array, end_day: Array, craft: Array, shares: bool) -> Sheet:
    """By transport, with the hire and the craft that it has as the first day begins.

    A charter is for `chartered_craft` from `first_day` to `end_day`, but takes new jobs only until
    `firm_end_day`. `craft` is how many can sail in this month. Hire is paid up to `paid_day`.
    `teams`, `teams_on_each` and `seats` are its `trips.Load` on its latest `worked_day`.
    A farm that `shares` craft also has its teams' `used_slots`, and the fields of `roaming.py`.
    """
    today = ("teams", "teams_on_each", "seats")
    sums = ("calls", "worked_days", "hired_days", "vessel_days")
    return Sheet.of(
        np.int64,
        end_day=end_day,
        firm_end_day=end_day,
        **dict.fromkeys(("request_day", "stay_day", "worked_day"), -1),
        first_day=first_day,
        craft=craft,
        chartered_craft=craft,
        **dict.fromkeys(("paid_day", "requests", *today, *sums), 0),
        **dict.fromkeys(("used_slots", *ROAMING_FIELDS), 0 if shares else None),
    )


def on_hire(fleet: Sheet, transport: Array, day: Array, has_started: Array | bool) -> Array:
    """In a charter's extra days, the vessel may be on hire only for jobs that have started."""
    end_day, firm_end_day = (fleet.read(transport, name) for name in ("end_day", "firm_end_day"))
    end_day = jnp.where(has_started, end_day, firm_end_day)
    return (fleet.read(transport, "first_day") <= day) & (day < end_day)


def can_be_called(fleet: Sheet, transport: Array | int, day: Array) -> Array:
    return fleet.read(transport, "end_day") <= day + 1


def slots_away(
    fleet: Sheet, charters: Charters, transport: Array, day: Array
) -> tuple[Array, Array]:
    """Those of this day in which it is on passage, and how many slots after the day it leaves."""
    first, end = (
        (fleet.read(transport, each) - day) * SLOTS_PER_DAY for each in ("first_day", "end_day")
    )
    out, home = (get(charters.passage_slots, transport, leg) for leg in range(2))
    away = slots.before(first + out) | slots.since(end - home)
    return away, jnp.where(home > 0, jnp.maximum(end - home - SLOTS_PER_DAY, 0), NEVER)


def mark_worked(fleet: Sheet, transport: Array, day: Array) -> Sheet:
    is_first = fleet.read(transport, "worked_day") != day
    return fleet.add(transport, worked_days=is_first).write(transport, worked_day=day)


def hire(fleet: Sheet, transport: Array, first_day: Array, days: Array, craft: Array) -> Sheet:
    ends = dict.fromkeys(("end_day", "firm_end_day"), first_day + days)
    fleet = fleet.write(transport, None, first_day=first_day, chartered_craft=craft, **ends)
    return fleet.add(transport, calls=1)


def count_hire(fleet: Sheet, transport: Array, until_day: Array) -> tuple[Sheet, Array]:
    """Count the days on hire since the last count, all in one month. Also gives the craft-days."""
    since = jnp.maximum(fleet.read(transport, "first_day"), fleet.read(transport, "paid_day"))
    days = jnp.maximum(jnp.minimum(fleet.read(transport, "end_day"), until_day) - since, 0)
    craft = fleet.read(transport, "craft")
    fleet = fleet.add(transport, hired_days=days * (craft > 0), vessel_days=days * craft)
    return fleet.write(transport, paid_day=until_day), days * craft
