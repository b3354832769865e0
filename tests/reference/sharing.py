"""One farm's dispatch, when some of its crews, craft and berths are the hub's."""

from collections import Counter
from dataclasses import replace

from tests.reference.clock import DAY
from tests.reference.fleet import HELICOPTER, Fleet
from tests.reference.hub import key_of
from tests.reference.planning import Planned, place_in_plan
from tests.reference.port import Towing


class SharingFleet(Fleet):
    def __init__(self, farm):
        self.farm, self.hub = farm, farm.hub
        names = (*farm.scenario.vessels, HELICOPTER)
        self.shared = [name for name in names if farm.shares(key_of(name))]
        super().__init__(farm.scenario, farm.ledger, of_others=self.shared)

    def start_day(self, day):
        self.read_hires()
        super().start_day(day)

    def read_hires(self):
        """The hub's, on the farm's own calendar."""
        for name in self.hires.keys() & self.shared:
            hire, days = self.hub.hires[name], ("first_day", "takes_jobs_until", "end_day")
            shifted = {each: getattr(hire, each) - self.farm.first_day for each in days}
            self.hires[name] = replace(hire, **shifted)

    def _place_of(self, name):
        roaming = self.hub.roaming.get(self.mother_of(name)) if name in self.shared else None
        return roaming and roaming.places[self.farm.place]

    def station_of(self, name):
        return name, self._place_of(name) if name in self.shared else self

    def count(self, name):
        if (place := self._place_of(name)) is None:
            return self.hired(name)
        return self.hired(name) * place.there // max(self.hired(self.mother_of(name)), 1)

    def end_day(self, jobs, share_lost):
        self.pay()
        staying, asking = self.requests(jobs)
        self.settle(staying, asking, share_lost)
        for name in self.shared:
            self.hub.fleets[name].used_today |= self.used_today
            self.hub.staying |= staying & {name}
            self.hub.asking[name] += asking.get(name, [])
        for job in jobs:
            if job.spec.work and not job.in_batch and job.wants_vessel_to:
                listed = {self.mother_of(name) for name in self.choices(job.spec.work)}
                for name in filter(self._place_of, listed):
                    self._want(job, name)

    def _want(self, job, name):
        place, vessel, farm = self._place_of(name), self.crafts[name], self.farm
        if not self.is_ready(job, self.day + 1 + (not place.there) * vessel.transit_days):
            return
        opened = job.opened + farm.first_day * DAY
        came_for_it = place.has and opened // DAY <= place.last_arrival
        extends = vessel.charter and vessel.charter.extend_for == "started_jobs"
        work = job.spec.work
        must_end = job.has_started and (work.unbroken or work.stays_stopped or extends)
        priority = place_in_plan(job)[-2:]
        place.claims.append((not must_end, priority, not came_for_it, opened, farm.luck))


class SharingPlanned(Planned):
    def __init__(self, farm):
        self.farm, self.hub = farm, farm.hub
        super().__init__(farm.site, farm.ledger, SharingFleet(farm))
        self.half_hours_used = Counter()
        """By craft: those for which teams had it."""

    def start_day(self, day, weather_year):
        super().start_day(day, weather_year)
        hub, fleet = self.hub, self.fleet
        self.teams, self.transfers = hub.teams, hub.transfers
        fleet.logbook.teams_today = hub.teams_today
        if self.farm.shares("crews"):
            self.technicians_out = hub.technicians_out

    def pay_wages(self, technicians, night_seats):
        if self.farm.shares("crews"):
            technicians, night_seats = 0, self.night_seats_of(self.fleet.own)
        super().pay_wages(technicians, night_seats)

    def book_half_hour(self, carrier, *details):
        self.half_hours_used[carrier] += 1
        super().book_half_hour(carrier, *details)

    def _aboard(self, carrier, half_hour):
        """A boat makes one trip a day, though the weather gives it other hours at each farm."""
        return super()._aboard(carrier, "all day" if self.way_of(carrier).daily else half_hour)

    def _send(self, job, carrier, timetable, away, at_work):
        aboard = list(self._aboard(carrier, away[0]))
        super()._send(job, carrier, timetable, away, at_work)
        if self.way_of(carrier).daily:
            self._aboard(carrier, away[0])[:] = [*aboard, self.team_of(job.spec.work, carrier)[0]]


class SharingTowing(SharingPlanned, Towing):
    def __init__(self, farm):
        super().__init__(farm)
        self.minutes_late, self.shares_tugs = farm.first_day * DAY, self.tug in self.fleet.shared
        if farm.shares("port"):
            self.hub.towing.append(self)

    def plan(self, job, now):
        self.jobs = self.farm.jobs
        super().plan(job, now)
        call, is_free = job.call, self.hub.port_payer is None and self in self.hub.towing
        if is_free and call and any(call.arrives <= time < call.leaves for time in self.times):
            self.hub.port_payer = self

    def _pay_rent(self, is_in_use):
        if not self.farm.shares("port"):
            super()._pay_rent(is_in_use)
        elif self.hub.port_payer is self:
            self.ledger.pay("port", self.port.fee_per_day_in_use)

    def _berths_free_at(self):
        farms = self.hub.towing if self.farm.shares("port") else [self]
        return [c.leaves + f.minutes_late - self.minutes_late for f in farms for c in f.calls]

    def _tugs_home_at(self):
        if not self.shares_tugs:
            return self.tugs_home
        return [time - self.minutes_late for time in self.hub.tugs_home]

    def _log_tow(self, tow):
        super()._log_tow(tow)
        if self.shares_tugs:
            self.hub.tugs_home.append(self.tugs_home[-1] + self.minutes_late)
