"""Defects begin by looking back from the failures, so that every policy meets the same ones.

The candidates of a component with a rate are all drawn once before the first day, and again as they
come. A component with a life has one row, which is filled in anew whenever its clock is set.
"""

import jax.numpy as jnp
from jax import Array, lax

from mcmcs_kernels.base import slots
from mcmcs_kernels.base.calendar import DAYS_PER_YEAR, SLOTS_PER_DAY, day_of, year_at
from mcmcs_kernels.inputs import Context
from mcmcs_kernels.primitives import NEVER, for_range, get, integer, when
from mcmcs_kernels.randomness import Draws, Source, Topic, Word, choose, exponential, uniform
from mcmcs_kernels.reliability import ageing, defects, failures
from mcmcs_kernels.reliability.ageing import Clock, Clocks
from mcmcs_kernels.reliability.defects import END, DefectPlan, Defects, Site, Stage
from mcmcs_kernels.reliability.durations import Use, draw_hours

_Both = tuple[Defects, Clocks]


def plan_of(context: Context) -> DefectPlan:
    assert context.plan.defects is not None
    return context.plan.defects


def clock_of(context: Context, site: Site) -> Clock:
    """Its component is -1 if the site has a rate."""
    kind = get(context.tables.defects.kind, site.component)
    return Clock(site.turbine, get(context.tables.lives.component_of_kind, kind))


def has_life(context: Context, site: Site) -> Array:
    return (
        clock_of(context, site).component >= 0 if plan_of(context).has_lives else jnp.bool_(False)
    )


def refresh(context: Context, state: Defects, site: Site) -> Defects:
    return defects.refresh(state, site, has_life(context, site))


def failure_draws(context: Context, state: Defects, row: Array) -> Draws:
    return Draws(context.draws.key, state.rows.read(row, "counter").astype(jnp.uint64))


def start(context: Context, clocks: Clocks) -> _Both:
    plan = plan_of(context)
    state = defects.blank(plan, context.plan.turbine_room)
    if plan.has_rates:
        years = get(context.tables.calendar.years)
        state = _link(for_range(0, years, lambda *each: _scan_year(context, *each), state))

    def start_site(site: Site, both: _Both) -> _Both:
        def start_life(both: _Both) -> _Both:
            state, row = defects.new_row(both[0])
            state = state.with_site(site, first_row=row).with_row(row, following=END)
            return look_ahead(context, state, both[1], site, integer(-NEVER))

        both = next_false_alarm(context, both[0], site, integer(0)), both[1]
        state, clocks = when(has_life(context, site), start_life, both) if plan.has_lives else both
        return refresh(context, state, site), clocks

    def start_component(component: Array, both: _Both) -> _Both:
        turbines = get(context.tables.turbines)
        return for_range(0, turbines, lambda n, both: start_site(Site(component, n), both), both)

    return for_range(0, plan.components, start_component, (state, clocks))


def look_ahead(
    context: Context, state: Defects, clocks: Clocks, site: Site, since_slot: Array
) -> _Both:
    """Run a life's clock on to the first candidate that its day's wind and year will keep."""
    tables, lives, clock = context.tables, context.tables.lives, clock_of(context, site)
    end_slot = get(tables.calendar.years) * DAYS_PER_YEAR * SLOTS_PER_DAY

    def draws_of(clocks: Clocks) -> Draws:
        return ageing.current_draws(clocks, lives, context.draws, clock.row(lives), Source.AGEING)

    def is_thinned(walk: tuple[Clocks, Array]) -> Array:
        year, day = jnp.divmod(day_of(jnp.minimum(walk[1], end_slot - 1)), DAYS_PER_YEAR)
        wind_class = get(tables.wind_class, get(context.weather_years, year) * DAYS_PER_YEAR + day)
        stays = ageing.survives_thinning(lives, clock, wind_class, year, draws_of(walk[0]))
        return (walk[1] < end_slot) & ~stays

    def draw_again(walk: tuple[Clocks, Array]) -> tuple[Clocks, Array]:
        clocks = ageing.draw_next_failure(walk[0], lives, context.draws, clock, walk[1] + 1)
        return ageing.due_slot(clocks, lives, context.draws, clock)

    first = ageing.due_slot(clocks, lives, context.draws, clock)
    clocks, slot = lax.while_loop(is_thinned, draw_again, first)
    row, draws = state.of_site(site, "first_row"), draws_of(clocks)
    state = _fill_in(context, state, row, site.component, slot, draws, since_slot)
    is_hidden = warns(context, site.component, draws) & (slot < end_slot)
    state = state.with_row(row, ~is_hidden, stage=Stage.OVER)
    return refresh(context, state, site), clocks


def false_alarm_draws(context: Context, state: Defects, site: Site) -> Draws:
    own = context.draws.on(Topic.FALSE_ALARMS, (site.component << 14) + site.turbine)
    return own.branch(Word.DEFECT, state.of_site(site, "false_alarms"))


