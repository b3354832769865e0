"""Have NVIDIA Warp compile a kernel's text, with Clang for the CPU or NVRTC for CUDA."""

import hashlib
import os
import sys
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import warp as wp

from mcmcs_kernels.lowering import cache as disk_cache

THREADS_PER_BLOCK = 32
"""On CUDA. Threads share nothing, and small blocks spread a small launch over the whole card."""

_THREADS_PER_MULTIPROCESSOR = 256
"""What its 65,536 registers hold of a kernel that takes the most that a thread may have."""
_OPTIONS = {
    "enable_backward": False,
    "fuse_fp": False,  # so that every device rounds alike
    "cpu_compiler_flags": "-w -march=native -mprefer-vector-width=512",
    "mode": "release",
    "optimization_level": 3,
    "strip_hash": True,  # a module's name is a digest already
}
_lock = threading.RLock()
_compiled: list[str] = []
_kernels: dict[tuple[str, bool], Any] = {}
_loaded: set[tuple[str, str]] = set()


def kernel_on(text: str, device_name: str) -> Any:
    """The Warp kernel, loaded on a device such as "cpu" or "cuda:0"."""
    if (text, device_name) not in _loaded:
        _compiler_thread(os.getpid()).submit(_load, text, device_name).result()
    return _kernels[text, device_name != "cpu"]


def name_in_warp(device: Any) -> str:
    """Of one of JAX's devices."""
    return "cpu" if device.platform == "cpu" else f"cuda:{device.local_hardware_id}"


def resident_threads(device: Any) -> int:
    """How many threads one of JAX's devices runs at once. Warp runs a CPU launch on one core."""
    if device.platform == "cpu":
        return 1
    with _quietly():
        _start_warp()
        return wp.get_device(name_in_warp(device)).sm_count * _THREADS_PER_MULTIPROCESSOR


def compile_for_cuda(text: str, architecture: int, folder: Path) -> Path:
    """The machine code for a compute capability such as 90. It needs no GPU and no driver."""
    with _quietly():
        module = _define(text, for_cuda=True).module
        return wp.compile_aot_module(module, arch=architecture, module_dir=folder, use_ptx=False)[0]


@cache
def _compiler_thread(process_id: int) -> ThreadPoolExecutor:
    """Python sees Ctrl-C while it waits for a thread, but not while it is in a compiler.

    A process keeps to one such thread, because Warp precompiles its headers for each.
    """
    return ThreadPoolExecutor(1)


def _load(text: str, device_name: str) -> None:
    with _quietly(), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as private:
        if (text, device_name) in _loaded:
            return
        module, folder = _define(text, device_name != "cpu").module, Path(private) / "module"
        folder.mkdir()
        fetched = disk_cache.fetch(module.name)
        for name, content in fetched.items():
            (folder / name).write_bytes(content)
        # Warp names a binary after its processor, and compiles only if that file is missing.
        with _precompiled_headers(bool(_compiled)):
            wp.compile_aot_module(module, device_name, module_dir=folder)
        made = [file for file in folder.iterdir() if file.suffix not in (".cpp", ".cu")]
        if {file.name for file in made} != fetched.keys():
            _compiled.append(module.name)
            disk_cache.keep(module.name, {file.name: file.read_bytes() for file in made})
        wp.load_aot_module(module, device_name, module_dir=folder)
        _loaded.add((text, device_name))


@contextmanager
def _precompiled_headers(wanted: bool) -> Iterator[None]:
    """They take two seconds to make, which a process that compiles once never gets back."""
    setting = wp.config.use_precompiled_headers
    wp.config.use_precompiled_headers = setting and wanted
    try:
        yield
    finally:
        wp.config.use_precompiled_headers = setting


def _define(text: str, for_cuda: bool) -> Any:
    if (text, for_cuda) in _kernels:
        return _kernels[text, for_cuda]
    _start_warp()
    options = _OPTIONS | {"block_dim": THREADS_PER_BLOCK if for_cuda else 1}
    digest = hashlib.sha256(f"{wp.__version__}{options}{text}".encode()).hexdigest()
    module = wp.get_module(f"fused_{digest[:32]}")
    wp.set_module_options(options, module)
    Rows: Any = wp.array2d(dtype=wp.uint8)

    @wp.func_native(text)
    def rows_of_thread(thread: int, shared: Rows, own: Rows, results: Rows, scratch: Rows): ...  # type: ignore[no-untyped-def]

    @wp.kernel(module=module)
    def fused(shared: Rows, own: Rows, results: Rows, scratch: Rows) -> None:
        rows_of_thread(wp.tid(), shared, own, results, scratch)

    _kernels[text, for_cuda] = fused
    return fused


@contextmanager
def _quietly() -> Iterator[None]:
    """Warp's level of logging is the host program's, so it is changed for a moment only."""
    with _lock, wp.ScopedLogLevel(wp.LOG_ERROR):
        yield


@cache
def _start_warp() -> None:
    """Its native library says on every machine without a GPU that it found none."""
    with tempfile.TemporaryFile() as caught:
        with _errors_into(caught.fileno()):
            try:
                wp.init()
            except OSError:
                # It insists on making a cache folder of its own, which these kernels never use.
                wp.config.kernel_cache_dir = tempfile.mkdtemp()
                wp.init()
        caught.seek(0)
        for line in caught.read().decode(errors="replace").splitlines(keepends=True):
            if not line.startswith("Warp CUDA") and sys.stderr:
                sys.stderr.write(line)


@contextmanager
def _errors_into(descriptor: int) -> Iterator[None]:
    try:
        original = os.dup(2)
    except OSError:
        yield
        return
    os.dup2(descriptor, 2)
    try:
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)
