"""Drawing how long things take."""

import math

from tests.reference.clock import HALF_HOUR, HOUR
from tests.reference.site import in_wind_bin


def draw_hours(duration, rng):
    match getattr(duration, "distribution", None):
        case "exponential":
            return rng.expovariate(1 / duration.mean)
        case "lognormal":
            variance = math.log(1 + (duration.std / duration.mean) ** 2)
            return rng.lognormvariate(math.log(duration.mean) - variance / 2, math.sqrt(variance))
        case "weibull":
            return rng.weibullvariate(duration.scale, duration.shape)
        case "triangular":
            return rng.triangular(duration.low, duration.high, duration.mode)
        case "empirical":
            return rng.choice(duration.sample)
    return duration


def draw_minutes(duration, step_minutes, rng, factor=1):
    """A whole number of steps, rounded up or down at random so that the mean is kept."""
    steps = factor * draw_hours(duration, rng) * HOUR / step_minutes
    return math.floor(steps + rng.random()) * step_minutes


def duration_on_the_day(scenario, downtime, month, wind):
    if hasattr(downtime, "wind_edges_m_per_s"):
        return in_wind_bin(downtime, wind)
    return scenario.by_month(downtime)[month - 1]


def step_minutes(scenario):
    """Durations are whole half hours, except in the scenarios that take the fast path."""
    simple = not (scenario.crews or scenario.assets or scenario.services or scenario.maintenance)
    is_monitored = any(m.defect and m.defect.monitoring for m in scenario.components.values())
    if is_monitored or (scenario.start and scenario.start.open_jobs):
        simple = False
    for mode in scenario.components.values():
        if mode.life or mode.serial_defect or mode.waits or mode.output_lost < 1:
            simple = False
    for rule in scenario.stock_rules().values():
        if rule.stockout_downtime_hours is None:
            simple = False
    return 1 if simple else HALF_HOUR
