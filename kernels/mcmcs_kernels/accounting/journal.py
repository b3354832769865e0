"""The list of one lifetime's events, kept only when it is traced."""

from enum import IntEnum
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.primitives import integer, put


class Event(IntEnum):
    FAILURE = 0
    SERVICE = 1
    REPLACEMENT = 2
    IMPERFECT_WORK = 3
    FINISHED = 4
    DROPPED = 5
    STOCKOUT = 6
    ORDER = 7
    CHARTER = 8
    TOP_UP = 9
    CLAIM = 10
    SCHEDULED_ORDER = 11
    EMERGENCY_ORDER = 12
    TO_WORKSHOP = 13
    SCRAP = 14
    DELIVERY = 15
    """Noted straight after its order, with the minute at which it will come."""
    TOW_TO_PORT = 16
    TOW_TO_FARM = 17
    ON_HAND = 18
    ON_ORDER = 19
    OPEN_JOB = 20
    SERIAL_DEFECT = 21
    """The failure that follows comes from it."""
    RETROFIT = 22
    FOUND_BY_SERVICE = 23
    FOUND_BY_MONITOR = 24
    WOULD_FAIL = 25
    """Noted straight after a finding, with the minute of its failure if nothing were done."""
    DEFECT_WORK = 26
    FALSE_ALARM = 27
    RETURN = 28
    RECEIVED = 29
    """By a site, whose orders have no `DELIVERY`. Below 0, the parts are lent to another site."""
    BORROW = 30
    MOVE = 31
    """Of one craft, to the place that is given as its unit."""


class Journal(NamedTuple):
    rows: Array
    """[capacity, 4]: event, minute, kind (or part, or vessel), unit (or parts ordered)."""
    length: Array
    """The events so far. It goes on counting past the capacity, so that an overflow shows."""


def blank(capacity: int) -> Journal | None:
    return Journal(jnp.zeros((capacity, 4), int), integer(0)) if capacity else None


def note(journal: Journal | None, happened: Array, *row: ArrayLike) -> Journal | None:
    if journal is None:
        return None
    values = jnp.stack([integer(value) for value in row])
    index = jnp.minimum(journal.length, len(journal.rows) - 1)
    return Journal(put(journal.rows, values, index, only=happened), journal.length + happened)
