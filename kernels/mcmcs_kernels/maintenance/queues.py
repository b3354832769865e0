"""Open jobs, in linked lists that keep them oldest first.

Every job that could be open at once has its own row in the sheet of jobs, so no queue can overflow.
The first rows are the lists' heads, and hold each list's `last` job as well.
"""

from collections.abc import Callable
from functools import reduce

import jax.numpy as jnp
from jax import Array, lax
from jax.typing import ArrayLike

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import integer

ASSET_REPAIRS, TURBINE_REPAIRS, HELD_FOR_BATCH, PLANNED = range(4)
"""Half-hourly dispatch serves them in this order."""
RANKED, OPENED_TODAY, TO_BE_RANKED = ASSET_REPAIRS, TURBINE_REPAIRS, PLANNED
"""Planned dispatch uses the same heads for its ranking, and for the jobs not yet in it."""
HEADS = 4
END = 0
FIELDS = ("following", "last")


def emptied(jobs: Sheet) -> Sheet:
    return reduce(lambda jobs, head: jobs.write(head, following=END, last=head), range(HEADS), jobs)


def append(jobs: Sheet, queue: ArrayLike, job: Array) -> Sheet:
    last = jobs.read(queue, "last")
    return jobs.write(job, following=END).write(last, following=job).write(queue, last=job)


def remove(jobs: Sheet, queue: Array, previous: Array, job: Array, only: Array) -> Sheet:
    after = jobs.read(job, "following")
    jobs = jobs.write(previous, following=jnp.where(only, after, job))
    return jobs.write(queue, only & (after == END), last=previous)


def move_all(jobs: Sheet, source: int, target: int) -> Sheet:
    """Put the jobs of `source`, which has some, behind those of `target`."""
    first, last = jobs.read(source, "following"), jobs.read(source, "last")
    jobs = jobs.write(jobs.read(target, "last"), following=first).write(target, last=last)
    return jobs.write(source, following=END, last=source)


def merge(
    jobs: Sheet, source: Array, target: int, rank_of: Callable[[Sheet, Array], Array]
) -> Sheet:
    """Put each job of `source` in `target`, behind all that rank as high."""

    def insert(state: tuple[Array, Sheet]) -> tuple[Array, Sheet]:
        job, jobs = state
        rank, last = rank_of(jobs, job), jobs.read(target, "last")

        def goes_behind_next(previous: Array) -> Array:
            following = jobs.read(previous, "following")
            return (following != END) & (rank_of(jobs, following) >= rank)

        start = jnp.where(rank_of(jobs, last) >= rank, last, integer(target))
        previous = lax.while_loop(goes_behind_next, lambda at: jobs.read(at, "following"), start)
        after, next_job = jobs.read(previous, "following"), jobs.read(job, "following")
        jobs = jobs.write(job, following=after).write(previous, following=job)
        return next_job, jobs.write(target, after == END, last=job)

    state = (jobs.read(source, "following"), jobs)
    jobs = lax.while_loop(lambda state: state[0] != END, insert, state)[1]
    return jobs.write(source, following=END, last=source)


def all_empty(jobs: Sheet) -> Array:
    return (jobs.cells[:HEADS, jobs.names.index("following")] == END).all()
