"""From sheets to a problem: the steps of reading a table, in order."""

import datetime
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

import attrs

from ualbp.io.faults import Faults, check_for_cycle, shown
from ualbp.io.formats.csv import resplit
from ualbp.io.formats.sheet import Row, Sheet
from ualbp.io.limits import MOST_TASKS, check_limit
from ualbp.io.reading import Reading
from ualbp.io.table.choices import ROLES, Choices, column_option
from ualbp.io.table.columns.restrictions import read_allowed_stations, read_groups
from ualbp.io.table.columns.stations import read_places
from ualbp.io.table.context import Context
from ualbp.io.table.headers import Column, Table
from ualbp.io.table.precedence.arcs import read_precedence
from ualbp.io.table.roles import Roles
from ualbp.io.table.shapes.blocks import unfolded
from ualbp.io.table.task_rows import Body, split_body
from ualbp.io.table.task_sheet import chosen_table
from ualbp.io.table.traps import check_traps
from ualbp.io.values.cells import WHOLE_FLOAT, Clock, Unreadable, cell_text, unquoted
from ualbp.io.values.task_lists import TaskLists
from ualbp.io.values.times import SECONDS_IN, Times, read_times, written
from ualbp.problem import Problem
from ualbp.quantities import Number, exact

# Rows beneath the header that are not tasks: totals, headings, notes.
_SPARE_ROWS = 10_000


def read_sheets(
    sheets: Sequence[Sheet], choices: Choices, source: str, name: str, notes: list[str]
) -> Reading:
    """Read the line in some sheets, or raise one error that lists all their faults."""
    faults = Faults(source)
    sheets = [resplit(sheet, source) for sheet in sheets]
    whole = unfolded(chosen_table(sheets, choices, source))
    if len(whole.rows) > MOST_TASKS + _SPARE_ROWS:
        check_limit(len(whole.rows), MOST_TASKS, "tasks", source)
    _check_not_empty(whole, faults)
    roles = Roles(whole, choices, faults)
    if not roles.columns["time"] or not (roles.columns["task"] or "task" in choices.columns):
        faults.check()
    body = split_body(whole, roles, faults)
    check_limit(len(body.tasks), MOST_TASKS, "tasks", source)
    _check_not_empty(whole.with_rows(body.tasks), faults)
    table, ids = _identified(whole.with_rows(body.tasks), roles.one("task"), faults)
    descriptions = _descriptions(table, roles.one("description"), ids)
    lists = TaskLists(ids, descriptions)
    context = Context(source, choices, whole, table, roles, ids, lists, faults, notes)

    times = _times(context, roles.columns["time"][0])
    cycle_time = _cycle_time(context, times)
    others = [sheet for sheet in sheets if sheet.name != table.sheet.name]
    beneath = attrs.evolve(table.sheet, rows=body.rest)
    arcs = read_precedence(context, [*others, beneath])
    together, apart = read_groups(context, "together"), read_groups(context, "apart")
    allowed = read_allowed_stations(context)
    check_traps(context, beneath)
    _check_for_cycle(context, arcs)
    faults.check()

    problem = Problem(
        {task: time for task, time in zip(ids, times.values, strict=True) if time is not None},
        arcs,
        cycle_time,
        together=together,
        apart=apart,
        allowed_stations=allowed,
        descriptions=descriptions,
        name=name,
    )
    places = read_places(context)
    places_fault = faults.error()
    summary = (*_summary(context, body, others), *notes)
    return Reading(problem, places, None, summary, str(places_fault) if places_fault else None)


def _check_for_cycle(context: Context, arcs: Sequence[tuple[str, str]]) -> None:
    table, position = context.table, {task: index for index, task in enumerate(context.ids)}

    def name(task: str) -> str:
        return f"{shown(task)} ({table.sheet.row_name(table.rows[position[task]].number)})"

    # Most tables list each task after its predecessors, and then no graph need be built.
    if any(position[before] >= position[after] for before, after in arcs):
        check_for_cycle(arcs, context.faults, name)


def _check_not_empty(table: Table, faults: Faults) -> None:
    if not table.rows:
        faults.add("there are no tasks beneath the header", table.sheet.place())
        faults.check()


