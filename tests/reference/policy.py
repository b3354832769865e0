"""Maintenance policies: which failures wait for a visit, and what else is done on it."""

from tests.reference.site import mean_life_days


def needs_visit(scenario, name):
    policy = scenario.maintenance
    if policy is None or name not in scenario.components:
        return False
    if policy.components is None:
        return not scenario.components[name].remote
    return name in policy.components


def candidates(turbine):
    """The components that a visit may work on."""
    return [
        name
        for name, mode in turbine.components.items()
        if mode.preventive and mode.life and name not in turbine.failed
        if name not in turbine.preventive_jobs and name not in turbine.defect_jobs
    ]


def opportunistic_work(maintenance, turbine, has_failed, now):
    """`replace` or `imperfect`, by the name of each component that is old enough."""
    opportunistic = maintenance.opportunistic
    if opportunistic is None:
        return {}
    thresholds = (has_failed and opportunistic.failed_turbine) or opportunistic
    actions = {}
    for name in candidates(turbine):
        ageing = turbine.ageing[name]
        share_of_life = ageing.age_days(now) / mean_life_days(ageing.life)
        if thresholds.replace_at and share_of_life >= thresholds.replace_at:
            actions[name] = "replace"
        elif thresholds.imperfect_at and share_of_life >= thresholds.imperfect_at:
            actions[name] = "imperfect"
    return actions


def interval_work(maintenance, turbine):
    return dict.fromkeys(candidates(turbine), maintenance.interval.action)
