"""Finding a matrix: columns that are headed by tasks, and hold marks."""

from collections.abc import Mapping, Sequence

from ualbp.io.formats.sheet import Row
from ualbp.io.table.id_column import id_shape
from ualbp.io.table.table import Column, Table
from ualbp.io.values.cells import cell_text
from ualbp.io.values.task_lists import TaskLists, says_none
from ualbp.io.values.words import value_kinds

_MARKS = {"1", "1.0", "1,0", "+1", *"+*×✓✔√✗•●○◯■"}
# The ids stand at the left of a matrix.
MOST_LABEL_COLUMNS = 10


def mark(cell: object) -> bool | None:
    """Whether a cell is marked, or None if it holds something else than a mark or a blank."""
    text = cell_text(cell)
    if text in ("", "0", "False", "FALSE"):
        return False
    if text in _MARKS or "yes" in value_kinds(text):
        return True
    return False if says_none(cell) else None


def named_task(lists: TaskLists, cell: object) -> str | None:
    """Return the one task that a label names, perhaps as "Task 3"."""
    tasks = lists.read(cell, "list") if cell != "" and lists.names_tasks(cell) else []
    return tasks[0] if len(tasks) == 1 else None


def matrix_columns(
    lists: TaskLists, columns: Sequence[Column], rows: Mapping[str, Row]
) -> list[Column]:
    """Return those of some columns that make a matrix with the tasks' rows."""
    tasks = {c: task for c in columns if (task := named_task(lists, c.header)) is not None}
    if len(tasks) < 2:
        return []
    full = len(tasks) >= len(rows) - 1
    # Stations, workers and models are numbered too, but have marks on the diagonal and off it.
    diagonal = {mark(rows[task].at(c.index)) for c, task in tasks.items() if task in rows}
    if True in diagonal and not (full and diagonal == {True}):
        return []
    marks = [mark(row.at(c.index)) for own, row in rows.items() for c in tasks if tasks[c] != own]
    marked, others = marks.count(True), marks.count(None)
    if not (marked > others or not others if full else marked and not others):
        return []
    # A column among them whose header has a slip must be reported, and not passed over.
    first, *_, last = tasks
    shape = id_shape(last.header)
    return [
        c
        for c in columns
        if first.index <= c.index <= last.index
        or (c.index == last.index + 1 and shape == id_shape(c.header) == "numbered")
    ]


def own_matrix(table: Table, free: Sequence[Column]) -> list[Column]:
    """Return the columns of a task table that are a matrix, before its ids are known."""
    if table.is_ours or len(free) < 3:
        return []
    for label in table.columns[:MOST_LABEL_COLUMNS]:
        # A column of marks repeats itself, and its 1s would name a task.
        if label.role == "time" or 2 * len(set(map(cell_text, table.values(label)))) <= min(
            len(table.values(label)), len(free)
        ):
            continue
        rows = {cell_text(row.at(label.index)): row for row in reversed(table.rows)}
        rows.pop("", None)
        right = [column for column in free if column.index > label.index]
        if found := matrix_columns(TaskLists(list(rows)), right, rows):
            return found
    return []


def square(rows: Sequence[Row], indexes: Sequence[int]) -> Sequence[int]:
    """Return as many columns as there are rows that hold marks, with none on their diagonal."""
    if not 2 < len(rows) <= len(indexes):
        return []
    marks = {index: [mark(row.at(index)) for row in rows] for index in indexes}
    plain = [index for index in indexes if None not in marks[index]]
    for chosen in (plain[: len(rows)], plain[-len(rows) :]):
        diagonal = any(marks[index][row] for row, index in enumerate(chosen))
        if len(chosen) == len(rows) and not diagonal and any(any(marks[i]) for i in chosen):
            return chosen
    return []
