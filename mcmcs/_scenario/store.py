"""The store of spare parts: its levels, its orders and what they cost."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from mcmcs._scenario.section import Section, check_known
from mcmcs._scenario.values import (
    NUMERIC,
    Amount,
    Count,
    Days,
    Downtime,
    Fraction,
    Monthly,
    PositiveCount,
)

if TYPE_CHECKING:
    from mcmcs._scenario.schema import Scenario

Beta = Annotated[float, Field(ge=0, le=1000), NUMERIC]
SpreadDays = Annotated[float, Field(ge=0, le=1095), NUMERIC]

RIVAL_KEYS = (
    ("max_stock", "max_stock_beta"),
    ("reorder_at", "reorder_beta"),
    ("holding_cost_per_day", "holding_share_per_year"),
)
"""Two ways to say one thing. A part's own replaces either in `spares`."""


class StockRule(Section):
    """Stock levels and terms. What a part leaves out, it takes from `spares`."""

    max_stock: Monthly[Count] | None = None
    """S: orders fill the stock to this."""
    reorder_at: Monthly[Count] | None = None
    """s: an unscheduled order goes out when stock falls to this. 0 if left out."""
    max_stock_beta: Beta | None = None
    """S as a multiple of the farm's expected failures in a month."""
    reorder_beta: Beta | None = None
    """s as a multiple of the same."""
    opening_stock: Count | None = None
    """On hand on the first day, and charged at its price. S if left out."""
    lead_time_days: Days | None = None
    """Days that an unscheduled order takes, on average. 0 if left out."""
    lead_time_std_days: SpreadDays | None = None
    """Standard deviation of that time, which is then lognormal."""
    order_cost: Monthly[Amount] | None = None
    """Fee for an unscheduled order, besides its parts."""
    min_order_quantity: PositiveCount | None = None
    """A smaller order is raised to this, even if that takes the stock above S."""
    scheduled_lead_time_days: Days | None = None
    """Days that a monthly top-up takes. As an unscheduled order if left out."""
    scheduled_order_cost: Amount | None = None
    """Fee for a monthly top-up. As for an unscheduled order if left out."""
    emergency_lead_time_days: Days | None = None
    """Days that an emergency order takes. One goes out in a stock-out if nothing comes sooner."""
    emergency_order_cost: Amount | None = None
    """Fee for an emergency order, on top of `order_cost`."""
    emergency_price_factor: Annotated[float, Field(ge=1, le=1000), NUMERIC] | None = None
    """Multiplies the price of the parts in an emergency order."""
    turnaround_days: Days | None = None
    """Makes the part repairable: mean days from a failure until the old unit is back in stock."""
    turnaround_std_days: SpreadDays | None = None
    """Standard deviation of that time, which is then lognormal."""
    workshop_cost: Amount | None = None
    """Cost of each unit that the workshop repairs."""
    scrap_chance: Fraction | None = None
    """Chance that a failed unit is beyond repair, so that a new one must be bought."""
    holding_cost_per_day: Amount | None = None
    """Cost of each part in stock at the day's end."""
    holding_share_per_year: Fraction | None = None
    """The same as a yearly share of the part's price, such as 0.2."""
    end_stock_credit: Fraction | None = None
    """Share of its price that is credited for each part left at the end."""
    stockout_penalty: Monthly[Amount] | None = None
    """Charged when a job finds too few parts in stock."""
    stockout_downtime_hours: Downtime | None = None
    """Replaces `downtime_hours` after a stock-out. Without it, the job waits for its part."""

    @model_validator(mode="after")
    def _check_one_form(self) -> Self:
        for one, other in RIVAL_KEYS:
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise ValueError(f"give {one} or {other}, not both; set the other to null")
        if None not in (self.reorder_beta, self.max_stock_beta) and (
            (self.reorder_beta or 0) > (self.max_stock_beta or 0)
        ):
            raise ValueError("reorder_beta (s) is above max_stock_beta (S); lower it")
        return self

    @property
    def has_emergency_orders(self) -> bool:
        days = self.emergency_lead_time_days
        return days is not None and days < max(self.lead_time_days or 0, self.turnaround_days or 0)


class Part(StockRule):
    """One part: a component's own, or one that components name as their `part`."""

    price: Amount | None = None
    """Of one part. A component's own part may have it as `part_cost` instead."""
    stocked: bool = True
    """If false, a part is bought for each repair and is there at once."""


