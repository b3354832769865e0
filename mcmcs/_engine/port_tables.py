"""The port's terms, and the half hours in which the weather lets a tow set out."""

import math
from collections.abc import Sequence

import numpy as np
from mcmcs_kernels.logistics.port import Port, PortPlan
from mcmcs_kernels.primitives import ABSENT, table

from mcmcs._calendar import DAYS_PER_YEAR
from mcmcs._engine.work_values import tow_value
from mcmcs._system import System, Towing
from mcmcs._system.windows import as_bits


def port_plan(towing: Towing, others: Sequence[Towing | None] = ()) -> PortPlan:
    """`others` are those of the farms that share the port."""
    towings, berths = [towing, *filter(None, others)], towing.given.berths
    # A berth has at most one tow coming in, and sends one back for each that it takes in.
    longest = max(each.sail_slots + each.to_farm_slots for each in towings)
    going_back = math.ceil(longest / min(each.sail_slots + each.to_port_slots for each in towings))
    return PortPlan(berths, berths * (1 + going_back), towing.tug.index)


def port_table(system: System) -> Port:
    if (towing := system.towing) is None:
        return ABSENT
    port, tow_slots = towing.given, [towing.to_port_slots, towing.to_farm_slots]
    to_port, to_farm = (tow_value(system, towing, slots) for slots in tow_slots)
    return Port(
        departures=table(
            np.stack(list(map(as_bits, system.simulated_windows.departures(towing))), 1)
        ),
        sail_slots=table(towing.sail_slots),
        tow_slots=table(tow_slots),
        tugs_per_tow=table(port.tugs_per_tow),
        shift=table(as_bits(towing.quay_shift.slots(system.day_start_hour))[0]),
        fee_per_day=table(port.fee_per_year / DAYS_PER_YEAR),
        fee_per_call=table(port.fee_per_call, float),
        fee_per_berth_day=table(port.fee_per_berth_day, float),
        fee_per_day_in_use=table(port.fee_per_day_in_use, float),
        cost_per_work_slot=table(port.cost_per_work_hour / 2),
        tow_value=table([port.fee_per_call + to_port, to_farm]),
    )
