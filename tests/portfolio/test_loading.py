"""What a farm takes from the top level, what is shared, and what is refused."""

import numpy as np
import pandas as pd
import pytest

from mcmcs import InputError, load
from mcmcs._inputs.scenarios.loading import scenario_yaml
from mcmcs._studies.checks import check_scenario, in_words
from mcmcs._system import resolve
from tests.portfolio.depots import DEPOT

CREWED = load("three-farms")
START = {"start.date": "2030-04-01"}


def farms(scenario=DEPOT, **overrides):
    return {name: each.scenario for name, each in load(scenario, overrides=overrides).farms.items()}


def weather_file(path, first_year, years):
    times = pd.date_range(f"{first_year}-01-01", f"{first_year + years}-01-01", freq="6h")[:-1]
    wind = 5 + times.year - 2000 + np.sin(np.arange(len(times)))
    pd.DataFrame({"time": times, "wind speed": wind}).to_csv(path, index=False)
    return str(path)


def test_a_farm_is_laid_over_the_top_level():
    south, east = farms(CREWED)["south"], farms(CREWED)["east"]
    assert "generator_replacement" in east.components.keys() - south.components.keys()
    assert south.turbine.power_curve.wind_m_per_s == east.turbine.power_curve.wind_m_per_s
    assert south.vessels["crew_transfer"].max_wave_height_m == 2
    assert set(CREWED.farms["west"].shared) == {
        *("vessels.heavy_lift", "vessels.cable_layer", "helicopter", "spares")
    }
    assert "crew_transfer" not in CREWED.vessels  # nobody shares it, so nobody pays for it


def test_a_site_has_the_depots_holding_and_its_own_levels_and_time():
    north = farms()["north"].stock_rules()["converter"]
    assert (north.max_stock, north.lead_time_days, north.holding_cost_per_day) == (0, 20, 60)
    shared = farms(**{"farms.north.spares": None})["north"].stock_rules()["converter"]
    assert (shared.max_stock, shared.lead_time_days) == (0, None)


def test_a_file_that_extends_a_portfolio_changes_and_removes_farms(tmp_path):
    (tmp_path / "base.yaml").write_text(scenario_yaml(CREWED), encoding="utf-8")
    (tmp_path / "top.yaml").write_text(
        "extends: base.yaml\n"
        "farms: {west: null, east: {turbines: 7, services: {annual_service: null}}}"
    )
    found = farms(tmp_path / "top.yaml")
    assert list(found) == ["east", "south"]
    assert (found["east"].farm.turbines, found["east"].services) == (7, {})
    assert "generator_replacement" not in found["south"].components


def test_a_stored_portfolio_needs_none_of_its_tables(tmp_path):
    (tmp_path / "curve.csv").write_text("wind speed,power\n3,0\n12,900\n25,900\n")
    (tmp_path / "jobs.csv").write_text("turbine,component\n3,converter\n")
    changes = {"farms.east.turbine.power_curve": str(tmp_path / "curve.csv"), **START}
    read = load(
        DEPOT, overrides=changes | {"farms.east.start.open_jobs": str(tmp_path / "jobs.csv")}
    )
    (tmp_path / "stored.yaml").write_text(scenario_yaml(read), encoding="utf-8")
    for name in ("curve.csv", "jobs.csv"):
        (tmp_path / name).unlink()
    east = farms(tmp_path / "stored.yaml")["east"]
    assert east.turbine.power_curve.power_kw == [0, 900, 900]
    assert [job.turbine for job in east.start.open_jobs] == [3]


def test_the_top_levels_stock_at_the_start_is_the_depots():
    system = resolve(load(DEPOT, overrides=START | {"start.stock.converter": 9}))
    assert [each.stock_on_hand["converter"] for each in system.members] == [9, 1, 0, 1]


def test_a_farm_that_starts_later_does_not_take_the_forecast():
    forecast = {"start.forecast": {"wind_m_per_s": [9] * 24}, "farms.east.start.date": "2032-04-01"}
    farms = resolve(load(DEPOT, overrides=START | forecast)).listed_farms
    assert [f.seat.name for f in farms if f.scenario.start.forecast] == ["north", "west"]


