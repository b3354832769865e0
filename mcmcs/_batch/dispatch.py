"""Get every chunk of a run, from a checkpoint or from the machines, and join them in order."""

import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import groupby
from typing import TYPE_CHECKING, Any, Protocol

from mcmcs._batch.chunks import Advance, Chunk, ModelOf, split
from mcmcs._batch.local import ThisMachine
from mcmcs._engine.tally import Tally, merge
from mcmcs._scenario.schema import Scenario

if TYPE_CHECKING:
    from mcmcs._batch.checkpoints import Checkpoints

Progress = Callable[[int, int], None]


class Machines(Protocol):
    compile_seconds: float

    def tallies(
        self, chunks: Sequence[Chunk], model_of: ModelOf, seed: int, advance: Advance
    ) -> Generator[Tally]:
        """One for each chunk, in order."""

    def facts(self) -> dict[str, Any]: ...

    def warnings(self) -> list[str]: ...


class Dispatcher:
    def __init__(
        self,
        machines: Machines,
        seed: int,
        progress: Progress | None = None,
        checkpoints: "Checkpoints | None" = None,
    ) -> None:
        self.machines, self.seed = machines, int(seed)
        self._progress, self._checkpoints = progress, checkpoints
        self._done = self._planned = self._resumed = 0
        self._started = time.perf_counter()

    def tallies(
        self, scenarios: Sequence[Scenario], model_of: ModelOf, lifetimes: range
    ) -> Generator[Tally]:
        """One for each scenario, in order."""
        chunks = split(scenarios, lifetimes)
        stored = {chunk for chunk in chunks if chunk in (self._checkpoints or ())}
        resumed = sum(len(chunk.lifetimes) for chunk in stored)
        self._planned += len(scenarios) * len(lifetimes)
        self._resumed += resumed
        self._advance(resumed)
        missing = [chunk for chunk in chunks if chunk not in stored]

        def fetch(chunk: Chunk) -> Tally:
            if self._checkpoints and chunk in stored:
                return self._checkpoints.read(chunk)
            tally = next(fresh)
            if self._checkpoints:
                self._checkpoints.write(chunk, tally)
            return tally

        with closing(self.machines.tallies(missing, model_of, self.seed, self._advance)) as fresh:
            for _, own in groupby(chunks, lambda chunk: chunk.scenario):
                yield merge(map(fetch, own))

    def facts(self) -> dict[str, Any]:
        compile_seconds = self.machines.compile_seconds
        return {
            "seed": self.seed,
            **self.machines.facts(),
            "compile_seconds": compile_seconds,
            "simulate_seconds": time.perf_counter() - self._started - compile_seconds,
            "resumed_lifetimes": self._resumed,
        }

    def _advance(self, lifetimes: int) -> None:
        self._done += lifetimes
        if self._progress and self._done:
            self._progress(self._done, self._planned)


@contextmanager
def machines_at(
    scheduler: Any, notify: Callable[[str], None] | None = None, device: str = "auto"
) -> Iterator[Machines]:
    """The workers of a Dask scheduler, or without one this machine."""
    if scheduler is None:
        yield ThisMachine(device)
        return
    from mcmcs._batch.cluster import Cluster, connect

    with connect(scheduler) as client:
        yield Cluster(client, notify, device)
