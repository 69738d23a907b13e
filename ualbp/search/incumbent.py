"""The best plan so far, and the lower bound."""

from collections.abc import Callable
from copy import copy
from fractions import Fraction
from typing import NamedTuple

from ualbp.network import Line, Stations
from ualbp.network.staffing import Staffing, fitting_sides, staffed
from ualbp.quantities import Exact
from ualbp.search.grounds import Reason
from ualbp.search.order import Order


class Rated(NamedTuple):
    """A plan with its penalty and its squared smoothness index."""

    penalty: int
    roughness: Fraction
    stations: Stations
    staffing: Staffing


class Incumbent:
    """Holds the best plan and the lower bound, and tells a listener when either improves.

    With a `cycle`, in the line's units, the aim is the fewest operators, and without one the least
    capacity. Ties go by `order`. What is even enough depends on the smoothest plan found, so
    every plan is kept that may yet become the best.
    """

    def __init__(
        self,
        line: Line,
        cycle: Exact | None,
        most_stations: int | None,
        order: Order,
        lower: int,
        listener: Callable[[], object],
    ) -> None:
        self.line, self.cycle, self.order, self.lower = line, cycle, order, lower
        self.capacity = None if cycle is None else max(1, int(cycle))
        self._listener = listener
        # After the last named station, a plan never needs more than a station for each task.
        self.most_stations = line.named_stations + line.most_operators * len(line)
        if line.workers:
            crew = len(line.workers) + max(0, line.named_stations - 1)
            self.most_stations = min(crew, self.most_stations)
        if most_stations is not None:
            self.most_stations = min(most_stations, self.most_stations)
        # The objective's value for the best plan, or one too many while there is none.
        self.value = (line.most_need if cycle is None else self.most_stations) + 1
        # From the least penalty to the most even loads.
        self.rivals: list[Rated] = []
        self.even_enough: Fraction | None = None
        self.gains = 0
        # On a two-sided line, no plan as good as the best has fewer operators.
        self.crew_bound = 0
        # Why `lower` holds, and why `crew_bound` does.
        self.reasons: tuple[Reason, Reason] = None, None

    @property
    def stations(self) -> Stations:
        """The best plan, which is empty while there is none."""
        return self.rivals[0].stations if self.rivals else []

    @property
    def smoothest(self) -> Stations:
        """The plan with the most even loads among those that tie up to that point."""
        return self.rivals[-1].stations

    def question(self, value: int) -> tuple[int, int]:
        """Return the capacity and the stations of a plan with this value of the objective."""
        # Only a line whose times are all zero is asked about a capacity of zero.
        return (self.capacity, value) if self.capacity else (max(1, value), self.most_stations)

    def offer(self, stations: Stations | None) -> None:
        """Keep a copy of a plan if it is, or may become, the best."""
        if stations is None:
            return
        line, order, former = self.line, self.order, self.stations
        stations = line.compact(stations)
        on_back, staffing = self.staffed(stations, with_sides=False)
        value = staffing.cycle if self.cycle is None else staffing.size
        fits = staffing.cycle <= (self.capacity or line.most_need)
        if not fits or staffing.size > self.most_stations or value > self.value:
            return
        new = self._rated(stations, on_back, staffing)
        upheavals = [order.upheaval(each.penalty) for each in (new, *self.rivals[:1])]
        if value < self.value or upheavals[0] < upheavals[-1]:
            self.value, self.rivals = value, []
        elif not self.rivals or upheavals[0] > upheavals[-1] or self._is_outdone(new):
            return
        kept = [e for e in self.rivals if e.penalty < new.penalty or e.roughness < new.roughness]
        rivals = sorted([*kept, new])
        cycle = Fraction(value if self.cycle is None else self.cycle)
        self.even_enough = most = order.even_enough(rivals[-1].roughness, cycle)
        self.rivals = [each for each in rivals if most is None or each.roughness <= most]
        self.gains += 1
        if self.stations is not former:
            self._listener()

    def _is_outdone(self, new: Rated) -> bool:
        if self.even_enough is not None and new.roughness > self.even_enough:
            return True
        return any(e.penalty <= new.penalty and e.roughness <= new.roughness for e in self.rivals)

    def staffed(self, stations: Stations, with_sides: bool = True) -> tuple[set[int], Staffing]:
        """Return the tasks on the back, unless they are of no account, and the staffing."""
        line, capacity, habits = self.line, self.capacity, self.order.habits or {}
        if line.sides_matter and capacity is None:
            lightest = fitting_sides(line, stations, {}, None)
            least = staffed(line, stations, lightest, None, self.most_stations).cycle
            capacity = max(1, min(least, line.most_need))
        posts = self.order.posts
        wanted = with_sides or line.sides_matter
        on_back = fitting_sides(line, stations, habits, capacity) if wanted else set()
        return on_back, staffed(line, stations, on_back, capacity, self.most_stations, posts)

    def _rated(self, stations: Stations, on_back: set[int], staffing: Staffing) -> Rated:
        line, order = self.line, self.order
        crew = staffing.crew + staffing.pairs * (len(line) + 2)
        penalty = sharing = order.weights.sharing * (crew - len(stations))
        if order.habits or order.prefer != "even":
            on_back = on_back if line.sides_matter else self.staffed(stations)[0]
            penalty = order.penalty(stations, on_back, crew)
            penalty += order.displaced(staffing.workers)
            is_straight = penalty - sharing < order.weights.crossing
            if is_straight and order.habits is None and not line.allowed and on_back:
                # With no crossing, the stations in the product's order are a straight line.
                backs = [tasks for tasks in reversed(stations) if tasks[0] in on_back]
                stations = [tasks for tasks in stations if tasks[0] not in on_back] + backs
                staffing = self.staffed(stations, with_sides=False)[1]
        roughness = Fraction(staffing.roughness, staffing.crew)
        return Rated(penalty, roughness, list(map(copy, stations)), staffing)

    def prove(self, lower: int = 0, crew: int = 0, reason: Reason = None) -> None:
        """Record that no plan has a value below `lower`, or none that ties a smaller `crew`."""
        if lower > self.lower or crew > self.crew_bound:
            old, crew_old = self.reasons
            self.reasons = (reason, crew_old) if lower > self.lower else (old, reason)
            self.lower, self.crew_bound = max(lower, self.lower), max(crew, self.crew_bound)
            if self.stations:
                self._listener()
