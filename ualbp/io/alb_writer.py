"""Writing the .alb format of Otto, Otto and Scholl (2013)."""

from ualbp.errors import InputError
from ualbp.io.table_writer import time_text
from ualbp.problem import Problem
from ualbp.quantities import Number


def alb_text(problem: Problem) -> str:
    """Return a problem in the .alb format, with its tasks numbered 1..n and no descriptions."""
    if problem.together or problem.apart or problem.allowed_stations:
        raise InputError("an .alb file cannot hold restrictions; save the problem as .json")
    tasks = list(problem.times)
    # Tasks that are already 1..n keep their numbers, in whatever order they were given.
    if set(map(str, tasks)) == set(map(str, range(1, len(tasks) + 1))):
        tasks.sort(key=lambda task: int(str(task)))
    number = {task: index for index, task in enumerate(tasks, start=1)}
    sections = {"number of tasks": [str(len(tasks))]}
    if problem.cycle_time is not None:
        sections["cycle time"] = [_decimal(problem.cycle_time, "the cycle time")]
    sections["task times"] = [
        f"{number[task]} {_decimal(problem.times[task], f'the time of task {task!r}')}"
        for task in tasks
    ]
    sections["precedence relations"] = [
        f"{number[before]},{number[after]}" for before, after in problem.precedence
    ]
    blocks = ["\n".join([f"<{tag}>", *lines]) for tag, lines in sections.items()]
    return "\n\n".join([*blocks, "<end>\n"])


def _decimal(time: Number, what: str) -> str:
    text = time_text(time)
    if "/" in text:
        raise InputError(f"an .alb file cannot hold {what}, {text}; save the problem as .json")
    return text
