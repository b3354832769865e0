"""Jobs, orders and stock are read as maintenance systems export them."""

import subprocess
import sys
from datetime import date, datetime

import pandas as pd
import pytest
from jsonschema import Draft202012Validator

from mcmcs import load
from mcmcs._batch.identity import Identity
from mcmcs._inputs.scenarios import start_table
from mcmcs._inputs.scenarios.loading import parse_settings, scenario_yaml
from mcmcs._inputs.scenarios.yaml_text import dump_yaml, parse_yaml
from mcmcs._scenario.json_schema import json_schema_text
from mcmcs._studies.ranking.differences import changed_keys
from tests.scenario.running import FARM, layout_of, refusal, running, said
from tests.tabular.test_excel_and_parquet import workbook

CLEAN = """turbine,component,hours_left,started,opened
7,gear_box,12.5,yes,2026-09-14
3,annual,,,2026-09-03
,transformer,6,,
"""
JOBS = [
    {"turbine": 7, "component": "gear_box", "hours_left": 12.5, "started": True}
    | {"opened": date(2026, 9, 14)},
    {"turbine": 3, "service": "annual", "opened": date(2026, 9, 3)},
    {"component": "transformer", "hours_left": 6},
]
SAP = """Open orders
Plant:;NS1

Order;Functional Loc.;Equipment;Description;System status;Rem. duration;Un.;Created on
41;NS1-WTG07-MDK10;100231;Gear Box;REL PCNF PRT;750,0;MIN;14.09.2026
42;NS1-WTG09-MDA;100232;Lift;TECO CNF;n.k.;H;01.09.2026
43;NS1-WTG03;100233;ANNUAL;CRTD;;H;03.09.2026
44;NS1-OSS;100234;Transformer;REL;6;H;00.00.0000
"""
MAXIMO = """WONUM,Location,Asset,Status,Remaining man-hours,Reported Date
1,T-7,GEARBOX,INPRG,50,9/14/26 8:15 AM
2,T-5,pitch,CAN,,9/1/26 9:00 AM
3,wtg 03,Annual,WSCH,,9/3/26 11:00 PM
4,Substation,transformer,WMATL,12,
"""
DATED = """WTG|Component|Time left|Actual start|Actual finish|Raised
7.0|gear box|12:30|46280||46279
7|pitch|0|46270|46271|46269
#3|annual|-|||46268
|transformer|6 h|||
"""


@pytest.fixture
def read(tmp_path):
    def read(text, key="open_jobs", overrides=None, **keys):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return running(overrides, **{key: {"file": tmp_path / "table.csv", **keys}})

    return read


def values(rows):
    return [row.model_dump(exclude_defaults=True, exclude={"row"}) for row in rows]


@pytest.mark.parametrize("text", [CLEAN, SAP, MAXIMO, DATED], ids=["clean", "sap", "max", "dated"])
def test_every_export_gives_the_same_jobs(read, text):
    scenario = read(text)
    assert values(scenario.start.open_jobs) == JOBS
    assert not scenario.table_warnings()


def test_a_workbook_and_parquet_give_them_too(tmp_path):
    rows = [
        ["Asset", "Component", "Remaining (h)", "Status", "Created"],
        ["WTG07", "gear_box", 12.5, "In Progress", datetime(2026, 9, 14)],
        ["WTG03", "annual", None, "Open", datetime(2026, 9, 3, 17)],
        [None, "transformer", 6, "Open", None],
    ]
    pd.DataFrame(rows[1:], columns=rows[0]).to_parquet(tmp_path / "jobs.parquet")
    for path in (workbook(tmp_path / "jobs.xlsx", Jobs=rows), tmp_path / "jobs.parquet"):
        assert values(running(open_jobs=path).start.open_jobs) == JOBS


def test_a_workbook_past_the_limit_is_not_read_to_its_end(tmp_path, monkeypatch):
    monkeypatch.setattr(start_table, "MAX_START_ROWS", 2)
    path = workbook(tmp_path / "jobs.xlsx", Jobs=[["WTG", "Job"], *[[1, "pitch"]] * 3])
    assert refusal(running, open_jobs=path).startswith(f"{path} is over the limit of 2 rows")


