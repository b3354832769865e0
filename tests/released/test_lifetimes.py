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


@pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning")
def test_a_life_that_ends_on_the_day_of_its_preventive_job_fails_on_the_next():
    """As in commit 7857c99, whose figures these are. The day's failures go before such work."""
    gearbox = {"life": {"scale_days": 2, "shape": 1}, "downtime_hours": 3}
    farm = {
        "version": 2,
        "farm": {"turbines": 3, "years": 1},
        "turbine": {"rated_power_kw": 3000},
        "weather": {"synthetic_years": 1},
        "components": {"gearbox": gearbox | {"preventive": {"downtime_hours": 5}}},
        "maintenance": {"interval": {"days": 3}},
    }
    found = mcmcs.simulate(farm, lifetimes=2, seed=7).lifetimes["availability_time"]
    assert found.tolist() == pytest.approx([0.8940639269406393, 0.8927321156773211], rel=1e-12)
