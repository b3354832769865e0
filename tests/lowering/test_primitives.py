"""Every primitive and type gives what JAX gives, at its edge values too."""

import itertools
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax import lax
from jax.scipy.special import ndtri
from mcmcs_kernels.lowering.array_rules import ARRAY_RULES
from mcmcs_kernels.lowering.program import block_of
from mcmcs_kernels.lowering.rewrites import REWRITES
from mcmcs_kernels.primitives import after_prefetch
from mcmcs_kernels.rows import row_of

from tests.lowering.judging import assert_agrees_with_jax

INTEGERS = [np.dtype(f"{kind}{size}") for kind in "iu" for size in (1, 2, 4, 8)]
FLOATS = [np.dtype("f4"), np.dtype("f8")]
TYPES = [np.dtype(bool), *INTEGERS, *FLOATS]


def edge_values(dtype):
    random = np.random.default_rng(dtype.num)
    if dtype.kind == "b":
        return np.array([False, True])
    if dtype.kind == "f":
        limits = np.finfo(dtype)
        edges = [0.0, 0.5, 1, 1.5, 2.5, 127, 128, 255.5, 2**31, 2**32, 2**63, 2**64, limits.max]
        edges += [np.inf, *random.lognormal(0, 3, 3)]
        return np.array([np.nan, *edges, *(-each for each in edges)], dtype)
    limits, bits = np.iinfo(dtype), 8 * dtype.itemsize
    edges = [0, 1, 2, 7, bits - 1, bits, bits + 1, limits.max, limits.max - 1, limits.min]
    edges += [-1, -2, -7, limits.min + 1] * (dtype.kind == "i")
    return np.append(np.array(edges, dtype), random.integers(limits.min, limits.max, 4, dtype))


def binary(*names):
    return {name: getattr(lax, name) for name in names}


def unary(*names):
    return {name: lambda a, b, name=name: getattr(lax, name)(a) for name in names}


def exact_cases(dtype):
    cases = binary("eq", "ne", "lt", "le", "gt", "ge", "min", "max")
    cases |= {f"to {to}": lambda a, b, to=to: lax.convert_element_type(a, to) for to in TYPES}
    cases["select"] = lambda a, b: jnp.where(a > b, b, a)
    cases["literals"] = lambda a, b: [jnp.where(a == b, a, each) for each in edge_values(dtype)]
    if dtype.kind != "f":
        cases |= binary("bitwise_and", "bitwise_or", "bitwise_xor") | unary("bitwise_not")
    if dtype.kind == "b":
        return cases
    cases |= binary("add", "sub", "mul", "div", "rem") | unary("neg", "sign", "square")
    cases["clamp"] = lambda a, b: [lax.clamp(a, b, dtype.type(7)), lax.clamp(dtype.type(1), a, b)]
    cases["select of 3"] = lambda a, b: lax.select_n((a > 1) * 1 + (b > 1) * 1, a, b, -a)
    alike = [to for to in TYPES[1:] if to.itemsize == dtype.itemsize]
    cases["bits"] = lambda a, b: [lax.bitcast_convert_type(a, to) for to in alike]
    cases |= unary("abs") if dtype.kind != "u" else {}
    if dtype.kind == "f":
        cases["round to even"] = lambda a, b: jnp.round(a)
        return cases | unary("floor", "ceil", "round", "is_finite", "sqrt")
    cases |= binary("shift_left", "shift_right_logical", "shift_right_arithmetic")
    return cases | unary("population_count", "clz") | {"cube": lambda a, b: a**3}


def every_pair(dtype):
    return np.array(list(itertools.product(edge_values(dtype), repeat=2)), dtype).T


@pytest.mark.parametrize("dtype", TYPES, ids=str)
def test_elementwise_primitives_at_their_edges(dtype):
    cases = exact_cases(dtype)
    assert_agrees_with_jax(cases, *every_pair(dtype), ulps=1e-9)


def test_elementwise_primitives_on_vectors():
    dtype = np.dtype("i8")
    first, second = (each.reshape(-1, len(edge_values(dtype))) for each in every_pair(dtype))
    assert_agrees_with_jax(exact_cases(dtype), first, second)


@pytest.mark.parametrize("dtype", FLOATS, ids=str)
def test_library_functions_agree_in_all_but_their_last_digits(dtype):
    cases = unary("exp", "log", "sin", "cos", "tanh", "erf", "erfc") | binary("pow")
    cases["powers"] = lambda a, b: [lax.integer_pow(a, n) for n in (-2, 0, 1, 5)]
    cases["ndtri"] = lambda a, b: ndtri(1 / (2.5 + jnp.minimum(abs(a), 1e20)))
    assert_agrees_with_jax(cases, *every_pair(dtype), ulps=256)