def test_notes_say_what_was_read_and_each_job_names_its_row(read):
    scenario = read(SAP)
    assert [job.row for job in scenario.start.open_jobs] == [f"table.csv, row {n}" for n in "578"]
    notes, _ = said(scenario)
    assert "3 open jobs, with turbine from 'Functional Loc.'" in notes
    assert "Left out row 6, with the status 'TECO CNF'" in notes
    assert "'REL PCNF PRT' as started" in notes


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("open_jobs", "Turbine,Component,Status,Remaining work (h),Created\n"),
        ("open_jobs", "Turbine,Component,Status,Remaining work (h)\n1,yaw,Closed,3\n"),
        ("on_order", "Material;Quantity;ETA\n"),
        ("in_workshop", "Part\n"),
    ],
)
def test_a_table_may_have_nothing_open(read, key, text):
    assert getattr(read(text, key).start, key) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wtg,job,status\n1,pitch,Parked", "row 2: the status 'Parked' is not known. Say whether"),
        ("wtg,job,status\n1,pitch,Not done", "row 2: the status 'Not done' is not known"),
        ("wtg,job\n1,Yaw drive", "row 2: 'job': there is no component or service 'Yaw drive'"),
        ("wtg,job\n1,", "row 2: names no component or service"),
        ("wtg,component,service\n1,pitch,annual", "row 2: names both"),
        ("wtg,job\nWTG13,pitch", "row 2: 'WTG13' in the column 'wtg' is no turbine of the scen"),
        ("wtg,job\nA7,pitch", "'A7' in the column 'wtg' is no turbine"),
        ("wtg,job\nWTG01/WTG02,pitch", "is no turbine"),
        ("wtg,job\nN-T01,pitch\nS-T02,pitch", "row 3: 'S-T02' in the column 'wtg' seems to be in"),
        ("wtg,job\nWTG01,transformer", "is no unit of the asset substation"),
        ("wtg,job\nWTG02,cable_fault", "is no unit of the asset export"),
        ("wtg,job\n,pitch", "table.csv, row 2: has no turbine"),
        ("wtg,job\n1,pitch\nT1,reset", "row 3: its turbine is stopped by another repair (table."),
        ("job,status\npitch,open", "has no column for turbine"),
        ("wtg,status\n1,open", "--set start.open_jobs.columns.component=NAME"),
        ("wtg,job,remaining\n1,pitch,-2", "row 2: 'remaining' should be greater than or equal"),
        ("wtg,job,remaining (days)\n1,pitch,2", "is not in hours, and days of work vary"),
        ("wtg,job,remaining\n1,pitch,2 d", "is not in hours"),
        ("wtg,job,opened\n1,pitch,03/09/2026", "--set start.open_jobs.day_first=true"),
        ("wtg,job,started\n1,pitch,maybe", "row 2: 'maybe' in the column 'started' is not yes"),
        ("wtg,job,status,started\n1,pitch,INPRG,no", "contradicts the row's status"),
        pytest.param("wtg,job\n" + "1,pitch\n" * 20_001, "limit of 20,000 rows", id="long"),
    ],
)
def test_a_doubtful_job_is_refused(read, text, message):
    assert message in refusal(read, text)


def test_keys_settle_the_doubts(read):
    text = "Anl,Teil,Stand,opened\nNord,GBX,10,03/09/2026\n2,Lift,10,\n4,pitch,90,"
    scenario = read(
        text,
        columns={"turbine": "Anl", "component": "Teil", "status": "Stand"},
        names={"gbx": "gear_box", "Lift": "", "Nord": 5},
        statuses={10: "started", 90: "closed"},
        day_first=True,
    )
    job = {"turbine": 5, "component": "gear_box", "started": True, "opened": date(2026, 9, 3)}
    assert values(scenario.start.open_jobs) == [job]
    assert "dayfirst: unknown key; did you mean day_first?" in refusal(read, text, dayfirst=True)


def test_a_closed_row_may_show_the_order_of_day_and_month(read):
    text = "wtg,job,status,opened\n1,pitch,Open,03/09/2026\n2,pitch,Closed,25/08/2026"
    assert read(text).start.open_jobs[0].opened == date(2026, 9, 3)


def test_machines_go_by_the_layouts_names_and_never_by_position(read):
    layout = layout_of("WTG05", "WTG02", "B 1")
    jobs = read("wtg,job\n2,pitch\nNS-b01-X,pitch\nExport 2,cable_fault", overrides=layout)
    assert [job.turbine or job.unit for job in jobs.start.open_jobs] == ["WTG02", "B 1", 2]
    assert "a name in the layout" in refusal(read, "wtg,job\n3,pitch", overrides=layout)


