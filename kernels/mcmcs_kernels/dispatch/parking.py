"""Under planned dispatch, a job that only waits is parked, and costs nothing until it is woken.

It is parked either until a day on which something can change for it, or in its team line until a
team can be had. Parking changes only the rounding of sums, so any job may be left awake.
"""

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting import losses, stretches
from mcmcs_kernels.accounting.outages import book_turbine, taken_levels
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import Month, day_of
from mcmcs_kernels.dispatch.labour import is_plain_choice, way_of
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import idling, port
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.maintenance import inspections, jobs, lines
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.maintenance.jobs import Wait
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, when
from mcmcs_kernels.store import claims


def start_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    """Note which craft serve each team line, and wake the jobs that the month's orders may help."""
    crews = context.tables.crews

    def note_craft(line: Array, farm: FarmState) -> FarmState:
        team_kind = get(context.tables.lines.team_kind, line)
        kind, first, vessels, usable = jnp.maximum(team_kind, 0), *[integer(0)] * 3
        for transport in reversed(list(get(crews.transports, kind))):
            in_service = (transport != NO_TRANSPORT) & (farm.fleet.read(transport, "craft") > 0)
            is_vessel = in_service & is_plain_choice(context, kind, transport)
            way = way_of(context, kind, transport)
            first, vessels = jnp.where(is_vessel, way, first), vessels + is_vessel
            usable |= jnp.where(in_service, 1 << way, 0)
        in_season = (team_kind >= 0) & slots.has(get(crews.work_months, kind), month.of_year)
        heads = farm.lines.heads.write(
            line, transport=first, may_fall_back=vessels > 1, transports=in_season * usable
        )
        return farm._replace(lines=farm.lines._replace(heads=heads))

    farm = for_range(0, get(context.tables.lines.in_use), note_craft, farm)
    return jobs.wake_for_parts(context, farm, month.first_day) if context.plan.has_spares else farm


def schedule_service(context: Context, today: Today, farm: FarmState, job: Job) -> FarmState:
    """Put a new service in its line, before the day's turns. Park it if it needs only a team."""
    line = get(context.tables.kinds.line, job.kind)
    farm = farm._replace(lines=lines.join(farm.lines, context.tables.lines, line, job.row))
    if not context.plan.has_planned_dispatch:
        return farm
    is_parked = _waits_only_for_team(context, farm, job, line, today.first_slot)
    if context.plan.port:
        is_parked &= port.is_on_station(farm.harbour, job.unit, today.first_slot)
    farm = farm._replace(jobs=farm.jobs.write(job.row, wait=Wait.TEAM))
    return jobs.wake_on(farm, job.row, jnp.where(is_parked, NEVER, today.day))


def schedule_repair(
    context: Context, today: Today, farm: FarmState, job: Job, slot: Array
) -> FarmState:
    """Give a new failure a full turn at once, with two short cuts for one that is alone on its
    turbine. If it has missed the boats, it is parked. If it needs no team and ends today, it is
    finished."""
    plan, is_settled = context.plan, jnp.bool_(False)
    rest_of_day = slots.since(slot - today.first_slot)
    on_turbine = ~get(context.tables.assets.is_asset_job, job.kind)
    turbine = jnp.where(on_turbine, job.unit, 0)
    is_alone = losses.slots_on(farm.losses.booked, today.day, turbine, 0) & rest_of_day == 0
    is_alone &= on_turbine & (jobs.backorder_of(farm.jobs, job.row) == 0)
    if plan.has_planned_dispatch:
        is_alone &= ~losses.is_held(farm.losses, turbine)
        is_settled = is_alone & _has_missed_the_boats(context, today, farm, job, slot)
        farm = when(is_settled, lambda f: _park_at_once(context, today, f, job, slot), farm)
    if plan.jobs.has_plain_repairs:
        end_slot = slot + farm.jobs.read(job.row, "remaining_slots")
        is_over = is_alone & (get(context.tables.crews.transport, job.kind) == NO_TRANSPORT)
        is_over &= (end_slot <= today.end_slot) & _is_ready_by(context, farm, job, slot)
        if plan.has_spares:
            is_over &= farm.jobs.read(job.row, "on_stockout_downtime") == 0

        def finish(farm: FarmState) -> FarmState:
            down = rest_of_day & slots.before(end_slot - today.first_slot)
            taken = taken_levels(context, job.kind, down)
            farm = book_turbine(context, today, farm, job.kind, job.unit, taken, {"work": down})
            return jobs.finish(context, farm, job, end_slot)

        farm, is_settled = when(is_over, finish, farm), is_settled | is_over
    return when(~is_settled, lambda farm: jobs.line_up_for_today(context, today, farm, job), farm)


