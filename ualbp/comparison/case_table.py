"""Tables of cases: a row names a graph's file and gives its cycle time."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import attrs

from ualbp.errors import InputError
from ualbp.io.atomic import reason
from ualbp.io.cells import cell_text, trimmed, unguard_text
from ualbp.quantities import Number

_GRAPH_HEADERS = ("graph", "instance")


@attrs.frozen
class Listing:
    """One row. `folder` is where its table lies, and `place` locates the row in messages."""

    graph: str
    cycle_time: Number | None
    folder: Path
    place: str


def listings(source: Any) -> list[Listing] | None:
    """Return the rows of a CSV file or a DataFrame, or None if it is no table of cases."""
    if isinstance(source, Path):
        if source.suffix.lower() not in (".csv", ".tsv"):
            return None
        rows, folder, name = _csv_rows(source), source.parent, str(source)
    elif hasattr(source, "columns") and hasattr(source, "notna"):
        cells = source.astype(object).where(source.notna(), None).itertuples(index=False)
        rows, folder, name = iter([list(source.columns), *cells]), Path(), "the DataFrame"
    else:
        return None
    header = [re.sub("[^a-z]", "", str(cell).lower()) for cell in next(rows, ())]
    if set(_GRAPH_HEADERS).isdisjoint(header) or "task" in header or "time" in header:
        return None
    found = list(_listed(header, rows, folder, name))
    if not found:
        raise InputError(f"{name} lists no cases")
    return found


def _csv_rows(path: Path) -> Iterator[Sequence[Any]]:
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            delimiter = max(",;\t", key=file.readline().count)
            file.seek(0)
            yield from csv.reader(file, delimiter=delimiter)
    except (OSError, csv.Error) as error:
        raise InputError(f"cannot read {path}: {reason(error)}") from None


def _listed(
    header: list[str], rows: Iterable[Sequence[Any]], folder: Path, name: str
) -> Iterator[Listing]:
    graph = next(title for title in _GRAPH_HEADERS if title in header)
    if "cycletime" not in header and header != [graph]:
        raise InputError(f"{name} is a table of cases, but has no column cycle_time")
    for number, row in enumerate(rows, start=2):
        texts, place = [trimmed(cell_text(cell)) for cell in row], f"{name}, row {number}"
        if any(texts[len(header) :]):
            raise InputError(f"{place} has more cells than the header")
        if any(texts):
            cells = dict(zip(header, texts, strict=False))
            cycle_time = _number(cells.get("cycletime", ""), place)
            yield Listing(unguard_text(cells.get(graph, "")), cycle_time, folder, place)


def _number(text: str, place: str) -> Number | None:
    try:
        return None if not text else Fraction(text) if "/" in text else Decimal(text)
    except (ArithmeticError, ValueError):
        raise InputError(
            f"{place}: expected a cycle time such as 12, 12.5 or 8/3, got {text!r}"
        ) from None
