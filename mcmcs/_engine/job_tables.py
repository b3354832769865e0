"""Where each kind of job is kept, when services fall due, and which failures wait for a visit."""

from itertools import accumulate

from jax import Array
from mcmcs_kernels.maintenance.terms import (
    CampaignPlan,
    Campaigns,
    JobPlan,
    Kinds,
    VisitPlan,
    Visits,
)
from mcmcs_kernels.primitives import columns_of, table

from mcmcs._engine.line_tables import LineLayout
from mcmcs._engine.sizes import turbine_room
from mcmcs._scenario.maintenance import Maintenance
from mcmcs._system import Campaign, DefectJob, JobKind, PreventiveJob, Repair, SharedAsset, System

_FIRST_DRAW = 4
"""Where the draws of a round of services start. Released lifetimes depend on it."""


def lay_out_jobs(system: System, lines: LineLayout, visits: VisitPlan) -> tuple[JobPlan, Kinds]:
    room = turbine_room(system)
    *firsts, machines = accumulate([room, *(each.machines for each in system.assets)], initial=0)
    first_machines = dict(zip([None, *system.assets], firsts, strict=True))
    # Preventive work that is done on the spot opens no job, and so has no rows.
    opening = [
        k for k in system.kinds if visits.has_preventive_jobs or not isinstance(k, PreventiveJob)
    ]
    first_rows: dict[JobKind | SharedAsset | None, int] = {}
    rows = lines.room
    for kind in opening:
        if _row_owner(kind) not in first_rows:
            first_rows[_row_owner(kind)] = rows
            rows += kind.copies if kind.asset else room
    fields = [
        {
            "account": index
            if isinstance(kind, Repair | Campaign)
            else system.account_of[kind.name],
            "copies": kind.copies,
            "first_job": first_rows.get(_row_owner(kind), 0),
            "first_machine": first_machines[kind.asset],
            "stops_machine": kind.stops_machine,
            "interchangeable": _is_interchangeable(system, kind),
            "cost": _cost(kind),
        }
        for index, kind in enumerate(system.kinds)
    ]
    plan = JobPlan(
        rows=rows,
        opening_kinds=len(opening),
        lines=lines.room,
        machines=machines,
        has_waits=any(kind.waits for kind in system.kinds),
        has_derating=not all(repair.stops_machine for repair in system.repairs),
        has_interchangeable=any(each["interchangeable"] for each in fields),
        has_plain_repairs=not all(each.work or each.needs_visit for each in system.turbine_repairs),
        has_open_at_start=bool(system.open_jobs),
    )
    in_lines = {"line": table(lines.of_kinds), "line_once_started": table(lines.once_started)}
    return plan, Kinds(**columns_of(fields), **in_lines)


def campaign_plan(system: System) -> CampaignPlan:
    return CampaignPlan(len(system.repairs), len(system.repairs) + len(system.campaigns))


def campaign_table(system: System) -> Campaigns:
    # Work on defects has draws of its own, so that adding it leaves the services as they were.
    copies = (k.copies * isinstance(k, Repair | Campaign | PreventiveJob) for k in system.kinds)
    *first_draws, end = accumulate(copies, initial=_FIRST_DRAW)
    # Released lifetimes count every ageing component here, with preventive work or without.
    end += system.turbines * (len(system.lives) - len(system.preventive_jobs))
    return Campaigns(
        first_month=table(
            [k.due_months.start if isinstance(k, Campaign) else 0 for k in system.kinds]
        ),
        first_draw=table(first_draws),
        draws_per_round=table(end),
    )


def periods_months(system: System) -> Array:
    return table([k.due_months.step if isinstance(k, Campaign) else 12 for k in system.kinds])


def visit_plan(system: System) -> VisitPlan:
    policy = system.scenario.maintenance
    has_preventive = bool(policy and (policy.opportunistic or policy.interval))
    opens_jobs = any(job.work or job.hours or job.takes_stock for job in system.preventive_jobs)
    return VisitPlan(policy is not None, has_preventive, has_preventive and opens_jobs)


def visit_table(system: System) -> Visits:
    policy = system.scenario.maintenance or Maintenance()
    return Visits(
        is_needed=table([isinstance(kind, Repair) and kind.needs_visit for kind in system.kinds]),
        cost=table(policy.visit_cost, float),
        access_cost=table(policy.access_cost, float),
    )


def _cost(kind: JobKind) -> float:
    """The ledger prices a repair, and the parts that a repair would take."""
    is_bought = isinstance(kind, DefectJob) and not (kind.replaces or kind.takes_stock)
    return 0.0 if isinstance(kind, Repair) else float(kind.cost + is_bought * kind.parts_cost)


def _row_owner(kind: JobKind) -> JobKind | SharedAsset | None:
    """A stopped machine cannot fail again, so all the repairs that stop it share one row."""
    return kind.asset if kind.stops_machine else kind


def _is_interchangeable(system: System, kind: JobKind) -> bool:
    """Under planned dispatch only work at port needs this, since team lines skip the other jobs."""
    work = kind.work
    if not (isinstance(kind, Campaign) and work and work.takes_any_team):
        return False
    return work.at_port or not system.pool.is_planned
