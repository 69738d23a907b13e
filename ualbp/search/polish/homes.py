"""Where tasks stand today, as masks for a sweep."""

from collections.abc import Mapping
from itertools import accumulate
from operator import or_

from ualbp.plan import Place
from ualbp.search.sweeps.masks import Masks, members

_MOST_REMEMBERED = 100_000


class Homes:
    """The tasks `at` each station, those at it or `beyond`, and those on a known side."""

    def __init__(
        self, masks: Masks, habits: Mapping[int, Place], stations: int, capacity: int
    ) -> None:
        self._times, self._capacity = masks.times, capacity
        homes = {masks.number[task]: place.station - 1 for task, place in habits.items()}
        self._home_of = {task: k for task, k in homes.items() if 0 <= k < stations}
        self.lost = len(homes) - len(self._home_of)
        self.at = [0] * (stations + 2)
        for task, station in self._home_of.items():
            self.at[station] |= masks.bits[task]
        self.beyond = list(accumulate(reversed(self.at), or_))[::-1]
        self.fronts, self.backs = (
            masks.of(task for task, place in habits.items() if place.side == side)
            for side in ("front", "back")
        )
        self._shed: dict[int, int] = {}

    def shed(self, tasks: int) -> int:
        """Return the fewest of one station's tasks that must leave for the rest to fit."""
        if tasks not in self._shed:
            if len(self._shed) > _MOST_REMEMBERED:
                self._shed.clear()
            times = [self._times[task] for task in members(tasks)]
            self._shed[tasks] = sum(time > self._capacity for time in accumulate(reversed(times)))
        return self._shed[tasks]

    def relief(self, early: int, remaining: int, left: int) -> int:
        """Return how many fewer tasks later stations must shed once the `early` ones are gone."""
        homes = map(self.at.__getitem__, {self._home_of[task] for task in members(early)})
        return sum(self.shed(tasks & remaining) - self.shed(tasks & left) for tasks in homes)
