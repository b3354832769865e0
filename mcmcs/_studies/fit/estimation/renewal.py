"""The likelihood of a Weibull life, for a unit that may have been replaced unseen.

A spell carries the chances of the times at which its unit was new. A stretch of log without a
failure weighs each by its survival. A stretch that no log covers, as before the log began, runs the
renewal process on, and so adds later times. Times here are in units of the Weibull scale.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter
from scipy.special import gammainc, logsumexp

from mcmcs._studies.fit.estimation.spells import Spells

# Cells of age are finest near 0, where short lives have all their chance.
_AGE_EDGES = np.linspace(0, 1, 33) ** 2
_FIRST_FAILURE_EDGES = np.linspace(0, 1, 9)
# The renewal function is tabulated over so many mean lives, and is a straight line beyond.
_MEAN_LIVES, _STEPS = 12, 720
_LEAST_AGE_DAYS = 1 / 24
_TINY = 1e-300


class Units(NamedTuple):
    """[spells, candidates]: when the unit in place may have been new, and the chance of each."""

    births: np.ndarray
    log_chances: np.ndarray


def log_likelihood(spells: Sequence[Spells], shape: float, scale_days: float) -> float:
    total = 0.0
    for each in spells:
        ages_days, log_chances = ages_at_end(each, shape, scale_days)
        log_ages = np.log(np.maximum(ages_days, _LEAST_AGE_DAYS) / scale_days)
        log_hazards = np.log(shape / scale_days) + (shape - 1) * log_ages
        total += np.logaddexp.reduce(log_chances + each.fails[:, None] * log_hazards, axis=1).sum()
    return total


def ages_at_end(spells: Spells, shape: float, scale_days: float) -> tuple[np.ndarray, np.ndarray]:
    """[spells, candidates]: days, and the log chance of that age and of no failure being seen."""
    starts, ends = spells.starts_days.T / scale_days, spells.ends_days.T / scale_days
    new = np.zeros((len(spells.fails), 1))
    units = Units(new, new)
    if spells.hides_first:
        # Most turbines have the same time before the log.
        unseen, which = np.unique(starts[0], return_inverse=True)
        new = new[: len(unseen)]
        renewed = _renewed(Units(new, new), new, unseen[:, None], shape)
        units = Units(renewed.births[which], renewed.log_chances[which])
    for k, share in enumerate(spells.running_share.T):
        start, end = starts[k][:, None], ends[k][:, None]
        if k:
            units = _through_gap(units, ends[k - 1][:, None], start, shape)
        hazard = _hazard(end - units.births, shape) - _hazard(start - units.births, shape)
        units = Units(units.births, units.log_chances - share[:, None] * hazard)
    return np.maximum(end - units.births, 0) * scale_days, units.log_chances


def _hazard(ages: np.ndarray, shape: float) -> np.ndarray:
    """Cumulative."""
    return np.maximum(ages, 0) ** shape


def _through_gap(units: Units, start: np.ndarray, end: np.ndarray, shape: float) -> Units:
    """Either the unit outlasts the gap, or its first failure there starts a renewal process."""
    edges = start + (end - start) * _FIRST_FAILURE_EDGES
    hazards = _hazard(edges[:, None] - units.births[..., None], shape)
    hazards -= hazards[..., :1].copy()
    total = logsumexp(units.log_chances, axis=1, keepdims=True)
    first = np.einsum("sc,scf->sf", np.exp(units.log_chances - total), -np.diff(np.exp(-hazards)))
    renewals = Units((edges[:, 1:] + edges[:, :-1]) / 2, np.log(np.maximum(first, _TINY)))
    later = _renewed(renewals, start, end, shape)
    return Units(
        np.c_[units.births, later.births],
        np.c_[units.log_chances - hazards[..., -1], later.log_chances + total],
    )


def _renewed(first: Units, start: np.ndarray, end: np.ndarray, shape: float) -> Units:
    """The units in place at `end`, given those that were put in from `start` on."""
    ages, elapsed = (end - start) * _AGE_EDGES, end - first.births
    # The last renewal is in a cell if there was one in it, and its unit has survived since.
    renewals = -np.diff(_renewal_function(elapsed[..., None] - ages[:, None], shape))
    time_lived = math.gamma(1 + 1 / shape) * gammainc(1 / shape, ages**shape)
    survival = np.diff(time_lived) / np.diff(ages)
    cells = renewals * survival[:, None]
    # Their sum is known exactly, which takes out most of the error of the cells.
    replaced = -np.expm1(-(elapsed**shape)) * np.exp(first.log_chances)
    chances = np.einsum("sf,sfc->sc", replaced / np.maximum(cells.sum(axis=2), _TINY), cells)
    return Units(
        np.c_[first.births, end - (ages[:, 1:] + ages[:, :-1]) / 2],
        np.c_[first.log_chances - elapsed**shape, np.log(np.maximum(chances, _TINY))],
    )


def _renewal_function(times: np.ndarray, shape: float) -> np.ndarray:
    """The expected number of renewals by then."""
    grid, repeats = _repeats(shape)
    beyond = np.maximum(times - grid[-1], 0) / math.gamma(1 + 1 / shape)
    # The first renewal is exact, since a grid is coarse where the shape is below 1.
    return -np.expm1(-_hazard(times, shape)) + np.interp(times, grid, repeats) + beyond


@lru_cache(maxsize=64)
def _repeats(shape: float) -> tuple[np.ndarray, np.ndarray]:
    """Times, and the expected renewals after the first. Their equation is a recursive filter."""
    grid = np.linspace(0, _MEAN_LIVES * math.gamma(1 + 1 / shape), _STEPS + 1)
    failed = -np.expm1(-(grid**shape))
    in_step = np.diff(failed)
    lags = (np.r_[in_step, 0] + np.r_[0, in_step]) / 2
    renewals = lfilter([1], np.r_[1 - lags[0], -lags[1:]], failed)
    return grid, np.maximum.accumulate(renewals - failed)
