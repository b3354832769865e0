"""Choose between the CPU and the GPUs. A GPU is trusted once it has agreed with the CPU."""

import os
import subprocess
from functools import cache
from typing import Any, NamedTuple

import jax
import numpy as np

from mcmcs._engine.launchers import Batch, Launcher, OnDevice, OnHost, lowered_lifetime
from mcmcs._engine.model import Model
from mcmcs._errors import InputError

DEVICES = ("auto", "cpu", "gpu")
_CHECKED_LIFETIMES = 4
_ANY_KEY = np.uint64(0xC8E4FD154CE32F6D)
_faults: dict[tuple[str, Any], str | None] = {}


class Choice(NamedTuple):
    backend: str
    launchers: list[Launcher]
    """One for each device. The CPU is one device, however many cores it has."""
    warnings: list[str]


def choose(model: Model, device: str, policy_per_lifetime: bool) -> Choice:
    check_device(device)
    cards, warnings = gpus() if device != "cpu" else [], []
    if device == "gpu" and not cards:
        raise InputError(f"device gpu: {_why_no_gpu()}")
    if cards:
        tried = [_try(model, policy_per_lifetime, card) for card in cards]
        faults = [each for each in tried if isinstance(each, str)]
        if not faults:
            return Choice("gpu", [each for each in tried if not isinstance(each, str)], [])
        if device == "gpu":
            raise InputError(f"device gpu: {faults[0]}. Choose the device cpu, or mend the GPU.")
        warnings = [f"The CPU did the work, because {faults[0]}."]
    elif device == "auto" and not _gpus_are_hidden() and _has_nvidia_gpu():
        warnings = [f"The CPU did the work, because {_why_no_gpu()}"]
    return Choice("cpu", [OnHost(model, policy_per_lifetime)], warnings)


def check_device(device: str) -> None:
    if device not in DEVICES:
        raise InputError(f"device: should be auto, cpu or gpu; found {device!r}")


def gpus() -> list[Any]:
    try:
        return list(jax.local_devices(backend="cuda"))
    except RuntimeError:
        return []


def _try(model: Model, policy_per_lifetime: bool, card: Any) -> Launcher | str:
    """A launcher for the card, or what is wrong with it. Each kernel is checked once."""
    key = (lowered_lifetime(model, policy_per_lifetime).text, card)
    if fault := _faults.get(key):
        return fault
    try:
        launcher = OnDevice(model, policy_per_lifetime, card)
        if key not in _faults:
            _faults[key] = _disagreement(model, policy_per_lifetime, launcher)
    except Exception as error:  # a driver, a compiler and XLA each fail in their own way
        reason = (str(error).strip().splitlines() or [type(error).__name__])[0]
        _faults[key] = f"a launch on the GPU failed ({reason})"
    return _faults[key] or launcher


def _disagreement(model: Model, policy_per_lifetime: bool, launcher: Launcher) -> str | None:
    count, policies = _CHECKED_LIFETIMES, model.policy
    if policy_per_lifetime:
        policies = jax.tree.map(lambda leaf: np.stack([leaf] * count), policies)
    batch = Batch(policies, np.full(count, _ANY_KEY), np.arange(count))
    theirs, ours = jax.device_get(launcher(batch)), OnHost(model, policy_per_lifetime)(batch)
    pairs = zip(jax.tree.leaves_with_path(ours), jax.tree.leaves(theirs), strict=True)
    for (path, expected), found in pairs:
        # Logarithms and powers may differ between the devices in their last digit.
        if not np.allclose(found, expected, rtol=1e-9, atol=1e-6):
            name = jax.tree_util.keystr(path, simple=True, separator=".")
            return f"the GPU and the CPU disagreed on {name} in {count} trial lifetimes"
    return None


def _why_no_gpu() -> str:
    if _gpus_are_hidden():
        return "JAX_PLATFORMS or CUDA_VISIBLE_DEVICES hides every GPU. Unset it."
    if _has_nvidia_gpu():
        return (
            "there is an NVIDIA GPU that JAX cannot use. Install mcmcs with its cuda extra and "
            "check the driver, or choose the device cpu."
        )
    return "no NVIDIA GPU was found. Choose the device auto or cpu."


def _gpus_are_hidden() -> bool:
    return os.getenv("JAX_PLATFORMS") == "cpu" or os.getenv("CUDA_VISIBLE_DEVICES") in ("", "-1")


@cache
def _has_nvidia_gpu() -> bool:
    try:
        listing = subprocess.run(["nvidia-smi", "-L"], capture_output=True, timeout=5, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return listing.stdout.startswith(b"GPU ")
