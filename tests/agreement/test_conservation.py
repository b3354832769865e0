"""Nothing is made or lost in the books: parts balance, and breakdowns sum to their totals."""

import pytest
from numpy.testing import assert_allclose

import mcmcs
from tests.agreement.compare import disagreements
from tests.agreement.random_farms import FEATURES, STORE_FEATURES, random_farm

STOCKOUT_DOWNTIME = {"spares.parts.*.stockout_downtime_hours": 100}


@pytest.fixture(scope="module", params=["fast path", "everything"])
def result(request):
    if request.param == "fast path":
        scenario = random_farm(["spares"], 1, STOCKOUT_DOWNTIME)
    else:
        scenario = random_farm((*FEATURES, *STORE_FEATURES), 11)
    return mcmcs.simulate(scenario, lifetimes=512, seed=1)


def test_cost_items_sum_to_each_lifetimes_total(result):
    ours, turbines = result.lifetimes, result.scenario.farm.turbines
    items = ours.filter(regex="^cost_.*_per_year$").sum(axis=1)
    assert_allclose(items, turbines * ours.cost_per_turbine_year)
    assert_allclose(items - ours.cost_lost_revenue_per_year, ours.direct_cost_per_year)
    costs = result.costs["mean"]
    assert_allclose(costs.drop("total").sum(), costs["total"])


def test_causes_sum_to_each_lifetimes_downtime(result):
    causes = result.lifetimes.filter(regex="^downtime_").sum(axis=1)
    assert_allclose(causes, 8760 * (1 - result.lifetimes.availability_time))


def test_components_sum_to_the_farm(result):
    total, mean = result.by_component.sum(), result.metrics["mean"]
    turbines = result.scenario.farm.turbines
    failures = turbines * mean.failures_per_turbine_year + mean.get("asset_failures_per_year", 0)
    assert_allclose(total.failures_per_year, failures)
    assert_allclose(total.downtime_hours_per_turbine_year, 8760 * (1 - mean.availability_time))
    assert_allclose(total.cost_per_year, turbines * mean.cost_per_turbine_year)
    for metric in ("lost_mwh_per_turbine_year", "direct_cost_per_year", "stockouts_per_year"):
        assert_allclose(total[metric], mean[metric])


def test_months_and_years_sum_to_the_lifetime(result):
    mean, turbines = result.metrics["mean"], result.scenario.farm.turbines
    for a_year in (result.by_month.sum(), result.by_year.mean()):
        assert_allclose(a_year.energy_mwh, turbines * mean.energy_mwh_per_turbine_year)
        assert_allclose(a_year.lost_mwh, turbines * mean.lost_mwh_per_turbine_year)
        assert_allclose(a_year.cost, turbines * mean.cost_per_turbine_year)
        assert_allclose(a_year.direct_cost, mean.direct_cost_per_year)
    days = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    assert_allclose(result.by_month.availability_time @ days / 365, mean.availability_time)
    assert_allclose(result.by_year.availability_time.mean(), mean.availability_time)


def test_parts_in_equal_parts_out_and_each_is_paid_for(result):
    scenario = mcmcs.load(result.scenario, overrides={"economics.cost_escalation_per_year": 0})
    rules, modes = scenario.stock_rules(), scenario.failure_modes()
    lifetimes = mcmcs.simulate(scenario, lifetimes=3, seed=1).lifetimes
    for lifetime in range(3):
        trace = mcmcs.trace(scenario, lifetime, seed=1)
        closing_stock = trace.stock.groupby("component").stock.last()
        paid = 0
        for name, users in scenario.part_users().items():
            events = trace.events
            parts = events[events.component == name].groupby("event").quantity.sum()
            taken = sum(
                parts_taken(events[events.component == user]) * modes[user].parts_per_repair
                for user in users
            )
            bought = taken
            if name in rules:
                came = parts.filter(["top_up", "delivery", "from_workshop"]).sum()
                assert came - taken == closing_stock[name]
                bought = parts.filter(regex="top_up|order").sum()
            if name in rules and rules[name].turnaround_days is not None:
                assert parts.filter(["to_workshop", "scrap"]).sum() == taken
            paid += bought * scenario.part_price(name)
        booked = lifetimes.filter(regex="^cost_parts_").loc[lifetime].sum()
        assert paid > 0
        assert_allclose(booked * scenario.farm.years, paid)


def parts_taken(events):
    """A replacement that a failure cuts short passes its part on to the repair."""
    taken, last_preventive = 0, {}
    for event, turbine in zip(events.event, events.turbine.fillna(0), strict=True):
        taken += event in ("failure", "replacement")
        if event in ("replacement", "imperfect_work"):
            last_preventive[turbine] = event
        taken -= event == "dropped" and last_preventive[turbine] == "replacement"
    return taken


def test_the_two_ways_to_advance_time_agree():
    fast = random_farm(["spares"], 1, STOCKOUT_DOWNTIME)
    # A service that takes no time changes nothing, but rules out the fast path.
    general = mcmcs.load(fast, overrides={"services.nothing": {"downtime_hours": 0}})
    both = [
        mcmcs.simulate(s, lifetimes=512, seed=n).lifetimes for n, s in enumerate((fast, general))
    ]
    assert disagreements(*both) == []
