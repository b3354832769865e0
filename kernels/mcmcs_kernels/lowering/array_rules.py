"""Primitives that move, pick or sum the elements of arrays."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from jax import lax

from mcmcs_kernels.lowering.indices import Index, Position, offset, times, total
from mcmcs_kernels.lowering.program import Step
from mcmcs_kernels.lowering.scalars import c_type, expression, literal
from mcmcs_kernels.lowering.values import Buffer, Value, filled_with, reads_of, stored_in
from mcmcs_kernels.lowering.writer import Writer

_REDUCTIONS = {"sum": "add", "prod": "mul", "min": "min", "max": "max", "and": "and", "or": "or"}
CUMULATIVE = {"cumsum": "add", "cumprod": "mul", "cummin": "min", "cummax": "max"}


def only_unit_axes_change(step: Step) -> bool:
    if step.primitive not in ("reshape", "squeeze", "broadcast_in_dim"):
        return False
    before, after = ([n for n in v.shape if n != 1] for v in (step.inputs[0], step.outputs[0]))
    return before == after and not (step.primitive == "reshape" and step.params["dimensions"])


def _view(writer: Writer, step: Step, source: Value, position: Callable[[Index], Index]) -> Value:
    shape = step.outputs[0].shape
    if source.constant is not None:
        return filled_with(source.constant, shape)
    return Value(shape, source.dtype, lambda at: writer.at(source, position(at)), source.reads)


def _reshape(writer: Writer, step: Step, source: Value) -> Value:
    if step.primitive == "reshape" and step.params["dimensions"]:
        raise step.unsupported(" with `dimensions`")
    shape = step.outputs[0].shape
    if source.buffer or not (only_unit_axes_change(step) or source.constant is not None):
        buffer = source.buffer or writer.store(source, step).buffer
        assert buffer is not None
        return stored_in(buffer, shape)

    def position(index: Index) -> Index:
        moving = iter([each for each, length in zip(index, shape, strict=True) if length != 1])
        return tuple(0 if length == 1 else next(moving) for length in source.shape)

    return _view(writer, step, source, position)


def _broadcast(writer: Writer, step: Step, source: Value) -> Value:
    if only_unit_axes_change(step):
        return _reshape(writer, step, source)
    axes = list(zip(step.params["broadcast_dimensions"], source.shape, strict=True))
    return _view(writer, step, source, lambda at: tuple(at[a] if n > 1 else 0 for a, n in axes))


def _transpose(writer: Writer, step: Step, source: Value) -> Value:
    axes = np.argsort(step.params["permutation"])
    return _view(writer, step, source, lambda index: tuple(index[axis] for axis in axes))


def _reverse(writer: Writer, step: Step, source: Value) -> Value:
    def position(index: Index) -> Index:
        return tuple(
            total(times(at, -1), source.shape[axis] - 1) if axis in flipped else at
            for axis, at in enumerate(index)
        )

    flipped = step.params["dimensions"]
    return _view(writer, step, source, position)


def _slice(writer: Writer, step: Step, source: Value) -> Value:
    starts = [int(start) for start in step.params["start_indices"]]
    strides = [int(stride) for stride in step.params["strides"] or [1] * len(starts)]
    return _view(
        writer, step, source, lambda at: tuple(map(total, starts, map(times, at, strides)))
    )


def starts_within(
    writer: Writer, step: Step, whole: Value, part: Sequence[int], starts: Sequence[Value]
) -> Index:
    spans = zip(starts, whole.shape, part, strict=True)
    return tuple(writer.clamped(step, start, length - size) for start, length, size in spans)


def _dynamic_slice(writer: Writer, step: Step, source: Value, *starts: Value) -> Value:
    first = starts_within(writer, step, source, step.outputs[0].shape, starts)
    if source.shape == step.outputs[0].shape:
        return source
    return _view(writer, step, source, lambda index: tuple(map(total, first, index)))


def row_at(writer: Writer, step: Step, whole: Value, index: Value) -> Buffer:
    """A pointer to one row of a stored array."""
    assert whole.buffer is not None
    start = times(writer.clamped(step, index, whole.shape[0] - 1), math.prod(whole.shape[1:]))
    name = writer.new_name("r")
    writer.line(f"{c_type(whole.dtype)}* {name} = {whole.buffer.name} + {start};")
    return Buffer(name, whole.dtype, whole.buffer, whole.buffer.is_fixed)


def _read_row(writer: Writer, step: Step, source: Value, index: Value) -> Value:
    if source.buffer and source.buffer.is_fixed:
        return stored_in(row_at(writer, step, source, index), source.shape[1:])
    first = writer.clamped(step, index, source.shape[0] - 1)
    return _view(writer, step, source, lambda at: (first, *at))


def _prefetch(writer: Writer, step: Step, carrier: Value, table: Value, *start: Value) -> Value:
    if table.buffer:
        first = offset([writer.at(each) for each in start], table.shape)
        row_bytes = math.prod(table.shape[len(start) :]) * table.dtype.itemsize
        writer.line(f"PREFETCH({table.buffer.name} + {first}, {step.params['rows'] * row_bytes});")
    return carrier


def _iota(writer: Writer, step: Step) -> Value:
    (result,), axis = step.outputs, step.params["dimension"]
    return Value(result.shape, result.dtype, lambda at: f"{c_type(result.dtype)}({at[axis]})")


def _gather(writer: Writer, step: Step, source: Value, *columns: Value) -> Value:
    numbers, sizes = step.params["dimension_numbers"], step.params["slice_sizes"]
    if numbers.operand_batching_dims:
        raise step.unsupported(" under vmap")
    fills = step.params["mode"] == lax.GatherScatterMode.FILL_OR_DROP
    sliced = [axis for axis in range(len(sizes)) if axis not in numbers.collapsed_slice_dims]
    starts = [(column, n) for column in columns for n in range(column.shape[-1])]

    def element(index: Index) -> str:
        row = [at for axis, at in enumerate(index) if axis not in numbers.offset_dims]
        position: list[Position] = [0] * len(sizes)
        inside = ["true"]
        for axis, (column, n) in zip(numbers.start_index_map, starts, strict=True):
            last = source.shape[axis] - sizes[axis]
            if fills:
                start = writer.at(column, (*row, n))
                inside.append(f"u64({start}) <= {last}")
                position[axis] = f"i64({inside[-1]} ? {start} : 0)"
            else:
                position[axis] = writer.clamped(step, column, last, (*row, n))
        for axis, result_axis in zip(sliced, numbers.offset_dims, strict=True):
            position[axis] = total(position[axis], index[result_axis])
        found = writer.at(source, tuple(position))
        if not fills:
            return found
        fill = literal(step.params["fill_value"], source.dtype)
        return f"{' && '.join(inside)} ? {found} : {fill}"

    return Value(step.outputs[0].shape, source.dtype, element, reads_of([source, *columns]))


def _new_result(writer: Writer, step: Step) -> Value:
    (result,) = step.outputs
    return stored_in(writer.allocate(result.dtype, result.size), result.shape)


def _concatenate(writer: Writer, step: Step, *pieces: Value) -> Value:
    result, axis = _new_result(writer, step), step.params["dimension"]
    start = [0] * len(result.shape)
    for piece in pieces:
        writer.write(piece, result, tuple(start))
        start[axis] += piece.shape[axis]
    return result


def _pad(writer: Writer, step: Step, source: Value, padding: Value) -> Value:
    config = step.params["padding_config"]
    if any(low < 0 or high < 0 or between for low, high, between in config):
        raise step.unsupported(" that is negative or between elements")
    result, filling = _new_result(writer, step), writer.at(padding)
    writer.write(Value(result.shape, result.dtype, lambda _: filling), result)
    writer.write(source, result, tuple(int(low) for low, _, _ in config))
    return result


def _identity(operation: str, dtype: np.dtype) -> str:
    if operation in ("min", "max") and dtype.kind == "f":
        return literal(np.inf if operation == "min" else -np.inf, dtype)
    if operation in ("min", "max") and dtype.kind != "b":
        return literal(np.iinfo(dtype).max if operation == "min" else np.iinfo(dtype).min, dtype)
    if operation == "and":
        return literal(~np.zeros((), dtype), dtype)
    return literal(operation in ("mul", "min"), dtype)


def _reduce(writer: Writer, step: Step, source: Value) -> Value:
    """Elements are taken in order, so that a sum is rounded alike on every device."""
    operation, axes = _REDUCTIONS[step.primitive.removeprefix("reduce_")], step.params["axes"]
    result, dtype = _new_result(writer, step), source.dtype
    kept = [axis for axis in range(len(source.shape)) if axis not in axes]
    if kept and kept[-1] == len(source.shape) - 1 and source.shape[-1] > 1:
        writer.write(Value(result.shape, dtype, lambda _: _identity(operation, dtype)), result)
        for index in writer.each_index(source.shape):
            cell = result.element(tuple(index[axis] for axis in kept))
            writer.line(f"{cell} = {expression(operation, dtype, cell, writer.at(source, index))};")
        return result
    for outer in writer.each_index(result.shape, "IN_TURN"):
        so_far = writer.variable(dtype, _identity(operation, dtype))
        hint = "IN_TURN" if dtype.kind == "f" else "ANY_ORDER"
        for inner in writer.each_index([source.shape[axis] for axis in axes], hint):
            positions = dict(zip([*kept, *axes], [*outer, *inner], strict=True))
            element = writer.at(source, tuple(positions[axis] for axis in sorted(positions)))
            writer.line(f"{so_far} = {expression(operation, dtype, so_far, element)};")
        writer.line(f"{result.element(outer)} = {so_far};")
    return result


def _cumulate(writer: Writer, step: Step, source: Value) -> Value:
    operation, axis = CUMULATIVE[step.primitive], step.params["axis"]
    result, length = _new_result(writer, step), source.shape[axis]
    for outer in writer.each_index(source.shape[:axis] + source.shape[axis + 1 :], "IN_TURN"):
        so_far = writer.variable(source.dtype, _identity(operation, source.dtype))
        for (turn,) in writer.each_index([length], "IN_TURN"):
            position = total(times(turn, -1), length - 1) if step.params["reverse"] else turn
            index = (*outer[:axis], position, *outer[axis:])
            joined = expression(operation, source.dtype, so_far, writer.at(source, index))
            writer.line(f"{result.element(index)} = {so_far} = {joined};")
    return result


VIEWS: dict[str, Callable[..., Value]] = {
    "reshape": _reshape,
    "squeeze": _reshape,
    "broadcast_in_dim": _broadcast,
    "transpose": _transpose,
    "rev": _reverse,
    "slice": _slice,
    "dynamic_slice": _dynamic_slice,
    "read_row": _read_row,
    "iota": _iota,
}
"""These only change how elements are indexed, so their results are not worth storing."""

ARRAY_RULES: dict[str, Callable[..., Value]] = {
    **VIEWS,
    "gather": _gather,
    "prefetch": _prefetch,
    "concatenate": _concatenate,
    "pad": _pad,
    **{f"reduce_{name}": _reduce for name in _REDUCTIONS},
    **dict.fromkeys(CUMULATIVE, _cumulate),
}
