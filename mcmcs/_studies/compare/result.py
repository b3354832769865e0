"""The result of a comparison."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Self

import pandas as pd

from mcmcs._inputs.scenarios.loading import load, scenario_yaml
from mcmcs._results.base import BaseResult
from mcmcs._results.layout import scenario_file
from mcmcs._results.result import json_table
from mcmcs._results.stored import StoredResult
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.ranking.differences import changed_keys
from mcmcs._studies.ranking.odds import CONFIDENCE

TABLES = {
    "ranking": ["scenario"],
    "pairs": ["scenario", "against"],
    "metrics": ["scenario", "metric"],
    "costs": ["scenario", "item"],
    "lifetimes": ["scenario", "lifetime"],
    "break_even": ["scenario", "against"],
}
"""With the columns that name a row."""


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(BaseResult):
    """What `compare` found. A difference is a scenario less the first, lifetime by lifetime."""

    kind: ClassVar = "compare"
    scenario: Scenario
    """The first."""
    scenarios: dict[str, Scenario]
    """All of them, by name."""
    cheapest: str
    """The name of the one with the lowest mean cost, of those that keep up with their work. If
    none does, it is the cheapest of those that come nearest. Plans of different length or size go
    by net present value instead, as do their chances; `run["ranked_by"]` says which."""
    ranking: pd.DataFrame
    """By scenario: the farm's `cost_per_year` with undone work charged; its `difference`, with a
    95% interval from `difference_low` to `difference_high`; `chance_cheapest`, the share of the
    lifetimes in which it is cheapest; and `chance_lowest_mean`, that it is cheapest on average.
    `net_present_value` and `value_difference` are the same for that value."""
    pairs: pd.DataFrame
    """By scenario and `against`: the same differences for every pair, and `chance_cheaper`."""
    metrics: pd.DataFrame
    """By scenario and metric: the columns of `Result.metrics`, and the difference."""
    costs: pd.DataFrame
    """The same by scenario and item, for the farm's yearly cost."""
    lifetimes: pd.DataFrame
    """By scenario and lifetime: `cost_per_year` and `net_present_value` as in `ranking`, and
    `availability_time`."""
    run: dict[str, Any]
    """Lifetimes, seed, devices, seconds and weather."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    break_even: pd.DataFrame = field(default_factory=pd.DataFrame)
    """By scenario and `against`, where the first adds monitors to the second: their `price` for
    each turbine-year, and the price at which the two would cost the same, with a 95% interval."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "scenario": self.scenario.name,
            "currency": self.scenario.economics.currency,
            "scenarios": list(self.scenarios),
            "cheapest": self.cheapest,
            "confidence": CONFIDENCE,
            "ranking": json_table(self.ranking),
            **{name: json_table(getattr(self, name)) for name in ("pairs", "metrics", "costs")},
            "break_even": json_table(self.break_even),
            "changed_keys": changed_keys(self.scenarios.values()),
            "run": self.run,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }

    def _tables(self) -> dict[str, pd.DataFrame]:
        return {name: table for name in TABLES if len(table := getattr(self, name))}

    def _files(self, folder: Path) -> dict[str, str | bytes]:
        return {
            scenario_file(position): scenario_yaml(scenario, folder)
            for position, scenario in enumerate(self.scenarios.values())
        }

    @classmethod
    def _from_stored(cls, stored: StoredResult) -> Self:
        names = enumerate(stored.summary["scenarios"])
        return cls(
            scenario=stored.scenario,
            scenarios={name: load(stored.folder / scenario_file(at)) for at, name in names},
            cheapest=stored.summary["cheapest"],
            **{
                name: stored.table(name, index)
                for name, index in TABLES.items()
                if name != "break_even" or stored.has(name)
            },
            run=stored.summary["run"],
            **stored.remarks,
        )
