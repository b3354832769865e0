"""Weibull lives by maximum likelihood, with intervals from the profile of the likelihood."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.ndimage import maximum_filter
from scipy.optimize import brentq, minimize
from scipy.special import gamma, softmax
from scipy.stats import chi2, pmean

from mcmcs._errors import InputError
from mcmcs._inputs.logs.intervals import DAY
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.logs.vocabulary import component_name
from mcmcs._studies.fit.estimation.counts import Counts
from mcmcs._studies.fit.estimation.renewal import ages_at_end, log_likelihood
from mcmcs._studies.fit.estimation.spells import Spells, history_of
from mcmcs._studies.fit.exposure.timeline import Timeline
from mcmcs._words import counted, listed

LEAST_FAILURES = 10
_FEW_FAILURES = 30
_MOST_SHORT_GAP_SHARE = 0.1
# The limits of a scenario's `life`.
SHAPES, SCALES_DAYS = (0.3, 20.0), (1.0, 1e7)
_LOG_BOUNDS = np.log([SHAPES, SCALES_DAYS])
_DROP_AT_90 = chi2.ppf(0.9, 1) / 2
# A rival is a peak at another scale that is within the 95% region of the two parameters.
_DROP_OF_A_RIVAL, _OTHER_LOG_SCALE = chi2.ppf(0.95, 2) / 2, 0.2
_TRIED_SHAPES = 9
# Around the scale that the rate implies, and close together, since a high shape has sharp peaks.
_TRIED_LOG_SCALES = np.r_[-3, -2.2, -1.6, np.linspace(-1.2, 0.8, 41), 1.2, 2, 3]
_MOST_PEAKS = 5
_FIRST_STEP, _TOLERANCE = 0.03, 2e-3

LogLikelihood = Callable[[np.ndarray], float]
"""Of the logarithms of the shape and the scale."""


class FittedLife(NamedTuple):
    failures: int
    shape: float
    shape_p05: float
    shape_p95: float
    scale_days: float
    scale_days_p05: float
    scale_days_p95: float
    ages_days: dict[int, float]
    """By turbine, at the end of its site's log."""
    guessed_ages: set[int]
    """The turbines whose unit may have been replaced unseen."""


def life_table(lives: Mapping[str, FittedLife]) -> pd.DataFrame:
    columns = list(FittedLife._fields[:-2])
    rows = [life[: len(columns)] for life in lives.values()]
    return pd.DataFrame(rows, pd.Index(list(lives), name="component"), columns)


def estimate_lives(
    names: Iterable[str], counts: Counts, timeline: Timeline, is_original: bool, remarks: Remarks
) -> dict[str, FittedLife]:
    lives = {}
    for name in dict.fromkeys(map(component_name, names)):
        if name not in counts.components:
            raise InputError(
                f"--life {name}: the logs have no failure of it, but of "
                f"{listed(counts.components, 12)}. If they call it something else, give a --map."
            )
        is_own = counts.failure_component == counts.components.index(name)
        if (failures := int(is_own.sum())) < LEAST_FAILURES:
            raise InputError(
                f"--life {name}: has {counted(failures, 'failure')}, and a life needs at least "
                f"{LEAST_FAILURES}. Leave it its rate, or add the logs of more years or sites."
            )
        history = history_of(timeline, is_own, is_original)
        lives[name] = _fit(name, history.spells, failures, timeline.running.lengths.sum() / DAY)
        _remark_on(name, lives[name], history.short_gap_share, remarks)
    return lives


def _fit(name: str, spells: Sequence[Spells], failures: int, running_days: float) -> FittedLife:
    def likelihood(point: np.ndarray) -> float:
        return log_likelihood(spells, float(np.exp(point[0])), float(np.exp(point[1])))

    # With replacements unseen, a short life that has come round again can mimic a long one. So the
    # search starts from each peak of a coarse grid.
    log_shapes = np.log(np.geomspace(*SHAPES, _TRIED_SHAPES))
    log_scales = np.log(running_days / failures / gamma(1 + np.exp(-log_shapes)))
    grid = np.stack(np.broadcast_arrays(log_shapes, log_scales + _TRIED_LOG_SCALES[:, None]), -1)
    grid = np.clip(grid, *_LOG_BOUNDS.T)
    values = np.apply_along_axis(likelihood, -1, grid)
    is_peak = (values == maximum_filter(values, size=3)) & (values > values.max() - failures)
    starts = grid[is_peak][np.argsort(-values[is_peak])[:_MOST_PEAKS]]
    peaks = [_climb(likelihood, start, _LOG_BOUNDS) for start in starts]
    highest, best = max(peaks, key=lambda peak: peak[0])
    _check_unrivalled(name, peaks, highest, best)
    if np.isclose(best[:, None], _LOG_BOUNDS, rtol=0, atol=10 * _TOLERANCE).any():
        raise InputError(_at_a_limit(name, *np.exp(best)))

    level = highest - _DROP_AT_90
    plausible = np.array([point for height, point in peaks if height > level])
    shape, scale_days = np.exp(best).tolist()
    return FittedLife(
        failures,
        shape,
        *_interval(likelihood, plausible, 0, level),
        scale_days,
        *_interval(likelihood, plausible, 1, level),
        *_ages(spells, shape, scale_days),
    )


