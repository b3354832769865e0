"""Parts, and the terms on which those in the store are bought, repaired and kept."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mcmcs._errors import InputError
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.store import StockRule
from mcmcs._scenario.values import Downtime

_MAX_STOCK = 100_000


class Delay(NamedTuple):
    mean_days: int
    std_days: float = 0


@dataclass(frozen=True, eq=False)
class StockTerms:
    """A cost that the scenario leaves out is 0. Lists are by month."""

    given: StockRule
    """The part's own keys, completed from those of `spares`."""
    lead_time: Delay
    order_cost: list[float]
    min_order_quantity: int
    has_top_up: bool
    top_up_lead_time: Delay
    top_up_order_cost: list[float]
    emergency_days: int | None
    """None if no emergency order is ever placed."""
    emergency_order_cost: float
    emergency_markup: float
    """What each part of an emergency order costs above its price."""
    turnaround: Delay | None
    """None if the part is not repairable."""
    workshop_cost: float
    scrap_chance: float
    holding_cost_per_day: float
    end_stock_credit: float
    stockout_penalty: list[float]
    waives_penalty_on_order: bool
    stockout_downtime_hours: Downtime | None
    """None if a job waits for its part."""
    borrow_days: int | None
    borrow_cost: float


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    price: float
    stock: StockTerms | None
    """None if one is bought for each job."""


def resolve_parts(scenario: Scenario) -> dict[str, Part]:
    """All that some failure mode takes, stocked or not."""
    rules = scenario.stock_rules()
    return {
        name: Part(
            name,
            scenario.part_price(name),
            _terms(scenario, name, rules[name]) if name in rules else None,
        )
        for name in scenario.part_users()
    }


def _terms(scenario: Scenario, part: str, rule: StockRule) -> StockTerms:
    assert scenario.spares is not None
    lead_time = Delay(rule.lead_time_days or 0, rule.lead_time_std_days or 0)
    order_cost = scenario.by_month(rule.order_cost or 0)
    top_up_days, top_up_cost = rule.scheduled_lead_time_days, rule.scheduled_order_cost
    repair_days = rule.turnaround_days
    return StockTerms(
        given=rule,
        lead_time=lead_time,
        order_cost=order_cost,
        min_order_quantity=rule.min_order_quantity or 1,
        has_top_up=scenario.spares.monthly_top_up,
        top_up_lead_time=lead_time if top_up_days is None else Delay(top_up_days),
        top_up_order_cost=order_cost if top_up_cost is None else [top_up_cost] * 12,
        emergency_days=rule.emergency_lead_time_days if rule.has_emergency_orders else None,
        emergency_order_cost=rule.emergency_order_cost or 0,
        emergency_markup=((rule.emergency_price_factor or 1) - 1) * scenario.part_price(part),
        turnaround=None
        if repair_days is None
        else Delay(repair_days, rule.turnaround_std_days or 0),
        workshop_cost=rule.workshop_cost or 0,
        scrap_chance=rule.scrap_chance or 0,
        holding_cost_per_day=scenario.holding_cost_per_day(part, rule),
        end_stock_credit=rule.end_stock_credit or 0,
        stockout_penalty=scenario.by_month(rule.stockout_penalty or 0),
        waives_penalty_on_order=scenario.spares.waive_penalty_on_order,
        stockout_downtime_hours=rule.stockout_downtime_hours,
        borrow_days=rule.borrow_days,
        borrow_cost=rule.borrow_cost or 0,
    )


def stock_levels(
    scenario: Scenario, part: str, rule: StockRule, demand: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """S and s by month. A beta multiplies `demand`, the parts that the farm takes in each."""

    def level(count: object, beta: float | None) -> np.ndarray:
        if beta is None:
            return np.array(scenario.by_month(count or 0))
        parts = np.floor(beta * demand + 0.5 + 1e-9)
        if parts.max() > _MAX_STOCK:
            raise InputError(f"spares: the stock of {part} is over the limit of {_MAX_STOCK:,}")
        return parts.astype(int)

    most = level(rule.max_stock, rule.max_stock_beta)
    return most, np.minimum(most, level(rule.reorder_at, rule.reorder_beta))
