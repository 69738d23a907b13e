"""Lowering a plan's penalty: sharing, moves, changes of side, crossings and spread work."""

import math
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.network.staffing import Staffing, fitting_sides, staffed
from ualbp.search.incumbent import Incumbent
from ualbp.search.polish.exchanges import Exchanges
from ualbp.search.polish.least_penalty import LeastPenaltyBeam, Target
from ualbp.search.polish.polisher import Aim, Method, Polisher
from ualbp.search.polish.windows import Window, resolve_windows
from ualbp.search.sweeps.masks import MOST_TASKS
from ualbp.search.sweeps.trials import Trials


class Tidier(Polisher):
    """Exchanges tasks, and solves windows and the whole line again.

    `aim` is how far down the order it looks: to sharing, "moves" and changes of side, on to
    "even" loads, or on to a "tidy" plan among those that are even enough.
    """

    def __init__(
        self, best: Incumbent, trials: Trials, random: Random, clock: Clock, aim: Aim
    ) -> None:
        super().__init__(best, trials, random, clock)
        self._aim, self._order = aim, best.order if aim == "tidy" else best.order.untidy()
        self._capacity = best.capacity or max(1, best.value)
        self._sweeps = self._unsharings = 0
        self._left_at: Stations = []
        self.patience = 20_000 if aim == "moves" else 10_000

    @property
    def _plan(self) -> Stations:
        return self.best.smoothest if self._aim == "even" else self.best.stations

    def progress(self) -> object:
        rated = self.best.rivals[-1 if self._aim == "even" else 0]
        upheaval = self._order.upheaval(rated.penalty)
        return {"moves": upheaval, "even": (upheaval, rated.roughness), "tidy": rated.penalty}[
            self._aim
        ]

    def has_work(self) -> bool:
        if self._plan is not self._left_at and self._aim != "moves":
            # Another polisher has changed the plan, so what was settled is open again.
            self.finished, self.fruitless = False, self.fruitless // 2
            self._left_at = self._plan
        return super().has_work()

    def turn(self) -> None:
        super().turn()
        self._left_at = self._plan

    def is_perfect(self) -> bool:
        habits, (penalty, roughness, *_) = self._order.habits or {}, self.best.rivals[0]
        if self._order.upheaval(penalty):
            return False
        return self._aim == "moves" or len(habits) == len(self.line) or not (penalty or roughness)

    def methods(self) -> list[Method]:
        whole = [self._sweep] if len(self.line) <= MOST_TASKS else []
        if self.line.workers:
            return [*whole, self._exchange]
        if self.line.most_operators == 1:
            return [*whole, self._exchange, self._windows]
        # A window may change its count of stations, and so the numbers of all that follow.
        parts = [] if self.line.allowed else [self._windows]
        if self._aim != "moves":
            return [*whole, *parts, self._exchange]
        return [*whole, *parts, *([self._unshare] if whole and self._order.weights.sharing else [])]

    def _staffed(self, plan: Stations) -> tuple[set[int], Staffing]:
        on_back = fitting_sides(self.line, plan, self._order.habits or {}, self._capacity)
        return on_back, staffed(self.line, plan, on_back, self._capacity, posts=self._order.posts)

    def _unshare(self, steps: int) -> None:
        """Sweep for any plan again, with a price on sharing. It suits tight lines."""
        crew, price = self.best.rivals[0].staffing.crew, 0.5 * self.random.random() ** 2
        self.best.offer(self.trials.sweep(self._capacity, crew, self._unsharings, price))
        self._unsharings += 1

    def _roughest(self, count: int) -> float:
        most = self.best.even_enough
        return math.inf if most is None or self._aim != "tidy" else int(most * count)

    def _target(self, penalty: int, staffing: Staffing, swept: range) -> Target:
        roughness = 0 if self._aim == "moves" else staffing.roughness
        stations = enumerate(zip(staffing.operators, staffing.shares, strict=True))
        others = [share for k, (n, share) in stations if k not in swept for _ in range(n)]
        roughest = self._roughest(staffing.crew)
        # With no penalty left to lower, only a smoother plan can win.
        return Target(penalty, roughness, roughest if penalty else min(roughest, roughness), others)

    def _exchange(self, steps: int) -> None:
        roughest = self._roughest(self.best.rivals[0].staffing.crew)
        exchanges = Exchanges(self.line, self._plan, self._capacity, self._order, roughest)
        exchanges.walk(steps, self.random, self.clock)
        self.best.offer(exchanges.stations)

    def _windows(self, steps: int) -> None:
        on_back, staffing = self._staffed(self._plan)

        def improve(window: Window) -> Stations | None:
            nonlocal on_back, staffing
            order = self._order.part(window.tasks, window.first)
            back = {number for number, task in enumerate(window.tasks) if task in on_back}
            swept = range(window.first, window.first + len(window.stations))
            count = sum(staffing.operators[swept.start : swept.stop])
            penalty = order.penalty(window.stations, back, count)
            target = self._target(penalty, staffing, swept)
            lost = sum(not 0 < place.station <= count for place in (order.habits or {}).values())
            if penalty == lost * order.weights.move and not target.roughness:
                return None
            masks = window.masks(self.clock)
            beam = LeastPenaltyBeam(
                masks, self._capacity, count, order, target, self.random, self.clock
            )
            found = beam.run(self.random.choice((2, 4, 16)))
            if found is not None:
                on_back, staffing = self._staffed(window.put(found))
                self.clock.tick(2 * len(self.line))
            return found

        self.best.offer(
            resolve_windows(self.line, self._plan, improve, steps, self.random, self.clock)
        )

    def _sweep(self, steps: int) -> None:
        plan, order, habits = self._plan, self._order, self._order.habits or {}
        on_back, staffing = self._staffed(plan)
        count = staffing.crew
        if self.best.capacity is None and self._aim == "moves":
            # The whole crew may stay in use, even where fewer would reach the same cycle time.
            former = max((place.station for place in habits.values()), default=0)
            count = max(count, min(self.best.most_stations, former * self.line.most_operators))
        penalty = order.penalty(plan, on_back, staffing.crew) + order.displaced(staffing.workers)
        target = self._target(penalty, staffing, range(count))
        beam = LeastPenaltyBeam(
            self.trials.masks, self._capacity, count, order, target, self.random, self.clock
        )
        self.best.offer(beam.run(int(2 * 1.6**self._sweeps)))
        self._sweeps += 1
        self.finished = beam.exhaustive
