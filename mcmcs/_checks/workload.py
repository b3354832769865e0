"""More work than the crews and vessels have hours for."""

import numpy as np

from mcmcs._checks.findings import Finding, Findings
from mcmcs._checks.impossible import why_never_done
from mcmcs._checks.site import CrewJob, Site, vessel_keys
from mcmcs._physics.durations import mean_hours
from mcmcs._scenario.logistics import Service, Vessel
from mcmcs._scenario.plant import Component


def excess_workload(site: Site) -> Findings:
    """Each bound is generous, so a warning here is certain; a simulation finds the rest."""
    jobs = [job for job in site.crew_jobs if not why_never_done(site, job)]
    for job in jobs:
        if isinstance(job.job, Service):
            needed = job.copies * mean_hours(job.work.hours)
            offered = _team_hours(site, job)[np.unique(job.months) - 1].sum() * job.job.every_years
            if needed > offered:
                yield Finding(
                    f"{job.key}.months",
                    f"the campaign takes {needed:,.0f} hours of a team, and crews, vessels and "
                    f"weather leave at most {offered:,.0f} in these months. At least "
                    f"{1 - offered / needed:.0%} of the services are never done, which makes the "
                    "farm look cheaper than it is. Add months or crews.",
                )
    repairs = [(job, job.job) for job in jobs if isinstance(job.job, Component)]
    shares = [
        job.copies
        * site.rate_per_year(component)
        * mean_hours(job.work.hours)
        * job.team
        / max((_window_hours(site, job) * site.technicians()).sum(), 1e-9)
        for job, component in repairs
    ]
    if sum(shares) > 1:
        yield Finding(
            "crews.count",
            f"repairs alone would take {sum(shares):.0%} of the hours that shift and weather leave "
            "the technicians, so turbines queue for them. Add crews, or check the rates and hours.",
        )


def _window_hours(site: Site, job: CrewJob) -> np.ndarray:
    """[12] hours in which the best of the job's means of transport can work."""
    keys = [*(vessel_keys(job.work) or [None]), *(["helicopter"] * job.work.helicopter)]
    return np.max([site.windows(key).mean_hours for key in keys], axis=0)


def _team_hours(site: Site, job: CrewJob) -> np.ndarray:
    """[12] hours of work on this job, were there no other."""
    teams = np.minimum(site.technicians() // job.team, job.copies)
    crafts = [site.craft(key) for key in vessel_keys(job.work)]
    if crafts and not job.work.helicopter:
        room = sum(_teams_aboard(craft, job.team) for craft in crafts if isinstance(craft, Vessel))
        teams = np.minimum(teams, room)
    return teams * _window_hours(site, job)


def _teams_aboard(vessel: Vessel, team: int) -> int:
    return vessel.count * vessel.seats // team if vessel.seats else vessel.count
