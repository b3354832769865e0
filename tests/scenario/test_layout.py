"""A layout is read as people save it, and a faulty one is refused by its row."""

import pandas as pd
import pytest

from mcmcs import InputError
from mcmcs._batch.identity import Identity
from mcmcs._inputs.scenarios.loading import load, scenario_yaml
from mcmcs._studies.ranking.differences import changed_keys
from mcmcs._studies.sweep.axes import parse_vary
from mcmcs._studies.sweep.sweeping import plan_study
from mcmcs._system import resolve
from tests.tabular.test_excel_and_parquet import workbook

CLEAN = """id,kind,feeds,cable,length_km,age_years,gear_box_age_years
A2,turbine,A1,array,0.9,10,2
OSS,substation,,export,30.5,,
B1,turbine,OSS,array,2,8,
A1,turbine,OSS,array,1.2,,
A3,turbine,A1,,,4.5,
"""


def asset(name, **keys):
    return {"components": {f"{name} fault": {"rate_per_year": 0.1, "downtime_hours": 9}}, **keys}


def farm_with(path, overrides=None):
    life = {"scale_days": 4000, "shape": 2, "starting_age_days": 100}
    data = {
        "version": 2,
        "farm": {"years": 2},
        "turbine": {"rated_power_kw": 3000},
        "components": {"gear_box": {"life": life, "downtime_hours": 5}},
        "assets": {
            "substation": asset("substation"),
            "export": asset("export"),
            "array": asset("array", rates_per_km=True),
        },
        "layout": path,
    }
    return load(data, overrides=overrides)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", name="layout.csv", overrides=None):
        (tmp_path / name).write_text(text, encoding=encoding)
        return farm_with(tmp_path / name, overrides)

    return read


def asset_groups(scenario):
    return {asset.name: asset.groups for asset in resolve(scenario).assets}


def starting_ages_days(scenario, name):
    return {r.name: ages for r, ages in resolve(scenario).starting_ages_days.items()}[name]


def test_a_section_carries_all_that_lies_behind_it(read):
    scenario = read(CLEAN)
    groups = asset_groups(scenario)
    # The turbines are B1, A1, A2 and A3.
    assert {g.node: (list(g.turbines), g.rate_factor) for g in groups["array"]} == {
        "A2": ([2], 0.9),
        "B1": ([0], 2),
        "A1": ([1, 2, 3], 1.2),
    }
    assert [(g.turbines, g.rate_factor) for g in groups["export"]] == [(range(4), 1)]
    assert (scenario.farm.turbines, scenario.assets["array"].groups) == (4, 3)
    assert starting_ages_days(scenario, "gear_box") == [8 * 365, 100, 2 * 365, 4.5 * 365]


def test_a_file_as_a_spreadsheet_saves_it_gives_the_same_nodes(read, tmp_path):
    saved = """Cable schedule, revision C;;;;;;;

Node;Type;To;Cable type;Length (m);Age [years];Gear box age (days);Easting
A2;WTG;a1 ;Array;900;10;730;1
OSS;Substation;Grid;EXPORT;30500;-;;2
;;;;;;;
B1;;oss;array;2000;8;;3
A1;Turbine;OSS;array;1200;;;4
A3;turbine;A1;none;;4,5;;5
"""
    clean, other = read(CLEAN).layout, read(saved, "utf-16", "saved.csv").layout
    assert other.nodes == clean.nodes
    assert "Left out: 'Easting'" in other.notes[0]
    pd.read_csv(tmp_path / "layout.csv").to_excel(tmp_path / "layout.xlsx", index=False)
    assert farm_with(tmp_path / "layout.xlsx").layout.nodes == clean.nodes


def test_numbers_serve_as_names(read, tmp_path):
    nodes = read("id,feeds,cable,length km\n1,,array,1\n2,1,array,1\n").layout.nodes
    assert [(node.id, node.feeds) for node in nodes] == [("1", None), ("2", "1")]
    pd.read_csv(tmp_path / "layout.csv").to_parquet(tmp_path / "layout.parquet")
    assert farm_with(tmp_path / "layout.parquet").layout.nodes == nodes


