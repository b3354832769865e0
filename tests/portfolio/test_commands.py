"""Every command takes a portfolio."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

import mcmcs
from mcmcs._cli.main import app
from mcmcs._inputs.scenarios.yaml_text import dump_yaml
from mcmcs._studies.fit.calibration.base import load_base
from tests import shared_data
from tests.portfolio.depots import DEPOT, SITES, cost_per_year, waiting

LEVELS = {"west": 1, "east": 1, "north": 0}
SHORT = mcmcs.load(DEPOT, overrides={"farm.years": 4})


def test_the_closed_form_has_the_figures_that_were_worked_out_by_hand():
    assert [round(waiting(s, 5, n), 3) for s, n in LEVELS.items()] == [0.225, 0.584, 0.572]
    assert cost_per_year(5, **LEVELS) == pytest.approx(1_242_600, abs=50)
    assert cost_per_year(8, west=2, east=3, north=2) == pytest.approx(207_000, abs=500)


def test_a_run_agrees_with_the_closed_form_farm_by_farm():
    result = mcmcs.simulate(DEPOT, lifetimes=100)
    assert list(result.by_farm.index) == list(SITES)
    for name, level in LEVELS.items():
        farm, turbines = result.by_farm.loc[name], DEPOT["farms"][name]["turbines"]
        expected = waiting(name, 5, level)
        allowed = 4 * turbines * farm["availability_time_stderr"] + 0.01 * expected  # the start-up
        assert turbines * (1 - farm["availability_time"]) == pytest.approx(expected, abs=allowed)
    total = result.costs.loc["total"]
    assert total["mean"] == pytest.approx(
        cost_per_year(5, **LEVELS), abs=4 * total["stderr"] + 12e3
    )
    assert result.by_farm["cost"].sum() == pytest.approx(total["mean"])
    assert result.by_year["cost"].mean() == pytest.approx(total["mean"])


def test_the_estimate_has_the_closed_form_and_a_check_beside_it():
    found = mcmcs.estimate(DEPOT, check=True, lifetimes=50)
    table = found.tables["depot"]
    for name, level in LEVELS.items():
        row = table.loc[f"{name}: converter"]
        assert row["backorders"] == pytest.approx(waiting(name, 5, level))
        assert row["simulated_backorders"] == pytest.approx(row["backorders"], rel=0.1)


def test_a_folder_opens_again_resumes_and_repeats_its_run(tmp_path):
    file = tmp_path / "depot.yaml"
    file.write_text(dump_yaml(SHORT.model_dump()), encoding="utf-8")
    words = ["run", str(file), "--lifetimes", "8", "--out", str(tmp_path / "out"), "--json"]
    first = json.loads(CliRunner().invoke(app, words, catch_exceptions=False).stdout)
    again = json.loads(CliRunner().invoke(app, words, catch_exceptions=False).stdout)
    assert again["run"]["resumed_lifetimes"] == 8
    assert again["by_farm"] == first["by_farm"]
    opened = mcmcs.open_result(tmp_path / "out")
    assert (
        opened.by_farm.loc["east", "availability_time"]
        == first["by_farm"]["east"]["availability_time"]
    )
    assert mcmcs.simulate(opened.scenario, lifetimes=8).lifetimes.equals(opened.lifetimes)
    assert "The farms" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    with pytest.raises(mcmcs.InputError, match="another scenario"):
        other = mcmcs.load(file, overrides={"farms.east.spares.lead_time_days": 11})
        mcmcs.simulate(other, lifetimes=8, out=tmp_path / "out")


def test_a_trace_names_each_event_its_farm():
    events = mcmcs.trace(SHORT).events
    failures = events[events["event"] == "failure"]
    assert set(failures["farm"]) == set(SITES)
    run = mcmcs.simulate(SHORT, lifetimes=1)
    assert len(failures) == pytest.approx(run.by_year["failures"].sum())


def test_a_factor_of_a_sweep_reaches_a_farm_with_its_own_value(tmp_path):
    own = mcmcs.load(SHORT, overrides={"farms.east.economics.price_per_mwh": 1})
    swept = mcmcs.sweep(own, {"economics.price_per_mwh": ["x1", "x1.3"]}, lifetimes=8, out=tmp_path)
    lost = swept.metrics.xs("cost_lost_revenue_per_year", level="metric")["mean"].to_numpy()
    assert lost[1] == pytest.approx(1.3 * lost[0])
    assert (tmp_path / "report.html").exists()


def test_a_comparison_meets_the_same_failures(tmp_path):
    fuller = mcmcs.load(SHORT, overrides={"farms.north.spares.max_stock": 1, "name": "fuller"})
    found = mcmcs.compare(SHORT, fuller, lifetimes=16, out=tmp_path)
    assert found.cheapest == "fuller"
    costs = found.lifetimes["cost_per_year"].unstack("scenario")
    assert (costs["fuller"] < costs["depot"]).all()
    assert mcmcs.open_result(tmp_path).cheapest == "fuller"
    assert "north" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_dask_gives_the_same_lifetimes():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None}
    with distributed.LocalCluster(processes=False, **options) as cluster:
        there = mcmcs.simulate(SHORT, lifetimes=8, scheduler=cluster)
    assert there.lifetimes.equals(mcmcs.simulate(SHORT, lifetimes=8).lifetimes)


def test_the_example_loads_as_it_is_written():
    scenario = mcmcs.load(shared_data.real_file("../examples/depot.yaml"))
    table = mcmcs.estimate(scenario).tables["depot"]
    assert np.round(table["backorders"].to_numpy()[1:], 3).tolist() == [0.584, 0.572, 0.225]


def test_a_fit_refuses_a_portfolio_as_its_base():
    with pytest.raises(mcmcs.InputError, match="a fit is of one farm"):
        load_base(DEPOT, {})
