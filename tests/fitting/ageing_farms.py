"""Farms that age, simulated plainly. A stop is (turbine, first day, last day, component)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mcmcs._inputs.logs.intervals import DAY, STRIDE, Intervals, seconds
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.logs.turbines import Fleet
from mcmcs._studies.fit.estimation.counts import Counts
from mcmcs._studies.fit.estimation.lives import estimate_lives
from mcmcs._studies.fit.estimation.trends import Months
from mcmcs._studies.fit.exposure.timeline import Timeline
from tests.fitting.farms import START, at, write


def small_base(turbines, **sections):
    return {
        "version": 2,
        "farm": {"turbines": turbines, "years": 20},
        "turbine": {"rated_power_kw": 3000},
        "weather": {"mean_wind_speed": 8, "synthetic_years": 2},
        "economics": {"price_per_mwh": 50},
        "components": {"yaw": {"rate_per_year": 1, "downtime_hours": 5}},
    } | sections


@dataclass(frozen=True)
class Farm:
    """Days count from `START`. The turbines were new `age_years` before the log began."""

    turbines: int
    log_years: float
    age_years: float = 0
    first_day: int = 0
    gap_days: tuple[int, int] = (0, 0)
    days_apart: int = 0

    @property
    def end_day(self):
        return self.first_day + round(365.25 * self.log_years)

    def new_day(self, turbine):
        return self.first_day - round(365 * self.age_years) + self.days_apart * turbine

    def logged(self, stops):
        return [
            stop
            for stop in stops
            if self.first_day <= stop[1] < self.end_day
            and not self.gap_days[0] <= stop[1] < self.gap_days[1]
        ]

    @property
    def keys(self):
        return {
            "events.first_day": str(at(self.first_day).date()),
            "events.last_day": str(at(self.end_day - 1).date()),
            "events.commissioned": str(at(self.new_day(0)).date()),
            "events.turbines": self.turbines,
            "events.site_stop_turbines": 0,
        }


def worn_stops(farm, rng, shape, scale_days, is_original=False, trips_per_year=0):
    """A gearbox ages while a trip has its turbine down, but cannot fail then."""
    stops = []
    for turbine in range(farm.turbines):
        new = farm.new_day(turbine)
        now = max(new, farm.first_day) if is_original else new
        while now < farm.end_day:
            hazard = ((now - new) / scale_days) ** shape + rng.exponential()
            worn = new + scale_days * hazard ** (1 / shape)
            trip = now + rng.exponential(365 / trips_per_year) if trips_per_year else np.inf
            now = min(worn, trip) + rng.exponential(5)
            stops.append((turbine, min(worn, trip), now, "gearbox" if worn < trip else "yaw"))
            new = now if worn < trip else new
    return farm.logged(stops)


def trending_stops(farm, rng, rate_per_year, slope, yearly_cv=0, seasons=0, component="yaw"):
    """Each calendar year has a gamma factor, and winter has `1 + seasons` times the rate."""
    days = np.arange(farm.first_day, farm.end_day)
    year = (START + pd.to_timedelta(days, "D")).year.to_numpy() - START.year
    factors = rng.gamma(yearly_cv**-2, yearly_cv**2, 50)[year] if yearly_cv else 1
    factors = factors * (1 + seasons * np.cos(2 * np.pi * days / 365.25))
    stops = []
    for turbine in range(farm.turbines):
        ages = (days - farm.new_day(turbine)) / 365.25
        found = rng.poisson(rate_per_year / 365 * factors * np.exp(slope * ages) * (ages >= 0))
        starts = np.repeat(days, found) + rng.random(found.sum())
        stops += [(turbine, day, day + 0.1, component) for day in starts]
    return stops


def log_of(path, stops):
    """A last day of None leaves the stop open."""
    rows = [
        f"T{turbine + 1:02},{at(first)},{'' if last is None else at(last)},{component}"
        for turbine, first, last, component in stops
    ]
    return write(path, "Turbine,Start,End,Component", *rows)


def _records(farm, stops):
    """What reading their log gives, without the time that reading takes."""
    fleet, turbines = Fleet(), np.arange(farm.turbines)
    for turbine in turbines:
        fleet.add("", f"T{turbine + 1:02}")

    def position(turbine, day):
        return turbine * STRIDE + seconds(START) + np.round(np.multiply(day, DAY)).astype(np.int64)

    turbine, first, last, component = map(np.array, zip(*sorted(stops), strict=True))
    failed_at, repaired_at = position(turbine, first), position(turbine, last)
    first_days = np.maximum(farm.first_day, farm.new_day(turbines))
    seen = Intervals.of(position(turbines, first_days), position(turbines, farm.end_day))
    seen -= Intervals.of(*(position(turbines, day) for day in farm.gap_days))
    running = seen - Intervals.of(failed_at, repaired_at)
    new_at = position(0, farm.new_day(turbines))
    number, names = pd.factorize(component, sort=True)
    nothing = np.zeros(0)
    counts = Counts(tuple(names), number, nothing, nothing, nothing, nothing, nothing)
    return Timeline(fleet, seen, seen, running, failed_at, repaired_at, new_at), counts


def months_of(farm, stops):
    return Months.of(*_records(farm, stops), has_wind=False)


def life_of(farm, stops, is_original=False):
    timeline, counts = _records(farm, stops)
    return estimate_lives(["gearbox"], counts, timeline, is_original, Remarks())["gearbox"]
