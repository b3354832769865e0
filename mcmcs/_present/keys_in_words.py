"""A scenario's dotted keys as a planner would say them."""

import re
from collections.abc import Sequence

from mcmcs._words import listed

# For the sections whose entries have names: how one of them is called, and all of them.
_OWNERS = {
    "components": ("{}", "every component"),
    "vessels": ("the {} vessels", "every vessel"),
    "services": ("the {} service", "every service"),
    "assets": ("{}", "every asset"),
    "parts": ("{}", "every part"),
    "layout": ("{}", "every node"),
}
_SELF_EVIDENT = ("farm", "economics", "weather", "maintenance", "spares", "turbine")
_TERMS = {
    "count": "number",
    "turbines": "number of turbines",
    "years": "number of years",
    "max_stock": "stock level S",
    "reorder_at": "reorder level s",
    "max_stock_beta": "β of the stock level S",
    "reorder_beta": "β of the reorder level s",
    "rate_per_year": "failure rate",
    "file": "weather file",
    "work.vessel": "vessel",
    "work.hours": "hours of work",
    "work.technicians": "size of the team",
    "work.helicopter": "use of the helicopter",
    "shift_hours": "hours in a shift",
    "round_the_clock": "night work",
    "charter.start_dates": "start of each yearly charter",
    "charter.days": "days in a charter",
    "charter.request_threshold": "waiting jobs that call a charter",
    "charter.downtime_threshold": "lost output that calls a charter",
    "every_months": "months between rounds",
    "batch_size": "failures that bring a visit",
    "interval.days": "days between preventive visits",
    "age_reduction": "share of age that imperfect work takes off",
    "opportunistic.replace_at": "age for replacement, in mean lives",
    "opportunistic.imperfect_at": "age for imperfect work, in mean lives",
    "opportunistic.failed_turbine.replace_at": "age for replacement on a failed turbine",
    "opportunistic.failed_turbine.imperfect_at": "age for imperfect work on a failed turbine",
}
_UNITS = {"mwh": "MWh", "kw": "kW", "m per s": "in m/s", "height m": "height in m"}
_INNER = {"preventive": "preventive work on {}", "planned_outage": "the planned outage of {}"}
_BEFORE_THE_OWNER = re.compile(r"^(assets\.[^.]+\.(?=components\.)|spares\.(?=parts\.))")


def key_in_words(key: str) -> str:
    """`vessels.boat.count` is "the number of boat vessels". An axis's own name stays as it is."""
    return " and ".join(keys_in_words([each]) if "." in each else each for each in key.split(","))


def keys_in_words(keys: Sequence[str]) -> str:
    """Of keys that are the same term."""
    owners, (term, *_) = zip(*map(owner_and_term, keys), strict=True)
    if term == "number":
        owners = tuple(owner.removeprefix("the ") for owner in owners)
    if not (term and any(owners)):
        return f"the {term}" if term else listed(owners)
    return f"the {term} of {listed(filter(None, owners))}"


def owner_and_term(key: str) -> tuple[str, str]:
    """Either may be empty."""
    if key.startswith("farms.") and key.count(".") > 1:
        _, farm, rest = key.split(".", 2)
        owner, term = owner_and_term(rest if "." in rest else f"farm.{rest}")
        farm = "every farm" if farm == "*" else farm
        return f"{owner} at {farm}" if owner else farm, term
    section, *steps = _BEFORE_THE_OWNER.sub("", key).split(".")
    owner = "" if section in _SELF_EVIDENT and steps else f"the {section.replace('_', ' ')}"
    if section in _OWNERS and steps:
        name, (one, every) = steps.pop(0), _OWNERS[section]
        owner = every if name == "*" else one.format(name)
    if steps[1:] and steps[0] in _INNER:
        owner = _INNER[steps.pop(0)].format(owner)
    words = (_TERMS.get(step, step.replace("_", " ")) for step in steps)
    term = _TERMS.get(".".join(steps)) or " ".join(words)
    for typed, written in _UNITS.items():
        if term.endswith(typed):
            term = term.removesuffix(typed) + written
    return owner, term
