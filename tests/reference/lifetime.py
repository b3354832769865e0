"""One lifetime, day by day.

While any job needs crews, time moves in half hours. Otherwise it moves to the next thing that
happens that day.
"""

import math
from bisect import insort
from datetime import date

from tests.reference import policy, undone
from tests.reference.clock import DAY, HALF_HOUR, HOUR, NEVER
from tests.reference.defects import YEARS_AHEAD, Defects, watched
from tests.reference.durations import draw_minutes, duration_on_the_day, step_minutes
from tests.reference.hardware import Unit, build_groups
from tests.reference.jobs import ASSET_REPAIR, PLANNED, TURBINE_REPAIR, Job
from tests.reference.ledger import Ledger
from tests.reference.logistics import HalfHourly
from tests.reference.network import number_of, starting_ages
from tests.reference.output import energy_mwh, losses
from tests.reference.planning import Planned, place_in_plan
from tests.reference.port import Towing
from tests.reference.serial import SerialDefect
from tests.reference.store import Store, Workshop, price_of
from tests.reference.warranty import Warranty


class Lifetime:
    def __init__(self, site, number, rng):
        self.site, self.number, self.rng = site, number, rng
        self.scenario = scenario = site.scenario
        self.rates = site.rates_of_lifetime(number)
        self.step_minutes = step_minutes(scenario)
        self.calendar = site.calendar
        self.ledger = self._new_ledger()
        self.turbines = [
            Unit(scenario.components, n, ages_days=ages)
            for n, ages in enumerate(starting_ages(scenario))
        ]
        self.groups = build_groups(scenario)
        self.units = [unit for group in self.groups for unit in group.units] + self.turbines
        self.stores = self._new_stores()
        self.is_planned = scenario.crews is not None and scenario.crews.dispatch == "planned"
        dispatch = Planned if self.is_planned else HalfHourly
        if any(job.work and job.work.at_port for _, job in scenario.jobs()):
            dispatch = Towing
        self.warranty = Warranty(site, self.ledger) if scenario.warranty else None
        self.logistics = self._new_logistics(dispatch) if scenario.crews else None
        self.jobs = []
        """Open jobs, by priority and then oldest first."""
        self.listed = []
        """Those of the start."""
        self.serial = {
            name: SerialDefect(mode.serial_defect, self.turbines, site.calendar, rng)
            for name, mode in scenario.components.items()
            if mode.serial_defect
        }
        self.now = 0
        self.failures_settled_until = 0
        self.years, self.defects = [], None
        """Each year's weather, and the factor on its rates."""
        if watched(scenario):
            for _ in range(self.calendar.years + YEARS_AHEAD):
                self._draw_year()
            self.defects = Defects(self)

    def _new_ledger(self):
        return Ledger(self.scenario, self.calendar)

    def _new_stores(self):
        workshop = Workshop(self.scenario.spares)
        return {
            name: Store(self.site, name, rule, self.ledger, self.rng, workshop)
            for name, rule in self.scenario.stock_rules().items()
        }

    def _new_logistics(self, dispatch):
        return dispatch(self.site, self.ledger)

    def run(self):
        self.run_until(self.calendar.days)
        return self.close()

    def run_until(self, end_day):
        while self.now < end_day * DAY:
            self.muster()
            self.open_jobs()
            self.plan()
            self.work()
            self.end_day()

    def rate_on(self, name, day):
        factors = self.site.age_factors[name]
        rate = self.rates[name][self.years[day // 365][0]][day % 365]
        return rate * factors[min(day // 365, len(factors) - 1)]

    def _draw_year(self):
        year, start = len(self.years), self.scenario.start
        weather_year = self._weather_year(year)
        if year == 0 and start and start.forecast:
            weather_year += self.site.weather_years
        self.years.append((weather_year, self.site.draw_yearly_factor(self.number, self.rng)))

    def _weather_year(self, year):
        return self.site.draw_weather_year(year, self.rng)

    def _start_year(self):
        if len(self.years) == self.ledger.year:
            self._draw_year()
        self.weather_year, self.yearly_factor = self.years[self.ledger.year]
        self.power_mw = self.site.power_mw[self.weather_year]

    def close(self):
        ledger = self.ledger
        for store in self.stores.values():
            store.close()
        if self.logistics:
            ledger.leave_undone(
                "backlog", undone.backlog(self.site, self.jobs, self.logistics.fleet)
            )
        ledger.undone_share = undone.share(self.site, self.jobs, ledger)
        of_warranty = self.warranty.metrics() if self.warranty else {}
        return ledger.metrics(backlog_jobs=len(self.jobs)) | of_warranty

    def muster(self):
        """The day begins, and a running farm finds its stock."""
        ledger, calendar = self.ledger, self.calendar
        self.day = day = self.now // DAY
        ledger.year, of_year = divmod(day, 365)
        ledger.month = calendar.month_number(day)
        if of_year == 0:
            self._start_year()
        mwh = sum(self.power_mw[24 * of_year : 24 * (of_year + 1)]) * len(self.turbines)
        ledger.could_make(mwh, calendar.month_of(day))
        ledger.pay("fixed", self.scenario.economics.fixed_cost_per_year / 365)
        self.rates_today = {name: self.rate_on(name, day) for name in self.rates}
        for name, terms in self.defects.terms.items() if self.defects else ():
            self.rates_today[name] *= self.defects.share_without_warning(name)
            if terms.monitoring:
                cost = terms.monitoring.cost_per_turbine_year * len(self.turbines)
                self.ledger.pay("monitoring", cost / 365)
        if self.logistics:
            self.logistics.start_day(day, self.weather_year)
        for store in self.stores.values() if day == 0 and self.scenario.start else ():
            store.take_over()

    def open_jobs(self):
        day = self.day
        if day == 0 and self.scenario.start:
            self._take_over(self.scenario.start)
            self._release_full_batches(at_once=True)
        for store in self.stores.values():
            store.start_day(day)
        self._finish_jobs()
        for name, (days, _) in self.site.campaigns.items():
            for place in self._places_of(name) if day in days else ():
                self._open_service(self.site.services[name], **place)
        if self.is_planned:
            self.jobs.sort(key=place_in_plan)

    def plan(self):
        maintenance = self.scenario.maintenance
        if self.is_planned:
            self.logistics.share_out(self.jobs, self.now)
        age = self.day + 365 * self.calendar.age_years
        if maintenance and maintenance.interval and age and age % maintenance.interval.days == 0:
            self._visit(policy.interval_work(maintenance, turbine) for turbine in self.turbines)
        self._finish_jobs()
        for unit in self.units:
            self._draw_next_failure(unit)

    def work(self):
        while self.now < (self.day + 1) * DAY:
            self._step()

    def end_day(self):
        for store in self.stores.values():
            store.end_day()
        if self.logistics:
            self.logistics.end_day(self.jobs, self.share_lost)
        self.jobs = [job for job in self.jobs if not job.is_dropped]
        if self.warranty and (self.day % 365 == 364 or self.day == self.calendar.days - 1):
            self.warranty.end_year(self.day % 365 + 1)

    def _step(self):
        now, until = self.now, (self.day + 1) * DAY
        self.failures_settled_until = now + self.step_minutes
        if failing := [unit for unit in self.units if unit.next_failure == now]:
            for unit in failing:
                self._fail(unit, unit.next_to_fail)
            self._release_full_batches()
            self._finish_jobs()
        if any(defect.next_time == now for defect in self.serial.values()):
            self._meet_serial_defects()
            self._release_full_batches()
            self._finish_jobs()
        while self.defects and self.defects.next_time <= now:
            self._meet_defects()
            self._release_full_batches()
            self._finish_jobs()
        until = min(until, self.defects.next_time if self.defects else NEVER)
        until = min(until, *[unit.next_failure for unit in self.units])
        until = min([until, *(defect.next_time for defect in self.serial.values())])

        for job in self.jobs:
            if job.spec.work:
                until = now + HALF_HOUR
            else:
                held_by = job.held_by(now)
                job.cause = held_by or ("part" if job.on_stockout_downtime else "work")
                job.progressing = held_by is None
                until = min(until, job.next_change(now))
        if self.logistics:
            self.logistics.share_out(self.jobs, now)

        losing = losses(self.jobs, self.scenario.crews)
        if self.warranty and self.jobs:
            until = min(until, (now // HOUR + 1) * HOUR)
            self.warranty.book(self.jobs, losing, self.weather_year, now, until)
        self._book_losses(losing, until)
        for job in self.jobs:
            if job.progressing:
                job.minutes_left -= until - now
                job.worked_until = until
        self.now = until
        self._finish_jobs()

    def _book_losses(self, losing, until):
        self.share_lost = sum(share for share, _ in losing.values()) / len(self.turbines)
        if losing:
            energy = energy_mwh(self.power_mw, self.now, until)
            for share, job in losing.values():
                self.ledger.lose(share * energy, self.calendar.month_of(self.day))
                if share == 1:
                    self.ledger.downtime_hours[job.cause] += (until - self.now) / HOUR
                    if job.cause == "part" and (store := self._store_of(job)):
                        store.count["stockout_downtime_hours"] += (until - self.now) / HOUR

    def _draw_next_failure(self, unit):
        # At midnight this uses the old day's rates, and the new day then draws again.
        start = max(self.now, self.failures_settled_until)
        factor = unit.group.rate_factor if unit.group else self.yearly_factor
        unit.draw_next_failure(start, self.rates_today, self.logistics is None, self.rng, factor)

    def _draw(self, duration, factor=1):
        wind = self.site.daily_wind[self.weather_year][self.day % 365]
        duration = duration_on_the_day(
            self.scenario, duration, self.calendar.month_of(self.day), wind
        )
        return draw_minutes(duration, self.step_minutes, self.rng, factor)

    def _open(self, priority, spec, **details):
        repaired = None if priority == PLANNED else details["component"]
        factor = self.site.downtime_factor(self.number, repaired)
        if spec.work:
            minutes = max(HALF_HOUR, self._draw(spec.work.hours, factor))
        else:
            minutes = self._draw(spec.downtime_hours, factor)
        job = Job(priority, spec, minutes, self.now, **details)
        self._queue(job)
        self.ledger.count["planned_jobs"] += priority == PLANNED
        return job

    def _queue(self, job):
        insort(self.jobs, job, key=lambda job: 0 if self.is_planned else job.priority)

    def _store_of(self, job):
        return self.stores.get(job.unit.components[job.component].part or job.component)

    def _price_of_parts(self, job):
        mode = job.unit.components[job.component]
        return mode.parts_per_repair * price_of(self.scenario, mode.part or job.component)

    def _take_part(self, job):
        if store := self._store_of(job):
            job.store = store
            job.claim = store.claim(self.day, job.unit.components[job.component].parts_per_repair)
        else:
            self.ledger.pay("parts_unscheduled", self._price_of_parts(job))

    def _places_of(self, name):
        """Of a service or a planned outage, as keywords of a job."""
        if name in self.scenario.services:
            return [{"unit": turbine, "group": None} for turbine in self.turbines]
        asset = self.scenario.assets[name]
        return [{"unit": None, "group": each} for each in self.groups if each.asset is asset]

    def _open_service(self, service, unit, group):
        self.ledger.count["services_due"] += 1
        self.ledger.count[id(service), "due"] += 1
        if any(j.spec is service and j.unit is unit and j.group is group for j in self.jobs):
            self.ledger.count["services_skipped"] += 1
            self.ledger.count[id(service), "skipped"] += 1
            value = undone.skipped_service(self.site, service, group) * undone.is_valued(service)
            self.ledger.leave_undone("skipped_services", value)
            return None
        self.ledger.pay("planned", service.cost)
        return self._open(PLANNED, service, unit=unit, group=group, months=service.months)

    def _take_over(self, start):
        for given in sorted(start.open_jobs, key=lambda given: given.opened or date.max):
            number = number_of(self.scenario, given)
            if given.service:
                place = self._places_of(given.service)[number]
                job = self._open_service(self.site.services[given.service], **place)
            else:
                units = [each for each in self.units if given.component in each.components]
                job = self._take_over_repair(units[number], given)
            if given.hours_left is not None:
                half_hours = max(math.ceil(2 * given.hours_left), bool(job.spec.work))
                job.minutes_left = half_hours * HALF_HOUR
            if given.started:
                job.worked_until = -HALF_HOUR
                if job.spec.work and job.spec.work.at_port:
                    self.logistics.take_over(job)
            self.listed.append(job)
        for name, (_, is_overdue) in self.site.campaigns.items():
            if is_overdue and not any(given.service == name for given in start.open_jobs):
                for place in self._places_of(name):
                    self._open_service(self.site.services[name], **place)

    def _take_over_repair(self, unit, given):
        mode, needs_part = unit.components[given.component], not (given.started or given.has_part)
        job = self._open_repair(unit, given.component)
        if store := self._store_of(job):
            parts = (
                mode.parts_per_repair * each for each in (needs_part, not given.old_unit_removed)
            )
            job.store, job.claim = store, store.claim_for_open_job(*parts)
            self._note_stockout(job)
        elif needs_part:
            self._take_part(job)
        if not given.started:
            self._hold(job, needs_part)
        return job

    def _meet_serial_defects(self):
        for name, defect in self.serial.items():
            mode = self.scenario.components[name]
            for turbine in [each for each, time in defect.strikes.items() if time == self.now]:
                retrofit = turbine.retrofits.get(name)
                if self._ends_today(retrofit):
                    defect.strikes[turbine] = NEVER
                elif turbine.is_stopped or self.now < turbine.back_at:
                    defect.strikes[turbine] += DAY
                else:
                    defect.count_failure(self.now)
                    self.ledger.count["serial_failures"] += 1
                    job = self._fail(turbine, name, is_serial=True)
                    if self.now < defect.maker_pays_until:
                        cost = mode.repair_cost + self._price_of_parts(job)
                        self.ledger.pay("maker_refunds", -cost)
            if defect.campaign_opens == self.now and not defect.has_had_campaign:
                defect.has_had_campaign, terms = True, defect.terms.retrofit
                for turbine in defect.strikes:
                    job = self._open(PLANNED, terms, unit=turbine, component=name)
                    job.months, job.is_retrofit, job.bill = terms.months, True, terms.cost
                    job.refund = terms.cost * (self.now < defect.maker_pays_until)
                    turbine.retrofits[name] = job

    def _meet_defects(self):
        defects, now = self.defects, self.now
        for defect in [each for each in defects.pending if each.fails <= now]:
            turbine, name = defect.turbine, defect.name
            can_fail = not (turbine.is_stopped or now < turbine.back_at or name in turbine.failed)
            is_cured = defect.is_found and self._ends_today(turbine.defect_jobs.get(name))
            if defect not in defects.pending:
                continue
            if is_cured or self._ends_today(turbine.preventive_jobs.get(name)):
                defect.fails = NEVER
            elif can_fail and turbine.last_failure != now:
                defects.pending.remove(defect)
                self._fail(turbine, name)
            elif defect.is_slowed:
                defect.fails = now + DAY
            elif name in turbine.ageing:
                defects.draw_life(turbine, name, now + HALF_HOUR)
            else:
                defects.pending.remove(defect)
        for defect in [each for each in defects.pending if not each.is_found and each.alarm <= now]:
            turbine, name = defect.turbine, defect.name
            is_busy = name in turbine.failed or name in turbine.preventive_jobs
            if is_busy or self._ends_today(turbine.defect_jobs.get(name)):
                defect.alarm = now + DAY
            else:
                self._find(defect)
        for turbine, name in [site for site, time in defects.false_alarms.items() if time <= now]:
            visit = defects.terms[name].monitoring.false_alarms
            self.ledger.count["false_alarms"] += 1
            if not any(job.spec is visit and job.unit is turbine for job in self.jobs):
                self._open(PLANNED, visit, unit=turbine, component=name, is_false_alarm=True)
                self.ledger.pay("planned", visit.cost)
            defects.draw_false_alarm(turbine, name, now)
        defects.update()

    def _find(self, defect):
        turbine, name, terms = defect.turbine, defect.name, self.defects.terms[defect.name]
        mode, defect.is_found = turbine.components[name], True
        self.ledger.count[f"defects_found_by_{'service' if defect.by_service else 'monitor'}"] += 1
        growth = terms.output_lost < 1 if terms.growth_factor is None else terms.growth_factor
        if growth < 1:
            left = int((defect.fails - self.now) / HALF_HOUR / growth) if growth else NEVER
            defect.fails, defect.is_slowed = self.now + left * HALF_HOUR, True
        if name in turbine.defect_jobs:
            return
        spec = mode.preventive
        job = self._open(PLANNED, spec, unit=turbine, component=name, defect=terms)
        turbine.defect_jobs[name], job.months, job.bill = job, spec.months, spec.cost
        job.replaces = spec.takes_part and spec.part in (None, mode.part or name)
        if job.replaces:
            self._take_part(job)
        elif spec.part in self.stores:
            job.store = self.stores[spec.part]
            job.claim = job.store.claim(self.day, 1)
        elif spec.part:
            job.bill += price_of(self.scenario, spec.part)
        if spec.waits:
            self._wait(job, spec.waits, needs_part=not job.store)
        elif job.replaces and mode.waits and not job.store:
            job.part_wait_ends = self.now + self._draw(mode.waits.part_hours)

    def _lose_race(self, unit, name):
        """Gives the job whose part the repair takes over, if there is one."""
        job = unit.defect_jobs.get(name)
        if job is None or self._ends_today(job):
            return None
        self.ledger.count["races_lost"] += 1
        self._drop(unit.defect_jobs.pop(name))
        if job.store and not job.replaces:
            job.store.take_back(job.claim, self.day)
        return job if job.replaces else None

    def _end_work_on_defect(self, job):
        unit, name = job.unit, job.component
        self.ledger.count["failures_prevented"] += self.defects.end(unit, name)
        self.ledger.pay("planned", job.bill)
        del unit.defect_jobs[name]
        if job.replaces:
            self._cure(unit, name)
        if name in unit.ageing and name not in unit.failed:
            if job.replaces:
                unit.ageing[name].replace(self.now)
            self.defects.draw_life(unit, name, self.now)
        self.defects.update()

    def _cure(self, unit, name):
        if name in self.serial:
            self.serial[name].strikes.pop(unit, None)

    def _ends_today(self, job):
        return job and self.is_planned and self.logistics.finishes_today(job, self.now)

    def _drop(self, job):
        if self.is_planned:
            job.is_dropped = True
        else:
            self.jobs.remove(job)

    def _fail(self, unit, name, is_serial=False):
        renewal = None if is_serial else unit.preventive_jobs.get(name)
        if self.now < unit.back_at or self._ends_today(renewal):
            self._draw_next_failure(unit)
            return None
        self.ledger.count["asset_failures" if unit.group else "turbine_failures"] += 1
        job = self._open_repair(unit, name)
        if name in unit.retrofits and not self._ends_today(unit.retrofits[name]):
            self._drop(unit.retrofits.pop(name))
        if dropped := unit.preventive_jobs.pop(name, None):
            self._drop(dropped)
        unit.last_failure, overtaken = self.now, self._lose_race(unit, name)
        if (dropped := dropped or overtaken) and not dropped.imperfect:
            job.store, job.claim = dropped.store, dropped.claim
        else:
            self._take_part(job)
            self._note_stockout(job)
        self._hold(job, needs_part=True, part_by=overtaken.part_wait_ends if overtaken else NEVER)
        return job

    def _open_repair(self, unit, name):
        mode = unit.components[name]
        unit.failed.add(name)
        self._cure(unit, name)
        if self.defects and name in self.defects.terms:
            self.defects.end(unit, name)
            self.defects.update()
        self._draw_next_failure(unit)
        self.ledger.pay("repairs", mode.repair_cost)
        priority = ASSET_REPAIR if unit.group else TURBINE_REPAIR
        return self._open(priority, mode, unit=unit, group=unit.group, component=name)

    def _note_stockout(self, job):
        if job.claim and job.claim.found_no_stock and job.store.stockout_downtime is not None:
            job.on_stockout_downtime = True
            job.minutes_left = self._draw(job.store.stockout_downtime)

    def _hold(self, job, needs_part, part_by=NEVER):
        if waits := job.spec.waits:
            self._wait(job, waits, needs_part and not self._store_of(job), part_by)
        job.in_batch = policy.needs_visit(self.scenario, job.component)

    def _wait(self, job, waits, needs_part, part_by=NEVER):
        if needs_part:  # one that is already on its way is not ordered again
            drawn = self.now + self._draw(waits.part_hours)
            job.part_wait_ends = drawn if part_by == NEVER else part_by
        job.vessel_wait_ends = self.now + self._draw(waits.vessel_hours)
        prepared = max(job.part_wait_ends, job.vessel_wait_ends)
        job.weather_wait_ends = prepared + self._draw(waits.weather_hours)

    def _release_full_batches(self, at_once=False):
        maintenance = self.scenario.maintenance
        waiting = [job for job in self.jobs if job.in_batch]
        while maintenance and len(waiting) >= maintenance.batch_size:
            size = len(waiting) if at_once else maintenance.batch_size
            batch, waiting = waiting[:size], waiting[size:]
            for job in batch:
                job.in_batch = False
                self.jobs.remove(job)
                self._queue(job)
            failed = [job.unit for job in batch]
            self._visit(
                policy.opportunistic_work(maintenance, turbine, turbine in failed, self.now)
                for turbine in self.turbines
            )
            self._finish_jobs()

    def _visit(self, actions_by_turbine):
        maintenance = self.scenario.maintenance
        self.ledger.pay("visits", maintenance.visit_cost)
        for turbine, actions in zip(self.turbines, actions_by_turbine, strict=True):
            if actions:
                self.ledger.pay("visits", maintenance.access_cost)
            for name, action in actions.items():
                mode = turbine.components[name]
                job = self._open(PLANNED, mode.preventive, unit=turbine, component=name)
                turbine.preventive_jobs[name] = job
                if action == "imperfect":
                    job.imperfect = True
                    full_cost = mode.preventive.cost + self._price_of_parts(job)
                    self.ledger.pay("planned", maintenance.age_reduction**2 * full_cost)
                else:
                    self.ledger.pay("planned", mode.preventive.cost)
                    self._take_part(job)
                    self._cure(turbine, name)

    def _finish_jobs(self):
        done = [job for job in self.jobs if job.minutes_left == 0]
        for job in done:
            if job.spec.work is None and job.held_by(self.now):
                continue
            if job.ends_with_call and self.now < job.unit.back_at:
                continue
            self.jobs.remove(job)
            self.ledger.count["services_done"] += job.component is None
            unit, job.ended = job.unit, self.now
            if job.component is None and job.spec.finds:
                self.defects.inspect(unit, job.spec, self.now)
            if job.component is None or job.is_dropped:
                continue
            if job.defect:
                self._end_work_on_defect(job)
            if job.defect or job.is_false_alarm:
                continue
            if job.is_retrofit:
                self.ledger.count["retrofits"] += 1
                self.ledger.pay("planned", job.bill)
                self.ledger.pay("maker_refunds", -job.refund)
                self._cure(unit, job.component)
                del unit.retrofits[job.component]
                continue
            unit.failed.discard(job.component)
            unit.preventive_jobs.pop(job.component, None)
            if job.imperfect:
                unit.ageing[job.component].improve(self.now, self.scenario.maintenance)
            elif job.component in unit.ageing:
                unit.ageing[job.component].replace(self.now)
            if self.defects and job.component in self.defects.terms.keys() & unit.ageing.keys():
                self.defects.draw_life(unit, job.component, self.now)
            self._draw_next_failure(unit)
