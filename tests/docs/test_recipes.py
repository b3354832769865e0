"""The recipes in CONTRIBUTING.md work, in as few files as they say."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.docs.test_examples import ROOT, text_of

RECIPES = text_of(ROOT / "CONTRIBUTING.md").split("\n## Recipe")[1:]
# Five services of 12 hours take two days each, on boats that have room for all five teams.
FARM = {
    "version": 2,
    "farm": {"turbines": 5, "years": 1},
    "turbine": {"rated_power_kw": 3000},
    "weather": {"synthetic_years": 1},
    "services": {"yearly": {"work": {"hours": 12, "vessel": "boat"}}},
    "crews": {"count": 5},
    "vessels": {"boat": {"count": 2, "seats": 12, "dues_per_day": 700}},
}
PROGRAM = f"import mcmcs; print(mcmcs.simulate({FARM}, lifetimes=1).metrics['mean'].to_json())"


def edits(recipe):
    """The file, the line that is there, and the lines that go after it."""
    return re.findall(r"```diff\n--- (\S+)\n (.*\n)((?:\+.*\n)+)```", recipe)


def test_the_recipes_touch_three_files_and_six():
    assert [len({path for path, _, _ in edits(recipe)}) for recipe in RECIPES] == [3, 6]


@pytest.mark.slow
def test_the_recipes_give_a_metric_and_a_rule(tmp_path):
    for folder in ("mcmcs", "kernels"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for path, anchor, added in edits("".join(RECIPES)):
        text = text_of(tmp_path / path)
        assert text.count(anchor) == 1, f"CONTRIBUTING.md is behind {path}"
        changed = text.replace(anchor, anchor + re.sub(r"(?m)^\+", "", added))
        (tmp_path / path).write_text(changed, encoding="utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "kernels")}
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    means = json.loads(done.stdout)
    assert means["stints_per_year"] == 5 * 2
    assert (
        means["cost_dues_per_year"] == means["direct_cost_per_year"] == pytest.approx(2 * 2 * 700)
    )
