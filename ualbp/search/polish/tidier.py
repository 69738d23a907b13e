"""Lowering a plan's penalty: moves, changes of side, crossings and the spread of related work."""

import math
from random import Random
from typing import Literal

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.network.sides import on_the_back
from ualbp.search.incumbent import Incumbent
from ualbp.search.polish.exchanges import Exchanges
from ualbp.search.polish.least_penalty import LeastPenaltyBeam, Target
from ualbp.search.polish.polisher import Method, Polisher
from ualbp.search.polish.windows import Window, resolve_windows
from ualbp.search.sweeps.masks import MOST_TASKS
from ualbp.search.sweeps.trials import Trials


class Tidier(Polisher):
    """Exchanges tasks, and solves windows and the whole line again.

    `aim` is how far down the order it looks: to "moves" and changes of side, on to "even" loads,
    or on to a "tidy" plan among those that are even enough.
    """

    def __init__(
        self,
        best: Incumbent,
        trials: Trials,
        random: Random,
        clock: Clock,
        aim: Literal["moves", "even", "tidy"],
    ) -> None:
        super().__init__(best, trials, random, clock)
        self._aim, self._order = aim, best.order if aim == "tidy" else best.order.untidy()
        self._capacity = best.capacity or max(1, best.value)
        self._sweeps = 0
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
        habits, (penalty, roughness, _) = self._order.habits or {}, self.best.rivals[0]
        if self._order.upheaval(penalty):
            return False
        return self._aim == "moves" or len(habits) == len(self.line) or not (penalty or roughness)

    def methods(self) -> list[Method]:
        whole = [self._sweep] if len(self.line) <= MOST_TASKS else []
        return [*whole, self._exchange, self._windows]

    def _roughest(self, count: int) -> float:
        most = self.best.even_enough
        return math.inf if most is None or self._aim != "tidy" else int(most * count)

    def _target(self, penalty: int, stations: Stations, swept: range) -> Target:
        roughness = 0 if self._aim == "moves" else self.line.roughness(stations)
        others = [self.line.load(tasks) for k, tasks in enumerate(stations) if k not in swept]
        roughest = self._roughest(len(stations))
        # With no penalty left to lower, only a smoother plan can win.
        return Target(penalty, roughness, roughest if penalty else min(roughest, roughness), others)

    def _exchange(self, steps: int) -> None:
        plan = self._plan
        exchanges = Exchanges(
            self.line, plan, self._capacity, self._order, self._roughest(len(plan))
        )
        exchanges.walk(steps, self.random, self.clock)
        self.best.offer(exchanges.stations)

    def _windows(self, steps: int) -> None:
        def improve(window: Window) -> Stations | None:
            order = self._order.part(window.tasks, window.first)
            back = {number for number, task in enumerate(window.tasks) if task in on_back}
            penalty, count = order.penalty(window.stations, back), len(window.stations)
            target = self._target(penalty, window.plan, range(window.first, window.first + count))
            lost = sum(not 0 < place.station <= count for place in (order.habits or {}).values())
            if penalty == lost * order.weights.move and not target.roughness:
                return None
            masks = window.masks(self.clock)
            beam = LeastPenaltyBeam(
                masks, self._capacity, count, order, target, self.random, self.clock
            )
            found = beam.run(self.random.choice((2, 4, 16)))
            if found is not None:
                on_back.clear()
                on_back.update(on_the_back(self.line, window.put(found), self._order.habits or {}))
                self.clock.tick(2 * len(self.line))
            return found

        on_back = on_the_back(self.line, self._plan, self._order.habits or {})
        self.best.offer(
            resolve_windows(self.line, self._plan, improve, steps, self.random, self.clock)
        )

    def _sweep(self, steps: int) -> None:
        plan, order, habits = self._plan, self._order, self._order.habits or {}
        count = len(plan)
        if self.best.capacity is None and self._aim == "moves":
            # The whole crew may stay in use, even where fewer would reach the same cycle time.
            former = max((place.station for place in habits.values()), default=0)
            count = max(count, min(self.best.most_stations, former))
        target = self._target(
            order.penalty(plan, on_the_back(self.line, plan, habits)), plan, range(count)
        )
        beam = LeastPenaltyBeam(
            self.trials.masks, self._capacity, count, order, target, self.random, self.clock
        )
        self.best.offer(beam.run(int(2 * 1.6**self._sweeps)))
        self._sweeps += 1
        self.finished = beam.exhaustive
