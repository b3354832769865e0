"""How a run, a sweep or a comparison is carried out: its folder, its machines and its progress."""

import logging
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from mcmcs._batch.dispatch import Dispatcher, machines_at
from mcmcs._engine.devices import check_device
from mcmcs._results.base import BaseResult, Location
from mcmcs._results.calling import Progress, showing
from mcmcs._results.out_folder import OutFolder, Request

_Result = TypeVar("_Result", bound=BaseResult)


@dataclass(frozen=True)
class Execution:
    """None of this changes the result."""

    out: Location | None = None
    overwrite: bool = False
    scheduler: Any = None
    device: str = "auto"
    progress: Progress | bool | None = None
    notify: Callable[[str], None] = logging.getLogger("mcmcs").info
    """Is told what happens on the way, such as that a folder is finished already."""

    def carry_out(self, request: Request, work: Callable[[Dispatcher], _Result]) -> _Result:
        """The folder stays locked until the result is stored."""
        check_device(self.device)
        with ExitStack() as stack:
            folder = checkpoints = None
            if self.out is not None:
                folder = OutFolder(Path(self.out).expanduser(), request, self.overwrite)
                checkpoints = stack.enter_context(folder.claim())
            if checkpoints and checkpoints.damaged:
                text = f"Damaged chunks are run again: {checkpoints.damaged}."
                warnings.warn(text, RuntimeWarning, stacklevel=2)
            with (
                machines_at(self.scheduler, self.notify, self.device) as machines,
                showing(self.progress, "Simulating") as advance,
            ):
                result = work(Dispatcher(machines, request.seed, advance, checkpoints, self.notify))
            if folder:
                folder.store(result, self.notify)
        return result
