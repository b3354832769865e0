"""From a running farm's state, a short horizon rewards no plan for what it leaves until later."""

import pytest

import mcmcs
from tests.engine.test_start import FLAT, GEARBOX

JACK_UP = {
    "day_rate": {"winter": 30_000, "summer": 10_000},
    "round_the_clock": True,
    "charter": {"days": 10, "mobilisation_days": 14, "mobilisation_cost": 100_000},
}
WORK = {"downtime_hours": None, "work": {"hours": 48, "vessel": "jack_up"}}
DOWN = FLAT | {
    "farm": {"turbines": 10, "months": 3},
    "components": {"gearbox": GEARBOX | WORK},
    "crews": {"count": 1},
    "vessels": {"jack_up": JACK_UP},
    "start": {"date": "2026-10-01", "open_jobs": [{"turbine": 1, "component": "gearbox"}]},
}
STORE = FLAT | {
    "components": {"gearbox": GEARBOX | {"rate_per_year": 0.2, "part_cost": 40_000}},
    "spares": {"max_stock": 4, "reorder_at": 3, "lead_time_days": 400, "holding_cost_per_day": 20},
    "start": {"date": "2026-10-01"},
}


def booked(first_day, price=100):
    charters = [{"vessel": "jack_up", "first_day": first_day}]
    return mcmcs.load(
        DOWN, overrides={"start.charters": charters, "economics.price_per_mwh": price}
    )


@pytest.mark.parametrize(("price", "best"), [(100, "now"), (40, "spring")])
def test_the_wait_for_spring_is_charged_in_full(price, best):
    plans = {"now": booked("2026-10-16", price), "spring": booked("2027-04-01", price)}
    result = mcmcs.compare(plans, lifetimes=4)
    assert result.cheapest == best
    costs = result.lifetimes["cost_per_year"].groupby("scenario").mean()
    assert 10 * (costs["spring"] - costs["now"]) == pytest.approx(167 * 24 * price - 200_000)
    assert any("The figures are of 10 years from 2026-10-01" in note for note in result.notes)


@pytest.mark.parametrize(
    ("price", "given", "best"),
    [
        (100, "2027-04-01", "2026-10-16"),
        pytest.param(40, "2026-11-01", "2027-04-01", marks=pytest.mark.slow),
    ],
)
def test_the_search_moves_a_charter_that_is_only_called(price, given, best, tmp_path):
    tune = "start.charters.0.first_day"
    result = mcmcs.optimise(booked(given, price), tune=tune, budget=400, lifetimes=10, out=tmp_path)
    assert str(result.scenario.start.charters[0].first_day) == best
    assert result.scenario.farm.months == 3
    assert best in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_running_the_store_down_pays_only_if_the_farm_closes():
    vary = {"spares.max_stock,spares.reorder_at": [(0, 0), (4, 3)]}
    assert mcmcs.sweep(STORE, vary, lifetimes=300).cheapest == 2
    closing = {"start.years_left": 1, "spares.order_cost": 1000}
    assert mcmcs.sweep(mcmcs.load(STORE, overrides=closing), vary, lifetimes=300).cheapest == 1


def test_a_higher_level_brings_no_free_stock():
    idle = {"components.gearbox.rate_per_year": 0, "spares.end_stock_credit": 0}
    idle |= {"spares.holding_cost_per_day": 0}
    low = mcmcs.load(STORE, overrides=idle)
    high = mcmcs.load(low, overrides={"spares.max_stock": 9, "spares.reorder_at": 8})
    costs = mcmcs.compare({"low": low, "high": high}, lifetimes=4).lifetimes["cost_per_year"]
    assert (10 * (costs["high"] - costs["low"]) == 5 * 40_000).all()


def test_the_search_keeps_a_store_whose_orders_come_after_the_horizon():
    discounted = mcmcs.load(
        STORE, overrides={"economics.discount_rate": 0.05, "spares.max_stock": 3}
    )
    result = mcmcs.optimise(discounted, objective="net-present-value", budget=4000, lifetimes=400)
    assert result.run["objective"] == "net_present_value"
    assert result.stock["max_stock"].min() >= 4
    gain = result.metrics.loc["net_present_value", "change"]
    assert gain == pytest.approx(result.saving["present_value"])
    assert gain > 0
    assert result.scenario.start.stock == {"gearbox": 3}


def test_plans_that_start_otherwise_are_not_like_for_like():
    plans = [STORE, mcmcs.load(STORE, overrides={"start.stock": {"gearbox": 9}})]
    warnings = mcmcs.compare(plans, lifetimes=4).warnings
    assert any(text.startswith("start.stock.gearbox: differs") for text in warnings)
