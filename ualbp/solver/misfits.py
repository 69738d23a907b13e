"""Refusing a line with a task that fits no station at all."""

from fractions import Fraction

from ualbp.errors import InfeasibleError, listing
from ualbp.network import Line
from ualbp.network.fit import BARRED
from ualbp.problem import Problem, Task
from ualbp.quantities import Exact, format_limit, format_need, format_time


def who_can(problem: Problem, task: Task) -> str:
    """Say which workers can do a task, and in what time."""
    able = [(name, own[task]) for name, own in (problem.workers or {}).items() if task in own]
    people = ", ".join(f"{name!r} (time {format_time(time)})" for name, time in able[:10])
    return f"task {task!r} can be done only by {people}{' and others' * (len(able) > 10)}"


def check_tasks_fit(problem: Problem, line: Line, cycle_time: Exact | None) -> None:
    """Refuse a line with a task that fits no station, naming the term and the ways out."""
    workers = problem.workers or {}
    if workers and (
        lost := [t for t in problem.times if not any(t in w for w in workers.values())]
    ):
        raise InfeasibleError(
            f"the line cannot be staffed: none of {listing(workers)} can do task {listing(lost)}"
        )
    needs = [line.fit.need(each, 0) for each in line.fit.amounts] if line.terms else line.times
    room = line.most_need if cycle_time is None else line.most_operators * cycle_time // line.unit
    worst = max(needs)
    if worst <= room:
        return
    by_term: dict[str | None, list[Task]] = {}
    for index, (task, need) in enumerate(zip(problem.times, needs, strict=True)):
        # What no cycle time can mend comes first.
        if need > room and (need == BARRED) == (worst == BARRED):
            term = line.fit.culprit(line.fit.amounts[index], BARRED if need == BARRED else room)
            by_term.setdefault(term.name() if term else None, []).append(task)
    faults = []
    for name, tasks in by_term.items():
        subject, verb_ending = ("task", "s") if len(tasks) == 1 else ("tasks", "")
        fault = f"fit{verb_ending} no station under {name}" if name else f"take{verb_ending} longer"
        faults.append(f"{subject} {listing(tasks)} {fault}")
    if cycle_time is None or worst == BARRED:
        raise InfeasibleError("; ".join(faults))
    crew = "" if line.most_operators == 1 else f" for each of {line.most_operators} operators"
    cycle = f"the cycle time of {format_limit(cycle_time)}{crew}"
    joins = (" at " if name else " than " for name in by_term)
    # A margin is rounded up to the line's unit, which is fine enough only without a cycle time.
    fine = Line.of(problem, "straight", None) if line.terms else line
    need = max(fine.fit.need(each, 0) for each in fine.fit.amounts) * fine.unit
    way_out = (
        "".join(f"\n  {who_can(problem, task)}" for task in by_term[None][:10] if workers)
        if workers or line.hands
        else f", or let {-(-need // cycle_time)} operators share a station "
        "(max_operators=, --max-operators)"
    )
    raise InfeasibleError(
        "; ".join(fault + join + cycle for fault, join in zip(faults, joins, strict=True))
        + "; the least cycle time that would work is "
        + format_need(Fraction(need, line.most_operators))
        + way_out
    )
