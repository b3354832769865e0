"""The port to which floating turbines are towed for repair."""

from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from mcmcs._scenario.logistics import Craft, HourOfDay, Job, ShiftHours
from mcmcs._scenario.section import Section
from mcmcs._scenario.values import NUMERIC, Amount

if TYPE_CHECKING:
    from mcmcs._scenario.schema import Scenario

MooringHours = Annotated[float, Field(ge=0, le=240), NUMERIC]


class Port(Section):
    """Where work with `at_port` is done. The vessel that such work names is the tug."""

    berths: Annotated[int, Field(ge=1, le=100), NUMERIC] = 1
    """Turbines that it can hold. Each berth has one team, which is not from `crews`."""
    tow_hours: Annotated[float, Field(ge=0.5, le=720), NUMERIC]
    """One way, with a turbine in tow. Without one, the tug takes its `travel_hours`."""
    unmoor_hours: MooringHours = 0
    """To disconnect a turbine's cable and moorings."""
    reconnect_hours: MooringHours = 0
    """To connect them again."""
    tugs_per_tow: Annotated[int, Field(ge=1, le=10), NUMERIC] = 1
    """Tugs that one tow needs."""
    shift_start_hour: HourOfDay | None = None
    """Start of the working day at the quay. That of `crews` if left out."""
    shift_hours: ShiftHours | None = None
    """Length of the working day at the quay. That of `crews` if left out."""
    fee_per_year: Amount = 0
    """Paid whether or not it is used."""
    fee_per_call: Amount = 0
    """For each turbine that is towed in, such as for setting up the crane."""
    fee_per_berth_day: Amount = 0
    """For each turbine, for each day or part of a day that it lies at the quay."""
    fee_per_day_in_use: Amount = 0
    """For each day on which any turbine lies at the quay."""
    cost_per_work_hour: Amount = 0
    """Of a berth's team."""


def quay_of(port: Port) -> Craft:
    """The way in at the quay, which has working hours and no limits of weather."""
    return Craft(shift_start_hour=port.shift_start_hour, shift_hours=port.shift_hours)


def jobs_at_port(scenario: "Scenario") -> dict[str, Job]:
    """By dotted key."""
    return {key: job for key, job in scenario.jobs() if job.work and job.work.at_port}


def tug_name(scenario: "Scenario") -> str | None:
    """None if nothing is towed."""
    works = (job.work for job in jobs_at_port(scenario).values() if job.work)
    return next((name for work in works for name in work.vessels), None)


def check_port(scenario: "Scenario") -> None:
    tug = tug_name(scenario)
    for key, job in scenario.jobs():
        if (work := job.work) is None or scenario.crews is None:
            continue
        if not work.at_port:
            if tug in work.vessels:
                raise ValueError(
                    f"{key}.work.vessel: '{tug}' tows turbines, and carries no teams. Add at_port: "
                    "true, or name another type of vessel"
                )
        elif not key.startswith("components."):
            raise ValueError(f"{key}.work.at_port: only a turbine's components are towed for")
        elif scenario.port is None:
            raise ValueError(f"{key}.work.at_port: needs a port section; add one with tow_hours")
        elif scenario.crews.dispatch != "planned":
            raise ValueError(
                f"{key}.work.at_port: tows are planned with the day's work, so they need "
                "crews.dispatch: planned, which is the default of `version: 2`"
            )
        elif work.vessels != (tug,):
            which = f"'{tug}' alone, as a farm has one type of tug" if tug else "the tug"
            raise ValueError(f"{key}.work.vessel: work at port should name {which}")
        elif work.helicopter or work.unbroken:
            raise ValueError(f"{key}.work: work at port takes neither helicopter nor unbroken")
