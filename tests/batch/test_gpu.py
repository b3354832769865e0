"""For the owner of a card: `pytest -m gpu`."""

import pandas as pd
import pytest

import mcmcs
from mcmcs._engine.devices import gpus

pytestmark = pytest.mark.gpu

SHORT = {"farm.years": 2}


@pytest.fixture(autouse=True)
def card():
    if not gpus():
        pytest.skip("needs an NVIDIA GPU")


def assert_same(found, expected):
    for name in ("lifetimes", "by_component", "by_month", "by_year"):
        pd.testing.assert_frame_equal(
            getattr(found, name), getattr(expected, name), rtol=1e-7, atol=1e-6
        )


@pytest.mark.parametrize("name", ["wilson-spares", "ding-opportunistic", "dinwoodie", "north-sea"])
def test_the_card_gives_the_lifetimes_of_the_cpu(name):
    farm = mcmcs.load(name, overrides=SHORT)
    on_card = mcmcs.simulate(farm, lifetimes=300, device="gpu")
    assert on_card.run["backend"] == "gpu"
    assert_same(on_card, mcmcs.simulate(farm, lifetimes=300, device="cpu"))


def test_a_run_from_the_cpu_goes_on_on_the_card(tmp_path, small_chunks):
    farm = mcmcs.load("wilson-spares", overrides=SHORT)
    mcmcs.simulate(farm, lifetimes=512, device="cpu", out=tmp_path)
    longer = mcmcs.simulate(farm, lifetimes=2000, device="gpu", out=tmp_path, overwrite=True)
    assert longer.run["resumed_lifetimes"] == 512
    assert_same(longer, mcmcs.simulate(farm, lifetimes=2000, device="cpu"))
