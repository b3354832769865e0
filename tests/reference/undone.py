"""What skipped services, and the work that is open at the end, would have cost."""

from collections import Counter
from statistics import fmean

from mcmcs._system.durations import mean_hours, mean_hours_by_case
from mcmcs._system.rates import rate_per_year
from tests.reference.access import seats_of
from tests.reference.clock import DAY, HOUR, NEVER
from tests.reference.fleet import HELICOPTER, own_crew_cost, wages_in_a_day
from tests.reference.jobs import PLANNED
from tests.reference.network import copies_of
from tests.reference.planning import teams_at_once
from tests.reference.policy import needs_visit
from tests.reference.port import rounded_minutes


def is_valued(service):
    return not service.finds or service.longest_interval_months is not None


def skipped_service(site, service, group):
    if service.work is None:
        hours = fmean(mean_hours_by_case(service.downtime_hours))
        return service.cost + hours * _revenue_per_hour(site, group)
    per_hour = sum(_wages_and_hire_per_hour(site, service.work, service.months))
    per_hour += _revenue_per_hour(site, group)
    return service.cost + mean_hours(service.work.hours) * per_hour


def backlog(site, jobs, fleet):
    jobs = [job for job in jobs if job.spec.work and not job.defect]
    jobs = [job for job in jobs if job.component or is_valued(job.spec)]
    waiting = Counter(_first_vessel(job.spec.work) for job in jobs)
    value = 0
    for job in jobs:
        hours, vessel = job.minutes_left / HOUR, _first_vessel(job.spec.work)
        wages, hire = _wages_and_hire_per_hour(site, job.spec.work, job.months)
        if job.spec.work.at_port:
            value, hire = value + _rest_of_call(site, job), 0
        else:
            value += hours * (wages + _revenue_per_hour(site, job.group))
        value += max(hours * hire, _unpaid_charter(site.scenario, fleet, vessel) / waiting[vessel])
        value += job.bill - job.refund
    return value


