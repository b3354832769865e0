"""Failure rates and lives as tables over classes of daily mean wind."""

from typing import NamedTuple

import numpy as np
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.primitives import NEVER, table
from mcmcs_kernels.reliability import failures
from mcmcs_kernels.reliability.ageing import Lives
from mcmcs_kernels.reliability.failures import CHANCE_BITS, KIND_BITS, POSITION_BITS, Hazards

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.sizes import year_table
from mcmcs._errors import InputError
from mcmcs._scenario.values import DurationBins, RateBins, RateCurve
from mcmcs._system import FalseAlarmJob, RetrofitJob, System
from mcmcs._system.rates import daily_wind_of, mean_life_days, value_at

_CURVE_EDGES_M_PER_S = np.arange(1, 400) / 10
# A daily chance of 1 is an infinite hazard. This one misses a day in 500 million.
_CERTAIN_DAILY_HAZARD = 20
_SHARES_OF_LIVES = 128
MAX_CANDIDATES_PER_YEAR = 100_000_000
_MAX_DRAWN_RATES = 120_000_000
"""Draws × wind classes × components, which bounds the memory of their tables."""
_MAX_YEARS_OF_HAZARD = 100_000
"""Draws × weather years × sets of factors, for the same reason."""


class WindClasses(NamedTuple):
    of_day: np.ndarray
    """[weather year, day]"""
    wind_m_per_s: np.ndarray
    """[class]: the mean of its days."""


def wind_classes(system: System) -> WindClasses:
    """Classes within which no table changes bin, and no curve moves by more than 0.1 m/s."""
    daily_wind_m_per_s = daily_wind_of(system.simulated_weather)
    by_wind: list[object] = [kind.hours for kind in system.kinds]
    by_wind += [terms.stockout_downtime_hours for terms in system.stocked.values()]
    by_wind += [repair.given.rate_per_year for repair in system.repairs]
    by_wind += [life.wind_factor for life in system.lives.values()]
    all_edges = [v.wind_edges_m_per_s for v in by_wind if isinstance(v, RateBins | DurationBins)]
    has_curve = system.rate_draws or any(isinstance(value, RateCurve) for value in by_wind)
    edges = np.unique(np.concatenate([_CURVE_EDGES_M_PER_S if has_curve else [], *all_edges]))
    of_day = np.digitize(daily_wind_m_per_s, edges)
    days = np.bincount(of_day.ravel(), minlength=len(edges) + 1)
    totals = np.bincount(of_day.ravel(), daily_wind_m_per_s.ravel(), minlength=len(days))
    lowest, highest = np.append(0, edges), np.nextafter(np.append(edges, np.inf), 0)
    return WindClasses(of_day, np.clip(totals / np.maximum(days, 1), lowest, highest))


def hazard_table(system: System, classes: WindClasses) -> Hazards:
    per_day = _rates_per_year(system, classes.wind_m_per_s) / DAYS_PER_YEAR
    factors, set_of_year = _sets_of_factors(system, per_day)
    farm_hazard = np.concatenate([_farm_hazard(system, per_day * each) for each in factors], axis=1)
    day_ends = farm_hazard.sum(axis=-1)[:, :, classes.of_day].cumsum(axis=-1)
    year_hazard = day_ends[..., -1:]
    log_sd = None
    if (draws := system.rate_draws) and draws.yearly_rate_cv is not None:
        log_sd = np.outer(draws.yearly_log_sd, [0, 1])  # the assets' years are alike
    most = year_hazard.max() * (1 if log_sd is None else failures.LARGEST_YEARLY_FACTOR)
    if most > MAX_CANDIDATES_PER_YEAR:
        raise InputError(
            f"components: the rates give up to {most:,.0f} failures in a year; "
            f"the limit is {MAX_CANDIDATES_PER_YEAR:,}. Check that they are per year"
        )
    shares = np.divide(day_ends, year_hazard, out=np.ones_like(day_ends), where=year_hazard > 0)
    day_starts = np.insert(np.rint(shares * 2**POSITION_BITS).astype(np.int64), 0, 0, axis=-1)
    guide, extra_search_steps = _guide_table(day_starts)
    return Hazards(
        mean_gap=table(2**POSITION_BITS / np.maximum(year_hazard[..., 0], 1e-30)),
        day_starts=table(day_starts),
        guide=table(guide),
        alias=table(_alias_table(farm_hazard)),
        extra_search_steps=table(extra_search_steps),
        yearly_log_sd=None if log_sd is None else table(log_sd),
        stream_offset=None if len(factors) == 1 else year_table(2 * set_of_year, int),
    )


