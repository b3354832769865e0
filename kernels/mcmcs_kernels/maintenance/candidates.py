"""The candidate failures that are drawn but have not yet come, in a ring for each stream.

A month's candidates are drawn as it begins, as far as the ring has room. The lifetimes that a GPU
runs in step then draw together, and not each at its own moment while the others wait.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, SLOTS_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import NEVER, for_range, get, pack, put_block, unpack, when
from mcmcs_kernels.randomness import Draws, Word, choose
from mcmcs_kernels.reliability import failures
from mcmcs_kernels.reliability.durations import DurationBits, duration_bits_of

_WIDTHS = (failures.KIND_BITS, 20)  # slot, kind, unit
_BLOCKS_IN_A_RING = 4
_LOW_HALF = 2**32 - 1


class Candidates(NamedTuple):
    rings: Array
    """[stream, position in the ring]: each candidate's slot, kind and unit, packed."""
    duration_bits: Array
    """[stream, position in the ring]: each candidate's `DurationBits`, packed."""
    streams: Sheet
    """By stream: the `index` in the year and the `slot` of the next candidate, how many are
    `drawn`, and the `last_slot` and `position` of the last of those."""


class Candidate(NamedTuple):
    kind: Array
    unit: Array
    draws: Draws
    duration_bits: DurationBits


def initial_candidates(plan: Plan) -> Candidates:
    fields = dict.fromkeys(("index", "slot", "drawn", "last_slot", "position"), True)
    streams = Sheet.blank(2, fields).write(failures.ASSETS, slot=NEVER)
    shape = (2 if plan.assets.groups else 1, _BLOCKS_IN_A_RING * plan.block)
    return Candidates(jnp.zeros(shape, int), jnp.zeros(shape, int), streams)


def next_slot(candidates: Candidates, stream: Array | int) -> Array:
    return candidates.streams.read(stream, "slot")


def start_month(context: Context, month: Month, candidates: Candidates) -> Candidates:
    def fill(stream: Array, candidates: Candidates) -> Candidates:
        afresh = dict.fromkeys(("index", "drawn", "last_slot", "position"), 0)
        streams = candidates.streams.write(stream, month.begins_year, **afresh)

        def wants_more(candidates: Candidates) -> Array:
            index, drawn, last_slot = (
                candidates.streams.read(stream, name) for name in ("index", "drawn", "last_slot")
            )
            has_room = drawn - index + context.plan.block <= candidates.rings.shape[1]
            return has_room & (last_slot < month.end_day * SLOTS_PER_DAY)

        candidates = lax.while_loop(
            wants_more,
            lambda candidates: _draw_block(context, month, candidates, stream),
            candidates._replace(streams=streams),
        )
        return _go_on_to(candidates, stream, candidates.streams.read(stream, "index"))

    first = failures.ASSETS if context.plan.assets.groups else failures.TURBINES
    return for_range(first, failures.TURBINES + 1, fill, candidates)


def take_next(
    context: Context, month: Month, candidates: Candidates, stream: Array
) -> tuple[Candidates, Candidate]:
    index = candidates.streams.read(stream, "index")
    _, kind, unit = _at(candidates, stream, index)
    draws = failures.candidate_draws(context.draws, stream, month, index)
    packed = get(candidates.duration_bits, *_ring_index(candidates, stream, index))
    duration_bits = DurationBits((packed >> 32) & _LOW_HALF, packed & _LOW_HALF)
    is_last = index + 1 == candidates.streams.read(stream, "drawn")
    candidates = when(is_last, lambda each: _draw_block(context, month, each, stream), candidates)
    return _go_on_to(candidates, stream, index + 1), Candidate(kind, unit, draws, duration_bits)


def _ring_index(candidates: Candidates, stream: Array, index: Array) -> tuple[Array, Array]:
    """A farm without assets has only one ring."""
    rings, length = candidates.rings.shape
    return stream & (rings - 1), index & (length - 1)


def _at(candidates: Candidates, stream: Array, index: Array) -> list[Array]:
    return unpack(_WIDTHS, get(candidates.rings, *_ring_index(candidates, stream, index)))


def _go_on_to(candidates: Candidates, stream: Array, index: Array) -> Candidates:
    slot = _at(candidates, stream, index)[0]
    return candidates._replace(streams=candidates.streams.write(stream, index=index, slot=slot))


def _draw_block(
    context: Context, month: Month, candidates: Candidates, stream: Array
) -> Candidates:
    drawn, position = (candidates.streams.read(stream, name) for name in ("drawn", "position"))
    block = context.draw_block(stream, month, drawn, position)
    slot = (month.year * DAYS_PER_YEAR + block.day_of_year) * SLOTS_PER_DAY
    slot += block.slot_of_day if context.plan.has_crews else 0
    slot = jnp.where(block.day_of_year < DAYS_PER_YEAR, slot, NEVER)
    copies = get(context.tables.kinds.copies, block.kind)
    unit_bits, hours_bits = block.draws.pair(Word.UNIT_AND_DURATION)
    packed = pack(_WIDTHS, slot, block.kind, choose(unit_bits, copies))
    duration_bits = pack((32,), hours_bits, duration_bits_of(block.draws).rounding)
    start, drawn = _ring_index(candidates, stream, drawn), drawn + context.plan.block
    candidates = candidates._replace(
        rings=put_block(candidates.rings, packed[None], *start),
        duration_bits=put_block(candidates.duration_bits, duration_bits[None], *start),
    )
    last_slot = _at(candidates, stream, drawn - 1)[0]
    streams = candidates.streams.write(
        stream, drawn=drawn, last_slot=last_slot, position=block.last_position
    )
    return candidates._replace(streams=streams)
