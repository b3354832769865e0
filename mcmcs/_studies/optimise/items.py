"""Each stocked part as the inventory formulas see it, and how far they can be trusted for it."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR, MONTH_OF_DAY
from mcmcs._engine.model import Model
from mcmcs._studies.inventory.levels import STEADY, Item, Swings
from mcmcs._studies.optimise.warranty import damages_by_account
from mcmcs._system import Repair, StockTerms
from mcmcs._system.durations import mean_hours, mean_hours_by_case
from mcmcs._system.rates import rate_per_year

EXACT, ROUGH, NO_GUIDE = 0.03, 0.4, math.inf
"""By what share the formulas may miss the cost of a part's shortages."""
# Finer at the top, since that is where stock runs out.
_QUANTILES = np.array([0.15, 0.35, 0.55, 0.75, 0.88, 0.95, 0.985])
_MIDPOINTS = (np.arange(32) + 0.5) / 32


class Terms(NamedTuple):
    item: Item
    waiting: Item
    """The same, less the days of a wait that the job would have spent waiting anyway."""
    capital_cost_per_year: float
    """For each unit owned: the interest on its price, and what is written off at the end."""
    turbines_stopped: float
    """By each job that waits."""
    stockout_years: float
    """Turbine-years of downtime that a stock-out brings, where the job does not wait."""
    doubt: float
    hidden_days: float = 0


class PartTerms:
    """What the terms of all parts have in common.

    Args:
        discount: [year]: what money in each year is worth.
        running_share: Of the time. A turbine that has stopped does not fail.
    """

    def __init__(self, model: Model, discount: np.ndarray, running_share: float = 1) -> None:
        system = self._system = model.system
        self._running_share, self._weights = running_share, discount / discount.sum()
        self._wind = system.daily_wind_m_per_s.ravel()
        daily_mwh = system.hourly_mwh.reshape(-1, DAYS_PER_YEAR, HOURS_PER_DAY).sum(axis=2)
        prices = self._weights @ system.prices_per_mwh
        self._daily_revenue = (daily_mwh * prices[list(MONTH_OF_DAY)]).ravel()
        self.revenue_per_year = float(self._daily_revenue.mean()) * DAYS_PER_YEAR
        """Of a turbine that never stops."""
        self._escalation = np.array(system.cost_factors)
        self._damages = damages_by_account(model)

    def of(self, part: str, days_at_depot: float = 0) -> Terms:
        stock, users = self._system.stocked[part], self._system.users[part]
        daily = [user.exposure * self._daily_rate(user) for user in users]
        drawn = map(self._demand_by_draw, users, [float(each.mean()) for each in daily])
        by_draw = np.array(np.broadcast_arrays(*drawn))
        demands = by_draw.mean(axis=1)
        shares = demands / demands.sum() if demands.any() else np.full(len(users), 1 / len(users))
        behind, lost = np.transpose(list(map(_turbines_and_loss, users)))
        revenue = shares @ (behind * lost) * self.revenue_per_year
        stopping = shares * (behind * (lost == 1))
        revenue += stopping @ [self._damages.get(user.name, 0) for user in users]
        stopped, money = stopping.sum(), self._weights @ self._escalation
        fixed_days, surcharge = _stockout(stock, users, shares)
        stockout_years = (fixed_days or 0) / DAYS_PER_YEAR
        item = Item(
            demand_per_year=demands.sum() * self._running_share,
            lead_time_days=stock.lead_time.mean_days,
            holding_cost_per_year=money * stock.holding_cost_per_day * DAYS_PER_YEAR,
            backorder_cost_per_year=revenue if fixed_days is None else 0,
            stockout_cost=money * surcharge + revenue * stockout_years,
            order_cost=money * float(np.mean(stock.order_cost)),
            min_order_quantity=stock.min_order_quantity,
            turnaround_days=stock.turnaround.mean_days if stock.turnaround else 0,
            scrap_chance=stock.scrap_chance if stock.turnaround else 1,
            sizes=np.bincount([user.parts_per_job - 1 for user in users], shares),
        )
        by_day = np.sum(np.broadcast_arrays(*daily), axis=0)
        item = replace(
            item, swings=self._swings(by_day, by_draw.sum(axis=0), item.days_away + days_at_depot)
        )
        hidden = shares @ list(map(_hidden_days, users)) if fixed_days is None else 0
        waiting = replace(
            item,
            lead_time_days=max(item.lead_time_days - hidden, 0),
            turnaround_days=max(item.turnaround_days - hidden, 0),
        )
        credited = stock.end_stock_credit * self._weights[-1] * min(self._escalation[-1], 1)
        return Terms(
            item=item,
            waiting=waiting if hidden else item,
            capital_cost_per_year=self._system.parts[part].price * (self._weights[0] - credited),
            turbines_stopped=stopped if fixed_days is None else 0,
            stockout_years=stopped * stockout_years,
            doubt=self._doubt(stock, users, item),
            hidden_days=hidden,
        )

    def _doubt(self, stock: StockTerms, users: list[Repair], item: Item) -> float:
        is_redundant = any(user.asset and user.asset.given.spare_units for user in users)
        is_ageing = any(user.changes_with_age for user in users)
        is_warned = any(job.repair in users for job in self._system.defect_jobs)
        if stock.borrow_days is not None or (stock.turnaround and self._system.benches):
            return NO_GUIDE
        if stock.has_top_up or _waives_penalty(stock) or is_ageing or is_redundant or is_warned:
            return NO_GUIDE
        is_exact = (
            self._system.scenario.maintenance is None
            and not self._damages
            and not any(u.work or u.waits or _turbines_and_loss(u)[1] < 1 for u in users)
            and item.swings is STEADY
            and len(item.sizes) == 1
            and stock.stockout_downtime_hours is None
            and stock.emergency_days is None
            and not (
                stock.lead_time.std_days and (item.order_cost or stock.given.min_order_quantity)
            )
        )
        return EXACT if is_exact else ROUGH

    def _daily_rate(self, use: Repair) -> np.ndarray:
        wind = self._wind[:1] if isinstance(use.given.rate_per_year, int | float) else self._wind
        return rate_per_year(use.given, wind) * use.mean_rate_factor

    def _demand_by_draw(self, use: Repair, stated: float) -> np.ndarray:
        draws = self._system.rate_draws
        if draws is None or use.name not in draws.components:
            return np.array([stated])
        winds = np.quantile(self._wind, _MIDPOINTS)
        grid = draws.wind_m_per_s
        weights = [np.interp(winds, grid, point).mean() for point in np.eye(len(grid))]
        rates = draws.rate_per_year[:, draws.components.index(use.name)]
        return use.exposure * use.mean_rate_factor * rates @ weights

    def _swings(self, daily: np.ndarray, by_draw: np.ndarray, days_away: float) -> Swings:
        """With the wind of a lead time, the draw of the rates, and good and bad years."""
        by_wind = by_rate = STEADY
        if np.ptp(daily):
            days = int(np.clip(round(days_away), 1, len(daily)))
            so_far = np.cumsum(np.append(daily[-days:], daily))
            by_wind = _grouped(so_far[days:] - so_far[:-days], daily, self._daily_revenue)
        if (draws := self._system.rate_draws) and (spreads := draws.yearly_rate_cv) is not None:
            variance = max(np.mean(spreads**2) / max(days_away / DAYS_PER_YEAR, 1), 1e-9)
            by_draw = np.outer(by_draw, special.gammaincinv(1 / variance, _MIDPOINTS)).ravel()
        if np.ptp(by_draw):
            by_rate = _grouped(by_draw, by_draw, np.ones(len(by_draw)))
        if by_wind is by_rate:
            return STEADY
        return Swings(*(np.outer(*pair).ravel() for pair in zip(by_wind, by_rate, strict=True)))


