"""The one search: station by station, keeping the most promising partial plans.

A partial plan is described by the tasks that remain and the operators used, which is its *layer*.
It does not matter which side the other tasks went to. A sweep that had to drop nothing has seen
every plan that matters, so it is a proof; a sweep that dropped anything is not.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.search.bounds.positions import station_ranges
from ualbp.search.sweeps.filling import fitting_loads
from ualbp.search.sweeps.loads import Effort, Load, Opening
from ualbp.search.sweeps.masks import Masks

# The latest station's tasks, and the trail before it.
Trail: TypeAlias = "tuple[int, Trail] | None"

# What the partial plans of one sweep may take. Its width is capped to match. Up to twelve provers,
# with a fifth of this each, may be paused beside it.
MEMORY_BYTES = 250_000_000


class Node(NamedTuple):
    """A partial plan. Lower ranks are kept first. `cost` and `notes` are the subclass's own.

    `work` is the time of the remaining tasks. `far_available` holds the tasks that could go next
    if a straight line were filled from its other end. `number` counts the stations filled, as far
    as their numbers matter. `busy` is the mask of the workers who have a station.
    """

    rank: Any
    cost: Any
    remaining: int
    available: int
    far_available: int
    work: int
    notes: int
    trail: Trail
    number: int = 0
    busy: int = 0


_BY_RANK = attrgetter("rank")


class Beam(ABC):
    """One sweep over a given number of stations. Subclasses say what makes a plan good."""

    stops_at_first_plan = False

    def __init__(self, masks: Masks, capacity: int, stations: int, clock: Clock) -> None:
        self.masks, self.capacity, self.stations, self.clock = masks, capacity, stations, clock
        self.exhaustive = True
        self.layer = 0
        self.named = masks.line.named_stations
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
        # For each station so far, the tasks that it may not take.
        self._barred: list[int] = []

    @abstractmethod
    def children(
        self, node: Node, operators: int, boost: float, found: dict[Any, Node]
    ) -> Iterator[Node]:
        """Yield ways to fill the next station of `operators`, with an effort of about `boost`.

        `found` holds the children so far, by key. Clear `exhaustive` on leaving out
        any that might be needed.
        """

    def key(self, node: Node) -> Any:
        """Of the partial plans with the same key in a layer, one is enough."""
        return node.remaining | (node.number + (node.busy << 32)) << len(self.masks.times)

    def salt(self, node: Node) -> int:
        """Return what the key of a node's child holds beside the remaining tasks."""
        return min(node.number + 1, self.named) << len(self.masks.times)

    def prepare(self, layer: list[Node]) -> list[Node]:
        """Look at the partial plans before their next station is filled."""
        return layer

    def layers_to_provide_for(self) -> int:
        """Return how many layers to come must share the memory that is left."""
        return self.stations - self.layer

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
        most_operators = min(self.masks.line.most_operators, self._most_of_use())
        layer, kept = [self.root()], width
        # The children so far, for this layer's next and those after it.
        ahead: list[dict[Any, Node]] = [{} for _ in range(most_operators)]
        for self.layer in range(self.stations):  # noqa: B020
            if layer:
                self.leader = layer[0]
                layer = self.prepare(layer)
                # A thin layer can afford more effort for each of its nodes.
                boost = max(width**0.25, width / len(layer))
                # Trails outlive their layer, and about six layers' worth of children exist at once.
                affordable -= len(layer)
                to_come = self.layers_to_provide_for() + 6 * most_operators
                kept = max(1, min(width, affordable // to_come))
            del ahead[self.stations - self.layer :]
            for done, node in enumerate(layer, start=1):
                waiting = len(layer) - done
                for operators, found in enumerate(ahead, start=1):
                    for child in self.children(node, operators, boost, found):
                        if not child.remaining and self.stops_at_first_plan:
                            self.plan = self.unwind(child.trail)
                            return
                        found[self.key(child)] = child
                    if len(found) > 4 * kept:
                        ahead[operators - 1] = {self.key(n): n for n in self._best(found, kept)}
                    waiting += len(ahead[operators - 1])
                yield waiting
            layer = self._best(ahead.pop(0), kept)
            ahead.append({})
            if not layer and not any(ahead):
                return
        self.plan = self.unwind(layer[0].trail)

    def _most_of_use(self) -> int:
        return max(1, -(-self.masks.line.most_need // self.capacity))

    def _best(self, found: dict[Any, Node], width: int) -> list[Node]:
        self.clock.tick(len(found))
        if len(found) > width:
            self.exhaustive = False
        return sorted(found.values(), key=_BY_RANK)[:width]

    def opening(self, node: Node, operators: int, optional: int) -> Opening:
        """Describe a node's next station. It may idle only what the later ones cannot make up."""
        line, unfilled = self.masks.line, self.stations - self.layer
        # A shared line's numbers are not counted beyond the last that matters.
        number = node.number if line.most_operators > 1 else self.layer
        is_known = number < self.named or line.most_operators == 1
        while len(self._barred) <= number:
            station = len(self._barred)
            self._not_yet &= ~self._opening_at.get(station, 0)
            shut_out = (task for task, open_ in line.allowed.items() if station not in open_)
            self._barred.append(self._not_yet | self.masks.of(shut_out))
        due = self.masks.all if operators == unfilled else self._closing_at.get(number, 0)
        return Opening(
            node.remaining,
            node.available,
            operators * self.capacity,
            unfilled * self.capacity - node.work,
            self._barred[number] if is_known else self._barred[number] & ~self._not_yet,
            due & node.remaining,
            optional,
            operators,
        )

    def openings(self, node: Node, opening: Opening) -> Iterator[Opening]:
        """Yield a station once for each worker who is free, and once for nobody."""
        workers = range(len(self.masks.line.workers))
        if workers and node.remaining:
            yield from (opening._replace(worker=w) for w in workers if not node.busy >> w & 1)
        if not (workers and node.remaining) or node.number + 1 < self.named:
            yield opening._replace(barred=self.masks.all) if workers else opening

    def child(
        self,
        node: Node,
        rank: Any,
        cost: Any,
        left: int,
        available: int,
        work: int,
        notes: int,
        worker: int | None = None,
    ) -> Node:
        """Return a node with one more station filled, by so much `work`."""
        trail, number = (node.remaining ^ left, node.trail), min(node.number + 1, self.named)
        far, busy = node.far_available, node.busy if worker is None else node.busy | 1 << worker
        return Node(rank, cost, left, available, far, node.work - work, notes, trail, number, busy)

    def loads(
        self, node: Node, opening: Opening, prices: Sequence[float], effort: Effort
    ) -> tuple[list[Load], bool]:
        """Return loads for a node's next station, and whether that is all of them."""
        worker = opening.worker
        masks = self.masks if worker is None else self.masks.of_worker(worker, self.clock)
        loads, complete = fitting_loads(masks, opening, prices, effort, self.clock)
        self.exhaustive &= complete
        self.clock.tick(5 + len(loads) // 2)
        # An empty station is of use only before a named one.
        is_empty = loads and loads[0][2] == opening.remaining != 0
        if is_empty and (worker is not None or node.number + 1 >= masks.line.named_stations):
            del loads[0]
        return loads, complete

    def unwind(self, trail: Trail) -> Stations:
        """Return the stations of a trail, in the order in which they were filled."""
        stations = []
        while trail is not None:
            tasks, trail = trail
            stations.append(self.masks.tasks(tasks))
        return stations[::-1]
