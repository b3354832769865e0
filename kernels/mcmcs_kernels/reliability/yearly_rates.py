"""Good and bad years: one lognormal factor with mean 1 on the hazard of all turbines in a year."""

import jax.numpy as jnp
from jax import Array
from jax.scipy.special import ndtri

from mcmcs_kernels.randomness import Draws, Source, Word, uniform

LARGEST_FACTOR = 100


def yearly_factor(log_sd: Array, draws: Draws, year: Array) -> Array:
    # The first half of this word chooses the year's weather.
    _, bits = draws.at(Source.WEATHER, year).pair(Word.GAP_AND_KIND)
    factor = jnp.exp(log_sd * (ndtri(uniform(bits)) - log_sd / 2))
    return jnp.minimum(factor, LARGEST_FACTOR)
