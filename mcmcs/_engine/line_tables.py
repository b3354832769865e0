"""The lines in which open jobs stand, and the order in which those have their turns."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from mcmcs_kernels.maintenance.lines import ASSET_REPAIRS, PLANNED_WORK, TURBINE_REPAIRS, LineTerms
from mcmcs_kernels.primitives import table

from mcmcs._system import DefectJob, JobKind, Repair, System

_LINES_AT_A_TIME = 4
"""Room for lines is a multiple of this, so that one line more seldom needs a new kernel."""
_NO_TEAM_KIND = -1


class LineLayout(NamedTuple):
    terms: LineTerms
    of_kinds: list[int]
    once_started: list[int]

    @property
    def room(self) -> int:
        return len(self.terms.precedence)


class _Line(NamedTuple):
    rank: tuple[int, ...]
    """Higher goes first."""
    needs: Hashable
    """What all the jobs of a team line need alike, or None."""


def line_layout(system: System, rivals: Sequence[System] = ()) -> LineLayout:
    """The precedence of its lines can be compared with that of its `rivals'`."""
    if not system.pool.is_planned:
        return _by_role(system.kinds)
    waiting = [_Line(_rank(kind, False), _team_needs(kind)) for kind in system.kinds]
    started = [
        _Line(_rank(kind, True), None) if kind.work and kind.work.keeps_team else line
        for kind, line in zip(system.kinds, waiting, strict=True)
    ]
    # Line 0 is that of the jobs that open today.
    numbers = {line: n for n, line in enumerate(dict.fromkeys([*waiting, *started]), 1)}
    of_rivals = {_rank(k, has) for each in rivals for k in each.kinds for has in (False, True)}
    ranks = sorted({line.rank for line in numbers} | of_rivals, reverse=True)
    team_kinds = {line: kind for kind, line in enumerate(waiting) if line.needs is not None}
    count, held = len(numbers) + 1, int(system.scenario.maintenance is not None)
    spare = held + -(count + held) % _LINES_AT_A_TIME
    precedence = [len(ranks), *(ranks.index(line.rank) for line in numbers)]
    precedence += [len(ranks) + 1] * spare
    of_numbered = (team_kinds.get(line, _NO_TEAM_KIND) for line in numbers)
    team_kind = [_NO_TEAM_KIND, *of_numbered, *[_NO_TEAM_KIND] * spare]
    return LineLayout(
        LineTerms(table(count), table(precedence), table(team_kind)),
        [numbers[line] for line in waiting],
        [numbers[line] for line in started],
    )


def _by_role(kinds: list[JobKind]) -> LineLayout:
    """The jobs that are held for a visit have the last line, and go before the planned work."""
    lines = [
        (ASSET_REPAIRS if k.asset else TURBINE_REPAIRS) if isinstance(k, Repair) else PLANNED_WORK
        for k in kinds
    ]
    terms = LineTerms(table(3), table([0, 1, 3, 2]), table([_NO_TEAM_KIND] * 4))
    return LineLayout(terms, lines, lines)


def _rank(kind: JobKind, keeps_team: bool) -> tuple[int, ...]:
    priority, at_port = (kind.work.priority, kind.work.at_port) if kind.work else (0, False)
    is_repair = isinstance(kind, Repair)
    role = is_repair, bool(kind.asset) if is_repair else isinstance(kind, DefectJob)
    return keeps_team, keeps_team and at_port, priority, *role


def _team_needs(kind: JobKind) -> Hashable:
    """What its jobs need of a team, or None if one may get a team on a day when another cannot."""
    work = kind.work
    if work is None or not work.takes_any_team or work.at_port or kind.asset:
        return None
    return work.ways, work.flies_freely, work.technicians, work.months, kind.output_lost == 0
