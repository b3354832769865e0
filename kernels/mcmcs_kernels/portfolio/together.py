"""The farms of a portfolio, stepped through each day together by the phases of `day_by_day.py`.

The farms of a group keep their state in stacked arrays, and one piece of code serves them all.
"""

from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels import books, rows
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY, Month
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.books import Books, Outcome
from mcmcs_kernels.dispatch import hiring
from mcmcs_kernels.dispatch.roaming import SLOT_BITS, TIE_BITS, tie_break
from mcmcs_kernels.inputs import Context, Policy, Records, Tables
from mcmcs_kernels.logistics import port
from mcmcs_kernels.loops import day_by_day, look_ahead
from mcmcs_kernels.maintenance import arrivals, jobs, lines
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.plan import Plan
from mcmcs_kernels.portfolio import hub as hubs
from mcmcs_kernels.portfolio import lending
from mcmcs_kernels.portfolio.columns import hub_policy, own_policy
from mcmcs_kernels.portfolio.hub import Hub
from mcmcs_kernels.primitives import ABSENT, NEVER, for_range, get, integer, pack, unpack, when
from mcmcs_kernels.randomness import Draws

_DONE = 2**63 - 1
_TURN_WIDTHS = (SLOT_BITS, TIE_BITS, 8)  # precedence, the slot of its oldest job, luck, farm
_ARRIVALS = 2**14 - 1
"""The precedence of a farm that has only the day's new jobs left. It fits a job's turn too."""


class _Farm(NamedTuple):
    fixed: Context
    """Only what is worked out for a lifetime. The rest is `ABSENT`."""
    month: Month
    state: FarmState
    books: Books


class _Shared(NamedTuple):
    hub: Hub
    agenda: Sheet
    """By farm: its next `busy_day`, its next `turn` today, and the turbines' output `lost`."""


class _Portfolio(NamedTuple):
    groups: tuple[_Farm, ...]
    shared: _Shared


_Step = Callable[[Context, Array, _Farm, _Shared], tuple[_Farm, _Shared]]
"""For one farm, whose number it is given."""


def run_farms(plan: Plan, tables: Tables, policy: Policy, draws: Draws, lifetime: Array) -> Outcome:
    context = books.context_of(plan, tables, hub_policy(policy), draws, lifetime)
    open_books = partial(_open_books, context, policy, lifetime)

    def new_farm(plan: Plan, group: Tables, hub: Hub) -> _Farm:
        fixed, records, hub = open_books(plan, group, hub)
        own = fixed._replace(plan=plan, tables=group, hub=context)
        state = _begin(own, records, hub)[0]
        return _Farm(fixed, books.month_of(own, integer(0)), state, books.blank(plan))

    fields = dict.fromkeys(("busy_day", "turn", "lost"), True)
    agenda = Sheet.blank(_count(context), fields)
    shared = _Shared(hubs.start(context), Sheet(agenda.cells, agenda.names, float_fields=("lost",)))
    groups = []
    for own_plan, group in _groups(context):
        shapes = jax.eval_shape(
            partial(new_farm, own_plan), rows.row_of(group, integer(0)), shared.hub
        )
        groups.append(rows.blank_stack(shapes, len(group.turbines)))

    def run_month(position: Array, state: tuple[_Portfolio, Books]) -> tuple[_Portfolio, Books]:
        month, portfolio = books.month_of(context, position), state[0]
        portfolio = _with_hub(portfolio, partial(hubs.start_month, context, month))
        line_up = partial(_line_up_for_month, open_books, position, month)
        portfolio = _for_each(context, portfolio, line_up)
        portfolio = _in_turn(context, portfolio, lambda _: partial(_start_month, position))
        portfolio = _run_days(context, month, portfolio)
        portfolio = _for_each(context, portfolio, partial(_end_month, position))
        hub, kept = hubs.end_month(context, month, portfolio.shared.hub, state[1])
        return _with_hub(portfolio, lambda _: hub), kept

    state = (_Portfolio(tuple(groups), shared), books.blank(plan))
    portfolio, kept = for_range(0, get(tables.calendar.month_count), run_month, state)
    hub = portfolio.shared.hub
    pairs = zip(_groups(context), portfolio.groups, strict=True)
    outcomes = tuple(_outcomes(context, *group, farms, hub) for group, farms in pairs)
    return hubs.outcome(context, hub, kept)._replace(groups=outcomes)


