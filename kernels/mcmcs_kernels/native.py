"""An identity that the fused kernel no longer needs."""

from typing import TypeVar

Tree = TypeVar("Tree")


def once(values: Tree) -> Tree:
    return values
