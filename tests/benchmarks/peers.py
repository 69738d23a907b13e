"""U-line models for two general solvers. Each returns (stations or None, lower bound, seconds).

Only the solver's own run is timed: building the model is left out, in the peer's favour.
"""

import math
from time import perf_counter

from ualbp import priority_rule, solve
from ualbp.network import Line


def didppy(problem, cycle, seconds):
    """Complete anytime beam search over maximal loads, with three bin-packing bounds."""
    import didppy as dp

    line, model = Line.of(problem), dp.Model()
    times = [problem.times[task] for task in problem.times]
    kind = model.add_object_type(number=len(times))
    remaining = model.add_set_var(object_type=kind, target=list(range(len(times))))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    model.add_base_case([remaining.is_empty()])
    ends = [
        model.add_set_table([list(tasks) for tasks in neighbours], object_type=kind)
        for neighbours in (line.predecessors, line.successors)
    ]
    nothing_fits = []
    for task, time in enumerate(times):
        is_free = remaining.isdisjoint(ends[0][task]) | remaining.isdisjoint(ends[1][task])
        needs = [remaining.contains(task), room >= time, is_free]
        effects = [(remaining, remaining.remove(task)), (room, room - time)]
        cost = dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(str(task), cost, needs, effects))
        nothing_fits.append(~needs[0] | (room < time) | ~is_free)
    cost = dp.IntExpr.state_cost() + 1
    model.add_transition(dp.Transition("next", cost, nothing_fits, [(room, cycle)]), forced=True)

    work = model.add_int_table(times)[remaining]
    model.add_dual_bound(math.ceil((work - room) / cycle))
    for parts in (2, 3):
        whole = parts * (parts - 1)
        slices = (divmod(parts * time, cycle) for time in times)
        weights = [count * (parts if rest else parts - 1) for count, rest in slices]
        weight = model.add_int_table(weights)[remaining]
        in_open_station = (room >= cycle / parts).if_then_else(1, 0)
        model.add_dual_bound(math.ceil(weight / whole) - in_open_station)

    start = perf_counter()
    result = dp.CABS(model, time_limit=seconds, quiet=True, threads=1).search()
    elapsed, stations = perf_counter() - start, []
    for transition in result.transitions:
        if transition.name == "next":
            stations.append([])
        else:
            stations[-1].append(int(transition.name))
    bound = result.cost if result.is_optimal else result.best_bound or 0
    return stations or None, max(bound, math.ceil(sum(times) / cycle)), elapsed


@priority_rule(fixed=True)
def _longest_first(task, side, state):
    return state.time(task)


def cp_sat(problem, cycle, seconds):
    """A station and a side for each task. A greedy plan sizes the model, and is the fallback."""
    from ortools.sat.python import cp_model

    start, index = perf_counter(), {task: number for number, task in enumerate(problem.times)}
    greedy = solve(problem, cycle, rule=_longest_first).stations
    fallback = [[index[task] for task in station.tasks] for station in greedy]
    times = list(problem.times.values())
    least, most = math.ceil(sum(times) / cycle), len(greedy)
    if least == most:
        return fallback, least, perf_counter() - start

    model = cp_model.CpModel()
    is_used = [model.new_bool_var("") for _ in range(most)]
    is_at = [[model.new_bool_var("") for _ in is_used] for _ in times]
    numbers = [model.new_int_var(0, most - 1, "") for _ in times]
    is_on_back = [model.new_bool_var("") for _ in times]
    for choices, number in zip(is_at, numbers, strict=True):
        model.add_exactly_one(choices)
        model.add(number == cp_model.LinearExpr.weighted_sum(choices, range(most)))
    for used, choices in zip(is_used, zip(*is_at, strict=True), strict=True):
        model.add(cp_model.LinearExpr.weighted_sum(choices, times) <= cycle * used)
    model.add_bool_and(is_used[:least])
    for station in range(1, most):
        model.add_implication(is_used[station], is_used[station - 1])
    for before, after in ((index[a], index[b]) for a, b in problem.precedence):
        model.add_implication(is_on_back[before], is_on_back[after])
        model.add(numbers[before] >= numbers[after]).only_enforce_if(is_on_back[before])
        model.add(numbers[before] <= numbers[after]).only_enforce_if(~is_on_back[after])
    model.minimize(sum(is_used))

    solver = cp_model.CpSolver()
    # Eight workers bring in the solver's whole portfolio, even though they share the core.
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
    start = perf_counter()
    status = solver.solve(model)
    elapsed = perf_counter() - start
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return fallback, least, elapsed
    stations = [[] for _ in is_used]
    for task, number in enumerate(numbers):
        stations[solver.value(number)].append(task)
    bound = max(least, math.ceil(solver.best_objective_bound - 1e-6))
    return [tasks for tasks in stations if tasks], bound, elapsed
