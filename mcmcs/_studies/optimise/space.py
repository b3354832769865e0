"""The free decisions as one vector, a *point*, and the policy and scenario that a point means."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from mcmcs_kernels.inputs import Policy

from mcmcs._engine.model import Model
from mcmcs._inputs.scenarios.loading import load, scenario_data
from mcmcs._scenario.keys import set_key
from mcmcs._scenario.portfolio import DEPOT, Portfolio
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.optimise.decisions import Decision, coarsest_period
from mcmcs._system import System, rows


class Space:
    def __init__(self, model: Model, decisions: list[Decision]) -> None:
        self.model, self.decisions = model, decisions
        self.low, self.high = np.array([decision.bounds for decision in decisions]).T
        self.accounts = np.array([decision.account for decision in decisions])
        self.is_smooth = np.array([decision.is_smooth for decision in decisions])
        self._units = np.array([decision.unit for decision in decisions], float)
        self._reorder = np.flatnonzero([decision.field == "reorder_at" for decision in decisions])
        cells_by_field: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self.positions_by_name: dict[str, list[int]] = {}
        self.positions_by_account: dict[int, list[int]] = {}
        numbered = {
            field: np.arange(np.size(own)).reshape(np.shape(own))
            for field, own in model.policy._asdict().items()
        }
        for position, decision in enumerate(decisions):
            self.positions_by_name.setdefault(decision.name, []).append(position)
            self.positions_by_account.setdefault(decision.account, []).append(position)
            cells = numbered[decision.field][decision.index]
            cells_by_field[decision.field] += [(cell, position) for cell in np.ravel(cells)]
        self._cells = {field: np.transpose(cells) for field, cells in cells_by_field.items()}
        self._cell_counts = np.bincount(np.hstack([*self._cells.values()])[1])

        self.value_per_step = np.zeros((12, len(decisions)))
        """[month, decision]: what one more adds to the value of the full store."""
        part_prices = _part_prices(model)
        for position, decision in enumerate(decisions):
            if decision.field == "max_stock":
                months, part = decision.index
                self.value_per_step[months, position] = part_prices[part]
        empty = self.policies(np.zeros((1, len(decisions))))
        self._untuned_value = stock_value(model, empty).reshape(12)

    def __len__(self) -> int:
        return len(self.decisions)

    def part_of(self, decision: Decision) -> str:
        return self._shelves[decision.index[1]][1]

    def store_of(self, decision: Decision) -> System:
        return self._shelves[decision.index[1]][0]

    def account_of(self, decision: Decision) -> int:
        """That of a part's stock, whichever bears the effect of its levels."""
        return self._accounts[self.part_of(decision)]

    @cached_property
    def _shelves(self) -> list[tuple[System, str]]:
        return [(each, part) for each in self.model.system.members for part in each.stocked]

    @cached_property
    def _accounts(self) -> dict[str, int]:
        return rows.account_numbers(self.model.system)

    def start(self) -> np.ndarray:
        """The point nearest to the scenario's own policy."""
        return self.point_of(self.model.policy)

    def point_of(self, policy: Policy) -> np.ndarray:
        means = np.zeros(len(self))
        for field, (cells, positions) in self._cells.items():
            values = np.ravel(getattr(policy, field))[cells]
            means += np.bincount(positions, values, len(self))
        return self.nearest(means / self._cell_counts / self._units)

    def allows_own_policy(self, positions: list[int] | None = None) -> bool:
        """Whether the scenario's policy is within the bounds, and level within each period."""
        decisions = [self.decisions[at] for at in positions] if positions else self.decisions
        return all(
            np.ptp(values := self._own_values(decision)) == 0
            and decision.bounds[0] - 1e-6 <= np.min(values) <= decision.bounds[1] + 1e-6
            for decision in decisions
        )

    def clip(self, points: np.ndarray) -> np.ndarray:
        """Within the bounds, and with s below S, since s = S acts as s = S - 1 does."""
        points = np.clip(points, self.low, self.high)
        ceiling = np.maximum(points[..., self._reorder - 1] - 1, 0)
        points[..., self._reorder] = np.minimum(points[..., self._reorder], ceiling)
        return points

    def nearest(self, position: np.ndarray) -> np.ndarray:
        return self.clip(np.floor(position + 0.5).astype(int))

    def stock_value(self, point: np.ndarray) -> np.ndarray:
        """[month]: the price of the store when every part is at its S."""
        return self._untuned_value + self.value_per_step @ point

    def policies(self, points: np.ndarray) -> Policy:
        """A row for each point, in the fields that are tuned."""
        values = self._values(points)
        fields: dict[str, Any] = {}
        for field, (cells, positions) in self._cells.items():
            own = np.asarray(getattr(self.model.policy, field))
            tiled = np.tile(own.ravel(), (len(points), 1))
            tiled[:, cells] = values[:, positions]
            fields[field] = tiled.reshape(len(points), *own.shape)
        return self.model.policy._replace(**fields)

    def policy(self, point: np.ndarray) -> Policy:
        one = self.policies(point[None])
        return one._replace(**{field: getattr(one, field)[0] for field in self._cells})

    def scenario(self, point: np.ndarray) -> Scenario:
        original = self.model.system.scenario
        data = scenario_data(original)
        levels: dict[str, np.ndarray] = defaultdict(lambda: np.zeros((2, 12), int))
        counts: dict[str, np.ndarray] = {}
        for decision, value in zip(self.decisions, self._values(point), strict=True):
            months = list(decision.months)
            if decision.name.startswith("stock."):
                part = decision.name.removeprefix("stock.")
                levels[part][int(decision.field == "reorder_at"), months] = value
            elif months:
                own = getattr(self.model.policy, decision.field)[:, *decision.index[1:]]
                counts.setdefault(decision.key, np.array(own))
                counts[decision.key][months] = value
            else:
                set_key(data, decision.key, int(value) if decision.unit == 1 else value)
                if decision.field == "period_months":
                    set_key(data, decision.key.removesuffix("months") + "years", None)
        for key, by_month in counts.items():
            set_key(data, key, _as_written(original, by_month))
        return with_levels(original, levels, data)

    def _values(self, points: np.ndarray) -> np.ndarray:
        return points / np.round(1 / self._units)

    def _own_values(self, decision: Decision) -> np.ndarray:
        own = np.asarray(getattr(self.model.policy, decision.field))
        return own[decision.index] / decision.unit


