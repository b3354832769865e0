"""From a scenario to its system."""

from dataclasses import replace
from typing import Any

from mcmcs._errors import InputError
from mcmcs._scenario.defects import Defect
from mcmcs._scenario.layout import turbine_nodes
from mcmcs._scenario.logistics import Job, Service
from mcmcs._scenario.plant import Component, Preventive, Retrofit
from mcmcs._scenario.portfolio import Portfolio, places_of
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.top_level import day_start_hour, horizon_of
from mcmcs._system.daylight import place_of
from mcmcs._system.jobs import (
    ALL_MONTHS,
    Campaign,
    CrewWork,
    DefectJob,
    FalseAlarmJob,
    PreventiveJob,
    Repair,
    RetrofitJob,
    due_months,
)
from mcmcs._system.plant import SharedAsset, resolve_assets
from mcmcs._system.rates import factors_by_year, serial_rate_per_year
from mcmcs._system.seats import Seat
from mcmcs._system.store import resolve_parts
from mcmcs._system.system import System
from mcmcs._system.transport import (
    HELICOPTER,
    NO_TASK_LIMITS,
    ROAD,
    Pool,
    TaskLimits,
    Transport,
    resolve_pool,
    resolve_towing,
    resolve_transports,
)

_MOST_WAYS = 63
"""The kernels keep a set of them in one integer."""


def resolve(scenario: Scenario) -> System:
    """It reads no file. The system's weather is read when it is first wanted."""
    if not isinstance(scenario, Portfolio):
        return _resolve(scenario, Seat())
    members = scenario.farms
    places = places_of(scenario)
    most = max(each.scenario.farm.turbines for each in members.values())
    common = Seat(places=len(places), hub_vessels=tuple(scenario.vessels), turbine_room=most)
    farms = {
        name: _resolve(
            each.scenario,
            common._replace(
                name=name,
                shared=each.shared,
                place=places.index(each.place),
                first_year=each.first_year,
            ),
        )
        for name, each in members.items()
    }
    shared = tuple(dict.fromkeys(key for each in members.values() for key in each.shared))
    in_turn = [each for each in farms.values() if set(each.seat.shared) - {"spares"}]
    return replace(
        _resolve(scenario, common._replace(shared=shared)),
        _farms=farms,
        towing=next((each.towing for each in in_turn if "port" in each.seat.shared), None),
        day_start_hour=in_turn[0].day_start_hour if in_turn else 0,
    )


