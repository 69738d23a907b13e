"""Stations, plans and the paper's measures of them."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import attrs

from ualbp.errors import InputError
from ualbp.frozen import Growing
from ualbp.plan.display import report
from ualbp.plan.figures import bound_text, cycle_text
from ualbp.problem import Layout, Problem, Side, Task, exact_times
from ualbp.quantities import Exact, Measure, Number, exact, familiar, number_type

Objective: TypeAlias = Literal["stations", "cycle_time"]


@attrs.frozen(getstate_setstate=False)
class Station(Growing):
    """One operator's work.

    Attributes
    ----------
    front, back : tuple
        The tasks on the outward and the returning leg of the U, in working order.
    load : number
        The time of all those tasks.
    idle : number
        The cycle time less the load.
    """

    front: tuple[Task, ...] = attrs.field(converter=tuple)
    back: tuple[Task, ...] = attrs.field(converter=tuple)
    load: Measure
    idle: Measure

    @property
    def tasks(self) -> tuple[Task, ...]:
        """The front's tasks, then the back's."""
        return self.front + self.back


@attrs.frozen
class Move:
    """A task that rebalancing took from station `old` to station `new`, numbered from 1."""

    task: Task
    old: int
    new: int


def _stations(given: Iterable[Station]) -> tuple[Station, ...]:
    return tuple(given)


@attrs.frozen(repr=False, getstate_setstate=False)
class Plan(Growing):
    """An assignment of every task to a side of a station.

    Attributes
    ----------
    problem : Problem
        What was solved.
    stations : tuple of Station
        In order from the open end of the U.
    cycle_time : number
        The time each station has for one product.
    layout : {"u", "straight"}
        The shape of the line.
    objective : {"stations", "cycle_time"}
        What was minimised.
    lower_bound : number
        No plan does better than this on the objective. It is proven.
    rule : str or None
        The priority rule that made the plan, or None for the search.
    seed : int or None
        The seed that repeats the plan, or None for a rule that drew no random number.
    moves : tuple of Move or None
        The tasks that changed station, or None if there was no plan to start from.
    side_changes, added, dropped : tuple
        With a plan to start from: the tasks that kept their station but changed side, those that
        it lacked, and those that only it had.
    straight_line : tuple or None
        If the search of a U tried a straight line too: the lower bound on its objective, and the
        best value found or None.
    """

    problem: Problem
    stations: tuple[Station, ...] = attrs.field(converter=_stations)
    cycle_time: Measure
    layout: Layout = attrs.field(default="u", kw_only=True)
    objective: Objective = attrs.field(default="stations", kw_only=True)
    lower_bound: Measure = attrs.field(default=0, kw_only=True)
    rule: str | None = attrs.field(default=None, kw_only=True, eq=False)
    seed: int | None = attrs.field(default=None, kw_only=True, eq=False)
    moves: tuple[Move, ...] | None = attrs.field(default=None, kw_only=True, eq=False)
    side_changes: tuple[Task, ...] = attrs.field(default=(), kw_only=True, eq=False)
    added: tuple[Task, ...] = attrs.field(default=(), kw_only=True, eq=False)
    dropped: tuple[Task, ...] = attrs.field(default=(), kw_only=True, eq=False)
    straight_line: tuple[Measure, Measure | None] | None = attrs.field(
        default=None, kw_only=True, eq=False
    )

    @property
    def is_optimal(self) -> bool:
        """Whether the lower bound is met. This says nothing about smoothness."""
        reached = len(self.stations) if self.objective == "stations" else self.cycle_time
        return exact(reached) == exact(self.lower_bound)

    @property
    def crossings(self) -> int:
        """The number of stations that work both sides of the U."""
        return sum(bool(station.front and station.back) for station in self.stations)

    @property
    def efficiency(self) -> float:
        """The share of the stations' time that is work, in percent: the paper's (4)."""
        paid = len(self.stations) * exact(self.cycle_time)
        return float(Fraction(100 * sum(exact_loads(self)), paid)) if paid else 0.0

    @property
    def smoothness_index(self) -> float:
        """The root mean square of the loads' distance from the largest: the paper's (5)."""
        loads = exact_loads(self)
        largest = max(loads)
        return math.sqrt(Fraction(sum((largest - load) ** 2 for load in loads), len(loads)))

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A dict for each task, station by station, for ``pandas.DataFrame``.

        It has ``task``, ``time``, ``station``, ``side`` and ``order``, and what else the line has.
        """
        problem = self.problem
        others = {
            "description": problem.descriptions,
            "subassembly": problem.subassemblies,
            "category": problem.categories,
        }
        taken = {"task", "time", "station", "side", "order", *others}
        others |= {f"{key} (own)" if key in taken else key: v for key, v in problem.details.items()}
        return [
            {"task": task, "time": problem.times[task], **attrs.asdict(place)}
            | {key: values.get(task) for key, values in others.items() if values}
            for task, place in places(self).items()
        ]

    def station_of(self, task: Task) -> int:
        """Return the number, from 1, of the station that does a task."""
        for number, station in enumerate(self.stations, start=1):
            if task in station.front or task in station.back:
                return number
        alike = [each for each in self.problem.times if str(each) == str(task)]
        hint = f": did you mean {alike[0]!r}?" if alike else ""
        raise InputError(f"the plan has no task {task!r}{hint}")

    def __repr__(self) -> str:
        status = "optimal" if self.is_optimal else f"lower bound {bound_text(self)}"
        return f"<Plan: {len(self.stations)} stations, cycle time {cycle_text(self)}, {status}>"

    def __str__(self) -> str:
        return report("text.plan_text", self)

    def _repr_html_(self) -> str:
        return report("notebook.plan_fragment", self)


@attrs.frozen
class Place:
    """Where a task stands in an existing line. People's tables often give no side or order."""

    station: int
    side: Side | None = None
    order: int | None = None


def places(plan: Plan) -> dict[Task, Place]:
    """Return where each task stands, station by station. Order counts from 1 on each side."""
    found = {}
    for number, station in enumerate(plan.stations, start=1):
        sides: dict[Side, tuple[Task, ...]] = {"front": station.front, "back": station.back}
        for side, tasks in sides.items():
            for order, task in enumerate(tasks, start=1):
                found[task] = Place(number, side, order)
    return found


def exact_loads(plan: Plan) -> list[Exact]:
    """Return each station's load as an exact number."""
    times = exact_times(plan.problem)
    return [sum(times[task] for task in station.tasks) for station in plan.stations]


def measured_stations(
    problem: Problem, sides: Iterable[tuple[Sequence[Task], Sequence[Task]]], cycle_time: Number
) -> tuple[Station, ...]:
    """Return stations with their loads and idle times, from each one's (front, back)."""
    times, cycle = exact_times(problem), exact(cycle_time)
    kind = number_type([*problem.times.values(), cycle_time])

    def shown(value: Exact) -> Number:
        # Nothing is read back from a load, so the nearest float will do, and is far quicker.
        return float(value) if kind is float and value.denominator > 1 else familiar(value, kind)

    stations = []
    for front, back in sides:
        load = sum(times[task] for task in (*front, *back))
        stations.append(Station(front, back, shown(load), shown(cycle - load)))
    return tuple(stations)
