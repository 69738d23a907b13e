"""The public two-sided lines, beside CP-SAT: the fewest stations, then operators."""

import math
from time import perf_counter

from tests.benchmarks.cases import data_folder, rows_of, write_table
from tests.benchmarks.factory import minimised
from ualbp import read, solve

# A value is this many for each station, and one for each operator.
_STATION = 1000


def ours(problem, seconds):
    start = perf_counter()
    plan = solve(problem, layout="two-sided", smooth=False, time_limit=seconds)
    value = _STATION * len(plan.stations) + plan.operators
    return value, _STATION * plan.lower_bound + plan.operator_bound, perf_counter() - start


def cp_sat(problem, seconds):
    """Each side is one machine, whose time is cut into stations. CTM's plan sizes the model."""
    from ortools.sat.python import cp_model

    model, times, cycle = cp_model.CpModel(), problem.times, problem.cycle_time
    most = len(solve(problem, layout="two-sided", rule="ctm").stations)
    starts = {task: model.new_int_var(0, most * cycle - time, "") for task, time in times.items()}
    spans = {"left": [], "right": []}
    work = {(k, side): [] for k in range(most) for side in spans}
    for task, time in times.items():
        spots = [spot for spot in work if problem.directions.get(task, spot[1]) == spot[1]]
        at = {spot: model.new_bool_var("") for spot in spots}
        model.add_exactly_one(at.values())
        offset = starts[task] - sum(k * cycle * flag for (k, _), flag in at.items())
        model.add_linear_constraint(offset, 0, cycle - time)
        for spot, flag in at.items():
            work[spot].append(time * flag)
        for side in {side for _, side in spots}:
            is_here = model.new_bool_var("")
            model.add(is_here == sum(at[k, side] for k in range(most)))
            new_span = model.new_optional_fixed_size_interval_var
            spans[side].append(new_span(starts[task], time, is_here, ""))
    for before, after in problem.precedence:
        model.add(starts[before] + times[before] <= starts[after])
    for own in spans.values():
        model.add_no_overlap(own)
    stations, manned = model.new_int_var(1, most, ""), {e: model.new_bool_var("") for e in work}
    for (k, side), flag in manned.items():
        model.add(sum(work[k, side]) <= cycle * flag)
        model.add(stations >= (k + 1) * flag)
    operators = model.new_int_var(-(-sum(times.values()) // cycle), 2 * most, "")
    model.add(operators == sum(manned.values()))
    model.add(operators <= 2 * stations)
    model.minimize(_STATION * stations + operators)
    return minimised(model, seconds)


def _run(solver, row, seconds):
    problem = read(data_folder() / "two-sided" / f"{row['instance']}.alb")
    value, bound, elapsed = solver(problem, seconds)
    published = _STATION * int(row["stations"]) + int(row["operators"])
    if not bound <= published <= value:
        raise AssertionError(f"{solver.__name__} got {bound} to {value}, against {row}")
    has_stations = value < _STATION * (int(row["stations"]) + 1)
    return value < math.inf, has_stations, value == published, value == bound, elapsed


def measure(limit, pool, folder, with_peers):
    rows, table = rows_of(data_folder() / "two-sided.csv"), []
    for name, solver in [("ualbp", ours), ("CP-SAT", cp_sat)][: 1 + with_peers]:
        with pool() as workers:
            jobs = [workers.submit(_run, solver, row, limit) for row in rows]
            found, *counts, seconds = map(sum, zip(*(job.result() for job in jobs), strict=True))
        table.append((name, f"{found} of {len(rows)}", *counts, f"{seconds:.1f} s"))
    header = "Solver,With a plan,Published stations,And operators,Proven,Total time"
    write_table("two-sided.csv", header.split(","), table, folder)
