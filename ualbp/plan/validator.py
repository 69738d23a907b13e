"""Feasibility, written from its definition. Nothing here is shared with the solvers.

The product passes the fronts of stations 1..M, turns, and passes their backs from M to 1. A plan
is feasible when every task stands in one place, no station exceeds the cycle time, that path
respects precedence, and the restrictions hold.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from ualbp.errors import InvalidPlanError, listing
from ualbp.plan.plan import Plan
from ualbp.problem import Task, exact_times
from ualbp.quantities import exact, format_limit, format_need, format_time


def validate(plan: Plan) -> None:
    """Raise :class:`InvalidPlanError`, listing every violation, unless the plan is feasible."""
    found = violations(plan)
    if found:
        raise InvalidPlanError("\n  ".join(["the plan is not feasible:", *found]))


def violations(plan: Plan) -> list[str]:
    """Return everything that is wrong with a plan, in plain words."""
    return [
        *_placement(plan),
        *_loads(plan),
        *_precedence(plan),
        *_restrictions(plan),
        *_claims(plan),
    ]


def _placement(plan: Plan) -> Iterator[str]:
    counts = Counter(task for station in plan.stations for task in station.front + station.back)
    for task in plan.problem.times:
        if task not in counts:
            yield f"task {task!r} is in no station"
    for task, count in counts.items():
        if task not in plan.problem.times:
            yield f"task {task!r} is not a task of this line"
        elif count > 1:
            yield f"task {task!r} stands in {count} places"
    for number, station in enumerate(plan.stations, start=1):
        if plan.layout == "straight" and station.back:
            yield f"station {number} has tasks on the back, but the line is straight"


def _loads(plan: Plan) -> Iterator[str]:
    times, cycle_time = exact_times(plan.problem), exact(plan.cycle_time)
    for number, station in enumerate(plan.stations, start=1):
        load = sum(times.get(task, 0) for task in station.front + station.back)
        if load > cycle_time:
            yield (
                f"station {number} has a load of {format_need(load)}, which is "
                f"{format_need(load - cycle_time)} over the cycle time of "
                f"{format_limit(cycle_time)}"
            )
        # Feasibility was judged exactly above. The stated figures may be floats.
        stated = ((station.load, load), (station.idle, cycle_time - load))
        if not all(math.isclose(figure, true, rel_tol=1e-9) for figure, true in stated):
            yield f"station {number} misstates its load or idle time: load {format_time(load)}"


def _precedence(plan: Plan) -> Iterator[str]:
    numbered = list(enumerate(plan.stations, start=1))
    path = [(task, "front", number) for number, station in numbered for task in station.front]
    path += [(task, "back", number) for number, station in numbered[::-1] for task in station.back]
    step = {task: index for index, (task, _, _) in enumerate(path)}

    def located(task: Task) -> str:
        _, side, number = path[step[task]]
        return f"task {task!r} ({side + ' of ' if plan.layout == 'u' else ''}station {number})"

    for before, after in plan.problem.precedence:
        if before in step and after in step and step[before] > step[after]:
            yield f"{located(before)} must come before {located(after)}, but comes after it"


def _restrictions(plan: Plan) -> Iterator[str]:
    station_of = {
        task: number
        for number, station in enumerate(plan.stations, start=1)
        for task in station.front + station.back
    }
    for group in plan.problem.together:
        used = sorted({station_of[task] for task in group if task in station_of})
        if len(used) > 1:
            yield f"tasks {listing(group)} must be together, but are in stations {listing(used)}"
    for group in plan.problem.apart:
        sharing = defaultdict(list)
        for task in group:
            sharing[station_of.get(task)].append(task)
        for number, tasks in sharing.items():
            if number is not None and len(tasks) > 1:
                yield f"tasks {listing(tasks)} must be apart, but share station {number}"
    for task, allowed in plan.problem.allowed_stations.items():
        if task in station_of and station_of[task] not in allowed:
            yield (
                f"task {task!r} is in station {station_of[task]}, "
                f"but is allowed only in station {listing(allowed)}"
            )


def _claims(plan: Plan) -> Iterator[str]:
    reached = len(plan.stations) if plan.objective == "stations" else plan.cycle_time
    if exact(plan.lower_bound) > exact(reached):
        yield (
            f"the lower bound, {format_time(plan.lower_bound)}, "
            f"is above what the plan reaches, {format_time(reached)}"
        )
