"""The library of pieces to extend, and power curves by name."""

import sys

import pytest

import mcmcs
from mcmcs import InputError, load
from mcmcs._inputs.scenarios.files import library_pieces
from mcmcs._inputs.scenarios.loading import scenario_yaml
from mcmcs._inputs.scenarios.power_curve import published_curves
from mcmcs._inputs.scenarios.yaml_text import read_yaml
from tests.checks.words import warnings_on

TURBINES = ["library/offshore-15mw", "library/offshore-geared", "library/land-3mw"]
ALL_ASSUMED = ("library/inspections", "library/monitoring-geared")  # beyond what they extend
IEA_15 = {"name": "IEA_Reference_15MW_240"}


def farm_with(piece, **keys):
    is_turbine = piece.startswith(tuple(TURBINES))
    turbine = TURBINES[1] if piece.endswith("-geared") else TURBINES[0]
    beside = [] if is_turbine else [turbine, "library/offshore-grid"]
    distance = {} if "land" in piece else {"distance_km": 30}
    return load(
        {
            "extends": [*beside, piece],
            "farm": {"turbines": 22, "years": 20} | distance,
            "weather": {"mean_wind_speed": 9, "synthetic_years": 2},
            "crews": {"count": 8, "size": 3, "cost_per_technician_year": 100_000},
            "economics": {"price_per_mwh": 100},
        }
        | keys
    )


@pytest.mark.parametrize("piece", library_pieces())
def test_a_piece_makes_a_sound_farm_that_has_its_sources(piece):
    farm, notes = farm_with(piece), read_yaml(library_pieces()[piece])["assumptions"]
    assert warnings_on(farm) == []
    assert set(notes) <= set(farm.assumptions)
    assert "assumed" in " ".join(notes)
    if not piece.startswith(ALL_ASSUMED):
        assert any(source in " ".join(notes) for source in ("WOMBAT", "(20"))
    assert (farm.name, farm.description, farm.economics.currency) == ("scenario", "", "USD")


@pytest.mark.parametrize("piece", [*TURBINES, "library/offshore-grid"])
def test_every_rate_is_between_its_low_and_high_cases(piece):
    low, base, high = (farm_with(piece + case).failure_modes() for case in ("-low", "", "-high"))
    own = [name for name in base if piece in TURBINES or name not in farm_with(piece).components]
    assert len(own) >= 5
    for name in own:
        assert low[name].rate_per_year < base[name].rate_per_year < high[name].rate_per_year


@pytest.mark.parametrize("piece", TURBINES)
def test_a_turbine_has_every_main_component(piece):
    main = ["blade", "hub", "pitch", "shaft", "generator", "converter", "transformer", "yaw"]
    main += ["gearbox"] * ("15mw" not in piece)
    assert {f"{name}_replacement" for name in main} <= farm_with(piece).components.keys()


def test_a_case_can_follow_a_scenario_that_has_its_piece():
    high = load({"extends": ["far-offshore", "library/offshore-15mw-high"]})
    assert (high.components["manual_reset"].rate_per_year, high.vessels["sov"].count) == (10, 1)


@pytest.mark.parametrize(("piece", "modes"), [("defects", 8), ("defects-geared", 10)])
def test_preventive_work_is_that_of_the_repair(piece, modes):
    warned = [own for own in farm_with(f"library/{piece}").components.values() if own.defect]
    assert len(warned) == modes
    for own in warned:
        assert own.preventive.work == own.work.model_copy(update={"stays_stopped": True})


@pytest.mark.parametrize("order", [1, -1])
def test_inspections_and_monitoring_go_together_in_either_order(order):
    pieces = ["library/inspections-geared", "library/monitoring-geared"][::order]
    farm = farm_with(TURBINES[1], extends=[TURBINES[1], *pieces])
    assert farm.services["annual_service"].finds["gearbox_replacement"] == 0.7
    assert farm.components["gearbox_replacement"].defect.monitoring.detects == 0.9
    assert farm.components["generator_replacement"].preventive.work.hours == 52


@pytest.mark.parametrize("piece", ["library/inspections", "library/monitoring"])
def test_far_offshore_takes_a_way_to_find_defects(piece):
    assert warnings_on(load({"extends": ["far-offshore", piece]})) == []


def test_a_piece_alone_is_refused():
    with pytest.raises(InputError, match=r"only part of a scenario.*`extends`"):
        load("library/jack-up")


def test_assumptions_add_up_once_each_until_cleared():
    theirs = load("north-sea").assumptions
    mine = load({"extends": "north-sea", "assumptions": ["Mine.", theirs[0]]})
    assert mine.assumptions == [*theirs, "Mine."]
    assert load({"extends": "north-sea", "assumptions": None}).assumptions == []


def test_far_offshore_keeps_up_and_gives_no_warning():
    result = mcmcs.simulate("far-offshore", lifetimes=4)
    means = result.metrics["mean"]
    assert not result.warnings
    assert means["services_done_per_year"] == pytest.approx(means["services_due_per_year"], 0.01)
    assert means["availability_time"] > 0.9


def test_a_curve_by_name_replaces_the_points_and_stands_alone():
    farm = farm_with(TURBINES[0], turbine={"power_curve": IEA_15})
    curve = farm.turbine.power_curve
    assert curve.power_kw[curve.wind_m_per_s.index(8)] == pytest.approx(6481.1, abs=0.1)
    assert len(curve.power_kw) > 50
    assert curve.name is None
    assert IEA_15["name"] not in scenario_yaml(farm)


def test_a_named_curve_can_be_set_and_then_changed():
    changes = {"turbine.power_curve.name": IEA_15["name"], "turbine.power_curve.power_kw.0": 1}
    named = load("far-offshore", overrides=dict(list(changes.items())[:1]))
    changed = load("far-offshore", overrides=changes)
    assert changed.turbine.power_curve.power_kw == [1, *named.turbine.power_curve.power_kw[1:]]


def test_every_published_curve_loads():
    assert len(published_curves()) > 20
    for name in published_curves():
        turbine = {"rated_power_kw": 20_000, "power_curve": {"name": name}}
        assert max(farm_with(TURBINES[0], turbine=turbine).turbine.power_curve.power_kw) > 500


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        ({"name": "iea 15 mw"}, "no curve is 'iea 15 mw'; the nearest are IEA_Reference_15MW_240"),
        ({"name": ""}, "no curve is ''"),
        ({"name": ["a"]}, r"turbine\.power_curve\.name"),
        (IEA_15 | {"file": "curve.csv"}, "a file or a name, not both"),
    ],
)
def test_a_mistaken_curve_is_named(curve, message):
    with pytest.raises(InputError, match=message):
        farm_with(TURBINES[0], turbine={"power_curve": curve})


def test_only_a_curve_by_name_needs_the_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "turbine_models", None)
    assert load("far-offshore").turbine.power_curve.power_kw
    with pytest.raises(InputError, match="pip install turbine-models"):
        farm_with(TURBINES[0], turbine={"power_curve": IEA_15})
