"""One component's serial defect in one lifetime."""

from tests.reference.clock import DAY, HALF_HOUR, NEVER, YEAR


class SerialDefect:
    def __init__(self, terms, turbines, calendar, rng):
        self.terms, self.failures, born = terms, 0, -calendar.age_years * YEAR
        first, end = born + (terms.years[0] - 1) * YEAR, born + terms.years[1] * YEAR
        is_there = rng.random() < terms.chance
        times = {
            turbine: rng.randrange(first, end, HALF_HOUR)
            if is_there and rng.random() < terms.share
            else NEVER
            for turbine in turbines
        }
        self.strikes = {turbine: time for turbine, time in times.items() if time >= 0}
        """By turbine, for those that still have their first component."""
        self.maker_pays_until = born + (terms.maker_warranty_years or 0) * YEAR
        self.campaign_opens, retrofit = NEVER, terms.retrofit
        if retrofit and retrofit.start_date:
            self.campaign_opens = max(calendar.day_of(retrofit.start_date) * DAY, 0)
        elif retrofit and retrofit.start_year:
            self.campaign_opens = max(born + (retrofit.start_year - 1) * YEAR, 0)
        self.has_had_campaign = False

    @property
    def next_time(self):
        return min(
            [NEVER if self.has_had_campaign else self.campaign_opens, *self.strikes.values()]
        )

    def count_failure(self, now):
        self.failures += 1
        if (retrofit := self.terms.retrofit) and self.failures == retrofit.after_failures:
            self.campaign_opens = min(self.campaign_opens, now + retrofit.lead_time_days * DAY)
