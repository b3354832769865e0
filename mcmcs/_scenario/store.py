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
    Monthly,
)

if TYPE_CHECKING:
    from mcmcs._scenario.schema import Scenario

Beta = Annotated[float, Field(ge=0, le=1000), NUMERIC]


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
    lead_time_days: Days | None = None
    """Days that an unscheduled order takes. 0 if left out."""
    holding_cost_per_day: Amount | None = None
    """Cost of each part in stock at the day's end."""
    order_cost: Monthly[Amount] | None = None
    """Fee for an unscheduled order, besides its parts."""
    stockout_penalty: Monthly[Amount] | None = None
    """Charged when a job finds no stock and no order is out."""
    stockout_downtime_hours: Downtime | None = None
    """Replaces `downtime_hours` after a stock-out. Without it, the job waits for its part."""

    @model_validator(mode="after")
    def _check_one_form(self) -> Self:
        for count, beta in (("max_stock", "max_stock_beta"), ("reorder_at", "reorder_beta")):
            if getattr(self, count) is not None and getattr(self, beta) is not None:
                raise ValueError(f"give {count} or {beta}, not both; set the other to null")
        if None not in (self.reorder_beta, self.max_stock_beta) and (
            (self.reorder_beta or 0) > (self.max_stock_beta or 0)
        ):
            raise ValueError("reorder_beta (s) is above max_stock_beta (S); lower it")
        return self


class Part(StockRule):
    """One component's spares."""

    stocked: bool = True
    """If false, a part is bought for each repair and is there at once."""


class Spares(StockRule):
    """An (S, s) store. A level given here stocks every turbine component that is not remote."""

    beta_basis: Literal["seasonal", "constant"] = "seasonal"
    """Whether the betas multiply each month's expected failures or a twelfth of the year's."""
    monthly_top_up: bool = False
    """Fill to S on the 1st of each month, with no fee and no wait."""
    parts: dict[str, Part] = {}
    """Levels and terms by component name."""


def check_spares(scenario: "Scenario") -> None:
    if scenario.spares is None:
        return
    modes = scenario.failure_modes()
    for name in scenario.spares.parts:
        check_known(f"spares.parts.{name}", name, modes, "component")
    rules = scenario.stock_rules()
    if not rules and not scenario.spares.parts and scenario.spares.max_stock is None:
        raise ValueError("spares: nothing is stocked; give max_stock, max_stock_beta or parts")
    for name, rule in rules.items():
        key = f"spares.parts.{name}" if name in scenario.spares.parts else "spares"
        if modes[name].remote:
            raise ValueError(f"{key}: a remote reset takes no part; remove one or the other")
        if rule.max_stock is None and rule.max_stock_beta is None:
            raise ValueError(f"{key}: give max_stock or max_stock_beta")
        if rule.stockout_downtime_hours is not None and modes[name].work:
            raise ValueError(
                f"{key}.stockout_downtime_hours: {name} has work, which waits for its part; "
                "give this key only for components with downtime_hours"
            )
        if rule.max_stock is not None and rule.reorder_at is not None:
            levels = map(scenario.by_month, (rule.max_stock, rule.reorder_at))
            for month, (most, reorder) in enumerate(zip(*levels, strict=True), start=1):
                if reorder > most:
                    raise ValueError(
                        f"{key}.reorder_at: s = {reorder} is above max_stock, S = {most}, "
                        f"in month {month}; lower it"
                    )
