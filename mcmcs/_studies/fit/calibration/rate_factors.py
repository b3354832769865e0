"""Fitted trends as the components' `rate_factor_from_year`."""

from collections.abc import Mapping

import numpy as np

from mcmcs._errors import InputError
from mcmcs._inputs.logs.intervals import YEAR, seconds
from mcmcs._scenario.plant import MAX_YEARS
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.fit.estimation.trends import Months
from mcmcs._studies.fit.records import Records

# Assumed: how far past the logs a trend is followed, as a share of the ages that they span.
_REACH = 1 / 3
_LARGEST_FACTOR = 100
# The engine's limit on rate draws × weather years × different sets of factors.
_MOST_YEARS_OF_HAZARD = 100_000


def trend_factors(
    slopes: Mapping[str, float],
    months: Months,
    records: Records,
    scenario: Scenario,
    years_of_hazard: int,
) -> tuple[dict[str, dict[int, float]], str]:
    """By component, with a mean of 1 over the logs; and a sentence on how far they reach."""
    commissioned_at = records.timeline.commissioned_at
    assert commissioned_at is not None
    logged_ages = months.ages_years(commissioned_at)
    youngest, oldest = np.quantile(logged_ages[months.expected > 0], (0, 1))
    furthest = oldest + _REACH * (oldest - youngest)

    first_year, first_age = 1, 0.0
    if start := scenario.start:  # its date opens a year of life, though it is seldom a birthday
        first_year = start.year_of_life
        first_age = float(seconds(start.date) - records.farm_commissioned_at) / YEAR
    years = np.arange(first_year, min(first_year + scenario.farm.years, MAX_YEARS + 1))
    ages = np.clip(first_age + years - first_year + 0.5, youngest, furthest)
    steps = _steps(ages, _most_steps(scenario, slopes, years_of_hazard))

    factors = {}
    for name, slope in slopes.items():
        by_year = np.exp(slope * ages - months.log_mean_factor(slope, logged_ages))
        factors[name] = {
            int(years[step[0]]): float(f"{min(by_year[step].mean(), _LARGEST_FACTOR):.4g}")
            for step in steps
        }
    return factors, (
        f"The logs show the ages from {youngest:.1f} to {oldest:.1f} years. The trend with age is "
        f"followed up to {furthest:.1f} years, and the rates are level before and after. The "
        "scenario's spread leaves out the doubt about the trend."
    )


def _most_steps(scenario: Scenario, slopes: Mapping[str, float], years_of_hazard: int) -> int:
    kept = [each for name, each in scenario.failure_modes().items() if name not in slopes]
    changes = set(scenario.farm.rate_factor_from_year).union(
        *(c.rate_factor_from_year for c in kept)
    )
    most = _MOST_YEARS_OF_HAZARD // years_of_hazard - len(changes - {1})
    if most < 2:
        raise InputError(
            "--trend: the scenario has too many years of weather, or of its own "
            "rate_factor_from_year, for a trend beside the rate draws. Give fewer, or use "
            "--method histogram."
        )
    return most


def _steps(ages_years: np.ndarray, most: int) -> list[np.ndarray]:
    """Runs of years that share a factor. The level years at either end are joined to no others."""
    runs = np.split(np.arange(len(ages_years)), np.flatnonzero(np.diff(ages_years)) + 1)
    if len(runs) <= most:
        return runs
    if most == 2:
        return [np.concatenate(runs[:-1]), runs[-1]]
    return [runs[0], *np.array_split(np.concatenate(runs[1:-1]), most - 2), runs[-1]]