def test_only_the_years_that_all_farms_have_are_used(tmp_path):
    early, late = (
        weather_file(tmp_path / "a.csv", 2001, 3),
        weather_file(tmp_path / "b.csv", 2002, 4),
    )
    changes = {"weather": {"file": early}, "farms.west.weather.file": late}
    for farm in resolve(load(DEPOT, overrides=changes)).farms:
        assert farm.weather.wind_m_per_s.mean(axis=1).round().tolist() == [7, 8]
    changes["farms.west.weather.file"] = weather_file(tmp_path / "c.csv", 2010, 1)
    with pytest.raises(InputError, match=r"no whole year in common.*2010"):
        resolve(load(DEPOT, overrides=changes)).farms  # noqa: B018


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"version": 1}, "version: 2"),
        ({"farms": {}}, "should list the farms"),
        ({"farms": [1]}, "should list the farms"),
        ({"farms": {f"f{n}": {"turbines": 1} for n in range(51)}}, "at most 50"),
        ({"farms.depot": {"turbines": 1}}, "farms.depot: a farm's name"),
        ({"farms.east": 5}, "farms.east: should be a section"),
        ({"farms.eats.turbines": 5}, "no 'eats' among"),
        ({"farms.east.turbnes": 5}, "farms.east.turbnes: unknown key; did you mean turbines"),
        ({"farms.east.seasons": {}}, "farms.east.seasons: unknown key"),
        ({"farms.east.turbines": None}, "farms.east: farm.turbines: is missing"),
        ({"farms.east.turbines": "many"}, "farms.east: farm.turbines: should be a whole"),
        ({"farms.east.components.pitch": None}, "no entry 'pitch'"),
        ({"farms.east.vessels": 3}, "farms.east: vessels"),
        ({"farms.east.spares": 3}, "farms.east: spares"),
        ({"farms.east.spares.max_stock": -1}, "farms.east: spares.max_stock"),
        ({"farms.east.spares.turnaround_days": 3}, "turnaround_days: a site store has all"),
        ({"farms.east.components.converter.part_cost": 5}, "'converter' costs 5 at east, 0 at"),
        ({"farms.east.economics.currency": "GBP"}, "GBP at east and EUR at north"),
        ({"farms.east.weather.synthetic_years": 2}, "weather.synthetic_years is 2 at east"),
        ({"farms.east.start.date": "2030-01-01"}, "farms.north.start.date: is missing"),
        (START | {"farms.east.start.date": "2031-05-01"}, "nearest 1 April"),
        (START | {"start.open_jobs": [{"component": "converter"}]}, "are one farm's"),
        ({"farms.east.tow_hours": 3}, "is for a shared port"),
        ({"spares.parts.rotor.max_stock": 1}, "no farm has a component"),
        ({"farm.turbines": 5}, "every farm has its own"),
        ({"farms.east.turbines": 9000}, "10,500 turbines in all"),
        ({"wether": {}}, "wether: unknown key"),
    ],
)
def test_a_fault_is_named(changes, words):
    with pytest.raises(InputError, match=words):
        load(DEPOT, overrides=changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"crews.dispatch": "half_hourly"}, "needs crews.dispatch: planned"),
        ({"farms.west.crews.shift_start_hour": 9}, "planned at 7:00 at east and"),
    ],
)
def test_farms_that_cannot_take_turns_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        load(CREWED, overrides=changes)


@pytest.mark.parametrize(
    ("scenario", "changes", "words"),
    [
        (DEPOT, {"farms.east.weather.synthetic_seed": 1}, "no storm stops them together"),
        (DEPOT, {"spares.borrow_days": 1}, "a loan is free"),
        (DEPOT, {"spares.turnaround_days": 30, "spares.workshop_benches": 2}, "148% of their time"),
        (DEPOT, {"spares.workshop_benches": 2}, "no effect without turnaround_days"),
        (DEPOT, {"farms.east.components.converter.rate_per_year": 3000}, "farms.east.components"),
        (DEPOT, {"components.converter.part_cost": 1}, "spares.holding_cost_per_day: a year in"),
        (CREWED, {"farms.*.place": "bank"}, "with all the farms at one place"),
        (
            CREWED,
            {"vessels.heavy_lift.transit_days": None, "farms.east.distance_km": 9},
            "left out",
        ),
        ("north-sea", {"vessels.heavy_lift.transit_days": 2}, "without `farms` to share it"),
        ("north-sea", {"spares.borrow_days": 2}, "without `farms` to borrow from"),
    ],
)
def test_a_doubt_is_warned_of(scenario, changes, words):
    assert not check_scenario(resolve(load(scenario)))
    assert words in " ".join(in_words(check_scenario(resolve(load(scenario, overrides=changes)))))
