"""Units of time, and where a lifetime is in its weather."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.primitives import get, integer

DAYS_PER_YEAR = 365
SLOTS_PER_DAY = 48
MINUTES_PER_SLOT = 30
MINUTES_PER_DAY = SLOTS_PER_DAY * MINUTES_PER_SLOT
MOST_YEARS = 100
"""Arrays by year have this length, so that the kernel does not depend on the number of years."""
MOST_MONTHS = 13 * MOST_YEARS


class Calendar(NamedTuple):
    years: Array
    """Those that have weather: the lifetime's, from its first day, and any that it looks into."""
    days: Array
    month_count: Array
    months: Array
    """[number, field]: the first six fields of each `Month`, up to `MOST_MONTHS`."""
    month_of_day: Array
    """[day of a lifetime's year]: with a 366th day, for candidate failures past a year's end."""
    resamples_weather: Array
    weather_years: Array
    """The first `weather_year_count` of these are the years that a lifetime may take."""
    weather_year_count: Array
    to_forecast_years: Array
    """Added to the first year's weather year. It leads to a copy that begins with the forecast."""


class Month(NamedTuple):
    """One month of one lifetime, in one array. Days count from the start of the lifetime.

    A calendar month in which a year of the lifetime ends is two of these.
    """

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
    def number(self) -> Array:
        """Calendar months since that of the first day."""
        return self.fields[4]

    @property
    def begins_on_the_first(self) -> Array:
        return self.fields[5] == 1

    @property
    def weather_year(self) -> Array:
        return self.fields[6]

    @property
    def days_to_weather(self) -> Array:
        """Add this to a day of the lifetime to get its day in the weather tables."""
        return self.fields[7]

    @property
    def begins_year(self) -> Array:
        return self.first_day == self.year * DAYS_PER_YEAR

    @property
    def days_of_year_gone(self) -> Array:
        """At its end."""
        return self.end_day - self.year * DAYS_PER_YEAR


def month_at(calendar: Calendar, weather_years: Array, position: Array) -> Month:
    year, *others = (get(calendar.months, position, field) for field in range(6))
    weather_year = get(weather_years, year)
    return Month(jnp.stack([year, *others, weather_year, (weather_year - year) * DAYS_PER_YEAR]))


def year_at(weather_years: Array, year: Array) -> Month:
    """A whole year, for drawing its candidate failures."""
    first_day, weather_year = year * DAYS_PER_YEAR, get(weather_years, year)
    days = (first_day, first_day + DAYS_PER_YEAR)
    to_weather = (weather_year - year) * DAYS_PER_YEAR
    return Month(jnp.stack([year, integer(0), *days, *[integer(0)] * 2, weather_year, to_weather]))


def day_of(slot: Array) -> Array:
    return integer(lax.div(jnp.uint32(slot), jnp.uint32(SLOTS_PER_DAY)))
