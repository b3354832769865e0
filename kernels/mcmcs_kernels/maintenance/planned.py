"""Planned dispatch: each job in turn is given a team for the day, and nothing takes it away.

The day begins when the boats leave, so the jobs that are open then are planned in order of
priority, and one that opens later gets what the plan has left.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.accounting.outages import Causes
from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.logistics import charters, crews, stints, trips
from mcmcs_kernels.logistics.access import (
    HELICOPTER,
    NO_LIMIT,
    NO_TRANSPORT,
    ROAD,
    Access,
    access_on,
)
from mcmcs_kernels.logistics.crews import Progress, Team
from mcmcs_kernels.logistics.stints import Need, Stints
from mcmcs_kernels.maintenance import queues
from mcmcs_kernels.maintenance.farm_state import FarmState, Today
from mcmcs_kernels.maintenance.labour import Task, book_team, from_pool
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, when

_UNDER_WAY_RANK = 2**20


class _Offer(NamedTuple):
    """The best that the transports tried so far can do for a job."""

    transport: Array
    """The one that takes the team, or else the first on hire, or else `NO_TRANSPORT`."""
    stints: Stints
    can_sail: Array
    """Some vessel on hire has a window worth sailing for, whether or not it has room."""


def start_day(context: Context, technicians: Array, farm: FarmState) -> FarmState:
    """Free the technicians, and give the latest jobs their places in the order of priority."""
    kinds = context.tables.kinds

    def rank_of(jobs: Sheet, job: Array) -> Array:
        kind = jobs.read(job, "kind")
        if not context.plan.has_jobs_that_keep_teams:
            return get(kinds.rank, kind)
        is_under_way = get(kinds.keeps_team, kind) & (jobs.read(job, "worked_until") > 0)
        if context.plan.port:
            is_under_way *= 1 + get(kinds.at_port, kind)
        return get(kinds.rank, kind) + is_under_way * _UNDER_WAY_RANK

    def rank_queue(index: Array, jobs: Sheet) -> Sheet:
        source = jnp.where(index == 0, queues.OPENED_TODAY, queues.TO_BE_RANKED)
        return queues.merge(jobs, source, queues.RANKED, rank_of)

    free = crews.start_day(technicians, jnp.zeros(1, int))
    return farm._replace(jobs=for_range(0, 2, rank_queue, farm.jobs), free=free)


def dispatch(
    context: Context, today: Today, farm: FarmState, task: Task
) -> tuple[FarmState, Progress, Causes]:
    plan, kinds, transports = context.plan, context.tables.kinds, context.tables.transports
    assert transports is not None
    needs_team = get(kinds.transport, task.kind) != NO_TRANSPORT

    def try_choice(choice: Array, state: tuple[FarmState, _Offer]) -> tuple[FarmState, _Offer]:
        transport = get(kinds.transports, task.kind, choice)
        wanted = (transport != NO_TRANSPORT) & (state[1].stints.worked == 0)
        if plan.has_helicopter:
            wanted &= (transport != HELICOPTER) | ~state[1].can_sail
        assert state[0].fleet is not None
        wanted &= state[0].fleet.read(transport, "craft") > 0
        wanted &= charters.on_hire(state[0].fleet, transport, today.day, task.worked_until > 0)
        return when(wanted, lambda state: _try(context, today, task, transport, *state), state)

    state = farm, _Offer(integer(NO_TRANSPORT), stints.no_stints(), jnp.bool_(False))
    choices = kinds.transports.shape[1]
    farm, offer = (
        try_choice(integer(0), state) if choices == 1 else for_range(0, choices, try_choice, state)
    )
    worked, occupied, too_short = offer.stints
    remaining = task.remaining_slots - slots.count(worked)
    end_slot = jnp.where(needs_team & (remaining == 0), slots.end(worked), NEVER)
    progress = when(
        ~needs_team,
        lambda _: crews.work(task.ready, task.remaining_slots),
        Progress(worked, too_short, remaining, end_slot),
    )

    access = access_on(transports, today.weather_day, offer.transport)
    shift = get(transports.shift, offer.transport)
    shift_is_the_limit = (shift & ~access.calm == 0) & (shift != slots.WHOLE_DAY)
    obstacles = [
        ("mobilisation", slots.only_if(offer.transport == NO_TRANSPORT)),
        ("off_shift", ~shift | slots.only_if(shift_is_the_limit, too_short)),
        ("weather", ~access.trip | too_short),
        ("travel", ~access.window | occupied),
        ("crew", integer(slots.WHOLE_DAY)),
    ]
    return farm, progress, obstacles


def _try(
    context: Context, today: Today, task: Task, transport: Array, farm: FarmState, best: _Offer
) -> tuple[FarmState, _Offer]:
    kinds, transports = context.tables.kinds, context.tables.transports
    assert transports is not None
    access = access_on(transports, today.weather_day, transport)
    unbroken = (
        get(kinds.unbroken, task.kind) if context.plan.has_unbroken_work else jnp.bool_(False)
    )
    useful_slots = jnp.where(unbroken, task.remaining_slots, get(transports.shortest_stint_slots))
    need = Need(
        remaining_slots=task.remaining_slots,
        least_slots=jnp.minimum(useful_slots, task.remaining_slots),
        unbroken=unbroken,
        is_under_way=(task.worked_until > 0) & (task.worked_until == today.first_slot),
    )
    room = slots.count(access.window) - get(transports.transfer_slots, transport)
    returns_daily = get(transports.returns_daily, transport)
    too_short = slots.only_if(returns_daily & (room < need.least_slots), access.trip)
    terms = (context, today, task, transport, access, need)
    state = farm, stints.no_stints()._replace(too_short=too_short)
    sails = returns_daily & (too_short == 0) & slots.has(task.ready, slots.first(access.trip))
    state = when(sails, lambda state: _join_trip(*terms, state[0]), state)
    moves = ~returns_daily & (task.ready & access.window != 0)
    farm, found = when(moves, lambda state: _move_on(*terms, state[0]), state)
    farm = when(
        found.worked != 0,
        lambda farm: book_team(context, today, farm, task.kind, transport, *found[:2]),
        farm,
    )
    is_vessel = transport != HELICOPTER
    is_best = (found.worked != 0) | (is_vessel & (best.transport == NO_TRANSPORT))
    room += access.slots_past_midnight * slots.has(access.window, integer(SLOTS_PER_DAY - 1))
    return farm, _Offer(
        transport=jnp.where(is_best, transport, best.transport),
        stints=Stints(
            *(jnp.where(is_best, *pair) for pair in zip(found, best.stints, strict=True))
        ),
        can_sail=best.can_sail | (room >= useful_slots),
    )


def _join_trip(
    context: Context,
    today: Today,
    task: Task,
    transport: Array,
    access: Access,
    need: Need,
    farm: FarmState,
) -> tuple[FarmState, Stints]:
    transports, fleet = context.tables.transports, farm.fleet
    assert transports is not None and fleet is not None
    has_sailed = fleet.read(transport, "worked_day") == today.day
    aboard = (has_sailed * fleet.read(transport, name) for name in ("teams_out", "seats_taken"))
    load = trips.Load(fleet.read(transport, "craft"), *aboard)
    team_size = get(context.tables.kinds.technicians, task.kind)
    team = _pool_team(context, task, transport)

    def board(state: tuple[FarmState, Stints]) -> tuple[FarmState, Stints]:
        start, room = trips.stint_of_next_team(transports, transport, access.trip, load)

        def sail(state: tuple[FarmState, Stints]) -> tuple[FarmState, Stints]:
            farm = state[0]
            assert farm.free is not None and farm.fleet is not None
            farm = farm._replace(
                free=crews.occupy(farm.free, team, access.trip),
                fleet=farm.fleet.write(
                    transport, teams_out=load.teams + 1, seats_taken=load.seats + team_size
                ),
            )
            worked = slots.span(start, jnp.minimum(room, need.remaining_slots))
            return farm, Stints(worked, access.trip, integer(0))

        assert state[0].free is not None
        is_staffed = crews.staffed(state[0].free, team, access.trip) == access.trip
        return when(is_staffed & (room >= need.least_slots), sail, state)

    has_room = trips.has_room(transports, transport, load, team_size)
    return when(has_room, board, (farm, stints.no_stints()))


def _move_on(
    context: Context,
    today: Today,
    task: Task,
    transport: Array,
    access: Access,
    need: Need,
    farm: FarmState,
) -> tuple[FarmState, Stints]:
    transports, fleet = context.tables.transports, farm.fleet
    assert transports is not None and fleet is not None
    assert farm.free is not None and farm.in_use is not None
    is_unused = fleet.read(transport, "worked_day") != today.day
    in_use = when(is_unused, lambda in_use: stints.cleared(in_use, transport), farm.in_use)
    craft = jnp.where(transport == ROAD, NO_LIMIT, fleet.read(transport, "craft"))
    seats, teams = (
        get(each, transport) for each in (transports.seats_per_craft, transports.teams_per_craft)
    )
    capacity = stints.Capacity(transport, craft * teams, craft * seats, craft)
    team_size = get(context.tables.kinds.technicians, task.kind)
    team = _pool_team(context, task, transport)
    usable = slots.only_if(team_size <= seats, task.ready & access.window)
    usable = crews.staffed(farm.free, team, stints.with_room(in_use, capacity, team_size, usable))
    can_transfer = stints.can_transfer(in_use, capacity, usable)
    transfer_slots = get(transports.transfer_slots, transport)
    found = stints.take_earliest(access, usable, can_transfer, transfer_slots, need)

    def occupy(farm: FarmState) -> FarmState:
        assert farm.free is not None and farm.in_use is not None
        return farm._replace(
            free=crews.occupy(farm.free, team, found.occupied),
            in_use=stints.occupy(farm.in_use, capacity, team_size, found),
        )

    return when(found.worked != 0, occupy, farm._replace(in_use=in_use)), found


def _pool_team(context: Context, task: Task, transport: Array) -> Team:
    return Team(integer(NO_TRANSPORT), from_pool(context, task.kind, transport), integer(0))
