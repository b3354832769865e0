"""Every kind of result behaves in the same way."""

import dataclasses
import json
import pickle
import warnings

import pandas as pd
import pytest
from matplotlib.figure import Figure

import mcmcs
from tests.report.folders import FARM, KINDS, Page, records

FEWER = FARM | {"name": "fewer", "spares": FARM["spares"] | {"max_stock": 4}}
TYPES = {
    "run": "Result",
    "optimise": "Optimised",
    "sweep": "SweepResult",
    "compare": "Comparison",
    "fit": "FitResult",
    "estimate": "Estimate",
}


def call(kind, folder, **more):
    """The farm's holding cost is so high that it draws a warning."""
    if kind == "fit":
        _, events, _, wind = records(folder)
        return mcmcs.fit(events, wind, method="histogram", **more)
    function, arguments, own = {
        "run": (mcmcs.simulate, [], {}),
        "optimise": (mcmcs.optimise, [], {"budget": 2e3, "tune": "stock=constant"}),
        "sweep": (mcmcs.sweep, [{"spares.max_stock": [0, 2, 4]}], {"sensitivity": True}),
        "compare": (mcmcs.compare, [FEWER], {}),
        "estimate": (mcmcs.estimate, [], {"check": True}),
    }[kind]
    return function(FARM, *arguments, lifetimes=6.4e1, **own, **more)


@dataclasses.dataclass
class Made:
    kind: str
    result: "mcmcs.BaseResult"
    folder: object
    issued: list
    steps: list


@pytest.fixture(scope="module", params=KINDS)
def made(request, tmp_path_factory):
    root, steps = tmp_path_factory.mktemp(request.param), []
    with warnings.catch_warnings(record=True) as issued:
        warnings.simplefilter("always")
        result = call(request.param, root, out=root / "out", progress=lambda *s: steps.append(s))
    return Made(request.param, result, root / "out", issued, steps)


def tables(result):
    values = {name: getattr(result, name) for name in dir(result) if not name.startswith("_")}
    return {name: v for name, v in values.items() if isinstance(v, pd.DataFrame) and len(v)}


def test_it_reopens_as_it_was(made):
    result, again = made.result, mcmcs.open_result(made.folder)
    assert type(again) is type(result) is getattr(mcmcs, TYPES[made.kind])
    assert again.to_dict() == json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert tables(again).keys() == tables(result).keys() != set()
    for name, table in tables(result).items():
        # Parquet has no unit of seconds.
        in_ms = table.astype({key: "M8[ms]" for key in table if table[key].dtype == "M8[s]"})
        pd.testing.assert_frame_equal(getattr(again, name), in_ms, obj=name)
    assert repr(again) == repr(result) == repr(pickle.loads(pickle.dumps(result)))


def test_a_reopened_result_saves_the_same_folder_elsewhere(made, tmp_path):
    mcmcs.open_result(made.folder).save(tmp_path / "copy")
    names = [{path.name for path in each.glob("*.*")} for each in (made.folder, tmp_path / "copy")]
    assert names[0] == names[1] > {"result.json", "scenario.yaml", "report.html"}
    assert Page(tmp_path / "copy").text == Page(made.folder).text


def test_nothing_is_replaced_unasked(made):
    before = (made.folder / "result.json").read_bytes()
    for write in (
        made.result.save,
        made.result.report,
        lambda folder: call(made.kind, folder.parent, out=folder, seed=1),
    ):
        with pytest.raises(mcmcs.InputError, match="overwrite"):
            write(made.folder)
    assert (made.folder / "result.json").read_bytes() == before


def test_its_report_and_its_figures_need_no_folder(made, tmp_path):
    assert made.result.report(tmp_path) == tmp_path / "report.html"
    page, figures = Page(tmp_path), made.result.plot()
    assert page.text == Page(made.folder).text
    assert figures and all(isinstance(each, Figure) and each.get_label() for each in figures)


def test_it_reads_well_and_names_stay_text(made):
    text, html = repr(made.result), made.result._repr_html_()
    assert 3 <= len(text.splitlines()) <= 40 and "nan" not in text.lower().split()
    assert "<table" in html and not any(tag in html for tag in ("<script", "<img", "<b>"))


def test_its_warnings_and_its_progress_reach_the_caller(made):
    issued = [each for each in made.issued if each.category is mcmcs.ResultWarning]
    assert [str(each.message) for each in issued] == list(made.result.warnings)
    assert issued or made.kind == "fit"
    assert {each.filename for each in issued} <= {__file__}
    assert made.steps and all(0 <= done <= total for done, total in made.steps)
