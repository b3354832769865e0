import jax
import pytest


@pytest.fixture(autouse=True, scope="module")
def doubles():
    with jax.enable_x64():
        yield
