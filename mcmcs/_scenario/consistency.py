"""Refuse a scenario whose sections, each valid, contradict one another."""

from typing import Any

from mcmcs._scenario.craft_consistency import check_craft
from mcmcs._scenario.layout import TURBINE, check_nodes
from mcmcs._scenario.plant import MAX_COMPONENTS, MAX_TURBINE_COMPONENTS
from mcmcs._scenario.section import check_known
from mcmcs._scenario.store import StockRule
from mcmcs._scenario.top_level import TopLevel, crafts_of, day_start_hour


def check_consistency(scenario: TopLevel) -> None:
    _check_seasons(scenario)
    _check_names(scenario)
    _check_layout(scenario)
    _check_work(scenario)
    _check_port(scenario)
    check_craft(scenario)
    _check_warranty(scenario)
    _check_maintenance(scenario)
    _check_inspections(scenario)


def _check_seasons(scenario: TopLevel) -> None:
    if sorted(month for months in scenario.seasons.values() for month in months) != [*range(1, 13)]:
        raise ValueError("seasons: each month from 1 to 12 should be in exactly one season")
    seasonal: dict[str, Any] = {
        f"{key}.downtime_hours": job.downtime_hours for key, job in scenario.jobs()
    }
    seasonal["economics.price_per_mwh"] = scenario.economics.price_per_mwh
    for year, price in scenario.economics.price_per_mwh_from_year.items():
        seasonal[f"economics.price_per_mwh_from_year.{year}"] = price
    if scenario.crews:
        seasonal["crews.count"] = scenario.crews.count
    for key, craft in crafts_of(scenario).items():
        seasonal |= {f"{key}.count": craft.count, f"{key}.day_rate": craft.day_rate}
    if scenario.spares:
        rules: dict[str, StockRule] = {"spares": scenario.spares}
        rules |= {f"spares.parts.{name}": part for name, part in scenario.spares.parts.items()}
        for prefix, rule in rules.items():
            seasonal |= {f"{prefix}.{key}": getattr(rule, key) for key in StockRule.model_fields}
    for key, value in seasonal.items():
        if isinstance(value, dict) and value.keys() != scenario.seasons.keys():
            hint = " (or a `distribution`)" if key.endswith("hours") else ""
            raise ValueError(
                f"{key}: give a value for each season, {', '.join(scenario.seasons)}{hint}; "
                f"it has {', '.join(value) or 'none'}"
            )


def _check_names(scenario: TopLevel) -> None:
    taken = set(scenario.components)
    others = {"services": list(scenario.services)}
    for name, asset in scenario.assets.items():
        others[f"assets.{name}.components"] = list(asset.components)
    for key, names in others.items():
        for name in names:
            if name in taken:
                raise ValueError(f"{key}.{name}: a component has this name too; rename one")
            taken.add(name)
    if not any(scenario.jobs()):
        raise ValueError("components: give at least one component")
    if len(scenario.failure_modes()) > MAX_COMPONENTS:
        raise ValueError(f"components: the limit is {MAX_COMPONENTS:,}, those of assets included")
    if scenario.farm.turbines * len(scenario.components) > MAX_TURBINE_COMPONENTS:
        raise ValueError(
            f"components: turbines × components is over the limit of {MAX_TURBINE_COMPONENTS:,}"
        )


def _check_layout(scenario: TopLevel) -> None:
    layout, turbines = scenario.layout, scenario.farm.turbines
    nodes = layout.nodes if layout else []
    if layout and not nodes:
        raise ValueError("layout: give a file, and read the scenario with mcmcs.load, or nodes")
    per_km = {name: asset.rates_per_km for name, asset in scenario.assets.items()}
    ageing = [name for name, component in scenario.components.items() if component.life]
    check_nodes(nodes, per_km, ageing)
    if layout and (count := sum(node.kind == TURBINE for node in nodes)) != turbines:
        raise ValueError(
            f"farm.turbines: is {turbines:,}, but the layout has {count:,}. Leave the key out, or "
            "change the layout"
        )
    cables, kinds = {node.cable for node in nodes}, {node.kind for node in nodes}
    for name, asset in scenario.assets.items():
        if asset.rates_per_km and (name not in cables or name in kinds):
            raise ValueError(f"assets.{name}.rates_per_km: is only for a cable of the layout")


