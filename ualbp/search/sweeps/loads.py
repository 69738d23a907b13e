"""Ways to fill one station. Nearly all of the search's time is spent here."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ualbp.assigner.clock import Clock
from ualbp.search.sweeps.masks import Masks, members

# The sum of the tasks' prices, the idle time, and the tasks left and available afterwards.
Load: TypeAlias = tuple[float, int, int, int]

# Bounds the memory of the list, and the time that sorting it takes.
MOST_LOADS = 30_000
STEPS_BETWEEN_TICKS = 2000


class Opening(NamedTuple):
    """A station to be filled: what a load must, may and must not hold.

    A load is *maximal*: no available task still fits beside it, the `optional` ones aside.
    """

    remaining: int
    available: int
    capacity: int
    most_idle: int
    barred: int = 0
    required: int = 0
    optional: int = 0


class Effort(NamedTuple):
    """When to stop looking: after `steps`, or with `wanted` loads that idle at most `fair_idle`."""

    steps: int
    wanted: int
    fair_idle: int


def station_loads(
    masks: Masks, opening: Opening, prices: Sequence[float], effort: Effort, clock: Clock
) -> tuple[list[Load], bool]:
    """Return loads for a station, long tasks first, and whether those are all of them.

    Each step takes the longest task on offer and notes the way on without it, so every set of
    tasks comes up once. This is one function because a call would cost as much as a step.
    """
    times, bits, lowest, frees = masks.times, masks.bits, masks.lowest, masks.frees
    left, available, room, most_idle, barred, required, optional = opening
    most_steps, wanted, fair_idle = effort
    special = masks.restricted | required | optional
    loads: list[Load] = []
    offered = available & ~barred & lowest[bisect_right(times, room)]
    if room <= most_idle and not required and not offered & ~optional:
        loads.append((0.0, room, left, available))
    ways = [(offered, left, left ^ available, room, most_idle, 0.0, barred, required)]
    if not offered:
        return loads, True
    steps = 0
    while ways and steps < most_steps and len(loads) < MOST_LOADS:
        resumed, pause = steps, min(most_steps, steps + STEPS_BETWEEN_TICKS)
        while ways and steps < pause:
            offered, left, hidden, room, most_idle, price, barred, required = ways.pop()
            while True:
                steps += 1
                task = offered.bit_length() - 1
                bit, time = bits[task], times[task]
                offered ^= bit
                if not bit & special:
                    # Without this task, a load is maximal only if the task no longer fits.
                    if offered and time:
                        idle = most_idle if most_idle < time else time - 1
                        ways.append((offered, left, hidden, room, idle, price, barred, required))
                else:
                    group = masks.group_of.get(task, 0)
                    others = offered & ~group
                    idle = most_idle if bit & optional or most_idle < time else time - 1
                    if others and idle >= 0 and not bit & required:
                        shut = barred | group
                        ways.append((others, left, hidden, room, idle, price, shut, required))
                    barred |= masks.rivals[task]
                    required |= group
                    if required & barred:
                        break
                    offered &= ~barred
                left ^= bit
                room -= time
                price += prices[task]
                for other, blockers in frees[task]:
                    if not blockers & left and other & hidden:
                        hidden ^= other
                        if not other & barred:
                            offered |= other
                offered &= lowest[bisect_right(times, room)]
                if room <= most_idle and not (offered & ~optional or required & left):
                    loads.append((price, room, left, left ^ hidden))
                    if room <= fair_idle:
                        wanted -= 1
                        if not wanted:
                            most_steps = pause = 0
                if not offered:
                    break
        clock.tick(steps - resumed)
    return loads, not ways


def is_dominated(masks: Masks, opening: Opening, load: Load) -> bool:
    """Whether adding a task to a load, or swapping one for a longer, gives a load that is no worse.

    A task in an apart-group may as well join when it fits and none of its rivals is there.

    Jackson's rule, at both ends. Say a task in the load and a waiting task, at least as long, can
    both go on the front, and whatever follows the first also follows the second. In any plan the
    two can trade places: the later station gets lighter and no arc is broken. The same holds at
    the back. Only a higher number replaces a lower, so two loads never rule each other out.
    """
    _, idle, left, available = load
    times, lowest, straight = masks.times, masks.lowest, masks.line.straight
    all_before, all_after = masks.all_before, masks.all_after
    remaining = opening.remaining
    if masks.rivalled:
        fitting = available & masks.fitting(idle) & ~(masks.grouped | opening.barred)
        if any(not masks.rivals[task] & (remaining ^ left) for task in members(fitting)):
            return True
    available &= ~masks.restricted
    for task in members((remaining ^ left) & ~masks.restricted):
        longer = available & (lowest[bisect_right(times, times[task] + idle)] ^ lowest[task + 1])
        if not longer:
            continue
        on_front = not all_before[task] & left
        on_back = not (straight or all_after[task] & left)
        followers, leaders = masks.after[task] & remaining, masks.before[task] & remaining
        for other in members(longer):
            if on_front and not (all_before[other] & left or followers & ~all_after[other]):
                return True
            if on_back and not (all_after[other] & left or leaders & ~all_before[other]):
                return True
    return False
