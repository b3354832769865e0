"""An (S, s) store with lead times and a monthly top-up (Wilson 2015, chapter 7).

A part's shelf is brought up to date only when it is claimed from, asked about, or at the month's
end. With lead times of a day or less, all that is on order comes together, and no pipeline is kept.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax
from jax.typing import ArrayLike

from mcmcs_kernels.base.calendar import Month
from mcmcs_kernels.primitives import for_range, get, integer, pack, put, unpack

_SHELF_WIDTHS = (17, 5, 16)
_RULE_WIDTHS = (17, 17, 1)
_ORDER_WIDTHS = (32,)
_NOTHING_DUE = 2**16 - 1
MOST_CLAIMS_OWED = 2**25
"""What the net stock of a packed shelf has room for."""
_HEAD, _TAIL, _FIRST_ORDER = range(3)


class Store(NamedTuple):
    """Each is by account, unless it says otherwise."""

    stocked: Array
    lead_days: Array
    has_stockout_downtime: Array
    monthly_top_up: Array
    """A scalar."""


class Shelf(NamedTuple):
    net: Array
    """Stock on hand, less the claims that wait."""
    position: Array
    """The same, plus what is on order."""
    counted_day: Array
    """Of the month: holding is counted up to here."""
    due_day: Array
    """Of the next delivery."""


class Stock(NamedTuple):
    shelves: Array
    """[account], packed."""
    pipeline: Array | None
    """[account, head, tail and a ring of orders], with at most one order for each due day."""


class Claim(NamedTuple):
    claimed: Array
    stockout: Array
    penalised: Array
    ordered_parts: Array
    part_days: Array
    """Held since the shelf was last brought up to date."""


def start(accounts: int, ring_size: int) -> Stock:
    shelves = jnp.full(accounts, pack(_SHELF_WIDTHS, 0, 0, 0, _NOTHING_DUE))
    return Stock(
        shelves, jnp.zeros((accounts, _FIRST_ORDER + ring_size), int) if ring_size > 1 else None
    )


def pack_rules(store: Store, max_stock: Array, reorder_at: Array) -> Array:
    """[month, account]"""
    return pack(_RULE_WIDTHS, get(store.lead_days), max_stock, reorder_at, get(store.stocked))


def positions(stock: Stock) -> Array:
    return _shelf(stock.shelves).position


def top_up(stock: Stock, store: Store, rules: Array, month: Month) -> tuple[Stock, Array]:
    """The stock after the scheduled order, and the parts in it."""
    shelf, max_stock = _shelf(stock.shelves), unpack(_RULE_WIDTHS, get(rules, month.of_year))[1]
    is_due = get(store.monthly_top_up) | (month.first_day == 0)
    parts = jnp.where(is_due, jnp.maximum(max_stock - shelf.position, 0), 0)
    return stock._replace(shelves=stock.shelves + pack(_SHELF_WIDTHS, parts, parts, 0, 0)), parts


def claim(
    stock: Stock, rule: Array, part: Array, month: Month, day: Array, wanted: Array
) -> tuple[Stock, Claim]:
    """Claim one part, if `wanted` and stocked, and reorder if that is due."""
    lead_days, max_stock, reorder_at, stocked = unpack(_RULE_WIDTHS, rule)
    pipeline, packed, part_days = _settle(stock, part, month, day)
    shelf, claimed = _shelf(packed), wanted & (stocked == 1)
    position = shelf.position - claimed
    ordered = jnp.where(claimed & (position <= reorder_at), max_stock - position, 0)
    due_day = jnp.where(ordered > 0, jnp.minimum(shelf.due_day, day + lead_days), shelf.due_day)
    after = pack(_SHELF_WIDTHS, shelf.net - claimed, position + ordered, shelf.counted_day, due_day)
    if pipeline is not None:
        pipeline = _place_order(pipeline, part, day + lead_days, ordered)
    stockout = claimed & (shelf.net <= 0)
    result = Claim(claimed, stockout, stockout & (shelf.position == shelf.net), ordered, part_days)
    return Stock(put(stock.shelves, after, part), pipeline), result


def net_on(stock: Stock, part: Array, day: Array) -> Array:
    """Net stock on a day to come, or today, as ordered so far."""
    shelf, pipeline = _shelf(get(stock.shelves, part)), stock.pipeline
    if pipeline is None:
        return jnp.where(shelf.due_day <= day, shelf.position, shelf.net)

    def add_order(state: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        index, net, _ = state
        return index + 1, net + _order(pipeline, part, index)[1], _due(pipeline, part, index + 1)

    state = (get(pipeline, part, _HEAD), shelf.net, shelf.due_day)
    return lax.while_loop(lambda state: state[2] <= day, add_order, state)[1]


def close_month(stock: Stock, month: Month) -> tuple[Stock, Array]:
    """The stock as the next month starts, and the part-days not yet counted."""
    if stock.pipeline is None:
        shelf, part_days = _deliver_all(_shelf(stock.shelves), month, month.end_day)
        return Stock(pack(_SHELF_WIDTHS, *shelf._replace(counted_day=integer(0))), None), (
            part_days
        )

    def close(part: Array, state: tuple[Stock, Array]) -> tuple[Stock, Array]:
        pipeline, packed, part_days = _settle(state[0], part, month, month.end_day)
        packed = pack(_SHELF_WIDTHS, *_shelf(packed)._replace(counted_day=integer(0)))
        return Stock(put(state[0].shelves, packed, part), pipeline), put(state[1], part_days, part)

    return for_range(0, len(stock.shelves), close, (stock, jnp.zeros_like(stock.shelves)))


def _shelf(packed: Array) -> Shelf:
    return Shelf(*unpack(_SHELF_WIDTHS, packed))


def _hold(shelf: Shelf, month: Month, day: Array) -> tuple[Shelf, Array]:
    day_of_month = day - month.first_day
    part_days = jnp.maximum(shelf.net, 0) * (day_of_month - shelf.counted_day)
    return shelf._replace(counted_day=day_of_month), part_days


def _deliver_all(shelf: Shelf, month: Month, day: Array) -> tuple[Shelf, Array]:
    arrived = shelf.due_day <= day
    shelf, before = _hold(shelf, month, jnp.minimum(shelf.due_day, day))
    net, due_day = (
        jnp.where(arrived, shelf.position, shelf.net),
        jnp.where(arrived, _NOTHING_DUE, shelf.due_day),
    )
    shelf, after = _hold(shelf._replace(net=net, due_day=due_day), month, day)
    return shelf, before + after


def _settle(
    stock: Stock, part: Array, month: Month, day: Array
) -> tuple[Array | None, Array, Array]:
    """Take the deliveries up to a day: the pipeline, the packed shelf, and the part-days held."""
    packed = get(stock.shelves, part)
    if stock.pipeline is None:
        shelf, part_days = _deliver_all(_shelf(packed), month, day)
        return None, (pack(_SHELF_WIDTHS, *shelf)), part_days

    def deliver(state: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        pipeline, shelf = state[0], _shelf(state[1])
        head = get(pipeline, part, _HEAD)
        shelf, part_days = _hold(shelf, month, shelf.due_day)
        net = shelf.net + _order(pipeline, part, head)[1]
        packed = pack(
            _SHELF_WIDTHS, *shelf._replace(net=net, due_day=_due(pipeline, part, head + 1))
        )
        return put(pipeline, head + 1, part, _HEAD), packed, state[2] + part_days

    pipeline, packed, before = lax.while_loop(
        lambda state: _shelf(state[1]).due_day <= day, deliver, (stock.pipeline, packed, integer(0))
    )
    shelf, after = _hold(_shelf(packed), month, day)
    return pipeline, (pack(_SHELF_WIDTHS, *shelf)), before + after


def _ring_column(pipeline: Array, index: ArrayLike) -> Array:
    return _FIRST_ORDER + (integer(index) & (pipeline.shape[1] - _FIRST_ORDER - 1))


def _order(pipeline: Array, part: Array, index: Array) -> list[Array]:
    """(due day, parts)"""
    return unpack(_ORDER_WIDTHS, get(pipeline, part, _ring_column(pipeline, index)))


def _due(pipeline: Array, part: Array, index: Array) -> Array:
    return jnp.where(
        index < get(pipeline, part, _TAIL), _order(pipeline, part, index)[0], _NOTHING_DUE
    )


def _place_order(pipeline: Array, part: Array, due_day: Array, parts: Array) -> Array:
    tail = get(pipeline, part, _TAIL)
    last_due_day, last_parts = _order(pipeline, part, tail - 1)
    joins = (tail > get(pipeline, part, _HEAD)) & (last_due_day == due_day)
    order = pack(_ORDER_WIDTHS, due_day, parts + jnp.where(joins, last_parts, 0))
    pipeline = put(pipeline, order, part, _ring_column(pipeline, tail - joins), only=parts > 0)
    return put(pipeline, tail + ((parts > 0) & ~joins), part, _TAIL)
