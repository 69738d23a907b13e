"""Precedence from a task table's own columns, or from a table of pairs."""

from collections.abc import Sequence
from typing import TypeAlias

from ualbp.io.faults import column_option
from ualbp.io.formats.sheet import Sheet
from ualbp.io.limits import MOST_ARCS, check_limit
from ualbp.io.table.context import Context
from ualbp.io.table.headers import PRECEDENCE
from ualbp.io.table.precedence.overlooked import (
    check_other_tables,
    check_unused_columns,
    references,
)
from ualbp.io.table.precedence.pairs import Arc, pair_tables, read_pairs

Arcs: TypeAlias = dict[Arc, None]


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
        check_unused_columns(context, has_arcs=bool(arcs))
        if not arcs and not tables:
            check_other_tables(context, other_sheets)
    if not arcs:
        context.notes.append("No precedence was found, so the tasks may be done in any order.")
    return list(arcs)


def _take_continuations(context: Context) -> None:
    """Let a list run on into the columns without a header to its right."""
    blank = {column.index: column for column in context.roles.unused() if not column.header}
    for role in PRECEDENCE:
        for column in context.roles.columns[role]:
            following = blank.get(column.index + 1)
            if following and references(context, following):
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