def _resolve(scenario: Scenario, seat: Seat) -> System:
    pool, assets, parts = resolve_pool(scenario), resolve_assets(scenario), resolve_parts(scenario)
    transports, turbines = resolve_transports(scenario, pool, seat), scenario.farm.turbines
    horizon, last_done = horizon_of(scenario), scenario.start.last_done if scenario.start else {}
    ways = {(each, NO_TASK_LIMITS): each for each in transports.values()}

    def common(key: str, name: str, job: Job, asset: SharedAsset | None) -> dict[str, Any]:
        work = _crew_work(scenario, job, pool, transports, ways)
        return {"key": key, "name": name, "given": job, "asset": asset, "work": work}

    def repair(name: str, component: Component, asset: SharedAsset | None = None) -> Repair:
        key = f"assets.{asset.name}.components.{name}" if asset else f"components.{name}"
        return Repair(
            **common(key, name, component, asset),
            copies=asset.machines if asset else turbines,
            part=parts[component.part or name],
            parts_per_job=component.parts_per_repair,
            cost=component.repair_cost,
            needs_visit=asset is None and _needs_visit(scenario, name, component),
            rate_factors=factors_by_year(
                horizon,
                scenario.farm.rate_factor_from_year,
                component.rate_factor_from_year,
            ),
            serial_rate_per_year=serial_rate_per_year(component.serial_defect, horizon),
        )

    def campaign(key: str, name: str, job: Service, asset: SharedAsset | None = None) -> Campaign:
        due, is_overdue = due_months(job, horizon, last_done.get(asset.name if asset else name))
        return Campaign(
            **common(key, name, job, asset),
            copies=len(asset.groups) if asset else turbines,
            part=None,
            parts_per_job=0,
            cost=job.cost,
            due_months=due,
            is_overdue=is_overdue,
        )

    repairs = [repair(*each) for each in scenario.components.items()]
    repairs += [repair(*each, asset) for asset in assets for each in asset.given.components.items()]
    campaigns = [campaign(f"services.{name}", name, job) for name, job in scenario.services.items()]
    campaigns += [
        campaign(f"assets.{asset.name}.planned_outage", f"{asset.name} planned outage", job, asset)
        for asset in assets
        if (job := asset.given.planned_outage)
    ]
    retrofits = [
        RetrofitJob(
            **common(f"{each.key}.serial_defect.retrofit", each.name, retrofit, None),
            copies=turbines,
            part=None,
            parts_per_job=0,
            cost=retrofit.cost,
        )
        for each in repairs
        if each.given.serial_defect and (retrofit := each.given.serial_defect.retrofit)
    ]
    preventive_jobs = [
        PreventiveJob(
            **common(f"{each.key}.preventive", each.name, _for_a_policy(preventive), None),
            copies=turbines,
            part=each.part,
            parts_per_job=each.parts_per_job,
            cost=preventive.cost,
        )
        for each in repairs
        if each.given.life and (preventive := each.given.preventive)
    ]

    def defect_job(repair: Repair, job: Preventive, defect: Defect) -> DefectJob:
        part = parts[job.part or repair.part.name] if job.takes_part else None
        return DefectJob(
            **common(f"{repair.key}.preventive", repair.name, job, None),
            copies=turbines,
            part=part,
            parts_per_job=repair.parts_per_job if part is repair.part else int(job.takes_part),
            cost=job.cost,
            repair=repair,
            defect=defect,
        )

    looked_for = {name for service in scenario.services.values() for name in service.finds}
    defect_jobs = [
        defect_job(each, each.given.preventive, defect)
        for each in repairs
        if (defect := each.given.defect) and each.given.preventive
        if defect.monitoring or each.name in looked_for
    ]
    false_alarms = [
        FalseAlarmJob(
            **common(f"{each.repair.key}.defect.monitoring.false_alarms", each.name, visit, None),
            copies=turbines,
            part=None,
            parts_per_job=0,
            cost=visit.cost,
        )
        for each in defect_jobs
        if each.defect.monitoring and (visit := each.defect.monitoring.false_alarms)
    ]
    kinds = (*repairs, *retrofits, *defect_jobs, *false_alarms, *preventive_jobs)
    works = [kind.work for kind in kinds if kind.work]
    tug = next((work.vessels[0] for work in works if work.at_port), None)
    return System(
        scenario=scenario,
        horizon=horizon,
        turbine_nodes=turbine_nodes(scenario.layout) if scenario.layout else [],
        assets=assets,
        repairs=repairs,
        campaigns=campaigns,
        retrofits=retrofits,
        defect_jobs=defect_jobs,
        false_alarms=false_alarms,
        preventive_jobs=preventive_jobs,
        parts=parts,
        pool=pool,
        transports=transports,
        ways=list(ways.values()),
        towing=resolve_towing(scenario.port, tug, pool) if scenario.port and tug else None,
        day_start_hour=day_start_hour(scenario),
        seat=seat,
    )


def _for_a_policy(job: Preventive) -> Preventive:
    """Without the keys that are for defects alone."""
    return Preventive(downtime_hours=job.downtime_hours, work=job.work, cost=job.cost)


def _crew_work(
    scenario: Scenario,
    job: Job,
    pool: Pool,
    transports: dict[str, Transport],
    ways: dict[tuple[Transport, TaskLimits], Transport],
) -> CrewWork | None:
    """Adds to `ways` those that the work is the first to need."""
    if (work := job.work) is None:
        return None
    # Half-hourly dispatch knows only the first choice of vessel.
    names = work.vessels if pool.is_planned else work.vessels[:1]
    vessels = tuple(transports[f"vessels.{name}"] for name in names)
    by_air = (transports[HELICOPTER],) * bool(work.helicopter)
    choices = by_air + vessels if work.helicopter == "first" else vessels + by_air
    choices = choices or (transports[ROAD],)
    task = TaskLimits(
        work.max_wind_m_per_s, place_of(scenario.weather) if work.daylight_only else None
    )
    for each in choices:
        if (each, task) not in ways:
            ways[each, task] = replace(each, index=len(ways), task=task)
    if len(ways) > _MOST_WAYS:
        raise InputError(
            f"work.max_wind_m_per_s: the craft and the different limits of their tasks make over "
            f"{_MOST_WAYS} pairs; use fewer different limits"
        )
    return CrewWork(
        hours=work.hours,
        technicians=work.technicians or pool.given.size,
        vessels=vessels,
        transports=choices,
        ways=tuple(ways[each, task] for each in choices),
        months=tuple(sorted(set(job.months)))
        if isinstance(job, Service | Retrofit | Preventive)
        else ALL_MONTHS,
        priority=work.priority,
        unbroken=work.unbroken,
        stays_stopped=work.stays_stopped,
        at_port=work.at_port,
        calls_vessel=not isinstance(job, Preventive) or job.calls_vessel,
        flies_freely=isinstance(work.helicopter, str),
    )


def _needs_visit(scenario: Scenario, name: str, component: Component) -> bool:
    if (policy := scenario.maintenance) is None:
        return False
    return not component.remote if policy.components is None else name in policy.components
