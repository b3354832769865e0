"""Try each set of craft that could do the jobs, with crews to match.

No single step leads from a ship with its own crew to boats and technicians, so the descent would
stay with the fleet that it began with.
"""

import math
from collections import defaultdict
from itertools import combinations

import numpy as np

from mcmcs._studies.optimise.goal import MAX_MULTIPLIER, Goal
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.trials import Trials
from mcmcs._system import Campaign, CrewWork, Repair, System, Transport
from mcmcs._system.durations import mean_hours

_MOST_FLEETS, _MOST_CHANGES = 16, 4
_MOST_ROUNDS, _FINAL_SHARE, _STEP_SHARE = 6, 0.3, 0.25
# Of the hours that the weather leaves: a first guess, which the climb corrects.
_USUAL_LOAD = 0.5

Fleet = frozenset[Transport]


def best_fleet(trials: Trials, goal: Goal, point: np.ndarray, budget: int) -> np.ndarray | None:
    """A point with another fleet, or None if the point's own is the best."""
    space = trials.space
    tuned = [c for c in space.model.system.crafts if c.key in space.positions_by_name]
    own = _fleet_at(space, tuned, point)
    fleets = _other_fleets(space, tuned, own)
    # Whether to fly as well is a single step.
    if all((fleet ^ own) <= {space.model.system.helicopter} for fleet in fleets):
        return None
    starts = [point, *(_sized(space, tuned, fleet, point) for fleet in fleets)]
    for_each = int(budget * (1 - _FINAL_SHARE) / len(starts))
    points = np.unique([climb(trials, goal, start, for_each) for start in starts], axis=0)
    lifetimes = trials.new_lifetimes(max(int(budget * _FINAL_SHARE / len(points)), 1))
    best = points[scores(trials, goal, points, lifetimes).mean(axis=1).argmin()]
    return None if _fleet_at(space, tuned, best) == own else best


def _fleet_at(space: Space, tuned: list[Transport], point: np.ndarray) -> Fleet:
    return frozenset(craft for craft in tuned if point[space.positions_by_name[craft.key]].any())


def _other_fleets(space: Space, tuned: list[Transport], own: Fleet) -> list[Fleet]:
    """Those within the bounds that leave every job a craft, the most alike first."""
    works = [work for *_, work in space.model.system.all_work]
    fleets: list[Fleet] = []
    for count in range(1, _MOST_CHANGES + 1):
        for changed in combinations(tuned, count):
            fleet = own.symmetric_difference(changed)
            has_craft = _fleet_at(space, tuned, space.high) >= fleet
            is_allowed = has_craft and _fleet_at(space, tuned, space.low) <= fleet
            is_allowed &= all(c.mother in fleet for c in fleet if c.mother in tuned)
            if is_allowed and all(_craft_for(work, tuned, fleet) for work in works):
                fleets.append(fleet)
                if len(fleets) == _MOST_FLEETS:
                    return fleets
    return fleets


def _craft_for(work: CrewWork, tuned: list[Transport], fleet: Fleet) -> Transport | None:
    def is_there(craft: Transport) -> bool:
        has_mother = craft.mother is None or is_there(craft.mother)
        return has_mother and (craft in fleet or (craft not in tuned and any(craft.counts)))

    return next(filter(is_there, work.transports), None)


def _sized(space: Space, tuned: list[Transport], fleet: Fleet, point: np.ndarray) -> np.ndarray:
    """Each job goes by the first of its craft in the fleet."""
    system, sized = space.model.system, point.copy()
    crafts, technicians, largest_team = defaultdict[Transport, float](float), 0.0, 0
    for farm, kind, work in system.all_work:
        craft = _craft_for(work, tuned, fleet)
        if craft and isinstance(kind, Repair | Campaign) and not work.at_port:
            teams = _teams_needed(farm, kind, work, craft)
            crafts[craft] += teams / max(craft.teams_of(work.technicians), 1)
            if not craft.has_own_crew and (farm is system or farm.shares("crews")):
                technicians += teams * work.technicians
                largest_team = max(largest_team, work.technicians)
    for craft in tuned:
        count = max(math.ceil(crafts[craft]), 1) if craft in fleet else 0
        sized[space.positions_by_name[craft.key]] = count
    crews = math.ceil(max(technicians, largest_team) / system.pool.given.size)
    sized[space.positions_by_name.get("crews", [])] = crews
    return space.clip(sized)


def _teams_needed(
    system: System, kind: Repair | Campaign, work: CrewWork, craft: Transport
) -> float:
    jobs = system.rates_per_year[kind] if isinstance(kind, Repair) else 12 / kind.due_months.step
    offered = system.windows.work_hours(craft).mean[np.subtract(work.months, 1)].sum()
    return float(kind.copies * jobs * mean_hours(work.hours) / max(_USUAL_LOAD * offered, 1))


def climb(trials: Trials, goal: Goal, point: np.ndarray, budget: int) -> np.ndarray:
    """More or fewer crews and craft all year, alone and together, on one set of lifetimes."""
    space = trials.space
    groups = [
        own
        for own in space.positions_by_name.values()
        if space.decisions[own[0]].field in ("crews", "craft") and point[own].any()
        if (space.low[own] < space.high[own]).any()
    ]
    if len(groups) > 1:
        groups.append([position for own in groups for position in own])
    count = budget // (_MOST_ROUNDS * (2 * len(groups) + 1))
    lifetimes = trials.new_lifetimes(count)
    for _ in range(_MOST_ROUNDS if count and groups else 0):
        points = np.tile(point, (2 * len(groups) + 1, 1))
        for at, own in enumerate(groups):
            step = np.maximum(np.round(_STEP_SHARE * point[own]), 1).astype(int)
            points[2 * at + 1, own] += step
            points[2 * at + 2, own] -= step
        points = space.clip(points)
        if not (best := scores(trials, goal, points, lifetimes).mean(axis=1).argmin()):
            break
        point = points[best]
    return point


def scores(trials: Trials, goal: Goal, points: np.ndarray, lifetimes: np.ndarray) -> np.ndarray:
    """[point, lifetime]: the objective, raised where the least availability is missed."""
    cost, downtime = trials.totals(points, lifetimes)
    excess = np.maximum(downtime.mean(axis=1) / goal.max_downtime - 1, 0)
    return goal.losses(cost) + (MAX_MULTIPLIER * np.abs(cost).mean(axis=1) * excess)[:, None]
