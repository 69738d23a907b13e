"""Bin-packing bounds, as weights on tasks that no station can hold more than a limit of."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

import attrs

from ualbp.network import Line

# Finer steps than this come ever closer to plain time, which is always used.
_MOST_STEPS = 12
# With thousands of different times, trying them all would take a large part of a second.
_MANY_SIZES, _STEPS_FOR_MANY_SIZES = 2000, 2


@attrs.frozen(eq=False, slots=False)
class Weighting:
    """A weight for each task, such that a station's tasks weigh at most `limit` an operator."""

    weights: Sequence[int]
    limit: int

    @cached_property
    def stations(self) -> Fraction:
        """How many stations, or operators, all the tasks weigh."""
        return Fraction(sum(self.weights), self.limit)

    def outweighs(self, tasks: Iterable[int], stations: int) -> bool:
        """Whether some of the tasks weigh more than so many stations can hold."""
        return sum(map(self.weights.__getitem__, tasks)) > stations * self.limit


def quick_weightings(line: Line, capacity: int, most: int) -> list[Weighting]:
    """Return a few weightings that take no search, best first."""
    if line.is_plain:
        return closed_form_weightings(line.times, capacity, most)
    found = []
    for sizes, room, is_time in line.fit.packings(capacity, line.most_operators):
        # Operators who share a station pool their time, which no rounding of sizes allows for.
        if not is_time or line.most_operators == 1:
            found += closed_form_weightings(sizes, room, 1)
        found.append(Weighting(sizes, room))
    return sorted(found, key=lambda each: each.stations, reverse=True)[: 2 * most]


def closed_form_weightings(times: Sequence[int], capacity: int, most: int) -> list[Weighting]:
    """Return the strongest few weightings from known dual-feasible functions, best first."""
    counts = Counter(times)
    sizes = sorted(counts)
    ranked = []
    most_steps = _MOST_STEPS if len(sizes) < _MANY_SIZES else _STEPS_FOR_MANY_SIZES
    for weigh, limit in _staircases(capacity, most_steps):
        plain = [weigh(size) for size in sizes]
        threshold, total = _best_threshold(sizes, counts, plain, capacity, limit)
        ranked.append((Fraction(total, limit), threshold, plain, limit))
    ranked.sort(key=lambda entry: entry[0], reverse=True)
    weightings = []
    for _, threshold, plain, limit in ranked[:most]:
        # Martello and Toth: beside a task above capacity - threshold there is room only for
        # tasks below the threshold, so the one may weigh all if the others weigh 0.
        by_size = {
            size: 0 if size < threshold else limit if size > capacity - threshold else weight
            for size, weight in zip(sizes, plain, strict=True)
        }
        weightings.append(Weighting(list(map(by_size.__getitem__, times)), limit))
    return weightings


def _staircases(capacity: int, most_steps: int) -> Iterator[tuple[Callable[[int], int], int]]:
    yield (lambda time: time), capacity
    for steps in range(1, most_steps + 1):
        # Fekete and Schepers: cut the capacity into steps + 1 slices. A station with any task
        # that is not a whole number of slices holds at most `steps` whole slices.
        def weigh(time: int, steps: int = steps) -> int:
            slices, rest = divmod(time * (steps + 1), capacity)
            return slices * (steps + 1 if rest else steps)

        yield weigh, steps * (steps + 1)


def _best_threshold(
    sizes: list[int], counts: Mapping[int, int], weights: list[int], capacity: int, limit: int
) -> tuple[int, int]:
    """Return the threshold, at most half the capacity, that gives the most weight, and that."""
    weight_below = [0, *accumulate(w * counts[s] for s, w in zip(sizes, weights, strict=True))]
    count_below = [0, *accumulate(counts[size] for size in sizes)]
    best = 0, weight_below[-1]
    # The weight rises only where the threshold lifts one more size to a whole station.
    for size in sizes[bisect_right(sizes, capacity // 2) :]:
        threshold = capacity - size + 1
        if 2 * threshold <= capacity + 1:
            low, high = bisect_left(sizes, threshold), bisect_left(sizes, size)
            lifted = count_below[-1] - count_below[high]
            total = weight_below[high] - weight_below[low] + lifted * limit
            if total > best[1]:
                best = threshold, total
    return best
