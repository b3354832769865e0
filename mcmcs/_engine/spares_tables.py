"""The store's terms and the prices, by account."""

from collections.abc import Mapping

import numpy as np
from jax import Array
from mcmcs_kernels.accounting.ledger import Prices
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.store.spares import MOST_CLAIMS_OWED, Store
from numpy.typing import ArrayLike

from mcmcs._engine.arrays import table
from mcmcs._engine.job_kinds import JobKind
from mcmcs._errors import InputError
from mcmcs._scenario.schema import Scenario


def by_account(
    names: list[str], values: Mapping[str, ArrayLike], dtype: type, months: bool = False
) -> Array:
    """Zero where there is no value. A repeated name is a component's first."""
    filled: np.ndarray = np.zeros((12, len(names)) if months else len(names), dtype)
    for name, value in values.items():
        filled[..., names.index(name)] = value
    return table(filled)


def store_table(scenario: Scenario, accounts: list[str]) -> Store:
    rules = scenario.stock_rules()
    extended = {name: rule.stockout_downtime_hours is not None for name, rule in rules.items()}
    return Store(
        stocked=by_account(accounts, dict.fromkeys(rules, True), bool),
        lead_days=by_account(accounts, {n: r.lead_time_days or 0 for n, r in rules.items()}, int),
        has_stockout_downtime=by_account(accounts, extended, bool),
        monthly_top_up=table(scenario.spares is not None and scenario.spares.monthly_top_up),
    )


def stock_days(scenario: Scenario) -> int:
    """Room for an order on each day of the longest lead time."""
    lead_days = [rule.lead_time_days or 1 for rule in scenario.stock_rules().values()]
    return 1 << (max(lead_days) - 1).bit_length() if lead_days else 0


def check_claims_fit(scenario: Scenario, kinds: list[JobKind]) -> None:
    """A repair that does not wait for its part lets claims pile up for a whole lead time."""
    copies = {kind.name: kind.copies for kind in kinds if kind.role == "repair"}
    most_failures_per_day = SLOTS_PER_DAY if scenario.crews else 1
    for name, rule in scenario.stock_rules().items():
        longest_days = MOST_CLAIMS_OWED // (copies[name] * most_failures_per_day)
        if rule.stockout_downtime_hours is not None and (rule.lead_time_days or 0) > longest_days:
            raise InputError(
                f"spares.parts.{name}.lead_time_days: with stockout_downtime_hours, the limit for "
                f"a farm of this size is {longest_days:,}; shorten it, or let repairs wait"
            )


def price_table(scenario: Scenario, accounts: list[str]) -> Prices:
    modes, rules = scenario.failure_modes(), scenario.stock_rules()
    parts = {name: mode.part_cost for name, mode in modes.items()}

    def monthly(key: str) -> Array:
        prices = {name: scenario.by_month(getattr(rule, key) or 0) for name, rule in rules.items()}
        return by_account(accounts, prices, float, months=True)

    helicopter = scenario.helicopter
    flight = 2 * helicopter.travel_hours * helicopter.cost_per_flight_hour if helicopter else 0
    holding = {name: rule.holding_cost_per_day or 0 for name, rule in rules.items()}
    return Prices(
        part=by_account(accounts, parts, float),
        unstocked_part=by_account(accounts, parts | dict.fromkeys(rules, 0), float),
        repair=by_account(accounts, {name: m.repair_cost for name, m in modes.items()}, float),
        holding_per_day=by_account(accounts, holding, float),
        order_fee=monthly("order_cost"),
        penalty=monthly("stockout_penalty"),
        flight=table(flight, float),
    )
