"""Percentiles of single years."""

import numpy as np
import pytest
from scipy import stats

import mcmcs
from tests.batch.farms import SMALL_FARM

RATE, TURBINES, PRICE = 4, 10, 1000
# Stops are so short that a year's cost is the price times a Poisson count.
COUNTING = mcmcs.load(
    SMALL_FARM,
    overrides={
        "components.gearbox": {"rate_per_year": RATE, "downtime_hours": 1, "part_cost": PRICE},
        "components.pitch.rate_per_year": 0,
        "economics.price_per_mwh": 0,
    },
)
COUNT = stats.poisson(RATE * TURBINES)
pytestmark = pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning")


def test_a_years_percentiles_are_those_of_a_poisson_count():
    result = mcmcs.simulate(COUNTING, lifetimes=6000, seed=1)
    for percent in (10, 50, 90):
        count = COUNT.ppf(percent / 100)
        # A percentile's standard error is 0.14 failures, but a count moves in whole steps.
        assert list(result.by_year[f"cost_p{percent}"] / PRICE) == pytest.approx([count] * 2, abs=1)
        assert result.single_years.loc["cost", f"p{percent}"] / PRICE == pytest.approx(count, abs=1)
        hours = (1 - result.by_year[f"availability_time_p{100 - percent}"]) * TURBINES * 8760
        assert list(hours) == pytest.approx([count] * 2, abs=1.01)
    worse_of_two = COUNT.ppf(0.5**0.5)
    assert result.single_years.loc["cost", "worst_p50"] / PRICE == pytest.approx(
        worse_of_two, abs=1
    )
    energy = result.single_years.loc["energy_mwh"]
    assert energy["p10"] < energy["worst_p50"] < energy["p50"] < energy["p90"]


def test_only_the_first_lifetimes_keep_their_years(monkeypatch):
    monkeypatch.setattr("mcmcs._engine.tally.LIFETIMES_WITH_SERIES", 100)
    few, many = (mcmcs.simulate(COUNTING, lifetimes=count).by_year for count in (100, 3000))
    np.testing.assert_array_equal(few.filter(like="_p"), many.filter(like="_p"))
    assert few.filter(like="_p").shape == (2, 9) and not few["cost"].equals(many["cost"])


def test_the_years_by_component_add_up_both_ways(tmp_path):
    changes = {"economics.fixed_cost_per_year": 5000, "economics.cost_escalation_per_year": 0.1}
    farm = mcmcs.load(SMALL_FARM, overrides=changes)
    plain = mcmcs.simulate(farm, lifetimes=200)
    result = mcmcs.simulate(farm, lifetimes=200, years_by_component=True, out=tmp_path)
    split = mcmcs.open_result(tmp_path).by_year_and_component
    assert plain.by_year_and_component.empty and result.lifetimes.equals(plain.lifetimes)
    for column in ("failures", "lost_mwh", "direct_cost", "cost"):
        np.testing.assert_allclose(split[column].groupby("year").sum(), plain.by_year[column])
    means = split.groupby("component", sort=False).mean()
    hours = "downtime_hours_per_turbine_year"
    for column, whole in {"cost": "cost_per_year", hours: hours}.items():
        np.testing.assert_allclose(means[column], plain.by_component[whole])
    assert split.loc[(2, "(farm)"), "cost"] == pytest.approx(5500)
    assert result.to_dict()["by_year_and_component"]["2"]["(farm)"]["cost"] == pytest.approx(5500)
    assert "Each year by component" in (tmp_path / "report.html").read_text(encoding="utf-8")
