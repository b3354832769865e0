"""Each key of the schema can change a result, and one that cannot in a scenario is pointed out."""

import re
from functools import cache

import numpy as np
import pytest

import mcmcs
from mcmcs._engine.measures import lifetime_metrics
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._scenario.section import Section
from mcmcs._scenario.walking import _declared
from mcmcs._studies.checks import check_scenario, notes_on_idle_keys
from mcmcs._studies.checks.findings import Code
from mcmcs._system import resolve
from tests.advice.changes import changed, inputs_of, keys_of
from tests.agreement import random_voyages
from tests.agreement.named_farms import FLEET, NAMED
from tests.agreement.random_farms import random_farm
from tests.agreement.random_fleets import FEATURES, LATER_RULES
from tests.checks.farms import CREWED, PLAIN

ODDS_AND_ENDS = {
    "components.rotor": {
        "life": {"scale_days": 2000, "shape": 2},
        "waits": {"vessel_hours": 900},
        "work": {"hours": 30, "vessel": "crane"},
    },
    "components.hull": {
        "rate_per_year": 0.1,
        "work": {"hours": 9, "vessel": "tug", "at_port": True},
    },
    "components.trip": {
        "rate_per_year": 3,
        "downtime_hours": {"wind_edges_m_per_s": [8], "values": [5, 20]},
    },
    "components.fuse.work.daylight_only": True,
    "weather.position": [56, 3],
    "vessels.tug": {"day_rate": 9000},
    "vessels.crane.charter": {"days": 15, "start_dates": [{"month": 5, "day": 4}]},
    "port": {"tow_hours": 10, "shift_hours": 10},
    "farm": {"years": 3},
    "assets.cable": {
        "rates_per_km": True,
        "components": {"core": {"rate_per_year": 0.2, "downtime_hours": 90}},
    },
    "layout.nodes": [
        {"id": "hub", "kind": "junction"},
        {"id": "A1", "feeds": "hub", "cable": "cable", "length_km": 3, "age_days": 900},
    ],
    "warranty": {
        "level": 0.999,
        "years": 1,
        "side": "owner",
        "damages_per_point": 1e5,
        "cap_per_year": 1000,
    },
}
WARNINGS = {
    "components.bearing": {
        "rate_per_year": 1,
        "work": {"hours": 30, "vessel": "crane"},
        "part_cost": 9000,
        "defect": {
            "warning_days": 60,
            "output_lost": 0.3,
            "growth_factor": 0.5,
            "monitoring": {
                "detects": 0.5,
                "false_alarms": {"per_turbine_year": 1, "work": {"hours": 3, "vessel": "boat"}},
            },
        },
        "preventive": {"work": {"hours": 20, "vessel": "crane"}},
        "serial_defect": {
            "share": 0.5,
            "years": [1, 2],
            "maker_warranty_years": 1,
            "retrofit": {
                "work": {"hours": 8, "vessel": "boat"},
                "after_failures": 2,
                "lead_time_days": 300,
                "months": [6],
            },
        },
    },
    "services.yearly": {
        "months": [5],
        "work": {"hours": 200, "vessel": "boat"},
        "finds": {"bearing": 0.5},
    },
    "farm.years": 3,
}
RUNNING = {
    "farm": {"turbines": 12, "years": 1, "rate_factor_from_year": {5: 3}},
    "services.yearly.first_year": 3,
    "components.rotor.part_cost": 100_000,
    "components.rotor.work.stays_stopped": True,
    "vessels.boat.max_wind_m_per_s": 15,
    "spares.parts.rotor": {"max_stock": 1, "lead_time_days": 90, "turnaround_days": 60},
    "spares.workshop_benches": 1,
    "start": {
        "date": "2026-10-01",
        "year_of_life": 3,
        "stock": {"rotor": 0},
        "open_jobs": [
            {"turbine": 3, "service": "yearly"},
            {"turbine": 2, "component": "fuse", "hours_left": 4},
            {"turbine": 1, "component": "rotor"},
        ],
        "on_order": [{"part": "rotor", "arrives": "2026-11-01"}],
        "charters": [{"vessel": "crane", "first_day": "2026-10-25", "days": 20}],
        "forecast": {"wind_m_per_s": [9] * 4, "wave_height_m": [1, 1, 3, 1], "step_hours": 12},
    },
}
OF_FILES = {
    *("JobsFile.man_hours", "OrdersFile.day_first"),
    "Turbine.hub_height_m",
    *(f"Weather.{key}" for key in ("day_first", "first_year", "last_year", "missing_values")),
    *(f"Weather.{key}" for key in ("height_m", "roughness_length_m", "shear_exponent", "position")),
    *(f"Weather.{key}" for key in ("least_coverage", "longest_gap_hours")),
    *("Craft.min_visibility_km", "WaveLimits.period_s", "WaveLimits.wave_height_m"),
}
"""These bear on a file, and are tested with its reader."""
OF_PORTFOLIOS = {
    *("Vessel.transit_days", "Vessel.transit_cost"),
    *("StockRule.borrow_days", "StockRule.borrow_cost"),
    *("FarmEntry.tow_hours", "Member.first_year"),
}
"""These need `farms`, and are tested beside the reference simulator's portfolios."""
FARMS = {
    "plain": lambda: mcmcs.load(PLAIN),
    "crewed": lambda: mcmcs.load(CREWED),
    "fleet": lambda: random_farm((*FLEET, "helicopter", *FEATURES, *LATER_RULES, "set dates"), 3),
    "store": NAMED["a real store, event to event"],
    "odds and ends": lambda: mcmcs.load(CREWED, overrides=ODDS_AND_ENDS),
    "warnings": lambda: mcmcs.load(CREWED, overrides=WARNINGS),
    "running": lambda: mcmcs.load(CREWED, overrides=RUNNING),
    "far": lambda: random_farm((*FLEET, "planned", "helicopter", *random_voyages.FEATURES), 1),
    "everything": NAMED["everything"],
    "floating": NAMED["a floating farm with a network and a warranty"],
}
PASSED_OVER = {
    "TopLevel.version": "it only chooses defaults",
    "Turbine.rated_power_kw": "a curve is checked against it",
    "Component.remote": "it only keeps a reset out of a store and of visits",
    "Work.technicians": "the value that is tried may be the size of a crew",
    "Vessel.stays_at_farm": "one that works day and night stays there anyway",
    "Node.length_km": "a drawing has it for sections without a cable too",
    "Service.longest_interval_months": "the interval is checked against it",
    "Start.years_left": "it only says over how long plans are ranked",
    "Asset.groups": "a layout sets it",
    **dict.fromkeys(
        (
            *("Turbine.cut_out_m_per_s", "Craft.teams", "Craft.seats", "Work.priority"),
            *("StockRule.max_stock_beta", "StockRule.reorder_beta", "Spares.beta_basis"),
            "Crews.stop_derated_turbines",
        ),
        "it is read, but another value may round to the same, not bind, or be the default",
    ),
}


