"""The share of failures whose defects are found in time (Christer 1999). Time is in days."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR

_MONTH_DAYS = DAYS_PER_YEAR / 12
_MOST_MONTHS = 1200
_MOST_CYCLE_MONTHS = 12 * _MOST_MONTHS
_POINTS_PER_MONTH = 64


class Inspection(NamedTuple):
    every_months: int
    finds: float
    """The chance that it finds a defect that is there."""
    first_month: int = 0


class DelayTime:
    """One component's warnings, and the monitor that notices a share `detects` of them."""

    def __init__(
        self,
        chance_over_by: Callable[[np.ndarray], np.ndarray],
        detects: float = 0.0,
        delay_days: float = 0.0,
    ) -> None:
        # A distribution function is given only for positive times.
        outlasts_delay = 1 - float(chance_over_by(np.array([max(delay_days, 1e-9)]))[0])
        self._noticed = detects * outlasts_delay
        ends = 1 - chance_over_by(np.arange(1, _MOST_MONTHS) * _MONTH_DAYS)
        months = 1 + int((ends > 1e-9).sum())
        days = (np.arange(months * _POINTS_PER_MONTH) + 0.5) * _MONTH_DAYS / _POINTS_PER_MONTH
        is_there = 1 - chance_over_by(days)
        unnoticed = is_there - detects * np.minimum(is_there, outlasts_delay)
        self._unnoticed = unnoticed.reshape(months, -1).mean(axis=1)
        """[months before the failure]: the defect is there, and the monitor will not notice it."""

    def share_found(self, inspections: Sequence[Inspection] = ()) -> float:
        """Look back from a failure at any time in the cycle that the inspections make together.

        Each defect that the monitor misses counts once, at the last inspection that would find it.
        """
        cycle = min(math.lcm(*(each.every_months for each in inspections)), _MOST_CYCLE_MONTHS)
        misses = np.ones(cycle)
        for each in inspections:
            misses[each.first_month % each.every_months :: each.every_months] *= 1 - each.finds
        found, missed_since = self._noticed, np.ones(cycle)
        for unnoticed in self._unnoticed:
            found += unnoticed * (missed_since * (1 - misses)).mean()
            missed_since *= misses
            misses = np.roll(misses, 1)
        return float(found)
