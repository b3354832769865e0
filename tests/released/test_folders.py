"""What the first release stored opens, reports and resumes."""

import json

import pandas as pd
import pytest

import mcmcs
from mcmcs._batch import checkpoints, identity
from mcmcs._engine import measures
from tests.batch.farms import figures
from tests.released.record import BROKEN_OFF, FIT, HERE, STORED, break_off, command, printed

NUMBERS = json.loads((HERE / "numbers.json").read_text())
RESUME = BROKEN_OFF["run-broken-off"] + " --out run-broken-off"


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file() and path.name != ".lock"]
    return {path: path.read_bytes() for path in files if path.name != "report.html"}


def numbers(value, path=""):
    if isinstance(value, list):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        found = [numbers(each, f"{path}/{key}") for key, each in value.items()]
        return {key: number for each in found for key, number in each.items()}
    return {path: value} if isinstance(value, int | float) else {}


def assert_same_numbers(then, now):
    then, now = numbers(then), numbers(now)
    assert then
    assert {key: now.get(key) for key in then} == pytest.approx(then, rel=1e-7, abs=1e-6)


@pytest.mark.parametrize("name", [*STORED, "fit-bayes"])
def test_a_finished_folder_reports_and_is_left_as_it_is(project, name):
    before = contents(project / name)
    assert command(f"report {name}").exit_code == 0
    assert "<table" in (project / name / "report.html").read_text(encoding="utf-8")
    assert contents(project / name) == before


@pytest.mark.parametrize("name", ["run", "sweep"])
def test_the_same_command_finds_its_result_and_gives_the_same_figures(project, name):
    before = contents(project / name)
    result = command(f"{STORED[name]} --out {name} --json")
    assert "holds this result already" in result.stderr
    assert contents(project / name) == before
    then = figures(json.loads(before[project / name / "result.json"]))
    then.pop("by_component", None)  # charters and flights have moved from the farm's row
    assert_same_numbers(then, json.loads(result.stdout))


@pytest.mark.parametrize("name", BROKEN_OFF)
def test_a_broken_off_folder_resumes_to_the_figures_of_an_unbroken_run(project, name):
    resumed = printed(f"{BROKEN_OFF[name]} --out {name}")
    assert resumed["run"]["resumed_lifetimes"] == {"run-broken-off": 512}.get(name, 32)
    assert_same_numbers(NUMBERS[name], resumed)
    unbroken = figures(printed(BROKEN_OFF[name]))
    assert numbers(unbroken).keys() == numbers(figures(resumed)).keys()
    assert_same_numbers(unbroken, resumed)
    assert (project / name / "report.html").exists()
    again = printed(f"{BROKEN_OFF[name]} --out {name}")["run"]
    assert again["repeated_lifetimes"] == 0
    assert again["resumed_lifetimes"] == again["lifetimes"] * again.get("scenarios", 1)


def test_released_chunks_gain_the_newer_metrics_and_keep_their_own(project):
    chunks = sorted(project.glob("run-broken-off/chunks/*.parquet"))
    stored = pd.concat(map(pd.read_parquet, chunks), ignore_index=True)
    result = command(f"{RESUME} --json")
    assert "stored 512 lifetimes without" in result.stderr and "single years" in result.stderr
    assert json.loads(result.stdout)["run"]["repeated_lifetimes"] == 512
    table = pd.read_parquet("run-broken-off/lifetimes.parquet").reset_index(drop=True)
    pd.testing.assert_frame_equal(table.loc[:511, stored.columns], stored, check_exact=True)
    assert "stock_value" not in stored and (table["stock_value"] > 0).all()


def test_ctrl_c_while_released_chunks_are_completed_loses_none(project):
    break_off(RESUME, after_chunks=1)
    run = printed(RESUME)["run"]
    assert (run["resumed_lifetimes"], run["repeated_lifetimes"]) == (512, 256)


