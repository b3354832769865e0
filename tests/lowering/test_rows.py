"""Rows of stacked arrays are read and changed in place, with the results that JAX gives."""

import jax.numpy as jnp
import numpy as np
from jax import lax
from mcmcs_kernels.primitives import get, put
from mcmcs_kernels.rows import change_row, row_of

from tests.lowering.judging import assert_agrees_with_jax, lowered_for

STACKS = np.random.default_rng(0).integers(0, 1000, (5, 4, 300))
INDICES = np.array([0, 3, 1, 2, 9], np.uint32)  # the last is clamped


def bump(row):
    return put(row, 7, get(row, 7) + get(row, 2)), get(row, 0)


def in_turn(stack, index):
    return lax.fori_loop(0, 9, lambda n, s: change_row(s, (n + index) % 4, bump)[0], stack)


def old_row_is_kept(stack, index):
    stack = in_turn(stack, index)
    before = row_of(stack, index)
    return change_row(stack, index, bump), before


def row_outlives_its_loan(stack, index):
    stack, seen = change_row(stack + 1, index, lambda row: (bump(row)[0], row))
    stack, last = change_row(stack, index, lambda row: (bump(row)[0],) * 2)
    return change_row(stack, index, bump), seen, last


def from_another_row(stack, index):
    stack = in_turn(stack, index)
    return change_row(stack, index, lambda row: (row[::-1] + row_of(stack, 1), None))


def test_rows_are_as_slices_and_updates_would_be():
    cases = {
        "read": row_of,
        "read what is worked out": lambda stack, index: row_of(stack * 2, index),
        "change": lambda stack, index: (change_row(stack, index, bump), stack),
        "reverse": lambda stack, index: change_row(stack, index, lambda row: (row[::-1], None)),
        "a tree": lambda stack, index: change_row(
            (stack, stack[:, 0]), index, lambda row: ((row[0] + row[1], jnp.sum(row[0])), None)
        ),
    }
    for case in (in_turn, old_row_is_kept, row_outlives_its_loan, from_another_row):
        cases[case.__name__] = case
    assert_agrees_with_jax(cases, STACKS, INDICES)


def test_a_loop_over_rows_copies_none():
    assert not lowered_for(in_turn, STACKS, INDICES).large_copies
