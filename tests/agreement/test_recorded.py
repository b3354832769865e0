"""The random farms keep their recorded lifetimes.

This is beside the tests of agreement so as to share their kernels, which check their indices.
"""

import pytest

from tests.agreement.named_farms import NAMED
from tests.released.kept_lifetimes import assert_as_recorded


@pytest.mark.parametrize("farm", NAMED)
def test_a_random_farm_keeps_its_lifetimes(farm):
    assert_as_recorded(farm)
