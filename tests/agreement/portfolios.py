"""Small, busy portfolios. Each is rich, since each needs a kernel of its own."""

import mcmcs
from mcmcs._inputs.scenarios.loading import scenario_data
from tests.agreement import random_fleets, random_voyages
from tests.agreement.random_farms import FEATURES, STORE_FEATURES, random_farm

_BASE = {
    "version": 2,
    "farm": {"years": 1},
    "turbine": {"rated_power_kw": 3000},
    "weather": {"synthetic_years": 3, "mean_wind_speed": 9, "mean_wave_height": 1.3},
    "economics": {
        "price_per_mwh": 90,
        "fixed_cost_per_year": 5000,
        "capital_cost_per_kw": 50,
        "discount_rate": 0.2,
        "cost_escalation_per_year": 0.15,
        "price_escalation_per_year": 0.1,
    },
}
_CREWS = {"count": 3, "size": 2, "cost_per_technician_year": 70_000}
_FUEL = {"litres_per_hour_sailing": 90, "litres_per_hour_on_site": 20, "price_per_litre": 1.2}
_BOAT = {"seats": 6, "max_wave_height_m": 1.7, "speed_knots": 20, "day_rate": 2000}
_SHIP = {"round_the_clock": True, "max_wave_height_m": 2, "day_rate": 9000}
_SHIP |= {"crew": {"technicians": 3}, "teams": 1}
_TUG = {"round_the_clock": True, "max_wave_height_m": 2.2, "travel_hours": 3, "day_rate": 7000}
_TUG |= {"charter": {"days": 8, "mobilisation_days": 4, "mobilisation_cost": 9000}, "fuel": _FUEL}
_HELICOPTER = {"seats": 2, "travel_hours": 0.25, "cost_per_flight_hour": 900}
_PORT = {"berths": 1, "tow_hours": 8, "unmoor_hours": 4, "reconnect_hours": 6}
_PORT |= {"fee_per_year": 90_000, "fee_per_call": 4000, "fee_per_berth_day": 600}
_PORT |= {"fee_per_day_in_use": 250, "cost_per_work_hour": 40}


def _portfolio(farms, overrides=None, **sections):
    return mcmcs.load(_BASE | sections | {"farms": farms}, overrides=overrides)


def _repair(rate_per_year, hours, vessel, part_cost=500, **work):
    work |= {"hours": hours, "vessel": vessel}
    return {"rate_per_year": rate_per_year, "work": work, "part_cost": part_cost}


def _service(every_months, hours, vessel, **work):
    work |= {"hours": hours, "vessel": vessel}
    return {"every_months": every_months, "cost": 100, "work": work}


def _site(**parts):
    """Each part has S, s and the days for shipping."""
    keys = ("max_stock", "reorder_at", "lead_time_days")
    return {
        "order_cost": 40,
        "parts": {n: dict(zip(keys, v, strict=True)) for n, v in parts.items()},
    }


def depot(overrides=None):
    """No crews. Batches, top-ups, emergencies, a workshop with a queue, and loans."""
    components = {
        "pump": {"rate_per_year": 5, "downtime_hours": 20, "part_cost": 300, "parts_per_repair": 2},
        "gearbox": {"rate_per_year": 3, "downtime_hours": 50, "part_cost": 9000},
        "seal": {"rate_per_year": 4, "downtime_hours": 6, "part_cost": 50},
    }
    pump = {"max_stock": 9, "reorder_at": 3, "lead_time_days": 25, "lead_time_std_days": 25}
    pump |= {"emergency_lead_time_days": 8, "emergency_order_cost": 900, "min_order_quantity": 8}
    gearbox = {"max_stock": 3, "reorder_at": 2, "lead_time_days": 60, "scrap_chance": 0.2}
    gearbox |= {"turnaround_days": 18, "turnaround_std_days": 8, "workshop_cost": 2000}
    gearbox |= {"borrow_days": 3, "borrow_cost": 700}
    seal = {"max_stock": 14, "reorder_at": 2, "lead_time_days": 9, "stockout_downtime_hours": 9}
    spares = {"parts": {"pump": pump, "gearbox": gearbox, "seal": seal}, "order_cost": 200}
    spares |= {"monthly_top_up": True, "workshop_benches": 2, "waive_penalty_on_order": True}
    spares |= {"holding_share_per_year": 0.3, "stockout_penalty": 150, "end_stock_credit": 0.7}
    farms = {
        "east": {"turbines": 6, "spares": _site(pump=(6, 1, 4), gearbox=(2, 1, 6), seal=(0, 0, 0))},
        "west": {"turbines": 4, "spares": _site(pump=(2, 1, 9), gearbox=(0, 0, 1), seal=(3, 0, 0))},
        "north": {
            "turbines": 3,
            "spares": _site(pump=(0, 0, 2), gearbox=(2, 0, 9), seal=(0, 0, 2)),
        },
    }
    farms["north"]["spares"]["parts"]["seal"]["lead_time_std_days"] = 6
    farms["north"]["components"] = {"seal": {"rate_per_year": 40}}
    farms["north"] |= {"months": 15, "turbine": {"rated_power_kw": 5000}}
    farms["west"]["spares"] |= {"holding_cost_per_day": 3, "opening_stock": 0}
    return _portfolio(farms, overrides, components=components, spares=spares, farm={"years": 2})


