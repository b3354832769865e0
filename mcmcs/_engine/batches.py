"""Cut lifetimes into batches, gather those into launches, and pack a launch's arguments.

A batch is summed on its own, and has lifetimes of one model. A launch is one batch on the CPU, and
on a card as many as fill it.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import jax
import numpy as np
from mcmcs_kernels.inputs import Policy
from mcmcs_kernels.lowering import Lowered
from mcmcs_kernels.lowering.layout import pick_shared_row

from mcmcs._engine.launchers import OnCard
from mcmcs._engine.model import Model

_CARD_BATCH_SIZE = 2048
"""So large that a batch's sums are spent mostly in NumPy, which lets other threads run."""

BatchKey = tuple[int, int]
"""Identifies a batch: its model's position, and its first row among that model's lifetimes."""


class Batch(NamedTuple):
    model: Model
    lifetimes: np.ndarray | range
    policies: Policy | None = None
    """Replaces the model's policy. A leaf has a row for each lifetime, or no leading axis."""

    def rows(self, chosen: slice) -> "Batch":
        def of_rows(leaf: np.ndarray, own: np.ndarray) -> np.ndarray:
            return leaf[chosen] if np.ndim(leaf) > own.ndim else leaf

        policies = self.policies and jax.tree.map(of_rows, self.policies, self.model.policy)
        return Batch(self.model, self.lifetimes[chosen], policies)


class Launch(NamedTuple):
    batches: dict[BatchKey, Batch]
    cards: Sequence[OnCard] = ()
    """Any one of these cards may run the launch. With none, it is for the CPU."""


def cpu_launches(
    work: Mapping[int, Batch], kernel: Lowered, cores: int, in_equal_shares: bool
) -> Iterator[Launch]:
    """One for each batch. With equal shares, a sum's last digit depends on the number of cores."""
    for position, whole in work.items():
        size = cpu_batch_size(whole.model, kernel)
        if in_equal_shares:
            size = _equal_share(len(whole.lifetimes), cores, size)
        for batch_key, batch in _cut(position, whole, size):
            yield Launch({batch_key: batch})


def card_launches(work: Mapping[int, Batch], cards: Sequence[OnCard]) -> Iterator[Launch]:
    """As few launches as will keep every card at work."""
    most = min(card.launch_size for card in cards)
    share = _equal_share(sum(len(whole.lifetimes) for whole in work.values()), len(cards), most)
    batches: dict[BatchKey, Batch] = {}
    lifetimes = 0
    for position, whole in work.items():
        for batch_key, batch in _cut(position, whole, min(share, _CARD_BATCH_SIZE)):
            if lifetimes >= share or lifetimes + len(batch.lifetimes) > most:
                yield Launch(batches, cards)
                batches, lifetimes = {}, 0
            batches[batch_key] = batch
            lifetimes += len(batch.lifetimes)
    if batches:
        yield Launch(batches, cards)


def pack(
    kernel: Lowered, batches: Sequence[Batch], key: np.uint64
) -> tuple[np.ndarray, np.ndarray]:
    """A launch's `shared`, with a row for each model, and its `own`, with one for each lifetime."""
    shared_row: dict[Model, int] = {}
    own = []
    for model, lifetimes, policies in batches:
        leaves = jax.tree.leaves((model.tables, policies or model.policy, key))
        own.append(kernel.own.pack(kernel.split([*leaves, lifetimes])[1], len(lifetimes)))
        pick_shared_row(own[-1], kernel.shared, shared_row.setdefault(model, len(shared_row)))
    shared = [_packed_tables(kernel, model) for model in shared_row]
    return np.concatenate(shared) if shared[1:] else shared[0], np.concatenate(own)


def cpu_batch_size(model: Model, kernel: Lowered) -> int:
    """Long enough to hide the cost of a call, and short enough to share out."""
    turbine_years = (
        model.system.turbines
        * model.system.years
        * (16 if model.plan.has_crews or model.farms else 1)
    )
    return power_of_two_within(min(256, 2**21 // turbine_years, 2**23 // kernel.results.bytes))


def power_of_two_within(limit: int) -> int:
    """The largest power of two that does not exceed the limit, and at least 1."""
    return 1 << max(limit.bit_length() - 1, 0)


@lru_cache(maxsize=8)
def _packed_tables(kernel: Lowered, model: Model) -> np.ndarray:
    """Cached, since the tables take megabytes and each of a model's launches needs them."""
    leaves = jax.tree.leaves((model.tables, model.policy, 0, 0))
    return kernel.shared.pack(kernel.split(leaves)[0], 1)


def _cut(position: int, whole: Batch, size: int) -> Iterator[tuple[BatchKey, Batch]]:
    for first in range(0, len(whole.lifetimes), size):
        yield (position, first), whole.rows(slice(first, first + size))


def _equal_share(lifetimes: int, workers: int, most: int) -> int:
    """The size of a launch, so that all the workers get as many and none has over `most`."""
    rounds = math.ceil(lifetimes / (workers * most))
    return math.ceil(lifetimes / (workers * rounds)) if lifetimes else most
