"""Calling, keeping and paying for vessels. A charter is booked to the jobs that called it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.accounting.losses import share_lost_at_end
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, MINUTES_PER_DAY, SLOTS_PER_DAY, Month
from mcmcs_kernels.dispatch import nights
from mcmcs_kernels.dispatch.sea_hours import log_hire
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters
from mcmcs_kernels.logistics.access import HELICOPTER
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.primitives import NEVER, add_block, for_range, get, integer, put, select, when

_ASKING, _CALLED = range(2)
_CHARTER_FIELDS = ("first_day", "end_day", "chartered_craft")


class Request(NamedTuple):
    """What an unfinished job wants of a chartered vessel."""

    to_stay: Array | bool = True
    to_come: Array | bool = True
    alone: Array | bool = False
    """This job alone calls the vessel, whatever the threshold."""


def initial_callers(context: Context) -> Array:
    """[charter, asking or called, account]: counts of jobs. Set dates go to the farm's account."""
    plan = context.plan
    accounts = jnp.array([context.craft_account(each) for each in plan.charters.transports])
    is_own = (jnp.arange(plan.accounts) == accounts[:, None, None]).astype(jnp.int32)
    return jnp.broadcast_to(is_own, (len(accounts), 2, plan.accounts))


def start_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    terms = context.tables.charters

    def count_craft(transport: Array, farm: FarmState) -> FarmState:
        is_chartered = get(terms.charter_index, transport) >= 0
        craft = jnp.where(
            is_chartered,
            farm.fleet.read(transport, "chartered_craft"),
            get(context.policy.craft, month.of_year, transport),
        )
        craft *= get(terms.is_open, month.of_year, transport)
        if context.plan.charters.has_seasonal_mobilisation:
            joining = ~is_chartered * jnp.maximum(craft - farm.fleet.read(transport, "craft"), 0)
            cost = joining * get(terms.mobilisation_cost, transport)
            farm = farm.booked(context.craft_account(transport), cost_mobilisation=cost)
        if context.plan.charters.has_bookings:
            farm = _mobilise_if_booked(context, month, farm, transport)
        return farm._replace(fleet=farm.fleet.write(transport, craft=craft))

    farm = _for_own_craft(context, 0, len(terms.charter_index), count_craft, farm)
    return _follow_mothers(context, month, farm, context.plan.charters.carried)


def end_month(context: Context, month: Month, farm: FarmState) -> FarmState:
    def pay(transport: Array, farm: FarmState) -> FarmState:
        return _pay_hire(context, month, farm, transport, month.end_day)

    tables = context.tables
    technicians = get(context.policy.crews, month.of_year) * get(tables.crews.size)
    days = month.end_day - month.first_day
    wages = technicians * days * get(tables.crews.cost_per_technician_day)
    if context.plan.sharing.crews and not context.plan.portfolio:
        wages = jnp.zeros_like(wages)
    if context.plan.crews.night_craft:
        wages += days * nights.cost_per_day(context, farm.fleet, technicians)
    farm = farm.booked(context.farm_account, cost_staff=wages)
    return _for_own_craft(context, HELICOPTER, len(tables.charters.charter_index), pay, farm)


def start_set_charters(context: Context, today: Today, farm: FarmState) -> FarmState:
    """Start the charters that are set for today. A vessel that is still there is not mobilised."""

    def start(state: tuple[Array, FarmState]) -> tuple[Array, FarmState]:
        left, farm = state
        transport = slots.first(left)
        is_there = farm.fleet.read(transport, "end_day") > today.day
        end_day = today.day + get(context.policy.charter_days, transport)
        fleet = farm.fleet.write(transport, is_there, end_day=end_day, firm_end_day=end_day)
        return left & (left - 1), when(
            ~is_there & (_craft_on(context, transport, today.day) > 0),
            lambda farm: _call(context, today, farm, transport, today.day, today.day),
            farm._replace(fleet=fleet),
        )

    due = get(context.tables.charters.starts, today.day - today.month.year * DAYS_PER_YEAR)
    farm = lax.while_loop(lambda state: state[0] != 0, start, (due, farm))[1]
    return _follow_mothers(context, today.month, farm, _carried_on_charter(context.plan))


