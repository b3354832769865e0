"""The crews, and what each kind of job needs of them."""

from typing import Any

from mcmcs_kernels.logistics.access import HELICOPTER, NO_TRANSPORT
from mcmcs_kernels.logistics.crews import CrewPlan, Crews, Dispatch
from mcmcs_kernels.primitives import ABSENT, columns_of, table
from mcmcs_kernels.version_1.workforce import Seating

from mcmcs._engine.loss_tables import stops_derated
from mcmcs._scenario.logistics import PAID_HOURS_PER_DAY
from mcmcs._system import CrewWork, System, Transport
from mcmcs._system.jobs import ALL_MONTHS

_WAGE_SLOTS = 2 * PAID_HOURS_PER_DAY
_NO_WORK = CrewWork(0, technicians=0, vessels=(), transports=(), ways=(), months=ALL_MONTHS)


def crew_plan(system: System) -> CrewPlan:
    works, crews = _works(system), system.scenario.crews
    return CrewPlan(
        dispatch=Dispatch(crews.dispatch) if crews else None,
        vessel_choices=max(
            1, *(w.transports.index(w.vessels[-1]) + 1 if w.vessels else 0 for w in works)
        ),
        has_own_crews=any(vessel.has_own_crew for vessel in system.vessels),
        has_out_of_hours_pay=bool(system.paid_outside_shift),
        night_craft=tuple(craft.index for craft in system.night_cover),
        takes_most_work=system.pool.takes_most_work and any(w.transports[1:] for w in works),
        has_helicopter=system.helicopter is not None,
        has_free_flights=any(work.flies_freely for work in works),
        has_task_limits=len(system.ways) > len(system.transports),
        keeps_logbook=system.keeps_logbook,
        has_unbroken_work=any(work.unbroken for work in works),
        has_derated_stops=any(stops_derated(system, kind) for kind in system.kinds),
        has_long_stops=any(work.stays_stopped for work in works),
    )


def crew_table(system: System) -> Crews:
    works, pool = _works(system), system.pool
    width = max(1, *(len(work.transports) for work in works))

    def fields(work: CrewWork) -> dict[str, Any]:
        choices = [each.index for each in work.transports]
        choices += [NO_TRANSPORT] * (width - len(choices))
        ways = dict(zip(work.transports, work.ways, strict=True))
        return {
            "transport": choices[0],
            "transports": choices,
            "way": [ways.get(each, each).index for each in system.transports.values()],
            "flies_freely": work.flies_freely,
            "technicians": work.technicians,
            "may_call": work.asks_daily,
            "calls_vessel": work.calls_vessel,
            "unbroken": work.unbroken,
            "at_port": work.at_port,
            "work_months": sum(1 << (month - 1) for month in work.months),
        }

    def night_seats(craft: Transport) -> int:
        is_paid_by_hub = system.shares(craft.key) and system.shares("crews")
        return 0 if is_paid_by_hub else system.night_cover.get(craft, 0)

    return Crews(
        size=table(pool.given.size),
        cost_per_technician_day=table(pool.cost_per_technician_day, float),
        cost_per_out_of_hours_slot=table(pool.cost_per_out_of_hours_slot, float),
        cost_per_night_slot=table(pool.given.out_of_hours_pay_factor * pool.day_wage / _WAGE_SLOTS),
        unused_wage_slots=table(max(_WAGE_SLOTS - round(2 * pool.shift.hours), 0)),
        night_seats=table(list(map(night_seats, system.transports.values()))),
        calls_alone=table([kind.calls_vessel_alone for kind in system.kinds]),
        **columns_of(map(fields, works)),
    )


def seating_table(system: System) -> Seating:
    """For half-hourly dispatch."""
    if system.scenario.crews is None or system.pool.is_planned:
        return ABSENT

    def needed(work: CrewWork) -> int:
        return work.technicians if work.vessels and work.vessels[0].seats else len(work.vessels)

    seats, works = [each.seats for each in system.transports.values()], _works(system)
    return Seating(
        per_craft=table([each or 1 for each in seats]),
        needed=table(list(map(needed, works))),
        may_fly=table([work.may_fly for work in works]),
        helicopter_has_seats=table(seats[HELICOPTER] is not None),
    )


def _works(system: System) -> list[CrewWork]:
    return [kind.work or _NO_WORK for kind in system.kinds]
