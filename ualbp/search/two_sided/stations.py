"""Scheduling stations whose tasks are given, as in a line that runs today."""

from collections.abc import Sequence
from random import Random

import attrs

from ualbp.assigner.clock import Clock
from ualbp.network import Line
from ualbp.network.timetable import Paired, Timetable, sides_of
from ualbp.plan import Place
from ualbp.quantities import exact
from ualbp.search.two_sided.trials import TwoSidedTrials

_SIDES = {"left": (0,), "right": (1,)}
_STEPS_FOR_A_STATION = 300_000


def scheduled(
    line: Line, given: Sequence[Place], capacity: int | None, clock: Clock
) -> list[Paired]:
    """Keep the sides and the order that are given, and choose the rest to fit, or to be quick."""
    stations: list[list[int]] = [[] for _ in range(max(place.station for place in given))]
    for task in line.order:
        stations[given[task].station - 1].append(task)
    hands = [_SIDES.get(str(at.side), own) for at, own in zip(given, line.hands, strict=True)]
    free = attrs.evolve(line, hands=hands, terms=(), together=(), apart=(), allowed={})
    found = []
    for tasks in stations:
        places = [given[task] for task in tasks]
        if all(at.side in _SIDES and (at.order, at.start) != (None, None) for at in places):
            tasks.sort(key=lambda t: given[t].order or exact(given[t].start or 0))
            found.append(Paired(*([t for t in tasks if hands[t] == s] for s in _SIDES.values())))
        else:
            sides = _quickest(free.part(tasks), capacity, clock)
            found.append(Paired(*([tasks[task] for task in side] for side in sides)))
    return found


def _quickest(line: Line, capacity: int | None, clock: Clock) -> tuple[list[int], list[int]]:
    best, trials = Timetable(line).plus(range(len(line))), TwoSidedTrials(line, clock, Random(0))
    stop, round_ = clock.steps + _STEPS_FOR_A_STATION, 0
    while max(best.free) > (capacity or 1) and clock.steps < stop:
        verdict, round_ = trials.attempt(capacity or max(best.free) - 1, 1, round_), round_ + 1
        if verdict.impossible:
            break
        if verdict.plan:
            best = Timetable.of(line, sides_of(verdict.plan[0])) or best
    return best.station(capacity or max(best.free)).sides
