"""Improving a plan on a second measure, once its stations or its cycle time are settled."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from random import Random
from typing import TypeAlias

from ualbp.assigner.clock import Clock
from ualbp.search.incumbent import Incumbent
from ualbp.search.sweeps.trials import Trials

# Works on the best plan for about so many steps.
Method: TypeAlias = Callable[[int], None]

# In steps for each task: one method's turn, and how long to go on without any gain.
_TURN = 100
_PATIENCE = 20_000
_LONGEST_TURN = 100_000


class Polisher(ABC):
    """Gives several methods turns, and stops when there is nothing, or no more, to gain."""

    def __init__(self, best: Incumbent, trials: Trials, random: Random, clock: Clock) -> None:
        self.best, self.line, self.trials = best, best.line, trials
        self.random, self.clock = random, clock
        self.finished = False
        self._spent: dict[int, int] = {}
        self._fruitless = 0

    @abstractmethod
    def methods(self) -> list[Method]:
        """Return the ways to improve the plan. They get equal shares of the steps."""

    @abstractmethod
    def is_perfect(self) -> bool:
        """Whether a bound shows that the plan cannot be improved."""

    def turn(self) -> None:
        """Give a turn to the method that has had the fewest steps."""
        if self.is_perfect() or self._fruitless > _PATIENCE * len(self.line):
            self.finished = True
            return
        methods = self.methods()
        chosen = min(range(len(methods)), key=lambda index: self._spent.get(index, 0))
        before, quality = self.clock.steps, self.best.quality
        methods[chosen](min(_TURN * len(self.line), _LONGEST_TURN))
        self.clock.tick(_TURN * len(self.line) // 10)
        steps = self.clock.steps - before
        self._spent[chosen] = self._spent.get(chosen, 0) + steps
        self._fruitless = 0 if self.best.quality < quality else self._fruitless + steps