def running_farms(overrides=None):
    """A late start, open jobs that lack parts, and defects whose work takes parts from a site."""
    defect = {"share": 0.8, "warning_days": 25, "monitoring": {"detects": 0.9}}
    components = {
        "gearbox": _repair(2.5, 14, "ship", 9000) | {"defect": defect},
        "pump": _repair(4, 5, "boat"),
    }
    components["gearbox"]["preventive"] = {"work": {"hours": 6, "vessel": "boat"}, "cost": 300}
    spares = {"max_stock": 2, "reorder_at": 1, "lead_time_days": 30, "lead_time_std_days": 25}
    spares |= {"holding_share_per_year": 0.2, "borrow_days": 2, "borrow_cost": 400}
    charter = {"days": 6, "mobilisation_days": 9, "mobilisation_cost": 7000}
    vessels = {"boat": _BOAT | {"travel_hours": 1}, "ship": _SHIP | {"charter": charter}}
    start = {"date": "2030-03-10", "stock": {"gearbox": 0, "pump": 0}}
    start["on_order"] = [{"part": "gearbox", "arrives": "2030-04-20"}]
    start["charters"] = [{"vessel": "ship", "first_day": "2030-03-14", "days": 12}]

    def farm(date, months, stock, *failed):
        jobs = [{"component": name, "turbine": n} for n, name in enumerate(failed, 1)]
        own = {"date": date, "open_jobs": jobs, "stock": {"gearbox": stock, "pump": 0}}
        spares = _site(gearbox=(2, 0, 7), pump=(0, 0, 3))
        return {"turbines": 3, "years": 2, "months": months, "spares": spares, "start": own}

    farms = {
        "old": farm("2030-03-10", 14, 0, "gearbox", "pump"),
        "older": farm("2030-03-10", 4, 3, "pump"),
        "new": farm("2031-03-10", 5, 0, "gearbox"),
    }
    sections = {"components": components, "spares": spares, "vessels": vessels, "start": start}
    return _portfolio(farms, overrides, crews=_CREWS, **sections)


def scarce_crews(overrides=None):
    """Boats with no transit, a helicopter, and a charter that the jobs of both farms call."""
    components = {
        "trip": _repair(14, 4, "boat", helicopter=True, priority=1),
        "leak": _repair(8, 16, "boat") | {"output_lost": 0.4},
        "blade": _repair(1.5, 30, "ship"),
    }
    charter = {"days": 3, "mobilisation_days": 5, "mobilisation_cost": 7000}
    charter |= {"request_threshold": 2, "extend_for": "started_jobs"}
    sections = {
        "components": components,
        "services": {"round": _service(3, 30, "boat")},
        "crews": _CREWS | {"count": {"winter": 2, "summer": 3}},
        "vessels": {
            "boat": _BOAT | {"seats": 4, "fuel": _FUEL, "shift_hours": 14},
            "ship": _SHIP | {"charter": charter, "fuel": _FUEL},
        },
        "helicopter": _HELICOPTER,
    }
    farms = {
        "near": {"turbines": 5, "distance_km": 15},
        "far": {"turbines": 3, "distance_km": 70, "weather": {"mean_wave_height": 1.6}},
    }
    farms["far"]["components"] = {"leak": {"work": {"priority": 2}}}
    return _portfolio(farms, overrides, **sections)


def downtime_threshold():
    charter = {"downtime_threshold": 0.35, "request_threshold": None, "extend_for": "all_jobs"}
    overrides = {f"vessels.ship.charter.{key}": value for key, value in charter.items()}
    return scarce_crews(overrides | {"farms.near.months": 7})


