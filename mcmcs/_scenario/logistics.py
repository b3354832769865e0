"""Jobs and services, and the crews, vessels and helicopters that do them."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from mcmcs._calendar import DAYS_IN_MONTH, HOURS_PER_DAY
from mcmcs._scenario.seafaring import KM_PER_NAUTICAL_MILE, DistanceKm, Fuel, PortCall, WaveLimits
from mcmcs._scenario.section import Section
from mcmcs._scenario.values import (
    NUMERIC,
    Amount,
    Count,
    Days,
    Downtime,
    Duration,
    Fraction,
    Month,
    Monthly,
    PositiveCount,
    Seasons,
    form_of,
)

TravelHours = Annotated[float, Field(ge=0, le=48), NUMERIC]
TransferMinutes = Annotated[float, Field(ge=0, le=360), NUMERIC]
HourOfDay = Annotated[float, Field(ge=0, lt=24, multiple_of=0.5), NUMERIC]
ShiftHours = Annotated[float, Field(gt=0, le=24, multiple_of=0.5), NUMERIC]
VesselNames = Annotated[
    Annotated[str, Tag("<plain>")]
    | Annotated[list[str], Field(min_length=1, max_length=20), Tag("<months>")],
    Discriminator(
        form_of,
        custom_error_type="form",
        custom_error_message="should be the name of a vessel, or a list of names",
    ),
]

USUAL_TEAMS = 4
"""Of a craft that returns to port each day: twelve seats are four teams of three."""
_NOT_OF_A_DAUGHTER = (
    *("charter", "port_call", "mobilisation_cost", "travel_hours", "distance_km"),
    *("transit_days", "transit_cost"),
)
PAID_HOURS_PER_DAY = 12
"""The longest shift that one wage pays for."""


class Work(Section):
    """Work that needs technicians from the crews."""

    hours: Duration
    """Hands-on hours, with the whole team at work."""
    technicians: PositiveCount | None = None
    """Size of the team. One crew if left out."""
    vessel: VesselNames | None = None
    """A name from `vessels`, or several in order of preference. Without one, by road."""
    helicopter: bool | Literal["when_full", "first"] = False
    """Fly when the weather stops the vessels; also when they are full; or as the first choice."""
    max_wind_m_per_s: Amount | None = None
    """The task's own limit on the wind at hub height, besides that of its craft."""
    daylight_only: bool = False
    """It is done between sunrise and sunset at `weather.position`."""
    unbroken: bool = False
    """Start only in a window that is long enough to finish in."""
    priority: Annotated[int, Field(ge=-1000, le=1000), NUMERIC] = 0
    """Higher goes first in the day's plan. Among equals, repairs go before planned work."""
    stays_stopped: bool = False
    """Once work has started, the turbine is stopped until it is done, nights included."""
    at_port: bool = False
    """The turbine is towed to the `port` by `vessel`, worked on there, and towed back."""

    @property
    def vessels(self) -> tuple[str, ...]:
        """In order of preference."""
        return (self.vessel,) if isinstance(self.vessel, str) else tuple(self.vessel or ())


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
    """Years from one campaign to the next."""
    every_months: Annotated[int, Field(ge=1, le=1200), NUMERIC] | None = None
    """Months from one campaign to the next, in place of `every_years`."""
    first_year: Annotated[int, Field(ge=1, le=100), NUMERIC] = 1
    """The year of the farm's life, from 1, in which the first campaign opens."""
    cost: Amount = 0
    """Cost of each service."""
    finds: dict[str, Fraction] = {}
    """By component: the chance that it finds a `defect` that is there when it is done."""
    longest_interval_months: Annotated[int, Field(ge=1, le=1200), NUMERIC] | None = None
    """It is required at least so often, as by law. A search keeps to that."""

    @property
    def period_months(self) -> int:
        return self.every_months or 12 * self.every_years

    def due_months(self, years: int) -> range:
        """Those in which a campaign opens, from 0 for the first January."""
        first = 12 * (self.first_year - 1) + self.months[0] - 1
        return range(first, 12 * years, self.period_months)

    @model_validator(mode="after")
    def _check_period(self) -> Self:
        if self.every_months is not None and self.every_years != 1:
            raise ValueError("give either every_years or every_months")
        if self.period_months > (self.longest_interval_months or self.period_months):
            raise ValueError(
                f"is due every {self.period_months} months, but longest_interval_months is "
                f"{self.longest_interval_months}"
            )
        return self


class Rotation(Section):
    """Technicians who live offshore take turns with as many as are needed to fill their places."""

    on_days: Annotated[int, Field(ge=1, le=365), NUMERIC]
    """Days at work in each turn."""
    off_days: Annotated[int, Field(ge=0, le=365), NUMERIC]
    """Days ashore, which are paid too."""


