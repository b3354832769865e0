"""The manual's Slurm example, with stand-ins that run its one job on the loopback address."""

import os
import re
import sys

import pytest

import mcmcs
from tests.batch.farms import SMALL_FARM
from tests.docs.test_examples import ROOT, text_of

pytest.importorskip("dask_jobqueue")
psutil = pytest.importorskip("psutil")

# A job's number is that of its process group. Dask deletes the script once it is submitted.
STAND_INS = {
    "sbatch": 'cp "$1" job.sh; setsid bash job.sh >job.log 2>&1 & echo $! | tee job.pid',
    "scancel": 'kill -KILL -- "-$1"',
}


@pytest.mark.skipif(sys.platform != "linux", reason="Slurm runs on Linux")
def test_the_example_uses_tls_and_opens_no_dashboard(tmp_path, monkeypatch):
    for name, script in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/bash\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)
    simulate = mcmcs.simulate

    def simulate_a_small_farm(_, scheduler, **__):
        scheduler.wait_for_workers(1, timeout=120)
        addresses = [scheduler.scheduler_address, *scheduler.scheduler.workers]
        assert all(address.startswith("tls://127.0.0.1:") for address in addresses)
        assert scheduler.scheduler.http_server.address == "127.0.0.1"
        assert "--no-dashboard --dashboard-address 127.0.0.1:0" in scheduler.job_script()
        job = psutil.Process(int((tmp_path / "job.pid").read_text()))
        sockets = [own for each in job.children(recursive=True) for own in each.net_connections()]
        assert {own.laddr.ip for own in sockets} == {"127.0.0.1"}
        return simulate(SMALL_FARM, lifetimes=2, scheduler=scheduler)

    monkeypatch.setattr(mcmcs, "simulate", simulate_a_small_farm)
    page = text_of(ROOT / "docs/large-runs.md")
    (example,) = re.findall(r"(?s)```python\n(from dask_jobqueue.*?)```", page)
    assert '"ib0"' in example and "jobs=8" in example
    names = {}
    exec(example.replace('"ib0"', '"lo"').replace("jobs=8", "jobs=1"), names)
    assert names["result"].metrics.equals(simulate(SMALL_FARM, lifetimes=2).metrics)
