"""The linear relaxation of bin packing, solved by column generation for its dual prices.

Floats only steer the simplex method. The prices are then rounded to integers and the heaviest
station under them is found exactly, so a rounding error can weaken the bound but not falsify it.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from fractions import Fraction

from ualbp.assigner.clock import Clock
from ualbp.search.bounds.weightings import Weighting

# The basis is dense, so more sizes than this are rounded down into classes.
_MOST_SIZES = 160
_SCALE = 1 << 30
_TOLERANCE = 1e-7
_QUICK_PRICING_NODES = 400


def relaxation(
    times: Sequence[int], capacity: int, clock: Clock
) -> Generator[None, None, Weighting]:
    """Work towards the best weighting there is, pausing after every short stretch."""
    rounded = _size_classes(times)
    counts = Counter(rounded[time] for time in times if rounded[time])
    sizes = sorted(counts)
    simplex = _Simplex(sizes, [counts[size] for size in sizes], capacity, clock)
    while True:
        yield
        simplex.order_prices()
        weights = [max(0, int(price * _SCALE)) for price in simplex.prices]
        patterns, heaviest = yield from _heavy_patterns(
            sizes, simplex.counts, weights, capacity, clock
        )
        entered = [simplex.enter(pattern, 1.0) for pattern in reversed(patterns)]
        if not any(entered):
            if heaviest is None:
                return Weighting(dict.fromkeys(rounded, 0), 1)
            by_size = {0: 0, **dict(zip(sizes, weights, strict=True))}
            return Weighting({time: by_size[size] for time, size in rounded.items()}, heaviest)


def _size_classes(times: Sequence[int]) -> dict[int, int]:
    """Map each time to a size no greater. Shorter tasks only make packing easier."""
    distinct = sorted(set(times))
    if len(distinct) <= _MOST_SIZES:
        return {time: time for time in distinct}
    floors = sorted(set(sorted(times)[:: -(-len(times) // _MOST_SIZES)]))
    return {time: floors[bisect_right(floors, time) - 1] for time in distinct}


class _Simplex:
    """Covers the count of each size with as few station patterns as possible."""

    def __init__(self, sizes: list[int], counts: list[int], capacity: int, clock: Clock) -> None:
        self.counts, self._clock = counts, clock
        copies = [min(n, capacity // size) for size, n in zip(sizes, counts, strict=True)]
        self.prices = [1 / n for n in copies]
        # Slightly uneven demands keep the method from stalling on ties.
        self._values = [
            (count + 1e-5 * (1 + row * 0.618 % 1)) / n
            for row, (count, n) in enumerate(zip(counts, copies, strict=True))
        ]
        self._inverse = [[0.0] * len(sizes) for _ in sizes]
        for row, price in enumerate(self.prices):
            self._inverse[row][row] = price

    def order_prices(self) -> None:
        """Let a size stand in for the next smaller one, which makes prices rise with size."""
        for _ in self.counts:
            prices = [0.0, *self.prices]
            row = max(range(len(self.prices)), key=lambda r: prices[r] - prices[r + 1])
            if not self.enter({row: -1, row - 1: 1} if row else {0: -1}, 0.0):
                return

    def enter(self, column: Mapping[int, int], cost: float) -> bool:
        """Pivot a column into the basis, if it lowers the total."""
        gain = sum(self.prices[row] * n for row, n in column.items()) - cost
        if gain <= _TOLERANCE:
            return False
        inverse, values = self._inverse, self._values
        direction = [0.0] * len(values)
        for size, n in column.items():
            direction = [d + n * row[size] for d, row in zip(direction, inverse, strict=True)]
        ratios = [(values[row] / d, row) for row, d in enumerate(direction) if d > _TOLERANCE]
        if not ratios:
            return False
        step, leaving = min(ratios)
        pivot = [entry / direction[leaving] for entry in inverse[leaving]]
        entries = [(size, entry) for size, entry in enumerate(pivot) if abs(entry) > 1e-12]
        touched = [(row, d) for row, d in enumerate(direction) if abs(d) > 1e-12]
        for row, d in touched:
            values[row] -= d * step
            target = inverse[row]
            for size, entry in entries:
                target[size] -= d * entry
        inverse[leaving], values[leaving] = pivot, step
        for size, entry in entries:
            self.prices[size] -= gain * entry
        self._clock.tick(len(values) + len(touched) * len(entries) // 16)
        return True


def _heavy_patterns(
    sizes: list[int], counts: list[int], weights: list[int], capacity: int, clock: Clock
) -> Generator[None, None, tuple[list[Counter[int]], int | None]]:
    """Return ever heavier patterns above one station's weight, and the greatest weight possible.

    Branch and bound over the tasks, densest first. It stops early, with None for the greatest
    weight, once it has patterns to offer.
    """
    rows = [row for row, weight in enumerate(weights) if weight]
    rows.sort(key=lambda row: Fraction(weights[row], sizes[row]), reverse=True)
    items = [(sizes[row], weights[row], min(counts[row], capacity // sizes[row])) for row in rows]
    shortest = min((size for size, _, _ in items), default=capacity + 1)
    best, nodes = _SCALE + _SCALE // 1_000_000, 0
    patterns: list[Counter[int]] = []
    stack: list[tuple[int, int, int, tuple[int, ...]]] = [(0, capacity, 0, ())]
    while stack:
        first, room, total, chosen = stack.pop()
        nodes += 1
        if not nodes % _QUICK_PRICING_NODES:
            clock.tick(2 * _QUICK_PRICING_NODES)
            if patterns:
                return patterns, None
            yield
        for position in range(first, len(items)):
            size, weight, copies = items[position]
            if size > room:
                continue
            # No later item is denser, so this is the most that the room can still add.
            if total + weight * room // size <= best:
                break
            stack.append((position + 1, room, total, chosen))
            for _ in range(min(copies, room // size)):
                room, total, chosen = room - size, total + weight, (*chosen, rows[position])
                if room >= shortest:
                    stack.append((position + 1, room, total, chosen))
            if total > best:
                best = total
                patterns.append(Counter(chosen))
            break
    return patterns, best
