"""Random programs with nested loops and aliased arrays, which test what is changed in place."""

import random
from functools import partial

import numpy as np
import pytest
from jax import lax

from tests.lowering.judging import assert_agrees_with_jax

LENGTH = 20
PROGRAMS_PER_KERNEL = 5


def statements(dice, arrays, numbers, depth):
    """Old values stay in the pools, so that they are often read after a change to their array."""
    arrays, numbers = list(arrays), list(numbers)
    for _ in range(dice.randint(3, 7)):
        a, b = (dice.choice(arrays[-3:] if dice.random() < 0.7 else arrays) for _ in range(2))
        n, m = dice.choice(numbers), dice.choice(numbers)
        place, width = n % (LENGTH + 2), dice.choice([1, 3, 17])
        match dice.randrange(12 if depth else 8):
            case 0:
                arrays.append(a * 3 + b + n)
            case 1:
                arrays.append(dice.choice([a[::-1], a.reshape(4, 5).T.ravel(), a[b % LENGTH]]))
            case 2:
                numbers.append(dice.choice([a.sum(), a[n % LENGTH] + m]))
            case 3 | 4:
                arrays.append(lax.dynamic_update_slice(a, m[None], [place]))
            case 5:
                piece = lax.dynamic_slice(b, [m % LENGTH], [width])
                arrays.append(lax.dynamic_update_slice(a, piece + 1, [place]))
            case 6:
                piece = lax.dynamic_slice(a, [m % LENGTH], [width])
                arrays.append(a.at[n % LENGTH].add(m))
                numbers.append(piece.sum())
            case 7:
                arrays.append(a.at[b[:3] % LENGTH].add(a[:3]))
            case kind:
                carry = ([a, b, dice.choice(arrays)], [n, m])
                made = nested(dice, kind, carry, arrays, numbers, depth - 1)
                arrays, numbers = arrays + made[0], numbers + made[1]
    return arrays, numbers


def nested(dice, kind, carry, arrays, numbers, depth):
    def body(seed, carry):
        # JAX may trace a body more than once.
        dice = random.Random(seed)
        seen = [dice.choice(arrays), *carry[0]], [dice.choice(numbers), *carry[1]]
        made = statements(dice, *seen, depth)
        return tuple(
            [dice.choice([own, *dice.choices(pool[-4:], k=2), dice.choice(pool)]) for own in part]
            for pool, part in zip(made, carry, strict=True)
        )

    first, second = partial(body, dice.random()), partial(body, dice.random())
    count = dice.choice(numbers) % 4
    if kind == 8:
        return lax.cond(count > 1, first, second, carry)
    if kind == 9:
        return lax.while_loop(lambda s: s[0], lambda s: (False, first(s[1])), (count > 0, carry))[1]

    def goes_on(state):
        return state[0] < count + state[1][0][0][0] % 2

    return lax.while_loop(goes_on, lambda s: (s[0] + 1, first(s[1])), (0, carry))[1]


def program(seed, x, n):
    dice = random.Random(seed)
    arrays, numbers = statements(dice, [x, x + 1, x ^ n], [n, x[0]], depth=2)
    return arrays[-3:], dice.choice(arrays), numbers[-2:]


@pytest.mark.parametrize("seed", range(6))
def test_a_random_program_gives_what_jax_gives(seed):
    seeds = range(seed * PROGRAMS_PER_KERNEL, (seed + 1) * PROGRAMS_PER_KERNEL)
    values = np.random.default_rng(seed).integers(1000, size=(16, LENGTH + 1))
    cases = {str(each): partial(program, each) for each in seeds}
    assert_agrees_with_jax(cases, values[:, 1:], values[:, 0])