def _check_unrivalled(
    name: str, peaks: Sequence[tuple[float, np.ndarray]], highest: float, best: np.ndarray
) -> None:
    """Among rival peaks the highest is often chance, and its interval is then far too narrow."""
    for height, point in peaks:
        if height > highest - _DROP_OF_A_RIVAL and abs(point[1] - best[1]) > _OTHER_LOG_SCALE:
            one, other = (
                f"shape {shape:.2g} with scale {scale_days:,.0f} days"
                for shape, scale_days in np.exp([best, point])
            )
            raise InputError(
                f"--life {name}: the logs cannot tell {one} from {other}, since too few failures "
                "are of units of a known age. Give a longer log, or if none was replaced before "
                "it, --set events.replaced_before_log=false."
            )


def _climb(
    likelihood: LogLikelihood, start: np.ndarray, bounds: np.ndarray
) -> tuple[float, np.ndarray]:
    """The height and place of the nearest peak. The first steps are small, so as to stay on it."""
    simplex = np.vstack([start, start + _FIRST_STEP * np.eye(len(start))])
    found = minimize(
        lambda point: -likelihood(point),
        start,
        method="Nelder-Mead",
        bounds=bounds,
        options={"initial_simplex": simplex, "xatol": _TOLERANCE, "fatol": _TOLERANCE},
    )
    return -found.fun, found.x


def _interval(
    likelihood: LogLikelihood, peaks: np.ndarray, axis: int, level: float
) -> tuple[float, float]:
    """From the lowest to the highest value at which the likelihood can still reach the level."""
    low, high = (
        float(
            np.exp(_reach(likelihood, peaks[(side * peaks[:, axis]).argmax()], axis, side, level))
        )
        for side in (-1, 1)
    )
    return low, high


def _reach(
    likelihood: LogLikelihood, peak: np.ndarray, axis: int, side: int, level: float
) -> float:
    """Follows the ridge from a peak in growing steps, until it falls below the level."""
    ridge = {peak[axis]: (likelihood(peak) - level, peak[1 - axis])}

    def excess(value: float) -> float:
        if value not in ridge:
            near = ridge[min(ridge, key=lambda known: abs(known - value))][1]
            height, found = _climb(
                lambda other: likelihood(np.insert(other, axis, value)),
                np.array([near]),
                _LOG_BOUNDS[[1 - axis]],
            )
            ridge[value] = (height - level, found[0])
        return ridge[value][0]

    inner, step = peak[axis], _FIRST_STEP
    while (outer := np.clip(inner + side * step, *_LOG_BOUNDS[axis])) != inner:
        if excess(outer) < 0:
            return brentq(excess, inner, outer, xtol=_TOLERANCE / 2)
        inner, step = outer, min(2 * step, 0.4)
    return inner


def _ages(
    spells: Sequence[Spells], shape: float, scale_days: float
) -> tuple[dict[int, float], set[int]]:
    """An unknown age becomes the one whose hazard is the mean of those that it may have."""
    ages_days: dict[int, float] = {}
    guessed: set[int] = set()
    for each in spells:
        ages, log_chances = (part[~each.fails] for part in ages_at_end(each, shape, scale_days))
        if turbines := each.turbine[~each.fails].tolist():
            chances = softmax(log_chances, axis=1)
            means = pmean(np.maximum(ages, 1e-3), shape - 1, axis=1, weights=chances)
            ages_days |= dict(zip(turbines, means.tolist(), strict=True))
            guessed.update(turbines if ages.shape[1] > 1 else ())
    return ages_days, guessed


def _at_a_limit(name: str, shape: float, scale_days: float) -> str:
    why = "Its failures come in bursts, as repeated alarms do; try --min-downtime or a --map."
    if shape > 1:
        why = "Its failures come at almost one age, as planned work does; check them in a --map."
    return (
        f"--life {name}: the likeliest life, of shape {shape:.3g} and scale {scale_days:,.0f} "
        f"days, is at a limit of what a scenario can have. {why}"
    )


def _remark_on(name: str, life: FittedLife, short_gap_share: float, remarks: Remarks) -> None:
    shape = f"{life.shape:.2g} (90% interval {life.shape_p05:.2g} to {life.shape_p95:.2g})"
    if life.shape_p95 < 1:
        remarks.warn(
            f"The shape of {name} is {shape}, so a new one fails more than an old one. Repeated "
            "alarms of one fault, and turbines that differ, look the same. Keep only replacements, "
            "with --min-downtime or a --map."
        )
    elif life.shape_p05 <= 1:
        remarks.warn(
            f"The shape of {name} is {shape}, so the logs cannot tell its life from a constant "
            "rate. Do not plan preventive work on it."
        )
    if life.failures < _FEW_FAILURES:
        remarks.warn(
            f"The life of {name} rests on {life.failures} failures, and so few tend to overstate "
            f"the shape. Try the scenario at the ends of its interval, {life.shape_p05:.2g} and "
            f"{life.shape_p95:.2g}."
        )
    if short_gap_share > _MOST_SHORT_GAP_SHARE:
        remarks.warn(
            f"Short gaps make up {short_gap_share:.0%} of the logs, and are taken to hide no "
            f"replacement of {name}. Any that they hide make its shape too low."
        )
