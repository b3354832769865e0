import pytest


@pytest.fixture(autouse=True, scope="package")
def checked_indices():
    """Here an index out of bounds is an error, where a run would hold it in bounds."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MCMCS_CHECK_INDICES", "1")
        yield
