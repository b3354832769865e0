"""The engine and the reference simulator agree on portfolios: the whole, each farm, each store."""

import pandas as pd
import pytest

import mcmcs
from mcmcs._metrics import PERIOD_COLUMNS
from tests import reference
from tests.agreement import portfolios
from tests.agreement.portfolio_lifetimes import by_engine
from tests.agreement.test_reference import ENGINE_LIFETIMES, assert_agrees, assert_same_means

_OF_AN_AVERAGE_YEAR = {each.name for each in PERIOD_COLUMNS}


def by_reference(portfolio, lifetimes):
    return pd.DataFrame(reference.simulate_portfolio(portfolio, lifetimes, seed=1))


def assert_portfolio_agrees(portfolio, lifetimes, engine_lifetimes=ENGINE_LIFETIMES):
    ours, plain = by_engine(portfolio, engine_lifetimes), by_reference(portfolio, lifetimes)
    # These restate other metrics, and are checked against them in tests/portfolio.
    restated = [c for c in ours if c not in plain and c.split("/")[-1] in _OF_AN_AVERAGE_YEAR]
    assert_same_means(ours.drop(columns=restated), plain)


@pytest.mark.parametrize(
    "make",
    [
        portfolios.certain_queues,
        pytest.param(portfolios.certain_moves, marks=pytest.mark.slow),
        pytest.param(portfolios.certain_depot, marks=pytest.mark.slow),
    ],
)
def test_portfolios_without_chance_agree_exactly(make):
    assert_portfolio_agrees(make(), lifetimes=1, engine_lifetimes=2)


def test_a_depot_and_its_sites_agree():
    assert_portfolio_agrees(portfolios.depot(), lifetimes=50)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "lifetimes"),
    [
        (portfolios.running_farms, 60),
        (portfolios.scarce_crews, 30),
        (portfolios.downtime_threshold, 30),
        (portfolios.roaming, 30),
        (portfolios.shared_port, 30),
        (portfolios.everything, 20),
        (portfolios.voyages, 16),
    ],
)
def test_portfolios_agree(make, lifetimes):
    assert_portfolio_agrees(make(), lifetimes)


def test_a_single_farms_benches_agree():
    part = {"rate_per_year": 6, "downtime_hours": 10, "part_cost": 100}
    spares = {"max_stock": 2, "turnaround_days": 20, "turnaround_std_days": 9, "scrap_chance": 0.2}
    scenario = {
        "version": 2,
        "farm": {"turbines": 5, "years": 1},
        "turbine": {"rated_power_kw": 3000},
        "weather": {"synthetic_years": 1},
        "components": {"pump": part, "motor": part},
        "spares": spares | {"workshop_benches": 2, "lead_time_days": 30},
    }
    assert_agrees(mcmcs.load(scenario))
