"""The output that each kind of job takes, from its own turbine or from those behind an asset."""

import numpy as np
from jax import Array
from mcmcs_kernels.accounting.assets import AssetPlan, Assets
from mcmcs_kernels.accounting.losses import LossRules
from mcmcs_kernels.primitives import columns_of, table

from mcmcs._engine.sizes import turbine_room
from mcmcs._system import DefectJob, JobKind, Repair, SharedAsset, System


def loss_table(system: System) -> LossRules:
    shares = {kind.output_lost for kind in (*system.turbine_repairs, *system.defect_jobs)}
    levels = sorted({1.0, *shares, *(asset.given.output_lost for asset in system.assets)} - {0})

    def fields(kind: JobKind) -> dict[str, int]:
        loss = kind.asset.given.output_lost if kind.asset else kind.output_lost or 1
        return {
            "level": levels.index(loss),
            "runs_while_waiting": kind.output_lost == 0,
            "stops_derated": stops_derated(system, kind),
            "stays_stopped": bool(kind.work and kind.work.stays_stopped and not kind.work.at_port),
        }

    return LossRules(table(np.diff(levels, prepend=0)), **columns_of(map(fields, system.kinds)))


def stops_derated(system: System, kind: JobKind) -> bool:
    """Whether work on this job stops a turbine that its failure has only derated."""
    if isinstance(kind, DefectJob):
        return 0 < kind.output_lost < 1
    if not (kind.work and 0 < kind.output_lost < 1):
        return False
    return system.pool.given.stop_derated_turbines or kind.work.stays_stopped or kind.work.at_port


def asset_plan(assets: list[SharedAsset]) -> AssetPlan:
    redundant = sum(len(asset.groups) for asset in assets if asset.given.spare_units)
    return AssetPlan(sum(len(asset.groups) for asset in assets), redundant)


def asset_table(system: System) -> Assets:
    def fields(kind: JobKind) -> dict[str, int]:
        earlier = asset_plan(system.assets[: system.assets.index(kind.asset) if kind.asset else 0])
        failed = kind.asset.given if kind.asset and isinstance(kind, Repair) else None
        return {
            "is_asset_job": kind.asset is not None,
            "units_per_group": failed.units if failed else 1,
            "first_group": earlier.groups,
            "first_redundant_group": earlier.redundant_groups,
            "units_to_cut": failed.spare_units + 1 if failed else 0,
        }

    behind = [group.turbines for asset in system.assets for group in asset.groups]
    return Assets(
        **columns_of(map(fields, system.kinds)),
        turbines_behind=table([(each.start, each.stop) for each in behind or [range(0)]], np.int32),
        rate_share=_rate_shares(system),
    )


def _rate_shares(system: System) -> Array | None:
    """By machine. An asset's candidates come at the rate of its longest cable, and are thinned."""
    if not any(asset.given.rates_per_km for asset in system.assets):
        return None
    shares = [np.ones(turbine_room(system))]
    for asset in system.assets:
        factors = np.array([group.rate_factor for group in asset.groups])
        shares.append((factors / factors.max()).repeat(asset.given.units))
    return table(np.concatenate(shares))
