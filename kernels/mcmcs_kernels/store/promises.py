"""The parts that a depot owes to its sites, oldest first, with the day on which each will leave."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import NEVER, block, for_range, integer, put_block

_FIELDS = ("part", "shelf", "leave_day", "days_to_shelf")


class Promises(NamedTuple):
    rows: Sheet
    """One for each part that is owed. `days_to_shelf` leads from `leave_day` to the day of its
    arrival at the site's `shelf`, on that site's own calendar."""
    length: Array
    lost: Array
    """Those for which there was no room. The lifetime must then be run again with more."""
    changed_day: Array
    """The latest on which a part was promised for sooner than before."""


def blank(rows: int) -> Promises:
    sheet = Sheet.blank(rows, dict.fromkeys(_FIELDS, True), jnp.int32)
    return Promises(sheet, integer(0), integer(0), integer(-NEVER))


def add(owed: Promises, count: Array, part: Array, shelf: Array, days_to_shelf: Array) -> Promises:
    """They have no day yet."""
    end = jnp.minimum(owed.length + count, len(owed.rows.cells))
    values = dict(zip(_FIELDS, (part, shelf, integer(NEVER), days_to_shelf), strict=True))
    rows = for_range(owed.length, end, lambda at, rows: rows.write(at, None, **values), owed.rows)
    return owed._replace(rows=rows, length=end, lost=owed.lost + owed.length + count - end)


def still_owed(owed: Promises, day: Array, part: Array) -> tuple[Promises, Array]:
    """Without those that have left by this day. Also gives how many are of this part."""

    def keep(at: Array, state: tuple[Sheet, Array, Array]) -> tuple[Sheet, Array, Array]:
        rows, kept, of_part = state
        stays, is_part = rows.read(at, "leave_day") > day, rows.read(at, "part") == part
        cells = put_block(rows.cells, block(rows.cells, (1, len(_FIELDS)), at), kept)
        return Sheet(cells, rows.names), kept + stays, of_part + (stays & is_part)

    rows, length, of_part = for_range(0, owed.length, keep, (owed.rows, integer(0), integer(0)))
    return owed._replace(rows=rows, length=length), of_part
