"""Rates by the chosen method, as tables and as a scenario's values."""

from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas as pd

from mcmcs._errors import InputError
from mcmcs._fitting.estimation.classical import histogram_rates, kernel_rates, poisson_interval
from mcmcs._fitting.estimation.counts import GRID_M_PER_S, WIND_EDGES_M_PER_S, Counts
from mcmcs._fitting.estimation.wind_dependence import verdict, wind_bayes_factors
from mcmcs._fitting.remarks import Remarks
from mcmcs._scenario.rate_draws import MAX_RATE_PER_YEAR, RateDraws

METHODS = ("bayes", "histogram", "kernel")
KEPT_DRAWS = 400


@dataclass(frozen=True)
class Estimates:
    rates: pd.DataFrame
    """By component, averaged over the running time."""
    curves: pd.DataFrame
    bins: pd.DataFrame
    """The last two have no rows without wind."""
    scenario_rates: dict[str, Any]
    draws: RateDraws | None
    diagnostics: dict[str, Any] | None


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}. Use one of {', '.join(METHODS)}.")
    if method == "bayes" and find_spec("blackjax") is None:
        raise InputError(
            "Bayesian rates need BlackJAX: install mcmcs with its fit extra. "
            "--method histogram and --method kernel work without it."
        )


def estimate_rates(
    counts: Counts, has_wind: bool, method: str, seed: int, remarks: Remarks
) -> Estimates:
    grid = GRID_M_PER_S[counts.seen]
    histogram, kernel = histogram_rates(counts), kernel_rates(counts)
    mean, band = counts.totals / counts.years, poisson_interval(counts.totals, counts.years)
    curves = kernel if method == "kernel" else histogram[:, np.digitize(grid, WIND_EDGES_M_PER_S)]
    curve_band = np.full((2, *curves.shape), np.nan)
    draws = diagnostics = None
    if method == "bayes":
        from mcmcs._fitting.estimation.posterior import sample_posterior  # BlackJAX is optional

        posterior = sample_posterior(counts, seed)
        mean, band = _mean_and_band(posterior.mean_rates)
        curves, curve_band = _mean_and_band(posterior.curves)
        kept = posterior.curves[_spread_out(posterior.mean_rates.sum(axis=1), seed)]
        draws = RateDraws(counts.components, grid, np.minimum(kept, MAX_RATE_PER_YEAR))
        diagnostics = posterior.diagnostics._asdict()
        remarks.warn(*posterior.diagnostics.warnings())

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
        running_years=counts.on_grid[1][counts.seen],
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
    return Estimates(rates, curve_table[rows], _bins(counts)[rows], by_name, draws, diagnostics)


def _mean_and_band(draws: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return draws.mean(axis=0), np.quantile(draws, (0.05, 0.95), axis=0)


def _spread_out(totals: np.ndarray, seed: int) -> np.ndarray:
    """Draws at even ranks of the total rate, in random order."""
    ranks = ((np.arange(KEPT_DRAWS) + 0.5) / KEPT_DRAWS * len(totals)).astype(int)
    return np.random.default_rng(seed).permutation(np.argsort(totals)[ranks])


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
