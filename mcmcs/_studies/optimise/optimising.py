"""`optimise`: search, and then judge the outcome on fresh lifetimes."""

import time
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

import pandas as pd

from mcmcs._batch.identity import Identity
from mcmcs._engine.limits import DEFAULT_LIFETIMES, check_run, whole_number
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._errors import InputError, ResultWarning
from mcmcs._inputs.scenarios.loading import DEFAULT_SCENARIO, ScenarioSource, load
from mcmcs._metrics import VALUE
from mcmcs._results.base import Location
from mcmcs._results.calling import Progress, showing
from mcmcs._results.folder import check_out
from mcmcs._studies.checks import check_saving, check_scenario, exploitable_rules, in_words
from mcmcs._studies.optimise import comparison, remarks
from mcmcs._studies.optimise.arrangements import Arrangement, split_off
from mcmcs._studies.optimise.arranging import Arranger
from mcmcs._studies.optimise.budget import budget_of_a_point, search_budget
from mcmcs._studies.optimise.choosing import Bounds, free_decisions, nothing_free
from mcmcs._studies.optimise.decisions import PERIODS
from mcmcs._studies.optimise.each_farm import EachFarmSearch
from mcmcs._studies.optimise.frontier import MOST_POINTS, Frontier, check_frontier
from mcmcs._studies.optimise.goal import Goal
from mcmcs._studies.optimise.hold_out import split_weather, too_few_years
from mcmcs._studies.optimise.journal import journal_in
from mcmcs._studies.optimise.judging import Judged, judge
from mcmcs._studies.optimise.objective import Objective
from mcmcs._studies.optimise.result import Optimised, file_names
from mcmcs._studies.optimise.searching import Search
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.trials import Shared, Trials
from mcmcs._studies.optimise.verdict import saving_between
from mcmcs._studies.optimise.worth import worth_of_changes
from mcmcs._studies.ranking.span import as_ranked, notes_on_span, with_span_of
from mcmcs._system import System, resolve

_LIFETIMES_AFTER_INTERRUPT = 256
_ARRANGING_SHARE = 0.3


class _Task(NamedTuple):
    space: Space
    goal: Goal
    budget: int
    fresh_lifetimes: int
    point_budget: int
    """For each point of the frontier, or 0 if none is wanted."""
    notes: list[str]
    doubts: list[str]
    tuned: list[str]
    """The names of the decisions and the arrangements."""


