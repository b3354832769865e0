"""When the weather and the shift let a means of transport work, or a tow set out.

Times are half hours of the simulated day, and the end of each weather year joins its own start.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR, MONTH_OF_DAY, MONTH_START_DAY, SLOTS_PER_DAY
from mcmcs._inputs.weather.access import ENDLESS, Limits, run_ahead
from mcmcs._inputs.weather.needs import series_of
from mcmcs._inputs.weather.years import WeatherYears
from mcmcs._system.daylight import daylight
from mcmcs._system.transport import NO_TASK_LIMITS, PortCalls, TaskLimits, Towing, Transport


class Access(NamedTuple):
    """Each is [weather day]. The first three have a bit for each half hour."""

    calm: np.ndarray
    trip: np.ndarray
    """The craft is out, on a trip that is long enough for some work."""
    window: np.ndarray
    """The part of that trip in which it is at the farm."""
    slots_past_midnight: np.ndarray
    """How far a window that is open at the day's end goes on."""


class WorkHours(NamedTuple):
    """What the windows leave a team after its transfers. Each is by month."""

    mean: np.ndarray
    longest: np.ndarray
    """Of one window that is open in that month, in any weather year."""


class _Trips(NamedTuple):
    """All that a transport's windows depend on, so that the points of a sweep can share them."""

    limits: Limits
    on_shift: tuple[bool, ...]
    travel_slots: int
    returns_daily: bool
    port_calls: PortCalls
    task: TaskLimits
    day_start_hour: int
    first_day: int


@lru_cache(maxsize=4)
def from_hour(weather: WeatherYears, hour: int) -> WeatherYears:
    """Each year turned round, so that its days begin at this hour."""
    if not hour:
        return weather
    turned: dict[str, Any] = {
        name: np.roll(values, -hour, axis=1) for name, values in series_of(weather).items()
    }
    return replace(weather, **turned)


class Windows:
    """The years of the weather begin on `first_day`, from 0 for 1 January."""

    def __init__(self, weather: WeatherYears, day_start_hour: int, first_day: int = 0) -> None:
        self._first_day = first_day
        self._weather, self._day_start_hour = from_hour(weather, day_start_hour), day_start_hour

    def access(self, transport: Transport) -> Access:
        return _access(self._weather, self._trips(transport))

    def work_hours(self, transport: Transport) -> WorkHours:
        return _work_hours(self._weather, self._trips(transport), transport.transfer_slots)

    def is_always_calm(self, transport: Transport) -> bool:
        return bool((self.access(transport).calm == 2**SLOTS_PER_DAY - 1).all())

    def departures(self, towing: Towing) -> tuple[np.ndarray, np.ndarray]:
        """[weather day, half hour]: whether tugs can leave port to fetch a turbine, and with one.

        The tug's limits hold while it has the turbine, and its whole trip avoids the closed months.
        """
        tug, sail = towing.tug, towing.sail_slots
        calm = run_ahead(tug.limits.allow(self._weather).repeat(2, axis=1))
        months = np.roll(MONTH_OF_DAY, -self._first_day)
        is_open = run_ahead(np.take(tug.is_open, months).repeat(SLOTS_PER_DAY)[None])

        def allowed(lead: int, tow: int) -> np.ndarray:
            fits = (np.roll(calm, -lead, axis=1) >= tow) & (is_open >= sail + tow)
            return fits.reshape(-1, SLOTS_PER_DAY) & tug.shift.slots(self._day_start_hour)

        return allowed(sail, towing.to_port_slots), allowed(0, towing.to_farm_slots)

    def _trips(self, transport: Transport) -> _Trips:
        on_shift = tuple(transport.shift.slots(self._day_start_hour).tolist())
        trips = (transport.limits, on_shift, transport.travel_slots, transport.returns_daily)
        calendar = (self._day_start_hour, self._first_day)
        return _Trips(*trips, transport.port_calls, transport.task, *calendar)


