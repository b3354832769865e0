"""Where the craft of a shared vessel with `transit_days` are, and where they go next."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from tests.reference.access import makes_daily_trips, seats_of


@dataclass(eq=False)
class Place:
    there: int = 0
    coming: int = 0
    last_arrival: int = -1
    """The day on which a craft last came, or on which those that are coming will."""
    claims: list = field(default_factory=list)
    """Of the jobs that want the vessel tomorrow. The lowest is the best."""
    last_wanted: int = -1

    @property
    def has(self):
        return self.there + self.coming


class Roaming:
    def __init__(self, name, fleet):
        """`fleet` hires it."""
        self.name, self.fleet, self.vessel = name, fleet, fleet.crafts[name]
        self.places, self.hire = defaultdict(Place), None
        crews, vessel = fleet.scenario.crews, self.vessel
        teams = vessel.teams or 1
        if seats := seats_of(vessel):
            most = vessel.teams or (4 if makes_daily_trips(crews, vessel) else math.inf)
            teams = min(seats // crews.size, most)
        self.jobs_per_craft = max(teams, 1)

    def start_day(self, day):
        fleet, places = self.fleet, self.places.values()
        hired = fleet.hired(self.name) * fleet.on_hire(self.name, day, has_started=True)
        is_same_hire, self.hire = (
            fleet.hires.get(self.name) is self.hire,
            fleet.hires.get(self.name),
        )
        for place in places:
            if not (hired and is_same_hire):
                place.there = place.coming = 0
            if place.last_arrival <= day:
                place.there, place.coming = place.has, 0
        while sum(place.has for place in places) > hired:
            place = max(places, key=lambda place: (place.has, -place.last_arrival))
            place.coming -= not place.there
            place.there -= bool(place.there)
        while self._give_out_one(day, has_new=sum(place.has for place in places) < hired):
            pass
        for place in places:
            place.last_wanted, place.claims = day - 1 if place.claims else place.last_wanted, []

    def _spare(self, place):
        return place.has - math.ceil(len(place.claims) / self.jobs_per_craft)

    def _give_out_one(self, day, has_new):
        arrival = day + self.vessel.transit_days
        in_need = [
            place
            for place in self.places.values()
            if self._spare(place) < 0 and (not place.coming or place.last_arrival == arrival)
        ]
        if not in_need:
            return False
        taker = min(in_need, key=lambda place: (place.has, min(place.claims)))
        if has_new:
            taker.there += 1
            taker.last_arrival = max(taker.last_arrival, day) if taker.coming else day
            return True
        if giver := self._giver(taker):
            giver.there -= 1
            taker.coming, taker.last_arrival = taker.coming + 1, arrival
            self.fleet.ledger.count["vessel_moves"] += 1
            self.fleet.ledger.pay("transit", self.vessel.transit_cost or 0)
        return giver is not None

    def _giver(self, taker):
        others = [place for place in self.places.values() if place.there and place is not taker]
        if idle := [place for place in others if self._spare(place) > 0]:
            return max(idle, key=lambda p: (self._spare(p), not p.claims, -p.last_wanted))
        if rich := [place for place in others if place.has >= taker.has + 2]:
            return max(rich, key=lambda place: (place.has, min(place.claims)))
        worse = [p for p in others if not taker.has and min(p.claims) > min(taker.claims)]
        return max(worse, key=lambda place: min(place.claims), default=None)
