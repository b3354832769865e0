"""Decisions that change the working hours or the calendar, and so need a model for each value."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY
from mcmcs._errors import InputError
from mcmcs._scenario.logistics import PAID_HOURS_PER_DAY
from mcmcs._studies.optimise.choosing import Bounds
from mcmcs._system import System, Transport

SHIFT_HOURS = "crews.shift_hours"
BOOKED_DAY = ".first_day"
_SHIFTS = (8, 10, 12, 14, 16, 20, 24)
_DAYS_OF_MONTH = (1, 11, 21)
_MOST_DATES = 6


class Arrangement(NamedTuple):
    name: str
    """The scenario's key."""
    options: Mapping[str, tuple[Any, ...]]
    """The values to try, by key: its own, or the month and the day of each of its dates."""
    is_usual: bool
    """It is tuned without being named in full."""

    @property
    def is_calendar(self) -> bool:
        return self.name.endswith((".start_dates", BOOKED_DAY))


def value_of(system: System, key: str) -> Any:
    """Of one of the keys of `Arrangement.options`."""
    if key == SHIFT_HOURS:
        return system.pool.shift.hours
    if key.endswith(".round_the_clock"):
        return system.transports[key.removesuffix(".round_the_clock")].shift.hours == HOURS_PER_DAY
    if key.endswith(BOOKED_DAY) and (start := system.scenario.start):
        return start.charters[int(key.split(".")[2])].first_day
    vessel, _, rest = key.rpartition(".charter.start_dates.")
    charter, (number, part) = system.transports[vessel].charter, rest.split(".")
    assert charter is not None
    return getattr(charter.start_dates[int(number)], part)


def split_off(
    system: System, requests: list[str], bounds: Bounds, has_frontier: bool
) -> tuple[list[Arrangement], list[str], Bounds]:
    """The arrangements to tune, and the requests and bounds that are left for other decisions."""
    offered = {each.name: each for each in _offered(system)}
    keys = [request.strip() for request in requests]
    if varying := [key for key in keys if "=" in key and key.partition("=")[0].strip() in offered]:
        raise InputError(f"tune: {varying[0]}: it is the same all year; leave out the period")
    if has_frontier and (named := offered.keys() & {*keys, *bounds}):
        raise InputError(f"frontier: it is a curve of the store; tune {min(named)} on its own")

    def is_wanted(each: Arrangement) -> bool:
        is_covered = each.is_calendar and any(each.name.startswith(f"{key}.") for key in keys)
        is_implied = (each.is_usual or each.name in bounds) and (is_covered or not keys)
        return each.name in keys or (is_implied and not has_frontier)

    chosen = {name: each for name, each in offered.items() if is_wanted(each)}
    for name in offered.keys() & bounds.keys():
        if name != SHIFT_HOURS or name not in chosen:
            why = "is not being tuned" if name == SHIFT_HOURS else "takes no bounds"
            raise InputError(f"bounds: {name} {why}; leave its bounds out")
        chosen[name] = chosen[name]._replace(options={name: _shifts_within(system, bounds[name])})
    rest = {key: pair for key, pair in bounds.items() if key not in offered}
    return list(chosen.values()), [key for key in keys if key not in offered], rest


def _offered(system: System) -> Iterator[Arrangement]:
    """Hours are usually tuned only where the technicians live at the farm, and nights are paid."""
    pool = system.pool
    works = [work for *_, work in system.all_work if not work.at_port]
    used = [vessel for vessel in system.vessels if any(vessel in work.vessels for work in works)]
    is_paid = bool(pool.day_wage and pool.given.out_of_hours_pay_factor)
    homes = [v for v in used if v.stays_at_farm and v.open_counts.any() and is_paid]
    homes = [vessel for vessel in homes if not (vessel.charter or vessel.mother)]
    for vessel in used:
        if pool.is_planned and vessel.given.shift_hours is None:
            key = f"{vessel.key}.round_the_clock"
            yield Arrangement(key, {key: (False, True)}, vessel in homes)
        yield from _dates(vessel)
    yield from _bookings(system)
    # The shift comes last: once a vessel works nights, a longer one may have nothing to add.
    has_one_pool = not system.is_portfolio or all(each.shares("crews") for each in system.farms)
    if works and pool.is_planned and has_one_pool:
        is_free = pool.shift.hours < PAID_HOURS_PER_DAY
        # At 24 hours a day boat stops going home, and would be a free place to live.
        lies_out = any(
            v.returns_daily and v.is_far_from_base and not v.given.shift_hours for v in used
        )
        longest = max(_SHIFTS[-2], pool.shift.hours) if lies_out else None
        shifts = _shifts_within(system, (min(pool.shift.hours, PAID_HOURS_PER_DAY), longest))
        yield Arrangement(SHIFT_HOURS, {SHIFT_HOURS: shifts}, bool(homes) and not is_free)


def _dates(vessel: Transport) -> Iterator[Arrangement]:
    dates = vessel.charter.start_dates if vessel.charter else []
    months = tuple(month for month in range(1, 13) if vessel.open_counts[month - 1])
    name, options = f"{vessel.key}.charter.start_dates", dict[str, tuple[int, ...]]()
    for number in range(len(dates)):
        options |= {f"{name}.{number}.month": months, f"{name}.{number}.day": _DAYS_OF_MONTH}
    if dates and months:
        yield Arrangement(name, options, len(dates) <= _MOST_DATES)


def _bookings(system: System) -> Iterator[Arrangement]:
    """A charter that has not begun, is not paid for and has no last day can still be moved."""
    start, horizon = system.scenario.start, system.horizon
    for number, booking in enumerate(start.charters if start else ()):
        vessel = system.transports[f"vessels.{booking.vessel}"]
        charter, is_free = vessel.charter, system.hires[vessel].owes_mobilisation
        if charter and charter.on_request and is_free and not booking.last_day:
            soonest = min(1 + charter.mobilisation_days, system.hires[vessel].first_day)
            firsts = map(horizon.first_day_of_month, range(1, 13))
            days = [soonest, *(day for day in firsts if day > soonest)]
            key = f"start.charters.{number}{BOOKED_DAY}"
            yield Arrangement(key, {key: tuple(map(horizon.date_of, days))}, True)


def overlaps(system: System) -> int:
    """The days of a year for which two charters of one type of vessel are booked."""
    total = 0
    for charter in (vessel.charter for vessel in system.vessels if vessel.charter):
        firsts = np.array([date.day_of_year for date in charter.start_dates], int)[:, None]
        days = (firsts + np.arange(charter.days)) % DAYS_PER_YEAR
        total += days.size - len(np.unique(days))
    return total


def _shifts_within(system: System, pair: Any) -> tuple[float, ...]:
    try:
        least, most = (
            float(own if end is None else end) for end, own in zip(pair, (0.5, 24), strict=True)
        )
    except (TypeError, ValueError):
        raise InputError(f"bounds: {SHIFT_HOURS} should be (least, most); found {pair!r}") from None
    if not (0 < least <= most <= 24 and (2 * least).is_integer() and (2 * most).is_integer()):
        raise InputError(
            f"bounds: {SHIFT_HOURS} can be from 0.5 to 24 in steps of 0.5, with the least first; "
            f"found {pair[0]} and {pair[1]}"
        )
    ends = [end for end, given in zip((least, most), pair, strict=True) if given is not None]
    hours = {*_SHIFTS, *ends, system.pool.shift.hours}
    return tuple(sorted(float(each) for each in hours if least <= each <= most))
