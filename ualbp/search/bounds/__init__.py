"""Lower bounds. Each holds for every feasible plan, and is computed in exact integers.

The two quick ones are here. Imports network and the clock.
"""

import math
from itertools import accumulate

from ualbp.network import Line
from ualbp.network.fit import BARRED
from ualbp.search.bounds.weightings import quick_weightings


def station_bound(line: Line, capacity: int) -> int:
    """Return a number of stations that no plan can go below, quickly."""
    packing = quick_weightings(line, capacity, 1)[0].stations
    first_allowed = (min(stations) + 1 for stations in line.allowed.values())
    return max(1, math.ceil(packing), *map(len, line.apart), *first_allowed)


def capacity_bound(line: Line, stations: int) -> int:
    """Return a capacity that no plan with at most `stations` can go below, quickly."""
    stations = min(stations, len(line.workers) or stations)
    longest = [0, *accumulate(sorted(line.times, reverse=True))]
    bound = max(-(-longest[-1] // stations), 0)
    if line.is_plain:
        bound = max([bound, *map(line.load, line.groups)])
    else:
        tallies = [*line.fit.amounts, *map(line.fit.tally, line.groups)]
        need = max(line.fit.need(tally, 0) for tally in tallies)
        if need == BARRED:
            return line.most_need + 1
        bound = max(bound, -(-need // min(stations, line.most_operators)))
    if line.most_operators == 1:
        # Some station holds k + 1 of the k * stations + 1 longest tasks: at best the shortest.
        for k, count in enumerate(range(1, len(line) + 1, stations)):
            bound = max(bound, longest[count] - longest[count - k - 1])
    return bound
