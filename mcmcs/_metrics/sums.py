"""What a metric's formula is given, and the one definition of total cost."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mcmcs_kernels.accounting.entries import entry

if TYPE_CHECKING:
    import numpy as np

DERIVED = {
    "potential_mwh": "",
    "potential_revenue": "",
    "potential_value": "",
    "turbine_failures": "",
    "asset_failures": "shared assets",
    "paid_slots": "crews",
    "berth_share": "a port",
    "undone_share": "crews, services or a maintenance policy",
    **dict.fromkeys(
        ("hours_sailing", "hours_on_site", "transfers", "fuel_litres", "co2_kg"), "fuel"
    ),
    "shared_cost": "farms",
    "demands": "spares",
    "parts_demanded": "spares",
    "stock_value_days": "spares",
    "discounted_cost": "a capital cost, and neither start nor farm.months",
    "discounted_mwh": "a capital cost",
}
"""Sums that come from the scenario as well as the ledger, with what a scenario needs for each."""


def feature_of(name: str) -> str:
    """What a scenario needs to have this sum. An undeclared name raises `KeyError`."""
    return DERIVED[name] if name in DERIVED else entry(name).feature.description


@dataclass(frozen=True)
class Sums:
    """Ledger entries over some span: a lifetime, one account's share of it, a month or a year.

    The arrays are NumPy's or JAX's, so formulas keep to arithmetic and to array methods.
    """

    values: Mapping[str, "np.ndarray"]
    turbines: "float | np.ndarray"
    years: "float | np.ndarray"
    fixed_cost: "float | np.ndarray"
    fixed_present_value: "float | np.ndarray" = 0

    def __getitem__(self, name: str) -> "np.ndarray":
        feature_of(name)
        return self.values[name]

    def __contains__(self, name: str) -> bool:
        feature_of(name)
        return name in self.values

    @property
    def turbine_years(self) -> "float | np.ndarray":
        return self.turbines * self.years

    @property
    def energy_mwh(self) -> "np.ndarray":
        return (self["potential_mwh"] - self["lost_mwh"]).clip(min=0)

    @property
    def direct_cost(self) -> "np.ndarray":
        return self["direct_cost"] + self.fixed_cost

    @property
    def cash(self) -> "np.ndarray":
        return self.direct_cost - self.values.get("cost_stock_credit", 0)

    @property
    def undone_work(self) -> "np.ndarray":
        """The value of skipped services and of the backlog, which is no part of any cost."""
        return self["skipped_services_value"] + self["backlog_value"]

    @property
    def total_cost(self) -> "np.ndarray":
        """All that a plan costs its owner: what is paid out, and the revenue that is lost."""
        return self.direct_cost + self["lost_revenue"]

    @property
    def present_value(self) -> "np.ndarray":
        """Of the total cost. Only a whole lifetime has one, for the farm or by account."""
        return self["present_value"] + self.fixed_present_value

    @property
    def net_present_value(self) -> "np.ndarray":
        """`potential_value` is that of a farm which costs only its capital, and never stops."""
        return self["potential_value"] - self.present_value
