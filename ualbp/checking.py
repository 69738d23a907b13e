"""Checking a line as it runs today, and holding it against the best that can be found."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from os import PathLike

import attrs

from ualbp.display import PrintsInNotebooks
from ualbp.errors import InfeasibleError, InputError, NoPlanFoundError
from ualbp.io.reading import load
from ualbp.line import Line, Sides, Stations
from ualbp.plan import Place, Plan, Station, measured_stations, places
from ualbp.problem import Layout, Problem, Task, checked_layout, exact_times
from ualbp.quantities import Number, exact, familiar, number_type, positive
from ualbp.sides import in_working_order
from ualbp.solver import checked_seconds, solve
from ualbp.sources import Assignment, Source, as_places, as_problem, assignment_in, opened
from ualbp.validation import violations


@attrs.frozen(repr=False)
class Check(PrintsInNotebooks):
    """The findings on an existing line. Printing it gives the report.

    Attributes
    ----------
    violations : tuple of str
        Everything that is wrong, in plain words.
    best_for_cycle, best_for_crew : Plan or None
        The best plans found for the same cycle time and for the same number of stations, or None
        where there is none.
    """

    # Not public as a plan, because it may be infeasible and no other plan ever is.
    _current: Plan
    violations: tuple[str, ...]
    best_for_cycle: Plan | None
    best_for_crew: Plan | None

    @property
    def is_feasible(self) -> bool:
        """Whether there are no violations."""
        return not self.violations

    @property
    def stations(self) -> tuple[Station, ...]:
        """The line's stations with their loads, and with sides where none were given."""
        return self._current.stations

    @property
    def cycle_time(self) -> Number:
        """The cycle time that was checked: the given one, or else the largest load."""
        return self._current.cycle_time

    @property
    def bottleneck(self) -> int:
        """The number of the first station with the largest load."""
        loads = [station.load for station in self.stations]
        return loads.index(max(loads)) + 1

    @property
    def efficiency(self) -> float:
        """As :attr:`Plan.efficiency`."""
        return self._current.efficiency

    @property
    def smoothness_index(self) -> float:
        """As :attr:`Plan.smoothness_index`."""
        return self._current.smoothness_index

    def __repr__(self) -> str:
        return f"<Check: {len(self.stations)} stations, {len(self.violations)} violations>"

    def __str__(self) -> str:
        from ualbp.report.checks import check_text

        return check_text(self, self._current)


def check(
    problem: "Source | Plan",
    cycle_time: Number | None = None,
    *,
    current: "Assignment | None" = None,
    layout: str | None = None,
    time_limit: float = 10.0,
    seed: int = 0,
) -> Check:
    """List what is wrong with an existing line, measure it, and compare it with the best found.

    Parameters
    ----------
    problem
        A task table with a station column, or a plan. With `current`, anything that :func:`solve`
        takes.
    cycle_time
        The default is the plan's or the problem's own, and failing that the largest load.
    current
        Where the tasks stand: a plan, a file, or a mapping from each task to its station or to
        ``(station, side)``.
    layout : {"u", "straight"}, optional
        The default is the plan's own, or else a U.
    time_limit, seed
        As in :func:`solve`. The two searches share the time.

    Examples
    --------
    >>> line = Problem({"A": 5, "B": 8, "C": 3}, [("A", "B"), ("B", "C")])
    >>> check(line, cycle_time=10, current={"A": 1, "B": 2, "C": 2}).violations
    ('station 2 has a load of 11, which is 1 over the cycle time of 10',)
    """
    seconds = checked_seconds(time_limit) / 2
    if isinstance(problem, str | PathLike) and current is None:
        reading = load(problem)
        current = assignment_in(reading, problem)
        problem = reading.problem
    elif isinstance(problem, Plan):
        current = problem if current is None else current
        problem = problem.problem
    if current is None:
        raise InputError("say where the tasks stand: current={task: station, ...}")
    problem, current = as_problem(problem), opened(current)
    if isinstance(current, Plan):
        cycle_time = current.cycle_time if cycle_time is None else cycle_time
        layout = layout or current.layout
    elif cycle_time is None:
        cycle_time = problem.cycle_time
    if cycle_time is not None:
        positive(cycle_time, "the cycle time")
    standing = as_places(current, problem)
    plan, faults = _as_it_stands(problem, standing, cycle_time, checked_layout(layout or "u"))
    if isinstance(current, Plan) and len(places(current)) < sum(
        len(station.tasks) for station in current.stations
    ):
        faults += [fault for fault in violations(current) if fault not in faults]

    def best(cycle_time: Number | None, stations: int | None) -> Plan | None:
        search = partial(
            solve, problem, cycle_time, stations=stations, layout=plan.layout, seed=seed
        )
        found = []
        with suppress(InfeasibleError, NoPlanFoundError):
            found.append(search(time_limit=seconds))
        # A search that was cut short may not have caught up with the line itself.
        if not faults and not any(each.is_optimal for each in found):
            found.append(attrs.evolve(search(start=standing, time_limit=0), moves=None))
        if cycle_time is None:
            return min(found, key=lambda each: exact(each.cycle_time), default=None)
        return min(found, key=lambda each: len(each.stations), default=None)

    for_cycle = best(plan.cycle_time, None) if exact(plan.cycle_time) else None
    return Check(plan, tuple(faults), for_cycle, best(None, len(plan.stations)))


