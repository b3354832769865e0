"""A command that is killed at any of its writes resumes, and ends as if it had not been.

A kill runs no `finally`, so it leaves the folder just as it stood. So each command runs once,
the folder is copied before and after each rename and removal, and the copies are resumed.
"""

import json
import os
import shutil
from itertools import pairwise
from pathlib import Path

import pytest
from typer.main import get_command

import mcmcs
from mcmcs._cli.main import app
from mcmcs._errors import InputError
from tests.batch.farms import SPARES, command, write_scenario, write_weather
from tests.importing.projects import write_project

OUT = Path("out")
RUN = "run farm.yaml --lifetimes 6 --out out"
OPTIMISE = "optimise stocked.yaml --tune stock=constant --budget 200 --lifetimes 32 --out out"
ESTIMATE = "estimate farm.yaml --out out"
FIT = "fit --events log.csv --method histogram --set farm.years=1 --out out"
IMPORT = "import-wombat library/project/config/farm.yaml out/farm.yaml"
# Each is the command that is killed, and then any that has filled the folder before.
QUICK = {
    "run": [RUN],
    "sweep": ["sweep farm.yaml --vary economics.price_per_mwh=60 --lifetimes 4 --out out"],
    "compare": ["compare farm.yaml dearer.yaml --lifetimes 4 --out out"],
    "optimise": [OPTIMISE],
    "estimate": [ESTIMATE],
    "fit": [FIT],
    "import": [IMPORT],
    "estimate over a run": [f"{ESTIMATE} --overwrite", RUN],
}
SLOW = {
    "sharing": ["sharing two.yaml --tune stock=constant --budget 500 --lifetimes 32 --out out"],
    "trace": [f"{RUN} --trace 1"],
    "frontier": [f"{OPTIMISE} --frontier".replace("stocked", "listed")],
    "fit with draws and wind": [f"{FIT} --wind site.csv".replace("histogram", "bayes")],
    "run over another": [f"{RUN} --overwrite", f"{RUN} --seed 1 --trace 1"],
    "optimise over another": [f"{OPTIMISE} --overwrite", f"{OPTIMISE} --seed 1"],
    "fit over an estimate": [f"{FIT} --overwrite", ESTIMATE],
    "import over another": [f"{IMPORT} --overwrite", IMPORT.replace("library", "older")],
}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mcmcs._batch.chunks.LARGEST_CHUNK", 4)
    monkeypatch.setattr("mcmcs._studies.optimise.journal._SECONDS_BETWEEN_WRITES", -1)
    # The result is still opened for its report, but drawing that would take most of the time.
    monkeypatch.setattr("mcmcs._present.page.report_html", lambda result, *_: result.kind)
    write_scenario(Path("farm.yaml"))
    write_scenario(Path("dearer.yaml"), name="dearer", economics={"price_per_mwh": 60})
    write_scenario(Path("stocked.yaml"), spares=SPARES)
    depot = {"max_stock": 2, "lead_time_days": 20, "holding_cost_per_day": 2}
    write_scenario(Path("two.yaml"), version=2, spares=depot, farms={"east": {}, "west": {}})
    Path("parts.csv").write_text(
        "Part,Price,Rate,Lead time,Downtime,Min,Max\npump,900,2,9,12,0,1\n"
    )
    spares = {"order_cost": 200, "holding_share_per_year": 0.2}
    write_scenario(Path("listed.yaml"), components={}, parts_list="parts.csv", spares=spares)
    rows = [f"T{m % 3},2021-{m:02}-03 08:00,2021-{m:02}-04 09:00,Pitch error" for m in range(1, 13)]
    Path("log.csv").write_text("\n".join(["Turbine,Start,End,Message", *rows]))
    write_weather(Path("site.csv"))
    write_project(Path("library"))
    write_project(Path("older"), {"cables/array.yaml:failures": []})


def contents():
    return {path: path.read_bytes() for path in OUT.rglob("*") if path.is_file()}


def put_back(state):
    shutil.rmtree(OUT)
    for path, content in state.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def give(words):
    assert command(*words.split()).exit_code == 0


def states_during(words):
    """What a kill could leave, in order. The last is the finished folder."""
    states, renamed = [contents()], set()

    def watching(write):
        def watched(*paths, **options):
            states.append(contents())
            write(*paths, **options)
            states.append(contents())
            renamed.update(map(Path, paths[1:]))

        return watched

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "unlink"):
            patch.setattr(os, name, watching(getattr(os, name)))
        give(words)
    written = {path for path, content in contents().items() - states[0].items() if content}
    assert written <= renamed, "a file was written in place, so a kill could cut it short"
    assert states[-1] == contents()
    return [state for before, state in pairwise(states) if state != before]


