"""Which vessels are on hire, when chartered ones are called and kept, and what they cost."""

import math
from dataclasses import dataclass
from statistics import fmean

from tests.reference.access import hours_of, stays_at_farm
from tests.reference.clock import DAY
from tests.reference.jobs import ASSET_REPAIR
from tests.reference.offshore import Logbook, half_hours

HELICOPTER = object()


@dataclass
class Hire:
    """The latest charter of one type of vessel."""

    first_day: int = 0
    takes_jobs_until: int = 0
    end_day: int = 0
    vessels: int = 0


def wages_in_a_day(crews, hours):
    return 1 + max(0, hours - 12) * crews.out_of_hours_pay_factor / 12


def own_crew_cost(crews, craft):
    if (crew := getattr(craft, "crew", None)) is None:
        return 0
    wage = crew.cost_per_technician_day
    if wage is None:
        wage = crews.cost_per_technician_year / 365
    return crew.technicians * wage * wages_in_a_day(crews, hours_of(crews, craft)[1])


class Fleet:
    def __init__(self, scenario, ledger, of_others=()):
        """It neither hires nor pays the craft `of_others`."""
        self.scenario, self.ledger, self.calendar = scenario, ledger, ledger.calendar
        self.is_planned = scenario.crews.dispatch == "planned"
        self.crafts = dict(scenario.vessels)
        if scenario.helicopter:
            self.crafts[HELICOPTER] = scenario.helicopter
        self.own = {name: each for name, each in self.crafts.items() if name not in of_others}
        self.hires = {name: Hire() for name, each in scenario.vessels.items() if each.charter}
        self.logbook = Logbook(scenario, ledger, self.crafts)
        self.out_until = {}
        """By type of tug: when the last of them is back in port."""
        self.to_mobilise = {}
        if scenario.start:
            self._take_over(scenario.start)

    def _own_hires(self):
        return [(name, hire) for name, hire in self.hires.items() if name in self.own]

    def _take_over(self, start):
        calendar = self.calendar
        for name, _ in self._own_hires():
            charter = self.crafts[name].charter
            dates = [(date.month, date.day) for date in charter.start_dates]
            for day in range(max(1 - charter.days, -365), 0):
                if (calendar.date_of(day).month, calendar.date_of(day).day) in dates:
                    end, vessels = day + charter.days, self.would_come(name, day)
                    self.hires[name] = Hire(day, end, end, vessels) if vessels else Hire()
        for booking in (each for each in start.charters if each.vessel in self.own):
            name, first = booking.vessel, calendar.day_of(booking.first_day)
            end = first + (booking.days or self.crafts[name].charter.days)
            end = calendar.day_of(booking.last_day) + 1 if booking.last_day else end
            self.hires[name] = Hire(first, end, end, booking.count or self.would_come(name, first))
            if not booking.mobilisation_paid:
                self.to_mobilise[name] = first

    def choices(self, work):
        names = [work.vessel] if isinstance(work.vessel, str) else work.vessel or []
        if work.helicopter == "first":
            return [HELICOPTER, *names]
        if work.helicopter == "when_full":
            return [*names, HELICOPTER]
        return names if self.is_planned else names[:1]

    def mother_of(self, name):
        """Itself, unless it is carried."""
        return getattr(self.crafts.get(name), "carried_by", None) or name

    def station_of(self, name):
        """The teams that have the same station are served by the same craft."""
        return name

    def on_passage(self, name, half_hour):
        """A chartered vessel that stays at the farm sails out in its first hours, and home in its
        last. `half_hour` counts from the start of today."""
        vessel, hire = self.crafts.get(name := self.mother_of(name)), self.hires.get(name)
        if not (hire and stays_at_farm(self.scenario.crews, vessel)):
            return False
        now, passage = 48 * self.day + half_hour, half_hours(vessel.travel_hours)
        sails_home = not vessel.charter.extend_for and now >= 48 * hire.end_day - passage
        return passage > 0 and (now < 48 * hire.first_day + passage or sails_home)

    def mobilisation_cost(self, name):
        """Of one vessel. After an extension its passage home is paid as well."""
        vessel, crews = self.crafts[name], self.scenario.crews
        cost = vessel.charter.mobilisation_cost
        if (
            vessel.charter.extend_for
            and stays_at_farm(crews, vessel)
            and name not in self.logbook.tugs
        ):
            rate = fmean(self.scenario.by_month(vessel.day_rate)) + own_crew_cost(crews, vessel)
            cost += rate * vessel.travel_hours / 24
        return cost

    def start_day(self, day):
        self.day, self.used_today = day, set()
        self.logbook.teams_today.clear()
        today = (self.calendar.month_of(day), self.calendar.date_of(day).day)
        for name in (name for name, first in self.to_mobilise.items() if first == day):
            self._mobilise(name)
        for name, craft in self.own.items():
            if name not in self.hires and craft.mobilisation_cost:
                yesterday = self.would_come(name, day - 1) if day or self.scenario.start else 0
                joining = max(0, self.would_come(name, day) - yesterday)
                self.ledger.pay("mobilisation", joining * craft.mobilisation_cost)
        for name, hire in self._own_hires():
            charter = self.crafts[name].charter
            if today not in [(date.month, date.day) for date in charter.start_dates]:
                continue
            if day < hire.end_day:
                hire.end_day = hire.takes_jobs_until = day + charter.days
            else:
                self._call(name, day)

    def count(self, name):
        """Of those that are at the farm."""
        return self.hired(name)

    def hired(self, name):
        """Of those that can sail this month, when they are on hire."""
        if self.mother_of(name) != name and not self.hired(self.mother_of(name)):
            return 0
        if name in self.hires and self._is_open(name, self.day):
            return self.hires[name].vessels
        return self.would_come(name, self.day)

    def on_hire(self, name, day, has_started):
        if (hire := self.hires.get(self.mother_of(name))) is None:
            return True
        return hire.first_day <= day < (hire.end_day if has_started else hire.takes_jobs_until)

    def end_day(self, jobs, share_lost):
        self.pay()
        self.settle(*self.requests(jobs), share_lost)

    def requests(self, jobs):
        """The vessels that are asked to stay, and by vessel the jobs that ask for it to come."""
        staying, asking = set(), {name: [] for name in self.hires}
        for job in jobs:
            if job.spec.work and not job.in_batch and job.wants_vessel_to:
                self._ask(job, staying, asking)
        return staying, asking

    def settle(self, staying, asking, share_lost):
        for name, hire in self._own_hires():
            charter = self.crafts[name].charter
            if (days_out := math.ceil(self.out_until.get(name, 0) / DAY)) > hire.end_day:
                hire.end_day = days_out
                if charter.extend_for == "all_jobs":
                    hire.takes_jobs_until = days_out
            elif name in staying:
                hire.end_day += 1
                hire.takes_jobs_until += charter.extend_for == "all_jobs"
            if not asking[name] or hire.end_day > self.day + 1:
                continue
            if charter.downtime_threshold:
                is_due = share_lost > charter.downtime_threshold - 1e-9
            else:
                is_due = len(asking[name]) >= charter.request_threshold
            if is_due or any(job.priority == ASSET_REPAIR or job.call for job in asking[name]):
                self._call(name, self.day + 1 + charter.mobilisation_days)

    def pay(self):
        ledger, month = self.ledger, self.calendar.month_of(self.day)
        for name, craft in self.own.items():
            if self.on_hire(name, self.day, has_started=True) and (count := self.count(name)):
                ledger.pay("vessel_hire", count * self.scenario.by_month(craft.day_rate)[month - 1])
                ledger.pay("staff", count * own_crew_cost(self.scenario.crews, craft))
                ledger.count[name, "days_on_hire"] += 1
                self.logbook.day_of_hire(name, count)
                ledger.count[name, "vessel_days"] += count
                ledger.count[name, "days_used"] += name in self.used_today

    def _ask(self, job, staying, asking):
        tomorrow, calls = self.day + 1, not job.defect or job.spec.calls_vessel
        for name in self.choices(job.spec.work):
            charter = getattr(self.crafts[name], "charter", None)
            if charter and self._keeps(job, name):
                staying.add(name)
                return
            if self.on_hire(name, tomorrow, job.has_started) and self.count(name):
                return
            if charter and not charter.start_dates:
                arrival = tomorrow + charter.mobilisation_days
                if self.would_come(name, arrival):
                    if self.is_ready(job, arrival) and "come" in job.wants_vessel_to and calls:
                        asking[name].append(job)
                    return

    def _keeps(self, job, name):
        extend_for, tomorrow = self.crafts[name].charter.extend_for, self.day + 1
        return (
            (extend_for == "all_jobs" or (extend_for == "started_jobs" and job.has_started))
            and self.hires[name].end_day == tomorrow
            and self._is_open(name, tomorrow)
            and self.is_ready(job, tomorrow)
        )

    def is_ready(self, job, day):
        return (
            not (self.is_planned and job.part_wait_ends > day * DAY)
            and (job.claim is None or job.store.will_fill_by(job.claim, day))
            and job.is_in_season(self.calendar.month_of(day))
        )

    def _is_open(self, name, day):
        return self.calendar.month_of(day) not in self.crafts[name].closed_months

    def would_come(self, name, day):
        counts = self.scenario.by_month(self.crafts[name].count)
        return counts[self.calendar.month_of(day) - 1] if self._is_open(name, day) else 0

    def _call(self, name, first_day):
        charter = self.crafts[name].charter
        if vessels := self.would_come(name, first_day):
            end_day = first_day + charter.days
            self.hires[name] = Hire(first_day, end_day, end_day, vessels)
            self._mobilise(name)

    def _mobilise(self, name):
        vessels = self.hires[name].vessels
        self.ledger.count[name, "charters"] += 1
        self.ledger.pay("mobilisation", vessels * self.mobilisation_cost(name))
        self.logbook.charter(name, vessels)