def roaming(overrides=None):
    """An SOV with a daughter craft, and a chartered ship, which take days to move."""
    components = {
        "trip": _repair(9, 8, ["daughter", "sov"]),
        "blade": _repair(2, 40, "ship", stays_stopped=True),
    }
    sov = {"stays_at_farm": True, "seats": 4, "max_wave_height_m": 2.5, "day_rate": 6000}
    sov |= {"count": {"winter": 1, "summer": 2}, "transit_days": 1, "transit_cost": 800}
    charter = {"days": 9, "mobilisation_days": 1, "mobilisation_cost": 7000}
    sections = {
        "components": components,
        "services": {"round": _service(4, 25, "sov")},
        "crews": _CREWS | {"count": 5},
        "vessels": {
            "sov": sov,
            "daughter": {"carried_by": "sov", "seats": 2, "max_wave_height_m": 1.2, "count": 2},
            "ship": _SHIP | {"charter": charter, "transit_days": 3, "transit_cost": 5000},
        },
    }
    sections["vessels"]["daughter"]["day_rate"] = 300
    farms = {
        "a": {"turbines": 3, "place": "bank"},
        "b": {"turbines": 2, "place": "bank", "turbine": {"rated_power_kw": 8000}},
        "c": {"turbines": 4},
        "d": {"turbines": 2, "months": 8},
    }
    return _portfolio(farms, overrides, **sections)


def _without_chance(farms, overrides, **sections):
    """Nothing fails. The jobs' priorities differ by farm, so that there are no ties."""
    sections["components"] = {"idle": _repair(0, 1, "boat")}
    sections["weather"] = _BASE["weather"] | {"sampling": "replay"}
    return _portfolio(farms, overrides, farm={"years": 2}, **sections)


