"""Keep every core, or every card, busy with batches of lifetimes."""

import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from numbers import Integral
from queue import SimpleQueue
from typing import TypeVar

import jax
import numpy as np
from mcmcs_kernels.inputs import Policy
from mcmcs_kernels.lifetime import Outcome
from mcmcs_kernels.lowering import Lowered, launch_on_host
from mcmcs_kernels.lowering.compiling import start_loading
from mcmcs_kernels.plan import Plan

from mcmcs._engine.batches import Batch, Launch, card_launches, cpu_batch_size, cpu_launches, pack
from mcmcs._engine.defect_tables import room_for
from mcmcs._engine.devices import Demand, Devices
from mcmcs._engine.launchers import OnCard, lowered_lifetime
from mcmcs._engine.model import Model
from mcmcs._errors import InputError

Reduced = TypeVar("Reduced")

_MAX_EVENTS = 2**24
_LAUNCHES_PER_CORE = 4
_LAUNCHES_PER_CARD = 2
"""Launches under way at once, so that a card has work while the host sums its last launch."""


class Runner:
    """Simulates any lifetimes of some models, under any policies.

    Args:
        cores: The threads of the CPU, if not one for each core.
        job_lifetimes: `auto` chooses as if each call had at least so many.
    """

    def __init__(
        self,
        *models: Model,
        device: str = "auto",
        policy_per_lifetime: bool = False,
        cores: int | None = None,
        job_lifetimes: int = 0,
    ) -> None:
        started = time.perf_counter()
        self.model, self.models, self.cores = models[0], models, cores or usable_cores()
        self._policy_per_lifetime, self._job_lifetimes = policy_per_lifetime, job_lifetimes
        self._devices = Devices(device, self.cores)
        self._cards_used: list[OnCard] = []
        self._roomier: dict[Plan, Plan] = {}
        self._kernels, loads = [], []
        for model in models:
            self._kernels.append(self._kernel_of(model))
            loads.append(start_loading(self._kernels[-1].text, "cpu"))
        for load in loads:
            load.result()
        self.compile_seconds = time.perf_counter() - started
        self._choose_cards([Batch(model, range(0)) for model in models])

    @property
    def backend(self) -> str:
        return "gpu" if self._cards_used else "cpu"

    @property
    def devices(self) -> int:
        """The CPU is one device, however many cores it has."""
        return len(self._cards_used) or 1

    @property
    def threads(self) -> int:
        return len(self._cards_used) or self.cores

    @property
    def batch_size(self) -> int:
        """The lifetimes of the first model that make a full launch."""
        on_cpu = cpu_batch_size(self.model, self._kernels[0])
        return min((card.launch_size for card in self._cards_used), default=on_cpu)

    @property
    def warnings(self) -> list[str]:
        return list(self._devices.warnings)

    def map(
        self,
        reduce: Callable[[Outcome, np.ndarray], Reduced],
        seed: int,
        lifetimes: np.ndarray | range,
        policies: Policy | None = None,
    ) -> Iterator[Reduced]:
        """`reduce(outcome, lifetime numbers)` for each batch of the one model, in order.

        Each leaf of `policies` has a row for each lifetime, or no leading axis if it is shared.
        """
        work = Batch(self.model, lifetimes, policies)
        if policies is not None and not self._policy_per_lifetime:
            if list(map(np.ndim, policies)) != list(map(np.ndim, self.model.policy)):
                raise ValueError("a policy for each lifetime needs policy_per_lifetime=True")
            work = Batch(replace(self.model, policy=policies), lifetimes)
        return self.map_models(lambda _, outcome, numbers: reduce(outcome, numbers), seed, [work])

    def map_models(
        self,
        reduce: Callable[[int, Outcome, np.ndarray], Reduced],
        seed: int,
        work: Sequence[Batch],
    ) -> Generator[Reduced]:
        """As `map`, with work for each of the models. `reduce` is also given the model's position.

        On a card, the models that share a kernel share their launches.
        """
        key, cards = squares_key(seed), self._choose_cards(work)
        launches: list[Launch] = []
        for kernel, own in self._by_kernel(work).items():
            if cards[kernel]:
                launches += card_launches(own, cards[kernel])
            else:
                launches += cpu_launches(own, kernel, self.cores, self._policy_per_lifetime)
        # A launch on a card may run ahead of its turn, so results are put back in order.
        turns = deque(sorted(batch_key for launch in launches for batch_key in launch.batches))
        finished: dict[tuple[int, int], Reduced] = {}
        launches.sort(key=lambda launch: min(launch.batches))
        for reduced in self._run(launches, key, reduce):
            finished |= reduced
            while turns and turns[0] in finished:
                yield finished.pop(turns.popleft())

    def _run(
        self,
        launches: list[Launch],
        key: np.uint64,
        reduce: Callable[[int, Outcome, np.ndarray], Reduced],
    ) -> Iterator[dict[tuple[int, int], Reduced]]:
        """For each launch in turn, what `reduce` makes of each of its batches."""
        idle_cards: SimpleQueue[int] = SimpleQueue()
        for position in range(self.devices):
            idle_cards.put(position)

        def run(launch: Launch) -> dict[tuple[int, int], Reduced]:
            batches = list(launch.batches.values())
            positions = [position for position, _ in launch.batches]
            numbers = [np.asarray(batch.lifetimes, np.int64) for batch in batches]
            kernel = self._kernels[positions[0]]
            if not launch.cards:
                outcome = self._simulate(kernel, batches, key, None)
                return {min(launch.batches): reduce(positions[0], outcome, numbers[0])}
            card = idle_cards.get()
            try:
                outcome = self._simulate(kernel, batches, key, launch.cards[card])
            finally:
                idle_cards.put(card)
            reduced = on_cores.map(reduce, positions, _by_batch(outcome, batches), numbers)
            return dict(zip(launch.batches, reduced, strict=True))

        on_cores = ThreadPoolExecutor(self.cores)
        on_cards = ThreadPoolExecutor(_LAUNCHES_PER_CARD * self.devices)
        pending: deque[Future[dict[tuple[int, int], Reduced]]] = deque()
        try:
            for launch in launches:
                pending.append((on_cards if launch.cards else on_cores).submit(run, launch))
                most = _LAUNCHES_PER_CARD * len(launch.cards) or _LAUNCHES_PER_CORE * self.cores
                while len(pending) > most:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            # Ctrl-C does not wait for the launches that are under way.
            for pool in (on_cards, on_cores):
                pool.shutdown(wait=False, cancel_futures=True)

    def _simulate(
        self, kernel: Lowered, batches: list[Batch], key: np.uint64, card: OnCard | None
    ) -> Outcome:
        """A launch that overflows a buffer is run again with more room, as are later ones."""
        model = batches[0].model
        while True:
            plan = self._roomier.get(model.plan, model.plan)
            if plan != model.plan:
                roomier = replace(model, plan=plan)
                kernel = self._kernel_of(roomier)
                card = card and self._devices.trusted(card.card, kernel, roomier)
            arguments = pack(kernel, batches, key)
            outcome = card(*arguments) if card else launch_on_host(kernel, *arguments)
            if (larger := _with_more_room(plan, outcome)) is None:
                return outcome
            self._roomier[model.plan] = larger

    def _kernel_of(self, model: Model) -> Lowered:
        checked = bool(os.environ.get("MCMCS_CHECK_INDICES"))
        return lowered_lifetime(model, self._policy_per_lifetime, checked)

    def _by_kernel(self, work: Sequence[Batch]) -> dict[Lowered, dict[int, Batch]]:
        groups: dict[Lowered, dict[int, Batch]] = {}
        for position, (kernel, batch) in enumerate(zip(self._kernels, work, strict=True)):
            groups.setdefault(kernel, {})[position] = batch
        return groups

    def _choose_cards(self, work: Sequence[Batch]) -> dict[Lowered, list[OnCard]]:
        """For each kernel, the cards that are to run it, or none for the CPU."""
        started, demands = time.perf_counter(), []
        for kernel, own in self._by_kernel(work).items():
            lifetimes = max(sum(len(each.lifetimes) for each in own.values()), self._job_lifetimes)
            demands.append(Demand(kernel, own[min(own)].model, lifetimes))
        chosen = self._devices.choose(demands)
        self._cards_used = next(filter(None, chosen.values()), self._cards_used)
        self.compile_seconds += time.perf_counter() - started
        return chosen


