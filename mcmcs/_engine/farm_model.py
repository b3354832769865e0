"""One farm made ready for the kernels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from mcmcs_kernels.base.sharing import Sharing
from mcmcs_kernels.inputs import Policy, Tables
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import ABSENT, NEVER, table

from mcmcs._engine import job_tables
from mcmcs._engine.access_tables import transport_table
from mcmcs._engine.calendar_tables import calendar_table, potential_mwh, power_table
from mcmcs._engine.crew_tables import crew_plan, crew_table, seating_table
from mcmcs._engine.defect_tables import defect_plan, defect_table
from mcmcs._engine.duration_tables import duration_table
from mcmcs._engine.first_state import first_state
from mcmcs._engine.hazard_tables import hazard_table, life_table, wind_classes
from mcmcs._engine.hire_tables import charter_plan, charter_table, hire_policy
from mcmcs._engine.idling_tables import idling_table
from mcmcs._engine.line_tables import line_layout
from mcmcs._engine.log_tables import log_table
from mcmcs._engine.loss_tables import asset_plan, asset_table, loss_table
from mcmcs._engine.money_tables import money_table, price_table
from mcmcs._engine.port_tables import port_plan, port_table
from mcmcs._engine.serial_tables import serial_plan, serial_table
from mcmcs._engine.sizes import block_size, turbine_room
from mcmcs._engine.spares_tables import store_plan, store_table
from mcmcs._engine.warranty_tables import warranty_plan, warranty_table
from mcmcs._engine.work_values import undone_work_table
from mcmcs._scenario.maintenance import Maintenance, Opportunistic
from mcmcs._scenario.portfolio_consistency import at_quay
from mcmcs._system import System


@dataclass(frozen=True, eq=False)
class Model:
    """Its arrays are NumPy's, so that it can be sent to another machine."""

    system: System
    plan: Plan
    tables: Tables
    policy: Policy
    potential_mwh: np.ndarray
    """[weather year, month]: what one turbine would make if it never stopped."""
    last_potential_mwh: np.ndarray
    """The same in the run's last year, which may be only part of one."""
    farms: tuple["Model", ...] = ()
    """Those of a portfolio, group by group. The rest is then its hub's, with their tables stacked
    in its own and their decisions beside its own."""


def prepare_farm(system: System, rivals: Sequence[System] = ()) -> Model:
    """`rivals` are the farms of its portfolio."""
    scenario, classes = system.scenario, wind_classes(system)
    site = (scenario.turbine, system.simulated_weather)
    durations, families = duration_table(system, classes.wind_m_per_s)
    transports = transport_table(system)
    at_port = [each for each in rivals if each.shares("port") and system.shares("port")]
    first_berth = sum(
        at_quay(each.scenario) for each in at_port if each.seat.name < system.seat.name
    )
    lines, visits = line_layout(system, rivals), job_tables.visit_plan(system)
    jobs, kinds = job_tables.lay_out_jobs(system, lines, visits)
    day_by_day = bool(rivals) or _needs_day_by_day(system)
    plan = Plan(
        turbine_room=turbine_room(system),
        accounts=len(system.accounts),
        families=families,
        day_by_day=day_by_day,
        block=block_size(system, day_by_day),
        jobs=jobs,
        crews=crew_plan(system),
        charters=charter_plan(system),
        assets=asset_plan(system.assets),
        campaigns=job_tables.campaign_plan(system),
        visits=visits,
        ageing_components=len(system.lives),
        serial=serial_plan(system),
        defects=defect_plan(system),
        store=store_plan(system),
        port=port_plan(system.towing, [each.towing for each in at_port]) if system.towing else None,
        warranty=warranty_plan(system, day_by_day),
        sharing=sharing_of(system),
    )
    tables = Tables(
        turbines=table(system.turbines),
        first_state=first_state(system, plan, first_berth),
        calendar=calendar_table(system),
        wind_class=table(np.append(classes.of_day, 0), np.int32),
        power=power_table(*site),
        hazards=hazard_table(system, classes),
        durations=durations,
        lives=life_table(system, classes, visits.has_preventive),
        serial=serial_table(system),
        defects=defect_table(system),
        kinds=kinds,
        lines=lines.terms,
        losses=loss_table(system),
        assets=asset_table(system),
        campaigns=job_tables.campaign_table(system),
        visits=job_tables.visit_table(system),
        undone_work=undone_work_table(system),
        store=store_table(system),
        crews=crew_table(system),
        transports=transports,
        idling=idling_table(transports) if plan.has_planned_dispatch else ABSENT,
        seating=seating_table(system),
        charters=charter_table(system),
        log=log_table(system),
        port=port_table(system),
        warranty=warranty_table(system),
        prices=price_table(system),
        money=money_table(system),
    )
    spans = (replace(system.horizon, months=12), system.horizon)
    whole, last = (potential_mwh(*site, each) for each in spans)
    return Model(system, plan, tables, policy_of(system), whole, last)


def sharing_of(system: System) -> Sharing:
    crafts = [each for each in system.transports.values() if each.is_shared]
    return Sharing(
        crews="crews" in system.seat.shared,
        craft=tuple(each.index for each in crafts),
        roaming=tuple((c.index, (c.mother or c).index) for c in crafts if c.transit_days),
        port="port" in system.seat.shared,
    )


def _needs_day_by_day(system: System) -> bool:
    """Whether a job can wait, or overlap with another on its turbine."""
    scenario = system.scenario
    if scenario.crews or scenario.maintenance or system.assets or system.campaigns or system.lives:
        return True
    if (
        system.open_jobs
        or system.defect_jobs
        or any(repair.given.serial_defect for repair in system.repairs)
    ):
        return True
    waits_for_parts = any(s.stockout_downtime_hours is None for s in system.stocked.values())
    return waits_for_parts or any(r.waits or not r.stops_machine for r in system.repairs)


def policy_of(system: System) -> Policy:
    max_stock, reorder_at = system.stock_levels.transpose(1, 2, 0).copy()
    maintenance = system.scenario.maintenance or Maintenance()
    running, interval = maintenance.opportunistic or Opportunistic(), maintenance.interval
    thresholds = [
        [each.imperfect_at or np.inf, each.replace_at or np.inf]
        for each in (running, running.failed_turbine or running)
    ]
    return Policy(
        max_stock=table(max_stock),
        reorder_at=table(reorder_at),
        crews=table(system.pool.crews),
        **hire_policy(system),
        period_months=job_tables.periods_months(system),
        batch_size=table(maintenance.batch_size),
        interval_days=table(interval.days if interval else NEVER),
        interval_is_imperfect=table(interval is not None and interval.action == "imperfect"),
        thresholds=table(thresholds, float),
        age_reduction=table(maintenance.age_reduction, float),
    )
