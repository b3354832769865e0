"""The delay-time model for a scenario: what is found in time, and how often to look."""

from collections.abc import Mapping
from functools import partial

from mcmcs._scenario.defects import Monitoring
from mcmcs._scenario.logistics import Service
from mcmcs._studies.estimate.farm_at_site import FarmAtSite
from mcmcs._studies.estimate.formulas.delay_time import DelayTime, Inspection
from mcmcs._studies.estimate.frequencies import daily_hours
from mcmcs._studies.estimate.result import FormulaResult, Row
from mcmcs._studies.estimate.stops import mean_stop
from mcmcs._system import DefectJob, JobKind
from mcmcs._system.durations import chance_over_by

FAILURES, PREVENTED = "failures_per_year", "failures_prevented_per_year"
COST = "cost_per_turbine_year"
_INTERVALS_MONTHS = (1, 2, 3, 4, 6, 12, 24, 36, 60)


def defects_section(farm: FarmAtSite) -> FormulaResult | None:
    """Each component whose defects something looks for, under the scenario's own services."""
    services = farm.system.scenario.services
    rows: list[Row] = [
        {"component": job.name} | _outcome(farm, [_Watched(farm, job)], services)
        for job in farm.system.defect_jobs
    ]
    if not rows:
        return None
    warning = (
        "Defects count only in their own tables, so the other estimates are for a farm that finds "
        "none. Use `mcmcs run` or --check for the farm itself."
    )
    metrics = {PREVENTED: sum(row[PREVENTED] for row in rows)}
    return FormulaResult("defects", rows, metrics, warnings=[warning])


def inspections_section(farm: FarmAtSite) -> FormulaResult | None:
    """Each service that finds defects at a range of intervals, with the others as they are."""
    section, services = FormulaResult("inspections", []), farm.system.scenario.services
    for campaign in farm.system.campaigns:
        name, service = campaign.name, campaign.given
        watched = [_Watched(farm, j) for j in farm.system.defect_jobs if j.name in service.finds]
        if not watched:
            continue
        rows: list[Row] = []
        for months in _intervals_months(service):
            row = _outcome(farm, watched, services | {name: at_interval(service, months)})
            row[COST] += _job_cost(farm, campaign) * 12 / months
            rows.append({"service": name, "every_months": months} | row)
        others = {other: given for other, given in services.items() if other != name}
        never = _outcome(farm, watched, others)[COST]
        best = min(rows, key=lambda row: row[COST])
        pays = best[COST] < never or service.longest_interval_months is not None
        section.rows += [row | {"is_best": pays and row is best} for row in rows]
        if not pays:
            section.warnings.append(
                f"services.{name}: what it finds pays for it at no interval. Without it, those "
                f"components cost {never:,.0f} per turbine-year."
            )
    return section if section.rows else None


def at_interval(service: Service, months: int) -> Service:
    if months == service.period_months:
        return service
    years, odd_months = divmod(months, 12)
    period = (months, 1) if odd_months else (None, years)
    return service.model_copy(update={"every_months": period[0], "every_years": period[1]})


def _intervals_months(service: Service) -> list[int]:
    """A service with a season can come round only after whole years."""
    longest = service.longest_interval_months or max(_INTERVALS_MONTHS)
    step = 1 if len(set(service.months)) == 12 else 12
    candidates = (*_INTERVALS_MONTHS, longest - longest % step)
    allowed = {months for months in candidates if 0 < months <= longest and months % step == 0}
    return sorted(allowed | {service.period_months})


class _Watched:
    """A component with a defect, in the terms that no interval changes."""

    def __init__(self, farm: FarmAtSite, job: DefectJob) -> None:
        repair, monitor = job.repair, job.defect.monitoring or Monitoring(detects=0)
        self.job, self.per_turbine_year = job, farm.rate_in(repair)
        warnings = partial(chance_over_by, job.defect.warning_days)
        self.delay_time = DelayTime(warnings, monitor.detects, monitor.delay_days)
        stop = mean_stop(farm, repair, farm.climate.year)
        lost_share = stop.stopped_share + (1 - stop.stopped_share) * repair.output_lost
        lost_revenue = _revenue(farm, stop.hours * lost_share * stop.mean_kw)
        self.failure_cost = repair.parts_cost + repair.cost + lost_revenue
        self.preventive_cost = _job_cost(farm, job)
        self.monitor_cost_per_turbine_year = monitor.cost_per_turbine_year + sum(
            visit.given.per_turbine_year * _job_cost(farm, visit)
            for visit in farm.system.false_alarms
            if visit.name == job.name
        )

    def prevented_share(self, services: Mapping[str, Service], years: int) -> float:
        inspections = [
            Inspection(each.period_months, finds, each.due_months(years).start)
            for each in services.values()
            if (finds := each.finds.get(self.job.name))
        ]
        return self.job.defect.share * self.delay_time.share_found(inspections)


def _outcome(farm: FarmAtSite, watched: list[_Watched], services: Mapping[str, Service]) -> Row:
    """The sums over these components, without the cost of the services themselves."""
    failures = prevented = cost = 0.0
    for each in watched:
        jobs = each.per_turbine_year * each.prevented_share(services, farm.system.years)
        repairs = each.per_turbine_year - jobs
        failures, prevented = failures + repairs, prevented + jobs
        cost += repairs * each.failure_cost + jobs * each.preventive_cost
        cost += each.monitor_cost_per_turbine_year
    return {
        "prevented_share": prevented / ((failures + prevented) or 1),
        FAILURES: failures * farm.turbines,
        PREVENTED: prevented * farm.turbines,
        COST: cost,
    }


def _job_cost(farm: FarmAtSite, job: JobKind) -> float:
    """Of planned work, which stops its turbine only while it goes on."""
    kwh = float(daily_hours(farm.system, job).mean()) * farm.climate.year.mean_kw
    return job.parts_cost + job.cost + _revenue(farm, kwh)


def _revenue(farm: FarmAtSite, kwh: float) -> float:
    return kwh / 1000 * farm.system.mean_price_per_mwh
