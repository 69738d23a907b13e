"""Choosing the sheet that holds the tasks."""

from collections.abc import Sequence

from ualbp.errors import InputError, listing
from ualbp.io.faults import column_option, option
from ualbp.io.formats.sheet import Sheet
from ualbp.io.table.choices import Choices
from ualbp.io.table.headers import HEADER_DEPTH, PRECEDENCE, row_roles, task_table
from ualbp.io.table.table import Table
from ualbp.io.values.cells import cell_text
from ualbp.io.values.times import looks_like_time


def chosen_table(sheets: Sequence[Sheet], choices: Choices, source: str) -> Table:
    """Return the table in the sheet that was named, or in the only sheet that can be meant."""
    if choices.sheet is not None:
        searched = [_named_sheet(sheets, choices.sheet, source)]
    else:
        searched = [sheet for sheet in sheets if not sheet.hidden]
    tables = [table for sheet in searched if (table := task_table(sheet, choices.columns))]
    if not tables:
        raise InputError(_no_table(searched, sheets, choices, source))
    tables = [table for table in tables if _has_times(table)] or tables
    # Beside the tasks there are often summaries, which have times but name no tasks.
    for wanted in (("naming", *PRECEDENCE), PRECEDENCE):
        tables = [table for table in tables if _has_role(table, wanted, choices)] or tables
    # Workings often repeat the line, sorted in another way or with more columns.
    if any(_line(table) != _line(tables[0]) for table in tables[1:]):
        names = [str(table.sheet.name) for table in tables]
        raise InputError(
            f"{source}: the sheets {listing(names)} each hold tasks: "
            f"choose, as in {option('sheet', names[0])}"
        )
    return tables[0]


def _line(table: Table) -> set[frozenset[tuple[str, str]]]:
    """Return what a table says in the columns that may be read, whatever its order."""
    read = [column for column in table.columns if column.role != "unused"]
    cells = ([(column.header, row.at(column.index)) for column in read] for row in table.rows)
    return {frozenset((header, cell_text(cell)) for header, cell in row) for row in cells}


def _has_times(table: Table) -> bool:
    """Whether a table is more than a blank form."""
    timed = [column for column in table.columns if column.role in ("time", "cycle_time")]
    return not timed or any(any(map(looks_like_time, table.cells(column))) for column in timed)


def _has_role(table: Table, roles: Sequence[str], choices: Choices) -> bool:
    found = row_roles(table.header, choices.columns).values() if table.header else ()
    return any(role in found for role in roles)


def _named_sheet(sheets: Sequence[Sheet], name: str, source: str) -> Sheet:
    names = {sheet.name: sheet for sheet in sheets if sheet.name is not None}
    if not names:
        raise InputError(f"{source} is not a workbook, so it has no sheet {name!r}")
    loose = {each.strip().casefold(): sheet for each, sheet in names.items()}
    if sheet := names.get(name) or loose.get(name.strip().casefold()):
        return sheet
    raise InputError(f"{source} has no sheet {name!r}; its sheets are {listing(names, 30)}")


def _no_table(
    searched: Sequence[Sheet], sheets: Sequence[Sheet], choices: Choices, source: str
) -> str:
    for sheet in sheets:
        if sheet not in searched and task_table(sheet, choices.columns):
            return (
                f"{source}: no tasks were found, except in {'hidden ' * sheet.hidden}"
                f"{sheet.place()}: read it with {option('sheet', str(sheet.name))}"
            )
    rows = [(sheet, row) for sheet in searched for row in sheet.rows[:HEADER_DEPTH]]
    if not rows:
        return f"{source} is empty: it has no tasks"
    sheet, row = max(
        rows,
        key=lambda each: (len(row_roles(each[1], {})), len(each[1].filled())),
    )
    cells = row.excerpt(20)
    if row is sheet.rows[-1] and row_roles(row, {}):
        return f"{source}: {sheet.place(row.number)}: there are no tasks beneath {cells}"
    wanted = "".join(f" {header!r}" for header in choices.columns.get("time", ()))
    return (
        f"{source}: no column{wanted} of task times was found; {sheet.place(row.number)} has "
        f"{cells}. Name it with {column_option(('time', 'HEADER'))}; without a header row, "
        "name each column by its letter (A, B, ...)"
    )
