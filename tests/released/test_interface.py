"""Every name, argument, flag and output key of the first release is still there."""

import json

import pytest

import mcmcs
from tests.released import record

RELEASED = json.loads((record.HERE / "interface.json").read_text())


def missing(released, today):
    return sorted(set(released) - set(today))


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_call_written_for_the_release_means_the_same(name):
    then, now = RELEASED["signatures"][name], record.signature(name)
    positional = [argument for argument in then if argument[1]]
    assert [each[:2] for each in now[: len(positional)]] == [each[:2] for each in positional]
    defaults = {argument: default for argument, _, default in now}
    for argument, _, default in then:
        today = defaults.pop(argument)
        assert default in (None, today), argument
    assert None not in defaults.values(), "a new argument needs a default"


def test_the_classes_are_what_they_were(project):
    assert issubclass(mcmcs.InputError, ValueError)
    assert isinstance(mcmcs.load("fleet.yaml"), mcmcs.Scenario)
    assert isinstance(record.CALLS["simulate"](), mcmcs.Result)


def test_every_command_has_its_flags():
    today = record.flags()
    assert not [
        key for name, then in RELEASED["flags"].items() for key in missing(then, today[name])
    ]


def test_a_scenario_has_its_keys():
    assert not missing(RELEASED["scenario"], record.scenario_keys())


@pytest.mark.parametrize("name", record.PRINTED)
def test_printed_json_has_its_keys(project, name):
    assert not missing(RELEASED["json"][name], record.keys(record.printed(record.PRINTED[name])))


@pytest.mark.parametrize("name", record.STORED)
def test_json_and_a_folder_have_their_keys_files_and_columns(project, name):
    summary = record.printed(f"{record.STORED[name]} --out today")
    assert not missing(RELEASED["json"][name], record.keys(summary))
    assert not missing(RELEASED["folders"][name], record.folder_keys(project / "today"))


@pytest.mark.parametrize("name", record.CALLS)
def test_a_result_has_its_attributes_and_columns(project, name):
    assert not missing(RELEASED["python"][name], record.keys(record.CALLS[name]()))
