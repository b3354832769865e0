"""Weibull lives, by inversion of the cumulative hazard H(age) = (age / scale)^shape.

Each ageing component of each turbine has a clock that holds its next candidate failure. Candidates
come at the hazard of the worst wind and year, and are thinned to that of the day.

Under preventive work most lives never reach their end. A new life's clock then holds only a lower
bound from a table. The costly inversion is put off until that bound is the earliest of all.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import NEVER, get, integer, pack, put, unpack, when
from mcmcs_kernels.randomness import Draws, Source, Word, choose, exponential, uniform

_DUE_WIDTHS = (14, 12, 1)  # slot, turbine, component, is exact
WORD_BITS = 64


class Lives(NamedTuple):
    """Each is by ageing component, unless it says otherwise."""

    clocks: Array
    """A scalar: turbines × components."""
    component_of_kind: Array
    """[kind]: its position among the ageing components, or -1."""
    kind: Array
    preventive_kind: Array
    """The kind of its preventive job, or of its repair if it has no preventive work."""
    has_preventive: Array
    scale_slots: Array
    """The Weibull scale at the worst wind, in the worst year."""
    shape: Array
    mean_slots: Array
    wind_share: Array
    """[wind class, component]: the hazard as a share of the worst wind's."""
    imperfect_scales_life: Array
    """A scalar."""
    life_bounds: Array | None
    """[component, quantile of the uniform draw]: a lower bound on a new life, in slots. None on a
    farm without preventive work."""
    year_share: Array | None = None
    """[year of life, component]: the hazard as a share of the worst year's. None if all are 1."""


class Clock(NamedTuple):
    turbine: Array
    component: Array

    def row(self, lives: Lives) -> Array:
        return self.turbine * lives.kind.shape[0] + self.component


class Clocks(NamedTuple):
    due: Array
    """By row: the slot of the next candidate and its clock, packed so that the least is next."""
    birth_slots: Array
    """By row, padded to a multiple of `WORD_BITS`: the slot at which its age was 0."""
    ages: Sheet
    """By row. The hazard counts from `origin_slot` and its scale has the `life_factor`, so that
    imperfect work can give a new but shorter life."""
    earliest: Array
    """No clock is due before this. It may be a bound, or a candidate that has been replaced."""


class Thresholds(NamedTuple):
    """The ages, in slots, that call for preventive work. A visit is for failures or by interval."""

    by_action: Array
    """[visit, running or failed turbine, imperfect or replace, component]"""
    least: Array
    """[visit, word of rows, bit]: each clock's lowest threshold, to screen the clocks quickly."""


def thresholds(
    lives: Lives, turbines: int, shares: Array, interval_is_imperfect: Array
) -> Thresholds:
    by_calendar = jnp.array([-jnp.inf, jnp.where(interval_is_imperfect, jnp.inf, -jnp.inf)])
    shares = jnp.stack([shares, jnp.broadcast_to(by_calendar, shares.shape)])[..., None]
    ages = jnp.where(get(lives.has_preventive), shares * get(lives.mean_slots), jnp.inf)
    least = jnp.tile(ages.min(axis=(1, 2)), turbines)
    is_used = jnp.arange(least.shape[1]) < get(lives.clocks)
    least = _in_whole_words(jnp.where(is_used, least, jnp.inf))
    return Thresholds(ages, least.reshape(len(least), -1, WORD_BITS))


def start(lives: Lives, age_slots: Array, draws: Draws) -> Clocks:
    """Draw each clock's first candidate. The spare rows past the last turbine are never due."""
    rows = jnp.arange(age_slots.size)
    clock, is_used = Clock(*jnp.divmod(rows, lives.kind.shape[0])), rows < get(lives.clocks)
    scale, shape = (get(values, clock.component) for values in (lives.scale_slots, lives.shape))
    age = get(age_slots, *clock)
    bits, _ = draws.at(Source.AGEING, rows).pair(Word.GAP_AND_KIND)
    due = _due(jnp.where(is_used, _age_at_candidate(scale, shape, age, bits) - age, NEVER), clock)
    fields = jnp.stack([-age, jnp.ones_like(age), jnp.zeros_like(age)], axis=1)
    ages = Sheet(fields, ("origin_slot", "life_factor", "draws_used"))
    return Clocks(due, _in_whole_words(-age), ages, due.min())


def earliest(clocks: Clocks) -> tuple[Array, Clock]:
    slot, turbine, component, _ = unpack(_DUE_WIDTHS, clocks.earliest)
    return slot, Clock(turbine, component)


def find_earliest(clocks: Clocks, lives: Lives, draws: Draws) -> Clocks:
    def make_exact(clocks: Clocks) -> Clocks:
        due = _made_exact(clocks, lives, draws, earliest(clocks)[1]).due
        return clocks._replace(due=due, earliest=due.min())

    clocks = clocks._replace(earliest=clocks.due.min())
    if lives.life_bounds is None:
        return clocks
    return lax.while_loop(lambda clocks: ~_is_exact(clocks.earliest), make_exact, clocks)


def due_slot(clocks: Clocks, lives: Lives, draws: Draws, clock: Clock) -> tuple[Clocks, Array]:
    """Of its next candidate. A bound is first made exact."""
    if lives.life_bounds is not None:
        is_bound = ~_is_exact(get(clocks.due, clock.row(lives)))
        clocks = when(is_bound, lambda each: _made_exact(each, lives, draws, clock), clocks)
    return clocks, unpack(_DUE_WIDTHS, get(clocks.due, clock.row(lives)))[0]