def _sets_of_factors(system: System, rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """[set, repair]: the factors that the rates have in some year. [year]: which set it has."""
    by_repair = [np.ones(system.years) if r.given.life else r.rate_factors for r in system.repairs]
    by_year = np.transpose(by_repair or [np.ones(system.years)])
    if (by_year == by_year[0]).all():
        return by_year[:1], np.zeros(system.years, int)
    factors, set_of_year = np.unique(by_year, axis=0, return_inverse=True)
    years_of_hazard = len(rates) * len(system.daily_wind_m_per_s)
    most = min(_MAX_YEARS_OF_HAZARD // years_of_hazard, _MAX_DRAWN_RATES // rates.size)
    if len(factors) > most:
        raise InputError(
            f"rate_factor_from_year: gives {len(factors)} different sets of rates, and with this "
            f"weather and these components and rate draws the limit is {max(most, 1)}; let the "
            "factors change in fewer years, or use fewer rate draws"
        )
    return factors, set_of_year.ravel()


def _farm_hazard(system: System, per_day: np.ndarray) -> np.ndarray:
    """[draw, stream, class, repair]: of all the copies together."""
    farm_hazard = np.zeros((len(per_day), 2, *per_day.shape[1:]))
    for asset in dict.fromkeys(repair.asset for repair in system.repairs):
        members = [index for index, repair in enumerate(system.repairs) if repair.asset is asset]
        longest = max(group.rate_factor for group in asset.groups) if asset else 1
        hazard = per_day[..., members] * longest
        if system.scenario.crews is None:
            hazard = _as_daily_chain(hazard)
        stream = int(asset is None)
        farm_hazard[:, stream][..., members] = hazard * system.repairs[members[0]].copies
    return farm_hazard


def life_table(system: System, classes: WindClasses, has_preventive: bool) -> Lives:
    lives = list(system.lives.values())
    factors = np.array([value_at(life.wind_factor, classes.wind_m_per_s) for life in lives])
    factors = factors.reshape(len(lives), len(classes.wind_m_per_s)).T
    worst = np.maximum(factors[np.bincount(classes.of_day.ravel()).nonzero()].max(axis=0), 1e-30)
    shape = np.array([life.shape for life in lives])
    policy = system.scenario.maintenance
    scale_slots = np.array([life.scale_days for life in lives]) * SLOTS_PER_DAY
    by_year = np.array([each.rate_factors for each in system.lives]).reshape(-1, system.years).T
    worst_year = np.maximum(by_year.max(axis=0), 1e-30)
    year_share = by_year / worst_year
    scale_slots = scale_slots / (worst * worst_year) ** (1 / shape)
    components = {repair.name: component for component, repair in enumerate(system.lives)}
    jobs = enumerate(system.preventive_jobs, len(system.kinds) - len(system.preventive_jobs))
    preventive = system.account_of | {job.name: kind for kind, job in jobs}
    return Lives(
        clocks=table(system.turbines * len(lives)),
        component_of_kind=table(
            [
                -1 if isinstance(k, RetrofitJob | FalseAlarmJob) else components.get(k.name, -1)
                for k in system.kinds
            ]
        ),
        kind=table([system.account_of[name] for name in components], int),
        preventive_kind=table([preventive[name] for name in components], int),
        has_preventive=table([each.given.preventive is not None for each in system.lives], bool),
        scale_slots=table(scale_slots),
        shape=table(shape),
        mean_slots=table([mean_life_days(life) * SLOTS_PER_DAY for life in lives]),
        wind_share=table(factors / worst),
        imperfect_scales_life=table(policy is not None and policy.imperfect_life == "scaled"),
        life_bounds=table(_life_bounds(scale_slots, shape)) if has_preventive else None,
        year_share=None if (year_share == 1).all() else year_table(year_share),
    )


def _life_bounds(scale_slots: np.ndarray, shape: np.ndarray) -> np.ndarray:
    """Lower bounds on new lives. They have a margin for the kernel's approximate logarithm."""
    hazard = -np.log(np.arange(1, _SHARES_OF_LIVES + 1) / _SHARES_OF_LIVES) * (1 - 1e-6)
    return np.minimum(scale_slots[:, None] * np.abs(hazard) ** (1 / shape[:, None]), NEVER)


def _rates_per_year(system: System, winds: np.ndarray) -> np.ndarray:
    """[draw, class, repair]. An ageing component has none: it fails by its own clock."""
    stated = {repair.name: repair.given.rate_per_year for repair in system.repairs}
    rates = np.stack([value_at(rate or 0, winds) for rate in stated.values() or [0]], axis=-1)[None]
    if (draws := system.rate_draws) is None:
        return rates
    if rates.size * len(draws.rate_per_year) > _MAX_DRAWN_RATES:
        raise InputError(
            f"rate_draws: with {len(stated):,} components, the limit is "
            f"{_MAX_DRAWN_RATES // rates.size:,} draws; fit again with fewer, or remove rate_draws"
        )
    rates = rates.repeat(len(draws.rate_per_year), axis=0)
    grid = draws.wind_m_per_s
    weights = np.array([np.interp(winds, grid, unit) for unit in np.eye(len(grid))])
    for index, name in enumerate(draws.components):
        if stated.get(name) is None:
            raise InputError(
                f"rate_draws: {system.scenario.rate_draws} has rates for '{name}', which is not a "
                "component with a rate_per_year; restore it, or remove rate_draws"
            )
        rates[..., system.account_of[name]] = draws.rate_per_year[:, index] @ weights
    return rates


def _as_daily_chain(chance: np.ndarray) -> np.ndarray:
    """Hazards that give a failure on a day with the summed chance, shared in proportion."""
    total = chance.sum(axis=-1, keepdims=True)
    hazard = -np.log1p(-np.minimum(total, -np.expm1(-_CERTAIN_DAILY_HAZARD)))
    return chance * hazard / np.maximum(total, 1e-300)


def _guide_table(day_starts: np.ndarray) -> tuple[np.ndarray, np.int64]:
    years = day_starts.reshape(-1, DAYS_PER_YEAR + 1)
    cells = 2048 if len(years) <= 4096 else 256
    # A cell gets the day within which its lower edge lies.
    first_cells = -(-years // (2**POSITION_BITS // cells))
    days = np.tile(np.arange(DAYS_PER_YEAR + 1, dtype=np.int16), len(years))
    guide = days.repeat(np.diff(first_cells, append=cells + 1).ravel()).reshape(len(years), -1)
    # A year without hazard has no candidates to place.
    days_in_cell = np.diff(guide[years[:, 1] < years[:, -1]]).max(initial=1)
    steps = np.int64(max(int(days_in_cell).bit_length() - 1, 0))
    return guide.reshape(*day_starts.shape[:-1], -1), steps


def _alias_table(weights: np.ndarray) -> np.ndarray:
    """Walker's table along the last axis, built from the two ends of the sorted weights."""
    kinds = weights.shape[-1]
    flat = weights.reshape(-1, kinds)
    order, rows = flat.argsort(kind="stable"), np.arange(len(flat))
    mean = flat.mean(axis=1, keepdims=True)
    keep = np.divide(flat, mean, out=np.ones_like(flat), where=mean > 0)
    other = np.tile(np.arange(kinds), (len(flat), 1))
    small, large = np.zeros(len(flat), int), np.full(len(flat), kinds - 1)
    for _ in range(kinds - 1):
        is_large_spent = keep[rows, order[rows, large]] < 1 - 1e-12
        column = order[rows, np.where(is_large_spent, large, small)]
        small, large = small + ~is_large_spent, large - is_large_spent
        other[rows, column] = order[rows, large]
        keep[rows, order[rows, large]] -= 1 - keep[rows, column]
    chance = np.rint(keep.clip(0, 1) * 2**CHANCE_BITS).astype(np.int64)
    return ((chance << KIND_BITS) + other).reshape(weights.shape)
