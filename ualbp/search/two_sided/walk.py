"""Simulated annealing over the plans of a two-sided line."""

import math
from random import Random

from ualbp.assigner.clock import Clock
from ualbp.network.fit import BARRED
from ualbp.network.timetable import Paired, Timetable, sides_of
from ualbp.search.incumbent import Incumbent
from ualbp.search.polish.polisher import Aim
from ualbp.search.slots import Slots


class Walk(Slots):
    """Moves and swaps tasks between any two sides that have operators."""

    def __init__(self, best: Incumbent, aim: Aim, random: Random) -> None:
        plan = best.smoothest if aim == "even" else best.stations
        super().__init__(best.line, plan, ())
        self._best, self._aim, self._random, self._plan = best, aim, random, list(plan)
        self._order = best.order if aim == "tidy" else best.order.untidy()
        self._capacity = best.capacity or max(1, best.value)
        self._facts = [self._measured(k, tasks) for k, tasks in enumerate(plan)]

    def _measured(self, number: int, tasks: list[int]) -> tuple[int, list[int]]:
        """Return a station's penalty, and its operators' loads."""
        left, right = sides_of(tasks)
        loads = [self._line.load(side) for side in (left, right) if side]
        return self._order.station_penalty(number, tasks, set(right)), loads

    def _rating(self) -> tuple[tuple[int, int, bool], float]:
        """Return what must not rise, and the energy."""
        order, most = self._order, self._best.even_enough
        penalty = sum(each for each, _ in self._facts)
        loads = [load for _, own in self._facts for load in own]
        if self._aim == "moves":
            moves, rest = divmod(penalty, order.weights.move)
            return (len(loads), 0, False), moves + rest / order.weights.side_change / 4
        largest = max(loads)
        squares = sum((largest - load) ** 2 for load in loads)
        if self._aim == "even":
            return (len(loads), order.upheaval(penalty), False), squares / self._capacity**2
        is_rough = most is not None and squares > most * len(loads)
        return (len(loads), order.upheaval(penalty), is_rough), penalty % order.weights.person

    def run(self, steps: int, clock: Clock) -> None:
        """Cool for about so many steps, and offer the best plan that came up."""
        random, plan, facts, cost = self._random, self._plan, self._facts, 20 + len(self._plan)
        rating = lowest = self._rating()
        kept, tries = list(plan), steps // (2 * cost)
        hottest = random.random() * (rating[1] / len(plan) / 2 if self._aim == "even" else 0.4)
        for done in range(tries):
            clock.tick(cost)
            if changed := self._proposal():
                clock.tick(2 * sum(map(len, changed.values())))
                former = {k: facts[k] for k in changed}
                for k, tasks in changed.items():
                    facts[k] = self._measured(k, tasks)
                new, heat = self._rating(), hottest * (1 - done / tries)
                allowed = rating[0], rating[1] - heat * math.log(1 - random.random())
                if new <= allowed and self._takes(changed):
                    rating = new
                    lowest, kept = min((lowest, kept), (new, list(plan)), key=lambda each: each[0])
                else:
                    for k, fact in former.items():
                        facts[k] = fact
        self._best.offer(kept)

    def _proposal(self) -> dict[int, Paired]:
        """Return one or two stations, with a task moved or two swapped."""
        random, line, plan = self._random, self._line, self._plan
        task = random.randrange(len(line))
        source, target = self._slots[task], random.randint(*self._reach(task))
        sides = {k: [list(side) for side in sides_of(plan[k])] for k in (source, target)}
        hand = int(task in sides[source][1])
        giver, taker = sides[source][hand], sides[target][random.choice(line.hands[task])]
        turn, partner = giver.index(task), None
        del giver[turn]
        if taker and random.random() < 0.5:
            place = random.randrange(len(taker))
            partner, taker[place] = taker[place], task
            giver.insert(turn, partner)
        else:
            taker.insert(random.randint(0, len(taker)), task)
        may_swap = partner is None or hand in line.hands[partner]
        if not may_swap or max(line.load(giver), line.load(taker)) > self._capacity:
            return {}
        self._step = task, target, partner
        return {k: Paired(*each) for k, each in sides.items()}

    def _takes(self, changed: dict[int, Paired]) -> bool:
        """Make the proposed step, if its stations fit."""
        line, fit = self._line, self._line.fit
        for tasks in changed.values():
            table = Timetable.of(line, tasks.sides)
            if not table or max(table.free) > self._capacity:
                return False
            if line.terms and fit.need(fit.tally(tasks), 0) == BARRED:
                return False
        if len(changed) > 1 and not self._move(*self._step):
            return False
        for k, tasks in changed.items():
            self._plan[k] = tasks
        return True
