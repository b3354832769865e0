import pandas as pd
import pytest

from mcmcs._errors import InputError
from mcmcs._results.folder import write_csv
from tests.fitting.farms import at, plain_log, quick_fit, said, write

MEANINGS = {
    "Yaw brake pressure low": "yaw",
    "Emergency stop nacelle": "emergency",
    "Grid side inverter fault": "control",
    "Generator bearing temperature": "generator",
    "Low gearbox oil pressure": "drive_train",
    "Unscheduled maintenance: hydraulic pump": "hydraulics",
    "Low wind sensor voltage": "met_instruments",
    "SIA1A040MDK02": "drive_train",
    "=MDL10 no feedback": "yaw",
    "E 4711": "other",
    "Gear replaced after inspection": "drive_train",
    "Planned blade repair": "scheduled",
    "Grid loss": "grid",
    "High wind shutdown": "weather",
    "Annual service": "scheduled",
    "Cable untwist": "standby",
}


@pytest.fixture
def log(tmp_path):
    events = [(1, 10 * day, 0, 2, message) for day, message in enumerate(MEANINGS)]
    return plain_log(tmp_path / "log.csv", events)


def meanings(result):
    return list(
        result.rows["component"].where(result.rows["kind"] == "failure", result.rows["kind"])
    )


def test_messages_fall_into_rds_pp_groups(log):
    assert meanings(quick_fit(log)) == list(MEANINGS.values())


def test_a_log_keeps_its_own_component_names(tmp_path):
    names = ["Gear Box", "gear box", "MDB", "Grid"]
    rows = [f"1,{at(day)},{at(day, 1)},{name}" for day, name in enumerate(names)]
    result = quick_fit(write(tmp_path / "log.csv", "turbine,start,end,component", *rows))
    assert meanings(result) == ["gear_box", "gear_box", "pitch", "grid"]


def test_the_first_rule_that_matches_wins_and_the_rest_is_default(log, tmp_path):
    rules = write(
        tmp_path / "map.csv",
        "Message;Kind;Component",
        "e 47*;;Slip ring",
        "E 4711;failure;wrong",
        "grid loss;Failure;transformer",
        "*brake*;warning;",
        "Grid los;warning;",
    )
    changes = {
        "E 4711": "slip_ring",
        "Grid loss": "transformer",
        "Yaw brake pressure low": "warning",
    }
    result = quick_fit(log, component_map=rules)
    assert meanings(result) == list((MEANINGS | changes).values())
    assert "decide nothing in these logs: 6." in said(result)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_no_rule_is_taken_for_a_header(tmp_path, suffix):
    rows = [f"1,{at(day)},{at(day, 1)},{code}" for day, code in enumerate(["E5", "0710", "X"])]
    log = write(tmp_path / "log.csv", "turbine,start,end,code", *rows)
    rules = pd.DataFrame({"code": ["E5", 710, "X"], "component": ["yaw", "pitch", "tower"]})
    path = (tmp_path / "map").with_suffix(suffix)
    (rules.to_csv if suffix == ".csv" else rules.to_excel)(path, index=False)
    assert meanings(quick_fit(log, component_map=path)) == ["yaw", "pitch", "tower"]


def test_a_map_in_a_code_page_names_its_own_key(log, tmp_path):
    path = tmp_path / "map.csv"
    path.write_text("message;component\n*;редуктор\n", encoding="cp1251")
    assert "--set map.encoding=NAME" in said(quick_fit(log, component_map=path))
    result = quick_fit(log, component_map=path, overrides={"map.encoding": "cp1251"})
    assert list(result.rates.index) == ["редуктор"]


def test_the_written_map_can_be_edited_and_given_back(log, tmp_path):
    table = quick_fit(log)._stored["component_map"]
    table.loc[table["message"] == "=MDL10 no feedback", "component"] = "slew"
    write_csv(tmp_path / "map.csv", table)
    expected = MEANINGS | {"=MDL10 no feedback": "slew"}
    assert meanings(quick_fit(log, component_map=tmp_path / "map.csv")) == list(expected.values())
    pd.read_csv(tmp_path / "map.csv").to_excel(tmp_path / "map.xlsx", index=False)
    assert meanings(quick_fit(log, component_map=tmp_path / "map.xlsx")) == list(expected.values())


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["code,kind", "1,failure", "2,broken"], "row 3: the kind should be"),
        (["code,kind"], "no rules"),
        (["code,part", "1,yaw"], "a map needs"),
        (["code,kind,map_version", "1,failure,2"], "map_version 1"),
    ],
)
def test_a_bad_map_gets_a_clear_message(log, tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        quick_fit(log, component_map=write(tmp_path / "map.csv", *lines))