def park(context: Context, today: Today, farm: FarmState, job: Job, may_park: Array) -> FarmState:
    """Park a job that is still open after a full turn, if it may. It must be in its final line."""
    plan, tables, tomorrow = context.plan, context.tables, today.day + 1
    wait, wake_day = _next_wait(context, today, farm, job)
    may_park &= (wake_day > tomorrow) & ~get(tables.assets.is_asset_job, job.kind)
    if plan.has_jobs_that_keep_teams:
        keeps_team = jobs.keeps_team(context, job.kind)
        may_park &= ~(keeps_team & (jobs.worked_until(farm.jobs, job.row) > 0))
    if plan.defects:  # such a job may be dropped at any time, so it holds no level
        takes_none = get(tables.losses.runs_while_waiting, job.kind)
        may_park &= takes_none | ~inspections.is_on_defect(context, job.kind)
    if plan.port:
        may_park &= ~get(tables.crews.at_port, job.kind)
        may_park &= port.is_on_station(farm.harbour, job.unit, today.end_slot)
    takes_output = ~get(tables.losses.runs_while_waiting, job.kind)
    needs_level = may_park & takes_output
    may_park = when(needs_level, lambda _: stretches.may_hold(context, farm, job), may_park)
    farm = farm._replace(jobs=farm.jobs.write(job.row, wait=wait, booked_slot=today.end_slot))
    farm = when(may_park & takes_output, lambda f: stretches.hold(context, f, job, 0), farm)
    return jobs.wake_on(farm, job.row, jnp.where(may_park, wake_day, tomorrow))


def wake_all_on(
    context: Context, today: Today, farm: FarmState, turbine: Array, turn: Array
) -> FarmState:
    """Wake the turbine's parked jobs, when the job with this `turn` changes what they wait for."""
    tables = context.tables

    def wake(kind: Array, farm: FarmState) -> FarmState:
        on_turbine = ~get(tables.assets.is_asset_job, kind)
        job = jobs.job_on(context, kind, jnp.where(on_turbine, turbine, 0))
        is_parked = on_turbine & jobs.is_open_at(farm.jobs, job)
        is_parked &= farm.jobs.read(job.row, "wake_day") > today.day
        is_behind = get(farm.lines.turns, job.row) > turn
        farm = when(is_parked & is_behind, lambda f: jobs.wake_today(today, f, job.row), farm)
        return when(is_parked & ~is_behind, lambda f: jobs.wake_on(f, job.row, today.day + 1), farm)

    return for_range(0, context.plan.jobs.opening_kinds, wake, farm)


