"""The best plan so far, and what makes one plan better than another."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from ualbp.network import Line, Stations


def moves_from(homes: Mapping[int, int], stations: Stations) -> int:
    """Count the tasks that have a home station and stand in another."""
    return sum(homes.get(task, k) != k for k, tasks in enumerate(stations) for task in tasks)


class Incumbent:
    """Holds the best plan and the lower bound, and tells a listener when either improves.

    With a `capacity` the aim is the fewest stations, and without one the least largest load.
    Ties go to the fewest moves from `homes`, if there are any, and then to the smoothest loads.
    """

    def __init__(
        self,
        line: Line,
        capacity: int | None,
        most_stations: int | None,
        homes: Mapping[int, int] | None,
        lower: int,
        listener: Callable[[], None],
    ) -> None:
        self.line, self.capacity, self.homes, self.lower = line, capacity, homes, lower
        self._listener = listener
        # After the last named station, a plan never needs more than a station for each task.
        self.most_stations = line.named_stations + len(line)
        if most_stations is not None:
            self.most_stations = min(most_stations, self.most_stations)
        self.stations: Stations = []
        worst = sum(line.times) if capacity is None else self.most_stations
        self.quality: tuple[int, int, Fraction] = (worst + 1, 0, Fraction(0))

    @property
    def value(self) -> int:
        """The objective's value for the best plan, or one too many while there is none."""
        return self.quality[0]

    @property
    def moves(self) -> int:
        """How many tasks the best plan takes from their homes."""
        return self.quality[1]

    def offer(self, stations: Stations | None) -> None:
        """Keep a copy of a plan if it is the best so far."""
        if stations is None:
            return
        line, stations = self.line, self.line.compact(stations)
        quality = (
            line.largest_load(stations) if self.capacity is None else len(stations),
            moves_from(self.homes or {}, stations),
            Fraction(line.roughness(stations), len(stations)),
        )
        if len(stations) <= self.most_stations and quality < self.quality:
            self.stations, self.quality = [list(tasks) for tasks in stations], quality
            self._listener()

    def prove(self, lower: int) -> None:
        """Record that no plan has a value below `lower`."""
        if lower > self.lower:
            self.lower = lower
            if self.stations:
                self._listener()
