"""Chunks of lifetimes: the unit of work that is stored, and sent to other machines.

Their bounds depend on the scenario alone, and they are always joined in order. Sums are therefore
rounded alike however a run is shared out or broken off, and a run may resume on another device.
A chunk is far too small for a GPU, so one launch takes as many as fill the card.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import NamedTuple

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._engine.launchers import LARGEST_CHUNK
from mcmcs._engine.model import Model
from mcmcs._engine.runner import Runner
from mcmcs._engine.tally import Tally, merge, tally_spans
from mcmcs._scenario.schema import Scenario

_TURBINE_YEARS_PER_CHUNK = 2**24
_SLOWER_WITH_LOGISTICS = 32

ModelOf = Callable[[int], Model]
Advance = Callable[[int], None]
"""Is told how many more lifetimes are done."""


class Chunk(NamedTuple):
    scenario: int
    """Its position among those of a sweep; 0 for a run."""
    lifetimes: range


def chunk_size(scenario: Scenario) -> int:
    """Seconds of work for a core. A power of two, so that batches and chunks divide evenly."""
    work = scenario.farm.turbines * scenario.farm.years
    if scenario.crews or scenario.maintenance:
        work *= _SLOWER_WITH_LOGISTICS
    return min(1 << max((_TURBINE_YEARS_PER_CHUNK // work).bit_length() - 1, 0), LARGEST_CHUNK)


def split(scenarios: Sequence[Scenario], lifetimes: range) -> list[Chunk]:
    return [
        Chunk(position, lifetimes[first : first + size])
        for position, size in enumerate(map(chunk_size, scenarios))
        for first in range(0, len(lifetimes), size)
    ]


def simulate_chunks(
    runner: Runner, seed: int, chunks: Sequence[range], advance: Advance | None = None
) -> Generator[Tally]:
    """A tally for each. They run as one stream, since a GPU's batch spans many chunks."""
    starts, lasts = [chunk[0] for chunk in chunks], {chunk[-1] for chunk in chunks}

    def pieces(outcome: Outcome, numbers: np.ndarray) -> list[Tally]:
        cuts = np.unique([0, *numbers.searchsorted(starts).tolist(), len(numbers)])
        return tally_spans(runner.model, outcome, numbers, cuts.tolist())

    numbers = np.concatenate([np.arange(chunk.start, chunk.stop) for chunk in chunks])
    gathered = []
    with closing(piece for batch in runner.map(pieces, seed, numbers) for piece in batch) as stream:
        for piece in stream:
            gathered.append(piece)
            if advance:
                advance(piece.lifetimes)
            if piece.rows["lifetime"][-1] in lasts:
                yield merge(gathered)
                gathered = []
