"""The store of spare parts: its levels, its orders and what they cost."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mcmcs._scenario.section import Section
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
    borrow_days: Days | None = None
    """A site store that is out may borrow from another, and has the part after so many days."""
    borrow_cost: Amount | None = None
    """Of each such loan, with the shipping that makes the lender good."""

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
    workshop_benches: Annotated[int, Field(ge=1, le=1000), NUMERIC] | None = None
    """The most units in repair at once, each for its `turnaround_days`. The others queue."""
    parts: dict[str, Part] = {}
    """Levels and terms by part. A part has its component's name, unless `part` gives another."""
