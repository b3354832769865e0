"""Rates that change with the farm's age, in both time loops and for Weibull lives."""

import numpy as np
import pandas as pd
import pytest

import mcmcs
from mcmcs._inputs.rate_draws import RateDraws, write_rate_draws
from mcmcs._system import resolve
from tests import reference
from tests.agreement.compare import assert_mean, disagreements

TURBINES, STEPS = 20, {1: 2, 3: 1, 4: 0, 5: 1.5}
FACTORS = np.array([2, 2, 1, 0, 1.5, 1.5])
LOOPS = pytest.mark.parametrize("crews", [None, {"count": 1}], ids=["by event", "by day"])


def farm(crews=None, steps=None, years=6, **components):
    return {
        "version": 2,
        "farm": {"turbines": TURBINES, "years": years, "rate_factor_from_year": steps or {}},
        "turbine": {"rated_power_kw": 1000},
        "weather": {"synthetic_years": 1},
        "components": {name: {"downtime_hours": 0} | each for name, each in components.items()},
        "crews": crews,
    }


def assert_failures_by_year(scenario, expected):
    by_year = mcmcs.simulate(scenario, lifetimes=2000, seed=3).by_year
    means, errors = (by_year[f"failures{end}"] / TURBINES for end in ("", "_stderr"))
    assert (errors <= 0.01 * means).all()
    assert (abs(means - expected) <= 4 * errors).all()


@LOOPS
def test_a_components_factor_and_the_farms_multiply(crews):
    pitch, yaw = {"rate_per_year": 1, "rate_factor_from_year": STEPS}, {"rate_per_year": 0.5}
    scenario = farm(crews, {6: 3}, pitch=pitch, yaw=yaw)
    assert_failures_by_year(scenario, (FACTORS + 0.5) * [1, 1, 1, 1, 1, 3])


def test_a_life_of_shape_1_fails_as_a_rate_does():
    life = {"life": {"scale_days": 365, "shape": 1}, "rate_factor_from_year": STEPS}
    assert_failures_by_year(farm({"count": 1}, bearing=life), FACTORS)


@pytest.mark.parametrize("steps", [{1: 3}, {1: 0, 2: 3}])
def test_the_factor_multiplies_a_weibull_hazard_and_the_part_ages_meanwhile(steps):
    """No part is replaced in the two years, so those that fail are 1 − exp(−H)."""
    life = {"life": {"scale_days": 1460, "shape": 2}, "downtime_hours": 20_000}
    scenario = farm({"count": 1}, steps, years=2, bearing=life)
    failed = 2 * mcmcs.simulate(scenario, lifetimes=2000).lifetimes["failures_per_turbine_year"]
    hazard = steps[1] * (1 / 4) ** 2 + 3 * ((2 / 4) ** 2 - (1 / 4) ** 2)
    assert_mean(failed, 1 - np.exp(-hazard), precision=0.01)


@LOOPS
def test_the_years_before_a_change_keep_their_failures(crews):
    plain, aged = (
        mcmcs.simulate(farm(crews, steps, pitch={"rate_per_year": 1}), lifetimes=50).by_year[
            "failures"
        ]
        for steps in ({}, {4: 2})
    )
    assert list(aged.iloc[:3]) == list(plain.iloc[:3])
    assert (aged.iloc[3:] > 1.5 * plain.iloc[3:]).all()


def with_draws(tmp_path, scenario, rates):
    draws = RateDraws(("pitch",), np.zeros(1), np.reshape(rates, (-1, 1, 1)))
    write_rate_draws(tmp_path / "draws.parquet", draws)
    return mcmcs.load(scenario, overrides={"rate_draws": tmp_path / "draws.parquet"})


def test_each_rate_draw_is_multiplied(tmp_path):
    scenario = with_draws(tmp_path, farm(steps=STEPS, pitch={"rate_per_year": 2}), [1.0, 3.0])
    failures = mcmcs.simulate(scenario, lifetimes=1000).lifetimes["failures_per_turbine_year"]
    for draw, rate in enumerate((1, 3)):
        assert_mean(failures[draw::2], rate * FACTORS.mean(), precision=0.01)


def test_more_tables_than_memory_allows_are_refused(tmp_path):
    ramp = {year: 1 + year / 10 for year in range(1, 7)}
    scenario = farm(steps=ramp, pitch={"rate_per_year": 1}) | {"weather": {"synthetic_years": 30}}
    with pytest.raises(mcmcs.InputError, match=r"6 different sets of rates.* the limit is 3"):
        mcmcs.simulate(with_draws(tmp_path, scenario, np.ones(1000)), lifetimes=1)


@pytest.mark.slow
def test_a_farm_with_crews_spares_lives_and_an_asset_agrees_with_the_reference():
    work = {"downtime_hours": None, "work": {"hours": 20}, "part_cost": 1000}
    scenario = farm(
        *({"count": 1}, {3: 1.5}, 3),
        pitch=work | {"rate_per_year": 1, "rate_factor_from_year": {1: 2, 2: 0.5}},
        bearing=work | {"life": {"scale_days": 700, "shape": 2}, "rate_factor_from_year": {2: 3}},
    )
    cable = {"rate_per_year": 1, "downtime_hours": 100, "rate_factor_from_year": {2: 4}}
    scenario["farm"]["turbines"] = 5
    scenario["assets"] = {"export": {"components": {"cable": cable}}}
    scenario["spares"] = {"max_stock_beta": 2, "lead_time_days": 40}
    scenario = mcmcs.load(scenario)
    ours = mcmcs.simulate(scenario, lifetimes=2000, seed=1).lifetimes
    assert disagreements(ours, pd.DataFrame(reference.simulate(scenario, 60, seed=1))) == []


def test_stock_by_beta_follows_the_mean_factor():
    scenario = farm(steps=STEPS, pitch={"rate_per_year": 9, "part_cost": 1})
    scenario["spares"] = {"max_stock_beta": 1, "beta_basis": "constant", "lead_time_days": 1}
    assert (resolve(mcmcs.load(scenario)).stock_levels[0, 0] == 20).all()  # 20 × 9 × 8/6 / 12


@pytest.mark.parametrize(
    ("steps", "said"),
    [({7: 2}, "farm.rate_factor_from_year.7: no effect"), ({6: 100}, "it is saturated")],
)
def test_a_factor_that_cannot_work_in_full_is_warned_of(steps, said):
    result = mcmcs.simulate(farm(steps=steps, pitch={"rate_per_year": 5}), lifetimes=2)
    assert any(said in warning for warning in result.warnings)
