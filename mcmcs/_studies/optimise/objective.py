"""What a lifetime costs in the search's eyes, by account."""

from typing import Any

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._calendar import HOURS_PER_YEAR
from mcmcs._engine import farm_sums
from mcmcs._engine.farm_sums import potential_mwh
from mcmcs._engine.measures import account_sums
from mcmcs._engine.members import Member, members_of
from mcmcs._engine.model import Model
from mcmcs._metrics import WORK_TOLERANCE, most_undone, ranked_cost, ranked_present_value
from mcmcs._studies.optimise.warranty import damages_by_account
from mcmcs._system import rows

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
        self.turbine_years = system.mean_turbines * float(self.discount.sum())
        self.deters_undone_work = deters_undone_work and can_fall_behind(model)
        self.farm_prices = np.zeros(len(system.farms))
        """Added to the cost of a turbine-year of downtime at each farm."""
        self.undone_at_start: float | None = None
        """As a share of the work, once it is known."""
        column, accounts = rows.account_numbers(system), rows.accounts(system)
        ageing = {repair.name for farm in system.farms for repair in farm.lives}
        self._is_memoryless = np.array([name not in ageing for name in accounts])
        damages = damages_by_account(model)
        self._damages = np.array([damages.get(name, 0) for name in accounts])
        takers: dict[int, dict[int, None]] = {}
        for part, users in (pair for farm in system.farms for pair in farm.users.items()):
            for user in (user for user in users if part in column and user.name != part):
                takers.setdefault(column[part], {})[column[user.name]] = None
        self._shared = [(part, list(users)) for part, users in takers.items()]

    def of(self, model: Model) -> "Objective":
        """The same for another model of the farm, which must keep up as the first did."""
        other = Objective(model, self._is_discounted, self._by_energy, self.deters_undone_work)
        other.undone_at_start = self.undone_at_start
        return other

    def downtime_by_farm(self, outcome: Outcome, model: Model) -> np.ndarray:
        """[farm, lifetime]: as a share of its own time, or of its own energy."""
        return np.array([self._downtime(*each).sum(axis=-1) for each in _farms(model, outcome)])

    def _downtime(self, model: Model, outcome: Outcome) -> np.ndarray:
        """[lifetime, account] of one farm, as a share."""
        if self._by_energy:
            potential = np.asarray(potential_mwh(model, outcome)).sum(axis=1, keepdims=True)
            return np.asarray(outcome.totals["lost_mwh"]) / np.maximum(potential, 1e-30)
        hours = model.system.turbines * model.system.horizon.length_years * HOURS_PER_YEAR
        return np.asarray(outcome.totals["downtime_hours"]) / hours

    def _priced_downtime(self, outcome: Outcome, model: Model) -> np.ndarray:
        """[lifetime, account], at the `farm_prices`."""
        column, whole = rows.account_numbers(model.system), model.system
        cost = np.zeros((len(outcome.weather_years), len(rows.accounts(whole))))
        for price, (farm, own) in zip(self.farm_prices, _farms(model, outcome), strict=True):
            share = farm.system.turbine_days / whole.turbine_days
            accounts = [column[name] for name in farm.system.accounts]
            cost[:, accounts] += price * share * self._downtime(farm, own)
        return cost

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
        if self.farm_prices.any():
            cost = cost + self._priced_downtime(outcome, model)
        standing = sums.values.get("cost_holding", 0)
        failures = sums["failures"]
        if "failures_prevented" in sums:
            # The policy decides which are prevented. Only running time changes how many there are.
            failures = failures + sums["failures_prevented"]
            standing = standing + sums["cost_monitoring"]
        undone: np.ndarray | float = 0
        if "backlog_value" in sums:
            undone = sums["undone_present_value"] if self._is_discounted else sums.undone_work
        undone_share = sums["undone_share"] if "undone_share" in sums else np.zeros_like(cost)
        if model.farms and "undone_share" in sums:
            undone_share = _as_the_worst_farm(undone_share, model, outcome)
        downtime = stopped = (
            np.asarray(sums["downtime_hours"]) / HOURS_PER_YEAR / sums.turbine_years
        )
        if self._by_energy:
            by_farm = [potential_mwh(*each).sum(axis=1) for each in _farms(model, outcome)]
            potential = np.sum(by_farm, axis=0)[:, None]
            downtime = np.asarray(sums["lost_mwh"]) / np.maximum(potential, 1e-30)
        measured = np.array(
            [
                cost + np.asarray(undone) / self.turbine_years,
                downtime,
                np.asarray(failures) * self._is_memoryless,
                cost - np.asarray(standing) / sums.turbine_years,
                undone_share,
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


def can_fall_behind(model: Model) -> bool:
    return any(each.plan.can_fall_behind for each in model.farms or [model])


def _farms(model: Model, outcome: Outcome) -> list[Member]:
    members = members_of(model, outcome)
    return members[1:] or members


def _as_the_worst_farm(undone: np.ndarray, model: Model, outcome: Outcome) -> np.ndarray:
    """[lifetime, account], scaled to add up to the share of the farm that is furthest behind."""
    sums = (farm_sums.account_sums(*each) for each in _farms(model, outcome))
    worst = np.max([s["undone_share"].sum(axis=1) for s in sums if "undone_share" in s], axis=0)
    return undone * (worst / np.maximum(undone.sum(axis=1), 1e-30))[:, None]