class Crews(Section):
    """A pool of `count` × `size` technicians."""

    count: Monthly[Count]
    """Crews on each shift."""
    size: Annotated[int, Field(ge=1, le=100), NUMERIC] = 2
    """Technicians in a crew."""
    cost_per_technician_year: Amount = 0
    """Paid by the day, for the crews of that month."""
    rotation: Rotation | None = None
    """With it, `count` is the crews that are on duty, and those ashore are paid as well."""
    shift_start_hour: HourOfDay = 7
    """Hour of the day, on the clock of the weather."""
    shift_hours: ShiftHours = 12
    """Length of the working day, travel included."""
    travel_hours: TravelHours = 0
    """One way by road, for work without a vessel."""
    dispatch: Literal["planned", "half_hourly"] = "planned"
    """The day is planned when the boats leave, or any job can start in any half hour."""
    transfer_minutes: TransferMinutes = 15
    """To set a team down at a turbine, and again to fetch it. For planned dispatch."""
    shortest_stint_hours: Annotated[float, Field(ge=0, le=24, multiple_of=0.5), NUMERIC] = 1
    """No team is set down for less work than this, unless to finish. For planned dispatch."""
    craft_choice: Literal["listed", "most_work"] = "listed"
    """A job takes its first vessel with room, or the craft that gets most done that day."""
    stop_derated_turbines: bool = True
    """A derated turbine is stopped while a team works on it."""
    out_of_hours_pay_factor: Annotated[float, Field(ge=0, le=10), NUMERIC] = 1.5
    """Times the hourly wage, for work outside the shift and for a shift's hours beyond 12."""

    def wages_per_day(self, shift_hours: float) -> float:
        """What manning one place for so many hours costs, in ordinary days' wages."""
        extra_hours = max(shift_hours - PAID_HOURS_PER_DAY, 0)
        return 1 + self.out_of_hours_pay_factor * extra_hours / PAID_HOURS_PER_DAY


class Craft(Section):
    """What vessels and helicopters have in common."""

    count: Monthly[Count] = 1
    """How many."""
    max_wave_height_m: Amount | None = None
    """It works in significant wave heights up to this."""
    max_wind_m_per_s: Amount | None = None
    """It works in winds at hub height up to this."""
    max_wave_height_by_period: WaveLimits | None = None
    """A limit on significant wave height that depends on the wave period in the weather file."""
    min_visibility_km: Annotated[float, Field(gt=0, le=100), NUMERIC] | None = None
    """It works while the visibility in the weather file is at least this."""
    travel_hours: TravelHours = 0
    """One way, between base and farm. If it is 0, the distance over `speed_knots`."""
    speed_knots: Annotated[float, Field(ge=1, le=400), NUMERIC] | None = None
    """On passage."""
    distance_km: DistanceKm | None = None
    """From its own base to the farm. `farm.distance_km` if left out."""
    fuel: Fuel | None = None
    """What it burns."""
    seats: PositiveCount | None = None
    """Technicians that each can have at work. Without it, each stays with one job."""
    teams: PositiveCount | None = None
    """Teams that each serves at once. If left out, 4 at most, unless it stays at the farm."""
    transfer_minutes: TransferMinutes | None = None
    """To set a team down, and again to fetch it. That of `crews` if left out."""
    shift_start_hour: HourOfDay | None = None
    """Start of its own working day. That of `crews` if left out."""
    shift_hours: ShiftHours | None = None
    """Length of its own working day. That of `crews` if left out."""
    day_rate: Monthly[Amount] = 0.0
    """Hire of each, per day."""
    closed_months: list[Month] = Field(default=[], max_length=12)
    """Months in which it neither works nor is paid."""
    mobilisation_cost: Amount | None = None
    """Paid for each craft on the first day, and whenever one joins. A `charter` has its own."""

    def shift(self, crews: Crews) -> tuple[float, float]:
        """The hour at which its working day starts, and the hours that it lasts."""
        start = crews.shift_start_hour if self.shift_start_hour is None else self.shift_start_hour
        return start, self.shift_hours or crews.shift_hours

    def passage_hours(self, farm_distance_km: float | None) -> float:
        """One way, between its base and the farm."""
        km = farm_distance_km if self.distance_km is None else self.distance_km
        if self.travel_hours or not (km and self.speed_knots):
            return self.travel_hours
        return km / KM_PER_NAUTICAL_MILE / self.speed_knots

    def returns_daily(self, crews: Crews) -> bool:
        """Whether it makes one planned trip a day, and leaves each team at one job."""
        return crews.dispatch == "planned" and self.shift(crews)[1] < HOURS_PER_DAY

    @property
    def places(self) -> int | None:
        """Technicians that each can have at work, if that is what limits it."""
        return self.seats

    def counts(self, scenario: Seasons) -> list[int]:
        """How many there are in each month from January."""
        by_month = enumerate(scenario.by_month(self.count), 1)
        return [0 if month in self.closed_months else count for month, count in by_month]

    def day_rates(self, scenario: Seasons) -> list[float]:
        return scenario.by_month(self.day_rate)