def test_ages_need_no_network(read):
    scenario = read("Turbine,Age (days)\nT1,50\nT2,70\n", overrides={"assets": {}})
    assert starting_ages_days(scenario, "gear_box") == [50, 70]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("A1,turbine,OSS", "A1,turbine,A3", r"row 5: 'A1' is in a loop .* A1 → A3 → A1"),
        ("B1,turbine,OSS", "B1,turbine,B1", "row 4: 'B1' is in a loop"),
        ("B1,turbine,OSS", "B1,turbine,OS2", "row 4: 'B1' feeds an unknown node.*'OS2'"),
        ("B1,turbine,OSS,array", "B1,turbine,,", "row 4: 'B1' is connected to nothing"),
        ("B1,turbine", "B1,junction", "row 4: 'B1' has no turbine behind it"),
        ("B1,turbine", "B1,mast", "row 4: 'B1' is of an unknown kind"),
        ("OSS,array,2,", "OSS,aray,2,", "row 4: 'B1' has an unknown cable.*array"),
        ("OSS,array,2,", "OSS,array,,", "row 4: 'B1' needs a length_km"),
        ("OSS,array,2,", "OSS,array,-2,", "row 4: '-2' .* should be greater than 0"),
        ("B1,turbine", "A2,turbine", "row 4: 'A2' is listed twice"),
        ("B1,turbine", "a2,turbine", "row 4: 'A2' is listed twice"),
        ("B1,turbine", ",turbine", "row 4: id: is missing"),
        ("length_km", "length", "'length' has no unit"),
        ("length_km", "length (0.1 km)", "has a unit that is not clear"),
        (",age_years", ",age", "'age' has no unit"),
        ("feeds", "next", "no column for the node that each row feeds.*layout.columns.feeds"),
        ("feeds,cable,length_km", "substation_id,string,order", "import-wombat"),
    ],
)
def test_a_fault_is_refused_by_its_row(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(CLEAN.replace(old, new))


NO_ARRAY = {"assets": {"export": asset("export")}}
SAME_LAYOUT = {
    "units row": CLEAN.replace("years\n", "years\n,,,,km,,\n"),
    "units row and remark": CLEAN.replace("years\n", "years,note\n,,,,km,,,as laid\n"),
    "units row alone": CLEAN.replace("_km", "")
    .replace("_years\n", "\n-,text,[-],,[km],years,a\n")
    .replace("_years", ""),
    "capitals": CLEAN.replace("id,kind,feeds,cable,length_km", "NodeID,Type,To,CableType,LengthKm"),
    "units in cells": CLEAN.replace("0.9,10,2", "900 m,120 months,2"),
    "totals": CLEAN + "Total,,,,34.6,,\n",
    "totals with no word": CLEAN + ",,,,34.6,,\n",
}


@pytest.mark.parametrize("form", SAME_LAYOUT)
def test_other_ways_of_writing_give_the_same_nodes(read, form):
    assert read(SAME_LAYOUT[form]).layout.nodes == read(CLEAN).layout.nodes


@pytest.mark.parametrize(
    ("title", "km"),
    [
        ("Length (mm)", 0.002),
        ("length (ft)", 0.6096),
        ("CableLengthM", 2),
        ("Length (0.1 m)", 0.2),
        ("Length in yards", 1.8288),
    ],
)
def test_a_length_may_be_in_any_unit(read, title, km):
    layout = read(f"id,feeds,cable,{title}\nA,grid,array,2000\n").layout
    assert layout.nodes[0].length_km == km


def test_a_node_with_the_name_of_a_unit_or_a_footer_is_a_node(read):
    nodes = read(
        "id,feeds,cable\nS,,export\n1,S,export\nEnd,1,export\n", overrides=NO_ARRAY
    ).layout.nodes
    assert [node.id for node in nodes] == ["S", "1", "End"]


@pytest.mark.parametrize(
    ("titles", "cells", "why"),
    [
        ("cable_length", "1.4", "'cable_length' has no unit"),
        ("length (km)", "tbc", "'tbc' in the column"),
        ("length (km)", "0", "greater than 0"),
        ("length (km),length (m)", "1,1000", "several columns"),
    ],
)
def test_a_length_that_nothing_uses_is_only_noted(read, titles, cells, why):
    text = f"id,feeds,cable,{titles}\nA1,grid,export,{cells}\nA2,A1,export,{cells}\n"
    layout = read(text, overrides=NO_ARRAY).layout
    assert [node.length_km for node in layout.nodes] == [None, None]
    assert why in layout.notes[-1]
    with pytest.raises(InputError, match=why):
        read(text.replace("export", "array"))


def test_turbines_with_no_cables_may_feed_the_grid(read):
    layout = read("id,feeds,cable_length\nT1,grid,3\nT2,T1,2\n", overrides=NO_ARRAY).layout
    assert [(node.feeds, node.length_km) for node in layout.nodes] == [(None, None), ("T1", None)]


def test_the_length_that_states_its_unit_is_chosen(read):
    layout = read("id,feeds,cable,Length,Cable length (m)\nA,grid,array,7,1500\n").layout
    assert layout.nodes[0].length_km == 1.5
    assert "'Cable length (m)' (not 'Length')" in layout.notes[0]


def test_ages_that_nothing_uses_give_a_warning(read):
    misspelt = CLEAN.replace("gear_box_age", "gears_age")
    ((key, warning),) = read(misspelt).table_warnings()
    assert key == "layout"
    assert "'gears_age_years' is not used" in warning
    assert not read(misspelt, overrides={"layout.columns.component_age_days": ""}).table_warnings()
    no_life = {"components": {"gear_box": {"rate_per_year": 1, "downtime_hours": 5}}}
    assert "no unit" in read("id,age\nT1,5\n", overrides=no_life | NO_ARRAY).layout.warnings[0]


def test_a_column_can_be_left_out(read):
    text = "id,feeds,cable,age\nA1,grid,3x240,old\n"
    left_out = {"layout.columns": {"cable": "", "age_days": ""}}
    layout = read(text, overrides=left_out | NO_ARRAY).layout
    assert (layout.nodes[0].cable, layout.nodes[0].age_days) == (None, None)
    assert "Left out: 'cable', 'age'" in layout.notes[0]


def test_a_type_of_turbine_is_not_a_kind_of_node(read):
    layout = read("Turbine,Type,Age (days)\nT1,V90,50\nT2,V112,70\n", overrides=NO_ARRAY).layout
    assert [(node.kind, node.age_days) for node in layout.nodes] == [
        ("turbine", 50),
        ("turbine", 70),
    ]
    assert "Left out: 'Type'" in layout.notes[0]


def test_merged_cells_count_in_each_of_their_rows(read, tmp_path):
    text = "id,feeds,cable,length_km,age_years\nA1,grid,array,2,12\nA2,A1,array,1,12\n"
    plain = read(text).layout.nodes
    rows = [line.split(",") for line in text.splitlines()]
    path = workbook(tmp_path / "layout.xlsx", merged=["C2:C3", "E2:E3"], Cables=rows)
    assert farm_with(path).layout.nodes == plain


def test_the_count_of_turbines_must_be_the_layouts(read):
    with pytest.raises(InputError, match=r"farm\.turbines: is 5, but the layout has 4"):
        read(CLEAN, overrides={"farm.turbines": 5})


def test_a_long_string_is_read(read):
    rows = "".join(f"T{n},T{n - 1},array,1\n" for n in range(1, 3000))
    scenario = read(f"id,feeds,cable,length_km\nT0,,array,1\n{rows}")
    assert asset_groups(scenario)["array"][1].turbines == range(1, 3000)


def test_a_stored_scenario_holds_the_layout_and_a_checkpoint_knows_its_contents(read, tmp_path):
    scenario = read(CLEAN)
    (tmp_path / "stored.yaml").write_text(scenario_yaml(scenario), encoding="utf-8")
    (tmp_path / "layout.csv").unlink()
    stored = load(tmp_path / "stored.yaml")
    assert stored == scenario

    manifest = Identity([scenario], 0).manifest
    assert Identity([read(CLEAN, name="moved.csv")], 0).changed_since(manifest) == []
    assert Identity([read(CLEAN.replace("0.9", "0.8"))], 0).changed_since(manifest) == ["scenario"]
    replaced = load(stored, overrides={"layout.file": tmp_path / "layout.csv"})
    assert replaced.layout.nodes[0].length_km == 0.8


def test_layouts_can_be_swept_and_are_compared_node_by_node(read, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plans = {"a": read(CLEAN), "b": read(CLEAN.replace("A3,turbine,A1", "A3,,A2"), name="b.csv")}
    assert changed_keys(plans.values()) == {"layout.A3.feeds": ["A1", "A2"]}
    study = plan_study(plans["a"], parse_vary(["layout=layout.csv,b.csv"]), None, 10, 0)
    assert [study.systems[point.scenario].scenario for point in study.points] == list(
        plans.values()
    )
