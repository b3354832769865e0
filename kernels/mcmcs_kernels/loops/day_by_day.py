"""The general path, in which jobs can wait. `_run_day` lists the phases of a day.

Under planned dispatch, a day's run time grows only with the jobs that open or get a team on it.
"""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting import losses, stretches
from mcmcs_kernels.base import slot_counts
from mcmcs_kernels.base.calendar import Month, day_of
from mcmcs_kernels.dispatch import hiring, parking, towing
from mcmcs_kernels.dispatch.turns import take_turns
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.logistics import logbook, stints, technicians
from mcmcs_kernels.loops import look_ahead
from mcmcs_kernels.maintenance import alarms, arrivals, candidates, lines, onsets, open_jobs, visits
from mcmcs_kernels.maintenance.backlog import count_overdue, value_backlog
from mcmcs_kernels.maintenance.campaigns import open_campaigns
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import ABSENT, NEVER, for_range, get, integer, when
from mcmcs_kernels.reliability import ageing, serial
from mcmcs_kernels.version_1 import half_hourly


def start(context: Context, month: Month, records: Records) -> FarmState:
    plan, tables, first = context.plan, context.tables, context.tables.first_state
    is_planned, redundant_groups = plan.has_planned_dispatch, plan.assets.redundant_groups
    is_half_hourly = plan.has_crews and not is_planned
    transports, clocks = len(tables.charters.charter_index), ABSENT
    if plan.ageing_components:
        clocks = ageing.start(tables.lives, first.age_slots, context.draws)
    serial_defects, has_open_jobs = ABSENT, plan.jobs.has_open_at_start
    if plan.serial.defects:
        room = plan.turbine_room
        serial_defects = serial.start(tables.serial, get(tables.turbines), room, context.draws)
    age_days, defects = get(first.age_days), ABSENT
    if plan.defects:
        defects, clocks = onsets.start(context, clocks)
    farm = FarmState(
        jobs=first.jobs,
        lines=first.lines,
        machines=first.machines,
        fleet=first.fleet,
        harbour=first.harbour,
        clocks=clocks,
        serial=serial_defects,
        defects=defects,
        end_slots=jnp.full(len(first.open_jobs.kind), NEVER) if has_open_jobs else ABSENT,
        candidates=candidates.initial_candidates(plan),
        visits=visits.initial_visits(context.policy, age_days) if plan.visits.in_use else ABSENT,
        losses=losses.initial_losses(plan, tables.losses),
        failed_units=slot_counts.blank(redundant_groups) if redundant_groups else ABSENT,
        technicians=technicians.initial_pool() if is_planned else ABSENT,
        craft_in_use=stints.initial_use(transports) if is_planned else ABSENT,
        workforce=half_hourly.initial_workforce(context) if is_half_hourly else ABSENT,
        callers=hiring.initial_callers(context) if plan.has_charters else ABSENT,
        logbook=logbook.blank(transports) if plan.crews.keeps_logbook else ABSENT,
        records=records,
    )
    today = Today(month, month.first_day)
    return open_jobs.take_over(context, today, farm) if has_open_jobs else farm


def at_end(plan: Plan, farm: FarmState) -> dict[str, Array]:
    sums = {"open_jobs": farm.lines.length}
    if plan.jobs.has_open_at_start:
        sums["end_slots"] = farm.end_slots
    if plan.defects:
        sums["defect_rows"] = farm.defects.rows_wanted
    if plan.has_crews:
        names = ["hired_days", "vessel_days", "worked_days", "calls"]
        names += ["used_slots"] * bool(plan.sharing.craft)
        sums |= {name: farm.fleet.column(name) for name in names}
    return sums | ({"logbook": farm.logbook} if plan.crews.keeps_logbook else {})


def run_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    def run_day(state: tuple[Array, FarmState]) -> tuple[Array, FarmState]:
        today = Today(month, look_ahead.each_day(context, month, state[0]))
        farm = _run_day(context, today, state[1])
        return next_busy_day(context.plan, farm, state[0] + 1), farm

    farm = start_month(context, month, farm)
    first_day = look_ahead.each_month(context, month, farm)
    state = (next_busy_day(context.plan, farm, first_day), farm)
    farm = lax.while_loop(lambda state: state[0] < month.end_day, run_day, state)[1]
    return end_month(context, month, farm)


def _run_day(context: Context, today: Today, farm: FarmState) -> FarmState:
    farm = dispatch_and_admit(context, today, muster_and_wake(context, today, farm))
    return hire(context, today, farm)


def muster_and_wake(context: Context, today: Today, farm: FarmState) -> FarmState:
    return _wake(context, today, _muster(context, today, farm))


def _muster(context: Context, today: Today, farm: FarmState) -> FarmState:
    """Charters on set dates begin, and all the technicians are free."""
    plan = context.plan
    if plan.charters.has_set_dates:
        farm = hiring.start_set_charters(context, today, farm)
    if plan.assets.redundant_groups:
        farm = farm._replace(failed_units=jnp.zeros_like(farm.failed_units))
    if plan.sharing.crews:
        return farm
    count = get(context.policy.crews, today.month.of_year) * get(context.tables.crews.size)
    if plan.has_planned_dispatch:
        return farm._replace(technicians=technicians.start_day(farm.technicians, count))
    return half_hourly.start_day(context, count, farm) if plan.has_crews else farm


