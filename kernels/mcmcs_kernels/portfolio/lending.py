"""A farm borrows what is shared for as long as it has its turn, and then gives it back.

Days and slots are turned from the portfolio's calendar to the farm's own, and back.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import Context, Records
from mcmcs_kernels.logistics import charters, stints
from mcmcs_kernels.logistics.port import Harbour
from mcmcs_kernels.maintenance.farm_state import FarmState
from mcmcs_kernels.portfolio.hub import Hub
from mcmcs_kernels.portfolio.places import USE
from mcmcs_kernels.primitives import ABSENT, NEVER, block, get, put_block, when

Other = TypeVar("Other")

_ASKED = ("end_day", "firm_end_day", "request_day", "stay_day", "requests")
"""Of the hub's fleet: what a farm's jobs may change."""
_HIRED = ("first_day", "chartered_craft")


def with_shared(
    context: Context,
    day: Array,
    farm: FarmState,
    hub: Hub,
    step: Callable[[FarmState], tuple[FarmState, Other]],
    is_monthly: bool = False,
) -> tuple[FarmState, Hub, Other]:
    """`day` is the farm's own. A monthly step counts all the hired craft, wherever they are."""
    farm, other = step(_lend(context, day, farm, hub, is_monthly))
    return *_give_back(context, day, farm, hub), other


def lend_stock(context: Context, records: Records, hub: Hub) -> Records:
    shared = hub.own.records
    if context.plan.store_is_site:
        records = records._replace(depot=shared._replace(stock=ABSENT))
    return records._replace(stock=shared.stock) if context.plan.has_spares else records


def give_stock_back(context: Context, farm: FarmState, hub: Hub) -> tuple[FarmState, Hub]:
    records = farm.records
    if context.plan.has_spares:
        shared = records.depot if context.plan.store_is_site else hub.own.records
        hub = hub._replace(own=hub.own.with_records(shared._replace(stock=records.stock)))
    return farm.with_records(records._replace(stock=ABSENT, depot=ABSENT)), hub


def _lend(context: Context, day: Array, farm: FarmState, hub: Hub, is_monthly: bool) -> FarmState:
    sharing, first_day = context.plan.sharing, get(context.tables.member.first_day)
    farm = farm.with_records(lend_stock(context, farm.records, hub))
    if sharing.crews:
        farm = farm._replace(technicians=hub.own.technicians)
    if sharing.port:
        farm = farm._replace(harbour=_berths(context, hub.own.harbour, farm.harbour, -first_day))
    for craft in sharing.craft:
        place, fields = _place_and_fields(context, craft)
        fleet = _copy(hub.own.fleet, craft, farm.fleet, craft, (*_ASKED, *_HIRED), -first_day)
        fleet = _copy(
            hub.places.craft, hub.places.row(craft, place), fleet, craft, fields, -first_day
        )
        hired = hub.own.fleet.read(craft, "craft")
        count = hired if is_monthly else _craft_at(context, hub, craft, place)
        fleet = fleet.write(craft, craft=count)
        take = partial(_take_use, hub.places.in_use, place, craft)
        in_use = when(_has_stints(context, fleet, craft, day), take, farm.craft_in_use)
        farm = farm._replace(fleet=fleet, craft_in_use=in_use)
    return farm


def _give_back(context: Context, day: Array, farm: FarmState, hub: Hub) -> tuple[FarmState, Hub]:
    sharing, first_day = context.plan.sharing, get(context.tables.member.first_day)
    farm, (own, places) = give_stock_back(context, farm, hub)
    if sharing.crews:
        own, farm = own._replace(technicians=farm.technicians), farm._replace(technicians=ABSENT)
    if sharing.port:
        own = own._replace(harbour=_berths(context, farm.harbour, own.harbour, first_day))
    for craft in sharing.craft:
        place, fields = _place_and_fields(context, craft)
        fleet = own.fleet
        if craft in context.plan.charters.transports:
            fleet = _copy(farm.fleet, craft, fleet, craft, _ASKED, first_day)
        mark = partial(charters.mark_worked, transport=jnp.asarray(craft), day=day + first_day)
        own = own._replace(fleet=when(farm.fleet.read(craft, "worked_day") == day, mark, fleet))
        sheet = _copy(farm.fleet, craft, places.craft, places.row(craft, place), fields, first_day)
        keep = partial(_keep_use, farm.craft_in_use, place, craft)
        in_use = when(_has_stints(context, farm.fleet, craft, day), keep, places.in_use)
        places = places._replace(craft=sheet, in_use=in_use)
    return farm, Hub(own, places)


def _place_and_fields(context: Context, craft: int) -> tuple[Array | int, tuple[str, ...]]:
    if craft in dict(context.plan.sharing.roaming):
        return get(context.tables.member.place), (*USE, *charters.ROAMING_FIELDS)
    return 0, USE


def _craft_at(context: Context, hub: Hub, craft: int, place: Array | int) -> Array:
    """Daughter craft are shared evenly among their mothers."""
    hired, leader = (
        hub.own.fleet.read(craft, "craft"),
        dict(context.plan.sharing.roaming).get(craft),
    )
    if leader is None:
        return hired
    there = hub.places.craft.read(hub.places.row(leader, place), "craft")
    if leader == craft:
        return there
    return hired * there // jnp.maximum(hub.own.fleet.read(leader, "craft"), 1)


def _copy(
    source: Sheet,
    row: Array | int,
    target: Sheet,
    to_row: Array | int,
    names: tuple[str, ...],
    days: Array,
) -> Sheet:
    values = {
        name: source.read(row, name) + (days if name.endswith("_day") else 0) for name in names
    }
    return target.write(to_row, None, **values)


def _has_stints(context: Context, fleet: Sheet, craft: int, day: Array) -> Array:
    returns_daily = get(context.tables.transports.returns_daily, craft)
    return (fleet.read(craft, "worked_day") == day) & ~returns_daily


def _take_use(by_place: Array, place: Array | int, craft: int, own: Array) -> Array:
    first, count = stints.rows_of(craft)
    return put_block(own, block(by_place, (1, count, own.shape[1]), place, first)[0], first)


def _keep_use(own: Array, place: Array | int, craft: int, by_place: Array) -> Array:
    first, count = stints.rows_of(craft)
    return put_block(by_place, block(own, (count, own.shape[1]), first)[None], place, first)


def _berths(context: Context, source: Harbour, target: Harbour, days: Array) -> Harbour:
    def shifted(slots: Array) -> Array:
        return jnp.where(slots == NEVER, NEVER, slots + days * SLOTS_PER_DAY)

    target = target._replace(
        berth_free_slots=shifted(source.berth_free_slots), day_in_use=source.day_in_use + days
    )
    if context.plan.port and context.plan.port.tug in context.plan.sharing.craft:
        return target._replace(tugs_free_slots=shifted(source.tugs_free_slots))
    return target
