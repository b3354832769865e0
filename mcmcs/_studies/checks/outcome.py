"""Warnings that only a simulation can give."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mcmcs._metrics import MOST_UNDONE_SHARE, ranked_cost, undone_share
from mcmcs._studies.checks.findings import Code, Finding, Findings
from mcmcs._studies.checks.warranty import capped_damages
from mcmcs._system import Repair, System, rows

_LOW_AVAILABILITY = 0.6
_NOTABLE_SHARE = 0.05
_FAILURES = "failures_per_turbine_year"
# The waits that can overload a farm, and the keys that shorten each.
_REMEDIES = {
    "crew": "crews.count",
    "part": "spares",
    "batch": "maintenance.batch_size",
    "mobilisation": "vessels",
    "berth": "port.berths",
    "weather": "vessels",
    "off_shift": "crews",
    "travel": "crews.shift_hours",
}
_ON_NIGHTS = (
    " A job that queues waits through the nights too, so try more crews or boats as well as "
    "longer shifts."
)


class Fared(NamedTuple):
    """Means over a plan's lifetimes."""

    system: System
    means: Mapping[str, float]
    """By metric."""
    breakdowns: Mapping[str, np.ndarray]
    """By table and column, such as `by_year.availability_time`."""

    def of_account(self, column: str, name: str) -> float:
        return float(
            self.breakdowns[f"by_component.{column}"][rows.accounts(self.system).index(name)]
        )

    def of_farm(self, farm: System) -> "Fared":
        """Its years are taken as alike, and its components to fare as all of their name do."""
        at, names = self.system.farms.index(farm), rows.accounts(self.system)
        of_farms = {
            n.removeprefix("by_farm."): v
            for n, v in self.breakdowns.items()
            if n.startswith("by_farm.")
        }
        means = {name: float(np.nan_to_num(values[at])) for name, values in of_farms.items()}
        own = list(map(names.index, farm.accounts))
        breakdowns = {
            n: v[own] for n, v in self.breakdowns.items() if n.startswith("by_component.")
        }
        years = np.array([means["availability_time"]])
        return Fared(farm, means, breakdowns | {"by_year.availability_time": years})


def check_outcome(plan: Fared) -> list[Finding]:
    system, means, breakdowns = plan
    if system.is_portfolio:
        return [
            each._replace(key=farm.key_in_file(each.key))
            for farm in system.farms
            for each in check_outcome(plan.of_farm(farm))
        ]
    last_year = breakdowns["by_year.availability_time"][-1]
    return [*_overloaded(system, means, last_year), *_behind(plan), *capped_damages(system, means)]


def _hazard(repair: Repair) -> tuple[object, ...]:
    return repair.given.rate_per_year, repair.given.life, repair.mean_rate_factor


def check_saving(before: Fared, after: Fared) -> list[Finding]:
    """The part of a saving that comes of leaving derated turbines unrepaired."""
    old, new = (each.means[ranked_cost(each.means)] for each in (before, after))
    earlier, later = (
        {repair.name: repair for farm in each.system.farms for repair in farm.turbine_repairs}
        for each in (before, after)
    )
    findings = []
    for repair in later.values():
        same = earlier.get(repair.name)
        if repair.stops_machine or not same or old <= new:
            continue
        if _hazard(same) != _hazard(repair):
            continue
        failures = [each.of_account(_FAILURES, repair.name) for each in (before, after)]
        saved = (failures[0] - failures[1]) * (repair.parts_cost + repair.cost)
        if saved > _NOTABLE_SHARE * (old - new):
            findings.append(
                Code.EXPLOITABLE(
                    f"{repair.key}.output_lost",
                    "a failed component that runs on cannot fail again or get worse, so a longer "
                    "wait gives {fewer:.1%} fewer failures. Their parts and repairs are "
                    "{saved:,.0f} a year, {share:.0%} of the saving. Set it to 1 if the turbine "
                    "could not run so long.",
                    fewer=1 - failures[1] / failures[0],
                    saved=saved * after.system.mean_turbines,
                    share=saved / (old - new),
                )
            )
    return findings


def _behind(plan: Fared) -> Findings:
    if undone_share(plan.means) <= MOST_UNDONE_SHARE:
        return
    kinds = [*plan.system.repairs, *plan.system.campaigns]
    shares = plan.breakdowns["by_component.work_undone_share"][: len(kinds)]
    yield Code.OVERLOADED(
        kinds[shares.argmax()].key,
        "the plan does not keep up: {share:.0%} of these jobs are skipped or overdue, which makes "
        "the farm look cheaper than it is. Give them more crews, vessels or months, or a lower "
        "threshold.",
        share=shares.max(),
    )


def _overloaded(system: System, means: Mapping[str, float], availability: float) -> Findings:
    backlog = means["backlog_jobs"]
    if backlog < system.turbines / 2 + 2 and availability > _LOW_AVAILABILITY:
        return
    waits = {c: means.get(f"downtime_{c}_hours_per_turbine_year", 0) for c in _REMEDIES}
    if any(waits.values()) or system.scenario.crews:
        longest = max(waits, key=lambda cause: waits[cause])
        yield Code.OVERLOADED(
            _REMEDIES[longest],
            "the farm is overloaded. {backlog:,.0f} jobs are still open at the end, and "
            "availability in the last year is {availability:.1%}. The longest wait is: "
            + f"{longest.replace('_', ' ')}.{_ON_NIGHTS * (longest == 'off_shift')}",
            backlog=backlog,
            availability=availability,
        )
