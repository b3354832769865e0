"""When each job that is open on the first day is likely to be over."""

import math

import numpy as np
import pandas as pd

from mcmcs._engine.farm_sums import jobs_followed
from mcmcs._engine.tally import END_DAYS, Tally
from mcmcs._system import System

_PERCENTILES = (10, 50, 90)


def open_jobs_table(system: System, tally: Tally) -> pd.DataFrame:
    """A percentile that lies past the end of the run is missing."""
    if (days := tally.series.get(END_DAYS)) is None:
        return pd.DataFrame()
    if not system.is_portfolio:
        return _of_farm(system, days)
    tables, first = [], 0
    for farm in system.farms:
        if count := jobs_followed(farm):
            tables.append(_of_farm(farm, days[:, first : (first := first + count)]))
            tables[-1]["machine"] = f"{farm.seat.name}: " + tables[-1]["machine"]
    return pd.concat(tables).set_axis(pd.RangeIndex(1, first + 1, name="job"))


def _of_farm(system: System, days: np.ndarray) -> pd.DataFrame:
    given = [job.given for job in system.open_jobs[: days.shape[1]]]
    columns: dict[str, object] = {
        "machine": [str(job.unit or 1 if job.turbine is None else job.turbine) for job in given],
        "component": [job.kind.name for job in system.open_jobs[: len(given)]],
        "chance_done": np.isfinite(days).mean(axis=0),
    }
    ends = np.percentile(days, _PERCENTILES, axis=0, method="inverted_cdf")
    for percent, own in zip(_PERCENTILES, ends, strict=True):
        columns[f"days_p{percent}"] = np.where(np.isfinite(own), own, np.nan)
        # A job that ends at midnight ends on the day before.
        dates = [
            system.horizon.date_of(max(math.ceil(day) - 1, 0)) for day in own[np.isfinite(own)]
        ]
        texts = pd.Series(list(map(str, dates)), np.flatnonzero(np.isfinite(own)), "str")
        columns[f"date_p{percent}"] = texts.reindex(range(len(given))).array
    return pd.DataFrame(columns, pd.RangeIndex(1, len(given) + 1, name="job"))
