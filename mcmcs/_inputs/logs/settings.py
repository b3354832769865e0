"""The `--set` keys of a fit: how to read the logs and the wind. Any other key is the scenario's."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from mcmcs._errors import InputError
from mcmcs._inputs.rate_draws import MAX_YEARLY_RATE_CV
from mcmcs._inputs.tables.options import Setting
from mcmcs._scenario.keys import set_key
from mcmcs._scenario.messages import explain
from mcmcs._scenario.plant import MAX_TURBINES
from mcmcs._scenario.section import Section
from mcmcs._scenario.values import CalendarDate
from mcmcs._scenario.weather import Weather

OTHERS = "others"


class TableSettings(Section):
    """Keys without a description mean what they do in a scenario's `weather`."""

    model_config = Section.model_config | {"coerce_numbers_to_str": True}

    encoding: Any = None
    separator: Any = None
    sheet: Any = None

    def as_weather(self) -> Weather:
        given = {key: value for key, value in self if value is not None}
        return Weather.model_validate({k: v for k, v in given.items() if k in Weather.model_fields})


class FileSettings(TableSettings):
    decimal: Any = None
    day_first: Any = None
    time_format: Any = None
    time_zone: str | None = None
    """The zone of times that state none, such as `Europe/Berlin` or `UTC+1`."""
    turbine_column: str | None = None
    site_column: str | None = None


class LogSettings(FileSettings):
    start_column: str | None = None
    end_column: str | None = None
    duration_column: str | None = None
    status_column: str | None = None
    category_column: str | None = None
    code_column: str | None = None
    message_column: str | None = None
    component_column: str | None = None
    duration_unit: str | None = Field(None, pattern="^(seconds|minutes|hours|days)$")
    """For durations that are bare numbers, if the header does not say."""
    first_day: date | None = None
    last_day: date | None = None
    """The days on which the log was kept."""
    turbines: int | None = Field(None, ge=1, le=MAX_TURBINES)
    """The size of the farm, with the turbines that are in no row."""
    merge_gap_hours: float = Field(1, ge=0, le=720)
    """An alarm up to this long after the last one cleared belongs to the same outage."""
    follow_on_hours: float = Field(1, ge=0, le=720)
    """A manual stop up to this long after a failure is its repair. 0 turns that off."""
    site_stop_turbines: int | None = Field(None, ge=0, le=MAX_TURBINES)
    """This many turbines stopping at once are one stop of the site. 0 turns that off."""
    downtime_hours: float | None = Field(None, gt=0, le=1e6)
    """Of each component whose downtime neither the log nor the base gives."""
    yearly_rate_cv: float | None = Field(None, ge=0, le=MAX_YEARLY_RATE_CV)
    """How much rates vary between years, if that is not to be fitted."""
    commissioned: dict[str, CalendarDate] = Field(default_factory=dict)
    """The day on which the turbines were new: one date, or dates by turbine, site and `others`."""
    replaced_before_log: bool = True
    """False if no component with a fitted life was replaced before the log began."""

    @field_validator("commissioned", mode="before")
    @classmethod
    def _one_date_for_all(cls, value: Any) -> Any:
        return {} if value is None else value if isinstance(value, dict) else {OTHERS: value}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.first_day and self.last_day and self.first_day > self.last_day:
            raise ValueError(f"first_day {self.first_day} is after last_day {self.last_day}")
        if self.site_stop_turbines == 1:
            raise ValueError("site_stop_turbines should be 2 or more, or 0 for no such stops")
        return self


class WindSettings(FileSettings):
    time_column: Any = None
    wind_column: Any = None
    wind_unit: Any = None
    missing_values: Any = None
    height_m: Any = None
    shear_exponent: Any = None
    roughness_length_m: Any = None


class Settings(Section):
    events: LogSettings = LogSettings()
    wind: WindSettings = WindSettings()
    reference_wind: WindSettings = WindSettings()
    map: TableSettings = TableSettings()


def split_overrides(overrides: Mapping[str, Any]) -> tuple[Settings, dict[str, Any]]:
    """The fit's own settings, and the overrides that are left for the scenario."""
    own: dict[str, Any] = {}
    others = {}
    for key, value in overrides.items():
        if key.partition(".")[0] in Settings.model_fields:
            set_key(own, key, value)
        else:
            others[key] = value
    try:
        settings = Settings.model_validate(own)
    except ValidationError as error:
        raise InputError(explain(error, Settings)) from None
    for name, section in settings:
        try:
            section.as_weather()
        except ValidationError as error:
            raise InputError(explain(error, Weather, name)) from None
    return settings, others


def as_setting(section: str) -> Setting:
    return lambda key, value: f"--set {section}.{key}={value}"
