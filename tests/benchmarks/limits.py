"""How well the time limit is kept on long lines, and the memory of a long search."""

import resource
from itertools import product
from time import perf_counter

from tests.benchmarks.cases import graph, write_table
from ualbp import generate, solve


def _overrun(strength, layout, request):
    problem = generate(10_000, order_strength=strength, min_time=200, max_time=700)
    start = perf_counter()
    solve(problem, **request, layout=layout, time_limit=2)
    return perf_counter() - start


def _peak_megabytes(seconds):
    plan = solve(graph("instance_n=1000_476"), time_limit=seconds)
    assert not plan.is_optimal, "the search must last the whole time"
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def limits(limit, pool, folder):
    requests = ({"cycle_time": 1000}, {"stations": 4500})
    settings = list(product((0.1, 0.5, 0.9), ("u", "straight"), requests))
    with pool() as workers:
        memory = workers.submit(_peak_megabytes, 60 * limit)
        seconds = list(workers.map(_overrun, *zip(*settings, strict=True)))
    table = [
        (f"Longest of {len(seconds)} calls, 10,000 tasks, 2 s limit", f"{max(seconds):.2f} s"),
        (f"Peak memory, 1,000 tasks, {60 * limit:.0f} s", f"{memory.result()} MB"),
    ]
    write_table("limits.csv", ["Measure", "Result"], table, folder)
