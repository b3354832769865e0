"""Observed downtimes as samples for a scenario, by component and wind bin."""

from typing import Any

import numpy as np
import pandas as pd

from mcmcs._errors import InputError
from mcmcs._fitting.estimation.counts import WIND_EDGES_M_PER_S
from mcmcs._fitting.remarks import Remarks

LEAST_FAILURES_OF_A_BIN = 30
LARGEST_SAMPLE = 100
_LONGEST_HOURS = 1e6


def scenario_downtimes(failures: pd.DataFrame, remarks: Remarks) -> dict[str, Any]:
    known = failures.dropna(subset="downtime_hours")
    if known.empty:
        raise InputError(
            "No failure in the logs has an end, so there is no downtime to fit. Export the ends, "
            "or name their column with --set events.end_column=NAME."
        )
    downtimes = {}
    for name in failures["component"].unique():
        own = known[known["component"] == name]
        if own.empty:
            remarks.warn(f"No failure of {name} has an end: it takes the others' downtimes.")
            own = known
        hours, wind = own["downtime_hours"].to_numpy(), own["wind_m_per_s"].fillna(0).to_numpy()
        edges = _edges(wind)
        bins = np.digitize(wind, edges)
        samples = [_empirical(hours[bins == place]) for place in range(len(edges) + 1)]
        downtimes[name] = {"wind_edges_m_per_s": edges, "values": samples} if edges else samples[0]
    return downtimes


def with_mean_downtime(bins: pd.DataFrame, failures: pd.DataFrame) -> pd.DataFrame:
    lower = np.array([0, *WIND_EDGES_M_PER_S])
    wind_from = lower[np.digitize(failures["wind_m_per_s"], WIND_EDGES_M_PER_S)]
    means = failures.groupby(["component", wind_from])["downtime_hours"].mean()
    return bins.join(means.rename("mean_downtime_hours"), on=["component", "wind_from_m_per_s"])


def _edges(wind: np.ndarray) -> list[float]:
    """Neighbouring bins are joined until each has enough failures."""
    edges, below_last = [], 0
    for edge in WIND_EDGES_M_PER_S:
        below = int((wind < edge).sum())
        if min(below - below_last, len(wind) - below) >= LEAST_FAILURES_OF_A_BIN:
            edges.append(edge)
            below_last = below
    return edges


def _empirical(hours: np.ndarray) -> dict[str, Any]:
    """A large sample becomes the means of equal shares of it, which keeps its mean."""
    size = min(len(hours), LARGEST_SAMPLE)
    totals = np.r_[0, np.cumsum(np.sort(hours))]
    cuts = np.interp(np.linspace(0, len(hours), size + 1), np.arange(len(totals)), totals)
    means = np.clip(np.diff(cuts) * size / len(hours), 0, _LONGEST_HOURS)
    return {"distribution": "empirical", "sample": [float(f"{mean:.4g}") for mean in means]}
