"""The engine and the reference simulator agree on every metric."""

import numpy as np
import pandas as pd
import pytest

import mcmcs
from mcmcs._engine.measures import by_part
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._scenario.rate_draws import RateDraws, write_rate_draws
from tests import reference
from tests.agreement.compare import disagreements
from tests.agreement.random_farms import FEATURES, STORE_FEATURES, random_farm

ENGINE_LIFETIMES = 512
ONE_TURBINE = {"farm.turbines": 1}

# name: features, seed, overrides
RANDOM_CASES = {
    "one turbine, a zero rate": (
        ["spares"],
        1,
        ONE_TURBINE | {"components.part_1.rate_per_year": 0},
    ),
    "rates near one a day": (
        [],
        2,
        {
            "farm.years": 1,
            "components.part_0.rate_per_year": {"wind_edges_m_per_s": [9], "values": [200, 400]},
            "components.part_1.rate_per_year": 120,
        },
    ),
    "no stock, and lead times over a month": (
        ["spares"],
        3,
        {
            "spares.parts.part_0": {"max_stock": 0, "lead_time_days": 3, "stockout_penalty": 900},
            "spares.parts.part_1": {"max_stock": 2, "lead_time_days": 45, "order_cost": 700},
            "spares.parts.part_2": {
                "max_stock_beta": 1,
                "lead_time_days": 70,
                "stockout_downtime_hours": {"winter": 240, "summer": 72},
            },
        },
    ),
    "one turbine with crews": (
        ["crews", "services", "derating", "planned", "stops", "assets"],
        4,
        ONE_TURBINE | {"assets.asset_0.groups": 2},
    ),
    "charters and spares": (["charters", "spares"], 5, {}),
    "helicopter and unbroken work": (["helicopter", "unbroken"], 6, {}),
    "shared assets without crews": (["assets", "waits", "services", "derating"], 7, {}),
    "ageing in batches": (["ageing", "batches"], 8, {}),
    "opportunistic": (["opportunistic", "spares"], 9, {}),
    "interval, with planned dispatch": (["interval", "batches", "crews", "planned"], 10, {}),
    "preventive work on the spot": (
        ["opportunistic", "interval", "batches"],
        16,
        {
            "farm.turbines": 40,
            "farm.years": 1,
            "components.part_0.preventive": {"downtime_hours": 0, "cost": 900},
            "components.part_1.preventive": {"downtime_hours": 0, "cost": 400},
            "maintenance.opportunistic.failed_turbine": {"imperfect_at": 0.1, "replace_at": 0.4},
        },
    ),
    "a real store, event to event": (
        ["spares", *STORE_FEATURES],
        21,
        {"spares.stockout_downtime_hours": 100},
    ),
    "a real store with charters": (["charters", "spares", "assets", "real store"], 22, {}),
    "a real store with preventive work": (["opportunistic", "spares", *STORE_FEATURES], 23, {}),
    "everything": ((*FEATURES, *STORE_FEATURES), 11, {}),
}


def _by_part_and_lifetime(scenario, lifetimes):
    model = prepare(scenario)
    batches = list(Runner(model).map(lambda sums, _: by_part(model, sums), 1, range(lifetimes)))
    return pd.DataFrame(
        {
            f"{part}: {column}": np.concatenate([batch[column][:, index] for batch in batches])
            for index, part in enumerate(scenario.stock_rules())
            for column in batches[0]
        }
    )


def assert_agrees(scenario, reference_lifetimes, engine_lifetimes=ENGINE_LIFETIMES):
    ours = mcmcs.simulate(scenario, lifetimes=engine_lifetimes, seed=1).lifetimes
    ours = ours.join(_by_part_and_lifetime(scenario, engine_lifetimes))
    plain = pd.DataFrame(reference.simulate(scenario, reference_lifetimes, seed=1))
    assert set(ours.columns) <= set(plain.columns)
    assert [metric for metric in plain if metric not in ours and plain[metric].any()] == []
    assert disagreements(ours, plain) == []


