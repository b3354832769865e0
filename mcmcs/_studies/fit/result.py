"""What a fit gives back, and the folder that it writes."""

import json
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Self

import pandas as pd

from mcmcs._inputs.scenarios.loading import load, scenario_yaml
from mcmcs._results.base import BaseResult
from mcmcs._results.layout import SCENARIO_FILE
from mcmcs._results.stored import StoredResult
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.fit.calibration.scenario import DRAWS_FILE
from mcmcs._studies.fit.calibration.weather import WEATHER_FILE, WEATHER_TABLE

_INDEXES = {
    "rates": "component",
    "comparison": "component",
    "trends": "component",
    "lives": "component",
    "failures": "outage",
    **dict.fromkeys(["rate_curves", "wind_bins", "turbines", "rows", "component_map"]),
    **dict.fromkeys(["years", "site_stops", "judgements", "hold_out", "open_stops", WEATHER_TABLE]),
}
FILES = (
    SCENARIO_FILE,
    DRAWS_FILE,
    *(f"{name}.{kind}" for name in _INDEXES for kind in ("parquet", "csv")),
)
_KEYS_OF_THE_FOLDER = ("format_version", "kind", "versions", "files", "files_sha256")


class FitResult(BaseResult):
    """What `fit` found: a scenario, and the evidence for it."""

    kind: ClassVar = "fit"

    scenario: Scenario
    """Ready to simulate. Its draws and weather are temporary files; `save` keeps them."""
    rates: pd.DataFrame
    """By component: failures, the rate per running year with its 90% interval, mean downtime, and
    whether the data support wind dependence."""
    curves: pd.DataFrame
    """Rates by component and daily mean wind speed; no rows without wind."""
    failures: pd.DataFrame
    """Each failure that counts, with its downtime and its day's wind."""
    rows: pd.DataFrame
    """Each row of the logs: used, merged or dropped, and why."""
    years: pd.DataFrame
    """Failures, hours down and running time by site and calendar year."""
    site_stops: pd.DataFrame
    """Each stop of many turbines at once."""
    judgements: pd.DataFrame
    """What the logs could not settle, and how much the other reading changes."""
    hold_out: pd.DataFrame
    """Each later year, observed beside predicted; no rows unless it was asked for."""
    trends: pd.DataFrame
    """By component and for `(all)`: the rate's yearly change with age, its 90% interval, and the
    p-value against no change."""
    lives: pd.DataFrame
    """The Weibull shape and scale, with 90% intervals, of each component that was asked for."""
    open_stops: pd.DataFrame
    """Each turbine that is down as the log ends; no rows unless `start` was asked for."""

    def __init__(
        self,
        scenario: Scenario,
        summary: dict[str, Any],
        tables: dict[str, pd.DataFrame],
        compare: Callable[[], pd.DataFrame],
        own_files: dict[str, bytes],
    ) -> None:
        self.scenario = scenario
        self._facts, self._stored, self._compare = summary, tables, compare
        self._own_files = own_files
        self.notes, self.warnings = tuple(summary["notes"]), tuple(summary["warnings"])
        self.rates, self.curves = tables["rates"], tables["rate_curves"]
        self.failures, self.rows = tables["failures"], tables["rows"]
        self.years, self.site_stops, self.judgements, self.hold_out = (
            tables.get(name, pd.DataFrame())
            for name in ("years", "site_stops", "judgements", "hold_out")
        )
        self.trends, self.lives, self.open_stops = (
            tables.get(name, pd.DataFrame()) for name in ("trends", "lives", "open_stops")
        )

    @cached_property
    def comparison(self) -> pd.DataFrame:
        """Simulated beside observed failures and downtime per turbine-year. Simulates once."""
        return self._compare()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: counts, rates, diagnostics, the comparison, notes and warnings."""
        return self._facts | {"comparison": plain(self.comparison)}

    def _tables(self) -> dict[str, pd.DataFrame]:
        return self._stored | {"comparison": self.comparison}

    def _files(self, folder: Path) -> dict[str, str | bytes]:
        moved = {"rate_draws": folder / DRAWS_FILE} if self._own_files else {}
        if WEATHER_TABLE in self._stored:
            moved["weather.file"] = folder / WEATHER_FILE
        text = scenario_yaml(load(self.scenario, overrides=moved), folder)
        return {SCENARIO_FILE: text, **self._own_files}

    @classmethod
    def _from_stored(cls, stored: StoredResult) -> Self:
        tables = {name: stored.table(name, at) for name, at in _INDEXES.items() if stored.has(name)}
        summary = {k: v for k, v in stored.summary.items() if k not in _KEYS_OF_THE_FOLDER}
        files = draws_in(stored.folder, stored.scenario)
        return cls(stored.scenario, summary, tables, tables["comparison"].copy, files)


def draws_in(folder: Path, scenario: Scenario) -> dict[str, bytes]:
    """The file of rate draws, if the scenario uses the one in this folder."""
    path = (folder / DRAWS_FILE).resolve()
    return {DRAWS_FILE: path.read_bytes()} if scenario.rate_draws == str(path) else {}


def plain(table: pd.DataFrame | pd.Series, orient: str = "index") -> Any:
    """Built-in types, with null for NaN."""
    return json.loads(table.to_json(orient=orient, date_format="iso", date_unit="s"))
