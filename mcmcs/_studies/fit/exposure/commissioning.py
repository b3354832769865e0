"""When each turbine was new. What its log holds before that is not part of its life."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from mcmcs._errors import InputError
from mcmcs._inputs.logs.intervals import STRIDE, YEAR, Intervals, seconds
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.logs.settings import OTHERS
from mcmcs._inputs.logs.turbines import Fleet
from mcmcs._inputs.tables import fold
from mcmcs._scenario.plant import MAX_YEARS
from mcmcs._words import listed

_KEY = "events.commissioned"


def commissioning_times(given: Mapping[str, date], fleet: Fleet) -> np.ndarray:
    """[turbines] plain times. A turbine's own date goes before its site's, and that before all."""
    times = np.full(len(fleet), seconds(given[OTHERS]) if OTHERS in given else -1)
    sites = {fold(site): site for site in fleet.site_names if site}
    for name in sorted(given.keys() - {OTHERS}, key=lambda name: (fold(name) not in sites, name)):
        turbines = fleet.at(sites[fold(name)]) if fold(name) in sites else _turbine(name, fleet)
        times[turbines] = seconds(given[name])
    if missing := [fleet.names[turbine] for turbine in np.flatnonzero(times < 0)]:
        raise InputError(
            f"{_KEY}: has no date for {listed(missing)}. Add theirs, or give one for all the rest "
            f"with --set {_KEY}.{OTHERS}=DATE."
        )
    return times


def _turbine(name: str, fleet: Fleet) -> list[int]:
    site, _, own = name.partition("/")
    found = fleet.find(fleet.site_names, name, "")
    if own and not found:
        found = fleet.find(fleet.sites_matching(site), own, site)
    if not found:
        raise InputError(
            f"{_KEY}: the logs have no turbine or site '{name}'; they have {listed(fleet.names)}."
        )
    if len(found) > 1:
        raise InputError(f"{_KEY}: several sites have a turbine '{name}'. Write it as SITE/{name}.")
    return found


def since_commissioning(logged: Intervals, times: np.ndarray, remarks: Remarks) -> Intervals:
    origins = np.arange(len(times)) * STRIDE
    kept = logged - Intervals.of(origins, origins + times)
    if not len(logged):
        return logged
    if not len(kept):
        raise InputError(
            f"{_KEY}: is after the logs, which end on {logged.span().dates[1]}. Give the day on "
            "which the turbines first ran."
        )
    if kept.span().ends[0] - times.min() >= (MAX_YEARS - 1) * YEAR:
        raise InputError(f"{_KEY}: makes a turbine about {MAX_YEARS} years old or more. Check it.")
    if cut_years := logged.years - kept.years:
        remarks.note(
            f"{cut_years:.2f} turbine-years of the logs are before commissioning. That time and "
            "its failures are left out."
        )
    return kept
