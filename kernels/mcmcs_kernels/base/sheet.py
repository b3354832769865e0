"""Named fields in rows, kept in one array so that a loop has one thing to carry."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import jax
import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels import primitives


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Sheet:
    """A field that is declared but unused has no column, and changes to it cost nothing.

    Any other name is an error, raised while the kernel is traced.
    """

    cells: Array
    names: tuple[str, ...] = field(metadata={"static": True})
    unused: tuple[str, ...] = field(default=(), metadata={"static": True})

    @classmethod
    def blank(cls, rows: int, in_use: Mapping[str, object], dtype: type = int) -> Self:
        """`in_use` declares each field, and says whether this scenario needs it."""
        names = tuple(name for name, used in in_use.items() if used)
        unused = tuple(name for name, used in in_use.items() if not used)
        return cls(jnp.zeros((rows, len(names)), dtype), names, unused)

    @classmethod
    def of(cls, **columns: ArrayLike) -> Self:
        filled = jnp.broadcast_arrays(*map(jnp.atleast_1d, columns.values()))
        return cls(jnp.stack(filled, axis=1), tuple(columns))

    def column(self, name: str) -> Array:
        return self.cells[:, self.names.index(name)]

    def columns(self) -> dict[str, Array]:
        return {name: self.column(name) for name in self.names}

    def read(self, row: ArrayLike, name: str) -> Array:
        return primitives.get(self.cells, row, self.names.index(name))

    def write(self, row: ArrayLike, only: Array | None = None, **values: ArrayLike) -> Self:
        self._check_declared(values)
        cells = self.cells
        for name in filter(self.names.__contains__, values):
            cells = primitives.put(cells, values[name], row, self.names.index(name), only=only)
        return replace(self, cells=cells)

    def add(self, row: ArrayLike, **amounts: ArrayLike) -> Self:
        """Add to one row, or with vectors to the rows from it on. Neighbours go in one step."""
        self._check_declared(amounts)
        runs: list[tuple[int, list[Array]]] = []
        for index, name in enumerate(self.names):
            if name in amounts:
                if not runs or runs[-1][0] + len(runs[-1][1]) < index:
                    runs.append((index, []))
                runs[-1][1].append(jnp.atleast_1d(jnp.asarray(amounts[name], self.cells.dtype)))
        cells = self.cells
        for first, columns in runs:
            cells = primitives.add_block(cells, jnp.stack(columns, axis=1), row, first)
        return replace(self, cells=cells)

    def _check_declared(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.names and name not in self.unused:
                raise KeyError(f"'{name}' is not among the fields {self.names + self.unused}")
