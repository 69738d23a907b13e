"""Among the plans of a two-sided line that tie: the fewest operators, then the usual order."""

import math
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.search.bounds import operator_bound
from ualbp.search.gap import Gap
from ualbp.search.incumbent import Incumbent
from ualbp.search.polish.polisher import Aim, Method, Polisher
from ualbp.search.sweeps.masks import MOST_TASKS
from ualbp.search.two_sided.trials import TwoSidedTrials
from ualbp.search.two_sided.walk import Walk


def two_sided_polishers(
    best: Incumbent, polish: bool, random: Random, clock: Clock
) -> list[Polisher]:
    """Return the polishers for the best plan's stations and operators."""
    aims: list[Aim] = [] if best.order.habits is None else ["moves"]
    aims += ["even"] * (polish and best.order.prefer != "simple")
    aims += ["tidy"] * (polish and best.order.prefer != "even")
    found: list[Polisher] = [Reshuffler(best, random, clock, aim) for aim in aims]
    wants_few = best.order.weights.sharing and len(best.line) <= MOST_TASKS
    return [FewerOperators(best, random, clock), *found] if wants_few else found


class FewerOperators(Polisher):
    """Asks for one operator fewer. Where the cycle time is given, it goes on until it is proven."""

    trials: TwoSidedTrials

    def __init__(self, best: Incumbent, random: Random, clock: Clock) -> None:
        super().__init__(best, TwoSidedTrials(best.line, clock, random), random, clock)
        self._capacity, self._round = best.capacity or max(1, best.value), 0
        self._least = max(best.crew_bound, operator_bound(best.line, self._capacity))
        self.patience = math.inf if best.capacity else 5000

    def is_perfect(self) -> bool:
        return self.best.rivals[0].staffing.crew <= self._least

    def methods(self) -> list[Method]:
        return [self._ask]

    def _ask(self, steps: int) -> None:
        best, crew = self.best, self.best.rivals[0].staffing.crew
        if self.trials.crew != crew - 1:
            self.trials = TwoSidedTrials(self.line, self.clock, self.random)
            self.trials.crew = crew - 1
        verdict = self.trials.attempt(self._capacity, len(best.stations), self._round)
        self._round += not verdict.is_settled
        best.offer(verdict.plan)
        if verdict.impossible:
            self._least = crew
            best.prove(crew=crew if best.capacity else 0, reason=verdict.reason)


class Reshuffler(Polisher):
    """Anneals the best plan. `aim` is the part of the order that it lowers, as for the Tidier."""

    trials: TwoSidedTrials

    def __init__(self, best: Incumbent, random: Random, clock: Clock, aim: Aim) -> None:
        super().__init__(best, TwoSidedTrials(best.line, clock, random), random, clock)
        self._aim, staffing, stations = aim, best.rivals[0].staffing, len(best.stations)
        self.patience = 3000 if aim == "tidy" else 10_000
        self.trials.crew, self._shortest = staffing.crew, staffing.cycle
        mean = -(-sum(best.line.times) // staffing.crew)
        self._gap = Gap(mean, lambda c, round_: self.trials.attempt(c, stations, round_), clock)

    def progress(self) -> object:
        rated = self.best.rivals[-1 if self._aim == "even" else 0]
        return rated.roughness if self._aim == "even" else rated.penalty

    def is_perfect(self) -> bool:
        order, (penalty, roughness, *_) = self.best.order, self.best.rivals[0]
        penalty %= order.weights.sharing or penalty + 1
        if self._aim == "moves":
            return not order.upheaval(penalty)
        return not (roughness if self._aim == "even" else penalty % order.weights.person)

    def methods(self) -> list[Method]:
        may_squeeze = self._aim == "even" and self.best.order.habits is None
        may_squeeze &= self._gap.lower < self._shortest and len(self.line) <= MOST_TASKS
        return [self._walk, *[self._squeeze] * may_squeeze]

    def _walk(self, steps: int) -> None:
        Walk(self.best, self._aim, self.random).run(10 * steps, self.clock)

    def _squeeze(self, steps: int) -> None:
        """Ask for the same line at a shorter cycle, which evens loads that no single move can."""
        if plan := self._gap.narrow(self._shortest):
            self._shortest = self.best.staffed(plan)[1].cycle
            self.best.offer(plan)
