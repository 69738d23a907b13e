"""Evening out the loads without adding a station.

The smoothness index is measured from the largest load. Its square is the loads' variance plus the
squared distance from their mean to the largest, so both have to come down.
"""

from math import isqrt
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.search.bounds import capacity_bound
from ualbp.search.gap import Gap
from ualbp.search.incumbent import Incumbent
from ualbp.search.polish.even_loads import EvenLoadsBeam, least_squares
from ualbp.search.polish.exchanges import Exchanges
from ualbp.search.polish.polisher import Method, Polisher
from ualbp.search.polish.windows import Window, resolve_windows
from ualbp.search.sweeps.masks import MOST_TASKS
from ualbp.search.sweeps.trials import Trials


class Smoother(Polisher):
    """Lowers the largest load, exchanges tasks, and re-solves windows and the whole line."""

    def __init__(self, best: Incumbent, trials: Trials, random: Random, clock: Clock) -> None:
        super().__init__(best, trials, random, clock)
        self._count, self._total = len(best.smoothest), sum(self.line.times)
        lowest = capacity_bound(self.line, self._count)
        self._gap = Gap(lowest, lambda c, r: self.trials.attempt(c, self._count, r), clock)
        self._lowest_reached = self.line.largest_load(best.smoothest)
        self._width = 1

    def progress(self) -> object:
        return self.best.rivals[-1].roughness

    def is_perfect(self) -> bool:
        if self.best.capacity is None:
            self._gap.lower = max(self._gap.lower, self.best.lower)
        idle = self._count * self._gap.lower - self._total
        return self.line.roughness(self.best.smoothest) <= least_squares(idle, self._count)

    def exchange(self, steps: int, stations: Stations | None = None) -> None:
        stations = stations or self.best.smoothest
        exchanges = Exchanges(self.line, stations, self.line.largest_load(stations))
        exchanges.walk(steps, self.random, self.clock)
        self.best.offer(exchanges.stations)

    def methods(self) -> list[Method]:
        whole = [self._lower_largest_load, self._sweep] if len(self.line) <= MOST_TASKS else []
        return [self.exchange, self._windows, *whole]

    def _lower_largest_load(self, steps: int) -> None:
        stop = self.clock.steps + steps
        self._lowest_reached = min(
            self._lowest_reached, self.line.largest_load(self.best.smoothest)
        )
        # When the cycle time is the objective, the main search is already doing this.
        while self.best.capacity and self._gap.lower < self._lowest_reached:
            stations = self._gap.narrow(self._lowest_reached)
            if stations is not None:
                self._lowest_reached = self.line.largest_load(stations)
                self.best.offer(stations)
                self.exchange(30 * len(self.line), stations)
            if self.clock.steps >= stop:
                return

    def _windows(self, steps: int) -> None:
        largest = self.line.largest_load(self.best.smoothest)

        def improve(window: Window) -> Stations | None:
            squares = sum((largest - window.line.load(each)) ** 2 for each in window.stations)
            count = len(window.stations)
            if squares <= least_squares(count * largest - sum(window.line.times), count):
                return None
            masks = window.masks(self.clock)
            beam = EvenLoadsBeam(masks, largest, count, squares, self.random.random(), self.clock)
            return beam.run(self.random.choice((2, 4, 16)))

        self.best.offer(
            resolve_windows(self.line, self.best.smoothest, improve, steps, self.random, self.clock)
        )

    def _sweep(self, steps: int) -> None:
        """Find the least variance under a cap on the load, then under a cap below that plan's.

        A plan whose largest load lies between the two has no less variance and no lower largest
        load, so it is no smoother. If no sweep drops anything, the best plan is the smoothest.
        """
        count, total, best = self._count, self._total, self.best
        exhaustive, capacity = True, best.capacity or best.value
        while True:
            roughness = self.line.roughness(best.smoothest)
            capacity = min(capacity, (total + isqrt(roughness * count)) // count)
            if capacity < self._gap.lower:
                break
            # Counting idle time from `capacity`, not from a plan's own largest load, adds at most:
            added = (count * capacity - total) ** 2 - (count * self._gap.lower - total) ** 2
            limit = roughness - (-added // count)
            masks, eagerness = self.trials.masks, self.random.random()
            beam = EvenLoadsBeam(masks, capacity, count, limit, eagerness, self.clock)
            stations = beam.run(self._width)
            exhaustive &= beam.exhaustive
            best.offer(stations)
            if stations is not None:
                capacity = self.line.largest_load(stations) - 1
            elif not beam.exhaustive and capacity > self._lowest_reached:
                capacity = self._lowest_reached
            else:
                break
        self.finished = exhaustive
        self._width *= 2
