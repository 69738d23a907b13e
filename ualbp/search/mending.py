"""Local searches that start from the best plan, for the lines on which sweeps do worst."""

from random import Random

from ualbp.assigner.clock import Clock
from ualbp.search.annealing import Annealing
from ualbp.search.ejection import Ejection
from ualbp.search.incumbent import Incumbent

_SHARE = 0.5
# Nearer to the bound than this there is little waste to gather, and annealing gets less time.
_NEAR = 0.04
# Steps for each task. Each walk that fails is followed by a longer one.
_FIRST_COOLING = 800
# Sweeps settle most plain lines in fewer steps than this, and have those to themselves.
_HEAD_START = 800_000
_EJECTION_STEPS_A_TASK = 200
_MOST_TASKS_A_STATION = 3


class Mender:
    """Takes a share of the search's steps, where it has a method for the line."""

    def __init__(self, best: Incumbent, random: Random, clock: Clock) -> None:
        self._best, self._random, self._clock = best, random, clock
        self._steps, self._cooling = 0, _FIRST_COOLING
        self._ejection: Ejection | None = None
        self._ejecting_from = 0

    def is_due(self) -> bool:
        """Whether it is owed a turn."""
        best, line, steps = self._best, self._best.line, self._clock.steps
        if line.allowed or line.workers or line.hands:
            return False
        if line.is_plain:
            suits = len(line) <= _MOST_TASKS_A_STATION * len(best.stations) and not line.restricted
            return suits and self._steps < _SHARE * (steps - _HEAD_START)
        is_far = best.value - best.lower > max(1, _NEAR * best.value)
        return self._steps + self._cooling * len(line) < _SHARE * (1 if is_far else 0.1) * steps

    def turn(self) -> None:
        """Work for a while, and offer what is found."""
        best, before = self._best, self._clock.steps
        step = 1 if best.capacity else max(1, (best.value - best.lower) // 8)
        (self._eject if best.line.is_plain else self._anneal)(*best.question(best.value - step))
        self._clock.tick(10 * len(best.line))
        self._steps += self._clock.steps - before

    def _eject(self, capacity: int, stations: int) -> None:
        best = self._best
        if self._ejection is None or self._ejecting_from != best.value:
            self._ejection = Ejection(best.line, best.stations, capacity, self._random)
            self._ejecting_from = best.value
        steps = _EJECTION_STEPS_A_TASK * len(best.line)
        best.offer(self._ejection.within(stations, steps, self._clock))

    def _anneal(self, capacity: int, crew: int) -> None:
        best, value = self._best, self._best.value
        annealing = Annealing(best.line, best.stations, best.staffed(best.stations)[0], capacity)
        for plan in annealing.cool(self._cooling * len(best.line), crew, self._random, self._clock):
            best.offer(plan)
            if best.value <= best.lower:
                break
        if best.value == value:
            self._cooling += self._cooling // 2
