"""Chunks of lifetimes: the unit of work that is stored, and sent to other machines.

Their bounds depend on the scenario alone, and they are always joined in order. Sums are therefore
rounded alike however a run is shared out or broken off, and a run may resume on another device.
A chunk is far too small for a GPU, so one launch takes as many as fill the card.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from itertools import chain
from typing import NamedTuple

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._engine.batches import Batch, power_of_two_within
from mcmcs._engine.model import Model
from mcmcs._engine.runner import Runner
from mcmcs._engine.tally import Tally, merge, tally_spans
from mcmcs._scenario.portfolio import Portfolio
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.top_level import horizon_of

LARGEST_CHUNK = 2**13
_TURBINE_YEARS_PER_CHUNK = 2**24
_SLOWER_WITH_LOGISTICS = 32

ModelOf = Callable[[int], Model]
Advance = Callable[[int], None]
"""A callback that takes the number of lifetimes just finished."""


class Chunk(NamedTuple):
    scenario: int
    """Its position among those of a sweep; 0 for a run."""
    lifetimes: range


def chunk_size(scenario: Scenario) -> int:
    """Some seconds of work for one core. A power of two, so that batches divide it evenly."""
    work = scenario.farm.turbines * horizon_of(scenario).years
    if scenario.crews or scenario.maintenance or isinstance(scenario, Portfolio):
        work *= _SLOWER_WITH_LOGISTICS
    return min(power_of_two_within(_TURBINE_YEARS_PER_CHUNK // work), LARGEST_CHUNK)


def split(scenarios: Sequence[Scenario], lifetimes: range) -> list[Chunk]:
    return [
        Chunk(position, lifetimes[first : first + size])
        for position, size in enumerate(map(chunk_size, scenarios))
        for first in range(0, len(lifetimes), size)
    ]


def simulate_chunks(
    runner: Runner, seed: int, *chunks: Sequence[range], advance: Advance | None = None
) -> Generator[Tally]:
    """A tally for each chunk. `chunks` has a list of ranges for each of the runner's models.

    They run as one stream, since a launch on a card spans many chunks.
    """
    starts = [[chunk.start for chunk in own] for own in chunks]

    def pieces(position: int, outcome: Outcome, numbers: np.ndarray) -> list[Tally]:
        cuts = np.unique([0, *numbers.searchsorted(starts[position]).tolist(), len(numbers)])
        return tally_spans(runner.models[position], outcome, numbers, cuts.tolist())

    work = [
        Batch(model, np.concatenate([np.arange(chunk.start, chunk.stop) for chunk in own]))
        for model, own in zip(runner.models, chunks, strict=True)
    ]
    with closing(runner.map_models(pieces, seed, work)) as batches:
        stream = chain.from_iterable(batches)
        for chunk in chain(*chunks):
            gathered: list[Tally] = []
            while not gathered or gathered[-1].rows["lifetime"][-1] != chunk[-1]:
                gathered.append(next(stream))
                if advance:
                    advance(gathered[-1].lifetimes)
            yield merge(gathered)
