"""Single years, which is what a budget or a warranty is about."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from mcmcs._engine.tally import KEPT_BY_YEAR, Tally

_PERCENTILES = (10, 50, 90)
_HIGHER_IS_WORSE = ("cost",)


def percentiles_of(tally: Tally, names: Iterable[str]) -> dict[str, np.ndarray]:
    """Columns for a table of years or months: the spread over the lifetimes that were kept."""
    return {
        f"{name}_p{percent}": row
        for name in filter(tally.series.__contains__, names)
        for percent, row in zip(
            _PERCENTILES, np.percentile(tally.series[name], _PERCENTILES, 0), strict=True
        )
    }


def single_years(tally: Tally, whole_years: int) -> pd.DataFrame:
    """The spread over all years alike, and the worst year of the median lifetime."""
    rows = {}
    for name in filter(tally.series.__contains__, KEPT_BY_YEAR * bool(whole_years)):
        values = tally.series[name][:, :whole_years]
        worst = values.max(axis=1) if name in _HIGHER_IS_WORSE else values.min(axis=1)
        rows[name] = [*np.percentile(values, _PERCENTILES), np.median(worst)]
    columns = [*(f"p{percent}" for percent in _PERCENTILES), "worst_p50"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("metric")
