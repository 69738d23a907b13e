"""Lower bounds."""

from ualbp.line import Line


def station_bound(line: Line, capacity: int) -> int:
    """Return a number of stations that no plan can go below."""
    return max(1, -(-sum(line.times) // max(1, capacity)))
