"""Trying a U as a straight line, which crosses nothing and shows what the U gains."""

from collections.abc import Callable
from random import Random

import attrs

from ualbp.assigner.clock import Clock
from ualbp.search.gap import Gap
from ualbp.search.incumbent import Incumbent
from ualbp.search.kinds import trials_of
from ualbp.search.order import Order
from ualbp.search.polish.polisher import Method, Polisher
from ualbp.search.sweeps.trials import Trials, Verdict

# Where the straight line cannot give the best plan, it is only for the report.
_PATIENCE_FOR_THE_REPORT = 1000


class StraightRival(Polisher):
    """Asks whether a straight line ties. If so it evens that out, and if not it finds its best."""

    def __init__(
        self,
        best: Incumbent,
        random: Random,
        clock: Clock,
        smoother: Callable[[Incumbent, Trials], Polisher],
    ) -> None:
        line = attrs.evolve(best.line, straight=True, walk=0)
        super().__init__(best, trials_of(line, clock, random), random, clock)
        most = None if best.capacity else best.most_stations
        self.rival = Incumbent(line, best.cycle, most, Order.of(line), best.lower, self._pass_on)
        self._make_smoother = smoother
        self._smoother: Polisher | None = None
        self._round = 0
        self._gap: Gap | None = None
        if best.order.prefer == "even" or best.order.habits is not None:
            self.patience = _PATIENCE_FOR_THE_REPORT

    def _pass_on(self) -> None:
        self.best.offer(self.rival.stations or None)

    def _crosses(self) -> bool:
        on_back, _ = self.best.staffed(self.best.stations)
        return any(len({task in on_back for task in tasks}) > 1 for tasks in self.best.stations)

    def _ties(self) -> bool:
        return bool(self.rival.stations) and self.rival.value <= self.best.value

    def progress(self) -> object:
        return self.rival.gains, self.rival.lower

    def is_perfect(self) -> bool:
        if not self._ties():
            return self.rival.lower >= self.rival.value or not self._crosses()
        order = self.best.order
        return order.prefer is not None or order.habits is not None or not self._crosses()

    def methods(self) -> list[Method]:
        return [self._smooth if self._ties() else self._search]

    def _attempt(self, value: int, round_: int) -> Verdict:
        return self.trials.attempt(*self.rival.question(value), round_)

    def _search(self, steps: int) -> None:
        rival, value = self.rival, self.best.value
        if self._gap is not None:
            rival.offer(self._gap.narrow(min(rival.value, self._gap.lower + max(2, value // 8))))
            rival.prove(self._gap.lower)
            return
        verdict = self._attempt(value, self._round)
        self._round += 1
        rival.offer(verdict.plan)
        if verdict.impossible:
            rival.prove(value + 1)
            self._gap = Gap(value + 1, self._attempt, self.clock)
            self.patience = _PATIENCE_FOR_THE_REPORT

    def _smooth(self, steps: int) -> None:
        self._smoother = self._smoother or self._make_smoother(self.rival, self.trials)
        self.finished = not self._smoother.has_work()
        if not self.finished:
            self._smoother.turn()
