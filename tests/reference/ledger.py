"""The running totals of one lifetime, and the metrics made from them."""

from collections import Counter
from functools import cached_property

COSTS = (
    *("parts_scheduled", "parts_unscheduled", "order_fees", "stockout_penalties", "holding"),
    *(
        "emergency",
        "workshop",
        "stock_credit",
        "port",
        "warranty",
        "fuel",
        "maker_refunds",
        "monitoring",
        "shipping",
        "transit",
    ),
    *(
        "repairs",
        "planned",
        "visits",
        "staff",
        "vessel_hire",
        "mobilisation",
        "helicopter",
        "fixed",
    ),
)
CAUSES = ("work", "batch", "part", "mobilisation", "weather", "off_shift", "travel", "crew")
CAUSES += ("berth", "tow")


class Ledger:
    def __init__(self, scenario, calendar, first_year=0):
        """Prices rise, and money is discounted, from `first_year` years before its own first."""
        self.scenario, self.calendar, self.first_year = scenario, calendar, first_year
        self.year = self.month = 0
        self.cash_by_month = Counter()
        self.is_whole_life = not (scenario.start or scenario.farm.months)
        self.cost = dict.fromkeys(COSTS, 0.0)
        self.downtime_hours = dict.fromkeys(CAUSES, 0.0)
        self.count = Counter()
        self.undone = {"skipped_services": 0.0, "backlog": 0.0}
        self.undone_present_value = self.undone_share = 0.0
        self.by_part = {}
        """Each store's counts."""
        self.lost_revenue_by_year = [0.0] * calendar.years
        self.revenue_by_year = [0.0] * calendar.years
        self.cost_by_year = [0.0] * calendar.years
        self.potential_mwh_by_year = [0.0] * calendar.years
        self.lost_mwh_by_year = [0.0] * calendar.years

    def pay(self, kind, amount):
        self._book(kind, amount * self._cost_factor())
        self.cash_by_month[self.month] += amount * self._cost_factor()

    def leave_undone(self, kind, value):
        self.undone[kind] += value * self._cost_factor()
        self.undone_present_value += value * self._cost_factor() / self._discount(self.year)

    def credit(self, amount, since_year=0):
        """At the prices of that year, or at the last's if those are lower."""
        self._book("stock_credit", -amount * min(self._factor_in(since_year), self._cost_factor()))

    def could_make(self, mwh, month):
        self.potential_mwh_by_year[self.year] += mwh
        self.revenue_by_year[self.year] += mwh * self.prices_per_mwh[self.year][month - 1]

    def lose(self, mwh, month):
        self.revenue_by_year[self.year] -= mwh * self.prices_per_mwh[self.year][month - 1]
        self.lost_mwh_by_year[self.year] += mwh
        self.lost_revenue_by_year[self.year] += mwh * self.prices_per_mwh[self.year][month - 1]

    @cached_property
    def prices_per_mwh(self):
        """By year and month."""
        economics, by_year = self.scenario.economics, []
        prices = {0: economics.price_per_mwh} | economics.price_per_mwh_from_year
        for year in range(self.calendar.years):
            of_life = self.calendar.age_years + year + 1
            latest = prices[max(first for first in prices if first <= of_life)]
            factor = (1 + economics.price_escalation_per_year) ** (self.first_year + year)
            by_year.append([price * factor for price in self.scenario.by_month(latest)])
        return by_year

    def _cost_factor(self):
        return self._factor_in(self.year)

    def _factor_in(self, year):
        return (1 + self.scenario.economics.cost_escalation_per_year) ** (self.first_year + year)

    def _discount(self, year):
        return (1 + self.scenario.economics.discount_rate) ** (self.first_year + year + 1)

    def _book(self, kind, amount):
        self.cost[kind] += amount
        self.cost_by_year[self.year] += amount

    def metrics(self, backlog_jobs):
        scenario, count = self.scenario, sum(self.by_part.values(), self.count)
        years = self.calendar.days / 365
        turbine_years = scenario.farm.turbines * years
        potential, lost = sum(self.potential_mwh_by_year), sum(self.lost_mwh_by_year)
        direct, lost_revenue = sum(self.cost.values()), sum(self.lost_revenue_by_year)
        metrics = {
            "availability_time": 1 - sum(self.downtime_hours.values()) / (8760 * turbine_years),
            "availability_energy": 1 - share_of(lost, potential),
            "failures_per_turbine_year": count["turbine_failures"] / turbine_years,
            "energy_mwh_per_turbine_year": (potential - lost) / turbine_years,
            "lost_mwh_per_turbine_year": lost / turbine_years,
            "cost_per_turbine_year": (direct + lost_revenue) / turbine_years,
            "direct_cost_per_year": direct / years,
            "cash_per_year": sum(self.cash_by_month.values()) / years,
            "cost_lost_revenue_per_year": lost_revenue / years,
            "crew_utilisation": share_of(
                count["technician_half_hours_worked"], count["technician_half_hours_on_shift"]
            ),
            "backlog_jobs": backlog_jobs,
            "present_value": self._present_value(),
            "revenue_per_year": sum(self.revenue_by_year) / years,
            "net_present_value": self._net_present_value(),
            "stock_value": count["value_days_held"] / (365 * years),
        }
        if scenario.economics.capital_cost_per_kw and self.is_whole_life:
            cost, energy = self.discounted_cost_and_mwh()
            metrics["lcoe_per_mwh"] = cost / energy if energy > 0 else float("inf")
        for kind, amount in self.cost.items():
            metrics[f"cost_{kind}_per_year"] = amount / years
        for cause, hours in self.downtime_hours.items():
            metrics[f"downtime_{cause}_hours_per_turbine_year"] = hours / turbine_years
        for event in (
            *("asset_failures", "stockouts", "unscheduled_orders"),
            *("planned_jobs", "helicopter_flights", "port_calls"),
            *("services_due", "services_done", "services_skipped"),
            *("emergency_orders", "workshop_repairs", "serial_failures", "retrofits"),
            *("defects_found_by_service", "defects_found_by_monitor", "failures_prevented"),
            *("races_lost", "false_alarms", "shipments", "parts_borrowed", "vessel_moves"),
            *("hours_at_sea", "hours_sailing", "transfers", "fuel_litres", "co2_tonnes"),
        ):
            metrics[f"{event}_per_year"] = count[event] / years
        for kind, value in self.undone.items():
            metrics[f"{kind}_value_per_year"] = value / years
        if scenario.crews or count["services_due"]:
            total = direct + lost_revenue + sum(self.undone.values())
            metrics["cost_with_undone_work_per_turbine_year"] = total / turbine_years
            present_value = metrics["present_value"] + self.undone_present_value
            metrics["present_value_with_undone_work"] = present_value
            value = metrics["net_present_value"] - self.undone_present_value
            metrics["net_present_value_with_undone_work"] = value
        metrics["work_undone_share"] = self.undone_share
        if scenario.port:
            half_hours = scenario.port.berths * years * 365 * 48
            metrics["berth_utilisation"] = count["berth_half_hours"] / half_hours
        for name in scenario.vessels:
            days = count[name, "days_on_hire"]
            metrics[f"vessel_{name}_days_per_year"] = count[name, "vessel_days"] / years
            metrics[f"vessel_{name}_charters_per_year"] = count[name, "charters"] / years
            metrics[f"vessel_{name}_utilisation"] = share_of(count[name, "days_used"], days)
        for part, own in self.by_part.items():
            metrics |= {f"{part}: {name}": value for name, value in _of_part(own, years).items()}
        return metrics

    def _present_value(self):
        years = zip(self.cost_by_year, self.lost_revenue_by_year, strict=True)
        return sum(sum(costs) / self._discount(year) for year, costs in enumerate(years))

    def _net_present_value(self):
        scenario, economics = self.scenario, self.scenario.economics
        capacity_kw = scenario.farm.turbines * scenario.turbine.rated_power_kw
        value = -(economics.capital_cost_per_kw or 0) * capacity_kw * self.is_whole_life
        for year, revenue in enumerate(self.revenue_by_year):
            value += (revenue - self.cost_by_year[year]) / self._discount(year)
        return value

    def discounted_cost_and_mwh(self):
        scenario = self.scenario
        capacity_kw = scenario.farm.turbines * scenario.turbine.rated_power_kw
        cost, energy = scenario.economics.capital_cost_per_kw * capacity_kw, 0
        for year in range(scenario.farm.years):
            discount = self._discount(year)
            cost += self.cost_by_year[year] / discount
            energy += (self.potential_mwh_by_year[year] - self.lost_mwh_by_year[year]) / discount
        return cost, energy


def _of_part(count, years):
    yearly = ("demands", "parts_used", "stockouts", "unscheduled_orders", "emergency_orders")
    yearly += ("workshop_repairs", "stockout_downtime_hours", "shipments", "parts_borrowed")
    daily = {"backorders": "days_owed", "mean_stock": "days_held", "stock_value": "value_days_held"}
    return {f"{name}_per_year": count[name] / years for name in yearly} | {
        name: count[days] / (365 * years) for name, days in daily.items()
    }


def share_of(part, whole):
    return part / whole if whole else 0.0
