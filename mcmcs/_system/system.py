"""One farm and the way that it is run, as everything but the schema sees it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, Horizon
from mcmcs._inputs.rate_draws import RateDraws, read_rate_draws
from mcmcs._inputs.weather.access import Limits, needs_of
from mcmcs._inputs.weather.needs import Needs
from mcmcs._inputs.weather.years import WeatherYears, in_common_years, load_weather
from mcmcs._scenario.layout import Node
from mcmcs._scenario.plant import Life
from mcmcs._scenario.portfolio import mean_turbines, places_of
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.warranty import Warranty
from mcmcs._system.jobs import (
    Campaign,
    CrewWork,
    DefectJob,
    FalseAlarmJob,
    JobKind,
    PreventiveJob,
    Repair,
    RetrofitJob,
)
from mcmcs._system.plant import SharedAsset, starting_ages_days
from mcmcs._system.power import hourly_mwh
from mcmcs._system.rates import daily_wind_of, failures_by_month, rates_by_day
from mcmcs._system.seats import Seat
from mcmcs._system.start import (
    Delivery,
    Hire,
    ListedJob,
    deliveries,
    from_start,
    hires,
    open_jobs,
    stock_on_hand,
)
from mcmcs._system.store import Part, StockTerms, stock_levels
from mcmcs._system.transport import HELICOPTER, Pool, Towing, Transport
from mcmcs._system.windows import Windows, from_hour

FARM_ACCOUNT = "(farm)"


@dataclass(frozen=True, eq=False)
class System:
    """Each part keeps its section as `given`, for the values that mean just what they say.

    That of a portfolio is its hub's, and has the others as `farms`.
    """

    scenario: Scenario
    horizon: Horizon
    turbine_nodes: list[Node]
    """The layout's turbines in the order of their numbers, or none without a layout."""
    assets: list[SharedAsset]
    repairs: list[Repair]
    """The turbine's, and then the assets'."""
    campaigns: list[Campaign]
    retrofits: list[RetrofitJob]
    defect_jobs: list[DefectJob]
    """Of the components whose defects something looks for."""
    false_alarms: list[FalseAlarmJob]
    preventive_jobs: list[PreventiveJob]
    parts: dict[str, Part]
    pool: Pool
    transports: dict[str, Transport]
    ways: list[Transport]
    """The transports, and then each again for each set of limits that its tasks have."""
    towing: Towing | None
    day_start_hour: int
    """A simulated day begins at this hour, at which no daily trip is under way."""
    seat: Seat
    _farms: dict[str, "System"] = field(default_factory=dict)
    _weather: WeatherYears | None = None

    @property
    def is_portfolio(self) -> bool:
        return bool(self._farms)

    @property
    def listed_farms(self) -> list["System"]:
        """As `farms`, for what needs no weather."""
        return list(self._farms.values()) or [self]

    @cached_property
    def farms(self) -> list["System"]:
        """A single farm is a portfolio of one. A portfolio's weather is read for this."""
        if not self._farms:
            return [self]
        if self._weather:
            return list(self._farms.values())
        read: dict[tuple[object, ...], WeatherYears] = {}

        def weather_of(farm: System) -> WeatherYears:
            source = (farm.scenario.weather, farm.scenario.turbine.hub_height_m, farm.weather_needs)
            return read.get(source) or read.setdefault(source, farm.weather)

        return self.in_weather_of(weather_of).farms

    @property
    def members(self) -> list["System"]:
        """All that keep books: any hub, and then the farms."""
        return [self, *self.farms] if self._farms else [self]

    @property
    def place_names(self) -> list[str]:
        return places_of(self.scenario)

    def shares(self, key: str) -> bool:
        """Whether a farm has this resource from the hub."""
        return key in self.seat.shared and not self._farms

    def key_in_file(self, key: str) -> str:
        """A farm's dotted key as it stands in its portfolio's file, if it is the farm's own."""
        is_shared = any(
            f"{key}.".startswith(f"{each}.") for each in self.seat.shared if each != "spares"
        )
        return f"farms.{self.seat.name}.{key}" if self.seat.name and not is_shared else key

    @property
    def mean_turbines(self) -> float:
        """Times this, an amount per turbine-year is one per year."""
        return mean_turbines(self.scenario)

    @property
    def turbine_days(self) -> int:
        return sum(each.turbines * each.horizon.days for each in self.listed_farms)

    @property
    def turbines(self) -> int:
        return self.scenario.farm.turbines

    @property
    def years(self) -> int:
        """That the run has. The last may be only part of one."""
        return self.horizon.years

    @property
    def is_whole_life(self) -> bool:
        return self.scenario.start is None and self.scenario.farm.months is None

    @cached_property
    def kinds(self) -> list[JobKind]:
        """In the kernels' order."""
        on_defects = [*self.retrofits, *self.defect_jobs, *self.false_alarms]
        return [*self.repairs, *self.campaigns, *on_defects, *self.preventive_jobs]

    @cached_property
    def turbine_repairs(self) -> list[Repair]:
        return [repair for repair in self.repairs if repair.asset is None]

    @cached_property
    def lives(self) -> dict[Repair, Life]:
        """Of the components that age."""
        return {repair: repair.given.life for repair in self.repairs if repair.given.life}

    @cached_property
    def starting_ages_days(self) -> dict[Repair, list[float]]:
        """Of the same: one for each of the layout's turbines, or one for all."""
        of_farm = DAYS_PER_YEAR * self.horizon.years_before
        return {
            r: starting_ages_days(self.turbine_nodes, r.name, life.starting_age_days or of_farm)
            for r, life in self.lives.items()
        }

    @cached_property
    def open_jobs(self) -> list[ListedJob]:
        return open_jobs(self.scenario, self.repairs, self.campaigns)

    @cached_property
    def deliveries(self) -> list[Delivery]:
        return deliveries(self.scenario.start, self.horizon, self.stocked)

    @cached_property
    def hires(self) -> dict[Transport, Hire]:
        return hires(self.scenario.start, self.horizon, self.vessels)

    @cached_property
    def stock_on_hand(self) -> dict[str, int]:
        """Of a running farm on its first day, by stocked part."""
        most = self.stock_levels[:, 0, self.horizon.first_month_of_year].tolist()
        levels = dict(zip(self.stocked, most, strict=True))
        return stock_on_hand(self.scenario.start, self.stocked, levels, self.deliveries)

    @cached_property
    def stocked(self) -> dict[str, StockTerms]:
        """By part, in the order of the store's shelves."""
        return {name: part.stock for name, part in self.parts.items() if part.stock}

    @cached_property
    def users(self) -> dict[str, list[Repair]]:
        """The repairs that take each part, or whose defects do."""
        by_name = {repair.name: repair for repair in self.repairs}
        users = self.scenario.part_users().items()
        return {part: [by_name[name] for name in names] for part, names in users}

    @property
    def benches(self) -> int:
        """Of its workshop, or 0 if nothing queues for one."""
        spares, repairs = self.scenario.spares, any(s.turnaround for s in self.stocked.values())
        return (spares.workshop_benches or 0) if spares and repairs else 0

    def key_of_term(self, part: str, term: str) -> str:
        """The dotted key from which a stocked part has this term."""
        own = self.scenario.spares.parts.get(part) if self.scenario.spares else None
        return (
            f"spares.parts.{part}.{term}"
            if getattr(own, term, None) is not None
            else f"spares.{term}"
        )

    @cached_property
    def accounts(self) -> list[str]:
        """The repairs, the campaigns, the stocked parts that are no repair's own, and the farm.

        Before the last, a hub has one for each transport and for the port.
        """
        own = dict.fromkeys(kind.name for kind in self.kinds)
        shared_parts = [part for part in self.stocked if part not in own]
        of_hub = [*self.transports, "port"] if self._farms else []
        kinds = (*self.repairs, *self.campaigns)
        return [*(kind.name for kind in kinds), *shared_parts, *of_hub, FARM_ACCOUNT]

    @property
    def first_craft_account(self) -> int:
        """Of a hub."""
        return len(self.accounts) - 2 - len(self.transports)

    @cached_property
    def account_of(self) -> dict[str, int]:
        """By the name of a repair or a stocked part."""
        return {name: index for index, name in reversed(list(enumerate(self.accounts)))}

    @cached_property
    def part_accounts(self) -> np.ndarray:
        """By stocked part."""
        return np.array([self.account_of[part] for part in self.stocked], int)

    @property
    def vessels(self) -> list[Transport]:
        return [each for key, each in self.transports.items() if key.startswith("vessels.")]

    @property
    def helicopter(self) -> Transport | None:
        return self.transports[HELICOPTER] if self.scenario.helicopter else None

    @property
    def crafts(self) -> list[Transport]:
        """The vessels and the helicopter."""
        return self.vessels + ([self.helicopter] if self.helicopter else [])

    @property
    def keeps_logbook(self) -> bool:
        return any(craft.given.fuel for craft in self.crafts)

    @cached_property
    def paid_outside_shift(self) -> list[Transport]:
        """The craft that can take the crews' technicians out at hours that cost extra."""
        off_shift = ~self.pool.shift.slots(0) & bool(self.pool.given.out_of_hours_pay_factor)
        return [c for c in self.crafts if not c.has_own_crew and c.shift.slots(0)[off_shift].any()]

    @cached_property
    def night_cover(self) -> dict[Transport, int]:
        """Those of them on permanent hire, and how many technicians stand by for each one."""
        if self._farms:
            sharing = [each for each in self._farms.values() if each.shares("crews")]
            seats = sorted(
                (n, c.key) for f in sharing for c, n in f.night_cover.items() if c.is_shared
            )
            return {self.transports[key]: count for count, key in seats}
        works = [kind.work for kind in self.kinds if kind.work and not kind.work.at_port]
        return {
            craft: craft.seats or (craft.teams or 1) * max(teams)
            for craft in self.paid_outside_shift
            if not craft.hire
            and (teams := [work.technicians for work in works if craft in work.transports])
        }

    @cached_property
    def prices_per_mwh(self) -> np.ndarray:
        """[year, month]"""
        rise = (1 + self.scenario.economics.price_escalation_per_year) ** self.seat.first_year
        return np.array(self.scenario.prices_per_mwh()) * rise

    @property
    def cost_factors(self) -> list[float]:
        """By year. As with prices and discounts, a portfolio's first year is the base for all."""
        first = self.seat.first_year
        return self.scenario.economics.cost_factors(first + self.years)[first:]

    @property
    def discount_factors(self) -> list[float]:
        first = self.seat.first_year
        return self.scenario.economics.discount_factors(first + self.years)[first:]

    @cached_property
    def mean_price_per_mwh(self) -> float:
        return self.scenario.mean_price_per_mwh()

    @property
    def capacity_kw(self) -> float:
        return sum(
            each.scenario.turbine.rated_power_kw * each.turbines for each in self.listed_farms
        )

    @property
    def capital_cost(self) -> float:
        """It is 0 for part of a life, whose energy need not pay it off."""
        per_kw = self.scenario.economics.capital_cost_per_kw or 0
        return per_kw * self.capacity_kw * self.is_whole_life

    @property
    def warranty(self) -> Warranty | None:
        """None if its term is over before the first day."""
        terms = self.scenario.warranty
        return None if terms and terms.years and terms.years <= self.horizon.years_before else terms

    @property
    def warranty_years(self) -> int:
        if (terms := self.warranty) is None:
            return 0
        left = terms.years - self.horizon.years_before if terms.years else self.years
        return min(left, self.years)

    @property
    def excused_weather(self) -> Limits:
        """The warranty does not count a wait in weather beyond these."""
        if (terms := self.warranty) is None:
            return Limits()
        return Limits(terms.excluded_above_wave_height_m, terms.excluded_above_wind_m_per_s)

    @cached_property
    def excused_accounts(self) -> set[str]:
        """Those whose outages the warranty does not count."""
        names = set(self.scenario.warranty.excluded if self.scenario.warranty else ())
        return {
            k.name for k in self.kinds if k.name in names or (k.asset and k.asset.name in names)
        }

    @property
    def pays_damages(self) -> bool:
        terms = self.warranty
        if terms is None or terms.side != "contractor":
            return False
        return bool(terms.damages_per_point or terms.damages_per_mwh)

    @cached_property
    def rate_draws(self) -> RateDraws | None:
        path = self.scenario.rate_draws
        return read_rate_draws(path) if path else None

    @property
    def weather_needs(self) -> Needs:
        needs = needs_of((craft.key, craft.limits) for craft in self.crafts)
        if needs.wave_height_m or self.excused_weather.wave_height_m is None:
            return needs
        return needs._replace(wave_height_m="warranty.excluded_above_wave_height_m")

    def in_weather(self, weather: WeatherYears) -> "System":
        """Saves reading the scenario's weather again."""
        return replace(self, _weather=weather)

    def in_weather_of(self, weather_of: Callable[["System"], WeatherYears]) -> "System":
        """The same, for each farm. A hub has the weather of its first."""
        if not self._farms:
            return self.in_weather(weather_of(self))
        years = in_common_years({name: weather_of(farm) for name, farm in self._farms.items()})
        farms = {name: farm.in_weather(years[name]) for name, farm in self._farms.items()}
        return replace(self, _farms=farms, _weather=next(iter(years.values())))

    def in_weather_like(self, other: "System") -> "System":
        """`other` has the same farms."""
        weathers = {farm.seat.name: farm.weather for farm in other.farms}
        return self.in_weather_of(lambda farm: weathers[farm.seat.name])

    @cached_property
    def weather(self) -> WeatherYears:
        if self._farms:
            return self.farms[0].weather
        spec, height_m = self.scenario.weather, self.scenario.turbine.hub_height_m
        return self._weather or load_weather(spec, height_m, self.weather_needs)

    @property
    def weather_source(self) -> str:
        return "; ".join(dict.fromkeys(farm.weather.source for farm in self.farms))

    @property
    def simulated_weather(self) -> WeatherYears:
        """Its years begin on the first day of the run, and its days at `day_start_hour`."""
        return from_hour(self._weather_from_start, self.day_start_hour)

    @property
    def _weather_from_start(self) -> WeatherYears:
        forecast = self.scenario.start.forecast if self.scenario.start else None
        return from_start(self.weather, self.horizon.first_day_of_year, forecast)

    @property
    def simulated_windows(self) -> Windows:
        first_day = self.horizon.first_day_of_year
        return Windows(self._weather_from_start, self.day_start_hour, first_day)

    @property
    def windows(self) -> Windows:
        """In years from 1 January."""
        return Windows(self.weather, self.day_start_hour)

    @property
    def daily_wind_m_per_s(self) -> np.ndarray:
        """[weather year, day]"""
        return daily_wind_of(self.weather)

    @property
    def hourly_mwh(self) -> np.ndarray:
        """[weather year, hour]: what a turbine makes if it never stops."""
        return hourly_mwh(self.scenario.turbine, self.weather)

    @property
    def simulated_mwh(self) -> np.ndarray:
        """The same in `simulated_weather`."""
        return hourly_mwh(self.scenario.turbine, self.simulated_weather)

    @cached_property
    def rates_by_day(self) -> dict[Repair, np.ndarray]:
        """[day of the year]: failures per running year of one copy, over the life and weather."""
        wind = self.daily_wind_m_per_s
        return {
            r: rates_by_day(r.given, wind) * r.mean_rate_factor + r.serial_rate_per_year
            for r in self.repairs
        }

    @cached_property
    def rates_per_year(self) -> dict[Repair, float]:
        return {repair: float(rates.mean()) for repair, rates in self.rates_by_day.items()}

    @cached_property
    def jobs_expected(self) -> np.ndarray:
        """[account]: over the farm's life if nothing ever stopped, and at least one a copy."""
        years, opened = self.horizon.length_years, Counter(job.kind for job in self.open_jobs)
        jobs = [r.exposure * rate * years for r, rate in self.rates_per_year.items()]
        jobs += [each.copies * len(each.due_months) + opened[each] for each in self.campaigns]
        jobs = np.maximum(jobs, [kind.copies for kind in (*self.repairs, *self.campaigns)]).tolist()
        return np.pad(jobs, (0, len(self.accounts) - len(jobs)), constant_values=1)

    @cached_property
    def revenue_per_turbine_day(self) -> float:
        """Of one that never stops, at the mean price."""
        return float(self.hourly_mwh.mean()) * HOURS_PER_DAY * self.mean_price_per_mwh

    @cached_property
    def stock_levels(self) -> np.ndarray:
        """[stocked part, S or s, month]"""
        spares = self.scenario.spares
        levels = np.zeros((len(self.stocked), 2, 12), np.int32)
        for row, (part, terms) in enumerate(self.stocked.items()):
            demand = sum(
                failures_by_month(user.exposure, farm.rates_by_day[user]) * user.parts_per_job
                for farm in self.farms
                for user in farm.users.get(part, ())
            )
            if spares and spares.beta_basis == "constant":
                demand = np.full(12, np.mean(demand))
            levels[row] = stock_levels(self.scenario, part, terms.given, np.asarray(demand))
        return levels

    @cached_property
    def crew_work(self) -> dict[JobKind, CrewWork]:
        """Of the kinds of job that need technicians, and that can arise."""
        idle: set[JobKind] = {each for each in self.campaigns if not each.due_months}
        idle |= {each for each in self.repairs if each.work and not self.rates_per_year[each]}
        idle -= {job.kind for job in self.open_jobs}
        return {kind: kind.work for kind in self.kinds if kind.work and kind not in idle}

    @cached_property
    def all_work(self) -> list[tuple["System", JobKind, CrewWork]]:
        """Each farm's `crew_work`, with the hub's own craft for those that it shares."""

        def of_hub(crafts: tuple[Transport, ...]) -> tuple[Transport, ...]:
            return tuple(self.transports[each.key] if each.is_shared else each for each in crafts)

        return [
            (
                farm,
                kind,
                replace(work, vessels=of_hub(work.vessels), transports=of_hub(work.transports)),
            )
            for farm in self.farms
            for kind, work in farm.crew_work.items()
        ]
