"""``ualbp template``: a small filled-in table to start from."""

import argparse
import io
import os
import shlex
from pathlib import Path

from ualbp.cli.options import tell
from ualbp.errors import InputError
from ualbp.io.files import write_whole
from ualbp.io.formats.sheet import column_letters
from ualbp.io.table_writer import Cell, csv_bytes

SUMMARY = "write a small filled-in table to start from"

# Letters as ids: a spreadsheet would turn a typed list such as 3,4 into a number.
_COLUMNS = {
    "Task": "A short id, different for each task.",
    "Description": "Optional. It is shown in the reports.",
    "Time (s)": "In any one unit. The cycle time is in the same unit.",
    "Predecessors": "The tasks that must be finished first, such as: B, C",
    "Cycle time (s)": "Optional. Give it once, or on the command line.",
    "Together with": "Optional. Tasks that must share this task's station.",
    "Apart from": "Optional. Tasks that must not share this task's station.",
    "Allowed stations": "Optional. Stations are numbered from 1, such as: 1, 2 or 1-3",
}
_TASKS: list[list[Cell]] = [
    ["A", "Unpack the housing", 20, None, 60],
    ["B", "Fit the motor", 35, "A"],
    ["C", "Fit the switch", 18.5, "A"],
    ["D", "Connect the leads", 30, "B, C"],
    ["E", "Fit the blades", 24, "B"],
    ["F", "Close the guard", 16, "E"],
    ["G", "Test the fan", 40, "D, F"],
    ["H", "Pack", 32, "G"],
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", metavar="FILE", help="a new .xlsx or .csv file")


def run(arguments: argparse.Namespace) -> int:
    """Write the template, unless that would replace a file."""
    suffix = Path(arguments.file).suffix.lower()
    if suffix not in (".xlsx", ".csv"):
        raise InputError(f"a template's name must end in .xlsx or .csv, got {arguments.file!r}")
    if os.path.lexists(arguments.file):
        raise InputError(f"{arguments.file} already exists; choose another name")
    rows = [row + [None] * (len(_COLUMNS) - len(row)) for row in _TASKS]
    data = _workbook(rows) if suffix == ".xlsx" else csv_bytes(list(_COLUMNS), rows)
    write_whole(arguments.file, data)
    tell(f"Fill in your tasks, then run: ualbp solve {shlex.quote(arguments.file)}")
    return 0


def _workbook(rows: list[list[Cell]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Tasks", "A2"
    sheet.append(list(_COLUMNS))
    for row in rows:
        sheet.append(row)
    for number, (header, advice) in enumerate(_COLUMNS.items(), start=1):
        cell = sheet.cell(1, number)
        cell.font, cell.comment = Font(bold=True), Comment(advice, "ualbp")
        column = sheet.column_dimensions[column_letters(number - 1)]
        column.width = 30 if header == "Description" else len(header) + 4
        if not header.endswith("(s)"):
            # Cells formatted as text keep 3,4 and 1-3 from becoming a number and a date.
            column.number_format = "@"
            for (below,) in sheet.iter_rows(2, len(rows) + 1, number, number):
                below.number_format = "@"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
