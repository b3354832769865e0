"""Trends with age and Weibull lives: their estimates, and the scenarios that they give."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import mcmcs
from mcmcs._calendar import Horizon
from mcmcs._engine import hazard_tables
from mcmcs._errors import InputError
from mcmcs._inputs.rate_draws import read_rate_draws
from mcmcs._studies.fit.estimation.renewal import ages_at_end, log_likelihood
from mcmcs._studies.fit.estimation.spells import Spells
from mcmcs._system.rates import factors_by_year
from tests.fitting.ageing_farms import (
    Farm,
    life_of,
    log_of,
    months_of,
    small_base,
    trending_stops,
    worn_stops,
)
from tests.fitting.farms import mast, quick_fit, said
from tests.shared_data import real_file

FARM = Farm(turbines=20, log_years=6, age_years=3)


def spell(stretches, fails):
    starts, ends = np.array(stretches, float).T[:, None]
    return Spells(
        np.zeros(1), np.array([fails]), starts, ends, np.ones_like(ends), starts[0, 0] > 0
    )


@pytest.mark.parametrize(
    ("shape", "stretches"),
    [
        (3, [(150, 190)]),
        (0.6, [(300, 400)]),
        (2, [(5000, 5080)]),
        (2.5, [(0, 40), (130, 170)]),
        (1.5, [(120, 150), (200, 210), (400, 450)]),
    ],
)
def test_unseen_replacements_have_the_chances_of_a_renewal_process(shape, stretches):
    paths, rng = 40_000, np.random.default_rng(0)
    end = stretches[-1][1]
    renewed = np.cumsum(100 * rng.weibull(shape, (paths, 30 + end // 70)), axis=1)
    seen = sum(((renewed >= a) & (renewed < b)).any(axis=1) for a, b in stretches) > 0
    ages = end - np.where(renewed < end, renewed, 0).max(axis=1)[~seen]
    share, hazards = 1 - seen.mean(), shape / 100 * (ages / 100) ** (shape - 1)
    error = 4 * (share * (1 - share) / paths) ** 0.5

    survives, fails = (np.exp(log_likelihood([spell(stretches, x)], shape, 100)) for x in (0, 1))
    assert survives == pytest.approx(share, abs=error)
    assert fails / survives == pytest.approx(hazards.mean(), abs=4 * stats.sem(hazards))
    days, log_chances = ages_at_end(spell(stretches, False), shape, 100)
    mean_age = np.average(days, weights=np.exp(log_chances))
    assert mean_age == pytest.approx(ages.mean(), abs=4 * stats.sem(ages))


def test_a_log_from_new_gives_the_usual_censored_estimate():
    farm, failed = Farm(20, 4), np.linspace(300, 1400, 12)
    life = life_of(farm, [(k, day, day, "gearbox") for k, day in enumerate(failed)])
    survived = np.r_[farm.end_day - failed, [farm.end_day] * 8]
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(failed, right=survived), floc=0)
    assert (life.shape, life.scale_days) == pytest.approx((shape, scale), rel=2e-3)
    assert [life.ages_days[k] for k in range(20)] == pytest.approx(survived)


def test_the_years_before_the_log_are_not_taken_for_survival():
    farm = Farm(150, 4, 8)
    stops = worn_stops(farm, np.random.default_rng(0), 2.5, 1500)
    life, as_original = life_of(farm, stops), life_of(farm, stops, is_original=True)
    error = (life.shape_p95 - life.shape_p05) / 3.29
    assert life.shape == pytest.approx(2.5, abs=3 * error)
    assert as_original.shape_p95 < 2.5


def test_seasons_make_no_trend_in_a_log_from_summer_to_winter():
    farm = Farm(5, 3.5, first_day=181)
    winters = [365.25 * year + day for year in (1, 2, 3) for day in (5, 15, 40)]
    stops = [(turbine, day, day, "yaw") for turbine in range(5) for day in winters]
    assert months_of(farm, stops).trend(["yaw"]).slope == pytest.approx(0, abs=0.01)


def test_windier_years_make_no_trend(tmp_path):
    farm, days = Farm(4, 3), np.arange(1096)
    is_windy = days % 6 <= days // 366 * 2
    stops = [(day // 6 % 4, day + 0.5, day + 0.6, "yaw") for day in days[is_windy]]
    log, wind = log_of(tmp_path / "log.csv", stops), mast(tmp_path / "m.csv", 6 + 6 * is_windy)
    with_wind, without = (quick_fit(log, w, overrides=farm.keys).trends for w in (wind, None))
    assert abs(with_wind.loc["yaw", "change_per_year"]) < 0.02
    assert without.loc["yaw", "change_per_year"] > 0.5


@pytest.fixture(scope="module")
def stops():
    rng = np.random.default_rng(0)
    return [
        *worn_stops(FARM, rng, 3, 1200),
        *trending_stops(FARM, rng, 0.5, 0.25, component="yaw"),
        *trending_stops(FARM, rng, 0.5, 0, component="pitch"),
        (0, 50, 51, "tower"),
    ]


@pytest.fixture(scope="module")
def log(stops, tmp_path_factory):
    return log_of(tmp_path_factory.mktemp("ageing") / "log.csv", stops)


@pytest.fixture(scope="module")
def plain(log):
    return mcmcs.fit(log, overrides=FARM.keys)


@pytest.fixture(scope="module")
def aged(log):
    return mcmcs.fit(log, trend=True, lives="Gearbox", overrides=FARM.keys)


def test_a_trend_is_always_tested_but_written_only_on_request(plain):
    yaw = plain.trends.loc["yaw"]
    assert yaw["p_value"] < 0.01 and yaw["change_p05"] < yaw["change_per_year"] < yaw["change_p95"]
    assert plain.trends.loc["tower"].drop("failures").isna().all()
    assert "Write the trend with --trend" in said(plain)
    assert not any(each.rate_factor_from_year for each in plain.scenario.components.values())
    assert plain.lives.empty and plain.open_stops.empty and plain.scenario.start is None


def test_the_written_trend_keeps_the_logged_rate_and_stops_soon_after_the_log(aged):
    steps = aged.scenario.components["yaw"].rate_factor_from_year
    factors = factors_by_year(Horizon(12 * 20), steps)
    assert factors[3:9].mean() == pytest.approx(1, abs=0.03)
    assert factors[10] / factors[2] == pytest.approx(
        (1 + aged.trends.loc["yaw", "change_per_year"]) ** 7.5, rel=0.03
    )
    assert max(steps) == 12 and "followed up to 10.9 years" in said(aged)
    written = aged.trends["written_change_per_year"]
    assert written["pitch"] == written["tower"] != written["yaw"]
    assert "has a trend" not in said(aged)
    years_of_hazard = 400 * aged.scenario.weather.synthetic_years
    assert len(steps) * years_of_hazard <= hazard_tables._MAX_YEARS_OF_HAZARD


@pytest.mark.slow
def test_a_scenario_with_a_trend_and_a_life_runs(aged):
    failures = mcmcs.simulate(aged.scenario, lifetimes=400).by_component[
        "failures_per_turbine_year"
    ]
    assert failures["yaw"] > 1.5 * aged.rates.loc["yaw", "rate_per_year"]


def test_a_written_trend_is_not_also_yearly_variation(plain, aged):
    assert aged._facts["yearly_rate_cv"]["mean"] < plain._facts["yearly_rate_cv"]["mean"] / 2


def test_a_life_takes_the_place_of_the_rate_and_its_draws(aged, stops):
    gearbox, life = aged.scenario.components["gearbox"], aged.lives.loc["gearbox"]
    assert gearbox.rate_per_year is None and not gearbox.rate_factor_from_year
    assert gearbox.life.shape == pytest.approx(life["shape"], rel=1e-3)
    assert read_rate_draws(aged.scenario.rate_draws).components == ("pitch", "tower", "yaw")
    # The tests of coverage skip the reading of files, which makes no difference.
    assert list(life) == pytest.approx(life_of(FARM, stops)[:7], rel=0.03)


def test_a_bases_life_is_fitted_and_keeps_its_preventive_work(log):
    gearbox = {"life": {"scale_days": 9000, "shape": 1.2}, "preventive": {"downtime_hours": 5}}
    base = small_base(20, components={"gearbox": gearbox | {"downtime_hours": 1}})
    keys = FARM.keys | {"components.gearbox.life.shape": 4}
    result = quick_fit(log, base=base, lives=["gearbox"], trend=True, start=True, overrides=keys)
    fitted = result.scenario.components["gearbox"]
    assert fitted.preventive and fitted.life.shape == 4 and fitted.life.scale_days < 2000
    # The farm is 9 years old, and the trend is written from the year in which the run starts.
    assert min(result.scenario.components["yaw"].rate_factor_from_year) == 10
    # Simulated as written, the yaw would fail three times as often as it did in the log.
    table = result.comparison.loc[["gearbox", "yaw"]]
    assert list(table["simulated_failures"]) == pytest.approx(table["observed_failures"], rel=0.02)


def test_turbines_have_their_own_dates_and_no_life_before_them(log, plain):
    dates = {"others": "2016-01-02", "WTG 2": "2021-01-01"}
    result = quick_fit(log, overrides=FARM.keys | {"events.commissioned": dates})
    assert plain._facts["turbine_years"] - result._facts["turbine_years"] == pytest.approx(
        731 / 365
    )
    assert result.failures.query("turbine == 'T02'")["start"].min() > pd.Timestamp("2021")


@pytest.mark.parametrize(
    ("options", "keys", "words"),
    [
        ({"trend": True}, {"events.commissioned": None}, "--trend needs the turbines' age"),
        ({"lives": "gearbox"}, {"events.commissioned": None}, "--life needs the turbines' age"),
        ({"lives": "blade"}, {}, "no failure of it, but of gearbox"),
        ({"lives": "tower"}, {}, "has 1 failure, and a life needs at least 10"),
        ({"trend": True}, {"events.last_day": "2020-12-31"}, "the logs cannot tell one"),
        ({}, {"events.commissioned": 2016}, "should be a date"),
        ({}, {"events.commissioned": "2030-01-01"}, "is after the logs"),
        ({}, {"events.commissioned": {"T01": "2016-01-01"}}, "has no date for T02"),
        ({}, {"events.commissioned": {"X9": "2016-01-01"}}, "no turbine or site 'X9'"),
        ({"start": True}, {"start.date": "2022-01-01"}, "use --set events.last_day"),
    ],
)
def test_what_cannot_be_told_is_refused(log, options, keys, words):
    with pytest.raises(InputError, match=words):
        quick_fit(log, overrides=FARM.keys | keys, **options)


def test_a_shape_beyond_the_scenarios_limits_is_refused():
    yearly = [(k, 365 * n + k, 365 * n + k, "gearbox") for k in range(5) for n in (1, 2, 3)]
    with pytest.raises(InputError, match="almost one age, as planned work does"):
        life_of(Farm(5, 3.5), yearly)


def test_a_life_that_another_could_mimic_is_refused():
    farm = Farm(60, 3, 10)  # the failures come in waves, and the log cannot tell which wave it saw
    with pytest.raises(InputError, match="too few failures are of units of a known age"):
        life_of(farm, worn_stops(farm, np.random.default_rng(1), 8, 1500))


def test_kelmarsh_has_no_trend_over_its_six_years():
    period = {"events.first_day": "2016-01-01", "events.last_day": "2021-12-31"}
    result = quick_fit(real_file("logs/kelmarsh_long_stops.csv"), overrides=period)
    assert result.trends.loc["(all)", "p_value"] > 0.05
