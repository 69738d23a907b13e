"""Improving a plan by the order among ties, once its stations or its cycle time are settled."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from random import Random
from typing import Literal, TypeAlias

from ualbp.assigner.clock import Clock
from ualbp.search.incumbent import Incumbent
from ualbp.search.sweeps.trials import Trials

# Works on the best plan for about so many steps.
Method: TypeAlias = Callable[[int], None]
# How far down the order among ties a polisher looks.
Aim: TypeAlias = Literal["moves", "even", "tidy"]

_TURN_FOR_EACH_TASK, _LONGEST_TURN = 100, 100_000


class Polisher(ABC):
    """Gives several methods turns, and stops when there is nothing, or no more, to gain."""

    # How long to go on without any gain, in steps for each task.
    patience: float = 20_000

    def __init__(self, best: Incumbent, trials: Trials, random: Random, clock: Clock) -> None:
        self.best, self.line, self.trials = best, best.line, trials
        self.random, self.clock = random, clock
        self.finished = False
        self.steps = self.fruitless = 0
        self._spent: dict[int, int] = {}

    @abstractmethod
    def methods(self) -> list[Method]:
        """Return the ways to improve the plan. They get equal shares of the steps."""

    @abstractmethod
    def is_perfect(self) -> bool:
        """Whether a bound shows that the plan cannot be improved."""

    def progress(self) -> object:
        """Return something that changes with each gain that is worth more patience."""
        return self.best.gains

    def has_work(self) -> bool:
        """Whether a turn may still gain something."""
        is_tired = self.fruitless > self.patience * len(self.line)
        return not (self.finished or is_tired or self.is_perfect())

    def turn(self) -> None:
        """Give a turn to the method that has had the fewest steps."""
        methods, length = self.methods(), _TURN_FOR_EACH_TASK * len(self.line)
        chosen = min(range(len(methods)), key=lambda index: self._spent.get(index, 0))
        before, progress = self.clock.steps, self.progress()
        methods[chosen](min(length, _LONGEST_TURN))
        self.clock.tick(length // 10)
        steps = self.clock.steps - before
        self._spent[chosen] = self._spent.get(chosen, 0) + steps
        self.steps += steps
        self.fruitless = self.fruitless + steps if self.progress() == progress else 0
