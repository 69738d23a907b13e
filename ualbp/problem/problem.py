"""The line to be balanced, and the checks on what describes it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

import attrs
import networkx as nx

from ualbp.errors import InfeasibleError, InputError, listing
from ualbp.frozen import FrozenDict
from ualbp.problem import labels, restrictions
from ualbp.problem.limits import Limit, checked_limits
from ualbp.problem.models import Models, checked_demand, checked_models, mean_times
from ualbp.problem.precedence import checked_arcs, network
from ualbp.problem.tasks import Task, checked_times
from ualbp.problem.variation import checked_deviations, quantile
from ualbp.problem.workers import Worker, Workers, checked_workers
from ualbp.quantities import (
    Exact,
    Measure,
    Number,
    exact,
    faithful,
    format_limit,
    number_type,
    positive,
    whole_number,
)

Side: TypeAlias = Literal["front", "back"]
Layout: TypeAlias = Literal["u", "straight", "two-sided"]

MOST_OPERATORS = 1000


def checked_layout(layout: object) -> Layout:
    """Return the layout that a caller named, in any case."""
    for known in ("u", "straight", "two-sided"):
        if isinstance(layout, str) and layout.lower() == known:
            return known
    raise InputError(f"layout must be 'u' or 'straight', or 'two-sided', got {layout!r}")


def _checked_crew(given: int) -> int:
    if whole_number(given, "max_operators") > MOST_OPERATORS:
        raise InputError(f"max_operators must be at most {MOST_OPERATORS}, got {given}")
    return int(given)


def _checked_kinds(given: int | None) -> int | None:
    return None if given is None else whole_number(given, "max_machines", 0)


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
    walk_time
        What it takes to cross the U and come back, for a station with tasks on both sides.
    max_operators
        How many operators may share a station, taking units in turn.
    deviations, confidence
        The standard deviation of some tasks' times, and the chance, from 0.5 to below 1, with which
        each station must finish in time. Without a `confidence`, deviations bind nothing.
    limits
        A :class:`Limit` for each thing, such as space, that adds up in a station.
    machines, max_machines
        The kind of machine that some tasks need, and how many kinds a station may have.
    models, demand, max_overload
        Set by :meth:`from_models`.
    workers
        For each person, their own time for every task that they can do. Each station then has one
        of them, and `times` are standard times, which bind nothing.
    directions
        ``"left"`` or ``"right"`` for tasks that only one side of a two-sided line can do.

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
    walk_time: Measure = attrs.field(default=0, kw_only=True)
    max_operators: int = attrs.field(default=1, converter=_checked_crew, kw_only=True)
    deviations: Mapping[Task, Measure] | None = attrs.field(
        default=None, converter=checked_deviations, kw_only=True
    )
    confidence: Measure | None = attrs.field(default=None, kw_only=True)
    limits: Mapping[str, Limit] = attrs.field(factory=dict, converter=checked_limits, kw_only=True)
    machines: Mapping[Task, str] | None = attrs.field(
        default=None, converter=labels.machines, kw_only=True
    )
    max_machines: int | None = attrs.field(default=None, converter=_checked_kinds, kw_only=True)
    models: Models = attrs.field(factory=dict, converter=checked_models, kw_only=True)
    demand: Mapping[str, Measure] = attrs.field(
        factory=dict, converter=checked_demand, kw_only=True
    )
    max_overload: Measure | None = attrs.field(default=None, kw_only=True)
    workers: Workers | None = attrs.field(default=None, converter=checked_workers, kw_only=True)
    directions: Mapping[Task, str] = attrs.field(
        factory=dict, converter=labels.directions, kw_only=True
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
        self._check_terms()

    def _check_terms(self) -> None:
        exact(self.walk_time, "the walk time")
        if self.confidence is not None:
            quantile(self.confidence)
        if self.max_overload is not None:
            exact(self.max_overload, "max_overload")
        data = {
            "confidence": ("deviations", self.deviations),
            "max_machines": ("machines", self.machines),
            "max_overload": ("models", self.models or None),
        }
        for setting, (field, given) in data.items():
            if getattr(self, setting) is not None and given is None:
                raise InputError(f"{setting} is set, but the line has no {field} to apply it to")
        if self.workers:
            refuse_with(self, "workers", "max_operators", "confidence", "models")
        if self.models or self.demand:
            means = mean_times(self.models, self.demand)
            if odd := [t for t, time in self._exact_times.items() if time != means.get(t, 0)]:
                raise InputError(
                    f"the time of task {listing(odd)} is not the mean of its models' times: "
                    "make the line with Problem.from_models"
                )

    @classmethod
    def from_models(
        cls,
        models: Mapping[str, Mapping[Task, Number]],
        precedence: Iterable[tuple[Task, Task]] = (),
        cycle_time: Number | None = None,
        *,
        demand: Mapping[str, Number] | None = None,
        max_overload: Number | None = None,
        **fields: Any,
    ) -> Problem:
        """Make a line that builds several models. A task's time is its mean, weighted by demand.

        Parameters
        ----------
        models
            For each model's name, the times of its tasks. No entry means 0.
        demand
            The units wanted of each model. The default is as many of one as of another.
        max_overload
            How far a station's worst cycle may exceed its time, as a share: 0.1 is 10 %. With 0,
            every cycle fits whatever the order of the models. None sets no cap.
        precedence, cycle_time, **fields
            As for :class:`Problem`.

        Examples
        --------
        >>> models = {"city": {"A": 5, "B": 3}, "race": {"A": 6}}
        >>> dict(Problem.from_models(models, demand={"city": 300, "race": 100}).times)
        {'A': 5.25, 'B': 2.25}
        """
        models = checked_models(models)
        if not models:
            raise InputError("there are no models")
        demand = checked_demand(dict.fromkeys(models, 1) if demand is None else demand)
        kind = number_type(time for times in models.values() for time in times.values())
        times = {task: faithful(mean, kind) for task, mean in mean_times(models, demand).items()}
        fields |= {"models": models, "demand": demand, "max_overload": max_overload}
        return cls(times, precedence, cycle_time, **fields)

    def without(self, *absent: Worker) -> Problem:
        """Return the line without some of its workers.

        Raises
        ------
        InfeasibleError
            Some task can be done by none but them.

        Examples
        --------
        >>> line = Problem({"A": 5}, workers={"W1": {"A": 4}, "W2": {"A": 6}})
        >>> list(line.without("W1").workers)
        ['W2']
        """
        workers, names = self.workers or {}, set(map(str, absent))
        if unknown := sorted(names.difference(map(str, workers))):
            known = f"the workers are {listing(workers)}" if workers else "the line has no workers"
            raise InputError(f"there is no worker {listing(unknown)}: {known}")
        present = {name: times for name, times in workers.items() if str(name) not in names}
        lost: dict[tuple[Worker, ...], list[Task]] = {}
        for task in self.times:
            if not any(task in times for times in present.values()):
                lost.setdefault(tuple(w for w in workers if task in workers[w]), []).append(task)
        faults = [
            f"only {listing(who)} can do task{'s' * (len(tasks) > 1)} {listing(tasks)}"
            for who, tasks in lost.items()
            if who
        ]
        if absent and (faults or not present):
            cause = "; ".join(faults) or "nobody is left"
            raise InfeasibleError(f"the line cannot be staffed without {listing(absent)}: {cause}")
        return attrs.evolve(self, workers=present or None)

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
            "deviations": [self.deviations or ()],
            "directions": [self.directions],
            "machines": [self.machines or ()],
            **{f"the limit {name!r}": [each.amounts] for name, each in self.limits.items()},
            **{f"worker {name!r}": [times] for name, times in (self.workers or {}).items()},
            **{f"model {name!r}": [times] for name, times in self.models.items()},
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


def refuse_with(problem: Problem, subject: str, *settings: str) -> None:
    """Refuse a line that has any of these settings, which do not combine with the subject."""
    defaults = {"max_operators": 1, "models": {}}
    if given := [name for name in settings if getattr(problem, name) != defaults.get(name)]:
        raise InputError(f"{subject} cannot be combined with {' or '.join(given)}")


def _unpickle(fields: dict[str, Any]) -> Problem:
    return Problem(**fields)


def exact_times(problem: Problem) -> Mapping[Task, Exact]:
    """Return each task's time as an exact number."""
    return problem._exact_times


def work_of(problem: Problem, tasks: Iterable[Task], worker: Worker = None) -> Exact:
    """Return the time of some tasks: a worker's own, for those that the worker can do."""
    own, times = (problem.workers or {}).get(worker, {}), problem._exact_times
    return sum(exact(own[task]) if task in own else times[task] for task in tasks)


def kind_of_times(problem: Problem, *others: Number) -> type:
    """Return the type of number in which to give sums of a line's times."""
    own = (time for times in (problem.workers or {}).values() for time in times.values())
    return number_type([*problem.times.values(), *own, *others])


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
