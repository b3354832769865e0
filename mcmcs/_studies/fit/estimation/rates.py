"""Rates by the chosen method, as tables and as a scenario's values."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._errors import InputError
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.rate_draws import MAX_RATE_PER_YEAR, MAX_YEARLY_RATE_CV, RateDraws
from mcmcs._studies.fit.estimation.classical import histogram_rates, kernel_rates, poisson_interval
from mcmcs._studies.fit.estimation.counts import GRID_M_PER_S, WIND_EDGES_M_PER_S, Counts
from mcmcs._studies.fit.estimation.diagnostics import Diagnostics
from mcmcs._studies.fit.estimation.downtimes import downtime_factors
from mcmcs._studies.fit.estimation.wind_dependence import verdict, wind_bayes_factors
from mcmcs._studies.fit.estimation.yearly_variation import sample_years

METHODS = ("bayes", "histogram", "kernel")
KEPT_DRAWS = 400
_DIRECT_DRAWS = 4000


@dataclass(frozen=True)
class Estimates:
    rates: pd.DataFrame
    """By component, averaged over the running time."""
    curves: pd.DataFrame
    bins: pd.DataFrame
    """The last two have no rows without wind."""
    scenario_rates: dict[str, Any]
    draws: RateDraws | None
    diagnostics: Diagnostics | None
    mean_curves: RateDraws
    """The mean curves, in the form of a single draw."""
    expected_by_period: pd.Series

    def as_draws(self) -> RateDraws:
        return self.draws or self.mean_curves


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}. Use one of {', '.join(METHODS)}.")


def estimate_rates(
    counts: Counts,
    failures: pd.DataFrame,
    *,
    has_wind: bool,
    method: str,
    yearly_rate_cv: float | None,
    seed: int,
    remarks: Remarks,
    factor_by_period: np.ndarray | None = None,
) -> Estimates:
    """`factor_by_period` is a trend that the scenario will have, and so no yearly variation."""
    grid, rng = GRID_M_PER_S[counts.wind_range], np.random.default_rng(seed)
    histogram, kernel = histogram_rates(counts), kernel_rates(counts)
    mean, band = counts.totals / counts.years, poisson_interval(counts.totals, counts.years)
    curves = kernel if method == "kernel" else histogram[:, np.digitize(grid, WIND_EDGES_M_PER_S)]
    curve_band = np.full((2, *curves.shape), np.nan)
    draws = diagnostics = None
    if method == "bayes":
        shares, diagnostics = _sample_shares(counts, seed, rng)
        remarks.warn(*diagnostics.warnings())
        expected = _expected_by_period(counts, shares.mean(axis=0), factor_by_period)
        found = pd.Series(counts.failure_period).value_counts().reindex(expected.index).fillna(0)
        years = sample_years(found.values, expected.values, len(shares), rng, yearly_rate_cv)
        sampled = shares * years.level[:, None, None] * mean.sum()
        mean, band = _mean_and_band(sampled @ counts.on_grid[1][counts.wind_range] / counts.years)
        curves, curve_band = _mean_and_band(sampled)
        kept = _draws_to_keep(years.level)
        draws = RateDraws(
            counts.components,
            grid,
            np.minimum(sampled[kept], MAX_RATE_PER_YEAR),
            np.minimum(years.cv[kept], MAX_YEARLY_RATE_CV),
            downtime_factors(failures, counts.components, KEPT_DRAWS, rng),
        )

    factors = wind_bayes_factors(counts) if has_wind else np.full(len(mean), np.nan)
    rates = pd.DataFrame(
        {
            "failures": counts.totals,
            **_rate_columns(mean, band),
            "wind_dependence": [verdict(f) if has_wind else "no wind data" for f in factors],
            "bayes_factor": factors,
        },
        pd.Index(counts.components, name="component"),
    )
    curve_table = _by_component(
        counts,
        wind_m_per_s=grid,
        **_rate_columns(curves, curve_band),
        kernel_rate_per_year=kernel,
        running_years=counts.on_grid[1][counts.wind_range],
    )
    if curves.max() > MAX_RATE_PER_YEAR:
        remarks.warn(f"Rates are cut to the limit of {MAX_RATE_PER_YEAR} a year in the scenario.")
    if len(grid) == 1:
        values = _rounded(curves[:, 0])
    elif method == "histogram":
        edges = list(WIND_EDGES_M_PER_S)
        values = [{"wind_edges_m_per_s": edges, "values": _rounded(row)} for row in histogram]
    else:
        values = [{"wind_m_per_s": grid.tolist(), "values": _rounded(row)} for row in curves]
    rows = slice(None if has_wind else 0)
    by_name = dict(zip(counts.components, values, strict=True))
    return Estimates(
        rates=rates,
        curves=curve_table[rows],
        bins=_bins(counts)[rows],
        scenario_rates=by_name,
        draws=draws,
        diagnostics=diagnostics,
        mean_curves=RateDraws(counts.components, grid, np.minimum(curves, MAX_RATE_PER_YEAR)[None]),
        expected_by_period=_expected_by_period(counts, curves, factor_by_period),
    )


def _mean_and_band(draws: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return draws.mean(axis=0), np.quantile(draws, (0.05, 0.95), axis=0)


def _sample_shares(
    counts: Counts, seed: int, rng: np.random.Generator
) -> tuple[np.ndarray, Diagnostics]:
    """[draws, components, grid points]: rates as shares of the mean total rate."""
    if counts.wind_range.stop - counts.wind_range.start == 1:
        # With no curve to fit the shares are Dirichlet, and the draws independent.
        shares = rng.dirichlet(counts.totals, _DIRECT_DRAWS)[..., None]
        return shares, Diagnostics(1, _DIRECT_DRAWS, 1.0, _DIRECT_DRAWS, 0, "direct")
    from mcmcs._studies.fit.estimation.posterior import sample_posterior  # slow to import

    posterior = sample_posterior(counts, seed)
    return posterior.curves / posterior.mean_rates.sum(axis=1)[:, None, None], posterior.diagnostics


def _expected_by_period(
    counts: Counts, curves: np.ndarray, factors: np.ndarray | None
) -> pd.Series:
    """The log's failures, shared out by each period's running time, wind and any trend."""
    by_day = np.interp(counts.day_wind, GRID_M_PER_S[counts.wind_range], curves.sum(axis=0))
    expected = pd.Series(by_day * counts.day_years).groupby(counts.day_period).sum()
    if factors is not None:
        expected *= factors[expected.index]
    return expected[expected > 0] * counts.totals.sum() / expected.sum()


def _draws_to_keep(totals: np.ndarray) -> np.ndarray:
    """Draws at evenly spaced ranks of the total rate, ordered so that any first few are too."""
    ranks = ((np.arange(KEPT_DRAWS) + 0.5) / KEPT_DRAWS * len(totals)).astype(int)
    golden_steps = (0.5 + np.arange(KEPT_DRAWS) * (np.sqrt(5) - 1) / 2) % 1
    return np.argsort(totals)[ranks][golden_steps.argsort().argsort()]


def _rate_columns(rates: np.ndarray, band: np.ndarray) -> dict[str, np.ndarray]:
    return {"rate_per_year": rates, "rate_p05": band[0], "rate_p95": band[1]}


def _bins(counts: Counts) -> pd.DataFrame:
    failures, years = counts.in_bins(WIND_EDGES_M_PER_S)
    known = np.where(years > 0, years, np.nan)
    return _by_component(
        counts,
        wind_from_m_per_s=np.array([0, *WIND_EDGES_M_PER_S]),
        wind_to_m_per_s=np.array([*WIND_EDGES_M_PER_S, np.nan]),
        failures=failures.astype(int),
        running_years=years,
        **_rate_columns(failures / known, poisson_interval(failures, known)),
    )


def _by_component(counts: Counts, **columns: np.ndarray) -> pd.DataFrame:
    arrays = np.broadcast_arrays(np.array(counts.components)[:, None], *columns.values())
    return pd.DataFrame(dict(zip(["component", *columns], map(np.ravel, arrays), strict=True)))


def _rounded(rates: np.ndarray) -> list[Any]:
    return [float(f"{min(rate, MAX_RATE_PER_YEAR):.4g}") for rate in rates]
