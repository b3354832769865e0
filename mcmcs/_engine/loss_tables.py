"""The output that each kind of job takes, from its own turbine or from those behind an asset."""

import numpy as np
from jax import Array
from mcmcs_kernels.accounting.assets import AssetPlan, Assets
from mcmcs_kernels.accounting.losses import LossRules

from mcmcs._engine.arrays import columns_of, table
from mcmcs._engine.job_kinds import JobKind, turbine_room
from mcmcs._scenario.layout import asset_groups
from mcmcs._scenario.plant import Asset, Component
from mcmcs._scenario.schema import Scenario


def loss_table(scenario: Scenario, kinds: list[JobKind]) -> LossRules:
    losers: list[Component | Asset] = [*scenario.components.values(), *scenario.assets.values()]
    levels = sorted({1.0, *(loser.output_lost for loser in losers)} - {0})

    def fields(kind: JobKind) -> dict[str, int]:
        work, own_loss = kind.job.work, kind.component.output_lost if kind.component else 1
        loss = scenario.assets[kind.asset_name].output_lost if kind.asset_name else own_loss or 1
        return {
            "level": levels.index(loss),
            "runs_on": kind.role != "repair" or own_loss == 0,
            "halts": halts(scenario, kind),
            "stays_stopped": bool(work and work.stays_stopped and not work.at_port),
        }

    return LossRules(table(np.diff(levels, prepend=0)), **columns_of(list(map(fields, kinds))))


def halts(scenario: Scenario, kind: JobKind) -> bool:
    """Whether work on this job stops a turbine that its failure has only derated."""
    work, crews = kind.job.work, scenario.crews
    if not (work and crews and kind.component and 0 < kind.component.output_lost < 1):
        return False
    return crews.stop_derated_turbines or work.stays_stopped or work.at_port


def asset_plan(scenario: Scenario) -> AssetPlan:
    return _groups_of(list(scenario.assets.values()))


def asset_table(scenario: Scenario, kinds: list[JobKind]) -> Assets:
    def fields(kind: JobKind) -> dict[str, int]:
        asset = scenario.assets[kind.asset_name] if kind.asset_name else None
        place = list(scenario.assets).index(kind.asset_name) if kind.asset_name else 0
        earlier, is_repair = (
            _groups_of(list(scenario.assets.values())[:place]),
            kind.role == "repair",
        )
        return {
            "has_job": asset is not None,
            "units_per_group": asset.units if asset and is_repair else 1,
            "first_group": earlier.groups,
            "first_redundant_group": earlier.redundant_groups,
            "units_to_cut": asset.spare_units + 1 if asset and is_repair else 0,
        }

    behind = [group.turbines for groups in asset_groups(scenario).values() for group in groups]
    return Assets(
        **columns_of(list(map(fields, kinds))),
        turbines_behind=table([(each.start, each.stop) for each in behind or [range(0)]], np.int32),
        rate_share=_rate_shares(scenario),
    )


def _groups_of(assets: list[Asset]) -> AssetPlan:
    redundant = sum(asset.groups for asset in assets if asset.spare_units)
    return AssetPlan(sum(asset.groups for asset in assets), redundant)


def _rate_shares(scenario: Scenario) -> Array | None:
    """By machine. An asset's candidates come at the rate of its longest cable, and are thinned."""
    if not any(asset.rates_per_km for asset in scenario.assets.values()):
        return None
    shares = [np.ones(turbine_room(scenario))]
    for name, groups in asset_groups(scenario).items():
        factors = np.array([group.rate_factor for group in groups])
        shares.append((factors / factors.max()).repeat(scenario.assets[name].units))
    return table(np.concatenate(shares))
