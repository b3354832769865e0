"""One lifetime of a portfolio: its farms go through each day together."""

from collections import defaultdict

from tests.reference import totals
from tests.reference.clock import DAY, HALF_HOUR, NEVER
from tests.reference.depot import SiteStore
from tests.reference.hub import Hub
from tests.reference.ledger import Ledger
from tests.reference.lifetime import Lifetime
from tests.reference.planning import Planned, place_in_plan
from tests.reference.port import Towing
from tests.reference.sharing import SharingPlanned, SharingTowing
from tests.reference.site import Site


class Sites:
    def __init__(self, portfolio):
        self.members, self.hub = portfolio.farms, Site(portfolio)
        self.farms = {name: Site(each.scenario) for name, each in portfolio.farms.items()}


class Farm(Lifetime):
    """Its days count from its own first."""

    def __init__(self, site, member, hub, number, rng):
        self.member, self.hub, self.place = member, hub, member.place
        self.first_day = 365 * member.first_year
        super().__init__(site, number, rng)
        self.step_minutes = HALF_HOUR

    def shares(self, key):
        return key in self.member.shared

    def next_event(self):
        """From the start of today."""
        times = [unit.next_failure for unit in self.units]
        times += [each.next_time for each in (*self.serial.values(), self.defects) if each]
        return min([NEVER, *times]) - self.day * DAY

    def close(self):
        if self.is_planned:
            self.logistics.fleet.read_hires()
        if self.logistics in self.hub.towing:
            self.hub.towing.remove(self.logistics)
        return super().close()

    def _new_ledger(self):
        return Ledger(self.scenario, self.calendar, self.member.first_year)

    def _new_stores(self):
        if not self.shares("spares"):
            return super()._new_stores()
        return {
            name: SiteStore(self.site, name, rule, self.ledger, self.rng, self.hub.depots[name])
            for name, rule in self.scenario.stock_rules().items()
        }

    def _new_logistics(self, dispatch):
        sharing = {Planned: SharingPlanned, Towing: SharingTowing}.get(dispatch)
        return sharing(self) if sharing else super()._new_logistics(dispatch)

    def _weather_year(self, year):
        return self.hub.weather_year(self.member.first_year + year)


class PortfolioLifetime:
    def __init__(self, sites, number, rng):
        self.sites, self.number, self.rng = sites, number, rng
        self.hub, self.farms = Hub(sites.hub, sites.members.values(), rng), {}

    def run(self):
        hub, sites, metrics = self.hub, self.sites, {}
        for day in range(sites.hub.calendar.days):
            for name, member in sites.members.items():
                if day == 365 * member.first_year:
                    self.farms[name] = Farm(sites.farms[name], member, hub, self.number, self.rng)
            farms = {name: farm for name, farm in self.farms.items() if name not in metrics}
            self._run_day(day, list(farms.values()))
            for name, farm in farms.items():
                if farm.day == farm.calendar.days - 1:
                    metrics[name] = farm.close()
        hub.close()
        return totals.metrics(hub, self.farms, metrics)

    def _run_day(self, day, farms):
        self.hub.start_day(day)
        for farm in farms:
            farm.luck = self.rng.random()
            farm.muster()
        farms.sort(key=lambda farm: farm.luck)
        for farm in farms:
            farm.open_jobs()
        self._plan_in_order(farms)
        for farm in farms:
            farm.plan()
        for farm in sorted(farms, key=Farm.next_event):
            farm.work()
        for farm in farms:
            farm.end_day()
        turbines = sum(len(farm.turbines) for farm in farms)
        lost = sum(farm.share_lost * len(farm.turbines) for farm in farms)
        self.hub.end_day(lost / max(turbines, 1))

    def _plan_in_order(self, farms):
        by_priority = defaultdict(lambda: defaultdict(list))
        for farm in (farm for farm in farms if farm.is_planned):
            for job in farm.jobs:
                if job.spec.work and not job.in_batch:
                    by_priority[place_in_plan(job)][farm].append(job)

        def age_of_oldest(item):
            return max(item[0].now - job.opened for job in item[1])

        for _, by_farm in sorted(by_priority.items()):
            for farm, jobs in sorted(by_farm.items(), key=age_of_oldest, reverse=True):
                for job in jobs:
                    farm.logistics.plan(job, farm.now)
