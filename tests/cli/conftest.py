import json
import sys
from typing import NamedTuple

import pytest

from mcmcs._cli.main import main
from tests.batch.farms import write_scenario


class Outcome(NamedTuple):
    code: int
    stdout: str
    stderr: str

    @property
    def json(self):
        assert self.code == 0, self.stderr
        return json.loads(self.stdout)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Calls the real entry point, in a folder that holds only `small.yaml`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mcmcs._results.out_folder.add_report", lambda folder: None)
    write_scenario(tmp_path / "small.yaml")

    def call(*words):
        monkeypatch.setattr(sys, "argv", ["mcmcs", *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code, *capsys.readouterr())

    return call
