"""Where a shared vessel goes next. It is settled as each day begins, from what jobs said the day
before, one craft at a time.

The place that is to get one is that with the fewest, and then the best claim, among those that have
more jobs than their craft can take. It gets a craft that has no work, or else one from a place that
has two more than it. Failing that, a place with none takes from one whose claim is worse.
"""

from functools import partial

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.accounting.journal import Event, note
from mcmcs_kernels.base.calendar import MINUTES_PER_DAY
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.portfolio.places import Places
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, select, when

_NOWHERE = -1
_Choice = tuple[Array, Array, Array]
"""A row of the places, and the two numbers by which it was chosen."""


def move_vessels(
    context: Context, today: Today, hub: FarmState, places: Places
) -> tuple[FarmState, Places]:
    for vessel, rows in _rows_by_vessel(context, places).items():
        sheet, unplaced = _count(today.day, hub.fleet, places.craft, vessel, rows)
        is_hired = charters.on_hire(hub.fleet, integer(vessel), today.day, True)
        move = partial(_move_one, context, today, vessel, rows)
        state = lax.while_loop(lambda state: state[0], move, (is_hired, hub, sheet, unplaced))
        hub, places = state[1], places._replace(craft=state[2])
    return hub, places


def start_month(context: Context, day: Array, fleet: Sheet, places: Places) -> Places:
    """Craft leave as the hired count falls, even if no farm has a job in all the month."""
    for vessel, rows in _rows_by_vessel(context, places).items():
        places = places._replace(craft=_count(day, fleet, places.craft, vessel, rows)[0])
    return places


def _rows_by_vessel(context: Context, places: Places) -> dict[int, tuple[int, int]]:
    leaders = (leader for _, leader in context.plan.sharing.roaming)
    return {each: (each * places.number, (each + 1) * places.number) for each in leaders}


def _count(
    day: Array, fleet: Sheet, sheet: Sheet, vessel: int, rows: tuple[int, int]
) -> tuple[Sheet, Array]:
    """Craft arrive, and those whose hire is over leave. Also gives those that have no place yet."""
    first_day, hired = fleet.read(vessel, "first_day"), fleet.read(vessel, "craft")
    is_hired = charters.on_hire(fleet, integer(vessel), day, True)

    def arrive(row: Array, state: tuple[Sheet, Array]) -> tuple[Sheet, Array]:
        sheet, placed = state
        craft, coming, due_day = (sheet.read(row, name) for name in ("craft", "coming", "due_day"))
        is_this_hire = is_hired & (sheet.read(row, "hire_day") == first_day)
        craft, coming = craft * is_this_hire, coming * is_this_hire
        arriving = coming * (due_day <= day)
        sheet = sheet.write(
            row, craft=craft + arriving, coming=coming - arriving, hire_day=first_day
        )
        return sheet, placed + craft + coming

    def send_one_home(state: tuple[Sheet, Array]) -> tuple[Sheet, Array]:
        def weigh(row: Array, best: _Choice) -> _Choice:
            own = (row, _has(state[0], row), -state[0].read(row, "arrived_day"))
            return select(_is_before(best, own), own, best)

        row = for_range(*rows, weigh, (integer(rows[0]), integer(-1), integer(0)))[0]
        is_there = state[0].read(row, "craft") > 0
        return state[0].add(row, craft=-1 * is_there, coming=-1 * ~is_there), state[1] - 1

    state = for_range(*rows, arrive, (sheet, integer(0)))
    sheet, placed = lax.while_loop(lambda state: state[1] > hired, send_one_home, state)
    return sheet, hired - placed


def _move_one(
    context: Context,
    today: Today,
    vessel: int,
    rows: tuple[int, int],
    state: tuple[Array, FarmState, Sheet, Array],
) -> tuple[Array, FarmState, Sheet, Array]:
    """The state's first item says whether one has moved."""
    _, hub, sheet, unplaced = state
    network = context.tables.network
    days, per_craft = get(network.transit_days, vessel), get(network.jobs_per_craft, vessel)

    def needs(row: Array) -> Array:
        jobs = sheet.read(row, "wanted_jobs") * (sheet.read(row, "wanted_day") == today.day - 1)
        return lax.div(jobs + per_craft - 1, per_craft)

    def weigh_taker(row: Array, best: _Choice) -> _Choice:
        own = (row, _has(sheet, row), sheet.read(row, "claim"))
        can_take = (sheet.read(row, "coming") == 0) | (
            sheet.read(row, "due_day") == today.day + days
        )
        return select(can_take & (own[1] < needs(row)) & _is_before(own, best), own, best)

    taker, has, claim = for_range(
        *rows, weigh_taker, (integer(_NOWHERE), integer(NEVER), integer(0))
    )

    def weigh_giver(row: Array, best: _Choice) -> _Choice:
        own, spare = _has(sheet, row), _has(sheet, row) - needs(row)
        own_claim = sheet.read(row, "claim")
        gives = (spare > 0) | (own > has + 1) | ((has == 0) & (claim < own_claim))
        gives &= (sheet.read(row, "craft") > 0) & (row != taker)
        idle_since = -sheet.read(row, "wanted_day")
        choice = (row, *select(spare > 0, (NEVER + spare, idle_since), (own, own_claim)))
        return select(gives & _is_before(best, choice), choice, best)

    is_wanted, is_new = taker != _NOWHERE, unplaced > 0
    end = jnp.where(is_wanted & ~is_new, rows[1], rows[0])
    giver = for_range(rows[0], end, weigh_giver, (integer(_NOWHERE), integer(-1), integer(0)))[0]

    def place(sheet: Sheet) -> Sheet:
        return sheet.add(taker, craft=1).write(taker, arrived_day=today.day)

    def send(state: tuple[FarmState, Sheet]) -> tuple[FarmState, Sheet]:
        hub, sheet = state[0], state[1].add(giver, craft=-1).add(taker, coming=1)
        cost, minute = get(network.transit_cost, vessel), today.day * MINUTES_PER_DAY
        hub = hub.booked(context.craft_account(vessel), moves=1, cost_transit=cost)
        row = (Event.MOVE, minute, vessel, taker - rows[0])
        hub = hub.with_journal(note(hub.records.journal, jnp.bool_(True), *row))
        return hub, sheet.write(taker, due_day=today.day + days, arrived_day=today.day + days)

    is_placed, is_sent = is_wanted & is_new, giver != _NOWHERE
    hub, moved = when(is_sent, send, (hub, when(is_placed, place, sheet)))
    return is_placed | is_sent, hub, moved, unplaced - is_placed


def _has(sheet: Sheet, row: Array) -> Array:
    return sheet.read(row, "craft") + sheet.read(row, "coming")


def _is_before(one: _Choice, other: _Choice) -> Array:
    return (one[1] < other[1]) | ((one[1] == other[1]) & (one[2] < other[2]))
