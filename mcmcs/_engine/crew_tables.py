"""The crews, and what each kind of job needs of them."""

from typing import Any

from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.logistics.crews import CrewPlan, Crews, Dispatch
from mcmcs_kernels.primitives import ABSENT
from mcmcs_kernels.version_1.workforce import Places

from mcmcs._engine.access_tables import crafts, shift_flags, transport_keys
from mcmcs._engine.arrays import columns_of, table
from mcmcs._engine.hire_tables import out_of_hours_slot_cost, technician_day_cost
from mcmcs._engine.job_kinds import JobKind
from mcmcs._engine.loss_tables import halts
from mcmcs._scenario.dispatch import crafts_of
from mcmcs._scenario.logistics import Craft, Service, Work
from mcmcs._scenario.schema import Scenario

_ALL_MONTHS = range(1, 13)


def crew_plan(scenario: Scenario, kinds: list[JobKind]) -> CrewPlan:
    work = [kind.job.work for kind in kinds if kind.job.work]
    dispatch = Dispatch(scenario.crews.dispatch) if scenario.crews else None
    return CrewPlan(
        dispatch=dispatch,
        vessel_choices=max([1, *(len(w.vessels) for w in work if dispatch is Dispatch.PLANNED)]),
        has_own_crews=any(vessel.crew for vessel in scenario.vessels.values()),
        has_out_of_hours_pay=_has_out_of_hours_pay(scenario),
        has_helicopter=scenario.helicopter is not None,
        has_unbroken_work=any(each.unbroken for each in work),
        has_halts=any(halts(scenario, kind) for kind in kinds),
        has_long_stops=any(each.stays_stopped for each in work),
    )


def crew_table(scenario: Scenario, kinds: list[JobKind]) -> Crews:
    crews, numbers = scenario.crews, {key: n for n, key in enumerate(crafts(scenario))}
    choices = [
        [numbers[key] for key in transport_keys(kind.job.work)] if kind.job.work else [NO_TRANSPORT]
        for kind in kinds
    ]
    width = max(map(len, choices))

    def fields(kind: JobKind) -> dict[str, Any]:
        job, work = kind.job, kind.job.work or Work(hours=0)
        months = job.months if isinstance(job, Service) and job.work else _ALL_MONTHS
        return {
            "technicians": _team_size(scenario, kind),
            "may_call": any(scenario.vessels[name].charter for name in work.vessels),
            "calls_alone": kind.role == "repair" and kind.asset_name is not None,
            "unbroken": work.unbroken,
            "at_port": work.at_port,
            "work_months": sum(1 << (month - 1) for month in set(months)),
        }

    return Crews(
        size=table(crews.size if crews else 0),
        cost_per_technician_day=table(technician_day_cost(crews), float),
        cost_per_out_of_hours_slot=table(out_of_hours_slot_cost(crews), float),
        transport=table([each[0] for each in choices]),
        transports=table([each + [NO_TRANSPORT] * (width - len(each)) for each in choices]),
        **columns_of(list(map(fields, kinds))),
    )


def place_table(scenario: Scenario, kinds: list[JobKind]) -> Places:
    """For half-hourly dispatch."""
    if scenario.crews is None or scenario.crews.dispatch == "planned":
        return ABSENT

    def needed(kind: JobKind) -> int:
        if not (kind.job.work and kind.job.work.vessels):
            return 0
        return (
            _team_size(scenario, kind) if scenario.vessels[kind.job.work.vessels[0]].places else 1
        )

    transports = crafts(scenario)
    return Places(
        per_craft=table([craft.places or 1 for craft in transports.values()]),
        needed=table(list(map(needed, kinds))),
        may_fly=table([bool(kind.job.work and kind.job.work.helicopter) for kind in kinds]),
        helicopter_has_seats=table(transports["helicopter"].seats is not None),
    )


def _team_size(scenario: Scenario, kind: JobKind) -> int:
    work, crews = kind.job.work, scenario.crews
    return work.technicians or crews.size if work and crews else 0


def _has_out_of_hours_pay(scenario: Scenario) -> bool:
    if scenario.crews is None or not scenario.crews.out_of_hours_pay_factor:
        return False
    off_shift = ~shift_flags(scenario, Craft())
    from_pool = [each for each in crafts_of(scenario).values() if not getattr(each, "crew", None)]
    return any(shift_flags(scenario, each)[off_shift].any() for each in from_pool)
