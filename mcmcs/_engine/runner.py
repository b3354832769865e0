"""Compile the kernels once for each shape, and keep every device busy with batches."""

import math
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache, partial
from numbers import Integral
from queue import SimpleQueue
from typing import Any, TypeVar

import jax
import numpy as np
from mcmcs_kernels.batch import CPU_COMPILER_OPTIONS, Batch, simulate_batch
from mcmcs_kernels.inputs import Plan, Policy
from mcmcs_kernels.lifetime import Outcome

from mcmcs._engine.model import Model
from mcmcs._errors import InputError

Reduced = TypeVar("Reduced")

_GPU_MEMORY_SHARE = 0.25
_LARGEST_TILE = 2**16
_compiling = threading.Lock()


class Runner:
    """Simulates any lifetimes of one model, under any policies.

    A CPU is one JAX device however many cores it has, so it gets a thread for each core.
    """

    def __init__(
        self,
        model: Model,
        *,
        device: str = "auto",
        policy_per_lifetime: bool = False,
        tile: int | None = None,
        devices: Sequence[Any] | None = None,
        threads: int | None = None,
    ) -> None:
        self.model = model
        self.devices = list(
            devices or jax.local_devices(backend=None if device == "auto" else device)
        )
        self.backend: str = self.devices[0].platform
        cores = usable_cores() if self.backend == "cpu" else 0
        self.threads = threads or max(cores, len(self.devices))
        self.tile = tile or _tile_for(model.plan, self.devices[0])
        self.batch_size = math.ceil(_cpu_batch_size(model.plan) / self.tile) * self.tile
        self._policy_rows = self.batch_size if policy_per_lifetime else 1
        started = time.perf_counter()
        example = self._batch(np.uint64(1), np.zeros(1, int), None)
        with jax.enable_x64(True):
            self._workers = []
            for device in self.devices:
                tables = jax.device_put(model.tables, device)
                leaves, tree = jax.tree.flatten((model.tables, example))
                shapes = tuple((np.shape(leaf), np.asarray(leaf).dtype) for leaf in leaves)
                with _compiling:
                    program = _compile(model.plan, self.tile, device, tree, shapes)
                self._workers.append(partial(program, tables))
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
        """
        key = squares_key(seed)
        idle: SimpleQueue[Callable[[Batch], tuple[Outcome, Any]]] = SimpleQueue()
        for thread in range(self.threads):
            idle.put(self._workers[thread % len(self._workers)])

        def run(rows: slice) -> Reduced:
            numbers = np.asarray(lifetimes[rows])
            batch, worker = self._batch(key, numbers, policies, rows), idle.get()
            try:
                with jax.enable_x64(True):
                    outcome = jax.tree.map(
                        lambda x: np.asarray(x)[: len(numbers)], worker(batch)[0]
                    )
            finally:
                idle.put(worker)
            return reduce(outcome, numbers)

        pending: deque[Future[Reduced]] = deque()
        pool = ThreadPoolExecutor(self.threads)
        try:
            for first in range(0, len(lifetimes), self.batch_size):
                pending.append(pool.submit(run, slice(first, first + self.batch_size)))
                if len(pending) > 4 * self.threads:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)

    def _batch(
        self, key: Any, numbers: np.ndarray, policies: Policy | None, rows: slice = slice(0)
    ) -> Batch:
        def stack(own: Any, given: Any) -> np.ndarray:
            given = np.asarray(given, own.dtype)
            if given.ndim > own.ndim and self._policy_rows == 1:
                raise ValueError("a policy for each lifetime needs policy_per_lifetime=True")
            given = given[rows] if given.ndim > own.ndim else given
            return np.resize(given, (self._policy_rows, *own.shape))

        own = self.model.policy
        fields: Any = (
            key,
            np.resize(numbers.astype(np.int64), self.batch_size),
            jax.tree.map(stack, own, own if policies is None else policies),
            np.int64(len(numbers)),
        )
        return Batch(*fields)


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


@lru_cache(maxsize=64)
def _compile(plan: Plan, tile: int, device: Any, tree: Any, shapes: tuple[Any, ...]) -> Any:
    sharding = jax.sharding.SingleDeviceSharding(device)
    leaves = [jax.ShapeDtypeStruct(shape, dtype, sharding=sharding) for shape, dtype in shapes]
    lowered = jax.jit(partial(simulate_batch, plan, tile)).lower(*jax.tree.unflatten(tree, leaves))
    return lowered.compile(CPU_COMPILER_OPTIONS if device.platform == "cpu" else None)


def _outcome_bytes(plan: Plan) -> int:
    return 8 * (80 * plan.accounts + 5 * plan.years) + 32 * plan.journal_rows


def _cpu_batch_size(plan: Plan) -> int:
    """Long enough to hide the cost of a call, and short enough to share out and to interrupt."""
    turbine_years = plan.turbines * plan.years * (16 if plan.has_crews else 1)
    wanted = min(256, 2**21 // turbine_years, 2**23 // _outcome_bytes(plan))
    return 1 << max(wanted.bit_length() - 1, 0)


def _tile_for(plan: Plan, device: Any) -> int:
    if device.platform == "cpu" or plan.journal_rows:
        return 1
    memory_bytes = (device.memory_stats() or {}).get("bytes_limit", 2**32)
    jobs = 48 * plan.job_places if plan.day_by_day else 8 * 32 * plan.turbines
    state_bytes = jobs + 24 * plan.machines + 8 * plan.accounts * (plan.stock_days + 12 * 24)
    # A loop in lockstep keeps a copy of the state at each level of nesting.
    fitting = int(memory_bytes * _GPU_MEMORY_SHARE) // (8 * state_bytes + 2 * _outcome_bytes(plan))
    return min(1 << max(fitting.bit_length() - 1, 0), _LARGEST_TILE)
