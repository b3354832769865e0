"""What a fit gives back, and the folder that it writes."""

import json
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from mcmcs._fitting.calibration.comparison import compare
from mcmcs._fitting.calibration.scenario import DRAWS_FILE, WEATHER_TABLE, main_site
from mcmcs._fitting.estimation.downtimes import with_mean_downtime
from mcmcs._fitting.estimation.rates import Estimates
from mcmcs._fitting.outages.row_fates import FATES, tally
from mcmcs._fitting.records import Records
from mcmcs._fitting.remarks import Remarks
from mcmcs._results.folder import check_free, write_folder
from mcmcs._scenario.loading import load, scenario_yaml
from mcmcs._scenario.rate_draws import write_rate_draws
from mcmcs._scenario.schema import Scenario

_TABLES = (
    *("rates", "rate_curves", "wind_bins", "failures", "comparison"),
    *("turbines", "rows", "component_map", WEATHER_TABLE),
)
FILES = (
    "scenario.yaml",
    DRAWS_FILE,
    *(f"{name}.{kind}" for name in _TABLES for kind in ("parquet", "csv")),
)


class FitResult:
    """A calibrated scenario, and the evidence for it.

    Attributes:
        scenario: Ready to simulate. Its draws and weather are temporary files; `save` keeps them.
        rates: By component: failures, the rate per running year with its 90% interval, mean
            downtime, and whether the data support wind dependence.
        curves: Rates by component and daily mean wind speed; no rows without wind.
        failures: Each failure that counts, with its downtime and its day's wind.
        rows: Each row of the logs: used, merged or dropped, and why.
    """

    def __init__(
        self,
        scenario: Scenario,
        weather: pd.DataFrame | None,
        records: Records,
        estimates: Estimates,
        remarks: Remarks,
        choices: dict[str, Any],
    ) -> None:
        self._weather, self._records, self._estimates = weather, records, estimates
        self._remarks, self._choices = remarks, choices
        self.scenario = scenario
        self.failures = records.failures
        downtime = records.failures.groupby("component")["downtime_hours"].mean()
        self.rates = estimates.rates.assign(mean_downtime_hours=downtime)
        self.curves = estimates.curves
        self.rows = records.rows.drop(columns="sort")

    def __repr__(self) -> str:
        return f"{self.scenario.description}\n{self.rates}"

    @cached_property
    def comparison(self) -> pd.DataFrame:
        """Simulated beside observed failures and downtime per turbine-year. Simulates once."""
        records = self._records
        return compare(self.scenario, main_site(records), records.failures, self._choices["seed"])

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: counts, rates, diagnostics, the comparison, notes and warnings."""
        records, turbines = self._records, self._records.turbines
        observed = turbines[turbines["observed_years"] > 0].assign(turbines=1)
        totals = ["turbines", "failures", "observed_years", "running_years"]
        fates = self.rows["fate"].value_counts()
        return {
            "name": self.scenario.name,
            "failures": len(self.failures),
            "turbine_years": float(turbines["observed_years"].sum()),
            "running_turbine_years": records.counts.years,
            "turbines": len(observed),
            "first_day": records.period[0],
            "last_day": records.period[1],
            "has_wind": bool(records.hourly_wind_by_site),
            **self._choices,
            "components": _plain(self.rates),
            "diagnostics": _plain(pd.Series(self._estimates.diagnostics, dtype=object)) or None,
            "comparison": _plain(self.comparison),
            "sites": _plain(observed.groupby("site")[totals].sum().reset_index(), "records"),
            "rows": {
                "read": len(self.rows),
                **{fate: int(fates.get(fate, 0)) for fate in FATES},
                "reasons": _plain(tally(self.rows), "records"),
            },
            "inputs": _plain(records.files, "records"),
            "assumptions": self.scenario.assumptions,
            "notes": self._remarks.notes,
            "warnings": self._remarks.warnings,
        }

    def save(self, folder: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write `scenario.yaml` with its draws and weather, the tables and `result.json`."""
        folder, estimates = Path(folder), self._estimates
        check_free(folder, overwrite, FILES)
        summary = self.to_dict()
        frames = (
            *(self.rates, self.curves, with_mean_downtime(estimates.bins, self.failures)),
            *(self.failures, self.comparison, self._records.turbines, self.rows),
            *(self._records.component_map, self._weather),
        )
        tables = {n: frame for n, frame in zip(_TABLES, frames, strict=True) if frame is not None}
        moved = {}
        if self._weather is not None:
            moved["weather.file"] = folder / f"{WEATHER_TABLE}.parquet"
        if estimates.draws is not None and self.scenario.rate_draws:
            moved["rate_draws"] = folder / DRAWS_FILE
            write_rate_draws(folder / DRAWS_FILE, estimates.draws)
        texts = {"scenario.yaml": scenario_yaml(load(self.scenario, overrides=moved), folder)}
        write_folder(folder, "fit", summary, tables, texts, overwrite)
        if "rate_draws" not in moved:
            (folder / DRAWS_FILE).unlink(missing_ok=True)


def _plain(table: pd.DataFrame | pd.Series, orient: str = "index") -> Any:
    """Built-in types, with null for NaN."""
    return json.loads(table.to_json(orient=orient))
