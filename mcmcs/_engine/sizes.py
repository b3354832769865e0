"""Sizes that are rounded, so that farms of nearly the same size share a kernel."""

import numpy as np
from jax import Array
from mcmcs_kernels.base.calendar import MOST_YEARS
from mcmcs_kernels.primitives import table
from numpy.typing import ArrayLike

from mcmcs._system import System

_LEAST_TURBINE_ROOM = 16
_LEAST_LIST_ROOM = 16


def turbine_room(system: System) -> int:
    """16, 24, 32, 48, 64, 96 and so on."""
    turbines = max(system.turbines, system.seat.turbine_room, _LEAST_TURBINE_ROOM)
    power_of_two = 1 << (turbines - 1).bit_length()
    return power_of_two * 3 // 4 if turbines <= power_of_two * 3 // 4 else power_of_two


def block_size(system: System, day_by_day: bool) -> int:
    """How many candidate failures are drawn together. Any left at a year's end are wasted."""
    if len(system.lives) == len(system.repairs):
        return 1
    if day_by_day:
        return 16 if turbine_room(system) < 32 else 32
    return 32 if turbine_room(system) < 64 else 64


def with_room(values: ArrayLike, dtype: type = np.int32) -> Array:
    """A list, filled up to a power of two."""
    given: np.ndarray = np.asarray(values, dtype)
    room = max(1 << (len(given) - 1).bit_length(), _LEAST_LIST_ROOM)
    return table(np.pad(given, (0, room - len(given))))


def year_table(by_year: ArrayLike, dtype: type = float) -> Array:
    """The last year stands for all later ones, so that another length needs no other kernel."""
    rows: np.ndarray = np.asarray(by_year, dtype)
    padded: np.ndarray = np.zeros((MOST_YEARS, *rows.shape[1:]), dtype)
    padded[: len(rows)], padded[len(rows) :] = rows, rows[-1]
    return table(padded)
