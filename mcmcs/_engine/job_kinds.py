"""The kinds of job in a scenario, in the kernels' order, and their table."""

from dataclasses import dataclass
from itertools import accumulate
from statistics import fmean
from typing import Literal

from mcmcs_kernels.inputs import Kinds
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance.queues import HEADS

from mcmcs._engine.access_tables import crafts, transport_keys
from mcmcs._engine.arrays import table
from mcmcs._engine.work_values import WorkValues
from mcmcs._scenario.layout import asset_groups
from mcmcs._scenario.logistics import Job, Service, Work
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
    return sorted({1.0, *(loser.output_lost for loser in losers)} - {0})


def kind_table(scenario: Scenario, kinds: list[JobKind], values: WorkValues) -> Kinds:
    first_jobs = accumulate((kind.copies for kind in kinds), initial=HEADS)
    accounts, levels = account_names(scenario, kinds), loss_levels(scenario)
    ageing = [kind.name for kind in kinds if kind.role == "preventive"]
    stopped = _turbines_stopped(scenario)
    rows = [
        {
            "account": accounts.index(kind.name) if kind.role == "preventive" else index,
            "copies": kind.copies,
            "first_job": first_job,
            "clock": ageing.index(kind.name) if kind.name in ageing else -1,
            **_outage_fields(scenario, kind, levels),
            **_work_fields(scenario, kind),
            **values.fields(kind.job, stopped[kind.asset_name]),
            **_schedule_fields(scenario, kind),
        }
        for index, (kind, first_job) in enumerate(zip(kinds, first_jobs, strict=False))
    ]
    fields = {name: table([row[name] for row in rows]) for name in rows[0]}
    choices = [_transports(scenario, kind.job.work) for kind in kinds]
    width = max(map(len, choices))
    filled = [each + [NO_TRANSPORT] * (width - len(each)) for each in choices]
    return Kinds(**fields, transports=table(filled), transport=table([each[0] for each in choices]))


def halts(scenario: Scenario, kind: JobKind) -> bool:
    """Whether work on this job stops a turbine that its failure has only derated."""
    work, crews = kind.job.work, scenario.crews
    if not (work and crews and kind.component and 0 < kind.component.output_lost < 1):
        return False
    return crews.stop_derated_turbines or work.stays_stopped or work.at_port


def _transports(scenario: Scenario, work: Work | None) -> list[int]:
    if work is None:
        return [NO_TRANSPORT]
    return list(map(list(crafts(scenario)).index, transport_keys(work)))


def _turbines_stopped(scenario: Scenario) -> dict[str | None, float]:
    """By a job on each asset, on average, or on a turbine."""
    return {None: 1} | {
        name: scenario.assets[name].output_lost * fmean(len(group.turbines) for group in groups)
        for name, groups in asset_groups(scenario).items()
    }


def _outage_fields(scenario: Scenario, kind: JobKind, levels: list[float]) -> Fields:
    is_repair = kind.role == "repair"
    own_loss = kind.component.output_lost if kind.component else 1
    fields: Fields = {
        "on_asset": kind.asset_name is not None,
        "stops": is_repair and own_loss == 1,
        "runs_on": not is_repair or own_loss == 0,
        "halts": halts(scenario, kind),
        "loss_level": levels.index(own_loss or 1),
        "units_per_group": 1,
        **dict.fromkeys(
            ("first_machine", "first_group", "first_redundant_group", "units_to_cut"), 0
        ),
    }
    if kind.asset_name is None:
        return fields
    asset = scenario.assets[kind.asset_name]
    earlier = list(scenario.assets.values())[: list(scenario.assets).index(kind.asset_name)]
    return fields | {
        "loss_level": levels.index(asset.output_lost),
        "units_per_group": asset.units if is_repair else 1,
        "first_machine": scenario.farm.turbines + sum(each.groups * each.units for each in earlier),
        "first_group": sum(each.groups for each in earlier),
        "first_redundant_group": sum(each.groups for each in earlier if each.spare_units),
        "units_to_cut": asset.spare_units + 1 if is_repair else 0,
    }


def _work_fields(scenario: Scenario, kind: JobKind) -> Fields:
    work, team, places = kind.job.work or Work(hours=0), 0, 0
    if kind.job.work and scenario.crews:
        team = work.technicians or scenario.crews.size
    if work.vessels:
        places = team if scenario.vessels[work.vessels[0]].places else 1
    is_repair = kind.role == "repair"
    is_asset_repair = is_repair and kind.asset_name is not None
    return {
        "technicians": team,
        "places": places,
        "may_fly": work.helicopter,
        "unbroken": work.unbroken,
        "stays_stopped": work.stays_stopped and not work.at_port,
        "at_port": work.at_port,
        "keeps_team": work.stays_stopped or work.unbroken or work.at_port,
        "rank": 3 * work.priority + is_repair + is_asset_repair,
        "calls_alone": is_asset_repair,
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
    may_call = work and any(scenario.vessels[name].charter for name in work.vessels)
    return {
        "interchangeable": bool(work and not work.unbroken and not may_call),
        "needs_visit": needs_visit,
        "work_months": sum(1 << (month - 1) for month in set(months)),
        "first_month": service.due_months(scenario.farm.years).start if service else 0,
        "period_months": service.period_months if service else 12,
        "cost": float(job.cost if isinstance(job, Service | Preventive) else 0),
    }
