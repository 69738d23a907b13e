"""The forms in which callers may hand over a line, and the plan that it runs by today."""

from collections.abc import Mapping
from os import PathLike
from typing import Any, TypeAlias

import networkx as nx

from ualbp.errors import InputError, listing
from ualbp.io.read import load, read
from ualbp.io.reading import Reading
from ualbp.plan import Place, Plan, places
from ualbp.problem import HIGHEST_STATION, Problem, Task
from ualbp.quantities import whole_number

Source: TypeAlias = "Problem | nx.DiGraph[Any] | str | PathLike[str]"
Assignment: TypeAlias = "Plan | Mapping[Task, Any] | str | PathLike[str]"


def as_problem(source: Source) -> Problem:
    """Return the problem in a graph or a file."""
    if isinstance(source, Problem):
        return source
    if isinstance(source, nx.Graph):
        return Problem.from_graph(source)
    if isinstance(source, str | PathLike):
        return read(source)
    raise InputError(f"expected a Problem, a DiGraph or a path, got {type(source).__name__}")


def as_places(assignment: Plan | Mapping[Task, Any], problem: Problem) -> dict[Task, Place]:
    """Return where tasks stand today, under the problem's own ids where it has them."""
    if isinstance(assignment, Plan):
        given = places(assignment)
    elif hasattr(assignment, "items"):
        given = {task: _place(task, where) for task, where in assignment.items()}
    else:
        raise InputError(
            "expected a Plan, a path, or a mapping from task to station, "
            f"got {type(assignment).__name__}"
        )
    # A table gives "7" for the task that a benchmark file or a program calls 7.
    by_text = {str(task): task for task in problem.times if task not in given}
    found = {
        task if task in problem.times else by_text.get(str(task), task): place
        for task, place in given.items()
    }
    if found.keys().isdisjoint(problem.times):
        raise InputError(f"the current plan has none of this line's tasks, only {listing(found)}")
    return found


def opened(assignment: Assignment) -> Plan | Mapping[Task, Any]:
    """Return what a path holds, and anything else as it is."""
    if isinstance(assignment, str | PathLike):
        return assignment_in(load(assignment), assignment)
    return assignment


def assignment_in(reading: Reading, path: object) -> Plan | dict[Task, Place]:
    """Return the saved plan or the places that were read from a file, which must have some."""
    found = reading.plan or reading.places
    if not found:
        raise InputError(f"{path} gives no stations: add a column 'Station' that numbers them")
    return found


def _place(task: Task, where: Any) -> Place:
    if isinstance(where, Place):
        return where
    is_pair = isinstance(where, tuple | list) and len(where) == 2
    station, side = where if is_pair else (where, None)
    if side not in ("front", "back", None):
        raise InputError(f"the side of task {task!r} must be 'front' or 'back', got {side!r}")
    station = whole_number(station, f"the station of task {task!r}")
    if station > HIGHEST_STATION:
        raise InputError(f"the station of task {task!r} is above {HIGHEST_STATION}: {station}")
    return Place(station, side)
