"""The charts. Users' names go in the titles, which are HTML and can wrap."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from mcmcs._calendar import DAYS_PER_YEAR, MONTH_NAMES
from mcmcs._present.blocks import Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAIN, PALE, ACCENT, INK, MUTED, RULE = (
    *("#1f6489", "#b9d3e2", "#b85c1c"),
    *("#1c2730", "#5a6873", "#e1e6ea"),
)
SERIES = (MAIN, ACCENT, "#3f8a5c", "#7d5ba6", MUTED, "#b3435f")

_MOST_STOCK_CHANGES = 80


def histogram(title: str, values: pd.Series, unit: str) -> Chart | None:
    if not values.max() - values.min() > 1e-9 * values.abs().max():
        return None
    counts, edges = np.histogram(values, bins=int(np.clip(len(values) ** 0.5, 5, 40)))
    shares, (low, high) = 100 * counts / len(values), np.percentile(values, (10, 90))

    def draw(axes: "Axes") -> None:
        axes.stairs(shares, edges, fill=True, color=PALE)
        within = np.clip(edges, low, high)
        axes.stairs(shares, within, fill=True, color=MAIN, label="Middle 80%")
        axes.axvline(values.mean(), color=ACCENT, label="Mean")

    return Chart(title, draw, unit, "% of lifetimes")


def by_month(title: str, series: Mapping[str, pd.Series], unit: str, bars: bool = False) -> Chart:

    def draw(axes: "Axes") -> None:
        for colour, (label, values) in zip(SERIES, series.items(), strict=False):
            if bars:
                axes.bar(range(12), values, 0.7, color=colour)
            else:
                axes.plot(range(12), values, "o-", markersize=3.5, color=colour, label=label)
        axes.set_xticks(range(12), MONTH_NAMES, fontsize=8.5)

    return Chart(title, draw, "", unit)


def by_year(
    title: str, means: pd.Series, low: pd.Series, high: pd.Series, unit: str, band: str
) -> Chart:

    def draw(axes: "Axes") -> None:
        axes.plot(means.index, means, color=MAIN, label="Mean")
        axes.fill_between(means.index, low, high, color=PALE, linewidth=0, label=band)
        axes.locator_params("x", nbins=6, integer=True)
        axes.margins(y=0.1)

    return Chart(title, draw, "Year of operation", unit)


def fan(title: str, months: pd.DataFrame, name: str, unit: str) -> Chart | None:
    if len(months) == 1:
        return None
    at, ticks = range(len(months)), range(0, len(months), math.ceil(len(months) / 4))

    def draw(axes: "Axes") -> None:
        band = (months[f"{name}_p10"], months[f"{name}_p90"])
        axes.fill_between(at, *band, color=PALE, linewidth=0, label="P10 to P90")
        axes.plot(at, months[f"{name}_p50"], color=MAIN, label="P50")
        axes.plot(at, months[name], "--", color=ACCENT, label="Mean")
        axes.set_xticks(ticks, months.index[ticks], fontsize=8.5)

    return Chart(title, draw, "", unit)


def stock(title: str, days: pd.DataFrame) -> Chart:
    """As many whole years as stay legible."""
    levels = days[["stock", "max_stock", "reorder_at"]]
    changes = days["day"][levels.diff().ne(0).any(axis=1)]
    years = all_years = math.ceil(len(days) / DAYS_PER_YEAR)
    if len(changes) > _MOST_STOCK_CHANGES:
        years = max(int(changes.iloc[_MOST_STOCK_CHANGES]) // DAYS_PER_YEAR, 1)
    end = min(years * DAYS_PER_YEAR, len(days))
    shown = days[days["day"].isin([*changes[changes < end], end - 1])]
    per_year, unit = (12, "Months") if years == 1 else (1, "Years")
    at = shown["day"] / DAYS_PER_YEAR * per_year
    first = "The first" if years == 1 else f"The first {years}"
    note = f"{first} of {all_years} years." if years < all_years else ""

    def draw(axes: "Axes") -> None:
        axes.fill_between(at, shown["stock"], step="post", color=PALE, alpha=0.6, linewidth=0)
        axes.step(at, shown["stock"], where="post", color=MAIN, linewidth=1, label="Stock")
        for column, colour, label in (("max_stock", INK, "S"), ("reorder_at", ACCENT, "s")):
            axes.step(at, shown[column], "--", where="post", color=colour, lw=1, label=label)
        axes.locator_params("y", nbins=4, integer=True, min_n_ticks=1)
        axes.locator_params("x", nbins=6, integer=True)
        axes.set_xlim(0, end / DAYS_PER_YEAR * per_year)

    return Chart(title, draw, f"{unit} from the start", "Parts", note, height_inches=2.1)


def rate_curve(title: str, curve: pd.DataFrame, bins: pd.DataFrame, note: str) -> Chart:
    wind = curve["wind_m_per_s"]
    bins = bins.dropna(subset="rate_per_year")
    middles = (bins["wind_from_m_per_s"] + bins["wind_to_m_per_s"]) / 2
    if (highest := curve[wind >= bins["wind_from_m_per_s"].max()])["running_years"].any():
        # The last bin has no upper edge, so its dot goes where its days are.
        middles = middles.fillna(np.average(highest[wind.name], weights=highest["running_years"]))

    def draw(axes: "Axes") -> None:
        axes.plot(wind, curve["rate_per_year"], color=MAIN, label="Fit")
        if curve["rate_p05"].notna().any():
            band = curve["rate_p05"], curve["rate_p95"]
            axes.fill_between(wind, *band, color=PALE, linewidth=0, label="90% band")
        axes.plot(middles, bins["rate_per_year"], "o", markersize=3.5, color=INK, label="Observed")
        # A bin with few days has an interval that would flatten everything else.
        top = 1.25 * axes.get_ylim()[1]
        axes.vlines(middles, bins["rate_p05"], bins["rate_p95"], color=MUTED, linewidth=0.8)
        axes.set_ylim(0, top)

    return Chart(
        title, draw, "Daily mean wind speed, m/s", "Failures a year", note, height_inches=2.4
    )


def observed_years(
    title: str,
    years: pd.Series,
    observed: pd.Series,
    fitted: pd.Series,
    unit: str,
    interval: tuple[pd.Series, pd.Series] | None = None,
) -> Chart:

    def draw(axes: "Axes") -> None:
        if interval:
            low, high = interval
            axes.bar(years, high - low, 0.5, low, color=PALE, label="90% interval")
        label = "Predicted" if interval else "Fit"
        axes.hlines(fitted, years - 0.25, years + 0.25, color=MAIN, label=label)
        axes.plot(years, observed, "o", markersize=5, color=INK, label="Observed")
        axes.locator_params("x", nbins=6, integer=True, min_n_ticks=1)
        axes.ticklabel_format(useOffset=False)
        axes.use_sticky_edges = False
        axes.margins(0.1)

    return Chart(title, draw, "", unit)


def along_axis(
    title: str, means: pd.Series, name: str, unit: str, given: float, behind: Sequence[Any]
) -> Chart:
    """Numbers are placed to scale, and other values evenly. `behind` are marked apart."""
    is_numeric = pd.api.types.is_any_real_numeric_dtype(means.index)
    at = means.index.to_numpy() if is_numeric else np.arange(len(means))

    def draw(axes: "Axes") -> None:
        axes.axhline(given, color=MUTED, linewidth=0.8, linestyle="--")
        line = pd.Series(means.to_numpy(), at).sort_index()
        axes.plot(line, "o-" if is_numeric else "o", markersize=5, color=MAIN)
        if not is_numeric:
            ticks = range(0, len(means), math.ceil(len(means) / 6))
            labels = [_cut(str(means.index[tick]), 48 // len(ticks)) for tick in ticks]
            axes.set_xticks(ticks, labels)
            axes.set_xlim(-0.5, len(means) - 0.5)
        elif (at % 1 == 0).all():
            axes.locator_params("x", nbins=6, integer=True)
        if (is_behind := means.index.isin(behind)).any():
            marked = at[is_behind], means.to_numpy()[is_behind]
            axes.plot(*marked, "o", markersize=5.5, color=ACCENT, label="Falls behind")
        axes.margins(y=0.12)

    return Chart(title, draw, _cut(name, 45), unit)


def search(title: str, history: pd.DataFrame, values: pd.Series, unit: str) -> Chart:
    thousands, polished = history["lifetimes"] / 1000, history["stage"] == "polish"

    def draw(axes: "Axes") -> None:
        axes.plot(thousands, values, "o-", markersize=3, color=MAIN, label="Course")
        if polished.any():
            at = thousands[polished], values[polished]
            axes.plot(*at, "o", markersize=4, color=ACCENT, label="Single steps")

    return Chart(title, draw, "Thousands of lifetimes simulated", unit)


def frontier(title: str, points: pd.DataFrame, across: pd.Series, unit: str) -> Chart:
    available, cheapest = 100 * points["availability_time"], points["is_cheapest"]

    def draw(axes: "Axes") -> None:
        axes.plot(across, available, "o-", markersize=3.5, color=MAIN)
        axes.plot(across[cheapest], available[cheapest], "o", color=ACCENT, label="Least cost")
        for number in points.index[:: 1 if len(points) < 8 else 2]:
            at = (across[number], available[number])
            label = axes.annotate(str(number), at, (4, -9), "data", "offset points")
            label.set(color=MUTED, fontsize=8)
        axes.margins(0.08)

    return Chart(title, draw, unit, "Availability, % of the time")


def _cut(text: str, length: int) -> str:
    """Text in a drawing cannot wrap."""
    return text if len(text) <= length else f"…{text[1 - length :]}"
