"""A port, a layout and a warranty, for a random farm's data."""

FEATURES = ("port", "layout", "warranty")
TUG_RULES = ("chartered tugs", "extended tugs")


def add_plant(data, features, rng, certain):
    if "port" in features:
        _port(data, features, rng)
    if "layout" in features:
        _layout(data, rng)
    if "warranty" in features:
        _warranty(data, rng, certain)


def _port(data, features, rng):
    def money():
        return rng.randint(1000, 10_000)

    tugs_per_tow = rng.randint(1, 2)
    data["port"] = {
        "berths": rng.randint(1, 2),
        "tow_hours": rng.choice([2, 7.3, 20]),
        "unmoor_hours": rng.choice([0, 3]),
        "reconnect_hours": rng.choice([1, 9.5]),
        "tugs_per_tow": tugs_per_tow,
        "shift_start_hour": rng.choice([None, 5.5]),
        "shift_hours": rng.choice([None, 9, 24]),
        "cost_per_work_hour": money() / 10,
        "fee_per_year": 10 * money(),
        **{f"fee_per_{each}": money() for each in ("call", "berth_day", "day_in_use")},
    }
    data["vessels"]["tug"] = tug = {
        "count": tugs_per_tow * rng.randint(1, 2),
        "max_wave_height_m": rng.uniform(1.8, 2.6),
        "max_wind_m_per_s": rng.choice([None, 17]),
        "travel_hours": rng.choice([0, 1.3, 14]),
        "day_rate": money(),
        "round_the_clock": rng.random() < 0.5,
        "closed_months": rng.choice([[], [2]]),
        "crew": rng.choice([None, {"technicians": 4}]),
    }
    if set(features) & set(TUG_RULES):
        tug["charter"] = {
            "days": rng.choice([1, 4, 10]),
            "mobilisation_days": rng.choice([0, 2]),
            "mobilisation_cost": money(),
            "request_threshold": rng.randint(1, 2),
        }
    if "extended tugs" in features:
        tug["charter"]["extend_for"] = rng.choice(["started_jobs", "all_jobs"])
    first, second = (data["components"][f"part_{n}"] for n in (0, 2))
    for job in filter(None, (first, first.get("preventive"), second)):
        job.pop("downtime_hours", None)
        job["work"] = {"hours": rng.choice([1, 12.5, 40]), "vessel": "tug", "at_port": True}
        job["work"]["priority"] = rng.choice([-2, 0, 3])


def _layout(data, rng):
    """A random tree, in a random order of rows. One asset is its cables, the other its hubs."""
    cable, hub = data["assets"]
    data["assets"][cable]["rates_per_km"] = "crews" in data
    nodes = [{"id": "hub 0", "kind": hub}, {"id": "hub 1", "kind": hub, "feeds": "hub 0"}]
    ageing = [name for name, mode in data["components"].items() if "life" in mode]
    for number in range(data["farm"]["turbines"]):
        feeds = rng.choice(nodes[-3:])["id"] if number else "hub 1"
        node = {"id": f"T{number}", "feeds": feeds, "age_days": rng.choice([None, 0, 30, 150])}
        node["component_age_days"] = {name: 400 for name in ageing if rng.random() < 0.3}
        nodes.append(node)
    for node in nodes[:3] + [node for node in nodes[3:] if rng.random() < 0.7]:
        node |= {"cable": cable, "length_km": rng.choice([0.05, 0.3, 1])}
    data["layout"] = {"nodes": rng.sample(nodes, len(nodes))}


def _warranty(data, rng, certain):
    names = [*data["components"], *data.get("services", {}), *data.get("assets", {})]
    data["warranty"] = {
        "level": 1 if certain else rng.uniform(0.8, 0.97),
        "side": "contractor",
        "basis": rng.choice(["time", "energy"]),
        "years": rng.choice([None, None, 1]),
        "excluded": names[1::3],
        "damages_per_point": rng.randint(1000, 10_000),
        "damages_per_mwh": rng.uniform(10, 50),
        "cap_per_year": rng.choice([None, 300_000]),
    }
    if "crews" in data:
        data["warranty"] |= {"excluded_above_wave_height_m": 1.5, "excluded_above_wind_m_per_s": 14}
