"""The inputs that a sensitivity table moves, unless the user names others."""

from mcmcs._inputs.scenarios.loading import scenario_data
from mcmcs._scenario.schema import Scenario
from mcmcs._studies.sweep.scaling import places
from mcmcs._studies.sweep.variants import at_every_farm
from mcmcs._system import resolve


def _under(parents: tuple[str, ...], *keys: str) -> tuple[str, ...]:
    return tuple(f"{parent}.{key}" for parent in parents for key in keys)


_REPAIRS = ("components.*", "assets.*.components.*")
_PLANNED = ("services.*", "assets.*.planned_outage", "components.*.preventive")
_RULES = ("spares", "spares.parts.*", "farms.*.spares", "farms.*.spares.parts.*")
_CRAFT = ("vessels.*", "helicopter")
_THRESHOLDS = ("maintenance.opportunistic", "maintenance.opportunistic.failed_turbine")

_INPUTS = {
    "Failure rates": _under(_REPAIRS, "rate_per_year"),
    "Component lives": ("components.*.life.scale_days",),
    "Repair times": _under(_REPAIRS, "downtime_hours", "work.hours"),
    "Waits before repairs": _under(_REPAIRS, "waits.*"),
    "Part prices": (*_under(_REPAIRS, "part_cost"), "spares.parts.*.price"),
    "Repair costs": _under(_REPAIRS, "repair_cost"),
    "Planned work times": _under(_PLANNED, "downtime_hours", "work.hours"),
    "Planned work costs": _under(_PLANNED, "cost"),
    "Stock levels": _under(_RULES, "max_stock", "reorder_at", "max_stock_beta", "reorder_beta"),
    "Lead times": _under(_RULES, "lead_time_days"),
    "Turnaround times": _under(_RULES, "turnaround_days"),
    "Workshop costs": _under(_RULES, "workshop_cost"),
    "Holding costs": _under(_RULES, "holding_cost_per_day", "holding_share_per_year"),
    "Order fees": _under(_RULES, "order_cost"),
    "Stock-out penalties": _under(_RULES, "stockout_penalty"),
    "Stock-out downtimes": _under(_RULES, "stockout_downtime_hours"),
    "Crews": ("crews.count",),
    "Technician cost": ("crews.cost_per_technician_year",),
    "Travel times": _under(("crews", *_CRAFT), "travel_hours")
    + _under(("farm", *_CRAFT), "distance_km"),
    "Transfer times": _under(("crews", *_CRAFT), "transfer_minutes"),
    "Transit times": ("vessels.*.transit_days",),
    "Towing time": ("port.tow_hours",),
    "Port fees": _under(
        ("port",), "fee_per_year", "fee_per_call", "fee_per_berth_day", "fee_per_day_in_use"
    ),
    "Wave limits": _under(_CRAFT, "max_wave_height_m"),
    "Wind limits": _under(_CRAFT, "max_wind_m_per_s"),
    "Day rates": _under(_CRAFT, "day_rate"),
    "Mobilisation times": ("vessels.*.charter.mobilisation_days",),
    "Mobilisation costs": ("vessels.*.charter.mobilisation_cost",),
    "Fuel prices": _under(_CRAFT, "fuel.price_per_litre"),
    "Flight cost": ("helicopter.cost_per_flight_hour",),
    "Visit and access costs": ("maintenance.visit_cost", "maintenance.access_cost"),
    "Batch size": ("maintenance.batch_size",),
    "Age thresholds": _under(_THRESHOLDS, "replace_at", "imperfect_at"),
    "Preventive interval": ("maintenance.interval.days",),
    "Price of energy": ("economics.price_per_mwh", "economics.price_per_mwh_from_year.*"),
    "Fixed cost": ("economics.fixed_cost_per_year",),
}


def standard_inputs(scenario: Scenario) -> dict[str, tuple[str, ...]]:
    """The keys of each input that this scenario has."""
    data = scenario_data(scenario)
    inputs = {
        name: present
        for name, keys in _INPUTS.items()
        if (
            present := tuple(
                key for key in keys if any(any(places(data, k)) for k in at_every_farm(key))
            )
        )
    }
    if scenario.crews and scenario.crews.dispatch != "planned":
        inputs.pop("Transfer times", None)
    inputs["Wind speed"] = ("weather.mean_wind_speed",)
    if all(farm.weather_needs.wave_height_m for farm in resolve(scenario).listed_farms):
        inputs["Wave height"] = ("weather.mean_wave_height",)
    return inputs
