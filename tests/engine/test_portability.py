"""A lifetime depends on its seed and number alone, and the one code path lowers for CUDA."""

import sys
from dataclasses import replace
from functools import partial

import jax
import numpy as np
import pytest
from mcmcs_kernels.lifetime import simulate_lifetime

from bench.speed.cuda import compile_model
from mcmcs._engine.launchers import lowered_lifetime
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner, squares_key
from mcmcs._system import resolve
from tests.agreement.named_farms import NAMED
from tests.agreement.random_farms import random_farm
from tests.released.kept_lifetimes import assert_as_recorded

slow = pytest.mark.slow
LIFETIMES = 7
FARMS = {
    "fast path": partial(
        random_farm, ["spares"], 1, {"spares.parts.*.stockout_downtime_hours": 100}
    ),
    "day by day": NAMED["charters and spares"],
    "everything": NAMED["everything"],
}
largest_is_slow = pytest.mark.parametrize(
    "model", ["fast path", "day by day", pytest.param("everything", marks=slow)], indirect=True
)


@pytest.fixture(scope="module", params=FARMS)
def model(request):
    return prepare(resolve(FARMS[request.param]()))


def outcomes(runner, lifetimes=range(LIFETIMES), seed=5):
    batches = runner.map(lambda outcome, _: jax.tree.leaves(outcome), seed, lifetimes)
    rows = [np.hstack([leaf.reshape(len(leaf), -1) for leaf in batch]) for batch in batches]
    return np.vstack(rows)


def assert_same(ours, theirs):
    # XLA may fuse a multiplication with an addition, which moves the last digit of a sum.
    np.testing.assert_allclose(ours, theirs, rtol=1e-11, atol=1e-7)


@pytest.mark.parametrize("farm", [*list(FARMS)[:2], pytest.param("everything", marks=slow)])
def test_other_blocks_give_the_same_lifetimes(farm):
    model = prepare(resolve(FARMS[farm]()))
    other_blocks = replace(model, plan=model.plan._replace(block=8))
    assert_same(outcomes(Runner(other_blocks)), outcomes(Runner(model)))


def test_a_lifetime_does_not_depend_on_those_run_with_it(model):
    runner, chosen = Runner(model), np.array([6, 1, 4])
    together = outcomes(runner)
    assert np.array_equal(outcomes(runner, chosen), together[chosen])
    assert len(np.unique(together, axis=0)) == LIFETIMES
    assert not np.array_equal(outcomes(runner, seed=6), together)


@largest_is_slow
def test_plain_jax_gives_the_same_lifetimes(model):
    with jax.enable_x64(True):
        plain = jax.jit(partial(simulate_lifetime, model.plan))
        theirs = [plain(model.tables, model.policy, squares_key(5), n) for n in np.arange(3)]
    rows = [np.hstack([np.ravel(leaf) for leaf in jax.tree.leaves(each)]) for each in theirs]
    assert_same(outcomes(Runner(model), range(3)), np.vstack(rows))


@pytest.mark.parametrize(
    "farm", [each if each in FARMS else pytest.param(each, marks=slow) for each in NAMED]
)
def test_the_optimiser_keeps_a_random_farms_lifetimes(farm):
    """The tests of agreement check their indices, and such kernels are not optimised."""
    assert_as_recorded(farm)


def test_no_large_array_is_copied_in_a_loop(model):
    assert lowered_lifetime(model, False).large_copies == []


@pytest.mark.skipif(sys.platform == "darwin", reason="Warp has no CUDA compiler on macOS")
@largest_is_slow
def test_a_batch_is_one_cuda_kernel(model):
    compiled = compile_model(model, 90)
    assert compiled.entry_points == 1
    assert compiled.stack_bytes < 16_384
