"""What a fitted scenario starts from: the user's base, or an assumed one."""

from collections.abc import Mapping
from typing import Any

from mcmcs._errors import InputError
from mcmcs._inputs.logs.remarks import Remarks
from mcmcs._inputs.scenarios.loading import ScenarioSource, load, scenario_data
from mcmcs._scenario.portfolio import Portfolio
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.versions import LATEST_VERSION
from mcmcs._studies.fit.calibration.farm_size import resize
from mcmcs._studies.fit.records import Records
from mcmcs._words import listed, series

_ASSUMED = {
    "version": LATEST_VERSION,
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
_KEPT_SECTIONS = ("crews", "vessels", "helicopter", "spares", "services", "assets", "maintenance")


def load_base(base: ScenarioSource | None, overrides: Mapping[str, Any]) -> Scenario:
    """Checks the overrides before the slow fit, except those that need its components."""
    waiting = ("components", "spares", "maintenance", "assets", "start")
    early = {key: value for key, value in overrides.items() if not key.startswith(waiting)}
    early.pop("farm.turbines", None)
    scenario = load(_ASSUMED if base is None else base, overrides=early)
    if isinstance(scenario, Portfolio):
        raise InputError(
            f"base: {scenario.name} has `farms`, and a fit is of one farm; give that farm's "
            "scenario, and copy the fitted components into its entry"
        )
    return scenario


def starting_data(
    records: Records, base: Scenario, has_base: bool, overrides: Mapping[str, Any], remarks: Remarks
) -> dict[str, Any]:
    """The base's data under the fit's name, for the logs' turbines."""
    data = scenario_data(base, with_defaults=False)
    data.pop("rate_draws", None)
    site, turbines = records.main_site_name, len(records.main_site)
    if isinstance(given := overrides.get("farm.turbines"), int) and given > 0:
        turbines = given
    name = site or (base.name.removesuffix(" (fitted)") if has_base else "")
    data["name"] = f"{name} (fitted)" if name else "fitted"
    data["description"] = (
        f"Fitted to {len(records.failures):,} failures in "
        f"{records.turbines['observed_years'].sum():.3g} turbine-years, "
        f"{' to '.join(records.period)}"
    )
    data["assumptions"] = ["Failure rates are fitted to the logs."]
    if has_base:
        resize(data, base, turbines, remarks)
        kept = ["turbine", "life", "prices", *(k for k in _KEPT_SECTIONS if data.get(k))]
        kept += ["work"] * any(component.work is not None for component in base.components.values())
        data["assumptions"].append(f"The {series(kept)} are those of {base.name}.")
    else:
        data["farm"]["turbines"], data["components"] = turbines, {}
        changed = f", except for {listed(overrides, 10)}" if overrides else ""
        data["assumptions"].append(
            "The turbine (2.3 MW, hub at 80 m), the price (£95 a MWh) and the life (20 years) "
            f"are assumed, after Wilson (2015){changed}. Parts and repairs cost nothing until "
            "you give their prices, and no spares are stocked."
        )
    unsimulated = "Stops" if data.get("services") else "Scheduled work and stops"
    data["assumptions"].append(f"{unsimulated} of the grid or the site are not simulated.")
    return data
