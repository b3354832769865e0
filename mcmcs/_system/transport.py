"""The technicians, and the means of transport that take them to their work."""

import math
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

import numpy as np

from mcmcs._calendar import DAYS_IN_MONTH, DAYS_PER_YEAR, HOURS_PER_DAY, MONTH_OF_DAY, SLOTS_PER_DAY
from mcmcs._inputs.weather.access import Limits
from mcmcs._scenario.logistics import (
    PAID_HOURS_PER_DAY,
    USUAL_TEAMS,
    Charter,
    Craft,
    Crews,
    Helicopter,
    Vessel,
)
from mcmcs._scenario.port import Port
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.seafaring import PortCall
from mcmcs._system.daylight import Place
from mcmcs._system.seats import Seat

NO_TRANSPORT, ROAD, HELICOPTER = "none", "road", "helicopter"
"""Keys of the transports that every system has, before its vessels."""
_LONGEST_COMMUTE_HOURS = 1.5
_NO_CREWS = Crews(count=0, dispatch="half_hourly", out_of_hours_pay_factor=0)


class Shift(NamedTuple):
    start_hour: float
    hours: float

    def slots(self, day_start_hour: int) -> np.ndarray:
        """[half hour of a day that begins at that hour]: whether it is in the shift."""
        hour = np.arange(SLOTS_PER_DAY) / 2 + day_start_hour
        return (hour - self.start_hour) % HOURS_PER_DAY < self.hours


class TaskLimits(NamedTuple):
    """What a kind of work asks besides its craft's limits. None is no limit."""

    wind_m_per_s: float | None = None
    daylight_at: Place | None = None


NO_TASK_LIMITS = TaskLimits()


class PortCalls(NamedTuple):
    """They are spread evenly over each year, and begin as the vessel's shift ends."""

    days: tuple[int, ...] = ()
    """Of the year, from 0."""
    leaves_at_hour: float = 0
    away_hours: float = 0

    def away(self, day_start_hour: int) -> np.ndarray:
        """[half hour of a year whose days begin at that hour]"""
        hour = (self.leaves_at_hour - day_start_hour) % HOURS_PER_DAY or HOURS_PER_DAY
        firsts = np.array(self.days, int)[:, None] * SLOTS_PER_DAY + round(2 * hour)
        away = np.zeros(DAYS_PER_YEAR * SLOTS_PER_DAY, bool)
        away.put(firsts + np.arange(_slots(self.away_hours)), True, mode="wrap")
        return away


@dataclass(frozen=True, eq=False)
class Pool:
    """The technicians of the `crews` section. Without one, the pool is empty."""

    given: Crews
    crews: list[int]
    """By month."""

    @property
    def is_planned(self) -> bool:
        """Whether dispatch is planned, as opposed to half-hourly."""
        return self.given.dispatch == "planned"

    @property
    def takes_most_work(self) -> bool:
        return self.is_planned and self.given.craft_choice == "most_work"

    @property
    def shift(self) -> Shift:
        return Shift(self.given.shift_start_hour, self.given.shift_hours)

    @property
    def technicians(self) -> np.ndarray:
        """By month."""
        return np.array(self.crews) * self.given.size

    @property
    def day_wage(self) -> float:
        """Of one place, with those who are ashore from it."""
        turn = self.given.rotation
        wages = 1 + turn.off_days / turn.on_days if turn else 1
        return wages * self.given.cost_per_technician_year / DAYS_PER_YEAR

    @property
    def cost_per_technician_day(self) -> float:
        """With the pay for any hours of the shift beyond those that one wage covers."""
        return self.day_wage * self.given.wages_per_day(self.given.shift_hours)

    @property
    def cost_per_out_of_hours_slot(self) -> float:
        paid_slots = 2 * min(self.given.shift_hours, PAID_HOURS_PER_DAY)
        return self.given.out_of_hours_pay_factor * self.day_wage / paid_slots


