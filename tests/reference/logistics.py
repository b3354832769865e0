"""The crews and their pay, and half-hourly dispatch: who works on what in each half hour."""

from tests.reference.access import in_shift, seats_of
from tests.reference.clock import DAY, HALF_HOUR, YEAR
from tests.reference.fleet import HELICOPTER, Fleet, wages_in_a_day


class Logistics:
    """What both rules of dispatch need."""

    def __init__(self, site, ledger, fleet=None):
        self.site, self.scenario, self.ledger = site, site.scenario, ledger
        self.crews, self.fleet = site.scenario.crews, fleet or Fleet(site.scenario, ledger)
        self.works = [job.work for _, job in self.scenario.jobs() if job.work]
        self.in_shift = [in_shift(self.crews, None, site.start_hour, n) for n in range(48)]

    def start_day(self, day, weather_year):
        self.day, self.weather_year, self.month = (
            day,
            weather_year,
            self.site.calendar.month_of(day),
        )
        self.technicians = (
            self.scenario.by_month(self.crews.count)[self.month - 1] * self.crews.size
        )
        self.fleet.start_day(day)
        if day == 0 or self.site.calendar.is_first_of_month(day):
            self.night_seats = self.night_seats_of(self.fleet.crafts)

    def night_seats_of(self, names):
        return [self._night_seats(names, half_hour) for half_hour in range(48)]

    def _night_seats(self, names, half_hour):
        """Of the craft on permanent hire that could take the crews out then."""
        seats, fleet = 0, self.fleet
        works = [work for work in self.works if not work.at_port]
        for name, craft in ((name, fleet.crafts[name]) for name in names):
            served = [w for w in works if name in (*fleet.choices(w), w.helicopter and HELICOPTER)]
            is_out = in_shift(self.crews, craft, self.site.start_hour, half_hour)
            if (
                served
                and is_out
                and fleet.mother_of(name) not in fleet.hires
                and not getattr(craft, "crew", None)
            ):
                teams = (craft.teams or 1) if fleet.is_planned else 1
                team = max(work.technicians or self.crews.size for work in served)
                seats += fleet.hired(name) * (craft.seats or teams * team)
        return 0 if self.in_shift[half_hour] else seats

    def end_day(self, jobs, share_lost):
        self.pay_wages(self.technicians, self.night_seats)
        self.fleet.end_day(jobs, share_lost)

    def pay_wages(self, technicians, night_seats):
        crews = self.crews
        wages = technicians * wages_in_a_day(crews, crews.shift_hours)
        standing_by = [min(seats, self.technicians) for seats in night_seats]
        hours = sum(standing_by) / 2 - max(standing_by) * max(0, 12 - crews.shift_hours)
        wages += max(0, hours) * crews.out_of_hours_pay_factor / 12
        self.ledger.pay("staff", wages * crews.cost_per_technician_year / 365)
        self.ledger.count["technician_half_hours_on_shift"] += technicians * sum(self.in_shift)

    def way_of(self, carrier):
        return self.site.helicopter_way if carrier is HELICOPTER else self.site.ways[carrier]

    def team_of(self, work, carrier):
        """Its size, and how many of them come from the crews."""
        team = work.technicians or self.crews.size
        return team, 0 if getattr(self.fleet.crafts.get(carrier), "crew", None) else team

    def book_half_hour(self, carrier, technicians, half_hour_of_day, is_work):
        crews = self.crews
        self.fleet.used_today.add(carrier)
        if crews.out_of_hours_pay_factor and not self.in_shift[half_hour_of_day]:
            hourly = crews.cost_per_technician_year / 365 / min(12, crews.shift_hours)
            if not self.night_seats[half_hour_of_day]:
                self.ledger.pay("staff", technicians * crews.out_of_hours_pay_factor * hourly / 2)
        elif is_work:
            self.ledger.count["technician_half_hours_worked"] += technicians

    def book_visit_by_air(self):
        helicopter = self.scenario.helicopter
        self.ledger.count["helicopter_flights"] += 2
        flight_hours = 2 * 2 * helicopter.travel_hours
        self.ledger.pay("helicopter", flight_hours * helicopter.cost_per_flight_hour)


class HalfHourly(Logistics):
    def share_out(self, jobs, now):
        """Decide, for this half hour, which of the jobs with `work` get it and why others wait."""
        half_hour = now % YEAR // HALF_HOUR
        technicians, places_taken = self.technicians, {}
        for job in jobs:
            work = job.spec.work
            if work is None:
                continue
            job.progressing = False
            if not job.is_in_season(self.month):
                continue
            (vessel,) = self.fleet.choices(work) or [None]
            way = self.way_of(vessel)
            if held_by := job.held_by(now, self.fleet.on_hire(vessel, self.day, job.has_started)):
                job.cause = held_by
                continue
            job.cause = self._closed_by(way, job, half_hour)
            if job.cause is None:
                carrier, job.cause = vessel, "crew"
            elif self._can_fly(job, way, half_hour):
                carrier = HELICOPTER
            else:
                continue

            team, from_crews = self.team_of(work, carrier)
            if from_crews > technicians:
                continue
            if carrier is not None:
                seats = seats_of(self.fleet.crafts[carrier])
                taken = places_taken.get(carrier, 0) + (team if seats else 1)
                if taken > self.fleet.count(carrier) * (seats or 1):
                    continue
                places_taken[carrier] = taken
            technicians -= from_crews
            job.cause, job.progressing = "work", True
            self.book_half_hour(carrier, from_crews, half_hour % 48, is_work=True)
            if carrier is HELICOPTER:
                if job.flown_until != now or now % DAY == 0:
                    self.book_visit_by_air()
                job.flown_until = now + HALF_HOUR

    def _closed_by(self, way, job, half_hour):
        cause = way.closed_by[self.weather_year][half_hour]
        if cause is None and job.spec.work.unbroken:
            window_minutes = way.window_left[self.weather_year][half_hour] * HALF_HOUR
            return "weather" if window_minutes < job.minutes_left else None
        return cause

    def _can_fly(self, job, vessel_way, half_hour):
        return (
            job.spec.work.helicopter
            and vessel_way.too_rough[self.weather_year][half_hour]
            and self._closed_by(self.site.helicopter_way, job, half_hour) is None
        )
