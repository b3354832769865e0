"""Open jobs, in lines that keep them oldest first, and whose turn it is today.

A job's *turn* is a number that sorts by the priority of its line and then by age. Each line
remembers how far it has got today, and the lowest turn among the lines goes next. The jobs of a
*team line* all need the same of a team, so when one gets none, the rest need not be asked.
"""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array
from jax.typing import ArrayLike

from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.primitives import NEVER, get, pack, put, table, when

OPENED_TODAY = 0
"""Under planned dispatch, the line of new jobs. After one turn, each joins the line of its kind."""
ASSET_REPAIRS, TURBINE_REPAIRS, PLANNED_WORK = range(3)
"""The lines without planned dispatch. The first two have the numbers of their failure streams."""
NO_TURN = 2**63 - 1
_LINE_BITS = 14
_TURN_WIDTHS = (35, _LINE_BITS)  # precedence, the order of joining, line


class LineTerms(NamedTuple):
    """Each is by line, unless it says otherwise."""

    in_use: Array
    """A scalar: the number of lines. Any after them are empty, or are for jobs awaiting a visit."""
    precedence: Array
    """Lower goes first."""
    team_kind: Array
    """For a team line, one of its kinds, which all need the same of a team. Otherwise -1."""


class Lines(NamedTuple):
    links: Sheet
    """By job: the `following` and the `previous`. Each line is a ring, whose head is the row with
    the line's own number."""
    turns: Array
    """[job]: `NO_TURN` for a head."""
    heads: Sheet
    """By line.

    `next_job` has the line's next turn today. No job in it needs a full turn before `wake_day`, and
    `has_due` says that one does today. The line `is_open` while it may still get a team today. For
    this month, `transport` is its first vessel in service, `may_fall_back` says that it has a
    second, and `transports` has a bit for each craft that it can use.
    """
    next_turns: Array
    """[line]: the turn of its `next_job`, or `NO_TURN` if the line is done for today."""
    joined: Array
    """How many jobs have joined a line so far."""
    length: Array
    """The jobs in all the lines together."""


def empty(lines: int, rows: int) -> Lines:
    own = np.arange(rows)
    today = dict.fromkeys(("has_due", "is_open", "transport", "may_fall_back", "transports"), 0)
    return Lines(
        links=Sheet.of(np.int32, following=own, previous=own),
        turns=table(np.full(rows, NO_TURN)),
        heads=Sheet.of(np.int64, next_job=own[:lines], wake_day=NEVER, **today),
        next_turns=table(np.full(lines, NO_TURN)),
        joined=table(0),
        length=table(0),
    )


def held_for_visit(lines: Lines) -> int:
    return len(lines.next_turns) - 1


def line_of(turn: Array) -> Array:
    return turn & (2**_LINE_BITS - 1)


def precedence_of(turn: Array) -> Array:
    return turn >> sum(_TURN_WIDTHS)


def first_turn_of(precedence: Array) -> Array:
    return pack(_TURN_WIDTHS, precedence, 0, 0)


def turns_up_to(terms: LineTerms, line: Array | int) -> Array:
    """The lowest turn that is behind the whole of this line."""
    return first_turn_of(get(terms.precedence, line) + 1)


def next_turn(lines: Lines) -> Array:
    """The lowest turn. It is found in pairs, so that a CPU can overlap the comparisons."""
    turns = [get(lines.next_turns, line) for line in range(len(lines.next_turns))]
    while len(turns) > 1:
        turns = [*turns[2:], jnp.minimum(*turns[:2])]
    return turns[0]


def following(lines: Lines, job: Array | int) -> Array:
    return lines.links.read(job, "following")


def join(lines: Lines, terms: LineTerms, line: Array | int, job: Array) -> Lines:
    """Add a job at the end of a line. It has no turn today unless it is woken."""
    last = lines.links.read(line, "previous")
    links = lines.links.write(job, following=line, previous=last)
    turn = pack(_TURN_WIDTHS, get(terms.precedence, line), lines.joined, line)
    return lines._replace(
        links=links.write(last, following=job).write(line, previous=job),
        turns=put(lines.turns, turn, job),
        joined=lines.joined + 1,
        length=lines.length + 1,
    )


def leave(lines: Lines, job: Array) -> Lines:
    after, before = (lines.links.read(job, side) for side in ("following", "previous"))
    links = lines.links.write(before, following=after).write(after, previous=before)
    return lines._replace(links=links, length=lines.length - 1)


def withdraw(lines: Lines, job: Array) -> Lines:
    """Take a job out of its line when it is not having its turn."""
    line = line_of(get(lines.turns, job))
    is_next = get(lines.next_turns, line) == get(lines.turns, job)
    return leave(when(is_next, lambda s: go_on_to(s, line, following(s, job)), lines), job)


def go_on_to(lines: Lines, line: Array | int, job: Array, stops: ArrayLike = False) -> Lines:
    turn = jnp.where(stops, NO_TURN, get(lines.turns, job))
    return lines._replace(
        heads=lines.heads.write(line, next_job=job), next_turns=put(lines.next_turns, turn, line)
    )


def give_turn_today(lines: Lines, job: Array) -> Lines:
    turn = get(lines.turns, job)
    line = line_of(turn)
    lines = lines._replace(heads=lines.heads.write(line, has_due=True))
    return when(turn < get(lines.next_turns, line), lambda s: go_on_to(s, line, job), lines)


def wake_by(lines: Lines, line: Array, day: Array) -> Lines:
    earliest = jnp.minimum(lines.heads.read(line, "wake_day"), day)
    return lines._replace(heads=lines.heads.write(line, wake_day=earliest))


def wake_all(lines: Lines) -> Lines:
    for line in range(len(lines.next_turns)):
        lines = go_on_to(lines, line, following(lines, line))
    return lines


def wake_those_due(lines: Lines, end_line: int, day: Array, sailing: Array) -> Lines:
    """A line has turns if one of its jobs is due, or if one of its transports is `sailing`."""
    for line in range(OPENED_TODAY + 1, end_line):
        wake_day = lines.heads.read(line, "wake_day")
        has_due, is_open = wake_day <= day, lines.heads.read(line, "transports") & sailing != 0
        # A line with due jobs is walked to its end, which sets its next `wake_day`.
        wake_day = jnp.where(has_due, NEVER, wake_day)
        heads = lines.heads.write(line, has_due=has_due, is_open=is_open, wake_day=wake_day)
        lines = lines._replace(heads=heads)
        lines = go_on_to(lines, line, following(lines, line), stops=~has_due & ~is_open)
    return lines


def is_head(lines: Lines, job: Array) -> Array:
    return job < len(lines.next_turns)
