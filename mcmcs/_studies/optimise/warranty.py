"""How a part's stock is weighed against a warranty's damages, which the whole farm's year sets."""

from mcmcs._engine.model import Model
from mcmcs._system import System

PARTS_JUDGED_EXACTLY = 8
_CHANCE_OF_A_BREACH = 0.5


def parts_judged_on_the_farm(system: System) -> set[str]:
    """The dearest, since each costs simulations of its own. Others take `damages_by_account`."""
    if not system.pays_damages:
        return set()
    by_price = sorted(system.stocked, key=lambda part: system.parts[part].price, reverse=True)
    return set(by_price[:PARTS_JUDGED_EXACTLY])


def damages_by_account(model: Model) -> dict[str, float]:
    """What one more turbine-year of downtime adds, if every second year is in breach."""
    system, terms = model.system, model.system.warranty
    if terms is None or not system.pays_damages:
        return {}
    by_energy = terms.damages_per_mwh * model.potential_mwh.sum(axis=1).mean()
    in_breach = 100 * terms.damages_per_point / system.turbines + by_energy
    price = _CHANCE_OF_A_BREACH * in_breach * (system.warranty_years / system.years)
    return {r.name: price for r in system.repairs if r.name not in system.excused_accounts}
