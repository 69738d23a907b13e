"""What a caller may settle about a table, and how messages name those options."""

import codecs
import shlex
from collections.abc import Mapping, Sequence
from typing import Self, TypeAlias

import attrs

from ualbp.errors import InputError, listing

ROLES = (
    "task",
    "time",
    "predecessors",
    "successors",
    "from",
    "to",
    "description",
    "cycle_time",
    "together",
    "together_group",
    "apart",
    "apart_group",
    "allowed_stations",
    "station",
    "side",
    "order",
)
TIME_FORMATS = ("decimal-point", "decimal-comma", "mm:ss", "h:mm")
LIST_ROLES = ("predecessors", "successors", "together", "together_group", "apart", "apart_group")

Columns: TypeAlias = Mapping[str, str | Sequence[str] | None]


@attrs.frozen
class Choices:
    """The reader's options, checked. A role with no headers was declared to have no column."""

    columns: Mapping[str, tuple[str, ...]]
    sheet: str | None
    encoding: str | None
    time_format: str | None

    @classmethod
    def checked(
        cls, columns: Columns | None, sheet: object, encoding: str | None, time_format: str | None
    ) -> Self:
        """Make choices from a caller's arguments, or say what is wrong with them."""
        if not isinstance(columns, Mapping | None):
            raise InputError(f"columns must map roles to headers, got {columns!r:.80}")
        if not isinstance(sheet, str | None):
            raise InputError(f"sheet must be a sheet's name, got {sheet!r:.80}")
        if time_format not in (None, *TIME_FORMATS):
            raise InputError(
                f"the time format must be one of {listing(TIME_FORMATS)}, got {time_format!r}"
            )
        try:
            "".encode(codecs.lookup(encoding or "utf-8").name)
        except (LookupError, TypeError, ValueError):
            raise InputError(f"unknown encoding {encoding!r}; try 'cp1252' or 'gb18030'") from None
        headers = dict(_role_headers(*entry) for entry in (columns or {}).items())
        if bool(headers.get("from")) != bool(headers.get("to")):
            raise InputError("the roles 'from' and 'to' go together: name a column for both")
        return cls(headers, sheet, encoding, time_format)


def _role_headers(given_role: object, given: object) -> tuple[str, tuple[str, ...]]:
    role = str(given_role).strip().lower().replace("-", "_").replace(" ", "_")
    if role not in ROLES:
        raise InputError(f"unknown column role {given_role!r}; the roles are {', '.join(ROLES)}")
    each = given if isinstance(given, list | tuple) else [given]
    headers = tuple(str(header) for header in each if header not in (None, ""))
    if len(headers) > 1 and role not in LIST_ROLES:
        raise InputError(f"the role {role!r} takes one column, got {listing(headers)}")
    if role == "time" and not headers:
        raise InputError("a line cannot do without a time column")
    return role, headers


def column_option(*roles: tuple[str, str | None]) -> str:
    """Spell a choice of columns for both Python and the command line.

    >>> print(column_option(("time", "Observed time")))
    columns={'time': 'Observed time'} or --column 'time=Observed time'
    """
    flags = " ".join("--column " + shlex.quote(f"{role}={header or ''}") for role, header in roles)
    return f"columns={dict(roles)!r} or {flags}"


def option(name: str, value: str) -> str:
    """Spell any other option for both Python and the command line."""
    return f"{name}={value!r} or --{name.replace('_', '-')} {shlex.quote(value)}"
