"""Lower bounds. Each holds for every feasible plan, and is computed in exact integers.

The two quick ones are here. Imports network and the clock.
"""

import math
from collections import Counter
from itertools import accumulate

from ualbp.network import Line
from ualbp.search.bounds.weightings import closed_form_weightings


def station_bound(line: Line, capacity: int) -> int:
    """Return a number of stations that no plan can go below, quickly."""
    counts = Counter(line.times)
    packing = closed_form_weightings(line.times, capacity, 1)[0].stations(counts)
    first_allowed = (min(stations) + 1 for stations in line.allowed.values())
    return max(1, math.ceil(packing), *map(len, line.apart), *first_allowed)


def capacity_bound(line: Line, stations: int) -> int:
    """Return a largest load that no plan with at most `stations` can go below, quickly."""
    longest = [0, *accumulate(sorted(line.times, reverse=True))]
    bound = max(-(-longest[-1] // stations), 0, *map(line.load, line.groups))
    # Some station holds k + 1 of the k * stations + 1 longest tasks: at best the shortest of them.
    for k, count in enumerate(range(1, len(line) + 1, stations)):
        bound = max(bound, longest[count] - longest[count - k - 1])
    return bound
