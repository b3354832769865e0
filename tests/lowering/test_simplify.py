"""Simplifying leaves out the steps that it should, and changes no result."""

import jax
import jax.numpy as jnp
import numpy as np
from jax import lax
from mcmcs_kernels.lowering.program import block_of, pruned
from mcmcs_kernels.lowering.simplify import simplified
from mcmcs_kernels.primitives import integer, when

from tests.lowering.judging import assert_agrees_with_jax

WHOLE = np.array([0, 1, -1, 7, 2**62, -(2**63)])
REAL = np.array([0.0, 2.0, 1.5, np.inf, np.nan, -3.0])


def steps(function):
    """The primitives that are left, with those in loops."""

    def within(block):
        for step in block.steps:
            yield step.primitive
            for inner in step.blocks:
                yield from within(inner)

    return list(within(pruned(simplified(block_of(jax.make_jaxpr(function)(WHOLE[0], REAL[0]))))))


def repeated(n, x):
    return (n * 3 + 1) ^ (n * 3 + 2), when(n > 0, lambda m: m - n * 3, n)


def first_in_a_branch(n, x):
    return when(n > 0, lambda m: m - n * 3, n) + n * 3


def constant(n, x):
    return n + (integer(2**62) * 4 + 5) * jnp.where(integer(3) < 2, n, 2)


def neutral(n, x):
    return ((((n + 0) * 1 | 0) & -1) << 0) - 0 + n * 0


def only_seemingly_neutral(n, x):
    return 0 - n, lax.shift_left(integer(0), n), x * 0, x + 0


def never_taken(n, x):
    return when(integer(3) < 2, lambda m: m * n, n)


def always_taken(n, x):
    return when(integer(3) > 2, lambda m: m * n, n)


def test_a_repeated_scalar_is_worked_out_once():
    assert steps(repeated).count("mul") == 1


def test_what_a_branch_worked_out_is_not_relied_on_after_it():
    assert steps(first_in_a_branch).count("mul") == 2


def test_constants_fold():
    assert steps(constant) == ["add"]


def test_only_steps_that_change_nothing_go():
    assert steps(neutral) == []
    assert steps(only_seemingly_neutral) == ["sub", "shift_left", "mul", "add"]


def test_a_branch_that_is_never_taken_goes():
    assert steps(never_taken) == []
    assert "mul" in steps(always_taken)


def test_the_results_are_those_of_jax():
    cases = (repeated, first_in_a_branch, constant, neutral, never_taken, always_taken)
    by_name = {case.__name__: case for case in (*cases, only_seemingly_neutral)}
    assert_agrees_with_jax(by_name, WHOLE, REAL)
