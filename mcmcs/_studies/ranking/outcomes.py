"""Simulate the same lifetimes for each plan, and keep what a ranking needs of them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from mcmcs._batch.dispatch import Dispatcher
from mcmcs._batch.models import Weathers, shared_models
from mcmcs._engine.measures import Columns
from mcmcs._metrics import (
    COST_ITEMS,
    DOWNTIME_CAUSES,
    RANKED_COST,
    RANKED_VALUE,
    TOTAL_COST,
    VALUE,
    ranked_cost,
    ranked_value,
    undone_share,
)
from mcmcs._results.result import STATISTICS, statistics_of
from mcmcs._scenario.portfolio import farms_of
from mcmcs._studies.checks import Fared, Finding, check_outcome, check_scenario
from mcmcs._studies.ranking.odds import paired
from mcmcs._system import System

DIFFERENCES = ["difference", "difference_stderr"]

_ZERO_IF_ABSENT = [each.name for each in (*COST_ITEMS.values(), *DOWNTIME_CAUSES.values())]
_MOST_COSTS_KEPT = 4096


@dataclass(frozen=True)
class Outcome:
    """How one plan fared."""

    fared: Fared
    statistics: pd.DataFrame
    """By metric, with its difference from the first plan."""
    costs: np.ndarray
    """The ranked cost in enough of the lifetimes to show its spread."""
    values: np.ndarray
    """The ranked net present value in the same lifetimes."""
    findings: list[Finding]
    """The warnings that a run of it would give."""

    @property
    def system(self) -> System:
        return self.fared.system

    @property
    def means(self) -> Mapping[str, float]:
        return self.fared.means

    @property
    def undone_share(self) -> float:
        return undone_share(self.means)

    @property
    def cost(self) -> float:
        """Per turbine-year, with undone work charged."""
        return self.means[ranked_cost(self.means)]

    @property
    def value(self) -> float:
        """The farm's net present value, with undone work charged."""
        return self.means[ranked_value(self.means)]

    @property
    def services_per_year(self) -> float:
        return self.means.get("services_due_per_year", 0)

    @property
    def idle_services_per_year(self) -> float:
        """Of those, the ones that find nothing."""
        system = self.system
        due = (
            c.copies * len(c.due_months)
            for farm in system.listed_farms
            for c in farm.campaigns
            if not c.given.finds
        )
        return sum(due) / system.horizon.length_years

    @property
    def skipped_share(self) -> float:
        """Of the services that fall due."""
        due = self.services_per_year
        return self.means["services_skipped_per_year"] / due if due else 0.0


def simulate_plans(
    systems: Sequence[System], weathers: Weathers, dispatcher: Dispatcher, count: int
) -> Iterator[tuple[Outcome, Columns]]:
    """Each plan's outcome, and each metric by lifetime, which is too large to keep for all."""
    scenarios, model_of = [each.scenario for each in systems], shared_models(systems, weathers)
    any_crews, first = any(farm.crews for each in scenarios for farm in farms_of(each)), None
    with closing(dispatcher.tallies(scenarios, model_of, range(count))) as tallies:
        for system, tally in zip(systems, tallies, strict=True):
            lifetimes = {name: values for name, values in tally.rows.items() if name != "lifetime"}
            if any_crews:  # A plan without crews leaves no work undone.
                lifetimes.setdefault(RANKED_COST, lifetimes[TOTAL_COST])
                lifetimes.setdefault(RANKED_VALUE, lifetimes[VALUE])
            first = first or lifetimes
            statistics = against_first(lifetimes, first)
            means = dict(zip(lifetimes, statistics["mean"].tolist(), strict=True))
            fared = Fared(system, means, tally.breakdowns)
            findings = [*check_scenario(weathers(system)), *check_outcome(fared)]
            costs = lifetimes[ranked_cost(lifetimes)][:_MOST_COSTS_KEPT].copy()
            values = lifetimes[ranked_value(lifetimes)][:_MOST_COSTS_KEPT].copy()
            yield Outcome(fared, statistics, costs, values, findings), lifetimes


def against_first(lifetimes: Columns, first: Columns) -> pd.DataFrame:
    """A cost or a wait that the first lacks is 0 there. Any other metric has no difference."""
    differences = [
        _difference(values, first.get(name, 0.0 if name in _ZERO_IF_ABSENT else np.nan))
        for name, values in lifetimes.items()
    ]
    figures = [statistics_of(list(lifetimes.values())), *paired(np.array(differences).T)]
    index, columns = _labels(tuple(lifetimes))
    return pd.DataFrame(np.column_stack(figures), index.view(), columns.view())


def _difference(values: np.ndarray, first: np.ndarray | float) -> np.ndarray:
    """The same yearly amount, summed over lives of other lengths, differs only by rounding."""
    gaps = values - first
    return np.where(abs(gaps) < 1e-12 * abs(values), 0, gaps)


@cache
def _labels(metrics: tuple[str, ...]) -> tuple[pd.Index, pd.Index]:
    """Kept, since they take pandas longer than a point's figures do."""
    return pd.Index(metrics, name="metric"), pd.Index([*STATISTICS, *DIFFERENCES])
