"""The jobs that are open when a running farm's first day begins."""

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance import inspections, jobs, lines, visits
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, when
from mcmcs_kernels.randomness import Topic
from mcmcs_kernels.reliability import ageing, serial
from mcmcs_kernels.reliability.defects import Defects
from mcmcs_kernels.reliability.durations import duration_bits_of
from mcmcs_kernels.store import claims, depot
from mcmcs_kernels.store.ordering import Moment


def take_over(context: Context, today: Today, farm: FarmState) -> FarmState:
    """Their cost is still to pay, but their failures are not the lifetime's."""
    plan, listed = context.plan, context.tables.first_state.open_jobs

    def take(position: Array, farm: FarmState) -> FarmState:
        job = jobs.job_on(context, get(listed.kind, position), get(listed.unit, position))
        farm = _open(
            context, today, farm.noted(Event.OPEN_JOB, integer(0), *job[1:]), job, position
        )
        is_repair = job.kind < plan.campaigns.first_kind
        farm = when(is_repair, lambda farm: _mark_failed(context, farm, job), farm)
        farm = farm.booked(
            context.account_of(job.kind),
            open_repairs=is_repair,
            open_repairs_without_parts=is_repair & get(listed.needs_parts, position),
            services_due=~is_repair,
            planned_jobs=~is_repair,
            cost_planned=get(context.tables.kinds.cost, job.kind),
        )
        return _line_up(context, today, farm, job, get(listed.has_started, position))

    farm = for_range(0, get(listed.in_use), take, farm)
    if plan.ageing_components:
        clocks = ageing.find_earliest(farm.clocks, context.tables.lives, context.draws)
        farm = farm._replace(clocks=clocks)
    if plan.visits.in_use:
        farm = visits.visit_if_due(context, today, farm, integer(0), jnp.bool_(False))
    return farm


def _open(context: Context, today: Today, farm: FarmState, job: Job, position: Array) -> FarmState:
    plan, tables, listed = context.plan, context.tables, context.tables.first_state.open_jobs
    draws, backorder, zero = context.draws.on(Topic.OPEN_JOBS, position), integer(0), integer(0)
    on_stockout_downtime: Array | bool = False
    if plan.has_spares:
        now = Moment(today.month, today.day, zero)
        claim = depot.claim_for_open_job if plan.store_is_site else claims.claim_for_open_job
        records, backorder = claim(context, farm.records, now, position, draws)
        farm = farm.with_records(records)
        has_own_downtime = get(tables.store.needs.has_stockout_downtime, job.kind)
        on_stockout_downtime = (backorder > 0) & has_own_downtime
    args = (draws, duration_bits_of(draws), backorder, on_stockout_downtime)
    sheet = jobs.open_job(context, today, farm, job, zero, *args).jobs
    slots_left, has_started = get(listed.slots_left, position), get(listed.has_started, position)
    least = get(tables.crews.transport, job.kind) != NO_TRANSPORT
    sheet = sheet.write(job.row, slots_left >= 0, remaining_slots=jnp.maximum(slots_left, least))
    if plan.jobs.has_waits:
        sheet = jobs.with_part_by(sheet, job, zero, ~get(listed.needs_parts, position))
        sheet = sheet.write(job.row, has_started, vessel_slot=0, weather_slot=0)
    return farm._replace(jobs=sheet.write(job.row, listed=position + 1, worked_until=has_started))


def _mark_failed(context: Context, farm: FarmState, job: Job) -> FarmState:
    plan, tables, kinds = context.plan, context.tables, context.tables.kinds
    machine, stops = (
        get(kinds.first_machine, job.kind) + job.unit,
        get(kinds.stops_machine, job.kind),
    )
    farm = farm._replace(machines=farm.machines.write(machine, stops, up_slot=NEVER))
    if plan.serial.defects:
        cured = serial.cure(farm.serial, tables.serial, job.kind, job.unit, jnp.bool_(True))
        farm = farm._replace(serial=cured)
    if plan.defects:
        has_site, site = inspections.site_of(context, job.kind, job.unit)

        def end(state: Defects) -> Defects:
            return inspections.end_found(context, state, site, integer(0))[0]

        farm = farm._replace(defects=when(has_site, end, farm.defects))
    if not plan.ageing_components:
        return farm
    return farm._replace(clocks=ageing.stop_after(farm.clocks, tables.lives, job.kind, job.unit))


def _line_up(
    context: Context, today: Today, farm: FarmState, job: Job, has_started: Array
) -> FarmState:
    plan, tables, kinds = context.plan, context.tables, context.tables.kinds

    def join(farm: FarmState) -> FarmState:
        started, waiting = (get(line, job.kind) for line in (kinds.line_once_started, kinds.line))
        line = jnp.where(has_started, started, waiting)
        joined = lines.join(farm.lines, tables.lines, line, job.row)
        return jobs.wake_on(farm._replace(lines=joined), job.row, today.day)

    if not plan.visits.in_use:
        return join(farm)
    awaits_visit = get(tables.visits.is_needed, job.kind) & ~has_started
    farm = when(awaits_visit, lambda farm: visits.hold(context, farm, job), farm)
    return when(~awaits_visit, join, farm)
