"""A sweep for the best plan by the whole order: the least penalty, then the most even loads."""

import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any, NamedTuple

from ualbp.assigner.clock import Clock
from ualbp.search.order import Order
from ualbp.search.polish.even_loads import least_squares
from ualbp.search.polish.homes import Homes
from ualbp.search.sweeps.beam import Beam, Node
from ualbp.search.sweeps.filling import one_sided_loads
from ualbp.search.sweeps.loads import Effort, Load, Opening
from ualbp.search.sweeps.masks import Masks, members

_SHARING_TO_A_MOVE = 3


class Target(NamedTuple):
    """A lower penalty beats this, or the same with less roughness. None may pass `roughest`.

    With a `roughness` of 0, only the penalty counts. `others` are the loads of the operators who
    are not swept.
    """

    penalty: int
    roughness: int
    roughest: float = math.inf
    others: Sequence[int] = ()


class _Cost(NamedTuple):
    penalty: int
    largest: int
    busy: int
    squares: int
    guess: float


class LeastPenaltyBeam(Beam):
    """Looks for a plan that beats `target`.

    A node's penalty counts the tasks taken ahead of their home station and those left behind by
    it, and each related group that a station leaves unfinished. Its notes count moves still to
    come: those that overloaded later stations must shed.
    """

    def __init__(
        self,
        masks: Masks,
        capacity: int,
        stations: int,
        order: Order,
        target: Target,
        random: Random,
        clock: Clock,
    ) -> None:
        line, others, total = masks.line, target.others, sum(masks.times)
        self._count, self._total = stations + len(others), total + sum(others)
        self._weights, self._target = order.weights, target
        self._homes = Homes(masks, order.habits or {}, stations, capacity * line.most_operators)
        if target.roughest < math.inf and line.is_plain:
            highest = (self._total + math.isqrt(int(target.roughest) * self._count)) // self._count
            capacity = min(capacity, max(1, highest))
        super().__init__(masks, capacity, stations, clock)
        if line.most_operators > 1 and order.habits:
            self.named = stations
        self._posts = order.posts
        groups = [masks.of(group) for group in order.related]
        self._related = [[groups[g] for g in order.groups_of.get(t, ())] for t in masks.original]
        self._prices = [min(1.0, time / capacity) * (time / capacity) for time in masks.times]
        # Where only moves count, a task whose home is not ahead may as well be placed at once.
        self._moves_only = not (target.roughness or order.weights.crossing)
        self._budget = max(1, stations * capacity - total + 1)
        # What the ranks give for all the idle time, for long tasks, and for a group left open.
        self._thrift = stations * random.choice((0.1, 0.3, 1.0, 3.0)) * random.random()
        self._eagerness = 0 if order.habits else 2 * random.random()
        self._per_group = random.choice((0.02, 0.1, 0.3))
        self._spare = max(
            1, target.roughness if target.roughest == math.inf else int(target.roughest)
        )

    def key(self, node: Node) -> Any:
        return super().key(node) if self._moves_only else (super().key(node), *node.cost[:3])

    def root(self) -> Node:
        homes, others = self._homes, self._target.others
        largest = max([-(-self._total // self._count), *others])
        penalty = homes.lost * self._weights.move
        penalty += self._weights.person * sum(k >= self.stations for k in self._posts)
        cost = _Cost(penalty, largest, sum(others), sum(x * x for x in others), 0)
        return super().root()._replace(cost=cost, notes=sum(map(homes.shed, homes.at)))

    def _number(self, node: Node) -> int:
        return node.number if self.masks.line.most_operators > 1 else self.layer

    def _likely_loads(self, node: Node, opening: Opening, boost: float) -> list[Load]:
        """Long tasks come first in loads, so those near home or on one side must be asked for."""
        masks, homes, number = self.masks, self._homes, self._number(node)
        if self._target.roughest < math.inf:
            lightest = node.cost.largest - math.isqrt(int(self._target.roughest))
            most_idle = opening.operators * (self.capacity - lightest) + masks.line.walk
            opening = opening._replace(most_idle=min(opening.most_idle, most_idle))
        effort = Effort(int(150 * boost), int(150 * boost), 0)
        loads, complete = self.loads(node, opening, self._prices, effort)
        if not complete and homes.beyond[0]:
            for shut in homes.beyond[number + 1 : number + 3]:
                near = opening._replace(barred=opening.barred | shut)
                loads += self.loads(node, near, self._prices, effort)[0]
            staying = homes.at[number] & node.remaining
            if not homes.shed(staying):
                whole = opening._replace(required=opening.required | staying)
                loads += self.loads(node, whole, self._prices, effort)[0]
        elif self._weights.crossing and not (
            complete or masks.line.straight or masks.line.sides_matter or masks.line.workers
        ):
            loads += one_sided_loads(masks, opening, self._prices, effort, self.clock)[0]
        return loads

    def _faults(self, load: int, left: int, here: int) -> tuple[int, int, int]:
        """Return a load's changes of side, whether it crosses, and the groups it leaves open."""
        homes, changes, crosses = self._homes, 0, False
        self.clock.steps += 2 + load.bit_count()
        if not self.masks.line.straight:
            front, back = self.masks.forced_sides(load, left)
            stay = load & here
            changes = (stay & (front & homes.backs | back & homes.fronts)).bit_count()
            crosses = bool(
                (front or stay & homes.fronts & ~back) and (back or stay & homes.backs & ~front)
            )
        else:
            changes = (load & here & homes.backs).bit_count()
        groups = {group for task in members(load) for group in self._related[task] if group & left}
        return changes, crosses and self._weights.crossing > 0, len(groups)

    def children(
        self, node: Node, operators: int, boost: float, found: dict[Any, Node]
    ) -> Iterator[Node]:
        masks = self.masks
        idle = self._homes.beyond[self._number(node) + 1] if self._moves_only else masks.all
        opening = self.opening(node, operators, idle | masks.grouped | masks.rivalled)
        for each in self.openings(node, opening):
            yield from self._children(node, each, boost, found)

    def _children(
        self, node: Node, opening: Opening, boost: float, found: dict[Any, Node]
    ) -> Iterator[Node]:
        homes, weights, target, line = self._homes, self._weights, self._target, self.masks.line
        number, operators, worker = self._number(node), opening.operators, opening.worker
        here, ahead, walk = homes.at[number], homes.beyond[number + 1], line.walk
        unfilled = self.stations - self.layer - operators
        to_come = node.notes - homes.shed(here & node.remaining)
        idle_spent = self._budget - 1 - ((self.stations - self.layer) * self.capacity - node.work)
        so_far = node.cost.penalty + (operators - 1) * weights.sharing
        is_displaced = self._posts.get(number, worker) != worker
        so_far += weights.person * is_displaced
        loads = self._likely_loads(node, opening, boost) if so_far <= target.penalty else []
        self.clock.tick(3 * len(loads))
        for price, idle, left, available in loads:
            work, load = operators * self.capacity - idle, node.remaining ^ left
            early = load & ahead
            moves = early.bit_count() + (left & here).bit_count()
            penalty = so_far + moves * weights.move
            if penalty > target.penalty:
                continue
            notes = to_come - homes.relief(early, node.remaining, left) if early else to_come
            own = work + walk if walk and all(self.masks.forced_sides(load, left)) else work
            if worker is not None:
                work = sum(map(self.masks.times.__getitem__, members(load)))
            rest, share = node.work - work, own // operators
            busy, squares = node.cost.busy + own, node.cost.squares + own * share
            largest = max(node.cost.largest, share, -(-rest // max(1, unfilled)))
            # The least that the roughness can be: the other operators share the rest evenly.
            roughness = squares + largest * ((self._count - unfilled) * largest - 2 * busy)
            if not line.workers:
                roughness += least_squares(max(0, unfilled * (largest - walk) - rest), unfilled)
            if roughness > target.roughest or penalty + notes * weights.move > target.penalty:
                continue
            changes, crosses, groups = self._faults(load, left, here)
            penalty += changes * weights.side_change + crosses * weights.crossing + groups
            if (penalty + notes * weights.move, roughness) >= target[:2]:
                continue
            guess = node.cost.guess + moves + (changes + is_displaced) / 4 - self._eagerness * price
            guess += (crosses + self._per_group * groups) / (8 if homes.beyond[0] else 1)
            guess += _SHARING_TO_A_MOVE * (operators - 1) * bool(weights.sharing)
            cost = _Cost(penalty, largest, busy, squares, guess)
            rank: Any = guess + notes + self._thrift * ((idle_spent + idle) / self._budget)
            if not unfilled:
                rank = penalty, roughness
            elif not self._moves_only:
                rank += (
                    min(roughness, 4 * self._spare) / self._spare / (8 if homes.beyond[0] else 1)
                )
            child = self.child(node, rank, cost, left, available, work, notes, worker)
            rival = found.get(self.key(child))
            if rival is None or cost[:4] < rival.cost[:4]:
                yield child
