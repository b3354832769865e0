"""Refuse farms that cannot be simulated together as they are given. Each raises `ValueError`."""

from collections.abc import Callable, Mapping

from mcmcs._calendar import DAYS_PER_YEAR, day_number
from mcmcs._scenario.plant import MAX_TURBINES, MAX_YEARS
from mcmcs._scenario.portfolio import Member
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.start_consistency import machines_by_job
from mcmcs._scenario.top_level import day_start_hour, horizon_of


def first_years(farms: Mapping[str, Scenario]) -> dict[str, int]:
    """Years from the earliest start to that of each farm."""
    dates = {name: farm.start.date for name, farm in farms.items() if farm.start}
    for name in (name for name in farms if dates and name not in dates):
        raise ValueError(
            f"farms.{name}.start.date: is missing, though {min(dates)} has one. Give every farm a "
            "date, or give one for all in the `start` of the top level"
        )
    years = dict.fromkeys(farms, 0)
    for name, date in dates.items():
        first = min(dates.values())
        years[name], days = divmod(day_number(date) - day_number(first), DAYS_PER_YEAR)
        if days:
            raise ValueError(
                f"farms.{name}.start.date: {date} is not a whole number of years after {first}, "
                "and the farms' years of weather must begin together. Move it to the nearest "
                f"{first.day} {first:%B}"
            )
        if years[name] + horizon_of(farms[name]).years > MAX_YEARS:
            raise ValueError(f"farms.{name}: ends over {MAX_YEARS} years after the first start")
    return years


def check_members(members: Mapping[str, Member]) -> None:
    farms = {name: each.scenario for name, each in members.items()}
    if (turbines := sum(each.farm.turbines for each in farms.values())) > MAX_TURBINES:
        raise ValueError(f"farms: have {turbines:,} turbines in all; at most {MAX_TURBINES:,}")
    _same(farms, "economics.currency", lambda farm: farm.economics.currency)
    _same(farms, "economics.discount_rate", lambda farm: farm.economics.discount_rate)
    _same(farms, "weather.sampling", lambda farm: farm.weather.sampling)
    _same(farms, "weather", lambda farm: "from a file" if farm.weather.file else "synthetic")
    synthetic = {name: farm for name, farm in farms.items() if not farm.weather.file}
    _same(synthetic, "weather.synthetic_years", lambda farm: farm.weather.synthetic_years)
    in_turn = {name: farms[name] for name, each in members.items() if set(each.shared) - {"spares"}}
    for name, farm in in_turn.items():
        if farm.crews and farm.crews.dispatch != "planned":
            raise ValueError(
                f"farms.{name}: shares crews or craft, so it needs crews.dispatch: planned"
            )
        _check_craft(name, members[name])
    _same(
        in_turn,
        "crews.shift_start_hour",
        lambda farm: f"such that the day is planned at {day_start_hour(farm)}:00",
    )
    _check_quay({name: each for name, each in members.items() if "port" in each.shared})


def at_quay(farm: Scenario) -> int:
    """Its turbines that lie in port on its first day."""
    machines = machines_by_job(farm)
    started = [job for job in farm.start.open_jobs if job.started] if farm.start else []
    works = (machines[job.service is not None][job.name].job.work for job in started)
    return sum(bool(work and work.at_port) for work in works)


def tug_of(farm: Scenario) -> str | None:
    return next(
        (job.work.vessels[0] for _, job in farm.jobs() if job.work and job.work.at_port), None
    )


def _same(farms: Mapping[str, Scenario], key: str, value_of: Callable[[Scenario], object]) -> None:
    first_with = {value_of(farm): name for name, farm in reversed(list(farms.items()))}
    if len(first_with) > 1:
        found = " and ".join(
            f"{value} at {name}" for value, name in list(first_with.items())[::-1][:2]
        )
        raise ValueError(f"farms: {key} is {found}; make it the same for all")


def _check_craft(name: str, member: Member) -> None:
    farm, tug = member.scenario, tug_of(member.scenario)
    for vessel, given in farm.vessels.items():
        is_shared = f"vessels.{vessel}" in member.shared
        if given.carried_by and is_shared != (f"vessels.{given.carried_by}" in member.shared):
            raise ValueError(
                f"farms.{name}.vessels: '{vessel}' is carried by '{given.carried_by}', so both are "
                "shared or both are the farm's own; list both here, or neither"
            )
        if is_shared and vessel == tug and "port" not in member.shared:
            raise ValueError(
                f"farms.{name}.port: is the farm's own, and tugs lie in their port; list '{tug}' "
                "among its own vessels too"
            )
        for key in ("transit_days", "stays_at_farm") if is_shared and vessel == tug else ():
            if getattr(given, key):
                raise ValueError(
                    f"vessels.{tug}.{key}: a tug sails from its port for each tow; leave it out"
                )


def _check_quay(members: Mapping[str, Member]) -> None:
    tugs = {
        name: each.scenario
        for name, each in members.items()
        if f"vessels.{tug_of(each.scenario)}" in each.shared
    }
    _same(tugs, "the shared tug", tug_of)
    taken = 0
    for name, member in members.items():
        port, count = member.scenario.port, at_quay(member.scenario)
        taken += count
        if port and count and (member.first_year or taken > port.berths):
            raise ValueError(
                f"farms.{name}.start.open_jobs: has started in the shared port, where no berth is "
                "known to be free; unset started, or raise port.berths"
            )
