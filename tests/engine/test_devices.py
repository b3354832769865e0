"""The GPU's path, with JAX's CPU device standing in for a card."""

import jax
import numpy as np
import pandas as pd
import pytest

import mcmcs
from mcmcs._engine import devices, launchers
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from tests.batch.farms import SMALL_FARM, SPARES

TABLES = ("lifetimes", "by_month", "by_year", "by_component")


@pytest.fixture
def cards(monkeypatch):
    """Two cards of 12 threads each. Gives the sizes of their launches, and a hook on each."""
    monkeypatch.setattr(devices, "gpus", lambda: jax.local_devices(backend="cpu")[:1] * 2)
    monkeypatch.setattr(devices, "_faults", {})
    monkeypatch.setattr(launchers, "resident_threads", lambda device: 12)
    jitted = launchers._jitted

    class Cards:
        def __init__(self):
            self.sizes, self.change = [], lambda outcome, size: outcome

    def watched(*settings):
        def launch(*arguments):
            outcome = cards.change(jitted(*settings)(*arguments), len(arguments[-1]))
            cards.sizes.append(len(arguments[-1]))
            return outcome

        return launch

    cards = Cards()
    monkeypatch.setattr(launchers, "_jitted", watched)
    return cards


def assert_same_as_cpu(result, scenario=SMALL_FARM):
    on_cpu = mcmcs.simulate(scenario, lifetimes=len(result.lifetimes), device="cpu")
    assert (result.run["backend"], on_cpu.run["backend"]) == ("gpu", "cpu")
    for table in TABLES:
        pd.testing.assert_frame_equal(getattr(result, table), getattr(on_cpu, table), rtol=1e-9)


def test_cards_share_a_run_without_padding_and_give_the_same_tables(cards):
    result = mcmcs.simulate(SMALL_FARM, lifetimes=50)
    assert result.run["devices"] == 2
    assert cards.sizes == [4, 25, 25]
    assert_same_as_cpu(result)


def test_a_card_that_is_short_of_memory_gets_smaller_launches(cards):
    def exhaust(outcome, size):
        if size > 4:
            raise jax.errors.JaxRuntimeError("RESOURCE_EXHAUSTED: Out of memory")
        return outcome

    cards.change = exhaust
    assert_same_as_cpu(mcmcs.simulate(SMALL_FARM, lifetimes=32, device="gpu"))
    assert cards.sizes == [4] * 9


def disagree(outcome, size):
    return outcome._replace(totals=outcome.totals | {"failures": outcome.totals["failures"] + 1})


def fail(outcome, size):
    raise RuntimeError("CUDA_ERROR_NO_BINARY_FOR_GPU")


@pytest.mark.parametrize(("change", "reason"), [(disagree, "failures"), (fail, "NO_BINARY")])
def test_a_faulty_card_is_passed_over_or_refused(cards, change, reason):
    cards.change = change
    with pytest.warns(mcmcs.ResultWarning, match=f"The CPU did the work.*{reason}"):
        assert mcmcs.simulate(SMALL_FARM, lifetimes=8).run["backend"] == "cpu"
    with pytest.raises(mcmcs.InputError, match=f"device gpu.*{reason}"):
        mcmcs.simulate(SMALL_FARM, lifetimes=8, device="gpu")


def test_each_lifetime_on_a_card_may_have_its_own_policy(cards):
    model = prepare(mcmcs.load(SMALL_FARM | {"spares": SPARES}))
    levels = np.arange(8)[:, None, None] * np.minimum(model.policy.max_stock, 1)

    def stockouts(device):
        runner = Runner(model, device=device, policy_per_lifetime=True)
        policies, same = model.policy._replace(max_stock=levels), np.zeros(8, int)
        batches = runner.map(lambda sums, _: sums.totals["stockouts"].sum(1), 1, same, policies)
        return np.concatenate(list(batches)).tolist()

    found = stockouts("gpu")
    assert found == stockouts("cpu")
    assert found[0] > found[-1]


def test_asking_for_a_gpu_that_is_not_there_is_refused(monkeypatch):
    monkeypatch.setattr(devices, "gpus", list)
    with pytest.raises(mcmcs.InputError, match="device gpu"):
        mcmcs.simulate(SMALL_FARM, lifetimes=2, device="gpu")