def is_ready_on(context: Context, farm: FarmState, job: Job, day: Array) -> Array:
    in_season = jobs.in_season(context, farm.jobs, job, _month_of(context, day))
    is_ready = in_season & jobs.has_part(context, farm, job, day)
    if context.plan.jobs.has_waits and context.plan.has_planned_dispatch:
        is_ready &= farm.jobs.read(job.row, "part_slot") <= day * SLOTS_PER_DAY
    return is_ready


def ask_for_vessel(
    context: Context, today: Today, farm: FarmState, job: Job, wants: Request
) -> FarmState:
    """An unfinished job goes down its list of vessels until one is there, stays or can come."""
    plan, terms, kind = context.plan, context.tables.charters, job.kind
    has_started, tomorrow = jobs.worked_until(farm.jobs, job.row) > 0, today.day + 1

    def ask(choice: Array, state: tuple[Array, FarmState]) -> tuple[Array, FarmState]:
        asks, farm = state
        transport = get(context.tables.crews.transports, kind, choice)
        if plan.charters.has_extensions:
            keeps = asks & wants.to_stay & get(terms.extends, transport)
            keeps &= has_started | get(terms.extends_for_all, transport)
            keeps &= farm.fleet.read(transport, "end_day") == tomorrow
            keeps &= get(terms.is_open, _month_of(context, tomorrow), transport)
            keeps = when(keeps, lambda _: is_ready_on(context, farm, job, tomorrow), keeps)
            farm = farm._replace(fleet=farm.fleet.write(transport, keeps, stay_day=today.day))
            asks &= ~keeps

        def request(farm: FarmState) -> FarmState:
            is_ready = is_ready_on(
                context, farm, job, tomorrow + get(terms.mobilisation_days, transport)
            )
            args = (job, transport, wants.alone)
            return when(is_ready, lambda farm: _request(context, today.day, farm, *args), farm)

        fleet = farm.fleet
        wanted = asks & wants.to_come & charters.can_be_called(fleet, transport, today.day)
        wanted &= get(terms.on_request, transport)
        if plan.crews.vessel_choices > 1:
            arrival = tomorrow + get(terms.mobilisation_days, transport)
            is_there = charters.on_hire(fleet, transport, tomorrow, has_started)
            can_come = get(terms.on_request, transport)
            can_come &= _craft_on(context, transport, arrival) > 0
            asks &= ~(is_there & (fleet.read(transport, "craft") > 0)) & ~can_come
        return asks, when(wanted, request, farm)

    return for_range(0, plan.crews.vessel_choices, ask, (jnp.bool_(True), farm))[1]


def share_lost(context: Context, today: Today, farm: FarmState) -> Array:
    tables = context.tables
    return share_lost_at_end(farm.losses, tables.losses, today.day, get(tables.turbines))


def end_day(
    context: Context, today: Today, farm: FarmState, lost: Callable[[], Array] | None = None
) -> FarmState:
    """Keep the vessels that a job has asked to stay, and call those that are due.

    A hub gives the share of its farms' output that is `lost`.
    """
    plan, policy, terms = context.plan, context.policy, context.tables.charters
    if not (own := [each for each in plan.charters.transports if _is_own(plan, each)]):
        return farm

    def is_lost(farm: FarmState, threshold: Array) -> Array:
        return (lost() if lost else share_lost(context, today, farm)) >= threshold

    def settle(transport: Array, farm: FarmState) -> FarmState:
        fleet = farm.fleet
        if plan.charters.has_extensions:
            stays = fleet.read(transport, "stay_day") == today.day
            for_all = stays & get(terms.extends_for_all, transport)
            fleet = fleet.add(transport, end_day=stays, firm_end_day=for_all)
        first_day = today.day + 1 + get(terms.mobilisation_days, transport)
        requests = fleet.read(transport, "requests")
        is_due = requests >= get(policy.request_threshold, transport)
        asked = fleet.read(transport, "request_day") == today.day
        asked &= charters.can_be_called(fleet, transport, today.day)
        if plan.charters.has_downtime_thresholds:
            # A share that is exactly the threshold must not miss it by rounding.
            threshold = get(policy.downtime_threshold, transport) - 1e-9
            by_downtime = asked & get(terms.by_downtime, transport) & (requests < NEVER)
            is_due = when(by_downtime, lambda _: is_lost(farm, threshold), is_due)

        def call(farm: FarmState) -> FarmState:
            return _call(context, today, farm, transport, today.day + 1, first_day)

        is_due = when(
            asked & is_due, lambda _: _craft_on(context, transport, first_day) > 0, jnp.bool_(False)
        )
        return when(is_due, call, farm._replace(fleet=fleet))

    is_asked = jnp.bool_(False)
    for transport in own:
        for name in ("request_day", "stay_day")[: 1 + plan.charters.has_extensions]:
            is_asked |= farm.fleet.read(transport, name) == today.day
    farm = _for_own_craft(context, own[0], jnp.where(is_asked, own[-1] + 1, own[0]), settle, farm)
    return _follow_mothers(context, today.month, farm, _carried_on_charter(plan))


