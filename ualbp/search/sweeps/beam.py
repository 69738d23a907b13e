"""The one search: station by station, keeping the most promising partial plans.

A partial plan is described by the tasks that remain and the number of stations filled. It does
not matter which side the other tasks went to. A sweep that had to drop nothing has seen every
plan that matters, so it is a proof; a sweep that dropped anything is not.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.search.bounds.positions import station_ranges
from ualbp.search.sweeps.loads import Effort, Load, Opening, station_loads
from ualbp.search.sweeps.masks import Masks, members

# The latest station's tasks, and the trail before it.
Trail: TypeAlias = "tuple[int, Trail] | None"

# What the partial plans of one sweep may take. Its width is capped to match. Up to twelve provers,
# with a fifth of this each, may be paused beside it.
MEMORY_BYTES = 250_000_000


class Node(NamedTuple):
    """A partial plan. Lower ranks are kept first. `cost` and `notes` are the subclass's own.

    `work` is the time of the remaining tasks. `far_available` holds the tasks that could go next
    if a straight line were filled from its other end.
    """

    rank: Any
    cost: Any
    remaining: int
    available: int
    far_available: int
    work: int
    notes: int
    trail: Trail


_BY_RANK = attrgetter("rank")


class Beam(ABC):
    """One sweep over a given number of stations. Subclasses say what makes a plan good."""

    stops_at_first_plan = False
    # Of the partial plans with the same key, one is enough.
    key: Callable[[Node], Any] = attrgetter("remaining")

    def __init__(self, masks: Masks, capacity: int, stations: int, clock: Clock) -> None:
        self.masks, self.capacity, self.stations, self.clock = masks, capacity, stations, clock
        self.exhaustive = True
        self.station = 0
        self.plan: Stations | None = None
        self.leader = Beam.root(self)
        self._opening_at: dict[int, int] = {}
        self._closing_at: dict[int, int] = {}
        # Without allowed stations, the ranges would prune next to nothing that idle time does not.
        ranges = station_ranges(masks.line, capacity, stations) if masks.line.allowed else []
        for task, open_ in enumerate(ranges or []):
            bit = masks.of([task])
            self._opening_at[open_.start] = self._opening_at.get(open_.start, 0) | bit
            self._closing_at[open_.stop - 1] = self._closing_at.get(open_.stop - 1, 0) | bit
        self._not_yet = masks.all if masks.line.allowed else 0
        self._barred = self._due = 0

    @abstractmethod
    def children(self, node: Node, boost: float, found: dict[Any, Node]) -> Iterator[Node]:
        """Yield ways to fill the next station, with an effort in proportion to `boost`.

        `found` holds the children so far, by key. Clear `exhaustive` on leaving out
        any that might be needed.
        """

    def prepare(self, layer: list[Node]) -> list[Node]:
        """Look at the partial plans before their next station is filled."""
        return layer

    def layers_to_provide_for(self) -> int:
        """Return how many layers to come must share the memory that is left."""
        return self.stations - self.station

    def root(self) -> Node:
        """Return the partial plan with no station filled."""
        masks = self.masks
        return Node(0, 0, masks.all, masks.first_available, 0, sum(masks.times), 0, None)

    def run(self, width: int) -> Stations | None:
        """Sweep to the end, and return the best plan found."""
        for _ in self.sweep(width, MEMORY_BYTES):
            pass
        return self.plan

    def sweep(self, width: int, memory: int) -> Iterator[int]:
        """Keep at most `width` partial plans a station, and leave the best whole one in `plan`.

        After each partial plan it pauses, yielding how many are waiting to be extended.
        """
        affordable = memory // (300 + len(self.masks.times) // 2)
        layer = [self.root()]
        for self.station in range(self.stations):  # noqa: B020
            self.leader = layer[0]
            self._apply_restrictions()
            layer = self.prepare(layer)
            # A thin layer can afford more effort for each of its nodes.
            boost = max(width**0.25, width / len(layer))
            # Trails outlive their layer, and about six layers' worth of children exist at once.
            affordable -= len(layer)
            kept = max(1, min(width, affordable // (self.layers_to_provide_for() + 6)))
            found: dict[Any, Node] = {}
            for done, node in enumerate(layer, start=1):
                for child in self.children(node, boost, found):
                    if not child.remaining and self.stops_at_first_plan:
                        self.plan = self.unwind(child.trail)
                        return
                    found[self.key(child)] = child
                if len(found) > 4 * kept:
                    found = {self.key(best): best for best in self._best(found, kept)}
                yield len(layer) - done + len(found)
            layer = self._best(found, kept)
            if not layer:
                return
        self.plan = self.unwind(layer[0].trail)

    def _best(self, found: dict[Any, Node], width: int) -> list[Node]:
        self.clock.tick(len(found))
        if len(found) > width:
            self.exhaustive = False
        return sorted(found.values(), key=_BY_RANK)[:width]

    def _apply_restrictions(self) -> None:
        line = self.masks.line
        self._not_yet &= ~self._opening_at.get(self.station, 0)
        is_last = self.station + 1 == self.stations
        self._due = self.masks.all if is_last else self._closing_at.get(self.station, 0)
        shut_out = (task for task, open_ in line.allowed.items() if self.station not in open_)
        self._barred = self._not_yet | self.masks.of(shut_out)

    def opening(self, node: Node, optional: int) -> Opening:
        """Describe a node's next station. It may idle only what the later ones cannot make up."""
        return Opening(
            node.remaining,
            node.available,
            self.capacity,
            (self.stations - self.station) * self.capacity - node.work,
            self._barred,
            self._due & node.remaining,
            optional,
        )

    def child(
        self, node: Node, rank: Any, cost: Any, left: int, available: int, idle: int, notes: int
    ) -> Node:
        """Return a node with one more station filled."""
        work, trail = node.work - self.capacity + idle, (node.remaining ^ left, node.trail)
        return Node(rank, cost, left, available, node.far_available, work, notes, trail)

    def loads(
        self, opening: Opening, prices: Sequence[float], effort: Effort
    ) -> tuple[list[Load], bool]:
        """Return loads for a station, and whether that is all of them."""
        loads, complete = station_loads(self.masks, opening, prices, effort, self.clock)
        self.exhaustive &= complete
        self.clock.tick(5 + len(loads) // 2)
        # An empty station is of use only before a named one.
        is_empty = loads and loads[0][2] == opening.remaining != 0
        if is_empty and self.station + 1 >= self.masks.line.named_stations:
            del loads[0]
        return loads, complete

    def one_sided_loads(
        self, opening: Opening, prices: Sequence[float], effort: Effort
    ) -> list[Load]:
        """Return some loads that cross nothing, which are rare among all the loads of a U."""
        masks, found = self.masks, []
        sides = (masks.before, masks.back_only), (masks.after, masks.front_only)
        for sided, (blockers, shut) in zip(masks.one_sided(self.clock), sides, strict=True):
            free = members(opening.available & ~shut)
            offered = sum(
                masks.bits[task] for task in free if not blockers[task] & opening.remaining
            )
            loads, _ = station_loads(
                sided, opening._replace(available=offered), prices, effort, self.clock
            )
            self.clock.tick(5 + 3 * len(loads))
            for price, idle, left, available in loads:
                for task in members(opening.remaining ^ left):
                    for other, waits_on in masks.frees[task]:
                        if not waits_on & left:
                            available |= other
                if left != opening.remaining:
                    found.append((price, idle, left, (available | opening.available) & left))
        return found

    def unwind(self, trail: Trail) -> Stations:
        """Return the stations of a trail, in the order in which they were filled."""
        stations = []
        while trail is not None:
            tasks, trail = trail
            stations.append(self.masks.tasks(tasks))
        return stations[::-1]
