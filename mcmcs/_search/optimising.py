"""`optimise`: search, and then judge the outcome on fresh lifetimes."""

import time
from collections.abc import Iterable
from numbers import Integral

import jax
import numpy as np
import pandas as pd

from mcmcs._batch.dispatch import Progress
from mcmcs._engine.limits import DEFAULT_LIFETIMES, check_run
from mcmcs._engine.model import prepare
from mcmcs._engine.runner import Runner
from mcmcs._errors import InputError
from mcmcs._scenario.loading import DEFAULT_SCENARIO, ScenarioSource, load
from mcmcs._search import comparison, remarks
from mcmcs._search.budget import search_budget
from mcmcs._search.choosing import Bounds, free_decisions
from mcmcs._search.goal import Goal
from mcmcs._search.result import Optimised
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
    budget: int | None = None,
    lifetimes: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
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
        progress: Called with the lifetimes done and the lifetimes planned.
    """
    goal = Goal(cvar, min_availability, max_stock_value)
    lifetimes = _fresh_lifetimes(goal, lifetimes, seed)
    model = prepare(load(scenario))
    decisions, notes = free_decisions(model, tune, bounds)
    space = Space(model, decisions)
    budget = search_budget(space, budget)
    runner = Runner(model, policy_per_lifetime=True)
    started, planned = time.perf_counter(), budget + 2 * lifetimes

    def report(done: int) -> None:
        if progress:
            progress(done, planned)

    search = Search(Trials(runner, space, seed, report), goal, budget, seed)
    point, warnings = search.run(), remarks.unpriced_downtime(space, goal)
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
        warnings=(*warnings, *remarks.missed_constraints(goal, after), *after.result.warnings),
    )


def _fewest_lifetimes(goal: Goal) -> int:
    """An interval needs ten lifetimes that count."""
    return round(10 / (1 - (goal.cvar or 0)))


def _fresh_lifetimes(goal: Goal, lifetimes: int | None, seed: int) -> int:
    if isinstance(lifetimes, Integral) and lifetimes < _fewest_lifetimes(goal):
        raise InputError(
            f"lifetimes: measuring a saving takes at least {_fewest_lifetimes(goal):,}; "
            f"found {lifetimes}"
        )
    check_run(lifetimes, seed)
    return lifetimes or DEFAULT_LIFETIMES
