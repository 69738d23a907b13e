"""What a caller asked for, checked, and the making of validated plans that answer it."""

from typing import Self

import attrs

from ualbp.errors import InfeasibleError, InputError, listing
from ualbp.network import Line, Sides, joined
from ualbp.plan import Plan
from ualbp.plan.plan import Objective, measured_stations
from ualbp.plan.validator import validate
from ualbp.problem import Layout, Problem, checked_layout, exact_times
from ualbp.quantities import (
    Number,
    exact,
    familiar,
    format_limit,
    format_need,
    number_type,
    positive,
    whole_number,
)
from ualbp.search.bounds import capacity_bound, station_bound


@attrs.frozen
class Request:
    """A problem with its limits. Without a cycle time, the cycle time is what to minimise."""

    problem: Problem
    line: Line
    layout: Layout
    cycle_time: Number | None
    stations: int | None

    @classmethod
    def checked(
        cls, problem: Problem, cycle_time: Number | None, stations: int | None, layout: str
    ) -> Self:
        """Make a request from a caller's arguments, or say what is wrong with them."""
        if stations is not None:
            stations = whole_number(stations, "stations")
        elif cycle_time is None:
            cycle_time = problem.cycle_time
            if cycle_time is None:
                raise InputError(
                    "no cycle time: give one (cycle_time=, --cycle-time), or a number of "
                    "stations (stations=, --stations)"
                )
        if cycle_time is not None:
            _check_tasks_fit(problem, cycle_time)
        shape = checked_layout(layout)
        return cls(problem, Line.of(problem, shape), shape, cycle_time, stations)

    @property
    def objective(self) -> Objective:
        """What to minimise."""
        return "cycle_time" if self.cycle_time is None else "stations"

    @property
    def capacity(self) -> int | None:
        """The cycle time in the line's units."""
        return None if self.cycle_time is None else self.line.capacity(exact(self.cycle_time))

    def quick_bound(self) -> int:
        """Return a lower bound on the objective that takes no search."""
        if self.capacity is None:
            return capacity_bound(self.line, self.stations or 1)
        return station_bound(self.line, self.capacity)

    def measure(self, value: int) -> Number:
        """Return a value of the objective in the caller's terms."""
        if self.cycle_time is not None:
            return value
        return familiar(value * self.line.unit, number_type(self.problem.times.values()))

    def plan(self, sides: Sides, bound: int, seed: int | None, rule: str | None = None) -> Plan:
        """Return the validated plan. `bound` counts stations or the line's units of time."""
        plan = attrs.evolve(self.unchecked_plan(sides, bound), seed=seed, rule=rule)
        validate(plan)
        return plan

    def unchecked_plan(self, sides: Sides, bound: int = 0) -> Plan:
        """Return a plan that may well be infeasible."""
        cycle_time, lower_bound = self.cycle_time, self.measure(bound)
        if cycle_time is None:
            cycle_time = self.measure(self.line.largest_load(joined(sides)))
            # Among huge times, rounding up to a float can pass a whole cycle time.
            if exact(lower_bound) > exact(cycle_time):
                lower_bound = bound * self.line.unit // 1
        tasks = list(self.problem.times)
        named = (([tasks[t] for t in front], [tasks[t] for t in back]) for front, back in sides)
        return Plan(
            self.problem,
            measured_stations(self.problem, named, cycle_time),
            cycle_time,
            layout=self.layout,
            objective=self.objective,
            lower_bound=lower_bound,
        )


def _check_tasks_fit(problem: Problem, cycle_time: Number) -> None:
    """Refuse a cycle time that some task exceeds, naming the least that would work."""
    limit, times = positive(cycle_time, "the cycle time"), exact_times(problem)
    too_long = [task for task, time in times.items() if time > limit]
    if too_long:
        subject = "task {} takes" if len(too_long) == 1 else "tasks {} take"
        raise InfeasibleError(
            f"{subject.format(listing(too_long))} longer than the cycle time of "
            f"{format_limit(limit)}; the least cycle time that would work is "
            f"{format_need(max(times.values()))}"
        )
