"""Simulate chunks on the devices of this machine."""

from collections.abc import Generator, Iterator, Sequence
from itertools import groupby
from typing import Any

import jax

from mcmcs._batch.chunks import Advance, Chunk, ModelOf, simulate_chunks
from mcmcs._engine.devices import check_device, gpus
from mcmcs._engine.model import Model
from mcmcs._engine.runner import Runner
from mcmcs._engine.tally import Tally

# A large grid's tables would not fit in memory. A card needs many points at once to fill it.
_TABLE_BYTES_FOR_THE_CPU, _TABLE_BYTES_FOR_CARDS = 2**27, 2**30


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
        for group in self._groups(chunks, model_of):
            models, ranges = zip(*group, strict=True)
            runner = Runner(*models, device=self.device)
            counted_seconds = 0.0
            for tally in simulate_chunks(runner, seed, *ranges, advance=advance):
                # Before the yield, since the caller need not come back after the last tally.
                self.compile_seconds += runner.compile_seconds - counted_seconds
                counted_seconds = runner.compile_seconds
                if self._facts["backend"] != "gpu":
                    self._facts = {name: getattr(runner, name) for name in self._facts}
                self._warnings |= dict.fromkeys(runner.warnings)
                yield tally

    def _groups(
        self, chunks: Sequence[Chunk], model_of: ModelOf
    ) -> Iterator[list[tuple[Model, list[range]]]]:
        """The models that are compiled and launched together, each with its chunks."""
        has_cards = self.device != "cpu" and gpus()
        most_bytes = _TABLE_BYTES_FOR_CARDS if has_cards else _TABLE_BYTES_FOR_THE_CPU
        group, table_bytes = [], 0
        for scenario, own in groupby(chunks, lambda chunk: chunk.scenario):
            model = model_of(scenario)
            group.append((model, [chunk.lifetimes for chunk in own]))
            table_bytes += sum(leaf.nbytes for leaf in jax.tree.leaves(model.tables))
            if table_bytes >= most_bytes:
                yield group
                group, table_bytes = [], 0
        if group:
            yield group

    def facts(self) -> dict[str, Any]:
        return self._facts

    def warnings(self) -> list[str]:
        return list(self._warnings)
