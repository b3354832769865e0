"""Open jobs, in linked lists that keep them oldest first.

Every job that could be open at once has its own row in the sheet of jobs, so no queue can overflow.
The first rows are the lists' heads, and hold each list's `last` job as well.
"""

from functools import reduce

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.base.sheet import Sheet

ASSET_REPAIRS, TURBINE_REPAIRS, HELD_FOR_BATCH, PLANNED = range(4)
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


def all_empty(jobs: Sheet) -> Array:
    return (jobs.cells[:HEADS, jobs.names.index("following")] == END).all()
