"""Defects, inspections and monitors, against closed forms of the delay-time model."""

import numpy as np
import pandas as pd
import pytest

import mcmcs
from mcmcs._engine import defect_tables
from tests.agreement.compare import assert_mean
from tests.checks.farms import assert_names
from tests.checks.words import exploits_in
from tests.engine.test_start import FLAT

TURBINES, YEARS, RATE, WARNING_DAYS = 200, 30, 0.02, 100
DEFECTS = TURBINES * RATE
GEARBOX = {
    "rate_per_year": RATE,
    "downtime_hours": 0,
    "repair_cost": 200_000,
    "defect": {"warning_days": {"distribution": "exponential", "mean": WARNING_DAYS}},
    "preventive": {"downtime_hours": 0, "cost": 40_000},
}
FARM = FLAT | {"farm": {"turbines": TURBINES, "years": YEARS}, "components": {"gearbox": GEARBOX}}
DEFECT, WORK = "components.gearbox.defect", "components.gearbox.preventive"
MONITOR = f"{DEFECT}.monitoring"
NO_STOCK = {"spares": {"max_stock": 0, "lead_time_days": 60}}


def inspection(months, chance, cost=300):
    service = {"every_months": months, "downtime_hours": 0, "cost": cost}
    return {"services.look": service | {"finds": {"gearbox": chance}}}


def run(changes, lifetimes=200):
    lives = mcmcs.simulate(mcmcs.load(FARM, overrides=changes), lifetimes=lifetimes).lifetimes
    return lives.assign(failures_per_year=TURBINES * lives["failures_per_turbine_year"])


def share_that_fails(months, chance):
    """A defect begins anywhere in an interval, and has to outlast each look that misses it."""
    interval = months * 365 / 12 / WARNING_DAYS
    lasts = np.exp(-interval)
    return 1 - (1 - lasts) / interval * chance / (1 - (1 - chance) * lasts)


@pytest.mark.parametrize(("months", "chance", "share"), [(2, 0.6, 1), (6, 1, 1), (3, 0.9, 0.5)])
def test_inspections_prevent_what_the_delay_time_formula_says(months, chance, share):
    lives = run(inspection(months, chance) | {f"{DEFECT}.share": share})
    prevented = DEFECTS * share * (1 - share_that_fails(months, chance))
    assert_mean(lives["failures_prevented_per_year"], prevented, precision=0.02)
    assert_mean(lives["failures_per_year"], DEFECTS - prevented, precision=0.02)
    planned = TURBINES * 300 * 12 / months + 40_000 * lives["failures_prevented_per_year"]
    np.testing.assert_allclose(lives["cost_planned_per_year"], planned, rtol=1e-5)


def test_an_exponential_warning_has_its_whole_mean_left_when_it_is_found():
    result = mcmcs.simulate(mcmcs.load(FARM, overrides=inspection(2, 0.6)), lifetimes=200)
    mean, stderr = result.by_component.loc[
        "gearbox", ["mean_warning_days", "mean_warning_days_stderr"]
    ]
    assert abs(mean - WARNING_DAYS) < 4 * stderr < 0.1 * WARNING_DAYS


@pytest.mark.parametrize(
    ("changes", "days_needed"),
    [
        ({}, 60),
        ({f"{MONITOR}.delay_days": 20}, 80),
        ({f"{DEFECT}.output_lost": 0.3, f"{DEFECT}.growth_factor": 0.25}, 15),
        ({f"{DEFECT}.output_lost": 1}, 0),
        ({f"{WORK}.takes_part": False}, 0),
    ],
)
def test_work_races_the_failure_through_the_store(changes, days_needed):
    lives = run(NO_STOCK | {MONITOR: {"detects": 0.8}} | changes)
    prevented = DEFECTS * 0.8 * np.exp(-days_needed / WARNING_DAYS)
    assert_mean(lives["failures_prevented_per_year"], prevented, precision=0.02)
    assert_mean(lives["failures_per_year"], DEFECTS - prevented, precision=0.02)