def _run_days(context: Context, month: Month, portfolio: _Portfolio) -> _Portfolio:
    def next_day(portfolio: _Portfolio, day: Array) -> tuple[Array, _Portfolio]:
        if context.plan.charters.has_set_dates:
            return day, portfolio
        return jnp.maximum(portfolio.shared.agenda.column("busy_day").min(), day), portfolio

    def run_day(state: tuple[Array, _Portfolio]) -> tuple[Array, _Portfolio]:
        day, portfolio = state
        portfolio = _with_hub(portfolio, partial(hubs.start_day, context, Today(month, day)))

        def wake_if_busy(number: Array, portfolio: _Portfolio) -> _Portfolio:
            is_busy = portfolio.shared.agenda.read(number, "busy_day") <= day
            return when(is_busy, partial(_visit, context, number, partial(_wake, day)), portfolio)

        portfolio = for_range(0, _count(context), wake_if_busy, portfolio)
        portfolio = _in_turn(context, portfolio, lambda rival: partial(_work, day, rival))
        lost = partial(_share_lost, context, day, portfolio.shared.agenda)
        portfolio = _with_hub(
            portfolio, lambda hub: hubs.end_day(context, Today(month, day), hub, lost)
        )
        return next_day(portfolio, day + 1)

    state = next_day(portfolio, month.first_day)
    return lax.while_loop(lambda state: state[0] < month.end_day, run_day, state)[1]


def _open_books(
    of_hub: Context, policy: Policy, lifetime: Array, plan: Plan, group: Tables, hub: Hub
) -> tuple[Context, Records, Hub]:
    """A running farm's stock goes on its shelves."""
    own = own_policy(policy, group.columns)
    context = books.context_of(plan, group, own, of_hub.draws, lifetime)._replace(hub=of_hub)
    records = books.first_records(context, hub.own.records.stock if plan.has_spares else ABSENT)
    if plan.has_spares:
        hub = hub._replace(own=hub.own.with_records(hub.own.records._replace(stock=records.stock)))
    fixed = context._replace(plan=ABSENT, tables=ABSENT, hub=ABSENT)
    return fixed, records._replace(stock=ABSENT), hub


def _begin(context: Context, records: Records, hub: Hub) -> tuple[FarmState, Hub]:
    month, records = books.month_of(context, integer(0)), lending.lend_stock(context, records, hub)
    state, hub = lending.give_stock_back(context, day_by_day.start(context, month, records), hub)
    return state._replace(technicians=ABSENT) if context.plan.sharing.crews else state, hub


def _line_up_for_month(
    open_books: Callable[[Plan, Tables, Hub], tuple[Context, Records, Hub]],
    position: Array,
    month: Month,
    context: Context,
    number: Array,
    farm: _Farm,
    shared: _Shared,
) -> tuple[_Farm, _Shared]:
    """Farms may order from the depot as a month begins, so luck settles which goes first.

    All that open this month have their stock before any takes over its jobs, which may borrow.
    """

    def open_farm(pair: tuple[_Farm, Hub]) -> tuple[_Farm, Hub]:
        fixed, records, hub = open_books(context.plan, context.tables, pair[1])
        state, kept = pair[0].state.with_records(records), books.blank(context.plan)
        return _Farm(fixed, pair[0].month, state, kept), hub

    is_first = position == get(context.tables.member.first_month)
    farm, hub = when(is_first, open_farm, (farm, shared.hub))
    draws = context.hub.draws
    draws = draws._replace(counter=draws.counter + get(context.tables.member.stream))
    luck = tie_break(context._replace(draws=draws), month.first_day)
    turn = jnp.where(_is_open(context, position), pack(_TURN_WIDTHS, 0, 0, luck, number), _DONE)
    return farm, _Shared(hub, shared.agenda.write(number, turn=turn, busy_day=NEVER, lost=0))


def _start_month(
    position: Array, context: Context, number: Array, farm: _Farm, shared: _Shared
) -> tuple[_Farm, _Shared]:
    position -= get(context.tables.member.first_month)
    state, hub = when(
        position == 0, lambda s: _begin(context, s[0].records, s[1]), (farm.state, shared.hub)
    )
    month = books.month_of(context, position)

    def start(state: FarmState) -> tuple[FarmState, Array]:
        state = state.with_records(books.open_month(context, month, state.records))
        state = day_by_day.start_month(context, month, state)
        return state, look_ahead.each_month(context, month, state)

    state, hub, day = lending.with_shared(
        context, month.first_day, state, hub, start, is_monthly=True
    )
    agenda = shared.agenda.write(number, turn=_DONE, busy_day=_busy_day(context, state, day))
    return farm._replace(month=month, state=state), _Shared(hub, agenda)


