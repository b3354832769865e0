"""Join the readings of several tables into one series of each quantity."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from mcmcs._errors import InputError
from mcmcs._inputs.tables.matching import AbsentError, UnknownColumnError
from mcmcs._inputs.tables.options import Setting
from mcmcs._inputs.weather.columns import TYPICAL_HUB_HEIGHT_M
from mcmcs._inputs.weather.needs import Needs
from mcmcs._inputs.weather.quantities import PERIOD, VISIBILITY, WAVES, WIND, Quantity
from mcmcs._inputs.weather.reading import Measured, Reading
from mcmcs._inputs.weather.rows import MOST_CONFLICTING_SHARE, typical_step_hours
from mcmcs._inputs.weather.sensors import without_stuck
from mcmcs._inputs.weather.series import WeatherSeries, setting_of
from mcmcs._inputs.weather.shear import factor_to_hub
from mcmcs._inputs.weather.wording import few_names
from mcmcs._scenario.weather import Weather
from mcmcs._words import counted

# Two exports of one record differ by no more than their rounding.
_SAME_WITHIN = 0.06
_MOST_FILES_WITH_OWN_NOTES = 3


def join(
    readings: Sequence[Reading], spec: Weather, hub_m: float | None, needs: Needs
) -> WeatherSeries:
    results = {each: [reading.found[each] for reading in readings] for each in readings[0].found}
    pieces = {q: [each for each in own if isinstance(each, Measured)] for q, own in results.items()}
    offsets = (each.utc_offset for own in pieces.values() for each in own)
    offset = next((each for each in offsets if each is not None), None)
    pieces = {q: [_at_utc_offset(each, offset) for each in own] for q, own in pieces.items()}
    with_both = {each.path for each in pieces[WIND]} & {each.path for each in pieces[WAVES]}
    joiner = _Joiner(spec, hub_m, with_both)
    pieces[WIND] = _with_components_paired(pieces[WIND], joiner.warnings, setting_of(spec))
    wind = joiner.join(pieces[WIND], WIND)
    no_wind = None if wind else _why_absent(results[WIND])
    try:
        wave, conflict = joiner.join(pieces[WAVES], WAVES), None
    except InputError as error:
        if not wind:
            raise
        wave, conflict = None, str(error)  # only a scenario that needs waves is refused for it
    no_waves = None if wave else conflict or _why_absent(results[WAVES])
    joined = {quantity: each for quantity, each in ((WIND, wind), (WAVES, wave)) if each}
    for quantity in (PERIOD, VISIBILITY):
        if key := needs.by_series.get(quantity.series):
            if not (found := joiner.join(pieces[quantity], quantity)):
                why = min(results[quantity], key=lambda each: isinstance(each, AbsentError))
                raise InputError(f"{key} needs the {quantity.noun}, but {why}")
            joined[quantity] = found
    warnings = joiner.warnings + [
        f"No {quantity.label} from {each.path.name}: {error}"
        for each in readings
        for quantity, error in each.found.items()
        if quantity in joined and quantity is not WIND
        if isinstance(error, InputError) and not isinstance(error, AbsentError)
    ]
    paths_by_warning = defaultdict(list)
    for each in readings:
        for warning in each.warnings:
            paths_by_warning[warning].append(each.path)
    warnings += [f"{few_names(paths)}: {warning}" for warning, paths in paths_by_warning.items()]
    height_m = wind.height_m if wind else None
    to_hub, height_notes = factor_to_hub(spec, height_m, hub_m if wind else None)
    frame = pd.concat({q.name: each.values for q, each in joined.items()}, axis=1, sort=True)
    columns = {quantity: each.column for quantity, each in joined.items()}
    if wind and wave and not _days(wind.values).isin(_days(wave.values)).any():
        warnings.append(
            f"The wind ({_period(wind.values)}) and the waves ({_period(wave.values)}) have no day "
            "in common. A run with wave limits needs both for the same year."
        )
    notes = [*_notes_by_file(readings, joiner.unused), *joiner.notes, *height_notes]
    notes += [f"No {name}: {why}" for name, why in (("wind", no_wind), ("waves", no_waves)) if why]
    return WeatherSeries(
        wind_m_per_s=frame[WIND.name] if wind else frame.iloc[:, 0] * np.nan,
        no_wind_reason=no_wind,
        wave_height_m=frame.get(WAVES.name),
        no_waves_reason=no_waves,
        height_m=height_m,
        to_hub_height=to_hub,
        utc_offset=offset,
        step_hours=typical_step_hours(next(iter(joined.values())).values.index),
        rows=sum(each.rows for each in readings),
        files=tuple(dict.fromkeys(str(each.path) for each in readings)),
        wind_column=columns.get(WIND),
        wave_column=columns.get(WAVES),
        wave_period_s=frame.get(PERIOD.name),
        period_column=columns.get(PERIOD),
        visibility_km=frame.get(VISIBILITY.name),
        visibility_column=columns.get(VISIBILITY),
        notes=tuple(notes),
        warnings=tuple(warnings),
        is_corrected=any(
            each.is_corrected and (each.path, quantity.name) not in joiner.unused
            for quantity in (WIND, WAVES)
            for each in pieces[quantity]
        ),
    )


class _Joiner:
    def __init__(self, spec: Weather, hub_m: float | None, with_both: set[Path]) -> None:
        self._spec, self._with_both, self._setting = spec, with_both, setting_of(spec)
        self._target_m = hub_m or TYPICAL_HUB_HEIGHT_M
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.unused: set[tuple[Path, str]] = set()

    def join(self, pieces: list[Measured], quantity: Quantity) -> Measured | None:
        """The best source, with others only for the days that it lacks."""
        if not pieces:
            return None
        by_rank = defaultdict(list)
        for piece in pieces:
            by_rank[self._rank(piece)].append(piece)
        best, *others = (by_rank[rank] for rank in sorted(by_rank))
        joined = _end_to_end(best, quantity, self._setting)
        for group in others:
            days = _days(joined.values)
            apart = [
                p for p in group if _days(p.values).isin(days).mean() <= MOST_CONFLICTING_SHARE
            ]
            if rivals := [piece for piece in group if piece not in apart]:
                self.unused |= {(piece.path, quantity.name) for piece in rivals}
                self.notes.append(
                    f"Not used: the {quantity.noun} in {few_names(p.path for p in rivals)}, since "
                    f"{few_names(p.path for p in best)} has those days. To choose, use "
                    f"{self._setting(f'{quantity.name}_column', 'NAME')}."
                )
            if apart and apart[0].is_second_best != joined.is_second_best:
                self.warnings.append(
                    f"{few_names(p.path for p in apart)} has no peak period, so "
                    f"{apart[0].column!r} stands for it there. To keep to one kind, use "
                    f"{self._setting('period_column', 'NAME')}."
                )
            if apart:
                more = _end_to_end(apart, quantity, self._setting).values
                more = more * self._height_factor(apart, joined.height_m)
                joined = replace(joined, values=joined.values.combine_first(more))
        values, warnings = without_stuck(joined.values, quantity)
        self.warnings += warnings
        if 0 < values.mean() < quantity.lowest_likely_mean and len(_days(values)) > 60:
            key = quantity.units.key
            self.warnings.append(
                f"The mean {quantity.noun} is only {values.mean():.2f} {quantity.si_unit}. Check "
                "the column" + (f" and its unit ({self._setting(key, 'UNIT')})." if key else ".")
            )
        return replace(joined, values=values)

    def _rank(self, piece: Measured) -> tuple[float, float, bool, bool]:
        """Nearest to the hub, or a peak period, first; then a file with this quantity alone."""
        height_m = piece.height_m or math.inf
        return (
            abs(height_m - self._target_m),
            -height_m,
            piece.is_second_best,
            piece.path in self._with_both,
        )

    def _height_factor(self, pieces: list[Measured], to_m: float | None) -> float:
        names, from_m = few_names(piece.path for piece in pieces), pieces[0].height_m
        if from_m == to_m:
            return 1.0
        if from_m is None:
            self.warnings.append(f"The wind in {names} has no height, and was taken at {to_m:g} m.")
            return 1.0
        factor = factor_to_hub(self._spec, from_m, to_m)[0]
        self.notes.append(f"Wind in {names} × {factor:.3f}, from {from_m:g} m to {to_m:g} m.")
        return factor


def _end_to_end(pieces: list[Measured], quantity: Quantity, setting: Setting) -> Measured:
    """Files may overlap, as long as they agree. Where they do, the earlier one is taken."""
    if len(pieces) == 1:
        return pieces[0]
    pieces = sorted(pieces, key=lambda piece: (piece.values.index[0], str(piece.path)))
    furthest = pieces[0]
    for piece in pieces[1:]:
        if piece.values.index[0] <= furthest.values.index[-1]:
            _check_agreement(furthest, piece, quantity, setting)
        furthest = max(furthest, piece, key=lambda each: each.values.index[-1])
    values = pd.concat([piece.values for piece in pieces]).groupby(level=0).first()
    return replace(pieces[0], values=values)


def _check_agreement(
    first: Measured, second: Measured, quantity: Quantity, setting: Setting
) -> None:
    # By the hour, since two sources need not stamp the same minute.
    a, b = (each.values.groupby(each.values.index.floor("h")).mean() for each in (first, second))
    apart = (a - b).dropna().abs()
    differing = int((apart > _SAME_WITHIN).sum())
    is_seam = len(apart) <= min(24, MOST_CONFLICTING_SHARE * min(a.count(), b.count()))
    if not is_seam and differing > MOST_CONFLICTING_SHARE * len(apart):
        raise InputError(
            f"{first.path} and {second.path} give a different {quantity.noun} for {differing:,} of "
            f"the same hours, from {apart.index[0]} on. Give the files of one site, or choose "
            f"with {setting(f'{quantity.name}_column', 'NAME')}."
        )


def _with_components_paired(
    winds: list[Measured], warnings: list[str], setting: Setting
) -> list[Measured]:
    """Make speeds of components that came in separate files."""
    speeds = [wind for wind in winds if wind.axis is None]
    halves = [wind for wind in winds if wind.axis]
    unpaired = []
    for height_m in dict.fromkeys(half.height_m for half in halves):
        us, vs = ([h for h in halves if (h.axis, h.height_m) == (axis, height_m)] for axis in "uv")
        if us and vs:
            u, v = _end_to_end(us, WIND, setting), _end_to_end(vs, WIND, setting)
            speed = np.hypot(*u.values.align(v.values))
            pair = replace(u, column=f"{u.column}+{v.column}", values=speed, axis=None)
            speeds.append(replace(pair, is_corrected=any(half.is_corrected for half in us + vs)))
        elif all((half.values.dropna() >= 0).all() for half in us + vs):
            speeds += us + vs  # U10 is also a symbol for the speed
        else:
            lone = (us + vs)[0]
            unpaired.append(
                f"{lone.path}: {lone.column!r} is one component of the wind. Add the file with "
                "the other."
            )
    if unpaired and not speeds:
        raise InputError(unpaired[0])
    warnings += unpaired
    return speeds


def _at_utc_offset(piece: Measured, offset: pd.Timedelta | None) -> Measured:
    if offset is None or piece.utc_offset in (None, offset):
        return piece
    if typical_step_hours(piece.values.index) >= 24:
        return piece  # a daily value belongs to its date
    return replace(piece, values=piece.values.shift(freq=offset - piece.utc_offset))


def _why_absent(found: list[Measured | InputError]) -> str:
    """Why no table gave the quantity. A column that was asked for by name has to exist."""
    errors = [each for each in found if isinstance(each, InputError)]
    error = min(errors, key=lambda each: isinstance(each, AbsentError))
    if all(isinstance(each, UnknownColumnError) for each in errors):
        raise error
    return str(error)


def _notes_by_file(readings: Sequence[Reading], unused: set[tuple[Path, str]]) -> list[str]:
    """Each note once, with the files that it is about unless it is about all."""
    paths = defaultdict(list)
    for each in readings:
        used = [
            note
            for quantity, part in each.found.items()
            if isinstance(part, Measured) and (each.path, quantity.name) not in unused
            for note in part.notes
        ]
        for note in dict.fromkeys([*each.notes[:1], *used, *each.notes[1:]]):
            paths[note].append(each.path)
    total = len({each.path for each in readings})
    notes, alike = [], defaultdict(list)
    for note, about in paths.items():
        kind = "".join(letter for letter in note if letter.isalpha())
        alike[kind if note.startswith(("Left out", "Averaged")) else note].append((note, about))
    for group in alike.values():
        for note, about in group[:_MOST_FILES_WITH_OWN_NOTES]:
            notes.append(note if len(set(about)) == total else f"{few_names(about)}: {note}")
        if more := sum(len(about) for _, about in group[_MOST_FILES_WITH_OWN_NOTES:]):
            notes[-1] += f" Likewise in {counted(more, 'more file')}."
    return notes


def _days(values: pd.Series) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(pd.unique(values.dropna().index.to_numpy("datetime64[D]")))


def _period(values: pd.Series) -> str:
    return f"{values.index[0]:%Y-%m-%d} to {values.index[-1]:%Y-%m-%d}"
