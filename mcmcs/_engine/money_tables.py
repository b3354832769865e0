"""The prices of all that the ledger counts, and how money changes over the farm's life."""

from collections.abc import Callable, Mapping

import numpy as np
from jax import Array
from mcmcs_kernels.accounting.ledger import Money, Prices
from mcmcs_kernels.primitives import table
from numpy.typing import ArrayLike

from mcmcs._engine.sizes import year_table
from mcmcs._system import StockTerms, System


def money_table(system: System) -> Money:
    return Money(
        price_per_mwh=year_table(system.prices_per_mwh),
        cost_factor=year_table(system.cost_factors),
        discount_factor=year_table(system.discount_factors),
    )


def price_table(system: System) -> Prices:
    def by_account(values: Mapping[str, ArrayLike], *leading_axes: int) -> Array:
        filled = np.zeros((*leading_axes, len(system.accounts)))
        for name, value in values.items():
            filled[..., system.account_of[name]] = value
        return table(filled)

    def of_stock(value: Callable[[StockTerms], ArrayLike], *leading_axes: int) -> Array:
        values = {part: value(terms) for part, terms in system.stocked.items()}
        return by_account(values, *leading_axes)

    # Closing stock is never worth more than it was bought for, or hoarding would make a profit.
    # A site's may have been bought by the depot in the portfolio's first year.
    lowest_factor = min(system.cost_factors + [1.0] * system.shares("spares"))
    price = by_account({part: system.parts[part].price for part in system.stocked})
    repairs = system.repairs
    return Prices(
        part=price,
        repair_parts=by_account({each.name: each.parts_cost for each in repairs}),
        unstocked_parts=by_account({r.name: r.parts_cost for r in repairs if not r.takes_stock}),
        repair=by_account({each.name: each.cost for each in repairs}),
        holding_per_day=of_stock(lambda terms: terms.holding_cost_per_day),
        order_fee=of_stock(lambda terms: terms.order_cost, 12),
        scheduled_order_fee=of_stock(lambda terms: terms.top_up_order_cost, 12),
        penalty=of_stock(lambda terms: terms.stockout_penalty, 12),
        emergency_fee=of_stock(lambda terms: terms.emergency_order_cost),
        emergency_surcharge=of_stock(lambda terms: terms.emergency_markup),
        workshop=of_stock(lambda terms: terms.workshop_cost),
        closing_credit=of_stock(lambda terms: terms.end_stock_credit * lowest_factor) * price,
        flight=table(system.helicopter.flight_cost if system.helicopter else 0, float),
    )