def _check_work(scenario: TopLevel) -> None:
    if scenario.crews is None and (scenario.vessels or scenario.helicopter):
        raise ValueError("crews: vessels and helicopters need a crews section; add one")
    for key, job in scenario.jobs():
        if job.work is None:
            continue
        if scenario.crews is None:
            raise ValueError(f"{key}.work: needs a crews section; add one, or give downtime_hours")
        for vessel in job.work.vessels:
            check_known(f"{key}.work.vessel", vessel, scenario.vessels, "vessel")
            if job.work.vessels.count(vessel) > 1:
                raise ValueError(f"{key}.work.vessel: lists '{vessel}' twice")
        has_craft = job.work.vessels or job.work.helicopter == "first"
        if job.work.helicopter and not (scenario.helicopter and has_craft):
            raise ValueError(f"{key}.work.helicopter: needs a vessel and a helicopter section")
    day_start_hour(scenario)


def _check_port(scenario: TopLevel) -> None:
    works = [job.work for _, job in scenario.jobs() if job.work]
    tug = next((name for work in works if work.at_port for name in work.vessels), None)
    for key, job in scenario.jobs():
        if (work := job.work) is None or scenario.crews is None:
            continue
        if not work.at_port:
            if tug in work.vessels:
                raise ValueError(
                    f"{key}.work.vessel: '{tug}' tows turbines, and carries no teams. Add at_port: "
                    "true, or name another type of vessel"
                )
        elif not key.startswith("components."):
            raise ValueError(f"{key}.work.at_port: only a turbine's components are towed for")
        elif scenario.port is None:
            raise ValueError(f"{key}.work.at_port: needs a port section; add one with tow_hours")
        elif scenario.crews.dispatch != "planned":
            raise ValueError(
                f"{key}.work.at_port: tows are planned with the day's work, so they need "
                "crews.dispatch: planned, which is the default of `version: 2`"
            )
        elif work.vessels != (tug,):
            which = f"'{tug}' alone, as a farm has one type of tug" if tug else "the tug"
            raise ValueError(f"{key}.work.vessel: work at port should name {which}")
        elif work.helicopter or work.unbroken:
            raise ValueError(f"{key}.work: work at port takes neither helicopter nor unbroken")


def _check_warranty(scenario: TopLevel) -> None:
    if (warranty := scenario.warranty) is None:
        return
    known = {**scenario.failure_modes(), **scenario.services, **scenario.assets}
    for name in warranty.excluded:
        check_known("warranty.excluded", name, known, "component, service or asset")
    if warranty.excludes_weather and scenario.crews is None:
        raise ValueError(
            "warranty: weather is excluded only while a job waits for a team, so it needs a crews "
            "section; add one, or remove the limits of wave height and wind"
        )


def _check_maintenance(scenario: TopLevel) -> None:
    policy = scenario.maintenance
    if policy is None:
        return
    for name in policy.components or ():
        check_known("maintenance.components", name, scenario.components, "component")
    if policy.batch_size > scenario.farm.turbines:
        raise ValueError("maintenance.batch_size: is above farm.turbines, so no visit would come")
    preventable = any(each.preventive and each.life for each in scenario.components.values())
    if (policy.opportunistic or policy.interval) and not preventable:
        raise ValueError("maintenance: preventive work needs a component with life and preventive")


def _check_inspections(scenario: TopLevel) -> None:
    for service_name, service in scenario.services.items():
        key = f"services.{service_name}.finds"
        for name in service.finds:
            check_known(key, name, scenario.components, "component")
            for lacking in ("defect", "preventive"):
                if getattr(scenario.components[name], lacking) is None:
                    raise ValueError(f"{key}: needs components.{name}.{lacking}; add it")
