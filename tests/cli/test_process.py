"""What only a new process can show: imports, compiles, a full disk and JAX's settings."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.batch.farms import write_scenario

HOST_PROGRAM = """
import os, sys
import jax

def settings():
    return dict(jax.config.values), dict(os.environ), jax.numpy.ones(1).dtype

jax.devices()
before = settings()
import mcmcs
for name in mcmcs.__all__:
    getattr(mcmcs, name)
assert len(mcmcs.simulate(sys.argv[1], lifetimes=2).lifetimes) == 2
assert settings() == before
"""
BROKEN_PLUGIN = """
from jax.extend.backend import register_backend_factory

def start():
    raise RuntimeError("the driver is broken")

def initialize():
    register_backend_factory("broken", start, priority=500, fail_quietly=False)
"""


def python(*words, **variables):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("JAX_")}
    done = subprocess.run(
        [sys.executable, *map(str, words)],
        env=inherited | variables,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert done.returncode == 0, done.stderr
    return done


def test_help_imports_nothing_heavy(tmp_path):
    done = python("-X", "importtime", "-m", "mcmcs", "--help", XDG_CACHE_HOME=str(tmp_path))
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported and "optimise" in done.stdout
    assert not imported & {"jax", "pandas", "numpy"}


@pytest.mark.skipif(sys.platform != "linux", reason="writes to /dev/full")
def test_output_to_a_full_disk_is_one_message(tmp_path):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "mcmcs", "scenarios", "--json"],
            env=os.environ | {"XDG_CACHE_HOME": str(tmp_path)},
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert done.returncode == 2
    assert done.stderr == "Error: the output: cannot be written: No space left on device\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_scenario(tmp_path_factory.mktemp("process") / "small.yaml").parent


def test_a_host_programs_jax_settings_stay_as_they_are(folder):
    python("-c", HOST_PROGRAM, folder / "small.yaml")


@pytest.mark.slow
def test_each_kernel_compiles_once_and_a_broken_jax_plugin_is_never_started(tmp_path):
    (tmp_path / "jax_plugins").mkdir()
    (tmp_path / "jax_plugins" / "broken.py").write_text(BROKEN_PLUGIN)
    variables = {
        "PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path]),
        "MCMCS_CACHE_DIR": str(tmp_path / "cache"),
    }
    first, second = (
        json.loads(python("-m", "tests.cli.counted_commands", **variables).stdout) for _ in range(2)
    )
    # A search has a kernel of its own, in which each lifetime has a policy.
    assert first == {"traces": 2, "warp": 2, "xla": 0}
    assert second == {"traces": 0, "warp": 0, "xla": 0}
