"""Simulate the same lifetimes for each scenario, and say which is cheapest."""

from collections.abc import Mapping, Sequence
from functools import partial
from os import PathLike
from typing import Any

import pandas as pd

from mcmcs._batch.dispatch import Dispatcher, Progress
from mcmcs._batch.models import Weathers
from mcmcs._engine.limits import DEFAULT_LIFETIMES, MAX_LIFETIMES, check_run
from mcmcs._errors import InputError
from mcmcs._inputs.scenarios.loading import ScenarioSource
from mcmcs._metrics import ranked_cost, ranked_value
from mcmcs._results.base import Location
from mcmcs._results.calling import warns
from mcmcs._results.execution import Execution
from mcmcs._results.layout import scenario_file
from mcmcs._results.out_folder import Request
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.compare import tables
from mcmcs._studies.compare.break_even import break_even_table
from mcmcs._studies.compare.plans import Plans, named_plans
from mcmcs._studies.compare.result import TABLES, Comparison
from mcmcs._studies.ranking.basis import BY_COST, BY_VALUE
from mcmcs._studies.ranking.differences import not_like_for_like
from mcmcs._studies.ranking.outcomes import against_first, simulate_plans
from mcmcs._studies.ranking.ranking import Ranking
from mcmcs._studies.ranking.span import as_ranked, differ_in_years, notes_on_span
from mcmcs._system import System, resolve


@warns
def compare(
    *scenarios: ScenarioSource | Sequence[ScenarioSource] | Mapping[str, ScenarioSource],
    lifetimes: float | None = None,
    seed: int = 0,
    out: Location | None = None,
    overwrite: bool = False,
    scheduler: Any = None,
    device: str = "auto",
    progress: Progress | bool | None = None,
) -> Comparison:
    """Compare whole scenarios on common lifetimes: this plan, or that one?

    Args:
        scenarios: From 2 to 20 of anything that `load` takes: one by one, as a list, or as a
            mapping from the names that they should go by. Differences are from the first.
        lifetimes: How many for each scenario; 1,000 if left out.
        seed: As for `simulate`.
        out: A folder for the result and its checkpoints. The same call resumes from them.
        overwrite: Replace another result in that folder.
        scheduler: The address of a Dask scheduler, or a Dask client or cluster, to run on.
        device: `auto`, `cpu` or `gpu`.
        progress: True to show it, or a function of the lifetimes done and planned.
    """
    sources: Any = scenarios
    names = None
    if len(sources) == 1 and isinstance(sources[0], Mapping) and "turbine" not in sources[0]:
        names, sources = list(map(str, sources[0])), list(sources[0].values())
    elif len(sources) == 1 and isinstance(sources[0], list | tuple):
        sources = sources[0]
    for source in sources:
        if not isinstance(source, Scenario | Mapping | str | PathLike):
            raise InputError(f"compare: takes scenarios; found {type(source).__name__}")
    execution = Execution(out, overwrite, scheduler, device, progress)
    return compare_plans(named_plans(sources, names), lifetimes, seed, execution)


def compare_plans(
    plans: Plans, lifetimes: float | None, seed: int, execution: Execution
) -> Comparison:
    count = check_run(lifetimes, seed) or DEFAULT_LIFETIMES
    if count * len(plans) > MAX_LIFETIMES:
        raise InputError(
            f"lifetimes: {count:,} for each of {len(plans)} scenarios are over the limit of "
            f"{MAX_LIFETIMES:,} in all; ask for fewer"
        )
    weathers = Weathers()
    # Their weather is read now, so that a bad file is refused before the folder is touched.
    systems = given = [weathers(resolve(plan)) for plan in plans.values()]
    if not all(each.is_whole_life for each in given):
        keeps_years = differ_in_years(list(plans.values()))
        systems = [weathers(resolve(as_ranked(each, given[0], keeps_years))) for each in given]
    notes = _by_plan(dict(zip(plans, map(notes_on_span, given, systems), strict=True)))
    files = [scenario_file(position) for position in range(len(plans))]
    flags = ["--lifetimes", str(count)]
    request = Request(
        "compare", [s.scenario for s in systems], systems, int(seed), flags, TABLES, files
    )
    return execution.carry_out(request, partial(_simulate, systems, weathers, count, notes))


def _simulate(
    systems: list[System], weathers: Weathers, count: int, notes: list[str], dispatcher: Dispatcher
) -> Comparison:
    plans = {system.scenario.name: system.scenario for system in systems}
    outcomes, by_item, kept, first_items = [], {}, {}, None
    for outcome, lifetimes in simulate_plans(systems, weathers, dispatcher, count):
        name, turbines = outcome.system.scenario.name, outcome.system.mean_turbines
        items = tables.yearly_costs(lifetimes, turbines)
        first_items = first_items or items
        outcomes.append(outcome)
        by_item[name] = against_first(items, first_items)
        cost, availability = lifetimes[ranked_cost(lifetimes)], lifetimes["availability_time"]
        kept[name] = pd.DataFrame(
            {
                "availability_time": availability,
                "cost_per_year": cost * turbines,
                "net_present_value": lifetimes[ranked_value(lifetimes)],
            }
        )

    names, sites = list(plans), [system.weather for system in systems]
    ranking = Ranking(outcomes, names, range(len(plans)), count, per_turbine=False)
    amounts = {
        basis: pd.DataFrame({name: table[basis.name] for name, table in kept.items()})
        for basis in (BY_COST, BY_VALUE)
    }
    statistics = {name: each.statistics for name, each in zip(names, outcomes, strict=True)}
    return Comparison(
        scenario=systems[0].scenario,
        scenarios=plans,
        cheapest=names[ranking.order[0]],
        ranking=tables.ranking_table(amounts, outcomes, ranking),
        pairs=tables.pairs_table(amounts),
        metrics=tables.metrics_table(statistics, count),
        costs=tables.costs_table(by_item, count),
        break_even=break_even_table(systems, amounts[BY_COST]),
        lifetimes=pd.concat(kept, names=["scenario", "lifetime"]),
        run={
            "lifetimes": count,
            "scenarios": len(plans),
            "ranked_by": ranking.basis.name,
            **dispatcher.facts(),
            "weather": "; ".join(dict.fromkeys(each.weather_source for each in systems)),
            "synthetic_weather": any(site.synthetic for site in sites),
        },
        notes=(
            *notes,
            *_by_plan({name: site.notes for name, site in zip(plans, sites, strict=True)}),
            *ranking.notes(),
        ),
        warnings=(
            *not_like_for_like(systems, ranking.basis),
            *ranking.warnings(),
            *dispatcher.machines.warnings(),
        ),
    )


def _by_plan(texts: Mapping[str, Sequence[str]]) -> list[str]:
    """Each text once, after the names of its plans unless it holds for them all."""
    plans_of: dict[str, list[str]] = {}
    for name, own in texts.items():
        for text in dict.fromkeys(own):
            plans_of.setdefault(text, []).append(name)
    return [
        text if len(names) == len(texts) else f"{', '.join(names)}: {text}"
        for text, names in plans_of.items()
    ]
