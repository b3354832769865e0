"""Run a lowered function over a batch: as a JAX function, or straight from NumPy on the CPU."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import jax
import numpy as np
import warp as wp
from jax.custom_batching import custom_vmap

from mcmcs_kernels.lowering.compiling import (
    THREADS_PER_BLOCK,
    kernel_on,
    name_in_warp,
    resident_threads,
)
from mcmcs_kernels.lowering.memory import ALIGNMENT
from mcmcs_kernels.lowering.source import Lowered, lower


def fused(
    function: Callable[..., Any], *, device: Any = None, most_threads: int | None = None
) -> Callable[..., Any]:
    """The same function as one kernel. Under `jax.vmap`, the whole batch is one launch.

    The kernel is compiled for `device`, or for JAX's first one. Each thread has its own working
    memory. There are `most_threads` of them, or else as many as the device runs at once.
    """

    @cache
    def lowered_for(tree: Any, shapes: tuple[Any, ...], by_row: tuple[bool, ...]) -> Lowered:
        return lower(function, jax.tree.unflatten(tree, shapes), by_row)

    def launch(rows: int, by_row: Sequence[bool], arguments: Any) -> Any:
        leaves, tree = jax.tree.flatten(arguments)
        shapes = tuple(
            jax.ShapeDtypeStruct(leaf.shape[mine:], leaf.dtype)
            for leaf, mine in zip(leaves, by_row, strict=True)
        )
        lowered = lowered_for(tree, shapes, tuple(by_row))
        return _launch_in_jax(lowered, leaves, rows, device or jax.local_devices()[0], most_threads)

    @custom_vmap
    def one_row(*arguments: Any) -> Any:
        results = launch(1, [False] * len(jax.tree.leaves(arguments)), arguments)
        return jax.tree.map(lambda rows: rows[0], results)

    @one_row.def_vmap
    def every_row(rows: int, by_row: Any, *arguments: Any) -> tuple[Any, Any]:
        results = launch(rows, jax.tree.leaves(by_row), arguments)
        return results, jax.tree.map(lambda _: True, results)

    return one_row


def launch_on_host(lowered: Lowered, shared: np.ndarray, own: np.ndarray) -> Any:
    """The results for packed arguments, on the calling thread. Many threads may call it at once.

    Inside JAX, Warp holds a lock while a CPU kernel runs, and so would use one core only.
    """
    kernel = kernel_on(lowered.text, "cpu")
    results = np.empty((len(own), lowered.results.bytes), np.uint8)
    memory = np.empty(lowered.working_bytes + ALIGNMENT, np.uint8)
    scratch = memory[-memory.ctypes.data % ALIGNMENT :][None, : lowered.working_bytes]
    arrays = [
        wp.array(ptr=array.ctypes.data, dtype=wp.uint8, shape=array.shape, device="cpu")
        for array in (shared, own, results, scratch)
    ]
    wp.launch(kernel, dim=1, inputs=arrays, device="cpu", block_dim=1)
    leaves = lowered.results.unpack(results)
    if lowered.index_checks is not None:
        for check, index, last in leaves.pop().tolist():
            if check:
                place = lowered.index_checks[check - 1].source_line
                raise IndexError(f"index {index} is outside 0 to {last}, at {place}")
    return jax.tree.unflatten(lowered.result_tree, leaves)


def _launch_in_jax(
    lowered: Lowered, leaves: Sequence[Any], rows: int, device: Any, most_threads: int | None
) -> Any:
    kernel = kernel_on(lowered.text, name_in_warp(device))
    threads = min(rows, most_threads or resident_threads(device))
    call = wp.jax_kernel(
        kernel,
        num_outputs=2,
        vmap_method="sequential",
        block_dim=1 if device.platform == "cpu" else THREADS_PER_BLOCK,
        module_preload_mode=wp.JaxModulePreloadMode.NONE,
    )
    shared, own = lowered.split(leaves)
    # The working memory is an output, so that it comes from JAX's own pool on the device.
    results, _ = call(
        lowered.shared.pack_on_device(shared, 1),
        lowered.own.pack_on_device(own, rows),
        launch_dims=threads,
        output_dims={
            "results": (rows, lowered.results.bytes),
            "scratch": (threads, lowered.working_bytes),
        },
    )
    return jax.tree.unflatten(lowered.result_tree, lowered.results.unpack_on_device(results))
