"""Small stores and farms whose every figure can be worked out by hand. They share one kernel."""

import numpy as np
import pytest

import mcmcs

pytestmark = pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning")

PRICE = 1000
FARM = {
    "version": 2,
    "farm": {"turbines": 1, "years": 3},
    "turbine": {
        "rated_power_kw": 1000,
        "power_curve": {"wind_m_per_s": [0, 100], "power_kw": [1000, 1000]},
    },
    "weather": {"synthetic_years": 1},
    "components": {
        "leak": {"rate_per_year": 0, "downtime_hours": 12, "part": "seal", "parts_per_repair": 2}
    },
    "spares": {
        "parts": {"seal": {"price": PRICE, "max_stock": 4, "reorder_at": 1, "lead_time_days": 10}}
    },
}
DAILY = {"components.leak.rate_per_year": 365}
AT_ONCE = {"spares.parts.seal.max_stock": 100, "spares.parts.seal.reorder_at": 50}


def run(**overrides):
    return mcmcs.simulate(mcmcs.load(FARM, overrides=overrides), lifetimes=2)


def test_unused_stock_costs_only_its_holding_unless_the_file_is_version_1():
    holding = {"spares.holding_share_per_year": 0.2}
    costs = run(**holding).costs["mean"]
    assert costs["total"] == pytest.approx(0.2 * 4 * PRICE)
    assert costs["stock_credit"] == pytest.approx(-4 * PRICE / 3)
    assert run(**holding, version=1).costs["mean"]["total"] == pytest.approx(
        4 * PRICE * (0.2 + 1 / 3)
    )


@pytest.mark.parametrize("escalation", [-0.1, 0.1])
def test_hoarding_makes_no_profit_when_prices_change(escalation):
    total = run(**{"economics.cost_escalation_per_year": escalation}).costs["mean"]["total"]
    assert 3 * total == pytest.approx(4 * PRICE * (1 - min(1, (1 + escalation) ** 2)), abs=1e-6)


def test_a_low_opening_stock_is_filled_by_an_ordinary_order():
    scenario = mcmcs.load(FARM, overrides={"spares.opening_stock": 1})
    assert mcmcs.trace(scenario).stock.stock[:12].tolist() == [1] * 10 + [4] * 2


def test_each_stock_out_pays_unless_the_file_is_version_1():
    # The job that empties the shelf sets off an order, which is still out for the next job.
    changes = DAILY | {"spares.stockout_penalty": 7, "spares.monthly_top_up": False}
    now, then = (run(**changes, version=version).metrics["mean"] for version in (2, 1))
    assert now.stockouts_per_year == then.stockouts_per_year > 30
    assert now.cost_stockout_penalties_per_year == pytest.approx(7 * now.stockouts_per_year)
    assert then.cost_stockout_penalties_per_year == 0


def test_a_part_that_is_never_held_waits_its_whole_lead_time():
    levels = {"spares.parts.seal.max_stock": 0, "spares.parts.seal.reorder_at": 0}
    seal = run(**DAILY, **levels).by_part.loc["seal"]
    # A cycle is 10 days of waiting and one of repair. The last of 100 has waited 6 at the end.
    assert (seal.fill_rate, seal.mean_stock, 3 * seal.demands_per_year) == (
        0,
        0,
        pytest.approx(100),
    )
    assert seal.mean_wait_days == pytest.approx(9.96)
    assert seal.backorders == pytest.approx(2 * 996 / 1095)
    assert seal.stockout_downtime_hours_per_year == pytest.approx(996 * 24 / 3)


def test_a_part_without_demand_has_no_fill_rate():
    assert run().to_dict()["by_part"]["seal"]["fill_rate"] is None


def test_prices_by_month_and_year_escalate_and_are_discounted():
    economics = {
        "price_per_mwh": [100] + [0] * 11,
        "price_per_mwh_from_year": {3: 10},
        "price_escalation_per_year": 0.1,
        "cost_escalation_per_year": 0.05,
        "fixed_cost_per_year": 500,
        "discount_rate": 0.08,
    }
    free_parts = {"spares.parts.seal.price": 0, "components.leak.repair_cost": 3}
    result = run(**DAILY, **AT_ONCE, **free_parts, economics=economics)
    lost_revenue = 12 * np.array([31 * 100, 31 * 110, 365 * 12.1])
    direct = (500 + 3 * 365) * 1.05 ** np.arange(3)
    assert result.by_year.direct_cost.tolist() == pytest.approx(direct)
    assert result.by_year.cost.tolist() == pytest.approx(direct + lost_revenue)
    present_value = (direct + lost_revenue) @ 1.08 ** -np.arange(1.0, 4)
    assert result.metrics["mean"].present_value == pytest.approx(present_value)
