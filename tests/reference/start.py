"""A running farm: when its services fall due, and its state on some day written as `start`."""

from tests.reference.clock import DAY, HOUR


def campaigns(scenario, calendar, name, service):
    """The days on which they open, and whether one is overdue on the first."""
    period = service.every_months or 12 * service.every_years
    firsts = [day for day in range(-31, calendar.days) if calendar.is_first_of_month(day)]
    last_done = scenario.start.last_done.get(name) if scenario.start else None
    if last_done:
        anchor = calendar.month_number(calendar.day_of(last_done))
        has_season = not service.every_months and len(set(service.months)) < 12
        while has_season and (calendar.first.month + anchor - 1) % 12 + 1 != service.months[0]:
            anchor -= 1
        anchor += period
    elif period < 12 and service.first_year == 1:
        anchor = service.months[0] - calendar.first.month - 12 * calendar.age_years
    else:
        day = 365 * (service.first_year - 1 - calendar.age_years)
        while not (calendar.is_first_of_month(day) and calendar.month_of(day) == service.months[0]):
            day += 1
        anchor = calendar.month_number(day)
    months = range(anchor, 2000, period)
    days = {day for day in firsts if day >= 0 and calendar.month_number(day) in months}
    return days, bool(last_done) and anchor < (0 if calendar.is_first_of_month(0) else 1)


def state_of(lifetime):
    """As its next day begins. Ages are left to the caller."""
    calendar, today = lifetime.calendar, lifetime.now // DAY
    fleet = lifetime.logistics.fleet if lifetime.logistics else None
    return {
        "date": calendar.date_of(today),
        "year_of_life": calendar.age_years + today // 365 + 1,
        "open_jobs": [_open_job(lifetime, job) for job in lifetime.jobs],
        "stock": {name: store.on_hand for name, store in lifetime.stores.items()},
        "on_order": [
            {"part": name, "arrives": calendar.date_of(day)}
            for name, store in lifetime.stores.items()
            for day in store.coming
        ],
        "charters": [
            {
                "vessel": name,
                "first_day": calendar.date_of(hire.first_day),
                "last_day": calendar.date_of(hire.end_day - 1),
                "count": hire.vessels,
                "mobilisation_paid": True,
            }
            for name, hire in (fleet.hires.items() if fleet else ())
            if hire.end_day > today
        ],
        "last_done": {
            name: calendar.date_of(max(past))
            for name, (days, _) in lifetime.site.campaigns.items()
            if (past := [day for day in days if day < today])
        },
    }


def _open_job(lifetime, job):
    fields = {"hours_left": job.minutes_left / HOUR, "started": job.has_started}
    if job.group:
        copies = [g for g in lifetime.groups if g.asset is job.group.asset]
        units = [unit for group in copies for unit in group.units]
        fields["unit"] = 1 + (units.index(job.unit) if job.unit else copies.index(job.group))
    else:
        fields["turbine"] = job.unit.number + 1
    if job.component is None:
        name = next(name for name, each in lifetime.site.services.items() if each is job.spec)
        return fields | {"service": name}
    has_part = job.claim is None or job.claim.filled
    return fields | {"component": job.component, "has_part": has_part, "old_unit_removed": True}
