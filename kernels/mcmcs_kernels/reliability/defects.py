"""The defects that come before failures, in a list for each component of each turbine.

A *site* is one such component. Its list is in the order of the failures, and the lists share one
pool of rows. A defect that finds the pool full is counted, and the lifetime must be run again.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple, TypeVar

import jax.numpy as jnp
from jax import Array, lax
from jax.typing import ArrayLike

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import NEVER, get, integer, pack, put, select, unpack

END = 0
"""The row that ends every list."""
_DUE_WIDTHS = (12, 14)  # slot, component, turbine
_ROW_FIELDS = (
    *("stage", "onset_slot", "least_onset_slot", "failure_slot", "alarm_slot"),
    *("by_service", "looks", "counter", "following"),
)
_SITE_FIELDS = ("first_row", "due_row", "false_alarm_slot", "false_alarms")

Carry = TypeVar("Carry")


class Stage(IntEnum):
    OVER = 0
    HIDDEN = 1
    FOUND = 2
    SLOWED = 3
    """Found, and its failure comes from its site, later than its candidate."""


class DefectPlan(NamedTuple):
    components: int
    rows: int
    has_rates: bool
    has_lives: bool
    has_inspections: bool
    has_false_alarms: bool
    has_slowing: bool
    has_other_parts: bool
    """Some work on a defect takes a stocked part that its repair would not."""


class DefectTerms(NamedTuple):
    """Each is by component that has such defects, unless it says otherwise."""

    of_kind: Array
    """[kind]: the component whose repair or whose work on a defect it is, or -1."""
    finds: Array
    """[kind, component]: a chance."""
    inspects: Array
    """[kind]"""
    blur_slots: Array
    """A scalar. A failure of the daily chain stands for the 24 hours around it."""
    kind: Array
    job_kind: Array
    false_alarm_kind: Array
    share: Array
    detects: Array
    delay_slots: Array
    growth: Array
    false_alarm_gap_slots: Array
    """The mean, which is past any lifetime if there are none."""
    cost_per_day: Array
    """For the farm."""
    replaces: Array
    """The work takes the repair's parts, and leaves the component as new."""


class Site(NamedTuple):
    component: Array
    turbine: Array


class Defects(NamedTuple):
    rows: Sheet
    """A defect can be found from its `onset_slot`, and none after it in its list before its
    `least_onset_slot`. It is found at its `alarm_slot`. Its `counter` is that of its failure's
    `Draws`."""
    sites: Sheet
    """`due_row` has the site's next event, or is `END` if that is a false alarm."""
    due: Array
    """[component, turbine]: that event's slot and its site, packed so that the least is next."""
    earliest: Array
    """Nothing is due before this. It may have been called off since."""
    rows_wanted: Array

    def row_of(self, site: Site) -> Array:
        return site.component * self.due.shape[1] + site.turbine

    def of_site(self, site: Site, field: str) -> Array:
        return self.sites.read(self.row_of(site), field)

    def with_site(self, site: Site, **values: ArrayLike) -> "Defects":
        return self._replace(sites=self.sites.write(self.row_of(site), None, **values))

    def with_row(self, row: Array, only: Array | None = None, **values: ArrayLike) -> "Defects":
        return self._replace(rows=self.rows.write(row, only, **values))


def blank(plan: DefectPlan, turbine_room: int) -> Defects:
    never = pack(_DUE_WIDTHS, NEVER, 0, 0)
    return Defects(
        rows=Sheet.blank(plan.rows, dict.fromkeys(_ROW_FIELDS, True)),
        sites=Sheet.blank(plan.components * turbine_room, dict.fromkeys(_SITE_FIELDS, True)),
        due=jnp.full((plan.components, turbine_room), never),
        earliest=never,
        rows_wanted=integer(END + 1),
    )


def new_row(state: Defects) -> tuple[Defects, Array]:
    row = jnp.minimum(state.rows_wanted, len(state.rows.cells) - 1)
    return state._replace(rows_wanted=state.rows_wanted + 1), row


def earliest(state: Defects) -> tuple[Array, Site]:
    slot, *site = unpack(_DUE_WIDTHS, state.earliest)
    return slot, Site(*site)


def is_current(state: Defects) -> Array:
    return get(state.due, *earliest(state)[1]) == state.earliest


def find_earliest(state: Defects) -> Defects:
    return state._replace(earliest=state.due.reshape(-1).min())


def for_each_begun(
    state: Defects,
    site: Site,
    slot: Array,
    step: Callable[[Array, Defects, Carry], tuple[Defects, Carry]],
    carry: Carry,
) -> tuple[Defects, Carry]:
    """Go through a site's rows for as long as one may have begun by that slot."""

    def goes_on(walk: tuple[Array, Defects, Carry]) -> Array:
        return (walk[0] != END) & (walk[1].rows.read(walk[0], "least_onset_slot") <= slot)

    def visit(walk: tuple[Array, Defects, Carry]) -> tuple[Array, Defects, Carry]:
        following = walk[1].rows.read(walk[0], "following")
        return following, *step(*walk)

    return lax.while_loop(goes_on, visit, (state.of_site(site, "first_row"), state, carry))[1:]


def refresh(state: Defects, site: Site, keeps_rows: Array | bool) -> Defects:
    """Find the site's next event, after any change.

    Rows that are over leave the head of its list, unless it `keeps_rows`, as a life keeps its one.
    """
    rows = state.rows

    def is_spent(row: Array) -> Array:
        return (row != END) & (rows.read(row, "stage") == Stage.OVER) & ~jnp.bool_(keeps_rows)

    def may_be_sooner(walk: tuple[Array, Array, Array]) -> Array:
        return (walk[0] != END) & (rows.read(walk[0], "least_onset_slot") < walk[1])

    def compare(walk: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        row, stage = walk[0], rows.read(walk[0], "stage")
        slot = jnp.where(stage == Stage.SLOWED, rows.read(row, "failure_slot"), NEVER)
        slot = jnp.where(stage == Stage.HIDDEN, rows.read(row, "alarm_slot"), slot)
        return rows.read(row, "following"), *select(slot < walk[1], (slot, row), walk[1:])

    first = state.of_site(site, "first_row")
    first = lax.while_loop(is_spent, lambda row: rows.read(row, "following"), first)
    start = (first, state.of_site(site, "false_alarm_slot"), integer(END))
    _, slot, row = lax.while_loop(may_be_sooner, compare, start)
    due = pack(_DUE_WIDTHS, slot, *site)
    state = state._replace(
        due=put(state.due, due, *site), earliest=jnp.minimum(state.earliest, due)
    )
    return state.with_site(site, first_row=first, due_row=row)
