import os

import pytest

from tests.batch.farms import write_scenario


@pytest.fixture
def farm(tmp_path):
    return write_scenario(tmp_path / "small.yaml")


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr("mcmcs._batch.chunks.LARGEST_CHUNK", 512)


@pytest.fixture
def no_report(monkeypatch):
    monkeypatch.setattr("mcmcs._results.out_folder.add_report", lambda folder: None)


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    """For child processes, which share what they compile."""
    return os.environ | {
        "JAX_COMPILATION_CACHE_DIR": str(tmp_path_factory.mktemp("compiled")),
        "JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS": "0",
    }
