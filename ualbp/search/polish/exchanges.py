"""Moving and swapping single tasks between any two stations."""

from collections.abc import Mapping
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Line, Stations
from ualbp.network.sides import back_tasks

_STEPS_A_TRY = 3


class Exchanges:
    """A random walk over feasible plans that never takes a step for the worse.

    Worse means more tasks away from `homes`, or without homes a greater sum of squared loads.
    Each task has a slot on the product's path, and may go to any slot between its neighbours'.
    """

    def __init__(
        self, line: Line, stations: Stations, capacity: int, homes: Mapping[int, int] | None
    ) -> None:
        self._line, self._capacity, self._homes = line, capacity, homes
        self.stations = [list(tasks) for tasks in stations]
        self._loads = [line.load(tasks) for tasks in stations]
        numbers = list(range(len(stations)))
        self._station_at = numbers if line.straight else numbers + numbers[::-1]
        station_of = {task: k for k, tasks in enumerate(stations) for task in tasks}
        self._slots = [station_of[task] for task in range(len(line))]
        for task in back_tasks(line, station_of):
            self._slots[task] = len(self._station_at) - 1 - station_of[task]

    def walk(self, steps: int, random: Random, clock: Clock) -> None:
        """Try random exchanges for about `steps`."""
        draw, slots, station_at = random.random, self._slots, self._station_at
        for count in range(steps // _STEPS_A_TRY):
            if not count % 200:
                clock.tick(200 * _STEPS_A_TRY)
            task = int(draw() * len(slots))
            first, last = self._reach(task)
            slot = first + int(draw() * (last - first + 1))
            source, target = station_at[slots[task]], station_at[slot]
            if source == target:
                slots[task] = slot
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
        if self._homes is None:
            harm = shift * (shift + loads[target] - loads[source])
        else:
            own, partners = map(self._homes.get, (task, -1 if partner is None else partner))
            harm = (own == source) - (own == target) + (partners == target) - (partners == source)
        if harm > 0 or not self._may_go(task, target, partner):
            return False
        slots[task] = slot
        if partner is not None:
            first, last = self._reach(partner)
            across = origin if line.straight else len(self._station_at) - 1 - origin
            usable = [each for each in (origin, across) if first <= each <= last]
            if not usable or not self._may_go(partner, source, task):
                slots[task] = origin
                return False
            slots[partner] = usable[0]
            self.stations[target].remove(partner)
            self.stations[source].append(partner)
        self.stations[source].remove(task)
        self.stations[target].append(task)
        loads[source] -= shift
        loads[target] += shift
        return True

    def _may_go(self, task: int, station: int, leaving: int | None) -> bool:
        line = self._line
        if not line.restricted:
            return True
        staying = (other for other in self.stations[station] if other != leaving)
        return task not in line.group_of and line.may_join(task, station, staying)
