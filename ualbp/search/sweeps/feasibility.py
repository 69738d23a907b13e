"""Do so many stations of this capacity suffice? A sweep that stops at the first plan."""

from bisect import bisect_left
from collections.abc import Container, Iterator, Sequence
from itertools import chain

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.search.bounds.weightings import Weighting
from ualbp.search.sweeps.beam import Beam, Node, Trail
from ualbp.search.sweeps.dominance import is_dominated
from ualbp.search.sweeps.fillers import Fillers, topped_up_loads
from ualbp.search.sweeps.loads import Effort, Load, Opening
from ualbp.search.sweeps.masks import Masks, members
from ualbp.search.sweeps.styles import Style

_FEWEST_FILLERS = 3


class FeasibilityBeam(Beam):
    """Looks for any plan. Given two `ends`, it fills a straight line from the one with less choice.

    Only maximal loads are tried: moving a task into an earlier station where it fits spoils no
    plan. That fails for a task in a together- or apart-group, so those are optional.
    """

    def __init__(
        self,
        capacity: int,
        stations: int,
        clock: Clock,
        weightings: Sequence[Weighting],
        style: Style,
        ends: Sequence[Masks],
        operators: int | None = None,
    ) -> None:
        masks, self.operators = ends[0], operators or stations
        super().__init__(masks, capacity, stations, clock)
        self._style, self.stops_at_first_plan = style, not style.sharing
        strongest = max(weightings, key=lambda weighting: weighting.stations)
        self._slack = min(1.0, float(self.operators - strongest.stations) + 1 / capacity)
        self._pack_weightings(weightings)
        self._ends = ends
        self._prices = [self._task_prices(end, strongest) for end in self._ends]
        self._end = 0
        self._reversed: list[bool] = []
        self._seen: set[int] = set()

    def _pack_weightings(self, weightings: Sequence[Weighting]) -> None:
        """Track all weightings in one integer, a node's `notes`, so that one sum checks them.

        Each field holds a guard bit plus the weight that the unfilled stations have to spare.
        The guard bit is borrowed, and so cleared, when the remaining tasks outweigh them.
        """
        self._weights = [0] * len(self.masks.times)
        self._limits = self._guards = self._first_notes = shift = 0
        for weighting in weightings:
            weights = self.masks.renumbered(weighting.weights)
            guard = 1 << (self.operators * weighting.limit).bit_length()
            self._weights = [a + (b << shift) for a, b in zip(self._weights, weights, strict=True)]
            self._limits += weighting.limit << shift
            self._guards += guard << shift
            self._first_notes += (guard + self.operators * weighting.limit - sum(weights)) << shift
            shift += guard.bit_length()

    def _task_prices(self, end: Masks, strongest: Weighting) -> list[float]:
        style, total = self._style, sum(end.times) or 1
        typical = sum(time * time for time in end.times) / (total * self.capacity) or 1
        self.clock.tick(2 * len(end.times))
        prices = []
        followers = end.renumbered(end.line.least_time_after)
        facts = end.times, end.renumbered(strongest.weights), followers, end.criticality
        for time, whole_weight, after, critical in zip(*facts, strict=True):
            share, weight = time / self.capacity, whole_weight / strongest.limit
            longer = 1 - bisect_left(end.times, time) / len(end.times)
            reward = (
                style.long_tasks * share * share / typical
                + style.followers * share * (after / total)
                + style.critical * critical * (share * typical) ** 0.5
                - style.thrift * longer
            )
            prices.append(share + style.packing * (weight - share) + self._slack * reward)
        return prices

    def root(self) -> Node:
        far_available = self._ends[-1].first_available
        return super().root()._replace(far_available=far_available, notes=self._first_notes)

    def unwind(self, trail: Trail) -> Stations:
        near, far = self._split(super().unwind(trail))
        return near + far

    def beginning(self, stations: int) -> tuple[Stations, Stations]:
        """Return the first `stations` that the last leader filled, at the start and at the end."""
        return self._split(super().unwind(self.leader.trail)[:stations])

    def doubts(self) -> list[tuple[list[int], int]]:
        """Return the tasks and the stations that the last leader had left, at two points."""
        filled = super().unwind(self.leader.trail)
        rest = self.masks.tasks(self.leader.remaining)
        points = len(filled) // 3, 2 * len(filled) // 3
        return [(list(chain(rest, *filled[k:])), self.stations - k) for k in points]

    def _split(self, filled: Stations) -> tuple[Stations, Stations]:
        sided = list(zip(filled, self._reversed, strict=False))
        near = [tasks for tasks, is_far in sided if not is_far]
        return near, [tasks for tasks, is_far in reversed(sided) if is_far]

    def prepare(self, layer: list[Node]) -> list[Node]:
        if len(self._ends) > 1:
            near = sum(node.available.bit_count() for node in layer[:3])
            far = sum((node.far_available & node.remaining).bit_count() for node in layer[:3])
            if far < near:
                self._end ^= 1
                self.masks = self._ends[self._end]
                layer = [
                    node._replace(
                        available=node.far_available & node.remaining, far_available=node.available
                    )
                    for node in layer
                ]
        self._reversed.append(self.masks.is_mirror)
        # A key that comes again in a later layer has less to spare, and so is no better.
        self._seen.update(map(self.key, layer))
        return layer

    def effort(self, boost: float, fair_idle: int) -> tuple[Effort, int]:
        """Return how hard to look for one node's loads, and how many to keep."""
        kept = int(3 * boost) + 1
        return Effort(int(self._style.steps * boost), self._style.loads * kept, fair_idle), kept

    def _loads(self, node: Node, opening: Opening, effort: Effort) -> tuple[list[Load], bool]:
        masks, prices = self.masks, self._prices[self._end]
        fillers = min(self._style.fillers, opening.available.bit_count() // 2)
        by_time_alone = not (masks.restricted or masks.line.terms or masks.line.walk)
        if fillers < _FEWEST_FILLERS or opening.required or not by_time_alone:
            return self.loads(node, opening, prices, effort)
        self.exhaustive = False
        loads = topped_up_loads(
            masks, opening, prices, effort, Fillers(fillers, fillers), self.clock
        )
        return (loads, False) if loads else self.loads(node, opening, prices, effort)

    def children(
        self, node: Node, operators: int, boost: float, found: dict[int, Node]
    ) -> Iterator[Node]:
        masks, unfilled = self.masks, self.stations - self.layer
        opening = self.opening(node, operators, masks.grouped | masks.rivalled)
        effort, wanted = self.effort(boost, operators * opening.most_idle // unfilled)
        was_exhaustive = self.exhaustive
        loads, complete = self._loads(node, opening, effort)
        choice = self._style.choice * self._slack
        loads.sort(key=lambda load: -load[0] - choice * load[3].bit_count())
        for load, notes in self._worthwhile(node, opening, loads, complete, found):
            if not wanted:
                self.exhaustive = False
                return
            wanted -= 1
            price, idle, left, available = load
            cost = node.cost - price + self._style.sharing * (operators - 1)
            rank = cost - choice * available.bit_count()
            yield self.child(node, rank, cost, left, available, opening.capacity - idle, notes)
            # With a station to spare for every task, and none named, no load can spoil a plan:
            # take its tasks out of that plan and what is left still serves. So one load will do.
            enough = masks.line.most_operators * node.remaining.bit_count()
            if node.number >= self.named and unfilled >= enough:
                self.exhaustive = was_exhaustive
                return

    def _worthwhile(
        self, node: Node, opening: Opening, loads: list[Load], complete: bool, found: Container[int]
    ) -> Iterator[tuple[Load, int]]:
        """Yield the loads that are new, within the weightings and not dominated, with notes."""
        weights, reserve, needs_reserve = self._weights, None, not complete
        salt, spare = self.salt(node), node.notes - opening.operators * self._limits
        for load in loads:
            left = load[2]
            if left | salt in found or left | salt in self._seen:
                continue
            self.clock.tick(5)
            notes = spare
            for task in members(node.remaining ^ left):
                notes += weights[task]
            if ~notes & self._guards:
                continue
            if is_dominated(self.masks, opening, load):
                reserve = reserve or (load, notes)
            else:
                needs_reserve = False
                yield load, notes
        # The load that dominates these may be among those that were never reached.
        if needs_reserve and reserve:
            yield reserve
