"""From the records, the estimates and the scenario to a result."""

from typing import Any

import numpy as np
import pandas as pd

from mcmcs._studies.fit.calibration.scenario import Calibration
from mcmcs._studies.fit.calibration.weather import WEATHER_TABLE
from mcmcs._studies.fit.estimation.downtimes import with_mean_downtime
from mcmcs._studies.fit.estimation.lives import life_table
from mcmcs._studies.fit.estimation.trends import trend_table
from mcmcs._studies.fit.outages.row_fates import FATES, tally
from mcmcs._studies.fit.result import FitResult, draws_in, plain

_ON_REQUEST = ("lives", "open_stops")


def summarise(
    fitted: Calibration, years: pd.DataFrame, hold_out: pd.DataFrame | None, choices: dict[str, Any]
) -> FitResult:
    records, estimates, scenario = fitted.records, fitted.estimates, fitted.scenario
    downtime = records.failures.groupby("component")["downtime_hours"].mean()
    rates = estimates.rates.assign(mean_downtime_hours=downtime)
    listed = {"years": years, "site_stops": records.site_stops, "judgements": records.judgements}
    listed |= {} if hold_out is None else {"hold_out": hold_out}
    listed["open_stops"] = fitted.open_stops.reset_index(drop=True)
    by_age = {
        "trends": trend_table(fitted.ageing.trends, records.counts, fitted.written_slopes),
        "lives": life_table(fitted.ageing.lives),
    }
    tables = {
        "rates": rates,
        "rate_curves": estimates.curves,
        "wind_bins": with_mean_downtime(estimates.bins, records.failures),
        "failures": records.failures,
        "turbines": records.turbines,
        "rows": records.rows.drop(columns="type"),
        "component_map": records.component_map,
        **listed,
        **by_age,
        **({} if fitted.weather is None else {WEATHER_TABLE: fitted.weather}),
    }
    tables = {
        name: table for name, table in tables.items() if len(table) or name not in _ON_REQUEST
    }
    observed = records.turbines[records.turbines["observed_years"] > 0].assign(turbines=1)
    totals = ["turbines", "failures", "observed_years", "running_years"]
    fates, sampler, variation = records.rows["fate"].value_counts(), estimates.diagnostics, None
    if (cv := estimates.as_draws().yearly_rate_cv) is not None:
        low, high = np.quantile(cv, (0.05, 0.95)).tolist()
        variation = {"mean": float(cv.mean()), "p05": low, "p95": high}
    summary = {
        "name": scenario.name,
        "failures": len(records.failures),
        "turbine_years": float(observed["observed_years"].sum()),
        "running_turbine_years": records.counts.years,
        "turbines": len(observed),
        "first_day": records.period[0],
        "last_day": records.period[1],
        "has_wind": bool(records.hourly_wind_by_site),
        **choices,
        "components": plain(rates),
        **{name: plain(table) for name, table in by_age.items()},
        "yearly_rate_cv": variation,
        "diagnostics": sampler and plain(pd.Series(sampler._asdict(), dtype=object)),
        "sites": plain(observed.groupby("site")[totals].sum().reset_index(), "records"),
        **{name: plain(table, "records") for name, table in listed.items()},
        "rows": {
            "read": len(records.rows),
            **{fate: int(fates.get(fate, 0)) for fate in FATES},
            "reasons": plain(tally(records.rows), "records"),
        },
        "inputs": plain(records.files, "records"),
        "assumptions": scenario.assumptions,
        "notes": fitted.remarks.notes,
        "warnings": fitted.remarks.warnings,
    }
    files = draws_in(fitted.folder, scenario)
    return FitResult(scenario, summary, tables, fitted.compare, files)
