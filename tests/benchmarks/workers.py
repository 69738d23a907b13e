"""The public lines with workers, beside CP-SAT: the shortest cycle of a straight line."""

import math
from statistics import mean
from time import perf_counter

from tests.benchmarks.cases import data_folder, rows_of, write_table
from tests.benchmarks.factory import minimised
from ualbp import read, solve

_MOST_TASKS_OF_SMALL = 30


def worker_case(row):
    return read(data_folder() / "workers" / f"{row['graph']}-{row['number']}.txt")


def ours(problem, seconds, layout="straight"):
    start = perf_counter()
    plan = solve(problem, layout=layout, smooth=False, time_limit=seconds)
    return plan.cycle_time, plan.lower_bound, perf_counter() - start


def ours_as_a_u(problem, seconds):
    return ours(problem, seconds, "u")


def cp_sat(problem, seconds):
    """A worker and a station for each task, and a station for each worker."""
    from ortools.sat.python import cp_model

    model, crew = cp_model.CpModel(), list(problem.workers.values())
    cycle = model.new_int_var(0, max(sum(own.values()) for own in crew), "")
    posts = [model.new_int_var(1, len(crew), "") for _ in crew]
    model.add_all_different(posts)
    station = {task: model.new_int_var(1, len(crew), "") for task in problem.times}
    takers = {task: [] for task in problem.times}
    for own, post in zip(crew, posts, strict=True):
        takes = {task: model.new_bool_var("") for task in own}
        model.add(sum(own[task] * flag for task, flag in takes.items()) <= cycle)
        for task, flag in takes.items():
            model.add(station[task] == post).only_enforce_if(flag)
            takers[task].append(flag)
    for flags in takers.values():
        model.add_exactly_one(flags)
    for before, after in problem.precedence:
        model.add(station[before] <= station[after])
    model.minimize(cycle)
    return minimised(model, seconds)


def _run(solver, row, seconds):
    value, bound, elapsed = solver(worker_case(row), seconds)
    is_straight = solver is not ours_as_a_u
    if bound > int(row["best_known"]) or (is_straight and value < int(row["lower_bound"])):
        raise AssertionError(f"{solver.__name__} got {bound} to {value}, against {row}")
    print(f"  {solver.__name__} {row['graph']} {row['number']}: {bound} to {value}", flush=True)
    return value / int(row["best_known"]) - 1, value == bound, elapsed


def measure(limit, pool, folder, with_peers):
    rows = rows_of(data_folder() / "workers.csv")
    small = [row for row in rows if int(row["tasks"]) <= _MOST_TASKS_OF_SMALL]
    sets = {"Small": small, "Large": [row for row in rows if row not in small]}
    solvers = {"ualbp": ours} | ({"CP-SAT": cp_sat} if with_peers else {})
    suites = [(*cases, *solver) for cases in sets.items() for solver in solvers.items()]
    table = []
    for title, cases, name, solver in [*suites, ("Small, as a U", small, "ualbp", ours_as_a_u)]:
        with pool() as workers:
            jobs = [workers.submit(_run, solver, row, limit) for row in cases]
            excess, proven, seconds = zip(*(job.result() for job in jobs), strict=True)
        found = [100 * each for each in excess if each < math.inf]
        figures = f"{mean(found):.1f} %", f"{max(found):.1f} %", f"{sum(seconds):.0f} s"
        table.append((title, name, f"{len(found)} of {len(cases)}", sum(proven), *figures))
    header = "Cases,Solver,With a plan,Proven,Mean excess,Worst excess,Total time"
    write_table("workers.csv", header.split(","), table, folder)
