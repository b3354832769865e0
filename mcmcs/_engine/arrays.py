"""NumPy's arrays as the fields of the kernels' tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from jax import Array
from mcmcs_kernels.primitives import given as table

__all__ = ["columns_of", "table"]


def columns_of(rows: Sequence[Mapping[str, Any]]) -> dict[str, Array]:
    return {name: table([row[name] for row in rows]) for name in rows[0]}
