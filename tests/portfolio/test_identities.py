"""What must hold of any portfolio, whatever its rules: it is made of farms, and loses nothing."""

from dataclasses import replace

import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mcmcs
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._inputs.scenarios.loading import scenario_data
from mcmcs._system import resolve
from tests.agreement import portfolios
from tests.agreement.compare import disagreements
from tests.agreement.portfolio_lifetimes import by_engine, of_model

pytestmark = pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning")

SHORT = {"farm.years": 2, "weather.synthetic_years": 4}
SMALL = {
    "version": 2,
    "farm": {"turbines": 8, "years": 2},
    "turbine": {"rated_power_kw": 3000},
    "weather": {"synthetic_years": 3},
    "components": {"pump": {"rate_per_year": 4, "downtime_hours": 20, "part_cost": 300}},
}
STORE = {"max_stock": 3, "reorder_at": 2, "lead_time_days": 40, "lead_time_std_days": 30}


@pytest.fixture(autouse=True)
def checked_indices(monkeypatch):
    """Such kernels also compile sooner, and some are those of tests/agreement."""
    monkeypatch.setenv("MCMCS_CHECK_INDICES", "1")


def lifetimes_of(scenario, lifetimes, seed=1):
    return mcmcs.simulate(scenario, lifetimes=lifetimes, seed=seed).lifetimes


def of_farm(lifetimes, name):
    return lifetimes.filter(regex=f"^{name}/").rename(columns=lambda each: each.split("/")[1])


def small_depot():
    site = {"max_stock": 1, "reorder_at": 0, "lead_time_days": 4, "borrow_days": 1}
    farms = {"a": {"spares": site}, "b": {"spares": site}}
    return mcmcs.load(SMALL | {"spares": STORE, "farms": farms})


@pytest.mark.slow
@pytest.mark.parametrize("name", ["north-sea", "far-offshore", "floating"])
def test_a_farm_cut_in_two_that_shares_everything_fares_as_the_whole(name):
    farm = mcmcs.load(name, overrides=SHORT)
    data = scenario_data(farm, with_defaults=False)
    # Each half would have its own of these, and so the two would have more than the whole.
    data = {key: data[key] for key in data.keys() - {"assets", "layout", "warranty"}}
    for part in farm.failure_modes().keys() - farm.components.keys() if farm.spares else ():
        data["spares"]["parts"].pop(part, None)
    data["economics"].pop("fixed_cost_per_year", None)
    data["farm"]["turbines"] = 60
    halves = {"a": {"turbines": 36}, "b": {"turbines": 24}}
    whole, cut = lifetimes_of(data, 256), lifetimes_of(data | {"farms": halves}, 256, seed=2)
    # Each half values its backlog at a whole charter, and has its own share of work undone.
    unlike = whole.filter(regex="undone|backlog_value").columns
    assert set(whole) <= set(cut)
    assert disagreements(cut, whole.drop(columns=unlike)) == []


@pytest.mark.slow
def test_a_portfolio_of_one_has_the_lifetimes_of_its_farm():
    farm = portfolios.scarce_crews().farms["near"].scenario
    store = {"parts": {"leak": STORE}}
    data = scenario_data(farm)
    alone = lifetimes_of(data | {"spares": store}, 16)
    one = lifetimes_of(data | {"farms": {"only": {"spares": store}}}, 16)
    assert_frame_equal(one, alone, check_dtype=False, rtol=1e-9)


@pytest.mark.slow
def test_farms_that_share_nothing_fare_as_they_do_alone():
    farms = {"a": {"spares": STORE}, "b": {"spares": STORE | {"max_stock": 6}, "turbines": 14}}
    portfolio = mcmcs.load(SMALL | {"farms": farms})
    together = by_engine(portfolio, 1024)
    for name, member in portfolio.farms.items():
        alone = lifetimes_of(member.scenario, 1024, seed=2)
        assert set(alone) <= set(of_farm(together, name))
        assert disagreements(of_farm(together, name), alone) == []


