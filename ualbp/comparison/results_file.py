"""The CSV file of a study: written as runs finish, and read back to resume."""

import csv
from collections.abc import Container, Iterable
from itertools import count
from pathlib import Path

from ualbp.comparison.rows import COLUMNS, OUTCOME, Row
from ualbp.errors import InputError
from ualbp.io.files import reason, write_whole
from ualbp.io.table_writer import csv_text
from ualbp.report.terminal import printable


def _encoded(rows: Iterable[Row]) -> bytes:
    # A row never spans lines, so all up to the last line break is whole after a kill.
    cells = (map(row.__getitem__, COLUMNS) for row in rows)
    lines = ([printable(cell) if isinstance(cell, str) else cell for cell in row] for row in cells)
    return csv_text(lines, "\n").encode()


_HEADER = csv_text([COLUMNS], "\n").encode()


def content(path: Path, most: int = -1) -> bytes:
    """Return the start of a file, or nothing if there is no file."""
    try:
        with path.open("rb") as file:
            return file.read(most)
    except FileNotFoundError:
        return b""
    except OSError as error:
        raise InputError(f"cannot read {path}: {reason(error)}") from None


def is_results_file(path: Path) -> bool:
    """Whether a file starts as the results of a study do."""
    return content(path, len(_HEADER) + 4).removeprefix(b"\xef\xbb\xbf").startswith(_HEADER[:-1])


class ResultsFile:
    """A file that holds the rows of one study only.

    `saved` has the outcomes in it that belong to the runs with `keys`. Failed runs are not among
    them, as their cause may have been mended since.
    """

    def __init__(self, path: Path, keys: Container[str]) -> None:
        self._path = path
        self.saved: dict[str, Row] = {}
        self.notes: list[str] = []
        data = content(path)
        others = 0
        for line in data[: data.rfind(b"\n") + 1].splitlines()[1:]:
            try:
                cells = next(csv.reader([line.decode(errors="replace")]))
                row = dict(zip(COLUMNS, cells, strict=True))
                if row["key"] not in keys:
                    others += 1
                elif not row["error"]:
                    self.saved[row["key"]] = {
                        name: kind(row[name]) if row[name] or name != "seed" else None
                        for name, kind in OUTCOME.items()
                    }
            except (ValueError, csv.Error):
                others += bool(line)
        if others:
            names = (path.with_suffix(f".old{number}{path.suffix}") for number in count(1))
            copy = next(name for name in names if not name.exists())
            write_whole(copy, data)
            self.notes.append(f"{path} had {others} rows of another study; it is kept as {copy}")

    def replace(self, rows: Iterable[Row]) -> None:
        """Make these rows all that the file holds."""
        write_whole(self._path, _HEADER + _encoded(rows))

    def append(self, row: Row) -> None:
        """Add a row, handing it to the system at once so that it outlives this process."""
        try:
            with self._path.open("ab") as file:
                file.write(_encoded([row]))
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {reason(error)}") from None
