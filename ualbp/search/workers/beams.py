"""Do these workers suffice? A sweep that chooses each station's worker along with its tasks."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from ualbp.network.skills import EXACT, Prices, Skills, in_time, with_neighbours
from ualbp.search.sweeps.beam import Node
from ualbp.search.sweeps.draws import drawn_loads
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.loads import Opening
from ualbp.search.sweeps.masks import members
from ualbp.search.sweeps.prover import Prover

_TINY, _KEPT_OF_THE_GUIDE = 1e-9, 0.7


class WorkerBeam(FeasibilityBeam):
    """Ranks and bounds a partial plan by its remaining tasks' least times among the free workers.

    Maximal loads suffice for each worker. No task dominates another, since the worker of the later
    station may be slower at it.
    """

    def __init__(self, *frame: Any) -> None:
        super().__init__(*frame)
        line = self.masks.line
        self._skills = Skills(in_time(line, self.capacity), self.masks.original)
        self._crew = len(line.workers)
        self.clock.tick(len(line) * self._crew)

    def opening(self, node: Node, operators: int, optional: int) -> Opening:
        # A node's `work` is not kept up, since what is left depends on who is.
        return super().opening(node, operators, optional)._replace(most_idle=self.capacity)

    def children(
        self, node: Node, operators: int, boost: float, found: dict[int, Node]
    ) -> Iterator[Node]:
        masks, tasks = self.masks, list(members(node.remaining))
        self.clock.tick(10 + 3 * len(tasks))
        prices = self._skills.prices(tasks, node.busy, EXACT)
        unfilled = min(self.stations - self.layer, self._crew - node.busy.bit_count())
        if prices is None or (slack := unfilled * self.capacity - sum(prices.of)) < 0:
            return
        effort, wanted = self.effort(boost, int(slack) // unfilled)
        for opening in self.openings(node, self.opening(node, 1, masks.grouped | masks.rivalled)):
            own, worker = prices.of, opening.worker
            most = min(self.stations - self.layer - 1, unfilled) * self.capacity
            if worker is not None:
                own, most = prices.without(worker), (unfilled - 1) * self.capacity
                opening = self._narrowed(opening, worker, prices, tasks, int(slack))
            total, loads = sum(own), self.loads(node, opening, own, effort)[0]
            loads = sorted((load for load in loads if total - load[0] <= most), reverse=True)
            self.exhaustive &= len(loads) <= wanted
            for price, _, left, available in loads[:wanted]:
                yield self.child(node, total - price, 0, left, available, 0, 0, worker)

    def _narrowed(
        self, opening: Opening, worker: int, prices: Prices, tasks: list[int], slack: int
    ) -> Opening:
        """Settle the tasks that would lose more than the `slack` with this worker, or without."""
        bits, least = self.masks.bits, prices.of
        times = self.masks.of_worker(worker, self.clock).times
        self.clock.tick(5 + len(tasks) // 2)
        dear = {task for task, price in prices.raised[worker] if price - least[task] > slack}
        required = sum(bits[task] for task in dear.union(prices.nobody[worker]))
        barred = sum(bits[task] for task in tasks if times[task] - least[task] > slack)
        return opening._replace(
            most_idle=slack, barred=opening.barred | barred, required=opening.required | required
        )


class WorkerProver(Prover, WorkerBeam):
    """One exhaustive sweep with workers."""


class DrawingWorkerBeam(WorkerBeam):
    """Draws the loads at which a worker loses least against the others. It proves nothing.

    Each sweep guesses in its own way, and may lean to the `guide`: workers with tasks that they
    had in a good plan. The line must have no restrictions.
    """

    def __init__(self, *frame: Any, random: Random, guide: Sequence[tuple[int, list[int]]]) -> None:
        super().__init__(*frame)
        self.exhaustive, self._random, masks = False, random, self.masks
        best = random.uniform(0.45, 0.7)
        self._mix, self._choice = (best, (1 - best) * 2 / 3, (1 - best) / 3), 0.04 * random.random()
        guesses = with_neighbours(masks.line, self.capacity, random.uniform(0.1, 0.4))
        discount = random.uniform(0.55, 0.9)
        for worker, tasks in guide:
            if random.random() < _KEPT_OF_THE_GUIDE:
                guesses[worker] |= {
                    t: discount * guesses[worker][t] for t in tasks if t in guesses[worker]
                }
        self._skills = Skills(guesses, masks.original)
        views = (masks.of_worker(worker, self.clock) for worker in range(self._crew))
        most = self.capacity
        self._paces = [[1 / (min(t, most) / most + _TINY) for t in view.times] for view in views]
        self.clock.tick(6 * len(masks.line) * self._crew)

    def children(
        self, node: Node, operators: int, boost: float, found: dict[int, Node]
    ) -> Iterator[Node]:
        """Try each worker once, and the most promising again with more noise."""
        masks, clock, tasks = self.masks, self.clock, list(members(node.remaining))
        clock.tick(10 + 5 * len(tasks))
        prices, opening = self._skills.prices(tasks, node.busy, self._mix), self.opening(node, 1, 0)
        if prices is None:
            return
        tried = []
        for worker in (each for each in range(self._crew) if not node.busy >> each & 1):
            own, required = prices.without(worker), opening.required
            urges = [
                price * pace + _TINY for price, pace in zip(own, self._paces[worker], strict=True)
            ]
            for task in prices.nobody[worker]:
                required |= masks.bits[task]
                urges[task] /= _TINY
            clock.tick(10 + len(own) // 4)
            frame = masks.of_worker(worker, clock), opening._replace(required=required), own, urges
            if loads := drawn_loads(*frame, 1, self._random, clock, noise=0.1):
                total = sum(own)
                tried.append((total - loads[0][0], worker, total, frame, loads))
        for place, (_, worker, total, frame, loads) in enumerate(sorted(tried)[: int(6 * boost)]):
            if place < 1.5 * boost:
                loads += drawn_loads(*frame, int(2 * boost), self._random, clock, noise=0.6)
            for price, _, left, available in loads:
                rank = total - price - self._choice * available.bit_count()
                yield self.child(node, rank, 0, left, available, 0, 0, worker)
