"""A start that contradicts itself or its scenario is refused, naming the entry."""

import pytest

from mcmcs._scenario.start_consistency import machines_by_job
from tests.scenario.running import layout_of, refusal, running

PITCH, BLADE = {"turbine": 3, "component": "pitch"}, {"turbine": 3, "component": "blade"}
SERVICE = {"turbine": 3, "service": "annual"}
HIRE = {"vessel": "jack_up", "first_day": "2026-10-05"}
TOWED = {"hours": 50, "vessel": "tug", "at_port": True}
PORT = {
    "port": {"tow_hours": 10},
    "vessels.tug": {},
    "components.pitch.work": TOWED,
    "components.blade.work": TOWED,
}


@pytest.mark.parametrize(
    ("jobs", "message"),
    [
        ([{"turbine": 3}], "0: give either component or service"),
        ([PITCH | {"component": "yaw"}], "0: there is no component 'yaw'; the scenario has: gear"),
        ([PITCH | {"component": ""}], "0: there is no component ''"),
        ([SERVICE | {"service": "pitch"}], "0: there is no service 'pitch'"),
        ([{"component": "pitch"}], "0: has no turbine; give a number from 1 to 12"),
        ([PITCH | {"turbine": 13}], "0: there is no turbine '13'"),
        ([PITCH | {"turbine": 0}], "0: there is no turbine '0'"),
        ([PITCH | {"unit": 1}], "0: 'pitch' is work on a turbine; give turbine, and not unit"),
        ([PITCH | {"component": "transformer"}], "0: 'transformer' is work on the asset substa"),
        ([{"component": "cable_fault"}], "0: has no unit; give a number from 1 to 2"),
        ([PITCH | {"opened": "2026-10-02"}], "0: was opened on 2026-10-02, after start.date"),
        (
            [PITCH, PITCH | {"component": "reset"}],
            "1: its turbine is stopped by another repair (start.open_jobs.0)",
        ),
        ([BLADE, SERVICE, BLADE], "2: its turbine has this job already (start.open_jobs.0)"),
        ([{"service": "substation"}] * 2, "1: its unit has this job already"),
        ([SERVICE | {"has_part": True}], "0: a service takes no part"),
        ([SERVICE | {"old_unit_removed": True}], "0: a service takes no part"),
    ],
)
def test_a_faulty_job_is_refused(jobs, message):
    assert f"start.open_jobs.{message}" in refusal(running, open_jobs=jobs)


def test_a_copied_row_is_refused_though_its_label_is_the_same():
    jobs = [PITCH | {"row": "jobs.csv, row 2"}] * 2
    assert "open_jobs: jobs.csv, row 2: its turbine is stopped" in refusal(running, open_jobs=jobs)


def test_a_port_holds_one_job_a_turbine_and_one_turbine_a_berth():
    first, second = PITCH | {"started": True}, BLADE | {"started": True}
    assert "1: its turbine is in port for" in refusal(running, PORT, open_jobs=[first, second])
    jobs = [first, second | {"turbine": 4}]
    assert "1: has started in port, but all of port.b" in refusal(running, PORT, open_jobs=jobs)
    assert running(PORT | {"port.berths": 2}, open_jobs=jobs)


def test_a_turbine_goes_by_its_name_and_by_its_position_unless_the_names_are_numbers():
    def number(turbine, *names):
        scenario = running(layout_of(*names), open_jobs=[PITCH | {"turbine": turbine}])
        return machines_by_job(scenario)[0]["pitch"].number_of(scenario.start.open_jobs[0])

    assert [number("B", "A", "B"), number(2, "A", "B"), number(2, "2", "5")] == [1, 1, 0]
    assert refusal(number, 1, "2", "5").endswith("'1'; give a name in the layout, such as 2")
    assert "1 to 2, or a name in the layout, such as A" in refusal(number, "C", "A", "B")


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ({"last_done": {"pitch": "2026-01-01"}}, "last_done: there is no service or planned"),
        ({"last_done": {"annual": "2026-10-02"}}, "last_done.annual: 2026-10-02 is after start"),
        ({"stock": {"blade": 1}}, "stock: there is no stocked part 'blade'"),
        ({"on_order": [{"part": "blade"}]}, "on_order.0: there is no stocked part 'blade'"),
        ({"on_order": [{"part": "pitch", "arrives": "2026-09-30"}]}, "on_order.0: was due on"),
        ({"in_workshop": [{"part": "pitch"}]}, "in_workshop.0: 'pitch' is not repairable"),
        ({"charters": [HIRE | {"vessel": "boat"}]}, "charters.0: there is no vessel with a char"),
        ({"charters": [HIRE, HIRE]}, "charters.1: is a second charter of 'jack_up'"),
        ({"charters": [HIRE | {"last_day": "2026-10-04"}]}, "charters.0: last_day, 2026-10-04,"),
        ({"charters": [HIRE | {"first_day": "2026-09-11"}]}, "charters.0: is over before start"),
        ({"forecast": {}}, "forecast: give wind_m_per_s, wave_height_m or both"),
        ({"forecast": {"wind_m_per_s": [5] * 61}}, "forecast: covers 61 days"),
        (
            {"forecast": {"wind_m_per_s": [5], "wave_height_m": [1, 2]}},
            "forecast: wind_m_per_s and wave_height_m should be equally long",
        ),
    ],
)
def test_the_rest_of_a_start_is_checked(start, message):
    assert f"start.{message}" in refusal(running, **start)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("charter.start_dates", [{"month": 5}], "comes on its start_dates"),
        ("closed_months", [10], "in one of its closed_months"),
        ("count", {"winter": 0, "summer": 1}, "in a month in which its count is 0"),
    ],
)
def test_a_charter_must_suit_its_vessel(key, value, message):
    assert message in refusal(running, {f"vessels.jack_up.{key}": value}, charters=[HIRE])


def test_the_run_ends_before_the_farm_closes():
    assert "start.years_left: the farm closes" in refusal(
        running, {"farm.months": 13}, years_left=1
    )


def test_a_retrofits_date_needs_a_start():
    retrofit = {"downtime_hours": 5, "start_date": "2027-01-01"}
    defect = {"share": 0.5, "years": [1, 2], "retrofit": retrofit}
    changes = {"components.pitch.serial_defect": defect}
    assert running(changes)
    assert "start_date: needs start.date" in refusal(running, changes | {"start": None})


def test_a_start_on_the_edge_of_each_rule_is_taken():
    assert running(
        {"farm.months": 12},
        years_left=1,
        open_jobs=[PITCH | {"opened": "2026-10-01"}, BLADE, SERVICE, {"component": "transformer"}],
        in_workshop=[{"part": "gear_box", "arrives": "2026-10-01"}],
        charters=[HIRE | {"first_day": "2026-09-12"}],
        last_done={"substation": "2026-10-01"},
    )