def _made_exact(clocks: Clocks, lives: Lives, draws: Draws, clock: Clock) -> Clocks:
    origin = clocks.ages.read(clock.row(lives), "origin_slot")
    due = _first_due(clocks, lives, draws, clock, origin)
    return clocks._replace(due=put(clocks.due, due, clock.row(lives)))


def current_draws(clocks: Clocks, lives: Lives, draws: Draws, row: Array, source: Source) -> Draws:
    """Counted by clock, so that a component's nth life has the same draws under any policy."""
    used = integer(clocks.ages.read(row, "draws_used"))
    return draws.at(source, used * get(lives.clocks) + row)


def is_current(clocks: Clocks, lives: Lives, clock: Clock) -> Array:
    return (get(clocks.due, clock.row(lives)) == clocks.earliest) & _is_exact(clocks.earliest)


def survives_thinning(
    lives: Lives, clock: Clock, wind_class: Array, year: Array, draws: Draws
) -> Array:
    _, bits = draws.pair(Word.ROUNDING_AND_THINNING)
    share = get(lives.wind_share, wind_class, clock.component)
    if lives.year_share is not None:
        share *= get(lives.year_share, year, clock.component)
    return uniform(bits) < share


def stop(clocks: Clocks, lives: Lives, clock: Clock, only: Array) -> Clocks:
    return clocks._replace(due=put(clocks.due, _due(NEVER, clock), clock.row(lives), only=only))


def stop_after(clocks: Clocks, lives: Lives, kind: Array, turbine: Array) -> Clocks:
    """After a failure that its clock did not bring, if the component has one."""
    clock = Clock(turbine, get(lives.component_of_kind, kind))
    return when(
        clock.component >= 0, lambda each: stop(each, lives, clock, jnp.bool_(True)), clocks
    )


def draw_next_failure(
    clocks: Clocks, lives: Lives, draws: Draws, clock: Clock, slot: Array
) -> Clocks:
    """Draw the first candidate from `slot` on."""
    row = clock.row(lives)
    clocks = clocks._replace(ages=clocks.ages.add(row, draws_used=1))
    if lives.life_bounds is None:
        due = _first_due(clocks, lives, draws, clock, slot)
    else:
        share = choose(_life_bits(clocks, lives, draws, row), lives.life_bounds.shape[1])
        least = get(lives.life_bounds, clock.component, share)
        due = when(
            clocks.ages.read(row, "origin_slot") != slot,
            lambda _: _first_due(clocks, lives, draws, clock, slot),
            _due(slot + integer(least * clocks.ages.read(row, "life_factor")), clock, False),
        )
    clocks = clocks._replace(due=put(clocks.due, due, row))
    return clocks._replace(earliest=jnp.minimum(clocks.earliest, due))


def renew(
    clocks: Clocks, lives: Lives, draws: Draws, clock: Clock, slot: Array, age_reduction: Array
) -> Clocks:
    """Take a share off the age: all of it for a replacement."""
    row, scaled = clock.row(lives), get(lives.imperfect_scales_life)
    birth = slot - (slot - get(clocks.birth_slots, row)) * (1 - age_reduction)
    ages = clocks.ages.write(
        row,
        origin_slot=jnp.where(scaled, slot, birth),
        life_factor=jnp.where(scaled, age_reduction, 1),
    )
    clocks = clocks._replace(birth_slots=put(clocks.birth_slots, birth, row), ages=ages)
    return draw_next_failure(clocks, lives, draws, clock, slot)


def _in_whole_words(slots: Array) -> Array:
    padding = [(0, 0)] * (slots.ndim - 1) + [(0, -slots.shape[-1] % WORD_BITS)]
    return jnp.pad(slots, padding, constant_values=jnp.inf)


def _life_bits(clocks: Clocks, lives: Lives, draws: Draws, row: Array) -> Array:
    return current_draws(clocks, lives, draws, row, Source.AGEING).pair(Word.GAP_AND_KIND)[0]


def _first_due(clocks: Clocks, lives: Lives, draws: Draws, clock: Clock, slot: Array) -> Array:
    row = clock.row(lives)
    origin, bits = clocks.ages.read(row, "origin_slot"), _life_bits(clocks, lives, draws, row)
    scale = get(lives.scale_slots, clock.component) * clocks.ages.read(row, "life_factor")
    age = _age_at_candidate(scale, get(lives.shape, clock.component), slot - origin, bits)
    return _due(jnp.maximum(origin + age, slot), clock)


def _age_at_candidate(scale: Array, shape: Array, age: Array, bits: Array) -> Array:
    if age.ndim:
        return scale * ((age / scale) ** shape + exponential(bits)) ** (1 / shape)
    # A power is slow to work out, and most lives start at age 0.
    so_far = when(age != 0, lambda age: (age / scale) ** shape, age)
    return scale * (so_far + exponential(bits)) ** (1 / shape)


def _due(slot: Array | int, clock: Clock, is_exact: bool = True) -> Array:
    return pack(_DUE_WIDTHS, integer(jnp.minimum(slot, NEVER)), *clock, is_exact)


def _is_exact(due: Array) -> Array:
    return due & 1 == 1
