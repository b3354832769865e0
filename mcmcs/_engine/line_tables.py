"""The lines in which open jobs stand, and the order in which those have their turns."""

from collections.abc import Hashable
from typing import NamedTuple

from mcmcs_kernels.maintenance.lines import (
    ASSET_REPAIRS,
    PLANNED_WORK,
    TURBINE_REPAIRS,
    LineTerms,
)

from mcmcs._engine.access_tables import transport_keys
from mcmcs._engine.arrays import table
from mcmcs._engine.job_kinds import JobKind
from mcmcs._scenario.logistics import Service, Work
from mcmcs._scenario.schema import Scenario

_LINES_AT_A_TIME = 4
"""So that a line more or less seldom needs another kernel."""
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


def line_layout(scenario: Scenario, kinds: list[JobKind]) -> LineLayout:
    if scenario.crews is None or scenario.crews.dispatch != "planned":
        return _by_role(kinds)
    waiting = [_Line(_rank(kind, False), _team_needs(scenario, kind)) for kind in kinds]
    started = [
        _Line(_rank(kind, True), None) if _keeps_team(kind) else line
        for kind, line in zip(kinds, waiting, strict=True)
    ]
    # Line 0 is that of the jobs that open today.
    numbers = {line: n for n, line in enumerate(dict.fromkeys([*waiting, *started]), 1)}
    ranks = sorted({line.rank for line in numbers}, reverse=True)
    places = {rank: place for place, rank in enumerate(ranks)}
    team_kinds = {line: kind for kind, line in enumerate(waiting) if line.needs is not None}
    count, held = len(numbers) + 1, int(scenario.maintenance is not None)
    spare = held + -(count + held) % _LINES_AT_A_TIME
    precedence = [len(ranks), *(places[line.rank] for line in numbers), *[len(ranks) + 1] * spare]
    of_numbered = (team_kinds.get(line, _NO_TEAM_KIND) for line in numbers)
    team_kind = [_NO_TEAM_KIND, *of_numbered, *[_NO_TEAM_KIND] * spare]
    return LineLayout(
        LineTerms(table(count), table(precedence), table(team_kind)),
        [numbers[line] for line in waiting],
        [numbers[line] for line in started],
    )


def _by_role(kinds: list[JobKind]) -> LineLayout:
    """The jobs that are held for a visit have the last line, and go before the planned work."""
    repairs = [ASSET_REPAIRS if kind.asset_name else TURBINE_REPAIRS for kind in kinds]
    lines = [
        n if kind.role == "repair" else PLANNED_WORK for kind, n in zip(kinds, repairs, strict=True)
    ]
    return LineLayout(
        LineTerms(table(3), table([0, 1, 3, 2]), table([_NO_TEAM_KIND] * 4)), lines, lines
    )


def _keeps_team(kind: JobKind) -> bool:
    work = kind.job.work
    return work is not None and (work.stays_stopped or work.unbroken or work.at_port)


def _rank(kind: JobKind, keeps_team: bool) -> tuple[int, ...]:
    work, is_repair = kind.job.work or Work(hours=0), kind.role == "repair"
    is_asset_repair = is_repair and kind.asset_name is not None
    return keeps_team, keeps_team and work.at_port, work.priority, is_repair, is_asset_repair


def _team_needs(scenario: Scenario, kind: JobKind) -> Hashable:
    """None if one such job's day may differ from the next's, or if it asks for a vessel."""
    job, work = kind.job, kind.job.work
    if work is None or work.unbroken or work.at_port or kind.asset_name:
        return None
    if any(scenario.vessels[name].charter for name in work.vessels):
        return None
    assert scenario.crews is not None
    months = frozenset(job.months) if isinstance(job, Service) else None
    runs_on = kind.component is None or kind.component.output_lost == 0
    return tuple(transport_keys(work)), work.technicians or scenario.crews.size, months, runs_on
