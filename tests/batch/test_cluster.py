import functools
import inspect
import json
import shutil
import socket
import subprocess
from contextlib import ExitStack, contextmanager

import pandas as pd
import pytest

import mcmcs
from mcmcs._errors import InputError
from tests.batch.farms import SMALL_FARM, command, figures, printed, write_weather
from tests.batch.processes import child, wait_until

distributed = pytest.importorskip("distributed")
dask = pytest.importorskip("dask")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def cluster(environment, folder, workers, *flags):
    """Yields the scheduler's address and process, and the workers' processes."""
    contact = folder / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments):
            return stack.enter_context(child(environment, "dask", *arguments, *LOOPBACK, *flags))

        scheduler = start("scheduler", "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"), scheduler)
        address = json.loads(contact.read_text())["address"]
        options = ("--nthreads", 1, "--no-nanny", "--local-directory", folder)
        yield address, scheduler, [start("worker", address, *options) for _ in range(workers)]


@pytest.fixture(scope="module")
def two_workers(environment, tmp_path_factory):
    with cluster(environment, tmp_path_factory.mktemp("dask"), 2) as (address, scheduler, workers):
        with distributed.Client(address, set_as_default=False) as client:
            wait_until(lambda: len(client.nthreads()) == 2, scheduler)
        yield address, workers


def test_a_sweep_needs_no_shared_disk(two_workers, farm, tmp_path, small_chunks, no_report):
    site = write_weather(tmp_path / "site.csv")
    asked = ("sweep", farm, "--weather", site, "--vary", "weather.mean_wind_speed=7,x1.2")
    asked += ("--lifetimes", 1200)
    found = printed(*asked, "--scheduler", two_workers[0], "--out", tmp_path / "out")
    assert figures(found) == figures(printed(*asked))
    assert found["run"]["workers"] >= 1

    # With the file gone once it has been read, a worker that looked for it would fail.
    scenario = mcmcs.load(farm, weather=site)
    alone = mcmcs.simulate(scenario, lifetimes=9000)
    shared = mcmcs.simulate(
        scenario,
        lifetimes=9000,
        scheduler=two_workers[0],
        progress=lambda *_: site.unlink(missing_ok=True),
    )
    pd.testing.assert_frame_equal(shared.lifetimes, alone.lifetimes, check_exact=True)


def test_mcmcs_opens_no_port_and_the_documented_flags_keep_dask_on_loopback(two_workers):
    psutil = pytest.importorskip("psutil")

    def listening(pid=None):
        sockets = psutil.Process(pid).net_connections()
        return {own.laddr for own in sockets if own.status == psutil.CONN_LISTEN}

    address, workers = two_workers
    before, during = listening(), []
    mcmcs.simulate(
        SMALL_FARM, lifetimes=2, scheduler=address, progress=lambda *_: during.append(listening())
    )
    assert during == [before]
    assert {port.ip for worker in workers for port in listening(worker.pid)} == {"127.0.0.1"}


def test_a_worker_with_another_version_is_refused(two_workers, monkeypatch):
    monkeypatch.setattr("mcmcs._batch.cluster.engine_digest", lambda: "another")
    with pytest.raises(InputError, match="another version of mcmcs"):
        mcmcs.simulate(SMALL_FARM, lifetimes=2, scheduler=two_workers[0])


@pytest.mark.parametrize("faults", [1, 99])
def test_a_failed_task_is_tried_again_and_then_shows_the_workers_traceback(two_workers, faults):
    def break_worker(faults):
        from mcmcs._batch import chunks

        usual, left = inspect.unwrap(chunks.simulate_chunks), iter(range(faults))

        @functools.wraps(usual)
        def faulty(*arguments):
            if next(left, None) is not None:
                raise MemoryError("a passing fault")
            return usual(*arguments)

        chunks.simulate_chunks = faulty

    with distributed.Client(two_workers[0], set_as_default=False) as client:
        client.run(break_worker, faults)
        try:
            if faults == 1:
                assert len(mcmcs.simulate(SMALL_FARM, lifetimes=2, scheduler=client).lifetimes) == 2
            else:
                with pytest.raises(
                    InputError, match=r"(?s)3 times.*in faulty.*MemoryError"
                ) as told:
                    mcmcs.simulate(SMALL_FARM, lifetimes=2, scheduler=client)
                assert isinstance(told.value.__cause__, MemoryError)
        finally:
            client.run(break_worker, 0)


def test_the_result_is_the_same_after_a_worker_is_killed(two_workers, small_chunks):
    address, workers = two_workers

    def kill_midway(done, planned):
        if done > planned / 2:
            workers[0].kill()

    with distributed.Client(address, set_as_default=False) as client:
        shared = mcmcs.simulate(
            SMALL_FARM, lifetimes=30_000, scheduler=client, progress=kill_midway
        )
        assert len(client.nthreads()) == 1
    assert shared.run["workers"] == 2
    alone = mcmcs.simulate(SMALL_FARM, lifetimes=30_000)
    for name in ("lifetimes", "metrics", "by_component", "by_month", "by_year"):
        pd.testing.assert_frame_equal(getattr(shared, name), getattr(alone, name), check_exact=True)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl for a certificate")
def test_tls_and_then_the_loss_of_the_scheduler(environment, tmp_path, small_chunks):
    key, cert = str(tmp_path / "key.pem"), str(tmp_path / "cert.pem")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost"
    subprocess.run(
        [*request.split(), "-keyout", key, "-out", cert], check=True, capture_output=True
    )
    flags = ("--protocol", "tls", "--tls-ca-file", cert, "--tls-cert", cert, "--tls-key", key)
    settings = {"ca-file": cert, "client.cert": cert, "client.key": key}
    settings = {f"distributed.comm.tls.{name}": path for name, path in settings.items()}
    with cluster(environment, tmp_path, 1, *flags) as (address, scheduler, _):
        assert address.startswith("tls://")
        with pytest.raises(InputError, match="TLS settings"):
            mcmcs.simulate(SMALL_FARM, lifetimes=2, scheduler=address)
        with dask.config.set(settings | {"distributed.comm.timeouts.connect": 1}):
            shared = mcmcs.simulate(SMALL_FARM, lifetimes=20, scheduler=address)
            assert shared.metrics.equals(mcmcs.simulate(SMALL_FARM, lifetimes=20).metrics)
            with pytest.raises(InputError, match="the cluster failed"):
                mcmcs.simulate(
                    SMALL_FARM,
                    lifetimes=30_000,
                    scheduler=address,
                    progress=lambda *_: scheduler.kill(),
                )


def test_no_scheduler_at_the_address_is_one_message(farm, monkeypatch):
    monkeypatch.setattr("mcmcs._batch.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot connect"):
            command("run", farm, "--scheduler", address)
    with pytest.raises(InputError, match="is empty"):
        command("run", farm, "--scheduler", "")
