"""What crews, craft and jobs must agree on, and the hour at which the day is planned."""

import math
from typing import TYPE_CHECKING

from mcmcs._calendar import HOURS_PER_DAY
from mcmcs._scenario.logistics import Craft
from mcmcs._scenario.section import check_known

if TYPE_CHECKING:
    from mcmcs._scenario.schema import Scenario


def crafts_of(scenario: "Scenario") -> dict[str, Craft]:
    """The vessels and the helicopter, by scenario key."""
    crafts: dict[str, Craft] = {f"vessels.{name}": each for name, each in scenario.vessels.items()}
    return crafts | ({"helicopter": scenario.helicopter} if scenario.helicopter else {})


def day_start_hour(scenario: "Scenario") -> int:
    """The hour at which a simulated day begins: one at which no daily trip is under way.

    The crews' own start is tried first, and then the hours before it.
    """
    crews = scenario.crews
    if crews is None or crews.dispatch != "planned":
        return 0
    daily = {k: c.shift(crews) for k, c in crafts_of(scenario).items() if c.returns_daily(crews)}
    for earlier in range(HOURS_PER_DAY):
        hour = (math.floor(crews.shift_start_hour) - earlier) % HOURS_PER_DAY
        if not any(0 < (hour - start) % HOURS_PER_DAY < hours for start, hours in daily.values()):
            return hour
    raise ValueError(
        f"{', '.join(daily)}: the day is planned on the hour, while every craft is in port, and "
        "their shifts leave no such hour. Move a shift_start_hour, or set stays_at_farm"
    )


def check_work(scenario: "Scenario") -> None:
    if scenario.crews is None and (scenario.vessels or scenario.helicopter):
        raise ValueError("crews: vessels and helicopters need a crews section; add one")
    for key, job in scenario.jobs():
        if job.work is None:
            continue
        if scenario.crews is None:
            raise ValueError(f"{key}.work: needs a crews section; add one, or give downtime_hours")
        for vessel in job.work.vessels:
            check_known(f"{key}.work.vessel", vessel, scenario.vessels, "vessel")
            if job.work.vessels.count(vessel) > 1:
                raise ValueError(f"{key}.work.vessel: lists '{vessel}' twice")
        if job.work.helicopter and (scenario.helicopter is None or not job.work.vessels):
            raise ValueError(f"{key}.work.helicopter: needs a vessel and a helicopter section")
    day_start_hour(scenario)
