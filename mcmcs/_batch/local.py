"""Simulate chunks on the devices of this machine."""

import math
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import groupby
from typing import Any

from mcmcs._batch.chunks import Advance, Chunk, ModelOf, simulate_chunks
from mcmcs._engine.devices import check_device
from mcmcs._engine.runner import Runner, usable_cores
from mcmcs._engine.tally import Tally

_SHORT_RUN_ROUNDS = 4


class ThisMachine:
    def __init__(self, device: str = "auto") -> None:
        check_device(device)
        self.device = device
        self.compile_seconds = 0.0
        self._facts: dict[str, Any] = {"backend": "cpu", "devices": 1, "threads": 0}
        self._warnings: dict[str, None] = {}

    def tallies(
        self, chunks: Sequence[Chunk], model_of: ModelOf, seed: int, advance: Advance
    ) -> Generator[Tally]:
        """Scenarios with too few lifetimes to keep every thread busy run side by side."""
        running: deque[Future[list[Tally]]] = deque()

        def finish_all_but(count: int) -> Iterator[Tally]:
            while len(running) > count:
                for tally in running.popleft().result():
                    advance(tally.lifetimes)
                    yield tally

        pool = ThreadPoolExecutor(usable_cores() + 1)
        try:
            for scenario, own in groupby(chunks, lambda chunk: chunk.scenario):
                runner = Runner(model_of(scenario), device=self.device)
                ranges = [chunk.lifetimes for chunk in own]
                self.compile_seconds += runner.compile_seconds
                self._facts = {name: getattr(runner, name) for name in self._facts}
                self._warnings |= dict.fromkeys(runner.warnings)
                batches = math.ceil(sum(map(len, ranges)) / runner.batch_size)
                if batches > _SHORT_RUN_ROUNDS * runner.threads or runner.backend != "cpu":
                    yield from finish_all_but(0)
                    yield from simulate_chunks(runner, seed, ranges, advance)
                else:
                    running.append(pool.submit(list, simulate_chunks(runner, seed, ranges)))
                    yield from finish_all_but(math.ceil(runner.threads / batches))
            yield from finish_all_but(0)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def facts(self) -> dict[str, Any]:
        return self._facts

    def warnings(self) -> list[str]:
        return list(self._warnings)
