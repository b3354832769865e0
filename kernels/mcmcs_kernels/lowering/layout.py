"""Many arrays in one row of bytes, so that every kernel takes the same few arguments."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array, lax

_ALIGNMENT = 8


class Field(NamedTuple):
    shape: tuple[int, ...]
    dtype: np.dtype
    start: int

    @property
    def end(self) -> int:
        return self.start + math.prod(self.shape) * self.dtype.itemsize


class Layout:
    def __init__(self) -> None:
        self.fields: list[Field] = []
        self._end = 0

    @property
    def bytes(self) -> int:
        """Never 0, since an empty array has no address."""
        return max(self._end, _ALIGNMENT)

    def add(self, shape: tuple[int, ...], dtype: np.dtype) -> Field:
        field = Field(shape, dtype, self._end)
        self.fields.append(field)
        self._end = -(-field.end // _ALIGNMENT) * _ALIGNMENT
        return field

    def pack(self, arrays: Sequence[Any], rows: int) -> np.ndarray:
        """[row, byte]. An array has a leading axis of rows, or is the same in each."""
        packed = np.zeros((rows, self.bytes), np.uint8)
        for view, array in zip(self.unpack(packed), arrays, strict=True):
            view[...] = array
        return packed

    def unpack(self, packed: np.ndarray) -> list[np.ndarray]:
        return [
            packed[:, field.start : field.end].view(field.dtype).reshape(len(packed), *field.shape)
            for field in self.fields
        ]

    def pack_on_device(self, arrays: Sequence[Any], rows: int) -> Array:
        pieces = [jnp.zeros((rows, 0 if self._end else self.bytes), jnp.uint8)]
        for field, array in zip(self.fields, arrays, strict=True):
            array = jnp.asarray(array, field.dtype).astype(_as_number(field.dtype))
            size = field.end - field.start
            piece = lax.bitcast_convert_type(array, jnp.uint8).reshape(rows, size)
            pieces.append(jnp.pad(piece, [(0, 0), (0, -size % _ALIGNMENT)]))
        return jnp.concatenate(pieces, axis=1)

    def unpack_on_device(self, packed: Array) -> list[Array]:
        arrays = []
        for field in self.fields:
            width = (field.dtype.itemsize,) * (field.dtype.itemsize > 1)
            piece = packed[:, field.start : field.end].reshape(len(packed), *field.shape, *width)
            arrays.append(
                lax.bitcast_convert_type(piece, _as_number(field.dtype)).astype(field.dtype)
            )
        return arrays


def _as_number(dtype: np.dtype) -> np.dtype:
    return np.dtype("uint8") if dtype.kind == "b" else dtype
