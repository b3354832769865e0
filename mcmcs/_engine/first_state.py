"""The state in which a lifetime begins: a new farm, with every turbine running."""

import numpy as np
from mcmcs_kernels.base.sheet import Sheet
from mcmcs_kernels.inputs import FirstState, Plan
from mcmcs_kernels.logistics import charters, port
from mcmcs_kernels.maintenance import jobs, lines
from mcmcs_kernels.primitives import ABSENT

from mcmcs._engine.arrays import table
from mcmcs._engine.hazard_tables import starting_age_slots
from mcmcs._scenario.schema import Scenario

_BEFORE_ANY_VISIT = -2


def first_state(scenario: Scenario, plan: Plan, terms: charters.Charters) -> FirstState:
    given = [rule.opening_stock for rule in scenario.stock_rules().values()]
    visit = _BEFORE_ANY_VISIT if plan.visits.in_use else None
    return FirstState(
        jobs=jobs.none_open(plan),
        lines=lines.empty(plan.jobs.lines, plan.jobs.rows),
        machines=Sheet.of(np.int32, up_slot=np.zeros(plan.jobs.machines), visit=visit),
        fleet=charters.none_hired(terms) if plan.has_crews else ABSENT,
        harbour=port.none_away(plan.port, plan.turbine_room) if plan.port else ABSENT,
        opening_stock=table([-1 if parts is None else parts for parts in given], np.int32),
        age_slots=starting_age_slots(scenario),
    )
