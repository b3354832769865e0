import json

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from mcmcs._cli.main import app
from mcmcs._errors import InputError


@pytest.fixture
def command(tmp_path):
    def run(*arguments, days=365, title="wind (km/h)"):
        times = pd.date_range("2021-01-01", periods=24 * days, freq="h")
        waves = np.where(times.hour < 12, 1.0, 3.0)
        path = tmp_path / "site.csv"
        pd.DataFrame({"time": times, title: 36, "Hs": waves}).to_csv(path, index=False)
        return CliRunner().invoke(app, ["weather", str(path), *arguments], catch_exceptions=False)

    return run


def test_json(command):
    found = json.loads(command("--json", "--wave-limit", "2", "--window", "8").stdout)
    assert (found["rows"], found["step_hours"]) == (8760, 1)
    assert (found["mean_wind_speed"], found["mean_wave_height"]) == pytest.approx((10, 2))
    assert found["simulation"]["years"] == 1
    assert [row["month"] for row in found["access"]] == [*range(1, 13), None]
    assert found["access"][0]["chance"] == pytest.approx(5 / 24)


def test_a_short_file_is_described_with_a_warning(command):
    result = command(days=40)
    assert "960 rows, hourly" in result.stdout
    assert "Feb" in result.stdout and "Mar" not in result.stdout
    assert "21%" in result.stdout
    assert "needs a whole year" in result.stderr
    assert json.loads(command("--json", days=40).stdout)["simulation"] is None


def test_settings_settle_doubt_and_rescale(command):
    assert "--set weather.wind_column=NAME" in command(title="100").stderr
    keys = ("wind_column=100", "wind_unit=km/h", "mean_wave_height=0.5", "separator=comma")
    result = command("--json", *(f"--set=weather.{key}" for key in keys), title="100")
    found = json.loads(result.stdout)
    assert (found["mean_wind_speed"], found["mean_wave_height"]) == pytest.approx((10, 2))
    assert found["simulation"]["mean_wave_height"] == pytest.approx(0.5)
    assert {row["chance"] for row in found["access"]} == {1}


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("--set=weather.wind_colum=x", "did you mean wind_column"),
        ("--set=farm.turbines=3", "only keys that start"),
        ("--window=0", "--window 0"),
        ("--wave-limit=nan", "--wave-limit nan"),
    ],
)
def test_bad_flags_are_named(command, argument, message):
    with pytest.raises(InputError, match=message):
        command(argument, days=2)
