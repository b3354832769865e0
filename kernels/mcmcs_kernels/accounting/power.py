"""Energy over any span of time, as a difference of two look-ups."""

from jax import Array

from mcmcs_kernels.primitives import get


def energy_mwh_until(cumulative_mwh: Array, weather_day: Array, minute: Array) -> Array:
    """One turbine's energy since the weather began. Minutes count from the day's start."""
    # Division by 60, exact for the minutes of a month, in a form that runs on vectors.
    hours = (minute * 139_811) >> 23
    hour = weather_day * 24 + hours
    before, after = get(cumulative_mwh, hour), get(cumulative_mwh, hour + 1)
    return before + (after - before) * ((minute - hours * 60) * (1 / 60))
