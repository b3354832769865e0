"""Downtimes, work and waits, drawn by inverting their distribution functions."""

from enum import IntEnum
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax
from jax.scipy.special import ndtri

from mcmcs_kernels.primitives import get, integer
from mcmcs_kernels.randomness import Draws, Word, choose, exponential, uniform

_LONGEST_HOURS = 1e6


class Family(IntEnum):
    """A distribution, with what its three parameters mean."""

    FIXED = 0  # hours
    EXPONENTIAL = 1  # mean
    LOGNORMAL = 2  # mean and standard deviation of the logarithm
    WEIBULL = 3  # scale, 1 / shape
    TRIANGULAR = 4  # low, mode, high
    EMPIRICAL = 5  # first index in `sample`, count


class Use(IntEnum):
    """Which of a job's durations."""

    JOB = 0
    STOCKOUT = 1
    PART_WAIT = 2
    VESSEL_WAIT = 3
    WEATHER_WAIT = 4
    WARNING = 5
    """In days."""


class Durations(NamedTuple):
    row_by_month: Array
    """[month, use, kind]"""
    row_by_wind: Array | None
    """[wind class, use, kind], added to `row_by_month`."""
    family: Array
    """[row]: a position in the plan's `families`."""
    parameters: Array
    """[row, 3]"""
    sample: Array
    job_factor: Array | None = None
    """[rate draw, kind]: multiplies the job's own hours. None if the draws have no such factor."""


class DurationBits(NamedTuple):
    """The random bits that give a job's hours, and round them to half hours."""

    hours: Array
    rounding: Array


def duration_bits_of(draws: Draws) -> DurationBits:
    _, hours = draws.pair(Word.UNIT_AND_DURATION)
    return DurationBits(hours, draws.pair(Word.ROUNDING_AND_THINNING)[0])


def draw_hours(
    table: Durations,
    families: tuple[Family, ...],
    rate_draw: Array,
    use: Array | Use,
    kind: Array,
    month_of_year: Array,
    wind_class: Array,
    bits: Array,
) -> Array:
    row = get(table.row_by_month, month_of_year, use, kind)
    if table.row_by_wind is not None:
        row += get(table.row_by_wind, wind_class, use, kind)
    a, b, c = (get(table.parameters, row, column) for column in range(3))

    def triangular() -> Array:
        u, width = uniform(bits), c - a
        rising = a + jnp.sqrt(u * width * (b - a))
        return jnp.where(u * width < b - a, rising, c - jnp.sqrt((1 - u) * width * (c - b)))

    def empirical() -> Array:
        # On vectors every family is worked out. Other families' parameters must not index `sample`.
        is_empirical = get(table.family, row) == families.index(Family.EMPIRICAL)
        return get(table.sample, is_empirical * (integer(a) + choose(bits, integer(b))))

    quantile = {
        Family.FIXED: lambda: a,
        Family.EXPONENTIAL: lambda: a * exponential(bits),
        Family.LOGNORMAL: lambda: jnp.exp(a + b * ndtri(uniform(bits))),
        Family.WEIBULL: lambda: a * exponential(bits) ** b,
        Family.TRIANGULAR: triangular,
        Family.EMPIRICAL: empirical,
    }
    branches, family = [quantile[family] for family in families], get(table.family, row)
    if jnp.ndim(row):
        hours = lax.select_n(family.astype(jnp.int32), *(branch() for branch in branches))
    else:
        hours = lax.switch(family, branches)
    if table.job_factor is not None:
        hours *= jnp.where(use == Use.JOB, get(table.job_factor, rate_draw, kind), 1)
    return jnp.minimum(hours, _LONGEST_HOURS)
