"""A forecast is read as weather is, and cut to begin at midnight on the start's date."""

from datetime import datetime, timedelta

import pytest

from mcmcs import load
from mcmcs._inputs.scenarios.yaml_text import dump_yaml
from tests.scenario.running import FARM, refusal, running, said


def table(first, winds, step_hours=6, titles="time,wind (m/s),Hs (m)", zone=""):
    """The waves are a tenth of the wind. None is a missing row."""
    times = (datetime.fromisoformat(first) + timedelta(hours=step_hours * n) for n in range(9999))
    rows = [f"{t}{zone},{w},{w / 10}" for w, t in zip(winds, times, strict=False) if w is not None]
    return "\n".join([titles, *rows])


@pytest.fixture
def read(tmp_path):
    def read(text, overrides=None, **keys):
        (tmp_path / "forecast.csv").write_text(text)
        return running(overrides, forecast={"file": tmp_path / "forecast.csv", **keys})

    return read


def winds(scenario):
    return scenario.start.forecast.wind_m_per_s, scenario.start.forecast.step_hours


def test_it_is_cut_at_midnight_and_never_rescaled(read):
    means = {"weather.mean_wind_speed": 12, "weather.mean_wave_height": 3}
    scenario = read(table("2026-09-30 12:00", [1, 2, 3, 4, 5]), means)
    assert winds(scenario) == ([3, 4, 5], 6)
    assert scenario.start.forecast.wave_height_m == [0.3, 0.4, 0.5]
    assert "for 18 hours from midnight on 2026-10-01" in said(scenario)[0]
    assert not scenario.table_warnings()


@pytest.mark.parametrize(
    ("first", "given", "step_hours", "expected"),
    [
        ("2026-10-01 12:00", [3, 4], 6, ([3, 3, 3, 4], 6)),  # held back
        ("2026-09-30 22:00", [3, 4, 5], 3, ([3, 4, 4, 4, 5, 5, 5], 1)),  # out of step with midnight
        ("2026-10-01 00:00", [3, 5, 6, 8], 0.5, ([4, 7], 1)),
        ("2026-10-01 00:00", [3, 4, None, 8, 9], 1, ([3, 4, 6, 8, 9], 1)),
        ("2026-10-01 12:00", [3, 4], 24, ([3, 4], 24)),
    ],
)
def test_any_step_is_laid_on_the_hours(read, first, given, step_hours, expected):
    assert winds(read(table(first, given, step_hours))) == expected


def test_the_wind_goes_to_the_hub_by_the_scenarios_law(read):
    text = table("2026-10-01", [18, 36], titles="time,wind speed 25m (km/h),Hs (m)")
    assert winds(read(text, {"weather.shear_exponent": 0.5}))[0] == [10, 20]
    assert winds(read(text, {"weather.roughness_length_m": 1}, shear_exponent=0))[0] == [5, 10]
    assert "at 25 m is taken as the hub's" in said(read(text, {"turbine.hub_height_m": None}))[1]
    # The height of the long record is not that of the forecast.
    plain = read(table("2026-10-01", [5, 6]), {"weather.height_m": 10})
    assert winds(plain)[0] == [5, 6] and "--set start.forecast.height_m=" in said(plain)[0]


def test_it_is_cut_at_a_long_gap_and_at_the_limit(read):
    text = table("2026-10-01", [3, 4, 5, None, None, 8, 9])
    assert winds(read(text))[0] == [3, 4, 5]
    assert "cut at 2026-10-01 18:00, where a long gap" in said(read(text))[1]
    assert read(text, longest_gap_hours=12).start.forecast.hours == 42
    long = read(table("2026-10-01", [5 + n % 7 for n in range(90)], 24))
    assert len(winds(long)[0]) == 60 and "cut to the limit of 60 days" in said(long)[0]


@pytest.mark.parametrize(("day", "expected"), [(28, [3, 5]), (29, [4, 5])])
def test_a_leap_day_counts_only_as_the_first(read, day, expected):
    text = table("2028-02-28", [3, 4, 5], 24)
    assert winds(read(text, {"start.date": f"2028-02-{day}"}))[0] == expected


def test_times_with_a_zone_are_put_on_the_weathers_clock(read):
    text = table("2026-09-30 22:00", [3, 4, 5, 6], 1, zone="Z")
    assert winds(read(text))[0] == [5, 6]
    assert winds(read(text, {"weather.utc_offset_hours": 1}))[0] == [4, 5, 6]


def test_either_series_may_be_missing_with_a_warning(read):
    scenario = read("time,wave height (m)\n2026-10-01,1\n2026-10-02,2")
    assert winds(scenario)[0] == [] and scenario.start.forecast.wave_height_m == [1, 2]
    assert "No wind" in said(scenario)[1]
    assert "No waves" in said(read("time,wind\n2026-10-01,5\n2026-10-02,6"))[1]


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (table("2026-10-02", [3, 4]), {}, "no wind on start.date, 2026-10-01: it runs from 2026-"),
        (table("2026-09-30", [3, 4, 5, 6]), {}, "no wind on start.date"),
        (table("2026-10-01", [3, 4], 48), {}, "at least one a day"),
        ("time,wind\n01/10/2026,5\n02/10/2026,6", {}, "--set start.forecast.day_first=true"),
        (table("2026-10-01", [3, 4]), {"mean_wind_speed": 9}, "is not for a forecast"),
        (table("2026-10-01", [3, 4]), {"step_hours": 3}, "forecast.step_hours: unknown key"),
    ],
    ids=range(6),
)
def test_a_forecast_that_cannot_serve_is_refused(read, text, keys, message):
    assert message in refusal(read, text, **keys)


def test_a_file_and_typed_values_replace_each_other(tmp_path):
    (tmp_path / "f.csv").write_text(table("2026-10-01", [3, 4]))
    typed = {"wind_m_per_s": [9]}

    def extended(old, new):
        (tmp_path / "a.yaml").write_text(
            dump_yaml(FARM | {"start": FARM["start"] | {"forecast": old}})
        )
        (tmp_path / "b.yaml").write_text(
            dump_yaml({"extends": "a.yaml", "start": {"forecast": new}})
        )
        return load(tmp_path / "b.yaml")

    assert winds(extended(typed, "f.csv")) == ([3, 4], 6)
    assert winds(extended("f.csv", typed)) == ([9], 24)
    assert winds(extended("f.csv", {"wind_unit": "km/h"})) == ([0.833, 1.111], 6)
    assert (
        winds(load(tmp_path / "a.yaml", overrides={"start.forecast.wind_m_per_s.0": 7}))[0][0] == 7
    )
