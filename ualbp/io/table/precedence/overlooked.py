"""Signs of precedence that was not read. A line without it would still get a plan, a wrong one."""

import re
from collections.abc import Sequence

from ualbp.io.faults import column_option
from ualbp.io.formats.sheet import Row, Sheet
from ualbp.io.table.context import Context
from ualbp.io.table.headers import HEADER_DEPTH, row_roles
from ualbp.io.table.precedence.pairs import Pairs, headed_pairs, task_share, without_title
from ualbp.io.table.table import SAMPLE, Column
from ualbp.io.values.cells import cell_text
from ualbp.io.values.task_lists import pieces, says_none

_ARROW = r"[-=]*>|[<→]"


def references(context: Context, column: Column) -> list[object]:
    """Return a column's cells that list other tasks, if at least half of its entries do."""
    entries = [
        (task, cell)
        for task, cell in zip(context.ids, context.table.cells(column), strict=True)
        if not says_none(cell)
    ][:SAMPLE]
    found = [c for task, c in entries if cell_text(c) != task and context.lists.names_tasks(c)]
    return found if 2 * len(found) >= len(entries) else []


def check_unused_columns(context: Context, has_arcs: bool) -> None:
    """Record a fault for each column of the task table that has no role, but lists tasks."""
    unused = context.roles.unused()
    if sum(context.lists.find(column.header) is not None for column in unused) >= max(
        3, len(context.ids) - 1
    ):
        if not has_arcs:
            context.fault(
                "a precedence matrix cannot be read: list each task's predecessors in one column, "
                f"or leave it out with {column_option(('predecessors', None))}"
            )
        return
    for column in unused:
        if not _may_be_precedence(context, column, has_arcs):
            continue
        if has_arcs:
            advice = f"name each column that does, with {column_option(('predecessors', 'HEADER'))}"
        else:
            advice = (
                f"say so with {column_option(('predecessors', context.table.handle(column)))} "
                f"(or successors), or rule it out with {column_option(('predecessors', None))}"
            )
        context.fault(f"{column} was not recognised, but may hold precedence: {advice}")


def _may_be_precedence(context: Context, column: Column, has_arcs: bool) -> bool:
    found = [cell_text(cell) for cell in references(context, column)]
    # If every task had a predecessor there would be a cycle, so some cell must name none.
    if not found or all(map(context.lists.names_tasks, context.table.cells(column))):
        return False
    # Any column of small numbers names tasks by chance. Lists and letters do not.
    telling = any(
        not text[0].isdigit() or (len(pieces(text)) > 1 and not re.fullmatch(r"\d+,\d+", text))
        for text in found
    )
    if has_arcs:
        return telling and column.role is None
    return telling or column.role not in ("unused", "time", "cycle_time")


def _paired_rows(context: Context, rows: Sequence[Row], marks: str) -> int:
    """Count the first rows that have two tasks in one cell, with a mark between them."""

    def is_pair(cell: object) -> bool:
        ends = re.split(rf" ?(?:{marks}) ?", cell_text(cell)[:200].strip("()"))
        return len(ends) == 2 and all(map(context.lists.find, ends))

    return sum(any(map(is_pair, row.cells)) for row in rows[:SAMPLE])


def check_other_tables(context: Context, sheets: Sequence[Sheet]) -> None:
    """Record a fault for a table with unknown headers that looks like pairs or a matrix."""
    none = column_option(("from", None))
    in_cells = "its cells may hold precedence: list the pairs under 'From' and 'To'"
    # Among the tasks' own numbers only an arrow tells, as "1,2" may be a decimal.
    if _paired_rows(context, context.whole.rows, _ARROW) > 1:
        context.fault(f"{in_cells}, or leave it out with {none}")
        return
    for sheet in (sheet for sheet in sheets if sheet.rows and not sheet.hidden):
        # Stations and their loads are small numbers too, which name tasks by chance.
        if any("station" in row_roles(row, {}).values() for row in sheet.rows[:HEADER_DEPTH]):
            continue
        table = without_title(context, sheet)
        first = table.rows[0].cells if table.rows else ()
        across = {context.lists.find(cell_text(cell)) for cell in first} - {None}
        columns = [
            column
            for column in table.columns
            if column.role in (None, "naming", "from", "to", "predecessors", "successors")
            and task_share(context, table, column) > 0.5
        ]
        if strangers := next(headed_pairs(context, sheet), None):
            advice = f"{strangers} looks like precedence, but names unknown tasks: mend it"
        elif len(across) >= max(3, len(context.ids) - 1):
            advice = "a precedence matrix cannot be read: list the pairs under 'From' and 'To'"
        elif len(columns) > 1 and table.cells(columns[0]) != table.cells(columns[1]):
            pairs = Pairs(table, *columns[:2])
            advice = f"{pairs} may hold precedence: use it with {pairs.option()}"
        elif 2 * _paired_rows(context, sheet.rows, f"{_ARROW}|[-,;]") > len(sheet.rows[:SAMPLE]):
            advice = in_cells
        else:
            continue
        context.faults.add(f"{advice}, or leave it out with {none}", sheet.place())
