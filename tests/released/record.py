"""Record what a release offers and what it stores. Run it with that release's Python:

    RELEASE/bin/python tests/released/record.py

It writes `interface.json`, `numbers.json` and `folders/`. The tests describe today's mcmcs with the
same functions.
"""

import inspect
import json
import shlex
import shutil
import tempfile
from contextlib import chdir
from pathlib import Path
from unittest import mock

import pandas as pd
from pydantic import BaseModel
from typer.main import get_command
from typer.testing import CliRunner

import mcmcs
from mcmcs._batch.checkpoints import Checkpoints
from mcmcs._cli.main import app

HERE = Path(__file__).resolve().parent
STAND_IN = "/project"
"""Takes the place of the working folder's path in the stored texts."""

FIT = "fit --events log.csv --wind site.csv.gz"
STORED = {
    "run": "run offshore.yaml --lifetimes 24 --seed 3 --trace 1",
    "sweep": "sweep fleet.yaml --vary spares.max_stock=1,3 --sensitivity-to "
    "spares.order_cost --lifetimes 16",
    "optimise": "optimise fleet.yaml --tune stock=constant --budget 1000 --lifetimes 64",
    "fit": f"{FIT} --method histogram",
}
BROKEN_OFF = {
    "run-broken-off": "run fleet.yaml --lifetimes 600 --seed 5",
    "sweep-broken-off": "sweep fleet.yaml --vary spares.max_stock=1,3,4 --lifetimes 16",
}
PRINTED = {
    "estimate": "estimate offshore.yaml",
    "weather": "weather site.csv.gz",
    "scenarios": "scenarios",
    "bench": "bench fleet.yaml --lifetimes 4",
}
CALLS = {
    "simulate": lambda: mcmcs.simulate("offshore.yaml", lifetimes=4),
    "trace": lambda: mcmcs.trace("offshore.yaml", 1, seed=3),
    "sweep": lambda: mcmcs.sweep("fleet.yaml", {"spares.max_stock": [1, 3]}, lifetimes=4),
    "optimise": lambda: mcmcs.optimise(
        "fleet.yaml", tune=["stock=constant"], budget=1000, lifetimes=64
    ),
    "estimate": lambda: mcmcs.estimate("offshore.yaml"),
    "fit": lambda: mcmcs.fit("log.csv", "site.csv.gz", method="histogram"),
}


def command(line):
    return CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)


def printed(line):
    return json.loads(command(f"{line} --json").stdout)


def signature(name):
    """Each argument's name, whether a position can give it, and its default."""
    return [
        [each.name, each.kind is not each.KEYWORD_ONLY, _default(each)]
        for each in inspect.signature(getattr(mcmcs, name)).parameters.values()
    ]


def _default(parameter):
    return None if parameter.default is parameter.empty else repr(parameter.default)


def flags():
    """By command: each flag, and whether it takes a value."""
    group = get_command(app)
    return {
        name: sorted(
            f"{flag} VALUE" if not each.is_flag else flag
            for each in one.params
            if each.param_type_name == "option"
            for flag in each.opts
        )
        for name, one in {"": group, **group.commands}.items()
    }


def scenario_keys():
    """Every key of a scenario as a dotted path, with * for a name or a place in a list."""
    schema = mcmcs.Scenario.model_json_schema()

    def below(node, path):
        if "$ref" in node:
            node = schema["$defs"][node["$ref"].rpartition("/")[2]]
        for form in (*node.get("anyOf", ()), *node.get("oneOf", ())):
            yield from below(form, path)
        for inner in (node.get("items"), node.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from below(inner, (*path, "*"))
        for key, inner in node.get("properties", {}).items():
            yield ".".join((*path, key))
            yield from below(inner, (*path, key))

    return sorted(set(below(schema, ())))


def keys(value, path=""):
    """The paths of all keys, columns and attributes. Numbered rows count as one."""
    if isinstance(value, pd.DataFrame):
        rows = [label for label in value.index if isinstance(label, str)]
        inner = dict.fromkeys([*value.columns, *filter(None, value.index.names), *rows])
    elif isinstance(value, dict):
        inner = {"*" if str(key).isdigit() else key: each for key, each in value.items()}
    elif isinstance(value, list):
        return sorted({key for each in value for key in keys(each, f"{path}/*")})
    elif type(value).__module__.startswith("mcmcs.") and not isinstance(value, BaseModel):
        inner = {name: getattr(value, name) for name in dir(value) if not name.startswith("_")}
    else:
        return []
    found = {f"{path}/{key}" for key in inner}
    return sorted(found.union(*(keys(each, f"{path}/{key}") for key, each in inner.items())))


def folder_keys(folder):
    """Its files, the columns of its tables, and the keys of `result.json`."""
    held = {path.name: None for path in folder.iterdir() if path.is_file()}
    held |= {path.name: pd.read_parquet(path) for path in folder.glob("*.parquet")}
    summary = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    if "input_sha256" in summary:
        summary["input_sha256"] = None  # its keys are paths
    return keys(held | {"result.json": summary})


def break_off(line, after_chunks=2):
    """Press Ctrl-C once so many chunks are stored."""
    write, written = Checkpoints.write, []

    def write_some(*arguments):
        written.append(write(*arguments))
        if len(written) == after_chunks:
            raise KeyboardInterrupt

    with mock.patch.object(Checkpoints, "write", write_some):
        assert command(line).exit_code == 130


def record(work):
    names = [name for name in mcmcs.__all__ if name not in ("InputError", "Scenario")]
    signatures = {name: signature(name) for name in names}
    interface = {"signatures": signatures, "flags": flags(), "scenario": scenario_keys()}
    interface["json"] = {name: keys(printed(line)) for name, line in PRINTED.items()}
    for name, line in STORED.items():
        interface["json"][name] = keys(printed(f"{line} --out {name}"))
    interface["folders"] = {name: folder_keys(work / name) for name in STORED}
    interface["python"] = {name: keys(call()) for name, call in CALLS.items()}
    (HERE / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")

    command("fit --events log.csv --out fit-bayes")
    numbers = {"fit-bayes": printed("run fit-bayes --lifetimes 16")["metrics"]}
    for name, line in BROKEN_OFF.items():
        break_off(f"{line} --out {name}")
        numbers[name] = printed(line)
        del numbers[name]["run"]
    text = json.dumps(numbers).replace(str(work), STAND_IN)
    (HERE / "numbers.json").write_text(text + "\n")

    shutil.rmtree(HERE / "folders", ignore_errors=True)
    unwanted = shutil.ignore_patterns("report.html", ".lock")
    for folder in filter(Path.is_dir, work.iterdir()):
        shutil.copytree(folder, HERE / "folders" / folder.name, ignore=unwanted)
    replace_in_texts(HERE / "folders", str(work), STAND_IN)


def replace_in_texts(folder, old, new):
    for path in (*folder.rglob("*.json"), *folder.rglob("*.yaml")):
        path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        shutil.copytree(HERE / "inputs", scratch, dirs_exist_ok=True)
        record(Path.cwd())
