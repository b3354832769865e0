"""A running farm, against figures that are worked out by hand."""

from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

import mcmcs
from mcmcs._calendar import Horizon
from mcmcs._system import resolve

FLAT = {
    "version": 2,
    "farm": {"turbines": 10, "years": 1},
    "turbine": {
        "rated_power_kw": 1000,
        "power_curve": {"wind_m_per_s": [0, 100], "power_kw": [1000, 1000]},
    },
    "weather": {"synthetic_years": 1},
    "economics": {"currency": "EUR", "price_per_mwh": 100},
}
GEARBOX = {"rate_per_year": 0, "downtime_hours": 48, "part_cost": 400_000, "repair_cost": 50_000}
TODAY = FLAT | {
    "components": {"gearbox": GEARBOX},
    "spares": {"max_stock": 0, "lead_time_days": 270},
    "start": {
        "date": "2026-10-01",
        "open_jobs": [{"turbine": n, "component": "gearbox"} for n in (2, 5, 9)],
        "stock": {"gearbox": 1},
        "on_order": [{"part": "gearbox", "arrives": day} for day in ("2026-10-31", "2026-12-30")],
    },
}


def run(changes=None, base=TODAY, **options):
    return mcmcs.simulate(mcmcs.load(base, overrides=changes), **{"lifetimes": 4} | options)


def means(changes=None, base=TODAY):
    return run(changes, base).metrics["mean"]


def test_three_jobs_wait_for_the_stock_and_the_two_orders():
    result = run()
    mean = result.metrics["mean"]
    assert mean["availability_time"] == pytest.approx(1 - 24 * (30 + 90 + 6) / 87_600)
    assert mean["cash_per_year"] == mean["direct_cost_per_year"] == 150_000
    assert mean["revenue_per_year"] == pytest.approx(8_457_600)
    assert mean["failures_per_turbine_year"] == 0
    assert list(result.open_jobs["date_p50"]) == ["2026-10-02", "2026-11-01", "2026-12-31"]
    assert list(result.budget["cash"]) == [150_000, *[0] * 11]
    assert result.by_month["lost_mwh"][[10, 11, 12, 1]].tolist() == pytest.approx(
        [24 * (2 + 31 + 31), 24 * (1 + 30), 24 * 31, 0]
    )


def test_a_job_without_a_part_orders_one_and_may_outlast_the_run(tmp_path):
    result = run({"start.on_order": [], "farm.months": 6})
    assert result.budget["running_cash"].iloc[-1] == 150_000 + 2 * 400_000
    assert list(result.open_jobs["chance_done"]) == [1, 0, 0]
    assert result.open_jobs["date_p10"].isna().tolist() == [False, True, True]
    assert result.metrics["mean"]["cash_per_year"] == pytest.approx(950_000 * 365 / 182)
    assert list(result.by_month.index) == [1, 2, 3, 10, 11, 12]
    assert ">later<" in result.report(tmp_path).read_text(encoding="utf-8")


def test_stock_that_is_paid_for_is_neither_bought_nor_credited():
    mean = means({"start.stock.gearbox": 6})
    assert mean["cash_per_year"] == mean["direct_cost_per_year"] == 150_000


def test_stock_that_is_used_up_is_a_cost_but_no_cash():
    mean = means(
        {"start.open_jobs": [], "start.stock.gearbox": 900, "components.gearbox.rate_per_year": 2}
    )
    failures = 10 * mean["failures_per_turbine_year"]
    assert failures > 10
    assert mean["cash_per_year"] == pytest.approx(failures * 50_000)
    assert mean["direct_cost_per_year"] == pytest.approx(failures * 450_000)


@pytest.mark.parametrize("part", [{"start": {"date": "2026-10-01"}}, {"farm.months": 12}])
def test_part_of_a_life_has_no_levelised_cost_and_no_capital(part):
    new = FLAT | {"components": {"gearbox": GEARBOX}}
    capital = {"economics.capital_cost_per_kw": 1000}
    assert means(capital, new)["lcoe_per_mwh"] == pytest.approx(1e7 / 87_600)
    mean = means(capital | part, new)
    assert "lcoe_per_mwh" not in mean
    assert mean["net_present_value"] == pytest.approx(8_760_000)


def test_a_start_on_1_january_gives_a_new_farms_lifetimes():
    new = FLAT | {"components": {"gearbox": GEARBOX | {"rate_per_year": 3}}}
    first, second = (run(each, new).lifetimes for each in ({}, {"start": {"date": "2027-01-01"}}))
    pd.testing.assert_frame_equal(first, second)


def test_prices_rates_and_the_warranty_go_by_the_year_of_life():
    changes = {
        "farm.years": 2,
        "spares": None,
        "start": {"date": "2026-10-15", "year_of_life": 5},
        "economics.price_per_mwh_from_year": {3: 50, 6: [10] * 11 + [20]},
        "components.gearbox": GEARBOX | {"rate_per_year": 9, "downtime_hours": 0},
        "components.gearbox.rate_factor_from_year": {5: 0, 6: 1},
        "warranty": {"level": 0.9, "side": "owner", "years": 4},
    }
    result = run(changes)
    assert 2 * result.metrics["mean"]["revenue_per_year"] == pytest.approx(240 * (365 * 60 + 310))
    assert result.by_year["failures"][1] == 0 < result.by_year["failures"][2]
    assert "warranty_availability" not in result.metrics.index
    assert any(text.startswith("warranty: no effect") for text in result.warnings)


