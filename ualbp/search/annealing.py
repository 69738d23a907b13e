"""Saving operators by moving tasks at random, where the terms leave every station much waste.

A sweep must guess what the remaining tasks will cost. This sees the whole plan at once.
"""

import math
from collections.abc import Callable, Container, Iterator
from functools import lru_cache
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Line, Stations
from ualbp.network.fit import BARRED
from ualbp.search.slots import Slots

_STEPS_A_TRY, _TRIES_BETWEEN_TICKS = 2, 500
# A station's energy is its operators, plus x * (_RIDGE - _REBATE * x) for the x of one that idles.
_RIDGE, _REBATE = 0.18, 0.55
_HOTTEST, _COLDEST = 0.1, 0.014


class Annealing(Slots):
    """A walk that favours few operators, and stations that are either full or far from it.

    So idle time gathers in a few stations, until one of them sheds an operator. An empty station
    lies between any two, which is why no task may have allowed stations. A station may start with
    more work than its most operators can do.
    """

    def __init__(self, line: Line, plan: Stations, on_back: Container[int], capacity: int) -> None:
        super().__init__(line, [*(each for tasks in plan for each in ([], tasks)), []], on_back)
        self._capacity, self._amounts = capacity, line.fit.amounts
        self._tallies = tallies = [0] * (2 * len(self.stations))
        for task, slot in enumerate(self._slots):
            tallies[slot] += self._amounts[task]
        self._cost = lru_cache(50_000)(self._measure)
        self._costs = [self._cost(tallies[k], tallies[~k]) for k in range(len(self.stations))]
        self._crew = sum(operators for _, operators in self._costs)

    def _measure(self, front: int, back: int) -> tuple[float, int]:
        """Return a station's energy and its operators, who are too many if it does not fit."""
        line, need = self._line, self._line.fit.need(front, back)
        if need == BARRED or not (front or back):
            return (math.inf if need else 0.0), 0
        operators = max(1, -(-need // self._capacity))
        if operators > line.most_operators:
            return 2 * operators + need / self._capacity, line.most_operators * len(line) + 1
        idle = operators - need / self._capacity
        return operators + idle * (_RIDGE - _REBATE * idle), operators

    def cool(self, steps: int, most: int, random: Random, clock: Clock) -> Iterator[Stations]:
        """Walk for so many steps. Yield plans of at `most` operators, each with fewer."""
        rounds = steps // (_STEPS_A_TRY * _TRIES_BETWEEN_TICKS)
        hottest, draw = _HOTTEST * random.uniform(0.5, 1), random.random
        for done in range(rounds):
            clock.tick(_STEPS_A_TRY * _TRIES_BETWEEN_TICKS)
            heat = hottest * (_COLDEST / hottest) ** (done / rounds)
            for _ in range(_TRIES_BETWEEN_TICKS):
                if self._try(heat, draw) and self._crew <= most:
                    yield [list(tasks) for tasks in self.stations if tasks]
                    most = self._crew - 1

    def _try(self, heat: float, draw: Callable[[], float]) -> bool:
        """Pick a move or a swap at random, and return whether it was made."""
        slots, tallies, costs, amounts = self._slots, self._tallies, self._costs, self._amounts
        task = int(draw() * len(slots))
        first, last = self._reach(task)
        origin, slot = slots[task], first + int(draw() * (last - first + 1))
        source, target = self._station_at[origin], self._station_at[slot]
        shift, partner, mates = amounts[task], None, self.stations[target]
        if mates and source != target and draw() < 0.5:
            partner = mates[int(draw() * len(mates))]
            slot, shift = slots[partner], shift - amounts[partner]
        if slot == origin or not first <= slot <= last:
            return False
        tallies[origin] -= shift
        tallies[slot] += shift
        taker = self._cost(tallies[target], tallies[~target])
        rise = taker[0] - costs[target][0]
        if rise < 2:
            giver = self._cost(tallies[source], tallies[~source])
            rise += giver[0] - costs[source][0] if source != target else 0
            if (rise <= 0 or draw() < math.exp(-rise / heat)) and self._move(task, slot, partner):
                for station, cost in (source, giver), (target, taker):
                    self._crew += cost[1] - costs[station][1]
                    costs[station] = cost
                return True
        tallies[origin] += shift
        tallies[slot] -= shift
        return False
