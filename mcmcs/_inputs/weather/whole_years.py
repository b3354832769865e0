"""Make complete years from hours with gaps. Every hour keeps its season."""

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, MONTH_NAMES, MONTH_OF_DAY, MONTH_START_DAY
from mcmcs._errors import InputError
from mcmcs._inputs.weather.hourly import HourlyWeather, gaps
from mcmcs._inputs.weather.needs import LABELS, Needs, series_of
from mcmcs._inputs.weather.series import as_weather_key
from mcmcs._inputs.weather.wording import year_ranges
from mcmcs._scenario.weather import MAX_WEATHER_YEARS, Weather
from mcmcs._words import counted, listed


def whole_years(
    hourly: HourlyWeather, spec: Weather, needs: Needs
) -> tuple[HourlyWeather, tuple[str, ...]]:
    """Keep the years with enough hours, join the rest into one if they suffice, and fill gaps.

    Gaps in a series count against a year only if that series is needed. Also gives a label for
    each year, which is the same in two files only if it is made of the same calendar years.
    """
    found, years = series_of(hourly), hourly.years
    needed = ["wind_m_per_s", *needs.by_series]
    known = ~np.any([np.isnan(found[name]) for name in needed], axis=0)
    sources, notes = _source_years(known, years, spec, listed(["wind", *needs.labels]))
    whole = {}
    for name, values in found.items():
        coverage = 1 - np.isnan(np.take_along_axis(values, sources, axis=0)).mean(axis=1)
        if name in needed or (coverage >= spec.least_coverage).all():
            whole[name], filled = _completed(values, sources, years, LABELS[name])
            notes += filled
        else:  # only the waves are read without being needed
            worst = int(coverage.argmin())
            notes.append(
                f"No waves: gaps leave only {coverage[worst]:.1%} of "
                f"{year_ranges(years[np.unique(sources[worst])])} with a wave height."
            )
    labels = tuple(year_ranges(years[np.unique(row)]) for row in sources)
    return HourlyWeather(years[np.unique(sources)], **whole, notes=(*hourly.notes, *notes)), labels


def _source_years(
    known: np.ndarray, years: np.ndarray, spec: Weather, what: str
) -> tuple[np.ndarray, list[str]]:
    """For each hour of each year that results, the row of `known` that it comes from."""
    coverage = known.mean(axis=1)
    kept = np.flatnonzero(coverage >= spec.least_coverage)
    parts = np.flatnonzero((coverage > 0) & (coverage < spec.least_coverage))
    sources, notes = [np.full(known.shape[1], row) for row in kept], []
    if len(kept) > MAX_WEATHER_YEARS:
        raise InputError(
            f"{spec.label} has {len(kept)} years, and the limit is {MAX_WEATHER_YEARS}. "
            f"Use a part, with {as_weather_key('first_year', 'YEAR')}."
        )
    if parts.size and known[parts].any(axis=0).mean() >= spec.least_coverage:
        parts = parts[np.argsort(-coverage[parts], kind="stable")]
        sources.append(parts[known[parts].argmax(axis=0)])
        notes.append(
            f"Joined {year_ranges(years[np.unique(sources[-1])])}, which have gaps or are part "
            "years, into one year, with each hour on its own date."
        )
    if not sources:
        raise _too_little(known, years, spec, what)
    left_out = np.setdiff1d(np.arange(len(years)), [row for s in sources for row in np.unique(s)])
    if left_out.size:
        notes.append(
            f"Left out {year_ranges(years[left_out])}: a part year, or gaps, with {what} for at "
            f"most {coverage[left_out].max():.1%} of the hours, where weather.least_coverage is "
            f"{spec.least_coverage:g}."
        )
    return np.array(sources), notes


def _too_little(known: np.ndarray, years: np.ndarray, spec: Weather, what: str) -> InputError:
    share = known.any(axis=0).mean()
    message = (
        f"{spec.label} has {what} for {share * DAYS_PER_YEAR:.0f} of the year's {DAYS_PER_YEAR} "
        "days, and a simulation needs a whole year."
    )
    present = np.flatnonzero(known)
    if present.size > 1 and (steps := np.diff(present)).max() > 1:
        row, hour = divmod(int(present[steps.argmax()]) + 1, known.shape[1])
        message += f" Its longest gap is {steps.max() - 1:,} h from {_date(years[row], hour)}."
    if share < 0.5:
        return InputError(f"{message} Use a longer series.")
    advice = as_weather_key("least_coverage", f"{np.floor(share * 100) / 100:g}")
    return InputError(f"{message} Use a fuller series, or copy from nearby days with {advice}.")


def _completed(
    values: np.ndarray, sources: np.ndarray, years: np.ndarray, name: str
) -> tuple[np.ndarray, list[str]]:
    result = np.take_along_axis(values, sources, axis=0)
    missing = np.isnan(result)
    if not missing.any():
        return result, []
    found = [(int(b - a), row, a) for row in range(len(result)) for a, b in gaps(result[row])]
    for row in np.flatnonzero(missing.any(axis=1)).tolist():
        _fill_from_same_season(
            result[row], values[np.argsort(abs(np.arange(len(values)) - sources[row, 0]))]
        )
    hours, worst, start = max(found)
    return result, [
        f"Filled {counted(int(missing.sum()), 'hour')} of {name} in "
        f"{counted(len(found), 'long gap')} by copying from the same season; the longest is "
        f"{hours:,} h from {_date(years[sources[worst, max(start - 1, 0)]], start)}."
    ]


def _fill_from_same_season(year: np.ndarray, other_years: np.ndarray) -> None:
    """Fill from the same dates of other years, and failing that from the days on either side."""
    for other in other_years:
        np.copyto(year, other, where=np.isnan(year))
    while len(remaining := gaps(year)):
        for start, end in remaining:
            # Each half comes from its own side, whole days away, to keep the time of day.
            hours = np.arange(start, end)
            shift = -(-(end - start) // (2 * HOURS_PER_DAY)) * HOURS_PER_DAY
            donors = np.where(hours < (start + end) / 2, hours - shift, hours + shift)
            year[start:end] = year[donors % len(year)]
        if np.array_equal(gaps(year), remaining):  # the same hours are missing on every day
            known = np.flatnonzero(~np.isnan(year))
            year[:] = np.interp(np.arange(len(year)), known, year[known])


def _date(year: int, hour: int) -> str:
    day = hour // HOURS_PER_DAY
    month = MONTH_OF_DAY[day]
    return f"{day - MONTH_START_DAY[month] + 1} {MONTH_NAMES[month]} {year}"