@dataclass(frozen=True, eq=False)
class Transport:
    """The road, the helicopter or a type of vessel. Limits and costs are for each craft."""

    index: int
    key: str
    given: Craft
    limits: Limits
    shift: Shift
    passage_hours: float
    """One way, between its base and the farm."""
    stays_at_farm: bool
    """It makes that passage only for its port calls and charters."""
    port_calls: PortCalls
    transfer_minutes: float
    returns_daily: bool
    """It makes one planned trip a day, and leaves each team at one job."""
    seats: int | None
    """The most technicians that it can have at work. None is no limit."""
    teams: int | None
    """The most teams that it can have at work. None is no limit."""
    has_own_crew: bool
    crew_day_rate: float
    """The wages of its own crew, over all of its shifts."""
    counts: list[int]
    """By month, closed months included."""
    is_open: list[bool]
    day_rates: list[float]
    charter: Charter | None
    mother: "Transport | None" = None
    """The vessel that carries it."""
    is_shared: bool = False
    transit_days: int = 0
    """From one place to another, if farms share it. A daughter craft has its mother's."""
    task: TaskLimits = NO_TASK_LIMITS
    """Only a *way* has any: a copy of a transport, for the work that has these limits."""

    @property
    def travel_hours(self) -> float:
        """One way, on each trip to work."""
        return 0 if self.stays_at_farm else self.passage_hours

    @property
    def is_far_from_base(self) -> bool:
        """Too far to go home and change its technicians in the course of a 24-hour day."""
        return self.travel_hours > _LONGEST_COMMUTE_HOURS

    @property
    def booked_days(self) -> int:
        """In a year, without being asked for."""
        return self.hire.days * len(self.hire.start_dates) if self.hire else DAYS_PER_YEAR

    @property
    def hire(self) -> Charter | None:
        """The charter under which it comes, its own or its mother's."""
        return (self.mother or self).charter

    @property
    def name(self) -> str:
        return self.key.removeprefix("vessels.")

    @property
    def open_counts(self) -> np.ndarray:
        """By month, with 0 in those in which it is closed."""
        has_mother = self.mother.open_counts > 0 if self.mother else True
        return np.multiply(self.counts, self.is_open) * has_mother

    @property
    def mobilisation_cost(self) -> float:
        if self.charter is None:
            return self.given.mobilisation_cost or 0
        # A charter that is extended ends with its work, so the passage home is extra hire.
        extra_days = self.charter_passage_hours * bool(self.charter.extend_for) / HOURS_PER_DAY
        return self.charter.mobilisation_cost + extra_days * (
            fmean(self.day_rates) + self.crew_day_rate
        )

    @property
    def charter_passage_hours(self) -> float:
        """That it sails at each end of a charter."""
        vessel = self.mother or self
        return vessel.passage_hours if vessel.stays_at_farm and vessel.charter else 0

    @property
    def charter_passage_slots(self) -> tuple[int, int]:
        """Of a charter's first days and of its last, in which no work is done."""
        out = _slots(self.charter_passage_hours)
        return out, 0 if self.hire and self.hire.extend_for else out

    @property
    def hired_share(self) -> np.ndarray:
        """By month: the share of the days on which it can be on hire."""
        charter = self.hire
        if charter is None or charter.on_request or charter.extend_for:
            return np.ones(12)
        hired = np.zeros(DAYS_PER_YEAR)
        for date in charter.start_dates:
            hired[(date.day_of_year + np.arange(charter.days)) % DAYS_PER_YEAR] = 1
        return np.bincount(MONTH_OF_DAY, hired) / DAYS_IN_MONTH

    @property
    def longest_hire_hours(self) -> float:
        """The longest that it stays for a job. An extended charter has no such limit."""
        if self.hire is None or self.hire.extend_for:
            return math.inf
        return max(self.hire.days * HOURS_PER_DAY - 2 * self.charter_passage_hours, 0)

    @property
    def one_way_hours(self) -> float:
        """From the start of a trip to the start of work."""
        return self.travel_hours + self.transfer_minutes / 60

    @property
    def travel_slots(self) -> int:
        """Out and back."""
        return _both_ways_slots(60.0 * self.travel_hours)

    @property
    def transfer_slots(self) -> int:
        """To set a team down and to fetch it. On a daily trip it is rounded with the travel."""
        if self.returns_daily:
            both = _both_ways_slots(60.0 * self.travel_hours + self.transfer_minutes)
            return both - self.travel_slots
        return max(_both_ways_slots(self.transfer_minutes), int(self.transfer_minutes > 0))

    @property
    def flight_cost(self) -> float:
        """Of one return flight, and 0 for all but a helicopter."""
        per_hour = self.given.cost_per_flight_hour if isinstance(self.given, Helicopter) else 0
        return 2 * self.travel_hours * per_hour

    def teams_of(self, technicians: int) -> float:
        """How many teams of this size one craft can have at work."""
        by_seats = math.inf if self.seats is None else self.seats // technicians
        return min(by_seats, math.inf if self.teams is None else self.teams)


@dataclass(frozen=True, eq=False)
class Towing:
    """A port to which some job tows turbines."""

    given: Port
    tug: Transport
    quay_shift: Shift
    sail_slots: int
    """One way, with nothing in tow."""
    to_port_slots: int
    """With the unmooring."""
    to_farm_slots: int
    """With the reconnecting."""


