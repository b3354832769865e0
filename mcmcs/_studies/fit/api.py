"""`mcmcs.fit`."""

import atexit
import math
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from mcmcs._errors import InputError
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.logs.settings import LogSettings, split_overrides
from mcmcs._inputs.logs.sources import Files
from mcmcs._inputs.scenarios.loading import ScenarioSource
from mcmcs._results.base import Location
from mcmcs._results.calling import Progress, showing, warns
from mcmcs._results.folder import check_out
from mcmcs._studies.fit.calibration.base import load_base
from mcmcs._studies.fit.calibration.scenario import Calibration
from mcmcs._studies.fit.estimation.ageing import estimate_ageing
from mcmcs._studies.fit.estimation.odd_years import remark_on_years
from mcmcs._studies.fit.estimation.rates import check_method, estimate_rates
from mcmcs._studies.fit.hold_out import predict_later_years, years_to_predict
from mcmcs._studies.fit.records import Records, read_records
from mcmcs._studies.fit.result import FILES, FitResult
from mcmcs._studies.fit.summary import summarise

_STEPS = 3  # reading, estimating, and building the scenario
_MOST_SHORT_SHARE = 0.5
_SHORT_HOURS = 1
# Pearson's statistic, over its degrees of freedom, at which intervals are half their due width.
_MOST_DISPERSION = 4


@warns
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
    hold_out: bool = False,
    trend: bool = False,
    lives: str | Sequence[str] = (),
    start: bool = False,
    out: Location | None = None,
    overwrite: bool = False,
    progress: Progress | bool | None = None,
) -> FitResult:
    """Fit failure rates and downtimes to an operator's records, as a scenario that runs.

    Args:
        events: Fault or status logs: files, folders or patterns, or a mapping from site to those.
        wind: SCADA or mast files, given likewise. Without them, the rates are constant.
        reference_wind: A correlated mast, to fill the gaps in `wind`.
        component_map: A table that gives codes or messages their kind and component.
        min_downtime_hours: Shorter outages are not failures.
        method: `bayes`, `histogram` or `kernel`. Only `bayes` carries its doubt into the scenario.
        base: A scenario to keep, but for what the logs can tell.
        overrides: Values by dotted key. Keys under `events`, `wind`, `reference_wind` and `map`
            say how to read the files; the others change the scenario.
        seed: Of the sampler and of the comparison's simulation.
        hold_out: Also predict each later year of the logs from a fit to the years before it.
        trend: Write the trend with age, which is always tested, as `rate_factor_from_year`. It
            needs the override `events.commissioned`.
        lives: Logged components to give a Weibull `life` in place of a rate. They need it too.
        start: Write `start` for the day after the log, with its open stops and any lives' ages.
        out: A folder to save the result in.
        overwrite: Replace another result in that folder.
        progress: True to show it, or a function of the steps done and planned.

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
    check_out(out, overwrite, FILES)
    settings, changes = split_overrides(overrides or {})
    life_names = [lives] if isinstance(lives, str) else list(lives)
    _check_requests(settings.events, changes, trend, life_names, start)
    assumed, remarks = load_base(base, changes), Remarks()
    with showing(progress, "Fitting") as advance:
        advance(0, _STEPS)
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
        steps = _STEPS + (len(years_to_predict(records)) if hold_out else 0)
        advance(1, steps)
        if records.is_sheared and base is None and "turbine.hub_height_m" not in changes:
            remarks.warn(
                "The mast's wind is corrected to an assumed hub height of 80 m. Give yours with "
                "--set turbine.hub_height_m=METRES."
            )
        _remark_on(records, method, remarks)
        ageing = estimate_ageing(
            records.timeline,
            records.counts,
            remarks,
            has_wind=bool(records.hourly_wind_by_site),
            writes_trend=trend,
            life_names=life_names,
            is_original=not settings.events.replaced_before_log,
        )
        estimate = partial(
            estimate_rates,
            has_wind=bool(records.hourly_wind_by_site),
            method=method,
            yearly_rate_cv=settings.events.yearly_rate_cv,
            seed=seed,
            remarks=remarks,
        )
        estimates = estimate(
            records.counts, records.failures, factor_by_period=ageing.factor_by_period
        )
        years = records.years.assign(expected_failures=estimates.expected_by_period)
        years = years.fillna({"expected_failures": 0})
        with_rate = [name for name in records.counts.components if name not in ageing.lives]
        remark_on_years(years, partial(ageing.months.trend, with_rate), trend, seed, remarks)
        advance(2, steps)
        predicted = None
        if hold_out:
            if trend or life_names:
                remarks.note("The held-out years are predicted without any trend or life.")
            predicted = predict_later_years(
                records, estimate, seed, lambda k: advance(2 + k, steps)
            )
        fitted = Calibration(
            records=records,
            estimates=estimates,
            ageing=ageing,
            writes_start=start,
            base=assumed,
            has_base=base is not None,
            overrides=changes,
            given_downtime_hours=settings.events.downtime_hours,
            min_downtime_hours=min_downtime_hours,
            seed=seed,
            folder=_folder_for_this_process(),
            remarks=remarks,
        )
        choices = {"method": method, "min_downtime_hours": min_downtime_hours, "seed": seed}
        result = summarise(fitted, years.reset_index(drop=True), predicted, choices)
        if out is not None:
            result.save(out, overwrite=overwrite)
        advance(steps, steps)
    return result


def _check_requests(
    events: LogSettings, changes: Mapping[str, Any], trend: bool, lives: Sequence[str], start: bool
) -> None:
    if (trend or lives) and not events.commissioned:
        raise InputError(
            f"{'--trend' if trend else '--life'} needs the turbines' age. Give the day on which "
            "they were new with --set events.commissioned=DATE."
        )
    if start and changes.keys() & {"start", "start.date"}:
        raise InputError(
            "--start takes its date from the end of the logs. For an earlier one, use --set "
            "events.last_day=DATE in place of start.date."
        )


def _folder_for_this_process() -> Path:
    """For a scenario's draws and weather, which it must be able to read until it is saved."""
    folder = Path(tempfile.mkdtemp(prefix="mcmcs-fit-")).resolve()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _remark_on(records: Records, method: str, remarks: Remarks) -> None:
    if not records.hourly_wind_by_site:
        remarks.note("No wind was given, so the rates are constant.")
    if records.turbines["site"].nunique() > 1:
        site = records.main_site_name
        remarks.note(f"The sites are pooled by running time. The scenario is of {site!r}.")
    if method != "bayes":
        remarks.note(
            f"With the method {method}, rates and downtimes are certain and the same in every "
            "year, so the scenario's spread is too narrow. The method bayes carries the doubt."
        )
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
