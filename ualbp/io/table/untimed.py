"""A table of tasks that has no times, because each worker has their own."""

from collections.abc import Sequence

import attrs

from ualbp.io.formats.csv import resplit
from ualbp.io.formats.sheet import Row, Sheet
from ualbp.io.table.choices import Choices
from ualbp.io.table.no_table import time_candidates, untimed_table
from ualbp.io.table.task_rows import is_label, says_total
from ualbp.io.table.task_sheet import has_tasks
from ualbp.io.values.cells import cell_text


def with_stand_in_times(
    sheets: Sequence[Sheet], choices: Choices, source: str, unit: str | None, has_skills: bool
) -> list[Sheet] | None:
    """Give a table with no times a column of ones, since times are how tasks are told from notes.

    Return None if there are times, or may be. With `has_skills`, other numbers are the workers'.
    """
    sheets = [resplit(sheet, source) for sheet in sheets]
    if "time" in choices.columns or has_tasks(sheets, choices, source):
        return None
    timed = []
    for sheet in sheets:
        table = untimed_table(sheet)
        if (
            table is None
            or table.header is None
            or any(column.role in ("from", "to") for column in table.columns)
        ):
            timed.append(sheet)
            continue
        if time_candidates(table) and not has_skills:
            return None
        width = max(len(row.cells) for row in sheet.rows)
        cells: dict[int, object] = {row.number: 1 for row in table.rows if not _is_note(row)}
        cells[table.header.number] = f"Time ({unit})" if unit else "Time"
        rows = [
            Row(row.number, [*map(row.at, range(width)), cells.get(row.number)])
            for row in sheet.rows
        ]
        timed.append(attrs.evolve(sheet, rows=rows))
    return None if timed == sheets else timed


def _is_note(row: Row) -> bool:
    return says_total(row.filled()[0]) or is_label(cell_text(row.filled()[0]))
