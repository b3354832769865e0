"""The kinds of job in a scenario, in the kernels' order, and their table."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from mcmcs_kernels.inputs import Kinds
from mcmcs_kernels.logistics.access import FIRST_VESSEL, NO_TRANSPORT, ROAD
from mcmcs_kernels.maintenance.queues import HEADS

from mcmcs._engine.arrays import table
from mcmcs._scenario.logistics import Job, Service
from mcmcs._scenario.plant import Asset, Component, Preventive
from mcmcs._scenario.schema import Scenario

FARM_ACCOUNT = "(farm)"
_ALL_MONTHS = range(1, 13)
Fields = dict[str, float]
"""One kind's values, by the names of the fields of `Kinds`."""


@dataclass(frozen=True)
class JobKind:
    name: str
    """Of its account. Preventive work shares its component's."""
    role: Literal["repair", "campaign", "preventive"]
    job: Job
    copies: int
    asset_name: str | None = None

    @property
    def component(self) -> Component | None:
        return self.job if isinstance(self.job, Component) else None


def job_kinds(scenario: Scenario) -> list[JobKind]:
    turbines, assets = scenario.farm.turbines, scenario.assets.items()
    components = scenario.components.items()
    return [
        *(JobKind(name, "repair", job, turbines) for name, job in components),
        *(
            JobKind(name, "repair", job, asset.groups * asset.units, asset_name)
            for asset_name, asset in assets
            for name, job in asset.components.items()
        ),
        *(JobKind(name, "campaign", job, turbines) for name, job in scenario.services.items()),
        *(
            JobKind(f"{name} planned outage", "campaign", asset.planned_outage, asset.groups, name)
            for name, asset in assets
            if asset.planned_outage
        ),
        *(
            JobKind(name, "preventive", job.preventive or Preventive(downtime_hours=0), turbines)
            for name, job in components
            if job.life
        ),
    ]


def account_names(scenario: Scenario, kinds: list[JobKind]) -> list[str]:
    """Those of the kinds, those of the stocked parts that are no component's own, and the farm."""
    of_kinds = dict.fromkeys(kind.name for kind in kinds)
    shared_parts = [part for part in scenario.stock_rules() if part not in of_kinds]
    own = [kind.name for kind in kinds if kind.role != "preventive"]
    return [*own, *shared_parts, FARM_ACCOUNT]


def loss_levels(scenario: Scenario) -> list[float]:
    """The distinct shares of a turbine's output that a job can take, up to 1."""
    losers: list[Component | Asset] = [*scenario.components.values(), *scenario.assets.values()]
    return sorted({1.0, *(loser.output_lost for loser in losers)})


def kind_table(scenario: Scenario, kinds: list[JobKind]) -> Kinds:
    first_jobs = accumulate((kind.copies for kind in kinds), initial=HEADS)
    accounts, levels = account_names(scenario, kinds), loss_levels(scenario)
    ageing = [kind.name for kind in kinds if kind.role == "preventive"]
    rows = [
        {
            "account": accounts.index(kind.name) if kind.role == "preventive" else index,
            "copies": kind.copies,
            "first_job": first_job,
            "clock": ageing.index(kind.name) if kind.name in ageing else -1,
            **_outage_fields(scenario, kind, levels),
            **_work_fields(scenario, kind.job),
            **_schedule_fields(scenario, kind),
        }
        for index, (kind, first_job) in enumerate(zip(kinds, first_jobs, strict=False))
    ]
    return Kinds(**{name: table([row[name] for row in rows]) for name in rows[0]})


def _outage_fields(scenario: Scenario, kind: JobKind, levels: list[float]) -> Fields:
    is_repair = kind.role == "repair"
    own_loss = kind.component.output_lost if kind.component else 1
    fields: Fields = {
        "on_asset": kind.asset_name is not None,
        "stops": is_repair and own_loss == 1,
        "loss_level": levels.index(own_loss),
        "groups": scenario.farm.turbines,
        "units_per_group": 1,
        **dict.fromkeys(("first_machine", "first_group", "units_to_cut"), 0),
    }
    if kind.asset_name is None:
        return fields
    asset = scenario.assets[kind.asset_name]
    earlier = list(scenario.assets.values())[: list(scenario.assets).index(kind.asset_name)]
    spare_units = asset.units - (asset.units_needed or asset.units)
    return fields | {
        "loss_level": levels.index(asset.output_lost),
        "groups": asset.groups,
        "units_per_group": asset.units if is_repair else 1,
        "first_machine": scenario.farm.turbines + sum(each.groups * each.units for each in earlier),
        "first_group": sum(each.groups for each in earlier),
        "units_to_cut": spare_units + 1 if is_repair else 0,
    }


def _work_fields(scenario: Scenario, job: Job) -> Fields:
    work = job.work
    if work is None or scenario.crews is None:
        return {
            "transport": NO_TRANSPORT,
            "technicians": 0,
            "places": 0,
            "may_fly": False,
            "unbroken": False,
        }
    team, transport, places = work.technicians or scenario.crews.size, ROAD, 0
    if work.vessel is not None:
        transport = FIRST_VESSEL + list(scenario.vessels).index(work.vessel)
        places = team if scenario.vessels[work.vessel].seats else 1
    return {
        "transport": transport,
        "technicians": team,
        "places": places,
        "may_fly": work.helicopter,
        "unbroken": work.unbroken,
    }


def _schedule_fields(scenario: Scenario, kind: JobKind) -> Fields:
    job, policy = kind.job, scenario.maintenance
    service = job if isinstance(job, Service) else None
    needs_visit = False
    if policy and kind.component and kind.asset_name is None:
        listed = policy.components
        needs_visit = not kind.component.remote if listed is None else kind.name in listed
    months = service.months if service and service.work else _ALL_MONTHS
    work = service.work if service else None
    vessel = scenario.vessels.get(work.vessel or "") if work else None
    return {
        "interchangeable": bool(work and not work.unbroken and not (vessel and vessel.charter)),
        "needs_visit": needs_visit,
        "work_months": sum(1 << (month - 1) for month in set(months)),
        "opening_month": service.months[0] - 1 if service else 0,
        "every_years": service.every_years if service else 1,
        "cost": float(job.cost if isinstance(job, Service | Preventive) else 0),
    }