def share(site, jobs, ledger):
    """Each service's and each component's share of jobs that are skipped or overdue, summed."""
    scenario, total = site.scenario, 0
    end = site.calendar.days * DAY
    with_parts = [job for job in jobs if not job.claim or job.claim.filled]
    outages = [asset.planned_outage for asset in scenario.assets.values()]
    for service in filter(None, (*scenario.services.values(), *outages)):
        due, skipped = (ledger.count[id(service), each] for each in ("due", "skipped"))
        still_open = [job for job in jobs if job.spec is service]
        if due and is_valued(service):
            overdue = sum(_is_overdue(site, service, job) for job in still_open)
            total += 1 if skipped + len(still_open) == due else (skipped + overdue) / due
    for job in with_parts:
        is_repair = job.priority != PLANNED
        can_wait = job.spec.work or (is_repair and needs_visit(scenario, job.component))
        can_wait = can_wait and not job.defect
        if (
            job.component
            and can_wait
            and end - job.opened >= min(365, site.calendar.days // 2) * DAY
        ):
            total += 1 / _failures_expected(site, job)
    return total


def _is_overdue(site, service, job):
    """It has been open for as long as its campaign's months last, less two days."""
    months = min(service.every_months or 12, 12)
    while (
        not service.every_months and (service.months[0] + months - 2) % 12 + 1 not in service.months
    ):
        months -= 1
    return site.calendar.days - job.opened // DAY >= 365 * months // 12 - 2


def _failures_expected(site, job):
    scenario = site.scenario
    rate = rate_per_year(
        job.unit.components[job.component], site.daily_wind[: site.weather_years]
    ).mean()
    copies = exposure = scenario.farm.turbines
    for name, asset in scenario.assets.items():
        if job.group and asset is job.group.asset:
            factors = [factor for _, factor in copies_of(scenario, name)] * asset.units
            copies, exposure = len(factors), sum(factors)
    in_run = rate * fmean(site.age_factors[job.component]) * site.calendar.days / 365
    return max(copies, exposure * (in_run + site.serial_failures(job.component)))


def _rest_of_call(site, job):
    scenario, port, revenue = site.scenario, site.scenario.port, _revenue_per_hour(site, None)
    tug = scenario.vessels[_first_vessel(job.spec.work)]
    day_rate = _mean_day_rate(scenario, tug)

    def tow(mooring_hours):
        hours = rounded_minutes(port.tow_hours + mooring_hours) / HOUR
        days_hired = (hours + rounded_minutes(tug.travel_hours) / HOUR) / 24
        return hours * revenue + days_hired * port.tugs_per_tow * day_rate

    hours = job.minutes_left / HOUR
    days = hours / (port.shift_hours or scenario.crews.shift_hours)
    value = hours * port.cost_per_work_hour
    value += days * (port.fee_per_berth_day + port.fee_per_day_in_use + 24 * revenue)
    if not job.ends_with_call:
        return value + port.fee_per_call + tow(port.unmoor_hours) + tow(port.reconnect_hours)
    return value + (tow(port.reconnect_hours) if job.call and job.call.leaves == NEVER else 0)


def _unpaid_charter(scenario, fleet, name):
    vessel = scenario.vessels.get(name)
    if vessel is None or vessel.charter is None or vessel.charter.start_dates:
        return 0

    def hire_of(days):
        rates, wages = scenario.by_month(vessel.day_rate), own_crew_cost(scenario.crews, vessel)
        months = [m for m in map(fleet.calendar.month_of, days) if m not in vessel.closed_months]
        return sum(rates[month - 1] + wages for month in months)

    hire, charter = fleet.hires[name], vessel.charter
    if days_to_come := [day for day in range(hire.first_day, hire.end_day) if day > fleet.day]:
        return hire.vessels * hire_of(days_to_come)
    earliest = fleet.day + 1 + charter.mobilisation_days
    possible = [day for day in range(earliest, earliest + 365) if fleet.would_come(name, day)]
    first = min(possible, default=earliest)
    each = fleet.mobilisation_cost(name) + hire_of(range(first, first + charter.days))
    return max(1, fleet.would_come(name, first)) * each


def _mean_day_rate(scenario, vessel, months=range(1, 13)):
    rates = scenario.by_month(vessel.day_rate)
    in_open_months = [rates[month - 1] for month in set(months) - set(vessel.closed_months)]
    return fmean(in_open_months or rates) + own_crew_cost(scenario.crews, vessel)


def _first_vessel(work):
    if work.helicopter == "first":
        return HELICOPTER
    return work.vessel[0] if isinstance(work.vessel, list) else work.vessel


def _revenue_per_hour(site, group):
    stopped = 1
    for name, asset in site.scenario.assets.items():
        if group and asset is group.asset:
            stopped = asset.output_lost * fmean(len(c) for c, _ in copies_of(site.scenario, name))
    return stopped * site.mean_power_mw * site.scenario.mean_price_per_mwh()


def _wages_and_hire_per_hour(site, work, months):
    scenario, crews, name = site.scenario, site.scenario.crews, _first_vessel(work)
    way = site.helicopter_way if name is HELICOPTER else site.ways[name]
    hours_a_day, team = max(1, site.way_for(work, way).hours_a_day), work.technicians or crews.size
    vessel = scenario.helicopter if name is HELICOPTER else scenario.vessels.get(name)
    wages = team * crews.cost_per_technician_year / 365 * wages_in_a_day(crews, crews.shift_hours)
    if vessel is None:
        return wages / hours_a_day, 0
    teams = seats_of(vessel) // team if seats_of(vessel) else 1
    if crews.dispatch == "planned":
        most = teams_at_once(site, name)
        teams = min(teams, most) if seats_of(vessel) else most
    hire = _mean_day_rate(scenario, vessel, months or range(1, 13))
    return (0 if getattr(vessel, "crew", None) else wages) / hours_a_day, hire / max(
        1, teams
    ) / hours_a_day
