"""The largest input that is read. Each limit is far above real use."""

from ualbp.errors import InputError

MOST_FILE_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_TASKS = 100_000
MOST_ARCS = 2_000_000
# Rows that hold something, in one sheet: room for the arcs of the largest line.
MOST_ROWS = 500_000
MOST_COLUMNS = 2_000
# Counted up to the last filled cell of each row, in one sheet.
MOST_CELLS = 5_000_000


class LimitError(InputError):
    """The input is beyond a limit, so reading stops at once."""


def check_limit(count: int, most: int, what: str, where: object) -> None:
    """Refuse the input at `where` if it has more than `most` of `what`."""
    if count > most:
        raise LimitError(f"{where}: more than {most:,} {what}, which is the limit")
