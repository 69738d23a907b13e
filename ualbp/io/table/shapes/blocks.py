"""Tables that stand side by side beneath one row of headers."""

import itertools

import attrs

from ualbp.io.formats.sheet import Row
from ualbp.io.table.table import Table


def unfolded(table: Table) -> Table:
    """Return a table that is printed in blocks, "Task, Time, Task, Time", as a single block."""
    headed = [column for column in table.columns if column.header]
    starts = [column.index for column in headed if column.header == headed[0].header]
    if table.header is None or len(starts) < 2:
        return table
    size = len(headed) // len(starts)
    shapes = {
        tuple((column.index - start, column.header) for column in headed[n * size : (n + 1) * size])
        for n, start in enumerate(starts)
    }
    alike = len(shapes) == 1 and size * len(starts) == len(headed)
    top = table.header.number
    merged = any(top < first < last for (first, _), last in table.sheet.merged.items())
    if merged or not alike or not {"naming", "time"} <= {column.role for column in headed}:
        return table
    spans = [slice(*ends) for ends in itertools.pairwise([*starts, None])]
    margin = [None] * starts[0]
    # Rows stay in the order of their numbers, by which gaps and notes at the foot are found.
    rows = [
        Row(row.number, [*margin, *row.cells[span]], block)
        for row in table.rows
        for block, span in enumerate(spans)
    ]
    header = Row(top, [*margin, *table.header.cells[spans[0]]])
    return Table(attrs.evolve(table.sheet, merged={}), header, [r for r in rows if r.filled()])
