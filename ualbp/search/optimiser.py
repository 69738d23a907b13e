"""The whole search: closing the gap, with polishing and the hunt for conflicts beside it.

The parts take turns by steps, never by the time, so the same input and seed always follow the
same course, and a time limit only cuts it short.
"""

from random import Random

from ualbp.assigner.clock import Clock, TimeUp
from ualbp.search.bounds import station_bound
from ualbp.search.conflicts import Conflicts
from ualbp.search.gap import Gap
from ualbp.search.incumbent import Incumbent
from ualbp.search.polish.polisher import Polisher
from ualbp.search.sweeps.masks import MOST_TASKS
from ualbp.search.sweeps.trials import Trials, Verdict

# While the gap is open, polishing gets one step for this many of the main search.
_SEARCH_TO_POLISH = 3
_STEPS_TO_SHED_A_STATION = 50_000


class Optimiser:
    """Improves an incumbent until it is proven and polished, or the clock raises TimeUp."""

    def __init__(
        self, best: Incumbent, polish: type[Polisher] | None, seed: int, clock: Clock
    ) -> None:
        self._best, self._polish, self._seed, self._clock = best, polish, seed, clock
        self._trials = Trials(best.line, clock, Random(seed))
        self._gap = Gap(best.lower, self._attempt, clock)
        self._polisher: Polisher | None = None
        self._polished_for = (0, 0)
        self._polishing_steps = 0
        capacity = best.capacity or max(1, sum(best.line.times))
        self.conflicts = Conflicts(best.line, capacity, best.most_stations, clock)

    def run(self) -> None:
        """Search. If it returns with no plan, there is none, and `conflicts` says why."""
        best = self._best
        self._find_a_plan()
        if not best.stations:
            self.conflicts.shrink()
            return
        while self._is_open():
            self._take_polishing_turns()
            if self._is_open():
                self._narrow()
        if best.capacity is None and best.homes is None and len(best.line) <= MOST_TASKS:
            self._shed_stations()
        self._take_polishing_turns()

    def _is_open(self) -> bool:
        return self._best.lower < self._best.value and len(self._best.line) <= MOST_TASKS

    def _attempt(self, value: int, round_: int) -> Verdict:
        if self._best.capacity is None:
            # Only a line whose times are all zero is asked about a capacity of zero.
            return self._trials.attempt(max(1, value), self._best.most_stations, round_)
        return self._trials.attempt(self._best.capacity, value, round_)

    def _narrow(self) -> None:
        self._best.offer(self._gap.narrow(self._best.value))
        self._best.prove(self._gap.lower)
        self._clock.tick(len(self._best.line))

    def _find_a_plan(self) -> None:
        best, clock = self._best, self._clock
        screening, screening_steps = self.conflicts.screen(), 0
        while not best.stations and best.lower < best.value:
            if not self._is_open():
                raise TimeUp
            self._narrow()
            while not best.stations and self._is_open() and 3 * screening_steps < clock.steps:
                before = clock.steps
                if next(screening, False):
                    best.prove(best.value)
                if clock.steps == before:
                    break
                screening_steps += clock.steps - before

    def _shed_stations(self) -> None:
        """When one long task sets the cycle time, fewer stations than allowed may reach it."""
        best, capacity = self._best, max(1, self._best.value)
        stop = self._clock.steps + _STEPS_TO_SHED_A_STATION
        gap = Gap(
            station_bound(best.line, capacity),
            lambda stations, round_: self._trials.attempt(capacity, stations, round_),
            self._clock,
        )
        upper = len(best.stations)
        while gap.lower < upper and self._clock.steps < stop:
            stations = gap.narrow(upper)
            best.offer(stations)
            upper = len(stations) if stations else upper

    def _take_polishing_turns(self) -> None:
        """Polish to the end if the gap is closed, and else for a share of the steps so far."""
        best, clock = self._best, self._clock
        while self._polish is not None:
            before = clock.steps
            shape = best.value, len(best.stations) if best.homes is None else 0
            if self._polisher is None or shape != self._polished_for:
                # Its own trials and random source leave the main search's course as it would be.
                trials = self._trials.twin(Random(self._seed))
                self._polisher = self._polish(best, trials, Random(self._seed), clock)
                self._polished_for = shape
            elif self._polisher.finished or (
                self._is_open() and (_SEARCH_TO_POLISH + 1) * self._polishing_steps > before
            ):
                return
            self._polisher.turn()
            self._polishing_steps += clock.steps - before
