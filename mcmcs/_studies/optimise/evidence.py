"""What is known of each move: the formulas' forecast, weighed against the lifetimes so far.

The forecast is a normal prior, and the paired differences are the data. Lifetimes are kept from
round to round, for as long as the decisions that a move bears on stay as they are.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._studies.optimise.forecast import Forecast
from mcmcs._studies.optimise.items import EXACT
from mcmcs._studies.optimise.moves import Move

# In standard errors from a part's forecast: lifetimes that call for more, and that overrule it.
_SUSPICION, _CONTRADICTION = 2, 4.5
# Of the costs that a part's levels decide. A choice that is closer than this is not worth settling.
_INDIFFERENCE = 0.005
_FEWEST_TO_TRY, _FEW_LIFETIMES = 4, 32
_COUNT, _SUMS, _PRODUCTS = 0, slice(1, 3), slice(3, 7)
_TINY = 1e-150


class Belief(NamedTuple):
    """Of what each move adds."""

    mean: np.ndarray
    spread: np.ndarray
    """Its standard deviation."""
    least_spread: np.ndarray
    """What would be left of that after any number of lifetimes."""


class PastRounds:
    """What outlasts a round."""

    def __init__(self) -> None:
        self.sums: dict[tuple[int, bytes, bytes], np.ndarray] = {}
        self.overruled: set[str] = set()
        """Parts whose forecast the lifetimes contradicted."""


class Evidence:
    """On the moves from one point. Each effect is a pair: of the objective, and of downtime."""

    def __init__(
        self, forecast: Forecast, memory: PastRounds, point: np.ndarray, moves: list[Move]
    ) -> None:
        self._forecast, self._memory, space = forecast, memory, forecast.space
        names = (space.decisions[move.change.positions[0]].name for move in moves)
        self._names = np.array([forecast.name_of.get(name, name) for name in names], object)
        self._keys, signs = zip(*(self._key(point, move) for move in moves), strict=True)
        self._signs = np.ones((len(moves), 7))
        self._signs[:, _SUMS] = np.array(signs)[:, None]
        self._sums = self._signs * [memory.sums.get(key, np.zeros(7)) for key in self._keys]
        self._one_stockout = np.zeros((len(moves), 2))
        # [keeping, ordering, shortage or downtime, move]
        self._expected = np.zeros((4, len(moves)))
        self._doubt, self._start_up = np.full(len(moves), np.inf), np.zeros(len(moves))
        self.indifference = np.zeros(len(moves))
        by_name = defaultdict(list)
        for index, name in enumerate(self._names):
            by_name[name].append(index)
        for name in by_name.keys() & forecast.terms.keys():
            self._add_forecast(name, point, by_name[name], [moves[i] for i in by_name[name]])

    @property
    def lifetimes(self) -> np.ndarray:
        return self._sums[:, _COUNT]

    @property
    def is_forecast(self) -> np.ndarray:
        return np.isfinite(self._doubt)

    @property
    def is_untried(self) -> np.ndarray:
        """Every move is tried, but for one that exact formulas say doubles its part's cost."""
        is_ruinous = self._expected[:3].sum(axis=0) > self.indifference / _INDIFFERENCE
        return (self.lifetimes < _FEWEST_TO_TRY) & ~(is_ruinous & (self._doubt == EXACT))

    @property
    def is_confirmed(self) -> np.ndarray:
        """Exact formulas, and lifetimes that agree. More would only trade one error for another."""
        is_tried = (self._doubt == EXACT) & (self.lifetimes >= _FEW_LIFETIMES)
        return is_tried & ~self._disagrees(_SUSPICION)

    def add(self, chosen: np.ndarray, effects: np.ndarray) -> None:
        """`effects` is [objective or downtime, chosen move, lifetime]."""
        products = np.einsum("aml,bml->mab", effects, effects).reshape(-1, 4)
        counts = np.full(len(chosen), effects.shape[-1])
        self._sums[chosen] += np.c_[counts, effects.sum(axis=-1).T, products]
        for index in chosen:
            self._memory.sums[self._keys[index]] = self._signs[index] * self._sums[index]
        is_far = self._disagrees(_CONTRADICTION)
        self._memory.overruled |= set(self._names[is_far & (self.lifetimes >= _FEW_LIFETIMES)])
        self._doubt[[name in self._memory.overruled for name in self._names]] = np.inf

    def forget(self, chosen: np.ndarray) -> None:
        for index in chosen:
            self._memory.sums.pop(self._keys[index], None)

    def belief(self, objective_weight: float, downtime_weight: float) -> Belief:
        weights = np.array([objective_weight, downtime_weight])
        expected, doubt, bias = self._prior(weights)
        mean, variance = self._measured(weights)
        from_prior, from_data = 1 / (doubt + _TINY), 1 / (variance + bias + _TINY)
        precision = from_prior + from_data + _TINY
        return Belief(
            mean=(expected * from_prior + mean * from_data) / precision,
            spread=precision**-0.5,
            least_spread=(from_prior + 1 / (bias + _TINY)) ** -0.5,
        )

    def _disagrees(self, stderrs: float) -> np.ndarray:
        cost_alone = np.array([1.0, 0.0])
        expected, doubt, bias = self._prior(cost_alone)
        mean, variance = self._measured(cost_alone)
        return (mean - expected) ** 2 > stderrs**2 * (variance + doubt + bias)

    def _measured(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean, and its variance."""
        count = np.maximum(self.lifetimes, 2)
        mean = self._sums[:, _SUMS] @ weights / count
        squares = self._sums[:, _PRODUCTS] @ np.outer(weights, weights).ravel() - count * mean**2
        # If no lifetime met a rare stock-out, the variance is too low, so one is added to it.
        squares = np.maximum(squares, 0) + (self._one_stockout @ weights) ** 2
        variance = squares / (count * (count - 1)) * (1 + _FEW_LIFETIMES / count) ** 2
        return mean, np.where(self.lifetimes < 2, np.inf, variance)

    def _prior(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The forecast; its variance; and the variance of a lifetime's gap to the long run."""
        keeping, ordering = weights[0] * self._expected[:2]
        shortage, store = weights @ self._expected[2:], np.abs(keeping) + np.abs(ordering)
        known = self.is_forecast
        doubt = np.where(known, self._doubt, 0) * np.abs(shortage) + EXACT * store
        bias = known * self._start_up * (np.abs(shortage) + store)
        return keeping + ordering + shortage, np.where(known, doubt**2, np.inf), bias**2

    def _add_forecast(
        self, name: str, point: np.ndarray, rows: list[int], moves: list[Move]
    ) -> None:
        forecast, space = self._forecast, self._forecast.space
        stores = forecast.terms[name]
        own = [at for store in stores.each for at in space.positions_by_name.get(store.name, ())]
        self._one_stockout[rows] = forecast.one_stockout(name, point[own[1::2]].mean())
        if not forecast.is_trusted[own[0]]:
            return
        levels = np.tile(point[own], (len(moves) + 1, 1))
        for row, move in enumerate(moves, start=1):
            levels[row, np.subtract(move.change.positions, own[0])] += move.change.steps
        expected, item = forecast.expected(name, levels), stores.first.item
        self._expected[:, rows] = np.array(expected)[:, 1:] - np.array(expected)[:, :1]
        self.indifference[rows] = _INDIFFERENCE * expected.cost[0]
        if name not in self._memory.overruled:
            self._doubt[rows] = stores.doubt
        # A lifetime starts with a full shelf and nothing on order. A farm that goes on does not.
        quantity = np.maximum(levels[:, 0] - levels[:, 1] - 1, 0)
        used_per_year = max(item.demand_per_year * item.scrap_chance, 1e-9)
        years = item.days_away / DAYS_PER_YEAR + quantity / used_per_year / 2
        self._start_up[rows] = np.minimum(
            np.maximum(years[1:], years[0]) / space.model.system.years, 1
        )

    def _key(self, point: np.ndarray, move: Move) -> tuple[tuple[int, bytes, bytes], int]:
        """A move and its reverse share a key, with opposite signs."""
        change = move.change
        own = self._forecast.space.positions_by_account[change.account]
        here, there = point[own], point[own]
        there[np.searchsorted(own, change.positions)] += change.steps
        ends = here.tobytes(), there.tobytes()
        return (change.account, min(ends), max(ends)), 1 if ends[0] < ends[1] else -1
