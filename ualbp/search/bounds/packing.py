"""The weightings that one capacity has so far, and the work towards better ones."""

from collections.abc import Iterator
from itertools import chain

from ualbp.assigner.clock import Clock
from ualbp.network import Line
from ualbp.search.bounds.fitted_relaxation import fitted_relaxation
from ualbp.search.bounds.relaxation import relaxation
from ualbp.search.bounds.simplex import MOST_ROWS
from ualbp.search.bounds.weightings import Weighting, quick_weightings
from ualbp.search.bounds.worth import Worth

# With more tasks a station than this, the relaxation is slow and adds nothing to plain time.
_MOST_TASKS_A_STATION = 5
_MOST_WEIGHTINGS = 30


class Packing:
    """The relaxation earns its time, the `credit`, as sweeps fail."""

    def __init__(self, line: Line, capacity: int, clock: Clock) -> None:
        self.weightings = quick_weightings(line, capacity, 4)
        clock.tick(200 + 10 * len(set(line.times)))
        self.credit = 0.0
        self._line, self._capacity, self._clock = line, capacity, clock
        # The tasks that a recent sweep had left, and the stations that it had for them.
        self.doubts: list[tuple[list[int], int]] = []
        is_timed = not line.terms and line.most_operators == 1
        self.worth = None if is_timed or line.restricted else Worth(line, capacity)
        self._relaxation: Iterator[Weighting | None] = iter(())
        if line.workers or self.weightings[0].stations * _MOST_TASKS_A_STATION < len(line):
            return
        if is_timed:
            self._relaxation = chain(relaxation(line.times, capacity, clock), self._cuts())
        elif len(line) <= MOST_ROWS:
            self._relaxation = fitted_relaxation(line, capacity, clock, self.worth)

    def _cuts(self) -> Iterator[Weighting | None]:
        """Yield weightings that would have told a sweep early that a partial plan was hopeless."""
        while len(self.weightings) < _MOST_WEIGHTINGS:
            if not self.doubts:
                self.credit = 0
                yield None
                continue
            tasks, stations = self.doubts.pop()
            if not any(each.outweighs(tasks, stations) for each in self.weightings):
                for found in relaxation(self._line.times, self._capacity, self._clock, tasks):
                    yield found if found and found.outweighs(tasks, stations) else None

    def refine(self) -> None:
        """Spend the credit."""
        before = self._clock.steps
        for weighting in self._relaxation if self.credit > 0 else ():
            if weighting is not None:
                self.weightings.append(weighting)
            self.credit -= self._clock.steps - before + 1
            before = self._clock.steps
            if self.credit <= 0:
                return