def with_levels(
    scenario: Scenario, levels: Mapping[str, np.ndarray], data: dict[str, Any] | None = None
) -> Scenario:
    """Each shelf's levels are [S or s, month]. `data` is the scenario's, if more has changed."""
    data = data or scenario_data(scenario)
    for name, both in levels.items():
        owner = data
        if isinstance(scenario, Portfolio):
            store, _, name = name.partition(": ")
            owner = data if store == DEPOT else data["farms"][store]
        owner["spares"] = spares = owner.get("spares") or {}
        part = spares.setdefault("parts", {}).setdefault(name, {})
        for beta in ("max_stock_beta", "reorder_beta"):
            part.pop(beta, None)
        part["max_stock"], part["reorder_at"] = (_as_written(scenario, each) for each in both)
    return load(data)


def stock_value(model: Model, policy: Policy) -> np.ndarray:
    """[month]"""
    return np.asarray(policy.max_stock) @ _part_prices(model)


def _part_prices(model: Model) -> np.ndarray:
    stores = model.system.members
    return np.array([each.parts[part].price for each in stores for part in each.stocked], float)


def _as_written(scenario: Scenario, by_month: np.ndarray) -> Any:
    period, counts = coarsest_period(scenario, by_month), by_month.tolist()
    if period == "seasonal":
        return {name: counts[m[0] - 1] if m else 0 for name, m in scenario.seasons.items()}
    return counts[0] if period == "constant" else counts
