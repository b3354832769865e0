"""Rates that differ between years, and predictions of years that were held out."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import mcmcs
from bench.fit_coverage import trial
from mcmcs._errors import InputError
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._studies.fit.estimation.downtimes import downtime_factors
from mcmcs._studies.fit.estimation.odd_years import remark_on_years
from mcmcs._studies.fit.estimation.yearly_variation import _log_likelihood, sample_years
from tests.fitting.ageing_farms import Farm, months_of
from tests.fitting.farms import plain_log, quick_fit


@pytest.mark.parametrize(("found", "mean", "sd"), [(0, 3, 0.5), (12, 3, 1), (300, 400, 0.1)])
def test_the_likelihood_is_that_of_a_poisson_lognormal(found, mean, sd):
    def density(z):
        return stats.norm.pdf(z) * stats.poisson.pmf(found, mean * np.exp(sd * z - sd**2 / 2))

    ours, plain = (_log_likelihood(*map(np.array, (found, mean, each))) for each in (sd, 0))
    exact = np.log(integrate.quad(density, -8, 8)[0]) - stats.poisson.logpmf(found, mean)
    assert ours - plain == pytest.approx(exact, abs=0.02)


def test_years_that_are_alike_give_the_poisson_interval():
    rng = np.random.default_rng(0)
    drawn = sample_years(np.array([7.0, 13]), np.array([10.0, 10]), 4000, rng, given_cv=0)
    expected = stats.gamma(20, scale=1 / 20).ppf([0.05, 0.95])
    assert np.quantile(drawn.level, [0.05, 0.95]) == pytest.approx(expected, abs=0.01)


def test_the_variation_comes_back_from_many_years():
    rng = np.random.default_rng(0)
    found = rng.poisson(200 * rng.gamma(0.3**-2, 0.3**2, 100)).astype(float)
    drawn = sample_years(found, np.full(100, found.mean()), 4000, rng)
    assert drawn.cv.mean() == pytest.approx(0.3, abs=3 * 0.3 / 200**0.5)
    assert drawn.level.std() == pytest.approx(0.31 / 10, rel=0.2)


def test_the_doubt_about_a_downtime_is_its_standard_error():
    hours = np.random.default_rng(0).exponential(30, 400)
    failures = pd.DataFrame({"component": ["a"] * 399 + ["b"], "downtime_hours": hours})
    factors = downtime_factors(failures, ("a", "b"), 400, np.random.default_rng(1))
    assert factors.mean(axis=0) == pytest.approx(1)
    assert factors.std(axis=0) == pytest.approx([1 / 20, 1], rel=0.15)


def test_next_years_interval_holds_and_is_no_wider_than_need_be():
    farms = 80
    differing = pd.DataFrame([trial(30, 5, 0.3, seed, plain=False) for seed in range(farms)]).mean()
    error = 100 * (0.9 * 0.1 / farms) ** 0.5
    assert list(differing[["fit failures", "fit hours"]]) == pytest.approx(
        [90, 90], abs=2.5 * error
    )
    alike = pd.DataFrame([trial(30, 5, 0, seed) for seed in range(15)])
    assert (alike["fit failures width"] / alike["plain failures width"]).median() < 1.25


@pytest.mark.parametrize(
    ("failures", "words"),
    [
        ([140, 52, 47, 55, 49], "first year stands out"),
        ([50, 66, 84, 110, 140], "rises by 29%"),
        ([70, 41, 62, 38, 66], None),
        ([4, 1, 2], None),
    ],
)
def test_a_first_year_or_a_trend_that_stands_out_is_named(failures, words):
    years = pd.DataFrame({"year": range(2015, 2015 + len(failures)), "failures": failures})
    years = years.assign(site="", days=365, running_years=10, expected_failures=np.mean(failures))
    days = np.concatenate([365.25 * k + np.linspace(2, 363, n) for k, n in enumerate(failures)])
    stops = [(k % 10, day, day, "gearbox") for k, day in enumerate(days)]
    trend_in = partial(months_of(Farm(10, len(failures)), stops).trend, ["gearbox"])
    remark_on_years(years, trend_in, False, 0, remarks := Remarks())
    assert [words in text for text in remarks.warnings] == [True] * bool(words)


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    rng, events = np.random.default_rng(0), []
    for year, count in enumerate((30, 60, 20)):
        days = 365 * year + 1 + rng.choice(120, count, replace=False) * 3
        for number, day in enumerate(days):
            part = ("Yaw error", "Pitch error")[number % 2]
            events.append((number % 10, int(day), 3, float(rng.uniform(2, 40)), part))
    return plain_log(tmp_path_factory.mktemp("years") / "log.csv", events)


def test_a_held_out_year_is_predicted_as_the_scenario_of_the_earlier_years_has_it(log, tmp_path):
    period = {"events.first_day": "2019-01-01", "events.last_day": "2021-12-31", "farm.years": 1}
    result = mcmcs.fit(log, hold_out=True, overrides=period, out=tmp_path / "out")
    table = result.hold_out.set_index("year")
    assert table[["fitted_failures", "observed_failures"]].values.tolist() == [[30, 60], [90, 20]]

    earlier = mcmcs.fit(log, overrides=period | {"events.last_day": "2020-12-31"})
    lifetimes = mcmcs.simulate(earlier.scenario, lifetimes=4000).lifetimes
    simulated = 10 * lifetimes["failures_per_turbine_year"], 1 - lifetimes["availability_time"]
    row = table.loc[2021]
    failures = [row[key] for key in ("failures_p05", "predicted_failures", "failures_p95")]
    down = [
        1 - row[key] for key in ("availability_p95", "predicted_availability", "availability_p05")
    ]
    for values, predicted in zip(simulated, (failures, down), strict=True):
        expected = [values.quantile(0.05), values.mean(), values.quantile(0.95)]
        assert predicted == pytest.approx(expected, abs=0.2 * values.std())

    opened = mcmcs.open_result(tmp_path / "out")
    pd.testing.assert_frame_equal(opened.hold_out, result.hold_out)
    assert "held out" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_hold_out_needs_a_later_year(tmp_path):
    with pytest.raises(InputError, match="needs a calendar year to predict"):
        quick_fit(plain_log(tmp_path / "log.csv", [(1, 3, 0, 1, "Yaw")]), hold_out=True)
