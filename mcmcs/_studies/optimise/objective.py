"""What a lifetime costs in the search's eyes, by account."""

from typing import Any

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._engine.farm_sums import account_sums, potential_mwh
from mcmcs._engine.model import Model
from mcmcs._metrics import WORK_TOLERANCE, most_undone, ranked_cost, ranked_present_value
from mcmcs._studies.optimise.warranty import damages_by_account

# Penalties for leaving all the work undone, as multiples of the total cost. The charge for undone
# work may be too low to pay for a boat, so any is discouraged, and falling behind is barred.
_UNDONE_PRICE, _BEHIND_PRICE = 0.5, 30
# The search keeps this far from falling behind, since other lifetimes will judge it.
_UNDONE_MARGIN = WORK_TOLERANCE / 4


class Objective:
    """A cost per turbine-year, with undone work charged.

    A present value is given as the level yearly amount that is worth the same.
    """

    def __init__(
        self,
        model: Model,
        present_value: bool = False,
        by_energy: bool = False,
        deters_undone_work: bool = True,
    ) -> None:
        system, scenario = model.system, model.system.scenario
        self._model, self._is_discounted, self._by_energy = model, present_value, by_energy
        rate = scenario.economics.discount_rate if present_value else 0
        self.discount = (1.0 + rate) ** -np.arange(1, scenario.farm.years + 1)
        """[year]"""
        self.turbine_years = scenario.farm.turbines * float(self.discount.sum())
        self.deters_undone_work = deters_undone_work and model.plan.can_fall_behind
        self.undone_at_start: float | None = None
        """As a share of the work, once it is known."""
        column, ageing = system.account_of, {repair.name for repair in system.lives}
        self._is_memoryless = np.array([name not in ageing for name in system.accounts])
        damages = damages_by_account(model)
        self._damages = np.array([damages.get(name, 0) for name in system.accounts])
        self._shared = [
            (column[part], others)
            for part, users in system.users.items()
            if part in column
            and (others := [column[user.name] for user in users if user.name != part])
        ]

    def of(self, model: Model) -> "Objective":
        """The same for another model of the farm, which must keep up as the first did."""
        other = Objective(model, self._is_discounted, self._by_energy, self.deters_undone_work)
        other.undone_at_start = self.undone_at_start
        return other

    def of_lifetimes(self, metrics: Any) -> np.ndarray:
        """From a table of each lifetime's metrics."""
        if self._is_discounted:
            return np.asarray(metrics[ranked_present_value(metrics)]) / self.turbine_years
        return np.asarray(metrics[ranked_cost(metrics)])

    def by_account(self, outcome: Outcome, model: Model) -> np.ndarray:
        """[quantity, lifetime, account]. A part's account has all the failures that take it.

        The quantities are the cost, the downtime, the failures that come at a constant rate, the
        cost that goes with the failures, and the share of the work that is undone. `model` has the
        weather that was met.
        """
        sums = account_sums(self._model, outcome)
        cost = sums.present_value if self._is_discounted else sums.total_cost
        cost = np.asarray(cost) / self.turbine_years
        standing = sums["cost_holding"] if self._model.plan.has_spares else 0
        failures = sums["failures"]
        if self._model.plan.defects:
            # The policy decides which are prevented. Only running time changes how many there are.
            failures = failures + sums["failures_prevented"]
            standing = standing + sums["cost_monitoring"]
        undone: np.ndarray | float = 0
        if "backlog_value" in sums:
            undone = sums["undone_present_value"] if self._is_discounted else sums.undone_work
        downtime = stopped = (
            np.asarray(sums["downtime_hours"]) / HOURS_PER_YEAR / sums.turbine_years
        )
        if self._by_energy:
            potential = np.asarray(potential_mwh(model, outcome)).sum(axis=1, keepdims=True)
            downtime = np.asarray(sums["lost_mwh"]) / np.maximum(potential, 1e-30)
        measured = np.array(
            [
                cost + np.asarray(undone) / self.turbine_years,
                downtime,
                np.asarray(failures) * self._is_memoryless,
                cost - np.asarray(standing) / sums.turbine_years,
                sums["undone_share"] if "undone_share" in sums else np.zeros_like(cost),
            ]
        )
        if self._damages.any():
            # An account's share of the damages moves with every other's, so a price stands in.
            swapped = self._damages * stopped
            swapped -= np.asarray(sums["cost_warranty"]) / sums.turbine_years
            swapped[:, -1] -= swapped.sum(axis=1)
            measured[[0, 3]] += swapped
        for part, users in self._shared:
            measured[..., part] += measured[..., users].sum(axis=-1)
            measured[..., users] = 0
        return measured

    def penalty(self, cost: np.ndarray, undone: np.ndarray) -> np.ndarray:
        """For undone work. All are of the whole farm, with the lifetimes on the last axis.

        Keeping up is a matter of the mean: one job can be a large share of one lifetime's work.
        """
        penalty = np.zeros_like(cost)
        for price, free_share in (
            (_UNDONE_PRICE, WORK_TOLERANCE / 2),
            (_BEHIND_PRICE, most_undone(self.undone_at_start or 0) - _UNDONE_MARGIN),
        ) * self.deters_undone_work:
            excess = undone - free_share
            penalty += price * excess * (excess.mean(axis=-1, keepdims=True) > 0)
        return np.abs(cost).mean(axis=-1, keepdims=True) * penalty
