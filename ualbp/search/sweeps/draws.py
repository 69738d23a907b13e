"""Loads drawn at random, for stations that can be filled in too many ways to list.

A list that is cut short holds loads that differ only in their shortest tasks. That is enough where
time alone counts, and far too narrow where other things run out first.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.search.bounds.weightings import Weighting
from ualbp.search.sweeps.beam import Node
from ualbp.search.sweeps.feasibility import FeasibilityBeam
from ualbp.search.sweeps.loads import Effort, Load, Opening
from ualbp.search.sweeps.masks import Masks, members
from ualbp.search.sweeps.styles import Style

_DRAWS = 4
# A task's worth already says much of what the styles' rewards stand for.
_REWARDS = 0.1


class DrawingBeam(FeasibilityBeam):
    """Prices tasks by their `worth`, and fills stations greedily with noise. It proves nothing.

    The line must have no restrictions.
    """

    def __init__(
        self,
        capacity: int,
        stations: int,
        clock: Clock,
        weightings: Sequence[Weighting],
        style: Style,
        ends: Sequence[Masks],
        worth: Sequence[float],
        random: Random,
    ) -> None:
        super().__init__(capacity, stations, clock, weightings, style, ends)
        self.exhaustive, self._random = False, random
        self._worth = [each + 0.001 for each in self.masks.renumbered(worth)]
        self._prices = [
            [own + _REWARDS * (price - own) for own, price in zip(self._worth, prices, strict=True)]
            for prices in self._prices
        ]

    def _loads(self, node: Node, opening: Opening, effort: Effort) -> tuple[list[Load], bool]:
        first, count = list(members(opening.available)), _DRAWS * effort.steps // self._style.steps
        drawn = filter(None, (self._draw(opening, first) for _ in range(count)))
        return list({load[2]: load for load in drawn}.values()), False

    def _draw(self, opening: Opening, first: list[int]) -> Load | None:
        masks, worth, shake = self.masks, self._worth, self._random.random
        times, amounts, need_of = masks.times, masks.amounts, masks.line.fit.need
        left, available, capacity = opening[:3]
        sided, prices = masks.line.sides_matter, self._prices[self._end]
        front = back = need = 0
        room, price, steps = capacity, 0.0, 5 + len(first)
        queue = [(-worth[task] * (1 + shake()), task) for task in first]
        heapify(queue)
        crosses_last = sided and shake() < 0.5
        while queue:
            urge, task = heappop(queue)
            if times[task] > room:
                continue
            steps += 3
            is_back = sided and (
                masks.before[task] & left or (back > front and not masks.after[task] & left)
            )
            if crosses_last and urge < 0 and (front if is_back else back):
                heappush(queue, (-1 / urge, task))
                continue
            tallies = (front, back + amounts[task]) if is_back else (front + amounts[task], back)
            if (more := need_of(*tallies)) > capacity:
                continue
            (front, back), need = tallies, more
            left, room, price = left ^ masks.bits[task], room - times[task], price + prices[task]
            for other, blockers in masks.frees[task]:
                if not blockers & left and other & left & ~available:
                    available |= other
                    freed = other.bit_length() - 1
                    heappush(queue, (-worth[freed] * (1 + shake()), freed))
        self.clock.tick(steps)
        needs_all = opening.operators == 1 or need > capacity - capacity // opening.operators
        is_useful = needs_all and room <= opening.most_idle and left != opening.remaining
        return (price, room, left, available & left) if is_useful else None