def optimise(
    scenario: ScenarioSource = DEFAULT_SCENARIO,
    *,
    tune: str | Iterable[str] | None = None,
    bounds: Bounds | None = None,
    objective: Literal["cost", "present_value", "net_present_value"] = "cost",
    cvar: float | None = None,
    min_availability: float | None = None,
    availability_by: Literal["time", "energy"] = "time",
    each_farm: bool = False,
    max_stock_value: float | None = None,
    frontier: bool = False,
    budget: float | None = None,
    lifetimes: float | None = None,
    seed: int = 0,
    device: str = "auto",
    progress: Progress | bool | None = None,
    out: Location | None = None,
    overwrite: bool = False,
) -> Optimised:
    """Tune a farm's stock, crews, vessels and maintenance policy for the least cost.

    Ctrl-C ends the search, and the best policy so far is judged and returned.

    Args:
        scenario: Anything that `load` takes. Its policy is the starting one.
        tune: What is free, such as `["stock=seasonal", "crews"]`. All that it has, if left out.
        bounds: (least, most) by name, such as `{"crews": (4, 10), "stock.rotor": (1, None)}`.
        objective: The total cost as it is paid, or discounted at `economics.discount_rate`, or
            the net present value. A policy gains as much of that as it saves in present value.
        cvar: Lower the mean cost of the lifetimes above this quantile, in place of that of all.
        min_availability: The least mean availability, as a fraction.
        availability_by: Whether that is a share of the time or of the energy.
        each_farm: It holds for every farm of a portfolio, and not only for the whole.
        max_stock_value: The most that the store may be worth with every part at its S.
        frontier: Also trace availability against the store's value and cost.
        budget: Lifetimes that the search may simulate. Set from the scenario if left out.
        lifetimes: Fresh lifetimes on which the saving is measured; 1,000 if left out.
        seed: The same seed gives the same search. The fresh lifetimes are those of `simulate`.
        device: "cpu", "gpu", or "auto" for whichever is quicker.
        progress: True shows it. A function is called with the lifetimes done and planned.
        out: A folder for the result. A search that was cut short resumes from it.
        overwrite: Replace an earlier result there.
    """
    aim = _one_of("objective", objective, ("cost", "present_value", VALUE))
    if aim == VALUE and cvar is not None:
        raise InputError("cvar: is of the costliest lifetimes; use the objective present-value")
    present_value = aim != "cost"
    by_energy = _one_of("availability_by", availability_by, ("time", "energy")) == "energy"
    goal = Goal(
        cvar,
        min_availability,
        max_stock_value,
        present_value,
        by_energy=by_energy,
        each_farm=bool(each_farm),
    )
    fresh = _fresh_lifetimes(goal, lifetimes, seed)
    given = resolve(load(scenario))
    if each_farm and not given.is_portfolio:
        raise InputError(f"each_farm: {given.scenario.name} has no `farms`; leave it out")
    model = prepare(given if given.is_whole_life else _as_searched(given))
    requests = [tune] if isinstance(tune, str) else list(tune or ())
    arrangements, others, bounds = split_off(model.system, requests, bounds or {}, frontier)
    if requests and bounds and not others:
        raise InputError(
            f"bounds: {min(bounds)} is not being tuned; tune it, or leave its bounds out"
        )
    if is_held := bool(requests and not others):
        decisions, notes = nothing_free(model), list[str]()
    else:
        decisions, notes = free_decisions(model, others, bounds, frontier)
    space, notes = Space(model, decisions), [*notes_on_span(given, model.system), *notes]
    if frontier:
        check_frontier(space, goal)
    allowed = search_budget(space, whole_number(budget, "budget"))
    check_out(out, overwrite, file_names(model.system.scenario, MOST_POINTS * frontier))
    free, has_goal = [] if is_held else decisions, min_availability is not None or frontier
    names = [*dict.fromkeys(each.name for each in free), *(each.name for each in arrangements)]
    periods = {each.name: each.period for each in free if each.period in PERIODS[1:]}
    exploits = exploitable_rules(
        model.system, names, periods=periods, has_availability_goal=has_goal
    )
    doubts = [
        *dict.fromkeys([*in_words(check_scenario(model.system)), *in_words(exploits)]),
        *too_few_years(space),
        *remarks.on_discounting(model.system.scenario, goal),
    ]
    _warn(doubts)
    point_budget = budget_of_a_point(space, allowed) if frontier else 0
    task = _Task(space, goal, allowed, fresh, point_budget, notes, doubts, names)

    def fingerprint() -> str:
        switches = ["energy"] * by_energy + ["each"] * goal.each_farm
        identity = Identity([model.system.scenario], int(seed), [model.system])
        return identity.fingerprint(repr((decisions, *task[1:5], *switches, *arrangements)))

    folder = None if out is None else Path(out).expanduser()
    with journal_in(folder, fingerprint, overwrite) as journal:
        whole = Runner(model, device=device, policy_per_lifetime=True)
        split, measure = (
            split_weather(space, whole, device),
            Objective(model, present_value, by_energy),
        )
        shared = Shared(
            split.tuning if split else whole, measure, seed, journal=journal, split=split
        )
        with showing(progress, "Searching") as advance:
            arranger = Arranger(Trials(shared, space), goal, arrangements, device)
            result = _carry_out(task, arranger, advance, can_resume=folder is not None)
        if not given.is_whole_life:
            result = replace(result, scenario=with_span_of(given.scenario, result.scenario))
        result.run["objective"] = aim
        if folder is not None:
            tidy = journal.write if result.run["interrupted"] else journal.discard
            result._save(folder, overwrite, tidy)
    _warn(text for text in result.warnings if text not in doubts)
    return result


def _as_searched(given: System) -> System:
    """A charter that is booked keeps its length and its vessels, whatever the search tunes."""
    scenario = as_ranked(given, given)
    changes: dict[str, Any] = {}
    for owner in given.members:
        hires, start = {v.name: hire for v, hire in owner.hires.items()}, owner.scenario.start
        for number, each in enumerate(start.charters if start else ()):
            hire, key = hires[each.vessel], owner.key_in_file(f"start.charters.{number}")
            changes[f"{key}.count"] = hire.craft
            if not each.last_day:
                changes[f"{key}.days"] = hire.end_day - hire.first_day
    booked = load(scenario, overrides=changes) if changes else scenario
    return resolve(booked).in_weather_like(given)


def _warn(texts: Iterable[str]) -> None:
    for text in texts:
        warnings.warn(text, ResultWarning, stacklevel=3)


