"""Put fitted rates and downtimes into a scenario, and say what else in it is assumed."""

import atexit
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from mcmcs._errors import InputError
from mcmcs._fitting.estimation.downtimes import scenario_downtimes
from mcmcs._fitting.estimation.rates import Estimates
from mcmcs._fitting.files.sources import listed
from mcmcs._fitting.intervals import HOUR, as_times
from mcmcs._fitting.records import Records
from mcmcs._fitting.remarks import Remarks
from mcmcs._scenario.loading import ScenarioSource, load, scenario_data
from mcmcs._scenario.rate_draws import write_rate_draws
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.weather import Weather
from mcmcs._weather.years import load_weather

DRAWS_FILE = "rate_draws.parquet"
WEATHER_TABLE = "weather"

_LEAST_COVERAGE_OF_A_YEAR = 0.8
# Above this, the daily chain's one failure a day, at its start, would misplace downtime.
_MOST_FAILURES_FOR_DAILY_CHAIN = 36.5
_ASSUMED = {
    "version": 1,
    "farm": {"turbines": 1, "years": 20},
    "turbine": {  # Wilson (2015), Table 6-7
        "rated_power_kw": 2300,
        "hub_height_m": 80,
        "swept_area_m2": 9170,
        "power_coefficient": 0.275,
        "air_density_kg_per_m3": 1.2,
        "rated_m_per_s": 11.5,
    },
    "weather": {"mean_wind_speed": 7},
    "components": {"none": {"rate_per_year": 0, "downtime_hours": 0}},
    "economics": {"price_per_mwh": 95},
}


def load_base(base: ScenarioSource | None, overrides: Mapping[str, Any]) -> Scenario:
    """Checks, before the long work, the overrides that do not wait for the fitted components."""
    waiting = ("components", "spares", "maintenance", "assets")
    early = {key: value for key, value in overrides.items() if not key.startswith(waiting)}
    early.pop("farm.turbines", None)
    return load(_ASSUMED if base is None else base, overrides=early)


def main_site(records: Records) -> pd.DataFrame:
    """The observed turbines of the site with the most observed time."""
    turbines = records.turbines[records.turbines["observed_years"] > 0]
    site = turbines.groupby("site")["observed_years"].sum().idxmax()
    return turbines[turbines["site"] == site]


def calibrated_scenario(
    records: Records,
    estimates: Estimates,
    base: Scenario,
    has_base: bool,
    overrides: Mapping[str, Any],
    remarks: Remarks,
) -> tuple[Scenario, pd.DataFrame | None]:
    """The scenario, whose files last as long as the process, and its weather if that is ours."""
    folder = Path(tempfile.mkdtemp(prefix="mcmcs-fit-")).resolve()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    given, turbines = scenario_data(base), main_site(records)
    site = turbines["site"].iloc[0]
    downtimes = scenario_downtimes(records.failures, remarks)
    data = {key: given[key] for key in ("version", "turbine", "weather", "seasons", "economics")}
    data |= {
        "name": f"{site} (fitted)" if site else "fitted",
        "description": (
            f"Fitted to {len(records.failures):,} failures in "
            f"{records.turbines['observed_years'].sum():.3g} turbine-years, "
            f"{' to '.join(records.period)}"
        ),
        "farm": {"turbines": len(turbines), "years": base.farm.years},
        "components": {
            name: {"rate_per_year": rate, "downtime_hours": downtimes[name]}
            for name, rate in estimates.scenario_rates.items()
        },
        "assumptions": [
            "Failure rates and downtimes are fitted to the logs. Downtimes include the waits for "
            "crews, parts and weather. Scheduled work and grid stops are not simulated."
        ],
    }
    if has_base:
        _borrow_costs(data, given, remarks)
    else:
        data["assumptions"].append(_what_is_assumed(overrides))
    weather = _own_weather(data, records.hourly_wind_by_site.get(site), base, folder)
    if estimates.draws is not None:
        data["rate_draws"] = str(folder / DRAWS_FILE)
        write_rate_draws(folder / DRAWS_FILE, estimates.draws)
    if estimates.rates["rate_per_year"].sum() > _MOST_FAILURES_FOR_DAILY_CHAIN:
        data["crews"] = {"count": 1}
        data["assumptions"].append(
            "The crew has no work and no cost. It is there so that time moves in half hours, "
            "since a turbine may fail several times a day."
        )
    if any(key.startswith("weather.file") for key in overrides):
        data["weather"], weather = {}, None
    return load(data, overrides=overrides), weather


def _what_is_assumed(overrides: Mapping[str, Any]) -> str:
    changed = f", except for {listed(list(overrides), 10)}" if overrides else ""
    return (
        "The turbine (2.3 MW, hub at 80 m), the price (£95 a MWh) and the life (20 years) are "
        f"assumed, after Wilson (2015){changed}. Parts and repairs cost nothing until you give "
        "their prices, and no spares are stocked."
    )


def _borrow_costs(data: dict[str, Any], given: dict[str, Any], remarks: Remarks) -> None:
    components = data["components"]
    for name in components.keys() & given["components"].keys():
        components[name] |= {k: given["components"][name][k] for k in ("part_cost", "repair_cost")}
    if unpriced := sorted(components.keys() - given["components"].keys()):
        remarks.warn(f"{given['name']} has no component {listed(unpriced)}, so those cost nothing.")
    if spares := given.get("spares"):
        parts = {name: part for name, part in spares["parts"].items() if name in components}
        if parts or spares.keys() & {"max_stock", "max_stock_beta"}:
            data["spares"] = spares | {"parts": parts}
            remarks.note(
                "The observed downtimes already hold the waits for parts of that time; stock-outs "
                "in the scenario come on top."
            )
    data["assumptions"].append(
        f"The turbine, the life, prices, part costs and spares are those of {given['name']}; the "
        "logs say nothing of them."
    )


def _own_weather(
    data: dict[str, Any], hourly: pd.Series | None, base: Scenario, folder: Path
) -> pd.DataFrame | None:
    if hourly is None:
        data["assumptions"].append(
            "No wind was given, so the rates are constant and the weather is assumed: lost energy "
            "is only a guide."
        )
        return None
    table = pd.DataFrame(
        {
            "time": as_times(hourly.index.to_numpy() * HOUR),
            "wind speed (m/s)": hourly.values.round(3),
        }
    )
    path = folder / f"{WEATHER_TABLE}.parquet"
    table.to_parquet(path)
    hub_height_m = base.turbine.hub_height_m
    spec = Weather(file=str(path), height_m=hub_height_m, least_coverage=_LEAST_COVERAGE_OF_A_YEAR)
    try:
        load_weather(spec, hub_height_m)
    except InputError:
        data["weather"] = {"mean_wind_speed": max(round(float(hourly.mean()), 2), 0.01)}
        data["assumptions"].append(
            "The wind given does not make a whole year, so the weather is synthetic, with its mean."
        )
        return None
    data["weather"] = spec.model_dump(exclude_defaults=True)
    return table