class Spares(StockRule):
    """An (S, s) store. A level given here stocks every turbine component that is not remote."""

    beta_basis: Literal["seasonal", "constant"] = "seasonal"
    """Whether the betas multiply each month's expected failures or a twelfth of the year's."""
    monthly_top_up: bool = False
    """Place a scheduled order on the 1st of each month, which fills the stock to S."""
    waive_penalty_on_order: bool = False
    """Charge no `stockout_penalty` while any of that part is on its way."""
    end_stock_credit: Fraction = 1
    """Share of its price that is credited for each part left at the end."""
    parts: dict[str, Part] = {}
    """Levels and terms by part. A part has its component's name, unless `part` gives another."""


def check_spares(scenario: "Scenario") -> None:
    _check_parts(scenario)
    spares = scenario.spares
    if spares is None:
        return
    modes, users, rules = scenario.failure_modes(), scenario.part_users(), scenario.stock_rules()
    if not rules and not spares.parts and spares.max_stock is None:
        raise ValueError("spares: nothing is stocked; give max_stock, max_stock_beta or parts")
    for name, rule in rules.items():
        key = f"spares.parts.{name}" if name in spares.parts else "spares"
        for user in users[name]:
            if modes[user].remote:
                raise ValueError(f"{key}: a remote reset takes no part; remove one or the other")
            if rule.stockout_downtime_hours is not None and modes[user].work:
                raise ValueError(
                    f"{key}.stockout_downtime_hours: {user} has work, which waits for its part; "
                    "give this key only for components with downtime_hours"
                )
        _check_levels(scenario, key, rule)
        _check_terms(key, rule, spares.parts.get(name, Part()))


def _check_parts(scenario: "Scenario") -> None:
    """Each part is known, is used, and has one price."""
    modes, users = scenario.failure_modes(), scenario.part_users()
    listed = scenario.spares.parts if scenario.spares else {}
    known = listed | modes
    for name, mode in modes.items():
        if mode.part in (None, name):
            continue
        key = next(key for key, job in scenario.jobs() if job is mode)
        check_known(f"{key}.part", mode.part or "", known, "part")
        if mode.part_cost:
            raise ValueError(
                f"{key}.part_cost: its part, {mode.part}, has its own price; remove it"
            )
        if name in users or name in listed:
            raise ValueError(f"{key}.part: is {mode.part}, so {name} is no part; name {mode.part}")
        if mode.part in modes and modes[mode.part].remote:
            raise ValueError(f"{key}.part: {mode.part} is a remote reset, which takes no part")
    for name, part in listed.items():
        key = f"spares.parts.{name}"
        if name not in users:
            check_known(key, name, modes, "component")
        if name in scenario.services:
            raise ValueError(f"{key}: a service has this name too; rename one")
        if name not in modes and part.price is None:
            raise ValueError(f"{key}.price: is missing; add it")
        if name in modes and part.price is not None and modes[name].part_cost:
            raise ValueError(f"{key}.price: the component has a part_cost too; keep one")


def _check_levels(scenario: "Scenario", key: str, rule: StockRule) -> None:
    if rule.max_stock is None and rule.max_stock_beta is None:
        raise ValueError(f"{key}: give max_stock or max_stock_beta")
    if rule.max_stock is not None and rule.reorder_at is not None:
        levels = map(scenario.by_month, (rule.max_stock, rule.reorder_at))
        for month, (most, reorder) in enumerate(zip(*levels, strict=True), start=1):
            if reorder > most:
                raise ValueError(
                    f"{key}.reorder_at: s = {reorder} is above max_stock, S = {most}, "
                    f"in month {month}; lower it"
                )


def _check_terms(key: str, rule: StockRule, own: Part) -> None:
    if rule.turnaround_days is None and (own.workshop_cost or own.scrap_chance):
        raise ValueError(f"{key}.turnaround_days: a repairable part needs it; add it")
    surcharges = (rule.emergency_order_cost, rule.emergency_price_factor)
    if rule.has_emergency_orders and surcharges == (None, None):
        raise ValueError(
            f"{key}.emergency_lead_time_days: say what the haste costs, with "
            "emergency_order_cost or emergency_price_factor"
        )