def _wake(
    day: Array, context: Context, number: Array, farm: _Farm, shared: _Shared
) -> tuple[_Farm, _Shared]:
    plan, state, own_day = context.plan, farm.state, day - get(context.tables.member.first_day)
    today = Today(farm.month, look_ahead.each_day(context, farm.month, own_day))
    if plan.store_is_site and plan.has_planned_dispatch:
        is_sooner = shared.hub.own.records.stock.promises.changed_day >= day - 1
        state = when(is_sooner, lambda state: jobs.wake_for_parts(context, state, today.day), state)
    state = day_by_day.muster_and_wake(context, today, state)
    turn = _next_turn(context, state, tie_break(context, today.day), number)
    return farm._replace(state=state), shared._replace(
        agenda=shared.agenda.write(number, turn=turn)
    )


def _work(
    day: Array, rival: Array, context: Context, number: Array, farm: _Farm, shared: _Shared
) -> tuple[_Farm, _Shared]:
    """Give turns to the farm's jobs until another farm's are of higher priority, or as high as the
    next of its own. Once all have had theirs, and no other farm's first new job comes sooner than
    its own, it admits the day's new jobs and ends its day."""
    plan, tables = context.plan, context.tables
    today = Today(farm.month, day - get(tables.member.first_day))
    own, _, luck, _ = unpack(_TURN_WIDTHS, shared.agenda.read(number, "turn"))
    until, is_last = None, jnp.bool_(True)
    if plan.sharing.is_in_turn:
        end = jnp.maximum(own + 1, unpack(_TURN_WIDTHS, rival)[0])
        slot = arrivals.next_of_all(plan, farm.state).slot
        is_first = _turn(context, _ARRIVALS, slot, luck, number) < rival
        is_last = (own == _ARRIVALS) | is_first | ((end >= _ARRIVALS) & (slot >= today.end_slot))
        until = jnp.where(is_last, lines.NO_TURN, lines.first_turn_of(end))

    def work(state: FarmState) -> tuple[FarmState, None]:
        state = day_by_day.dispatch_and_admit(context, today, state, until)
        return when(is_last, partial(day_by_day.hire, context, today), state), None

    state, hub, _ = lending.with_shared(context, today.day, farm.state, shared.hub, work)

    def end_day(agenda: Sheet) -> Sheet:
        if context.hub.plan.charters.has_downtime_thresholds:
            lost = hiring.share_lost(context, today, state) * get(tables.turbines)
            agenda = agenda.write(number, lost=lost * (state.lines.length > 0))
        return agenda.write(number, turn=_DONE, busy_day=_busy_day(context, state, today.day + 1))

    def wait(agenda: Sheet) -> Sheet:
        return agenda.write(number, turn=_next_turn(context, state, luck, number))

    agenda = when(~is_last, wait, when(is_last, end_day, shared.agenda))
    return farm._replace(state=state), _Shared(hub, agenda)


def _end_month(
    position: Array, context: Context, number: Array, farm: _Farm, shared: _Shared
) -> tuple[_Farm, _Shared]:
    def close(pair: tuple[_Farm, Hub]) -> tuple[_Farm, Hub]:
        farm, month = pair[0], pair[0].month

        def end(state: FarmState) -> tuple[FarmState, Books]:
            state = day_by_day.end_month(context, month, state)
            if context.plan.sharing.port:
                is_last = month.end_day == get(context.tables.calendar.days)
                vacate = partial(port.vacate, slot=month.end_day * SLOTS_PER_DAY)
                state = state._replace(harbour=when(is_last, vacate, state.harbour))
            records, kept = books.close_month(context, month, state.records, farm.books)
            return state.with_records(records), kept

        state, hub, kept = lending.with_shared(
            context, month.end_day, farm.state, pair[1], end, is_monthly=True
        )
        return farm._replace(state=state, books=kept), hub

    farm, hub = when(_is_open(context, position), close, (farm, shared.hub))
    return farm, shared._replace(hub=hub)


def _outcomes(of_hub: Context, plan: Plan, group: Tables, farms: _Farm, hub: Hub) -> Outcome:
    def outcome(number: Array) -> Outcome:
        farm = rows.row_of(farms, number)
        context = farm.fixed._replace(plan=plan, tables=rows.row_of(group, number), hub=of_hub)
        records = lending.lend_stock(context, farm.state.records, hub)
        return books.outcome(context, records, farm.books, day_by_day.at_end(plan, farm.state))

    def add(number: Array, stack: Outcome) -> Outcome:
        return rows.change_row(stack, number, lambda _: (outcome(number), None))[0]

    count = len(group.turbines)
    return for_range(0, count, add, rows.blank_stack(jax.eval_shape(outcome, integer(0)), count))


