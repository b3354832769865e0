"""Which turbines lie behind each copy of a shared asset."""


def turbines_in_order(nodes, behind=None):
    """Outwards from the grid, a branch at a time."""
    for node in nodes:
        if node.feeds == behind:
            yield from [node] * (node.kind == "turbine")
            yield from turbines_in_order(nodes, node.id)


def copies_of(scenario, name):
    """For each, the numbers of its turbines and the factor on its rates."""
    asset, nodes = scenario.assets[name], scenario.layout.nodes if scenario.layout else []
    routes = [_route_to_grid(nodes, turbine) for turbine in turbines_in_order(nodes)]
    copies = []
    for node in nodes:
        carried = [number for number, route in enumerate(routes) if node.id in route]
        copies += [(carried, 1)] * (node.kind == name)
        copies += [(carried, node.length_km if asset.rates_per_km else 1)] * (node.cable == name)
    turbines, blocks = scenario.farm.turbines, asset.groups
    return copies or [
        (range(n * turbines // blocks, (n + 1) * turbines // blocks), 1) for n in range(blocks)
    ]


def starting_ages(scenario):
    """For each turbine, in days by component."""
    lives = {name: mode.life for name, mode in scenario.components.items() if mode.life}
    of_farm = 365 * (scenario.start.year_of_life - 1) if scenario.start else 0
    ages = {name: life.starting_age_days or of_farm for name, life in lives.items()}
    if scenario.layout is None:
        return [ages] * scenario.farm.turbines
    return [
        (ages if node.age_days is None else dict.fromkeys(ages, node.age_days))
        | (node.component_age_days or {})
        for node in turbines_in_order(scenario.layout.nodes)
    ]


def _route_to_grid(nodes, node):
    following = [each for each in nodes if each.id == node.feeds]
    return [node.id, *(_route_to_grid(nodes, following[0]) if following else [])]


def number_of(scenario, job):
    """Of an open job's turbine, or of its unit or group within its asset. It counts from 0."""
    nodes, given = scenario.layout.nodes if scenario.layout else [], job.turbine or job.unit or 1
    names = [node.id for node in turbines_in_order(nodes)] if job.turbine else []
    for name, asset in scenario.assets.items():
        if job.component in asset.components or job.service == name:
            ids = [node.id for node in nodes if name in (node.kind, node.cable)]
            names = [each for each in ids for _ in range(asset.units if job.component else 1)]
    return names.index(given) if given in names else given - 1
