"""Refuse a `start` that contradicts itself or the rest of the scenario, naming the row."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from mcmcs._calendar import day_number
from mcmcs._scenario.layout import turbine_nodes
from mcmcs._scenario.logistics import Job, Service
from mcmcs._scenario.plant import Component
from mcmcs._scenario.section import check_known
from mcmcs._scenario.start import Booking, OpenJob, Row, Start
from mcmcs._scenario.top_level import TopLevel

Listed = TypeVar("Listed", bound=Row)


class Machines(NamedTuple):
    """The turbines, or the units or groups of an asset, that one kind of job can be open on."""

    job: Job
    asset: str | None
    copies: int
    numbers: dict[str, int]
    """From 0, by name in the layout."""
    takes_positions: bool = True
    """Where the layout's own names are numbers, another number is a slip and no position."""

    def number_of(self, job: OpenJob) -> int | None:
        """From 0, or None if the job names none of them. A name goes before a number."""
        given = job.unit if self.asset else job.turbine
        if given is None:
            return 0 if self.asset and self.copies == 1 else None
        if str(given) in self.numbers:
            return self.numbers[str(given)]
        is_position = self.takes_positions and str(given).isdecimal()
        return int(given) - 1 if is_position and 1 <= int(given) <= self.copies else None


def turbine_numbers(scenario: TopLevel) -> dict[str, int]:
    """From 0, by name in the layout. Empty without one."""
    nodes = turbine_nodes(scenario.layout) if scenario.layout else []
    return {node.id: number for number, node in enumerate(nodes)}


def machines_by_job(scenario: TopLevel) -> tuple[dict[str, Machines], dict[str, Machines]]:
    """For the repairs and for the services, by the name that an open job gives."""
    names = turbine_numbers(scenario)
    of_turbines = (None, scenario.farm.turbines, names, not any(map(str.isdecimal, names)))
    repairs, services = (
        {name: Machines(job, *of_turbines) for name, job in jobs.items()}
        for jobs in (scenario.components, scenario.services)
    )
    for name, asset in scenario.assets.items():
        nodes = scenario.layout.nodes if scenario.layout else []
        ids = [node.id for node in nodes for each in (node.kind, node.cable) if each == name]
        groups, by_position = len(ids) or asset.groups, not any(map(str.isdecimal, ids))
        first_units = {each: group * asset.units for group, each in enumerate(ids)}
        for component, job in asset.components.items():
            repairs[component] = Machines(job, name, groups * asset.units, first_units, by_position)
        if outage := asset.planned_outage:
            by_id = {each: group for group, each in enumerate(ids)}
            services.setdefault(name, Machines(outage, name, groups, by_id, by_position))
    return repairs, services


def check_start(scenario: TopLevel) -> None:
    start = scenario.start
    for name, component in scenario.components.items():
        retrofit = component.serial_defect and component.serial_defect.retrofit
        if retrofit and retrofit.start_date and start is None:
            raise ValueError(
                f"components.{name}.serial_defect.retrofit.start_date: needs start.date, since a "
                "new farm has no calendar year; add that, or give start_year"
            )
    if start is None:
        return
    if start.years_left and 12 * start.years_left < (scenario.farm.months or 0):
        raise ValueError(
            "start.years_left: the farm closes before farm.months are over; shorten the run"
        )
    _check_jobs(scenario, start)
    _check_store(scenario, start)
    _check_charters(scenario, start)


def _rows(key: str, rows: Sequence[Listed]) -> Iterator[tuple[str, Listed]]:
    """Each with the words that name it."""
    for position, row in enumerate(rows):
        yield f"start.{key}: {row.row}" if row.row else f"start.{key}.{position}", row


