"""The state in which a lifetime begins: a new farm, or a running one as its `start` has it."""

import math
from collections import Counter

import numpy as np
from jax import Array
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import FirstState
from mcmcs_kernels.logistics import charters, port
from mcmcs_kernels.maintenance import jobs, lines
from mcmcs_kernels.maintenance.terms import OpenJobs
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import ABSENT, NEVER, table
from mcmcs_kernels.store.terms import Deliveries

from mcmcs._calendar import DAYS_PER_YEAR, SLOTS_PER_DAY
from mcmcs._engine.sizes import with_room
from mcmcs._system import System, Transport

_BEFORE_ANY_VISIT = -2


def first_state(system: System, plan: Plan, first_berth: int = 0) -> FirstState:
    """`first_berth` is the first that no other farm's turbine lies at."""
    is_running = system.scenario.start is not None
    opening = [part.given.opening_stock for part in system.stocked.values()]
    if is_running:
        opening = [system.stock_on_hand[part] for part in system.stocked]
    visit = _BEFORE_ANY_VISIT if plan.visits.in_use else None
    started = [job for job in system.open_jobs if job.given.started]
    at_quay = [job.unit for job in started if job.kind.work and job.kind.work.at_port]
    owed = {craft: hire.first_day for craft, hire in system.hires.items() if hire.owes_mobilisation}
    return FirstState(
        jobs=jobs.initial_jobs(plan),
        lines=lines.empty(plan.jobs.lines, plan.jobs.rows),
        machines=Sheet.of(np.int32, up_slot=np.zeros(plan.jobs.machines), visit=visit),
        fleet=_fleet(system) if plan.has_crews else ABSENT,
        harbour=port.initial_harbour(plan.port, plan.turbine_room, at_quay, first_berth)
        if plan.port
        else ABSENT,
        opening_stock=table([-1 if parts is None else parts for parts in opening], np.int32),
        stock_owned=table(_stock_owned(system) if is_running else [0] * len(opening), int),
        deliveries=_deliveries(system) if is_running else ABSENT,
        open_jobs=_open_jobs(system) if system.open_jobs else ABSENT,
        mobilisation_day=table([owed.get(each, -1) for each in system.transports.values()]),
        age_days=table(DAYS_PER_YEAR * system.horizon.years_before),
        age_slots=_age_slots(system, plan.turbine_room),
    )


def _fleet(system: System) -> Sheet:
    """A running farm's permanent craft were there yesterday, and so are not mobilised again."""
    yesterday, is_running = system.horizon.month_of_year(-1), system.scenario.start is not None

    def hire_of(craft: Transport) -> tuple[int, ...]:
        if craft.charter:
            return system.hires[craft][:3] if craft in system.hires else (0, 0, 0)
        return 0, NEVER, int(craft.open_counts[yesterday]) * is_running

    first_day, end_day, craft = table(list(map(hire_of, system.transports.values()))).T
    shares = any(map(system.shares, system.transports))
    return charters.initial_fleet(first_day, end_day, craft, shares)


def _stock_owned(system: System) -> list[int]:
    parts = Counter(system.stock_on_hand)
    for delivery in system.deliveries:
        parts[delivery.part] += delivery.parts
    for job in system.open_jobs:
        if job.kind.part and job.needs_parts:
            parts[job.kind.part.name] -= job.kind.parts_per_job
    return [max(parts[part], 0) for part in system.stocked]


def _deliveries(system: System) -> Deliveries:
    shelves, coming = {part: n for n, part in enumerate(system.stocked)}, system.deliveries
    return Deliveries(
        in_use=table(len(coming)),
        part=with_room([shelves[each.part] for each in coming]),
        parts=with_room([each.parts for each in coming], int),
        due_day=with_room([each.due_day for each in coming]),
    )


def _open_jobs(system: System) -> OpenJobs:
    kinds, listed = {kind: n for n, kind in enumerate(system.kinds)}, system.open_jobs
    hours = [job.given.hours_left for job in listed]
    return OpenJobs(
        in_use=table(len(listed)),
        kind=with_room([kinds[job.kind] for job in listed]),
        unit=with_room([job.unit for job in listed]),
        slots_left=with_room([-1 if left is None else math.ceil(2 * left) for left in hours]),
        has_started=with_room([job.given.started for job in listed], bool),
        needs_parts=with_room([job.needs_parts for job in listed], bool),
        has_old_units=with_room([not job.given.old_unit_removed for job in listed], bool),
    )


def _age_slots(system: System, turbine_room: int) -> Array:
    """[turbine, ageing component]"""
    days = np.zeros((turbine_room, len(system.lives)))
    for column, ages in enumerate(system.starting_ages_days.values()):
        days[: system.turbines, column] = ages
    return table(days * SLOTS_PER_DAY)
