"""What the search makes least, and what it has to keep to."""

import math
from dataclasses import dataclass, field
from numbers import Real
from typing import NamedTuple

import numpy as np

from mcmcs._errors import InputError

MAX_MULTIPLIER = 100.0
"""At most this share of the cost is paid to take the same share off a limit's excess."""


class Prices(NamedTuple):
    """What the search would pay, in cost per turbine-year, to be further from its limits."""

    downtime: float = 0
    """To take all of the time's downtime away. It includes the goal's own price."""
    value: np.ndarray = np.zeros(12)
    """[month]: for each unit of money off the store."""


@dataclass(frozen=True)
class Goal:
    cvar: float | None = None
    min_availability: float | None = None
    max_stock_value: float | None = None
    present_value: bool = False
    downtime_price: float = 0
    """Added to the cost of a turbine-year of downtime. A frontier is traced by changing it."""
    by_energy: bool = field(default=False, repr=False)
    """Availability and downtime are then shares of the energy. Stored searches go by the `repr`."""
    each_farm: bool = field(default=False, repr=False)
    """The least availability holds for every farm of a portfolio."""

    def __post_init__(self) -> None:
        for name, low, high, advice in (
            ("cvar", 0.5, 0.99, "from 0.5 to 0.99; 0.9 is the costliest tenth of lifetimes"),
            ("min_availability", 1e-6, 1 - 1e-6, "between 0 and 1, as 0.97 is"),
            ("max_stock_value", 0, 1e18, "an amount of money, 0 or more"),
        ):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, Real) and low <= float(value) <= high):
                raise InputError(f"{name}: should be {advice}; found {value!r}")
        if self.by_energy and self.min_availability is None:
            raise InputError("availability_by: has no effect without min_availability; give both")
        if self.each_farm and self.min_availability is None:
            raise InputError("each_farm: has no effect without min_availability; give both")

    def losses(self, costs: np.ndarray, value_at_risk: float | None = None) -> np.ndarray:
        """One value for each lifetime, on the last axis, whose mean is the objective.

        CVaR is VaR + E[(cost - VaR)+] / (1 - level), after Rockafellar and Uryasev (2000).
        """
        if self.cvar is None:
            return costs
        threshold = self.value_at_risk(costs) if value_at_risk is None else value_at_risk
        return threshold + np.maximum(costs - threshold, 0) / (1 - self.cvar)

    def value_at_risk(self, costs: np.ndarray) -> np.ndarray:
        return np.quantile(costs, self.cvar or 0, axis=-1, keepdims=True, method="inverted_cdf")

    def shortfalls(self, stock_value: float, availability: float) -> tuple[float, float]:
        """By how much each constraint is missed. The cap on stock comes first."""
        return max(stock_value - self.cap, 0), max((self.min_availability or 0) - availability, 0)

    @property
    def availability_metric(self) -> str:
        return "availability_energy" if self.by_energy else "availability_time"

    @property
    def cap(self) -> float:
        return math.inf if self.max_stock_value is None else self.max_stock_value

    @property
    def max_downtime(self) -> float:
        """As a share of the time."""
        return math.inf if self.min_availability is None else 1 - self.min_availability


def mean_and_stderr(samples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Over the last axis."""
    return samples.mean(axis=-1), samples.std(axis=-1, ddof=1) / math.sqrt(samples.shape[-1])
