"""Planned dispatch: each job gets a timetable for the day, which says what it does and why."""

import math
from collections import Counter, defaultdict
from copy import copy
from itertools import count

from tests.reference.access import seats_of, trip_hours
from tests.reference.clock import DAY, HALF_HOUR
from tests.reference.fleet import HELICOPTER
from tests.reference.logistics import Logistics


def place_in_plan(job):
    work = job.spec.work
    keeps_team = bool(work and job.has_started and (work.unbroken or work.stays_stopped))
    priority = work.priority if work else 0
    role = (job.priority, not job.defect)
    return job.in_batch, not job.call, not (keeps_team or job.call), -priority, role


def teams_at_once(site, carrier):
    scenario = site.scenario
    if carrier is None:
        return math.inf
    by_air = carrier is HELICOPTER
    craft = scenario.helicopter if by_air else scenario.vessels[carrier]
    if seats_of(craft) is None:
        return craft.teams or 1
    sizes = [1000]
    for _, job in scenario.jobs():
        if work := job.work:
            names = [work.vessel] if isinstance(work.vessel, str) else work.vessel or []
            if work.helicopter if by_air else carrier in names:
                sizes.append(work.technicians or scenario.crews.size)
    way = site.helicopter_way if by_air else site.ways[carrier]
    return min(seats_of(craft) // min(sizes), craft.teams or (4 if way.daily else math.inf))


class Planned(Logistics):
    def __init__(self, site, ledger, fleet=None):
        super().__init__(site, ledger, fleet)
        self.most_teams = {each: teams_at_once(site, each) for each in (None, *self.fleet.crafts)}
        self.shortest_stint = max(1, round(2 * self.crews.shortest_stint_hours))

    def start_day(self, day, weather_year):
        super().start_day(day, weather_year)
        self.timetables = {}
        self.technicians_out = [0] * 48
        self.teams = defaultdict(list)
        """By station and half hour: the sizes of the teams that it is serving."""
        self.transfers = Counter()

    def share_out(self, jobs, now):
        for job in jobs:
            if job.spec.work is None:
                continue
            if job.in_batch:
                job.cause = "batch"
                continue
            self.plan(job, now)
            job.cause = self.timetables[job][now % DAY // HALF_HOUR]
            job.progressing = job.cause == "work"

    def plan(self, job, now):
        if job not in self.timetables:
            self.timetables[job] = self._plan(job, now)

    def finishes_today(self, job, now):
        if job.spec.work is None:
            return not job.held_by(now) and now + job.minutes_left <= (self.day + 1) * DAY
        to_come = self.timetables.get(job, [])[now % DAY // HALF_HOUR :]
        return to_come.count("work") * HALF_HOUR == job.minutes_left

    def _plan(self, job, now):
        times = range(self.day * DAY, (self.day + 1) * DAY, HALF_HOUR)
        held = [job.held_by(time) if time >= now else "not open" for time in times]
        ready = [job.is_in_season(self.month) and not cause for cause in held]
        work, fleet = job.spec.work, self.fleet
        at_hand = [
            name
            for name in fleet.choices(work) or [None]
            if name is None
            or (fleet.count(name) and fleet.on_hire(name, self.day, job.has_started))
        ]
        carriers = list(at_hand)
        can_fly = work.helicopter is True and fleet.count(HELICOPTER)
        if can_fly and not any(self._is_worth_sailing(job, name) for name in at_hand):
            carriers.append(HELICOPTER)

        if self.crews.craft_choice == "most_work":
            merits = {
                carrier: (found.count("work"), found[::-1].index("work"))
                for carrier in at_hand + [HELICOPTER] * bool(can_fly)
                if "work" in (found := self._rehearse(job, carrier, ready))
            }
            carriers = [max(merits, key=merits.get)] if merits else carriers

        timetable = ["mobilisation"] * 48
        for carrier in carriers:
            found = self._attempt(job, carrier, ready)
            if "work" in found or (at_hand and carrier == at_hand[0]):
                timetable = found
            if "work" in found:
                break
        return [cause or otherwise for cause, otherwise in zip(held, timetable, strict=True)]

    def _attempt(self, job, carrier, ready):
        attempt = self._join_trip if self.way_of(carrier).daily else self._move_on
        return attempt(job, carrier, ready)

    def _rehearse(self, job, carrier, ready):
        """On a copy of the day's plan, with nothing booked."""
        trial = copy(self)
        trial.technicians_out, trial.transfers = copy(self.technicians_out), copy(self.transfers)
        trial.teams = defaultdict(list, {key: list(own) for key, own in self.teams.items()})
        trial.book_half_hour = trial.book_visit_by_air = trial._log = lambda *_: None
        return trial._attempt(job, carrier, ready)

    def _way(self, job, carrier):
        """Today's causes and windows for this job, and whether each half hour is too rough."""
        way = self.site.way_for(job.spec.work, self.way_of(carrier))
        closed_by, left = self._today(way.closed_by), self._today(way.window_left)
        for n in range(48):
            if self.fleet.on_passage(carrier, n):
                closed_by[n], left[n] = "travel" if way.working[n] else "off_shift", 0
        if left[47] and self.fleet.on_passage(carrier, 47 + min(left[47], 10**6)):
            left[47] = next(n for n in count(1) if self.fleet.on_passage(carrier, 47 + n))
        return way, closed_by, left

    def _today(self, table):
        first = self.day % 365 * 48
        return table[self.weather_year][first : first + 48]

    def _transfer_minutes(self, carrier):
        own = getattr(self.fleet.crafts.get(carrier), "transfer_minutes", None)
        return self.crews.transfer_minutes if own is None else own

    def _journey(self, carrier, transfers):
        """Half hours out and back, for a team that is set down as the n-th of its craft."""
        travel_minutes = 60 * self.fleet.crafts[carrier].travel_hours
        one_way = travel_minutes + transfers * self._transfer_minutes(carrier)
        return math.floor(2 * one_way / HALF_HOUR + 0.5)

    def _half_hours_to_move(self, carrier):
        minutes = 2 * self._transfer_minutes(carrier)
        return max(1, math.floor(minutes / HALF_HOUR + 0.5)) if minutes else 0

    def _useful_stint(self, job, left):
        return left if job.spec.work.unbroken else min(left, self.shortest_stint)

    def _is_worth_sailing(self, job, vessel):
        way, closed_by, window_left = self._way(job, vessel)
        if way.daily:
            room = closed_by.count(None) + closed_by.count("travel") - self._journey(vessel, 1)
        else:
            tomorrow = max(0, window_left[-1] - 1)
            room = closed_by.count(None) + tomorrow - self._half_hours_to_move(vessel)
        whole = job.minutes_left // HALF_HOUR
        return room >= (whole if job.spec.work.unbroken else self.shortest_stint)

    def _idle_day(self, way, closed_by):
        """The causes if no team comes, and the cause of a window that is too short."""
        rough = self._today(way.too_rough)
        is_fair = not any(a and b for a, b in zip(rough, way.working, strict=False))
        too_short = "off_shift" if is_fair and not all(way.working[:48]) else "weather"
        return [cause or "crew" for cause in closed_by], too_short

    def _aboard(self, carrier, half_hour):
        return self.teams[self.fleet.station_of(carrier), half_hour]

    def _has_room(self, job, carrier, half_hour):
        team, from_crews = self.team_of(job.spec.work, carrier)
        if self.technicians_out[half_hour] + from_crews > self.technicians:
            return False
        if carrier is None:
            return True
        craft, aboard = self.fleet.count(carrier), self._aboard(carrier, half_hour)
        seats = seats_of(self.fleet.crafts[carrier]) or math.inf
        has_seats = team <= seats and sum(aboard) + team <= craft * seats
        return has_seats and len(aboard) < craft * self.most_teams[carrier]

    def _send(self, job, carrier, timetable, away, at_work):
        team, from_crews = self.team_of(job.spec.work, carrier)
        if carrier is HELICOPTER:
            self.book_visit_by_air()
        self._log(carrier, away, at_work)
        for half_hour in away:
            self.technicians_out[half_hour] += from_crews
            self._aboard(carrier, half_hour).append(team)
            if timetable[half_hour] != "weather":
                timetable[half_hour] = "work" if half_hour in at_work else "travel"
            self.book_half_hour(carrier, from_crews, half_hour, half_hour in at_work)

    def _log(self, carrier, away, at_work):
        if carrier is None:
            return
        logbook, way, crafts = self.fleet.logbook, self.way_of(carrier), self.fleet.count(carrier)
        craft, on_site = self.fleet.crafts[carrier], self._today(way.closed_by).count(None) / 2
        sailing = 2 * (getattr(craft, "nightly_passage_hours", 0) or trip_hours(self.crews, craft))
        goes_on = not way.daily and self._half_hours_to_move(carrier) and away[0] in at_work
        logbook.write(carrier, transfers=not goes_on)
        station = self.fleet.station_of(carrier)
        logbook.teams_today[station] += 1
        if carrier is HELICOPTER:
            logbook.write(carrier, 2 * sailing)
        elif way.daily and logbook.teams_today[station] <= crafts:
            logbook.write(carrier, sailing, on_site)
        elif not (way.daily or logbook.lies_at_farm(carrier)) and logbook.teams_today[station] == 1:
            logbook.write(carrier, crafts * sailing, crafts * on_site)

    def _join_trip(self, job, carrier, ready):
        way, closed_by, _ = self._way(job, carrier)
        timetable, too_short = self._idle_day(way, closed_by)
        of_boat = self._today(way.whole_trips.closed_by)
        trip = [n for n, cause in enumerate(of_boat) if cause in (None, "travel")]
        left = job.minutes_left // HALF_HOUR
        room = closed_by.count(None) + closed_by.count("travel") - self._journey(carrier, 1)
        if room < self._useful_stint(job, left):
            return [too_short if cause in ("crew", "travel") else cause for cause in timetable]
        if ready[trip[0]] and all(self._has_room(job, carrier, n) for n in trip):
            ahead_on_its_craft = len(self._aboard(carrier, trip[0])) // self.fleet.count(carrier)
            journey = self._journey(carrier, ahead_on_its_craft + 1)
            on_turbine = trip[math.ceil(journey / 2) : max(0, len(trip) - journey // 2)]
            on_turbine = [n for n in on_turbine if closed_by[n] is None][:room]
            if len(on_turbine) >= self._useful_stint(job, left):
                self._send(job, carrier, timetable, trip, on_turbine[:left])
        return timetable

    def _move_on(self, job, carrier, ready):
        way, closed_by, window_left = self._way(job, carrier)
        timetable, too_short = self._idle_day(way, closed_by)
        usable = [
            ready[n] and window_left[n] and self._has_room(job, carrier, n) for n in range(48)
        ]
        at_once = math.inf if carrier is None else self.fleet.count(carrier)
        left, start, station = job.minutes_left // HALF_HOUR, 0, self.fleet.station_of(carrier)
        while left and start < 48:
            end = next((n for n in range(start, 48) if not usable[n]), 48)
            if end == start:
                start += 1
                continue
            is_there = start == 0 and job.worked_until == self.day * DAY
            work_from = start + (0 if is_there else self._half_hours_to_move(carrier))
            least = 1 if is_there and not job.spec.work.unbroken else self._useful_stint(job, left)
            tomorrow = window_left[47] - 1 if end == 48 else 0
            if work_from >= end or end + tomorrow - work_from < least:
                if end == 48 or not window_left[end]:
                    timetable[start:end] = [too_short] * (end - start)
                start = end
            elif any(self.transfers[station, n] >= at_once for n in range(start, work_from)):
                start += 1
            else:
                end = min(end, work_from + left)
                self.transfers.update((station, n) for n in range(start, work_from))
                self._send(job, carrier, timetable, range(start, end), range(work_from, end))
                left, start = left - (end - work_from), end
        return timetable