def test_a_lost_race_keeps_the_order_that_the_warning_placed():
    lives = run(NO_STOCK | {MONITOR: {"detects": 0.8}})
    lost = 1 - np.exp(-60 / WARNING_DAYS)
    assert_mean(lives["races_lost_per_year"], DEFECTS * 0.8 * lost, precision=0.02)
    days_down = 0.2 * 60 + 0.8 * (60 - WARNING_DAYS * lost)
    assert_mean(1 - lives["availability_time"], RATE * days_down / 365, precision=0.02)


def test_the_kit_of_a_lost_race_serves_the_next_defect_at_once():
    kit = {f"{WORK}.part": "kit", "spares.parts.kit": {"price": 900, "lead_time_days": 25}}
    lives = run(NO_STOCK | {MONITOR: {"detects": 0.8}} | kit)
    lost = 1 - np.exp(-25 / WARNING_DAYS)
    assert_mean(lives["races_lost_per_year"], DEFECTS * 0.8 * lost / (1 + lost), precision=0.02)


def test_a_derated_turbine_loses_its_share_until_the_part_comes():
    slowed = {f"{DEFECT}.output_lost": 0.3, f"{DEFECT}.growth_factor": 0}
    lives = run(NO_STOCK | {MONITOR: {"detects": 1}} | slowed)
    assert_mean(1 - lives["availability_energy"], RATE * 0.3 * 60 / 365, precision=0.02)


def test_a_monitor_has_its_price_and_its_false_alarms():
    alarms = {"per_turbine_year": 0.5, "downtime_hours": 0, "cost": 700}
    lives = run({MONITOR: {"detects": 0, "cost_per_turbine_year": 450, "false_alarms": alarms}})
    np.testing.assert_allclose(lives["cost_monitoring_per_year"], 450 * TURBINES, rtol=1e-4)
    assert_mean(lives["false_alarms_per_year"], 0.5 * TURBINES, precision=0.002)
    # Two alarms in a day share a visit.
    visits = TURBINES * 365 * (1 - np.exp(-0.5 / 365))
    assert_mean(lives["cost_planned_per_year"], 700 * visits, precision=0.002)


@pytest.mark.parametrize("life", [None, {"scale_days": 4000, "shape": 2}])
def test_a_defect_that_nothing_finds_leaves_each_lifetime_as_it_was(life):
    common = inspection(12, 0) | {"components.gearbox.downtime_hours": 300}
    if life:
        common |= {"components.gearbox.life": life, "components.gearbox.rate_per_year": None}
    without = run(common | {"services.look.finds": None, DEFECT: None, WORK: None}, 20)
    pd.testing.assert_frame_equal(run(common, 20)[without.columns], without, check_exact=True)


def test_every_policy_meets_the_same_defects():
    def defects(changes):
        lives = run(changes | {f"{DEFECT}.warning_days": 20}, 50)
        return lives["failures_per_year"] + lives["failures_prevented_per_year"]

    # They differ only by what is found in the last days, and would have failed after the end.
    differences = YEARS * (defects(inspection(1, 1)) - defects(inspection(12, 0.2)))
    assert differences.abs().mean() < 0.5


def test_a_list_of_defects_that_overflows_is_run_again_with_more_room(monkeypatch):
    changes = inspection(6, 0.8) | {"components.gearbox.rate_per_year": 0.1}
    expected, room_for = run(changes, 10), defect_tables.room_for
    monkeypatch.setattr(defect_tables, "room_for", lambda rows: room_for(1))
    assert YEARS * expected["failures_per_year"].min() > room_for(1)
    pd.testing.assert_frame_equal(run(changes, 10), expected)


def test_a_trace_shows_each_finding_and_when_it_would_have_failed():
    changes = {MONITOR: {"detects": 0.5, "delay_days": 10}, f"{DEFECT}.warning_days": 90}
    scenario = mcmcs.load(FARM, overrides=changes)
    events = mcmcs.trace(scenario).events
    found = events[events["event"] == "found_by_monitor"]
    assert len(found) == round(YEARS * run(changes, 2)["defects_found_by_monitor_per_year"][0])
    later = found[found["day"] > 10]
    np.testing.assert_allclose(later["end_day"] - later["day"], 80, atol=0.05)


