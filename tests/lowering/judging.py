"""Run functions as a fused kernel, and as JAX itself runs them."""

import jax
import numpy as np
from mcmcs_kernels.lowering import launch_on_host, lower


def lowered_for(function, *rows, checked=False):
    """Each argument has a leading axis of rows."""
    one_row = [jax.ShapeDtypeStruct(each.shape[1:], each.dtype) for each in rows]
    return lower(function, one_row, [True] * len(rows), checked)


def in_a_kernel(function, *rows, checked=False):
    lowered = lowered_for(function, *rows, checked=checked)
    shared, own = lowered.split(rows)
    own = lowered.own.pack(own, len(rows[0]))
    return launch_on_host(lowered, lowered.shared.pack(shared, 1), own)


def assert_agrees_with_jax(cases, *rows, ulps=0):
    """All the cases share one kernel, since compiling is what takes the time."""

    def every_case(*arguments):
        return {name: case(*arguments) for name, case in cases.items()}

    found = in_a_kernel(every_case, *rows)
    by_row = jax.jit(lambda *rows: jax.lax.map(lambda row: every_case(*row), rows))
    # Optimising takes XLA longer than all the rest.
    expected = by_row.lower(*rows).compile({"xla_backend_optimization_level": 0})(*rows)
    pairs = zip(jax.tree.leaves_with_path(found), jax.tree.leaves(expected), strict=True)
    for (path, ours), theirs in pairs:
        assert (ours.dtype, ours.shape) == (theirs.dtype, theirs.shape), path
        if ulps and ours.dtype.kind == "f":
            limits = np.finfo(ours.dtype)
            # XLA flushes subnormal numbers to zero.
            tolerance = {"rtol": ulps * limits.eps, "atol": limits.tiny}
            np.testing.assert_allclose(ours, theirs, **tolerance, err_msg=str(path))
        else:
            np.testing.assert_array_equal(ours, theirs, err_msg=str(path))
