"""Warp's CPU device stands in for cards. It runs the threads of a launch one after another."""

from types import SimpleNamespace
from typing import NamedTuple

from mcmcs_kernels.lowering import launch_on_card

from mcmcs._engine import devices, launchers


class Seen(NamedTuple):
    models: int
    lifetimes: int
    threads: int
    warps: int


class StandInCards:
    """`change` is a hook on the outcome of each launch."""

    def __init__(self, monkeypatch, count, warps):
        card = SimpleNamespace(alias="cpu", name="Stand-in", free_memory=2**32)
        monkeypatch.setattr(devices, "gpus", lambda: [card] * count)
        monkeypatch.setattr(devices, "_trials", {})
        monkeypatch.setattr(devices, "_cpu_seconds_asked", devices.defaultdict(float))
        monkeypatch.setattr(launchers, "resident_warps", lambda text, card: warps)
        monkeypatch.setattr(launchers, "launch_on_card", self._launch)
        self.launches, self.change = [], lambda outcome, size: outcome

    @property
    def sizes(self):
        return [launch.lifetimes for launch in self.launches]

    def _launch(self, kernel, shared, own, name, threads, warps):
        outcome = self.change(launch_on_card(kernel, shared, own, name, threads, warps), len(own))
        self.launches.append(Seen(len(shared), len(own), threads, warps))
        return outcome
