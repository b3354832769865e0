"""A running farm's first day: its open jobs, its store, its charters and its weather."""

from collections import Counter
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, Horizon
from mcmcs._inputs.weather.needs import series_of
from mcmcs._inputs.weather.years import WeatherYears
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.start import Forecast, OpenJob, Start
from mcmcs._scenario.start_consistency import machines_by_job
from mcmcs._system.jobs import Campaign, JobKind, Repair
from mcmcs._system.store import StockTerms
from mcmcs._system.transport import Transport


class ListedJob(NamedTuple):
    kind: JobKind
    unit: int
    given: OpenJob
    is_listed: bool = True
    """Otherwise it is open because its service is overdue."""

    @property
    def needs_parts(self) -> bool:
        return not (self.given.started or self.given.has_part)


class Delivery(NamedTuple):
    part: str
    parts: int
    due_day: int


class Hire(NamedTuple):
    first_day: int
    end_day: int
    craft: int
    owes_mobilisation: bool


def open_jobs(
    scenario: Scenario, repairs: list[Repair], campaigns: list[Campaign]
) -> list[ListedJob]:
    """Oldest first. An overdue service opens everywhere, unless some of its jobs are listed."""
    if (start := scenario.start) is None:
        return []
    machines = machines_by_job(scenario)
    kinds = (
        {each.name: each for each in repairs},
        {each.asset.name if each.asset else each.name: each for each in reversed(campaigns)},
    )
    jobs = []
    for job in sorted(start.open_jobs, key=lambda job: job.opened or date.max):
        is_service = job.service is not None
        unit = machines[is_service][job.name].number_of(job)
        assert unit is not None
        jobs.append(ListedJob(kinds[is_service][job.name], unit, job))
    under_way = {job.kind for job in jobs}
    for each in campaigns:
        if each.is_overdue and each not in under_way:
            given = OpenJob(service=each.name)
            jobs += [ListedJob(each, unit, given, False) for unit in range(each.copies)]
    return jobs


def deliveries(
    start: Start | None, horizon: Horizon, stocked: dict[str, StockTerms]
) -> list[Delivery]:
    """One for each part and day."""
    parts: Counter[tuple[str, int]] = Counter()
    for is_repair, orders in enumerate((start.on_order, start.in_workshop) if start else ()):
        for order in orders:
            terms = stocked[order.part]
            delay = terms.turnaround if is_repair and terms.turnaround else terms.lead_time
            day = horizon.day_of(order.arrives) if order.arrives else delay.mean_days
            parts[order.part, day] += order.quantity
    return [Delivery(part, count, day) for (part, day), count in parts.items()]


def stock_on_hand(
    start: Start | None,
    stocked: dict[str, StockTerms],
    max_stock: dict[str, int],
    coming: list[Delivery],
) -> dict[str, int]:
    usual = dict(max_stock)
    for part, parts, _ in coming:
        usual[part] = max(usual[part] - parts, 0)
    opening = {part: terms.given.opening_stock for part, terms in stocked.items()}
    usual |= {part: parts for part, parts in opening.items() if parts is not None}
    return usual | (start.stock if start else {})


def hires(start: Start | None, horizon: Horizon, vessels: list[Transport]) -> dict[Transport, Hire]:
    """A charter on set dates that began before the first day goes on without being listed."""
    if start is None:
        return {}
    found, booked = {}, {booking.vessel: booking for booking in start.charters}
    for vessel, charter in ((each, each.charter) for each in vessels if each.charter):
        days = [(each.day_of_year - horizon.first_day_of_year) for each in charter.start_dates]
        first = max((day % DAYS_PER_YEAR - DAYS_PER_YEAR for day in days), default=-charter.days)
        end, count, is_owed = first + charter.days, None, False
        if booking := booked.get(vessel.name):
            first, count = horizon.day_of(booking.first_day), booking.count
            end = first + (booking.days or charter.days)
            end = horizon.day_of(booking.last_day) + 1 if booking.last_day else end
            is_owed = first >= 0 and not booking.mobilisation_paid
        if end > 0 and (craft := count or int(vessel.open_counts[horizon.month_of_year(first)])):
            found[vessel] = Hire(first, end, craft, is_owed)
    return found


def from_start(weather: WeatherYears, first_day: int, forecast: Forecast | None) -> WeatherYears:
    """Years that begin on this day and run on into the next, so that a winter stays whole.

    The last runs on into the first. With a forecast they stand twice, and the copies begin with it.
    """
    if not (first_day or forecast):
        return weather
    hourly = tuple(
        (name, tuple(np.repeat(values, forecast.step_hours).tolist()))
        for name in ("wind_m_per_s", "wave_height_m")
        if forecast and (values := getattr(forecast, name))
    )
    return _from_start(weather, first_day, hourly)


@lru_cache(maxsize=4)
def _from_start(
    weather: WeatherYears, first_day: int, forecast: tuple[tuple[str, tuple[float, ...]], ...]
) -> WeatherYears:
    turned: dict[str, Any] = {}
    for name, values in series_of(weather).items():
        turned[name] = np.roll(values, -first_day * HOURS_PER_DAY)
        if forecast:
            given = dict(forecast).get(name, ())
            turned[name] = np.vstack([turned[name]] * 2)
            turned[name][len(values) :, : len(given)] = given
    return replace(weather, **turned)
