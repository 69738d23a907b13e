"""Moving as few tasks as possible, without adding a station or lengthening the cycle."""

from collections.abc import Mapping
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network import Stations
from ualbp.search.incumbent import Incumbent, moves_from
from ualbp.search.polish.exchanges import Exchanges
from ualbp.search.polish.fewest_moves import FewestMovesBeam
from ualbp.search.polish.polisher import Method, Polisher
from ualbp.search.polish.windows import Window, resolve_windows
from ualbp.search.sweeps.masks import MOST_TASKS
from ualbp.search.sweeps.trials import Trials


class Rebalancer(Polisher):
    """Exchanges tasks, and re-solves windows and the whole line, all for fewer moves."""

    def __init__(self, best: Incumbent, trials: Trials, random: Random, clock: Clock) -> None:
        super().__init__(best, trials, random, clock)
        self._homes: Mapping[int, int] = best.homes or {}
        self._capacity = best.capacity or max(1, best.value)
        self._count = len(best.stations)
        if best.capacity is None:
            # The whole crew may stay in use, even where fewer would reach the same cycle time.
            former = max(self._homes.values(), default=0) + 1
            self._count = max(self._count, min(best.most_stations, former))
        self._sweeps = 0

    def is_perfect(self) -> bool:
        return not self.best.moves

    def methods(self) -> list[Method]:
        whole = [self._sweep] if len(self.line) <= MOST_TASKS else []
        return [*whole, self._exchange, self._windows]

    def _exchange(self, steps: int) -> None:
        exchanges = Exchanges(self.line, self.best.stations, self._capacity, self._homes)
        exchanges.walk(steps, self.random, self.clock)
        self.best.offer(exchanges.stations)

    def _windows(self, steps: int) -> None:
        def improve(window: Window) -> Stations | None:
            homes = {
                number: self._homes[task] - window.first
                for number, task in enumerate(window.tasks)
                if task in self._homes
            }
            stations, moves = window.stations, moves_from(homes, window.stations)
            if moves == sum(not 0 <= home < len(stations) for home in homes.values()):
                return None
            masks, thrift = window.masks(self.clock), 3 * self.random.random()
            beam = FewestMovesBeam(
                masks, self._capacity, len(stations), homes, moves, thrift, self.clock
            )
            return beam.run(self.random.choice((2, 4, 16)))

        self.best.offer(
            resolve_windows(self.line, self.best.stations, improve, steps, self.random, self.clock)
        )

    def _sweep(self, steps: int) -> None:
        thrift = self._count * (0.3, 1.0, 0.1, 3.0)[self._sweeps % 4]
        limit, masks = self.best.moves, self.trials.masks
        beam = FewestMovesBeam(
            masks, self._capacity, self._count, self._homes, limit, thrift, self.clock
        )
        self.best.offer(beam.run(int(2 * 1.6**self._sweeps)))
        self._sweeps += 1
        self.finished = beam.exhaustive
