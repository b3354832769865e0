"""Tow-to-port: tugs fetch a turbine, a team at its berth does its work, and tugs take it back.

A *call* is one turbine's stay in port. The job that it is towed for *leads* the call: it goes first
each day, takes over the hours of the turbine's other jobs, and ends with them on reconnection.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event
from mcmcs_kernels.accounting.outages import Causes
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.dispatch import parking, planned
from mcmcs_kernels.dispatch.hiring import Request
from mcmcs_kernels.dispatch.labour import Task, waits_of
from mcmcs_kernels.dispatch.sea_hours import log
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters, crews
from mcmcs_kernels.logistics.access import NO_TRANSPORT
from mcmcs_kernels.logistics.crews import Progress
from mcmcs_kernels.logistics.port import TO_FARM, TO_PORT, Port, PortPlan, first_free, note_work
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, put, when


class Tow(NamedTuple):
    """What the port means for one job today."""

    leads_call: Array
    """The turbine is towed for this job."""
    is_away: Array
    """Its turbine is away for some of the day."""
    unmoored: Array
    """The slots in which the turbine is off its moorings for this job."""
    request: Request


class _Obstacles(NamedTuple):
    """Causes of downtime, in their order."""

    tow: Array
    travel: Array
    berth: Array
    mobilisation: Array
    off_shift: Array
    weather: Array


class _Day(NamedTuple):
    farm: FarmState
    progress: Progress
    obstacles: _Obstacles
    tow: Tow


def dispatch(
    context: Context, today: Today, farm: FarmState, task: Task, job: Job
) -> tuple[FarmState, Progress, Causes, Tow]:
    """Planned dispatch, for a farm whose turbines may be away."""
    kind, at_port = task.kind, get(context.tables.crews.at_port, task.kind)
    on_turbine = _needs_team_on_turbine(context, kind)
    turbine = jnp.where(on_turbine, job.unit, context.plan.turbine_room)
    back_slot = _read(farm, turbine, "back_slot")
    away = slots.before(back_slot - today.first_slot)
    leads = at_port & (task.worked_until > 0)
    is_taken_over = on_turbine & ~leads & (task.remaining_slots == 0)

    ready = slots.only_if(~at_port & ~is_taken_over, task.ready & ~away)
    farm, progress, on_site = planned.dispatch(context, today, farm, task._replace(ready=ready))
    farm = _note_work(farm, today, turbine, slots.only_if(on_turbine, progress.worked))
    asks = (back_slot != NEVER) & ~is_taken_over
    day = _Day(
        farm,
        progress,
        _Obstacles(away, *[integer(0)] * (len(_Obstacles._fields) - 1)),
        Tow(leads, away != 0, integer(0), Request(asks, asks, jnp.bool_(False))),
    )
    needs_tow = at_port & ~leads & ~is_taken_over
    day = when(needs_tow, lambda day: _fetch(context, today, day, task, job), day)
    leads_today = day.tow.leads_call
    day = when(leads_today, lambda day: _lead_call(context, today, day, kind, turbine, leads), day)
    end_slot = _read(day.farm, turbine, "back_slot") - today.first_slot
    end_slot = jnp.where(end_slot <= SLOTS_PER_DAY, end_slot, NEVER)
    end_slot = jnp.where(day.tow.leads_call | is_taken_over, end_slot, day.progress.end_slot)
    causes = [*day.obstacles._asdict().items(), *on_site]
    return day.farm, day.progress._replace(end_slot=end_slot), causes, day.tow


def end_day(context: Context, today: Today, farm: FarmState) -> FarmState:
    """A charter lasts until its tugs are back in port."""
    (plan, _), fleet = _port(context), farm.fleet
    last_slot = farm.harbour.tugs_free_slots.max()
    end_day = lax.div(last_slot + SLOTS_PER_DAY - 1, integer(SLOTS_PER_DAY))
    overruns = end_day > fleet.read(plan.tug, "end_day")
    fleet = fleet.write(plan.tug, overruns, end_day=end_day, stay_day=-1)
    for_all = overruns & get(context.tables.charters.extends_for_all, plan.tug)
    return farm._replace(fleet=fleet.write(plan.tug, for_all, firm_end_day=end_day))


def pay_rent(context: Context, month: Month, farm: FarmState) -> FarmState:
    rent = (month.end_day - month.first_day) * get(_port(context)[1].fee_per_day)
    return farm.booked(context.port_account, cost_port=rent)


def value_of_tows_to_come(context: Context, farm: FarmState, job: Job) -> Array:
    at_port, value = get(context.tables.crews.at_port, job.kind), context.tables.port.tow_value
    leads = jobs.worked_until(farm.jobs, job.row) > 0
    turbine = jnp.where(at_port, job.unit, context.plan.turbine_room)
    waits = at_port & ~leads & (farm.jobs.read(job.row, "remaining_slots") > 0)
    is_in_port = at_port & leads & (_read(farm, turbine, "leave_slot") == NEVER)
    return waits * get(value, TO_PORT) + (waits | is_in_port) * get(value, TO_FARM)


def _fetch(context: Context, today: Today, day: _Day, task: Task, job: Job) -> _Day:
    """Tugs leave for a turbine only when a berth is free, and the berth is kept for it."""
    (plan, port), farm, turbine = _port(context), day.farm, job.unit
    berth, berth_slot = first_free(farm.harbour.berth_free_slots, plan.berths)
    no_berth = slots.before(berth_slot - today.first_slot)
    sail_slots = get(port.sail_slots)
    wanted = slots.only_if(~day.tow.is_away, task.ready & ~no_berth)
    wanted &= slots.since(_read(farm, turbine, "busy_slot") - sail_slots - today.first_slot)
    farm, departure, obstacles = _send_tugs(context, today, farm, TO_PORT, wanted)

    def set_out(farm: FarmState) -> FarmState:
        unmoor_slot = departure + sail_slots
        farm = _write(
            farm,
            turbine,
            unmoor_slot=unmoor_slot,
            quay_slot=unmoor_slot + get(port.tow_slots, TO_PORT),
            leave_slot=integer(NEVER),
            back_slot=integer(NEVER),
            berth=berth,
        )
        account = context.account_of(task.kind)
        farm = farm.booked(account, port_calls=1, cost_port=get(port.fee_per_call))
        farm = farm.noted(Event.TOW_TO_PORT, unmoor_slot, task.kind, turbine)
        farm = parking.wake_all_on(context, today, farm, turbine, get(farm.lines.turns, job.row))
        return _with_berth(farm, berth, integer(NEVER))

    sets_out, since = departure != NEVER, slots.since(departure - today.first_slot)
    asks = day.tow.request.to_stay & (berth_slot != NEVER)
    return day._replace(
        farm=when(sets_out, set_out, farm),
        obstacles=obstacles._replace(tow=day.obstacles.tow, travel=since, berth=no_berth),
        tow=Tow(sets_out, day.tow.is_away, integer(0), Request(asks, asks, jnp.bool_(False))),
    )


def _lead_call(
    context: Context, today: Today, day: _Day, kind: Array, turbine: Array, began_earlier: Array
) -> _Day:
    (plan, port), farm = _port(context), day.farm

    def since(field: str) -> Array:
        return slots.since(_read(farm, turbine, field) - today.first_slot)

    may_leave = began_earlier & (_read(farm, turbine, "leave_slot") == NEVER)
    state = (farm, day.progress.remaining_slots)
    farm, remaining = when(may_leave, lambda s: _take_over(context, today, turbine, *s), state)
    usable = slots.only_if(remaining > 0, get(port.shift) & since("quay_slot"))
    worked, _, remaining, _ = crews.work(usable, remaining)
    farm = _note_work(farm, today, turbine, worked)
    is_done = slots.only_if(remaining == 0, since("busy_slot"))

    wanted = slots.only_if(may_leave, is_done)
    farm, departure, waits = _send_tugs(context, today, farm, TO_FARM, wanted)

    def leave(farm: FarmState) -> FarmState:
        back_slot = departure + get(port.tow_slots, TO_FARM)
        farm = _write(farm, turbine, leave_slot=departure, back_slot=back_slot)
        farm = farm.noted(Event.TOW_TO_FARM, departure, kind, turbine)
        return _with_berth(farm, _read(farm, turbine, "berth"), departure)

    farm = when(departure != NEVER, leave, farm)
    unmoored = since("unmoor_slot") & ~since("back_slot")
    at_quay = since("quay_slot") & ~since("leave_slot")
    sailing = ~since("unmoor_slot") & jnp.where(began_earlier, -1, day.obstacles.travel)
    farm = _pay_berth(context, today, farm, kind, at_quay, worked)
    fleet = when(
        (sailing | (unmoored & ~at_quay)) & slots.WHOLE_DAY != 0,
        lambda fleet: charters.mark_worked(fleet, integer(plan.tug), today.day),
        farm.fleet,
    )
    obstacles = _Obstacles(
        tow=unmoored & ~at_quay,
        travel=sailing,
        berth=day.obstacles.berth,
        mobilisation=day.obstacles.mobilisation | (waits.mobilisation & is_done),
        off_shift=(day.obstacles.off_shift & ~at_quay) | (at_quay & (waits.off_shift | ~is_done)),
        weather=waits.weather,
    )
    is_there = _read(farm, turbine, "leave_slot") == NEVER
    request = Request(is_there, is_there & (remaining == 0), jnp.bool_(True))
    return _Day(
        farm._replace(fleet=fleet),
        Progress(worked, integer(0), remaining, integer(NEVER)),
        obstacles,
        Tow(jnp.bool_(True), jnp.bool_(True), unmoored, request),
    )


def _take_over(
    context: Context, today: Today, turbine: Array, farm: FarmState, remaining: Array
) -> tuple[FarmState, Array]:
    """The hours of the turbine's other jobs that are ready are added to the leading job's."""

    def is_ready_at_day_start(sheet: Sheet, job: Job) -> Array:
        is_ready = jobs.in_season(context, sheet, job, today.month.of_year)
        for _, waiting in waits_of(context, today, farm._replace(jobs=sheet), job):
            is_ready &= (waiting & 1) == 0
        return is_ready

    def take(kind: Array, state: tuple[Sheet, Array]) -> tuple[Sheet, Array]:
        sheet, remaining = state
        fits = _needs_team_on_turbine(context, kind)
        job = jobs.job_on(context, kind, jnp.where(fits, turbine, 0))
        leads = get(context.tables.crews.at_port, kind) & (jobs.worked_until(sheet, job.row) > 0)
        fits &= jobs.is_open_at(sheet, job) & ~leads
        fits = when(fits, lambda _: is_ready_at_day_start(sheet, job), fits)
        remaining += fits * sheet.read(job.row, "remaining_slots")
        return sheet.write(job.row, fits, remaining_slots=0), remaining

    sheet, remaining = for_range(0, context.plan.jobs.opening_kinds, take, (farm.jobs, remaining))
    return farm._replace(jobs=sheet), remaining


def _needs_team_on_turbine(context: Context, kind: Array) -> Array:
    needs_team = get(context.tables.crews.transport, kind) != NO_TRANSPORT
    return needs_team & ~get(context.tables.assets.is_asset_job, kind)


def _send_tugs(
    context: Context, today: Today, farm: FarmState, direction: int, wanted: Array
) -> tuple[FarmState, Array, _Obstacles]:
    """Send tugs at the first wanted slot that allows it. Also gives that slot, or `NEVER`."""
    (plan, port), fleet, harbour = _port(context), farm.fleet, farm.harbour
    is_hired = charters.on_hire(fleet, integer(plan.tug), today.day, jnp.bool_(direction))
    sets = is_hired * lax.div(fleet.read(plan.tug, "craft"), get(port.tugs_per_tow))
    tugs, free_slot = first_free(harbour.tugs_free_slots, sets)
    no_tugs = slots.before(free_slot - today.first_slot)
    wanted &= ~no_tugs & get(port.departures, today.weather_day, direction)
    departure = jnp.where(wanted == 0, NEVER, today.first_slot + slots.first(wanted))
    home_slot = departure + get(port.sail_slots) + get(port.tow_slots, direction)
    free_slots = put(harbour.tugs_free_slots, home_slot, tugs, only=wanted != 0)
    if context.plan.crews.keeps_logbook:
        hours = (wanted != 0) * (home_slot - departure) * get(port.tugs_per_tow) / 2
        farm = log(context, today.month.year, farm, plan.tug, hours)
    off_shift, none = ~get(context.tables.transports.shift, plan.tug), integer(0)
    obstacles = _Obstacles(none, none, none, no_tugs, off_shift, integer(slots.WHOLE_DAY))
    return farm.with_harbour(tugs_free_slots=free_slots), departure, obstacles


def _pay_berth(
    context: Context, today: Today, farm: FarmState, kind: Array, at_quay: Array, worked: Array
) -> FarmState:
    port, harbour, lies_there = _port(context)[1], farm.harbour, at_quay != 0
    is_first = lies_there & (harbour.day_in_use != today.day)
    cost = lies_there * get(port.fee_per_berth_day) + is_first * get(port.fee_per_day_in_use)
    cost += slots.count(worked) * get(port.cost_per_work_slot)
    account = context.account_of(kind)
    farm = farm.booked(account, cost_port=cost, berth_slots=slots.count(at_quay))
    return farm.with_harbour(day_in_use=jnp.where(lies_there, today.day, harbour.day_in_use))


def _note_work(farm: FarmState, today: Today, turbine: Array, worked: Array) -> FarmState:
    end = jnp.where(worked == 0, 0, today.first_slot + slots.end(worked))
    return farm._replace(harbour=note_work(farm.harbour, turbine, end))


def _with_berth(farm: FarmState, berth: Array, free_slot: Array) -> FarmState:
    return farm.with_harbour(berth_free_slots=put(farm.harbour.berth_free_slots, free_slot, berth))


def _read(farm: FarmState, turbine: Array, field: str) -> Array:
    return farm.harbour.turbines.read(turbine, field)


def _write(farm: FarmState, turbine: Array, **values: Array) -> FarmState:
    return farm.with_harbour(turbines=farm.harbour.turbines.write(turbine, None, **values))


def _port(context: Context) -> tuple[PortPlan, Port]:
    assert context.plan.port is not None
    return context.plan.port, context.tables.port
