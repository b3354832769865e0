import shutil

import pytest

from tests.released import record


@pytest.fixture
def project(tmp_path, monkeypatch):
    """The working folder of someone who used the release: their inputs and their results."""
    for part in ("inputs", "folders"):
        shutil.copytree(record.HERE / part, tmp_path, dirs_exist_ok=True)
    record.replace_in_texts(tmp_path, record.STAND_IN, tmp_path.as_posix())
    monkeypatch.chdir(tmp_path)
    return tmp_path
