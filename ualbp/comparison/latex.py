"""Tables as LaTeX that needs no package."""

from collections.abc import Iterable, Iterator

from ualbp.comparison.tables import Table
from ualbp.report.terminal import printable

# A tabular cannot break across pages, so a long table is set in pieces.
_GROUPS_PER_PAGE = 12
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
    alignment = "l" * table.labels + "r" * (len(table.header) - table.labels)
    for first in range(0, len(table.groups), _GROUPS_PER_PAGE):
        lines = [f"% {table.title}", rf"\begin{{tabular}}{{{alignment}}}", r"\hline"]
        for group in [[table.header], *table.groups[first : first + _GROUPS_PER_PAGE]]:
            for row in group:
                lines.append(" & ".join(printable(c).translate(_ESCAPES) for c in row) + r" \\")
            lines.append(r"\hline")
        yield "\n".join([*lines, r"\end{tabular}"])
