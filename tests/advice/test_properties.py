"""On random farms, more resources never do harm in silence, and wording does not change a cost."""

import random

import pytest

import mcmcs
from tests.advice.farms import BOAT, OFFSHORE
from tests.agreement.compare import STANDARD_ERRORS, standard_error

pytestmark = pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning")
SEEDS = [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 30))]


def random_farm(seed):
    """Only values differ, so that all share a few kernels."""
    rng = random.Random(seed)

    def boat():
        return BOAT | {
            "count": rng.randint(1, 2),
            "seats": rng.choice([4, 8, 12]),
            "travel_hours": rng.choice([0.5, 1, 1.5, 3]),
            "max_wave_height_m": rng.uniform(1.2, 2),
        }

    changes = {
        "weather.synthetic_seed": seed,
        "weather.mean_wave_height": rng.uniform(1, 1.6),
        "components.trip.rate_per_year": rng.uniform(2, 10),
        "components.trip.work": {"hours": rng.uniform(2, 12), "vessel": ["boat", "other"]},
        "components.gearbox.rate_per_year": rng.uniform(0.05, 0.3),
        "components.gearbox.output_lost": 1,
        "vessels.boat": boat(),
        "vessels.other": boat(),
        "crews.count": rng.randint(2, 6),
        "spares": {"max_stock": rng.randint(1, 3), "lead_time_days": rng.randint(5, 30)},
    }
    return mcmcs.load(OFFSHORE, overrides=changes)


def run(scenario, changes=None):
    return mcmcs.simulate(mcmcs.load(scenario, overrides=changes), lifetimes=40)


@pytest.mark.parametrize("seed", SEEDS)
def test_more_crews_boats_stock_or_access_never_lower_availability_in_silence(seed):
    scenario = random_farm(seed)
    more = {
        "crews.count": scenario.crews.count + 1,
        "spares.max_stock": scenario.spares.max_stock + 1,
    }
    for name in ("boat", "other"):
        more[f"vessels.{name}.count"] = scenario.vessels[name].count + 1
    for name, vessel in scenario.vessels.items():
        more[f"vessels.{name}.max_wave_height_m"] = vessel.max_wave_height_m + 0.3
    before = run(scenario).lifetimes["availability_time"]
    for key, value in more.items():
        after = run(scenario, {key: value})
        gain = after.lifetimes["availability_time"] - before
        if gain.mean() < -STANDARD_ERRORS * standard_error(gain):
            assert any("crews.craft_choice" in text for text in after.warnings), (key, gain.mean())


def restatements(scenario):
    """Pairs of changes that describe one operation."""
    boat, crews = scenario.vessels["boat"].model_dump(exclude_none=True), scenario.crews.count
    teams = {"components.trip.work.technicians": 2, "services.yearly.work.technicians": 2}
    yield teams, teams | {"crews.size": 1, "crews.count": 2 * crews}
    yield {"crews.count": crews}, {"crews.count": {"winter": crews, "summer": crews}}
    yield (
        {"vessels.other.closed_months": [1, 2]},
        {"vessels.other.count": [0, 0] + [scenario.vessels["other"].count] * 10},
    )
    yield (
        {"components.gearbox.repair_cost": 5000},
        {"components.gearbox.repair_cost": 5000, "economics.price_per_mwh_from_year": {1: 90}},
    )
    yield (
        {"spares.holding_share_per_year": 0.365},
        {"spares.parts.gearbox.holding_cost_per_day": 350},
    )
    one_boat = {"vessels.other.count": 0, "vessels.boat": boat | {"seats": 12}}
    yield (
        one_boat | {"crews.shift_hours": 24},
        one_boat | {"vessels.boat.round_the_clock": True, "vessels.other.round_the_clock": True},
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_one_operation_stated_in_two_ways_costs_the_same(seed):
    scenario = random_farm(seed)
    for pair in restatements(scenario):
        one, other = (run(scenario, each).lifetimes["cost_per_turbine_year"] for each in pair)
        gap = one - other
        assert abs(gap.mean()) <= STANDARD_ERRORS * standard_error(gap) + 1e-9 * one.mean(), pair