class Date(Section):
    """A day of the year."""

    month: Month
    """From 1 for January."""
    day: Annotated[int, Field(ge=1, le=31), NUMERIC] = 1
    """Of the month."""

    @property
    def day_of_year(self) -> int:
        """From 0."""
        return sum(DAYS_IN_MONTH[: self.month - 1]) + self.day - 1

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.day > (last := DAYS_IN_MONTH[self.month - 1]):
            raise ValueError(f"month {self.month} has only {last} days in the model's year")
        return self


class Charter(Section):
    """Hire on request, or on set dates."""

    days: Annotated[int, Field(ge=1, le=1095), NUMERIC]
    """Length of a charter."""
    mobilisation_days: Days = 0
    """Days from the request to the first day of hire."""
    mobilisation_cost: Amount = 0
    """Cost of each vessel's mobilisation."""
    request_threshold: PositiveCount = 1
    """Waiting jobs that call the vessel. A shared asset's failure calls it alone."""
    downtime_threshold: Annotated[float, Field(gt=0, le=1), NUMERIC] | None = None
    """A waiting job calls it once this share of the farm's output is lost, in place of a count."""
    start_dates: list[Date] = Field(default=[], max_length=52)
    """A charter starts on each of these days in every year, and none on request."""
    extend_for: Literal["started_jobs", "all_jobs"] | None = None
    """The vessel stays on past `days`, a day at a time, until these jobs are done."""

    @property
    def on_request(self) -> bool:
        return not self.start_dates

    @model_validator(mode="after")
    def _check(self) -> Self:
        rules = (self.request_threshold != 1, self.downtime_threshold, self.start_dates)
        if sum(map(bool, rules)) > 1:
            raise ValueError(
                "give only one of request_threshold, downtime_threshold and start_dates. For a "
                "campaign with hire on request besides, list two types of vessel in work.vessel"
            )
        return self


class OwnCrew(Section):
    """Technicians who come with a vessel, so that its jobs take none from `crews`."""

    technicians: PositiveCount
    """On each vessel, in each shift."""
    cost_per_technician_day: Amount | None = None
    """Paid while the vessel is on hire. The wage of `crews` if left out; 0 if in `day_rate`."""


class Vessel(Craft):
    """A type of vessel."""

    round_the_clock: bool = False
    """Works day and night instead of in the crews' shift."""
    stays_at_farm: bool = False
    """It lies at the farm, as a service operation vessel does, and moves teams on in the day."""
    port_call: PortCall | None = None
    """Its regular trip to port, if it stays at the farm."""
    carried_by: str | None = None
    """It is a daughter craft of this vessel, and works only while that one is at the farm."""
    nightly_passage_hours: TravelHours | None = None
    """For the logbook alone: it spends its nights in a port that is so many hours away."""
    crew: OwnCrew | None = None
    """Its own technicians."""
    charter: Charter | None = None
    """Without it, the vessels are on permanent hire."""
    transit_days: Annotated[int, Field(ge=0, le=365), NUMERIC] | None = None
    """If `farms` share it: days from one to another. With none, it serves them all as one farm."""
    transit_cost: Amount | None = None
    """Of each such move, besides the hire."""

    def shift(self, crews: Crews) -> tuple[float, float]:
        start, hours = super().shift(crews)
        return start, HOURS_PER_DAY if self.round_the_clock else hours

    def passage_hours(self, farm_distance_km: float | None) -> float:
        return 0 if self.carried_by else super().passage_hours(farm_distance_km)

    def returns_daily(self, crews: Crews) -> bool:
        return super().returns_daily(crews) and not (self.stays_at_farm or self.carried_by)

    @property
    def places(self) -> int | None:
        if self.crew is None:
            return self.seats
        return min(self.crew.technicians, self.seats or self.crew.technicians)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.round_the_clock and (self.shift_hours or HOURS_PER_DAY) != HOURS_PER_DAY:
            raise ValueError("give either round_the_clock or shift_hours")
        if self.charter and self.mobilisation_cost is not None:
            raise ValueError("mobilisation_cost belongs under its charter; move it there")
        if self.port_call and not self.stays_at_farm:
            raise ValueError("port_call is for a vessel with stays_at_farm: true; add that")
        own = [key for key in _NOT_OF_A_DAUGHTER if getattr(self, key)]
        if self.carried_by and own:
            raise ValueError(f"it comes and goes with {self.carried_by}; leave out its {own[0]}")
        return self


class Helicopter(Craft):
    """A second way in, for work that allows it."""

    cost_per_flight_hour: Amount = 0
    """A visit takes two return flights: one to set the team down, one to fetch it."""