@pytest.mark.parametrize("effort", [1, pytest.param(3, marks=pytest.mark.slow)])
@pytest.mark.parametrize("case", RANDOM_CASES)
def test_random_farms_agree(case, effort):
    scenario = random_farm(*RANDOM_CASES[case])
    is_costly = scenario.crews or scenario.farm.turbines > 10
    assert_agrees(scenario, reference_lifetimes=effort * (12 if is_costly else 40))


def test_planned_work_agrees_exactly_when_nothing_is_left_to_chance():
    assert_agrees(random_farm(FEATURES, 12, certain=True), 1, engine_lifetimes=2)


@pytest.mark.parametrize("stockout_downtime_hours", [None, 130])
def test_spares_agree_exactly_when_every_running_turbine_fails_daily(stockout_downtime_hours):
    failure = {"rate_per_year": 365, "downtime_hours": {"winter": 100.5, "summer": 48}}
    rule = {"max_stock": {"winter": 9, "summer": 4}, "reorder_at": 2, "lead_time_days": 9}
    rule["stockout_downtime_hours"] = stockout_downtime_hours
    fees = {"order_cost": 30, "stockout_penalty": 500, "holding_cost_per_day": 2}
    overrides = {"components": {"part": failure | {"part_cost": 70}}, "spares": rule | fees}
    assert_agrees(random_farm([], 13, overrides, certain=True), 1, engine_lifetimes=2)


@pytest.mark.parametrize("stockout_downtime_hours", [None, 130])
def test_a_real_store_agrees_exactly_when_running_turbines_fail_daily(
    stockout_downtime_hours,
):
    failure = {"rate_per_year": 365, "downtime_hours": 30, "part": "seal", "parts_per_repair": 3}
    rule = {"price": 70, "max_stock": {"winter": 14, "summer": 7}, "reorder_at": 4}
    rule |= {"opening_stock": 2, "lead_time_days": 9, "min_order_quantity": 5, "order_cost": 30}
    rule |= {"holding_share_per_year": 0.3, "stockout_penalty": 500, "end_stock_credit": 0.6}
    rule |= {"emergency_lead_time_days": 2, "emergency_price_factor": 1.5}
    rule |= {"stockout_downtime_hours": stockout_downtime_hours}
    repairable = {"turnaround_days": 11, "workshop_cost": 9}
    # A repairable part that never fails lets one compiled kernel serve the three stores.
    components = {"pump": failure, "idle": {"rate_per_year": 0, "downtime_hours": 1}}
    idle = repairable | {"max_stock": 1, "stockout_downtime_hours": 1}
    for top_up, terms in ((False, {}), (True, {"scheduled_lead_time_days": 4}), (True, repairable)):
        spares = {"monthly_top_up": top_up, "parts": {"seal": rule | terms, "idle": idle}}
        overrides = {"version": 2, "components": components, "spares": spares}
        scenario = random_farm(["money over time"], 13, overrides, certain=True)
        assert_agrees(scenario, 1, engine_lifetimes=2)


def test_posterior_rate_draws_agree(tmp_path):
    rates = np.array([[[1.0, 5.0]], [[30.0, 10.0]]])
    write_rate_draws(tmp_path / "draws.parquet", RateDraws(("part_0",), np.array([4, 14.0]), rates))
    scenario = random_farm([], 14, {"rate_draws": tmp_path / "draws.parquet"})
    ours = mcmcs.simulate(scenario, lifetimes=ENGINE_LIFETIMES, seed=1).lifetimes
    plain = pd.DataFrame(reference.simulate(scenario, 80, seed=1))
    for draw in range(2):
        assert disagreements(ours[draw::2], plain[draw::2]) == []


def test_the_comparison_notices_a_tenth_more_failures():
    def lifetimes(rate):
        failure = {"rate_per_year": rate, "downtime_hours": 12}
        scenario = random_farm([], 15, {"components": {"part": failure}})
        return pd.DataFrame(reference.simulate(scenario, 80, seed=rate))

    assert any(
        "failures_per_turbine_year" in line for line in disagreements(lifetimes(20), lifetimes(22))
    )
