"""A folder holds one result's files, mends what it has lost, and has one writer."""

import errno
import json
import os
import shutil
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest

import mcmcs
from mcmcs import InputError
from mcmcs._files import write_text
from mcmcs._results.locking import only_writer
from tests.batch.farms import SMALL_FARM, command, write_scenario

pytestmark = [
    pytest.mark.usefixtures("no_report"),
    pytest.mark.filterwarnings("ignore::mcmcs.ResultWarning"),
]

DEARER = SMALL_FARM | {"name": "dearer", "economics": {"price_per_mwh": 60}}
CALLS = {
    "run": lambda **more: mcmcs.simulate(SMALL_FARM, lifetimes=20, **more),
    "sweep": lambda **more: mcmcs.sweep(
        SMALL_FARM, {"economics.price_per_mwh": [40, 60]}, lifetimes=20, **more
    ),
    "compare": lambda **more: mcmcs.compare(SMALL_FARM, DEARER, lifetimes=20, **more),
}
each_kind = pytest.mark.parametrize("kind", CALLS)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@each_kind
def test_a_rerun_restores_what_is_missing_and_touches_nothing_else(kind, tmp_path):
    CALLS[kind](out=tmp_path)
    (tmp_path / "metrics.csv").write_text("with my own notes")
    before = contents(tmp_path)
    for name in ("metrics.parquet", "scenario.yaml"):
        (tmp_path / name).unlink()
    with pytest.raises(InputError, match=r"metrics.parquet: is missing; the command .* restores"):
        mcmcs.open_result(tmp_path)
    assert CALLS[kind](out=tmp_path).run["resumed_lifetimes"] >= 20
    assert contents(tmp_path) == before


def test_a_table_is_restored_without_the_chunks_too(tmp_path):
    farm, out = write_scenario(tmp_path / "farm.yaml"), tmp_path / "out"
    command("run", farm, "--lifetimes", 20, "--out", out)
    before = contents(out)
    shutil.rmtree(out / "chunks")
    (out / "by_year.csv").unlink()
    assert (
        "missing from it: by_year.csv"
        in command("run", farm, "--lifetimes", 20, "--out", out).stderr
    )
    assert contents(out) == before


@each_kind
def test_a_table_of_another_seed_is_refused(kind, tmp_path):
    CALLS[kind](out=tmp_path / "own")
    CALLS[kind](out=tmp_path / "other", seed=1)
    shutil.copy(tmp_path / "other/metrics.parquet", tmp_path / "own")
    for read in (mcmcs.open_result, lambda folder: command("report", folder)):
        with pytest.raises(InputError, match=r"metrics.parquet: is damaged, edited or from"):
            read(tmp_path / "own")
    with pytest.warns(RuntimeWarning, match="metrics.parquet"):
        CALLS[kind](out=tmp_path / "own")


@pytest.mark.parametrize(
    ("kind", "name"), [*((kind, "scenario.yaml") for kind in CALLS), ("compare", "scenario_2.yaml")]
)
def test_a_scenarios_words_may_be_edited_but_not_its_values(kind, name, tmp_path):
    CALLS[kind](out=tmp_path)
    text = (tmp_path / name).read_text() + "# A comment.\n"
    (tmp_path / name).write_text(text.replace("name: small", "name: Plan A"), newline="\r\n")
    assert mcmcs.open_result(tmp_path).kind == kind
    (tmp_path / name).write_text(text.replace("turbines: 10", "turbines: 11"))
    with pytest.raises(InputError, match=f"{name}: is damaged, edited or from"):
        command("report", tmp_path)


@pytest.mark.parametrize(
    ("kind", "table"),
    [("run", "costs"), ("run", "lifetimes"), ("sweep", "points"), ("optimise", "metrics")],
)
def test_a_table_of_the_first_release_is_held_against_its_summary(project, kind, table):
    path = project / kind / f"{table}.parquet"
    rows = pd.read_parquet(path)
    rows[rows.select_dtypes("float").columns] *= 1.01
    rows.to_parquet(path)
    with pytest.raises(InputError, match=f"{table}.parquet: is damaged, edited or from"):
        command("report", project / kind)


def test_the_scenario_of_the_first_release_is_held_against_its_record(project):
    path = project / "run/scenario.yaml"
    path.write_text(path.read_text().replace("price_per_mwh: ", "price_per_mwh: 1"))
    with pytest.raises(InputError, match=r"scenario.yaml: is damaged, edited or from"):
        command("report", project / "run")


@each_kind
def test_overwriting_a_read_only_folder_gives_a_message(kind, tmp_path, monkeypatch):
    result = CALLS[kind](out=tmp_path)
    before, open_file = contents(tmp_path), os.open

    # Permissions do not bind root, which CI may be.
    def refuse(path, flags, *more, **keywords):
        if flags & (os.O_WRONLY | os.O_RDWR) and Path(path).is_relative_to(tmp_path):
            raise PermissionError(errno.EACCES, "Permission denied")
        return open_file(path, flags, *more, **keywords)

    monkeypatch.setattr(os, "open", refuse)
    with pytest.raises(InputError, match="cannot be written: Permission denied"):
        CALLS[kind](out=tmp_path, overwrite=True, seed=1)
    with pytest.raises(InputError, match="cannot be written: Permission denied"):
        result.save(tmp_path, overwrite=True)
    assert contents(tmp_path) == before


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot sync a folder")
def test_a_file_is_synced_before_its_rename_and_its_folder_after(tmp_path, monkeypatch):
    path, synced = tmp_path / "table.csv", []

    def note(descriptor):
        synced.append((stat.S_ISDIR(os.fstat(descriptor).st_mode), path.exists()))

    monkeypatch.setattr(os, "fsync", note)
    write_text(path, "whole")
    assert synced == [(False, False), (True, True)]


def test_nothing_is_saved_into_a_folder_that_is_being_written(tmp_path):
    result = CALLS["run"]()
    with only_writer(tmp_path), ThreadPoolExecutor(1) as other:
        refusal = other.submit(result.save, tmp_path, overwrite=True).exception()
    assert isinstance(refusal, InputError) and "another mcmcs is writing there" in str(refusal)
    result.save(tmp_path)


def test_without_locks_no_marker_is_left_for_a_killed_run(tmp_path, monkeypatch):
    def no_locks(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", no_locks)
    killed, out = tmp_path / "killed", tmp_path / "out"
    with pytest.warns(RuntimeWarning, match="has no locks"), only_writer(out):
        shutil.copytree(out, killed)
    with pytest.warns(RuntimeWarning, match="has no locks"):
        CALLS["run"](out=killed)
    assert json.loads((killed / "result.json").read_text())["run"]["lifetimes"] == 20
