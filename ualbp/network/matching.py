"""Giving each station a worker of its own."""

from collections.abc import Mapping, Sequence

from ualbp.network.fit import BARRED, Need


def best_workers(
    needs: Sequence[Sequence[Need]], capacity: int | None, posts: Mapping[int, int]
) -> list[int] | None:
    """Return a worker for each row of `needs`, such that all fit, or None if that cannot be.

    With no capacity, it is the least that can be reached. Among such choices, as many rows as
    possible get their worker in `posts`, and then the loads are even.
    """
    if not needs or len(needs) > len(needs[0]):
        return None if needs else []
    if capacity is not None:
        return _within(needs, capacity, posts)
    floor, best = max(map(min, needs)), None
    limits = sorted({need for row in needs for need in row if floor <= need < BARRED})
    while limits:
        middle = len(limits) // 3
        found = _within(needs, limits[middle], posts)
        best, limits = found or best, limits[:middle] if found else limits[middle + 1 :]
    return best


def _within(
    needs: Sequence[Sequence[Need]], capacity: int, posts: Mapping[int, int]
) -> list[int] | None:
    away = len(needs) * capacity**2 + 1
    unfit = 2 * (len(needs) + 1) * away
    costs = [
        [
            unfit if need > capacity else (capacity - need) ** 2 + away * (posts.get(k) != worker)
            for worker, need in enumerate(row)
        ]
        for k, row in enumerate(needs)
    ]
    chosen = cheapest(costs)
    return None if any(row[c] == unfit for row, c in zip(costs, chosen, strict=True)) else chosen


def cheapest(costs: list[list[int]]) -> list[int]:
    """The Hungarian method, in exact integers. networkx has it only through SciPy, in floats."""
    columns = range(len(costs[0]))
    tolls, chosen = [0] * len(columns), [0] * len(costs)
    row_of: dict[int, int] = {}
    for start, own in enumerate(costs):
        distance = [cost + toll for cost, toll in zip(own, tolls, strict=True)]
        via, waiting, reached = [start] * len(columns), list(columns), []
        while (nearest := min(waiting, key=distance.__getitem__)) in row_of:
            waiting.remove(nearest)
            reached.append(nearest)
            row = costs[row_of[nearest]]
            base = distance[nearest] - row[nearest] - tolls[nearest]
            for column in waiting:
                if (further := base + row[column] + tolls[column]) < distance[column]:
                    distance[column], via[column] = further, row_of[nearest]
        for column in reached:
            tolls[column] += distance[nearest] - distance[column]
        taker = None
        while taker != start:
            taker = row_of[nearest] = via[nearest]
            chosen[taker], nearest = nearest, chosen[taker]
    return chosen
