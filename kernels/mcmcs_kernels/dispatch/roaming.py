"""A waiting job says that it wants a shared vessel which takes days to move between farms.

Each place has the number of such jobs on its latest `wanted_day`, and the best `claim` among them.
"""

from functools import partial

import jax.numpy as jnp
from jax import Array

from mcmcs_kernels.base.calendar import SLOTS_PER_DAY
from mcmcs_kernels.dispatch import hiring
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.maintenance import jobs
from mcmcs_kernels.maintenance.farm_state import FarmState, Job, Today
from mcmcs_kernels.primitives import get, pack, when
from mcmcs_kernels.randomness import Topic, Word

TIE_BITS, SLOT_BITS = 16, 22
_CLAIM_WIDTHS = (16, 1, SLOT_BITS, TIE_BITS)  # can be left, precedence, not held, opening, tie


def tie_break(context: Context, day: Array) -> Array:
    """The farm's luck on that day, for when nothing else tells two farms apart."""
    return context.draws.on(Topic.TIES, day).pair(Word.GAP_AND_KIND)[0] >> (32 - TIE_BITS)


def want_vessels(context: Context, today: Today, farm: FarmState, job: Job) -> FarmState:
    """The lowest claim is the best: a started job that cannot be left, then priority, then a job
    that was open when the vessel came to its place, and then age.

    Other started jobs do not count as such: a busy farm always has one, and would keep the vessel.
    """
    tables, choices = context.tables, get(context.tables.crews.transports, job.kind)
    opened, terms = farm.jobs.read(job.row, "opened_slot"), tables.charters
    has_started = jobs.worked_until(farm.jobs, job.row) > 0

    def want(farm: FarmState, vessel: int) -> FarmState:
        fleet = farm.fleet
        arrived_day = fleet.read(vessel, "arrived_day")
        is_held = (fleet.read(vessel, "craft") > 0) | (arrived_day > today.day)
        is_held &= opened < (arrived_day + 1) * SLOTS_PER_DAY
        # In a charter's extra days, the vessel could start nothing elsewhere.
        extends = get(terms.extends, vessel) & ~get(terms.extends_for_all, vessel)
        claim = pack(
            _CLAIM_WIDTHS,
            ~(has_started & (jobs.keeps_team(context, job.kind) | extends)),
            get(tables.lines.precedence, get(tables.kinds.line, job.kind)),
            ~is_held,
            opened + get(tables.member.first_day) * SLOTS_PER_DAY,
            tie_break(context, today.day),
        )
        is_first = fleet.read(vessel, "wanted_day") != today.day
        count = jnp.where(is_first, 1, fleet.read(vessel, "wanted_jobs") + 1)
        claim = jnp.where(is_first, claim, jnp.minimum(claim, fleet.read(vessel, "claim")))
        fleet = fleet.write(vessel, wanted_day=today.day, wanted_jobs=count, claim=claim)
        return farm._replace(fleet=fleet)

    def want_if_ready(farm: FarmState, vessel: int) -> FarmState:
        is_away = farm.fleet.read(vessel, "craft") == 0
        day = today.day + 1 + is_away * get(context.hub.tables.network.transit_days, vessel)
        is_ready = hiring.is_ready_on(context, farm, job, day)
        return when(is_ready, lambda farm: want(farm, vessel), farm)

    roaming = context.plan.sharing.roaming
    for vessel in dict.fromkeys(leader for _, leader in roaming):
        is_listed = jnp.bool_(False)
        for craft in (craft for craft, leader in roaming if leader == vessel):
            is_listed |= (choices == craft).any()
        farm = when(is_listed, partial(want_if_ready, vessel=vessel), farm)
    return farm
