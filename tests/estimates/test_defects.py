"""The delay-time formula, against closed forms and counted defects."""

import math

import numpy as np
import pytest

from mcmcs import open_result
from mcmcs._cli.output import print_result
from mcmcs._inputs.scenarios.loading import load
from mcmcs._studies.estimate import estimate
from mcmcs._studies.estimate.formulas.delay_time import DelayTime, Inspection

MONTH_DAYS = 365 / 12
WARNING, MONITOR = "components.gearbox.defect.warning_days", "components.gearbox.defect.monitoring"
EXPONENTIAL = {"distribution": "exponential", "mean": 120}


def inspected(changes=None):
    """A day down loses 2,400."""
    scenario = {
        "version": 2,
        "farm": {"turbines": 100, "years": 50},
        "turbine": {
            "rated_power_kw": 1000,
            "power_curve": {"wind_m_per_s": [0, 100], "power_kw": [1000, 1000]},
        },
        "weather": {"synthetic_years": 1},
        "economics": {"price_per_mwh": 100},
        "components": {
            "gearbox": {
                "rate_per_year": 0.01,
                "downtime_hours": 720,
                "repair_cost": 300_000,
                "defect": {"warning_days": {"distribution": "weibull", "scale": 295, "shape": 1.3}},
                "preventive": {"downtime_hours": 0, "cost": 60_000},
            }
        },
        "services": {
            "look": {
                "every_months": 12,
                "downtime_hours": 0,
                "cost": 200,
                "finds": {"gearbox": 0.7},
            }
        },
    }
    return load(scenario, overrides=changes or {})


def intervals(changes=None):
    return estimate(inspected(changes)).tables["inspections"].loc["look"]


@pytest.mark.parametrize(("months", "finds"), [(1, 1), (6, 1), (3, 0.4), (60, 0.7)])
def test_an_exponential_warning_has_a_closed_form(months, finds):
    ratio = months * MONTH_DAYS / 120
    exact = finds * -math.expm1(-ratio) / ratio / (1 - (1 - finds) * math.exp(-ratio))
    found = DelayTime(lambda days: -np.expm1(-days / 120)).share_found([Inspection(months, finds)])
    assert found == pytest.approx(exact, abs=1e-5)


def test_a_late_monitor_and_three_services_against_counted_defects():
    random, count = np.random.default_rng(0), 400_000
    failure_days, warning_days = random.uniform(0, 365, count), random.uniform(0, 300, count)
    inspections = [Inspection(12, 0.9, 4), Inspection(12, 0.3, 5), Inspection(4, 0.5, 0)]
    found = (random.random(count) < 0.6) & (warning_days > 100)
    for every_months, finds, first_month in inspections:
        for month in range(first_month - 12, 12, every_months):
            ahead_days = failure_days - month * MONTH_DAYS
            found |= (ahead_days > 0) & (ahead_days < warning_days) & (random.random(count) < finds)
    ours = DelayTime(lambda days: np.minimum(days / 300, 1), 0.6, 100).share_found(inspections)
    assert ours == pytest.approx(found.mean(), abs=0.003)


def test_the_cost_of_each_interval():
    """The figures are means over 8 million drawn warnings. With no inspection it costs 3,720."""
    table = intervals().loc[[1, 2, 3, 4, 6, 12, 24]]
    failing = [0.0505, 0.1145, 0.1777, 0.2367, 0.3396, 0.5486, 0.7431]
    assert list(1 - table["prevented_share"]) == pytest.approx(failing, abs=0.001)
    assert list(table["failures_per_year"]) == pytest.approx(failing, abs=0.001)
    costs = [3158, 2157, 1954, 1939, 2059, 2512, 3018]
    assert list(table["cost_per_turbine_year"]) == pytest.approx(costs, abs=2)
    assert list(table.index[table["is_best"]]) == [4]


@pytest.mark.parametrize(
    ("service", "months"),
    [
        ({"every_months": 5, "longest_interval_months": 9}, [1, 2, 3, 4, 5, 6, 9]),
        ({"every_months": None, "months": [5, 6], "longest_interval_months": 50}, [12, 24, 36, 48]),
    ],
)
def test_intervals_keep_to_the_law_and_the_season(service, months):
    changes = {f"services.look.{key}": value for key, value in service.items()}
    assert list(intervals(changes).index) == months


