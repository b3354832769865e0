"""Random numbers as a function of (seed, lifetime, source, word, index).

The generator is Squares (Widynski 2020, arXiv:2004.06278), with 64 bits out. The seed picks the
key and the other four fill separate bits of the counter, so no two draws share one.
"""

import math
from enum import IntEnum
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax
from jax.scipy.special import ndtri
from jax.typing import ArrayLike

LIFETIME_BITS, _SOURCE_BITS, _WORD_BITS, INDEX_BITS = 24, 3, 3, 34
_TOPIC_INDEX_BITS = 28


class Source(IntEnum):
    WEATHER = 0
    ASSET_FAILURES = 1
    TURBINE_FAILURES = 2
    AGEING = 3
    SERVICES = 4
    PREVENTIVE = 5
    STORE = 6
    TOPICS = 7
    """Shared out by `Topic`."""


class Topic(IntEnum):
    """Sources that need few numbers."""

    OPEN_JOBS = 0
    SERIAL_DEFECTS = 1
    RETROFITS = 2
    FALSE_ALARMS = 3
    TIES = 4


class Word(IntEnum):
    """What an event's random numbers are for. Each 64-bit word gives two 32-bit draws."""

    GAP_AND_KIND = 0
    UNIT_AND_DURATION = 1
    ROUNDING_AND_THINNING = 2
    PART_AND_VESSEL_WAIT = 3
    WEATHER_WAIT = 4
    LEAD_TIME = 5
    WORKSHOP = 6
    DEFECT = 7


class Draws(NamedTuple):
    """Where one event's random numbers, or one lifetime's, start in the generator's stream."""

    key: Array
    counter: Array

    def at(self, source: ArrayLike, index: ArrayLike) -> "Draws":
        offset = _unsigned(source) << (_WORD_BITS + INDEX_BITS)
        return Draws(self.key, self.counter + offset + _unsigned(index))

    def on(self, topic: Topic, index: ArrayLike) -> "Draws":
        return self.at(Source.TOPICS, (topic << _TOPIC_INDEX_BITS) + jnp.asarray(index))

    def pair(self, word: Word) -> tuple[Array, Array]:
        """Two integers, uniform on [0, 2^32)."""
        bits = squares64(self.key, self.counter + _unsigned(word << INDEX_BITS))
        return (bits >> 32).astype(jnp.int64), (bits & 0xFFFFFFFF).astype(jnp.int64)

    def branch(self, word: Word, index: ArrayLike) -> "Draws":
        """Draws for the nth of any number of items in this event, from a random 64-bit start."""
        offset = squares64(self.key, self.counter + _unsigned(word << INDEX_BITS))
        return Draws(self.key, offset + _unsigned(index))


def lifetime_draws(key: Array, lifetime: Array) -> Draws:
    return Draws(key, _unsigned(lifetime) << (_SOURCE_BITS + _WORD_BITS + INDEX_BITS))


def squares64(key: Array, counter: Array) -> Array:
    def swap_halves(x: Array) -> Array:
        return (x >> 32) | (x << 32)

    y = counter * key
    z = y + key
    x = swap_halves(y * y + y)
    x = swap_halves(x * x + z)
    x = swap_halves(x * x + y)
    fourth = x * x + z
    x = swap_halves(fourth)
    return fourth ^ ((x * x + y) >> 32)


def uniform(bits: Array) -> Array:
    """Strictly between 0 and 1."""
    return (bits + 0.5) * 2.0**-32


def exponential(bits: Array) -> Array:
    """-log(uniform(bits)) to within 1e-9, by the series of artanh.

    The library's logarithm cannot run on vectors, and differs between devices in its last digit.
    """
    root_half = 0x3FE6A09E667F3BCD
    word = lax.bitcast_convert_type(uniform(bits), jnp.int64)
    power = (word - root_half) >> 52
    mantissa = lax.bitcast_convert_type(word - (power << 52), jnp.float64)
    s = (mantissa - 1) / (mantissa + 1)
    q = s * s
    series = (2 + q * (2 / 3)) + (q * q) * ((2 / 5 + q * (2 / 7)) + (q * q) * (2 / 9))
    return -power * math.log(2) - s * series


def lognormal_with_mean_1(log_sd: Array, bits: Array) -> Array:
    return jnp.exp(log_sd * (ndtri(uniform(bits)) - log_sd / 2))


def choose(bits: Array, count: ArrayLike) -> Array:
    """Uniform on 0 to `count` - 1."""
    return (bits * count) >> 32


def _unsigned(value: ArrayLike) -> Array:
    return jnp.asarray(value).astype(jnp.uint64)
