"""Precedence from a task table's own columns, or from a table of pairs."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from ualbp.io.cells import cell_text
from ualbp.io.choices import column_option
from ualbp.io.context import Context
from ualbp.io.limits import MOST_ARCS, check_limit
from ualbp.io.pairs import Arc, check_for_hidden_precedence, pair_tables, read_pairs
from ualbp.io.sheets import Sheet
from ualbp.io.tables import PRECEDENCE, Column
from ualbp.io.task_lists import pieces, says_none

Arcs: TypeAlias = dict[Arc, None]
_SAMPLE = 300


def read_precedence(context: Context, other_sheets: Sequence[Sheet]) -> list[Arc]:
    """Return the arcs, and record a fault if some may have been overlooked."""
    _take_continuations(context)
    given = context.choices.columns
    by_role = {role: _own_arcs(context, role) for role in PRECEDENCE}
    arcs = by_role["predecessors"] | by_role["successors"]
    if all(by_role.values()) and by_role["predecessors"].keys() != by_role["successors"].keys():
        context.notes.append("The predecessors and the successors differ; all of both are kept.")
    tables = pair_tables(context, other_sheets)
    if not given.get("from"):
        # A table that only repeats the precedence, as a sheet of workings does, changes nothing.
        tables = [each for each in tables if not arcs or not each.repeats(context, arcs)]
        if len(tables) > 1 or (tables and (arcs or tables[0].table.sheet.hidden)):
            context.fault(
                f"{' and '.join(map(str, tables))} may hold {'more ' * bool(arcs)}precedence: "
                f"use it with {tables[0].option()}, "
                f"or leave it out with {column_option(('from', None))}"
            )
            return list(arcs)
    for each in tables[:1]:
        arcs |= dict.fromkeys(read_pairs(context, each))
        context.notes.append(f"Precedence is read from {each}.")
        if each.table.header is context.table.header:
            context.roles.columns["from"] += [each.before, each.after]
    if not any(role in given for role in (*PRECEDENCE, "from")):
        _check_unused_columns(context, has_arcs=bool(arcs))
        if not arcs and not tables:
            check_for_hidden_precedence(context, other_sheets)
    if not arcs:
        context.notes.append("No precedence was found, so the tasks may be done in any order.")
    return list(arcs)


def _take_continuations(context: Context) -> None:
    """Let a list run on into the columns without a header to its right."""
    blank = {column.index: column for column in context.roles.unused() if not column.header}
    for role in PRECEDENCE:
        for column in context.roles.columns[role]:
            following = blank.get(column.index + 1)
            if following and _references(context, following):
                # The loop goes on to this column, and so to the one after it.
                context.roles.columns[role].append(blank.pop(following.index))


def _own_arcs(context: Context, role: str) -> Arcs:
    arcs: Arcs = {}
    count = 0
    for column in context.roles.columns[role]:
        for task, others in context.listed_tasks(column):
            count += len(others)
            check_limit(count, MOST_ARCS, "arcs", context.source)
            for other in others:
                arcs[(other, task) if role == "predecessors" else (task, other)] = None
    return arcs


def _references(context: Context, column: Column) -> list[object]:
    """Return a column's cells that list other tasks, if at least half of its entries do."""
    entries = [
        (task, cell)
        for task, cell in zip(context.ids, context.table.cells(column), strict=True)
        if not says_none(cell)
    ][:_SAMPLE]
    found = [c for task, c in entries if cell_text(c) != task and context.lists.names_tasks(c)]
    return found if 2 * len(found) >= len(entries) else []


def _check_unused_columns(context: Context, has_arcs: bool) -> None:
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
    found = [cell_text(cell) for cell in _references(context, column)]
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
