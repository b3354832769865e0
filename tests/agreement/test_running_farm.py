"""The engine and the reference simulator agree on a running farm, and on serial defects.

`python -m tests.agreement.test_running_farm 1 20` goes on to further farms, with a seed for each.
"""

import random
import sys

import numpy as np
import pandas as pd
import pytest

import mcmcs
from tests.agreement import random_fleets
from tests.agreement.compare import disagreements
from tests.agreement.named_farms import FLEET, PLANT, certain_plant
from tests.agreement.random_farms import STORE_FEATURES, random_farm
from tests.agreement.random_starts import with_defects, with_start
from tests.agreement.test_far_offshore import FAR
from tests.agreement.test_reference import assert_agrees, assert_agrees_exactly
from tests.reference.clock import DAY
from tests.reference.lifetime import Lifetime
from tests.reference.site import Site
from tests.reference.start import state_of

slow = pytest.mark.slow
BUSY = (*FLEET, "busy", "assets", "waits", "spares", "derating", *STORE_FEATURES)
CERTAIN = {
    "planned": lambda n: random_farm((*BUSY, *random_fleets.FEATURES, "warranty"), n, certain=True),
    "half-hourly": lambda n: random_farm((*BUSY, "set dates", "stops", "batches"), n, certain=True),
    "far offshore": lambda n: random_farm(
        (*FAR, *BUSY, *random_fleets.LATER_RULES), n, certain=True
    ),
    "port": lambda n: certain_plant((*PLANT, "spares", "extended tugs"), n),
    "no crews": lambda n: random_farm(("services", "assets", "waits", "spares"), n, certain=True),
}
BY_CHANCE = {
    "planned": (*FLEET, "planned", "spares", "derating", "assets", *STORE_FEATURES),
    "lives": ("opportunistic", "batches", "spares", "services", "derating", "waits"),
    "port": (*PLANT, "ageing", "spares"),
    "half-hourly": (*FLEET, "interval", "stops"),
}


def _first_is_quick(names):
    first, *others = names
    return [first, *(pytest.param(name, marks=slow) for name in others)]


@pytest.mark.parametrize("farm", _first_is_quick(CERTAIN))
def test_a_start_and_a_retrofit_agree_exactly(farm, seed=51):
    scenario = with_start(with_defects(CERTAIN[farm](seed), seed, certain=True), seed)
    assert_agrees_exactly(scenario)
    result = mcmcs.simulate(scenario, lifetimes=2)
    lifetime = Lifetime(Site(scenario), 0, random.Random(0))
    lifetime.run()
    cash = [lifetime.ledger.cash_by_month[month] for month in range(len(result.budget))]
    assert list(result.budget["cash"]) == pytest.approx(cash)
    hour = lifetime.site.start_hour / 24
    ends = [np.nan if job.ended is None else job.ended / DAY + hour for job in lifetime.listed]
    assert list(result.open_jobs["days_p50"]) == pytest.approx(ends, nan_ok=True)


@pytest.mark.parametrize("farm", _first_is_quick(BY_CHANCE))
def test_they_agree_on_a_farm_that_fails(farm, seed=52):
    assert_agrees(with_start(with_defects(random_farm(BY_CHANCE[farm], seed), seed), seed, 14))


@slow
def test_a_start_without_open_jobs_agrees_from_event_to_event():
    scenario = random_farm(["spares", *STORE_FEATURES], 53, {"spares.stockout_downtime_hours": 100})
    assert_agrees(mcmcs.load(with_start(scenario, 53), overrides={"start.open_jobs": []}))


def _totals(lifetime):
    ledger = lifetime.ledger
    hours = {f"downtime_{c}_hours_per_turbine_year": h for c, h in ledger.downtime_hours.items()}
    hours["failures_per_turbine_year"] = ledger.count["turbine_failures"]
    hours["lost_mwh_per_turbine_year"] = sum(ledger.lost_mwh_by_year)
    totals = {name: value / len(lifetime.turbines) for name, value in hours.items()}
    totals |= {f"cost_{item}_per_year": ledger.cost[item] for item in _SAME_BEFORE_AND_AFTER}
    return pd.Series(
        totals | {"stockouts_per_year": sum(s["stockouts"] for s in ledger.by_part.values())}
    )


_SAME_BEFORE_AND_AFTER = ("parts_unscheduled", "holding", "order_fees", "staff", "vessel_hire")
_SAME_BEFORE_AND_AFTER += ("mobilisation",)


@pytest.mark.parametrize("stop_day", [75, pytest.param(160, marks=slow)])
def test_a_lifetime_that_is_stopped_and_written_as_start_goes_on_alike(stop_day):
    """An open job's own bill is left out: the first run paid it, and the second pays it again."""
    store = {"max_stock": 2, "reorder_at": 1, "lead_time_days": 50, "holding_cost_per_day": 5}
    changes = {"weather.synthetic_years": 1, "spares": store, "farm.turbines": 8}
    changes |= {"spares.monthly_top_up": False, "vessels.ship.charter.mobilisation_days": 20}
    scenario = random_farm((*FLEET, "planned", "derating", "stops", "assets"), 54, changes)
    site = Site(scenario)

    def stopped():
        lifetime = Lifetime(site, 0, random.Random(1))
        lifetime.run_until(stop_day)
        return lifetime

    start = state_of(stopped())
    assert all(start[key] for key in ("open_jobs", "on_order", "charters"))
    again = mcmcs.load(scenario, overrides={"start": start, "farm.months": 2})
    days, gone_on = Site(again).calendar.days, []
    for seed in range(40):
        before = _totals(lifetime := stopped())
        lifetime.rng.seed(seed)
        lifetime.run_until(stop_day + days)
        gone_on.append((_totals(lifetime) - before) * 365 / days)
    restarted = mcmcs.simulate(again, lifetimes=2000).lifetimes
    assert disagreements(restarted, pd.DataFrame(gone_on)) == []
    afresh = mcmcs.load(again, overrides={"start": {"date": start["date"]}})
    assert disagreements(mcmcs.simulate(afresh, lifetimes=2000).lifetimes, pd.DataFrame(gone_on))


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        for name in CERTAIN:
            print(seed, name, flush=True)
            test_a_start_and_a_retrofit_agree_exactly(name, seed)
        for name in BY_CHANCE:
            test_they_agree_on_a_farm_that_fails(name, seed)
