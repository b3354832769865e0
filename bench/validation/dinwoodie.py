"""The Dinwoodie et al. (2015) case beside WOMBAT and beside the four published models."""

from collections.abc import Callable, Iterable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import mcmcs
from bench.validation.page import Part, Section, blocks, difference, table, verdict
from bench.wombat_case import FIRST_YEAR, LAST_YEAR, WombatLifetime, stored_wombat_run

LIFETIMES = 32
FIGURES = ("By time", "By energy", "Direct cost", "Vessels")
# Availability by time and by energy, and the direct and vessel costs in millions of pounds a year.
PUBLISHED = {
    "Strathclyde": (0.8370, 0.8211, 22.44, 17.84),
    "NOWIcob": (0.8374, 0.8286, 25.17, 19.18),
    "Stavanger": (0.8440, 0.8400, 17.93, 12.24),
    "ECUME": (0.8082, 0.8170, 14.48, 9.30),
}
BASE_BY_TIME = [figures[0] for figures in PUBLISHED.values()]
ASSUMED_WAVES_M = 1.5

Overrides = dict[str, Any]


class Variant(NamedTuple):
    changes: Overrides
    percent_by_time: tuple[float, ...]
    """Of the four models, in the order above."""
    direct_cost: tuple[float, ...]


def _rates_times(factor: float, names: Iterable[str] | None = None) -> Overrides:
    modes = mcmcs.load("dinwoodie").components
    return {
        f"components.{n}.rate_per_year": factor * modes[n].rate_per_year for n in names or modes
    }


BOATS = "vessels.crew_transfer"
VARIANTS = {
    "Five boats": Variant(
        {f"{BOATS}.count": 5}, (89.6, 89.4, 87.5, 85.5), (26.0, 28.9, 21.1, 18.8)
    ),
    "One boat": Variant({f"{BOATS}.count": 1}, (58.2, 75.8, 77.6, 67.8), (20.9, 23.1, 16.0, 11.7)),
    "30 technicians": Variant(
        {"crews.count": 15}, (88.3, 88.6, 84.1, 84.4), (23.2, 27.8, 18.5, 15.8)
    ),
    "Ten technicians": Variant(
        {"crews.count": 5}, (34.8, 67.0, 79.2, 59.8), (20.3, 23.3, 18.2, 11.1)
    ),
    "Half the failures": Variant(
        _rates_times(0.5), (94.2, 93.8, 92.2, 87.8), (15.9, 18.2, 11.6, 10.6)
    ),
    "Twice the failures": Variant(
        _rates_times(2), (37.0, 54.8, 62.4, 69.6), (28.2, 29.8, 22.7, 19.9)
    ),
    "No major failures": Variant(
        _rates_times(0, ("major_repair", "major_replacement")),
        (85.9, 88.6, 86.3, 81.5),
        (3.9, 5.6, 5.3, 5.2),
    ),
}
REMARKS = {"Five boats": "Our 20 technicians already fit in three"}
CALL_AT_THREE: Overrides = {
    "vessels.field_support.charter.request_threshold": 3,
    "vessels.heavy_lift.charter.request_threshold": 3,
}
OPEN_RULES: dict[str, Overrides] = {
    "As bundled": {},
    "Three teams a boat": {f"{BOATS}.teams": 3},
    "Two teams a boat": {f"{BOATS}.teams": 2},
    "Transfers of 30 minutes": {"crews.transfer_minutes": 30},
    "No stint under three hours": {"crews.shortest_stint_hours": 3},
    "A service keeps its turbine stopped": {"services.annual_service.work.stays_stopped": True},
    "Vessels are called at three jobs": CALL_AT_THREE,
    "Heavy lift works in the shift only": {"vessels.heavy_lift.round_the_clock": False},
    "A replacement needs one unbroken window": {"components.major_replacement.work.unbroken": True},
    "Mean waves of 1.75 m": {"weather.mean_wave_height": 1.75},
    "Half-hourly dispatch": {"crews.dispatch": "half_hourly"},
}
WOMBATS_RULES: dict[str, Overrides] = {
    "vessels are called at three jobs, and finish the one in hand": CALL_AT_THREE
    | {"vessels.heavy_lift.charter.days": 30}
    | {
        f"vessels.{name}.charter.extend_for": "started_jobs"
        for name in ("field_support", "heavy_lift")
    },
    "a boat lies at the farm, with one team": {
        f"{BOATS}.stays_at_farm": True,
        f"{BOATS}.travel_hours": 0,
        f"{BOATS}.teams": 1,
    },
    "a job keeps its boat, and its turbine stopped, until done": {
        "components.*.work.stays_stopped": True,
        "services.*.work.stays_stopped": True,
    },
    "the most severe failure goes first": {
        "components.minor_repair.work.priority": 1,
        "components.medium_repair.work.priority": 2,
    },
}