def test_a_winter_stays_whole_and_only_the_first_year_has_the_forecast():
    forecast = {"wind_m_per_s": [30, 1], "step_hours": 12}
    changes = {"weather.synthetic_years": 3, "start.forecast": forecast}
    system = resolve(mcmcs.load(TODAY, overrides=changes))
    given, simulated = system.weather.wind_m_per_s, system.simulated_weather.wind_m_per_s
    assert list(simulated[0]) == [*given[0, 273 * 24 :], *given[1, : 273 * 24]]
    assert list(simulated[3, :25]) == [*[30] * 12, *[1] * 12, simulated[0, 24]]
    changes |= {"turbine.power_curve.power_kw": [0, 1000], "weather.sampling": "replay"}
    energy = run(changes | {"farm.years": 4, "start.open_jobs": []}).by_year["energy_mwh"]
    assert energy[1] - energy[4] == pytest.approx((12 * 31 - simulated[0, :24].sum()) / 10)


@pytest.mark.parametrize(
    ("service", "start", "months", "is_overdue"),
    [
        ({"months": [5, 6]}, {}, ["2027-05", "2028-05"], False),
        ({"months": [10]}, {"date": "2026-10-02"}, ["2027-10", "2028-10"], False),
        ({"months": [5], "every_years": 2}, {"year_of_life": 4}, ["2028-05"], False),
        ({"every_months": 9}, {}, ["2026-10", "2027-07", "2028-04"], False),
        ({"months": [5, 6], "every_years": 2}, {"done": "2026-06-20"}, ["2028-05"], False),
        ({"months": [5, 6]}, {"done": "2025-06-20"}, ["2027-05", "2028-05"], True),
        ({}, {"done": "2026-03-20"}, ["2027-03", "2028-03"], False),
    ],
)
def test_when_a_service_is_due(service, start, months, is_overdue):
    start = {"date": "2026-10-01"} | start
    start["last_done"] = {"check": start.pop("done")} if "done" in start else {}
    changes = {
        "farm.years": 2,
        "start": start,
        "services": {"check": service | {"downtime_hours": 1}},
    }
    system = resolve(mcmcs.load(TODAY, overrides=changes))
    assert list(map(system.horizon.label_of, system.campaigns[0].due_months)) == months
    assert len(system.open_jobs) == 10 * is_overdue


@pytest.mark.parametrize(
    ("first", "months", "days"),
    [(None, 2, 59), ("2026-10-15", 12, 365), ("2027-01-31", 1, 29), ("2028-02-29", 13, 393)],
)
def test_the_periods_of_a_horizon_cover_it_once(first, months, days):
    horizon = Horizon(months, first and date.fromisoformat(first))
    edges = np.array([(each.first_day, each.end_day) for each in horizon.periods])
    assert (edges[0, 0], edges[-1, 1], horizon.days) == (0, days, days)
    assert (edges[1:, 0] == edges[:-1, 1]).all()
    assert (edges[:, 0] // 365 == (edges[:, 1] - 1) // 365).all()


def test_a_life_is_as_old_as_the_farm_unless_it_says_otherwise():
    life = {"life": {"scale_days": 3650, "shape": 3}, "downtime_hours": 10_000}
    changes = {"components.gearbox": life, "spares": None}
    result = run(changes | {"start": {"date": "2026-10-01", "year_of_life": 11}}, lifetimes=2000)
    mean, stderr = result.metrics.loc["failures_per_turbine_year", ["mean", "stderr"]]
    assert abs(mean + np.expm1(1 - 1.1**3)) < 4 * stderr < 0.02
    assert any("as old as the farm, though 63%" in text for text in result.warnings)


def test_the_budget_adds_up_and_is_stored_with_its_workbook(tmp_path):
    changes = {"components.gearbox.rate_per_year": 0.5, "economics.fixed_cost_per_year": 365_000}
    changes |= {"start.date": "2026-10-15", "spares.lead_time_days": 20}
    result = run(changes, lifetimes=300, out=tmp_path)
    budget, cash = result.budget, result.metrics.loc["cash_per_year"]
    assert list(budget.index[[0, -1]]) == ["2026-10", "2027-10"]
    assert list(budget["cost_fixed"].iloc[[0, 1, -1]]) == pytest.approx([17_000, 30_000, 14_000])
    items = budget.filter(regex="^cost_(?!.*stderr)")
    assert list(items.sum(axis=1)) == pytest.approx(list(budget["cash"]))
    last = budget.iloc[-1][
        [f"running_cash{end}" for end in ("", "_stderr", "_p10", "_p50", "_p90")]
    ]
    assert list(last) == pytest.approx(list(cash))
    stored = mcmcs.open_result(tmp_path)
    pd.testing.assert_frame_equal(stored.budget, budget)
    pd.testing.assert_frame_equal(stored.open_jobs, result.open_jobs)
    assert "Running total" in [figure.get_label() for figure in stored.plot()]
    rows = list(openpyxl.load_workbook(tmp_path / "budget.xlsx")["Budget"].values)
    total = dict(zip(rows[0], rows[-1], strict=True))
    assert [total["Cash, mean"], total["Cash, P90"]] == pytest.approx([cash["mean"], cash["p90"]])
    stored.save(tmp_path / "again")
    assert len({path.read_bytes() for path in tmp_path.rglob("budget.xlsx")}) == 1


def test_a_users_name_stays_text_in_the_workbook(tmp_path):
    start = {"date": "2026-10-01", "open_jobs": [{"turbine": 1, "component": "=1+1"}]}
    run({"components": {"=1+1": GEARBOX}, "start": start}, out=tmp_path)
    cell = openpyxl.load_workbook(tmp_path / "budget.xlsx")["Open jobs"]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_trace_lists_the_start():
    traced = mcmcs.trace(TODAY)
    assert traced.events.query("event == 'open_job'")["end_day"].tolist() == [2, 32, 92]
    assert traced.stock["stock"].iloc[[0, 30, 90]].tolist() == [-2, -1, 0]