def resolve_pool(scenario: Scenario) -> Pool:
    crews = scenario.crews or _NO_CREWS
    return Pool(crews, scenario.by_month(crews.count))


def resolve_transports(scenario: Scenario, pool: Pool, seat: Seat) -> dict[str, Transport]:
    """By key, in the kernels' order. In a portfolio, the hub's vessels come first."""
    crews = pool.given
    crafts: dict[str, Craft] = {
        NO_TRANSPORT: Vessel(round_the_clock=True),
        ROAD: Craft(travel_hours=crews.travel_hours),
        HELICOPTER: scenario.helicopter or Craft(count=0),
        **{f"vessels.{name}": Vessel(count=0) for name in seat.hub_vessels},
        **{f"vessels.{name}": vessel for name, vessel in scenario.vessels.items()},
    }

    works = [job.work for _, job in scenario.jobs() if job.work and job.work.at_port]
    tugs = {f"vessels.{name}" for work in works for name in work.vessels}

    def resolved(index: int, key: str, craft: Craft) -> Transport:
        own_crew = craft.crew if isinstance(craft, Vessel) else None
        shift, crew_day_rate = Shift(*craft.shift(crews)), 0.0
        if own_crew:
            wage = own_crew.cost_per_technician_day
            wages = own_crew.technicians * (pool.day_wage if wage is None else wage)
            crew_day_rate = wages * crews.wages_per_day(shift.hours)
        transfer = (
            crews.transfer_minutes if craft.transfer_minutes is None else craft.transfer_minutes
        )
        passage_hours = craft.passage_hours(scenario.farm.distance_km)
        vessel = craft if isinstance(craft, Vessel) else Vessel()
        stays = pool.is_planned and bool(vessel.stays_at_farm or vessel.carried_by)
        return Transport(
            index=index,
            key=key,
            given=craft,
            limits=Limits.of(craft),
            shift=shift,
            passage_hours=passage_hours,
            stays_at_farm=stays and key not in tugs,
            port_calls=_port_calls(vessel.port_call, shift, passage_hours),
            transfer_minutes=transfer if pool.is_planned else 0,
            returns_daily=key != ROAD and craft.returns_daily(crews),
            seats=craft.places,
            teams=None if key in (NO_TRANSPORT, ROAD) else _most_teams(craft, pool),
            has_own_crew=own_crew is not None,
            crew_day_rate=crew_day_rate,
            counts=scenario.by_month(craft.count),
            is_open=[month not in craft.closed_months for month in range(1, 13)],
            day_rates=craft.day_rates(scenario),
            charter=vessel.charter,
            is_shared=key in seat.shared,
            transit_days=(vessel.transit_days or 0) * (key in seat.shared and seat.places > 1),
        )

    transports = {key: resolved(at, key, craft) for at, (key, craft) in enumerate(crafts.items())}
    for name, vessel in scenario.vessels.items():
        if vessel.carried_by:
            key, mother = f"vessels.{name}", transports[f"vessels.{vessel.carried_by}"]
            transports[key] = replace(
                transports[key],
                mother=mother,
                port_calls=mother.port_calls,
                transit_days=mother.transit_days,
            )
    return transports


def _port_calls(call: PortCall | None, shift: Shift, passage_hours: float) -> PortCalls:
    if call is None:
        return PortCalls()
    count, first = round(DAYS_PER_YEAR / call.every_days), (call.first_day or call.every_days) - 1
    days = tuple((first + n * DAYS_PER_YEAR // count) % DAYS_PER_YEAR for n in range(count))
    return PortCalls(days, sum(shift), 2 * passage_hours + call.hours)


def resolve_towing(port: Port, tug: Transport, pool: Pool) -> Towing:
    quay = Craft(shift_start_hour=port.shift_start_hour, shift_hours=port.shift_hours)
    tows = (port.tow_hours + each for each in (port.unmoor_hours, port.reconnect_hours))
    slots = map(_slots, (tug.passage_hours, *tows))
    return Towing(port, tug, Shift(*quay.shift(pool.given)), *slots)


def _most_teams(craft: Craft, pool: Pool) -> int | None:
    if pool.is_planned and craft.teams:
        return craft.teams
    if craft.places is None:
        return 1
    return USUAL_TEAMS if craft.returns_daily(pool.given) else None


def _slots(hours: float) -> int:
    return math.floor(2 * hours + 0.5)


def _both_ways_slots(one_way_minutes: float) -> int:
    return math.floor(one_way_minutes / 15 + 0.5)