def unpaid_charter(context: Context, farm: FarmState, transport: Array, end_day: Array) -> Array:
    """What is left of a charter when the lifetime ends, or else the whole of the earliest one."""
    terms, fleet = context.tables.charters, farm.fleet
    earliest = end_day + get(terms.mobilisation_days, transport)

    def is_unavailable(day: Array) -> Array:
        return (_craft_on(context, transport, day) == 0) & (day < earliest + DAYS_PER_YEAR)

    def add_day(day: Array, cost: Array) -> Array:
        month = _month_of(context, day)
        rate = get(terms.day_rate, month, transport) + get(terms.crew_day_rate, transport)
        return cost + rate * get(terms.is_open, month, transport)

    first = lax.while_loop(is_unavailable, lambda day: day + 1, earliest)
    days, craft = get(context.policy.charter_days, transport), _craft_on(context, transport, first)
    new = (first, first + days, jnp.maximum(craft, 1), get(terms.mobilisation_cost, transport))
    first, end, craft = (fleet.read(transport, name) for name in _CHARTER_FIELDS)
    called = (jnp.maximum(first, end_day), end, craft, jnp.float64(0))
    first, end, craft, cost = select(end > end_day, called, new)
    return craft * for_range(first, end, add_day, cost)


def _is_own(plan: Plan, transport: int) -> bool:
    return bool(plan.portfolio) or transport not in plan.sharing.craft


def _for_own_craft(
    context: Context,
    first: int,
    end: Array | int,
    step: Callable[[Array, FarmState], FarmState],
    farm: FarmState,
) -> FarmState:
    """Only the hub hires and pays a shared craft."""
    plan = context.plan

    def if_own(transport: Array, farm: FarmState) -> FarmState:
        return when(~plan.sharing.has_craft(transport), partial(step, transport), farm)

    return for_range(
        first, end, if_own if plan.sharing.craft and not plan.portfolio else step, farm
    )


def _mobilise_if_booked(
    context: Context, month: Month, farm: FarmState, transport: Array
) -> FarmState:
    """A charter that was called before the first day is paid for in the month that it begins."""
    day = get(context.tables.first_state.mobilisation_day, transport)

    def mobilise(farm: FarmState) -> FarmState:
        craft = farm.fleet.read(transport, "chartered_craft")
        if context.plan.crews.keeps_logbook:
            hours = context.tables.log.hours_per_charter
            farm = log_hire(context, month.year, farm, transport, hours, craft)
        minute, journal = day * MINUTES_PER_DAY, farm.records.journal
        farm = farm.with_journal(note(journal, day >= 0, Event.CHARTER, minute, transport, craft))
        cost = craft * get(context.tables.charters.mobilisation_cost, transport)
        farm = farm._replace(fleet=farm.fleet.add(transport, calls=1))
        return farm.booked(context.craft_account(transport), cost_mobilisation=cost)

    return when((month.first_day <= day) & (day < month.end_day), mobilise, farm)


def _carried_on_charter(plan: Plan) -> list[tuple[int, int]]:
    return [pair for pair in plan.charters.carried if pair[1] in plan.charters.transports]


def _follow_mothers(
    context: Context, month: Month, farm: FarmState, pairs: Sequence[tuple[int, int]]
) -> FarmState:
    """A daughter craft is on hire, and paid, just when its mother is."""
    fleet = farm.fleet
    for daughter, mother in pairs:
        days = {name: fleet.read(mother, name) for name in ("first_day", "end_day", "firm_end_day")}
        craft = _craft_on(context, integer(daughter), month.first_day)
        fleet = fleet.write(daughter, None, craft=craft * (fleet.read(mother, "craft") > 0), **days)
    return farm._replace(fleet=fleet)


