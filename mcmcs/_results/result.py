"""The result of a simulation."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from mcmcs._results.base import BaseResult
from mcmcs._results.layout import BUDGET_FILE
from mcmcs._results.stored import StoredResult
from mcmcs._results.workbook import budget_workbook
from mcmcs._scenario.schema import Scenario

_INDEXES: dict[str, str | list[str]] = {
    "metrics": "metric",
    "lifetimes": "lifetime",
    "costs": "item",
    "by_component": "component",
    "by_part": "part",
    "by_month": "month",
    "by_year": "year",
    "single_years": "metric",
    "by_year_and_component": ["year", "component"],
    "by_year_and_craft": ["year", "craft"],
    "budget": "month",
    "open_jobs": "job",
    "by_farm": "farm",
}
_TRACES = ("trace_events", "trace_stock")
TABLES = (*_INDEXES, *_TRACES)
STATISTICS = ["mean", "stderr", "p10", "p50", "p90"]
_MOST_VALUES_AT_ONCE = 2**18


@dataclass(frozen=True, eq=False, repr=False)
class Result(BaseResult):
    """What `simulate` found. Breakdowns hold means, each beside a `_stderr` column."""

    kind: ClassVar = "run"
    scenario: Scenario
    metrics: pd.DataFrame
    """`mean`, `stderr`, `p10`, `p50` and `p90` of each metric. `p10` is the 10th percentile."""
    costs: pd.DataFrame
    """The same for each item of the farm's yearly cost, and for their `total`."""
    lifetimes: pd.DataFrame
    """One row for each lifetime, and a column for each metric."""
    by_component: pd.DataFrame
    """Failures, downtime and cost of each component, service and planned outage."""
    by_month: pd.DataFrame
    """The farm in each month of an average year."""
    by_year: pd.DataFrame
    """The farm in each year, with `_p10`, `_p50` and `_p90` of availability, cost and energy."""
    run: dict[str, Any]
    """Lifetimes, seed, devices, seconds and weather."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    single_years: pd.DataFrame = field(default_factory=pd.DataFrame)
    """`p10`, `p50` and `p90` of a year's availability, cost and energy, over all years alike, and
    `worst_p50`, the median of each lifetime's worst year."""
    by_part: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Fill rate, mean wait, backorders, stock and orders of each stocked part."""
    by_year_and_component: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Failures, downtime, lost energy and cost of each component in each year, if asked for."""
    by_year_and_craft: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Hours at sea, transfers, fuel and CO₂ of each craft in each year, if any has `fuel`."""
    budget: pd.DataFrame = field(default_factory=pd.DataFrame)
    """With `start` or `farm.months`: each month's `cash` and `running_cash`, with `_p10`, `_p50`
    and `_p90`, and the mean of each cost item. It covers at most ten years."""
    open_jobs: pd.DataFrame = field(default_factory=pd.DataFrame)
    """For each of `start.open_jobs`, oldest first: the chance that it is done within the run, and
    the percentiles of its end, as days from the start and as dates."""
    by_farm: pd.DataFrame = field(default_factory=pd.DataFrame)
    """For each of a portfolio's `farms`: the columns of `by_year` for its average year, its
    `shared_cost`, and the mean of each metric. Shared costs are split by use."""
    _traced_lifetime: int = 0
    _make_traces: Callable[[], dict[str, pd.DataFrame]] = dict
    """Gives that lifetime's tables. It may have to compile, so only a folder or a report asks."""

    @cached_property
    def _traces(self) -> dict[str, pd.DataFrame]:
        return self._make_traces()

    def to_dict(self) -> dict[str, Any]:
        return {
            "scenario": self.scenario.name,
            "currency": self.scenario.economics.currency,
            **{name: json_table(getattr(self, name)) for name in _INDEXES if name != "lifetimes"},
            "run": self.run,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }

    def _summary(self) -> dict[str, Any]:
        trace = {"trace": {"lifetime": self._traced_lifetime}} if self._traces else {}
        return self.to_dict() | trace

    def _tables(self) -> dict[str, pd.DataFrame]:
        tables = {name: getattr(self, name) for name in _INDEXES}
        return {name: table for name, table in tables.items() if len(table)} | self._traces

    def _files(self, folder: Path) -> dict[str, str | bytes]:
        if self.budget.empty:
            return super()._files(folder)
        workbook = budget_workbook(self.budget, self.open_jobs, self.scenario.economics.currency)
        return super()._files(folder) | {BUDGET_FILE: workbook}

    @classmethod
    def _from_stored(cls, stored: StoredResult) -> Self:
        return cls(
            scenario=stored.scenario,
            **{
                name: stored.table(name, index)
                for name, index in _INDEXES.items()
                if stored.has(name)
            },
            run=stored.summary["run"],
            **stored.remarks,
            _traced_lifetime=stored.summary.get("trace", {}).get("lifetime", 0),
            _make_traces={name: stored.table(name) for name in _TRACES if stored.has(name)}.copy,
        )


def describe(lifetimes: pd.DataFrame) -> pd.DataFrame:
    """The mean, its standard error and three percentiles of each column."""
    figures = statistics_of([lifetimes[name].to_numpy() for name in lifetimes])
    return pd.DataFrame(figures, pd.Index(lifetimes.columns, name="metric"), STATISTICS)


def statistics_of(columns: Sequence[np.ndarray]) -> np.ndarray:
    """[column, each of `STATISTICS`]. Short columns are taken together, which is far quicker."""
    count, blocks = len(columns[0]), []
    at_once = max(_MOST_VALUES_AT_ONCE // count, 1)
    for first in range(0, len(columns), at_once):
        values = np.array(columns[first : first + at_once], float)
        stderr = np.full(len(values), math.nan)
        if count > 1:
            stderr = values.std(axis=1, ddof=1) / math.sqrt(count)
            stderr[values.min(axis=1) == values.max(axis=1)] = 0
        percentiles = np.percentile(values, (10, 50, 90), axis=1)
        blocks.append(np.column_stack([values.mean(axis=1), stderr, *percentiles]))
    return np.concatenate(blocks)


def json_table(table: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Rows by their label, one level inside another, with null for what is not a number."""
    if table.index.nlevels > 1:
        groups = table.groupby(level=0, sort=False)
        return {str(label): json_table(rows.droplevel(0)) for label, rows in groups}
    rows = table.astype(object).where(table.notna(), None).to_dict("index")
    return {str(label): row for label, row in rows.items()}
