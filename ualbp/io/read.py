"""Reading a line from a file, a DataFrame or a list of rows."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeAlias

import attrs

from ualbp.errors import InputError
from ualbp.io.benchmarks import looks_like_alb, looks_like_in2, read_alb, read_in2
from ualbp.io.files import file_bytes
from ualbp.io.formats import dataframe
from ualbp.io.formats.csv import delimited_sheet
from ualbp.io.formats.encodings import decoded, marked_encoding
from ualbp.io.formats.workbook import is_workbook, workbook_sheets
from ualbp.io.json_reader import read_json
from ualbp.io.reading import Reading
from ualbp.io.table.choices import Choices, Columns
from ualbp.io.table.columns import ROLES
from ualbp.io.table.pipeline import read_sheets
from ualbp.plan import Plan
from ualbp.problem import Problem

Source: TypeAlias = str | os.PathLike[str] | Iterable[Any]


def read(
    source: Source,
    *,
    columns: Columns | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    time_format: str | None = None,
) -> Problem:
    """Read a line from a table, a benchmark file or saved JSON.

    The options are needed only where a table is ambiguous, and the error then names them.

    Parameters
    ----------
    source
        The path of a CSV, TSV, .xlsx, .xls, .ods, .IN2, .alb or .json file; a pandas DataFrame;
        or a list of rows, either dicts or lists beneath a header.
    columns
        The header or the letter of the column for some roles, as in ``{"time": "SAM"}``.
        None says that a role has no column, and a list gives it several.
    sheet
        The name of the sheet that holds the tasks.
    encoding
        The encoding of a text file, such as ``"cp1251"``.
    time_format : {"decimal-point", "decimal-comma", "mm:ss", "h:mm"}, optional
        What ``1.234`` or ``1:05`` means.

    Raises
    ------
    InputError
        With all the faults of the source, each with its sheet, row and value.

    Examples
    --------
    >>> problem = read([["Task", "Time", "Predecessors"], ["A", "0:45", "-"], ["B", "1:05", "A"]])
    >>> dict(problem.times), problem.precedence
    ({'A': 45, 'B': 65}, (('A', 'B'),))
    """
    return load(
        source, columns=columns, sheet=sheet, encoding=encoding, time_format=time_format
    ).problem


def read_plan(path: str | os.PathLike[str]) -> Plan:
    """Read a plan that was saved as JSON, and check that it is feasible.

    Examples
    --------
    >>> import tempfile
    >>> import ualbp
    >>> plan = ualbp.solve(ualbp.Problem({"A": 5, "B": 3.5}), cycle_time=9, rule="ctm")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ualbp.write(plan, f"{folder}/plan.json")
    ...     read_plan(f"{folder}/plan.json") == plan
    True
    """
    plan = load(path).plan
    if plan is None:
        raise InputError(f"{path} holds a problem but no saved plan; plans are saved as .json")
    return plan


def load(source: Source, **options: Any) -> Reading:
    """Read as :func:`read` does, and keep any stations and the notes on what was done."""
    choices = Choices.checked(ROLES, **options)
    if not isinstance(source, str | os.PathLike):
        return read_sheets([dataframe.python_sheet(source)], choices, dataframe.SOURCE, "", [])
    label, path = os.fsdecode(source), Path(os.fsdecode(source))
    data, suffix = file_bytes(path, label), path.suffix.lower()
    notes: list[str] = []
    if is_workbook(data):
        return read_sheets(workbook_sheets(data, label), choices, label, path.stem, notes)
    # Only the remarks in a benchmark file can be beyond ASCII, so their encoding is no matter.
    rough = data.decode(marked_encoding(data) or "utf-8", "replace").lstrip("\ufeff")
    if suffix == ".json" or re.match(r'\s*\{\s*"', rough):
        reading = read_json(decoded(data, choices.encoding, label, notes), label)
        reading = attrs.evolve(reading, notes=tuple(notes))
    elif looks_like_alb(rough) or (suffix == ".alb" and not looks_like_in2(rough)):
        reading = read_alb(rough, label, path.stem)
    elif suffix == ".in2" or looks_like_in2(rough):
        reading = read_in2(rough, label, path.stem)
    elif re.match(r"(?i)\s*(<(\?xml|!doctype|html|table)|%PDF)", rough):
        raise InputError(f"{label} is a web page, XML or PDF: save its table as .xlsx or .csv")
    else:
        table = delimited_sheet(decoded(data, choices.encoding, label, notes), label)
        return read_sheets([table], choices, label, path.stem, notes)
    if choices.columns or choices.sheet is not None:
        raise InputError(f"{label} is not a table, so it has no columns or sheets to choose")
    return reading
