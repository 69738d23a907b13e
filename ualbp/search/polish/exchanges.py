"""Moving and swapping single tasks between any two stations."""

import math
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Line, Stations
from ualbp.network.sides import back_tasks, on_the_back
from ualbp.search.order import Order

_STEPS_A_TRY = 3


class Exchanges:
    """A random walk over feasible plans that never takes a step for the worse.

    Worse means a greater penalty under `order`, or the same and less even loads. A lower penalty
    may cost evenness, up to a roughness of `roughest`, and so may the first steps of a walk.
    Each task has a slot on the product's path, and may go to any slot between its neighbours'.
    """

    def __init__(
        self,
        line: Line,
        stations: Stations,
        capacity: int,
        order: Order | None = None,
        roughest: float = math.inf,
    ) -> None:
        self._line, self._capacity, self._order, self._roughest = line, capacity, order, roughest
        self.stations = [list(tasks) for tasks in stations]
        self._loads = [line.load(tasks) for tasks in stations]
        numbers = list(range(len(stations)))
        self._station_at = numbers if line.straight else numbers + numbers[::-1]
        station_of = {task: k for k, tasks in enumerate(stations) for task in tasks}
        self._slots = [station_of[task] for task in range(len(line))]
        backs = (
            on_the_back(line, stations, order.habits or {})
            if order
            else back_tasks(line, station_of)
        )
        for task in backs:
            self._slots[task] = len(self._station_at) - 1 - station_of[task]
        self._penalties = [self._penalty(k, tasks) for k, tasks in enumerate(stations)]
        self._squares = sum(load * load for load in self._loads)
        self._total, self._is_roaming = sum(self._loads), False

    def walk(self, steps: int, random: Random, clock: Clock) -> None:
        """Try random exchanges for about `steps`."""
        draw, slots, station_at = random.random, self._slots, self._station_at
        steps_a_try = _STEPS_A_TRY * (3 if self._order else 1)
        tries = steps // steps_a_try
        for count in range(tries):
            if not count % 100:
                clock.tick(100 * steps_a_try)
                self._is_roaming = self._order is not None and 3 * count < 2 * tries
            task = int(draw() * len(slots))
            first, last = self._reach(task)
            slot = first + int(draw() * (last - first + 1))
            source, target = station_at[slots[task]], station_at[slot]
            if source == target:
                origin, slots[task] = slots[task], slot
                if origin != slot and not self._accepts({source: self.stations[source]}):
                    slots[task] = origin
            elif not self._exchange(task, slot, None):
                mates = self.stations[target]
                start = int(draw() * len(mates))
                for partner in (mates[start:] + mates[:start])[:4]:
                    if self._exchange(task, slot, partner):
                        break

    def _reach(self, task: int) -> tuple[int, int]:
        slots, first, last = self._slots, 0, len(self._station_at) - 1
        for before in self._line.predecessors[task]:
            if slots[before] > first:
                first = slots[before]
        for after in self._line.successors[task]:
            if slots[after] < last:
                last = slots[after]
        return first, last

    def _exchange(self, task: int, slot: int, partner: int | None) -> bool:
        """Move a task to a slot, and a partner the other way, if that is feasible and no worse."""
        line, slots, loads = self._line, self._slots, self._loads
        origin = slots[task]
        source, target = self._station_at[origin], self._station_at[slot]
        shift = line.times[task] - (0 if partner is None else line.times[partner])
        if loads[target] + shift > self._capacity or loads[source] - shift > self._capacity:
            return False
        harm = 2 * shift * (shift + loads[target] - loads[source])
        if (harm > 0 and self._order is None) or not self._may_go(task, target, partner):
            return False
        slots[task] = slot
        givers = [other for other in self.stations[source] if other != task]
        takers = [other for other in self.stations[target] if other != partner] + [task]
        former = {task: origin}
        if partner is not None:
            first, last = self._reach(partner)
            across = origin if line.straight else len(self._station_at) - 1 - origin
            usable = [each for each in (origin, across) if first <= each <= last]
            if not usable or not self._may_go(partner, source, task):
                slots[task] = origin
                return False
            former[partner], slots[partner] = slots[partner], usable[0]
            givers.append(partner)
        loads[source], loads[target] = loads[source] - shift, loads[target] + shift
        if self._accepts({source: givers, target: takers}, harm):
            return True
        loads[source], loads[target] = loads[source] + shift, loads[target] - shift
        for moved, old in former.items():
            slots[moved] = old
        return False

    def _penalty(self, station: int, tasks: list[int]) -> int:
        if self._order is None:
            return 0
        on_back = {task for task in tasks if self._slots[task] >= len(self.stations)}
        return self._order.station_penalty(station, tasks, on_back)

    def _accepts(self, changed: dict[int, list[int]], harm: int = 0) -> bool:
        """Take these stations, which add `harm` to the squared loads, if they are no worse."""
        if self._order is not None:
            penalties = {k: self._penalty(k, tasks) for k, tasks in changed.items()}
            rise = sum(penalty - self._penalties[k] for k, penalty in penalties.items())
            if rise > 0 or (not rise and harm > 0 and not self._is_roaming):
                return False
            if self._roughest < math.inf:
                largest = max(self._loads)
                rest = largest * (len(self._loads) * largest - 2 * self._total)
                if self._squares + harm + rest > self._roughest:
                    return False
            for k, penalty in penalties.items():
                self._penalties[k] = penalty
        self._squares += harm
        for k, tasks in changed.items():
            self.stations[k] = tasks
        return True

    def _may_go(self, task: int, station: int, leaving: int | None) -> bool:
        line = self._line
        if not line.restricted:
            return True
        staying = (other for other in self.stations[station] if other != leaving)
        return task not in line.group_of and line.may_join(task, station, staying)
