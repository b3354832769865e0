"""The search places parts between the depot and the sites."""

from itertools import product

import numpy as np
import pytest

import mcmcs
from mcmcs._studies.inventory.echelons import Site
from mcmcs._studies.inventory.levels import Item
from mcmcs._studies.sharing.alone import on_their_own
from mcmcs._system import resolve
from tests.portfolio.depots import COUNTS, DEPOT, SITES, away_from, cost_per_year, waiting

SHORT = mcmcs.load(DEPOT, overrides={"farm.years": 20})
QUICK = {"budget": 700, "lifetimes": 40}


def levels_of(result):
    stock = result.stock.xs(1, level="month")["max_stock"]
    levels = {name.partition(":")[0]: level for name, level in stock.items()}
    return levels.pop("depot"), levels


def test_a_batch_at_the_depot_is_the_mean_over_its_positions():
    site = Site(Item(36, 60), *SITES["east"])
    found = site.performance(np.array([7, 3]), np.array([2, 1]))
    assert found.backorders == pytest.approx(np.mean([waiting("east", y, 2) for y in range(4, 8)]))
    held = [away_from("east", y) @ np.maximum(2 - COUNTS, 0) for y in range(4, 8)]
    assert found.on_hand == pytest.approx(np.mean(held))


def test_it_finds_the_exact_best_and_traces_a_frontier(tmp_path):
    priced = mcmcs.load(SHORT, overrides={"components.converter.part_cost": 100_000})
    found = mcmcs.optimise(priced, frontier=True, out=tmp_path, **QUICK)
    assert levels_of(found) == (8, {"east": 3, "north": 2, "west": 2})
    assert levels_of(mcmcs.open_result(tmp_path)) == levels_of(found)
    points = found.frontier
    assert len(points) > 5
    assert points["availability_time"].is_monotonic_increasing
    assert points["stock_value"].is_monotonic_increasing
    leanest = resolve(found.frontier_scenario(1))
    assert sum(s.stock_levels[0, 0, 0] for s in leanest.members) * 1e5 == points["stock_value"][1]


def test_the_stores_that_are_not_tuned_stay_as_they_are():
    at_depot, sites = levels_of(mcmcs.optimise(SHORT, tune="stock.depot", **QUICK))
    assert sites == {"east": 1, "north": 0, "west": 1}
    assert at_depot == min(range(20), key=lambda level: cost_per_year(level, **sites))


def test_a_least_availability_can_hold_for_each_farm():
    cheap = mcmcs.load(SHORT, overrides={"economics.price_per_mwh": 1})
    least, turbines = 0.999, {name: farm["turbines"] for name, farm in DEPOT["farms"].items()}

    def worst(at_depot, levels):
        return min(1 - waiting(s, at_depot, n) / turbines[s] for s, n in levels.items())

    whole = mcmcs.optimise(cheap, min_availability=least, **QUICK)
    each = mcmcs.optimise(cheap, min_availability=least, each_farm=True, budget=2000, lifetimes=200)
    assert worst(*levels_of(whole)) < least < worst(*levels_of(each))
    assert each.constraints["min_availability"]["met"]
    grid = ((d, dict(zip(SITES, n, strict=True))) for d, *n in product(range(9), *[range(3)] * 3))
    fewest = min(d + sum(n.values()) for d, n in grid if worst(d, n) > least)
    at_depot, levels = levels_of(each)
    assert at_depot + sum(levels.values()) <= fewest + 2


def test_each_farm_needs_farms_and_a_target():
    with pytest.raises(mcmcs.InputError, match="each_farm: has no effect without"):
        mcmcs.optimise(SHORT, each_farm=True)
    with pytest.raises(mcmcs.InputError, match="has no `farms`"):
        mcmcs.optimise("wilson-spares", each_farm=True, min_availability=0.9)


def test_on_their_own_the_farms_share_nothing_and_wait_for_supplier_and_shipping():
    alone = resolve(on_their_own(resolve(mcmcs.load("three-farms"))))
    assert not alone.seat.shared
    west = alone.farms[-1]
    assert west.stocked["converter_major"].lead_time.mean_days == 30 + 4
    assert west.stocked["converter_major"].order_cost[0] == 2000 + 500
    assert west.stocked["shaft_replacement"].turnaround.mean_days == 140 + 4
    assert west.transports["vessels.heavy_lift"].charter.mobilisation_cost == 500_000


@pytest.mark.slow
def test_sharing_saves_what_the_closed_forms_say(tmp_path):
    found = mcmcs.sharing(DEPOT, budget=1000, lifetimes=200, out=tmp_path)
    costs = found.ranking
    for name, exact in (("On their own", 273_200), ("Sharing", 207_000)):
        allowed = 4 * costs.loc[name, "cost_per_year_stderr"] + 0.01 * exact
        assert costs.loc[name, "cost_per_year"] == pytest.approx(exact, abs=allowed)
    assert costs.loc["Sharing", "difference_high"] < 0
    assert mcmcs.open_result(tmp_path).cheapest == "Sharing"


def test_a_single_farm_has_nothing_to_share():
    with pytest.raises(mcmcs.InputError, match="shares nothing"):
        mcmcs.sharing("north-sea")


def test_a_farm_that_takes_no_part_of_the_depot_has_no_store_on_its_own():
    trip = {"trip": {"rate_per_year": 1, "downtime_hours": 2}, "converter": None}
    changes = {"farms.north.components": trip, "spares.parts.trip.stocked": False}
    alone = resolve(on_their_own(resolve(mcmcs.load(DEPOT, overrides=changes))))
    assert [list(farm.stocked) for farm in alone.farms] == [["converter"], [], ["converter"]]
