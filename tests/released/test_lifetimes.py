"""Version 1 scenarios give the lifetimes that commit e46ac72 gave."""

from pathlib import Path

import pytest

import mcmcs

METRICS = [
    "availability_time",
    "failures_per_turbine_year",
    "lost_mwh_per_turbine_year",
    "direct_cost_per_year",
]
HERE = Path(__file__).parent
THIRD_LIFETIME_OF_SEED_7 = {
    "wilson-spares": [0.992383904109589, 1.886, 104.07391321448473, 7861275.56],
    "ding-batch": [0.9898142465753424, 0.1394, 59.48480297423608, 1013640.0],
    "ding-opportunistic": [1.0, 0.1634, 0.0, 2729217.7],
    HERE / "north-sea-v1.yaml": [0.9434423515981735, 8.276, 3575.3903040349287, 50156107.345753424],
}


@pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning")
@pytest.mark.parametrize("scenario", THIRD_LIFETIME_OF_SEED_7, ids=lambda each: Path(each).stem)
def test_a_lifetime_is_the_same_to_rounding(scenario):
    found = mcmcs.simulate(scenario, lifetimes=3, seed=7).lifetimes[METRICS].iloc[2]
    assert found.tolist() == pytest.approx(THIRD_LIFETIME_OF_SEED_7[scenario], rel=1e-10)