def _wake(context: Context, today: Today, farm: FarmState) -> FarmState:
    """Only planned dispatch parks jobs."""
    if not context.plan.has_planned_dispatch:
        return farm._replace(lines=lines.wake_all(farm.lines))
    sailing = get(context.tables.idling.sailing, today.weather_day)
    end_line = context.plan.jobs.lines - context.plan.visits.in_use
    woken = lines.wake_those_due(farm.lines, end_line, today.day, sailing)
    if context.plan.visits.in_use:
        held = lines.held_for_visit(woken)
        woken = lines.go_on_to(woken, held, lines.following(woken, held))
    return farm._replace(lines=woken)


def dispatch_and_admit(
    context: Context, today: Today, farm: FarmState, until: Array | None = None
) -> FarmState:
    """The open jobs have their turns, and then each new one as it opens.

    A turbine's earlier repair is thus settled before it can fail again. Under planned dispatch the
    day's failures come after all the open jobs. Otherwise those of the assets come after the
    assets' repairs, and those of the turbines after the turbines'. Jobs that are still held for a
    visit, and any that are left, come in a last round, in which only a service's findings arrive.

    A farm that takes turns with others may stop before the turn `until`, and then admits nothing.
    """
    plan, is_planned = context.plan, context.plan.has_planned_dispatch
    first_line = lines.TURBINE_REPAIRS if not (is_planned or plan.assets.groups) else 0
    last_line = lines.OPENED_TODAY if is_planned else lines.TURBINE_REPAIRS
    is_whole_day = True if until is None else until == lines.NO_TURN

    def run_round(line: Array, farm: FarmState) -> FarmState:
        """Give turns up to the end of this line, and admit the new jobs that join it."""
        is_last = line > last_line
        line = jnp.minimum(line, last_line)
        end_turn = jnp.where(is_last, lines.NO_TURN, lines.turns_up_to(context.tables.lines, line))
        if until is not None:
            end_turn = jnp.minimum(end_turn, until)

        def next_arrival(farm: FarmState) -> arrivals.Arrival:
            if is_planned:
                return arrivals.next_of_all(plan, farm)
            return arrivals.next_of(plan, farm, line)

        def is_waiting(farm: FarmState) -> Array:
            turn = get(farm.lines.next_turns, line)
            if plan.defects:
                turn = jnp.where(is_last, lines.next_turn(farm.lines), turn)
            return (turn != lines.NO_TURN) & is_whole_day

        def is_arriving(farm: FarmState) -> Array:
            admits = is_whole_day & (plan.defects is not None or ~is_last)
            return admits & (next_arrival(farm).slot < today.end_slot) & ~is_waiting(farm)

        def step(state: tuple[Array, FarmState]) -> tuple[Array, FarmState]:
            farm = lax.while_loop(
                is_arriving,
                lambda farm: arrivals.admit(context, today, farm, next_arrival(farm)),
                take_turns(context, today, state[1], end_turn),
            )
            return is_waiting(farm), farm

        return lax.while_loop(lambda state: state[0], step, (jnp.bool_(True), farm))[1]

    if is_planned and not plan.visits.in_use:
        return run_round(integer(lines.OPENED_TODAY), farm)
    return for_range(first_line, last_line + 1 + is_whole_day, run_round, farm)


def hire(context: Context, today: Today, farm: FarmState) -> FarmState:
    """Vessels are kept or called, as the jobs have asked in their turns."""
    plan = context.plan
    if plan.port and plan.port.tug in plan.charters.transports:
        farm = towing.end_day(context, today, farm)
    return hiring.end_day(context, today, farm) if plan.has_charters else farm


def next_busy_day(plan: Plan, farm: FarmState, day: Array) -> Array:
    if plan.charters.has_set_dates:
        return day
    slot = jnp.clip(arrivals.next_of_all(plan, farm).slot, 0, NEVER)
    return jnp.where(farm.lines.length == 0, jnp.maximum(day, day_of(slot)), day)


def start_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    plan = context.plan
    farm = farm._replace(candidates=candidates.start_month(context, month, farm.candidates))
    if plan.has_crews:
        farm = hiring.start_month(context, month, farm)
    if plan.has_planned_dispatch:
        farm = parking.start_month(context, month, farm)
    if plan.has_campaigns:
        farm = open_campaigns(context, Today(month, month.first_day), farm)
    return farm


def end_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    plan = context.plan
    if plan.has_planned_dispatch:
        farm = stretches.end_month(context, month, farm)
    if plan.defects:
        farm = alarms.pay_monitors(context, month, farm)
    is_last = month.end_day == get(context.tables.calendar.days)
    if plan.can_fall_behind:
        farm = when(is_last, lambda farm: count_overdue(context, month, farm), farm)
    if not plan.has_crews:
        return farm
    farm = hiring.end_month(context, month, farm)
    if plan.port and not plan.sharing.port:
        farm = towing.pay_rent(context, month, farm)
    return when(is_last, lambda farm: value_backlog(context, month, farm), farm)
