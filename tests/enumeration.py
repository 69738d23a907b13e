"""Plain enumeration of small lines, from the definition alone."""

from fractions import Fraction
from functools import cache
from itertools import combinations

from ualbp.quantities import exact


def subsets(tasks):
    for size in range(len(tasks) + 1):
        yield from map(frozenset, combinations(tasks, size))


class Enumeration:
    """Tries every set of tasks, empty ones too, at every station."""

    def __init__(self, problem, layout):
        self.problem, self.layout = problem, layout
        self.all = frozenset(problem.times)
        self.load = cache(lambda tasks: sum(exact(problem.times[task]) for task in tasks))
        self.fillings = cache(self._fillings)

    def _fillings(self, remaining):
        return [tasks for tasks in subsets(remaining) if self._can_share(tasks, remaining - tasks)]

    def _can_share(self, tasks, later):
        problem = self.problem
        if any(tasks & set(group) and not tasks >= set(group) for group in problem.together):
            return False
        if any(len(tasks & set(group)) > 1 for group in problem.apart):
            return False
        # What follows the later stations' tasks is on the back, and must not precede them.
        back = set()
        for _ in tasks:
            back |= {b for a, b in problem.precedence if b in tasks and (a in later or a in back)}
        if self.layout == "straight":
            return not back
        return not any(a in back and b in later for a, b in problem.precedence)

    def least(self, stations, cycle_time, cost, combine=sum):
        """The least combined `cost(number, tasks)` over plans with so many stations, or None."""
        allowed = self.problem.allowed_stations

        @cache
        def best(number, remaining):
            if number > stations:
                return None if remaining else 0
            values = [
                combine((own, rest))
                for tasks in self.fillings(remaining)
                if self.load(tasks) <= cycle_time
                and all(number in allowed.get(task, [number]) for task in tasks)
                and (own := cost(number, tasks)) is not None
                and (rest := best(number + 1, remaining - tasks)) is not None
            ]
            return min(values, default=None)

        return best(1, self.all)

    def fewest_stations(self, cycle_time):
        named = max((max(each) for each in self.problem.allowed_stations.values()), default=0)
        for stations in range(1, named + len(self.all) + 1):
            if self.least(stations, exact(cycle_time), lambda number, tasks: 0) is not None:
                return stations
        return None

    def shortest_cycle(self, stations):
        return self.least(stations, self.load(self.all), lambda _, tasks: self.load(tasks), max)

    def least_smoothness(self, stations, cycle_time):
        caps = {self.load(tasks) for tasks in subsets(self.all)}
        sums = (
            self.least(stations, cap, lambda _, tasks, cap=cap: (cap - self.load(tasks)) ** 2)
            for cap in caps
            if cap <= exact(cycle_time) and cap * stations >= self.load(self.all)
        )
        return float(Fraction(min(each for each in sums if each is not None), stations)) ** 0.5

    def fewest_moves(self, stations, cycle_time, homes):
        def moves(number, tasks):
            return sum(homes.get(task, number) != number for task in tasks)

        return self.least(stations, exact(cycle_time), moves)
