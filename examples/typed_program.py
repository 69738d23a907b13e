"""A program that uses ualbp and passes ``mypy --strict``."""

from ualbp import Problem, solve, takt_time

line = Problem({"A": 5, "B": 3.5, "C": 2}, [("A", "B"), ("B", "C")])
line = Problem({task: time * 1.1 for task, time in line.times.items()}, line.precedence)
plan = solve(line, cycle_time=takt_time(demand=400, available_time=3600) * 0.95)
crew: float = sum(station.load for station in plan.stations) / plan.cycle_time * 1.1
print(
    f"{crew:.2f} operators' worth of work, with an allowance; task B is in {plan.station_of('B')}"
)
