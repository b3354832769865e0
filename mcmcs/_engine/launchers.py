"""One launch of the fused lifetime: on a core of the CPU, or through JAX on a GPU."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import jax
import jax.numpy as jnp
import mcmcs_kernels
import numpy as np
from mcmcs_kernels.inputs import Plan, Policy, Tables
from mcmcs_kernels.lifetime import Outcome, simulate_lifetime
from mcmcs_kernels.lowering import Lowered, fused, launch_on_host, lower
from mcmcs_kernels.lowering.cache import remembered
from mcmcs_kernels.lowering.compiling import kernel_on, resident_threads

from mcmcs._engine.model import Model

LARGEST_CHUNK = 2**13
_GPU_MEMORY_SHARE = 0.25
"""Of JAX's pool: for the threads' working memory, and as much again for the outcomes."""
_LIFETIMES_PER_GPU_THREAD = 4
_COPIES_OF_AN_OUTCOME = 4


class Batch(NamedTuple):
    policies: Policy
    """With a row for each lifetime, if the launcher was made for that."""
    keys: np.ndarray
    lifetimes: np.ndarray

    def rows(self, chosen: slice, policy_per_lifetime: bool) -> "Batch":
        policies = self.policies
        if policy_per_lifetime:
            policies = jax.tree.map(lambda leaf: leaf[chosen], policies)
        return Batch(policies, self.keys[chosen], self.lifetimes[chosen])


class Launcher(Protocol):
    batch_size: int
    """The lifetimes that make a full launch."""

    def __call__(self, batch: Batch) -> Outcome: ...


class OnHost:
    """Any number of threads may call it at once. The outcome is in NumPy arrays."""

    def __init__(self, model: Model, policy_per_lifetime: bool) -> None:
        checked = bool(os.environ.get("MCMCS_CHECK_INDICES"))
        self._model, self._lowered = model, lowered_lifetime(model, policy_per_lifetime, checked)
        self._policy_per_lifetime = policy_per_lifetime
        kernel_on(self._lowered.text, "cpu")
        self._shared = self._pack_shared(model.policy)
        self.batch_size = _cpu_batch_size(model, self._lowered.results.bytes)

    def __call__(self, batch: Batch) -> Outcome:
        lowered, shared = self._lowered, self._shared
        if not self._policy_per_lifetime and batch.policies is not self._model.policy:
            shared = self._pack_shared(batch.policies)
        own = jax.tree.leaves(batch if self._policy_per_lifetime else batch[1:])
        return launch_on_host(lowered, shared, lowered.own.pack(own, len(batch.lifetimes)))

    def _pack_shared(self, policy: Policy) -> np.ndarray:
        leaves = jax.tree.leaves((self._model.tables, policy, 0, 0))
        return self._lowered.shared.pack(self._lowered.split(leaves)[0], 1)


class OnDevice:
    """`jax.jit(jax.vmap(...))` of the fused lifetime. The outcome stays on the device."""

    def __init__(self, model: Model, policy_per_lifetime: bool, device: Any) -> None:
        lowered = lowered_lifetime(model, policy_per_lifetime)
        budget_bytes = _GPU_MEMORY_SHARE * (device.memory_stats() or {}).get("bytes_limit", 2**32)
        threads = max(min(resident_threads(device), int(budget_bytes // lowered.working_bytes)), 1)
        row_bytes = _COPIES_OF_AN_OUTCOME * (lowered.results.bytes + lowered.own.bytes)
        fitting = int(min(budget_bytes, 2**32) // row_bytes)
        self.batch_size = _in_whole_chunks(min(_LIFETIMES_PER_GPU_THREAD * threads, fitting))
        self._policy_per_lifetime, self._device = policy_per_lifetime, device
        self._launch = _jitted(model.plan, policy_per_lifetime, device, threads)
        with jax.enable_x64(True):
            self._tables = jax.device_put(model.tables, device)

    def __call__(self, batch: Batch) -> Outcome:
        """A batch that the device has no room for is launched in parts, as are those after it."""
        count, size = len(batch.lifetimes), self.batch_size
        if count > size:
            spans = (slice(first, first + size) for first in range(0, count, size))
            # The parts go to the host, since it is the device that is short of memory.
            parts = [jax.device_get(self(batch.rows(s, self._policy_per_lifetime))) for s in spans]
            return jax.tree.map(lambda *leaves: np.concatenate(leaves), *parts)
        try:
            with jax.enable_x64(True):
                arguments = jax.device_put(batch, self._device)
                return jax.block_until_ready(self._launch(self._tables, *arguments))
        except (jax.errors.JaxRuntimeError, ValueError) as error:
            if "RESOURCE_EXHAUSTED" not in str(error) or count == 1:
                raise
        self.batch_size = (count + 1) // 2
        return self(batch)


def lowered_lifetime(model: Model, policy_per_lifetime: bool, checked: bool = False) -> Lowered:
    leaves, tree = jax.tree.flatten((model.tables, model.policy, np.uint64(0), np.int64(0)))
    shapes = tuple((np.shape(leaf), np.asarray(leaf).dtype) for leaf in leaves)
    return _lowered(model.plan, tree, shapes, policy_per_lifetime, checked)


@lru_cache(maxsize=64)
def _lowered(
    plan: Plan, tree: Any, shapes: tuple[Any, ...], policy_per_lifetime: bool, checked: bool
) -> Lowered:
    def trace() -> Lowered:
        with jax.enable_x64(True):
            arguments = jax.tree.unflatten(tree, [jax.ShapeDtypeStruct(*each) for each in shapes])
            by_row = jax.tree.broadcast((False, policy_per_lifetime, True, True), arguments)
            lifetime = partial(simulate_lifetime, plan)
            return lower(lifetime, arguments, jax.tree.leaves(by_row), checked)

    versions = (sys.version, jax.__version__, np.__version__, _digest_of_kernels())
    description = repr((versions, plan, tree, shapes, policy_per_lifetime))
    return trace() if checked else remembered(description, trace)


@cache
def _digest_of_kernels() -> str:
    files = sorted(Path(mcmcs_kernels.__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()


@lru_cache(maxsize=64)
def _jitted(
    plan: Plan, policy_per_lifetime: bool, device: Any, threads: int
) -> Callable[[Tables, Policy, jnp.ndarray, jnp.ndarray], Outcome]:
    lifetime = fused(partial(simulate_lifetime, plan), device=device, most_threads=threads)
    return jax.jit(jax.vmap(lifetime, (None, 0 if policy_per_lifetime else None, 0, 0)))


def _in_whole_chunks(lifetimes: int) -> int:
    """Chunks are powers of two. Every launch is then summed alike, by one compiled program."""
    unit = min(1 << max(lifetimes.bit_length() - 1, 0), LARGEST_CHUNK)
    return max(lifetimes - lifetimes % unit, 1)


def _cpu_batch_size(model: Model, outcome_bytes: int) -> int:
    """Long enough to hide the cost of a call, and short enough to share out."""
    turbine_years = (
        model.scenario.farm.turbines
        * model.scenario.farm.years
        * (16 if model.plan.has_crews else 1)
    )
    wanted = min(256, 2**21 // turbine_years, 2**23 // outcome_bytes)
    return 1 << max(wanted.bit_length() - 1, 0)
