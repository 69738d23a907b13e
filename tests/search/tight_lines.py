"""Small lines with little idle time, on which greedy plans fail and pruning decides."""

from itertools import combinations
from random import Random

from ualbp import Problem


def tight_line(seed, restrictions=False, most_tasks=9):
    random = Random(seed)
    size, cycle = random.randint(4, most_tasks), random.choice((6, 12, 18, 30))
    tasks = random.sample(range(size), size)
    density = random.choice((0.15, 0.3, 0.5, 0.8))
    arcs = [arc for arc in combinations(tasks, 2) if random.random() < density]
    longest = random.choice((cycle // 2, 2 * cycle // 3, cycle))
    special = (0, cycle // 3, cycle // 2)
    times = {
        task: random.choice(special) if random.random() < 0.25 else random.randint(1, longest)
        for task in range(size)
    }
    fields = {}
    if restrictions:
        for kind in ("together", "apart"):
            groups = random.choice((0, 1, 1, 2))
            fields[kind] = [random.sample(tasks, random.choice((2, 2, 3))) for _ in range(groups)]
        fields["allowed_stations"] = {
            task: random.sample(range(1, 6), random.randint(1, 3))
            for task in random.sample(tasks, random.choice((0, 0, 1, 2)))
        }
    return Problem(times, arcs, cycle, **fields)
