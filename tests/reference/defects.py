"""Failures that give warning. Each is drawn ahead of time, apart from those that give none."""

import math
from dataclasses import dataclass

from tests.reference.clock import DAY, HALF_HOUR, NEVER, YEAR
from tests.reference.durations import draw_hours

YEARS_AHEAD = 2
"""The tests' warnings are shorter than this."""


@dataclass(eq=False)
class Defect:
    turbine: object
    name: str
    fails: float
    begins: float
    alarm: float
    by_service: bool = False
    is_found: bool = False
    is_slowed: bool = False


def watched(scenario):
    looked_for = {name for service in scenario.services.values() for name in service.finds}
    return {
        name: mode.defect
        for name, mode in scenario.components.items()
        if mode.defect and (mode.defect.monitoring or name in looked_for)
    }


class Defects:
    def __init__(self, lifetime):
        self.lifetime, self.rng, self.scenario = lifetime, lifetime.rng, lifetime.scenario
        self.terms, self.pending, self.false_alarms = watched(self.scenario), [], {}
        self.end_day = 365 * len(lifetime.years)
        for name, terms in self.terms.items():
            for turbine in lifetime.turbines:
                if terms.monitoring and terms.monitoring.false_alarms:
                    self.draw_false_alarm(turbine, name, 0)
                if name in turbine.ageing:
                    self.draw_life(turbine, name, 0, is_new=False)
        self._draw_by_rates([n for n in self.terms if not self.scenario.components[n].life])
        self.update()

    def share_without_warning(self, name):
        """A life's failures all come from here."""
        if name not in self.terms:
            return 1
        return 0 if self.scenario.components[name].life else 1 - self.terms[name].share

    def update(self):
        times = (min(each.fails, NEVER if each.is_found else each.alarm) for each in self.pending)
        self.next_time = min([NEVER, *times, *self.false_alarms.values()])

    def of(self, turbine, name):
        return [each for each in self.pending if each.turbine is turbine and each.name == name]

    def end(self, turbine, name):
        """Gives how many had been found. A life's defect goes with it in any case."""
        over = [each for each in self.of(turbine, name) if each.is_found or name in turbine.ageing]
        self.pending = [each for each in self.pending if each not in over]
        return sum(each.is_found for each in over)

    def inspect(self, turbine, service, now):
        for name, chance in service.finds.items():
            for each in self.of(turbine, name):
                is_there = not each.is_found and each.begins <= now < min(each.alarm, each.fails)
                if is_there and self.rng.random() < chance:
                    each.alarm, each.by_service = now, True
        self.update()

    def draw_false_alarm(self, turbine, name, now):
        rate = self.terms[name].monitoring.false_alarms.per_turbine_year
        gap = self.rng.expovariate(rate) * YEAR / HALF_HOUR if rate else 1e12
        self.false_alarms[turbine, name] = now + math.floor(gap + self.rng.random()) * HALF_HOUR

    def draw_life(self, turbine, name, now, is_new=True):
        self.end(turbine, name)
        for day in range(now // DAY, self.end_day):
            if rate := self.lifetime.rate_on(name, day):
                hazard = self.rng.expovariate(rate)
                time = turbine.ageing[name].time_of_failure(max(now, day * DAY), hazard)
                if time < (day + 1) * DAY:
                    warns = self.rng.random() < self.terms[name].share
                    fails = math.floor(time / HALF_HOUR) * HALF_HOUR
                    self._add(turbine, name, fails, now if is_new else -NEVER, warns)
                    break
        self.update()

    def _draw_by_rates(self, names):
        lifetime, has_crews = self.lifetime, self.scenario.crews is not None
        in_chain = [name for name, mode in self.scenario.components.items() if not mode.life]
        for day in range(self.end_day if names else 0):
            rates = [lifetime.rate_on(name, day) * self.terms[name].share / 365 for name in names]
            hazard = sum(rates)
            if hazard and not has_crews:
                whole = sum(lifetime.rate_on(name, day) for name in in_chain) / 365
                hazard = math.log((1 - whole + hazard) / (1 - whole))
            hazard *= lifetime.years[day // 365][1] * len(lifetime.turbines)
            time = self.rng.expovariate(hazard) if hazard else 1
            while time < 1:
                fails = day * DAY + has_crews * math.floor(48 * time) * HALF_HOUR
                name = self.rng.choices(names, rates)[0]
                defect = self._add(self.rng.choice(lifetime.turbines), name, fails, -NEVER, True)
                defect.begins -= 0 if has_crews else DAY // 2
                time += self.rng.expovariate(hazard)

    def _add(self, turbine, name, fails, since, warns):
        terms, defect = self.terms[name], Defect(turbine, name, fails, NEVER, NEVER)
        if warns:
            warning = round(draw_hours(terms.warning_days, self.rng) * 48) * HALF_HOUR
            defect.begins = max(fails - warning, since)
            if terms.monitoring and self.rng.random() < terms.monitoring.detects:
                delay = round(terms.monitoring.delay_days * 48) * HALF_HOUR
                alarm = max(defect.begins + delay, 0)
                defect.alarm = alarm if alarm < fails else NEVER
        self.pending.append(defect)
        return defect
