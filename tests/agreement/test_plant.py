"""The engine and the reference simulator agree on tows, cable networks, ages and warranties.

`python -m tests.agreement.test_plant 1 20` goes on to further farms, with a seed for each.
"""

import random
import sys

import pytest

from tests.agreement.named_farms import OF_PLANTS, PLANT, certain_plant
from tests.agreement.random_farms import random_farm
from tests.agreement.random_plants import TUG_RULES
from tests.agreement.test_reference import (
    assert_agrees,
    assert_agrees_exactly,
    assert_named_farm_agrees,
)

OPTIONS = ("charters", "unbroken", "waits", "spares", "derating", "stops", "opportunistic")
OPTIONS += ("batches", "stays at farm", "money over time", *TUG_RULES)


@pytest.mark.parametrize("farm", OF_PLANTS)
def test_plants_agree(farm):
    assert_named_farm_agrees(farm)


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        rng = random.Random(seed)
        chosen = [each for each in OPTIONS if rng.random() < 0.5]
        print(seed, *chosen, sep=", ", flush=True)
        assert_agrees_exactly(certain_plant((*PLANT, *chosen), seed))
        assert_agrees(random_farm((*PLANT, *chosen), seed))
