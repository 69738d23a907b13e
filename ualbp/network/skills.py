"""What the remaining tasks cost, given which workers are still free."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ualbp.network.line import Line

# The best worker is often elsewhere in the line, so a guess gives the next best some weight too.
EXACT, LIKELY = (1, 0, 0), (0.6, 0.3, 0.1)
# In capacities: what a neighbour can lose, and what a missing next best is taken to.
_MOST_LOST = 0.3


class Prices(NamedTuple):
    """A price for each task. If a worker is taken, some are `raised`, and some left to `nobody`."""

    of: list[float]
    raised: list[list[tuple[int, float]]]
    nobody: list[list[int]]

    def without(self, worker: int) -> list[float]:
        """Return the prices once a worker is taken."""
        prices = self.of.copy()
        for task, price in self.raised[worker]:
            prices[task] = price
        return prices


def in_time(line: Line, capacity: int) -> list[dict[int, int]]:
    """Return each worker's times for the tasks that they can do within a capacity."""
    return [{task: time for task, time in own.items() if time <= capacity} for own in line.workers]


def with_neighbours(line: Line, capacity: int, share: float) -> list[dict[int, float]]:
    """Return those times in capacities, plus a `share` of what is lost on each task's neighbours.

    A station seldom holds a task without one of its predecessors and one of its successors.
    """
    found = []
    for own in in_time(line, capacity):
        lost = [
            min(_MOST_LOST, (own.get(task, capacity + least) - least) / capacity)
            for task, least in enumerate(line.times)
        ]
        before, after = (
            [min(map(lost.__getitem__, tasks), default=0) for tasks in neighbours]
            for neighbours in (line.predecessors, line.successors)
        )
        found.append(
            {t: time / capacity + share * (before[t] + after[t]) for t, time in own.items()}
        )
    return found


class Skills:
    """For each of some tasks, by position, those who can do it, fastest first."""

    def __init__(self, workers: Sequence[Mapping[int, float]], tasks: Iterable[int]) -> None:
        self._crew = range(len(workers))
        self._ranked = [
            sorted((own[task], 1 << n, n) for n, own in enumerate(workers) if task in own)
            for task in tasks
        ]

    def prices(self, tasks: Iterable[int], busy: int, mix: Sequence[float]) -> Prices | None:
        """Price tasks by a `mix` of their three least times, or return None if one has nobody.

        Any mix but `EXACT` needs times in capacities.
        """
        found = Prices([0] * len(self._ranked), [[] for _ in self._crew], [[] for _ in self._crew])
        prices, raised, nobody = found
        (a, b, c), ranked = mix, self._ranked
        for task in tasks:
            top = []
            for entry in ranked[task]:
                if not entry[1] & busy:
                    top.append(entry)
                    if len(top) == 4:
                        break
            if len(top) < 4:
                if not top:
                    return None
                if len(top) == 1:
                    nobody[top[0][2]].append(task)
                slowest = top[-1][0]
                missing = slowest + _MOST_LOST * max(0, 1 - slowest) if b else slowest
                top += [(missing, 0, -1)] * (4 - len(top))
            (first, _, best), (second, _, next_best), (third, _, last), (fourth, _, _) = top
            prices[task] = a * first + b * second + c * third
            raised[best].append((task, a * second + b * third + c * fourth))
            if b and next_best >= 0:
                raised[next_best].append((task, a * first + b * third + c * fourth))
                if last >= 0:
                    raised[last].append((task, a * first + b * second + c * fourth))
        return found
