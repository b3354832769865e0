"""Where each kind of job is kept, when services fall due, and which failures wait for a visit."""

from itertools import accumulate

from mcmcs_kernels.maintenance.terms import (
    CampaignPlan,
    Campaigns,
    JobPlan,
    Kinds,
    VisitPlan,
    Visits,
)

from mcmcs._engine.arrays import columns_of, table
from mcmcs._engine.job_kinds import JobKind, turbine_room
from mcmcs._engine.line_tables import LineLayout
from mcmcs._engine.spares_tables import positions_of
from mcmcs._scenario.logistics import Service
from mcmcs._scenario.maintenance import Maintenance
from mcmcs._scenario.plant import Preventive
from mcmcs._scenario.schema import Scenario

_FIRST_DRAW = 4
"""Of a round of services. Released lifetimes depend on it."""


def job_plan(scenario: Scenario, kinds: list[JobKind], lines: LineLayout) -> JobPlan:
    modes = scenario.failure_modes().values()
    return JobPlan(
        rows=_first_rows(scenario, kinds, lines)[1],
        lines=lines.room,
        machines=_first_machines(scenario)[1],
        has_waits=any(mode.waits for mode in modes),
        has_derating=any(mode.output_lost < 1 for mode in modes),
        has_interchangeable=any(_is_interchangeable(scenario, kind) for kind in kinds),
        has_plain_repairs=any(
            kind.component
            and not (kind.asset_name or kind.job.work or _needs_visit(scenario, kind))
            for kind in kinds
        ),
    )


def kind_table(
    scenario: Scenario, kinds: list[JobKind], accounts: list[str], lines: LineLayout
) -> Kinds:
    first_machines = _first_machines(scenario)[0]
    own = positions_of(accounts, (kind.name for kind in kinds))
    rows = [
        {
            # A service may bear the name of a component, and still has an account of its own.
            "account": own[index] if kind.role == "preventive" else index,
            "copies": kind.copies,
            "first_machine": first_machines[kind.asset_name],
            "stops": kind.stops_machine,
            "interchangeable": _is_interchangeable(scenario, kind),
            "cost": float(kind.job.cost if isinstance(kind.job, Service | Preventive) else 0),
        }
        for index, kind in enumerate(kinds)
    ]
    return Kinds(
        **columns_of(rows),
        first_job=table(_first_rows(scenario, kinds, lines)[0]),
        line=table(lines.of_kinds),
        line_once_started=table(lines.once_started),
    )


def campaign_plan(scenario: Scenario, kinds: list[JobKind]) -> CampaignPlan:
    end_kind = sum(kind.role != "preventive" for kind in kinds)
    return CampaignPlan(len(scenario.failure_modes()), end_kind)


def campaign_table(scenario: Scenario, kinds: list[JobKind]) -> Campaigns:
    services = [kind.job if isinstance(kind.job, Service) else None for kind in kinds]
    *first_draws, end = accumulate((kind.copies for kind in kinds), initial=_FIRST_DRAW)
    return Campaigns(
        first_month=table([s.due_months(scenario.farm.years).start if s else 0 for s in services]),
        period_months=table([each.period_months if each else 12 for each in services]),
        first_draw=table(first_draws),
        draws_per_round=table(end),
    )


def visit_plan(scenario: Scenario) -> VisitPlan:
    policy, stocked = scenario.maintenance, scenario.stock_rules()
    has_preventive = bool(policy and (policy.opportunistic or policy.interval))
    is_instant = all(
        component.preventive.downtime_hours == 0 and (component.part or name) not in stocked
        for name, component in scenario.components.items()
        if component.preventive
    )
    return VisitPlan(policy is not None, has_preventive, has_preventive and not is_instant)


def visit_table(scenario: Scenario, kinds: list[JobKind]) -> Visits:
    policy = scenario.maintenance or Maintenance()
    return Visits(
        is_needed=table([_needs_visit(scenario, kind) for kind in kinds]),
        cost=table(policy.visit_cost, float),
        access_cost=table(policy.access_cost, float),
    )


def _needs_visit(scenario: Scenario, kind: JobKind) -> bool:
    policy = scenario.maintenance
    if not (policy and kind.component and kind.asset_name is None):
        return False
    return (
        not kind.component.remote if policy.components is None else kind.name in policy.components
    )


def _is_interchangeable(scenario: Scenario, kind: JobKind) -> bool:
    """Under planned dispatch, team lines do the same for all but work at port."""
    work, crews = kind.job.work, scenario.crews
    if kind.role != "campaign" or work is None or crews is None or work.unbroken:
        return False
    may_call = any(scenario.vessels[name].charter for name in work.vessels)
    return not may_call and (work.at_port or crews.dispatch != "planned")


def _first_machines(scenario: Scenario) -> tuple[dict[str | None, int], int]:
    """By asset, with None for the turbines. Also the number of machines."""
    units = (asset.groups * asset.units for asset in scenario.assets.values())
    *firsts, end = accumulate([turbine_room(scenario), *units], initial=0)
    return dict(zip([None, *scenario.assets], firsts, strict=True)), end


def _first_rows(
    scenario: Scenario, kinds: list[JobKind], lines: LineLayout
) -> tuple[list[int], int]:
    """By kind. Also the number of rows."""
    has_preventive_jobs, room = visit_plan(scenario).has_preventive_jobs, turbine_room(scenario)
    firsts: dict[object, int] = {}
    rows: list[int] = []
    end = lines.room
    for index, kind in enumerate(kinds):
        sharers = kind.asset_name if kind.stops_machine else index
        if kind.role == "preventive" and not has_preventive_jobs:
            firsts[sharers] = rows[0]  # It never opens, but a search for open jobs looks here.
        elif sharers not in firsts:
            firsts[sharers] = end
            end += kind.copies if kind.asset_name else room
        rows.append(firsts[sharers])
    return rows, end
