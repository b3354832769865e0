"""The simulated calendar: years of 365 days, and the stretch of them that a run covers."""

import math
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from mcmcs._words import counted

HOURS_PER_DAY = 24
SLOTS_PER_DAY = 48
"""Work and weather windows go by the half hour."""
DAYS_PER_YEAR = 365
HOURS_PER_YEAR = DAYS_PER_YEAR * HOURS_PER_DAY
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
# Months count from 0 here; users write them from 1.
MONTH_OF_DAY = tuple(month for month, days in enumerate(DAYS_IN_MONTH) for _ in range(days))
MONTH_START_DAY = tuple(sum(DAYS_IN_MONTH[:month]) for month in range(13))


def day_number(day: date) -> int:
    """In years of 365 days, in which 29 February counts as the 28th."""
    of_month = min(day.day, DAYS_IN_MONTH[day.month - 1])
    return DAYS_PER_YEAR * day.year + MONTH_START_DAY[day.month - 1] + of_month - 1


def date_of(number: int) -> date:
    """The inverse of `day_number`."""
    year, of_year = divmod(number, DAYS_PER_YEAR)
    month = MONTH_OF_DAY[of_year]
    return date(year, month + 1, of_year - MONTH_START_DAY[month] + 1)


class Period(NamedTuple):
    """The part of a calendar month that lies in one year of a run. Days count from its start."""

    year: int
    month_of_year: int
    first_day: int
    end_day: int
    month: int
    """Calendar months since that of the run's first day."""
    opens_month: bool
    """It begins on the 1st."""


@dataclass(frozen=True)
class Horizon:
    """The time that a run covers. Its years count from its first day."""

    months: int
    first_date: date | None = None
    """None for a new farm, which starts on a 1 January."""
    years_before: int = 0
    """Of the farm's life."""

    @property
    def first_day_of_year(self) -> int:
        return day_number(self.first_date) % DAYS_PER_YEAR if self.first_date else 0

    @property
    def first_month_of_year(self) -> int:
        return MONTH_OF_DAY[self.first_day_of_year]

    @property
    def starts_within_month(self) -> bool:
        return self.first_day_of_year not in MONTH_START_DAY

    @property
    def years(self) -> int:
        """The last may be only part of one."""
        return math.ceil(self.months / 12)

    @cached_property
    def days(self) -> int:
        """Up to the same day of the month, or to the month's end if it has no such day."""
        into_month = -self.first_day_of_month(0)
        last, after = (self.first_day_of_month(self.months + n) for n in (0, 1))
        return min(last + into_month, after)

    @property
    def length_years(self) -> float:
        return self.days / DAYS_PER_YEAR

    @property
    def year_shares(self) -> list[float]:
        """How much of each of its years it covers."""
        return [min(self.length_years - year, 1.0) for year in range(self.years)]

    @cached_property
    def times_in_month(self) -> list[float]:
        """How often it covers each month from January."""
        days = [0] * 12
        for each in self.periods:
            days[each.month_of_year] += each.end_day - each.first_day
        return [covered / whole for covered, whole in zip(days, DAYS_IN_MONTH, strict=True)]

    def first_day_of_month(self, month: int) -> int:
        """Of a month as `Period.month` counts them. That of month 0 may be before the start."""
        years, of_year = divmod(self.first_month_of_year + month, 12)
        return DAYS_PER_YEAR * years + MONTH_START_DAY[of_year] - self.first_day_of_year

    def month_of_year(self, day: int) -> int:
        return MONTH_OF_DAY[(self.first_day_of_year + day) % DAYS_PER_YEAR]

    def day_of(self, day: date) -> int:
        assert self.first_date is not None
        return day_number(day) - day_number(self.first_date)

    def date_of(self, day: int) -> date:
        assert self.first_date is not None
        return date_of(day_number(self.first_date) + day)

    def month_of(self, day: date) -> int:
        """As `Period.month` counts them."""
        assert self.first_date is not None
        return 12 * (day.year - self.first_date.year) + day.month - self.first_date.month

    def label_of(self, month: int) -> str:
        """Such as "2026-10", or "Y1-10" for a new farm."""
        years, of_year = divmod(self.first_month_of_year + month, 12)
        year = self.first_date.year + years if self.first_date else f"Y{years + 1}"
        return f"{year}-{of_year + 1:02}"

    @property
    def in_words(self) -> str:
        """Such as "25 years" or "18 months from 2026-10-01"."""
        years, months = divmod(self.months, 12)
        length = counted(self.months, "month") if months else counted(years, "year")
        return f"{length} from {self.first_date}" if self.first_date else length

    @property
    def whole_months(self) -> range:
        """Those whose 1st it covers."""
        first = int(self.starts_within_month)
        return range(first, first + self.months)

    @cached_property
    def periods(self) -> list[Period]:
        found = []
        for month in range(self.whole_months.stop):
            opens, ends = (self.first_day_of_month(month + n) for n in (0, 1))
            first, end = max(opens, 0), min(ends, self.days)
            next_year = (first // DAYS_PER_YEAR + 1) * DAYS_PER_YEAR
            for part in ((first, min(end, next_year)), (next_year, end)):
                if part[0] < part[1]:
                    where = (part[0] // DAYS_PER_YEAR, self.month_of_year(part[0]))
                    found.append(Period(*where, *part, month, part[0] == opens))
        return found
