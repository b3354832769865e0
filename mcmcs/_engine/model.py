"""A scenario made ready for the kernels."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from mcmcs_kernels.accounting.power import LONGEST_SPAN_DAYS
from mcmcs_kernels.inputs import Costs, Plan, Policy, Tables
from mcmcs_kernels.maintenance.queues import HEADS
from mcmcs_kernels.primitives import NEVER
from mcmcs_kernels.reliability.durations import Family

from mcmcs._calendar import HOURS_PER_DAY, MONTH_OF_DAY, MONTH_START_DAY
from mcmcs._checks import weather_of
from mcmcs._engine.access_tables import from_day_start, shift_flags, transport_table
from mcmcs._engine.arrays import table
from mcmcs._engine.duration_tables import duration_table
from mcmcs._engine.hazard_tables import hazard_table, life_table, rate_shares, wind_classes
from mcmcs._engine.hire_tables import (
    charter_table,
    charters_of,
    hire_policy,
    out_of_hours_slot_cost,
    technician_day_cost,
)
from mcmcs._engine.job_kinds import (
    JobKind,
    account_names,
    halts,
    job_kinds,
    kind_table,
    loss_levels,
)
from mcmcs._engine.money_tables import money_table, price_table
from mcmcs._engine.port_tables import port_plan, port_table
from mcmcs._engine.spares_tables import by_account, positions_of, store_plan, store_table
from mcmcs._engine.warranty_tables import warranty_plan, warranty_table
from mcmcs._engine.work_values import WorkValues
from mcmcs._physics.power import power_kw
from mcmcs._physics.rates import daily_wind_of
from mcmcs._physics.stock_levels import stock_levels
from mcmcs._scenario.dispatch import crafts_of
from mcmcs._scenario.layout import asset_groups
from mcmcs._scenario.logistics import Craft
from mcmcs._scenario.maintenance import Maintenance, Opportunistic
from mcmcs._scenario.plant import Turbine
from mcmcs._scenario.rate_draws import read_rate_draws
from mcmcs._scenario.schema import Scenario
from mcmcs._weather.years import WeatherYears

_HOURS_PAST_THE_WEATHER = LONGEST_SPAN_DAYS * HOURS_PER_DAY + 1


@dataclass(frozen=True, eq=False)
class Model:
    """Holds NumPy arrays only, so that it can be sent to another machine."""

    scenario: Scenario
    weather: WeatherYears
    kinds: list[JobKind]
    plan: Plan
    tables: Tables
    policy: Policy
    potential_mwh: np.ndarray
    """[weather year, month]: what one turbine would make if it never stopped."""

    @cached_property
    def accounts(self) -> list[str]:
        return account_names(self.scenario, self.kinds)

    @cached_property
    def part_accounts(self) -> np.ndarray:
        """The account of each stocked part, in the order of the scenario's `stock_rules`."""
        return positions_of(self.accounts, self.scenario.stock_rules())

    @property
    def rate_draws(self) -> int:
        return len(self.tables.hazards.mean_gap)


def prepare(scenario: Scenario, weather: WeatherYears | None = None) -> Model:
    """`weather` saves reading it again, and must be that of the scenario."""
    weather = weather or weather_of(scenario)
    simulated = from_day_start(scenario, weather)
    daily_wind = daily_wind_of(simulated)
    kinds, classes = job_kinds(scenario), wind_classes(scenario, daily_wind)
    accounts = account_names(scenario, kinds)
    hourly_mwh, cumulative_mwh = _energy_mwh(scenario.turbine, simulated)
    posterior = read_rate_draws(scenario.rate_draws) if scenario.rate_draws else None
    durations, families = duration_table(scenario, kinds, classes.wind_m_per_s, posterior)
    maintenance, crews = scenario.maintenance or Maintenance(), scenario.crews
    transports = transport_table(scenario, simulated)
    values = WorkValues(scenario, transports, hourly_mwh.mean())
    behind = [group.turbines for groups in asset_groups(scenario).values() for group in groups]
    tables = Tables(
        month_starts=table(MONTH_START_DAY),
        month_of_day=table(np.append(MONTH_OF_DAY, 11)),
        resample_weather=table(scenario.weather.sampling == "resample"),
        wind_class=table(np.append(classes.of_day, 0), np.int32),
        cumulative_mwh=table(cumulative_mwh),
        cumulative_mwh_by_day=table(cumulative_mwh[::HOURS_PER_DAY].copy()),
        hazards=hazard_table(scenario, kinds, classes, posterior),
        durations=durations,
        store=store_table(scenario, accounts),
        prices=price_table(scenario, accounts),
        money=money_table(scenario),
        costs=Costs(
            technician_day=table(technician_day_cost(crews), float),
            out_of_hours_slot=table(out_of_hours_slot_cost(crews), float),
            visit=table(maintenance.visit_cost, float),
            access=table(maintenance.access_cost, float),
        ),
        kinds=kind_table(scenario, kinds, values),
        loss_steps=table(np.diff(loss_levels(scenario), prepend=0)),
        crew_size=table(crews.size if crews else 0),
        transports=transports,
        charters=charter_table(scenario),
        lives=life_table(scenario, kinds, classes),
        turbines_behind=table([(each.start, each.stop) for each in behind or [range(0)]], np.int32),
        rate_share=rate_shares(scenario),
        port=port_table(scenario, simulated, values),
        warranty=warranty_table(scenario, kinds, accounts, simulated, hourly_mwh),
    )
    month_start_hours = np.array(MONTH_START_DAY[:12]) * HOURS_PER_DAY
    return Model(
        scenario=scenario,
        weather=weather,
        kinds=kinds,
        plan=_plan(scenario, kinds, families),
        tables=tables,
        policy=_policy(scenario, accounts, daily_wind_of(weather)),
        potential_mwh=np.add.reduceat(hourly_mwh, month_start_hours, axis=1),
    )


