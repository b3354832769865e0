"""Keep every core, or every GPU, busy with batches of one model's lifetimes."""

import math
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from numbers import Integral
from queue import SimpleQueue
from threading import Lock
from typing import TypeVar

import jax
import numpy as np
from mcmcs_kernels.inputs import Policy
from mcmcs_kernels.lifetime import Outcome

from mcmcs._engine.devices import choose
from mcmcs._engine.launchers import Batch
from mcmcs._engine.model import Model
from mcmcs._errors import InputError

Reduced = TypeVar("Reduced")


class Runner:
    """Simulates any lifetimes of one model, under any policies.

    A host thread feeds each GPU. The CPU gets `cores` threads, or one for each core.
    """

    def __init__(
        self,
        model: Model,
        *,
        device: str = "auto",
        policy_per_lifetime: bool = False,
        cores: int | None = None,
    ) -> None:
        started = time.perf_counter()
        self.model, self._policy_per_lifetime = model, policy_per_lifetime
        self.backend, self._launchers, self.warnings = choose(model, device, policy_per_lifetime)
        self.devices = len(self._launchers)
        self.threads = (cores or usable_cores()) if self.backend == "cpu" else self.devices
        self.batch_size = min(launcher.batch_size for launcher in self._launchers)
        self._roomier: Runner | None = None
        self._making_room = Lock()
        self.compile_seconds = time.perf_counter() - started

    def map(
        self,
        reduce: Callable[[Outcome, np.ndarray], Reduced],
        seed: int,
        lifetimes: np.ndarray | range,
        policies: Policy | None = None,
    ) -> Iterator[Reduced]:
        """`reduce(outcome, lifetime numbers)` for each batch, in order.

        Each leaf of `policies` has a row for each lifetime, or no leading axis if it is shared.
        On a GPU the outcome's arrays are JAX's, and only what `reduce` converts leaves the device.
        """
        key = squares_key(seed)
        idle: SimpleQueue[int] = SimpleQueue()
        for thread in range(self.threads):
            idle.put(thread % self.devices)

        def run(rows: slice) -> Reduced:
            numbers = np.asarray(lifetimes[rows], np.int64)
            chosen = self._policies(policies, rows, len(numbers))
            device = idle.get()
            try:
                outcome = self._launch(device, Batch(chosen, np.full(len(numbers), key), numbers))
            finally:
                idle.put(device)
            with jax.enable_x64(True):
                return reduce(outcome, numbers)

        pending: deque[Future[Reduced]] = deque()
        pool, size = ThreadPoolExecutor(self.threads), self._share(len(lifetimes))
        try:
            for first in range(0, len(lifetimes), size):
                pending.append(pool.submit(run, slice(first, first + size)))
                if len(pending) > 4 * self.threads:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            # Ctrl-C does not wait for the launches that are under way.
            pool.shutdown(wait=False, cancel_futures=True)

    def _launch(self, device: int, batch: Batch) -> Outcome:
        """A batch whose open orders overflowed is run again with more room, as are later ones."""
        if self._roomier is None:
            outcome = self._launchers[device % self.devices](batch)
            if not np.any(outcome.at_end.get("lost_orders", 0)):
                return outcome
        with self._making_room:
            if self._roomier is None:
                plan = self.model.plan
                assert plan.store is not None
                store = plan.store._replace(order_places=4 * plan.store.order_places)
                self._roomier = Runner(
                    replace(self.model, plan=plan._replace(store=store)),
                    device=self.backend,
                    policy_per_lifetime=self._policy_per_lifetime,
                )
        return self._roomier._launch(device, batch)

    def _share(self, count: int) -> int:
        """Equal shares, unless whole chunks matter more. The CPU's must not depend on its cores."""
        rounds = math.ceil(count / (self.threads * self.batch_size))
        if not count or not (self._policy_per_lifetime or (self.backend == "gpu" and rounds == 1)):
            return self.batch_size
        return math.ceil(count / (self.threads * rounds))

    def _policies(self, policies: Policy | None, rows: slice, count: int) -> Policy:
        def of_batch(own: np.ndarray, given: np.ndarray) -> np.ndarray:
            by_lifetime = np.ndim(given) > own.ndim
            if by_lifetime and not self._policy_per_lifetime:
                raise ValueError("a policy for each lifetime needs policy_per_lifetime=True")
            chosen = np.asarray(given[rows] if by_lifetime else given, own.dtype)
            return np.broadcast_to(chosen, (count,) * self._policy_per_lifetime + own.shape)

        own = self.model.policy
        if policies is None and not self._policy_per_lifetime:
            return own
        return jax.tree.map(of_batch, own, own if policies is None else policies)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def squares_key(seed: int) -> np.uint64:
    """A key of the kind that Widynski (2020) asks for.

    It is odd, and each half has eight different hexadecimal digits, none of them zero.
    """
    if not isinstance(seed, Integral) or not 0 <= seed < 2**63:
        raise InputError(f"seed: should be a whole number from 0 to 2^63 - 1; found {seed!r}")
    # SeedSequence's output is the same in every NumPy version, which a Generator's is not.
    order = (
        np.random.SeedSequence(int(seed)).generate_state(30).reshape(2, 15).argsort(kind="stable")
    )
    high, low = (order + 1).tolist()
    last = next(digit for digit in low if digit % 2)
    digits = [*high[:8], *[digit for digit in low if digit != last][:7], last]
    return np.uint64(int("".join(f"{digit:x}" for digit in digits), 16))
