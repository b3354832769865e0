"""Tow-to-port, as part of the day's plan."""

import math
from dataclasses import dataclass

from tests.reference.access import in_shift
from tests.reference.clock import DAY, HALF_HOUR, HOUR, NEVER, YEAR
from tests.reference.planning import Planned


@dataclass(eq=False)
class Call:
    """One turbine's trip to port and back."""

    sets_out: int
    unmoored: int
    arrives: int
    leaves: float = NEVER


def rounded_minutes(hours):
    return math.floor(hours * 2 + 0.5) * HALF_HOUR


class Towing(Planned):
    def __init__(self, site, ledger, fleet=None):
        super().__init__(site, ledger, fleet)
        self.port = port = site.scenario.port
        works = [job.work for _, job in site.scenario.jobs() if job.work and job.work.at_port]
        self.tug = self.fleet.choices(works[0])[0]
        self.sail = rounded_minutes(site.scenario.vessels[self.tug].travel_hours)
        self.tow_in = rounded_minutes(port.unmoor_hours + port.tow_hours)
        self.tow_out = rounded_minutes(port.tow_hours + port.reconnect_hours)
        self.quay_shift = [in_shift(self.crews, port, site.start_hour, n) for n in range(48)]
        self.calls, self.tugs_home = [], []

    def take_over(self, job):
        """Its turbine lies at the quay as the first day begins."""
        job.call, job.ends_with_call, job.unit.back_at = Call(0, 0, 0), True, NEVER
        self.calls.append(job.call)

    def start_day(self, day, weather_year):
        super().start_day(day, weather_year)
        self.times = range(day * DAY, (day + 1) * DAY, HALF_HOUR)
        self.calls = [call for call in self.calls if call.leaves > day * DAY]
        self.tugs_home = [time for time in self.tugs_home if time > day * DAY]

    def share_out(self, jobs, now):
        self.jobs = jobs
        super().share_out(jobs, now)
        for job in jobs:
            job.is_unmoored = job.call is not None and now >= job.call.unmoored

    def end_day(self, jobs, share_lost):
        port, ledger = self.port, self.ledger
        half_hours = [sum(c.arrives <= time < c.leaves for time in self.times) for c in self.calls]
        ledger.count["berth_half_hours"] += sum(half_hours)
        self._pay_rent(is_in_use=any(half_hours))
        ledger.pay("port", sum(map(bool, half_hours)) * port.fee_per_berth_day)
        self.fleet.out_until[self.tug] = max(self.tugs_home, default=0)
        super().end_day(jobs, share_lost)

    def _pay_rent(self, is_in_use):
        rent = self.port.fee_per_year / 365 + is_in_use * self.port.fee_per_day_in_use
        self.ledger.pay("port", rent)

    def _berths_free_at(self):
        """Those that are taken."""
        return [call.leaves for call in self.calls]

    def _tugs_home_at(self):
        return self.tugs_home

    def _plan(self, job, now):
        if job.call:
            timetable = self._go_on_with_call(job)
        elif job.ends_with_call:
            job.wants_vessel_to = ()
            timetable = ["tow"] * 48
        elif job.spec.work.at_port:
            timetable = self._start_call(job, now)
        else:
            timetable = super()._plan(job, now)
            is_gone = job.unit is not None and job.unit.back_at == NEVER
            job.wants_vessel_to = () if is_gone else ("stay", "come")
        if job.unit is not None:
            self._note_work(job.unit, timetable)
        return timetable

    def _note_work(self, unit, timetable):
        for time, cause in zip(self.times, timetable, strict=True):
            if cause == "work":
                unit.busy_until = max(unit.busy_until, time + HALF_HOUR)

    def _start_call(self, job, now):
        turbine, berths, timetable = job.unit, self.port.berths, []
        is_full = self._berths_free_at().count(NEVER) >= berths
        job.wants_vessel_to = () if is_full or turbine.back_at == NEVER else ("stay", "come")
        for time in self.times:
            cause = "not open" if time < now else job.held_by(time)
            if not cause and sum(free > time for free in self._berths_free_at()) >= berths:
                cause = "berth"
            cause = cause or self._keeps_tugs_in(job, time, self.sail, self.tow_in)
            if not cause and (
                turbine.back_at > self.times[0] or turbine.busy_until > time + self.sail
            ):
                cause = "weather"
            if not cause:
                break
            timetable.append(cause)
        else:
            return timetable
        job.call = Call(time, time + self.sail, time + self.sail + self.tow_in)
        job.ends_with_call, job.worked_until, turbine.back_at = True, now, NEVER
        self.calls.append(job.call)
        self.tugs_home.append(job.call.arrives)
        self._log_tow(self.tow_in)
        self.ledger.count["port_calls"] += 1
        self.ledger.pay("port", self.port.fee_per_call)
        return timetable + self._day_of_call(job, may_leave=False)[len(timetable) :]

    def _log_tow(self, tow):
        self.fleet.logbook.write(self.tug, self.port.tugs_per_tow * (self.sail + tow) / HOUR)

    def _go_on_with_call(self, job):
        if job.call.leaves == NEVER:
            for other in self.jobs:
                fits = other.unit is job.unit and other is not job and other.spec.work
                held = other.held_by(self.times[0]) not in (None, "tow")
                if fits and not held and other.is_in_season(self.month):
                    job.minutes_left += other.minutes_left
                    other.minutes_left, other.ends_with_call = 0, True
        return self._day_of_call(job, may_leave=True)

    def _day_of_call(self, job, may_leave):
        call, left, timetable = job.call, job.minutes_left, []
        for half_hour, time in enumerate(self.times):
            if time < call.unmoored:
                cause = "travel"
            elif time < call.arrives or time >= call.leaves:
                cause = "tow"
            elif left:
                cause = "work" if self.quay_shift[half_hour] else "off_shift"
                left -= HALF_HOUR * (cause == "work")
            elif (cause := self._keeps_tugs_in(job, time, 0, self.tow_out)) or not may_leave:
                cause = cause or "weather"
            else:
                cause, call.leaves, job.unit.back_at = "tow", time, time + self.tow_out
                self.tugs_home.append(job.unit.back_at + self.sail)
                self._log_tow(self.tow_out)
            if cause in ("travel", "tow") and call.sets_out <= time < job.unit.back_at:
                self.fleet.used_today.add(self.tug)
            timetable.append(cause)
        hours = timetable.count("work") * HALF_HOUR / HOUR
        self.ledger.pay("port", hours * self.port.cost_per_work_hour)
        job.wants_vessel_to = ("stay", "come")[: 0 if call.leaves < NEVER else 1 if left else 2]
        return timetable

    def _keeps_tugs_in(self, job, time, until_tow, tow):
        """Why they cannot leave port at that time, if they cannot."""
        fleet, way = self.fleet, self.site.ways[self.tug]
        hired = fleet.count(self.tug) * fleet.on_hire(self.tug, self.day, job.has_started)
        out = sum(home > time for home in self._tugs_home_at())
        if (out + 1) * self.port.tugs_per_tow > hired:
            return "mobilisation"
        if not way.working[time % DAY // HALF_HOUR]:
            return "off_shift"
        towing = range(time + until_tow, time + until_tow + tow, HALF_HOUR)
        if any(way.too_rough[self.weather_year][t % YEAR // HALF_HOUR] for t in towing):
            return "weather"
        days = range(time // DAY, (time + self.sail + tow - 1) // DAY + 1)
        closed = fleet.crafts[self.tug].closed_months
        return (
            "weather" if any(self.site.calendar.month_of(day) in closed for day in days) else None
        )
