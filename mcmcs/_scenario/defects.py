"""The warning that a failure gives, and the monitors that notice it (Christer 1999)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from mcmcs._scenario.logistics import Job
from mcmcs._scenario.section import Section
from mcmcs._scenario.values import NUMERIC, Amount, Duration, Fraction


class FalseAlarm(Job):
    """The visit that finds nothing wrong."""

    per_turbine_year: Annotated[float, Field(ge=0, le=365), NUMERIC]
    """How often the monitor raises one."""
    cost: Amount = 0
    """Of each visit, besides its crew, vessel and lost revenue."""


class Monitoring(Section):
    """Condition monitoring of one component, in every turbine."""

    detects: Fraction
    """The share of the defects that it notices."""
    delay_days: Annotated[float, Field(ge=0, le=3650), NUMERIC] = 0
    """From the start of such a defect until it is noticed."""
    cost_per_turbine_year: Amount = 0
    """Its hardware, licence and analysts."""
    false_alarms: FalseAlarm | None = None
    """Alarms without a defect."""


class Defect(Section):
    """Before a failure there is a defect, which can be found in time for `preventive` work."""

    warning_days: Duration
    """For how long it can be found. A distribution's parameters are in days here."""
    share: Fraction = 1
    """Of the failures, those that give any warning."""
    monitoring: Monitoring | None = None
    """A monitor for it. A service looks for it if its `finds` names the component."""
    output_lost: Fraction = 0
    """From when it is found until the work is done: 0 runs on, 1 stops, and the rest derates."""
    growth_factor: Fraction | None = None
    """How fast it grows meanwhile. Left out, it is 0 in a stopped turbine and 1 in any other."""

    @property
    def growth(self) -> float:
        return float(self.output_lost < 1) if self.growth_factor is None else self.growth_factor

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.growth < 1 and not self.output_lost:
            raise ValueError("growth_factor: it grows more slowly only with some output_lost")
        return self
