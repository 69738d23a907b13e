"""Bringing workers' loads under a capacity, from a plan that nearly fits."""

import math
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Line, Stations
from ualbp.network.line import stations_by_task
from ualbp.network.matching import cheapest
from ualbp.network.sides import back_tasks
from ualbp.search.slots import Slots

_STEPS_A_TRY, _TRIES_BETWEEN_MATCHINGS = 3, 4000
# In capacities, like the energy: the time that is over, and this share of all the time.
_HOTTEST, _COLDEST, _THRIFT = 0.04, 0.012, 0.15


class Levelling(Slots):
    """Simulated annealing on tasks, with the workers matched to the stations anew now and then.

    Only time may limit a station.
    """

    def __init__(self, line: Line, plan: Stations, capacity: int) -> None:
        super().__init__(line, plan, back_tasks(line, stations_by_task(plan)))
        self._capacity, too_long = capacity, 2 * capacity
        self._own = [
            [min(too_long, own.get(task, too_long)) for task in range(len(line))]
            for own in line.workers
        ]

    def _matched(self) -> tuple[list[list[int]], list[int]]:
        """Return the times of each station's worker, and its load."""
        loads = [[sum(map(own.__getitem__, t)) for own in self._own] for t in self.stations]
        over = int(1 / _THRIFT)
        workers = cheapest([[x + over * max(0, x - self._capacity) for x in row] for row in loads])
        return [self._own[w] for w in workers], list(map(list.__getitem__, loads, workers))

    def cool(self, steps: float, random: Random, clock: Clock) -> Stations | None:
        """Walk for about so many steps, and return the first plan that fits."""
        slots, station_at, stations = self._slots, self._station_at, self.stations
        rounds, draw = int(steps / _STEPS_A_TRY / _TRIES_BETWEEN_MATCHINGS), random.random
        most = self._capacity
        for done in range(rounds):
            clock.tick(_STEPS_A_TRY * _TRIES_BETWEEN_MATCHINGS + len(slots) * len(self._own) // 2)
            heat = _HOTTEST * (_COLDEST / _HOTTEST) ** (done / rounds)
            times, loads = self._matched()
            for _ in range(_TRIES_BETWEEN_MATCHINGS):
                task = int(draw() * len(slots))
                first, last = self._reach(task)
                slot = first + int(draw() * (last - first + 1))
                source, target = station_at[slots[task]], station_at[slot]
                if source == target:
                    slots[task] = slot
                    continue
                gave, took, partner = loads[source], loads[target], None
                giver, taker = gave - times[source][task], took + times[target][task]
                if stations[target] and draw() < 0.5:
                    partner = stations[target][int(draw() * len(stations[target]))]
                    giver, taker = giver + times[source][partner], taker - times[target][partner]
                over = (giver if giver > most else most) - (gave if gave > most else most)
                over += (taker if taker > most else most) - (took if took > most else most)
                rise = over / most + _THRIFT * ((giver + taker - gave - took) / most)
                if (rise <= 0 or draw() < math.exp(-rise / heat)) and self._move(
                    task, slot, partner
                ):
                    loads[source], loads[target] = giver, taker
                    if max(loads) <= most:
                        return stations
        return None
