"""Time is whole minutes from the start of the lifetime."""

from datetime import date, timedelta

HALF_HOUR = 30
HOUR = 60
DAY = 24 * HOUR
YEAR = 365 * DAY
NEVER = float("inf")

_DAYS_OF_A_YEAR = [date(2001, 1, 1) + timedelta(day) for day in range(365)]


class Calendar:
    """Days count from the first, in years that have no 29 February."""

    def __init__(self, scenario):
        start, farm = scenario.start, scenario.farm
        self.first = start.date if start else date(2001, 1, 1)
        self.age_years = start.year_of_life - 1 if start else 0
        self.offset = _day_of_year(self.first)
        months, self.days = farm.months or 12 * farm.years, 0
        while (self.month_number(self.days), self.date_of(self.days).day) < (
            months,
            self.date_of(0).day,
        ):
            self.days += 1
        self.years = -(-self.days // 365)

    def date_of(self, day):
        years, of_year = divmod(self.offset + day, 365)
        return _DAYS_OF_A_YEAR[of_year].replace(self.first.year + years)

    def day_of(self, when):
        return 365 * (when.year - self.first.year) + _day_of_year(when) - self.offset

    def month_of(self, day):
        """From 1 for January."""
        return _DAYS_OF_A_YEAR[(self.offset + day) % 365].month

    def month_number(self, day):
        """From 0 for that of the first day."""
        return 12 * ((self.offset + day) // 365) + self.month_of(day) - self.first.month

    def is_first_of_month(self, day):
        return self.month_of(day) != self.month_of(day - 1)


def _day_of_year(when):
    day = 28 if (when.month, when.day) == (2, 29) else when.day
    return _DAYS_OF_A_YEAR.index(date(2001, when.month, day))
