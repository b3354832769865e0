"""The (S, s) store of one part."""

import math
from bisect import insort
from collections import Counter
from dataclasses import dataclass
from itertools import count


@dataclass(eq=False)
class Claim:
    """A job's claim to some of the part."""

    lacking: int
    found_no_stock: bool

    @property
    def filled(self):
        return self.lacking == 0


def price_of(scenario, part):
    listed = scenario.spares.parts.get(part) if scenario.spares else None
    if listed is not None and listed.price is not None:
        return listed.price
    return scenario.failure_modes()[part].part_cost


class Workshop:
    """All the parts of a store share its benches."""

    def __init__(self, spares):
        self.free_days = [0] * ((spares and spares.workshop_benches) or 0)

    def repair(self, day, days):
        """Gives the day on which the unit is back."""
        if not self.free_days:
            return day + days
        back = max(day, self.free_days.pop(0)) + days
        insort(self.free_days, back)
        return back


class Store:
    def __init__(self, site, name, rule, ledger, rng, workshop):
        scenario, self.workshop = site.scenario, workshop
        self.name, self.rule, self.spares = name, rule, scenario.spares
        self.ledger, self.rng, self.calendar = ledger, rng, site.calendar
        self.start, self.owned_at_start = scenario.start, 0
        self.count = ledger.by_part[name] = Counter()
        self.price = price_of(scenario, name)
        self.holding_cost = rule.holding_cost_per_day or 0
        if rule.holding_share_per_year is not None:
            self.holding_cost = self.price * rule.holding_share_per_year / 365
        self.order_cost = scenario.by_month(rule.order_cost or 0)
        self.penalty = scenario.by_month(rule.stockout_penalty or 0)
        self.stockout_downtime = rule.stockout_downtime_hours
        self.max_stock = _levels(site, name, rule.max_stock, rule.max_stock_beta)
        self.reorder_at = _levels(site, name, rule.reorder_at, rule.reorder_beta)

        self.on_hand = 0
        self.coming = []
        """The day of arrival of each part on order or in the workshop, soonest first."""
        self.waiting = []
        """Claims that lack parts, oldest first."""

    def take_over(self):
        """What a running farm has and expects."""
        rule, start = self.rule, self.start
        usual = (rule.lead_time_days or 0, rule.turnaround_days)
        for orders, days in zip((start.on_order, start.in_workshop), usual, strict=True):
            for order in (each for each in orders if each.part == self.name):
                day = self.calendar.day_of(order.arrives) if order.arrives else days
                self._expect(order.quantity, day)
        full = max(self.max_stock[self.calendar.month_of(0) - 1] - len(self.coming), 0)
        full = full if rule.opening_stock is None else rule.opening_stock
        self.on_hand = start.stock.get(self.name, full)
        self.owned_at_start = self._position()
        self._receive(0)

    def claim_for_open_job(self, parts, old_units):
        claim = Claim(parts, found_no_stock=self.on_hand < parts)
        self.waiting += [claim] * bool(parts)
        self.count["parts_used"] += parts
        self.owned_at_start = max(self.owned_at_start - parts, 0)
        for _ in range(old_units * (self.rule.turnaround_days is not None)):
            self._send_to_workshop(0)
        if claim.found_no_stock:
            self._order_in_haste(0, parts)
        self._receive(0)
        return claim

    def start_day(self, day):
        if day == 0 and not self.start:
            opening = self.rule.opening_stock
            self.on_hand = self.max_stock[0] if opening is None else opening
            self.ledger.pay("parts_scheduled", self.on_hand * self.price)
        if self.spares.monthly_top_up and self.calendar.is_first_of_month(day):
            self._top_up(day)
        elif day == 0:
            self._reorder_if_low(day)
        self._receive(day)

    def end_day(self):
        self.ledger.pay("holding", self.on_hand * self.holding_cost)
        self.count["days_held"] += self.on_hand
        self.count["value_days_held"] += self.on_hand * self.price
        self.count["days_owed"] += self._owed()

    def close(self):
        gained = self._position() - self.owned_at_start
        self.ledger.credit(gained * self.price * self.rule.end_stock_credit)

    def claim(self, day, parts):
        claim = Claim(parts, found_no_stock=self.on_hand < parts)
        self.waiting.append(claim)
        self.count.update(demands=1, parts_used=parts, stockouts=claim.found_no_stock)
        if claim.found_no_stock and not (self.spares.waive_penalty_on_order and self.coming):
            self.ledger.pay("stockout_penalties", self.penalty[self.calendar.month_of(day) - 1])
        if self.rule.turnaround_days is not None:
            for _ in range(parts):
                self._send_to_workshop(day)
        if claim.found_no_stock:
            self._order_in_haste(day, parts)
        self._reorder_if_low(day)
        self._receive(day)
        return claim

    def take_back(self, claim, day):
        self.count["parts_used"] -= 1
        self._expect(1, next(d for d in count(day) if self.will_fill_by(claim, d)))
        self._receive(day)

    def will_fill_by(self, claim, day):
        if claim.filled:
            return True
        in_turn = self.waiting[: self.waiting.index(claim) + 1]
        return sum(each.lacking for each in in_turn) <= self._coming_by(day)

    def _send_to_workshop(self, day):
        rule = self.rule
        if self.rng.random() >= (rule.scrap_chance or 0):
            self.count["workshop_repairs"] += 1
            self.ledger.pay("workshop", rule.workshop_cost or 0)
            days = self._days(rule.turnaround_days, rule.turnaround_std_days)
            self._expect(1, self.workshop.repair(day, days))

    def _order_in_haste(self, day, claimed):
        rule, days = self.rule, self.rule.emergency_lead_time_days
        if days is None or days >= max(rule.lead_time_days or 0, rule.turnaround_days or 0):
            return
        parts = min(claimed, self._owed() - self.on_hand - self._coming_by(day + days))
        if parts > 0:
            self._order(day, parts, days)
            self.count["emergency_orders"] += 1
            surcharge = parts * self.price * ((rule.emergency_price_factor or 1) - 1)
            self.ledger.pay("emergency", surcharge + (rule.emergency_order_cost or 0))

    def _reorder_if_low(self, day):
        parts = self._order_size(day)
        if parts and self._position() <= self.reorder_at[self.calendar.month_of(day) - 1]:
            self._order(day, parts, self._lead_days())

    def _order(self, day, parts, days):
        self.count["unscheduled_orders"] += 1
        self.ledger.pay("order_fees", self.order_cost[self.calendar.month_of(day) - 1])
        self.ledger.pay("parts_unscheduled", parts * self.price)
        self._expect(parts, day + days)

    def _top_up(self, day):
        fee, days = self.rule.scheduled_order_cost, self.rule.scheduled_lead_time_days
        if parts := self._order_size(day):
            self.ledger.pay("parts_scheduled", parts * self.price)
            usual_fee = self.order_cost[self.calendar.month_of(day) - 1]
            self.ledger.pay("order_fees", usual_fee if fee is None else fee)
            self._expect(parts, day + (self._lead_days() if days is None else days))

    def _order_size(self, day):
        lacking = self.max_stock[self.calendar.month_of(day) - 1] - self._position()
        return max(lacking, self.rule.min_order_quantity or 1) if lacking > 0 else 0

    def _lead_days(self):
        return self._days(self.rule.lead_time_days or 0, self.rule.lead_time_std_days)

    def _days(self, mean, std):
        if not (mean and std):
            return mean
        variance = math.log(1 + (std / mean) ** 2)
        days = self.rng.lognormvariate(math.log(mean) - variance / 2, math.sqrt(variance))
        return math.floor(days + self.rng.random())

    def _expect(self, parts, day):
        for _ in range(parts):
            insort(self.coming, day)

    def _coming_by(self, day):
        return sum(arrival <= day for arrival in self.coming)

    def _owed(self):
        return sum(claim.lacking for claim in self.waiting)

    def _position(self):
        return self.on_hand + len(self.coming) - self._owed()

    def _receive(self, day):
        while self.coming and self.coming[0] <= day:
            self.coming.pop(0)
            self.on_hand += 1
        while self.on_hand and self.waiting:
            self._hand_over(self.waiting[0], day)

    def _hand_over(self, claim, day):
        self.on_hand -= 1
        claim.lacking -= 1
        if claim.filled:
            self.waiting.remove(claim)


def _levels(site, part, count, beta):
    if beta is None:
        return site.scenario.by_month(count or 0)
    expected = [0] * 12
    for name, mode in site.scenario.failure_modes().items():
        if part in (mode.part or name, mode.preventive and mode.preventive.part):
            for month, failures in enumerate(site.expected_failures(name)):
                expected[month] += failures * mode.parts_per_repair
    if site.scenario.spares.beta_basis == "constant":
        expected = [sum(expected) / 12] * 12
    return [math.floor(beta * parts + 0.5) for parts in expected]