def _with_more_room(plan: Plan, outcome: Outcome) -> Plan | None:
    """The plan to run again with if a buffer overflowed, or else None."""
    lacks = {
        name for name in ("lost_orders", "lost_promises") if np.any(outcome.at_end.get(name, 0))
    }
    if sizes := plan.portfolio:
        pairs = zip(sizes.groups, outcome.groups, strict=True)
        larger = sizes._replace(
            groups=sizes.groups
            if lacks
            else tuple(_with_more_room(*each) or each[0] for each in pairs),
            order_rows=sizes.order_rows * 4 ** ("lost_orders" in lacks),
            promise_rows=sizes.promise_rows * 4 ** ("lost_promises" in lacks),
        )
        if larger != sizes:
            return plan._replace(portfolio=larger)
    elif lacks:
        assert plan.store is not None
        return plan._replace(store=plan.store._replace(order_rows=4 * plan.store.order_rows))
    if plan.defects and (rows := int(outcome.at_end["defect_rows"].max())) > plan.defects.rows:
        return plan._replace(defects=plan.defects._replace(rows=room_for(rows)))
    events = 0 if outcome.journal is None else int(outcome.journal.length.max())
    if events > _MAX_EVENTS:
        raise InputError(f"trace: {events:,} events are over the limit of {_MAX_EVENTS:,}")
    if events > plan.journal_rows:
        return plan._replace(journal_rows=1 << (events - 1).bit_length())
    return None


def _by_batch(outcome: Outcome, batches: list[Batch]) -> Iterator[Outcome]:
    leaves, tree = jax.tree.flatten(outcome)
    first = 0
    for batch in batches:
        stop = first + len(batch.lifetimes)
        yield jax.tree.unflatten(tree, [leaf[first:stop] for leaf in leaves])
        first = stop


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def squares_key(seed: int) -> np.uint64:
    """A key of the kind that Widynski (2020) asks for.

    It is odd, and each half has eight different hexadecimal digits, none of them zero.
    """
    if not isinstance(seed, Integral) or not 0 <= seed < 2**63:
        raise InputError(f"seed: should be a whole number from 0 to 2^63 - 1; found {seed!r}")
    # SeedSequence's output is the same in every NumPy version, which a Generator's is not.
    words = np.random.SeedSequence(int(seed)).generate_state(30).reshape(2, 15)
    high, low = (words.argsort(kind="stable") + 1).tolist()
    last = next(digit for digit in low if digit % 2)
    digits = [*high[:8], *[digit for digit in low if digit != last][:7], last]
    return np.uint64(int("".join(f"{digit:x}" for digit in digits), 16))
