"""What all lifetimes share: the weather years, and the power, rates and access that follow."""

import math
from functools import cached_property

import numpy as np

from mcmcs._inputs.rate_draws import read_rate_draws
from mcmcs._inputs.weather.needs import Needs
from mcmcs._inputs.weather.years import load_weather
from tests.reference.access import Way, first_hour_of_day
from tests.reference.clock import Calendar
from tests.reference.network import copies_of
from tests.reference.offshore import at_port_calls, is_dark, with_travel_hours
from tests.reference.start import campaigns


class Site:
    def __init__(self, scenario):
        self.scenario = scenario = with_travel_hours(scenario)
        crafts = [each for each in (*scenario.vessels.values(), scenario.helicopter) if each]
        by_period = "a limit" if any(each.max_wave_height_by_period for each in crafts) else ""
        in_fog = "a limit" if any(each.min_visibility_km for each in crafts) else ""
        needs = Needs(by_period, by_period, in_fog)
        weather = load_weather(scenario.weather, scenario.turbine.hub_height_m, needs)
        wind, waves = weather.wind_m_per_s, weather.wave_height_m
        self.calendar_rates = self._rates(wind)
        self.start_hour = hour = first_hour_of_day(scenario)
        self.calendar, self.weather_years = Calendar(scenario), len(wind)
        wind, waves, *more = (
            self._as_simulated(name, getattr(weather, name))
            for name in ("wind_m_per_s", "wave_height_m", "wave_period_s", "visibility_km")
        )
        self.wind, self.waves = wind, waves
        self.power_mw = [
            [power_kw(scenario.turbine, speed) / 1000 for speed in year] for year in wind.tolist()
        ]
        self.mean_power_mw = np.mean(self.power_mw[: self.weather_years])
        self.rates = self._rates(wind)
        """[name][weather year][day]: the rate per year, or the wind factor of a life."""
        self.draws = read_rate_draws(scenario.rate_draws) if scenario.rate_draws else None

        self.ways, self.helicopter_way = {}, None
        if crews := scenario.crews:
            self.ways[None] = Way(crews, None, hour, wind, waves)
            for name, vessel in scenario.vessels.items():
                self.ways[name] = Way(crews, vessel, hour, wind, waves, *more)
            if scenario.helicopter:
                self.helicopter_way = Way(crews, scenario.helicopter, hour, wind, waves, *more)
            for name, vessel in scenario.vessels.items():
                mother = scenario.vessels.get(vessel.carried_by, vessel)
                if mother.port_call:
                    away = {
                        (n - 48 * self.calendar.offset) % (365 * 48)
                        for n in at_port_calls(crews, mother, hour)
                    }
                    self.ways[name] = self.ways[name].without(away)
        self._narrowed = {}
        outages = {name: each.planned_outage for name, each in scenario.assets.items()}
        self.services = scenario.services | {name: each for name, each in outages.items() if each}
        self.campaigns = {
            name: campaigns(scenario, self.calendar, name, each)
            for name, each in self.services.items()
        }

    def _as_simulated(self, name, series):
        """Years from the first day. Those that begin with the forecast follow the plain ones."""
        if series is None:
            return None
        first, hour, start = 24 * self.calendar.offset, self.start_hour, self.scenario.start
        following = [*series[1:], series[0]]
        years = [[*a[first:], *b[:first]] for a, b in zip(series, following, strict=True)]
        if forecast := start and start.forecast:
            told = [v for v in getattr(forecast, name, ()) for _ in range(forecast.step_hours)]
            years += [told + year[len(told) :] for year in years]
        return np.array([year[hour:] + year[:hour] for year in years])

    def way_for(self, work, way):
        """Within the work's own limits."""
        limit, by_day = work.max_wind_m_per_s, work.daylight_only
        if limit is None and not by_day:
            return way
        if (way, limit, by_day) not in self._narrowed:
            first = 48 * self.calendar.offset + 2 * self.start_hour
            clock = range(first, first + 365 * 48)
            dark = [by_day and is_dark(self.scenario.weather, n) for n in clock]
            windy = np.repeat(self.wind, 2, axis=1) > (math.inf if limit is None else limit)
            self._narrowed[way, limit, by_day] = way.within((windy | dark).tolist())
        return self._narrowed[way, limit, by_day]

    def _rates(self, wind):
        self.daily_wind = wind.reshape(len(wind), 365, 24).mean(axis=2)
        return {
            name: self._each_day(mode.life.wind_factor if mode.life else mode.rate_per_year)
            for name, mode in self.scenario.failure_modes().items()
        }

    @cached_property
    def age_factors(self):
        """By component and year of the run."""
        farm, first = self.scenario.farm, self.calendar.age_years + 1

        def in_year(section, year):
            steps = {0: 1} | section.rate_factor_from_year
            return steps[max(first for first in steps if first <= year)]

        return {
            name: [
                in_year(farm, year) * in_year(mode, year)
                for year in range(first, first + self.calendar.years)
            ]
            for name, mode in self.scenario.failure_modes().items()
        }

    def rates_of_lifetime(self, number):
        if self.draws is None:
            return self.rates
        curves = self.draws.rate_per_year[number % len(self.draws.rate_per_year)]
        return self.rates | {
            name: self._read_curve(self.draws.wind_m_per_s, curve).tolist()
            for name, curve in zip(self.draws.components, curves, strict=True)
        }

    def downtime_factor(self, number, name):
        draws = self.draws
        if draws is None or draws.downtime_factor is None or name not in draws.components:
            return 1
        factors = draws.downtime_factor[number % len(draws.downtime_factor)]
        return factors[draws.components.index(name)]

    def draw_weather_year(self, year, rng):
        replay = self.scenario.weather.sampling == "replay"
        return year % self.weather_years if replay else rng.randrange(self.weather_years)

    def draw_yearly_factor(self, number, rng):
        if self.draws is None or self.draws.yearly_rate_cv is None:
            return 1
        cv = self.draws.yearly_rate_cv[number % len(self.draws.yearly_rate_cv)]
        variance = math.log(1 + cv**2)
        return min(rng.lognormvariate(-variance / 2, math.sqrt(variance)), 100)

    def expected_failures(self, name):
        """Of the whole farm, in each month from January."""
        scenario = self.scenario
        units = scenario.farm.turbines
        for key, asset in scenario.assets.items():
            if name in asset.components:
                units = asset.units * sum(factor for _, factor in copies_of(scenario, key))
        life = scenario.failure_modes()[name].life
        per_day = np.mean(self.calendar_rates[name], axis=0) / (
            mean_life_days(life) if life else 365
        )
        per_day *= np.mean(self.age_factors[name])
        per_day += self.serial_failures(name) / self.calendar.days
        return [
            units
            * sum(
                per_day[day]
                for day in range(365)
                if self.calendar.month_of(day - self.calendar.offset) == month
            )
            for month in range(1, 13)
        ]

    def serial_failures(self, name):
        """Expected of one turbine in the run, were it never cured."""
        if (defect := self.scenario.failure_modes()[name].serial_defect) is None:
            return 0
        days = range(365 * (defect.years[0] - 1), 365 * defect.years[1])
        within = sum(0 <= day - 365 * self.calendar.age_years < self.calendar.days for day in days)
        return defect.chance * defect.share * within / len(days)

    def _each_day(self, rate):
        if hasattr(rate, "wind_edges_m_per_s"):
            return [[in_wind_bin(rate, wind) for wind in year] for year in self.daily_wind.tolist()]
        if hasattr(rate, "wind_m_per_s"):
            return self._read_curve(rate.wind_m_per_s, rate.values).tolist()
        return np.full(self.daily_wind.shape, rate).tolist()

    def _read_curve(self, winds, values):
        step = np.floor(self.daily_wind * 10)
        read_at = np.empty_like(self.daily_wind)
        for each in np.unique(step):
            read_at[step == each] = self.daily_wind[step == each].mean()
        return np.interp(read_at, winds, values)


def in_wind_bin(table, wind):
    return table.values[sum(wind >= edge for edge in table.wind_edges_m_per_s)]


def mean_life_days(life):
    return life.scale_days * math.gamma(1 + 1 / life.shape)


def power_kw(turbine, wind):
    if curve := turbine.power_curve:
        gross = float(np.interp(wind, curve.wind_m_per_s, curve.power_kw, left=0, right=0))
    elif not turbine.cut_in_m_per_s <= wind <= turbine.cut_out_m_per_s:
        gross = 0
    elif wind >= turbine.rated_m_per_s:
        gross = turbine.rated_power_kw
    elif turbine.swept_area_m2:
        in_the_wind = turbine.air_density_kg_per_m3 * turbine.swept_area_m2 * wind**3 / 2000
        gross = min(turbine.power_coefficient * in_the_wind, turbine.rated_power_kw)
    else:
        gross = turbine.rated_power_kw * (wind / turbine.rated_m_per_s) ** 3
    return gross * (1 - turbine.loss_fraction)
