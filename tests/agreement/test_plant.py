"""The engine and the reference simulator agree on tows, cable networks, ages and warranties.

`python -m tests.agreement.test_plant 1 20` goes on to further farms, with a seed for each.
"""

import random
import sys

from tests.agreement.random_farms import random_farm
from tests.agreement.random_plants import FEATURES, TUG_RULES
from tests.agreement.test_reference import assert_agrees

BASE = ("crews", "planned", "services", "assets", *FEATURES)
OPTIONS = ("charters", "unbroken", "waits", "spares", "derating", "stops", "opportunistic")
OPTIONS += ("batches", "stays at farm", "money over time", *TUG_RULES)


def _certain_farm(features, seed):
    """Replacements by the calendar bring every turbine to port, with its services."""
    policy = {"interval": {"days": 50 + seed % 40}}
    return random_farm((*features, "busy", "interval"), seed, {"maintenance": policy}, certain=True)


def test_a_floating_farm_with_a_network_and_a_warranty_agrees():
    features = (*BASE, "ageing", "derating", "spares", "chartered tugs")
    assert_agrees(random_farm(features, 41, {"port.berths": 1}), reference_lifetimes=12)


def test_a_queue_for_the_port_agrees_exactly():
    assert_agrees(_certain_farm((*BASE, "stops", "extended tugs"), 42), 1, engine_lifetimes=2)


def test_a_warranty_agrees_from_event_to_event():
    overrides = {"warranty.level": 0.89, "warranty.side": "owner", "warranty.cap_per_year": 20_000}
    assert_agrees(random_farm(["warranty"], 43, overrides), reference_lifetimes=40)


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        rng = random.Random(seed)
        chosen = [each for each in OPTIONS if rng.random() < 0.5]
        print(seed, *chosen, sep=", ", flush=True)
        assert_agrees(_certain_farm((*BASE, *chosen), seed), 1, 2)
        assert_agrees(random_farm((*BASE, *chosen), seed), reference_lifetimes=40)
