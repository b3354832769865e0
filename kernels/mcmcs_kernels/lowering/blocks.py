"""Write a block's steps in order, and update arrays in place wherever that is safe.

A jaxpr is in order, so the last use of a variable is exact. One rule keeps it right: before a
buffer is overwritten, every value that reads it and is still needed is stored elsewhere.
"""

from collections.abc import Callable, Sequence

import numpy as np
from jax import lax

from mcmcs_kernels.lowering.array_rules import ARRAY_RULES, row_at, starts_within
from mcmcs_kernels.lowering.fusion import worth_storing
from mcmcs_kernels.lowering.indices import Index, Position, total
from mcmcs_kernels.lowering.program import Block, Step, Variable
from mcmcs_kernels.lowering.scalars import elementwise, expression
from mcmcs_kernels.lowering.values import Buffer, Value, filled_with, named, reads_of, stored_in
from mcmcs_kernels.lowering.writer import Writer

_SCATTERS = {"scatter": "copy", "scatter-add": "add", "scatter-min": "min", "scatter-max": "max"}


class BlockWriter:
    """`outside` gives the variables made outside the block. It may overwrite the `lent` buffers."""

    def __init__(
        self, writer: Writer, outside: Callable[[Variable], Value], lent: Sequence[Buffer] = ()
    ) -> None:
        self._writer, self._outside, self._lent = writer, outside, set(lent)
        self._values: dict[Variable, Value] = {}
        self._readers: dict[Variable, None] = {}
        self._own: list[Buffer] = []
        self._last_use: dict[Variable, int] = {}
        self._now = 0

    def run(self, block: Block, arguments: Sequence[Value]) -> list[Value]:
        """Write the steps, and give the block's outputs. They are valid until `close`."""
        for number, step in enumerate(block.steps):
            self._last_use |= dict.fromkeys([*step.inputs, *step.captured], number)
        self._last_use |= dict.fromkeys(block.outputs, len(block.steps))
        stored = worth_storing(block)
        for variable, value in zip(block.inputs, arguments, strict=True):
            self._bind(variable, value)
        for self._now, step in enumerate(block.steps):
            for variable, value in zip(step.outputs, self._results(step), strict=True):
                if value.size == 1 and value.constant is None:
                    value = named(self._writer.at(value), value.shape, value.dtype)
                elif variable in stored and value.buffer is None and value.constant is None:
                    value = self._writer.store(value, step)
                self._bind(variable, value)
            self._free_dead_buffers()
        return [self._read(output) for output in block.outputs]

    def close(self) -> None:
        self._adopt_new_buffers()
        for buffer in self._own:
            self._writer.memory.give_back(buffer.name)

    def _read(self, variable: Variable) -> Value:
        return self._values.get(variable) or self._outside(variable)

    def _bind(self, variable: Variable, value: Value) -> None:
        self._values[variable] = value
        if value.reads:
            self._readers[variable] = None

    def _adopt_new_buffers(self) -> None:
        self._own += self._writer.allocated
        self._writer.allocated = []

    def _is_needed_later(self, variable: Variable) -> bool:
        return self._last_use.get(variable, -1) > self._now

    def _free_dead_buffers(self) -> None:
        self._adopt_new_buffers()
        self._readers = dict.fromkeys(filter(self._is_needed_later, self._readers))
        if self._own:
            alive = reads_of(self._values[variable] for variable in self._readers)
            alive |= {buffer.whole for buffer in alive if buffer.whole}
            for buffer in self._own:
                if buffer not in alive:
                    self._writer.memory.give_back(buffer.name)
            self._own = [buffer for buffer in self._own if buffer in alive]

    def _results(self, step: Step) -> list[Value]:
        if step.primitive == "while":
            return self._loop(step)
        if step.primitive == "cond":
            return self._branch(step)
        operands, result = [self._read(each) for each in step.inputs], step.outputs[0]
        if step.primitive == "dynamic_update_slice":
            return [self._update(step, *operands)]
        if step.primitive == "lend_row":
            return self._lend_row(step, *operands)
        if step.primitive == "return_row":
            return [self._return_row(step, *operands[:2])]
        if step.primitive in _SCATTERS:
            return [self._scatter(step, *operands)]
        if step.primitive in ARRAY_RULES:
            return [ARRAY_RULES[step.primitive](self._writer, step, *operands)]
        formula = elementwise(step)
        if formula is None:
            raise step.unsupported(f" on {step.inputs[0].dtype}" if step.inputs else "")
        if step.primitive == "convert_element_type":
            number = operands[0].constant
            if operands[0].dtype == result.dtype:
                return operands
            if number is not None and number.dtype.kind != "f":
                return [filled_with(number.astype(result.dtype), result.shape)]

        def element(index: Index) -> str:
            return formula(*(self._writer.at(each, _broadcast(each, index)) for each in operands))

        return [Value(result.shape, result.dtype, element, reads_of(operands))]

    def _writable(self, step: Step, value: Value, also_read: Sequence[Value] = ()) -> Value:
        """The value in a buffer that nothing else needs: its own if possible, or else a copy."""
        buffer = value.buffer
        is_ours = buffer in self._lent or buffer in self._own
        if not is_ours or buffer in reads_of(also_read):
            return self._writer.store(value, step)
        readers = [
            variable
            for variable in self._readers
            if buffer in self._values[variable].reads
            and (self._is_needed_later(variable) or variable in step.captured)
        ]
        if any(self._values[variable].size >= value.size for variable in readers):
            return self._writer.store(value, step)
        for variable in readers:
            self._values[variable] = self._writer.store(self._values[variable], step)
        # A new `Value`, since the writer may have cached elements of the old one in variables.
        assert buffer is not None
        return stored_in(buffer, value.shape)

    def _unaliased(self, step: Step, value: Value, target: Value) -> Value:
        if target.buffer not in value.reads:
            return value
        return self._writer.store(value, step)

    def _update(self, step: Step, whole: Value, part: Value, *starts: Value) -> Value:
        first = starts_within(self._writer, step, whole, part.shape, starts)
        if whole.size == 1 and part.size == 1:
            return part
        part, target = self._unaliased(step, part, whole), self._writable(step, whole)
        self._writer.write(part, target, first)
        return target

    def _lend_row(self, step: Step, whole: Value, index: Value) -> list[Value]:
        """Only `return_row` may read the second result, since the row is changed in its place."""
        whole = self._writable(step, whole)
        row = row_at(self._writer, step, whole, index)
        self._lent.add(row)
        return [stored_in(row, whole.shape[1:]), whole]

    def _return_row(self, step: Step, whole: Value, row: Value) -> Value:
        (place,) = (each for each in self._lent if each.whole is whole.buffer)
        for variable in filter(self._is_needed_later, self._readers):
            if place in self._values[variable].reads:
                self._values[variable] = self._writer.store(self._values[variable], step)
        if row.buffer is not place:
            target = stored_in(place, row.shape)
            self._writer.note_copy(row, step)
            self._writer.write(self._unaliased(step, row, target), target)
        self._lent.remove(place)
        assert whole.buffer is not None
        return stored_in(whole.buffer, whole.shape)

    def _scatter(self, step: Step, whole: Value, indices: Value, updates: Value) -> Value:
        writer, numbers = self._writer, step.params["dimension_numbers"]
        if numbers.operand_batching_dims:
            raise step.unsupported(" under vmap")
        if step.primitive == "scatter" and step.params["update_jaxpr"] is not None:
            raise step.unsupported(" with a function")
        indices, updates = (self._unaliased(step, each, whole) for each in (indices, updates))
        target = self._writable(step, whole)
        spanned = [n for n in range(len(whole.shape)) if n not in numbers.inserted_window_dims]
        window = dict(zip(spanned, numbers.update_window_dims, strict=True))
        for index in writer.each_index(updates.shape, "IN_TURN"):
            row = [at for axis, at in enumerate(index) if axis not in numbers.update_window_dims]
            position: list[Position] = [
                index[window[n]] if n in window else 0 for n in range(len(whole.shape))
            ]
            inside = ["true"]
            for n, axis in enumerate(numbers.scatter_dims_to_operand_dims):
                last = whole.shape[axis] - (updates.shape[window[axis]] if axis in window else 1)
                start: Position = f"i64({writer.at(indices, (*row, n))})"
                if step.params["mode"] == lax.GatherScatterMode.CLIP:
                    start = writer.clamped(step, indices, last, (*row, n))
                inside.append(f"u64({start}) <= {last}")
                position[axis] = total(position[axis], start)
            cell, update = target.element(tuple(position)), writer.at(updates, index)
            joined = expression(_SCATTERS[step.primitive], whole.dtype, update, cell)
            if joined is None:
                raise step.unsupported(f" on {whole.dtype}")
            writer.line(f"if ({' && '.join(inside)}) {cell} = {joined};")
        return target

    def _loop(self, step: Step) -> list[Value]:
        writer, (test, body) = self._writer, step.blocks
        starts, carried = [self._read(each) for each in step.inputs], []
        for start in starts:
            if start.size == 1:
                name = writer.variable(start.dtype, writer.at(start))
                carried.append(named(name, start.shape, start.dtype))
            else:
                twins = [each for each in carried if each.buffer] if start.buffer else []
                carried.append(self._writable(step, start, twins))
        self._adopt_new_buffers()

        def as_now() -> list[Value]:
            return [stored_in(each.buffer, each.shape) if each.buffer else each for each in carried]

        flag = _flag_of_when(test, body)
        heading = "IN_TURN(1) while (true)" if flag is None else f"if ({writer.at(carried[flag])})"
        writer.loop_depth += flag is None
        with writer.scope(heading):
            if flag is None:
                inner = BlockWriter(writer, self._read)
                writer.line(f"if (!{writer.at(inner.run(test, as_now())[0])}) break;")
                inner.close()
            inner = BlockWriter(writer, self._read, [c.buffer for c in carried if c.buffer])
            self._assign(step, inner.run(body, as_now()), carried)
            inner.close()
        writer.loop_depth -= flag is None
        return as_now()

    def _branch(self, step: Step) -> list[Value]:
        writer = self._writer
        results = [
            named(writer.variable(each.dtype, "0"), each.shape, each.dtype)
            if each.size == 1
            else stored_in(writer.allocate(each.dtype, each.size), each.shape)
            for each in step.outputs
        ]
        self._adopt_new_buffers()
        which = writer.at(self._read(step.inputs[0]))
        for number, branch in enumerate(step.blocks):
            test = f"if ({which} == {number})" * (number < len(step.blocks) - 1)
            with writer.scope("else " * (number > 0) + test):
                inner = BlockWriter(writer, self._read)
                self._assign(step, inner.run(branch, []), results)
                inner.close()
        return results

    def _assign(self, step: Step, values: list[Value], targets: list[Value]) -> None:
        """Assign to the targets as if all at once, since a value may read another's target."""
        writer, pairs = self._writer, list(zip(values, targets, strict=True))
        arrays = [(v, t) for v, t in pairs if t.buffer and v.buffer is not t.buffer]
        changing = {target.buffer for _, target in arrays}
        arrays = [(writer.store(v, step) if v.reads & changing else v, t) for v, t in arrays]
        names = [(writer.at(v), writer.at(t), t.dtype) for v, t in pairs if not t.buffer]
        variables = {name for _, name, _ in names}
        names = [
            (writer.variable(dtype, new) if new in variables else new, name, dtype)
            for new, name, dtype in names
            if new != name
        ]
        for value, target in arrays:
            writer.note_copy(value, step)
            writer.write(value, target)
        for new, name, _ in names:
            writer.line(f"{name} = {new};")


def _broadcast(operand: Value, index: Index) -> Index:
    """Elementwise primitives broadcast scalars and axes of length one."""
    return tuple(at if length > 1 else 0 for at, length in zip(index, operand.shape, strict=False))


def _flag_of_when(test: Block, body: Block) -> int | None:
    """If this loop is a `when`, the position of its flag: it tests only that, and clears it."""
    if test.steps or test.outputs[0] not in test.inputs:
        return None
    position = test.inputs.index(test.outputs[0])
    cleared = body.outputs[position].constant
    return position if cleared is not None and not np.any(cleared) else None