def _month_of(context: Context, day: Array) -> Array:
    return get(context.tables.calendar.month_of_day, lax.rem(day, integer(DAYS_PER_YEAR)))


def _craft_on(context: Context, transport: Array, day: Array) -> Array:
    """How many craft would come for a charter that starts on that day."""
    month = _month_of(context, day)
    is_open = get(context.tables.charters.is_open, month, transport)
    return get(context.policy.craft, month, transport) * is_open


def _request(
    context: Context, day: Array, farm: FarmState, job: Job, transport: Array, alone: Array | bool
) -> FarmState:
    fleet, kind = farm.fleet, job.kind
    charter = get(context.tables.charters.charter_index, transport)
    is_first = fleet.read(transport, "request_day") != day
    callers = when(is_first, lambda callers: put(callers, 0, charter, _ASKING), farm.callers)
    callers = add_block(callers, jnp.ones((1, 1, 1)), charter, _ASKING, context.account_of(kind))
    requests = jnp.where(is_first, 0, fleet.read(transport, "requests"))
    requests += jnp.where(get(context.tables.crews.calls_alone, kind) | alone, NEVER, 1)
    fleet = fleet.write(transport, requests=requests, request_day=day)
    return farm._replace(fleet=fleet, callers=callers)


def _call(
    context: Context,
    today: Today,
    farm: FarmState,
    transport: Array,
    paid_day: Array,
    first_day: Array,
) -> FarmState:
    """Start a charter. The last one ended by `paid_day`, and its callers first pay its hire."""
    terms, craft = context.tables.charters, _craft_on(context, transport, first_day)
    farm = _pay_hire(context, today.month, farm, transport, paid_day)
    for daughter, mother in _carried_on_charter(context.plan):
        pay = partial(
            _pay_hire, context, today.month, transport=integer(daughter), until_day=paid_day
        )
        farm = when(transport == mother, pay, farm)
    if context.plan.crews.keeps_logbook:
        hours = context.tables.log.hours_per_charter
        farm = log_hire(context, today.month.year, farm, transport, hours, craft)
    days, charter = get(context.policy.charter_days, transport), get(terms.charter_index, transport)
    fleet = charters.hire(farm.fleet, transport, first_day, days, craft)
    fleet = fleet.write(transport, craft=craft * get(terms.is_open, today.month.of_year, transport))
    callers = put(farm.callers, get(farm.callers, charter, _ASKING), charter, _CALLED)
    minute = jnp.maximum(paid_day * MINUTES_PER_DAY - 1, today.day * MINUTES_PER_DAY)
    journal = note(farm.records.journal, jnp.bool_(True), Event.CHARTER, minute, transport, craft)
    farm = farm._replace(fleet=fleet, callers=callers).with_journal(journal)
    cost = craft * get(terms.mobilisation_cost, transport) * _shares(callers, charter)
    return farm.booked(0, cost_mobilisation=cost)


def _pay_hire(
    context: Context, month: Month, farm: FarmState, transport: Array, until_day: Array
) -> FarmState:
    terms = context.tables.charters
    fleet, craft_days = charters.count_hire(farm.fleet, transport, until_day)
    charter = get(terms.charter_index, transport)

    def book(farm: FarmState, account: Array | int, shares: Array | int) -> FarmState:
        return farm.booked(
            account,
            cost_vessel_hire=craft_days * get(terms.day_rate, month.of_year, transport) * shares,
            cost_staff=craft_days * get(terms.crew_day_rate, transport) * shares,
        )

    def book_to_callers(farm: FarmState) -> FarmState:
        return book(farm, 0, _shares(farm.callers, charter))

    farm = book(farm._replace(fleet=fleet), context.craft_account(transport), charter < 0)
    if context.plan.crews.keeps_logbook:
        hours = context.tables.log.hours_per_hired_day
        farm = log_hire(context, month.year, farm, transport, hours, craft_days)
    if not context.plan.has_charters:
        return farm
    return when((charter >= 0) & (craft_days > 0), book_to_callers, farm)


def _shares(callers: Array, charter: Array) -> Array:
    called = get(callers, charter, _CALLED)
    return called / called.sum()
