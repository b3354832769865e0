"""An array is a formula for its elements, and takes memory only when it is stored."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from mcmcs_kernels.lowering.indices import Index, offset
from mcmcs_kernels.lowering.scalars import literal


@dataclass(frozen=True, eq=False)
class Buffer:
    name: str
    dtype: np.dtype
    whole: "Buffer | None" = None
    """The buffer of which this is a row, if it is lent from one."""
    is_fixed: bool = False
    """Nothing writes to it while a value reads it, as with an argument."""


@dataclass(frozen=True, eq=False)
class Value:
    shape: tuple[int, ...]
    dtype: np.dtype
    element: Callable[[Index], str]
    reads: frozenset[Buffer] = frozenset()
    """The formula is valid only while these buffers are unchanged."""
    buffer: Buffer | None = None
    """Set if the value is the whole of a buffer, in row-major order."""
    constant: np.ndarray | None = None

    @property
    def size(self) -> int:
        return math.prod(self.shape)


def named(name: str, shape: tuple[int, ...], dtype: np.dtype) -> Value:
    """One element, held in a variable."""
    return Value(shape, dtype, lambda _: name)


def stored_in(buffer: Buffer, shape: tuple[int, ...]) -> Value:
    def element(index: Index) -> str:
        return f"{buffer.name}[{offset(index, shape)}]"

    return Value(shape, buffer.dtype, element, frozenset([buffer]), buffer)


def filled_with(number: np.ndarray, shape: tuple[int, ...]) -> Value:
    text = literal(number, number.dtype)
    return Value(shape, number.dtype, lambda _: text, constant=number.reshape(()))


def reads_of(values: Iterable[Value]) -> frozenset[Buffer]:
    return frozenset().union(*(value.reads for value in values))
