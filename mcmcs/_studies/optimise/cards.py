"""Keep levels that go by the month to a shape that follows the year: one rise and one fall.

A card that jumps up and down fits noise, or times its orders to a flaw in the model.
"""

import numpy as np
from scipy import optimize

from mcmcs._studies.optimise.moves import Move, made
from mcmcs._studies.optimise.space import Space

_TURN = np.exp(2j * np.pi * np.arange(12) / 12)


class Cards:
    """A part is exempt if a price or a fee that bears on it has several peaks of its own."""

    def __init__(self, space: Space) -> None:
        self._space = space
        prices = sum(farm.prices_per_mwh.sum(axis=0) for farm in space.model.system.farms)
        self._positions: dict[str, np.ndarray] = {}
        for name, own in space.positions_by_name.items():
            if name.startswith("stock.") and space.decisions[own[0]].period == "monthly":
                decision = space.decisions[own[0]]
                terms = space.store_of(decision).stocked[space.part_of(decision)]
                fees = (terms.order_cost, terms.stockout_penalty)
                if all(has_one_peak(np.array(each)) for each in (prices, *fees)):
                    self._positions[name] = np.reshape(own, (12, 2)).T

    def tidied(self, position: np.ndarray) -> np.ndarray:
        position = position.astype(float)
        for both in self._positions.values():
            position[both] = [_tidied(position[months]) for months in both]
        return position

    def shifted_six_months(self, point: np.ndarray) -> np.ndarray:
        """A control: levels that truly follow the seasons beat it, and a fit to noise does not."""
        shifted = point.copy()
        for both in self._positions.values():
            shifted[both] = np.roll(point[both], 6, axis=1)
        return shifted

    def allowed(self, point: np.ndarray, moves: list[Move]) -> list[Move]:
        def keeps_shape(move: Move) -> bool:
            both = self._positions.get(self._space.decisions[move.change.positions[0]].name)
            cards = () if both is None else made(point, [move])[both]
            return all(np.array_equal(each, _tidied(each)) for each in cards)

        return list(filter(keeps_shape, moves))


def has_one_peak(by_month: np.ndarray) -> bool:
    steps = np.sign(by_month - np.roll(by_month, 1))
    steps = steps[steps != 0]
    return bool(np.sum(steps != np.roll(steps, 1)) <= 2)


def _tidied(by_month: np.ndarray) -> np.ndarray:
    """With one peak, and no month that stands above or below both of its neighbours."""
    if not has_one_peak(by_month):
        first_rising = int(np.ceil(np.angle(-by_month @ _TURN) * 6 / np.pi))
        rising, falling = np.split(np.roll(by_month, -first_rising), 2)
        halves = (
            optimize.isotonic_regression(rising).x,
            optimize.isotonic_regression(falling, increasing=False).x,
        )
        by_month = np.roll(np.concatenate(halves), first_rising)
    return np.sort([np.roll(by_month, shift) for shift in (-1, 0, 1)], axis=0)[1]
