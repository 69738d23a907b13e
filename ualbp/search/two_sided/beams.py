"""Do so many two-sided stations, with so many operators, suffice?"""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from ualbp.network import Stations
from ualbp.network.timetable import Paired
from ualbp.network.weights import LongestPaths
from ualbp.search.sweeps.beam import Node
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.loads import Opening
from ualbp.search.sweeps.masks import members
from ualbp.search.sweeps.prover import Prover
from ualbp.search.two_sided.schedules import Filler, Schedule

_DRAWS = 6


class TwoSidedBeam(FeasibilityBeam):
    """A layer is a station, and a node's `busy` counts its operators.

    Each station is tried with both sides manned, and with each alone. Within each of the three,
    maximal loads suffice. The trail holds the order of work in place of the tasks.
    """

    def __init__(self, *frame: Any) -> None:
        super().__init__(*frame)
        both = zip(self._ends, self._prices, strict=True)
        self._fillers = [Filler(end, prices, self.clock) for end, prices in both]
        self._only = [self.masks.all & ~each for each in reversed(self._fillers[0].open_to)]
        self.clock.tick(2 * len(self.masks.times))

    def unwind(self, trail: Any) -> Stations:
        stations: Stations = []
        while trail is not None:
            (turns, is_mirror), trail = trail
            sides: tuple[list[int], list[int]] = [], []
            while turns is not None:
                task, side, turns = turns
                sides[side].append(self.masks.original[task])
            # Filled from the far end, a station was scheduled backwards in time.
            stations.append(Paired(*(side if is_mirror else side[::-1] for side in sides)))
        near, far = self._split(stations[::-1])
        return near + far

    def doubts(self) -> list[tuple[list[int], int]]:
        # A weighting counts operators, which the stations left do not tell.
        return []

    def _schedules(self, opening: Opening, sides: Sequence[int], boost: float) -> list[Schedule]:
        effort, _ = self.effort(10 * boost, 0)
        found, complete = self._fillers[self._end].every(opening, sides, effort.steps)
        self.exhaustive &= complete
        return found

    def children(
        self, node: Node, operators: int, boost: float, found: dict[int, Node]
    ) -> Iterator[Node]:
        times, capacity, later = self.masks.times, self.capacity, self.stations - self.layer - 1
        opening, wanted = self.opening(node, 1, 0), self.effort(boost, 0)[1]
        choice = self._style.choice * self._slack
        self.clock.tick(10 + node.remaining.bit_count() // 4)
        bound = [sum(map(times.__getitem__, members(node.remaining & e))) for e in self._only]
        may_be_empty = node.number + 1 < self.named and not opening.required
        for sides in [(0, 1), (0,), (1,), *[()] * may_be_empty]:
            busy = node.busy + len(sides)
            hands_left = min(self.operators - busy, 2 * later)
            most_idle = (hands_left + len(sides)) * capacity - node.work
            unmanned = (bound[side] for side in (0, 1) if side not in sides)
            if hands_left < 0 or most_idle < 0 or any(e > later * capacity for e in unmanned):
                continue
            schedules = [Schedule(0, 0, node.remaining, node.available, None)]
            if sides:
                schedules = self._schedules(opening._replace(most_idle=most_idle), sides, boost)
            schedules.sort(key=lambda each: -each.price - choice * each.available.bit_count())
            self.exhaustive &= len(schedules) <= wanted
            for price, work, left, available, turns in schedules[:wanted]:
                notes = node.notes - len(sides) * self._limits
                notes += sum(map(self._weights.__getitem__, members(node.remaining ^ left)))
                self.clock.tick(10)
                if not ~notes & self._guards:
                    cost = node.cost - price
                    rank = cost - hands_left - choice * available.bit_count()
                    child = self.child(node, rank, cost, left, available, work, notes)
                    trail: Any = (turns, self.masks.is_mirror), node.trail
                    yield child._replace(trail=trail, busy=busy)


class TwoSidedProver(Prover, TwoSidedBeam):
    """One exhaustive sweep of a two-sided line."""


class DrawingTwoSidedBeam(TwoSidedBeam):
    """Draws schedules at random. It proves nothing."""

    def __init__(self, *frame: Any, random: Random) -> None:
        super().__init__(*frame)
        self.exhaustive, self._random = False, random
        # How much to favour long tasks, those on long paths, and those that only one side can do.
        long, critical, bound = (most * random.random() for most in (1, 3, 0.5))
        self._urges = []
        for end in self._ends:
            paths = list(map(LongestPaths(end.line.mirror).weight, end.original))
            facts = zip(end.times, paths, end.renumbered(end.line.hands), strict=True)
            longest = max(paths) or 1
            self._urges.append(
                [
                    long * (time / self.capacity) ** 0.5
                    + critical * (path / longest)
                    + bound * (len(hands) == 1)
                    for time, path, hands in facts
                ]
            )

    def _schedules(self, opening: Opening, sides: Sequence[int], boost: float) -> list[Schedule]:
        frame = opening, sides, self._urges[self._end], self._random
        count = int((_DRAWS if len(sides) > 1 else 1) * boost)
        drawn = filter(None, (self._fillers[self._end].drawn(*frame) for _ in range(count)))
        return list({each.left: each for each in drawn}.values())
