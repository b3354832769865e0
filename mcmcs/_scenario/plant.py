"""The hardware: the farm, its turbine, what fails, and the assets that turbines share."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from mcmcs._scenario.defects import Defect
from mcmcs._scenario.logistics import Job, Service
from mcmcs._scenario.seafaring import DistanceKm
from mcmcs._scenario.section import Section
from mcmcs._scenario.table_files import TableFormat
from mcmcs._scenario.values import (
    NUMERIC,
    Amount,
    CalendarDate,
    Days,
    Duration,
    Fraction,
    Month,
    Positive,
    PositiveCount,
    Rate,
    WindSpeed,
    check_equally_long,
)

MAX_TURBINES = 10_000
MAX_YEARS = 100
MAX_COMPONENTS = 4000
MAX_TURBINE_COMPONENTS = 4_000_000
"""Turbines × components: a lifetime has room for an open job on each."""

OutputShare = Annotated[float, Field(gt=0, le=1), NUMERIC]
Year = Annotated[int, Field(ge=1, le=MAX_YEARS)]
RateFactor = Annotated[float, Field(ge=0, le=100), NUMERIC]


class Farm(Section):
    """The size of the farm and the length of its life."""

    turbines: Annotated[int, Field(ge=1, le=MAX_TURBINES), NUMERIC]
    """Identical turbines. With a `layout`, it may be left out."""
    years: Annotated[int, Field(ge=1, le=MAX_YEARS), NUMERIC]
    """Years of 365 days, from 1 January or from `start.date`."""
    months: Annotated[int, Field(ge=1, le=12 * MAX_YEARS), NUMERIC] | None = None
    """A run ends after so many months, as for a budget. With it, `years` may be left out."""
    distance_km: DistanceKm | None = None
    """From the base port. With a craft's `speed_knots`, it gives that craft's travel time."""
    rate_factor_from_year: dict[Year, RateFactor] = {}
    """Multiplies the hazard of every component, the assets' too, on top of its own factor."""

    @model_validator(mode="before")
    @classmethod
    def _fill_years(cls, data: Any) -> Any:
        if isinstance(data, dict) and "years" not in data and "months" in data:
            is_usable = isinstance(data["months"], int) and 0 < data["months"] <= 12 * MAX_YEARS
            return data | {"years": math.ceil(data["months"] / 12) if is_usable else 1}
        return data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.months and self.months > 12 * self.years:
            raise ValueError(f"{self.months} months are more than years, {self.years}; raise years")
        return self


class PowerCurve(TableFormat):
    """Straight lines between the points, and no power outside them."""

    wind_m_per_s: list[WindSpeed] = Field(default=[], min_length=2, max_length=1000)
    """Rising wind speeds at hub height. One that is given twice is a step, as at cut-out."""
    power_kw: list[Amount] = []
    """Power at each."""
    file: str | None = None
    """A table of wind speed and power, whose points replace those above on loading."""
    name: str | None = Field(default=None, coerce_numbers_to_str=True, max_length=200)
    """In place of `file`, a curve of the package `turbine-models`: `IEA_Reference_15MW_240`."""
    wind_column: str | None = None
    """Its column of wind speeds, if that is not found. In m/s, unless the title says otherwise."""
    power_column: str | None = None
    """Its column of power, if that is not found. In kW, unless the title says W or MW."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.file is None and self.name is None and not self.wind_m_per_s:
            raise ValueError("give wind_m_per_s and power_kw, or a file or a name")
        if self.file is not None and self.name is not None:
            raise ValueError("give a file or a name, not both; set the other to null")
        winds = self.wind_m_per_s
        has_three_alike = any(a == b for a, b in zip(winds, winds[2:], strict=False))
        if winds != sorted(winds) or has_three_alike or len(set(winds)) == 1:
            raise ValueError(
                "wind_m_per_s should rise from each entry to the next, or repeat once for a step"
            )
        check_equally_long(wind_m_per_s=winds, power_kw=self.power_kw)
        return self


class Turbine(Section):
    """Power from `power_curve`, or else from ½ ρ A Cp v³ between cut-in and rated wind."""

    rated_power_kw: Positive
    """Nameplate power."""
    hub_height_m: Annotated[float, Field(ge=5, le=500), NUMERIC] | None = None
    """A file's wind of a known height is corrected to this one."""
    power_curve: PowerCurve | None = None
    """A tabulated curve, in place of the formula."""
    swept_area_m2: Positive | None = None
    """A in the formula. Without it, power rises as v³ to meet the rating at rated wind."""
    power_coefficient: Annotated[float, Field(gt=0, le=0.6), NUMERIC] = 0.4
    """Cp in the formula."""
    air_density_kg_per_m3: Positive = 1.225
    """ρ in the formula."""
    cut_in_m_per_s: WindSpeed = 3
    """No power below this wind."""
    rated_m_per_s: WindSpeed = 12
    """Rated power from this wind."""
    cut_out_m_per_s: WindSpeed = 25
    """No power above this wind."""
    loss_fraction: Annotated[float, Field(ge=0, lt=1), NUMERIC] = 0
    """Share of the power that wakes and cables take."""

    def __hash__(self) -> int:
        """Pydantic's own would fail on the lists of a power curve."""
        return hash(self.rated_power_kw)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.cut_in_m_per_s < self.rated_m_per_s <= self.cut_out_m_per_s:
            raise ValueError("should have cut_in_m_per_s < rated_m_per_s <= cut_out_m_per_s")
        if (
            self.power_curve
            and max(self.power_curve.power_kw, default=0) > 1.1 * self.rated_power_kw
        ):
            raise ValueError("power_curve.power_kw rises above rated_power_kw; give both in kW")
        return self