def _identified(table: Table, column: Column | None, faults: Faults) -> tuple[Table, list[str]]:
    """Return the rows that have an id, and their ids."""
    if column is None:
        return table, [str(number) for number in range(1, len(table.rows) + 1)]
    floats = all(WHOLE_FLOAT.fullmatch(cell_text(cell)) for cell in table.cells(column))
    rows, ids, first = [], [], dict[str, Row]()
    for row in table.rows:
        cell, fault = row.at(column.index), None
        text = cell_text(cell)
        task = text.partition(".")[0] if floats else unquoted(text)
        if cell is None:
            fault = f"the task's id is missing, beside {row.excerpt(5)}"
        elif isinstance(cell, Unreadable):
            fault = f"{shown(text)} {cell.reason}"
        elif isinstance(cell, datetime.date | Clock):
            fault = f"{shown(text)} is a date or a time: format the column as text and retype it"
        else:
            rows.append(row)
            ids.append(task)
            if first.setdefault(task, row) is not row:
                earlier = table.sheet.row_name(first[task].number)
                fault = (
                    f"duplicate id {shown(task)}, already in {earlier}; "
                    f"if the ids are in another column, use {column_option(('task', 'HEADER'))}"
                )
        if fault:
            faults.add(fault, f"{table.sheet.place(row.number)}, {column}", row.number)
    if not ids:
        faults.check()
    return table.with_rows(rows), ids


def _descriptions(table: Table, column: Column | None, ids: Sequence[str]) -> dict[str, str]:
    cells = table.shared_cells(column) if column else [None] * len(ids)
    return {
        task: cell_text(cell) for task, cell in zip(ids, cells, strict=True) if cell is not None
    }


def _times(context: Context, column: Column) -> Times:
    def fault(index: int, message: str) -> None:
        context.cell_fault(index, column, message)

    table, time_format = context.table, context.choices.time_format
    times = read_times(
        column.header, table.cells(column), time_format, table.sheet.separator, fault
    )
    context.notes.extend(times.notes)
    return times


def _cycle_time(context: Context, times: Times) -> Number | None:
    column = context.roles.one("cycle_time")
    cells = context.table.cells(column) if column else []
    filled = [index for index, cell in enumerate(cells) if cell is not None]
    if column is None or not filled:
        return None
    first, fault = filled[0], partial(context.cell_fault, filled[0], column)
    for index in filled:
        if cells[index] != cells[first]:
            context.cell_fault(index, column, f"is not the cycle time above, {shown(cells[first])}")
    time_format = context.choices.time_format or times.time_format
    separator = context.table.sheet.separator
    read = read_times(column.header, [cells[first]], time_format, separator, lambda _, m: fault(m))
    value = read.values[0]
    if value == 0:
        fault("must be above zero")
    if value and read.unit and times.unit and read.unit != times.unit:
        if {read.unit, times.unit} <= SECONDS_IN.keys():
            context.notes.append(f"The cycle time is converted to {times.unit}.")
            return written(exact(value) * Fraction(SECONDS_IN[read.unit], SECONDS_IN[times.unit]))
        fault(f"is in {read.unit}, but the tasks' times are in {times.unit}")
    return value


def _summary(context: Context, body: Body, others: Sequence[Sheet]) -> Iterator[str]:
    sheet, columns = context.table.sheet, context.roles.columns
    used = (
        f"{role.replace('_', ' ')} = {' + '.join(map(str, columns[role]))}"
        for role in ROLES
        if columns[role] and role != "from"
    )
    where = ", ".join(filter(None, [context.source, sheet.place()]))
    yield f"Read {len(context.ids):,} task{'s' * (len(context.ids) != 1)} from {where}."
    yield f"Columns: {', '.join(used)}."
    unused = {
        "Columns not used": list(map(str, [*context.roles.unused(), *columns["summary"]])),
        "Skipped as not tasks": [
            f"{sheet.row_name(row.number)} ({row.excerpt(1)})" for row in body.skipped
        ],
        "Other sheets": [
            f"{each.name!r}{' (hidden)' * each.hidden}" for each in others if each.rows
        ],
    }
    for title, entries in unused.items():
        if entries:
            more = f" and {len(entries) - 10:,} more" * (len(entries) > 10)
            yield f"{title}: {', '.join(entries[:10])}{more}."
    if blocks := body.tasks[-1].block:
        yield f"The tasks stand in {blocks + 1} blocks side by side, which are read as one line."
    if body.rest:
        yield f"Another table starts in {sheet.row_name(body.rest[0].number)}."
