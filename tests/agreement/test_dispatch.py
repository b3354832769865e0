"""The engine and the reference simulator agree on each rule of crews and vessels.

`python -m tests.agreement.test_dispatch 1 20` goes on to further farms, with a seed for each.
"""

import random
import sys

import pytest

from tests.agreement.random_farms import random_farm
from tests.agreement.random_fleets import CHARTER_RULES, FEATURES
from tests.agreement.test_reference import assert_agrees

BASE = ("crews", "services", "charters")
OPTIONS = ("helicopter", "unbroken", "assets", "waits", "spares", "opportunistic", "batches")


def test_a_farm_with_every_rule_agrees():
    features = (*BASE, "helicopter", "unbroken", "waits", *FEATURES, "by downtime", "extended")
    assert_agrees(random_farm(features, 31, {"farm.years": 1}), reference_lifetimes=25)


@pytest.mark.parametrize(
    ("rules", "seed"),
    [
        ((*FEATURES, "set dates", "extended"), 32),
        (("own hours", "seasons", "stops", "calendar", "extended"), 33),
    ],
    ids=["planned", "half-hourly"],
)
def test_a_queue_of_services_agrees_exactly(rules, seed):
    features = (*BASE, "busy", "helicopter", "unbroken", "assets", *rules)
    assert_agrees(random_farm(features, seed, certain=True), 1, engine_lifetimes=2)


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        rng = random.Random(seed)
        chosen = [each for each in (*OPTIONS, *FEATURES, *CHARTER_RULES) if rng.random() < 0.6]
        print(seed, *chosen, sep=", ", flush=True)
        assert_agrees(random_farm((*BASE, "busy", *chosen), seed, certain=True), 1, 2)
        assert_agrees(random_farm((*BASE, *chosen), seed), reference_lifetimes=40)