def section(data_folder: Path) -> Section:
    sea = partial(_in_the_sea, data_folder / "moray_firth.csv.gz")
    return blocks(
        "## Dinwoodie et al. (2015): crews and vessels",
        f"""The scenario `dinwoodie` has 80 turbines, 20 technicians and three crew transfer boats,
        and runs for 10 years. The paper gives the results of four models for it. Each row of ours
        is {LIFETIMES} lifetimes, and costs are in millions of pounds a year.""",
        f"""The case leaves the rules of [dispatch](model.md#planned-dispatch) open. Ours are the
        defaults of version 2, which are **assumed** from practice: four teams to a boat, 15 minutes
        to a transfer, no stint under an hour, and repairs before services. We lack the paper's
        FINO1 weather. In its place is the Moray Firth series, with its wind rescaled to that of
        Alpha Ventus and its waves to an **assumed** mean of {ASSUMED_WAVES_M} m.""",
        *_base(sea({})),
        *_variants(sea),
        *_open_rules(sea),
        *_beside_wombat(data_folder / "alpha_ventus.csv.gz"),
    )


def _base(result: mcmcs.Result) -> list[Part]:
    published = [[name, *_cells(*figures)] for name, figures in PUBLISHED.items()]
    costs, ours = [figures[2] for figures in PUBLISHED.values()], result.metrics["mean"]
    remark = "The rules of dispatch and the sea are assumed"
    return [
        verdict("Availability, base case", BASE_BY_TIME, ours.availability_time, ".1%", remark),
        verdict("Direct cost, £M a year", costs, ours.direct_cost_per_year / 1e6, ".1f"),
        "### The base case",
        table(("Model", *FIGURES), [*published, _row("mcmcs", result)]),
    ]


def _variants(sea: Callable[[Overrides], mcmcs.Result]) -> list[Part]:
    base, rows, costs, verdicts = _by_time(sea({})), [], [], []
    for name, variant in VARIANTS.items():
        result = sea(variant.changes)
        ours, means = _by_time(result), result.metrics["mean"]
        pairs = zip(variant.percent_by_time, BASE_BY_TIME, strict=True)
        changes = [percent / 100 - own_base for percent, own_base in pairs]
        figure = f"Change in availability: {name.lower()}"
        verdicts.append(verdict(figure, changes, ours - base, "+.1%", REMARKS.get(name, "")))
        theirs = [f"{percent:.1f}%" for percent in variant.percent_by_time]
        spread = f"{100 * min(changes):+.1f} to {100 * max(changes):+.1f}"
        rows.append([name, *theirs, f"{ours:.1%}", spread, f"{100 * (ours - base):+.1f}"])
        done = means.services_done_per_year / means.services_due_per_year
        figures = (*variant.direct_cost, means.direct_cost_per_year / 1e6)
        costs.append([name, *(f"{cost:.1f}" for cost in figures), f"{done:.0%}"])
    return [
        *verdicts,
        "### The variants",
        """Availability is by time, and each change is in points from that model's own base case.
        The models' figures are read off a chart in NREL's code comparison for WOMBAT, to about 0.3
        points.""",
        table(("Variant", *PUBLISHED, "mcmcs", "Their change", "Our change"), rows),
        """The direct costs follow. A farm that is short of boats or technicians leaves services
        undone, which makes it look cheaper than it is.""",
        table(("Variant", *PUBLISHED, "mcmcs", "Our services done"), costs),
        """WOMBAT's library also defines the one-boat variant, as `fewer_ctvs`. But that file lists
        three boats, so a run of it is a run of the base case.""",
    ]


def _open_rules(sea: Callable[[Overrides], mcmcs.Result]) -> list[Part]:
    rows = []
    for name, changes in OPEN_RULES.items():
        result = sea(changes)
        ours = _by_time(result)
        nearest = min(max(ours, min(BASE_BY_TIME)), max(BASE_BY_TIME))
        gap = "within" if ours == nearest else difference(nearest, ours, "%")
        fleets = (_by_time(sea(changes | {f"{BOATS}.count": count})) for count in (1, 5))
        rows.append([*_row(name, result), gap, *(f"{100 * (each - ours):+.1f}" for each in fleets)])
    return [
        "### Why our base case is higher",
        "Each row changes one assumption. The last two columns are the changes in points.",
        table(("Assumption", *FIGURES, "Beyond their range", "One boat", "Five boats"), rows),
        """Half-hourly dispatch, the rule of version 1, hardly notices how many boats there are.
        Planning the day gives a response like that of the four models, and closes about a third of
        the gap in the base case. The rest is within what the case leaves open:""",
        """- **Boats.** All four models gain from five boats, so three must hold them back. Ours do
        not, because their twelve places are more teams than 20 technicians can form. Two teams a
        boat would give that gain and come within a point of their base case, but lose too much with
        one boat.""",
        """- **Services.** If a turbine stays stopped from the start of its service to the end, as
        in WOMBAT, that alone closes the gap.""",
        """- **Charters.** Calling vessels at three jobs costs two points, and brings the direct
        cost down to that of the cheapest model.""",
        """- **The sea.** A quarter of a metre on the mean wave height is worth more than the whole
        gap. But it would put our availability by energy three points below that by time, where no
        published model's is more than 1.6 below.""",
        """We do not know which rules each model uses, so the bundled scenario keeps its
        defaults.""",
    ]


