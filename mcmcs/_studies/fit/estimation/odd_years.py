"""Warnings of a site's first year, or of a trend, that the fitted scenario does not follow."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.stats import poisson

from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._studies.fit.estimation.trends import LEAST_DAYS_OF_A_YEAR, SIGNIFICANCE, Trend
from mcmcs._studies.fit.estimation.yearly_variation import sample_years, yearly_factors

_DRAWS = 4000


def remark_on_years(
    years: pd.DataFrame,
    trend_in: Callable[[pd.Index], Trend],
    has_trend: bool,
    seed: int,
    remarks: Remarks,
) -> None:
    """`years` has each site's years, with their `failures` and `expected_failures`.

    `trend_in` gives the trend over some of its rows. `has_trend` says that the scenario has one.
    """
    whole = years[(years["days"] >= LEAST_DAYS_OF_A_YEAR) & (years["expected_failures"] > 0)]
    for site, own in whole.groupby("site"):
        at = f" at {site}" if years["site"].nunique() > 1 else ""
        first, later = own.iloc[:1], own.iloc[1:]
        trend = trend_in(own.index)
        # An odd first year can look like a trend, so it is blamed unless the later years have one.
        goes_on = trend.stands_out and trend_in(later.index).stands_out
        if (has_trend or not goes_on) and _stands_out(first, later, seed):
            year = first["year"].item()
            remarks.warn(
                f"The first year{at} stands out: {year} had {_rate(first):.3g} failures a "
                f"turbine-year, and the later years {_rate(later):.3g}. The fit takes it for an "
                f"ordinary year, at {_rate(own):.3g} in all. If it was running-in, or logged "
                f"differently, leave it out with --set events.first_day={year + 1}-01-01."
            )
        elif trend.stands_out and not has_trend:
            last, slope = own.iloc[-2:], trend.slope
            remarks.warn(
                f"The failure rate{at} has a trend: it {'rises' if slope > 0 else 'falls'} by "
                f"{abs(np.expm1(slope)):.0%} a year. The scenario has no trend, and gives "
                f"{_rate(own):.3g} failures a turbine-year, where the last two years had "
                f"{_rate(last):.3g}. Write the trend with --trend, or plan on those with --set "
                f"events.first_day={last['year'].iloc[0]}-01-01."
            )


def _rate(years: pd.DataFrame) -> float:
    return years["failures"].sum() / years["running_years"].sum()


def _stands_out(first: pd.DataFrame, later: pd.DataFrame, seed: int) -> bool:
    """Whether the later years alone would have made the first a surprise."""
    if later.empty:
        return False
    failures, expected = later["failures"].to_numpy(float), later["expected_failures"].to_numpy()
    if not failures.any():
        failures = 0.5 * expected / expected.sum()
    rng, scale = np.random.default_rng(seed), failures.sum() / expected.sum()
    drawn = sample_years(failures, expected * scale, _DRAWS, rng)
    means = first["expected_failures"].item() * scale * drawn.level * yearly_factors(drawn.cv, rng)
    found = first["failures"].item()
    tails = poisson.cdf(found, means).mean(), poisson.sf(found - 1, means).mean()
    return 2 * min(tails) < SIGNIFICANCE
