import errno
import hashlib
import json
import shlex
from pathlib import Path

import pandas as pd
import pytest

import mcmcs
from mcmcs._batch.checkpoints import Checkpoints
from mcmcs._errors import InputError
from tests.batch.farms import SPARES, command, figures, printed, write_scenario, write_weather

pytestmark = pytest.mark.usefixtures("small_chunks", "no_report")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def break_off(monkeypatch, out):
    """Run a command with --out, and press Ctrl-C once it has stored two chunks."""

    def run(*arguments):
        write, written = Checkpoints.write, []

        def write_two(*chunk):
            written.append(write(*chunk))
            if len(written) == 2:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch:
            patch.setattr(Checkpoints, "write", write_two)
            result = command(*arguments, "--out", out)
        assert result.exit_code == 130
        return result

    return run


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "asked",
    [
        ("run", "--lifetimes", 2000),
        ("run", "--precision", 0.003),
        ("sweep", "--lifetimes", 700, "--vary", "components.*.rate_per_year=x0.5,x2"),
    ],
)
def test_a_resumed_run_equals_an_unbroken_one_without_a_folder(farm, out, break_off, asked):
    assert "same command again" in break_off(*asked, farm).stderr
    assert not (out / "result.json").exists()
    resumed = printed(*asked, farm, "--out", out)
    assert resumed["run"]["resumed_lifetimes"] >= 700
    assert figures(resumed) == figures(printed(*asked, farm))
    assert figures(resumed) == figures(json.loads((out / "result.json").read_text()))


