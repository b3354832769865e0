"""The 90% intervals of trends and lives, on simulated logs. `pytest -m slow -s` prints them."""

from contextlib import suppress

import numpy as np
import pytest

from mcmcs._errors import InputError
from tests.fitting.ageing_farms import Farm, life_of, months_of, trending_stops, worn_stops

# The farm; and the rate a year, its slope, the years' variation and the seasons.
TRENDS = {
    "5 years that vary": (Farm(20, 5), (2, 0.1, 0.3, 0.5)),
    "5 years alike": (Farm(20, 5), (2, 0.1, 0, 0.5)),
    "3 years that vary": (Farm(20, 3), (2, 0.1, 0.3, 0.5)),
    "3 years alike": (Farm(20, 3), (2, 0.1, 0, 0.5)),
    "10 years that vary, no trend": (Farm(20, 10), (2, 0, 0.3, 0)),
    "10 years alike, falling": (Farm(20, 10), (2, -0.1, 0, 0)),
    "summer to winter, strong seasons": (Farm(20, 4.5, first_day=180), (2, 0, 0.2, 0.9)),
    "few failures": (Farm(10, 8), (0.3, 0.1, 0.3, 0.5)),
    "turbines that join": (Farm(20, 7, days_apart=60), (2, 0.15, 0.2, 0.5)),
}
# The farm; and the shape, the scale in days, whether all are original, and other stops a year.
LIVES = {
    "logged from new, most never fail": (Farm(80, 6), (2.5, 3000, False, 0)),
    "8 years unlogged": (Farm(50, 5, 8), (2.5, 2000, False, 0)),
    "4 years unlogged, none replaced": (Farm(60, 4, 4), (3, 3000, True, 0)),
    "shape below 1, turbines often down": (Farm(20, 4, 3), (0.7, 500, False, 6)),
    "a gap, and unlike ages": (Farm(30, 6, 5, 0, (700, 1200), 30), (2, 1000, False, 0)),
    "few failures": (Farm(15, 6, 3), (2, 1800, False, 0)),
}


def assert_covers(name, covered, most=0.95):
    """From 85 to 95%, to within two standard errors."""
    share, error = np.mean(covered), (0.9 * 0.1 / len(covered)) ** 0.5
    print(f"\n{name}: {share:.1%} ±{error:.1%} of {len(covered)}")
    assert 0.85 - 2 * error <= share <= most + 2 * error


def trends_cover(name, logs):
    farm, truth = TRENDS[name]
    covered = []
    for seed in range(logs):
        stops = trending_stops(farm, np.random.default_rng(seed), *truth)
        trend = months_of(farm, stops).trend(["yaw"])
        covered.append(trend.low <= truth[1] <= trend.high)
    return covered


def test_a_trend_is_covered_in_years_that_vary():
    assert_covers("trend", trends_cover("5 years that vary", 100))


@pytest.mark.slow
@pytest.mark.parametrize("name", TRENDS)
def test_trends_are_covered(name):
    # With one degree of freedom, the Poisson floor lifts the coverage of like years to 97.5%.
    most = 0.975 if name == "3 years alike" else 0.95
    assert_covers(f"trend, {name}", trends_cover(name, 500), most)


def fitted_lives(farm, truth, logs):
    """Of the logs that are not refused."""
    lives = []
    for seed in range(logs):
        with suppress(InputError):
            stops = worn_stops(farm, np.random.default_rng(seed), *truth)
            lives.append(life_of(farm, stops, is_original=truth[2]))
    return lives


@pytest.mark.slow
@pytest.mark.parametrize("name", LIVES)
def test_shapes_and_scales_are_covered(name):
    farm, truth = LIVES[name]
    lives, (shape, scale_days) = fitted_lives(farm, truth, 150), truth[:2]
    failures, median = np.median([(life.failures, life.shape) for life in lives], axis=0)
    label = f"{name} ({failures:.0f} failures, median shape {median:.2f})"
    assert_covers(f"shape, {label}", [x.shape_p05 <= shape <= x.shape_p95 for x in lives])
    assert_covers("scale", [x.scale_days_p05 <= scale_days <= x.scale_days_p95 for x in lives])
    assert len(lives) >= 120


@pytest.mark.slow
def test_a_short_log_of_an_old_farm_is_refused_rather_than_misread():
    lives = fitted_lives(Farm(60, 2, 15), (2.5, 3000, False, 0), 60)
    wrong = sum(not life.shape_p05 <= 2.5 <= life.shape_p95 for life in lives)
    print(f"\n{len(lives)} of 60 are fitted, and {wrong} of those miss the shape")
    assert wrong <= 6
