"""The rules of a real store, and money that changes with time, for a random farm's data."""


def make_real(data, rng, certain):
    """The first two components share a part, and a repairable one stands beside it."""
    spares, components = data["spares"], data["components"]
    parts = spares["parts"]
    spares |= {
        "monthly_top_up": rng.random() < 0.5,
        "waive_penalty_on_order": rng.random() < 0.3,
        "end_stock_credit": rng.uniform(0.3, 1),
        "scheduled_lead_time_days": rng.choice([0, 6, 35]),
        "scheduled_order_cost": rng.randint(100, 3000),
    }
    rule = parts.pop("part_0") | {"stockout_downtime_hours": None}
    parts.pop("part_1", None)
    parts["shared"] = rule | {"price": rng.randint(100, 10_000), "min_order_quantity": 3}
    parts["part_2"] = {"max_stock": 2, "reorder_at": rng.randint(0, 1), "order_cost": 400}
    for name, count in (("part_0", 1), ("part_1", rng.randint(2, 3))):
        components[name] |= {"part": "shared", "part_cost": 0, "parts_per_repair": count}
    components["part_2"]["parts_per_repair"] = rng.randint(1, 2)

    for name, part in parts.items():
        part["lead_time_days"] = rng.randint(8, 40)
        part["lead_time_std_days"] = 0 if certain else rng.choice([0, 10, 25])
        part["opening_stock"] = rng.choice([None, 0, 6])
        if rng.random() < 0.5:
            part |= {"holding_cost_per_day": None, "holding_share_per_year": rng.uniform(0.1, 0.4)}
        if name == "shared" or rng.random() < 0.3:
            part["emergency_lead_time_days"] = rng.randint(0, 7)
            part["emergency_order_cost"] = rng.randint(100, 3000)
            part["emergency_price_factor"] = rng.uniform(1, 2)
        if name == "part_2" or rng.random() < 0.3:
            part["turnaround_days"] = rng.randint(10, 50)
            part["turnaround_std_days"] = 0 if certain else rng.randint(5, 30)
            part["workshop_cost"] = rng.randint(100, 3000)
            part["scrap_chance"] = 0 if certain else rng.uniform(0.1, 0.5)


def let_money_vary(data, rng):
    data["economics"] |= {
        "price_per_mwh": [rng.uniform(20, 300) for _ in range(12)],
        "price_per_mwh_from_year": {2: {"winter": rng.uniform(200, 400), "summer": 30}},
        "price_escalation_per_year": rng.uniform(0.1, 0.2),
        "cost_escalation_per_year": rng.choice([-0.2, 0.2]),
    }
