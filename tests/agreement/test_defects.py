"""The engine and the reference simulator agree on defects, inspections and monitors.

`python -m tests.agreement.test_defects 1 20` goes on to further farms, with a seed for each.
"""

import random
import sys

import pytest

import mcmcs
from tests.agreement.named_farms import FLEET, PLANT
from tests.agreement.random_farms import STORE_FEATURES, random_farm
from tests.agreement.random_starts import with_defects, with_start
from tests.agreement.test_reference import assert_agrees

FARMS = {
    "planned": (*FLEET, "planned", "spares", "extended"),
    "no crews": ("services", "waits", "derating", "spares", *STORE_FEATURES),
    "lives": (*FLEET, "planned", "ageing", "derating", "stops", "spares"),
    "lives under a policy": ("services", "opportunistic", "waits"),
    "half-hourly": (*FLEET, "waits", "spares"),
    "port": (*PLANT, "spares"),
}


def with_warnings(scenario, seed):
    """Each of three components has another way of being found, run meanwhile and mended."""
    rng, changes = random.Random(seed), {}
    meanwhile = [{}, {"output_lost": 0.4, "growth_factor": 0.5}, {"output_lost": 1}]
    parts = [{}, {"part": "kit"}, {"takes_part": False}]
    rng.shuffle(meanwhile)
    rng.shuffle(parts)
    for n, (running, part) in enumerate(zip(meanwhile, parts, strict=True)):
        key, mode = f"components.part_{n}", scenario.components[f"part_{n}"]
        job = {"work": mode.work.model_dump()} if mode.work else {"downtime_hours": 60}
        work = job | {"cost": rng.randint(100, 10_000)}
        if mode.work and not mode.work.at_port and not running:
            work |= rng.choice([{"months": [3, 4, 5, 6, 7, 8, 9]}, {"calls_vessel": False}])
        if "part" not in part or scenario.spares:
            work |= part
        if mode.waits and rng.random() < 0.4:
            work["waits"] = {"part_hours": 100, "vessel_hours": 30, "weather_hours": 20}
        monitoring = {
            "detects": 0.6,
            "delay_days": rng.choice([0, 5]),
            "cost_per_turbine_year": 700,
        }
        visit = (
            {"work": {"hours": 3, "vessel": "boat"}} if scenario.crews else {"downtime_hours": 9}
        )
        monitoring["false_alarms"] = visit | {"per_turbine_year": 4, "cost": 300}
        changes[f"{key}.preventive"] = work
        changes[f"{key}.defect"] = running | {
            "share": rng.choice([0.7, 1]),
            "warning_days": {"distribution": "weibull", "scale": rng.uniform(15, 50), "shape": 1.5},
            "monitoring": monitoring if n else None,
        }
    if scenario.spares:
        levels = {"max_stock": 1, "reorder_at": 0, "lead_time_days": 25, "turnaround_days": None}
        changes["spares.parts.kit"] = levels | {"price": 800}
    finds = {"part_0": 0.8, "part_1": 0.5}
    changes["services.look"] = visit | {"every_months": 1, "finds": finds, "cost": 50}
    changes["services.service_0.finds"] = {"part_2": 1}
    changes["services.service_0.longest_interval_months"] = 24
    return mcmcs.load(scenario, overrides=changes)


@pytest.mark.parametrize(
    "farm", [n if n == "no crews" else pytest.param(n, marks=pytest.mark.slow) for n in FARMS]
)
def test_a_farm_with_defects_agrees(farm, seed=61):
    assert_agrees(with_warnings(random_farm(FARMS[farm], seed, {"farm.years": 1}), seed))


@pytest.mark.slow
def test_they_agree_on_a_running_farm_with_serial_defects_too(seed=62):
    farm = with_defects(with_warnings(random_farm(FARMS["lives"], seed), seed), seed)
    assert_agrees(with_start(farm, seed, 14))


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        for name in FARMS:
            print(seed, name, flush=True)
            test_a_farm_with_defects_agrees(name, seed)
