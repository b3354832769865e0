"""Keys that are given, but that nothing reads."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mcmcs._calendar import DAYS_PER_YEAR, HOURS_PER_DAY
from mcmcs._files import sha256_of
from mcmcs._scenario.layout import TURBINE
from mcmcs._scenario.maintenance import Thresholds
from mcmcs._scenario.schema import Scenario
from mcmcs._scenario.table_files import TableFormat
from mcmcs._scenario.weather import Weather
from mcmcs._studies.checks.capacity import never_needs_to_fly
from mcmcs._studies.checks.findings import Code, Findings, without_effect
from mcmcs._studies.checks.unused_in_store import idle_store_keys, overruled_levels
from mcmcs._system import System
from mcmcs._system.transport import ROAD
from mcmcs._words import listed

_FORMULA_KEYS = ("power_coefficient", "air_density_kg_per_m3")
_SPEED_KEYS = ("cut_in_m_per_s", "rated_m_per_s", "cut_out_m_per_s")
_SYNTHETIC_KEYS = ("synthetic_years", "synthetic_seed")
_KEYS_OF_ANY_WEATHER = (
    "file",
    "mean_wind_speed",
    "mean_wave_height",
    "sampling",
    "position",
    "utc_offset_hours",
)
_SHEAR_KEYS = ("height_m", "shear_exponent", "roughness_length_m")


def keys_without_effect(system: System) -> Findings:
    scenario = system.scenario
    yield from _turbine(scenario)
    yield from _weather(system)
    yield from _logistics(system)
    yield from _distances(system)
    yield from _dispatch(system)
    yield from _services(system)
    yield from _layout(scenario)
    yield from idle_store_keys(system)
    yield from _parts_list(scenario)
    yield from _maintenance(scenario)
    for name, component in scenario.components.items():
        if component.preventive and not component.defect:
            keys = ("takes_part", "part", "waits", "months", "calls_vessel")
            key = f"components.{name}.preventive"
            yield from without_effect(key, component.preventive, keys, "without a defect")
    if 1 in scenario.economics.price_per_mwh_from_year:
        why = "beside economics.price_per_mwh_from_year.1, which replaces it from the first year"
        yield from without_effect("economics", scenario.economics, ["price_per_mwh"], why)
    yield from _years_past_the_end(system)
    for asset in system.assets:
        empty = sum(not group.turbines for group in asset.groups)
        if empty and len(asset.groups) > system.turbines:
            yield Code.NO_EFFECT(
                f"assets.{asset.name}.groups",
                "is above farm.turbines, so there is no turbine behind {empty:,} of the "
                "{groups:,}. Those still fail, and their repairs are paid for. Lower it.",
                empty=empty,
                groups=len(asset.groups),
            )
        if not asset.given.components and not asset.given.planned_outage:
            text = "no effect without components or a planned_outage."
            yield Code.NO_EFFECT(f"assets.{asset.name}", text)


def _years_past_the_end(system: System) -> Findings:
    from_year: dict[str, Iterable[int]] = {
        "economics.price_per_mwh_from_year": system.scenario.economics.price_per_mwh_from_year,
        "farm.rate_factor_from_year": system.scenario.farm.rate_factor_from_year,
        **{f"{r.key}.rate_factor_from_year": r.given.rate_factor_from_year for r in system.repairs},
    }
    for key, steps in from_year.items():
        for year in steps:
            if year > system.years and system.is_whole_life:
                yield Code.NO_EFFECT(f"{key}.{year}", "no effect: the farm's life ends first.")


def notes_on_idle_keys(system: System) -> list[str]:
    """Of keys that do nothing now, but that a sound scenario may keep for a later change."""
    scenario, notes = system.scenario, []
    if scenario.turbine.hub_height_m is not None and scenario.weather.mean_wind_speed is not None:
        notes.append("turbine.hub_height_m is not used: weather.mean_wind_speed is at hub height.")
    watched = {job.name for job in system.defect_jobs}
    if idle := [r.name for r in system.repairs if r.given.defect and r.name not in watched]:
        notes.append(f"No service or monitor looks for the defects of {listed(idle)}.")
    if levels := overruled_levels(system):
        notes.append(f"Every stocked part has its own levels, in place of {listed(levels)}.")
    return notes


def _turbine(scenario: Scenario) -> Findings:
    turbine = scenario.turbine
    if (curve := turbine.power_curve) is None:
        if turbine.swept_area_m2 is None:
            yield from without_effect("turbine", turbine, _FORMULA_KEYS, "without swept_area_m2")
        return
    of_file = (*TableFormat.model_fields, "wind_column", "power_column")
    yield from without_effect("turbine.power_curve", curve, of_file, "without its file")
    why = "beside turbine.power_curve, which alone sets the power. Change the curve instead"
    yield from without_effect(
        "turbine", turbine, ("swept_area_m2", *_FORMULA_KEYS, *_SPEED_KEYS), why
    )
    # A default that was typed in is meant too, unless the file spells out every default.
    typed = turbine.model_fields_set
    if not typed.issuperset(_FORMULA_KEYS):
        turning = [wind for wind, kw in zip(curve.wind_m_per_s, curve.power_kw, strict=True) if kw]
        if "cut_out_m_per_s" in typed and max(turning, default=0) > turbine.cut_out_m_per_s:
            yield Code.NO_EFFECT("turbine.cut_out_m_per_s", "no effect {why}.", why=why)
        if "cut_in_m_per_s" in typed and min(turning, default=100) < turbine.cut_in_m_per_s:
            yield Code.NO_EFFECT("turbine.cut_in_m_per_s", "no effect {why}.", why=why)


def _weather(system: System) -> Findings:
    weather, turbine = system.scenario.weather, system.scenario.turbine
    needs, has_file = system.weather_needs, weather.file is not None
    keys = ["period_column"] * (not needs.wave_period_s)
    keys += ["visibility_column", "visibility_unit"] * (not needs.visibility_km)
    yield from without_effect(
        "weather", weather, keys * has_file, "while no craft has such a limit"
    )
    start = system.scenario.start
    has_forecast_file = bool(start and "forecast" in (start.notes or {}))
    if not (has_forecast_file or any(way.task.daylight_at for way in system.ways)):
        keys = ["utc_offset_hours", *["position"] * (weather.file is None)]
        yield from without_effect("weather", weather, keys, "while no work is daylight_only")
    if weather.file is None:
        of_files = [
            k for k in Weather.model_fields if k not in _KEYS_OF_ANY_WEATHER + _SYNTHETIC_KEYS
        ]
        why = "without weather.file. Synthetic wind and its mean_wind_speed are at hub height"
        yield from without_effect("weather", weather, _SHEAR_KEYS * (not has_forecast_file), why)
        if weather.mean_wind_speed is None and not has_forecast_file:
            yield from without_effect("turbine", turbine, ["hub_height_m"], why)
        others = [key for key in of_files if key not in _SHEAR_KEYS]
        yield from without_effect("weather", weather, others, "without weather.file")
    else:
        yield from without_effect("weather", weather, _SYNTHETIC_KEYS, "beside weather.file")
        if turbine.hub_height_m is None:
            yield from without_effect(
                "weather", weather, _SHEAR_KEYS, "without turbine.hub_height_m"
            )
        elif weather.mean_wind_speed is not None and not has_forecast_file:
            why = "beside weather.mean_wind_speed, which sets the mean at hub height"
            yield from without_effect("weather", weather, _SHEAR_KEYS, why)
    if not system.weather_needs.wave_height_m:
        why = "while no vessel has a max_wave_height_m"
        yield from without_effect("weather", weather, ["mean_wave_height"], why)


def _logistics(system: System) -> Findings:
    works, pool = {kind.key: kind.work for kind in system.kinds if kind.work}, system.pool
    if not works and (pool.day_wage or pool.technicians.any()):
        yield Code.NO_EFFECT(
            "crews.count",
            "no effect on any repair, since no job has `work`: a job with downtime_hours needs "
            "nobody. The crews are still paid.",
        )
    elif all(work.transports[0].key != ROAD for work in works.values()):
        why = "while every job goes by vessel. Give it under the vessel"
        yield from without_effect("crews", pool.given, ["travel_hours"], why)
    if not any(0 < kind.output_lost < 1 for kind in system.kinds if kind.work):
        why = "while no job with `work` leaves its turbine derated"
        yield from without_effect(
            "crews", pool.given, ["stop_derated_turbines"] * pool.is_planned, why
        )
    for craft in system.crafts:
        if craft.shift.hours == HOURS_PER_DAY:
            yield from without_effect(
                craft.key, craft.given, ["shift_start_hour"], "in a day of 24 hours"
            )
    used = {vessel for work in works.values() for vessel in work.vessels}
    for vessel in system.vessels:
        charter = vessel.charter
        if charter and not charter.on_request:
            why = "beside start_dates, since the vessel is booked ahead"
            yield from without_effect(f"{vessel.key}.charter", charter, ["mobilisation_days"], why)
            for at, date in enumerate(charter.start_dates):
                if not vessel.open_counts[date.month - 1] and vessel.open_counts.any():
                    yield Code.NO_EFFECT(
                        f"{vessel.key}.charter.start_dates.{at}",
                        "no effect: no charter starts in a month that is closed or has a count of "
                        "0. Move the date.",
                    )
        if vessel.open_counts.any() and vessel not in used | {each.mother for each in used}:
            is_paid = any(vessel.day_rates) and not (charter and charter.on_request)
            text = (
                "no effect, since no work.vessel names it." + " Its hire is still paid." * is_paid
            )
            yield Code.NO_EFFECT(vessel.key, text)
    if not (system.helicopter and system.helicopter.open_counts.any()):
        return
    if not system.helicopter.travel_hours:
        keys, why = ["cost_per_flight_hour"], "without helicopter.travel_hours"
        yield from without_effect("helicopter", system.helicopter.given, keys, why)
    flown = {key: work for key, work in works.items() if work.may_fly}
    if not flown:
        yield Code.NO_EFFECT("helicopter", "no effect, since no job has work.helicopter.")
    for key, work in flown.items():
        if never_needs_to_fly(system, work):
            yield Code.NO_EFFECT(
                f"{key}.work.helicopter",
                "no effect, since the helicopter flies only when the weather stops the vessel, "
                "which it never does.",
            )


def _distances(system: System) -> Findings:
    for craft in system.crafts:
        if craft.given.travel_hours:
            keys: tuple[str, ...] = ("speed_knots", "distance_km")
            yield from without_effect(craft.key, craft.given, keys, "beside its travel_hours")
        elif not craft.given.speed_knots:
            yield from without_effect(
                craft.key, craft.given, ["distance_km"], "without speed_knots"
            )
        if not system.keeps_logbook and craft is not system.helicopter:
            why = "while no craft has a fuel section"
            yield from without_effect(craft.key, craft.given, ["nightly_passage_hours"], why)
        if craft.mother:
            yield from without_effect(
                craft.key, craft.given, ["speed_knots"], "on a daughter craft"
            )
        elif craft.stays_at_farm and not (craft.port_calls.days or craft.charter):
            why = "on a vessel that stays at the farm and never leaves. Give its port_call"
            keys = ("travel_hours", "speed_knots", "distance_km")
            yield from without_effect(craft.key, craft.given, keys, why)
    sails = (each.given for each in system.crafts if not (each.given.travel_hours or each.mother))
    if not any(each.speed_knots and each.distance_km is None for each in sails):
        why = "without a craft that has speed_knots, and no distance or travel_hours of its own"
        yield from without_effect("farm", system.scenario.farm, ["distance_km"], why)


def _dispatch(system: System) -> Findings:
    if (crews := system.scenario.crews) is None:
        return
    if system.pool.is_planned:
        if not any(work.transports[1:] for work in system.crew_work.values()):
            why = "while no job has a choice of craft"
            yield from without_effect("crews", crews, ["craft_choice"], why)
        return
    why = "while crews.dispatch is half_hourly, as in version 1. Set it to planned"
    of_planned = ("transfer_minutes", "shortest_stint_hours", "craft_choice")
    yield from without_effect("crews", crews, of_planned, why)
    for craft in system.crafts:
        names = ("teams", "transfer_minutes", *["stays_at_farm"] * (craft is not system.helicopter))
        yield from without_effect(craft.key, craft.given, names, why)
    for kind in system.kinds:
        if work := kind.given.work:
            yield from without_effect(f"{kind.key}.work", work, ["priority"], why)
            if len(work.vessels) > 1:
                text = "all but the first have no effect {why}."
                yield Code.NO_EFFECT(f"{kind.key}.work.vessel", text, why=why)


def _services(system: System) -> Findings:
    for campaign in system.campaigns:
        if not campaign.due_months and system.is_whole_life:
            text = "the farm's life ends first, so it is never due."
            yield Code.NO_EFFECT(f"{campaign.key}.first_year", text)


def _layout(scenario: Scenario) -> Findings:
    if (layout := scenario.layout) is None:
        return
    if not (layout.file or layout.notes):
        of_file = (*TableFormat.model_fields, "columns")
        yield from without_effect("layout", layout, of_file, "without its file")
    nodes = layout.nodes
    turbines = [node for node in nodes if node.kind == TURBINE]
    lives = {name: each.life for name, each in scenario.components.items() if each.life}
    if not lives and any(node.age_days for node in turbines):
        yield Code.NO_EFFECT(
            "layout",
            "its ages have no effect, since no component has a life: a rate_per_year is the same "
            "at every age.",
        )
    if any(node.age_days or node.component_age_days for node in nodes if node.kind != TURBINE):
        yield Code.NO_EFFECT("layout", "only a turbine's age has any effect.")
    if any(node.feeds for node in nodes) and not any(node.cable for node in nodes):
        yield Code.NO_EFFECT(
            "layout",
            "no section has a cable, so none of them can fail. Name each section's asset in a "
            "column `cable`.",
        )
    if turbines and all(node.age_days is not None for node in turbines):
        for name, life in lives.items():
            why = "beside the layout's ages"
            yield from without_effect(f"components.{name}.life", life, ["starting_age_days"], why)
    for name, asset in scenario.assets.items():
        has_lengths = any(node.length_km for node in nodes if node.cable == name)
        if has_lengths and asset.components and not asset.rates_per_km:
            yield Code.NO_EFFECT(
                f"assets.{name}.rates_per_km",
                "is false, so each section fails at the whole rate, and the layout's lengths have "
                "no effect. Set it to true if the rates are per km, or remove the lengths.",
            )


def _parts_list(scenario: Scenario) -> Findings:
    """A stored scenario holds all that was read, so the list may have gone."""
    listed = scenario.parts_list
    with suppress(OSError):
        if listed and listed.sha256 and listed.sha256 != sha256_of(Path(listed.file)):
            yield Code.NO_EFFECT(
                "parts_list.file",
                "{file} has changed since it was read into this scenario, and the change "
                "has no effect. To read it again, use --set parts_list.file=FILE.",
                file=listed.file,
            )


def _maintenance(scenario: Scenario) -> Findings:
    policy = scenario.maintenance
    if policy is None or not (policy.opportunistic or policy.interval):
        why = "without maintenance.opportunistic or maintenance.interval"
        for name, component in scenario.components.items():
            if component.preventive and not component.defect:
                yield Code.NO_EFFECT(
                    f"components.{name}.preventive", "no effect on a simulation {why}.", why=why
                )
        if policy:
            keys = ("access_cost", "age_reduction", "imperfect_life")
            yield from without_effect("maintenance", policy, keys, why)
        return
    ages: dict[str, Thresholds] = {}
    if running := policy.opportunistic:
        ages["maintenance.opportunistic"] = running
        if running.failed_turbine:
            ages["maintenance.opportunistic.failed_turbine"] = running.failed_turbine
        if not any(each.replace_at or each.imperfect_at for each in ages.values()):
            why = "no effect without replace_at or imperfect_at."
            yield Code.NO_EFFECT("maintenance.opportunistic", why)
    for key, each in ages.items():
        if each.imperfect_at and each.replace_at and each.imperfect_at >= each.replace_at:
            yield Code.NO_EFFECT(f"{key}.imperfect_at", "no effect unless it is below replace_at.")
    interval = policy.interval
    if interval and interval.days >= scenario.farm.years * DAYS_PER_YEAR and not scenario.start:
        yield Code.NO_EFFECT("maintenance.interval.days", "no effect: the farm's life ends first.")
    if interval is None and not any(each.imperfect_at for each in ages.values()):
        keys_of_imperfect = ("age_reduction", "imperfect_life")
        yield from without_effect(
            "maintenance", policy, keys_of_imperfect, "without imperfect work"
        )
