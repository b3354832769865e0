"""What every estimator takes: failures and running time, each with its day's mean wind."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

ALL = "(all)"
"""In a table by component, the row of the total."""
GRID_STEP_M_PER_S = 0.5
# One size for every fit, so that the sampler compiles once. No day's mean comes near the top.
GRID_M_PER_S = np.arange(64) * GRID_STEP_M_PER_S
# The bins of Wilson (2015), chapter 5.
WIND_EDGES_M_PER_S = (3.0, 5.0, 7.0, 9.0, 11.0, 13.0)


@dataclass(frozen=True)
class Counts:
    """Without wind, every wind speed is 0, and one "day" holds all of a period's running time."""

    components: tuple[str, ...]
    failure_component: np.ndarray
    """[failures] indices into `components`."""
    failure_wind: np.ndarray
    """[failures]"""
    day_wind: np.ndarray
    """[turbine-days]"""
    day_years: np.ndarray
    """[turbine-days] running time."""
    failure_period: np.ndarray
    day_period: np.ndarray
    """The number of the site's calendar year that each failure and each day is in."""

    def in_periods(self, periods: np.ndarray) -> "Counts":
        """Without the components that did not fail in them."""
        failed, ran = np.isin(self.failure_period, periods), np.isin(self.day_period, periods)
        kept, component = np.unique(self.failure_component[failed], return_inverse=True)
        return Counts(
            components=tuple(self.components[place] for place in kept),
            failure_component=component,
            failure_wind=self.failure_wind[failed],
            day_wind=self.day_wind[ran],
            day_years=self.day_years[ran],
            failure_period=self.failure_period[failed],
            day_period=self.day_period[ran],
        )

    @cached_property
    def years(self) -> float:
        return float(self.day_years.sum())

    @cached_property
    def totals(self) -> np.ndarray:
        return np.bincount(self.failure_component, minlength=len(self.components))

    def in_bins(self, edges: np.ndarray | tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
        """Failures [components, bins] and running years [bins]. An edge is in the bin above."""
        failures = np.zeros((len(self.components), len(edges) + 1))
        np.add.at(failures, (self.failure_component, np.digitize(self.failure_wind, edges)), 1)
        day_bins = np.digitize(self.day_wind, edges)
        return failures, np.bincount(day_bins, self.day_years, len(edges) + 1)

    @cached_property
    def on_grid(self) -> tuple[np.ndarray, np.ndarray]:
        """Failures and running years, each at the nearest point of the grid."""
        return self.in_bins(GRID_M_PER_S[1:] - GRID_STEP_M_PER_S / 2)

    @cached_property
    def wind_range(self) -> slice:
        """The part of the grid between the calmest and the windiest day."""
        points = np.flatnonzero(self.on_grid[1])
        return slice(int(points[0]), int(points[-1]) + 1)