def _as_it_stands(
    problem: Problem, standing: Mapping[Task, Place], cycle_time: Number | None, layout: Layout
) -> tuple[Plan, list[str]]:
    """Return the line as a plan, feasible or not, and its faults."""
    index = {task: number for number, task in enumerate(problem.times)}
    tasks = [task for task in problem.times if task in standing]
    line = Line.of(problem, layout).part([index[task] for task in tasks])
    given = [standing[task] for task in tasks]
    sides, clashes = _sides(line, given)
    named = [([tasks[t] for t in front], [tasks[t] for t in back]) for front, back in sides]
    if cycle_time is None:
        times = exact_times(problem)
        largest = max(sum(times[task] for task in front + back) for front, back in named)
        cycle_time = familiar(largest, number_type(problem.times.values()))
    plan = Plan(problem, measured_stations(problem, named, cycle_time), cycle_time, layout=layout)

    def located(task: int) -> str:
        return f"task {tasks[task]!r} (station {given[task].station})"

    faults = [f"task {task!r} is not a task of this line" for task in standing if task not in index]
    faults += [
        f"no side fits {located(task)}: it follows {located(cause)}, so it must be on the back, "
        f"but it comes before {located(after)}, so it must be on the front"
        for cause, task, after in clashes
    ]
    # The validator would report the same arcs again, in terms of sides that nobody chose.
    explained = {(tasks[task], tasks[after]) for _, task, after in clashes}
    rest = attrs.evolve(problem, precedence=[a for a in problem.precedence if a not in explained])
    return plan, faults + violations(attrs.evolve(plan, problem=rest))


def _sides(line: Line, given: list[Place]) -> tuple[Sides, list[tuple[int, int, int]]]:
    """Work out the missing sides, using the back only where it is forced.

    Also return each (cause, task, successor) where a task is forced to the back, and so cannot
    precede its successor in a later station.
    """
    station_of = {task: place.station - 1 for task, place in enumerate(given)}
    cause: dict[int, int] = {}
    on_back = {task for task, place in enumerate(given) if place.side == "back"}
    clashes = []
    for task in () if line.straight else line.order:
        for before in () if given[task].side else line.predecessors[task]:
            if station_of[before] > station_of[task]:
                cause[task] = before
            elif before in on_back and station_of[before] == station_of[task]:
                cause.setdefault(task, cause.get(before, before))
        if task in cause:
            on_back.add(task)
            later = (
                after for after in line.successors[task] if station_of[after] > station_of[task]
            )
            clashes += [(cause[task], task, after) for after in later]
    stations: Stations = [[] for _ in range(max(station_of.values()) + 1)]
    for task, station in station_of.items():
        stations[station].append(task)
    sides = in_working_order(line, stations, on_back, dict(enumerate(given)))
    for side in (side for both in sides for side in both):
        # A stated order is checked as it stands, not mended. Without a side it says too little.
        if all(given[t].order is not None and (line.straight or given[t].side) for t in side):
            side.sort(key=lambda task: given[task].order or 0)
    return sides, clashes
