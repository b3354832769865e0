"""The kinds of value that scenario keys take: numbers, monthly values, rates and durations."""

import datetime
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, Protocol, Self, TypeVar

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from mcmcs._scenario.section import Section

T = TypeVar("T")


def _refuse_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _read_date(value: Any) -> Any:
    """Pydantic by itself would take a number for seconds since 1970."""
    try:
        day = datetime.datetime.fromisoformat(str(value).strip()).date()
    except ValueError:
        day = None
    if day is None or isinstance(value, int) or not 1900 <= day.year <= 2200:
        raise ValueError(f"should be a date as year-month-day, such as 2026-10-01; found {value}")
    return day


NUMERIC = BeforeValidator(_refuse_boolean)
CalendarDate = Annotated[datetime.date, BeforeValidator(_read_date)]
Amount = Annotated[float, Field(ge=0, le=1e15), NUMERIC]
Positive = Annotated[float, Field(gt=0, le=1e15), NUMERIC]
Fraction = Annotated[float, Field(ge=0, le=1), NUMERIC]
Count = Annotated[int, Field(ge=0, le=100_000), NUMERIC]
PositiveCount = Annotated[int, Field(ge=1, le=100_000), NUMERIC]
Month = Annotated[int, Field(ge=1, le=12), NUMERIC]
Days = Annotated[int, Field(ge=0, le=1095), NUMERIC]
Hours = Annotated[float, Field(ge=0, le=1e6), NUMERIC]
PositiveHours = Annotated[float, Field(gt=0, le=1e6), NUMERIC]
WindSpeed = Annotated[float, Field(ge=0, le=100), NUMERIC]
PerYear = Annotated[float, Field(ge=0, le=3650), NUMERIC]


def form_of(value: Any) -> str:
    """Which form a value is written in. The brackets keep the tags apart from users' keys."""
    if isinstance(value, Section):
        value = dict(value)
    if isinstance(value, list | tuple):
        return "<months>"
    if not isinstance(value, dict):
        return "<plain>"
    if "distribution" in value:
        return f"<{value['distribution']}>"
    if "wind_edges_m_per_s" in value:
        return "<bins>"
    return "<curve>" if "wind_m_per_s" in value else "<seasons>"


def _one_of(forms: str) -> Discriminator:
    return Discriminator(
        form_of, custom_error_type="form", custom_error_message=f"should be {forms}"
    )


def check_rising(values: Sequence[float], key: str) -> None:
    if any(later <= earlier for earlier, later in pairwise(values)):
        raise ValueError(f"{key} should rise from each entry to the next")


def check_equally_long(**lists: Sequence[float]) -> None:
    if len(set(map(len, lists.values()))) > 1:
        raise ValueError(f"{' and '.join(lists)} should be equally long")


def _check_bins(edges: Sequence[float], values: Sequence[Any]) -> None:
    check_rising(edges, "wind_edges_m_per_s")
    if len(values) != len(edges) + 1:
        raise ValueError(
            f"{len(edges)} wind_edges_m_per_s make {len(edges) + 1} bins, "
            f"but values has {len(values)} entries"
        )


Monthly = Annotated[
    Annotated[T, Tag("<plain>")]
    | Annotated[dict[str, T], Tag("<seasons>")]
    | Annotated[list[T], Field(min_length=12, max_length=12), Tag("<months>")],
    _one_of("a number, a number for each season, or a list of 12 from January"),
]


class Seasons(Protocol):
    """A scenario, as what gives a `Monthly` value its meaning."""

    def by_month(self, value: Any) -> list[Any]: ...


class RateBins(Section):
    """A value for each bin of daily mean wind speed."""

    wind_edges_m_per_s: list[WindSpeed] = Field(max_length=200)
    """Edges between the bins. A wind on an edge is in the bin above it."""
    values: list[PerYear]
    """One more than there are edges."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_bins(self.wind_edges_m_per_s, self.values)
        return self


class RateCurve(Section):
    """Straight lines between points of daily mean wind speed, level beyond the ends."""

    wind_m_per_s: list[WindSpeed] = Field(min_length=1, max_length=1000)
    """Rising wind speeds."""
    values: list[PerYear]
    """The value at each."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_rising(self.wind_m_per_s, "wind_m_per_s")
        check_equally_long(wind_m_per_s=self.wind_m_per_s, values=self.values)
        return self


Rate = Annotated[
    Annotated[PerYear, Tag("<plain>")]
    | Annotated[RateBins, Tag("<bins>")]
    | Annotated[RateCurve, Tag("<curve>")],
    _one_of("a number, {wind_edges_m_per_s, values} or {wind_m_per_s, values}"),
]


class Exponential(Section):
    """An exponential duration."""

    distribution: Literal["exponential"]
    mean: PositiveHours
    """Hours."""


class Lognormal(Section):
    """A lognormal duration, by the moments of the duration itself, not of its logarithm."""

    distribution: Literal["lognormal"]
    mean: PositiveHours
    """Hours."""
    std: Hours
    """Standard deviation in hours."""


class Weibull(Section):
    """A Weibull duration."""

    distribution: Literal["weibull"]
    scale: PositiveHours
    """Hours."""
    shape: Annotated[float, Field(ge=0.1, le=100), NUMERIC]
    """1 is exponential."""


class Triangular(Section):
    """A triangular duration."""

    distribution: Literal["triangular"]
    low: Hours
    """Least hours."""
    mode: Hours
    """Likeliest hours."""
    high: Hours
    """Most hours."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.low <= self.mode <= self.high:
            raise ValueError("should have low <= mode <= high")
        return self


class Empirical(Section):
    """A duration drawn from observed ones."""

    distribution: Literal["empirical"]
    sample: list[Hours] = Field(min_length=1, max_length=100_000)
    """Hours, each equally likely."""


_Durations = (
    Annotated[Hours, Tag("<plain>")]
    | Annotated[Exponential, Tag("<exponential>")]
    | Annotated[Lognormal, Tag("<lognormal>")]
    | Annotated[Weibull, Tag("<weibull>")]
    | Annotated[Triangular, Tag("<triangular>")]
    | Annotated[Empirical, Tag("<empirical>")]
)
_DURATION_FORMS = (
    "a number of hours or {distribution: exponential, lognormal, weibull, triangular or empirical}"
)
Duration = Annotated[_Durations, _one_of(_DURATION_FORMS)]


class DurationBins(Section):
    """A duration for each bin of the mean wind speed on the day of the failure."""

    wind_edges_m_per_s: list[WindSpeed] = Field(max_length=200)
    """Edges between the bins. A wind on an edge is in the bin above it."""
    values: list[Duration]
    """One more than there are edges."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_bins(self.wind_edges_m_per_s, self.values)
        return self


Downtime = Annotated[
    _Durations
    | Annotated[dict[str, Duration], Tag("<seasons>")]
    | Annotated[list[Duration], Field(min_length=12, max_length=12), Tag("<months>")]
    | Annotated[DurationBins, Tag("<bins>")],
    _one_of(f"{_DURATION_FORMS}, or one for each season, month or wind bin"),
]

FORM_TAGS = {
    f"<{form}>"
    for form in (
        *("plain", "seasons", "months", "bins", "curve"),
        *("exponential", "lognormal", "weibull", "triangular", "empirical"),
    )
}
