"""How many lifetimes a search may simulate. It never depends on the clock or the machine."""

from numbers import Integral

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.limits import MAX_LIFETIMES
from mcmcs._engine.model import Model
from mcmcs._errors import InputError
from mcmcs._studies.optimise.space import Space
from mcmcs._studies.optimise.trials import simulations_per_lifetime

# Lifetimes for each of the simulations that one gradient takes.
_LEAST, _LEAST_BY_DEFAULT, _ENOUGH, _AMPLE = 50, 300, 1000, 4000
# A search of few decisions is quick anyway, and each must be right, so it may go beyond enough.
_QUICK_LIFETIMES = 25_000
# In failures on the fast path. It holds the default for a farm with crews to a few minutes.
_MOST_WORK = 4.5e9
_POINTS = 12


def search_budget(space: Space, budget: int | None) -> int:
    simulations = simulations_per_lifetime(space.accounts)
    if budget is None:
        affordable = _MOST_WORK / _work_per_lifetime(space.model)
        wanted = min(max(_ENOUGH * simulations, _QUICK_LIFETIMES), _AMPLE * simulations)
        lifetimes = min(max(affordable, _LEAST_BY_DEFAULT * simulations), wanted)
        return int(round(lifetimes, -2))
    if not (isinstance(budget, Integral) and _LEAST * simulations <= budget <= MAX_LIFETIMES):
        raise InputError(
            f"budget: should be from {_LEAST * simulations:,} to {MAX_LIFETIMES:,} lifetimes "
            f"for these {len(space):,} decisions; found {budget!r}"
        )
    return int(budget)


def budget_of_a_point(space: Space, budget: int) -> int:
    """Of a frontier. All its points together take about as much again as the search."""
    is_stock = [decision.name.startswith("stock.") for decision in space.decisions]
    return max(budget // _POINTS, 2 * _LEAST * simulations_per_lifetime(space.accounts[is_stock]))


def _work_per_lifetime(model: Model) -> float:
    if model.farms:
        return sum(map(_work_per_lifetime, model.farms))
    system, plan = model.system, model.plan
    jobs = sum(repair.exposure * rate for repair, rate in system.rates_per_year.items())
    jobs += sum(campaign.copies for campaign in system.campaigns if campaign.asset is None)
    # An inspection may be tuned to come far more often.
    jobs += sum(3 * campaign.copies for campaign in system.campaigns if campaign.given.finds)
    if not plan.day_by_day:
        return system.years * (jobs + 12)
    return system.years * ((25 if plan.has_crews else 8) * jobs + DAYS_PER_YEAR)