def _next_wait(context: Context, today: Today, farm: FarmState, job: Job) -> tuple[Array, Array]:
    """What the job waits for through all of tomorrow, and the first day when that may change."""
    plan, tables, start = context.plan, context.tables, today.end_slot
    line = lines.line_of(get(farm.lines.turns, job.row))
    for_team = _waits_only_for_team(context, farm, job, line, start)
    for_team &= jobs.worked_until(farm.jobs, job.row) != start  # or its team is at work
    wait, wake_day = integer(Wait.TEAM), jnp.where(for_team, NEVER, 0)

    def first_for(cause: Wait, applies: Array, end_day: Array) -> tuple[Array, Array]:
        return jnp.where(applies, cause, wait), jnp.where(applies, end_day, wake_day)

    # From the last cause of downtime to the first, so that the first that applies is kept.
    may_call = get(tables.crews.may_call, job.kind)
    if plan.has_charters:
        first, *others = get(tables.crews.transports, job.kind)
        is_sole = others[0] == NO_TRANSPORT if others else True
        first_day = farm.fleet.read(first, "first_day")
        if plan.sharing.roaming:  # from the eve of its hire, its jobs say where it is wanted
            first_day -= plan.sharing.roams(first)
        wait, wake_day = first_for(Wait.MOBILISATION, may_call & is_sole, first_day)
    if plan.jobs.has_waits:
        fields = {Wait.WEATHER: "weather_slot", Wait.MOBILISATION: "vessel_slot"}
        for cause, field in (fields | {Wait.PART: "part_slot"}).items():
            end_slot = farm.jobs.read(job.row, field)
            # A job that may call a vessel has to ask for it each day.
            wait, wake_day = first_for(cause, end_slot > start, ~may_call * day_of(end_slot))
    if plan.has_spares:

        def next_delivery(_: Array) -> Array:
            stock = claims.stock_for(context, farm.records, job.kind)
            return jnp.minimum(stock.next_delivery_after(today.day), NEVER - 1)

        lacks_part = ~jobs.has_part(context, farm, job, today.day)
        delivery_day = when(lacks_part & ~may_call, next_delivery, integer(0))
        wait, wake_day = first_for(Wait.PART, lacks_part, delivery_day)
    return wait, wake_day


def _is_ready_by(context: Context, farm: FarmState, job: Job, slot: Array) -> Array:
    """Whether its `waits` are over by this slot. The wait for weather always ends last."""
    if not context.plan.jobs.has_waits:
        return jnp.bool_(True)
    return farm.jobs.read(job.row, "weather_slot") <= slot


def _waits_only_for_team(
    context: Context, farm: FarmState, job: Job, line: Array, slot: Array
) -> Array:
    """Parts are not checked. A job with under a stint left stays awake, as it fits more windows."""
    shortest = get(context.tables.transports.shortest_stint_slots)
    has_stint_left = farm.jobs.read(job.row, "remaining_slots") >= shortest
    in_team_line = get(context.tables.lines.team_kind, line) >= 0
    return in_team_line & has_stint_left & _is_ready_by(context, farm, job, slot)


def _has_missed_the_boats(
    context: Context, today: Today, farm: FarmState, job: Job, slot: Array
) -> Array:
    tables, line = context.tables, get(context.tables.kinds.line, job.kind)
    has_missed = _waits_only_for_team(context, farm, job, line, slot)
    for transport in get(tables.crews.transports, job.kind):
        ends = get(
            tables.idling.boarding_ends, today.weather_day, way_of(context, job.kind, transport)
        )
        has_missed &= slot - today.first_slot >= ends
    return has_missed


def _park_at_once(
    context: Context, today: Today, farm: FarmState, job: Job, slot: Array
) -> FarmState:
    tables, line = context.tables, get(context.tables.kinds.line, job.kind)
    farm = farm._replace(
        jobs=farm.jobs.write(job.row, wake_day=NEVER, wait=Wait.TEAM, booked_slot=slot),
        lines=lines.join(farm.lines, tables.lines, line, job.row),
    )
    # A stretch that begins at the day's start counts today as a whole day, and needs no tally.
    rest_of_day = slots.only_if(slot > today.first_slot, slots.since(slot - today.first_slot))
    transport = farm.lines.heads.read(line, "transport")
    tally = idling.tally_within(tables.idling, transport, today.weather_day, rest_of_day)
    takes_output = ~get(tables.losses.runs_while_waiting, job.kind)
    return when(takes_output, lambda farm: stretches.hold(context, farm, job, tally), farm)
