"""The state of a farm that is already running, on the day from which it is simulated."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY
from mcmcs._scenario.plant import MAX_YEARS
from mcmcs._scenario.section import Section
from mcmcs._scenario.values import (
    NUMERIC,
    CalendarDate,
    Count,
    Hours,
    PositiveCount,
    WindSpeed,
)

MAX_START_ROWS = 20_000
LONGEST_FORECAST_DAYS = 60
REMARKS = ("notes", "warnings")

Years = Annotated[int, Field(ge=1, le=MAX_YEARS), NUMERIC]
WaveHeight = Annotated[float, Field(ge=0, le=30), NUMERIC]


class Row(Section):
    """An entry of one of the lists of `start`."""

    row: str | None = None
    """Written on reading a table: the file and the row that it came from."""


class OpenJob(Row):
    """A repair or a service that is not yet finished. Its cost is still to pay."""

    turbine: Annotated[int | str | None, NUMERIC] = None
    """Its number from 1, or its name in the `layout`."""
    unit: Annotated[int | str | None, NUMERIC] = None
    """The same for a shared asset. It may be left out if the asset has only one."""
    component: str | None = Field(default=None, coerce_numbers_to_str=True)
    """What has failed."""
    service: str | None = Field(default=None, coerce_numbers_to_str=True)
    """In place of `component`: a service, or an asset for its planned outage."""
    hours_left: Hours | None = None
    """Of work, or of `downtime_hours`. If left out, the whole job's hours are drawn."""
    started: bool = False
    """Work has begun, so it has its part and its `waits` are over. If `at_port`, it is there."""
    has_part: bool = False
    """Its part is paid for and set aside, and is not among `stock`."""
    old_unit_removed: bool = False
    """A repairable unit is in the workshop or scrapped. Otherwise it goes on the first day."""
    opened: CalendarDate | None = None
    """Older jobs go first. Those without a date follow, in the order of the list."""

    @property
    def name(self) -> str:
        return self.component or self.service or ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.component is None) == (self.service is None):
            raise ValueError("give either component or service")
        return self


class Order(Row):
    """Parts that are on their way to the store, and paid for."""

    part: str = Field(coerce_numbers_to_str=True)
    """A stocked part."""
    quantity: PositiveCount = 1
    """How many."""
    arrives: CalendarDate | None = None
    """If left out, after a whole `lead_time_days`, or `turnaround_days` from the workshop."""


class Booking(Row):
    """A charter that is on hire, or that has been called for a later day."""

    vessel: str = Field(coerce_numbers_to_str=True)
    """A type of vessel that has a `charter`. No other charter of it is called until this ends."""
    first_day: CalendarDate
    """Of the hire."""
    last_day: CalendarDate | None = None
    """Of the hire."""
    days: Annotated[int, Field(ge=1, le=36_500), NUMERIC] | None = None
    """Its length, in place of `last_day`. With neither, it lasts `charter.days`."""
    count: PositiveCount | None = None
    """Vessels. If left out, the type's `count` in the month of `first_day`."""
    mobilisation_paid: bool = False
    """Otherwise it is paid on `first_day`, unless that is before the start."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.last_day and self.days:
            raise ValueError("give either last_day or days")
        return self


class Forecast(Section):
    """The weather from midnight on the start's date. Every lifetime begins with it."""

    wind_m_per_s: list[WindSpeed] = Field(default=[], max_length=DAYS_PER_YEAR * HOURS_PER_DAY)
    """At hub height, for each step."""
    wave_height_m: list[WaveHeight] = Field(default=[], max_length=DAYS_PER_YEAR * HOURS_PER_DAY)
    """Significant wave height, for each step."""
    step_hours: Annotated[int, Field(ge=1, le=HOURS_PER_DAY), NUMERIC] = HOURS_PER_DAY
    """For which each value holds."""

    @property
    def hours(self) -> int:
        return self.step_hours * max(len(self.wind_m_per_s), len(self.wave_height_m))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.hours:
            raise ValueError("give wind_m_per_s, wave_height_m or both")
        if len({len(self.wind_m_per_s), len(self.wave_height_m)} - {0}) > 1:
            raise ValueError("wind_m_per_s and wave_height_m should be equally long")
        if self.hours > LONGEST_FORECAST_DAYS * HOURS_PER_DAY:
            raise ValueError(
                f"covers {self.hours / HOURS_PER_DAY:,.0f} days, and the limit is "
                f"{LONGEST_FORECAST_DAYS}; check step_hours, or give fewer values"
            )
        return self


class Start(Section):
    """A running farm as it stands on one day. The run's years count from that day."""

    date: CalendarDate
    """The first day. Weather, seasons, services and prices keep their calendar months."""
    year_of_life: Years = 1
    """The run's first year is this one of the farm's life, for the keys that go by its age."""
    years_left: Years | None = None
    """Until the farm closes. Plans are ranked over these; if left out, over at least 10."""
    open_jobs: list[OpenJob] = Field(default=[], max_length=MAX_START_ROWS)
    """Unfinished repairs and services, or [a table](start-tables.md) of them."""
    stock: dict[str, Count] = {}
    """Parts on hand, paid for, or a table. A part that is left out has S, less what is coming."""
    on_order: list[Order] = Field(default=[], max_length=MAX_START_ROWS)
    """Orders with suppliers, or a table of them."""
    in_workshop: list[Order] = Field(default=[], max_length=MAX_START_ROWS)
    """Repairable units that will come back, or a table of them."""
    charters: list[Booking] = Field(default=[], max_length=20)
    """At most one for each type of vessel."""
    last_done: dict[str, CalendarDate] = {}
    """A day of the latest campaign of each service, or of an asset's planned outage."""
    forecast: Forecast | None = None
    """The first days of weather, or a weather file that has them."""
    notes: dict[str, list[str]] | None = None
    """Written on loading: what was read from the file of each key above that named one."""
    warnings: dict[str, list[str]] | None = None
    """Written on loading: what was read or left out in spite of a doubt."""


def start_values(data: dict[str, Any]) -> dict[str, Any]:
    """A `Start` as plain data, without what only tells where its values came from."""
    values = {key: value for key, value in data.items() if key not in REMARKS}
    for key in values.keys() & {"open_jobs", "on_order", "in_workshop", "charters"}:
        values[key] = [{k: v for k, v in row.items() if k != "row"} for row in values[key]]
    for key in values.keys() & {"stock", "last_done"}:
        values[key] = dict(sorted(values[key].items()))
    return values
