"""The neighbours of a point."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from mcmcs._studies.optimise.decisions import WHOLE_FARM
from mcmcs._studies.optimise.forecast import Forecast
from mcmcs._studies.optimise.goal import Prices
from mcmcs._studies.optimise.items import EXACT
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.trials import Change

# The long ones cross plateaus, such as a threshold that no component lives to reach.
_SMOOTH_FACTORS = (0.25, 0.5, 0.8, 0.9, 0.95, 0.98, 1.02, 1.05, 1.1, 1.25, 2, 4)
_CHARTER_FACTORS = (0.5, 0.8, 0.9, 1.1, 1.25, 2)
# Of the cost of shortage, where the formulas have it only roughly.
_SHORTAGE_FACTORS = (0.2, 1, 5)

_Proposal = tuple[list[int], int | np.ndarray]


class Move(NamedTuple):
    change: Change
    claims: frozenset[tuple[str, int]]
    """Moves that share a claim bear on each other, and are not made together."""
    hurdle: float = 0
    """What it must save to be worth making."""


def neighbours(forecast: Forecast, point: np.ndarray, prices: Prices) -> list[Move]:
    space = forecast.space
    proposals = [*_steps(space, point), *_transfers(forecast, point)]
    return _moves(space, point, [*proposals, *_formula_moves(forecast, point, prices)])


def towards(
    space: Space, point: np.ndarray, other: np.ndarray, hurdles: Mapping[str, float]
) -> list[Move]:
    """For each name, the move that gives it all of its values in the other point."""
    proposals = [(own, other[own] - point[own]) for own in space.positions_by_name.values()]
    return [
        move._replace(hurdle=hurdles[space.decisions[move.change.positions[0]].name])
        for move in _moves(space, point, proposals)
    ]


def made(point: np.ndarray, moves: Iterable[Move]) -> np.ndarray:
    moved = point.copy()
    for move in moves:
        moved[move.change.positions] += move.change.steps
    return moved


def _moves(space: Space, point: np.ndarray, proposals: Iterable[_Proposal]) -> list[Move]:
    moves = {}
    for positions, steps in proposals:
        moved = point.copy()
        moved[positions] += steps
        moved = space.clip(moved) - point
        changed = np.flatnonzero(moved).tolist()
        if changed:
            change = Change(changed, moved[changed], int(space.accounts[changed[0]]))
            moves[*changed, *change.steps] = Move(change, _claims(space, changed))
    return list(moves.values())


def _steps(space: Space, point: np.ndarray) -> Iterator[_Proposal]:
    alike = defaultdict(list)
    for position, decision in enumerate(space.decisions):
        alike[decision.name, decision.field].append(position)
        factors = _CHARTER_FACTORS if decision.charter else _SMOOTH_FACTORS
        for factor in factors if decision.is_smooth else ():
            yield [position], round(point[position] * (factor - 1))
    craft = [group for (_, field), group in alike.items() if field == "craft"]
    for ((_, field), group), step in product(alike.items(), (1, -1)):
        for positions in (*([position] for position in group), group):
            yield positions, step
            if field == "reorder_at":  # with its S, which stands just before it
                yield [*positions, *(position - 1 for position in positions)], step
            for vessels in craft if field == "crews" else ():
                # More crews may be of no use without more seats in the same months.
                months = {m for position in positions for m in space.decisions[position].months}
                same = [each for each in vessels if months & set(space.decisions[each].months)]
                yield [*positions, *same], step


def _transfers(forecast: Forecast, point: np.ndarray) -> Iterator[_Proposal]:
    """One unit goes from the depot to a site, or back, with the reorder levels."""
    by_name = forecast.space.positions_by_name
    for depot, *sites in (stores.each for stores in forecast.terms.values()):
        for site, step in product(sites, (1, -1)):
            one, other = (by_name.get(each.name, []) for each in (depot, site))
            if one and other and point[(other, one)[step > 0][0]] > 0:
                yield one + other, np.repeat([-step, step], [len(one), len(other)])


def _formula_moves(forecast: Forecast, point: np.ndarray, prices: Prices) -> Iterator[_Proposal]:
    for name, own in forecast.positions.items():
        if forecast.is_trusted[own[0]] and forecast.terms[name].doubt > EXACT:
            for levels in forecast.alternatives(name, prices, _SHORTAGE_FACTORS):
                yield own, levels - point[own]


def _claims(space: Space, positions: list[int]) -> frozenset[tuple[str, int]]:
    """A part's stock carries into the next month and to its other stores.

    A charter's terms bear on each other, and everything else bears on everything else.
    """
    decisions = [space.decisions[position] for position in positions]
    if not decisions[0].name.startswith("stock."):
        return frozenset({(decisions[0].charter, WHOLE_FARM)})
    return frozenset(
        (space.part_of(decision), (month + later) % 12)
        for decision in decisions
        for month, later in product(decision.months, (0, 1))
    )
