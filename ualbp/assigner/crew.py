"""Choosing a station's worker, before the rule is asked what they do."""

from collections.abc import Collection, Iterator, Sequence
from heapq import heapify, heappop, heappush

from ualbp.assigner.candidates import offers_behind
from ualbp.network import Line
from ualbp.network.skills import LIKELY, Skills, with_neighbours


class Crew:
    """The workers of one pass."""

    def __init__(self, line: Line, capacity: int) -> None:
        self._line, self._capacity = line, capacity
        self._skills = Skills(with_neighbours(line, capacity, 0.25), range(len(line)))
        self._prices: list[float] = []
        self._worker = self.busy = 0
        self._share = 0.0

    def best_first(
        self, unplaced: Collection[int], waiting: Sequence[int]
    ) -> Iterator[tuple[int, list[int]]]:
        """Yield the free workers, each with the tasks that no other of them can do.

        The best leaves the least work to the others, after a greedy trial of the station. `waiting`
        counts the tasks that block each offer.
        """
        line, prices = self._line, self._skills.prices(unplaced, self.busy, LIKELY)
        if prices is None:
            return
        free = len(line.workers) - self.busy.bit_count()
        self._share = 1 if free == 1 else sum(prices.of) / free
        sides = (0,) if line.straight else (0, 1)
        ready = [task for task in unplaced if not all(waiting[2 * task + side] for side in sides)]
        gains = {}
        for worker, raised in enumerate(prices.raised):
            if not self.busy >> worker & 1:
                own = prices.without(worker)
                load = self._trial(worker, own, ready, unplaced, waiting)
                dearer = sum(price - prices.of[task] for task, price in raised)
                gains[worker] = bool(load), sum(own[task] for task in load) - dearer
        for worker in sorted(gains, key=gains.__getitem__, reverse=True):
            self._worker, self._prices = worker, prices.without(worker)
            yield worker, prices.nobody[worker]

    def need_more_than(self, capacity: int) -> bool:
        """Whether the free workers are likely to leave work undone in stations this light."""
        return self._share > capacity / self._capacity

    def suited(self, offers: Iterator[int]) -> Iterator[int]:
        """Yield the offers that suit the worker last yielded, or all of them if none does.

        A task suits one who takes no longer for it than the others who are free are likely to.
        """
        times, others, is_any = self._line.workers[self._worker], [], False
        for offer in offers:
            if times[offer >> 1] / self._capacity <= self._prices[offer >> 1]:
                is_any = True
                yield offer
            else:
                others.append(offer)
        if not is_any:
            yield from others

    def _trial(
        self,
        worker: int,
        prices: list[float],
        ready: list[int],
        unplaced: Collection[int],
        waiting: Sequence[int],
    ) -> list[int]:
        line, times, room = self._line, self._line.workers[worker], self._capacity

        def entry(task: int) -> tuple[float, int]:
            return min(times[task], self._capacity) / self._capacity / (prices[task] or 1), task

        queue = [entry(task) for task in ready if task in times]
        heapify(queue)
        load, seen, blockers = [], set(ready), dict[int, int]()
        while queue:
            task = heappop(queue)[1]
            if times[task] <= room:
                room -= times[task]
                load.append(task)
                for offer in offers_behind(line, task):
                    blockers[offer], other = blockers.get(offer, waiting[offer]) - 1, offer >> 1
                    if not blockers[offer] and other in unplaced and other in times:
                        if other not in seen:
                            heappush(queue, entry(other))
                        seen.add(other)
        return load