def _turbines_and_loss(repair: Repair) -> tuple[float, float]:
    """The turbines whose output each failure takes, and the share that it takes."""
    if (asset := repair.asset) is None:
        return 1, repair.output_lost
    behind = sum(each.rate_factor * len(each.turbines) for each in asset.groups) / asset.exposure
    return behind, asset.given.output_lost * repair.output_lost


def _stockout(
    stock: StockTerms, users: list[Repair], shares: np.ndarray
) -> tuple[float | None, float]:
    """The days that it adds, or None if the job waits its turn; and what is paid for it."""
    penalty = 0 if _waives_penalty(stock) else float(np.mean(stock.stockout_penalty))
    if stock.stockout_downtime_hours is not None:
        usual = [np.mean(mean_hours_by_case(user.hours)) for user in users]
        longer = np.mean(mean_hours_by_case(stock.stockout_downtime_hours)) - shares @ usual
        return longer * DAYS_PER_YEAR / HOURS_PER_YEAR, penalty
    if stock.emergency_days is not None:
        dearer = shares @ [user.parts_per_job for user in users] * stock.emergency_markup
        fees = stock.emergency_order_cost + float(np.mean(stock.order_cost))
        return stock.emergency_days, penalty + dearer + fees
    return None, penalty


def _waives_penalty(stock: StockTerms) -> bool:
    return stock.waives_penalty_on_order and any(stock.stockout_penalty)


def _hidden_days(repair: Repair) -> float:
    """A vessel is called so as to come with the part, and so the two waits overlap."""
    waits, charter = repair.waits, repair.work.transports[0].charter if repair.work else None
    days = mean_hours(waits.vessel_hours) / HOURS_PER_DAY if waits else 0
    return max(days, charter.mobilisation_days if charter else 0)


def _grouped(values: np.ndarray, demand: np.ndarray, revenue: np.ndarray) -> Swings:
    groups = np.unique(np.digitize(values, np.quantile(values, _QUANTILES)), return_inverse=True)[1]
    counts = np.bincount(groups)
    totals = [np.bincount(groups, each) if each.any() else counts for each in (demand, revenue)]
    factors = np.bincount(groups, values) / counts / values.mean()
    return Swings(factors, *(each / each.sum() for each in (counts, *totals)))
