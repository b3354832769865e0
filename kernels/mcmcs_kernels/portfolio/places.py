"""What each shared craft does at each place.

A craft that moves in no time serves all the farms as one place, which is place 0.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.logistics import stints
from mcmcs_kernels.logistics.charters import ROAMING_FIELDS

USE = ("worked_day", "teams", "teams_on_each", "seats")
_ON_THE_MOVE = ("craft", "coming", "due_day", "hire_day")


class Places(NamedTuple):
    craft: Sheet
    """By transport and then place: those fields of the fleet, on the portfolio's calendar. The
    `craft` are there, and those `coming` arrive on `due_day`, in the hire that began on
    `hire_day`."""
    in_use: Array
    """[place, …]: see `stints.initial_use`."""

    @property
    def number(self) -> int:
        return len(self.in_use)

    def row(self, transport: int, place: Array | int) -> Array:
        return jnp.asarray(transport * self.number + place)


def blank(places: int, transports: int) -> Places:
    fields = dict.fromkeys((*USE, *ROAMING_FIELDS, *_ON_THE_MOVE), True)
    sheet = Sheet.blank(places * transports, fields)
    before_any = jnp.full(places * transports, -2)
    sheet = sheet.add(0, worked_day=before_any, wanted_day=before_any, arrived_day=before_any)
    in_use = stints.initial_use(transports)
    return Places(sheet, jnp.broadcast_to(in_use, (places, *in_use.shape)))
