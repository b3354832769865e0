"""The one place where NumPy's arrays take the type of the kernels' arrays."""

from typing import cast

import numpy as np
from jax import Array
from numpy.typing import ArrayLike, DTypeLike


def table(values: ArrayLike, dtype: DTypeLike | None = None) -> Array:
    """A field of `Tables` or `Policy`. It stays in NumPy until a device is given it."""
    return cast(Array, np.asarray(values, dtype))
