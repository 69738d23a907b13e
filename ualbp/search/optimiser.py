"""The whole search: closing the gap, with polishing and the hunt for conflicts beside it.

The parts take turns by steps, never by the time, so the same input and seed always follow the
same course, and a time limit only cuts it short.
"""

from functools import partial
from random import Random

from ualbp.assigner.clock import Clock, TimeUp
from ualbp.network.staffing import fitting_sides, staffed
from ualbp.search.bounds import station_bound
from ualbp.search.conflicts import Conflicts
from ualbp.search.gap import Gap
from ualbp.search.incumbent import Incumbent
from ualbp.search.kinds import trials_of
from ualbp.search.mending import Mender
from ualbp.search.polish.polisher import Polisher
from ualbp.search.polish.smoother import Smoother
from ualbp.search.polish.straight_rival import StraightRival
from ualbp.search.polish.tidier import Tidier
from ualbp.search.sweeps.masks import MOST_TASKS
from ualbp.search.sweeps.trials import Trials, Verdict
from ualbp.search.two_sided.polish import two_sided_polishers

# While the gap is open, polishing gets one step for this many of the main search.
_SEARCH_TO_POLISH = 3
_STEPS_TO_SHED_A_STATION = 50_000


class Optimiser:
    """Improves an incumbent until it is proven and polished, or the clock raises TimeUp."""

    def __init__(self, best: Incumbent, polish: bool, seed: int, clock: Clock) -> None:
        self._best, self._polish, self._seed, self._clock = best, polish, seed, clock
        self._trials = trials_of(best.line, clock, Random(seed))
        self._gap = Gap(best.lower, self._attempt, clock, self._trials.pace)
        self._polishers: list[Polisher] = []
        self.straight: Incumbent | None = None
        self._polished_for = (0, 0)
        self._polishing_steps = 0
        self._mender = Mender(best, Random(seed), clock)
        capacity = best.capacity or max(1, best.line.most_need)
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
                (self._mender.turn if self._mender.is_due() else self._narrow)()
        if best.capacity is None and best.order.habits is None and len(best.line) <= MOST_TASKS:
            self._shed_stations()
        self._take_polishing_turns()

    def _is_open(self) -> bool:
        return self._best.lower < self._best.value and len(self._best.line) <= MOST_TASKS

    def _attempt(self, value: int, round_: int) -> Verdict:
        return self._trials.attempt(*self._best.question(value), round_)

    def _narrow(self) -> None:
        self._best.offer(self._gap.narrow(self._best.value))
        self._best.prove(self._gap.lower, reason=self._gap.reason)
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
        upper = best.rivals[0].staffing.size
        while gap.lower < upper and self._clock.steps < stop:
            stations = gap.narrow(upper)
            best.offer(stations)
            if stations:
                on_back = fitting_sides(best.line, stations, {}, capacity)
                upper = min(upper - 1, staffed(best.line, stations, on_back, capacity).size)

    def _new_polishers(self) -> list[Polisher]:
        best, seed, clock = self._best, self._seed, self._clock

        # Their own trials and random sources leave the main search's course as it would be.
        def smoother(plans: Incumbent, trials: Trials) -> Polisher:
            tools = trials.twin(Random(seed)), Random(seed), clock
            return Smoother(plans, *tools) if plans.line.is_plain else Tidier(plans, *tools, "even")

        if best.line.hands:
            return two_sided_polishers(best, self._polish, Random(seed), clock)
        tidier = partial(Tidier, best, self._trials, Random(seed), clock)
        has_start = best.order.habits is not None
        is_shared = best.line.most_operators > 1
        polishers: list[Polisher] = [tidier("moves")] if has_start or is_shared else []
        if not self._polish:
            # Moves alone may leave changes of side that are not needed.
            return polishers + ([tidier("even")] if has_start else [])
        if best.order.prefer != "simple":
            polishers.append(tidier("even") if has_start else smoother(best, self._trials))
        if not best.line.straight and len(best.line) <= MOST_TASKS:
            rival = StraightRival(best, Random(seed), clock, smoother)
            polishers.append(rival)
            self.straight = rival.rival
        return polishers + ([] if best.order.prefer == "even" else [tidier("tidy")])

    def _take_polishing_turns(self) -> None:
        """Polish to the end if the gap is closed, and else for a share of the steps so far."""
        best, clock = self._best, self._clock
        while True:
            before = clock.steps
            shape = best.value, best.rivals[-1].staffing.crew if best.order.habits is None else 0
            if shape != self._polished_for:
                self._polishers, self._polished_for = self._new_polishers(), shape
            if self._is_open() and (_SEARCH_TO_POLISH + 1) * self._polishing_steps > before:
                return
            by_steps = sorted(self._polishers, key=lambda each: each.steps)
            polisher = next((each for each in by_steps if each.has_work()), None)
            if polisher is None:
                return
            polisher.turn()
            self._polishing_steps += clock.steps - before
