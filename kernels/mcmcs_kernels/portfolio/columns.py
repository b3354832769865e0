"""A portfolio's policy holds the hub's and then every farm's, side by side on each last axis."""

import jax.numpy as jnp

from mcmcs_kernels.inputs import Policy

LISTS = frozenset(
    {"max_stock", "reorder_at", "period_months"}
    | {"craft", "charter_days", "request_threshold", "downtime_threshold"}
)
"""The fields whose last axis is by part, kind or transport. The others gain an axis."""


def own_policy(whole: Policy, columns: Policy) -> Policy:
    def own(field: jnp.ndarray, column: jnp.ndarray) -> jnp.ndarray:
        if column.size == 0:
            return jnp.zeros((*field.shape[:-1], 0), field.dtype)
        return jnp.take(field, column, axis=-1, mode="clip")

    return Policy(*map(own, whole, columns))


def hub_policy(whole: Policy) -> Policy:
    """Its columns come first, and it reads no others."""
    fields = whole._asdict().items()
    return Policy(*(field if name in LISTS else field[..., 0] for name, field in fields))