class Waits(Section):
    """Drawn delays before a repair: part and vessel side by side, and then the weather."""

    part_hours: Duration = 0
    """Delivery of a part that is not stocked. A stocked one has its `lead_time_days` instead."""
    vessel_hours: Duration = 0
    """Finding a vessel that is not among `vessels`."""
    weather_hours: Duration = 0
    """A wait for weather that is not counted from the series."""


class Life(Section):
    """A Weibull life, which starts again when the component is replaced."""

    scale_days: Annotated[float, Field(ge=1, le=1e7), NUMERIC]
    """Age by which 63% have failed."""
    shape: Annotated[float, Field(ge=0.3, le=20), NUMERIC]
    """Above 1 it wears out; 1 is a constant rate."""
    starting_age_days: Annotated[float, Field(ge=0, le=36_500), NUMERIC] = 0
    """Age on the first day. If it is 0, that of the farm, by `start.year_of_life`."""
    wind_factor: Rate = 1
    """Multiplies the hazard, by daily mean wind speed."""


class Preventive(Job):
    """Work before a failure: on a defect that is found, or by a `maintenance` policy."""

    cost: Amount = 0
    """Of each job, besides its part."""
    takes_part: bool = True
    """If false, work on a defect takes none. A policy ignores this key and those below."""
    part: str | None = Field(default=None, coerce_numbers_to_str=True)
    """One of `spares.parts`, if it takes that in place of the repair's parts."""
    waits: Waits | None = None
    """Drawn delays. If left out, only the repair's `part_hours`, where it takes the same part."""
    months: list[Month] = Field(default=list(range(1, 13)), min_length=1, max_length=12)
    """In which its `work` may be done."""
    calls_vessel: bool = True
    """If false, it waits for a charter that is set, or that other jobs call."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.part and not self.takes_part:
            raise ValueError("names a part, but takes_part is false; remove one")
        if self.work is None and (len(set(self.months)) < 12 or not self.calls_vessel):
            raise ValueError("months and calls_vessel are for work, and not for downtime_hours")
        if self.work and self.work.at_port and not self.calls_vessel:
            raise ValueError("work at port has to call its tugs; remove calls_vessel")
        return self


class Retrofit(Job):
    """A campaign that cures a serial defect, on each turbine that still has its first component."""

    cost: Amount = 0
    """For each turbine, its kit included. It is paid when the work is done."""
    start_date: CalendarDate | None = None
    """It opens on this day, whether or not there is a defect. It needs `start.date`."""
    start_year: Year | None = None
    """The same as this year of the farm's life begins."""
    after_failures: PositiveCount | None = None
    """It opens once so many turbines have failed from the defect, if that is sooner."""
    lead_time_days: Days = 0
    """From the last of those failures until it opens."""
    months: list[Month] = Field(default=list(range(1, 13)), min_length=1, max_length=12)
    """In which its `work` may be done."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.start_date and self.start_year:
            raise ValueError("give either start_date or start_year")
        if not (self.start_date or self.start_year or self.after_failures):
            raise ValueError("say when it opens: give start_date, start_year or after_failures")
        return self


class SerialDefect(Section):
    """A fault of design or manufacture, which any replacement of the component cures."""

    chance: Fraction = 1
    """That the farm has it at all: the share of the lifetimes."""
    share: Fraction
    """The chance that a turbine then has it, and fails from it once."""
    years: list[Year] = Field(min_length=2, max_length=2)
    """The first and the last year of the farm's life in which it strikes, at an even chance."""
    retrofit: Retrofit | None = None
    """A campaign to cure it."""
    maker_warranty_years: Year | None = None
    """Up to this year of the farm's life, the maker refunds repairs, their parts and retrofits."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.years[0] > self.years[1]:
            raise ValueError("years should be the first and then the last, such as [3, 6]")
        return self


class Component(Job):
    """One way in which a turbine or a shared asset fails."""

    rate_per_year: Rate | None = None
    """Failures per running year: constant, by wind bin, or a curve."""
    life: Life | None = None
    """A Weibull life, in place of `rate_per_year`."""
    rate_factor_from_year: dict[Year, RateFactor] = {}
    """Multiplies its hazard from each year of the farm's life on, such as `{1: 2, 3: 1}`."""
    serial_defect: SerialDefect | None = None
    """Failures on top of those of its rate or life, at most one for each turbine."""
    defect: Defect | None = None
    """The warning that its failures give. With nothing to find it, it changes no result."""
    part: str | None = Field(default=None, coerce_numbers_to_str=True)
    """The part that it takes, if not its own: one of `spares.parts`, or another component's."""
    part_cost: Amount = 0
    """Price of one of its own part."""
    parts_per_repair: Annotated[int, Field(ge=1, le=1000), NUMERIC] = 1
    """How many of the part each repair or replacement takes."""
    repair_cost: Amount = 0
    """Other cost of each repair."""
    output_lost: Fraction = 1
    """Share of the turbine's output lost until repair. Below 1 it runs on; at 0, in full."""
    remote: bool = False
    """Reset from shore: no part, no visit."""
    waits: Waits | None = None
    """Drawn delays before the repair."""
    preventive: Preventive | None = None
    """What preventive work takes. Policies leave a component without it alone."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.rate_per_year is None) == (self.life is None):
            raise ValueError("give either rate_per_year or life")
        if self.remote and (self.work or self.part_cost or self.part):
            raise ValueError("a remote reset takes downtime_hours, and no work or part_cost")
        if self.preventive and not (self.life or self.defect):
            raise ValueError(
                "preventive needs a life or a defect: a new part fails no less at a constant rate"
            )
        if self.defect and self.defect.monitoring and not self.preventive:
            raise ValueError("defect.monitoring needs preventive, the work that an alarm brings")
        return self


class Asset(Section):
    """Equipment that carries the output of several turbines."""

    components: dict[str, Component] = Field(default={}, max_length=MAX_COMPONENTS)
    """Failure modes of one unit, with rates per unit."""
    groups: PositiveCount = 1
    """Copies, each behind an equal block of turbines. A `layout` that names it sets this."""
    rates_per_km: bool = False
    """The rates of its components are for each km of a cable section in the `layout`."""
    units: Annotated[int, Field(ge=1, le=100), NUMERIC] = 1
    """Units in each group: the n of k-out-of-n."""
    units_needed: PositiveCount | None = None
    """Units that must work: the k of k-out-of-n. All if left out."""
    output_lost: OutputShare = 1
    """Share of the group's output lost while too few units work."""
    planned_outage: Service | None = None
    """Scheduled work that takes each group out."""

    @property
    def spare_units(self) -> int:
        return self.units - (self.units_needed or self.units)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.units_needed or 0) > self.units:
            raise ValueError("units_needed is above units")
        if self.planned_outage and self.planned_outage.finds:
            raise ValueError("planned_outage.finds: only the service of a turbine finds defects")
        for name, component in self.components.items():
            if component.serial_defect or component.defect:
                raise ValueError(f"components.{name}: only a turbine's components have defects")
            if component.life or 0 < component.output_lost < 1:
                raise ValueError(
                    f"components.{name} of a shared asset takes a rate_per_year, not a life, "
                    "and an output_lost of 0 or 1: a share belongs to the asset itself"
                )
        return self
