"""A component's history in each turbine, as spells from one known renewal to the next."""

from typing import NamedTuple

import numpy as np

from mcmcs._inputs.logs.intervals import DAY, STRIDE, Intervals
from mcmcs._studies.fit.exposure.timeline import Timeline

# Of the mean time between failures. A shorter gap in the log is taken to hide no replacement.
_SHORT_GAP_SHARE = 0.05


class Spells(NamedTuple):
    """Spells of one pattern. Times are days since the renewal, or since commissioning.

    A spell is seen in stretches. Between two, the unit may have been replaced any number of times.
    """

    turbine: np.ndarray
    fails: np.ndarray
    """[spells]: it ends in a failure, and not with the log."""
    starts_days: np.ndarray
    ends_days: np.ndarray
    running_share: np.ndarray
    """[spells, stretches]. A unit ages all the time, but fails only while its turbine runs."""
    hides_first: bool
    """The same may have happened before the first stretch."""


class History(NamedTuple):
    spells: list[Spells]
    short_gap_share: float
    """Of the time in the stretches, the share that was not in fact observed."""


def history_of(timeline: Timeline, is_own: np.ndarray, is_original: bool) -> History:
    """`is_own` picks the component's failures. `is_original`: none was replaced before the log."""
    assert timeline.commissioned_at is not None
    fleet, observed, running = timeline.fleet, timeline.observed, timeline.running
    failed_at, repaired_at = timeline.failed_at[is_own], timeline.repaired_at[is_own]
    short = round(max(_SHORT_GAP_SHARE * running.lengths.sum() / len(failed_at), DAY))
    # The extra second keeps a failure within its stretch, should the log stop at that moment.
    seen = Intervals.union(observed, Intervals.of(failed_at, failed_at + 1))
    seen = Intervals.of(seen.starts, seen.ends + short)
    seen = Intervals(seen.starts, seen.ends - short)
    log_ends = {site: timeline.day_after_log(site) for site in fleet.site_names}

    patterns: dict[tuple[int, bool], list[tuple[int, bool, np.ndarray]]] = {}
    for turbine in np.unique(seen.starts // STRIDE):
        origin, own = turbine * STRIDE, failed_at // STRIDE == turbine
        log_end = origin + log_ends[fleet.sites[turbine]]
        births = np.r_[origin + timeline.commissioned_at[turbine], repaired_at[own]]
        stretches = seen[seen.starts // STRIDE == turbine]
        for number, (birth, end) in enumerate(zip(births, [*failed_at[own], log_end], strict=True)):
            times = _stretches_within(stretches, min(birth, end), end)
            if not (number == 0 and is_original) and times[0, 0] - birth < short:
                times[0, 0] = min(birth, end)
            hides_first = times[0, 0] > birth and not (number == 0 and is_original)
            share = running.time_within(*times) / np.maximum(times[1] - times[0], 1)
            rows = np.vstack([np.maximum(times - birth, 0) / DAY, share])
            fails = number < len(births) - 1
            patterns.setdefault((len(share), hides_first), []).append((turbine, fails, rows))

    spells = []
    for (_, hides_first), members in patterns.items():
        turbines, failing, stacked = map(np.array, zip(*members, strict=True))
        starts, ends, shares = stacked.swapaxes(0, 1)
        spells.append(Spells(turbines, failing, starts, ends, shares, hides_first))
    return History(spells, 1 - observed.years / seen.years)


def _stretches_within(seen: Intervals, birth: int, end: int) -> np.ndarray:
    """[start or end, stretch]. The last reaches `end`, if need be with no length."""
    times = np.clip([seen.starts, seen.ends], birth, end)
    times = times[:, times[1] > times[0]]
    is_seen_to_end = times.size and times[1, -1] == end
    return times if is_seen_to_end else np.c_[times, [end, end]]
