"""Each part's stock, which is brought up to date only when it is used and at the month's end."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.primitives import NEVER, for_range, get, integer, put, when
from mcmcs_kernels.store import open_orders
from mcmcs_kernels.store.open_orders import OpenOrders
from mcmcs_kernels.store.terms import StorePlan


class Shelf(NamedTuple):
    """One part's, or with vectors every account's."""

    net: Array
    """Stock on hand, less the parts owed to jobs."""
    position: Array
    """The same, plus what is on order or in the workshop."""
    claimed: Array
    """Parts so far, which numbers the claims."""
    counted_day: Array
    """The days before this one are booked."""
    due_day: Array
    """Of the next delivery."""


class Stock(NamedTuple):
    shelves: Shelf
    orders: OpenOrders | None
    """None if a part's next delivery always brings all that is on order."""


class Days(NamedTuple):
    """Sums over the ends of the days that were not yet booked, by the ledger's names."""

    part_days: Array
    owed_days: Array


def empty(plan: StorePlan, accounts: int) -> Stock:
    zeros = jnp.zeros(accounts, int)
    orders = open_orders.blank(accounts, plan.order_places) if plan.order_places else None
    return Stock(Shelf(zeros, zeros, zeros, zeros, jnp.full(accounts, NEVER)), orders)


class Counter(NamedTuple):
    """One part's shelf while it is being changed, with the open orders."""

    part: Array
    shelf: Shelf
    orders: OpenOrders | None

    def expecting(self, parts: Array, due_day: Array) -> "Counter":
        """With so many more on their way, which may be none."""
        shelf, orders = self.shelf, self.orders
        if orders is not None:
            orders = when(
                parts > 0, lambda o: open_orders.add(o, self.part, due_day, parts), orders
            )
        due_day = jnp.minimum(shelf.due_day, jnp.where(parts > 0, due_day, NEVER))
        shelf = shelf._replace(position=shelf.position + parts, due_day=due_day)
        return Counter(self.part, shelf, orders)

    def net_on(self, day: Array) -> Array:
        """Net stock today or on a day to come, as ordered so far."""
        if self.orders is None:
            return jnp.where(self.shelf.due_day <= day, self.shelf.position, self.shelf.net)
        return self.shelf.net + open_orders.parts_due_by(self.orders, self.part, day)

    def put_back(self, stock: Stock) -> Stock:
        shelves = jax.tree.map(lambda row, new: put(row, new, self.part), stock.shelves, self.shelf)
        return Stock(shelves, self.orders)


def counter_of(stock: Stock, part: Array) -> Counter:
    return Counter(part, jax.tree.map(lambda row: get(row, part), stock.shelves), stock.orders)


def bring_up_to(counter: Counter, day: Array) -> tuple[Counter, Days]:
    """Take the deliveries that are due by a day."""
    part, none = counter.part, Days(integer(0), integer(0))
    if counter.orders is None:
        shelf, days = _deliver_all(counter.shelf, day)
        return Counter(part, shelf, None), days

    def deliver(state: tuple[Shelf, Days, OpenOrders]) -> tuple[Shelf, Days, OpenOrders]:
        shelf, days = _count_days(state[0], state[1], state[0].due_day)
        orders, parts = open_orders.take_first(state[2], part)
        due_day = open_orders.next_due_day(orders, part)
        return shelf._replace(net=shelf.net + parts, due_day=due_day), days, orders

    def is_due(state: tuple[Shelf, Days, OpenOrders]) -> Array:
        # After an order was lost, the shelf may expect one that the list does not have.
        return (state[0].due_day <= day) & (state[2].lost == 0)

    shelf, days, orders = lax.while_loop(is_due, deliver, (counter.shelf, none, counter.orders))
    shelf, days = _count_days(shelf, days, day)
    return Counter(part, shelf, orders), days


def bring_all_up_to(stock: Stock, day: Array) -> tuple[Stock, Days]:
    if stock.orders is None:
        shelves, days = _deliver_all(stock.shelves, day)
        return Stock(shelves, None), days

    def bring_one(part: Array, state: tuple[Stock, Days]) -> tuple[Stock, Days]:
        counter, days = bring_up_to(counter_of(state[0], part), day)
        all_days = jax.tree.map(lambda row, new: put(row, new, part), state[1], days)
        return counter.put_back(state[0]), all_days

    zeros = jnp.zeros_like(stock.shelves.net)
    return for_range(0, len(zeros), bring_one, (stock, Days(zeros, zeros)))


def _count_days(shelf: Shelf, days: Days, until_day: Array) -> tuple[Shelf, Days]:
    net_days = shelf.net * (until_day - shelf.counted_day)
    held = jnp.maximum(net_days, 0)
    days = Days(days.part_days + held, days.owed_days + (held - net_days))
    return shelf._replace(counted_day=jnp.broadcast_to(until_day, shelf.net.shape)), days


def _deliver_all(shelf: Shelf, day: Array) -> tuple[Shelf, Days]:
    has_come = shelf.due_day <= day
    shelf, days = _count_days(shelf, Days(integer(0), integer(0)), jnp.minimum(shelf.due_day, day))
    shelf = shelf._replace(
        net=jnp.where(has_come, shelf.position, shelf.net),
        due_day=jnp.where(has_come, NEVER, shelf.due_day),
    )
    return _count_days(shelf, days, day)
