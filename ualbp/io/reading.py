"""Reading a line from a file."""

import csv
import re
from pathlib import Path
from typing import Any

import attrs

from ualbp.io.cells import unguard_text
from ualbp.plan import Place, Plan
from ualbp.problem import Problem, Task


@attrs.frozen
class Reading:
    """What a source holds, and how it was understood."""

    problem: Problem
    places: dict[Task, Place] | None = None
    plan: Plan | None = None
    notes: tuple[str, ...] = ()


def load(source: Any, *, columns: Any = None, sheet: str | None = None) -> Reading:
    """Read a clean CSV, .IN2 or .alb file."""
    path = Path(source)
    text = path.read_text("utf-8-sig", "replace")
    if path.suffix.lower() in (".in2", ".alb"):
        arcs = [(int(a), int(b)) for a, b in re.findall(r"(?m)^\s*(\d+),(\d+)", text)]
        if cycle := re.search(r"<cycle time>\s*(\d+)", text):
            times = {int(a): int(b) for a, b in re.findall(r"(?m)^(\d+) (\d+)", text)}
            return Reading(Problem(times, arcs, int(cycle[1]), name=path.stem))
        count, *words = text.split()
        return Reading(
            Problem(dict(enumerate(map(int, words[: int(count)]), 1)), arcs, name=path.stem)
        )
    rows = [[unguard_text(cell) for cell in row] for row in csv.reader(text.splitlines())][1:]
    problem = Problem(
        {row[0]: float(row[2]) if "." in row[2] else int(row[2]) for row in rows},
        [(before.strip(), row[0]) for row in rows for before in row[3].split(",") if before],
        descriptions={row[0]: row[1] for row in rows},
        name=path.stem,
    )
    return Reading(problem)


def read(source: Any, *, columns: Any = None, sheet: str | None = None) -> Problem:
    """Read a problem."""
    return load(source, columns=columns, sheet=sheet).problem
