"""`sharing`: tune a portfolio, tune its farms on their own, and compare the two."""

import warnings
from collections.abc import Iterable
from dataclasses import replace

from mcmcs._engine.limits import check_run
from mcmcs._errors import InputError, ResultWarning
from mcmcs._inputs.scenarios.loading import ScenarioSource, load
from mcmcs._results.base import Location
from mcmcs._results.calling import Progress, warns
from mcmcs._results.execution import Execution
from mcmcs._results.folder import check_out
from mcmcs._studies.compare.comparing import compare_plans
from mcmcs._studies.compare.plans import named_plans
from mcmcs._studies.compare.result import Comparison
from mcmcs._studies.optimise import optimise
from mcmcs._studies.sharing.alone import on_their_own
from mcmcs._system import resolve

ALONE, SHARED = "On their own", "Sharing"


@warns
def sharing(
    scenario: ScenarioSource,
    *,
    tune: str | Iterable[str] | None = None,
    budget: float | None = None,
    lifetimes: float | None = None,
    seed: int = 0,
    device: str = "auto",
    progress: Progress | bool | None = None,
    out: Location | None = None,
    overwrite: bool = False,
) -> Comparison:
    """Say what a portfolio saves by sharing, against each farm on its own, with both tuned.

    Args:
        scenario: Anything that `load` takes, with `farms`.
        tune: What is free in both searches, as for `optimise`. All that they have, if left out.
        budget: Lifetimes that each search may simulate.
        lifetimes: Fresh lifetimes on which the two are compared; 1,000 if left out.
        seed: As for `optimise`.
        device: `auto`, `cpu` or `gpu`.
        progress: True to show it, or a function of the lifetimes done and planned in each step.
        out: A folder for the comparison, which holds both tuned scenarios.
        overwrite: Replace an earlier result there.
    """
    hub = resolve(load(scenario))
    if len(hub.listed_farms) < 2 or not hub.seat.shared:
        raise InputError(
            f"{hub.scenario.name}: shares nothing; give it two or more `farms`, and spares, crews "
            "or vessels at the top level"
        )
    check_run(lifetimes, seed)
    check_out(out, overwrite)
    names = [tune] if isinstance(tune, str) else list(tune or ())
    tuned, notes, doubts = [], [], list[str]()
    for label, plan in ((ALONE, on_their_own(hub)), (SHARED, hub.scenario)):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ResultWarning)
            found = optimise(
                plan,
                tune=names,
                budget=budget,
                lifetimes=lifetimes,
                seed=seed,
                device=device,
                progress=progress,
            )
        if found.run["interrupted"]:
            raise KeyboardInterrupt
        tuned.append(found.scenario)
        notes.append(
            f"{label}: the search saved {found.saving['share']:.1%} on its starting policy."
        )
        doubts += found.warnings
    if hub.seat.places < len(hub.farms):
        doubts.append(
            "place: entries that are one farm of mixed turbines are on their own too, so the "
            "saving includes that of running them together."
        )
    plans = named_plans(tuned, [ALONE, SHARED])
    result = compare_plans(plans, lifetimes, seed, Execution(device=device, progress=progress))
    known = " ".join(result.warnings)
    extra = (text for text in dict.fromkeys(doubts) if text not in known)
    result = replace(result, notes=(*notes, *result.notes), warnings=(*result.warnings, *extra))
    if out is not None:
        result.save(out, overwrite=overwrite)
    return result
