"""A sweep for the plan that takes the fewest tasks away from their former stations."""

from collections.abc import Iterator, Mapping
from itertools import accumulate
from operator import or_

from ualbp.assigner.clock import Clock
from ualbp.search.sweeps.beam import Beam, Node
from ualbp.search.sweeps.loads import Effort, Load
from ualbp.search.sweeps.masks import Masks, members


class FewestMovesBeam(Beam):
    """Minimises moves from `homes`, looking only for fewer than `limit`.

    A node's cost counts the tasks taken ahead of their home station and those left behind by it.
    Its notes count moves still to come: those that overloaded later stations must shed. Only a
    task whose home lies ahead is optional, since any other may as well be placed at once.
    """

    def __init__(
        self,
        masks: Masks,
        capacity: int,
        stations: int,
        homes: Mapping[int, int],
        limit: int,
        thrift: float,
        clock: Clock,
    ) -> None:
        super().__init__(masks, capacity, stations, clock)
        self._limit = limit
        self._home_of = {masks.number[task]: k for task, k in homes.items() if 0 <= k < stations}
        self._homeless = len(homes) - len(self._home_of)
        self._at = [0] * (stations + 2)
        for task, station in self._home_of.items():
            self._at[station] |= masks.bits[task]
        self._from = list(accumulate(reversed(self._at), or_))[::-1]
        self._shed_cache: dict[int, int] = {}
        self._prices = [0.0] * len(masks.times)
        # What using up all the idle time is worth in moves. Spent early, it is missed later.
        self._thrift, self._budget = thrift, stations * capacity - sum(masks.times) + 1

    def _shed(self, tasks: int) -> int:
        """Return the fewest of one station's tasks that must leave for the rest to fit."""
        if tasks not in self._shed_cache:
            if len(self._shed_cache) > 100_000:
                self._shed_cache.clear()
            times = [self.masks.times[task] for task in members(tasks)]
            self._shed_cache[tasks] = sum(t > self.capacity for t in accumulate(reversed(times)))
        return self._shed_cache[tasks]

    def root(self) -> Node:
        return super().root()._replace(cost=self._homeless, notes=sum(map(self._shed, self._at)))

    def _near_loads_first(self, node: Node, boost: float) -> list[Load]:
        """Long tasks come first in loads, so loads near home are missed unless asked for."""
        masks, ahead = self.masks, self._from[self.station + 1]
        opening = self.opening(node, ahead | masks.grouped | masks.rivalled)
        effort = Effort(int(150 * boost), int(150 * boost), 0)
        loads, complete = self.loads(opening, self._prices, effort)
        if not complete:
            for shut in (ahead, self._from[self.station + 2]):
                near = opening._replace(barred=opening.barred | shut)
                loads += self.loads(near, self._prices, effort)[0]
            staying = self._at[self.station] & node.remaining
            if not self._shed(staying):
                whole = opening._replace(required=opening.required | staying)
                loads += self.loads(whole, self._prices, effort)[0]
        return loads

    def children(self, node: Node, boost: float, found: dict[int, Node]) -> Iterator[Node]:
        here, ahead = self._at[self.station], self._from[self.station + 1]
        to_come = node.notes - self._shed(here & node.remaining)
        idle_spent = self._budget - 1 - ((self.stations - self.station) * self.capacity - node.work)
        loads = self._near_loads_first(node, boost)
        self.clock.tick(2 * len(loads))
        for _, idle, left, available in loads:
            early = (node.remaining ^ left) & ahead
            cost = node.cost + early.bit_count() + (left & here).bit_count()
            if cost >= self._limit or (left in found and found[left].cost <= cost):
                continue
            notes = to_come
            for home in {self._home_of[task] for task in members(early)}:
                tasks = self._at[home]
                notes += self._shed(tasks & left) - self._shed(tasks & node.remaining)
            if cost + notes < self._limit:
                rank = cost + notes + self._thrift * ((idle_spent + idle) / self._budget)
                yield self.child(node, rank, cost, left, available, idle, notes)
