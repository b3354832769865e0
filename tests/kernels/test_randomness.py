"""The generator against plain integer arithmetic, and against chance."""

import jax.numpy as jnp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mcmcs_kernels import randomness
from mcmcs_kernels.randomness import Source, Word, exponential, lifetime_draws, uniform
from mcmcs_kernels.reliability.failures import CANDIDATE_BITS
from scipy import stats

from mcmcs._engine.hazard_tables import MAX_CANDIDATES_PER_YEAR
from mcmcs._engine.limits import MAX_LIFETIMES
from mcmcs._engine.runner import squares_key
from mcmcs._scenario.plant import MAX_YEARS

SAMPLE = 200_000


def plain_squares(key, counter):
    """The five rounds of Widynski (2020), on Python's integers."""
    x = y = counter * key % 2**64
    z = (y + key) % 2**64
    for added in (y, z, y, z):
        squared = (x * x + added) % 2**64
        high, low = divmod(squared, 2**32)
        x = low * 2**32 + high
    return squared ^ ((x * x + y) % 2**64 // 2**32)


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.integers(0, 2**63 - 1), st.integers(0, 2**64 - 1))
def test_squares_matches_plain_arithmetic_with_a_key_of_the_published_kind(seed, counter):
    key = squares_key(seed)
    digits = f"{key:016x}"
    assert key % 2 == 1 and "0" not in digits
    assert len(set(digits[:8])) == len(set(digits[8:])) == 8
    ours = randomness.squares64(jnp.uint64(key), jnp.asarray(np.uint64(counter)))
    assert int(ours) == plain_squares(int(key), counter)


def uniforms(seed=1, lifetime=0, source=Source.AGEING, word=Word.GAP_AND_KIND, index=0):
    draws = lifetime_draws(jnp.uint64(squares_key(seed)), jnp.asarray(lifetime))
    return [np.asarray(uniform(bits)) for bits in draws.at(source, index).pair(word)]


@pytest.mark.parametrize("along", ["index", "lifetime"])
def test_draws_are_uniform_and_unrelated_to_their_neighbours(along):
    place = {along: jnp.arange(SAMPLE)}
    first, second = uniforms(**place)
    neighbours = [
        second,
        np.roll(first, 1),
        uniforms(seed=2, **place)[0],
        uniforms(source=Source.SERVICES, **place)[0],
        uniforms(word=Word.UNIT_AND_DURATION, **place)[0],
    ]
    for other in neighbours:
        cells = np.histogram2d(first, other, bins=16, range=[(0, 1)] * 2)[0]
        assert stats.chisquare(cells.ravel()).pvalue > 1e-4


def test_the_counter_has_room_for_every_draw_within_the_limits():
    assert MAX_LIFETIMES <= 2**randomness.LIFETIME_BITS
    assert MAX_YEARS << CANDIDATE_BITS <= 2**randomness.INDEX_BITS
    assert MAX_CANDIDATES_PER_YEAR + 100 * MAX_CANDIDATES_PER_YEAR**0.5 < 2**CANDIDATE_BITS
    last = lifetime_draws(jnp.uint64(1), jnp.int64(6)).at(max(Source), 2**randomness.INDEX_BITS - 1)
    following = lifetime_draws(jnp.uint64(1), jnp.int64(7))
    assert int(last.counter) + (max(Word) << randomness.INDEX_BITS) < int(following.counter)


def test_the_series_for_the_logarithm_is_good_to_a_billionth():
    bits = np.append(np.random.default_rng(0).integers(2**32, size=SAMPLE), [0, 1, 2**32 - 1])
    ours = np.asarray(exponential(jnp.asarray(bits)))
    assert np.abs(ours + np.log((bits + 0.5) / 2**32)).max() < 1e-9
    assert ours.min() > 0
