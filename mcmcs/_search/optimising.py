"""`optimise`: search, and then judge the outcome on fresh lifetimes."""

import time
import warnings
from collections.abc import Iterable

import jax
import numpy as np
import pandas as pd

from mcmcs._checks import check_scenario, exploitable_rules
from mcmcs._engine.limits import DEFAULT_LIFETIMES, check_run, whole_number
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._errors import InputError, ResultWarning
from mcmcs._results.base import Location
from mcmcs._results.calling import Progress, showing
from mcmcs._results.folder import check_out
from mcmcs._scenario.loading import DEFAULT_SCENARIO, ScenarioSource, load
from mcmcs._search import comparison, remarks
from mcmcs._search.budget import search_budget
from mcmcs._search.choosing import Bounds, free_decisions
from mcmcs._search.goal import Goal
from mcmcs._search.result import FILES, Optimised
from mcmcs._search.searching import Search
from mcmcs._search.space import Space
from mcmcs._search.trials import Trials
from mcmcs._search.verdict import is_better, saving_between, simulate_both

_LIFETIMES_AFTER_INTERRUPT = 256


def optimise(
    scenario: ScenarioSource = DEFAULT_SCENARIO,
    *,
    tune: str | Iterable[str] | None = None,
    bounds: Bounds | None = None,
    cvar: float | None = None,
    min_availability: float | None = None,
    max_stock_value: float | None = None,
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
        cvar: Lower the mean cost of the lifetimes above this quantile, in place of that of all.
        min_availability: The least mean availability by time, as a fraction.
        max_stock_value: The most that the store may be worth with every part at its S.
        budget: Lifetimes that the search may simulate. Set from the scenario if left out.
        lifetimes: Fresh lifetimes on which the saving is measured; 1,000 if left out.
        seed: The same seed gives the same search. The fresh lifetimes are those of `simulate`.
        device: "cpu", "gpu", or "auto" for a GPU if there is one.
        progress: True shows it. A function is called with the lifetimes done and planned.
        out: A folder to save the result in.
        overwrite: Replace an earlier result there.
    """
    goal = Goal(cvar, min_availability, max_stock_value)
    fresh = _fresh_lifetimes(goal, lifetimes, seed)
    model = prepare(load(scenario))
    decisions, notes = free_decisions(model, tune, bounds)
    space = Space(model, decisions)
    allowed = search_budget(space, whole_number(budget, "budget"))
    check_out(out, overwrite, FILES)
    names, has_goal = [each.name for each in decisions], min_availability is not None
    doubts = [
        *check_scenario(model.scenario, model.weather),
        *exploitable_rules(model.scenario, names, model.weather, has_availability_goal=has_goal),
    ]
    _warn(doubts)
    runner = Runner(model, device=device, policy_per_lifetime=True)
    with showing(progress, "Searching") as advance:
        result = _search(runner, space, goal, allowed, fresh, seed, advance, notes, doubts)
    _warn(text for text in result.warnings if text not in doubts)
    if out is not None:
        result.save(out, overwrite=overwrite)
    return result


def _warn(texts: Iterable[str]) -> None:
    for text in texts:
        warnings.warn(text, ResultWarning, stacklevel=3)


def _search(
    runner: Runner,
    space: Space,
    goal: Goal,
    budget: int,
    lifetimes: int,
    seed: int,
    progress: Progress,
    notes: list[str],
    doubts: list[str],
) -> Optimised:
    model, decisions, cvar = space.model, space.decisions, goal.cvar
    started, planned = time.perf_counter(), budget + 2 * lifetimes

    def report(done: int) -> None:
        progress(done, planned)

    search = Search(Trials(runner, space, seed, report), goal, budget, seed)
    point, warnings = search.run(), []
    fewest = min(lifetimes, max(_LIFETIMES_AFTER_INTERRUPT, _fewest_lifetimes(goal)))
    if search.interrupted:
        lifetimes = fewest
        warnings.append(
            f"Stopped after {search.trials.used:,} of {budget:,} lifetimes, with the best so far."
        )
    tuned_model = prepare(space.scenario(point), model.weather)
    before, tuned = simulate_both(
        runner, tuned_model, seed, lifetimes, fewest, lambda n: report(budget + n)
    )
    if (measured := len(before.result.lifetimes)) < lifetimes:
        warnings.append(f"Stopped after {measured:,} of {lifetimes:,} fresh lifetimes.")

    is_same = jax.tree.all(jax.tree.map(np.array_equal, model.policy, tuned_model.policy))
    has_improved = is_better(goal, before, tuned)
    changed = not is_same and (has_improved or not space.allows_own_policy())
    after = tuned if changed else before
    if not changed:
        notes.append(remarks.why_kept(goal, before, tuned, is_same))
    elif not has_improved:
        notes.append(
            "The starting policy is replaced without a saving, because it is outside the bounds "
            "or varies within a tuned period."
        )
    history = [(c.stage, c.lifetimes, c.objective, c.availability) for c in search.checkpoints]
    return Optimised(
        scenario=after.model.scenario,
        changed=changed,
        saving=saving_between(goal, before, after),
        constraints=comparison.constraints(goal, before, after),
        **comparison.tables(before, after, decisions),
        history=pd.DataFrame(
            history, columns=["stage", "lifetimes", "objective", "availability_time"]
        ),
        run={
            **before.result.run,
            "seed": int(seed),
            "cvar": None if cvar is None else float(cvar),
            "tuned": list(dict.fromkeys(decision.name for decision in decisions)),
            "decisions": len(space),
            "budget": budget,
            "search_lifetimes": search.trials.used,
            "interrupted": search.interrupted or measured < lifetimes,
            "backend": runner.backend,
            "compile_seconds": runner.compile_seconds,
            "simulate_seconds": time.perf_counter() - started,
        },
        notes=(*model.weather.notes, *notes, *(remarks.at_bounds(space, point) if changed else ())),
        warnings=tuple(
            dict.fromkeys(
                [
                    *warnings,
                    *remarks.missed_constraints(goal, after),
                    *doubts,
                    *runner.warnings,
                    *after.result.warnings,
                ]
            )
        ),
    )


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