def test_the_order_of_the_file_changes_nothing():
    portfolio = portfolios.depot()
    data = scenario_data(portfolio)
    turned = mcmcs.load(data | {"farms": dict(reversed(data["farms"].items()))})
    assert list(turned.given["farms"]) != list(portfolio.given["farms"])
    assert_frame_equal(by_engine(turned, 16), by_engine(portfolio, 16), check_exact=True)


@pytest.mark.slow
@pytest.mark.parametrize("make", [portfolios.depot, portfolios.scarce_crews, portfolios.roaming])
def test_identical_farms_fare_alike(make):
    """There are as many as before, so that the kernel is the same."""
    data = scenario_data(make())
    entry = {key: v for key, v in next(iter(data["farms"].values())).items() if key != "place"}
    first, *_, last = names = sorted(data["farms"])
    ours = by_engine(mcmcs.load(data | {"farms": dict.fromkeys(names, entry)}), 1024)
    assert disagreements(of_farm(ours, first), of_farm(ours, last)) == []


@pytest.mark.parametrize("make", [portfolios.depot, portfolios.certain_queues])
def test_the_farms_costs_add_up_to_the_whole(make):
    portfolio = make()
    ours, system = by_engine(portfolio, 8), resolve(portfolio)
    shares = {f.seat.name: f.horizon.days / system.horizon.days for f in system.farms}
    costs = ours.filter(regex="^(direct_cost|cash|cost_[a-z_]*)_per_year$").columns
    yearly = sum(of_farm(ours, name).reindex(columns=costs) * shares[name] for name in shares)
    assert_allclose(yearly, ours[costs], rtol=1e-9, atol=1e-6)
    assert_allclose(sum(ours[f"{name}/present_value"] for name in shares), ours.present_value)
    for farm in system.farms:
        own = of_farm(ours, farm.seat.name)
        assert (own.shared_cost > 0).all()
        assert_allclose(own.direct_cost, own.direct_cost_per_year)
        assert_allclose(own.cost, own.cost_per_turbine_year * farm.turbines)
        assert_allclose(own.energy_mwh, own.energy_mwh_per_turbine_year * farm.turbines)
        assert_allclose(own.failures, own.failures_per_turbine_year * farm.turbines)


@pytest.mark.slow
def test_parts_are_conserved_in_a_trace():
    """Nothing fails in the last year, so that no part is still on its way at the end."""
    quiet = {"farm.rate_factor_from_year": {2: 0}, "spares.lead_time_std_days": 10}
    portfolio = mcmcs.load(small_depot(), overrides=quiet)
    paid = lifetimes_of(portfolio, 3).filter(regex="^cost_parts_").sum(axis=1) * 2
    for lifetime in range(3):
        trace = mcmcs.trace(portfolio, lifetime, seed=1)
        events = trace.events.fillna({"farm": "depot"})
        parts = events.groupby(["farm", "event"]).quantity.sum().unstack(fill_value=0)
        sites, used = parts.drop("depot"), (events.event == "failure").sum()
        bought = parts.top_up.sum() + parts.order["depot"]
        assert bought - used == trace.stock.groupby("component").stock.last().sum()
        assert sites.delivery.sum() - sites.lent.sum() == sites.order.sum() + sites.borrow.sum()
        assert sites.borrow.sum() > 0
        assert paid[lifetime] == pytest.approx(300 * bought)


@pytest.mark.slow
@pytest.mark.parametrize("buffer", ["order_rows", "promise_rows"])
def test_a_buffer_that_overflows_is_run_again_with_the_same_result(buffer):
    model = prepare(resolve(small_depot()))
    sizes = model.plan.portfolio._replace(**{buffer: 8})
    cramped = replace(model, plan=model.plan._replace(portfolio=sizes))
    runner = Runner(cramped)
    list(runner.map(lambda *_: None, 1, range(64)))
    assert getattr(runner._roomier[cramped.plan].portfolio, buffer) > 8
    assert_frame_equal(of_model(cramped, 64), of_model(model, 64), check_exact=True)
