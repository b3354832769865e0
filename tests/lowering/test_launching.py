"""A kernel runs any batch, is compiled once, and says what is wrong with a program."""

import os
import subprocess
import sys
import threading
import zipfile

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import warp as wp
from jax import lax
from mcmcs_kernels.lowering import UnsupportedError, cache, compiling, launch_on_card, lower
from mcmcs_kernels.lowering.layout import pick_shared_row
from mcmcs_kernels.lowering.memory import ALIGNMENT

from tests.lowering.judging import in_a_kernel, lowered_for


def collatz(table, start):
    def step(state):
        number, visits = state
        visits = visits.at[number % 40].add(table["weights"][number % 3])
        return jnp.where(number % 2, 3 * number + 1, number // 2), visits

    _, visits = lax.while_loop(lambda state: state[0] > 1, step, (start, jnp.zeros(40)))
    return {"visits": visits, "is_odd": start % 2 == 1, "small": table["small"] + 1}


TABLE = {"weights": np.array([1.0, 0.5, 0.25]), "small": np.arange(3, dtype=np.int8)}


@pytest.mark.parametrize(("threads", "warps"), [(1, 1), (3, 2), (40, 3), (40, 64), (64, 2)])
def test_each_row_picks_its_tables_however_the_threads_are_spread(threads, warps):
    starts, picked = np.arange(1, 71), np.arange(70) % 2
    tables = jax.tree.map(lambda leaf: np.stack([leaf, 2 * leaf]), TABLE)
    lowered = lower(collatz, (TABLE, starts[0]), [False, False, True])
    shared, own = lowered.split([*jax.tree.leaves(tables), starts])
    shared, own = lowered.shared.pack(shared, 2), lowered.own.pack(own, len(starts))
    pick_shared_row(own[1::2], lowered.shared, 1)
    found = launch_on_card(lowered, shared, own, "cpu", threads, warps)
    expected = jax.vmap(collatz)(jax.tree.map(lambda leaf: leaf[picked], tables), starts)
    jax.tree.map(np.testing.assert_array_equal, found, expected)


@pytest.mark.parametrize("sort", [lax.sort, jnp.sort])
def test_an_unsupported_primitive_is_named_with_its_line(sort):
    def sorts(values):
        return sort(values)

    line = sorts.__code__.co_firstlineno + 1
    with pytest.raises(UnsupportedError, match=rf"(?s)`sort`.*test_launching.py:{line}"):
        lowered_for(sorts, np.ones((1, 4)))


def test_checked_mode_reports_an_index_out_of_bounds_with_its_line():
    def reads(values, index):
        return lax.dynamic_slice(values, [index], [2])

    values, line = np.arange(10).reshape(2, 5), reads.__code__.co_firstlineno + 1
    assert in_a_kernel(reads, values, np.array([0, 3]), checked=True).tolist() == [[0, 1], [8, 9]]
    with pytest.raises(IndexError, match=rf"(?s)4 is outside 0 to 3.*test_launching.py:{line}"):
        in_a_kernel(reads, values, np.array([0, 4]), checked=True)


@pytest.mark.parametrize("reads_the_old_array", [False, True])
def test_a_large_copy_in_a_loop_is_reported(reads_the_old_array):
    def fills(count):
        def step(index, old):
            new = old.at[index].set(1)
            return new.at[0].add((old if reads_the_old_array else new)[index])

        return lax.fori_loop(0, count, step, jnp.zeros(1000))

    lowered = lowered_for(lambda count: fills(count).sum(), np.array([5]))
    assert bool(lowered.large_copies) == reads_the_old_array
    assert reads_the_old_array or lowered.working_bytes == 8000


def test_a_returned_array_is_built_in_its_result():
    def fills(count):
        return lax.fori_loop(0, count, lambda index, old: old.at[index].set(1), jnp.zeros(1000))

    assert lowered_for(fills, np.array([5])).working_bytes == ALIGNMENT


def test_dead_arrays_give_up_their_memory():
    def in_stages(values):
        for _ in range(10):
            values = lax.cumsum(values)
        return values[-1]

    assert lowered_for(in_stages, np.ones((1, 1000))).working_bytes == 2 * 8000


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MCMCS_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache" / "kernels"


def test_two_processes_share_a_cache_and_mend_a_damaged_entry(own_cache):
    program = """
import numpy as np
from tests.lowering.judging import in_a_kernel
print(in_a_kernel(lambda n: n * 7, np.array([6], np.int32))[0])
"""

    def run_at_once(count):
        command, pipe = [sys.executable, "-c", program], subprocess.PIPE
        running = [subprocess.Popen(command, stdout=pipe, stderr=pipe) for _ in range(count)]
        return [process.communicate() for process in running]

    assert run_at_once(2) == [(b"42\n", b"")] * 2
    (entry,) = own_cache.iterdir()
    damaged = bytearray(entry.read_bytes())
    damaged[len(damaged) // 3] ^= 0xFF
    entry.write_bytes(damaged)
    assert run_at_once(1) == [(b"42\n", b"")]
    assert zipfile.ZipFile(entry).testzip() is None


@pytest.mark.skipif(os.cpu_count() == 1, reason="one core has one compiler")
def test_kernels_compile_side_by_side_and_leave_warps_settings_as_they_were(monkeypatch):
    both_compiling, before = threading.Barrier(2, timeout=60), wp.config.log_level
    monkeypatch.setattr(wp, "compile_aot_module", lambda *_, **__: both_compiling.wait())
    monkeypatch.setattr(wp, "load_aot_module", lambda *_, **__: None)
    for load in [compiling.start_loading(f"// {name}", "cpu") for name in ("one", "another")]:
        load.result()
    assert wp.config.log_level == before != wp.LOG_ERROR


def test_the_cache_drops_what_was_used_longest_ago(own_cache, monkeypatch):
    monkeypatch.setattr(cache, "LIMIT_BYTES", 25_000)
    files = {"kernel.o": np.random.default_rng(0).bytes(10_000)}
    for age, key in enumerate("ab"):
        cache.keep(key, files)
        os.utime(own_cache / f"{key}.zip", (age, age))
    assert cache.fetch("a") == files
    cache.keep("c", files)
    assert sorted(entry.stem for entry in own_cache.iterdir()) == ["a", "c"]


def test_what_is_remembered_is_made_once_for_each_description(own_cache):
    make = iter(range(9)).__next__
    assert [cache.remembered(description, make) for description in "aba"] == [0, 1, 0]


def test_a_cache_that_cannot_be_written_is_no_error(own_cache):
    own_cache.parent.write_text("a file, where the folder should be")
    cache.keep("a", {"kernel.o": b"text"})
    assert not cache.fetch("a")