def _carry_out(task: _Task, arranger: Arranger, progress: Progress, can_resume: bool) -> Optimised:
    goal, budget, lifetimes = task[1:4]
    started, judged_by = time.perf_counter(), budget + 2 * lifetimes
    planned = judged_by + bool(task.point_budget) * MOST_POINTS * (task.point_budget + lifetimes)

    def from_here(done: int, used: int = 0) -> Callable[[int], None]:
        return lambda count: progress(min(done + count - used, planned), planned)

    arranger.start.shared.report = from_here(0)
    search = _arranged_search(task, arranger)
    shared = search.trials.shared
    point, used, stops = search.run(), shared.used, []
    fewest = min(lifetimes, max(_LIFETIMES_AFTER_INTERRUPT, _fewest_lifetimes(goal)))
    if search.interrupted:
        lifetimes = fewest
        stops.append(f"Stopped after {used:,} of {budget:,} lifetimes, with the best so far.")
    judged = judge(search, arranger, point, lifetimes, fewest, from_here(budget))
    if (measured := len(judged.before.result.lifetimes)) < lifetimes:
        stops.append(f"Stopped after {measured:,} of {lifetimes:,} fresh lifetimes.")
    tables: dict[str, pd.DataFrame] = {}
    if judged.changed and not stops:
        try:
            tables["worth"] = worth_of_changes(search.trials, arranger, goal, judged.point, budget)
        except KeyboardInterrupt:
            stops.append("Stopped after the search, before each decision's worth was known.")
    if task.point_budget and not stops:
        shared.report = from_here(judged_by, used)
        try:
            curve = Frontier(search, judged.after.model)
            curve.trace(task.point_budget)
            tables |= curve.tables(lifetimes)
        except KeyboardInterrupt:
            stops.append("Stopped after the search, before the frontier was whole.")
    if stops and can_resume:
        stops[-1] += " The same command with --overwrite goes on from there."
    run = {
        "search_lifetimes": used,
        "interrupted": bool(stops),
        "simulate_seconds": time.perf_counter() - started,
    }
    return _result(task, search, judged, tables, run, stops, arranger.arrangements)


def _arranged_search(task: _Task, arranger: Arranger) -> Search:
    """With what is left of the budget, in the best of the arrangements."""
    space, interrupted = task.space, False
    try:
        arranger.run(
            int(task.budget * (_ARRANGING_SHARE if (space.low < space.high).any() else 0.9))
        )
    except KeyboardInterrupt:
        interrupted = True
    trials = arranger.trials(arranger.changes)
    left = max(task.budget - trials.used, int(task.budget * (1 - _ARRANGING_SHARE) / 10))
    kind = EachFarmSearch if task.goal.each_farm else Search
    search = kind(trials, task.goal, left, task.fresh_lifetimes)
    search.interrupted = interrupted
    return search


def _result(
    task: _Task,
    search: Search,
    judged: Judged,
    tables: dict[str, pd.DataFrame],
    run: dict[str, Any],
    stops: list[str],
    arrangements: list[Arrangement],
) -> Optimised:
    space, goal, shared = task.space, task.goal, search.trials.shared
    before, after = judged.before, judged.after
    history = [(c.stage, c.lifetimes, c.objective, c.availability) for c in search.checkpoints]
    troubles = [
        *stops,
        *remarks.missed_constraints(goal, after),
        *remarks.on_energy(goal, before, after),
        *in_words(check_saving(before.fared, after.fared)),
        *task.doubts,
        *shared.runner.warnings,
        *after.result.warnings,
    ]
    return Optimised(
        scenario=after.model.system.scenario,
        changed=judged.changed,
        saving=saving_between(goal, before, after),
        constraints=comparison.constraints(goal, before, after),
        **comparison.tables(before, after, space.decisions, arrangements),
        history=pd.DataFrame(
            history, columns=["stage", "lifetimes", "objective", goal.availability_metric]
        ),
        run={
            **before.result.run,
            "seed": int(shared.seed),
            "cvar": None if goal.cvar is None else float(goal.cvar),
            "availability_by": "energy" if goal.by_energy else "time",
            **({"each_farm": True} if goal.each_farm else {}),
            "held_out_years": shared.split.held_out_years if shared.split else 0,
            "tuned": task.tuned,
            "decisions": sum(each.name in task.tuned for each in space.decisions)
            + len(arrangements),
            "budget": task.budget,
            "backend": shared.runner.backend,
            "compile_seconds": shared.runner.compile_seconds,
            **run,
        },
        notes=(
            *before.result.notes,
            *task.notes,
            *([shared.split.note] if shared.split else []),
            *(
                ["Resumed from the checkpoints in its folder."]
                if shared.journal.has_resumed
                else []
            ),
            *judged.notes,
            *(remarks.at_bounds(space, judged.point) if judged.changed else ()),
            *remarks.on_undone_work(before, after),
        ),
        warnings=tuple(dict.fromkeys(troubles)),
        **tables,
    )


def _one_of(argument: str, given: str, choices: tuple[str, ...]) -> str:
    name = str(given).strip().lower().replace("-", "_").replace(" ", "_")
    if name not in choices:
        raise InputError(f"{argument}: should be {' or '.join(choices)}; found {given!r}")
    return name


def _fewest_lifetimes(goal: Goal) -> int:
    """An interval needs ten lifetimes that count."""
    return round(10 / (1 - (goal.cvar or 0)))


def _fresh_lifetimes(goal: Goal, wanted: float | None, seed: int) -> int:
    lifetimes = whole_number(wanted, "lifetimes")
    if lifetimes is not None and lifetimes < _fewest_lifetimes(goal):
        raise InputError(
            f"lifetimes: measuring a saving takes at least {_fewest_lifetimes(goal):,}; "
            f"found {lifetimes}"
        )
    check_run(lifetimes, seed)
    return lifetimes or DEFAULT_LIFETIMES
