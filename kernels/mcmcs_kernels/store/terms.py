"""The store's part of the plan and of the tables."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.primitives import ABSENT, get, integer
from mcmcs_kernels.randomness import lognormal_with_mean_1, uniform

_LONGEST_DAYS = 100_000


class StorePlan(NamedTuple):
    """Static: the room for open orders, and switches for the features in use."""

    parts: int
    order_rows: int = 0
    """Room for open orders. 0 if every order arrives by the next day, so that no list is needed."""
    has_spread: bool = False
    has_repairables: bool = False
    has_emergency_orders: bool = False
    takes_parts_back: bool = False
    is_running: bool = False
    """The opening stock is paid for, and more may be on its way."""
    benches: int = 0
    """Of the workshop, or 0 for no limit."""
    is_site: bool = False
    """It orders from a depot."""
    borrows: bool = False


class Deliveries(NamedTuple):
    """What is on its way to a running farm. Each is by delivery, with room to spare."""

    in_use: Array
    """A scalar."""
    part: Array
    parts: Array
    due_day: Array


class Delay(NamedTuple):
    """A lognormal number of days, by part."""

    mean_days: Array
    log_std: Array
    """The standard deviation of the logarithm: 0 for a fixed delay."""

    def days(self, plan: StorePlan | None, part: Array, bits: tuple[Array, Array]) -> Array:
        """Rounded up or down at random, which keeps the mean."""
        mean_days = get(self.mean_days, part)
        assert plan is not None
        if not plan.has_spread:
            return mean_days
        days = mean_days * lognormal_with_mean_1(get(self.log_std, part), bits[0])
        return integer(jnp.minimum(days, _LONGEST_DAYS) + uniform(bits[1]))


class Needs(NamedTuple):
    """What one job takes from the store. Each is by kind."""

    part: Array
    parts: Array
    """0 if it takes no part that is stocked."""
    has_stockout_downtime: Array


class Store(NamedTuple):
    """Each is by part, unless it says otherwise."""

    needs: Needs
    account: Array
    lead_time: Delay
    scheduled_lead_time: Delay
    min_order_quantity: Array
    emergency_days: Array
    """-1 for a part that has no emergency orders."""
    turnaround: Delay
    scrap_chance: Array
    """-1 for a part that is not repairable."""
    monthly_top_up: Array
    """A scalar."""
    waives_penalty_on_order: Array
    """A scalar."""
    borrow_days: Array = ABSENT
    """-1 for a part that is not borrowed."""
    borrow_cost: Array = ABSENT
