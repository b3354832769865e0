"""The weather windows of each means of transport, day by day, and the terms of hire."""

import math

import numpy as np
from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.logistics.access import Transports
from mcmcs_kernels.logistics.charters import Charters
from mcmcs_kernels.primitives import NEVER

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.arrays import table
from mcmcs._scenario.logistics import Charter, Craft, Crews, Vessel
from mcmcs._scenario.schema import Scenario
from mcmcs._weather.years import WeatherYears


def crafts(scenario: Scenario) -> dict[str, Craft]:
    """The means of transport, by scenario key, in the kernels' order."""
    road_hours = scenario.crews.travel_hours if scenario.crews else 0
    return {
        "none": Vessel(round_the_clock=True),
        "road": Craft(travel_hours=road_hours),
        "helicopter": scenario.helicopter or Craft(count=0),
        **{f"vessels.{name}": vessel for name, vessel in scenario.vessels.items()},
    }


def transport_table(scenario: Scenario, weather: WeatherYears) -> Transports | None:
    if scenario.crews is None:
        return None
    transports = crafts(scenario)
    shifts = [_shift(scenario.crews, craft) for craft in transports.values()]
    by_day = [
        _access(_calm(craft, weather), shift, craft.travel_hours)
        for craft, shift in zip(transports.values(), shifts, strict=True)
    ]
    return Transports(
        by_day=table(np.stack(by_day, axis=1)),
        shift=table(_as_bits(np.array(shifts))),
        places_per_craft=table([craft.seats or 1 for craft in transports.values()]),
        helicopter_has_seats=table(transports["helicopter"].seats is not None),
    )


def charter_table(scenario: Scenario) -> Charters:
    transports = crafts(scenario).values()
    given = [craft.charter if isinstance(craft, Vessel) else None for craft in transports]
    terms = [charter or Charter(days=1) for charter in given]
    return Charters(
        chartered=table([charter is not None for charter in given]),
        days=table([charter.days for charter in terms]),
        mobilisation_days=table([charter.mobilisation_days for charter in terms]),
        threshold=table([charter.request_threshold for charter in terms]),
        day_rate=table([craft.day_rate for craft in transports], float),
        mobilisation_cost=table([charter.mobilisation_cost for charter in terms], float),
    )


def _shift(crews: Crews, craft: Craft) -> np.ndarray:
    hours = 24 if isinstance(craft, Vessel) and craft.round_the_clock else crews.shift_hours
    return (np.arange(SLOTS_PER_DAY) / 2 - crews.shift_start_hour) % 24 < hours


def _calm(craft: Craft, weather: WeatherYears) -> np.ndarray:
    """[year, slot]"""
    calm = np.ones(weather.wind_m_per_s.shape, bool)
    if craft.max_wind_m_per_s is not None:
        calm &= weather.wind_m_per_s <= craft.max_wind_m_per_s
    if craft.max_wave_height_m is not None:
        assert weather.wave_height_m is not None
        calm &= weather.wave_height_m <= craft.max_wave_height_m
    return calm.repeat(2, axis=1)


def _access(calm: np.ndarray, shift: np.ndarray, travel_hours: float) -> np.ndarray:
    """[weather day, field of `Access`]"""
    travel_slots = math.floor(4 * travel_hours + 0.5)
    back, out = travel_slots // 2, travel_slots - travel_slots // 2
    afloat = calm & np.tile(shift, DAYS_PER_YEAR)
    left, gone = _run_ahead(afloat), _run_ahead(afloat[:, ::-1])[:, ::-1]
    window = (gone > out) & (left > back)
    trip = afloat & (left - 1 > travel_slots - gone)
    from_midnight = np.where(window, left - back, 0)[:, ::SLOTS_PER_DAY]
    days = [_as_bits(flags.reshape(-1, SLOTS_PER_DAY)) for flags in (calm, trip, window)]
    return np.stack([*days, np.roll(from_midnight, -1, axis=1).ravel()], axis=1)


def _run_ahead(flags: np.ndarray) -> np.ndarray:
    """Flags in a row from each place on, with each year's end joined to its start."""
    place = np.arange(flags.shape[1], dtype=np.int32)
    stop = np.minimum.accumulate(np.where(flags, NEVER, place)[:, ::-1], axis=1)[:, ::-1]
    return np.minimum(stop, stop[:, :1] + len(place)) - place


def _as_bits(flags: np.ndarray) -> np.ndarray:
    padded = np.pad(flags, [(0, 0), (0, 64 - SLOTS_PER_DAY)])
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")[:, 0]
