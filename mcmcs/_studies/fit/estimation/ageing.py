"""What the logs tell of age: the trends, the slopes that a scenario is to have, and the lives."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcmcs._errors import InputError
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._studies.fit.estimation import trends
from mcmcs._studies.fit.estimation.counts import Counts
from mcmcs._studies.fit.estimation.lives import FittedLife, estimate_lives
from mcmcs._studies.fit.estimation.trends import Months, Trend, estimate_trends
from mcmcs._studies.fit.exposure.timeline import Timeline
from mcmcs._words import listed


@dataclass(frozen=True)
class Ageing:
    """Each mapping is by logged component."""

    months: Months
    trends: dict[str, Trend]
    slopes: dict[str, float]
    """Empty unless the trend is to be written."""
    lives: dict[str, FittedLife]
    factor_by_period: np.ndarray | None
    """What those slopes make of the total rate."""


def estimate_ageing(
    timeline: Timeline,
    counts: Counts,
    remarks: Remarks,
    *,
    has_wind: bool,
    writes_trend: bool,
    life_names: Sequence[str],
    is_original: bool,
) -> Ageing:
    lives = estimate_lives(life_names, counts, timeline, is_original, remarks)
    months = Months.of(timeline, counts, has_wind)
    found = estimate_trends(months)
    if not writes_trend:
        return Ageing(months, found, {}, lives, None)
    assert timeline.commissioned_at is not None
    slopes = _slopes(months, {n: found[n] for n in counts.components if n not in lives}, remarks)
    factors = months.factor_by_period(slopes, months.ages_years(timeline.commissioned_at))
    return Ageing(months, found, slopes, lives, factors)


def _slopes(months: Months, own: dict[str, Trend], remarks: Remarks) -> dict[str, float]:
    """A component has its own slope if that stands out. The others share one, which is steadier."""
    if not own:
        raise InputError("--trend: every component has a --life, so no rate is left to follow it.")
    slopes = {name: trend.slope for name, trend in own.items() if trend.stands_out}
    others = [name for name in own if name not in slopes]
    shared = months.trend(others)
    if np.isfinite(shared.slope):
        if not shared.stands_out:
            low, slope, high = np.expm1([shared.low, shared.slope, shared.high])
            remarks.warn(
                f"The trend written for {listed(others)}, {slope:+.0%} a year, may be chance: its "
                f"90% interval is {low:+.0%} to {high:+.0%}."
            )
        return slopes | dict.fromkeys(others, shared.slope)
    if not slopes:
        raise InputError(
            f"--trend: the logs cannot tell one. It takes {trends.LEAST_FAILURES} failures, spread "
            f"over three calendar years with {trends.LEAST_DAYS_OF_A_YEAR} days of log in each. "
            "Give a longer log, or leave it out."
        )
    if others:
        remarks.note(f"Too few failures for a trend, so constant with age: {listed(others)}.")
    return slopes