@pytest.mark.parametrize(
    ("title", "cell", "keys", "hours", "is_doubted"),
    [
        ("Remaining work (h)", "12", {}, 12, True),
        ("Remaining work (h)", "12", {"man_hours": False}, 12, False),
        ("Remaining work (h)", "12", {"man_hours": True}, 3, False),
        ("Remaining work (MH)", "12", {}, 3, False),
        ("Remaining labour (min)", "120", {}, 0.5, False),
        ("Remaining", "12 man-hours", {}, 3, False),
        ("Remaining (%)", "12", {}, None, True),
    ],
)
def test_man_hours_are_shared_among_the_team(read, title, cell, keys, hours, is_doubted):
    scenario = read(f"wtg,job,{title}\n1,gear_box,{cell}", **keys)
    assert scenario.start.open_jobs[0].hours_left == hours
    assert bool(scenario.table_warnings()) == is_doubted


def test_downtime_may_be_in_days_but_not_in_man_hours(read):
    scenario = read("wtg,job,remaining\n1,reset,2 days\n2,reset,8 mh")
    assert [job.hours_left for job in scenario.start.open_jobs] == [48, None]
    assert "The man-hours in row 3 are not used" in said(scenario)[1]


def test_a_status_that_may_have_been_missed_gets_a_warning(read):
    ((key, warning),) = read("wtg,job,Auftragsstatus\n1,pitch,fertig").table_warnings()
    assert key == "start.open_jobs" and "'Auftragsstatus' is not read" in warning
    assert "no status in row 3" in said(read("wtg,job,status\n1,pitch,Open\n2,pitch,"))[1]


@pytest.mark.parametrize(
    "text",
    [
        "part,quantity,arrives\npitch,3,2026-10-15\ngear_box,1,",
        "Item,Material,Order qty,Qty received,ETA\n10,Pitch,4,1,15-Oct-26\n20,pitch,2,2,1-Sep-26\n"
        "30,Gear box,1,,",
        "Material;PO quantity;Still to be delivered (qty);Delivery date\n"
        "PITCH;4,000;3,000;15.10.2026\npitch;1,000;0,000;15.09.2026\ngear_box\0;1,000;1,000;",
        "Part,Qty,Received,Due\npitch,3 pcs,no,20261015\npitch,5,yes,20260901\ngear_box,1,no,",
        "Part,Qty,Status,Due\npitch,3,Shipped,10/15/2026\npitch,5,Received,\ngear_box,1,Open,",
    ],
)
def test_only_what_is_still_to_come_is_on_order(read, text):
    scenario = read(text, "on_order")
    pitch = {"part": "pitch", "quantity": 3, "arrives": date(2026, 10, 15)}
    assert values(scenario.start.on_order) == [pitch, {"part": "gear_box"}]
    assert not scenario.table_warnings()


def test_parts_that_are_not_stocked_are_left_out(read):
    text = "part,qty\npitch,1\nblade,1\nGrease,2.5"
    notes, warnings = said(scenario := read(text, "on_order"))
    assert values(scenario.start.on_order) == [{"part": "pitch"}]
    assert "row 3, as the scenario does not stock blade" in notes
    assert "row 4, as the scenario has no 'Grease'" in warnings
    assert not read(text, "on_order", names={"grease": ""}).table_warnings()


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("on_order", "part,qty\n10045,1", "row 2: '10045' in the column 'part' is no part of"),
        ("on_order", "part,qty\n,1", "row 2: 'part' has no value"),
        ("on_order", "part,qty\npitch,", "row 2: 'qty' has no value"),
        ("on_order", "part,qty\npitch,1.5", "is not a whole number"),
        ("on_order", "part,qty\npitch,-1", "is below 0"),
        ("on_order", "part,qty,status\npitch,4,Partial", "does not say how many are still"),
        ("on_order", "part,qty,status\npitch,4,Draft", "the status 'Draft' is not known"),
        ("on_order", "part,eta\npitch,2026-09-30", "table.csv, row 2: was due on 2026-09-30"),
        ("in_workshop", "part\ngear_box\npitch", "table.csv, row 3: 'pitch' is not repairable"),
        ("stock", "part,stock\npitch,", "row 2: 'stock' has no value. Write 0"),
        ("stock", "part,bin\npitch,4", "--set start.stock.columns.on_hand=NAME"),
    ],
)
def test_a_doubtful_order_or_count_is_refused(read, key, text, message):
    assert message in refusal(read, text, key)


def test_stock_is_added_up_over_bins(read):
    scenario = read("Item,Bin,Current Balance\nPitch,A,2\npitch,B,1\npitch,C,-1", "stock")
    assert scenario.start.stock == {"pitch": 3}
    assert "below 0 in row 4" in said(scenario)[1] and "no row for gear_box" in said(scenario)[1]


