"""Single mechanisms against plain Python."""

import jax
import jax.numpy as jnp
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from mcmcs_kernels.accounting.power import energy_mwh_until
from mcmcs_kernels.base import slot_counts, slots
from mcmcs_kernels.logistics import crews
from mcmcs_kernels.primitives import NEVER, integer, pack, unpack
from mcmcs_kernels.version_1 import workforce

quickly = settings(derandomize=True, deadline=None, max_examples=100)
half_hours = st.sets(st.integers(0, 47))
work, work_unbroken = jax.jit(crews.work), jax.jit(workforce.work_unbroken)
add_counts, counts_at_most = jax.jit(slot_counts.add), jax.jit(slot_counts.at_most)


def as_bits(chosen):
    return integer(sum(1 << slot for slot in chosen))


def test_energy_is_right_for_every_minute_of_a_month():
    cumulative = np.append(0, np.random.default_rng(0).random(24 * 40).cumsum())
    minutes = np.arange(31 * 1440 + 1)
    ours = energy_mwh_until(jnp.asarray(cumulative), integer(2), jnp.asarray(minutes))
    plain = np.interp(48 + minutes / 60, np.arange(len(cumulative)), cumulative)
    np.testing.assert_allclose(ours, plain, atol=1e-10)


@quickly
@given(st.integers(-(2**40), 2**40), st.integers(0, 2**9 - 1), st.integers(0, 2**13 - 1))
def test_packed_fields_come_back(first, second, third):
    assert unpack((9, 13), pack((9, 13), first, second, third)) == [first, second, third]


@quickly
@given(half_hours, st.integers(0, 47))
def test_bits_behave_as_a_set_of_half_hours(chosen, start):
    bits = as_bits(chosen)
    assert slots.count(bits) == len(chosen)
    assert slots.first(bits) == min(chosen, default=64)
    assert slots.run_length(bits, integer(start)) == min(set(range(start, 49)) - chosen) - start


@quickly
@given(st.lists(st.tuples(half_hours, st.integers(0, 70)), max_size=5), st.integers(-3, 350))
def test_counts_by_half_hour_add_up_and_compare_as_plain_numbers(bookings, limit):
    counts, plain, most = slot_counts.blank(2), [0] * 48, integer(350)
    for chosen, amount in bookings:
        counts = add_counts(counts, 1, as_bits(chosen), amount, most)
        plain = [count + amount * (slot in chosen) for slot, count in enumerate(plain)]
    within = counts_at_most(counts, 1, integer(limit), most) & slots.WHOLE_DAY
    assert within == as_bits({slot for slot in range(48) if plain[slot] <= limit})
    assert not counts[0].any()


@quickly
@given(half_hours, st.integers(1, 60))
def test_split_work_takes_the_earliest_half_hours(usable, length):
    taken, progress = sorted(usable)[:length], work(as_bits(usable), integer(length))
    assert progress.worked == as_bits(taken)
    assert progress.remaining_slots == length - len(taken)
    assert progress.end_slot == (taken[-1] + 1 if len(taken) == length else NEVER)


@quickly
@given(half_hours, half_hours, st.integers(1, 30), st.integers(0, 20))
def test_unbroken_work_goes_on_only_where_the_window_lasts(rough, unstaffed, length, past_midnight):
    window = set(range(48)) - rough
    lasting, taken = window | set(range(48, 48 + past_midnight)), []
    for slot in sorted(window - unstaffed):
        left = length - len(taken)
        if left and set(range(slot, slot + left)) <= lasting:
            taken.append(slot)
    windows = [(as_bits(window), as_bits(window), integer(past_midnight))]
    progress = work_unbroken(windows, as_bits(window - unstaffed), integer(length))
    assert (progress.worked, progress.remaining_slots) == (as_bits(taken), length - len(taken))
