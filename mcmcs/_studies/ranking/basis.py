"""What makes one plan better than another, and the words for it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from mcmcs._system import System


class Basis(NamedTuple):
    name: str
    """Its column in a comparison's tables, and a result's `ranked_by`."""
    prefix: str
    """Of the columns of its differences."""
    sign: int
    """Times this, lower is better."""
    noun: str
    period: str
    best: str
    verb: str
    plural_verb: str
    better: str
    worse: str


BY_COST = Basis(
    *("cost_per_year", "", 1, "total cost", "a year"),
    *("cheapest", "costs", "cost", "less", "more"),
)
BY_VALUE = Basis(
    *("net_present_value", "value_", -1, "net present value", "over the life"),
    *("most valuable", "is worth", "are worth", "more", "less"),
)


def basis_for(systems: Sequence[System]) -> Basis:
    """A shorter life or a smaller farm costs less, so only what they earn can rank them."""
    differ = len({(each.years, each.mean_turbines, each.capacity_kw) for each in systems}) > 1
    earns = all(farm.prices_per_mwh.any() for each in systems for farm in each.listed_farms)
    return BY_VALUE if differ and earns else BY_COST


def basis_of(run: Mapping[str, Any]) -> Basis:
    """A result without `ranked_by` was ranked by cost."""
    return BY_VALUE if run.get("ranked_by") == BY_VALUE.name else BY_COST
