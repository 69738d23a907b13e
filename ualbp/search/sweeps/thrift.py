"""Sweeps for a tight line, on which nearly every station must be filled exactly.

Exact loads abound while many short tasks are left, and vanish once those are spent. So these
sweeps treat each task as a cost, a short one as a higher, and keep the cheapest partial plans.
"""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from heapq import heappush, heappushpop
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Line, Stations
from ualbp.search.bounds.weightings import Weighting
from ualbp.search.sweeps.beam import Node
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.fillers import Fillers, topped_up_loads
from ualbp.search.sweeps.loads import Effort
from ualbp.search.sweeps.masks import Masks
from ualbp.search.sweeps.styles import STYLES

# A line is tight if a station may idle, on average, for less than this share of a mean task.
_TIGHT = 0.02
# Costs are floats, which longer numbers would overflow.
_MOST_TIME = 10**100
# Steps for each step of a plain sweep, while these get further than it, and while they do not.
_SHARE_AHEAD, _SHARE_BEHIND = 5, 0.2
_FIRST_WIDTH, _WIDENING = 3, 1.2
_STEPS_A_NODE, _CHILDREN_A_NODE = 1200, 8
_MOST_FILLERS, _FILLERS_AT_ONCE = 20, 3
_FOR_CHOICE = 0.1


class Thrift:
    """Many narrow sweeps of one question, each with other costs, for the steps that they earn."""

    def __init__(self, line: Line, capacity: int, stations: int) -> None:
        work = sum(line.times)
        self.applies = (
            line.is_plain
            and not line.restricted
            and stations * capacity < _MOST_TIME
            and (stations * capacity - work) * len(line) < _TIGHT * work * stations
        )
        self._frame, self._credit, self._width = (capacity, stations), 0.0, float(_FIRST_WIDTH)
        self._reached: int | None = None

    def advance(
        self, steps: int, reached: int, ends: Sequence[Masks], clock: Clock, random: Random
    ) -> Stations | None:
        """Take a turn after a plain sweep that took `steps` and `reached` a layer."""
        is_behind = self._reached is not None and self._reached <= max(reached, self._frame[1] / 2)
        self._credit += steps * (_SHARE_BEHIND if is_behind else _SHARE_AHEAD)
        while self._credit > self._width * self._frame[1] * _STEPS_A_NODE:
            # A source of their own leaves the plain sweeps' course as it would be.
            before, own = clock.steps, Random(copy(random).random() + self._width)
            beam = ThriftyBeam(*self._frame, clock, ends, int(self._width), own)
            if beam.run(beam.width) is not None:
                return beam.plan
            self._credit -= clock.steps - before
            self._width *= _WIDENING
            self._reached = max(beam.layer, self._reached or 0)
        return None


class ThriftyBeam(FeasibilityBeam):
    """Drops a load as soon as it costs more than any partial plan that its layer will keep."""

    def __init__(
        self,
        capacity: int,
        stations: int,
        clock: Clock,
        ends: Sequence[Masks],
        width: int,
        random: Random,
    ) -> None:
        times, uniform = ends[0].line.times, random.uniform
        self.width, self._random = width, random
        self._for_shortness, self._noise = uniform(0.2, 0.6), uniform(0.1, 0.4)
        # What one unit of idle time takes from the log of the ways to spread it over the stations.
        spare = max(1, stations * capacity - sum(times))
        self._for_idle = uniform(0.6, 2) * math.log(1 + stations / spare)
        self._filler_size = int(capacity * uniform(0.1, 0.25))
        self._best_ranks: list[float] = []
        super().__init__(capacity, stations, clock, [Weighting(times, capacity)], STYLES[0], ends)
        self.exhaustive = False

    def _task_prices(self, end: Masks, strongest: Weighting) -> list[float]:
        self.clock.tick(2 * len(end.times))
        # A task off the long paths can fill a gap almost anywhere, so it is dearer too.
        for_freedom = self._random.random()
        costs = (
            time and 1 + self._for_shortness * math.log(self.capacity / time) - for_freedom * path
            for time, path in zip(end.times, end.criticality, strict=True)
        )
        return [-max(0.0, cost + self._random.gauss(0, self._noise)) for cost in costs]

    def prepare(self, layer: list[Node]) -> list[Node]:
        self._best_ranks = []
        return super().prepare(layer)

    def children(
        self, node: Node, operators: int, boost: float, found: dict[int, Node]
    ) -> Iterator[Node]:
        masks, prices, ranks = self.masks, self._prices[self._end], self._best_ranks
        opening = self.opening(node, 1, 0)
        short = (node.available & masks.fitting(self._filler_size)).bit_count()
        fillers = Fillers(min(short, _MOST_FILLERS), _FILLERS_AT_ONCE)
        effort = Effort(int(_STEPS_A_NODE * max(1, boost / self.width**0.25)), 1, -1)
        least = node.cost - _FOR_CHOICE * node.available.bit_count()
        least += ranks[0] if len(ranks) == self.width else -math.inf
        loads = topped_up_loads(masks, opening, prices, effort, fillers, self.clock, least)
        # The last station must take the tasks of no time too.
        loads = [load for load in loads if not load[2] & opening.required]
        if len(loads) + len(found) < self.width:
            # The table knows nothing of the tasks that a filler frees.
            loads += self.loads(node, opening, prices, effort)[0]
        loads = [(price - self._for_idle * idle, idle, a, b) for price, idle, a, b in loads]
        loads.sort(key=lambda load: -load[0] - _FOR_CHOICE * load[3].bit_count())
        worthwhile = self._worthwhile(node, opening, loads, False, found)
        for _, (load, notes) in zip(range(_CHILDREN_A_NODE), worthwhile, strict=False):
            price, idle, left, available = load
            cost = node.cost - price
            rank = cost - _FOR_CHOICE * available.bit_count()
            (heappush if len(ranks) < self.width else heappushpop)(ranks, -rank)
            yield self.child(node, rank, cost, left, available, self.capacity - idle, notes)