def _is_open(context: Context, position: Array) -> Array:
    own = position - get(context.tables.member.first_month)
    return (own >= 0) & (own < get(context.tables.calendar.month_count))


def _busy_day(context: Context, state: FarmState, day: Array) -> Array:
    """On the portfolio's calendar."""
    day = day_by_day.next_busy_day(context.plan, state, day)
    is_open = day < get(context.tables.calendar.days)
    return jnp.where(is_open, day + get(context.tables.member.first_day), NEVER)


def _next_turn(context: Context, state: FarmState, luck: Array, number: Array) -> Array:
    precedence, slot = integer(_ARRIVALS), arrivals.next_of_all(context.plan, state).slot
    if context.plan.sharing.is_in_turn:
        turn = lines.next_turn(state.lines)
        is_open = turn < lines.turns_up_to(context.tables.lines, lines.OPENED_TODAY)
        row = state.lines.heads.read(is_open * lines.line_of(turn), "next_job")
        precedence = jnp.where(is_open, lines.precedence_of(turn), precedence)
        slot = jnp.where(is_open, state.jobs.read(row, "opened_slot"), slot)
    return _turn(context, precedence, slot, luck, number)


def _turn(
    context: Context, precedence: Array | int, slot: Array, luck: Array, number: Array
) -> Array:
    slot = jnp.clip(
        slot + get(context.tables.member.first_day) * SLOTS_PER_DAY, 0, 2**SLOT_BITS - 1
    )
    return pack(_TURN_WIDTHS, precedence, slot, luck, number)


def _share_lost(context: Context, day: Array, agenda: Sheet) -> Array:
    network = context.tables.network
    is_open = (network.first_day <= day) & (day < network.end_day)
    return (agenda.column("lost") * is_open).sum() / jnp.maximum(
        (network.turbines * is_open).sum(), 1
    )


def _in_turn(
    context: Context, portfolio: _Portfolio, step_before: Callable[[Array], _Step]
) -> _Portfolio:
    """Visit the farm with the lowest turn until all are done. Each is told the next lowest."""

    def lowest_two(portfolio: _Portfolio) -> tuple[Array, Array, _Portfolio]:
        def weigh(number: Array, lowest: tuple[Array, Array]) -> tuple[Array, Array]:
            turn = portfolio.shared.agenda.read(number, "turn")
            return jnp.minimum(lowest[0], turn), jnp.minimum(
                lowest[1], jnp.maximum(lowest[0], turn)
            )

        return *for_range(0, _count(context), weigh, (integer(_DONE), integer(_DONE))), portfolio

    def visit(state: tuple[Array, Array, _Portfolio]) -> tuple[Array, Array, _Portfolio]:
        number = unpack(_TURN_WIDTHS, state[0])[-1]
        return lowest_two(_visit(context, number, step_before(state[1]), state[2]))

    return lax.while_loop(lambda state: state[0] != _DONE, visit, lowest_two(portfolio))[2]


def _for_each(context: Context, portfolio: _Portfolio, step: _Step) -> _Portfolio:
    return for_range(0, _count(context), lambda n, p: _visit(context, n, step, p), portfolio)


def _visit(of_hub: Context, number: Array, step: _Step, portfolio: _Portfolio) -> _Portfolio:
    def visit(
        plan: Plan, group: Tables, row: Array, state: tuple[_Farm, _Shared]
    ) -> tuple[_Farm, _Shared]:
        def change(farm: _Farm) -> tuple[_Farm, _Shared]:
            context = farm.fixed._replace(plan=plan, tables=rows.row_of(group, row), hub=of_hub)
            return step(context, number, farm, state[1])

        return rows.change_row(state[0], row, change)

    groups, shared = list(portfolio.groups), portfolio.shared
    firsts = list(accumulate((len(each.turbines) for each in of_hub.tables.groups), initial=0))
    for at, (plan, group) in enumerate(_groups(of_hub)):
        own, state = partial(visit, plan, group, number - firsts[at]), (groups[at], shared)
        is_in = (firsts[at] <= number) & (number < firsts[at + 1])
        groups[at], shared = when(is_in, own, state) if groups[1:] else own(state)
    return _Portfolio(tuple(groups), shared)


def _with_hub(portfolio: _Portfolio, change: Callable[[Hub], Hub]) -> _Portfolio:
    return portfolio._replace(shared=portfolio.shared._replace(hub=change(portfolio.shared.hub)))


def _groups(context: Context) -> list[tuple[Plan, Tables]]:
    assert context.plan.portfolio is not None
    return list(zip(context.plan.portfolio.groups, context.tables.groups, strict=True))


def _count(context: Context) -> int:
    return len(context.tables.network.first_day)
