"""The prices of all that the ledger counts, and how money changes over the farm's life."""

from collections.abc import Callable

import numpy as np
from jax import Array
from mcmcs_kernels.accounting.ledger import Money, Prices
from mcmcs_kernels.base.calendar import MOST_YEARS
from numpy.typing import ArrayLike

from mcmcs._engine.arrays import table
from mcmcs._engine.spares_tables import by_account
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.store import StockRule


def money_table(scenario: Scenario) -> Money:
    economics, years = scenario.economics, scenario.farm.years

    def by_year(values: ArrayLike) -> Array:
        padded = np.zeros((MOST_YEARS, *np.shape(values)[1:]))
        padded[:years] = values
        return table(padded)

    return Money(
        price_per_mwh=by_year(scenario.prices_per_mwh()),
        cost_factor=by_year(economics.cost_factors(years)),
        discount_factor=by_year(economics.discount_factors(years)),
    )


def price_table(scenario: Scenario, accounts: list[str]) -> Prices:
    modes, rules = scenario.failure_modes(), scenario.stock_rules()
    price = {part: scenario.part_price(part) for part in scenario.part_users()}
    per_repair = {name: m.parts_per_repair * price[m.part or name] for name, m in modes.items()}
    unstocked = {
        name: per_repair[name] for name, m in modes.items() if (m.part or name) not in rules
    }

    def of_parts(
        value: Callable[[str, StockRule], ArrayLike | None], months: bool = False
    ) -> Array:
        values = {part: value(part, rule) or 0 for part, rule in rules.items()}
        return by_account(accounts, values, float, months)

    def monthly(*keys: str) -> Array:
        """The first of these keys that a part has."""

        def value(_: str, rule: StockRule) -> list[float]:
            given = (getattr(rule, key) for key in keys)
            return scenario.by_month(next((each for each in given if each is not None), 0))

        return of_parts(value, months=True)

    # Never above what a part was bought for, or hoarding would make a profit.
    lowest_factor = min(scenario.economics.cost_factors(scenario.farm.years))
    helicopter = scenario.helicopter
    flight = 2 * helicopter.travel_hours * helicopter.cost_per_flight_hour if helicopter else 0
    return Prices(
        part=of_parts(lambda part, _: price[part]),
        repair_parts=by_account(accounts, per_repair, float),
        unstocked_parts=by_account(accounts, unstocked, float),
        repair=by_account(accounts, {name: m.repair_cost for name, m in modes.items()}, float),
        holding_per_day=of_parts(scenario.holding_cost_per_day),
        order_fee=monthly("order_cost"),
        scheduled_order_fee=monthly("scheduled_order_cost", "order_cost"),
        penalty=monthly("stockout_penalty"),
        emergency_fee=of_parts(lambda _, rule: rule.emergency_order_cost),
        emergency_surcharge=of_parts(
            lambda part, rule: ((rule.emergency_price_factor or 1) - 1) * price[part]
        ),
        workshop=of_parts(lambda _, rule: rule.workshop_cost),
        closing_credit=of_parts(
            lambda part, rule: (rule.end_stock_credit or 0) * lowest_factor * price[part]
        ),
        flight=table(flight, float),
    )