def _scan(x, unroll, reverse):
    return lax.scan(lambda c, row: (c * 3 + row, c.sum()), x[0], x, unroll=unroll, reverse=reverse)


ARRAY_CASES = {
    "reshape": lambda x, i: [(x + 1).reshape(-1), x.T.reshape(2, -1), x[None, :, None].squeeze()],
    "broadcast": lambda x, i: x[:, None, :] * x[None, :, :1] + jnp.arange(x.shape[1]),
    "transpose": lambda x, i: jnp.stack([x, 2 * x]).transpose(2, 0, 1),
    "slice": lambda x, i: [x[1:, ::2], x[::-1], jnp.diff(x * x, axis=1), x[:0]],
    "row": lambda x, i: [row_of(x, abs(i[0])), row_of(x + 1, abs(i[1]))],
    "join": lambda x, i: [jnp.concatenate([x, x[:1] + 1]), jnp.stack([i, -i], axis=1)],
    "part": lambda x, i: [jnp.split(x, [1], axis=1), jnp.unstack(x), jnp.tile(x, (2, 3))],
    "pad": lambda x, i: jnp.pad(x, [(1, 0), (2, 3)], constant_values=i[0]),
    "dynamic slice": lambda x, i: [
        lax.dynamic_slice(x, (i[0], i[1]), (1, 2)),
        lax.dynamic_slice(x, i[:2].astype(jnp.uint8), (2, 1)),
    ],
    "update": lambda x, i: lax.dynamic_update_slice(x + 1, x[:1, :2] * 5, (i[0], i[1])),
    "gather": lambda x, i: [
        x.at[i, i[::-1]].get(mode="clip"),
        x.at[:, i].get(mode="clip"),
        x.at[i].get(mode="fill", fill_value=-5),
        jnp.array([3, 1, 4, 1, 5]).at[x].get(mode="clip"),
    ],
    "scatter": lambda x, i: [
        x.at[i[0]].set(7),
        x.at[i, 1].add(i),
        x.at[:, i].min(0, mode="clip"),
        x.at[i, i].max(i),
    ],
    "reduce": lambda x, i: [
        [how(x, axis) for axis in (0, 1, None)]
        for how in (jnp.sum, jnp.prod, jnp.min, jnp.max, jnp.all, jnp.any, jnp.argmin, jnp.argmax)
    ],
    "reduce floats": lambda x, i: [(x / 4).sum(0), (x / 4).min(), jnp.argmax(jnp.sqrt(x * 1.0))],
    "cumulate": lambda x, i: [
        lax.cumsum(x, 1),
        lax.cumprod(x, 0),
        lax.cummin(x, 1, reverse=True),
        lax.cummax(x, 0),
    ],
    "prefetch": lambda x, i: [
        after_prefetch(i[0] + 1, x, 3, i[1]),
        after_prefetch(i, -x, 9, *i[:2]),
    ],
    "scan": lambda x, i: [_scan(x, 1, False), _scan(x, 1, True), _scan(x, 16, True)],
    "switch": lambda x, i: lax.switch(
        i[0], [lambda: (x, i[1]), lambda: (-x, i[2]), lambda: (x * x, i[0])]
    ),
}


@pytest.mark.parametrize("shape", [(2, 3), (5, 18)], ids=["unrolled", "in loops"])
def test_array_primitives_with_indices_in_and_out_of_bounds(shape):
    random = np.random.default_rng(shape)
    indices = random.integers(-shape[1] - 2, shape[1] + 2, (60, 3))
    indices[:30] = random.integers(min(shape), size=(30, 3))
    assert_agrees_with_jax(ARRAY_CASES, random.integers(-3, 9, (60, *shape)), indices)


def test_the_cases_use_every_rule(monkeypatch):
    used = set()
    for name, rewrite in REWRITES.items():
        noting = partial(lambda name, f, *a, **k: (used.add(name), f(*a, **k))[1], name, rewrite)
        monkeypatch.setitem(REWRITES, name, noting)
    for case in [*ARRAY_CASES.values(), lambda x, i: ndtri(x**3 / 2)]:
        jaxpr = jax.make_jaxpr(case)(np.ones((5, 18), int), np.ones(3, int))
        used |= {step.primitive for step in block_of(jaxpr).steps}
    newer = set() if hasattr(lax, "polynomial") else {"polynomial"}
    assert used >= {*ARRAY_RULES, *REWRITES} - newer