@pytest.fixture
def folder(tmp_path):
    """With a scenario in a folder of its own that names its tables."""
    (site := tmp_path / "site").mkdir()
    start = {"open_jobs": {"file": "jobs.csv", "names": {"GBX": "gear_box"}}, "stock": "stock.csv"}
    (site / "farm.yaml").write_text(dump_yaml(FARM | {"start": FARM["start"] | start}))
    (site / "jobs.csv").write_text("wtg,job,opened\n1,GBX,2026-09-03")
    (site / "stock.csv").write_text("part,stock\npitch,1\ngear_box,0")
    (tmp_path / "jobs.csv").write_text("wtg,job,opened\n2,GBX,03/09/2026")
    return tmp_path


def extending(folder, start, base="site/farm.yaml"):
    (folder / "plan.yaml").write_text(f"extends: {base}\nstart: {start}")
    return load(folder / "plan.yaml").start


def test_an_extending_file_changes_a_tables_keys_or_replaces_it(folder):
    start = extending(folder, "{open_jobs: {file: jobs.csv, day_first: true}, stock: {pitch: 3}}")
    assert (start.open_jobs[0].turbine, start.stock) == (2, {"pitch": 3, "gear_box": 0})
    start = extending(folder, "{open_jobs: {names: {GBX: pitch}}, stock: {pitch: null}}")
    assert (start.open_jobs[0].component, start.stock) == ("pitch", {"gear_box": 0})
    start = extending(folder, "{open_jobs: [], stock: null}")
    assert (start.open_jobs, start.stock, start.notes) == ([], {}, None)
    (folder / "typed.yaml").write_text("extends: site/farm.yaml\nstart: {stock: {pitch: 3}}")
    assert extending(folder, "{stock: site/stock.csv}", "typed.yaml").stock["pitch"] == 1


def test_settings_change_a_table_or_its_rows(folder, monkeypatch):
    monkeypatch.chdir(folder)
    settings = ["open_jobs.file=jobs.csv", "open_jobs.0.hours_left=4", "open_jobs.day_first=true"]
    settings = parse_settings(f"start.{each}" for each in [*settings, "stock.pitch=2"])
    start = load("site/farm.yaml", overrides=settings).start
    (job,) = start.open_jobs
    assert (job.turbine, job.hours_left, start.stock["pitch"]) == (2, 4, 2)


def test_a_stored_scenario_stands_alone_and_takes_a_new_table(folder):
    scenario = load(folder / "site/farm.yaml")
    (folder / "stored.yaml").write_text(scenario_yaml(scenario))
    (folder / "site/jobs.csv").unlink()
    assert load(folder / "stored.yaml") == scenario
    assert "jobs.csv" not in said(load(scenario, overrides={"start.open_jobs": []}))[0]
    (folder / "new.csv").write_text(CLEAN)
    changed = load(scenario, overrides={"start.open_jobs.file": folder / "new.csv"})
    assert values(changed.start.open_jobs) == JOBS and "jobs.csv" not in said(changed)[0]


def test_where_the_values_came_from_changes_no_hash_and_is_no_difference(folder):
    read = load(folder / "site/farm.yaml")
    job = {"turbine": 1, "component": "gear_box", "opened": "2026-09-03"}
    typed, other = (
        running({"name": "farm"}, open_jobs=[each], stock={"gear_box": 0, "pitch": 1})
        for each in (job, job | {"turbine": 2})
    )
    hashes = [Identity([each], 0).manifest["scenario"] for each in (read, typed, other)]
    assert hashes[0] == hashes[1] != hashes[2]
    assert changed_keys([read, typed]) == {}
    assert list(changed_keys([read, other])) == ["start.open_jobs"]


def test_the_json_schema_takes_files():
    validator = Draft202012Validator(parse_yaml(json_schema_text(), "schema"))

    def is_valid(**start):
        return validator.is_valid(FARM | {"start": FARM["start"] | start})

    assert is_valid(open_jobs="a.csv", on_order=[], forecast="f.csv", stock={"pitch": 1})
    assert is_valid(in_workshop={"file": "a.csv", "day_first": True}, stock={"file": "a", "b": 1})
    assert is_valid(forecast={"file": ["wind.csv", "waves.csv"], "height_m": 10})
    assert not is_valid(open_jobs={"day_first": True})
    assert not is_valid(forecast={"file": "f.csv", "mean_wind_speed": 9})
    assert validator.is_valid({"extends": "a", "start": {"open_jobs": {"day_first": True}}})


def test_a_start_without_files_needs_no_pandas():
    code = (
        f"import mcmcs, sys; mcmcs.load({FARM}); assert not {{'pandas', 'jax'}} & {{*sys.modules}}"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
