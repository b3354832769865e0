"""From a JAX function to the text of its kernel, and the layout of that kernel's arguments."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import jax
import numpy as np

from mcmcs_kernels.lowering.blocks import BlockWriter
from mcmcs_kernels.lowering.indices import Index, offset
from mcmcs_kernels.lowering.layout import OWN_HEADER_BYTES, Field, Layout
from mcmcs_kernels.lowering.program import Step, Variable, block_of, pruned
from mcmcs_kernels.lowering.scalars import PRELUDE, c_type, literal
from mcmcs_kernels.lowering.simplify import simplified
from mcmcs_kernels.lowering.values import Buffer, Value, filled_with, stored_in
from mcmcs_kernels.lowering.writer import Writer


@dataclass(frozen=True, eq=False)
class Lowered:
    text: str
    """The body of a function of `thread`, `shared`, `own`, `results` and `scratch`."""
    by_row: tuple[bool, ...]
    """For each leaf of the arguments: whether every row of a batch has its own."""
    shared: Layout
    """The other leaves, and then the `constants`."""
    own: Layout
    results: Layout
    constants: list[np.ndarray]
    result_tree: Any
    working_bytes: int
    """For each thread."""
    large_copies: list[str]
    """Arrays that are copied whole inside a loop, which is almost always a mistake."""
    index_checks: list[Step] | None
    """Only in checked mode. The last result is then the check that failed, its index and limit."""

    def split(self, leaves: Sequence[Any]) -> tuple[list[Any], list[Any]]:
        """What goes in `shared`, and what goes in `own`."""
        pairs = list(zip(leaves, self.by_row, strict=True))
        shared = [leaf for leaf, by_row in pairs if not by_row]
        return shared + self.constants, [leaf for leaf, by_row in pairs if by_row]


def lower(
    function: Callable[..., Any],
    arguments: Sequence[Any],
    by_row: Sequence[bool],
    checked: bool = False,
) -> Lowered:
    """`arguments` have the shapes and types of one row. `by_row` has an entry for each leaf."""
    jaxpr, shapes = jax.make_jaxpr(function, return_shape=True)(*arguments)
    block, writer = pruned(simplified(block_of(jaxpr))), Writer(checked)
    shared, own, results = Layout(), Layout(OWN_HEADER_BYTES), Layout()
    constants: list[np.ndarray] = []
    constant_values: dict[Variable, Value] = {}

    def constant(variable: Variable) -> Value:
        if variable not in constant_values:
            array = variable.constant
            assert array is not None
            if array.size == 1:
                return filled_with(array, variable.shape)
            constants.append(array)
            table = _field_value("shared", shared.add(variable.shape, variable.dtype))
            constant_values[variable] = _with_known_elements(table, array)
        return constant_values[variable]

    inputs = [
        _field_value("own" if mine else "shared", (own if mine else shared).add(v.shape, v.dtype))
        for v, mine in zip(block.inputs, by_row, strict=True)
    ]
    for value in BlockWriter(writer, constant).run(block, inputs):
        writer.write_result(value, _field_value("results", results.add(value.shape, value.dtype)))
    if checked:
        start = results.add((3,), np.dtype("int64")).start
        writer.lines.insert(0, f" i64* fault = (i64*)(results + {start}); fault[0] = 0;")
    return Lowered(
        _kernel_text(writer, own.bytes, results.bytes),
        tuple(by_row),
        shared,
        own,
        results,
        constants,
        jax.tree.structure(shapes),
        writer.memory.bytes,
        writer.large_copies,
        writer.index_checks if checked else None,
    )


def _field_value(argument: str, field: Field) -> Value:
    pointer = f"(({c_type(field.dtype)}*)({argument} + {field.start}))"
    return stored_in(Buffer(pointer, field.dtype, is_fixed=argument != "results"), field.shape)


def _with_known_elements(table: Value, array: np.ndarray) -> Value:
    def element(index: Index) -> str:
        if isinstance(position := offset(index, array.shape), int):
            return literal(array.ravel()[position], array.dtype)
        return table.element(index)

    return replace(table, element=element)


def _kernel_text(writer: Writer, own_bytes: int, result_bytes: int) -> str:
    """Each thread takes row after row, in the same working memory."""
    parameters = [f"u8* __restrict__ {name}" for name in ("shared", "own", "results")]
    own = f"own.data + row * {own_bytes}"
    pointers = [f"shared.data + *(i64*)({own})", own, f"results.data + row * {result_bytes}"]
    start = 0
    for region in writer.memory.regions.values():
        parameters.append(f"{c_type(region.dtype)}* __restrict__ {region.name}")
        pointers.append(f"({c_type(region.dtype)}*)(memory + {start})")
        start += region.bytes
    # The optimiser takes far longer over the checks than a few checked lifetimes do.
    attribute = "UNOPTIMISED" if writer.checked else "INLINED"
    return "\n".join(
        [
            PRELUDE,
            f"auto one_row = []({', '.join(parameters)}) {attribute} {{",
            *writer.lines,
            "};",
            f"u8* memory = scratch.data + i64(thread) * {writer.memory.bytes};",
            "IN_TURN(1) for (i64 row = thread; row < results.shape[0]; row += scratch.shape[0])",
            f" one_row({', '.join(pointers)});\n",
        ]
    )
