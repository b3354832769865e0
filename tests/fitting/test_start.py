"""The start that a fit writes from the end of its log."""

from datetime import date

import pandas as pd
import pytest

import mcmcs
from mcmcs._errors import InputError
from tests.batch.farms import printed
from tests.fitting.ageing_farms import Farm, log_of, small_base
from tests.fitting.farms import at, quick_fit, said, write

FARM = Farm(turbines=6, log_years=2, age_years=4.4)  # day 730 is 31 December 2020
FINISHED = [
    *((k % 5, 20 + 50 * k + k**2, 21 + 50 * k + k**2, "gearbox") for k in range(11)),
    *((k, 100 + 30 * k, 100 + 30 * k + days, "yaw") for k, days in enumerate((1, 4, 6, 11))),
]


def fitted(tmp_path, stops, keys=None, **options):
    log = log_of(tmp_path / "log.csv", [*FINISHED, *stops])
    return quick_fit(log, start=True, overrides=FARM.keys | (keys or {}), **options)


def jobs_of(result):
    return {job.turbine: (job.component, job.hours_left) for job in result.scenario.start.open_jobs}


def test_open_stops_become_jobs_with_the_hours_that_they_have_left(tmp_path):
    stops = [
        (0, 728, None, "yaw"),  # two days old, and those of 4, 6 and 11 days lasted longer
        (0, 728.01, None, "gearbox"),  # the same outage
        (1, 729, 732, "gearbox"),  # it ends two days after the log
        (2, 700, None, "yaw"),  # longer than any before
        (3, 690, None, "yaw"),  # its end is lost, since the turbine stops again
        (3, 710, 711, "yaw"),
        (4, 727, 728.01, "yaw"),  # its repair goes on under another alarm
        (4, 728, None, "other"),
    ]
    result = fitted(tmp_path, stops)
    start = result.scenario.start
    assert (start.date, start.year_of_life) == (date(2020, 12, 31), 7)
    assert jobs_of(result) == {
        "T01": ("yaw", 120),
        "T02": ("gearbox", 48),
        "T03": ("yaw", None),
        "T05": ("yaw", 96),
    }
    assert [job.started for job in start.open_jobs] == [True, True, False, True]
    assert start.open_jobs[2].opened == at(700).date()
    assert "as long as the open ones of T03 (30.0 days)" in said(result)


def test_a_log_of_changes_of_state_ends_with_a_turbine_down(tmp_path):
    states = [(1, 3, "Fault"), (1, 4, "Normal"), (2, 5, "Fault"), (2, 6, "Normal"), (2, 9, "Fault")]
    rows = [f"T{turbine},{at(day)},{state}" for turbine, day, state in states]
    result = quick_fit(write(tmp_path / "log.csv", "Turbine,Time,Status", *rows), start=True)
    assert list(jobs_of(result)) == ["T2"] and result.scenario.start.year_of_life == 1


def test_a_list_with_no_ends_has_no_open_stops(tmp_path):
    rows = [f"T{day},{at(day)},yaw" for day in (1, 5, 9)]
    result = quick_fit(write(tmp_path / "log.csv", "Turbine,Time,Component", *rows), start=True)
    assert not jobs_of(result) and "open stops may be wrong or missing" in said(result)


def test_ages_go_into_a_layouts_own_nodes(tmp_path):
    layout = write(tmp_path / "layout.csv", "id,feeds", *(f"WTG {n}," for n in range(6, 0, -1)))
    keys = {"events.replaced_before_log": False, "start.years_left": 9}
    result = fitted(
        tmp_path,
        [(1, 729, None, "yaw")],
        keys,
        lives="gearbox",
        base=small_base(6, layout={"file": str(layout)}),
    )
    scenario = mcmcs.load(result.scenario, overrides={"farm.years": 9})
    ages = {node.id: node.component_age_days["gearbox"] for node in scenario.layout.nodes}
    assert ages["WTG 1"] == 730 - 621 and ages["WTG 6"] == 730 + 1606
    assert list(jobs_of(result)) == ["WTG 2"] and scenario.start.years_left == 9


def test_turbines_that_are_not_those_of_the_log_are_refused(tmp_path):
    stops, nodes = [(1, 729, None, "yaw")], [{"id": name} for name in "ABCDEF"]
    with pytest.raises(InputError, match="has 9 turbines and the logs have 6"):
        fitted(tmp_path, stops, {"farm.turbines": 9})
    with pytest.raises(InputError, match="the layout has no turbine T01"):
        fitted(tmp_path, stops, base=small_base(6, layout={"nodes": nodes}))


def test_the_command_stores_it_all(tmp_path):
    log, out = log_of(tmp_path / "log.csv", [*FINISHED, (0, 728, None, "yaw")]), tmp_path / "out"
    keys = [f"--set={key}={value}" for key, value in (FARM.keys | {"farm.years": 2}).items()]
    summary = printed("fit", "--events", log, "--life", "gearbox", "--start", *keys, "--out", out)
    assert summary["open_stops"][0]["hours_left"] == 120 and "(all)" in summary["trends"]
    assert "age of gearbox is an estimate in 1 turbine" in " ".join(summary["notes"])
    opened = mcmcs.open_result(out)
    assert opened.lives.loc["gearbox", "shape"] == pytest.approx(
        summary["lives"]["gearbox"]["shape"]
    )
    assert opened.open_stops["start"].item() == pd.Timestamp("2020-12-29")
    assert jobs_of(opened) == {"T01": ("yaw", 120)}
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "Weibull lives" in page and "Down as the log ends" in page