def certain_moves(overrides=None):
    """Boats, an SOV with a daughter, and a charter on set dates, all of which take days to move."""
    dates = [{"month": month, "day": 3} for month in (1, 3, 4, 7, 10)]
    charter = {"days": 12, "start_dates": dates, "extend_for": "started_jobs"}
    boat = {
        "count": [3, 2, 4, 3, 5, 3, 4, 2, 5, 4, 2, 3],
        "seats": 2,
        "fuel": _FUEL,
        "shift_hours": 14,
    }
    sov = {"stays_at_farm": True, "seats": 4, "max_wave_height_m": 2.5, "day_rate": 6000}
    vessels = {
        "boat": _BOAT | boat | {"transit_days": 3, "transit_cost": 300},
        "ship": _SHIP | {"charter": charter, "transit_days": 2, "transit_cost": 4000},
        "sov": sov | {"count": {"winter": 1, "summer": 2}, "transit_days": 3},
        "daughter": {"carried_by": "sov", "seats": 2, "count": 2, "max_wave_height_m": 1.2},
    }

    def farm(turbines, priority, every_months, **own):
        services = {
            "round": _service(every_months, 40, "boat", priority=priority),
            "lift": _service(6 // every_months, 33, "ship", priority=priority),
            "climb": _service(every_months + 1, 28, ["daughter", "sov"], priority=9 - priority),
        }
        services["climb"]["work"]["stays_stopped"] = priority == 2
        return {"turbines": turbines, "distance_km": 20 * turbines, "services": services, **own}

    farms = {"a": farm(2, 2, 1, months=17), "b": farm(4, 0, 2), "c": farm(3, 1, 3)}
    work = {"hours": 200, "vessel": "boat", "priority": 5}
    farms["b"]["services"]["paint"] = {"months": [5, 9], "work": work}
    farms["d"] = farm(2, 3, 2, crews={"count": 1}, vessels={"boat": {"count": 1}}, place="c")
    return _without_chance(farms, overrides, crews=_CREWS | {"count": 4}, vessels=vessels)


def certain_queues(overrides=None):
    """Too few crews, seats and berths, with no transit. No farm alone can call the ship."""
    charter = {"days": 3, "mobilisation_days": 5, "mobilisation_cost": 7000}
    charter |= {"request_threshold": 5, "extend_for": "all_jobs"}
    vessels = {
        "boat": _BOAT | {"seats": 4, "fuel": _FUEL},
        "ship": _SHIP | {"charter": charter},
        "tug": _TUG,
    }

    def farm(turbines, priority, year, months):
        services = {
            "round": _service(2, 30, "boat", priority=priority, helicopter="when_full"),
            "lift": _service(4, 20, "ship", priority=priority),
        }
        jobs = [{"component": "shaft", "turbine": number + 1} for number in range(turbines)]
        own = {"months": months, "start": {"date": f"{year}-01-01", "open_jobs": jobs}}
        shaft = _repair(0, 200 * turbines, "tug", priority=priority, at_port=True)
        own |= {"services": services, "components": {"shaft": shaft}}
        return own | {"turbines": turbines, "distance_km": 12 * turbines, "tow_hours": 5 * turbines}

    farms = {"a": farm(4, 1, 2030, 7), "b": farm(3, 0, 2030, 20), "c": farm(2, 2, 2031, 11)}
    farms["b"]["weather"] = {"mean_wave_height": 2}
    for name, month in (("a", 3), ("b", 2), ("c", 1)):  # of one priority, so that age decides
        work = {"hours": 260, "vessel": "boat", "priority": 5}
        farms[name]["services"]["survey"] = {"months": [*range(month, 13)], "work": work}
    sections = {"vessels": vessels, "helicopter": _HELICOPTER, "port": _PORT}
    crews = _CREWS | {"count": {"winter": 2, "summer": 3}}
    return _without_chance(farms, overrides, crews=crews, **sections)


def certain_depot(overrides=None):
    """Each farm replaces its gearboxes by the calendar, never on the same day as another."""
    work = {"hours": 5, "vessel": "ship"}
    gearbox = {"life": {"scale_days": 36_500, "shape": 20}, "work": work, "part_cost": 9000}
    gearbox["preventive"] = {"work": work, "cost": 300}
    spares = {"max_stock": 3, "reorder_at": 0, "lead_time_days": 45, "order_cost": 200}
    spares |= {"holding_share_per_year": 0.2, "borrow_days": 2, "borrow_cost": 400}
    charter = {"days": 4, "mobilisation_days": 12, "mobilisation_cost": 7000}

    def farm(turbines, every_days, year, months, *levels):
        own = {"turbines": turbines, "months": months, "spares": _site(gearbox=levels)}
        own["components"] = {"gearbox": {"preventive": {"work": {"priority": turbines}}}}
        own["maintenance"] = {"interval": {"days": every_days}}
        return own | {"start": {"date": f"{year}-01-01"}}

    farms = {
        "a": farm(4, 37, 2030, 24, 1, 0, 5),
        "b": farm(2, 53, 2030, 19, 13, 9, 8),
        "c": farm(1, 41, 2031, 12, 3, 1, 1),
    }
    farms["c"]["start"]["stock"] = {"gearbox": 0}
    return _portfolio(
        farms,
        overrides,
        farm={"years": 2},
        weather=_BASE["weather"] | {"sampling": "replay"},
        components={"gearbox": gearbox},
        spares=spares,
        crews=_CREWS,
        vessels={"ship": _SHIP | {"charter": charter}},
    )


def shared_port(overrides=None):
    """One berth. A farm ends, often with a turbine at the quay, and another starts late."""
    sections = {
        "components": {
            "shaft": _repair(2, 110, "tug", at_port=True),
            "trip": _repair(4, 6, "boat"),
        },
        "crews": _CREWS,
        "vessels": {
            "boat": _BOAT | {"travel_hours": 1},
            "tug": _TUG,
        },
        "port": _PORT,
        "start": {"date": "2030-06-01"},
    }
    farms = {
        "brief": {"turbines": 4, "months": 3},
        "far": {"turbines": 4, "years": 2, "months": 15, "tow_hours": 30},
        "late": {"turbines": 4, "months": 4, "start": {"date": "2031-06-01"}},
    }
    return _portfolio(farms, overrides, **sections)


def from_random_farm(features, seed, farms, transit_days=0):
    """The farm's crews, craft and port are shared, and its store is the depot."""
    data = scenario_data(random_farm(("crews", "planned", *features), seed))
    for vessel in data["vessels"].values():
        if transit_days and not vessel.get("carried_by"):
            vessel |= {"transit_days": transit_days, "transit_cost": 500}
    return mcmcs.load(data | {"version": 2, "farms": farms})


def everything(seed=11):
    """Batches, ageing, assets and waits, whose jobs also take turns with those of other farms."""
    site = {"max_stock": 1, "reorder_at": 0, "lead_time_days": 3, "borrow_days": 1}
    farms = {"a": {"years": 1, "spares": site}, "b": {"years": 1, "spares": {"lead_time_days": 2}}}
    return from_random_farm((*FEATURES, *STORE_FEATURES), seed, farms)


def voyages(seed=5):
    """A chartered mother ship that moves, with port calls, limits of tasks and night cover."""
    features = ("services", "charters", "helicopter", *random_fleets.FEATURES)
    features += (*random_voyages.FEATURES, random_voyages.ON_CHARTER)
    farms = {"a": {"years": 1}, "b": {"years": 1, "crews": {}}, "c": {"years": 1, "months": 7}}
    return from_random_farm(features, seed, farms, transit_days=1)
