"""What if: the shortest cycle time for each size of crew, U beside straight."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import attrs

from ualbp.errors import InfeasibleError, InputError, NoPlanFoundError
from ualbp.frozen import FrozenDict
from ualbp.plan import Plan
from ualbp.plan.display import PrintsInNotebooks, report
from ualbp.plan.validator import validate
from ualbp.problem import Layout
from ualbp.quantities import exact, whole_number
from ualbp.solver.solve import solve
from ualbp.solver.sources import Source, as_problem


@attrs.frozen(repr=False)
class WhatIf(PrintsInNotebooks):
    """Plans for a range of crews. Printing it gives a table, and iterating gives its rows.

    Attributes
    ----------
    plans : dict
        For each ``(stations, layout)``, the plan with the shortest cycle time found, or None
        where none was found. A row's ``is_impossible`` says whether it is proven that none exists.
    """

    plans: Mapping[tuple[int, Layout], Plan | None]
    _impossible: frozenset[tuple[int, Layout]] = frozenset()

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A dict for each crew and layout. Efficiency counts the whole crew, needed or not."""
        return [
            {
                "stations": stations,
                "layout": layout,
                "cycle_time": plan and plan.cycle_time,
                "efficiency": plan and plan.efficiency * plan.operators / stations,
                "lower_bound": plan and plan.lower_bound,
                "is_optimal": plan is not None and plan.is_optimal,
                "is_impossible": (stations, layout) in self._impossible,
            }
            for (stations, layout), plan in self.plans.items()
        ]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows)

    def __repr__(self) -> str:
        return f"<WhatIf: {len(self.plans) // 2} crew sizes>"

    def __str__(self) -> str:
        return report("what_if.what_if_text", self)


def what_if(
    problem: Source,
    stations: Iterable[int],
    *,
    time_limit: float = 10.0,
    seed: int = 0,
    progress: Callable[[Plan], object] | None = None,
) -> WhatIf:
    """Find the shortest cycle time for each number of `stations`, as a U and as a straight line.

    The other arguments are those of :func:`solve`, and apply to each of the searches. The plans
    are not smoothed.

    Examples
    --------
    >>> from ualbp import Problem
    >>> line = Problem({"A": 5, "B": 8, "C": 3}, [("A", "B"), ("B", "C")])
    >>> [(row["layout"], row["cycle_time"]) for row in what_if(line, range(2, 3))]
    [('u', 8), ('straight', 11)]
    """
    if not isinstance(stations, Iterable):
        raise InputError(f"stations must be a range or a list of crew sizes, got {stations!r}")
    crews = sorted({whole_number(crew, "a crew size") for crew in stations})
    if not crews:
        raise InputError("stations holds no crew size")
    search = partial(
        solve, as_problem(problem), time_limit=time_limit, seed=seed, progress=progress
    )
    layouts: tuple[Layout, ...] = ("straight", "u")
    plans: dict[tuple[int, Layout], Plan | None] = {}
    impossible = set()
    for smaller, crew in zip([0, *crews], crews, strict=False):
        for layout in layouts:
            plan = None
            try:
                plan = search(stations=crew, layout=layout, smooth=False)
            except InfeasibleError:
                impossible.add((crew, layout))
            except NoPlanFoundError:
                pass
            rivals = plans.get((smaller, layout)), plans.get((crew, "straight"))
            plans[crew, layout] = _fastest(plan, rivals, layout)
    order = [(crew, layout) for crew in crews for layout in reversed(layouts)]
    return WhatIf(FrozenDict((key, plans[key]) for key in order), frozenset(impossible))


def _fastest(plan: Plan | None, rivals: Iterable[Plan | None], layout: Layout) -> Plan | None:
    """Take the plan of a smaller crew or a straight line, if it beats a search cut short."""
    known = [each for each in (plan, *rivals) if each is not None]
    if not known:
        return None
    fastest = min(known, key=lambda each: exact(each.cycle_time))
    fastest = attrs.evolve(fastest, layout=layout, lower_bound=plan.lower_bound if plan else 0)
    validate(fastest)
    return fastest
