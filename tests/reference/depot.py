"""A depot, and the site stores that order from it and borrow from each other."""

from dataclasses import dataclass

from tests.reference.store import Claim, Store


@dataclass(eq=False)
class SiteOrder(Claim):
    site: object
    shipping_days: int


class Depot(Store):
    """Its claims are the sites' orders, and its days are the portfolio's."""

    def __init__(self, *args):
        super().__init__(*args)
        self.sites = []

    def supply(self, day, orders, urgent, old_units):
        """`urgent` parts are those of a job with a stock-out. Gives whether it had all at once."""
        parts = sum(order.lacking for order in orders)
        has_all = parts <= self.on_hand
        self.count.update(demands=parts > 0, parts_used=parts, stockouts=not has_all)
        self.waiting += [order for order in orders if order.lacking]
        for _ in range(old_units * (self.rule.turnaround_days is not None)):
            self._send_to_workshop(day)
        self._order_in_haste(day, urgent)
        if parts:
            self._reorder_if_low(day)
        self._receive(day)
        return has_all

    def promised(self, site):
        """The day on which each part that it owes the site will be there, as ordered so far."""
        owed = [order for order in self.waiting for _ in range(order.lacking)]
        leaving = zip(owed, self.coming, strict=False)
        return [day + order.shipping_days for order, day in leaving if order.site is site]

    def free_by(self, day):
        return self.on_hand + self._coming_by(day) - self._owed()

    def _hand_over(self, order, day):
        super()._hand_over(order, day)
        order.site.ship_one(day, order.shipping_days)


class SiteStore(Store):
    def __init__(self, site, name, rule, ledger, rng, depot):
        super().__init__(site, name, rule, ledger, rng, workshop=None)
        self.depot, self.first_day, self.is_open = depot, 365 * ledger.first_year, True
        depot.sites.append(self)

    def close(self):
        self.is_open = False
        gained = (self._position() - self.owned_at_start) * self.price
        self.ledger.credit(gained * self.rule.end_stock_credit, -self.ledger.first_year)

    def ship_one(self, depot_day, days):
        self._expect(1, depot_day - self.first_day + days)
        self._receive(depot_day - self.first_day)

    def claim(self, day, parts):
        is_waived = self.spares.waive_penalty_on_order and (self.coming or self._promised())
        claim = self._take(day, parts, old_units=parts)
        self.count.update(demands=1, stockouts=claim.found_no_stock)
        if claim.found_no_stock and not is_waived:
            self.ledger.pay("stockout_penalties", self.penalty[self.calendar.month_of(day) - 1])
        return claim

    def claim_for_open_job(self, parts, old_units):
        self.owned_at_start = max(self.owned_at_start - parts, 0)
        return self._take(0, parts, old_units)

    def _take(self, day, parts, old_units):
        claim = Claim(parts, found_no_stock=self.on_hand < parts)
        self.waiting += [claim] * bool(parts)
        self.count["parts_used"] += parts
        self._receive(day)
        short = parts * claim.found_no_stock
        loans = self._borrow(day, short)
        urgent, order = short - sum(each.lacking for each in loans), self._review(day)
        comes_at_once = order.lacking and order.shipping_days == 0
        has_all = self.depot.supply(self.first_day + day, [*loans, order], urgent, old_units)
        self._receive(day)
        claim.found_no_stock &= not (comes_at_once and has_all and claim.filled)
        return claim

    def _reorder_if_low(self, day):
        self.depot.supply(self.first_day + day, [self._review(day)], urgent=0, old_units=0)

    def _review(self, day):
        """Its order, which may be for no parts."""
        month = self.calendar.month_of(day) - 1
        if parts := self._order_size(day) * (self._position() <= self.reorder_at[month]):
            self.count["shipments"] += 1
            self.ledger.pay("shipping", self.order_cost[month])
        return SiteOrder(parts, False, self, self._lead_days())

    def _borrow(self, day, short):
        """Gives the order that makes the lender good, if there is a loan."""
        if (days := self.rule.borrow_days) is None:
            return []
        late = min(short, self._owed() - self._coming_by(day + days))
        must_leave = day + days - (self.rule.lead_time_days or 0)
        if must_leave >= day and self.depot.free_by(self.first_day + must_leave) >= late:
            return []
        open_sites = [site for site in self.depot.sites if site.is_open]
        lender = max(open_sites, key=lambda site: (site.on_hand, self.rng.random()))
        if (parts := min(late, lender.on_hand)) <= 0:
            return []
        lender.on_hand -= parts
        self._expect(parts, day + days)
        self.count["parts_borrowed"] += parts
        self.ledger.pay("shipping", self.rule.borrow_cost or 0)
        return [SiteOrder(parts, False, lender, lender.rule.lead_time_days or 0)]

    def _promised(self):
        return [day - self.first_day for day in self.depot.promised(self)]

    def _coming_by(self, day):
        return super()._coming_by(day) + sum(each <= day for each in self._promised())

    def _position(self):
        return super()._position() + len(self._promised())