@lru_cache(maxsize=4)
def _energy_mwh(turbine: Turbine, weather: WeatherYears) -> tuple[np.ndarray, np.ndarray]:
    """What one turbine makes in each hour, and up to each hour."""
    hourly_mwh = power_kw(turbine, weather.wind_m_per_s) / 1000
    return hourly_mwh, np.pad(hourly_mwh.ravel(), (1, _HOURS_PAST_THE_WEATHER)).cumsum()


def _plan(scenario: Scenario, kinds: list[JobKind], families: tuple[Family, ...]) -> Plan:
    modes, assets = scenario.failure_modes().values(), scenario.assets.values()
    work = [kind.job.work for kind in kinds if kind.job.work]
    policy, turbines = scenario.maintenance, scenario.farm.turbines
    accounts = len(account_names(scenario, kinds))
    has_preventive = bool(policy and (policy.opportunistic or policy.interval))
    is_planned = scenario.crews is not None and scenario.crews.dispatch == "planned"
    charters = {index: each for index, each in enumerate(charters_of(scenario)) if each}
    plan = Plan(
        turbines=turbines,
        years=scenario.farm.years,
        accounts=accounts,
        families=families,
        store=store_plan(scenario),
        day_by_day=False,
        block=64 if turbines > 60 else 32,
        job_places=HEADS + sum(kind.copies for kind in kinds),
        machines=turbines + sum(asset.groups * asset.units for asset in assets),
        campaign_kinds=(len(modes), sum(kind.role != "preventive" for kind in kinds)),
        asset_groups=sum(asset.groups for asset in assets),
        redundant_groups=sum(asset.groups for asset in assets if asset.spare_units),
        port=port_plan(scenario),
        ageing_components=sum(mode.life is not None for mode in modes),
        has_crews=scenario.crews is not None,
        has_planned_dispatch=is_planned,
        vessel_choices=max([1, *(len(each.vessels) for each in work if is_planned)]),
        has_own_crews=any(vessel.crew for vessel in scenario.vessels.values()),
        has_out_of_hours_pay=_has_out_of_hours_pay(scenario),
        has_halts=any(halts(scenario, kind) for kind in kinds),
        has_long_stops=any(each.stays_stopped for each in work),
        chartered_transports=tuple(charters),
        has_set_dates=any(each.start_dates for each in charters.values()),
        has_downtime_thresholds=any(each.downtime_threshold for each in charters.values()),
        has_extensions=any(each.extend_for for each in charters.values()),
        has_helicopter=scenario.helicopter is not None,
        has_unbroken_work=any(each.unbroken for each in work),
        has_waits=any(mode.waits for mode in modes),
        has_derating=any(mode.output_lost < 1 for mode in modes),
        has_visits=policy is not None,
        has_preventive=has_preventive,
        has_preventive_jobs=has_preventive and not _preventive_is_instant(scenario),
    )
    day_by_day = _needs_day_by_day(scenario, plan)
    return plan._replace(day_by_day=day_by_day, warranty=warranty_plan(scenario, day_by_day))


def _has_out_of_hours_pay(scenario: Scenario) -> bool:
    if scenario.crews is None or not scenario.crews.out_of_hours_pay_factor:
        return False
    off_shift = ~shift_flags(scenario, Craft())
    return any(
        shift_flags(scenario, each)[off_shift].any() for each in crafts_of(scenario).values()
    )


def _needs_day_by_day(scenario: Scenario, plan: Plan) -> bool:
    """Whether a job can wait, or overlap with another on its turbine."""
    rules = scenario.stock_rules().values()
    waits_for_parts = any(rule.stockout_downtime_hours is None for rule in rules)
    can_wait = waits_for_parts or plan.has_crews or plan.has_waits or plan.has_visits
    can_overlap = plan.asset_groups > 0 or plan.has_derating or plan.has_campaigns
    return can_wait or can_overlap or plan.ageing_components > 0


def _preventive_is_instant(scenario: Scenario) -> bool:
    stocked = scenario.stock_rules()
    return all(
        component.preventive.downtime_hours == 0 and (component.part or name) not in stocked
        for name, component in scenario.components.items()
        if component.preventive
    )


def _policy(scenario: Scenario, accounts: list[str], daily_wind_m_per_s: np.ndarray) -> Policy:
    levels = stock_levels(scenario, daily_wind_m_per_s)
    maintenance = scenario.maintenance or Maintenance()
    running, interval = maintenance.opportunistic or Opportunistic(), maintenance.interval
    thresholds = [
        [each.imperfect_at or np.inf, each.replace_at or np.inf]
        for each in (running, running.failed_turbine or running)
    ]
    return Policy(
        max_stock=by_account(accounts, {n: v[0] for n, v in levels.items()}, np.int32, True),
        reorder_at=by_account(accounts, {n: v[1] for n, v in levels.items()}, np.int32, True),
        crews=table(scenario.by_month(scenario.crews.count if scenario.crews else 0)),
        **hire_policy(scenario),
        batch_size=table(maintenance.batch_size),
        interval_days=table(interval.days if interval else NEVER),
        interval_is_imperfect=table(interval is not None and interval.action == "imperfect"),
        thresholds=table(thresholds, float),
        age_reduction=table(maintenance.age_reduction, float),
    )