@cache
def outcomes(farm):
    """The model, and each key with the model that another value of it gives."""
    scenario = FARMS[farm]()
    keys = {
        given.pattern if given.is_default else given.key: (given, values)
        for given, values in keys_of(scenario)
        if values
    }
    models = [(given, changed(scenario, given.key, values)) for given, values in keys.values()]
    return prepare(resolve(scenario)), [each for each in models if each[1]]


@pytest.mark.parametrize("farm", FARMS)
def test_a_key_that_leaves_the_model_as_it_was_is_pointed_out(farm):
    model, changes = outcomes(farm)
    before, silent = inputs_of(model), []
    for given, other in changes:
        if inputs_of(other) == before and given.field not in PASSED_OVER:
            named = [f.key for f in check_scenario(other.system) if f.code is Code.NO_EFFECT]
            if given.key in " ".join(notes_on_idle_keys(other.system)):
                continue
            if not any(given.key.startswith(key) or key.startswith(given.key) for key in named):
                silent.append(given.key)
    assert len(changes) > 30
    assert not silent, ", ".join(silent)


def metrics_of(model):
    found = Runner(model).map(lambda outcome, _: lifetime_metrics(model, outcome), 1, range(8))
    return np.concatenate([values for batch in found for values in batch.values()])


def shapes_of(model):
    plan, *_, arrays = inputs_of(model)
    return plan, [shape for shape, _ in arrays]


def numeric_fields(section=Section):
    for each in section.__subclasses__():
        yield from numeric_fields(each)
        is_of_scenario = each.__module__.startswith("mcmcs._scenario")
        for name, (owner, _) in _declared(each).items() if is_of_scenario else ():
            words = set(re.findall(r"\w+", str(each.model_fields[name].annotation)))
            if words & {"int", "float", "bool"} and "str" not in words:
                yield f"{owner}.{name}"


@pytest.mark.slow
def test_each_number_or_switch_changes_a_result_or_the_kernel():
    effective = set()
    for farm in FARMS:
        model, changes = outcomes(farm)
        before = metrics_of(model)
        for given, other in changes:
            if given.field not in effective and (
                shapes_of(other) != shapes_of(model)
                or not np.array_equal(metrics_of(other), before, equal_nan=True)
            ):
                effective.add(given.field)
    idle = set(numeric_fields()) - effective - OF_FILES - OF_PORTFOLIOS - {"Start.years_left"}
    assert not idle, ", ".join(sorted(idle))
