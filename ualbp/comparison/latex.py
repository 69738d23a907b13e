"""Tables as LaTeX that needs no package."""

from collections.abc import Iterable, Iterator

from ualbp.comparison.tables import Table
from ualbp.report.terminal import column_runs, printable

# A tabular cannot break across pages, so a long or wide table is set in pieces.
_GROUPS_PER_PAGE = 12
# In the width of a digit: the line of the standard article class, and the space round a column.
_CHARACTERS_PER_LINE, _PADDING = 69, 2.4
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    # At the start of a row, these would be read as part of the line break before it.
    | {character: f"{{{character}}}" for character in "[*"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


def latex(tables: Iterable[Table]) -> str:
    """Return the tables as ``tabular`` environments, with their titles as comments."""
    return "\n\n\\bigskip\n".join(piece for table in tables for piece in _pieces(table)) + "\n"


def _pieces(table: Table) -> Iterator[str]:
    rows = [table.header, *(row for group in table.groups for row in group)]
    widths = [max(map(len, column)) + _PADDING for column in zip(*rows, strict=True)]
    for columns in column_runs(widths, table.labels, _CHARACTERS_PER_LINE):
        alignment = "l" * table.labels + "r" * (len(columns) - table.labels)
        for first in range(0, len(table.groups), _GROUPS_PER_PAGE):
            lines = [f"% {table.title}", rf"\noindent\begin{{tabular}}{{{alignment}}}", r"\hline"]
            for group in [[table.header], *table.groups[first : first + _GROUPS_PER_PAGE]]:
                for row in group:
                    cells = (printable(row[column]).translate(_ESCAPES) for column in columns)
                    lines.append(" & ".join(cells) + r" \\")
                lines.append(r"\hline")
            yield "\n".join([*lines, r"\end{tabular}"])
