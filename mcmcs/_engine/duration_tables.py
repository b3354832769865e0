"""Every duration of a scenario as rows of one table."""

import math

import numpy as np
from jax import Array
from mcmcs_kernels.primitives import table
from mcmcs_kernels.reliability.durations import Durations, Family, Use

from mcmcs._scenario import values
from mcmcs._system import JobKind, Repair, System


def duration_table(
    system: System, class_wind_m_per_s: np.ndarray
) -> tuple[Durations, tuple[Family, ...]]:
    """The table and the families in it. Its shape does not depend on the hours."""
    by_month = np.zeros((12, len(Use), len(system.kinds)), np.int32)
    by_wind = np.zeros((len(class_wind_m_per_s), *by_month.shape[1:]), np.int32)
    durations: list[values.Duration] = []
    depends_on_wind = False
    warned: dict[JobKind, values.Duration] = {
        j.repair: j.defect.warning_days for j in system.defect_jobs
    }
    for index, kind in enumerate(system.kinds):
        uses = {Use.JOB: kind.hours}
        stock = kind.part.stock if isinstance(kind, Repair) else None
        if stock and stock.stockout_downtime_hours is not None:
            uses[Use.STOCKOUT] = stock.stockout_downtime_hours
        if kind in warned:
            uses[Use.WARNING] = warned[kind]
        if waits := kind.waits:
            uses[Use.PART_WAIT] = waits.part_hours
            uses[Use.VESSEL_WAIT] = waits.vessel_hours
            uses[Use.WEATHER_WAIT] = waits.weather_hours
        for use, value in uses.items():
            by_month[:, use, index] = len(durations) + 1
            if isinstance(value, values.DurationBins):
                by_wind[:, use, index] = np.digitize(class_wind_m_per_s, value.wind_edges_m_per_s)
                durations += value.values
                depends_on_wind = True
            elif isinstance(value, dict | list):
                by_month[:, use, index] += np.arange(12, dtype=np.int32)
                durations += system.scenario.by_month(value)
            else:
                durations.append(value)

    sample = [0.0]
    # Row 0, which unused entries point to, takes no time.
    rows = [_row(duration, sample) for duration in (0, *durations)]
    families = tuple(sorted({family for family, _ in rows}))
    return Durations(
        row_by_month=table(by_month),
        row_by_wind=table(by_wind) if depends_on_wind else None,
        family=table([families.index(family) for family, _ in rows], np.int32),
        parameters=table([parameters for _, parameters in rows], float),
        sample=table(sample),
        job_factor=_job_factors(system),
    ), families


def _job_factors(system: System) -> Array | None:
    draws = system.rate_draws
    if draws is None or draws.downtime_factor is None:
        return None
    drawn = dict(zip(draws.components, draws.downtime_factor.T, strict=True))
    factors = np.ones((len(draws.downtime_factor), len(system.kinds)))
    for index, repair in enumerate(system.repairs):
        factors[:, index] = drawn.get(repair.name, 1)
    return table(factors)


def _row(duration: values.Duration, sample: list[float]) -> tuple[Family, tuple[float, ...]]:
    match duration:
        case values.Exponential():
            return Family.EXPONENTIAL, (duration.mean, 0, 0)
        case values.Lognormal():
            log_mean = math.log(duration.mean)
            variance = 2 * (math.log(math.hypot(duration.mean, duration.std)) - log_mean)
            return Family.LOGNORMAL, (log_mean - variance / 2, variance**0.5, 0)
        case values.Weibull():
            return Family.WEIBULL, (duration.scale, 1 / duration.shape, 0)
        case values.Triangular():
            return Family.TRIANGULAR, (duration.low, duration.mode, duration.high)
        case values.Empirical():
            sample += duration.sample
            return Family.EMPIRICAL, (len(sample) - len(duration.sample), len(duration.sample), 0)
    return Family.FIXED, (duration, 0, 0)
