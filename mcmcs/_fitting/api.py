"""`mcmcs.fit`."""

import math
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from mcmcs._errors import InputError
from mcmcs._fitting.calibration.scenario import calibrated_scenario, load_base, main_site
from mcmcs._fitting.estimation.rates import check_method, estimate_rates
from mcmcs._fitting.files.sources import Files
from mcmcs._fitting.records import Records, read_records
from mcmcs._fitting.remarks import Remarks
from mcmcs._fitting.result import FitResult
from mcmcs._fitting.settings import split_overrides
from mcmcs._scenario.loading import ScenarioSource

_MOST_SHORT_SHARE = 0.5
_SHORT_HOURS = 1
# Pearson's statistic, over its degrees of freedom, at which intervals are half their due width.
_MOST_DISPERSION = 4


def fit(
    events: Files,
    wind: Files | None = None,
    *,
    reference_wind: Files | None = None,
    component_map: str | PathLike[str] | None = None,
    min_downtime_hours: float = 0,
    method: str = "bayes",
    base: ScenarioSource | None = None,
    overrides: Mapping[str, Any] | None = None,
    seed: int = 0,
) -> FitResult:
    """Fit failure rates and downtimes to an operator's records, as a scenario that runs.

    Args:
        events: Fault or status logs: files, folders or patterns, or a mapping from site to those.
        wind: SCADA or mast files, given likewise. Without them, the rates are constant.
        reference_wind: A correlated mast, to fill the gaps in `wind`.
        component_map: A table that gives codes or messages their kind and component.
        min_downtime_hours: Shorter outages are not failures.
        method: `bayes` (needs the extra `fit`), `histogram` or `kernel`.
        base: A scenario to take the turbine, prices, part costs and spares from.
        overrides: Values by dotted key. Keys under `events`, `wind`, `reference_wind` and `map`
            say how to read the files; the others change the scenario.
        seed: Of the sampler and of the comparison's simulation.

    Raises:
        InputError: With a message that names the file, row or key at fault.
    """
    check_method(method)
    if not 0 <= min_downtime_hours < math.inf:
        raise InputError(f"The least downtime is {min_downtime_hours} h; it should be 0 or more.")
    if not 0 <= seed < 2**32:
        raise InputError(f"The seed is {seed}; it should be from 0 to {2**32 - 1}.")
    if reference_wind and not wind:
        raise InputError("A reference only fills gaps in the wind. Give --wind too, or instead.")
    settings, changes = split_overrides(overrides or {})
    assumed, remarks = load_base(base, changes), Remarks()
    records = read_records(
        events,
        wind,
        reference_wind,
        Path(component_map) if component_map else None,
        min_downtime_hours,
        assumed.turbine.hub_height_m,
        settings,
        remarks,
    )
    if records.is_sheared and base is None and "turbine.hub_height_m" not in changes:
        remarks.warn(
            "The mast's wind is corrected to an assumed hub height of 80 m. Give yours with "
            "--set turbine.hub_height_m=METRES."
        )
    _remark_on(records, remarks)
    has_wind = bool(records.hourly_wind_by_site)
    estimates = estimate_rates(records.counts, has_wind, method, seed, remarks)
    scenario, weather = calibrated_scenario(
        records, estimates, assumed, base is not None, changes, remarks
    )
    choices = {"method": method, "min_downtime_hours": min_downtime_hours, "seed": seed}
    return FitResult(scenario, weather, records, estimates, remarks, choices)


def _remark_on(records: Records, remarks: Remarks) -> None:
    if not records.hourly_wind_by_site:
        remarks.note("No wind was given, so the rates are constant.")
    if records.turbines["site"].nunique() > 1:
        site = main_site(records)["site"].iloc[0]
        remarks.note(f"The sites are pooled by running time. The scenario is of {site!r}.")
    short = (records.failures["downtime_hours"] < _SHORT_HOURS).mean()
    if short > _MOST_SHORT_SHARE:
        remarks.note(
            f"{short:.0%} of the failures last under {_SHORT_HOURS} h and may be automatic resets. "
            f"--min-downtime {_SHORT_HOURS} leaves them out."
        )
    turbines = records.turbines[records.turbines["running_years"] > 0]
    expected = turbines["running_years"] * len(records.failures) / records.counts.years
    dispersion = ((turbines["failures"] - expected) ** 2 / expected)[expected >= 5]
    if len(dispersion) > 2 and dispersion.sum() / (len(dispersion) - 1) > _MOST_DISPERSION:
        remarks.warn(
            "The turbines' counts of failures differ far more than chance allows. The model gives "
            "all one rate, so its intervals are too narrow."
        )
