"""The rows of a result's tables. A portfolio's are those of all its members."""

from mcmcs._scenario.portfolio import DEPOT
from mcmcs._system.system import FARM_ACCOUNT, System


def accounts(system: System) -> list[str]:
    """Accounts of one name are added up across farms."""
    if not system.is_portfolio:
        return system.accounts
    names = dict.fromkeys(name for farm in system.listed_farms for name in farm.accounts[:-1])
    return [*names, FARM_ACCOUNT]


def shelves(system: System) -> list[str]:
    return [shelf_name(each, part) for each in system.members for part in each.stocked]


def shelf_name(store: System, part: str) -> str:
    owner = DEPOT if store.is_portfolio else store.seat.name
    return f"{owner}: {part}" if owner else part


def logged_crafts(system: System) -> list[str]:
    logging = [each for each in system.members if each.keeps_logbook]
    return list(dict.fromkeys(craft.name for each in logging for craft in each.crafts))


def account_numbers(system: System) -> dict[str, int]:
    return {name: index for index, name in reversed(list(enumerate(accounts(system))))}
