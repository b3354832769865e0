"""Jobs and services, and the crews, vessels and helicopters that do them."""

from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from mcmcs._scenario.section import Section, check_known
from mcmcs._scenario.values import (
    NUMERIC,
    Amount,
    Count,
    Days,
    Downtime,
    Duration,
    Month,
    Monthly,
    PositiveCount,
)

if TYPE_CHECKING:
    from mcmcs._scenario.schema import Scenario

TravelHours = Annotated[float, Field(ge=0, le=48), NUMERIC]


class Work(Section):
    """Work that needs technicians from the crews."""

    hours: Duration
    """Hands-on hours, with the whole team at work."""
    technicians: PositiveCount | None = None
    """Size of the team. One crew if left out."""
    vessel: str | None = None
    """A name from `vessels`. Without one, the team goes by road in any weather."""
    helicopter: bool = False
    """Fly when the weather stops the vessel."""
    unbroken: bool = False
    """Start only in a window that is long enough to finish in."""

    @property
    def vessels(self) -> tuple[str, ...]:
        """In order of preference. Only the first is ever chartered for this work."""
        return () if self.vessel is None else (self.vessel,)


class Job(Section):
    """How long a job takes: `work` by crews, or a `downtime_hours` that needs nobody."""

    downtime_hours: Downtime | None = None
    """Hours from start to finish, whatever the crews and the weather."""
    work: Work | None = None
    """Work that waits for crews, a vessel and the weather."""

    @model_validator(mode="after")
    def _check_one_way(self) -> Self:
        if (self.downtime_hours is None) == (self.work is None):
            raise ValueError("give either downtime_hours or work")
        return self


class Service(Job):
    """Scheduled work, which stops output only while it goes on."""

    months: list[Month] = Field(default=list(range(1, 13)), min_length=1, max_length=12)
    """Months of the campaign. It opens on the 1st of the first listed."""
    every_years: PositiveCount = 1
    """Years from one campaign to the next. The first is in year 1."""
    cost: Amount = 0
    """Cost of each service."""


class Crews(Section):
    """A pool of `count` × `size` technicians."""

    count: Monthly[Count]
    """Crews on each shift."""
    size: Annotated[int, Field(ge=1, le=100), NUMERIC] = 2
    """Technicians in a crew."""
    cost_per_technician_year: Amount = 0
    """Paid by the day, for the crews of that month."""
    shift_start_hour: Annotated[float, Field(ge=0, lt=24, multiple_of=0.5), NUMERIC] = 7
    """Hour of the day, on the clock of the weather."""
    shift_hours: Annotated[float, Field(gt=0, le=24, multiple_of=0.5), NUMERIC] = 12
    """Length of the working day, travel included."""
    travel_hours: TravelHours = 0
    """One way by road, for work without a vessel."""


class Craft(Section):
    """What vessels and helicopters have in common."""

    count: Count = 1
    """How many."""
    max_wave_height_m: Amount | None = None
    """It works in significant wave heights up to this."""
    max_wind_m_per_s: Amount | None = None
    """It works in winds at hub height up to this."""
    travel_hours: TravelHours = 0
    """One way, between base and farm."""
    seats: PositiveCount | None = None
    """Technicians that each can have at work. Without it, each stays with one job."""
    day_rate: Amount = 0
    """Hire of each, per day."""

    def counts(self, scenario: "Scenario") -> list[int]:
        """How many there are in each month from January."""
        return scenario.by_month(self.count)

    def day_rates(self, scenario: "Scenario") -> list[float]:
        return scenario.by_month(self.day_rate)


class Charter(Section):
    """Hire on request."""

    days: Annotated[int, Field(ge=1, le=1095), NUMERIC]
    """Length of a charter."""
    mobilisation_days: Days = 0
    """Days from the request to the first day of hire."""
    mobilisation_cost: Amount = 0
    """Cost of each vessel's mobilisation."""
    request_threshold: PositiveCount = 1
    """Waiting jobs that call the vessel. A shared asset's failure calls it alone."""


class Vessel(Craft):
    """A type of vessel."""

    round_the_clock: bool = False
    """Works day and night instead of in the crews' shift."""
    charter: Charter | None = None
    """Without it, the vessels are on permanent hire."""


class Helicopter(Craft):
    """A second way in, for work that allows it."""

    cost_per_flight_hour: Amount = 0
    """A visit takes two return flights: one to set the team down, one to fetch it."""


def check_work(scenario: "Scenario") -> None:
    if scenario.crews is None and (scenario.vessels or scenario.helicopter):
        raise ValueError("crews: vessels and helicopters need a crews section; add one")
    for key, job in scenario.jobs():
        if job.work is None:
            continue
        if scenario.crews is None:
            raise ValueError(f"{key}.work: needs a crews section; add one, or give downtime_hours")
        if job.work.vessel is not None:
            check_known(f"{key}.work.vessel", job.work.vessel, scenario.vessels, "vessel")
        if job.work.helicopter and (scenario.helicopter is None or job.work.vessel is None):
            raise ValueError(f"{key}.work.helicopter: needs a vessel and a helicopter section")
