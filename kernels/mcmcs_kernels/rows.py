"""One row of arrays that are stacked along their first axis, read or changed where it lies.

To JAX these are plain slices and updates. The lowering makes each a pointer, and copies nothing.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.extend.core import Primitive
from jax.interpreters import mlir

Stack = TypeVar("Stack")
Other = TypeVar("Other")


def _row(stacked: Array, index: Array) -> Array:
    return lax.dynamic_index_in_dim(stacked, index, keepdims=False)


def _with_row(stacked: Array, row: Array, index: Array) -> Array:
    return lax.dynamic_update_index_in_dim(stacked, row, index, 0)


def _primitive(name: str, meaning: Callable[..., Any], shapes: Callable[..., Any]) -> Primitive:
    primitive = Primitive(name)
    primitive.multiple_results = True
    primitive.def_impl(meaning)
    primitive.def_abstract_eval(shapes)
    mlir.register_lowering(primitive, mlir.lower_fun(meaning))
    return primitive


def _shape_of_row(stacked: Any) -> Any:
    return stacked.update(shape=stacked.shape[1:])


_read = _primitive("read_row", lambda s, i: [_row(s, i)], lambda s, i: [_shape_of_row(s)])
_lend = _primitive("lend_row", lambda s, i: [_row(s, i), s], lambda s, i: [_shape_of_row(s), s])
_return = _primitive("return_row", lambda *args: [_with_row(*args)], lambda s, row, i: [s])


def row_of(stack: Stack, index: Array) -> Stack:
    """Of each array in a tree."""
    index = jnp.uint32(index)

    def read(stacked: Array) -> Array:
        return _read.bind(stacked, index)[0] if _is_wide(stacked) else _row(stacked, index)

    return jax.tree.map(read, stack)


def change_row(
    stack: Stack, index: Array, change: Callable[[Stack], tuple[Stack, Other]]
) -> tuple[Stack, Other]:
    """`change` gives the new row, and something else, which is passed on."""
    index, (leaves, tree) = jnp.uint32(index), jax.tree.flatten(stack)
    lent = [_lend.bind(s, index) if _is_wide(s) else (_row(s, index), s) for s in leaves]
    rows, other = change(jax.tree.unflatten(tree, [row for row, _ in lent]))

    def put_back(before: Array, stacked: Array, row: Array) -> Array:
        if row is before and not _is_wide(stacked):
            return stacked
        args = (stacked, jnp.asarray(row, stacked.dtype), index)
        return _return.bind(*args)[0] if _is_wide(stacked) else _with_row(*args)

    pairs = zip(lent, jax.tree.leaves(rows), strict=True)
    return jax.tree.unflatten(tree, [put_back(old, s, row) for (old, s), row in pairs]), other


def blank_stack(shapes: Stack, rows: int) -> Stack:
    return jax.tree.map(lambda each: jnp.zeros((rows, *each.shape), each.dtype), shapes)


def _is_wide(stacked: Array) -> bool:
    return stacked.size > len(stacked)
