"""Lower a JAX function of scalar steps to one kernel, with a thread for each row of a batch.

A function is traced to a jaxpr (`program`), written out as C++ (`source`), and compiled by NVIDIA
Warp for the CPU or for CUDA from that same text (`compiling`). Nothing here knows of wind farms.
"""

from mcmcs_kernels.lowering.launching import launch_on_card, launch_on_host
from mcmcs_kernels.lowering.program import UnsupportedError
from mcmcs_kernels.lowering.source import Lowered, lower

__all__ = ["Lowered", "UnsupportedError", "launch_on_card", "launch_on_host", "lower"]
