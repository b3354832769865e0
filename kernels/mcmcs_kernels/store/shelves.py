"""Each part's stock, which is brought up to date only when it is used and at the month's end."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.primitives import ABSENT, NEVER, get, integer, put, when
from mcmcs_kernels.store import open_orders
from mcmcs_kernels.store.open_orders import OpenOrders
from mcmcs_kernels.store.promises import Promises


class Shelf(NamedTuple):
    """The stock of one part. In `Stock`, each field is an array over all the parts."""

    net: Array
    """Stock on hand, less the parts owed to jobs."""
    position: Array
    """The same, plus what is on order or in the workshop."""
    claimed: Array
    """All the parts claimed so far. It gives each backorder its number."""
    counted_day: Array
    """Holding and backorders are booked for the days before this one."""
    due_day: Array
    """The day of the next delivery."""


class Stock(NamedTuple):
    shelves: Shelf
    orders: OpenOrders | None
    """None if a part's next delivery always brings all that is on order."""
    promises: Promises = ABSENT


class Days(NamedTuple):
    """Parts on hand and parts owed, summed over the ends of days. The names are the ledger's."""

    part_days: Array
    owed_days: Array


def empty(shelves: int, order_rows: int) -> Stock:
    zeros = jnp.zeros(shelves, int)
    orders = open_orders.blank(shelves, order_rows) if order_rows else None
    return Stock(Shelf(zeros, zeros, zeros, zeros, jnp.full(shelves, NEVER)), orders)


class PartStock(NamedTuple):
    """One part's shelf and the open orders, copied out of `Stock` to be changed."""

    row: Array
    """Its shelf's number in `Stock`."""
    shelf: Shelf
    orders: OpenOrders | None

    def expecting(self, parts: Array, due_day: Array) -> "PartStock":
        """Add an order, which may be for no parts."""
        shelf, orders = self.shelf, self.orders
        if orders is not None:
            order = (self.row, due_day, parts)
            orders = when(parts > 0, lambda orders: open_orders.add(orders, *order), orders)
        due_day = jnp.minimum(shelf.due_day, jnp.where(parts > 0, due_day, NEVER))
        shelf = shelf._replace(position=shelf.position + parts, due_day=due_day)
        return PartStock(self.row, shelf, orders)

    def net_on(self, day: Array) -> Array:
        """Net stock today or on a day to come, as ordered so far."""
        if self.orders is None:
            return jnp.where(self.shelf.due_day <= day, self.shelf.position, self.shelf.net)
        return self.shelf.net + open_orders.parts_due_by(self.orders, self.row, day)

    def next_delivery_after(self, day: Array) -> Array:
        if self.orders is None:
            return jnp.where(self.shelf.due_day > day, self.shelf.due_day, NEVER)
        return open_orders.next_due_day_after(self.orders, self.row, day)

    def put_back(self, stock: Stock) -> Stock:
        shelves = jax.tree.map(lambda row, new: put(row, new, self.row), stock.shelves, self.shelf)
        return stock._replace(shelves=shelves, orders=self.orders)


def stock_of(stock: Stock, row: Array) -> PartStock:
    return PartStock(row, jax.tree.map(lambda field: get(field, row), stock.shelves), stock.orders)


def schedule(stock: Stock, row: Array, parts: Array, due_day: Array) -> Stock:
    """Change what a shelf receives on a day, either way, and leave its position as it is."""
    assert stock.orders is not None
    earliest = jnp.minimum(get(stock.shelves.due_day, row), due_day)
    return stock._replace(
        shelves=stock.shelves._replace(due_day=put(stock.shelves.due_day, earliest, row)),
        orders=open_orders.add(stock.orders, row, due_day, parts),
    )


def take_deliveries(taken: PartStock, day: Array) -> tuple[PartStock, Days]:
    """Take the deliveries that are due by a day."""
    part, none = taken.row, Days(integer(0), integer(0))
    if taken.orders is None:
        shelf, days = _deliver_all(taken.shelf, day)
        return PartStock(part, shelf, None), days

    def deliver(state: tuple[Shelf, Days, OpenOrders]) -> tuple[Shelf, Days, OpenOrders]:
        shelf, days = _count_days(state[0], state[1], state[0].due_day)
        orders, parts = open_orders.take_first(state[2], part)
        due_day = open_orders.next_due_day(orders, part)
        return shelf._replace(net=shelf.net + parts, due_day=due_day), days, orders

    def is_due(state: tuple[Shelf, Days, OpenOrders]) -> Array:
        # After an order was lost, the shelf may expect one that the list does not have.
        return (state[0].due_day <= day) & (state[2].lost == 0)

    shelf, days, orders = lax.while_loop(is_due, deliver, (taken.shelf, none, taken.orders))
    shelf, days = _count_days(shelf, days, day)
    return PartStock(part, shelf, orders), days


def _count_days(shelf: Shelf, days: Days, until_day: Array) -> tuple[Shelf, Days]:
    net_days = shelf.net * (until_day - shelf.counted_day)
    held = jnp.maximum(net_days, 0)
    days = Days(days.part_days + held, days.owed_days + (held - net_days))
    return shelf._replace(counted_day=until_day), days


def _deliver_all(shelf: Shelf, day: Array) -> tuple[Shelf, Days]:
    has_come = shelf.due_day <= day
    shelf, days = _count_days(shelf, Days(integer(0), integer(0)), jnp.minimum(shelf.due_day, day))
    shelf = shelf._replace(
        net=jnp.where(has_come, shelf.position, shelf.net),
        due_day=jnp.where(has_come, NEVER, shelf.due_day),
    )
    return _count_days(shelf, days, day)
