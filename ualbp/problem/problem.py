"""The line to be balanced, and the checks on what describes it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

import attrs
import networkx as nx

from ualbp.errors import InputError, listing
from ualbp.frozen import FrozenDict
from ualbp.problem import labels, restrictions
from ualbp.problem.precedence import checked_arcs, network
from ualbp.problem.tasks import Task, checked_times
from ualbp.quantities import Exact, Measure, Number, exact, format_limit, positive

Side: TypeAlias = Literal["front", "back"]
Layout: TypeAlias = Literal["u", "straight"]


def checked_layout(layout: object) -> Layout:
    """Return the layout that a caller named, in any case."""
    for known in ("u", "straight"):
        if isinstance(layout, str) and layout.lower() == known:
            return known
    raise InputError(f"layout must be 'u' or 'straight', got {layout!r}")


@attrs.frozen(repr=False)
class Problem:
    """Tasks with their times and precedence, and what restricts their stations.

    Parameters
    ----------
    times
        The time of each task, in any one unit. Tasks are any hashable values.
    precedence
        Pairs ``(before, after)``.
    cycle_time
        The default cycle time for :func:`solve`.
    together
        Groups of tasks that must share a station, on either side of it.
    apart
        Groups of tasks of which no two may share a station.
    allowed_stations
        For some tasks, the stations that may do them, numbered from 1.
    descriptions
        Text to show beside some tasks in reports.
    name
        A title for reports. It plays no part in equality.
    subassemblies
        For some tasks, the part of the product that they belong to. Each is kept in few stations
        where that costs nothing.
    categories
        For some tasks, a kind of work such as ``"value-added"``, by which reports colour them.
    details
        Other columns for the reports, such as ``{"Tool": {"A": "Torque wrench"}}``. They play no
        part in equality.

    Attributes
    ----------
    graph : networkx.DiGraph
        The precedence network, frozen, with the node attribute ``"time"``.

    Examples
    --------
    >>> Problem({"A": 5, "B": 3.5, "C": 4}, [("A", "B"), ("B", "C")], cycle_time=9)
    <Problem: 3 tasks, 2 arcs, cycle time 9>
    """

    times: Mapping[Task, Measure] = attrs.field(converter=checked_times)
    precedence: tuple[tuple[Task, Task], ...] = attrs.field(
        default=(), converter=checked_arcs, eq=frozenset
    )
    cycle_time: Measure | None = None
    together: tuple[tuple[Task, ...], ...] = attrs.field(
        default=(), converter=restrictions.together, eq=restrictions.unordered, kw_only=True
    )
    apart: tuple[tuple[Task, ...], ...] = attrs.field(
        default=(), converter=restrictions.apart, eq=restrictions.unordered, kw_only=True
    )
    allowed_stations: Mapping[Task, tuple[int, ...]] = attrs.field(
        factory=dict, converter=restrictions.allowed_stations, kw_only=True
    )
    descriptions: Mapping[Task, str] = attrs.field(
        factory=dict, converter=labels.descriptions, kw_only=True
    )
    name: str = attrs.field(default="", converter=str, eq=False, kw_only=True)
    subassemblies: Mapping[Task, str] = attrs.field(
        factory=dict, converter=labels.subassemblies, kw_only=True
    )
    categories: Mapping[Task, str] = attrs.field(
        factory=dict, converter=labels.categories, kw_only=True
    )
    details: Mapping[str, Mapping[Task, str]] = attrs.field(
        factory=dict, converter=labels.details, eq=False, kw_only=True
    )
    graph: nx.DiGraph[Task] = attrs.field(init=False, eq=False)
    _exact_times: Mapping[Task, Exact] = attrs.field(init=False, eq=False)

    def __attrs_post_init__(self) -> None:
        if not self.times:
            raise InputError("the problem has no tasks")
        if None in self.times:
            raise InputError("None cannot be a task")
        if self.cycle_time is not None:
            positive(self.cycle_time, "the cycle time")
        self._check_tasks_are_known()
        object.__setattr__(self, "_exact_times", _read_times(self.times))
        object.__setattr__(self, "graph", network(self.times, self.precedence))

    def _check_tasks_are_known(self) -> None:
        mentions: dict[str, Iterable[Iterable[Task]]] = {
            "precedence": self.precedence,
            "together": self.together,
            "apart": self.apart,
            "allowed_stations": [self.allowed_stations],
            "descriptions": [self.descriptions],
            "subassemblies": [self.subassemblies],
            "categories": [self.categories],
            "details": self.details.values(),
        }
        for field, groups in mentions.items():
            unknown = {task: None for group in groups for task in group if task not in self.times}
            if unknown:
                raise InputError(f"{field} names unknown tasks, with no time: {listing(unknown)}")

    @classmethod
    def from_graph(cls, graph: nx.DiGraph[Any], time: str = "time", **fields: Any) -> Problem:
        """Make a problem from a directed graph, which is left untouched.

        Parameters
        ----------
        graph
            Its nodes are the tasks, and its edges the precedence.
        time
            The node attribute that holds each task's time.
        **fields
            Other arguments of :class:`Problem`, such as ``cycle_time``.
        """
        if not isinstance(graph, nx.DiGraph):
            raise InputError(f"expected a directed networkx graph, got {type(graph).__name__}")
        times = {task: attributes.get(time) for task, attributes in graph.nodes.items()}
        missing = [task for task, value in times.items() if value is None]
        if missing:
            raise InputError(f"tasks with a missing {time!r} attribute: {listing(missing)}")
        return cls(times, list(graph.edges()), **fields)  # type: ignore[arg-type]

    def __reduce__(self) -> tuple[Any, ...]:
        given = {
            field.name: getattr(self, field.name) for field in attrs.fields(Problem) if field.init
        }
        return _unpickle, (given,)

    def __repr__(self) -> str:
        cycle = "" if self.cycle_time is None else f", cycle time {format_limit(self.cycle_time)}"
        return f"<Problem: {len(self.times)} tasks, {len(self.precedence)} arcs{cycle}>"


def _unpickle(fields: dict[str, Any]) -> Problem:
    return Problem(**fields)


def exact_times(problem: Problem) -> Mapping[Task, Exact]:
    """Return each task's time as an exact number."""
    return problem._exact_times


def _read_times(times: Mapping[Task, Number]) -> Mapping[Task, Exact]:
    values, faults = {}, []
    for task, time in times.items():
        try:
            values[task] = exact(time, f"the time of task {task!r}")
        except InputError as error:
            faults.append(str(error))
    if faults:
        more = [f"and {len(faults) - 10} more"] if len(faults) > 10 else []
        raise InputError("; ".join(faults[:10] + more))
    return FrozenDict(values)