def as_bits(flags: np.ndarray) -> np.ndarray:
    """[day], from flags for consecutive half hours."""
    padded = np.pad(flags.reshape(-1, SLOTS_PER_DAY), [(0, 0), (0, 64 - SLOTS_PER_DAY)])
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")[:, 0]


@lru_cache(maxsize=32)
def _access(weather: WeatherYears, trips: _Trips) -> Access:
    calm = trips.limits.allow(weather).repeat(2, axis=1)
    back = trips.travel_slots // 2
    out = trips.travel_slots - back
    afloat = calm & np.tile(trips.on_shift, DAYS_PER_YEAR)
    if trips.returns_daily:
        left, gone = (runs.reshape(calm.shape) for runs in _longest_run_of_each_day(afloat))
        afloat = left > 0
    else:
        left, gone = _runs(afloat)
    window = (gone > out) & (left > back)
    trip = afloat & (left - 1 > trips.travel_slots - gone)
    from_midnight = np.where(window & (not trips.returns_daily), left - back, 0)[:, ::SLOTS_PER_DAY]
    if trips.port_calls.days or trips.task != NO_TASK_LIMITS:
        calm, trip, window = _narrowed(weather, trips, calm, trip, window)
        from_midnight = (run_ahead(window) * (not trips.returns_daily))[:, ::SLOTS_PER_DAY]
    past_midnight = np.roll(from_midnight, -1, axis=1).ravel()
    return Access(as_bits(calm), as_bits(trip), as_bits(window), past_midnight)


def _narrowed(
    weather: WeatherYears, trips: _Trips, calm: np.ndarray, trip: np.ndarray, window: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The time of a port call counts as travel, and that beyond a task's limits as weather."""
    to_start = -trips.first_day * SLOTS_PER_DAY
    away = np.roll(trips.port_calls.away(trips.day_start_hour), to_start)
    trip, window = trip | (away & np.tile(trips.on_shift, DAYS_PER_YEAR)), window & ~away
    allowed = Limits(wind_m_per_s=trips.task.wind_m_per_s).allow(weather).repeat(2, axis=1)
    if trips.task.daylight_at:
        allowed &= np.roll(daylight(trips.task.daylight_at), to_start - 2 * trips.day_start_hour)
    usable = window & allowed
    if trips.returns_daily:
        usable = _longest_run_of_each_day(usable)[0].reshape(calm.shape) > 0
    return calm & allowed, trip & (usable | ~window), usable


@lru_cache(maxsize=32)
def _work_hours(weather: WeatherYears, trips: _Trips, transfer_slots: int) -> WorkHours:
    bits = _access(weather, trips).window[:, None] >> np.arange(SLOTS_PER_DAY)
    window = (bits & 1).astype(bool).reshape(-1, DAYS_PER_YEAR * SLOTS_PER_DAY)
    left, gone = _runs(window)
    length = left - 1 + gone
    work = np.maximum(length - transfer_slots, 0)
    month_starts = np.multiply(MONTH_START_DAY[:12], SLOTS_PER_DAY)
    longest = np.maximum.reduceat(work.max(axis=0), month_starts)
    return WorkHours(
        mean=np.add.reduceat((work / np.maximum(length, 1)).mean(axis=0), month_starts) / 2,
        longest=np.where(longest > ENDLESS // 2, np.inf, longest / 2),
    )


def _runs(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The slots to the end of each one's run and from its start, both counting itself."""
    return run_ahead(flags), run_ahead(flags[:, ::-1])[:, ::-1]


def _longest_run_of_each_day(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `_runs`, by [day, slot], with 0 outside the day's longest run. The earliest wins a tie."""
    ahead = run_ahead(np.pad(flags.reshape(-1, SLOTS_PER_DAY), [(0, 0), (0, 1)]))
    length = ahead.max(axis=1, keepdims=True)
    gone = np.arange(1, SLOTS_PER_DAY + 1, dtype=np.int32) - ahead.argmax(axis=1, keepdims=True)
    inside = (gone > 0) & (gone <= length)
    return inside * (length - gone + 1), inside * gone
