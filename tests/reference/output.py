"""What the open jobs cost in output."""

from tests.reference.clock import HOUR, YEAR
from tests.reference.jobs import ASSET_REPAIR, PLANNED, TURBINE_REPAIR


def losses(jobs, crews, counts=lambda job: True):
    """By turbine: the largest share of output that it loses, and the first job that causes it."""
    largest, failed_units = {}, {}
    for job in jobs:
        is_at_work = job.progressing or job.has_left_turbine_stopped
        if job.priority != PLANNED and job.spec.output_lost == 0 and not is_at_work:
            continue
        if job.priority == TURBINE_REPAIR:
            work, turbines, share = job.spec.work, (job.unit.number,), job.spec.output_lost or 1
            if (
                work
                and is_at_work
                and (crews.stop_derated_turbines or work.stays_stopped or job.call)
            ):
                share = 1
        elif job.priority == ASSET_REPAIR:
            failed_units[job.group] = failed_units.get(job.group, 0) + 1
            if job.group.can_spare(failed_units[job.group]):
                continue
            turbines, share = job.group.turbines, job.group.asset.output_lost
        elif job.defect and job.defect.output_lost and not is_at_work:
            turbines, share = (job.unit.number,), job.defect.output_lost
        elif not is_at_work:
            continue
        elif job.group:
            turbines, share = job.group.turbines, job.group.asset.output_lost
        else:
            turbines, share = (job.unit.number,), 1
        for turbine in turbines if counts(job) else ():
            if turbine not in largest or share > largest[turbine][0]:
                largest[turbine] = share, job
    return largest


def energy_mwh(power_mw, start, end):
    """What a running turbine makes between two times of one year."""
    total = 0
    while start < end:
        until = min(end, (start // HOUR + 1) * HOUR)
        total += power_mw[start % YEAR // HOUR] * (until - start) / HOUR
        start = until
    return total