def test_monitoring_breaks_even_at_what_it_saves(tmp_path):
    monitor = {"detects": 0.7, "cost_per_turbine_year": 900}
    plans = {"without": {}, "with": {MONITOR: monitor}}
    plans = [mcmcs.load(FARM, overrides=own | {"name": name}) for name, own in plans.items()]
    comparison = mcmcs.compare(plans, lifetimes=300)
    assert list(comparison.break_even.index) == [("with", "without")]
    row = comparison.break_even.iloc[0]
    # Defects that would fail after the end are mended too, for no saving within the run.
    saving = RATE * 0.7 * (160_000 - 40_000 * WARNING_DAYS / 365 / YEARS)
    assert row["price"] == 900
    assert abs(row["break_even"] - saving) < 4 * row["break_even_stderr"] < 0.04 * saving
    comparison.save(tmp_path / "out")
    stored = mcmcs.open_result(tmp_path / "out")
    pd.testing.assert_frame_equal(stored.break_even, comparison.break_even)
    assert "breaks even at" in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(("cost", "longest"), [(100, None), (5000, 18)])
def test_a_search_finds_the_cheapest_interval_within_its_bound(cost, longest):
    def by_formula(months):
        return 12 * cost / months + RATE * 160_000 * share_that_fails(months, 0.8)

    oil = {"services.oil": {"downtime_hours": 5, "cost": 900}}
    changes = inspection(12, 0.8, cost) | {"services.look.longest_interval_months": longest} | oil
    services = mcmcs.optimise(mcmcs.load(FARM, overrides=changes)).scenario.services
    least = min(map(by_formula, range(1, (longest or 60) + 1)))
    assert by_formula(services["look"].period_months) <= 1.02 * least
    assert services["look"].period_months <= (longest or 60)
    assert services["oil"].period_months == 12


@pytest.mark.parametrize("key", ["services.look.cost", f"{WORK}.cost"])
def test_a_search_is_warned_of_work_that_is_free(key):
    tuned = ["services.look.every_months"]
    assert exploits_in(mcmcs.load(FARM, overrides=inspection(12, 0.8)), tuned) == []
    free = mcmcs.load(FARM, overrides=inspection(12, 0.8) | {key: 0})
    assert_names(exploits_in(free, tuned), key, "inspect too often")


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (inspection(12, 0.5) | {DEFECT: None}, "needs a life or a defect"),
        (inspection(12, 0.5) | {WORK: None}, "needs components.gearbox.preventive"),
        (inspection(24, 0.5) | {"services.look.longest_interval_months": 12}, "every 24 months"),
        ({f"{DEFECT}.growth_factor": 0.5}, "only with some output_lost"),
        ({f"{WORK}.months": [6, 7]}, "are for work"),
        ({f"{WORK}.part": "kit"}, "kit"),
        ({MONITOR: {"detects": 1}, "components.gearbox.rate_per_year": 300}, "the limit is"),
    ],
)
def test_a_defect_that_makes_no_sense_is_refused(changes, said):
    with pytest.raises(mcmcs.InputError, match=said):
        run(changes, 2)


def test_a_search_holds_stock_for_the_races_that_it_would_lose():
    """A lost race is a failure that the store causes, and not one of a turbine that ran longer."""
    store = {"max_stock": 6, "lead_time_days": 60, "holding_cost_per_day": 40}
    changes = {"spares": store, MONITOR: {"detects": 0.9}, f"{WORK}.cost": 190_000}
    scenario = mcmcs.load(FARM, overrides=changes | {"economics.price_per_mwh": 30})

    def cost(most):
        levels = {"spares.max_stock": most, "spares.reorder_at": max(most - 1, 0)}
        result = mcmcs.simulate(mcmcs.load(scenario, overrides=levels), lifetimes=200)
        return result.metrics.loc["cost_per_turbine_year", "mean"]

    found = mcmcs.optimise(scenario, tune=["stock"], budget=3000, lifetimes=200)
    assert found.stock["max_stock"].max() == min(range(4), key=cost) > 0