def test_only_the_lifetimes_that_need_single_years_are_simulated_again(project, monkeypatch):
    for module in ("_engine.tally", "_batch.checkpoints"):
        monkeypatch.setattr(f"mcmcs.{module}.LIFETIMES_WITH_SERIES", 100)
    unbroken = figures(printed(BROKEN_OFF["run-broken-off"]))
    with monkeypatch.context() as patch:
        usual = checkpoints._as_table
        patch.setattr(checkpoints, "_as_table", lambda tally: usual(tally._replace(series={})))
        break_off(RESUME)
    result = command(f"{RESUME} --json")
    assert "256 lifetimes" in result.stderr and "(single years)" in result.stderr
    assert json.loads(result.stdout)["run"]["repeated_lifetimes"] == 256
    assert_same_numbers(unbroken, json.loads(result.stdout))
    assert_same_numbers(unbroken, printed(RESUME))


def test_chunks_that_book_charters_to_the_farm_are_simulated_again(project):
    for path in project.glob("run/*.*"):
        path.unlink()
    result = command(f"{STORED['run']} --out run --json")
    assert "24 lifetimes" in result.stderr and "charters and flights" in result.stderr
    resumed = json.loads(result.stdout)
    assert (resumed["run"]["resumed_lifetimes"], resumed["run"]["repeated_lifetimes"]) == (24, 24)
    assert_same_numbers(figures(printed(STORED["run"])), resumed)
    assert len(list(project.glob("run/chunks/*.parquet"))) == 1


def change_metrics(monkeypatch, change):
    usual = measures.lifetime_metrics
    monkeypatch.setattr(measures, "lifetime_metrics", lambda *given: change(usual(*given)))


def test_chunks_without_a_newer_metric_are_simulated_again(project, monkeypatch):
    break_off(RESUME)  # its two chunks now hold all of today's metrics
    change_metrics(monkeypatch, lambda rows: rows | {"crew_utilisation": rows["availability_time"]})
    assert "(crew_utilisation)" in command(RESUME).stderr
    table = pd.read_parquet("run-broken-off/lifetimes.parquet")
    assert len(table) == 600
    assert list(table["crew_utilisation"]) == pytest.approx(list(table["availability_time"]))


@pytest.mark.parametrize("is_stated", [True, False])
def test_a_changed_model_is_named_and_the_chunks_are_left_alone(project, monkeypatch, is_stated):
    if is_stated:
        monkeypatch.setattr(identity, "model_version", lambda _: 2)
    else:
        change_metrics(monkeypatch, lambda rows: rows | {"backlog_jobs": rows["backlog_jobs"] + 1})
    before = contents(project / "run-broken-off")
    with pytest.raises(mcmcs.InputError, match=r"version of the model|model has changed"):
        command(RESUME)
    assert contents(project / "run-broken-off") == before
    anew = printed(f"{RESUME} --overwrite")
    assert anew["run"]["resumed_lifetimes"] == 0
    assert figures(anew) == figures(printed(BROKEN_OFF["run-broken-off"]))


@pytest.mark.parametrize("setting", ["spares.order_cost=901", "weather.position=58,2"])
def test_an_old_or_a_new_key_makes_it_another_scenario(project, setting):
    with pytest.raises(mcmcs.InputError, match="another scenario"):
        command(f"{RESUME} --set {setting}")


def test_a_tuned_scenario_costs_what_the_search_measured(project):
    stored = pd.read_parquet("optimise/lifetimes.parquet")["cost_per_turbine_year_after"]
    today = mcmcs.simulate("optimise", lifetimes=len(stored)).lifetimes["cost_per_turbine_year"]
    assert list(today) == pytest.approx(list(stored), rel=1e-7)


def test_a_fitted_scenario_with_its_rate_draws_gives_the_same_figures(project):
    assert_same_numbers(NUMBERS["fit-bayes"], printed("run fit-bayes --lifetimes 16")["metrics"])


def test_an_edited_component_map_is_followed(project):
    path = project / "fit/component_map.csv"
    path.write_bytes(path.read_bytes().replace(b",yaw", b",slewing"))
    command(f"{FIT} --method histogram --map {path.as_posix()} --out again")
    assert set(mcmcs.load("again").components) == {"pitch", "slewing"}