def _check_jobs(scenario: TopLevel, start: Start) -> None:
    repairs, services = machines_by_job(scenario)
    for name, day in start.last_done.items():
        check_known("start.last_done", name, services, "service or planned outage")
        if day > start.date:
            raise ValueError(f"start.last_done.{name}: {day} is after start.date, {start.date}")
    taken: dict[tuple[object, ...], str] = {}
    in_port: dict[int, str] = {}
    for key, job in _rows("open_jobs", start.open_jobs):
        known, what = (repairs, "component") if job.service is None else (services, "service")
        check_known(key, job.name, known, what)
        machines, label = known[job.name], job.row or key
        number = _check_machine(key, job, machines)
        if job.opened and job.opened > start.date:
            raise ValueError(
                f"{key}: was opened on {job.opened}, after start.date, {start.date}; correct one "
                "of them, or remove the job"
            )
        stops = isinstance(machines.job, Component) and machines.job.output_lost == 1
        place = (machines.asset, number, None if stops else (what, job.name))
        if place in taken:
            why = "is stopped by another repair" if stops else "has this job already"
            remedy = "keep the larger job, with the hours_left of both" if stops else "remove one"
            own = "unit" if machines.asset else "turbine"
            raise ValueError(f"{key}: its {own} {why} ({taken[place]}); {remedy}")
        taken[place] = label
        if isinstance(machines.job, Service) and (job.has_part or job.old_unit_removed):
            raise ValueError(f"{key}: a service takes no part; unset has_part and old_unit_removed")
        if job.started and machines.job.work and machines.job.work.at_port:
            if number in in_port:
                raise ValueError(
                    f"{key}: its turbine is in port for another job ({in_port[number]}); only one "
                    "of them can be started"
                )
            in_port[number] = label
            if scenario.port and len(in_port) > scenario.port.berths:
                raise ValueError(
                    f"{key}: has started in port, but all of port.berths are taken; raise that, or "
                    "unset started"
                )


def _check_machine(key: str, job: OpenJob, machines: Machines) -> int:
    own, other = ("unit", "turbine") if machines.asset else ("turbine", "unit")
    if getattr(job, other) is not None:
        whose = f"the asset {machines.asset}" if machines.asset else "a turbine"
        raise ValueError(f"{key}: '{job.name}' is work on {whose}; give {own}, and not {other}")
    if (number := machines.number_of(job)) is None:
        given = getattr(job, own)
        fault = f"has no {own}" if given is None else f"there is no {own} '{given}'"
        ways = [f"a number from 1 to {machines.copies:,}"] * machines.takes_positions
        if machines.numbers:
            ways.append(f"a name in the layout, such as {min(machines.numbers)}")
        raise ValueError(f"{key}: {fault}; give {', or '.join(ways)}")
    return number


def _check_store(scenario: TopLevel, start: Start) -> None:
    rules = scenario.stock_rules()
    for part in start.stock:
        check_known("start.stock", part, rules, "stocked part")
    for name in ("on_order", "in_workshop"):
        for key, order in _rows(name, getattr(start, name)):
            check_known(key, order.part, rules, "stocked part")
            if order.arrives and order.arrives < start.date:
                raise ValueError(
                    f"{key}: was due on {order.arrives}, before start.date, {start.date}; give the "
                    "day on which it is now expected, or count it in start.stock"
                )
            if name == "in_workshop" and rules[order.part].turnaround_days is None:
                raise ValueError(
                    f"{key}: '{order.part}' is not repairable; give it turnaround_days in spares, "
                    "or list it in start.on_order"
                )


def _check_charters(scenario: TopLevel, start: Start) -> None:
    chartered = {name: vessel for name, vessel in scenario.vessels.items() if vessel.charter}
    seen: set[str] = set()
    for key, booking in _rows("charters", start.charters):
        check_known(key, booking.vessel, chartered, "vessel with a charter")
        if booking.vessel in seen:
            raise ValueError(f"{key}: is a second charter of '{booking.vessel}'; list only one")
        seen.add(booking.vessel)
        _check_booking(key, booking, scenario, start)


def _check_booking(key: str, booking: Booking, scenario: TopLevel, start: Start) -> None:
    vessel, first = scenario.vessels[booking.vessel], booking.first_day
    assert vessel.charter is not None
    last = day_number(first) + (booking.days or vessel.charter.days) - 1
    if booking.last_day and booking.last_day < first:
        raise ValueError(f"{key}: last_day, {booking.last_day}, is before first_day, {first}")
    if (day_number(booking.last_day) if booking.last_day else last) < day_number(start.date):
        raise ValueError(f"{key}: is over before start.date; remove it, or give its last_day")
    if first > start.date and vessel.charter.start_dates:
        raise ValueError(f"{key}: '{booking.vessel}' comes on its start_dates; change those")
    is_closed = first.month in vessel.closed_months
    if is_closed or not (booking.count or vessel.counts(scenario)[first.month - 1]):
        why = "one of its closed_months" if is_closed else "a month in which its count is 0"
        remedy = "change that, or first_day" if is_closed else "give the booking a count"
        raise ValueError(f"{key}: '{booking.vessel}' begins on {first}, in {why}; {remedy}")
