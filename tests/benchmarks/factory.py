"""Factory lines beside CP-SAT, and the public cases with times that vary."""

import json
import math
from statistics import NormalDist
from time import perf_counter

from tests.benchmarks.cases import data_folder, rows_of, write_table
from ualbp import Limit, Problem, read, solve


def factory_case(graph, kind):
    path = data_folder() / "factory" / f"{graph}-{kind}.json"
    fields = json.loads(path.read_text("utf-8"))

    def by_task(values):
        return dict(enumerate(values))

    fields |= {key: by_task(fields[key]) for key in ("times", "deviations") if key in fields}
    if "machines" in fields:
        fields["machines"] = {task: kind for task, kind in enumerate(fields["machines"]) if kind}
    fields["limits"] = {
        name: Limit(by_task(limit["amounts"]), limit["most"])
        for name, limit in fields.get("limits", {}).items()
    }
    if "models" not in fields:
        return Problem(**fields, name=path.stem)
    models = {name: by_task(times) for name, times in fields.pop("models").items()}
    return Problem.from_models(models, **fields, name=path.stem)


def ours(problem, seconds):
    """Return the operators, the bound, and the seconds until they met."""
    start, closed = perf_counter(), []

    def note(plan):
        if plan.is_optimal:
            closed.append((plan.operators, plan.lower_bound, perf_counter() - start))
            raise StopIteration

    try:
        plan = solve(problem, smooth=False, time_limit=seconds, progress=note)
    except StopIteration:
        return closed[0]
    return plan.operators, plan.lower_bound, seconds


def cp_sat(problem, seconds):
    """A station and a side for each task. CTM's plan sizes the model. Only solving is timed."""
    from ortools.sat.python import cp_model

    model, tasks, crew = cp_model.CpModel(), list(problem.times), problem.max_operators
    most = solve(problem, rule="ctm").operators
    scale = 10 * sum(problem.demand.values() or [1])
    cycle, mean = scale * problem.cycle_time, [round(scale * t) for t in problem.times.values()]
    # Slot k is the front of station k, and slot 2 * most - 1 - k its back.
    at = [[model.new_bool_var("") for _ in range(2 * most)] for _ in tasks]
    slots = [model.new_int_var(0, 2 * most - 1, "") for _ in tasks]
    for choices, slot in zip(at, slots, strict=True):
        model.add_exactly_one(choices)
        model.add(slot == cp_model.LinearExpr.weighted_sum(choices, range(2 * most)))
    for before, after in problem.precedence:
        model.add(slots[before] <= slots[after])
    operators = [model.new_int_var(0, crew, "") for _ in range(most)]
    is_used = [model.new_bool_var("") for _ in range(most)]
    for k in range(most):
        sides = [[row[slot] for row in at] for slot in (k, 2 * most - 1 - k)]
        here = [front + back for front, back in zip(*sides, strict=True)]

        def total(amounts, chosen=here):
            return cp_model.LinearExpr.weighted_sum(chosen, list(amounts))

        model.add(operators[k] >= is_used[k])
        model.add(operators[k] <= crew * is_used[k])
        model.add_implication(is_used[k], is_used[max(0, k - 1)])
        for each in here:
            model.add(each <= is_used[k])
        extra = 0
        if problem.walk_time:
            *has_tasks, crosses = (model.new_bool_var("") for _ in range(3))
            for side, flag in zip(sides, has_tasks, strict=True):
                for each in side:
                    model.add_implication(each, flag)
            model.add(crosses >= sum(has_tasks) - 1)
            extra += scale * problem.walk_time * crosses
        if problem.confidence:
            z, top = scale * round(NormalDist().inv_cdf(problem.confidence), 6), cycle * crew
            margin, square = model.new_int_var(0, top, ""), model.new_int_var(0, top * top, "")
            model.add_multiplication_equality(square, margin, margin)
            model.add(square >= total(round((z * d) ** 2) for d in problem.deviations.values()))
            extra += margin
        model.add(total(mean) + extra <= cycle * operators[k])
        if problem.max_overload is not None:
            peaks = [model.new_int_var(0, 2 * cycle * crew, "") for _ in sides]
            for side, peak in zip(sides, peaks, strict=True):
                for times in problem.models.values():
                    model.add(peak >= total((scale * t for t in times.values()), side))
            model.add(
                sum(peaks) + extra <= round((1 + problem.max_overload) * cycle) * operators[k]
            )
        for limit in problem.limits.values():
            model.add(total(limit.amounts.values()) <= limit.most * is_used[k])
        if problem.max_machines is not None:
            has = {kind: model.new_bool_var("") for kind in problem.machines.values()}
            for task, kind in problem.machines.items():
                model.add(here[task] <= has[kind])
            model.add(sum(has.values()) <= problem.max_machines)
    least = -(-sum(mean) // cycle)
    model.add(sum(operators) >= least)
    model.minimize(sum(operators))
    value, bound, elapsed = minimised(model, seconds)
    return value, max(least, bound), elapsed


def minimised(model, seconds):
    """Return CP-SAT's best value, its bound and its seconds."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    # Eight workers bring in the solver's whole portfolio, even though they share the core.
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
    start = perf_counter()
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = round(solver.objective_value) if found else math.inf
    return value, math.ceil(solver.best_objective_bound - 1e-6), perf_counter() - start


def _run(solver, row, seconds):
    if "path" in row:
        return solver(read(row["path"]), seconds)
    value, bound, elapsed = solver(factory_case(row["graph"], row["kind"]), seconds)
    if bound > int(row["best_known"]) or value < int(row["lower_bound"]):
        raise AssertionError(f"{solver.__name__} got {bound} to {value}, against {row}")
    if solver is ours:
        print(f"  {row['graph']} {row['kind']}: {bound} to {value} in {elapsed:.1f} s", flush=True)
    return value, bound, elapsed


def _summary(title, name, rows, runs):
    gaps = [(value - bound) / bound for value, bound, _ in runs if value < math.inf]
    known = [
        int(row["best_known"]) - run[0]
        for row, run in zip(rows, runs, strict=True)
        if "best_known" in row
    ]
    return (
        title,
        name,
        f"{len(gaps)} of {len(runs)}",
        gaps.count(0),
        sum(gain >= 0 for gain in known) if known else "",
        sum(gain > 0 for gain in known) if known else "",
        f"{100 * sum(gaps) / len(gaps):.1f} %",
        f"{100 * max(gaps):.1f} %",
    )


def measure(limit, pool, folder, with_peers):
    factory = rows_of(data_folder() / "factory.csv")
    stochastic = [{"path": path} for path in sorted((data_folder() / "stochastic").glob("*.alb"))]
    suites = [("Factory", "ualbp", ours, factory), ("Stochastic", "ualbp", ours, stochastic)]
    suites[1:1] = [("Factory", "CP-SAT", cp_sat, factory)] * with_peers
    table = []
    for title, name, solver, rows in suites:
        with pool() as workers:
            jobs = [workers.submit(_run, solver, row, limit) for row in rows]
            table.append(_summary(title, name, rows, [job.result() for job in jobs]))
    header = "Cases,Solver,With a plan,Proven,At best known or better,Better,Mean gap,Worst gap"
    write_table("factory.csv", header.split(","), table, folder)
