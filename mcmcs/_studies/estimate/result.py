"""What `estimate` returns."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from mcmcs._results.base import BaseResult
from mcmcs._results.stored import StoredResult
from mcmcs._scenario.schema import Scenario

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]
SIMULATED = "simulated_"
"""Starts the name of a column that a check adds."""
INDEXES = {
    "spells": ("way_in", "season"),
    "access": ("job", "season"),
    "subsystems": ("subsystem",),
    "farms": ("farm",),
    "depot": ("part",),
    "storm_cycle": ("term",),
    "stock": ("part",),
    "batches": ("batch_size",),
    "intervals": ("interval_days",),
    "defects": ("component",),
    "inspections": ("service", "every_months"),
}
"""The formulas, each with the columns that name a row of its table."""


@dataclass
class FormulaResult:
    """As plain data, since importing pandas takes longer than all the formulas do."""

    name: str
    rows: list[Row]
    metrics: dict[str, float] = field(default_factory=dict)
    """By their names in the catalogue."""
    simulated: dict[str, tuple[float, float]] = field(default_factory=dict)
    """The mean and standard error of each metric, after a check."""
    ignores: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def metric_rows(self) -> list[Row]:
        return [
            {"formula": self.name, "metric": name, "estimate": value}
            | dict(zip(("simulated", "stderr"), self.simulated.get(name, ()), strict=False))
            for name, value in self.metrics.items()
        ]


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(BaseResult):
    """Closed-form estimates for one scenario. docs/estimates.md describes the tables."""

    kind: ClassVar = "estimate"
    _sections: list[FormulaResult]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    scenario: Scenario
    _stock_confidence: float | None = None
    """The first release did not store it."""

    @cached_property
    def metrics(self) -> "pd.DataFrame":
        """By formula and metric: `estimate`, and after a check `simulated` and its `stderr`."""
        return _frame(self._metric_rows(), ("formula", "metric"))

    @cached_property
    def tables(self) -> dict[str, "pd.DataFrame"]:
        """The table of each formula that applies to the scenario."""
        return {each.name: _frame(each.rows, INDEXES[each.name]) for each in self._sections}

    @property
    def ignored(self) -> dict[str, list[str]]:
        """What in the scenario each formula leaves out."""
        return {section.name: list(section.ignores) for section in self._sections}

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. A figure that is infinite or unknown is None."""
        metrics: dict[str, dict[str, Row]] = {}
        for row in map(_finite, self._metric_rows()):
            metrics.setdefault(row.pop("formula"), {})[row.pop("metric")] = row
        return {
            "scenario": self.scenario.name,
            "currency": self.scenario.economics.currency,
            "metrics": metrics,
            "tables": {each.name: list(map(_finite, each.rows)) for each in self._sections},
            "ignored": self.ignored,
            "stock_confidence": self._stock_confidence,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }

    def _metric_rows(self) -> list[Row]:
        return [row for section in self._sections for row in section.metric_rows()]

    def _tables(self) -> dict[str, "pd.DataFrame"]:
        return {"metrics": self.metrics, **self.tables}

    @classmethod
    def _from_stored(cls, stored: StoredResult) -> Self:
        sections = {
            name: FormulaResult(name, stored.table(name).to_dict("records"), ignores=ignores)
            for name, ignores in stored.summary["ignored"].items()
        }
        for row in stored.table("metrics").to_dict("records"):
            section = sections[row["formula"]]
            section.metrics[row["metric"]] = row["estimate"]
            if "simulated" in row:
                section.simulated[row["metric"]] = row["simulated"], row["stderr"]
        return cls(
            list(sections.values()),
            **stored.remarks,
            scenario=stored.scenario,
            _stock_confidence=stored.summary.get("stock_confidence"),
        )


def _finite(row: Row) -> Row:
    return {
        key: None if isinstance(value, float) and not math.isfinite(value) else value
        for key, value in row.items()
    }


def _frame(rows: list[Row], keys: tuple[str, ...]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(rows).set_index(list(keys))
