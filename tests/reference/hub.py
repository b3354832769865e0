"""What the farms of a portfolio share. Each resource has a ledger, to be split by use."""

from collections import Counter, defaultdict

from tests.reference.clock import DAY
from tests.reference.depot import Depot
from tests.reference.fleet import HELICOPTER, Fleet
from tests.reference.ledger import Ledger
from tests.reference.logistics import Logistics
from tests.reference.roaming import Roaming
from tests.reference.store import Workshop


def key_of(craft):
    return "helicopter" if craft is HELICOPTER else f"vessels.{craft}"


class Hub:
    def __init__(self, site, members, rng):
        self.site, self.scenario, self.rng = site, site.scenario, rng
        scenario, self.ledgers, self.weather_years = site.scenario, {}, {}
        self.shared = {key for member in members for key in member.shared}
        workshop = Workshop(scenario.spares)
        self.depots = {
            part: Depot(site, part, rule, self._ledger(f"spares.{part}"), rng, workshop)
            for part, rule in scenario.stock_rules().items()
        }
        self.fleets = self._fleets(members)
        self.roaming = {
            name: Roaming(name, self.fleets[name])
            for name, vessel in scenario.vessels.items()
            if vessel.transit_days and len({member.place for member in members}) > 1
        }
        self.crews = self._crews(members) if "crews" in self.shared else None
        if "port" in self.shared:
            self._ledger("port")
        self.towing = []
        """The dispatchers of the open farms that share the port."""
        self.tugs_home = []

    def _ledger(self, key):
        self.ledgers[key] = Ledger(self.scenario, self.site.calendar)
        return self.ledgers[key]

    def _fleets(self, members):
        """One for each craft. Their hires are common, since a daughter needs her mother's."""
        names = [*self.scenario.vessels, *[HELICOPTER] * ("helicopter" in self.shared)]
        works = [job.work for each in members for _, job in each.scenario.jobs() if job.work]
        fleets, self.hires = {}, {}
        for name in names:
            others = [each for each in names if each != name]
            fleet = fleets[name] = Fleet(self.scenario, self._ledger(key_of(name)), others)
            fleet.logbook.tugs = {tug for work in works if work.at_port for tug in work.vessels}
            self.hires |= {name: fleet.hires[name]} if name in fleet.hires else {}
            fleet.hires = self.hires
        return fleets

    def _crews(self, members):
        ledger = self._ledger("crews")
        crews = Logistics(self.site, ledger, Fleet(self.scenario, ledger, of_others=self.fleets))
        sharing = [each.scenario for each in members if "crews" in each.shared]
        crews.works = [job.work for each in sharing for _, job in each.jobs() if job.work]
        return crews

    def weather_year(self, year):
        if year not in self.weather_years:
            self.weather_years[year] = self.site.draw_weather_year(year, self.rng)
        return self.weather_years[year]

    def start_day(self, day):
        self.day = day
        for ledger in self.ledgers.values():
            ledger.year, ledger.month = day // 365, self.site.calendar.month_number(day)
        for depot in self.depots.values():
            if day == 0 and self.scenario.start:
                depot.take_over()
            depot.start_day(day)
        for each in (*self.fleets.values(), *self.roaming.values()):
            each.start_day(day)
        if self.crews:
            self.crews.start_day(day, weather_year=None)
        self.technicians_out, self.teams = [0] * 48, defaultdict(list)
        self.transfers, self.teams_today = Counter(), Counter()
        self.staying, self.asking = set(), defaultdict(list)
        self.tugs_home = [time for time in self.tugs_home if time > day * DAY]
        self.port_payer = None
        """The first to have a turbine at the quay today."""

    def end_day(self, share_lost):
        for depot in self.depots.values():
            depot.end_day()
        if self.crews:
            self.crews.pay_wages(self.crews.technicians, self.crews.night_seats)
        if "port" in self.shared:
            self.ledgers["port"].pay("port", self.scenario.port.fee_per_year / 365)
        for name, fleet in self.fleets.items():
            fleet.pay()
            if name in fleet.logbook.tugs:
                fleet.out_until[name] = max(self.tugs_home, default=0)
        for fleet in self.fleets.values():
            fleet.settle(self.staying, self.asking, share_lost)

    def close(self):
        for depot in self.depots.values():
            depot.close()