def _beside_wombat(weather: Path) -> list[Part]:
    shipped, mended = stored_wombat_run(), stored_wombat_run(as_shipped=False)
    rows = [_wombat_row("WOMBAT as shipped", shipped), _wombat_row("WOMBAT mended", mended)]

    overrides: Overrides = {"weather.sampling": "replay"}
    overrides |= {"weather.first_year": FIRST_YEAR, "weather.last_year": LAST_YEAR}
    steps = {"mcmcs as bundled": {}} | {f"and {name}": o for name, o in WOMBATS_RULES.items()}
    for name, changes in steps.items():
        overrides |= changes
        result = _simulate(weather, overrides)
        by_mode = result.by_component.drop(["annual_service", "(farm)"])
        available = result.metrics.loc["availability_time"]
        gap = difference(mended.availability_time, available["mean"], "%")
        rows.append([*_row(name, result), f"{by_mode.failures_per_turbine_year.sum():.1f}", gap])

    outages = []
    for mode, hours in by_mode.downtime_hours_per_turbine_year.items():
        theirs = mended.outage_hours_per_turbine_year[mode.replace("_", " ")]
        outages.append([mode, f"{theirs:.0f}", f"{hours:.0f}", difference(theirs, hours)])
    remark = "Under its rules, as far as a scenario can state them"
    return [
        verdict(
            "Availability beside WOMBAT", mended.availability_time, available["mean"], ".1%", remark
        ),
        "### Beside WOMBAT",
        f"""WOMBAT {version("wombat")} has the case as `base_100pct_reduction`, on the much
        calmer sea of Alpha Ventus from {FIRST_YEAR} to {LAST_YEAR}. Its rows are one lifetime
        each, and single lifetimes have a standard deviation of about
        {100 * available["stderr"] * LIFETIMES**0.5:.1f} points. Each later row of ours adds one of
        its rules to the row above.""",
        table(("Model", *FIGURES, "Failures a turbine-year", "By time, less mended"), rows),
        f"""Compare with the *mended* row. As shipped, this version of WOMBAT ends a turbine's
        failures for good at its first major replacement: the {shipped.turbines_replaced} turbines
        that have one fail {shipped.failures_after_replacement} times afterwards. Its
        `register_repair_with_subassembly` releases the `broken` event, on which the failure clocks
        wait, after a repair but not after a replacement. The mended case has `replacement: false`,
        which at constant rates should change almost nothing. Its {mended.turbines_replaced} such
        turbines fail {mended.failures_after_replacement:,} times afterwards.""",
        "These are the hours from failure to repair in a turbine-year, for our last row:",
        table(("Failure", "WOMBAT mended", "mcmcs", "Difference"), outages),
        """A WOMBAT boat that finds no job stays in until the next shift, where ours takes a failure
        on the same day. A scenario cannot state that rule.""",
    ]


def _by_time(result: mcmcs.Result) -> float:
    return result.metrics.loc["availability_time", "mean"]


def _in_the_sea(weather: Path, changes: Overrides) -> mcmcs.Result:
    wind = mcmcs.load("dinwoodie").weather.mean_wind_speed
    means = {"weather.mean_wind_speed": wind, "weather.mean_wave_height": ASSUMED_WAVES_M}
    return _simulate(weather, means | changes)


def _simulate(weather: Path, overrides: Overrides) -> mcmcs.Result:
    scenario = mcmcs.load("dinwoodie", weather=weather, overrides=overrides)
    return mcmcs.simulate(scenario, lifetimes=LIFETIMES)


def _row(name: str, result: mcmcs.Result) -> list[str]:
    ours = result.metrics["mean"]
    vessels = ours.cost_vessel_hire_per_year + ours.cost_mobilisation_per_year
    figures = (ours.availability_time, ours.availability_energy)
    error = result.metrics["stderr"].availability_time
    return [name, *_cells(*figures, ours.direct_cost_per_year / 1e6, vessels / 1e6, error)]


def _wombat_row(name: str, run: WombatLifetime) -> list[str]:
    costs = run.direct_cost_per_year / 1e6, run.vessel_cost_per_year / 1e6
    cells = _cells(run.availability_time, run.availability_energy, *costs)
    return [name, *cells, f"{run.failures_per_turbine_year:.1f}", ""]


def _cells(
    by_time: float, by_energy: float, direct: float, vessels: float, error: float | None = None
) -> list[str]:
    spread = "" if error is None else f" ± {100 * error:.2f}"
    return [f"{by_time:.2%}{spread}", f"{by_energy:.2%}", f"{direct:.2f}", f"{vessels:.2f}"]
