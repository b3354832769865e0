"""The weather windows of each means of transport, day by day, and what it can carry."""

import numpy as np
from mcmcs_kernels.logistics.access import NO_LIMIT, Transports
from mcmcs_kernels.primitives import ABSENT, columns_of, table
from numpy.typing import ArrayLike

from mcmcs._system import System, Transport
from mcmcs._system.windows import as_bits

_LEAST_ROOM_FOR_TEAMS = 16


def transport_table(system: System) -> Transports:
    if (crews := system.scenario.crews) is None:
        return ABSENT
    transports = system.ways
    fields = columns_of([_fields(system, each) for each in transports])
    most_teams = int(np.max(fields["teams_per_craft"] * fields["returns_daily"]))
    transfers = 1 + np.arange(max(1 << most_teams.bit_length(), _LEAST_ROOM_FOR_TEAMS))
    minutes = [60.0 * each.travel_hours + transfers * each.transfer_minutes for each in transports]
    return Transports(
        **fields,
        journey_slots=table(np.array(minutes) / 15 + 0.5, np.int32),
        shortest_stint_slots=table(max(round(2 * crews.shortest_stint_hours), 1)),
    )


def _fields(system: System, transport: Transport) -> dict[str, ArrayLike]:
    works = (kind.work for kind in system.kinds if kind.work)
    smallest = min((work.technicians for work in works if transport in work.transports), default=1)
    return {
        "by_day": np.stack(system.simulated_windows.access(transport), axis=1),
        "shift": as_bits(transport.shift.slots(system.day_start_hour))[0],
        "uses_pool": not transport.has_own_crew,
        "returns_daily": transport.returns_daily,
        "seats_per_craft": transport.seats or NO_LIMIT,
        "teams_per_craft": min(transport.teams_of(smallest), NO_LIMIT),
        "transfer_slots": transport.transfer_slots,
    }
