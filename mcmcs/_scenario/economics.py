"""The price of energy, and how money is counted over time."""

from pydantic import Field

from mcmcs._scenario.section import Section
from mcmcs._scenario.values import (
    Amount,
    Fraction,
    Positive,
)


class Economics(Section):
    """Prices, all in one currency and in the money of the first year."""

    currency: str = Field(default="GBP", min_length=1, max_length=12)
    """A label for the output."""
    price_per_mwh: Amount = 0
    """Revenue that each lost MWh would have earned."""
    fixed_cost_per_year: Amount = 0
    """The farm's other running costs."""
    discount_rate: Fraction = 0
    """Real, per year. Each year's cost and energy count at its end."""
    capital_cost_per_kw: Positive | None = None
    """Spent before the first year. With it, results include the levelised cost of energy."""
