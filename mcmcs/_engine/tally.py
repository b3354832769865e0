"""What is kept of a range of lifetimes: a row for each, and the moments of the breakdowns."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from mcmcs_kernels.lifetime import Outcome

from mcmcs._engine import measures
from mcmcs._engine.measures import Columns
from mcmcs._engine.model import Model

LIFETIMES_WITH_SERIES = 8192
"""The percentiles of years, months and open jobs come from so many lifetimes, to bound memory."""
KEPT_BY_YEAR = ("availability_time", "cost", "energy_mwh")
KEPT_BY_MONTH = ("cash", "running_cash")
END_DAYS = "end_days"
_BREAKDOWNS = {
    "by_component": measures.by_account,
    "by_part": measures.by_part,
    "by_month": measures.by_month,
    "by_year": measures.by_year,
    "by_year_and_component": measures.by_year_and_account,
    "by_year_and_craft": measures.by_year_and_craft,
    "budget": measures.budget,
    "by_farm": measures.by_farm,
}


class Tally(NamedTuple):
    rows: Columns
    """Each metric by lifetime, and the `lifetime` numbers."""
    moments: Columns
    """By "table.column": [mean or sum of squared deviations, row of the table]."""
    series: Columns = {}  # noqa: RUF012
    """Each is [lifetime, year, month or open job], for those below `LIFETIMES_WITH_SERIES`."""

    @property
    def lifetimes(self) -> int:
        return len(self.rows["lifetime"])

    @property
    def breakdowns(self) -> Columns:
        """The means alone."""
        return {name: moments[0] for name, moments in self.moments.items()}


def tally_batch(model: Model, outcome: Outcome, lifetimes: np.ndarray) -> Tally:
    return tally_spans(model, outcome, lifetimes, [0, len(lifetimes)])[0]


def tally_spans(
    model: Model, outcome: Outcome, lifetimes: np.ndarray, cuts: Sequence[int]
) -> list[Tally]:
    """A tally for the rows between each cut and the next. Lifetimes' numbers are in order.

    The sums are made for all the spans at once, since a card's batch has many.
    """
    tables = {table: measure(model, outcome) for table, measure in _BREAKDOWNS.items()}
    moments = {
        f"{table}.{column}": _moments_by_span(values, cuts)
        for table, columns in tables.items()
        for column, values in columns.items()
    }
    # Copies, since a view would keep the whole outcome alive.
    metrics = measures.lifetime_metrics(model, outcome)
    rows = {"lifetime": lifetimes} | {name: np.array(values) for name, values in metrics.items()}
    kept = int(lifetimes.searchsorted(LIFETIMES_WITH_SERIES))
    whole = {name: tables["by_year"][name] for name in KEPT_BY_YEAR}
    whole |= {name: tables["budget"][name] for name in KEPT_BY_MONTH if tables["budget"]}
    if (days := measures.end_days(model, outcome)) is not None:
        whole[END_DAYS] = days
    series = {name: np.array(values[:kept]) for name, values in whole.items()}
    return [
        Tally(
            {name: values[first:stop] for name, values in rows.items()},
            {name: values[span] for name, values in moments.items()},
            {name: values[first:stop] for name, values in series.items()},
        )
        for span, (first, stop) in enumerate(pairwise(cuts))
    ]


def _moments_by_span(values: np.ndarray, cuts: Sequence[int]) -> np.ndarray:
    """[span, mean or squares, row]. Neighbouring spans of one length are summed as one array."""
    moments, span = np.empty((len(cuts) - 1, 2, *values.shape[1:])), 0
    for length, alike in groupby(stop - first for first, stop in pairwise(cuts)):
        end = span + len(list(alike))
        block = values[cuts[span] : cuts[end]].reshape(end - span, length, *values.shape[1:])
        moments[span:end, 0] = mean = block.sum(axis=1) / length
        moments[span:end, 1] = ((block - mean[:, None]) ** 2).sum(axis=1)
        span = end
    return moments


def merge(tallies: Iterable[Tally], lifetimes: int | None = None) -> Tally:
    """Join tallies in order, with the pairwise update of Chan, Golub and LeVeque (1979).

    If `lifetimes` gives their total, the tallies are read one at a time, which saves memory.
    """
    if lifetimes is None:
        tallies = list(tallies)
        lifetimes = sum(tally.lifetimes for tally in tallies)
    rows: Columns = {}
    series: dict[str, list[np.ndarray]] = {}
    moments: Columns = {}
    count = 0
    for tally in tallies:
        if tally.lifetimes == lifetimes:
            return tally
        for name, values in tally.rows.items():
            if name not in rows:
                rows[name] = np.empty(lifetimes, values.dtype)
            rows[name][count : count + tally.lifetimes] = values
        for name, values in tally.series.items():
            series.setdefault(name, []).append(values)
        share = tally.lifetimes / (count + tally.lifetimes)
        for name, (mean, squares) in tally.moments.items():
            old_mean, old_squares = moments.get(name, (mean, 0))
            step = mean - old_mean
            squares = old_squares + squares + step**2 * count * share
            moments[name] = np.array([old_mean + step * share, squares])
        count += tally.lifetimes
    assert count == lifetimes
    return Tally(rows, moments, {name: np.concatenate(pieces) for name, pieces in series.items()})
