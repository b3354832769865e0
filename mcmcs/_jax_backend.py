"""Keep JAX from starting a GPU backend on mcmcs's account. Cards are driven by Warp."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import entry_points
from importlib.util import find_spec

import jax
from jax._src.xla_bridge import backends_are_initialized
from jax.extend.backend import clear_backends

_lock = threading.RLock()


@contextmanager
def without_jax_plugins() -> Iterator[None]:
    """JAX starts all its backends together, and stops with an error if a plugin's is broken.

    So if it has yet to start, it starts with the CPU alone. Afterwards it is as if it had never
    started, so that the host program can still have its GPU.
    """
    if not (find_spec("jax_plugins") or entry_points(group="jax_plugins")):
        yield
        return
    with _lock:
        platforms, has_started = jax.config.values["jax_platforms"], backends_are_initialized()
        jax.config.update("jax_platforms", platforms if has_started else "cpu")
        try:
            yield
        finally:
            jax.config.update("jax_platforms", platforms)
            if not has_started:
                clear_backends()
