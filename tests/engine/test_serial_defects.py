"""Serial defects and retrofits, against closed forms."""

import numpy as np
import pytest

import mcmcs
from tests.agreement.compare import assert_mean
from tests.engine.test_start import FLAT

TURBINES, YEARS = 50, 10
DEFECT = {"chance": 0.5, "share": 0.4, "years": [3, 6], "maker_warranty_years": 1}
NEVER_OPENS = {"downtime_hours": 0, "cost": 1000, "start_year": 99}


def run(defect=None, retrofit=None, lifetimes=2000, **changes):
    defect = DEFECT | {"retrofit": NEVER_OPENS | (retrofit or {})} | (defect or {})
    bearing = {"rate_per_year": 0, "downtime_hours": 0, "repair_cost": 500_000}
    scenario = FLAT | {
        "farm": {"turbines": TURBINES, "years": YEARS},
        "components": {"bearing": bearing | {"serial_defect": defect}},
    }
    return mcmcs.simulate(mcmcs.load(scenario, overrides=changes), lifetimes=lifetimes)


def total(result, name="serial_failures"):
    return (YEARS * result.lifetimes[f"{name}_per_year"]).round(6)


def assert_by_year(result, expected):
    means, errors = result.by_year["failures"], result.by_year["failures_stderr"]
    assert (abs(means - expected) <= 4 * errors).all()
    assert errors.max() < 0.1


def test_half_of_the_lifetimes_have_it_and_each_turbine_fails_once():
    result = run()
    assert_by_year(result, [0, 0, 2.5, 2.5, 2.5, 2.5, 0, 0, 0, 0])
    failures = total(result)
    assert_mean(failures == 0, 0.5, precision=0.03)
    assert_mean(failures[failures > 0], 20, precision=0.01)
    assert failures[failures > 0].var() == pytest.approx(TURBINES * 0.4 * 0.6, rel=0.2)
    assert (total(run({"chance": 1, "share": 1})) == TURBINES).all()


def test_any_replacement_cures_it():
    result = run({"chance": 1}, **{"components.bearing.rate_per_year": 0.2})
    survives = (np.exp(-0.2 * 2) - np.exp(-0.2 * 6)) / (0.2 * 4)
    assert_mean(total(result), 20 * survives, precision=0.01)


def test_a_turbine_that_is_stopped_fails_from_it_later():
    pitch = {"rate_per_year": 3, "downtime_hours": 2000}
    result = run({"chance": 1, "share": 1}, lifetimes=20, **{"components.pitch": pitch})
    assert (total(result) == TURBINES).all()


def test_a_running_farm_has_only_the_failures_that_are_still_to_come():
    result = run({"chance": 1}, start={"date": "2026-10-15", "year_of_life": 5})
    assert_by_year(result, [5, 5, *[0] * 8])


def test_a_dated_retrofit_goes_ahead_without_a_defect_and_ends_the_failures():
    result = run(retrofit={"start_year": 5})
    assert_by_year(result, [0, 0, 2.5, 2.5, *[0] * 6])
    assert (total(result) + total(result, "retrofits") == TURBINES).all()
    assert (total(result, "cost_planned") == 1000 * total(result, "retrofits")).all()


def test_a_retrofit_after_failures_opens_only_where_they_come():
    result = run(retrofit={"start_year": None, "after_failures": 3})
    outcomes = set(zip(total(result), total(result, "retrofits"), strict=True))
    assert outcomes - {(4, 46), (5, 45)} == {(0, 0), (3, 47)}  # a few more may come on that day
    late = run({"chance": 1}, {"start_year": None, "after_failures": 3, "lead_time_days": 365})
    assert_mean(total(late), 3 + 17 / 4 * 21 / 18, precision=0.01)


def test_the_maker_refunds_what_opens_within_its_warranty():
    result = run({"chance": 1, "maker_warranty_years": 4}, {"start_year": 4})
    assert (total(result, "cash") == 0).all()
    assert total(result, "cost_maker_refunds").max() <= -50_000
    later = run({"chance": 1, "maker_warranty_years": 4}, {"start_year": 6})
    assert_mean(total(later, "cash"), 5 * 500_000 + 35 * 1000, precision=0.02)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"years": [6, 3]}, "the first and then the last"),
        ({"retrofit": {"downtime_hours": 1}}, "say when it opens"),
        ({"retrofit": {"downtime_hours": 1, "start_date": "2027-05-01"}}, "needs start.date"),
    ],
)
def test_a_defect_that_makes_no_sense_is_refused(changes, said):
    with pytest.raises(mcmcs.InputError, match=said):
        run(changes)


@pytest.mark.parametrize(
    ("year", "said"), [(7, "years: no effect: they are over"), (3, "should have opened before")]
)
def test_what_lies_before_the_start_is_warned_of(year, said):
    start = {"date": "2026-10-01", "year_of_life": year}
    result = run(retrofit={"start_year": 2}, lifetimes=2, start=start)
    assert any(said in text for text in result.warnings)