def lasting(state):
    """Without the time taken, and the note that says that a search has resumed."""
    if (path := OUT / "result.json") not in state:
        return state
    summary = json.loads(state[path])
    notes = [note for note in summary["notes"] if not note.startswith("Resumed")]
    return state | {path: summary | {"run": None, "notes": notes}}


def one_of_each_stage(states):
    """Most states differ only in how many of the tables have taken their names."""

    def stage(state):
        kinds = {(path.parent, path.suffix.replace(".csv", ".parquet")) for path in state}
        return frozenset([*kinds, *(path for path in state if path.suffix == ".json")])

    return list({stage(state): state for state in states}.values())


@pytest.mark.parametrize(
    ("commands", "chosen"),
    [
        *(pytest.param(each, one_of_each_stage, id=name) for name, each in QUICK.items()),
        *(
            pytest.param(each, list, id=f"{name}, all", marks=pytest.mark.slow)
            for name, each in (QUICK | SLOW).items()
        ),
    ],
)
def test_any_write_can_be_the_last(commands, chosen, monkeypatch):
    killed, *earlier = commands
    if "--frontier" in killed:  # its hundreds of checkpoints are like those of any search
        monkeypatch.setattr("mcmcs._studies.optimise.journal._SECONDS_BETWEEN_WRITES", 1e9)
    for words in earlier:
        give(words)
    OUT.mkdir(exist_ok=True)
    (OUT / "notes.txt").write_text("mine")
    *unfinished, finished = states_during(killed)
    assert len(unfinished) > 4 and finished[OUT / "notes.txt"] == b"mine"
    for state in chosen(unfinished):
        put_back(state)
        give(killed)
        assert lasting(contents()) == lasting(finished), sorted(state)


def test_every_command_that_stores_results_is_killed_here():
    commands = get_command(app).commands
    storing = {
        name
        for name, each in commands.items()
        if {"--out", "--overwrite"} & {flag for option in each.params for flag in option.opts}
    }
    # `new` writes one file, and `optimize` is another spelling.
    assert storing - {"new", "optimize"} == {
        words.split()[0] for words, *_ in (QUICK | SLOW).values()
    }


def first_with(states, name):
    return next(state for state in states if OUT / name in state)


def test_a_second_kill_with_other_inputs_still_resumes():
    put_back(first_with(states_during(ESTIMATE), "scenario.yaml"))
    other = ESTIMATE.replace("farm", "dearer")
    *unfinished, finished = states_during(other)
    for state in one_of_each_stage(unfinished):
        put_back(state)
        give(other)
        assert lasting(contents()) == lasting(finished), sorted(state)


@pytest.mark.parametrize(
    ("words", "name"),
    [(RUN, "costs.csv"), (ESTIMATE, "scenario.yaml"), (IMPORT, "farm-layout.csv")],
)
def test_a_file_that_is_added_or_edited_after_the_kill_is_not_replaced(words, name):
    states = states_during(words)
    at = states.index(first_with(states, name))
    for state in states[at - 1 : at + 1]:
        put_back(state | {OUT / name: b"mine"})
        with pytest.raises(InputError, match=f"{name}: exists already"):
            give(words)
        assert (OUT / name).read_bytes() == b"mine"


def test_a_whole_result_gives_way_to_no_other_though_its_command_was_killed():
    put_back(first_with(states_during(ESTIMATE), "result.json"))
    before = contents()
    with pytest.raises(InputError, match=r"result\.json: exists already"):
        give(ESTIMATE.replace("farm", "dearer"))
    assert contents() == before and mcmcs.open_result(OUT).scenario.name == "small"


def test_a_run_that_was_killed_before_saves_were_listed_resumes():
    *unfinished, finished = states_during(RUN)
    put_back(first_with(unfinished, "metrics.parquet"))
    (OUT / ".unfinished.json").unlink()
    give(RUN)
    assert lasting(contents()) == lasting(finished)


def test_a_users_own_manifest_is_not_replaced():
    (OUT / "chunks").mkdir(parents=True)
    (OUT / "chunks/manifest.json").write_text('{"mine": 1}')
    with pytest.raises(InputError, match="did not write it"):
        give(RUN)
