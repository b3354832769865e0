"""The random farms that the reference simulator judges, and whose lifetimes are on record."""

from functools import partial

from tests.agreement import random_fleets, random_plants
from tests.agreement.random_farms import FEATURES, STORE_FEATURES, random_farm

ONE_TURBINE = {"farm.turbines": 1}
FLEET = ("crews", "services", "charters")
PLANT = ("crews", "planned", "services", "assets", *random_plants.FEATURES)
_BUSY_FLEET = (*FLEET, "busy", "helicopter", "unbroken", "assets")


def certain_plant(features, seed):
    """Replacements by the calendar bring every turbine to port, with its services."""
    policy = {"interval": {"days": 50 + seed % 40}}
    return random_farm((*features, "busy", "interval"), seed, {"maintenance": policy}, certain=True)


# name: features, seed, overrides
_BY_CHANCE = {
    "one turbine, a zero rate": (
        ["spares"],
        1,
        ONE_TURBINE | {"components.part_1.rate_per_year": 0},
    ),
    "rates near one a day": (
        [],
        2,
        {
            "farm.years": 1,
            "components.part_0.rate_per_year": {"wind_edges_m_per_s": [9], "values": [200, 400]},
            "components.part_1.rate_per_year": 120,
        },
    ),
    "no stock, and lead times over a month": (
        ["spares"],
        3,
        {
            "spares.parts.part_0": {"max_stock": 0, "lead_time_days": 3, "stockout_penalty": 900},
            "spares.parts.part_1": {"max_stock": 2, "lead_time_days": 45, "order_cost": 700},
            "spares.parts.part_2": {
                "max_stock_beta": 1,
                "lead_time_days": 70,
                "stockout_downtime_hours": {"winter": 240, "summer": 72},
            },
        },
    ),
    "one turbine with crews": (
        ["crews", "services", "derating", "planned", "stops", "assets"],
        4,
        ONE_TURBINE | {"assets.asset_0.groups": 2},
    ),
    "charters and spares": (["charters", "spares"], 5, {}),
    "helicopter and unbroken work": (["helicopter", "unbroken"], 6, {}),
    "shared assets without crews": (["assets", "waits", "services", "derating"], 7, {}),
    "ageing in batches": (["ageing", "batches"], 8, {}),
    "opportunistic": (["opportunistic", "spares"], 9, {}),
    "interval, with planned dispatch": (["interval", "batches", "crews", "planned"], 10, {}),
    "preventive work on the spot": (
        ["opportunistic", "interval", "batches"],
        16,
        {
            "farm.turbines": 40,
            "farm.years": 1,
            "components.part_0.preventive": {"downtime_hours": 0, "cost": 900},
            "components.part_1.preventive": {"downtime_hours": 0, "cost": 400},
            "maintenance.opportunistic.failed_turbine": {"imperfect_at": 0.1, "replace_at": 0.4},
        },
    ),
    "a real store, event to event": (
        ["spares", *STORE_FEATURES],
        21,
        {"spares.stockout_downtime_hours": 100},
    ),
    "a real store with charters": (["charters", "spares", "assets", "real store"], 22, {}),
    "a real store with preventive work": (["opportunistic", "spares", *STORE_FEATURES], 23, {}),
    "everything": ((*FEATURES, *STORE_FEATURES), 11, {}),
    "every rule of the fleet": (
        (
            *(*FLEET, "helicopter", "unbroken", "waits"),
            *(*random_fleets.FEATURES, "by downtime", "extended"),
        ),
        31,
        {"farm.years": 1},
    ),
    "a floating farm with a network and a warranty": (
        (*PLANT, "ageing", "derating", "spares", "chartered tugs"),
        41,
        {"port.berths": 1},
    ),
    "a warranty, event to event": (
        ["warranty"],
        43,
        {"warranty.level": 0.89, "warranty.side": "owner", "warranty.cap_per_year": 20_000},
    ),
}
BY_CHANCE = {name: partial(random_farm, *case) for name, case in _BY_CHANCE.items()}

CERTAIN = {
    "planned work": partial(random_farm, FEATURES, 12, certain=True),
    "a queue of services, planned": partial(
        random_farm,
        (*_BUSY_FLEET, *random_fleets.FEATURES, "set dates", "extended"),
        32,
        certain=True,
    ),
    "a queue of services, half-hourly": partial(
        random_farm,
        (*_BUSY_FLEET, "own hours", "seasons", "stops", "calendar", "extended"),
        33,
        certain=True,
    ),
    "a queue for the port": partial(certain_plant, (*PLANT, "stops", "extended tugs"), 42),
}
"""Nothing in these is left to chance."""

NAMED = BY_CHANCE | CERTAIN
OF_FLEETS = (
    *("every rule of the fleet", "a queue of services, planned"),
    "a queue of services, half-hourly",
)
OF_PLANTS = (
    *("a floating farm with a network and a warranty", "a warranty, event to event"),
    "a queue for the port",
)