def test_services_half_a_year_apart_are_one_every_six_months():
    def service(month):
        return {"months": [month], "downtime_hours": 0, "finds": {"gearbox": 0.7}}

    result = estimate(inspected({"services": {"spring": service(4), "autumn": service(10)}}))
    assert result.tables["defects"]["prevented_share"].item() == pytest.approx(0.6604, abs=0.001)


def test_a_service_that_never_pays_has_no_best_interval_unless_it_is_required():
    dear = {"services.look.cost": 50_000}
    result = estimate(inspected(dear))
    assert not result.tables["inspections"]["is_best"].any()
    assert "cost 3,720 per turbine-year" in result.warnings[-1]
    assert intervals(dear | {"services.look.longest_interval_months": 18}).loc[18, "is_best"]


def test_a_monitor_prevents_what_outlasts_its_delay():
    alarms = {"per_turbine_year": 0.5, "downtime_hours": 2, "cost": 100}
    monitor = {"detects": 0.9, "delay_days": 90, "cost_per_turbine_year": 500}
    changes = {
        "services": {},
        WARNING: EXPONENTIAL,
        MONITOR: monitor | {"false_alarms": alarms},
        "components.gearbox.defect.share": 0.8,
        "components.gearbox.part_cost": 10_000,
        "components.gearbox.preventive.downtime_hours": 10,
    }
    result = estimate(inspected(changes))
    share, row = 0.8 * 0.9 * math.exp(-90 / 120), result.tables["defects"].loc["gearbox"]
    assert row["failures_prevented_per_year"] == pytest.approx(share)
    cost = 0.01 * ((1 - share) * 382_000 + share * 71_000) + 500 + 0.5 * 300
    assert row["cost_per_turbine_year"] == pytest.approx(cost)
    assert "inspections" not in result.tables


def test_a_defect_that_nothing_looks_for_adds_nothing():
    result = estimate(inspected({"services": {}}))
    assert list(result.tables) == ["subsystems"]
    assert not any("Defects" in text for text in result.warnings)


def test_each_table_says_what_it_leaves_out():
    bearing = {"life": {"scale_days": 2000, "shape": 3}, "downtime_hours": 1, "repair_cost": 900}
    changes = {
        "components.bearing": bearing | {"preventive": {"downtime_hours": 0, "cost": 10}},
        "components.gearbox.preventive.part": "kit",
        "spares": {"max_stock": 1, "lead_time_days": 90, "parts": {"kit": {"price": 5}}},
    }
    result = estimate(inspected(changes))
    ignored = {name: "\n".join(lines) for name, lines in result.ignored.items()}
    for name in ("subsystems", "stock", "intervals"):
        assert "components.gearbox.defect" in ignored[name]
    assert "components without a life: gearbox" in ignored["intervals"]
    for name in ("defects", "inspections"):
        assert "no wait for parts, vessels or weather" in ignored[name]
        assert "components.gearbox.defect" not in ignored[name]
    assert "kit" not in result.tables["stock"].index
    assert any("a farm that finds none" in text for text in result.warnings)


def test_the_tables_are_stored_and_printed(tmp_path, capsys):
    result = estimate(inspected(), out=tmp_path / "out")
    opened = open_result(tmp_path / "out")
    assert opened.to_dict() == result.to_dict()
    print_result(opened, as_json=False)
    assert "45.1%" in capsys.readouterr().out


@pytest.mark.slow
def test_the_simulation_agrees_when_nothing_waits(capsys):
    changes = {
        MONITOR: {"detects": 0.4, "delay_days": 60, "cost_per_turbine_year": 500},
        "components.gearbox.defect.share": 0.8,
        "services.look.every_months": 3,
        "services.look.longest_interval_months": 3,
    }
    result = estimate(inspected(changes), check=True, lifetimes=256)
    for table in (result.tables["defects"], result.tables["inspections"]):
        for column in ("prevented_share", "failures_prevented_per_year", "cost_per_turbine_year"):
            simulated = list(table[f"simulated_{column}"])
            assert list(table[column]) == pytest.approx(simulated, rel=0.04)
    print_result(result, as_json=False)
    assert capsys.readouterr().out.count("  simulated") >= 4
