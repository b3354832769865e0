"""Units of time, and where a lifetime is in its weather."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.primitives import get, integer

DAYS_PER_YEAR = 365
SLOTS_PER_DAY = 48
MINUTES_PER_SLOT = 30
MINUTES_PER_DAY = SLOTS_PER_DAY * MINUTES_PER_SLOT


class Month(NamedTuple):
    """One month of one lifetime, in one array. Days count from the start of the lifetime."""

    fields: Array

    @property
    def year(self) -> Array:
        return self.fields[0]

    @property
    def of_year(self) -> Array:
        """0 for January."""
        return self.fields[1]

    @property
    def first_day(self) -> Array:
        return self.fields[2]

    @property
    def end_day(self) -> Array:
        return self.fields[3]

    @property
    def weather_year(self) -> Array:
        return self.fields[4]

    @property
    def days_to_weather(self) -> Array:
        """Added to a day, gives its day in the weather."""
        return self.fields[5]


def month_at(month_starts: Array, weather_years: Array, number: Array) -> Month:
    year, of_year = lax.div(number, integer(12)), lax.rem(number, integer(12))
    first_day, end_day = (year * DAYS_PER_YEAR + get(month_starts, of_year + n) for n in (0, 1))
    weather_year = get(weather_years, year)
    to_weather = (weather_year - year) * DAYS_PER_YEAR
    return Month(jnp.stack([year, of_year, first_day, end_day, weather_year, to_weather]))