def next_false_alarm(context: Context, state: Defects, site: Site, slot: Array) -> Defects:
    if not plan_of(context).has_false_alarms:
        return state.with_site(site, false_alarm_slot=NEVER)
    state = state.with_site(site, false_alarms=state.of_site(site, "false_alarms") + 1)
    bits, rounding = false_alarm_draws(context, state, site).pair(Word.GAP_AND_KIND)
    gap = exponential(bits) * get(context.tables.defects.false_alarm_gap_slots, site.component)
    due = integer(jnp.minimum(slot + gap + uniform(rounding), NEVER))
    return state.with_site(site, false_alarm_slot=due)


def warns(context: Context, component: Array, draws: Draws) -> Array:
    bits, _ = draws.branch(Word.DEFECT, 0).pair(Word.GAP_AND_KIND)
    return uniform(bits) < get(context.tables.defects.share, component)


def _fill_in(
    context: Context,
    state: Defects,
    row: Array,
    component: Array,
    failure_slot: Array,
    draws: Draws,
    since_slot: Array,
) -> Defects:
    """No defect begins before `since_slot`, when its component was new."""
    tables, terms, own = context.tables, context.tables.defects, draws.branch(Word.DEFECT, 0)
    case = (get(context.rate_draw), Use.WARNING, get(terms.kind, component), integer(0), integer(0))
    days = draw_hours(
        tables.durations, context.plan.families, *case, own.pair(Word.GAP_AND_KIND)[1]
    )
    onset_slot = jnp.maximum(failure_slot - integer(days * SLOTS_PER_DAY + 0.5), since_slot)
    alarm_slot = jnp.maximum(onset_slot + get(terms.delay_slots, component), 0)
    is_noticed = uniform(own.pair(Word.UNIT_AND_DURATION)[0]) < get(terms.detects, component)
    onset_slot -= get(terms.blur_slots) * ~has_life(context, Site(component, integer(0)))
    return state.with_row(
        row,
        stage=Stage.HIDDEN,
        onset_slot=onset_slot,
        least_onset_slot=onset_slot,
        failure_slot=failure_slot,
        alarm_slot=jnp.where(is_noticed & (alarm_slot < failure_slot), alarm_slot, NEVER),
        by_service=False,
        looks=0,
        counter=draws.counter.astype(jnp.int64),
    )


def _scan_year(context: Context, year: Array, state: Defects) -> Defects:
    """Until the rows are linked, each one's `following` holds its site."""
    plan, tables, month = context.plan, context.tables, year_at(context.weather_years, year)

    def scan_block(walk: tuple[Array, Array, Defects]) -> tuple[Array, Array, Defects]:
        index, position, state = walk
        block = context.draw_block(failures.TURBINES, month, index, position)
        components = get(tables.defects.of_kind, block.kind)
        is_wanted = (components >= 0) & (block.day_of_year < DAYS_PER_YEAR)
        slots_of = (year * DAYS_PER_YEAR + block.day_of_year) * SLOTS_PER_DAY
        slots_of += block.slot_of_day if plan.has_crews else 0

        def add(walk: tuple[Array, Defects]) -> tuple[Array, Defects]:
            at = slots.first(walk[0])
            draws = failures.candidate_draws(context.draws, failures.TURBINES, month, index + at)
            turbine = choose(draws.pair(Word.UNIT_AND_DURATION)[0], get(tables.turbines))
            site = Site(get(components, at), turbine)

            def append(state: Defects) -> Defects:
                state, row = defects.new_row(state)
                args = (row, site.component, get(slots_of, at), draws, integer(-NEVER))
                return _fill_in(context, state, *args).with_row(row, following=state.row_of(site))

            is_warned = warns(context, site.component, draws)
            return walk[0] & (walk[0] - 1), when(is_warned, append, walk[1])

        wanted = jnp.where(is_wanted, 1 << jnp.arange(plan.block), 0).sum()
        state = lax.while_loop(lambda walk: walk[0] != 0, add, (wanted, state))[1]
        return index + plan.block, block.last_position, state

    first = (integer(0), integer(0), state)
    return lax.while_loop(lambda walk: walk[1] < 2**failures.POSITION_BITS, scan_block, first)[2]


def _link(state: Defects) -> Defects:
    count = jnp.minimum(state.rows_wanted, len(state.rows.cells))

    def put_first(from_last: Array, state: Defects) -> Defects:
        row = count - from_last
        site = state.rows.read(row, "following")
        following = state.sites.read(site, "first_row")
        later = jnp.where(following == END, NEVER, state.rows.read(following, "least_onset_slot"))
        least = jnp.minimum(state.rows.read(row, "onset_slot"), later)
        state = state._replace(sites=state.sites.write(site, first_row=row))
        return state.with_row(row, following=following, least_onset_slot=least)

    return for_range(1, count, put_first, state)
