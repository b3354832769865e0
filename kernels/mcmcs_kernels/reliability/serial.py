"""Serial defects: which turbines have one, when each fails from it, and when a retrofit opens."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.primitives import NEVER, add_block, get, pack, put, unpack
from mcmcs_kernels.randomness import Draws, Topic, Word, choose, uniform

_TURBINE_BITS = 14
_DUE_WIDTHS = (12, _TURBINE_BITS)  # slot, defect, turbine
CAMPAIGN = 2**_TURBINE_BITS - 1
"""In place of a turbine, for what concerns them all."""
_OVER = NEVER + 1
"""The slot of a component that is replaced or retrofitted, and of a campaign that has opened."""


class SerialPlan(NamedTuple):
    defects: int
    first_retrofit: int
    end_retrofit: int
    """The range of kinds that are retrofits."""
    has_refunds: bool

    @property
    def has_retrofits(self) -> bool:
        return self.first_retrofit < self.end_retrofit


class SerialDefects(NamedTuple):
    """Each is by defect, unless it says otherwise."""

    of_kind: Array
    """[kind]: the defect that such a job cures, or -1."""
    kind: Array
    chance: Array
    share: Array
    first_slot: Array
    """It is below 0 if a running farm is past it."""
    span_slots: Array
    retrofit_kind: Array
    """-1 if it has none."""
    retrofit_slot: Array
    retrofit_after_failures: Array
    retrofit_lead_slots: Array
    refund_end_slot: Array
    """The maker refunds the jobs that open before this."""
    repair_refund: Array


class Serial(NamedTuple):
    due: Array
    """For each defect, a row for each turbine and then one for the campaign, packed so that the
    least is next. A first component that will not fail from it has the slot `NEVER`."""
    failures: Array
    """[defect]"""
    earliest: Array
    """Nothing is due before this. It may have been cured since."""


class Due(NamedTuple):
    slot: Array
    defect: Array
    turbine: Array


def start(terms: SerialDefects, turbines: Array, room: int, draws: Draws) -> Serial:
    defect, column = jnp.divmod(jnp.arange(len(terms.kind) * (room + 1)), room + 1)
    turbine = jnp.where(column == room, CAMPAIGN, column)
    of_farm, _ = draws_for(draws, Topic.SERIAL_DEFECTS, defect, CAMPAIGN).pair(Word.GAP_AND_KIND)
    own, timing = draws_for(draws, Topic.SERIAL_DEFECTS, defect, turbine).pair(Word.GAP_AND_KIND)
    has_it = uniform(of_farm) < get(terms.chance, defect)
    has_it &= (uniform(own) < get(terms.share, defect)) & (turbine < turbines)
    slot = get(terms.first_slot, defect) + choose(timing, get(terms.span_slots, defect))
    slot = jnp.where(has_it, jnp.where(slot < 0, _OVER, slot), NEVER)
    slot = jnp.where(turbine == CAMPAIGN, get(terms.retrofit_slot, defect), slot)
    due = pack(_DUE_WIDTHS, slot, defect, turbine)
    return Serial(due, jnp.zeros(len(terms.kind), int), due.min())


def draws_for(draws: Draws, topic: Topic, defect: Array, turbine: ArrayLike) -> Draws:
    return draws.on(topic, (defect << _TURBINE_BITS) + turbine)


def earliest(state: Serial) -> Due:
    return Due(*unpack(_DUE_WIDTHS, state.earliest))


def find_earliest(state: Serial) -> Serial:
    return state._replace(earliest=state.due.min())


def slot_of(state: Serial, defect: Array, turbine: ArrayLike) -> Array:
    return unpack(_DUE_WIDTHS, get(state.due, _row(state, defect, turbine)))[0]


def is_first_component(state: Serial, defect: Array, turbine: Array) -> Array:
    return slot_of(state, defect, turbine) != _OVER


def move(state: Serial, defect: Array, turbine: ArrayLike, slot: ArrayLike, only: Array) -> Serial:
    due = pack(_DUE_WIDTHS, slot, defect, turbine)
    return state._replace(due=put(state.due, due, _row(state, defect, turbine), only=only))


def end(state: Serial, defect: Array, turbine: ArrayLike, only: Array) -> Serial:
    return move(state, defect, turbine, _OVER, only)


def cure(state: Serial, terms: SerialDefects, kind: Array, turbine: Array, only: Array) -> Serial:
    """After a job of this kind, if its component has a serial defect."""
    defect = get(terms.of_kind, kind)
    return end(state, jnp.maximum(defect, 0), turbine, only & (defect >= 0))


def count_failure(state: Serial, terms: SerialDefects, defect: Array, slot: Array) -> Serial:
    """Enough of them bring the retrofit forward."""
    state = state._replace(failures=add_block(state.failures, jnp.ones(1), defect))
    planned = slot_of(state, defect, CAMPAIGN)
    opens = slot + get(terms.retrofit_lead_slots, defect)
    is_enough = get(state.failures, defect) == get(terms.retrofit_after_failures, defect)
    return move(state, defect, CAMPAIGN, opens, is_enough & (planned != _OVER) & (opens < planned))


def _row(state: Serial, defect: Array, turbine: ArrayLike) -> Array:
    columns = len(state.due) // len(state.failures)
    return defect * columns + jnp.minimum(turbine, columns - 1)
