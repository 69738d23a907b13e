"""Turning the arguments of a Problem into frozen values, or saying what is wrong with them."""

import numbers
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import networkx as nx

from ualbp.errors import InputError, listing
from ualbp.frozen import FrozenDict
from ualbp.quantities import Number, whole_number

# Any hashable value. Typed as Any because Mapping keys are invariant: with Hashable, a caller's
# dict[str, int] would not pass a type checker.
Task: TypeAlias = Any

HIGHEST_STATION = 10_000


def _mapping(given: Any, field: str) -> FrozenDict[Task, Any]:
    if not hasattr(given, "items"):
        raise InputError(f"{field} must be a mapping keyed by task, got {type(given).__name__}")
    pairs = list(given.items())
    mapping = FrozenDict(pairs)
    # A pandas Series may repeat a key, and dict() would keep the last without a word.
    if len(mapping) < len(pairs):
        repeated = [task for task, n in Counter(task for task, _ in pairs).items() if n > 1]
        raise InputError(f"{field} names a task twice: {listing(repeated)}")
    return mapping


def _members(given: Any, expected: str) -> tuple[Any, ...]:
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{expected}, got {given!r:.80}")
    # A set's order changes between runs, and plans must not.
    return tuple(sorted(given, key=repr) if isinstance(given, set | frozenset) else given)


def _unique(values: Iterable[Any], field: str) -> tuple[Any, ...]:
    try:
        return tuple(dict.fromkeys(values))
    except TypeError as error:
        raise InputError(f"{field} holds something that cannot be a task: {error}") from None


def times(given: Mapping[Task, Number]) -> Mapping[Task, Number]:
    """Copy the times, which the problem checks once it knows its tasks."""
    return _mapping(given, "times")


def descriptions(given: Mapping[Task, str]) -> Mapping[Task, str]:
    """Keep the descriptions that say something, as text."""
    texts = _mapping(given, "descriptions")
    return FrozenDict((task, str(text)) for task, text in texts.items() if text)


def precedence(given: Iterable[tuple[Task, Task]]) -> tuple[tuple[Task, Task], ...]:
    """Return the arcs in their order, each once."""
    expected = "precedence must be a list of (before, after) pairs"
    arcs = []
    for arc in _members(
        list(given) if isinstance(given, nx.reportviews.OutEdgeView) else given, expected
    ):
        pair = arc if type(arc) is tuple else _members(arc, expected)
        if len(pair) != 2 or isinstance(arc, set | frozenset):
            raise InputError(f"{expected}, got {arc!r:.80}")
        arcs.append(pair)
    return _unique(arcs, "precedence")


def _groups(given: Iterable[Iterable[Task]], field: str) -> tuple[tuple[Task, ...], ...]:
    expected = f"{field} must be a list of groups of tasks, such as [('A', 'B')]"
    groups = [_unique(_members(group, expected), field) for group in _members(given, expected)]
    for group in groups:
        if len(group) < 2:
            raise InputError(f"a group in {field} needs two different tasks, got {group!r}")
    return _unique(groups, field)


def together(given: Iterable[Iterable[Task]]) -> tuple[tuple[Task, ...], ...]:
    """Return the groups that must share a station."""
    return _groups(given, "together")


def apart(given: Iterable[Iterable[Task]]) -> tuple[tuple[Task, ...], ...]:
    """Return the groups that must not share a station."""
    return _groups(given, "apart")


def allowed_stations(given: Mapping[Task, Iterable[int]]) -> Mapping[Task, tuple[int, ...]]:
    """Return each task's station numbers in rising order."""
    allowed = {}
    for task, stations in _mapping(given, "allowed_stations").items():
        what = f"an allowed station of task {task!r}"
        if isinstance(stations, numbers.Integral):
            stations = [stations]
        listed = _members(stations, f"allowed_stations must give task {task!r} a list of numbers")
        allowed[task] = tuple(sorted({whole_number(station, what) for station in listed}))
        if not listed:
            raise InputError(f"allowed_stations gives task {task!r} no station at all")
        if allowed[task][-1] > HIGHEST_STATION:
            raise InputError(f"{what} must be at most {HIGHEST_STATION}, got {allowed[task][-1]}")
    return FrozenDict(allowed)


def unordered(groups: Iterable[Iterable[Task]]) -> frozenset[frozenset[Task]]:
    """Return groups in a form that compares equal in any order."""
    return frozenset(map(frozenset, groups))
