"""What a caller asked for, checked, and the making of validated plans that answer it."""

from fractions import Fraction
from typing import Self

import attrs

from ualbp.errors import InfeasibleError, InputError, listing
from ualbp.network import Line, Sides
from ualbp.network.fit import BARRED
from ualbp.network.staffing import Staffing, staffed_sides
from ualbp.plan import Plan
from ualbp.plan.plan import Objective, measured_stations
from ualbp.plan.validator import validate
from ualbp.problem import Layout, Problem, Task, checked_layout
from ualbp.quantities import (
    Exact,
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
        cycle = None if cycle_time is None else positive(cycle_time, "the cycle time")
        shape = checked_layout(layout)
        line = Line.of(problem, shape, cycle)
        _check_tasks_fit(problem, line, cycle)
        return cls(problem, line, shape, cycle_time, stations)

    @property
    def objective(self) -> Objective:
        """What to minimise."""
        return "cycle_time" if self.cycle_time is None else "stations"

    @property
    def counted(self) -> str:
        """What `stations` and the lower bound count, in the singular."""
        return "operator" if self.line.most_operators > 1 else "station"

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

    def staffing(self, sides: Sides) -> Staffing:
        """Return the fewest operators that stations need, or those of their shortest cycle."""
        return staffed_sides(self.line, sides, self.capacity, self.stations or 0)

    def plan(self, sides: Sides, bound: int, seed: int | None, rule: str | None = None) -> Plan:
        """Return the validated plan. `bound` counts stations or the line's units of time."""
        plan = attrs.evolve(self.unchecked_plan(sides, bound), seed=seed, rule=rule)
        validate(plan)
        return plan

    def unchecked_plan(self, sides: Sides, bound: int = 0) -> Plan:
        """Return a plan that may well be infeasible."""
        cycle_time, lower_bound = self.cycle_time, self.measure(bound)
        staffing = self.staffing(sides)
        if cycle_time is None:
            cycle_time = self.measure(min(staffing.cycle, self.line.most_need))
            # Among huge times, rounding up to a float can pass a whole cycle time.
            if exact(lower_bound) > exact(cycle_time):
                lower_bound = bound * self.line.unit // 1
        tasks = list(self.problem.times)
        named = (([tasks[t] for t in front], [tasks[t] for t in back]) for front, back in sides)
        return Plan(
            self.problem,
            measured_stations(self.problem, named, cycle_time, staffing.operators),
            cycle_time,
            layout=self.layout,
            objective=self.objective,
            lower_bound=lower_bound,
        )


def _check_tasks_fit(problem: Problem, line: Line, cycle_time: Exact | None) -> None:
    """Refuse a line with a task that fits no station, naming the term and the ways out."""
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
    raise InfeasibleError(
        "; ".join(fault + join + cycle for fault, join in zip(faults, joins, strict=True))
        + "; the least cycle time that would work is "
        + f"{format_need(Fraction(need, line.most_operators))}, or let {-(-need // cycle_time)} "
        + "operators share a station (max_operators=, --max-operators)"
    )
