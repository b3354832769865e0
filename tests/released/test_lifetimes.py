"""Scenarios give the lifetimes that earlier releases gave.

The record's random farms are in `tests/agreement/test_recorded.py`.
"""

from pathlib import Path

import pytest

import mcmcs
from tests.released.kept_lifetimes import BUNDLED, assert_as_recorded

THIRD_LIFETIME_OF_SEED_7 = {
    "availability_time": 0.9434423515981735,
    "failures_per_turbine_year": 8.276,
    "lost_mwh_per_turbine_year": 3575.3903040349287,
    "direct_cost_per_year": 50156107.345753424,
}


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_scenario_keeps_its_lifetimes(name):
    assert_as_recorded(name)


@pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning")
def test_version_1_of_north_sea_gives_what_commit_e46ac72_gave():
    result = mcmcs.simulate(Path(__file__).with_name("north-sea-v1.yaml"), lifetimes=3, seed=7)
    found = result.lifetimes[list(THIRD_LIFETIME_OF_SEED_7)].iloc[2]
    assert found.to_dict() == pytest.approx(THIRD_LIFETIME_OF_SEED_7, rel=1e-10)
