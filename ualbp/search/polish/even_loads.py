"""A sweep for the most even loads at a given number of stations."""

from collections.abc import Iterator
from math import isqrt

from ualbp.assigner.clock import Clock
from ualbp.search.sweeps.beam import Beam, Node
from ualbp.search.sweeps.loads import Effort
from ualbp.search.sweeps.masks import Masks

_PRICE_UNITS = 1000


def least_squares(idle: int, stations: int) -> int:
    """Return the least sum of squares when whole idle times at `stations` add up to `idle`."""
    if not stations:
        return 0
    each, extra = divmod(idle, stations)
    return stations * each * each + extra * (2 * each + 1)


class EvenLoadsBeam(Beam):
    """Minimises the sum of squared idle times, looking only for sums below `limit`.

    The line must be plain. Even loads are rarely maximal, so every task is optional, but for free
    ones that take no time.
    """

    def __init__(
        self, masks: Masks, capacity: int, stations: int, limit: int, eagerness: float, clock: Clock
    ) -> None:
        super().__init__(masks, capacity, stations, clock)
        self._limit = limit
        self._optional = masks.all & ~masks.fitting(0) | masks.grouped | masks.rivalled
        # A node's notes add up these prices, which reward placing long tasks early.
        self._prices = [_PRICE_UNITS * (time / capacity) ** 2 for time in masks.times]
        self._spare = max(
            1, limit - least_squares(stations * capacity - sum(masks.times), stations)
        )
        self._reward = eagerness / _PRICE_UNITS

    def children(
        self, node: Node, operators: int, boost: float, found: dict[int, Node]
    ) -> Iterator[Node]:
        unfilled, salt = self.stations - self.layer, self.salt(node)
        opening = self.opening(node, operators, self._optional)
        idle_left = opening.most_idle
        # Were the other stations to share the rest evenly, this one could stray so far from the
        # mean, times `unfilled`, before the sum reached the limit.
        leeway = ((self._limit - node.cost) * unfilled - idle_left**2) * (unfilled - 1)
        if leeway < 0:
            return
        least = max(0, -((isqrt(leeway) - idle_left) // unfilled))
        most = min(idle_left, (idle_left + isqrt(leeway)) // unfilled)
        if least > most:
            return
        opening = opening._replace(capacity=self.capacity - least, most_idle=most - least)
        steps = int(200 * boost)
        children = []
        loads, _ = self.loads(node, opening, self._prices, Effort(steps, steps, 0))
        for price, room, left, available in loads:
            idle = room + least
            cost = node.cost + idle * idle
            bound = cost + least_squares(idle_left - idle, unfilled - 1)
            if bound < self._limit and (left | salt not in found or cost < found[left | salt].cost):
                notes = node.notes + int(price)
                rank = (bound - self._limit) / self._spare - self._reward * notes
                work = self.capacity - idle
                children.append(self.child(node, rank, cost, left, available, work, notes))
        self.clock.tick(2 * len(children))
        yield from children
