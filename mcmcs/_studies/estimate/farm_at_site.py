"""What every estimate starts from, and the waits that several of them share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR
from mcmcs._scenario.plant import Waits
from mcmcs._studies.estimate.climate import Climate, Period, route_of
from mcmcs._studies.estimate.delays import mean_longest_hours
from mcmcs._studies.estimate.formulas.counting import campaign_cycle, charter_cycle
from mcmcs._studies.estimate.formulas.policies import batch_cycle_days
from mcmcs._studies.estimate.frequencies import daily_hours, daily_mean_of, daily_rates
from mcmcs._system import Campaign, Repair, System, Transport
from mcmcs._system.durations import mean_hours


@dataclass(frozen=True)
class FarmAtSite:
    system: System
    climate: Climate
    shares: Mapping[str, float] = field(default_factory=dict)
    """By key: its part of the standing cost of what it shares with other farms."""

    @property
    def turbines(self) -> int:
        return self.system.turbines

    @property
    def life_hours(self) -> float:
        return self.system.years * HOURS_PER_YEAR

    @property
    def gross_mwh_per_turbine_year(self) -> float:
        return self.climate.year.mean_kw * HOURS_PER_YEAR / 1000

    @property
    def technicians(self) -> float:
        return daily_mean_of(self.system.pool.technicians)

    @property
    def visited(self) -> list[Repair]:
        return [repair for repair in self.system.repairs if repair.needs_visit]

    def rate_in(self, repair: Repair, period: Period | None = None) -> float:
        """Failures of one copy per running year, in a season or else over the whole year."""
        return float(self._daily_rates[repair][:, (period or self.climate.year).days].mean())

    def hours_in(self, repair: Repair, period: Period | None = None) -> float:
        """The mean hands-on hours, or `downtime_hours`, of those failures."""
        days = (period or self.climate.year).days
        rates, hours = self._daily_rates[repair][:, days], daily_hours(self.system, repair)[:, days]
        return float(np.average(hours, weights=rates if rates.any() else None))

    def rounds_per_year(self, campaign: Campaign) -> float:
        return len(campaign.due_months) / self.system.years

    def served_by(self, vessel: Transport) -> list[Repair]:
        return [r for r in self.system.repairs if r.work and vessel in r.work.vessels[:1]]

    @cached_property
    def batch_wait_hours(self) -> float:
        per_day = sum(map(self.rate_in, self.visited)) / DAYS_PER_YEAR
        if (policy := self.system.scenario.maintenance) is None or per_day == 0:
            return 0.0
        size = policy.batch_size
        return float(batch_cycle_days(self.turbines, per_day)[1][size - 1]) / size * HOURS_PER_DAY

    @cached_property
    def charter_waits_hours(self) -> dict[Transport | None, float]:
        """The mean wait for each chartered vessel."""
        per_year = {each.name: each.exposure * self.rate_in(each) for each in self.system.repairs}
        chartered = (vessel for vessel in self.system.vessels if vessel.charter)
        return {each: self.charter_cycle(each, per_year)[1] * HOURS_PER_DAY for each in chartered}

    def lead_hours(self, repair: Repair, *, with_charter: bool = True) -> float:
        """From the failure until the job is ready for the crews and the weather."""
        waits, vessel = repair.waits or Waits(), route_of(self.system, repair).vessel
        charter = self.charter_waits_hours.get(vessel, 0.0) * with_charter
        batch = self.batch_wait_hours * repair.needs_visit
        drawn = mean_longest_hours([waits.part_hours, waits.vessel_hours])
        return max(drawn + mean_hours(waits.weather_hours), batch + charter)

    def charter_cycle(
        self, vessel: Transport, per_year: Mapping[str, float]
    ) -> tuple[float, float]:
        """Charters per day and the mean wait in days, given the farm's failures in a year."""
        charter, served = vessel.charter, self.served_by(vessel)
        assert charter is not None
        if not charter.on_request:
            return campaign_cycle([date.day_of_year for date in charter.start_dates], charter.days)
        per_day = sum(per_year[repair.name] for repair in served) / DAYS_PER_YEAR
        threshold = 1 if all(r.calls_vessel_alone for r in served) else charter.request_threshold
        return charter_cycle(per_day, threshold, charter.mobilisation_days, charter.days)

    @cached_property
    def _daily_rates(self) -> dict[Repair, np.ndarray]:
        return {each: daily_rates(self.system, each.given) for each in self.system.repairs}
