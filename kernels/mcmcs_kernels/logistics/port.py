"""The port and its tugs: where each turbine is, and when a berth and a set of tugs are free."""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, put, table

TO_PORT, TO_FARM = range(2)


class PortPlan(NamedTuple):
    berths: int
    most_tows: int
    """The most tows that can be under way at once, however many tugs there are."""
    tug: int
    """The tug's number among the transports."""


class Port(NamedTuple):
    """Each is a scalar, unless it says otherwise."""

    departures: Array
    """[weather day, direction]: the slots in which tugs may leave port for such a tow."""
    sail_slots: Array
    """The tugs' sail between port and farm, one way and with nothing in tow."""
    tow_slots: Array
    """[direction]: with the unmooring or the reconnecting."""
    tugs_per_tow: Array
    shift: Array
    """Slots of the working day at the quay."""
    fee_per_day: Array
    fee_per_call: Array
    fee_per_berth_day: Array
    fee_per_day_in_use: Array
    cost_per_work_slot: Array
    tow_value: Array
    """[direction]: the hire, fees and lost revenue of a tow that is still to come at the end."""


class Harbour(NamedTuple):
    turbines: Sheet
    """The slots of each turbine's latest call: it is stopped from `unmoor_slot`, lies at its
    `berth` from `quay_slot` to `leave_slot`, and runs again from `back_slot`. The last two are
    `NEVER` until the tow back is planned. Work on it ends at `busy_slot`. An extra row stands for
    all the assets."""
    berth_free_slots: Array
    tugs_free_slots: Array
    """By set of tugs."""
    day_in_use: Array
    """The latest day on which a turbine lay at the quay."""


def initial_harbour(
    plan: PortPlan, turbines: int, at_quay: list[int], first_berth: int = 0
) -> Harbour:
    leaves, berth = np.zeros((2, turbines + 1), int)
    leaves[at_quay], berth[at_quay] = NEVER, range(first_berth, first_berth + len(at_quay))
    calls = {"unmoor_slot": 0, "quay_slot": 0, "leave_slot": leaves, "back_slot": leaves}
    return Harbour(
        Sheet.of(np.int32, **calls, busy_slot=0, berth=berth),
        table(np.where(np.arange(plan.berths) < len(at_quay), NEVER, 0)),
        table(np.zeros(plan.most_tows, int)),
        table(-1),
    )


def vacate(harbour: Harbour, slot: Array) -> Harbour:
    """Free the berths that the farm's turbines lie at, or are being towed to."""

    def free(turbine: Array, free_slots: Array) -> Array:
        is_there = harbour.turbines.read(turbine, "leave_slot") == NEVER
        return put(free_slots, slot, harbour.turbines.read(turbine, "berth"), only=is_there)

    free_slots = for_range(0, len(harbour.turbines.cells), free, harbour.berth_free_slots)
    return harbour._replace(berth_free_slots=free_slots)


def is_on_station(harbour: Harbour, machine: Array, slot: Array) -> Array:
    """A turbine counts as away from the moment at which its tow is planned."""
    row = jnp.minimum(machine, len(harbour.turbines.cells) - 1)
    return harbour.turbines.read(row, "back_slot") <= slot


def note_work(harbour: Harbour, turbine: Array, end_slot: Array) -> Harbour:
    busy_slot = jnp.maximum(harbour.turbines.read(turbine, "busy_slot"), end_slot)
    return harbour._replace(turbines=harbour.turbines.write(turbine, busy_slot=busy_slot))


def first_free(free_slots: Array, among: Array | int) -> tuple[Array, Array]:
    """Which of the first `among` berths or sets of tugs is free soonest, and from which slot."""

    def compare(index: Array, best: tuple[Array, Array]) -> tuple[Array, Array]:
        slot = get(free_slots, index)
        return jnp.where(slot < best[1], index, best[0]), jnp.minimum(slot, best[1])

    return for_range(0, jnp.minimum(among, len(free_slots)), compare, (integer(0), integer(NEVER)))
