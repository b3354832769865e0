"""What crews and craft cost, and the terms on which vessels are chartered."""

import numpy as np
from jax import Array
from mcmcs_kernels.logistics.charters import CharterPlan, Charters

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.access_tables import crafts
from mcmcs._engine.arrays import table
from mcmcs._scenario.logistics import PAID_HOURS_PER_DAY, Charter, Craft, Crews, Vessel
from mcmcs._scenario.schema import Scenario


def charters_of(scenario: Scenario) -> list[Charter | None]:
    """By transport."""
    return [
        each.charter if isinstance(each, Vessel) else None for each in crafts(scenario).values()
    ]


def charter_plan(scenario: Scenario) -> CharterPlan:
    charters = {index: each for index, each in enumerate(charters_of(scenario)) if each}
    return CharterPlan(
        transports=tuple(charters),
        has_set_dates=any(each.start_dates for each in charters.values()),
        has_downtime_thresholds=any(each.downtime_threshold for each in charters.values()),
        has_extensions=any(each.extend_for for each in charters.values()),
    )


def charter_table(scenario: Scenario) -> Charters:
    transports, given = crafts(scenario).values(), charters_of(scenario)
    terms = [charter or Charter(days=1) for charter in given]
    is_chartered = np.array([charter is not None for charter in given])
    starts = np.zeros(DAYS_PER_YEAR, int)
    for transport, charter in enumerate(terms):
        starts[[date.day_of_year for date in charter.start_dates]] |= 1 << transport
    return Charters(
        position=table(np.where(is_chartered, is_chartered.cumsum() - 1, -1)),
        on_request=table(is_chartered & [charter.on_request for charter in terms]),
        by_downtime=table([charter.downtime_threshold is not None for charter in terms]),
        extends=table([charter.extend_for is not None for charter in terms]),
        extends_for_all=table([charter.extend_for == "all_jobs" for charter in terms]),
        mobilisation_days=table([charter.mobilisation_days for charter in terms]),
        mobilisation_cost=table([charter.mobilisation_cost for charter in terms], float),
        is_open=table(
            [[m not in craft.closed_months for craft in transports] for m in range(1, 13)]
        ),
        day_rate=table(
            np.transpose([craft.day_rates(scenario) for craft in transports]).copy(), float
        ),
        crew_day_rate=table([crew_day_rate(scenario, craft) for craft in transports], float),
        starts=table(starts),
    )


def hire_policy(scenario: Scenario) -> dict[str, Array]:
    """The fields of `Policy` that are by transport."""
    terms = [charter or Charter(days=1) for charter in charters_of(scenario)]
    counts = [scenario.by_month(craft.count) for craft in crafts(scenario).values()]
    return {
        "craft": table(np.transpose(counts).copy()),
        "charter_days": table([charter.days for charter in terms]),
        "request_threshold": table([charter.request_threshold for charter in terms]),
        "downtime_threshold": table([charter.downtime_threshold or 0 for charter in terms], float),
    }


def technician_day_cost(crews: Crews | None) -> float:
    """Of manning one place in the crews through a day's shift."""
    return _day_wage(crews) * crews.wages_per_day(crews.shift_hours) if crews else 0


def out_of_hours_slot_cost(crews: Crews | None) -> float:
    if crews is None:
        return 0
    paid_slots = 2 * min(crews.shift_hours, PAID_HOURS_PER_DAY)
    return crews.out_of_hours_pay_factor * _day_wage(crews) / paid_slots


def crew_day_rate(scenario: Scenario, craft: Craft) -> float:
    """The wages of one vessel's own crew, over all of its shifts."""
    crews, own = scenario.crews, craft.crew if isinstance(craft, Vessel) else None
    if crews is None or own is None:
        return 0
    wage = _day_wage(crews) if own.cost_per_technician_day is None else own.cost_per_technician_day
    return own.technicians * wage * crews.wages_per_day(craft.shift(crews)[1])


def _day_wage(crews: Crews) -> float:
    return crews.cost_per_technician_year / DAYS_PER_YEAR