def flip_a_bit(first, _):
    content = bytearray(first.read_bytes())
    content[len(content) // 3] ^= 1
    first.write_bytes(content)


@pytest.mark.parametrize(
    "damage",
    [
        flip_a_bit,
        lambda first, _: first.write_bytes(first.read_bytes()[:100]),
        lambda first, _: first.write_bytes(b""),
        lambda first, second: first.write_bytes(second.read_bytes()),
    ],
)
def test_a_damaged_chunk_is_run_again(farm, out, break_off, damage):
    asked = ("run", farm, "--lifetimes", 1500)
    break_off(*asked)
    damage(*sorted(out.glob("chunks/*.parquet")))
    result = command(*asked, "--out", out, "--json")
    assert "Damaged chunks are run again: 1" in result.stderr
    assert json.loads(result.stdout)["run"]["resumed_lifetimes"] == 512
    assert figures(json.loads(result.stdout)) == figures(printed(*asked))


@pytest.mark.parametrize("full_at", ["0000-00001024", "by_month.csv", "result.json"])
def test_a_full_disk_loses_nothing(farm, out, monkeypatch, full_at):
    asked, replace = ("run", farm, "--lifetimes", 1500), Path.replace

    def fill(partial, path):
        if path.name.startswith(full_at):
            raise OSError(errno.ENOSPC, "No space left on device")
        return replace(partial, path)

    with monkeypatch.context() as patch, pytest.raises(InputError, match="No space left"):
        patch.setattr(Path, "replace", fill)
        command(*asked, "--out", out)
    resumed = printed(*asked, "--out", out)
    assert resumed["run"]["resumed_lifetimes"] >= 1024
    assert figures(resumed) == figures(printed(*asked))


def test_changed_inputs_are_refused_and_a_moved_file_is_not(farm, out, break_off, tmp_path):
    site = write_weather(tmp_path / "site.csv")
    asked = ("run", farm, "--lifetimes", 1500, "--weather")
    break_off(*asked, site)
    before, moved = contents(out), site.rename(tmp_path / "moved.csv")
    for change, cause in [
        ((moved, "--set", "economics.price_per_mwh=51"), "another scenario"),
        ((moved, "--seed", 1), "another seed"),
        ((write_weather(site, mean=10),), "another weather file"),
    ]:
        with pytest.raises(InputError, match=cause):
            command(*asked, *change, "--out", out)
    assert contents(out) == before
    assert printed(*asked, moved, "--out", out)["run"]["resumed_lifetimes"] == 1024


def test_overwrite_takes_no_chunk_of_another_run(farm, out, break_off):
    asked = ("run", farm, "--lifetimes", 1500)
    break_off(*asked, "--seed", 1)
    replaced = printed(*asked, "--out", out, "--overwrite")
    assert figures(replaced) == figures(printed(*asked))
    assert len(list(out.glob("chunks/*.parquet"))) == 3


def test_a_finished_folder_changes_only_when_asked(farm, out):
    asked = ("run", farm, "--out", out, "--lifetimes")
    first = printed(*asked, 1024)
    before = contents(out)
    again = printed(*asked, 1024)
    assert figures(again) == figures(first) and again["run"]["resumed_lifetimes"] == 1024
    with pytest.raises(InputError, match="holds an earlier result"):
        command(*asked, 1500)
    assert contents(out) == before
    assert printed(*asked, 1500, "--overwrite")["run"]["resumed_lifetimes"] == 1024
    assert len(pd.read_parquet(out / "lifetimes.parquet")) == 1500


def test_an_earlier_result_outlives_a_broken_overwrite(farm, out, break_off):
    command("run", farm, "--out", out, "--lifetimes", 10)
    before = (out / "result.json").read_bytes()
    asked = ("run", farm, "--lifetimes", 1500, "--seed", 1, "--overwrite")
    break_off(*asked)
    assert (out / "result.json").read_bytes() == before
    assert printed(*asked, "--out", out)["run"]["resumed_lifetimes"] == 1024


@pytest.mark.parametrize("name", ["scenario.yaml", "costs.csv", "result.json", "report.html"])
def test_a_users_own_file_is_not_replaced(farm, out, name):
    out.mkdir()
    (out / name).write_text("mine")
    with pytest.raises(InputError, match="--overwrite"):
        command("run", farm, "--out", out)
    assert contents(out) == {out / name: b"mine"}


@pytest.mark.parametrize(
    "asked", [("run", "--trace", 3), ("sweep", "--vary", "all: components.*.part_cost=x2, 7")]
)
def test_the_stored_command_repeats_the_run(farm, out, tmp_path, monkeypatch, asked):
    site = write_weather(tmp_path / "site.csv")
    settings = ("--weather", site, "--set", "economics.price_per_mwh=61.5", "--seed", 4)
    command(*asked, farm, *settings, "--lifetimes", 50, "--out", out)
    stored = json.loads((out / "result.json").read_text())
    assert stored["input_sha256"] == {str(site): hashlib.sha256(site.read_bytes()).hexdigest()}
    monkeypatch.chdir(out)
    command(*shlex.split(stored["command"])[1:], "--out", "again")
    repeated = json.loads((out / "again/result.json").read_text())
    assert figures(repeated) == figures(stored)
    assert repeated["fingerprint"] == stored["fingerprint"]


def test_the_first_lifetimes_stock_is_stored_for_spares_only(farm, out, tmp_path):
    command("run", farm, "--lifetimes", 2, "--out", tmp_path / "plain")
    assert not list(tmp_path.glob("plain/trace*"))
    stocked = write_scenario(tmp_path / "stocked.yaml", spares=SPARES)
    command("run", stocked, "--lifetimes", 2, "--seed", 3, "--out", out)
    stored = pd.read_parquet(out / "trace_stock.parquet")
    pd.testing.assert_frame_equal(stored, mcmcs.trace(stocked, 0, seed=3).stock)


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--lifetimes=0", "lifetimes: should be from 1"),
        ("--lifetimes=99000000", "lifetimes: should be from 1"),
        ("--seed=-1", "seed: should be"),
        ("--trace=-1", "trace: should be"),
        ("--precision=nan", "precision: should be"),
        ("--out=small.yaml/below", "is a file"),
        (f"--out={'x' * 300}", "cannot be written"),
    ],
)
def test_bad_flags_are_refused_before_anything_compiles(farm, monkeypatch, flag, message):
    monkeypatch.chdir(farm.parent)
    monkeypatch.delattr("mcmcs._engine.runner.lowered_lifetime")
    with pytest.raises(InputError, match=message):
        command("run", farm, "--out=out", flag)
    assert list(farm.parent.iterdir()) == [farm]
