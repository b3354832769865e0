"""Arrays as recipes for an element. They take memory only when they are stored."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mcmcs_kernels.lowering.scalars import literal

Place = int | str
"""Along one axis: known now, or a C++ expression."""
Index = tuple[Place, ...]


@dataclass(frozen=True, eq=False)
class Buffer:
    name: str
    dtype: np.dtype
    size: int


@dataclass(frozen=True, eq=False)
class Value:
    shape: tuple[int, ...]
    dtype: np.dtype
    element: Callable[[Index], str]
    reads: frozenset[Buffer] = frozenset()
    """The recipe holds only while these are unchanged."""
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


def total(*terms: Place) -> Place:
    known = sum(term for term in terms if isinstance(term, int))
    unknown = [term for term in terms if isinstance(term, str)]
    if not unknown:
        return known
    parts = unknown + [str(known)] * bool(known)
    return parts[0] if len(parts) == 1 else f"({' + '.join(parts)})"


def times(place: Place, factor: int) -> Place:
    if isinstance(place, int):
        return place * factor
    return place if factor == 1 else f"{place} * {factor}"


def offset(index: Sequence[Place], shape: Sequence[int]) -> Place:
    return total(*(times(place, math.prod(shape[n + 1 :])) for n, place in enumerate(index)))
