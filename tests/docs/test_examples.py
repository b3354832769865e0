"""The manual's examples run, its flags exist and its links lead somewhere.

`sh` and `python` blocks are run in order, in an empty folder for each page. `console` blocks need a
user's own files or a cluster, so only their flags are checked.
"""

import os
import re
import shlex
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from mcmcs._cli.main import app

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FROM_RECORDS = ROOT / "docs/from-records.md"  # run by a test of its own
_BLOCK = re.compile(r"^(<!-- not run[^\n]*\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, *languages):
    found = _BLOCK.findall(text_of(page))
    return [(kind, code) for not_run, kind, code in found if kind in languages and not not_run]


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def run_examples(page, folder):
    """Gives their notes and warnings. They run in this process, since a new one takes seconds."""
    names, said = {"__name__": "__main__"}, ""
    with chdir(folder):
        for language, code in blocks(page, "sh", "python"):
            if language == "python":
                exec(code, names)
            else:
                said += run_shell(code)
    return said


def run_shell(code):
    lines = [shlex.split(line, comments=True) for line in code.replace("\\\n", "").splitlines()]
    if any(words[:1] != ["mcmcs"] or {">", "|", "&&"} & set(words) for words in lines):
        environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
        done = subprocess.run(["sh", "-ec", code], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{code}\n{done.stderr}"
        return done.stderr
    done = [CliRunner().invoke(app, words[1:], catch_exceptions=False) for words in lines]
    assert [each.exit_code for each in done] == [0] * len(lines), code
    return "".join(each.stderr for each in done)


@each([page for page in PAGES if blocks(page, "sh", "python") and page != FROM_RECORDS])
def test_the_examples_run(page, tmp_path):
    run_examples(page, tmp_path)


@each([page for page in PAGES if blocks(page, "console")])
def test_the_commands_that_are_not_run_have_real_flags_and_modules(page):
    commands = get_command(app).commands
    text = "".join(code for _, code in blocks(page, "console")).replace("\\\n", "")
    for line in re.findall(r"^\$ mcmcs (.*)", text, re.MULTILINE):
        name, *words = shlex.split(line, comments=True)
        known = {flag for each in commands[name].params for flag in each.opts + each.secondary_opts}
        assert {word.split("=")[0] for word in words if word.startswith("--")} <= known, line
    for module in re.findall(r"python -m (bench\S*)", text):
        path = ROOT / module.replace(".", "/")
        assert path.with_suffix(".py").exists() or (path / "__main__.py").exists(), module


@each(PAGES)
def test_the_links_lead_somewhere(page):
    for name, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", _BLOCK.sub("", text_of(page))
    ):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, f"{name}#{anchor}"
