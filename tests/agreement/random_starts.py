"""A random state for a random farm to start from, and serial defects for it."""

import random
from datetime import date, timedelta

import mcmcs
from mcmcs._scenario.start_consistency import machines_by_job


def with_start(scenario, seed, months=None):
    rng = random.Random(seed)
    today = date(2027, 1, 1) + timedelta(rng.randrange(365))

    def within(first, last):
        return today + timedelta(rng.randint(first, last))

    rules, (repairs, services) = scenario.stock_rules(), machines_by_job(scenario)
    repaired = [name for name, rule in rules.items() if rule.turnaround_days is not None]
    start = {
        "date": today,
        "year_of_life": rng.randint(1, 2),
        "open_jobs": _open_jobs(scenario, repairs, services, rng, within),
        "stock": {part: rng.randint(0, 2) for part in rules if rng.random() < 0.7},
        "on_order": [
            {
                "part": part,
                "quantity": rng.randint(1, 2),
                "arrives": rng.choice([within(0, 60), None]),
            }
            for part in [*rules] * 2
            if rng.random() < 0.4
        ],
        "in_workshop": [{"part": part, "arrives": within(0, 60)} for part in repaired],
        "charters": _charters(scenario, rng, within),
        "last_done": {name: within(-500, 0) for name in services if rng.random() < 0.5},
    }
    if rng.random() < 0.7:
        start["forecast"] = {
            "step_hours": rng.choice([3, 24]),
            "wind_m_per_s": [rng.uniform(2, 20) for _ in range(20)],
            "wave_height_m": [rng.uniform(0.3, 3) for _ in range(20)],
        }
    months = months or rng.randint(13, 23)
    return mcmcs.load(scenario, overrides={"start": start, "farm.months": months})


def _open_jobs(scenario, repairs, services, rng, within):
    jobs, taken, in_port = [], set(), set()
    for key, known in (("component", repairs), ("service", services)) * 2:
        for name, machines in known.items():
            number, work = rng.randrange(machines.copies), machines.job.work
            stops = key == "component" and machines.job.output_lost == 1
            place = (machines.asset, number, stops or name)
            if place in taken or rng.random() < 0.4:
                continue
            taken.add(place)
            names = {n: name for name, n in machines.numbers.items()}
            job = {
                key: name,
                "unit" if machines.asset else "turbine": names.get(number, number + 1),
            }
            job |= {"opened": rng.choice([within(-90, 0), None]), "started": rng.random() < 0.4}
            if work and work.at_port and job["started"]:
                job["started"] = number not in in_port and len(in_port) < scenario.port.berths
                in_port.add(number)
            if rng.random() < 0.6:
                job["hours_left"] = rng.uniform(0, 4 if work and work.unbroken else 40)
            if key == "component":
                job |= {flag: rng.random() < 0.3 for flag in ("has_part", "old_unit_removed")}
            jobs.append(job)
    return jobs


def _charters(scenario, rng, within):
    booked = []
    for name, vessel in scenario.vessels.items():
        if vessel.charter and rng.random() < 0.8:
            first = within(-20, 0 if vessel.charter.start_dates else 70)
            length = {"days": 21 + rng.randrange(20), "mobilisation_paid": rng.random() < 0.3}
            if vessel.counts(scenario)[first.month - 1]:
                booked.append({"vessel": name, "first_day": first, **length})
    return booked


def with_defects(scenario, seed, certain=False):
    """With `certain` nothing fails from them, but their retrofits open all the same."""
    rng, changes = random.Random(seed), {}
    for name in ("part_0", "part_1"):
        mode = scenario.components[name]
        job = {"work": mode.work.model_dump()} if mode.work else {"downtime_hours": 30}
        when = {"start_year": 2} if certain or rng.random() < 0.5 else {}
        when |= {"after_failures": 1, "lead_time_days": rng.choice([0, 20])}
        months = {"months": rng.choice([[*range(1, 13)], [3, 4, 5, 6, 7, 8]])}
        changes[f"components.{name}.serial_defect"] = {
            "chance": 0 if certain else rng.choice([0.7, 1]),
            "share": 0.8,
            "years": [1, rng.randint(1, 2)],
            "retrofit": job | when | months | {"cost": rng.randint(100, 10_000)},
            "maker_warranty_years": rng.randint(1, 2),
        }
        if mode.life:  # so that most turbines still have their first one when the defect strikes
            changes[f"components.{name}.life.scale_days"] = 8 * mode.life.scale_days
        elif not certain:
            changes[f"components.{name}.rate_per_year"] = 0.7
    return mcmcs.load(scenario, overrides=changes)
