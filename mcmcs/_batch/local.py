"""Simulate chunks on the devices of this machine."""

import math
import os
import subprocess
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from itertools import groupby
from typing import Any

import jax

from mcmcs._batch.chunks import Advance, Chunk, ModelOf, simulate_chunks
from mcmcs._engine.runner import Runner, usable_cores
from mcmcs._engine.tally import Tally

_SHORT_RUN_ROUNDS = 4


class ThisMachine:
    def __init__(self, device: str = "auto") -> None:
        self.device = device
        self.compile_seconds = 0.0
        self._threads = 0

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

        with ThreadPoolExecutor(usable_cores() + 1) as pool:
            for scenario, own in groupby(chunks, lambda chunk: chunk.scenario):
                runner = Runner(model_of(scenario), device=self.device)
                ranges = [chunk.lifetimes for chunk in own]
                self.compile_seconds += runner.compile_seconds
                self._threads = runner.threads
                batches = math.ceil(sum(map(len, ranges)) / runner.batch_size)
                if batches > _SHORT_RUN_ROUNDS * runner.threads or runner.backend != "cpu":
                    yield from finish_all_but(0)
                    yield from simulate_chunks(runner, seed, ranges, advance)
                else:
                    running.append(pool.submit(list, simulate_chunks(runner, seed, ranges)))
                    yield from finish_all_but(math.ceil(runner.threads / batches))
            yield from finish_all_but(0)

    def facts(self) -> dict[str, Any]:
        devices = jax.local_devices()
        return {"backend": devices[0].platform, "devices": len(devices), "threads": self._threads}

    def warnings(self) -> list[str]:
        return unused_gpu_warnings()


def unused_gpu_warnings() -> list[str]:
    chose_cpu = os.getenv("JAX_PLATFORMS") == "cpu" or os.getenv("CUDA_VISIBLE_DEVICES") in (
        "",
        "-1",
    )
    if jax.default_backend() != "cpu" or chose_cpu or not _has_nvidia_gpu():
        return []
    return [
        "There is an NVIDIA GPU that JAX cannot use, so the CPU did the work. Install mcmcs with "
        "its cuda extra and check the driver, or set JAX_PLATFORMS=cpu to choose the CPU."
    ]


@cache
def _has_nvidia_gpu() -> bool:
    try:
        listing = subprocess.run(["nvidia-smi", "-L"], capture_output=True, timeout=5, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return listing.stdout.startswith(b"GPU ")
